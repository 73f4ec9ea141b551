//! Picking methods by name, and seeing who got the time.

use crate::support::{Folder, run};

const FOULIS: &str = "ortho prove --theory oml -e 'a C b, a C c ==> a & (b | c) = (a & b) | (a & c)'";

/// The rows of a profile: the depth and the name of each method, its work and its megabytes.
fn profile(script: &str) -> Vec<(usize, String, f64, f64)> {
    let table = Folder::new().ok(&format!("{{ {script} --profile || true; }} 2>&1 >/dev/null | tail -n +2"));
    let row = |line: &str| {
        let (name, figures) = line.split_at(28);
        let figures = Vec::from_iter(figures.split_whitespace().map(|figure| figure.parse::<f64>().unwrap()));
        ((name.len() - name.trim_start().len()) / 2, name.trim().to_owned(), figures[1], figures[2])
    };
    table.lines().map(row).collect()
}

fn names(script: &str) -> Vec<String> {
    profile(script).into_iter().map(|(depth, name, ..)| format!("{depth} {name}")).collect()
}

#[test]
fn only_the_picked_methods_run() {
    assert_eq!(names(&format!("{FOULIS} --methods growth")), ["0 table", "1 growth"]);
    assert_eq!(names("ortho prove --methods saturation -e 'a & (a | b) = a'"), ["0 saturation"]);
    let others = names(&format!("{FOULIS} --without growth,saturation --timeout 0.3"));
    assert!(others.contains(&"1 walk".into()) && !others.iter().any(|name| name.ends_with("growth")), "{others:?}");
    run(&format!("{FOULIS} --methods table")).exits(1).says("no higher limit extends these searches");
    run(&format!("{FOULIS} --methods grow")).exits(2).says("growth");
}

#[test]
fn a_method_has_at_least_the_work_of_those_nested_in_it() {
    let rows = profile("ortho prove --theory oml -e '(a ->1 b) & (b ->1 c) & (c ->1 a) <= a ->1 c'");
    let table = rows.iter().position(|row| row.1 == "table").unwrap();
    let nested = rows[table + 1..].iter().take_while(|row| row.0 > 0).filter(|row| row.0 == 1);
    let work: f64 = nested.map(|row| row.2).sum();
    assert!(work > 1.0 && work <= rows[table].2 + 0.5, "{rows:?}");
}

#[test]
fn the_work_of_each_method_repeats_on_any_number_of_threads() {
    let goal = "ortho prove --theory oml -e '(a ->1 b) & (b ->1 c) & (c ->1 a) <= a ->1 c' --timeout 600";
    let leading = |jobs: usize| {
        let rows = profile(&format!("{goal} --jobs {jobs}")).into_iter();
        Vec::from_iter(rows.skip_while(|row| row.1 != "table").map(|(_, name, work, _)| (name, work)))
    };
    assert!(leading(1).len() > 3);
    assert_eq!(leading(1), leading(3));
}

#[test]
fn each_front_end_names_its_own_control() {
    let law = "(a ->1 b) & (b ->1 c) & (c ->1 a) <= a ->1 c";
    run(&format!("ortho prove --theory oml --methods growth --timeout 0.05 -e '{law}'")).says("which --timeout raises");
    let mut options = ortho::Options::from(ortho::Theory::Oml);
    options.methods = [ortho::Method::Growth].into_iter().collect();
    // A clock that jumps by a second whenever it is read.
    static TICKS: std::sync::atomic::AtomicU64 = std::sync::atomic::AtomicU64::new(0);
    options.clock = || std::time::Duration::from_secs(TICKS.fetch_add(1, std::sync::atomic::Ordering::Relaxed));
    let summary = ortho::prove(law, &options).unwrap()[0].summary();
    assert!(summary.ends_with("time limit of 10 s, which the option `timeout` raises"), "{summary}");
}
