//! Whatever the checker accepts after random changes is still true, by evaluation in small structures.

use crate::support::algebras::{Algebra, small_algebras};
use crate::support::random::{Random, hash};
use crate::support::samples::{by_arithmetic, by_rule, parsed, samples};
use crate::support::{check, fixtures, proof};
use ortho_check::format::{Certificate, Clause, Evidence, Formula, Meaning, Term};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::sync::LazyLock;

const ROUNDS: u64 = 25_000;
/// The structures in which an accepted proof's statement is tried.
const SAMPLES: u64 = 60;
/// A stored proof by order with more variables has too many assignments to try.
const VARIABLE_LIMIT: usize = 4;
const THEORIES: [&str; 16] = [
    "none",
    "lattice",
    "chain",
    "modular",
    "distributive",
    "ol",
    "oml",
    "mol",
    "hilbert",
    "boolean",
    "residuated",
    "mtl",
    "bl",
    "mv",
    "godel",
    "heyting",
];

#[derive(Clone, Copy, Hash)]
enum Kind {
    BuiltIn,
    Operation,
    Relation,
}

type Assignment = BTreeMap<String, i64>;

struct Structure<'a> {
    terms: &'a [Term],
    /// What the variables range over.
    elements: Vec<i64>,
    /// The entry of a table for some arguments.
    apply: &'a dyn Fn(Kind, &str, &[i64]) -> i64,
}

impl Structure<'_> {
    fn values(&self, terms: &[u32], at: &Assignment) -> Vec<i64> {
        terms.iter().map(|&term| self.value(term, at)).collect()
    }

    fn value(&self, term: u32, at: &Assignment) -> i64 {
        let term = &self.terms[term as usize];
        let bound = |name| self.elements.iter().fold(0, |x, &y| (self.apply)(Kind::BuiltIn, name, &[x, y]));
        let apply = |kind, name| (self.apply)(kind, name, &self.values(term.arguments(), at));
        match term {
            Term::Var(name) => at.get(name).copied().unwrap_or(0),
            Term::Zero => bound("meet"),
            Term::One => bound("join"),
            Term::Meet(_) => apply(Kind::BuiltIn, "meet"),
            Term::Join(_) => apply(Kind::BuiltIn, "join"),
            Term::Not(_) => apply(Kind::BuiltIn, "complement"),
            Term::Product(_) => apply(Kind::BuiltIn, "product"),
            Term::Residuum(_) => apply(Kind::BuiltIn, "residuum"),
            Term::Op(name, _) => apply(Kind::Operation, name),
            _ => unreachable!("no theory of these tests has {term:?}"),
        }
    }

    fn holds(&self, formula: &Formula, at: &Assignment) -> bool {
        let with = |name: &str, value| Assignment::from_iter(at.clone().into_iter().chain([(name.into(), value)]));
        match formula {
            Formula::Eq(a, b) => self.value(*a, at) == self.value(*b, at),
            Formula::Le(a, b) => (self.apply)(Kind::BuiltIn, "join", &self.values(&[*a, *b], at)) == self.value(*b, at),
            Formula::Holds(name, terms) => (self.apply)(Kind::Relation, name, &self.values(terms, at)) == 1,
            Formula::Not(body) => !self.holds(body, at),
            Formula::And(parts) => parts.iter().all(|part| self.holds(part, at)),
            Formula::Or(parts) => parts.iter().any(|part| self.holds(part, at)),
            Formula::Iff(parts) => self.holds(&parts[0], at) == self.holds(&parts[1], at),
            Formula::Forall(name, body) => self.elements.iter().all(|&value| self.holds(body, &with(name, value))),
            Formula::Exists(name, body) => self.elements.iter().any(|&value| self.holds(body, &with(name, value))),
            _ => unreachable!(),
        }
    }

    fn satisfies(&self, clause: &Clause) -> bool {
        let mut at = variables(self.terms, clause);
        let size = self.elements.len();
        (0..size.pow(at.len() as u32)).all(|code| {
            at.values_mut().zip(0..).for_each(|(value, place)| *value = self.elements[code / size.pow(place) % size]);
            self.holds(&clause.claim, &at) || !clause.hypotheses.iter().all(|formula| self.holds(formula, &at))
        })
    }

    fn refutes(&self, certificate: &Certificate) -> bool {
        certificate.axioms.iter().all(|axiom| self.satisfies(axiom)) && !self.satisfies(&certificate.statement)
    }
}

