//! The tactic, as it is after `make install`.

use crate::support::{Folder, Ran};
use std::sync::LazyLock;

/// A command that runs `coqc` with the installed library. It is built once, in Cargo's folder for such things.
static COQC: LazyLock<String> = LazyLock::new(|| {
    let place = concat!(env!("CARGO_TARGET_TMPDIR"), "/coq");
    Folder::new().ok(&format!(
        r#"cp -rL "$ROOT/certificates/coq" . && rm -rf '{place}' && make -C coq clean && make -C coq install DESTDIR='{place}'"#
    ));
    let found = |name: &str| Folder::new().ok(&format!("find '{place}' -type d -name {name} -printf '%h' -quit"));
    format!("COQPATH='{}' OCAMLPATH='{}' coqc -test-mode", found("Ortho"), found("coq-ortho"))
});

const CLOSED: &str = "Closed under the global context";

/// Compiles a file of `certificates/coq/test`.
fn suite(name: &str) -> Ran {
    Folder::new().run(&format!("cp $ROOT/certificates/coq/test/{name}.v Own.v && {} Own.v 2>&1", *COQC)).exits(0)
}

/// Coq accepts the term that the tactic would get for each certificate. At least `classical` of those are by clauses.
pub fn accepts_terms(folder: &Folder, files: &str, classical: usize) {
    let script = format!(
        r#"echo 'Require Ortho.Ortho.' > Terms.v
        for file in {files}; do echo "Check $(ortho export --to coq-term $file || echo missing)." >> Terms.v; done
        {} Terms.v > /dev/null; grep -c '^Check fun (R' Terms.v"#,
        *COQC
    );
    assert!(folder.ok(&script).parse::<usize>().unwrap() >= classical);
}

#[test]
fn it_proves_its_suites_without_axioms() {
    for name in ["Suite", "Logic", "Logics", "Standard", "Records", "MathComp"] {
        let ran = suite(name).says(CLOSED);
        assert!(!ran.out.contains("Axioms:"), "{name}: {}", ran.out);
        match name {
            "Logic" => _ = ran.says("needs the axiom of choice"),
            "Logics" => {
                _ = ran
                    .says("world 1 has peirce")
                    .says("at middle = ")
                    .says("at square = ")
                    .says("at weakened = ")
                    .says("by the integers")
            }
            "Records" => _ = ran.says("the goal is false").says("at p = ").says("at u = "),
            "MathComp" => {
                let ran = ran.says("is refuted in lattice by N5").says("Could not read: finDistrLatticeType");
                ran.says("Could not read: [set x | f x < 3]");
            }
            _ => {}
        }
    }
}

#[test]
fn it_calls_a_goal_false_only_if_it_read_everything() {
    let out = format!("\n{}", suite("Messages").out);
    let messages: Vec<_> = out.split("\n# ").skip(1).collect();
    let expected = [
        ("whole", "the goal is false: it is refuted in ol by O6"),
        ("axiom", "the goal is false"),
        ("hypothesis", "Could not read: forall n : nat, g n ≤ a"),
        ("term", "are missing:\nProper (equal ==> equal) f"),
        ("empty", "Could not read: Empty_set"),
        ("subtype", "Could not read: {x : A | x ≤ a}"),
        ("facts", "Could not read: again 1"),
        ("classical", "needs the excluded middle"),
        ("bool", "where _2 is wet'"),
        ("nat", "Of nat only the laws of the theory `chain` were used"),
        ("Prop", "What remained fails in heyting"),
        ("arithmetic", "Could not read: Nat.add"),
        ("data", "the goal is no proposition"),
        ("proper", "are missing:\nProper (same ==> same ==> same) f"),
    ];
    assert_eq!(messages.len(), expected.len());
    for (message, (name, text)) in messages.into_iter().zip(expected) {
        assert!(message.starts_with(name) && message.contains(text), "{message}");
        let is_denied = message.contains("false") || message.contains("refuted");
        assert_eq!(is_denied, text.contains("false"), "{message}");
    }
}

