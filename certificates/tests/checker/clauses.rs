//! For each rule of format 2, steps that the checker accepts and near misses that it rejects.

use crate::support::{certificate, changes, check, message, proof};
use ortho_check::Error;
use serde_json::{Value, json};

const AXIOMS: &[&str] = &["p(x) p(f(x))", "eq(g(x,k),x)"];
const LEMMAS: &[&str] = &["le(x,join(x,w(y)))"];
const STATEMENT: &str = "q(x) forall(x,r(x,y)) q(m(y))";
/// What the checker says when every step follows but the proof is not finished.
const UNFINISHED: &str = "rejected: the last clause is not empty";

fn run(theory: &str, steps: &str) -> String {
    message(check(&proof(theory, [AXIOMS, LEMMAS], STATEMENT, "x=c/y=d", steps)))
}

/// A row is a list of steps. In a rejected one, only the last may be at fault.
#[track_caller]
fn table(accepted: &[&str], rejected: &[&str]) {
    accepted.iter().for_each(|row| assert_eq!(run("chain", row), UNFINISHED, "{row}"));
    for row in rejected {
        let said = run("chain", row);
        assert!(said.contains(&format!(": clause {}: ", row.matches(';').count())), "{row}: {said}");
    }
}

#[test]
fn given() {
    table(
        &[
            "-p(x) p(f(x)): axiom 0",
            "q(a) p(f(x)) -p(x): axiom 0",
            "eq(x,g(x,k)): axiom 1",
            "le(x,join(x,w(y))): lemma 0",
        ],
        &[
            "p(f(x)): axiom 0",
            "p(x) p(f(x)): axiom 0",
            "-p(x) -p(f(x)): axiom 0",
            "-p(a) p(f(a)): axiom 0",
            "eq(g(x,k),x): axiom 0",
            "eq(g(x,k),x): axiom 2",
            "le(x,join(x,w(y))): lemma 1",
            "le(x,x): law modular",
            "-p(x) p(f(x)): axiom 0; p(f(x)): axiom 0",
        ],
    );
}

#[test]
fn denial() {
    table(
        &["q(c): denial 0", "forall(x,r(x,d)): denial 1", "-q(m(d)): denial 2", "p(x) q(c): denial 0"],
        &[
            "q(x): denial 0",
            "q(d): denial 0",
            "-q(c): denial 0",
            "forall(x,r(c,d)): denial 1",
            "q(m(d)): denial 2",
            "-q(m(d)): denial 3",
        ],
    );
}

#[test]
fn constants() {
    let run = |constants| message(check(&proof("chain", [AXIOMS, LEMMAS], STATEMENT, constants, "")));
    for constants in ["x=c/y=d", "x=c/y=d/z=e", "x=p/y=q"] {
        assert_eq!(run(constants), UNFINISHED, "{constants}");
    }
    for constants in ["x=c/y=c", "x=k/y=d", "x=zero/y=d", "x=z/y=d", "x=h(k)/y=d", "x=h(z)/y=d"] {
        assert!(run(constants).contains("fresh constants"), "{constants}");
    }
    assert!(run("x=c").contains("has no constant"));
    let reusing = proof("none", [&[], &[]], "eq(x,a)", "x=a", "-eq(a,a): denial 0; : conflict 0");
    assert!(message(check(&reusing)).contains("fresh constants"));
}

#[test]
fn total() {
    table(
        &["le(a,b) le(b,a): total", "le(x,f(y)) p(a) le(f(y),x): total", "le(x,x): total"],
        &[
            "le(a,b): total",
            "le(a,b) -le(b,a): total",
            "-le(a,b) le(b,a): total",
            "le(a,b) le(b,c): total",
            "eq(a,b): total",
            ": total",
        ],
    );
    for theory in ["lattice", "distributive", "boolean", "godel"] {
        assert!(run(theory, "le(a,b) le(b,a): total").contains("clause 0"), "{theory}");
    }
}

