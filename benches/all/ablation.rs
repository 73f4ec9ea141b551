//! Switches off each method in turn, and looks for a goal that is then lost.

use crate::measure::{Bench, two_at_once};
use std::collections::BTreeSet;

/// A goal is lost if it is settled in the first of these times with the method, and not in the second without it.
const SECONDS: [f64; 2] = [0.5, 2.0];

/// The names of the goals that a run settles, and the rows of its profile.
fn attempt(bench: &Bench, file: &str, flags: &str) -> (BTreeSet<String>, Vec<String>) {
    let out = bench.run(&format!("ortho prove {file} {flags} --jobs 1 --json --profile 2>&1")).out;
    let objects = out.lines().filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
    let settled = objects.filter(|object| object["verdict"] == "proved" || object["verdict"] == "refuted");
    let profile = out.lines().skip_while(|line| !line.starts_with("method "));
    (settled.map(|object| object["name"].to_string()).collect(), profile.map(|row| row.trim().to_owned()).collect())
}

pub fn without_each_method(bench: &Bench) {
    // Lemmas hide what a search can do alone, so the theorems of `ql.mm` are also tried without them.
    let mut files = Vec::from_iter(["woml", "mol", "oml"].map(|name| format!("ql-{name}.ortho --no-lemmas")));
    let others =
        bench.run("ls $ROOT/{examples,certificates/fixtures/2}/*.ortho ql-all.ortho ${GOALS:+$GOALS/*.ortho} ${TPTP:+$TPTP/Problems/*/*.p}");
    files.extend(others.out.lines().map(String::from));
    let [with, without] = SECONDS.map(|seconds| format!("--timeout {seconds}"));
    let runs = two_at_once(&files, |file| (file.clone(), attempt(bench, file, &with)));
    // The table runs wherever one of its searches does.
    let methods = Vec::from_iter(ortho::Method::ALL.iter().filter(|&&method| method != ortho::Method::Table));
    two_at_once(&methods, |method| {
        let name = method.name();
        let seconds = |profile: &[String]| -> Option<f64> {
            let rows = profile.iter().filter_map(|row| row.strip_prefix(name)?.split_whitespace().next()?.parse().ok());
            rows.reduce(|sum, time: f64| sum + time)
        };
        let used = runs.iter().filter(|(_, (settled, _))| !settled.is_empty());
        let mut used =
            Vec::from_iter(used.filter_map(|(file, (settled, profile))| Some((seconds(profile)?, file, settled))));
        used.sort_by(|a, b| b.0.total_cmp(&a.0));
        let loss = used.iter().find_map(|(_, file, settled)| {
            // The run ends at the first loss, since the rest of a file could take long.
            bench.write(name, &String::from_iter(settled.iter().map(|goal| format!("{{\"name\":{goal}\n"))));
            let run = format!("ortho prove {file} {without} --without {name} --jobs 1 --json");
            let lost = bench.run(&format!(r#"{run} | mawk -W interactive 'NR == FNR {{ known[$0]; next }} /"verdict":"unknown"/ && $1 in known {{ print; exit }}' FS=, {name} -"#));
            Some(format!("{file} loses {}", lost.objects().first()?["name"]))
        });
        println!(
            "without {name}: {}",
            loss.unwrap_or(format!("no goal is lost in the {} files that use it", used.len()))
        )
    });
}
