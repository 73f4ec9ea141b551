//! For each rule, steps that the checker accepts and near misses that it rejects.

use ortho_check::Error;
use serde_json::{Value, json};

/// Terms in postfix notation. `>` is the residuum, `f` is unary and `g` is binary.
#[derive(Default)]
struct Terms(Vec<Value>);

impl Terms {
    fn add(&mut self, code: &str) -> usize {
        let mut stack = Vec::new();
        for letter in code.chars() {
            let mut take = |count: usize| stack.split_off(stack.len() - count);
            let term = match letter {
                '0' => json!("zero"),
                '1' => json!("one"),
                '\'' => json!({ "not": take(1)[0] }),
                'f' => json!({ "op": ["f", take(1)] }),
                'g' => json!({ "op": ["g", take(2)] }),
                '&' => json!({ "meet": take(2) }),
                '|' => json!({ "join": take(2) }),
                '*' => json!({ "product": take(2) }),
                '>' => json!({ "residuum": take(2) }),
                _ => json!({ "var": letter }),
            };
            self.0.push(term);
            stack.push(self.0.len() - 1);
        }
        stack[0]
    }

    fn pair(&mut self, text: &str) -> [usize; 2] {
        let (left, right) = text.split_once('<').unwrap();
        [self.add(left), self.add(right)]
    }
}

/// A row is `theory rule premise... conclusion`. An instance is written `law:value,value`, and the
/// axiom is `x <= y ==> f(x) <= f(y)`.
fn step(row: &str) -> Result<(), Error> {
    let (words, mut terms): (Vec<_>, _) = (row.split(' ').collect(), Terms::default());
    let mut pairs: Vec<_> = words[2..].iter().map(|pair| terms.pair(pair)).collect();
    let [left, right] = pairs.pop().unwrap();
    let rule = match words[1].split_once(':') {
        Some((law, values)) => {
            let values: serde_json::Map<_, _> = "xyz"
                .chars()
                .zip(values.split(','))
                .map(|(name, value)| (name.into(), terms.add(value).into()))
                .collect();
            let source = match law {
                "axiom" => json!({ "axiom": 0 }),
                "lemma" => json!({ "lemma": 0 }),
                _ => json!({ "law": law }),
            };
            json!({ "instance": [source, values] })
        }
        None if words[1] == "hypothesis" => json!({ "hypothesis": 0 }),
        None => json!(words[1]),
    };
    let mut steps: Vec<_> =
        pairs.iter().enumerate().map(|(index, [a, b])| json!([a, b, { "hypothesis": index }, []])).collect();
    steps.push(json!([left, right, rule, Vec::from_iter(0..if words[1] == "hypothesis" { 0 } else { pairs.len() })]));
    let axiom =
        json!({ "name": "m", "hypotheses": [{ "le": terms.pair("x<y") }], "claim": { "le": terms.pair("xf<yf") } });
    let hypotheses: Vec<_> = pairs.iter().map(|pair| json!({ "le": pair })).collect();
    check(&json!({
        "version": 1, "theory": words[0], "terms": terms.0, "axioms": [axiom],
        "statement": { "name": "", "hypotheses": hypotheses, "claim": { "le": [left, right] } },
        "evidence": { "proof": { "lemmas": [], "steps": steps } },
    }))
}

fn check(certificate: &Value) -> Result<(), Error> {
    ortho_check::check(&ortho_check::parse(certificate.to_string().as_bytes())?).map(drop)
}

fn table(accepted: &[&str], rejected: &[&str]) {
    accepted.iter().for_each(|row| assert_eq!(step(row), Ok(()), "{row}"));
    rejected.iter().for_each(|row| assert!(matches!(step(row), Err(Error::Invalid(_))), "{row}: {:?}", step(row)));
}

