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
        bench.run("ls $ROOT/examples/*.ortho ql-all.ortho ${GOALS:+$GOALS/*.ortho} ${TPTP:+$TPTP/Problems/*/*.p}");
    files.extend(others.out.lines().map(String::from));
    let [with, without] = SECONDS.map(|seconds| format!("--timeout {seconds}"));
    let runs = two_at_once(&files, |file| (file.clone(), attempt(bench, file, &with)));
    two_at_once(ortho::Method::ALL, |method| {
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
            let left = attempt(bench, file, &format!("{without} --without {name}")).0;
            let lost = Vec::from_iter(settled.difference(&left));
            Some(format!("{file} loses {}, such as {}", lost.len(), lost.first()?))
        });
        println!(
            "without {name}: {}",
            loss.unwrap_or(format!("no goal is lost in the {} files that use it", used.len()))
        )
    });
}
