//! Proofs beside E, and their lengths beside those of `ql.mm`.

use crate::measure::{Bench, at_least, at_most, two_at_once};
use crate::plot;
use crate::ql::{self, QL};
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
    bench.run(&format!("ortho export --to tptp {file}.ortho --output {file}"));
    let attempt = |name: &&str| {
        let run = bench.run(&format!("eprover --auto -s --cpu-limit=2 {file}/{name}.p 2>&1"));
        run.out.contains("SZS status Theorem").then(|| (name.to_string(), run.cpu))
    };
    two_at_once(names, attempt).into_iter().flatten().collect()
}

pub fn beside_e(bench: &Bench) {
    let mut curves = [("ortho", Vec::new()), ("E", Vec::new())];
    for (file, target) in [("ql-ol", 467), ("ql-woml", 70), ("ql-oml", 448), ("ql-mol", 43), ("huntington-true", 20)] {
        if file == "huntington-true" && !bench.huntington(true) {
            return println!("docs/solved.svg is left as it is");
        }
        let ours = bench
            .run(&format!("ortho prove {file}.ortho --no-lemmas --timeout 2 --json --jobs 1 --certs certs-{file}"));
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
    let proving = bench.run("ortho prove ql-all.ortho --timeout 1 --json --certs certs");
    let answers = proving.objects();
    at_least("ql-all with lemmas, 1 s each", proved(&answers).count() as f64, 1120.0);
    let (found, checking) =
        (proved(&answers).map(|(_, seconds)| seconds).sum::<f64>(), bench.run("ortho-check certs").cpu);
    at_most(&format!("checking ({checking:.2} s) over proving ({found:.1} s)"), checking / found, 1.0);
}

/// Each file of the folder that is given, with its lemmas.
pub fn given_goals(bench: &Bench) {
    if !bench.is_given("goals", "files of goals") {
        return;
    }
    for file in bench.run(r#"cd "$GOALS"; ls *.ortho"#).out.lines() {
        let run = bench.run(&format!(r#"ortho prove "$GOALS/{file}" --timeout 1 --jobs 1 --json"#));
        let answers = run.objects();
        let (unknown, settled): (Vec<_>, Vec<_>) = answers.iter().partition(|answer| answer["verdict"] == "unknown");
        let slowest = settled.iter().map(|answer| answer["seconds"].as_f64().unwrap()).fold(0.0, f64::max);
        let left: Vec<_> = unknown.iter().map(|answer| answer["name"].as_str().unwrap()).collect();
        let (count, total) = (settled.len(), answers.len());
        println!(
            "{file}: {count} of {total} settled in {:.2} s, the slowest in {slowest:.2} s; left: {left:?}",
            run.cpu
        );
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Proves each theorem again in its own place in `ql.mm`, and lists those whose new proof is the shorter.
pub fn lengths(bench: &Bench) {
    let database = std::fs::read_to_string(QL).unwrap();
    let words: Vec<_> = database.split_whitespace().collect();
    let labels = words.windows(2).filter(|pair| pair[1] == "$p").map(|pair| (ql::name(pair[0]), pair[0]));
    let (labels, mut shorter) = (HashMap::<_, _>::from_iter(labels), String::from("theorem\tortho\tql.mm\n"));
    for (file, target) in [("ql-ol", 1.2), ("ql-oml", 2.0)] {
        let names = bench.run(&format!("sed -nE 's/^goal (\\w+).*/\\1/p' {file}.ortho")).out;
        let flags: String = names.lines().map(|name| format!(" --label {}", labels[name])).collect();
        let (ran, mut ratios) = (bench.run(&format!("ortho prove {QL} --json{flags}")), Vec::new());
        for answer in ran.objects() {
            // A theorem without a proof counts as infinitely long.
            let lengths = answer["steps"].as_f64().zip(answer["database_steps"].as_f64());
            ratios.push(lengths.map_or(f64::INFINITY, |(ours, theirs)| ours / theirs));
            if let Some((ours, theirs)) = lengths.filter(|(ours, theirs)| ours < theirs) {
                shorter += &format!("{}\t{ours}\t{theirs}\n", answer["name"].as_str().unwrap());
            }
        }
        let [proved, better, within] =
            [f64::INFINITY, 1.0, 2.0].map(|bound| ratios.iter().filter(|&&ratio| ratio < bound).count());
        let total = ratios.len();
        println!(
            "{file}: {proved} of {total} proved in {:.0} s, {within} under twice the steps, {better} shorter",
            ran.cpu
        );
        at_most("  median of our steps over the database's", median(ratios), target);
    }
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/shorter.tsv"), shorter).unwrap();
    println!("wrote docs/shorter.tsv");
}

/// The lines that `--proof` prints.
pub fn lines(bench: &Bench) {
    let mut all = Vec::new();
    let huntington = bench.huntington(true).then_some("huntington-true");
    for input in ["ql-ol", "ql-woml", "ql-oml", "ql-mol"].into_iter().chain(huntington) {
        let answers = bench.run(&format!("ortho prove {input}.ortho --no-lemmas --timeout 1 --json --proof")).objects();
        let proofs = answers.iter().filter_map(|answer| answer["proof"].as_str());
        let counts: Vec<_> = proofs.map(|proof| proof.lines().count() as f64).collect();
        let (count, mean) = (counts.len(), counts.iter().sum::<f64>() / counts.len() as f64);
        all.extend(&counts);
        println!("{input}: {count} proofs, median {} lines, mean {mean:.1}", median(counts));
    }
    println!("in all: {} proofs, median {} lines", all.len(), median(all.clone()));
}
