//! The Lean tactic beside `grind`, and the time that Lean takes for exported files.

use crate::measure::{Bench, at_most};
use crate::restated::{HEADER, statements};

/// Prints the nanoseconds of a command, with the kernel's, and whether it succeeded.
const TIMER: &str = r#"set_option Elab.async false
open Lean Elab Command in
elab "timed " inner:command : command => do
  let start ← IO.monoNanosNow
  elabCommand inner
  let hasFailed ← modifyGet fun state => (state.messages.hasErrors, { state with messages := {} })
  logInfo s!"timed {(← IO.monoNanosNow) - start} {!hasFailed}"
"#;

/// `grind` is given the laws of the classes.
const GRIND: &str = "grind [le_refl, le_trans, le_antisymm, lt_iff_le_not_ge, le_total, sup_le_iff, le_inf_iff, le_sup_left, \
    le_sup_right, inf_le_left, inf_le_right, bot_le, le_top, inf_sup_left, IsModularLattice.sup_inf_le_assoc_of_le, \
    le_himp_iff, HeytingAlgebra.himp_bot, inf_compl_eq_bot, sup_compl_eq_top, BooleanAlgebra.himp_eq]";

fn has_lean(bench: &Bench) -> bool {
    let has_lean = bench.has("lake");
    if !has_lean {
        println!("not run: lake is not on the PATH");
    }
    has_lean
}

pub fn beside_grind(bench: &Bench) {
    if !has_lean(bench) || !bench.is_given("goals", "the lemmas of Mathlib") {
        return;
    }
    let all = statements(&bench.run(r#"cat "$GOALS/mathlib.ortho""#).out);
    for (name, tactic) in [("ortho", "ortho"), ("grind", GRIND)] {
        let goals = all.iter().map(|(goal, statement)| format!("timed theorem t_{goal} {statement} := by {tactic}\n"));
        bench.write("Goals.lean", &format!("{HEADER}{TIMER}{}", String::from_iter(goals)));
        let run = bench.run(r#"file="$PWD/Goals.lean"; cd "$ROOT/certificates/lean"; lake env lean "$file""#);
        let rows = Vec::from_iter(run.out.lines().filter_map(|line| line.split_once("timed ")?.1.split_once(' ')));
        let mut seconds = Vec::from_iter(rows.iter().map(|row| row.0.parse::<f64>().unwrap() / 1e9));
        seconds.sort_by(f64::total_cmp);
        let (closed, median) = (rows.iter().filter(|row| row.1 == "true").count(), seconds[seconds.len() / 2]);
        println!("{name} closes {closed} of {} in {:.1} s, with a median of {median:.3} s", all.len(), run.cpu);
        if name == "ortho" {
            at_most("the median in seconds", median, 0.2);
        }
    }
}

/// The pairs of laws of magmas that are exported.
const PAIRS: usize = 200;

pub fn exports(bench: &Bench) {
    if !has_lean(bench) {
        return;
    }
    let mut files = vec!["ql-oml.ortho"];
    files.extend(bench.is_given("goals", "the fuzzy laws").then_some(r#""$GOALS/fuzzy.ortho""#));
    if bench.is_given("magmas", "the laws of magmas") {
        let (laws, mut random) =
            (bench.run(r#"sed -n 's/^goal e[0-9]*: //p' "$MAGMAS/laws.ortho""#).out, fastrand::Rng::with_seed(1));
        let laws = Vec::from_iter(laws.lines());
        let mut law = || laws[random.usize(..laws.len())];
        let pairs = (0..PAIRS).map(|pair| format!("theory none\nop x * y\naxiom {}\ngoal p{pair}: {}\n", law(), law()));
        bench.write("magmas.ortho", &String::from_iter(pairs));
        files.push("magmas.ortho");
    }
    for file in files {
        bench.run(&format!("rm -rf certs; ortho prove {file} --certs certs; ortho export --to lean certs > Laws.lean"));
        let run = bench
            .run("lean Laws.lean | grep -c error; grep -c '^theorem \\(holds\\|fails\\)_' Laws.lean; ls certs | wc -l");
        let [errors, theorems, certificates] = Vec::from_iter(run.out.lines())[..] else { panic!("{}", run.out) };
        println!("{file}: {theorems} theorems of {certificates} certificates, {errors} errors, in {:.0} s", run.cpu);
    }
}