#[test]
fn connective() {
    let rows = |rows: &[&str]| Vec::from_iter(rows.iter().map(|row| format!("{row}: connective")));
    let accepted = rows(&[
        "and(s,t) -s -t",
        "-and(s,t) t",
        "or(s,t) -s",
        "-or(s,t) s t",
        "and",
        "-or",
        "iff(s,t) s t",
        "iff(s,t) -s -t",
        "-iff(s,t) -s t",
        "-iff(s,t) s -t",
        "--and(s,-t) -s t",
    ]);
    let rejected = rows(&[
        "and(s,t) -s",
        "and(s,t) s t",
        "-and(s,t) -s",
        "or(s,t) s",
        "-or(s,t) s",
        "-and",
        "or",
        "iff(s,t) s -t",
        "iff(s,t) s",
        "-iff(s,t) s t",
        "-iff(s,t) -s -t",
        "-s -t and(s,t)",
        "s -s",
        "",
    ]);
    accepted.iter().for_each(|row| table(&[row], &[]));
    rejected.iter().for_each(|row| table(&[], &[row]));
}

#[test]
fn instance() {
    table(
        &[
            "-forall(x,p(x)) p(f(a)): instance f(a)",
            "-forall(x,r(x,y)) r(y,y): instance y",
            "exists(x,p(x)) -p(x): instance x",
            "-forall(x,s) s: instance a",
            "-forall(x,exists(y,r(x,y))) exists(y,r(z,y)): instance z",
            "-forall(x,and(p(x),exists(x,q(x)))) and(p(a),exists(x,q(x))): instance a",
            "-forall(x,and(p(x),exists(y,q(y)))) and(p(y),exists(y,q(y))): instance y",
        ],
        &[
            "-forall(x,p(x)) p(b): instance a",
            "-forall(x,p(x)) -p(a): instance a",
            "forall(x,p(x)) p(a): instance a",
            "forall(x,p(x)) -p(a): instance a",
            "-exists(x,p(x)) p(a): instance a",
            "-forall(x,r(x,y)) r(a,a): instance a",
            "-forall(x,exists(x,q(x))) exists(x,q(a)): instance a",
            "-forall(x,exists(y,r(x,y))) exists(y,r(y,y)): instance y",
            "-forall(x,exists(y,r(x,y))) exists(y,r(f(y),y)): instance f(y)",
            "-forall(x,forall(z,exists(y,r(x,y)))) forall(z,exists(y,r(y,y))): instance y",
        ],
    );
}

#[test]
fn witness() {
    table(
        &[
            "-exists(x,p(x)) p(a): witness a",
            "forall(x,p(x)) -p(a): witness a",
            "-exists(x,r(x,y)) r(h(y),y): witness h(y)",
            "-exists(x,r(x,y)) r(h(x,y),y): witness h(x,y)",
            "-exists(x,r(x,c)) r(a,c): witness a",
            "-exists(x,p(x)) p(a): witness a; -exists(x,r(x,a)) r(b,a): witness b",
            // An operation is not the predicate of its name, and a lemma holds whatever `w` means.
            "-exists(x,p(x)) p(p): witness p",
            "le(x,join(x,w(y))): lemma 0; -exists(x,r(x,y)) r(w(y),y): witness w(y)",
        ],
        &[
            "-exists(x,p(x)) p(b): witness a",
            "-exists(x,p(x)) -p(a): witness a",
            "exists(x,p(x)) p(a): witness a",
            "-exists(x,p(x)) p(k): witness k",
            "-exists(x,p(x)) p(m(y)): witness m(y)",
            "-exists(x,p(x)) p(c): witness c",
            "-exists(x,p(x)) p(y): witness y",
            "-exists(x,p(x)) p(zero): witness zero",
            "-exists(x,p(x)) p(join(y,z)): witness join(y,z)",
            "-exists(x,r(x,a)) r(a,a): witness a",
            "-exists(x,r(x,y)) r(a,y): witness a",
            "-exists(x,r(x,y)) r(h(z),y): witness h(z)",
            "-exists(x,r(x,y)) r(h(f(y)),y): witness h(f(y))",
            "-exists(x,forall(z,r(z,y))) forall(z,r(z,y)): witness a",
            "-exists(x,forall(z,r(x,z))) forall(z,r(h(z),z)): witness h(z)",
            "-exists(x,p(x)) p(a): witness a; -exists(x,q(x)) q(a): witness a",
            "-exists(x,r(x,b)) r(a,b): witness a; -exists(x,r(x,a)) r(b,a): witness b",
            "eq(a,k): definition; -exists(x,p(x)) p(a): witness a",
        ],
    );
}

