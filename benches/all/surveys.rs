//! Surveys of long lists of laws.

use crate::measure::{Bench, at_most};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// The identities of Bol-Moufang type: three variables, of which one occurs twice, in one order with two bracketings.
fn bol_moufang() -> String {
    let mut text = String::from("theory none\nop x * y\nop x \\ y\nop x / y\nop e\naxiom e * x = x\naxiom x * e = x\n");
    text += "axiom x * (x \\ y) = y\naxiom x \\ (x * y) = y\naxiom (y / x) * x = y\naxiom (y * x) / x = y\n";
    let bracketings = ["1*(2*(3*4))", "1*((2*3)*4)", "(1*2)*(3*4)", "(1*(2*3))*4", "((1*2)*3)*4"];
    for order in ["xxyz", "xyxz", "xyyz", "xyzx", "xyzy", "xyzz"].map(str::as_bytes) {
        let letter = |sign: char| sign.to_digit(10).map_or(sign, |place| order[place as usize - 1].into());
        let sides = bracketings.map(|shape| String::from_iter(shape.chars().map(letter)));
        for (place, left) in sides.iter().enumerate() {
            text.extend(sides[place + 1..].iter().map(|right| format!("goal {left} = {right}\n")));
        }
    }
    text
}

pub fn loops(bench: &Bench) {
    bench.write("loops.ortho", &bol_moufang());
    let run = bench.run("ortho implications loops.ortho --jobs 2 --timeout 300 | tail -n 1");
    at_most(&format!("{}; seconds on two cores", run.out), run.wall, 30.0);
}

/// The pairs on which a table of `ortho implications --json` contradicts the published order.
fn contradictions(rows: &[Value], published: &str) -> usize {
    type Order = BTreeMap<String, Vec<String>>;
    let weaker = |order: &Order, law: &String| {
        let (mut seen, mut open) = (BTreeSet::new(), vec![law]);
        while let Some(next) = open.pop() {
            open.extend(seen.insert(next.clone()).then(|| &order[next]).into_iter().flatten());
        }
        seen
    };
    let names =
        |list: &Value| Vec::from_iter(list.as_array().unwrap().iter().map(|name| name.as_str().unwrap().to_owned()));
    let (mut ours, mut theirs) = (Order::new(), Order::new());
    let link = |order: &mut Order, law: String, first: String, covers: Vec<String>| {
        order.entry(first.clone()).or_default().push(law.clone());
        order.entry(law).or_default().extend(covers.into_iter().chain([first]));
    };
    for row in rows {
        let [law, first] = ["name", "first_equivalent"].map(|field| row[field].as_str().unwrap().to_owned());
        link(&mut ours, law, first, names(&row["covers"]));
    }
    for line in published.lines().skip(1) {
        let mut laws = line.split(['\t', ',']).filter(|number| !number.is_empty()).map(|number| format!("e{number}"));
        link(&mut theirs, laws.next().unwrap(), laws.next().unwrap(), laws.collect());
    }
    let wrong = |row: &Value| {
        let (law, unknown) = (row["name"].as_str().unwrap().to_owned(), names(&row["unknown"]));
        weaker(&ours, &law).symmetric_difference(&weaker(&theirs, &law)).filter(|law| !unknown.contains(law)).count()
    };
    rows.iter().map(wrong).sum()
}

/// An hour in three runs, each of which goes on from the folder of the one before.
pub fn magmas(bench: &Bench) {
    if !bench.is_given("magmas", "the survey of magmas") {
        return;
    }
    let (published, mut unknown) = (bench.run(r#"cat "$MAGMAS/order.tsv""#).out, 0);
    for (minutes, more) in [(1, 60), (10, 540), (60, 3000)] {
        let run = bench
            .run(&format!(r#"ortho implications "$MAGMAS/laws.ortho" --json --jobs 2 --certs all --timeout {more}"#));
        let rows = run.objects();
        unknown = rows.iter().map(|row| row["unknown"].as_array().unwrap().len()).sum();
        assert_eq!(contradictions(&rows, &published), 0);
        println!("after {minutes} minutes {unknown} pairs are unknown, in {:.0} MB", run.megabytes);
    }
    at_most("unknown after an hour", unknown as f64, 1061.0);
    let check = bench.run(r#"ortho check all --against "$MAGMAS/laws.ortho" --jobs 2 | tail -n 2"#);
    println!("{}\nin {:.1} s on two cores", check.out, check.wall);
}