/// A search for `Proper`, or for an equivalence on an operational class, does not end among those of math-classes.
#[test]
fn it_reads_the_classes_of_math_classes() {
    let text = "Require Import MathClasses.interfaces.abstract_algebra Ortho.Ortho.
        Lemma cancels `{Group G} (a b : G) : -a & (a & b) = b & mon_unit. Proof. ortho 60. Qed.
        Print Assumptions cancels.";
    assert_eq!(Folder::with("Own.v", text).ok(&format!("{} -w none Own.v", *COQC)), CLOSED);
}

#[test]
fn it_takes_no_name_and_no_notation() {
    suite("Names").says("The reference meet_left was not found");
}

#[test]
fn kept_proofs_replay_without_the_binary() {
    let goal = |statement: &str| format!("Require Import Ortho.Ortho Common.\nGoal {statement}. ortho. Qed.\n");
    let folder = Folder::with(
        "inner/Own.v",
        goal("forall a b c, (max a b <= c <-> a <= c /\\ b <= c) /\\ (S a <= b -> a <> b)"),
    );
    folder.write("_CoqProject", "");
    folder.write("Common.v", "Require Import Ortho.Ortho.\nGlobal Set Ortho Proofs \"kept/proofs\".\n");
    folder.ok(&format!("{} Common.v", *COQC));
    folder.write("Other.v", goal("forall a, min a a = a"));
    let without = format!("ORTHO=./missing {}", *COQC);
    folder.run(&format!("{without} inner/Own.v")).exits(1).says("has no proof of this goal").says("cannot be run");
    folder.ok(&format!("cd inner; {} -Q .. '' Own.v; cd ..; {without} inner/Own.v", *COQC));
    folder.run(&format!("{without} Other.v")).exits(1).says("cannot be run");
    folder.ok("for file in kept/proofs/*.proof; do echo 'fun (' > $file; done");
    folder.run(&format!("{without} inner/Own.v")).exits(1).says("is damaged; delete it");
}

#[test]
fn it_builds_without_mathcomp() {
    let script =
        r#"cp -rL "$ROOT/certificates/coq" . && cd coq && make -s MATHCOMP= Makefile.coq && cat Makefile.coq.conf"#;
    let files = Folder::new().ok(script);
    assert!(files.contains("Ortho.v") && !files.contains("MathComp.v"));
    assert_eq!(Folder::new().ok("cd $ROOT/certificates/coq/theories; grep -l mathcomp *.v"), "MathComp.v");
}

/// A text in Coq, and its value wherever the variables `a`, `b` and `c` are from 0 to 2.
type Random<T> = (String, Vec<T>);

fn term(random: &mut fastrand::Rng, depth: usize) -> Random<usize> {
    if depth == 0 || random.usize(..3) == 0 {
        let place = random.usize(..3);
        return (["a", "b", "c"][place].into(), (0..27).map(|values| values / 3usize.pow(place as u32) % 3).collect());
    }
    let ((a, left), (b, right)) = (term(random, depth - 1), term(random, depth - 1));
    let (name, bound): (_, fn(usize, usize) -> usize) =
        if random.bool() { ("min", usize::min) } else { ("max", usize::max) };
    (format!("({name} {a} {b})"), left.into_iter().zip(right).map(|(a, b)| bound(a, b)).collect())
}

fn combined<T: Copy>(
    template: &str,
    (a, left): Random<T>,
    (b, right): Random<T>,
    value: fn(T, T) -> bool,
) -> Random<bool> {
    let values = left.into_iter().zip(right).map(|(a, b)| value(a, b)).collect();
    (format!("({})", template.replace('X', &a).replace('Y', &b)), values)
}

fn formula(random: &mut fastrand::Rng, depth: usize) -> Random<bool> {
    type Row<T> = (&'static str, fn(T, T) -> bool);
    const RELATIONS: [Row<usize>; 5] = [
        ("X = Y", |a, b| a == b),
        ("X <= Y", |a, b| a <= b),
        ("X < Y", |a, b| a < b),
        ("negb (Nat.leb X Y) = true", |a, b| a > b),
        ("Nat.eqb X Y = Nat.ltb X Y", |a, b| a > b),
    ];
    const CONNECTIVES: [Row<bool>; 5] = [
        ("X /\\ Y", |a, b| a && b),
        ("X \\/ Y", |a, b| a || b),
        ("X -> Y", |a, b| !a || b),
        ("X <-> Y", |a, b| a == b),
        ("~ X \\/ Y", |a, b| !a || b),
    ];
    if depth == 0 {
        let (template, value) = RELATIONS[random.usize(..5)];
        return combined(template, term(random, 1), term(random, 1), value);
    }
    let ((template, value), shallow) = (CONNECTIVES[random.usize(..5)], random.usize(..depth));
    let mut sides = [formula(random, depth - 1), formula(random, shallow)];
    random.shuffle(&mut sides);
    let [a, b] = sides;
    combined(template, a, b, value)
}

#[test]
fn it_decides_random_goals_about_min_and_max() {
    let mut random = fastrand::Rng::with_seed(19);
    let goals: Vec<_> =
        (0..400).map(|_| formula(&mut random, 3)).map(|(text, values)| (text, !values.contains(&false))).collect();
    let mut text = "Require Import Ortho.Ortho.\n".to_owned();
    for (holds, count, script) in [(true, 25, "ortho 60. Qed."), (false, 5, "Fail ortho 60. Abort.")] {
        let chosen: Vec<_> = goals.iter().filter(|goal| goal.1 == holds).take(count).collect();
        assert_eq!(chosen.len(), count);
        text.extend(chosen.iter().map(|goal| format!("Goal forall a b c : nat, {}. {script}\n", goal.0)));
    }
    let out = Folder::with("Own.v", text).ok(&format!("{} Own.v 2>&1", *COQC));
    assert_eq!(out.matches("What remained fails in chain").count(), 5, "{out}");
}

/// The corpus gives two lemmas one name, which Coq refuses whatever their proofs. So each gets a module.
#[test]
#[ignore = "needs the corpus"]
fn it_proves_the_lemmas_of_mathcomp_and_the_cases() {
    let script = format!(
        r#"awk '/^Lemma/ {{ name = $2; print "Module M" NR "." }} {{ print }}
            /^Proof/ {{ print "Print Assumptions " name ". End M" NR - 1 "." }}' $CORPUS/wide/mathcomp.v > Wide.v
        cp $CORPUS/../cases/coq/*.v .
        for file in *.v; do {} $file; done"#,
        *COQC
    );
    assert_eq!(Folder::new().ok(&script).matches(CLOSED).count(), 112);
}