/// Each variable of the clause, with the value 0.
fn variables(terms: &[Term], clause: &Clause) -> Assignment {
    let (mut formulas, mut open) = (Vec::from_iter(clause.hypotheses.iter().chain([&clause.claim])), Vec::new());
    while let Some(formula) = formulas.pop() {
        match formula {
            Formula::Le(a, b) | Formula::Eq(a, b) => open.extend([*a, *b]),
            Formula::Holds(_, arguments) => open.extend(arguments),
            _ => formulas.extend(formula.parts()),
        }
    }
    let mut found = Assignment::new();
    while let Some(term) = open.pop() {
        match &terms[term as usize] {
            Term::Var(name) => found.extend([(name.clone(), 0)]),
            term => open.extend(term.arguments()),
        }
    }
    found
}

fn entry(table: &[u32], size: usize, arguments: &[i64]) -> i64 {
    table[arguments.iter().fold(0, |cell, &argument| cell * size + argument as usize)].into()
}

/// Whether the algebra refutes the statement, with the random operations and predicates of this number.
fn fails_in(certificate: &Certificate, Algebra { size, tables }: &Algebra, sample: u64) -> bool {
    let apply = |kind, name: &str, arguments: &[i64]| match kind {
        Kind::BuiltIn => entry(&tables[name], *size, arguments),
        Kind::Relation => (hash((sample, kind, name, arguments)) % 2) as i64,
        Kind::Operation => (hash((sample, kind, name, arguments)) % size) as i64,
    };
    Structure { terms: &certificate.terms, elements: (0..*size as i64).collect(), apply: &apply }.refutes(certificate)
}

fn has_a_small_countermodel(certificate: &Certificate) -> bool {
    static MODELS: LazyLock<BTreeMap<&str, Vec<Algebra>>> = LazyLock::new(|| {
        let models = |theory| small_algebras().into_iter().filter(|algebra| algebra.is_model_of(theory)).collect();
        THEORIES.map(|theory| (theory, models(theory))).into()
    });
    let models = &MODELS[&certificate.theory[..]];
    let has_symbols = matches!(certificate.evidence, Evidence::Clauses { .. })
        || certificate.terms.iter().any(|term| matches!(term, Term::Op(..)));
    let count = if has_symbols { SAMPLES as usize } else { models.len() };
    models.iter().cycle().take(count).zip(0..).any(|(algebra, sample)| fails_in(certificate, algebra, sample))
}

/// Whether the axioms hold and the statement fails, among a few small integers and those assigned.
fn fails_in_the_integers(certificate: &Certificate, meanings: &BTreeMap<String, Meaning>, assigned: &[i64]) -> bool {
    let apply = |_, name: &str, arguments: &[i64]| match &meanings[name] {
        Meaning::Min => arguments[0].min(arguments[1]),
        Meaning::Max => arguments[0].max(arguments[1]),
        Meaning::Linear(factors) => [1].iter().chain(arguments).zip(factors).map(|(x, &by)| x * i64::from(by)).sum(),
        _ => unreachable!(),
    };
    let elements = (-2..=2).chain(assigned.iter().copied()).collect();
    Structure { terms: &certificate.terms, elements, apply: &apply }.refutes(certificate)
}

