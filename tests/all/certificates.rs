//! Certificates as files: stored ones, changed ones, and `--against`.

use crate::support::{Folder, ROOT, VARIED, validation};
use ortho::{Options, Verdict};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

#[test]
fn every_release_s_fixtures_are_still_accepted() {
    let folder = Folder::new();
    folder.ok(r#"for file in "$ROOT"/certificates/fixtures/*/*.ortho; do
        ortho-check "${file%.ortho}"; ortho check "${file%.ortho}" --against "$file"; ortho prove "$file" --timeout 100
    done"#);
    folder.ok(&validation("certificates/schema.json", "$ROOT/certificates/fixtures/*/*/*.json"));
}

#[test]
fn regenerating_changes_no_byte_on_any_number_of_threads() {
    let folder = Folder::with("laws.ortho", VARIED);
    folder.ok("ortho prove laws.ortho --certs one -j1 --timeout 100; ortho prove laws.ortho --certs two -j4 --timeout 100; diff -r one two");
    folder.ok(&validation("certificates/schema.json", "one/*.json"));
    assert_eq!(folder.ok("touch -d 2000-01-01 one/*; ortho prove laws.ortho --certs one --timeout 100 >/dev/null; find one -type f -newermt 2001-01-01"), "");
}

#[test]
fn against_demands_exactly_the_statement() {
    let text = "theory ol\naxiom x <= x\ngoal law: a & b <= a\n";
    let folder = Folder::with("laws.ortho", text);
    folder.ok("ortho prove laws.ortho --certs certs; ortho check certs --against laws.ortho");
    for (old, new, cause) in [
        ("<= a", "<= b", "another statement"),
        ("theory ol", "theory oml", "the theory `ol`, not `oml`"),
        ("x <= x", "x <= 1", "other axioms"),
        ("goal", "refute", "the other verdict"),
        ("law:", "other:", "no certificate"),
    ] {
        folder.write("changed.ortho", text.replace(old, new));
        folder.run("ortho check certs --against changed.ortho").exits(1).says("changed.ortho:3: ").says(cause);
    }
}

fn leaves(value: &Value, place: String, found: &mut Vec<String>) {
    match value {
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(index, item)| leaves(item, format!("{place}/{index}"), found))
        }
        Value::Object(fields) => fields.iter().for_each(|(key, item)| leaves(item, format!("{place}/{key}"), found)),
        _ => found.push(place),
    }
}

/// The statement that the checker printed, as a file.
fn restated(certificate: &Value, printed: &str) -> String {
    let mut lines = printed.lines().map(|line| line.split_once("\": ").unwrap().1);
    let (goal, theory) = (lines.next().unwrap(), certificate["theory"].as_str().unwrap());
    format!(
        "op f(x, y)\nop k\ntheory {theory}\n{}goal: {goal}",
        lines.map(|axiom| format!("axiom: {axiom}\n")).collect::<String>()
    )
    .replace("k()", "k")
}

proptest! {
    #![proptest_config(Config { cases: 6000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn whatever_is_accepted_after_a_change_is_still_true(file: prop::sample::Index, field: prop::sample::Index, value in 0..14usize) {
        let files = ortho_check::list(format!("{ROOT}/certificates/fixtures/1/varied").as_ref()).unwrap();
        let (mut json, mut places) = (serde_json::from_slice::<Value>(&std::fs::read(file.get(&files)).unwrap()).unwrap(), Vec::new());
        leaves(&json, String::new(), &mut places);
        // Half of the changes are to what is claimed.
        places.retain(|place| value % 2 == 0 || !place.starts_with("/evidence"));
        let place = field.get(&places);
        let words: Vec<_> = if place == "/theory" { ortho::Theory::all().map(|theory| theory.name()).collect() } else { vec!["a", "b", "join", "meet", "flip", "one", "zero"] };
        let leaf = json.pointer_mut(place).unwrap();
        *leaf = if leaf.is_number() { value.into() } else { words[value % words.len()].into() };
        let Ok(certificate) = ortho_check::parse(json.to_string().as_bytes()) else { return Ok(()) };
        let Ok(checked) = ortho_check::check(&certificate) else { return Ok(()) };
        let mut options = Options::default();
        (options.jobs, options.timeout) = (1, std::time::Duration::from_millis(20));
        // A change can give a name two uses, which the language refuses.
        if let Ok(answers) = ortho::prove(&restated(&json, &checked.to_string()), &options) {
            prop_assert_ne!(answers[0].verdict(), if checked.proved() { Verdict::Refuted } else { Verdict::Proved }, "{}", checked);
        }
    }
}
