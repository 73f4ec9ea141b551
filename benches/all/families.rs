//! TPTP's families of problems, beside the general provers that are on the PATH.

use crate::measure::{Bench, at_most, two_at_once};
use std::collections::BTreeMap;
use std::path::Path;

/// The seconds within which the solved problems are counted.
const TIMES: [f64; 4] = [0.03, 0.1, 0.5, 2.0];

/// A program, and how it is run on `$FILE`. Prover9 reads TPTP from version 2026 on.
const PROVERS: [(&str, &str); 4] = [
    ("ortho", "ortho prove --jobs 1 --timeout 2 $FILE"),
    ("eprover", "eprover --auto -s --cpu-limit=2 $FILE"),
    ("vampire", "vampire --mode casc --time_limit 2 $FILE"),
    ("prover9", "timeout 3 prover9 -tptp -t 2 -f $FILE"),
];

/// The CPU time, and whether the status is that of a proof, if the problem is solved.
fn attempt(bench: &Bench, command: &str, file: &str) -> Option<(f64, bool)> {
    let run = bench.run(&format!(r#"cd "$TPTP"; FILE={file}; {command} 2>&1"#));
    let has = |statuses: &[&str]| statuses.iter().any(|status| run.out.contains(&format!("SZS status {status}")));
    let is_proof = has(&["Theorem", "Unsatisfiable", "ContradictoryAxioms"]);
    (is_proof || has(&["Satisfiable", "CounterSatisfiable"])).then_some((run.cpu, is_proof))
}

/// The quick problems are those that E solves within this many seconds.
const QUICK: f64 = 0.2;

/// Whether the problem is left out when the schedules are tuned.
pub fn is_kept_aside(file: &str) -> bool {
    let name = Path::new(file).file_stem().unwrap_or_default();
    !crc32fast::hash(name.as_encoded_bytes()).is_multiple_of(2)
}

pub fn solved_against_time(bench: &Bench) {
    if !bench.is_given("tptp", "TPTP's problems") {
        return;
    }
    // The file, its domain without the remark in parentheses, and its status.
    let fields =
        r#"/^% Domain/ { sub(/ *\(.*/, "", $2); domain = $2 } /^% Status/ { print FILENAME "\t" domain "\t" $2 }"#;
    let table =
        bench.run(&format!(r#"cd "$TPTP"; find Problems -name '*.p' | sort | xargs awk -F ' *: ' '{fields}'"#)).out;
    let rows: Vec<Vec<_>> = table.lines().map(|line| line.split('\t').collect()).collect();
    println!(
        "{} problems, of which {} are kept aside",
        rows.len(),
        rows.iter().filter(|row| is_kept_aside(row[0])).count()
    );
    let mut times = BTreeMap::<_, BTreeMap<_, _>>::new();
    for (program, command) in PROVERS {
        if !bench.has(program) {
            println!("not run: {program}, since it is not on the PATH");
            continue;
        }
        let (mut families, mut against) = (BTreeMap::<_, [usize; 4]>::new(), 0);
        let places: Vec<_> = (0..rows.len()).collect();
        let results = two_at_once(&places, |&place| Some((&rows[place], attempt(bench, command, rows[place][0])?)));
        let solved = times.entry(program).or_default();
        for (row, (seconds, is_proof)) in results.into_iter().flatten() {
            let contrary = if is_proof { ["Satisfiable", "CounterSatisfiable"] } else { ["Theorem", "Unsatisfiable"] };
            against += usize::from(contrary.contains(&row[2]));
            solved.insert(row[0], seconds);
            for family in [row[1], "all"].into_iter().chain(is_kept_aside(row[0]).then_some("kept aside")) {
                let counts = families.entry(family).or_default().iter_mut().zip(TIMES);
                counts.for_each(|(count, limit)| *count += usize::from(seconds <= limit));
            }
        }
        let list = format!("{}/solved-by-{program}.tsv", env!("CARGO_TARGET_TMPDIR"));
        let lines = solved.iter().map(|(file, seconds)| format!("{file}\t{seconds:.3}\n"));
        std::fs::write(&list, String::from_iter(lines)).unwrap();
        println!("{program}: solved within {TIMES:?} s; {against} against a header; listed in {list}");
        families.iter().for_each(|(family, counts)| println!("  {family}: {counts:?}"));
    }
    let quick = times.get("eprover").into_iter().flatten().filter(|solved| *solved.1 <= QUICK);
    let mut ratios = Vec::from_iter(quick.map(|(file, theirs)| times["ortho"].get(file).unwrap_or(&f64::MAX) / theirs));
    ratios.sort_by(f64::total_cmp);
    if let Some(&median) = ratios.get(ratios.len() / 2) {
        at_most(
            &format!("our time over E's on the {} problems that it solves in {QUICK} s, median", ratios.len()),
            median,
            0.5,
        );
    }
}