#[test]
fn definition() {
    table(
        &[
            "eq(a,f(k)): definition",
            "eq(a,b): definition; eq(e,a): definition",
            "eq(h(x,y),g(y,x)): definition",
            "eq(h(x,y),x): definition",
            "iff(s(x),exists(y,r(x,y))): definition",
            "iff(-s,p(c)): definition",
            "iff(f(x),p(f(x))): definition",
        ],
        &[
            "eq(k,a): definition",
            "eq(c,d): definition",
            "eq(f(k),a): definition",
            "eq(x,a): definition",
            "eq(zero,one): definition",
            "eq(meet(x,y),x): definition",
            "eq(a,x): definition",
            "eq(a,f(a)): definition",
            "eq(h(x,x),x): definition",
            "eq(h(f(x)),x): definition",
            "-eq(a,k): definition",
            "le(a,k): definition",
            "iff(s,-s): definition",
            "iff(s(x),-s(x,x)): definition",
            "iff(s,p(x)): definition",
            "iff(s(x),forall(y,-s(y))): definition",
            "iff(q(x),p(x)): definition",
            "iff(le(x,y),s): definition",
            "iff(eq(x,y),s): definition",
            "iff(and,s): definition",
            "eq(a,zero): definition; eq(a,one): definition",
            "eq(a,f(b)): definition; eq(b,a): definition",
            "iff(s,t): definition; iff(t,-s): definition",
            "-exists(x,p(x)) p(a): witness a; eq(a,k): definition",
        ],
    );
}

#[test]
fn conflict() {
    let after = |rows: &[&str]| {
        let start = "-p(x) p(f(x)): axiom 0; -forall(y,r(x,y)) r(x,x): instance x; -and(s,t) s: connective";
        Vec::from_iter(rows.iter().map(|row| format!("{start}; {row}")))
    };
    let accepted = after(&[
        "s -s: conflict",
        "eq(a,a): conflict",
        "-p(x) p(f(x)) s: conflict 0",
        "-p(a) p(f(f(a))): conflict 0/x=a 0/x=f(a)",
        "-p(a) p(f(f(a))): conflict 0/x=a 0/x=a 0/x=f(a)",
        "-forall(y,r(a,y)) r(a,a): conflict 1/x=a/y=b",
        "-r(x,y) r(x,y): conflict; -r(y,x) r(y,x): conflict 3/x=y/y=x",
    ]);
    let rejected = after(&[
        ": conflict",
        ": conflict 0",
        "-eq(a,a): conflict",
        "eq(a,b): conflict",
        "-p(a) p(f(a)): conflict 0",
        "-p(a) p(f(f(a))): conflict 0/x=a",
        "-p(a) p(f(f(a))): conflict 2 0/x=a 0/x=f(a)",
        "p(a) -p(f(a)): conflict 0/x=a",
        "p(f(x)): conflict 0 0",
        "-forall(y,r(y,y)) r(y,y): conflict 1/x=y",
        "-forall(y,r(a,b)) r(a,a): conflict 1/x=a/y=b",
        "s: conflict 3",
        "s: conflict 4/x=a",
        "-p(a) p(f(f(a))): conflict 0/x=a 0/x=f(a); p(f(a)): conflict 0/x=a",
    ]);
    accepted.iter().for_each(|row| table(&[row], &[]));
    rejected.iter().for_each(|row| table(&[], &[row]));
}

