//! Proofs for other provers' tools: those in Prover9's format, and TSTP derivations.

use crate::support::Folder;

/// Assumptions and a goal. Between them they need each rule, Skolem symbols, and a goal's own constants.
const PROBLEMS: [(&str, &str); 6] = [
    ("(x * y) * z = x * (y * z) # label(assoc). x * e = x. x * x = e.", "x * y = y * x."),
    ("(x * y) * z = x * (y * z). e * x = x. x' * x = e.", "(x * y)' = y' * x'."),
    (
        "all x exists y (r(x, y) & p(y)). r(x, y) & r(y, z) -> r(x, z).",
        "exists x exists y (r(c1, x) & r(x, y) & p(y)).",
    ),
    ("p(x) | p(y). f(x) = x | -p(f(x)).", "f(f(x)) = x."),
    ("x = a | x = b. f(a) != a. f(b) != b.", "f(f(x)) = x."),
    (
        "x ^ y = y ^ x. x v y = y v x. (x ^ y) ^ z = x ^ (y ^ z). (x v y) v z = x v (y v z). x ^ (x v y) = x. x v (x ^ y) = x.",
        "((x ^ y) v (x ^ z)) ^ (x ^ (y v z)) = (x ^ y) v (x ^ z).",
    ),
];

fn input(assumptions: &str, goal: &str) -> String {
    format!("formulas(assumptions). {assumptions} end_of_list.\nformulas(goals). {goal} end_of_list.\n")
}

/// The formula and the justification of each line.
fn lines(output: &str) -> Vec<(&str, &str)> {
    let proof = output.split_once("= PROOF =").unwrap().1;
    Vec::from_iter(proof.lines().filter_map(|line| line.split_once(' ')?.1.split_once(".  [")))
}

#[test]
fn each_line_of_a_prover9_proof_follows_from_its_parents() {
    let mut rules = std::collections::BTreeSet::new();
    for (assumptions, goal) in PROBLEMS {
        let folder = Folder::with("a.in", input(assumptions, goal));
        let output = folder.ok("ortho prover9 -f a.in");
        let lines = lines(&output);
        assert_eq!(lines.last().expect(&output).0, "$F");
        for (number, (formula, justification)) in lines.iter().enumerate() {
            let (rule, cited) = justification.split_once(['(', ']']).unwrap();
            rules.insert(rule.to_owned());
            let parents = match rule {
                "para" => Vec::from_iter(cited.split("),").map(|part| part.split('(').next().unwrap())),
                "resolve" | "factor" | "xx_res" | "copy" => Vec::from_iter(cited.split([',', ')'])),
                _ if formula.contains("label(tautology)") => Vec::new(),
                _ => continue,
            };
            let parents = parents.iter().filter_map(|parent| parent.parse::<usize>().ok());
            let given = String::from_iter(parents.map(|parent| format!("{}. ", lines[..number][parent - 1].0)));
            folder.write(&format!("step{number}.in"), input(&given, &format!("{formula}.")));
        }
        let verdicts = folder.ok("ortho prove step*.in | grep 'SZS status' | cut -d' ' -f4 | sort -u");
        assert!(verdicts.lines().all(|status| ["Theorem", "ContradictoryAxioms"].contains(&status)), "{output}");
    }
    assert!(
        ["assumption", "clausify", "copy", "deny", "factor", "goal", "para", "resolve"]
            .iter()
            .all(|rule| rules.contains(*rule))
    );
}

#[test]
#[ignore = "needs LADR"]
fn with_ladr_prooftrans_takes_a_proof_in_each_mode_and_prover9_its_hints() {
    for (assumptions, goal) in PROBLEMS {
        let folder = Folder::with("a.in", input(assumptions, goal));
        folder.ok("ortho prover9 -f a.in > out");
        for mode in ["", "expand renumber parents_only", "striplabels", "xml", "tagged", "tstp", "ivy"] {
            let text = folder.ok(&format!("prooftrans {mode} < out"));
            assert!(["$F", "false"].iter().any(|end| text.contains(end)), "{mode}: {text}");
        }
        folder.run("prooftrans hints < out > hints.in; prover9 -f a.in hints.in").exits(0).says("hints input");
        folder.run("ortho prover9 -f a.in hints.in").exits(0).says("THEOREM PROVED");
    }
}