#[test]
fn hypothesis() {
    table(
        &["lattice hypothesis a<b a<b", "ol hypothesis ab&<c a'b'|'<c''"],
        &[
            "lattice hypothesis a<b b<a",
            "lattice hypothesis a<b c<d c<d0|",
            "ol hypothesis a<b b'<a'",
            "lattice hypothesis a<a",
        ],
    );
}

#[test]
fn join() {
    table(
        &[
            "dmbsl join ab|c|<cba||",
            "lattice join 0<a",
            "lattice join a<1",
            "lattice join b<c a<b a<c",
            "ocbsl join b<aa'|",
            "ol join a<c a'<c 1<c",
            "ocbsl join 1<ab|'ab||",
        ],
        &[
            "lattice join ab|<a",
            "lattice join a<b b<c a<c",
            "lattice join ab&<a",
            "dmbsl join 1<aa'|",
            "lattice join 1<a",
            "ol join a<b c<b",
            "ocbsl join ab|<ab|'a|",
            "lattice join a<ab&",
        ],
    );
}

#[test]
fn meet() {
    table(
        &["lattice meet ab&<a", "lattice meet a<b a<c a<bc&", "ol meet aa'&<0", "ol meet ab|'<a'"],
        &["ocbsl meet ab&<a", "lattice meet a<b a<bc&", "lattice meet a<ab|", "lattice meet ab&<0"],
    );
}

#[test]
fn flip() {
    table(
        &["ol flip a<b b'<a'", "ol flip a<b' b<a'"],
        &["ol flip a<b a'<b'", "ocbsl flip a<b b'<a'", "ol flip b'<a'", "lattice flip 1<0 0<1"],
    );
}

#[test]
fn congruence() {
    table(
        &[
            "lattice congruence a<b b<a af<bf",
            "dmbsl congruence a<b b<a a'<b'",
            "residuated congruence a<b b<a c<c c<c ac*<bc*",
        ],
        &[
            "lattice congruence a<b af<bf",
            "lattice congruence a<a a<a b<b b<b abg<bag",
            "ol congruence a<b b<a af<bf'",
            "dmbsl congruence a<b a'<b'",
            "residuated congruence a<a a<a c<c c<c ac*<ac>",
        ],
    );
}

#[test]
fn instance() {
    table(
        &[
            "oml orthomodular:a,b a<b b<aba'&|",
            "modular modular:a,b,c a<c ab|c&<abc&|",
            "lattice axiom:a,b a<b af<bf",
            "mv involutive:a a0>0><a",
            "residuated commutative:a,b ba*<ab*",
        ],
        &[
            "ol orthomodular:a,b a<b b<aba'&|",
            "oml orthomodular:a,b b<aba'&|",
            "oml orthomodular:a,b b<a b<aba'&|",
            "oml modular:a,b,c a<c ab|c&<abc&|",
            "lattice axiom:a,b a<b bf<af",
            "lattice axiom:a a<b af<bf",
            "lattice lemma:a a<a",
            "godel involutive:a a0>0><a",
        ],
    );
}

/// `a <= b` fails in the two-element Boolean algebra.
fn countermodel(evidence: Value) -> Value {
    json!({
        "version": 1, "theory": "ol", "terms": [{ "var": "a" }, { "var": "b" }], "axioms": [],
        "statement": { "name": "", "hypotheses": [], "claim": { "le": [0, 1] } }, "evidence": evidence,
    })
}

fn changes(certificate: &Value, rows: &[(&str, Value, &str)]) {
    assert_eq!(check(certificate), Ok(()));
    for (place, value, expected) in rows {
        let mut changed = certificate.clone();
        *changed.pointer_mut(place).unwrap() = value.clone();
        let message = check(&changed).map_or_else(|error| error.to_string(), |()| "accepted".into());
        assert!(message.contains(expected), "{place} = {value}: {message}");
    }
}

