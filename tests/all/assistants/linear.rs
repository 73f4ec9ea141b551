//! Coq accepts proofs by linear arithmetic, in an export and in the tactic's form.

use super::{accepted_by_coq, tactic};
use crate::support::Folder;

const GOALS: &str = "\
theory bl
op f(x)
goal double: (a * b)'' = a'' * b''
goal given: c = a * f(b), d <= c ==> d'' <= a'' * f(b)''
goal both: (a * b)'' <= c iff a'' * b'' <= c
goal apart: a'' * b'' < c ==> not c <= (a * b)''
goal bounds: 1 <= c iff (a * b)'' -> a'' * b'' <= c
theory mv
goal many: ((a & b & c & d) -> e) * ((a -> b) -> b) <= ((a -> e) | (b -> e) | (c -> e) | (d -> e)) * ((b -> a) -> a)
refute square: a * a = a
theory heyting
refute peirce: (a -> b) -> a <= a
";

fn term(random: &mut fastrand::Rng, depth: usize) -> String {
    if depth == 0 {
        return ["a", "b", "c", "a'"][random.usize(..4)].into();
    }
    let [a, b] = [(); 2].map(|()| term(random, depth - 1));
    format!("({a} {} {b})", ["&", "|", "*", "->"][random.usize(..4)])
}

fn by_arithmetic(folder: &Folder) -> usize {
    folder.ok(r#"grep -l '"linear":\[[tf]' certs/*"#).lines().count()
}

#[test]
fn coq_accepts_goals_with_hypotheses_connectives_and_shared_terms() {
    let powers: String = (0..12)
        .map(|level| format!("def p{0} := p{level} * p{level}\ndef q{0} := q{level} * q{level}\n", level + 1))
        .collect();
    let text = format!("{GOALS}theory bl\ndef p0 := a''\ndef q0 := a\n{powers}goal power: p12 = q12''\n");
    let folder = Folder::with("fuzzy.ortho", text);
    folder.ok("ortho prove fuzzy.ortho --certs certs --timeout 120");
    assert_eq!(by_arithmetic(&folder), 7);
    // The rule for BL-algebras also serves the stronger theories.
    folder.ok(r#"for own in mv godel; do sed "s/\"bl\"/\"$own\"/" certs/double.json > certs/$own.json; done"#);
    let text = accepted_by_coq(&folder, "certs fuzzy.ortho --timeout 120", "");
    assert_eq!(text.matches("\nTheorem ").count(), 2 * 9 + 2);
    assert!(text.contains("@Rule.linear_mv") && text.contains("@Rule.linear_bl"));
    tactic::accepts_terms(&folder, "certs/{both,apart,bounds,given,many,mv,godel}.json", 3);
}

#[test]
fn coq_accepts_random_goals() {
    let mut random = fastrand::Rng::with_seed(17);
    let mut goal = |number| {
        let [a, b] = [(); 2].map(|()| term(&mut random, 2));
        format!("goal g{number}: ({a} * {b} * d)'' = {a}'' * {b}'' * d''\n")
    };
    let folder = Folder::with("random.ortho", format!("theory bl\n{}", (0..10).map(&mut goal).collect::<String>()));
    folder.ok("ortho prove random.ortho --certs certs --timeout 120");
    assert!(by_arithmetic(&folder) >= 5);
    assert_eq!(accepted_by_coq(&folder, "certs", "").matches("\nTheorem ").count(), 10);
}

#[test]
#[ignore = "needs the corpus"]
fn coq_accepts_all_the_fuzzy_goals() {
    let text = accepted_by_coq(&Folder::new(), "--timeout 120 $CORPUS/wide/fuzzy.ortho", "");
    assert_eq!(text.matches("\nTheorem holds_").count(), 80);
}
