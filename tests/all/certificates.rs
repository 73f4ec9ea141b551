//! Certificates as files: stored ones, changed ones, and `--against`.

use crate::support::{Folder, ROOT, VARIED, validation};
use ortho::{Options, Verdict};
use ortho_check::format::{Certificate, Evidence, Formula, Term};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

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

#[test]
fn against_tells_a_name_from_an_application() {
    let folder = Folder::with("laws.ortho", "op f(x)\ntheory none\nrefute g: a = b ==> f(a) = f(b)\n");
    let forged = json!({
        "version": 2, "theory": "none", "axioms": [],
        "terms": [{ "var": "a" }, { "var": "b" }, { "op": ["f 0", []] }, { "op": ["f 1", []] }],
        "statement": { "name": "g", "hypotheses": [{ "eq": [0, 1] }], "claim": { "eq": [2, 3] } },
        "evidence": { "tables": {
            "size": 2, "tables": {}, "operations": { "f 0": [0], "f 1": [1] }, "assignment": { "a": 0, "b": 0 },
        } },
    });
    folder.write("g.json", forged.to_string());
    folder.run("ortho check g.json --against laws.ortho").exits(1).says("another statement");
}

#[test]
fn names_of_files_and_statements_cannot_mislead() {
    let folder = Folder::with("laws\u{202e}.ortho", "op aʼ\ngoal aʼ: aʼ <= 1\n");
    folder.ok("ortho prove laws*.ortho --certs first; mkdir certs");
    folder.write("certs/a\nb\u{2028}.json", folder.ok("cat first/*"));
    folder.write("certs/c\r\u{200b}.json", "");
    folder.write("laws\u{202e}.ortho", "op aʼ\nrefute aʼ: aʼ <= 1\n");
    for (command, lines) in [("ortho-check certs", 2), ("ortho check certs --against laws*.ortho", 4)] {
        let ran = folder.run(command).exits(2).says(r#"b\u{2028}.json: proved in ol, "a\u{2bc}": "a\u{2bc}"() <= 1"#);
        let said = ran.out + &ran.err;
        assert!(said.is_ascii() && !said.contains('\r') && said.lines().count() == lines, "{said}");
    }
}

/// Values of other shapes, to put in the place of `value`.
fn misshapen(value: &Value) -> Vec<Value> {
    let mut others = vec![json!(null), json!(-1), json!(1u64 << 31), json!(1u64 << 32), json!("total"), json!([])];
    match value {
        Value::Array(items) => others.push(items.iter().chain(items.last()).cloned().collect()),
        Value::String(word) => others.push(json!({ word: null })),
        Value::Object(fields) => others.extend([
            fields.values().cloned().collect(),
            fields.clone().into_iter().skip(1).collect(),
            fields.clone().into_iter().chain([("other".into(), json!(0))]).collect(),
        ]),
        _ => {}
    }
    others
}

#[test]
fn the_schema_accepts_just_what_the_checker_reads() {
    let (mut seen, mut cases) = (BTreeSet::new(), String::new());
    for name in ["1/tour", "2/logic", "2/algebras", "2/hilbert"] {
        let mut files = ortho_check::list(format!("{ROOT}/certificates/fixtures/{name}").as_ref()).unwrap();
        files.sort_by_key(|file| file.metadata().unwrap().len());
        for file in files.iter().filter(|file| file.metadata().unwrap().len() < 3500) {
            let (json, mut places) = (serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap(), Vec::new());
            leaves(&json, String::new(), &mut places);
            let parents = places.iter().flat_map(|place| place.match_indices('/').map(|(end, _)| &place[..end]));
            // The version and the theory are judged after reading. Of places that differ in positions, one is enough.
            for place in parents
                .chain(places.iter().map(String::as_str))
                .filter(|place| !["/version", "/theory"].contains(place))
            {
                let value = json.pointer(place).unwrap();
                let keys = Vec::from_iter(place.rsplit('/').filter(|key| key.parse::<u32>().is_err()).take(2));
                let (depth, others) = (place.rsplit('/').position(|key| key == keys[0]), misshapen(value));
                if seen.insert((keys.join("/"), depth, others.len(), value.is_string())) {
                    for other in others {
                        let mut changed = json.clone();
                        *changed.pointer_mut(place).unwrap() = other;
                        let is_read = ortho_check::parse(changed.to_string().as_bytes()).is_ok();
                        cases += &format!("{}\n", json!([is_read, changed]));
                    }
                }
            }
        }
    }
    let script = "import json, jsonschema, sys
schema = jsonschema.Draft202012Validator(json.load(open(sys.argv[1])))
print([case for case in map(json.loads, sys.stdin) if schema.is_valid(case[1]) != case[0]][:3])";
    let command = format!(r#"/usr/bin/python3 -c '{script}' "$ROOT/certificates/schema.json" < cases"#);
    assert_eq!(Folder::with("cases", cases).ok(&command), "[]");
}

/// The laws in a theory's file and in those of its parents.
fn laws(theory: &str) -> BTreeSet<String> {
    let text = std::fs::read_to_string(format!("{ROOT}/theories/{theory}.ortho")).unwrap();
    let parents = text.lines().filter_map(|line| line.strip_prefix("theory ")?.split_once(" extends "));
    let stated = text.lines().filter_map(|line| Some(line.strip_prefix("axiom ")?.split_once(": ")?.1.to_owned()));
    parents.flat_map(|(_, parents)| parents.split(", ")).flat_map(laws).chain(stated).collect()
}

/// The accepted certificates for a file, every statement of which comes out as stated.
fn certificates(text: &str) -> Vec<Certificate> {
    let folder = Folder::with("laws.ortho", text);
    folder.ok("ortho prove laws.ortho --no-lemmas --certs certs --timeout 100; ortho check certs --against laws.ortho");
    ortho_check::list(&folder.path("certs")).unwrap().iter().map(|file| ortho_check::read(file).unwrap()).collect()
}

type Tables = BTreeMap<String, Vec<u32>>;

/// Whether the tables obey a law in `x`, `y` and `z`. They do not if one that it needs is missing.
fn obeys(size: u32, tables: &Tables, law: &Certificate) -> bool {
    fn holds(formula: &Formula, values: &[u32], join: &dyn Fn(u32, u32) -> u32) -> bool {
        match *formula {
            Formula::Eq(a, b) => values[a as usize] == values[b as usize],
            Formula::Le(a, b) => join(values[a as usize], values[b as usize]) == values[b as usize],
            Formula::Or(ref parts) => parts.iter().any(|part| holds(part, values, join)),
            _ => panic!("no law had the form {formula:?}"),
        }
    }
    let join = |x: u32, y: u32| tables["join"][(x * size + y) as usize];
    let zero = (0..size).find(|&zero| (0..size).all(|x| join(x, zero) == x));
    let one = (0..size).find(|&one| (0..size).all(|x| join(x, one) == one));
    (0..size.pow(3)).all(|code| {
        let values = law.terms.iter().try_fold(Vec::new(), |mut values, term| {
            let cell = term.arguments().iter().fold(0, |cell, &argument| cell * size + values[argument as usize]);
            let entry = |name: &str| Some(tables.get(name)?[cell as usize]);
            values.push(match term {
                Term::Var(name) => code / size.pow("xyz".find(name).unwrap() as u32) % size,
                Term::Zero => zero?,
                Term::One => one?,
                Term::Not(_) => entry("complement")?,
                Term::Meet(_) => entry("meet")?,
                Term::Join(_) => entry("join")?,
                Term::Product(_) => entry("product")?,
                Term::Residuum(_) => entry("residuum")?,
                // A constant of the proof, which the law does not use.
                _ => 0,
            });
            Some(values)
        });
        values.is_some_and(|values| holds(&law.statement.claim, &values, &join))
    })
}

/// Algebras that tell the theories apart, each also with a few entries changed.
fn algebras() -> Vec<(u32, Tables)> {
    let mut text = String::new();
    for (theory, claim) in [
        ("dmbsl", "x | x' = 1"),
        ("ocbsl", "x & (x | y) = x"),
        ("lattice", "x | (y & (x | z)) = (x | y) & (x | z)"),
        ("modular", "x & (y | z) = (x & y) | (x & z)"),
        ("ol", "x | (x' & (x | y)) = x | y"),
        ("oml", "x | (y & (x | z)) = (x | y) & (x | z)"),
        ("mol", "x & (y | z) = (x & y) | (x & z)"),
        ("boolean", "x <= y or y <= x"),
        ("boolean", "0 = 1"),
        ("residuated", "(x -> y) | (y -> x) = 1"),
        ("mtl", "x * (x -> y) = x & y"),
        ("bl", "x * x = x or y'' = y"),
        ("mv", "x * x = x"),
        ("godel", "x'' = x"),
        ("heyting", "(x -> y) | (y -> x) = 1"),
    ] {
        text += &format!("theory {theory}\nrefute {theory}_{}: {claim}\n", text.len());
    }
    let (mut random, mut found) = (fastrand::Rng::with_seed(1), Vec::new());
    for certificate in certificates(&text) {
        let Evidence::Tables { size, tables, .. } = certificate.evidence else { panic!("{certificate:?}") };
        for _ in 0..20 {
            let mut changed = tables.clone();
            let table = random.choice(changed.values_mut()).unwrap();
            let (x, y, value) = (random.u32(..size), random.u32(..size), random.u32(..size));
            // Most changes keep a table symmetric, so that the other laws are reached.
            for cell in [x * size + y, y * size + x].into_iter().take(random.usize(1..5)) {
                let length = table.len();
                table[cell as usize % length] = value;
            }
            found.push((size, changed));
        }
        found.push((size, tables));
    }
    found
}

#[test]
fn the_theories_files_agree_with_the_checker() {
    let algebras = algebras();
    let files = std::fs::read_dir(format!("{ROOT}/theories")).unwrap().map(|entry| entry.unwrap().path());
    let theories = files.map(|file| file.file_stem().unwrap().to_str().unwrap().to_owned());
    // No tables count as a model of `hilbert`.
    let known: Vec<_> = theories.filter(|theory| ortho_check::knows(theory) && theory != "hilbert").collect();
    assert_eq!(known.len(), 17, "{known:?}");
    for theory in known {
        let goals: Vec<_> = laws(&theory).iter().zip(0..).map(|(law, n)| format!("goal law_{n}: {law}\n")).collect();
        let laws =
            if goals.is_empty() { Vec::new() } else { certificates(&format!("theory {theory}\n{}", goals.concat())) };
        assert_eq!(laws.len(), goals.len());
        assert!(
            laws.iter().all(|law| law.theory == theory && law.axioms.is_empty() && law.statement.hypotheses.is_empty())
        );
        let mut models = 0;
        for (size, tables) in &algebras {
            let json = json!({
                "version": 2, "theory": theory, "terms": [], "axioms": [],
                "statement": { "name": "false", "hypotheses": [], "claim": { "or": [] } },
                "evidence": { "tables": { "size": size, "tables": tables, "operations": {}, "assignment": {} } },
            });
            let is_model = ortho_check::check(&ortho_check::parse(json.to_string().as_bytes()).unwrap()).is_ok();
            assert_eq!(is_model, laws.iter().all(|law| obeys(*size, tables, law)), "{json}");
            models += usize::from(is_model);
        }
        assert!(models > 0, "{theory}");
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