fn has_the_right_verdict(certificate: &Certificate) -> bool {
    let is_countermodel =
        |algebra: Algebra| algebra.is_model_of(&certificate.theory) && fails_in(certificate, &algebra, 0);
    let (size, tables) = match &certificate.evidence {
        Evidence::Structure { size, tables, operations, relations, .. } => (size, [tables, operations, relations]),
        Evidence::Tables { size, tables, operations, .. } => (size, [tables, operations, &BTreeMap::new()]),
        Evidence::Kripke { successors, .. } => return is_countermodel(Algebra::up_sets(successors)),
        Evidence::Chain { components, .. } => return is_countermodel(Algebra::chain(components)),
        // The sample has three variables in a plane.
        Evidence::Subspaces { .. } => return is_countermodel(Algebra::plane(3)),
        Evidence::Integers { operations, assignment, .. } => {
            let assigned = Vec::from_iter(assignment.values().map(|&value| i64::from(value)));
            return fails_in_the_integers(certificate, operations, &assigned);
        }
        _ => return !has_a_small_countermodel(certificate),
    };
    let apply = |kind, name: &str, arguments: &[i64]| entry(&tables[kind as usize][name], *size as usize, arguments);
    Structure { terms: &certificate.terms, elements: (0..i64::from(*size)).collect(), apply: &apply }
        .refutes(certificate)
}

/// Proofs of false statements, each with one flaw, and a part of the error for it.
fn fallacies() -> Vec<(Value, &'static str)> {
    let bare = |statement, constants, steps| proof("none", [&[], &[]], statement, constants, steps);
    let swap = "exists(y,r(x,y)): axiom 0; -exists(y,r(x,y)) r(x,a): witness a; r(x,a): conflict 0 1;
        -exists(y,forall(x,r(x,y))): denial 0; exists(y,forall(x,r(x,y))) -forall(x,r(x,a)): instance a;
        forall(x,r(x,a)) -r(b,a): witness b; : conflict 3 4 5 2/x=b";
    let reuse = "exists(x,p(x)): denial 0; -p(c): denial 1; -exists(x,p(x)) p(c): witness c; : conflict 0 1 2";
    let capture = "forall(x,exists(y,r(x,y))): denial 0; -exists(y,r(y,y)): denial 1;
        -forall(x,exists(y,r(x,y))) exists(y,r(y,y)): instance y; : conflict 0 1 2";
    let liar =
        "iff(s,-s): definition; -iff(s,-s) s: connective; -iff(s,-s) -s: connective; s: conflict 0 1; : conflict 0 3 2";
    let collapse = "eq(a,x): definition; -eq(c,d): denial 0; : conflict 0/x=c 0/x=d eq(a,c)>eq(a,d)>eq(c,d) 1";
    let total = "le(c,d) le(d,c): total; -le(c,d): denial 0; -le(d,c): denial 1; : conflict 1 2 0";
    let choice = "or(s,t): denial 0; -s: denial 1; -or(s,t) s: connective; : conflict 0 1 2";
    let part = "and(s,t): denial 0; -u: denial 1; -and(s,t) u: connective; : conflict 0 1 2";
    let stray = "eq(a,b): denial 0; p(a): denial 1; -p(c): denial 2; : conflict 0 1 2 eq(a,b)>p(a)>p(c)";
    vec![
        (bare("or(s,t) s", "", choice), "clause 2"),
        (bare("and(s,t) u", "", part), "clause 2"),
        (bare("eq(a,b) p(a) p(c)", "", stray), "rewrite"),
        (proof("none", [&["exists(y,r(x,y))"], &[]], "exists(y,forall(x,r(x,y)))", "", swap), "clause 1"),
        (bare("exists(x,p(x)) p(y)", "y=c", reuse), "clause 2"),
        (bare("forall(x,exists(y,r(x,y))) exists(y,r(y,y))", "", capture), "capture"),
        (bare("p(x)", "x=c", liar), "clause 0"),
        (bare("eq(x,y)", "x=c/y=d", collapse), "clause 0"),
        (bare("p(x) p(y)", "x=c/y=c", "p(c): denial 0; -p(c): denial 1; : conflict 0 1"), "fresh constants"),
        (bare("p(x) p(y)", "y=c", "p(x): denial 0; -p(c): denial 1; : conflict 0/x=c 1"), "no constant"),
        (proof("none", [&["p(c)"], &[]], "p(x)", "x=c", "p(c): axiom 0; -p(c): denial 0; : conflict 0 1"), "fresh"),
        (proof("lattice", [&[], &[]], "-le(x,y) le(y,x)", "x=c/y=d", total), "clause 0"),
    ]
}

