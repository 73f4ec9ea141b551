//! Proofs beside E, and their lengths beside those of `ql.mm`.

use crate::measure::{Bench, at_least, at_most};
use crate::plot;
use serde_json::Value;
use std::collections::HashMap;

fn proved(answers: &[Value]) -> impl Iterator<Item = (&str, f64)> {
    answers
        .iter()
        .filter(|answer| answer["verdict"] == "proved")
        .map(|answer| (answer["name"].as_str().unwrap(), answer["seconds"].as_f64().unwrap()))
}

/// The CPU time of each goal that E solves in 2 seconds. Two run at once.
fn by_e(bench: &Bench, file: &str, names: &[&str]) -> HashMap<String, f64> {
    bench.run(&format!("ortho export --to tptp $CORPUS/{file}.ortho --output {file}"));
    let attempt = |name: &&str| {
        let run = bench.run(&format!("eprover --auto -s --cpu-limit=2 {file}/{name}.p 2>&1"));
        run.out.contains("SZS status Theorem").then(|| (name.to_string(), run.cpu))
    };
    std::thread::scope(|scope| {
        let halves = [0, 1].map(|half| {
            scope.spawn(move || names.iter().skip(half).step_by(2).filter_map(attempt).collect::<Vec<_>>())
        });
        halves.into_iter().flat_map(|half| half.join().unwrap()).collect()
    })
}

pub fn beside_e(bench: &Bench) {
    let mut curves = [("ortho", Vec::new()), ("E", Vec::new())];
    for (file, target) in [("ql-ol", 467), ("ql-woml", 70), ("ql-oml", 448), ("ql-mol", 43), ("huntington-true", 20)] {
        let ours = bench.run(&format!(
            "ortho prove $CORPUS/{file}.ortho --no-lemmas --timeout 2 --json --jobs 1 --certs certs-{file}"
        ));
        let (answers, checking) = (ours.objects(), bench.run(&format!("ortho-check certs-{file}")));
        let theirs =
            by_e(bench, file, &answers.iter().map(|answer| answer["name"].as_str().unwrap()).collect::<Vec<_>>());
        let total = theirs.values().fold(0.0, |sum, seconds| sum + seconds);
        println!(
            "{file}: ortho {:.3} s in {:.0} MB, checking {:.3} s; E solves {} in {total:.1} s",
            ours.cpu,
            ours.megabytes,
            checking.cpu,
            theirs.len()
        );
        at_least("  proved", proved(&answers).count() as f64, target.into());
        if file == "ql-ol" {
            at_least("  E's time on what it solves over ours on all", total / ours.cpu, 100.0);
            at_most("  megabytes", ours.megabytes, 100.0);
        } else if file == "ql-oml" {
            let shared = answers.iter().filter(|answer| theirs.contains_key(answer["name"].as_str().unwrap()));
            at_least(
                "  E's time over ours on what E solves",
                total / shared.map(|answer| answer["seconds"].as_f64().unwrap()).sum::<f64>(),
                100.0,
            );
        }
        curves[0].1.extend(proved(&answers).map(|(_, seconds)| seconds));
        curves[1].1.extend(theirs.into_values());
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/solved.svg");
    std::fs::write(path, plot::solved_against_time(&mut curves)).unwrap();
    println!("wrote docs/solved.svg");
}

pub fn with_lemmas(bench: &Bench) {
    let proving = bench.run("ortho prove $CORPUS/ql-all.ortho --timeout 1 --json --certs certs");
    let answers = proving.objects();
    at_least("ql-all with lemmas, 1 s each", proved(&answers).count() as f64, 1100.0);
    let (found, checking) =
        (proved(&answers).map(|(_, seconds)| seconds).sum::<f64>(), bench.run("ortho-check certs").cpu);
    at_most(&format!("checking ({checking:.2} s) over proving ({found:.1} s)"), checking / found, 1.0);
    let statuses = bench.run("ortho prove $CORPUS/tptp/Problems/*/*.p --timeout 2 | grep -c 'SZS status .*atisfiable'");
    at_least("TPTP problems solved, 2 s each", statuses.out.parse().unwrap(), 54.0);
    let refuted = bench.run("ortho prove $CORPUS/ql-not-oml.ortho --timeout 2 --json | grep -c '\"refuted\"'");
    at_least(
        &format!("ql-not-oml refuted, 2 s each ({:.1} s in all)", refuted.cpu),
        refuted.out.parse().unwrap(),
        142.0,
    );
}

/// The steps of each compressed proof: every step ends in a letter from A to T.
fn steps(database: &str) -> HashMap<&str, usize> {
    let proofs = database.split(" $p ").collect::<Vec<_>>();
    let count = |pair: &[&'_ str]| {
        Some(
            pair[1]
                .split_once("$=")?
                .1
                .split_once(')')?
                .1
                .split_once("$.")?
                .0
                .bytes()
                .filter(|letter| (b'A'..=b'T').contains(letter))
                .count(),
        )
    };
    proofs.windows(2).filter_map(|pair| Some((pair[0].split_whitespace().last()?, count(pair)?))).collect()
}

pub fn lengths(bench: &Bench) {
    let database = std::fs::read_to_string("/usr/share/metamath/databases/ql.mm").unwrap();
    let theirs = steps(&database);
    for file in ["ql-ol", "ql-oml"] {
        let text = bench.run(&format!("ortho prove $CORPUS/{file}.ortho --no-lemmas --certs {file} >/dev/null; ortho export --to metamath {file}")).out;
        let pairs: Vec<_> = steps(&text)
            .into_iter()
            .filter_map(|(label, own)| Some((own, *theirs.get(label.strip_prefix("ortho-")?)?)))
            .collect();
        let mut ratios: Vec<_> = pairs.iter().map(|&(own, other)| own as f64 / other as f64).collect();
        ratios.sort_by(f64::total_cmp);
        let (own, other) = pairs.iter().fold((0, 0), |sum, pair| (sum.0 + pair.0, sum.1 + pair.1));
        println!(
            "{file}: {} proofs, {own} steps against the database's {other}; median ratio {:.1}",
            pairs.len(),
            ratios[ratios.len() / 2]
        );
    }
}