#[test]
fn the_stand_ins_take_flags_and_report_errors_as_ladr_does() {
    let folder = Folder::with("a.in", input("p(x).", "p(a)."));
    folder.run("ortho prover9 -t 0 -f a.in").exits(0);
    assert!(folder.ok("ortho prover9 --version").lines().any(|line| line.starts_with("Prover9 ")));
    folder.write("b.in", input("p(x).", "q(a)."));
    assert_eq!(folder.ok("ortho mace4 -cP1 -f b.in | grep -c '^ *interpretation'"), "1");
    assert!(!folder.ok("ortho mace4 -cAP0 -f b.in").contains("interpretation"));
    let ran = folder.run("echo 'formulas(sos). p(.' | ortho prover9").exits(1);
    assert!(ran.out.contains("%%ERROR: <stdin>:1:"), "{}", ran.out);
}

/// Each with what its derivation must quote.
const TPTP: [(&str, &str); 6] = [
    (
        "cnf(a,axiom, f(X) = X). cnf(s1,negated_conjecture, f(f(a)) != a).",
        "cnf(s1, negated_conjecture, f(f(a)) != a, file(f,s1)).",
    ),
    ("fof(a,hypothesis, p). fof(b,axiom, p => q). fof(c,conjecture, q).", "fof(c, conjecture, q, file(f,c))."),
    ("fof(a,axiom, ![X]: p(X, \"b\")). fof(c,conjecture, p(1, \"b\")).", "~ (p(1,\"b\"))"),
    (
        "fof(a,axiom, ![X]: ?[Y]: r(X,Y)). fof(c,conjecture, ![X]: ?[Y,Z]: (r(X,Y) & r(Y,Z))).",
        "introduced(choice_axiom,",
    ),
    (
        "tff(s,type,s:$tType). tff(t,type,t:$tType). tff(f,type,f:s>t). tff(r,type,r:(t*s)>$o).
         tff(a,axiom, ![X:t]: ?[Y:s]: r(X,Y)). tff(c,conjecture, ![X:s]: ?[Y:s]: r(f(X),Y)).",
        "t > s).",
    ),
    (
        "tff(s,type,s:$tType). tff(f,type,f:s>s). tff(a,axiom, ![X:s]: f(f(X)) = X).
         tff(c,conjecture, ![X:s,Y:s]: (f(X) = f(Y) => X = Y)).",
        "tff(a, axiom, ![X:s]: f(f(X)) = X, file(f,a)).",
    ),
];

#[test]
fn e_confirms_each_inference_of_a_derivation() {
    for (problem, quoted) in TPTP {
        let folder = Folder::with("f.p", problem);
        let text = folder.ok("ortho prove f.p --tstp | grep -v '^%'");
        assert!(text.contains(quoted) && !text.contains("$$is_") && text.contains(", $false, "), "{text}");
        // E reads a number as an integer, which no untyped predicate takes.
        let text = text.replace("(1,", "(one,");
        let name = |line: &str| line[4..].split(',').next().unwrap().to_owned();
        let types = String::from_iter(text.lines().filter(|line| line.contains(", type, ")));
        for line in text.lines().filter(|line| line.contains("status(thm)") || line.contains("tautology")) {
            let cited = Vec::from_iter(line.rsplit('[').next().unwrap().split([',', ']']));
            let restated = |line: &str, role: &str| {
                let formula = line.splitn(3, ", ").last().unwrap().rsplit_once(", ").unwrap().0;
                format!("{}{}, {role}, {formula}).\n", &line[..4], name(line))
            };
            let parents = text.lines().filter(|parent| cited.contains(&&*name(parent)));
            let parents = String::from_iter(parents.map(|parent| restated(parent, "axiom")));
            folder.write("step.p", format!("{types}\n{parents}{}", restated(line, "conjecture")));
            let found = folder.run("eprover --auto -s --cpu-limit=60 step.p");
            let is_confirmed = ["Theorem", "ContradictoryAxioms"].iter().any(|status| found.out.contains(status));
            assert!(is_confirmed, "{}\n{}", folder.read("step.p"), found.err);
        }
    }
}