#[test]
fn tables() {
    let tables = json!({ "meet": [0, 0, 0, 1], "join": [0, 1, 1, 1], "complement": [1, 0] });
    let axiom = json!([{ "name": "flat", "hypotheses": [], "claim": { "eq": [0, 1] } }]);
    changes(
        &countermodel(
            json!({ "tables": { "size": 2, "tables": tables, "operations": {}, "assignment": { "a": 1, "b": 0 } } }),
        ),
        &[
            ("/evidence/tables/assignment/b", json!(1), "satisfies the claim"),
            ("/evidence/tables/assignment/b", json!(2), "out of range"),
            ("/evidence/tables/assignment", json!({ "a": 1 }), r#""b" has no value"#),
            ("/evidence/tables/tables/meet/1", json!(1), "commutativity"),
            ("/evidence/tables/tables/complement", json!([0, 1]), "De Morgan"),
            ("/evidence/tables/size", json!(3), "no table of the right size"),
            ("/statement/hypotheses", json!([{ "eq": [0, 1] }]), "breaks a hypothesis"),
            ("/axioms", axiom, "breaks the axiom"),
            ("/theory", json!("boolean"), "accepted"),
            ("/theory", json!("mv"), r#"no table of the right size for "product""#),
        ],
    );
}

#[test]
fn frames() {
    changes(
        &countermodel(
            json!({ "polarity": { "columns": 3, "rows": [[1, 2], [0], [0]], "values": [[0, [1, 2]], [1, [0]]] } }),
        ),
        &[
            ("/evidence/polarity/rows/1", json!([]), "not symmetric"),
            ("/evidence/polarity/rows/1", json!([0, 1]), "orthogonal to itself"),
            ("/evidence/polarity/values/0/1", json!([1]), "not closed"),
            ("/evidence/polarity/values/0/1", json!([7]), "out of range"),
            ("/evidence/polarity/values/0/1", json!([]), "satisfies the claim"),
            ("/theory", json!("oml"), "cannot vouch"),
            ("/terms/1", json!({ "var": "a" }), "two values"),
        ],
    );
}

#[test]
fn damaged_certificates_get_a_clear_error() {
    let proof = json!({
        "version": 1, "theory": "lattice", "terms": [{ "var": "a" }, { "join": [0, 0] }], "axioms": [],
        "statement": { "name": "", "hypotheses": [], "claim": { "le": [0, 1] } },
        "evidence": { "proof": { "lemmas": [], "steps": [[0, 1, "join", []]] } },
    });
    let circular = json!([[proof["statement"], [[0, 1, { "instance": [{ "lemma": 0 }, { "a": 0 }] }, []]]]]);
    changes(
        &proof,
        &[
            ("/version", json!(4), "format version 4"),
            ("/terms/1/join/0", json!(1), "cyclic"),
            ("/terms/1", json!({ "not": 0 }), "the theory lacks"),
            ("/statement/claim/le/1", json!(9), "out of range"),
            ("/evidence/proof/steps/0/3", json!([0]), "cyclic"),
            ("/evidence/proof/steps", json!([]), "no step concludes"),
            ("/evidence/proof/lemmas", circular, "not available"),
            ("/theory", json!("groups"), "unknown theory"),
        ],
    );
    let text = proof.to_string();
    for end in 0..text.len() {
        assert!(ortho_check::parse(&text.as_bytes()[..end]).unwrap_err().to_string().contains("cut off"));
    }
}

#[test]
fn names_are_short_and_have_one_arity() {
    for terms in [json!([{ "var": "a".repeat(257) }]), json!([{ "op": ["f", []] }, { "op": ["f", [0]] }])] {
        let certificate = json!({ "version": 1, "theory": "ol", "terms": terms, "axioms": [],
            "statement": { "name": "", "hypotheses": [], "claim": { "le": [0, 0] } },
            "evidence": { "proof": { "lemmas": [], "steps": [[0, 0, "join", []]] } } });
        let certificate = ortho_check::parse(certificate.to_string().as_bytes()).unwrap();
        assert!(matches!(ortho_check::check(&certificate), Err(Error::Malformed(_))));
    }
}