fn places(value: &Value, place: String, found: &mut Vec<String>) {
    match value {
        Value::Array(items) => (0..items.len()).for_each(|at| places(&items[at], format!("{place}/{at}"), found)),
        Value::Object(fields) => fields.iter().for_each(|(key, item)| places(item, format!("{place}/{key}"), found)),
        _ => {}
    }
    found.push(place);
}

fn replace_all(value: &mut Value, old: &Value, new: &Value) {
    match value {
        _ if value == old => *value = new.clone(),
        Value::Array(items) => items.iter_mut().for_each(|item| replace_all(item, old, new)),
        Value::Object(fields) => fields.values_mut().for_each(|item| replace_all(item, old, new)),
        _ => {}
    }
}

/// A word of the format that can stand where `word` does.
fn rival(word: &str, random: &mut Random) -> Option<&'static str> {
    let groups: [&[&str]; 13] = [
        &THEORIES[..3],
        &THEORIES[3..10],
        &THEORIES[10..],
        &["min", "max"],
        &["join", "propagation"],
        &["forall", "exists"],
        &["and", "or", "iff"],
        &["le", "eq"],
        &["meet", "join", "product", "residuum"],
        &["zero", "one"],
        &["instance", "witness", "denial"],
        &["total", "connective", "definition"],
        &["axiom", "lemma"],
    ];
    let matching = Vec::from_iter(groups.into_iter().chain([&THEORIES[..]]).filter(|group| group.contains(&word)));
    (!matching.is_empty()).then(|| *random.pick(&matching)).map(|group| *random.pick(group))
}

fn mutate(json: &mut Value, random: &mut Random) {
    let mut all = Vec::new();
    places(json, String::new(), &mut all);
    // Half of the changes start from what is claimed.
    let is_anywhere = random.below(2) == 0;
    let starts = Vec::from_iter(all.iter().filter(|place| is_anywhere || !place.starts_with("/evidence")));
    let place = *random.pick(&starts);
    let old = json.pointer(place).unwrap().clone();
    let alike = |other: &&Value| std::mem::discriminant(*other) == std::mem::discriminant(&old);
    let other =
        std::iter::repeat_with(|| json.pointer(random.pick::<String>(&all)).unwrap()).find(alike).unwrap().clone();
    let new = match &old {
        Value::Number(number) if random.below(4) == 0 => json!(-number.as_i64().unwrap()),
        Value::Bool(truth) => json!(!truth),
        Value::Null => json!([random.below(2) == 0, [[random.below(6), 1], [random.below(6), 1]]]),
        Value::String(word) => rival(word, random).map_or(other, Value::from),
        Value::Array(items) if !items.is_empty() => {
            let (mut items, at) = (items.clone(), random.below(items.len()));
            if random.below(2) == 0 {
                items.swap(0, at)
            } else {
                drop(items.remove(at))
            }
            items.into()
        }
        Value::Object(fields) if fields.len() == 1 => {
            let (key, inner) = fields.iter().next().unwrap();
            match (random.below(3), rival(key, random)) {
                (0, _) => json!({ "not": old }),
                (1, Some(key)) => json!({ key: inner }),
                _ => other,
            }
        }
        _ => other,
    };
    // The same change to the statement and to the atoms leaves the most steps standing.
    if !old.is_number() && random.below(2) == 0 {
        replace_all(json, &old, &new);
    } else {
        *json.pointer_mut(place).unwrap() = new;
    }
}