#[test]
fn rewrite() {
    let step = |row: &str| {
        let [equation, from, to] = row.split(' ').collect::<Vec<_>>()[..] else { panic!("{row}") };
        format!("-{equation} -{from} {to}: conflict {equation}>{from}>{to}")
    };
    for row in [
        "eq(a,b) p(f(a)) p(f(b))",
        "eq(a,b) -p(b) -p(a)",
        "eq(a,b) r(a,a) r(a,b)",
        "eq(a,b) r(a,b) r(b,a)",
        "eq(a,b) le(join(a,c),a) le(join(b,c),b)",
        "eq(a,b) eq(f(a),c) eq(c,f(b))",
        "eq(x,f(x)) p(x) p(f(x))",
    ] {
        table(&[&step(row)], &[]);
    }
    for row in [
        "eq(a,b) p(a) p(c)",
        "eq(a,b) p(a) q(b)",
        "eq(a,b) p(a) -p(b)",
        "eq(a,b) p(a) p(b,c)",
        "eq(a,b) p(f(a)) p(m(b))",
        "eq(a,b) p(meet(a,c)) p(join(b,c))",
        "eq(a,b) le(a,c) le(c,b)",
        "eq(a,b) le(a,c) eq(b,c)",
        "eq(x,b) p(a) p(b)",
        "eq(x,a) forall(x,eq(x,x)) forall(x,eq(x,a))",
        "-eq(a,b) p(a) p(b)",
        "le(a,b) p(a) p(b)",
    ] {
        table(&[], &[&step(row)]);
    }
}

#[test]
fn lemmas_know_nothing_of_the_denial() {
    let steps = "le(c,d): lemma 0; -le(c,d): denial 0; : conflict 0 1";
    let said = message(check(&proof("lattice", [&[], &["le(c,d)"]], "le(x,y)", "x=c/y=d", steps)));
    assert!(said.contains("lemma 0: step 0"), "{said}");
    let mut assumed = proof("lattice", [&[], &["le(x,y)"]], "le(x,y) le(y,x)", "x=c/y=d", "");
    assumed["evidence"]["clauses"]["lemmas"][0][1][0][2] = json!({ "hypothesis": 0 });
    assert!(message(check(&assumed)).contains("lemma 0: step 0"));
}

#[test]
fn damaged_proofs_get_a_clear_error() {
    let steps = "forall(x,p(x)): denial 0; -p(a): denial 1; -forall(x,p(x)) p(a): instance a; : conflict 0 1 2";
    let lemma = json!([[{ "name": "", "hypotheses": [], "claim": { "eq": [0, 0] } }, [[0, 0, "join", []]]]]);
    changes(
        &proof("none", [&[], &[]], "forall(x,p(x)) p(y)", "y=a", steps),
        &[
            ("/version", json!(1), "more than version 1"),
            ("/terms/1", json!("zero"), "the theory lacks"),
            ("/evidence/clauses/lemmas", lemma, "need a theory with an order"),
            ("/evidence/clauses/constants/y", json!(9), "out of range"),
            ("/evidence/clauses/atoms/1", json!({ "le": [0, 0] }), "has no order"),
            ("/evidence/clauses/atoms/1/holds/1/0", json!(9), "out of range"),
            ("/evidence/clauses/atoms/1/holds/0", json!("p".repeat(257)), "too long"),
            ("/evidence/clauses/steps/0/0/0", json!(0), "out of range"),
            ("/evidence/clauses/steps/0/0/0", json!(i32::MIN), "out of range"),
            ("/evidence/clauses/steps/2/1/instance", json!(9), "out of range"),
            ("/evidence/clauses/steps/3/1/conflict/0", json!(3), "cyclic"),
            ("/evidence/clauses/steps/3/1/conflict/0", json!([0, { "x": 9 }]), "out of range"),
            ("/evidence/clauses/steps", json!([]), "not empty"),
        ],
    );
    let two_arities = "-exists(x,p(x)) p(h(y)): witness h(y); -exists(x,q(x)) q(h): witness h";
    assert!(run("chain", two_arities).contains("second arity"));
}

