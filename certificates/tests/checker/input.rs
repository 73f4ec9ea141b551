//! What the checker reads has one reading, and what it prints cannot mislead.

use crate::support::{certificate, check, check_bytes, fixtures, message, proof};
use ortho_check::format::{Certificate, VERSION};
use serde_json::{Value, json};

const PROOF: &str = r#"{"version": 1, "theory": "lattice", "terms": [{"var": "a"}, "one"], "axioms": [],
"statement": {"name": "top", "hypotheses": [], "claim": {"le": [0, 1]}},
"evidence": {"proof": {"lemmas": [], "steps": [[0, 1, "join", []]]}}}"#;
const PROVED: &str = r#"proved in lattice, "top": a <= 1"#;

#[test]
fn stored_certificates_are_accepted_and_are_written_again_in_the_current_version() {
    for json in (1..=VERSION).flat_map(fixtures) {
        check_bytes(&json).unwrap();
        let Certificate { theory, terms, axioms, statement, evidence, .. } = ortho_check::parse(&json).unwrap();
        let written = Certificate::new(&theory, terms, axioms, statement, evidence);
        assert_eq!(written.version, VERSION);
        ortho_check::check(&written).unwrap();
    }
}

#[test]
fn json_with_a_second_reading_is_refused() {
    for (old, new, cause) in [
        (r#""version": 1"#, r#""version": 1, "version": 1"#, "duplicate field"),
        (r#""axioms""#, r#""note": 0, "axioms""#, "unknown field"),
        (r#""lemmas""#, r#""note": 0, "lemmas""#, "unknown field"),
        (r#"{"var": "a"}"#, r#"{"var": "a", "var": "b"}"#, "unusable"),
        (r#"{"le": [0, 1]}"#, r#"{"le": [0, 1], "eq": [0, 1]}"#, "unusable"),
        (
            r#"{"name": "top", "hypotheses": [], "claim": {"le": [0, 1]}}"#,
            r#"["top", [], {"le": [0, 1]}]"#,
            "an array stands for an object, on line 2",
        ),
        (
            r#"{"lemmas": [], "steps": [[0, 1, "join", []]]}"#,
            r#"[[], [[0, 1, "join", []]]]"#,
            "an array stands for an object, on line 3",
        ),
        (r#""one""#, r#"{"one": null}"#, "an object stands for a word"),
        (r#""join""#, r#"{"join": null}"#, "an object stands for a word"),
        (r#""join""#, r#"{"instance": [{"axiom": 0}, {"x": 0, "x": 1}]}"#, "a key is repeated"),
        (r#""join""#, r#"{"instance": [{"axiom": 0}, {"x": 0, "\u0078": 1}]}"#, "a key is repeated"),
        (r#""a""#, r#""\ud800""#, "unusable"),
        ("[0, 1]", "[0, 1.0]", "unusable"),
        ("]]}}}", "]]}}} {}", "trailing"),
    ] {
        let said = message(check_bytes(PROOF.replace(old, new)));
        assert!(said.contains(cause), "{new}: {said}");
    }
    let fields = r#"[1, "lattice", ["one"], [], ["", [], {"and": []}], {"proof": [[], []]}]"#;
    assert!(message(check_bytes(fields)).contains("an array stands for an object"));
}

#[test]
fn no_map_of_format_2_takes_a_key_twice() {
    let steps = "p(x): axiom 0; -p(c): denial 0; : conflict 1 0/x=c";
    let tables = json!({ "size": 1, "tables": { "t": [] }, "operations": { "f": [] }, "relations": { "p": [0] }, "assignment": { "x": 0 } });
    for (whole, entries) in [
        (proof("none", [&["p(x)"], &[]], "p(y)", "y=c", steps), &[r#""y":2"#, r#""x":2"#][..]),
        (
            certificate("none", "p(x)", json!({ "structure": tables })),
            &[r#""t":[]"#, r#""f":[]"#, r#""p":[0]"#, r#""x":0"#],
        ),
    ] {
        check(&whole).unwrap();
        for entry in entries {
            let said = message(check_bytes(whole.to_string().replace(entry, &format!("{entry},{entry}"))));
            assert!(said.contains("a key is repeated"), "{entry}: {said}");
        }
    }
}

#[test]
fn an_editor_s_changes_are_undone_outside_strings_only() {
    let wide = |order: fn(u16) -> [u8; 2]| format!("\u{feff}{PROOF}").encode_utf16().flat_map(order).collect();
    let forms: [Vec<u8>; 5] = [
        format!("\u{feff}{PROOF}").into(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
        PROOF.replace(' ', "\u{a0}").into(),
        PROOF.replace('"', "”").into(),
    ];
    forms.iter().for_each(|form| assert_eq!(message(check_bytes(form)), PROVED));
    // If the quotes in the name ended it, term 1 would be `a`, and the step would follow.
    let disguised = PROOF.replace(r#""one""#, r#"{"var": "a”}, {“var”: “b"}"#);
    for ending in ["", "\u{a0}", "\u{feff}"] {
        assert!(message(check_bytes(format!("{disguised}{ending}"))).contains("does not follow"), "{ending:?}");
    }
    let spaced = PROOF.replace("top", "t p").replace(' ', "\u{a0}");
    assert!(message(check_bytes(spaced)).contains(r#""t\u{a0}p""#));
}

#[test]
fn bytes_that_are_no_text_are_refused() {
    let text = PROOF.replace(r#""a""#, r#""é""#).replace(r#""one""#, r#"{"var": "è"}"#);
    let latin: Vec<_> = text.chars().map(|letter| letter as u8).collect();
    let lone = text.encode_utf16().map(|unit| if unit > 127 { 0xd800 + unit } else { unit });
    for bytes in [latin, lone.flat_map(u16::to_le_bytes).collect()] {
        assert!(message(check_bytes(bytes)).contains("neither UTF-8 nor UTF-16"));
    }
    for end in 0..text.len() {
        assert!(message(check_bytes(&text.as_bytes()[..end])).contains("cut off"), "{end}");
    }
}

/// A name in every place that can have one.
fn named(name: &str) -> Value {
    json!({
        "version": 2, "theory": "none", "terms": [{ "var": name }, { "op": [name, [0]] }], "axioms": [],
        "statement": { "name": name, "hypotheses": [], "claim": { "forall": [name, { "holds": [name, [1]] }] } },
        "evidence": { "structure": {
            "size": 1, "tables": {}, "operations": { name: [0] }, "relations": { name: [0] }, "assignment": {},
        } },
    })
}

#[test]
fn names_cannot_pass_for_anything_else() {
    for (name, shown) in [
        ("größe", "größe"),
        ("α_1", "α_1"),
        ("", r#""""#),
        ("0", r#""0""#),
        ("not", r#""not""#),
        ("a'", r#""a'""#),
        ("a <= b", r#""a <= b""#),
        ("a\"", r#""a\"""#),
        ("a\\n", r#""a\\n""#),
        ("a\n\r", r#""a\n\r""#),
    ] {
        let label = if shown.starts_with('"') { shown.into() } else { format!("\"{shown}\"") };
        let expected = format!("refuted in none, {label}: (forall {shown}. {shown}({shown}({shown})))");
        assert_eq!(message(check(&named(name))), expected);
    }
}

#[test]
fn invisible_characters_and_false_primes_are_escaped() {
    let invisible =
        "\u{1b}\u{7f}\u{85}\u{a0}\u{ad}\u{115f}\u{200b}\u{200d}\u{2028}\u{202e}\u{3164}\u{fe0f}\u{feff}\u{e0061}";
    let primes = "\u{b4}\u{2b9}\u{2bc}\u{2c8}\u{301}\u{374}\u{384}\u{5f3}\u{2019}\u{2032}\u{a78c}\u{ff07}";
    for letter in invisible.chars().chain(primes.chars()) {
        let accepted = named(&format!("a{letter}"));
        let (mut tableless, mut unknown) = (accepted.clone(), accepted.clone());
        tableless["evidence"]["structure"]["relations"] = json!({});
        unknown[format!("a{letter}")] = json!(0);
        for said in [accepted, tableless, unknown].iter().map(check).map(message) {
            assert!(said.is_ascii() && said.contains(&format!("a{}", letter.escape_unicode())), "{said}");
        }
    }
}

#[cfg(unix)]
#[test]
fn a_file_s_name_cannot_add_a_line() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("names-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("a\nb\u{2028}.json"), PROOF).unwrap();
    std::fs::write(folder.join("c\r\u{202e}.json"), "").unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_ortho-check"));
    let output = command.arg(".").current_dir(&folder).output().unwrap();
    std::fs::remove_dir_all(folder).unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), format!("./a\\nb\\u{{2028}}.json: {PROVED}\n"));
    assert!(output.stderr.starts_with(br"./c\r\u{202e}.json: unusable"));
    assert_eq!(output.status.code(), Some(2));
}
