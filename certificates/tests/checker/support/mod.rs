//! Certificates from a short notation, and the stored ones.
//!
//! Terms and formulas are written `head(argument,...)` without spaces, under the format's own words,
//! as in `forall(x,or(p(x),le(x,f(a))))`. `x`, `y` and `z` are variables, and `-` denies a formula.

pub mod algebras;
pub mod farkas;
pub mod random;
pub mod samples;

use ortho_check::Error;
use serde_json::{Map, Value, json};
use std::path::Path;

/// The head and the arguments.
fn split(text: &str) -> (&str, Vec<&str>) {
    let Some((head, rest)) = text.split_once('(') else { return (text, Vec::new()) };
    let mut depth = 0;
    let is_separator = |letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter == ',' && depth == 0
    };
    (head, rest[..rest.len() - 1].split(is_separator).collect())
}

#[derive(Default)]
struct Writer {
    terms: Vec<Value>,
    atoms: Vec<Value>,
}

fn position(list: &mut Vec<Value>, item: Value) -> usize {
    list.iter().position(|other| *other == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

impl Writer {
    fn terms(&mut self, texts: &[&str]) -> Vec<usize> {
        texts.iter().map(|text| self.term(text)).collect()
    }

    fn term(&mut self, text: &str) -> usize {
        let (head, arguments) = split(text);
        let term = match head {
            "x" | "y" | "z" => json!({ "var": head }),
            "zero" | "one" => json!(head),
            "meet" | "join" | "product" | "residuum" => json!({ head: self.terms(&arguments) }),
            _ => json!({ "op": [head, self.terms(&arguments)] }),
        };
        position(&mut self.terms, term)
    }

    fn formula(&mut self, text: &str) -> Value {
        if let Some(body) = text.strip_prefix('-') {
            return json!({ "not": self.formula(body) });
        }
        let (head, parts) = split(text);
        match head {
            "le" | "eq" => json!({ head: self.terms(&parts) }),
            "and" | "or" | "iff" => json!({ head: Vec::from_iter(parts.iter().map(|part| self.formula(part))) }),
            "forall" | "exists" => json!({ head: [parts[0], self.formula(parts[1])] }),
            _ => json!({ "holds": [head, self.terms(&parts)] }),
        }
    }

    /// The hypotheses and then the claim, between spaces.
    fn clause(&mut self, text: &str) -> Value {
        let mut hypotheses: Vec<_> = text.split(' ').map(|formula| self.formula(formula)).collect();
        json!({ "name": "", "claim": hypotheses.pop(), "hypotheses": hypotheses })
    }

    fn literal(&mut self, text: &str) -> i64 {
        let atom = self.formula(text.strip_prefix('-').unwrap_or(text));
        (position(&mut self.atoms, atom) as i64 + 1) * if text.starts_with('-') { -1 } else { 1 }
    }

    /// `x=TERM/y=TERM`
    fn substitution(&mut self, text: &str) -> Map<String, Value> {
        let pairs = text.split('/').filter_map(|pair| pair.split_once('='));
        pairs.map(|(name, term)| (name.into(), self.term(term).into())).collect()
    }

    /// `STEP`, `STEP/SUBSTITUTION` or `EQUATION>FROM>TO`.
    fn premise(&mut self, text: &str) -> Value {
        match text.split_once('/') {
            Some((step, values)) => json!([number(step), self.substitution(values)]),
            None if text.contains('>') => text.split('>').map(|literal| self.literal(literal)).collect(),
            None => number(text),
        }
    }

    /// `LITERAL...: REASON ARGUMENT...`
    fn step(&mut self, text: &str) -> Value {
        let (literals, reason) = text.split_once(':').unwrap();
        let reason = match reason.split_whitespace().collect::<Vec<_>>()[..] {
            [source @ ("axiom" | "lemma"), index] => json!({ "given": { source: number(index) } }),
            ["law", name] => json!({ "given": { "law": name } }),
            ["denial", index] => json!({ "denial": number(index) }),
            [rule @ ("instance" | "witness"), term] => json!({ rule: self.term(term) }),
            ["conflict", ref premises @ ..] => {
                json!({ "conflict": Vec::from_iter(premises.iter().map(|premise| self.premise(premise))) })
            }
            _ => json!(reason.trim()),
        };
        json!([Vec::from_iter(literals.split_whitespace().map(|literal| self.literal(literal))), reason])
    }
}

fn number(text: &str) -> Value {
    text.parse::<u32>().unwrap().into()
}

/// A proof by clauses. Each lemma is an inequality that one `join` step proves, and `;` separates the steps.
pub fn proof(theory: &str, [axioms, lemmas]: [&[&str]; 2], statement: &str, constants: &str, steps: &str) -> Value {
    let mut writer = Writer::default();
    let axioms: Vec<_> = axioms.iter().map(|axiom| writer.clause(axiom)).collect();
    let proved = |lemma: Value| json!([lemma, [[lemma["claim"]["le"][0], lemma["claim"]["le"][1], "join", []]]]);
    let lemmas: Vec<_> = lemmas.iter().map(|lemma| proved(writer.clause(lemma))).collect();
    let (statement, constants) = (writer.clause(statement), writer.substitution(constants));
    let steps: Vec<_> = steps.split_terminator(';').map(|step| writer.step(step)).collect();
    json!({
        "version": 2, "theory": theory, "terms": writer.terms, "axioms": axioms, "statement": statement,
        "evidence": { "clauses": { "lemmas": lemmas, "constants": constants, "atoms": writer.atoms, "steps": steps } },
    })
}

/// A countermodel by rewriting. The ordering is the names from the least up, each with `=WEIGHT` if it is KBO.
pub fn rewriting(axioms: &[&str], statement: &str, ordering: &str, equations: &[&str], assignment: &str) -> Value {
    let mut writer = Writer::default();
    let axioms = Vec::from_iter(axioms.iter().map(|axiom| writer.clause(axiom)));
    let equations = Vec::from_iter(equations.iter().map(|equation| writer.terms(&split(equation).1)));
    let (statement, assignment) = (writer.clause(statement), writer.substitution(assignment));
    let precedence = Vec::from_iter(ordering.split(' ').map(|item| item.split('=').next()));
    let weights = Vec::from_iter(ordering.split(' ').filter_map(|item| item.split('=').nth(1)).map(number));
    let evidence =
        json!({ "precedence": precedence, "weights": weights, "equations": equations, "assignment": assignment });
    json!({
        "version": 3, "theory": "none", "terms": writer.terms, "axioms": axioms, "statement": statement,
        "evidence": { "rewriting": evidence },
    })
}

/// A statement without axioms, and any evidence.
pub fn certificate(theory: &str, statement: &str, evidence: Value) -> Value {
    let mut certificate = proof(theory, [&[], &[]], statement, "", "");
    certificate["evidence"] = evidence;
    certificate
}

/// What the checker prints for the bytes.
pub fn check_bytes(json: impl AsRef<[u8]>) -> Result<String, Error> {
    Ok(ortho_check::check(&ortho_check::parse(json.as_ref())?)?.to_string())
}

pub fn check(certificate: &Value) -> Result<String, Error> {
    check_bytes(certificate.to_string())
}

/// The printed statement, or the error.
pub fn message(outcome: Result<String, Error>) -> String {
    outcome.unwrap_or_else(|error| error.to_string())
}

/// Each row replaces one part of an accepted certificate, and gives a part of what the checker then says.
#[track_caller]
pub fn changes(certificate: &Value, rows: &[(&str, Value, &str)]) {
    check(certificate).unwrap();
    for (place, value, expected) in rows {
        let mut changed = certificate.clone();
        *changed.pointer_mut(place).unwrap() = value.clone();
        let said = message(check(&changed));
        assert!(said.contains(expected), "{place} = {value}: {said}");
    }
}

/// The stored certificates of a version, in a fixed order.
pub fn fixtures(version: u32) -> Vec<Vec<u8>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("fixtures/{version}"));
    let folders = root.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir());
    let mut files: Vec<_> = folders.flat_map(|folder| ortho_check::list(&folder).unwrap()).collect();
    files.sort();
    files.iter().map(|file| std::fs::read(file).unwrap()).collect()
}