#[test]
fn an_operation_is_not_the_theory_s_own_for_having_its_sign() {
    for (sign, operation) in [("*", "product"), ("->", "residuum")] {
        let steps = json!({ "proof": { "lemmas": [], "steps": [[2, 3, "join", []]] } });
        let said = message(check(&certificate("residuated", &format!("le({sign}(x,y),{operation}(x,y))"), steps)));
        assert!(said.contains("step 0: does not follow"), "{said}");
    }
}

#[test]
fn structures() {
    let structure = json!({ "structure": {
        "size": 2, "tables": {}, "operations": { "p": [1, 0] }, "relations": { "p": [0, 1], "r": [0, 1, 0, 0] },
        "assignment": { "x": 0 },
    } });
    let axiom = |claim: Value| json!([{ "name": "", "hypotheses": [], "claim": claim }]);
    changes(
        &certificate("none", "exists(x,p(x)) r(x,p(x)) iff(p(x),p(p(x)))", structure),
        &[
            ("/evidence/structure/size", json!(0), "the size must be"),
            ("/evidence/structure/relations/p", json!([1, 1]), "satisfies the claim"),
            ("/evidence/structure/relations/p", json!([1, 0]), "refuted"),
            ("/evidence/structure/relations/p", json!([0, 2]), "out of range"),
            ("/evidence/structure/relations/p", json!([0]), "no table of the right size"),
            ("/evidence/structure/relations/r", json!([0, 0, 1, 0]), "breaks a hypothesis"),
            ("/evidence/structure/operations", json!({}), "no table of the right size"),
            ("/evidence/structure/assignment", json!({}), "has no value"),
            ("/axioms", axiom(json!({ "holds": ["p", [0]] })), "breaks the axiom"),
            ("/axioms", axiom(json!({ "not": { "holds": ["r", [0, 0]] } })), "refuted"),
            ("/theory", json!("lattice"), "no table of the right size"),
            ("/version", json!(1), "more than version 1"),
        ],
    );
}

#[test]
fn a_model_of_chain_is_total() {
    let table = |operation: fn(u32, u32) -> u32| Vec::from_iter((0..16).map(|cell| operation(cell / 4, cell % 4)));
    let tables = json!({ "meet": table(u32::min), "join": table(u32::max) });
    let evidence = json!({ "tables": { "size": 4, "tables": tables, "operations": {}, "assignment": { "x": 1 } } });
    let square = json!({ "meet": table(|x, y| x & y), "join": table(|x, y| x | y) });
    let polarity = json!({ "polarity": { "columns": 1, "rows": [[]], "values": [[0, [0]]] } });
    changes(
        &certificate("chain", "eq(x,zero)", evidence),
        &[("/evidence/tables/tables", square, "totality"), ("/evidence", polarity, "cannot vouch")],
    );
}

#[test]
fn the_deepest_formula_is_checked_on_a_thread_s_stack() {
    let nested = |depth: usize, term: usize| {
        format!(r#"{}{{"eq":[{term},{term}]}}{}"#, r#"{"forall":["y","#.repeat(depth), "]}".repeat(depth))
    };
    let run = |depth| {
        let text = proof("none", [&[], &[]], "eq(x,x)", "x=a", "-eq(a,a): denial 0").to_string();
        crate::support::check_bytes(
            text.replace(&nested(0, 0), &nested(depth, 0)).replace(&nested(0, 1), &nested(depth, 1)),
        )
    };
    assert_eq!(message(run(256)), UNFINISHED);
    for depth in [257, 100_000] {
        assert!(matches!(run(depth), Err(Error::Malformed(cause)) if cause.contains("deep")));
    }
}