#[test]
fn fallacies_are_false_and_rejected_at_their_flaw() {
    for (json, cause) in fallacies() {
        assert!(has_a_small_countermodel(&parsed(&json)), "{json}");
        let said = check(&json).unwrap_err().to_string();
        assert!(said.contains(cause), "{json}: {said}");
    }
}

/// The kind of evidence or, in a proof by order, the first of the rules of version 2 that it uses.
fn kind(json: &Value) -> String {
    let (key, evidence) = json["evidence"].as_object().unwrap().iter().next().unwrap();
    let rule = ["propagation", "linear", "godowski"].into_iter().find(|rule| evidence.to_string().contains(rule));
    rule.filter(|_| key == "proof").unwrap_or(key).to_owned()
}

#[test]
fn no_change_establishes_a_false_statement() {
    let is_small = |json: &Value| match parsed(json) {
        Certificate { evidence: Evidence::Proof { .. }, terms, statement, .. } => {
            variables(&terms, &statement).len() <= VARIABLE_LIMIT
        }
        // The samples stand in for these, whose algebras are too large for tables.
        _ => !["kripke", "chain", "subspaces"].contains(&&*kind(json)),
    };
    let stored = fixtures(2).into_iter().map(|json| serde_json::from_slice(&json).unwrap()).filter(is_small);
    samples().iter().for_each(|sample| drop(check(sample).unwrap()));
    let samples: Vec<Value> = stored.chain(samples()).chain(fallacies().into_iter().map(|fallacy| fallacy.0)).collect();
    let mut accepted = BTreeMap::<String, usize>::new();
    for round in 0..ROUNDS {
        let mut random = Random(round << 32);
        let sample = random.pick(&samples);
        let mut json = sample.clone();
        (0..=random.below(2)).for_each(|_| mutate(&mut json, &mut random));
        let Ok(certificate) = ortho_check::parse(json.to_string().as_bytes()) else { continue };
        let Ok(checked) = ortho_check::check(&certificate) else { continue };
        if json != *sample {
            assert!(has_the_right_verdict(&certificate), "round {round}: {checked}\n{json}");
            *accepted.entry(kind(&json)).or_default() += 1;
        }
    }
    for kind in "clauses structure propagation linear godowski kripke chain subspaces integers".split(' ') {
        assert!(accepted.get(kind).is_some_and(|&count| count >= 15), "{kind}: {accepted:?}");
    }
}

fn random_term(random: &mut Random, depth: usize) -> String {
    match random.below(4) {
        choice if choice == 0 || depth == 0 => (*random.pick(&["x", "y", "x", "y", "zero", "one"])).to_owned(),
        _ => {
            let operation = random.pick(&["meet", "join", "product", "residuum"]);
            format!("{operation}({},{})", random_term(random, depth - 1), random_term(random, depth - 1))
        }
    }
}

/// A change seldom leaves the cases of a step standing, so here they are made for each statement.
#[test]
fn no_random_step_establishes_a_false_statement() {
    let mut outcomes = [[0; 2]; 3];
    for round in 0..1500 {
        let mut random = Random(round << 32);
        let count = 1 + random.below(3);
        let relation = |_| format!("le({},{})", random_term(&mut random, 2), random_term(&mut random, 2));
        let statement = Vec::from_iter((0..count).map(relation)).join(" ");
        let steps = [
            by_rule("heyting", &statement, json!("propagation")),
            by_arithmetic("bl", false, &statement),
            by_arithmetic("mv", true, &statement),
        ];
        for (json, outcomes) in steps.iter().zip(&mut outcomes) {
            let is_accepted = check(json).is_ok();
            assert!(!(is_accepted && has_a_small_countermodel(&parsed(json))), "{json}");
            outcomes[usize::from(is_accepted)] += 1;
        }
    }
    assert!(outcomes.iter().flatten().all(|&count| count > 150), "{outcomes:?}");
}
