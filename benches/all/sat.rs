//! Unsatisfiable random 3-SAT, beside Debian's `cadical`.

use crate::measure::{Bench, at_most};

const VARIABLES: i32 = 200;
/// Just past the threshold of 4.26 clauses for each variable, so that most formulas are unsatisfiable and hard.
const CLAUSES: usize = 880;

pub fn beside_cadical(bench: &Bench) {
    let (mut random, mut totals, mut formulas) = (fastrand::Rng::with_seed(1), [0.0; 2], 0);
    while formulas < 8 {
        let mut literal = || random.i32(1..=VARIABLES) * if random.bool() { 1 } else { -1 };
        let clauses: Vec<_> = (0..CLAUSES).map(|_| [(); 3].map(|()| literal())).collect();
        let lines: String = clauses.iter().map(|[a, b, c]| format!("{a} {b} {c} 0\n")).collect();
        bench.write("random.cnf", &format!("p cnf {VARIABLES} {CLAUSES}\n{lines}"));
        let theirs = bench.run("cadical -q random.cnf");
        if theirs.out.contains("UNSATISFIABLE") {
            let term = |literal: i32| format!("x{}{}", literal.abs(), if literal < 0 { "'" } else { "" });
            let joins: Vec<_> = clauses.iter().map(|clause| format!("({})", clause.map(term).join(" | "))).collect();
            bench.write("random.ortho", &format!("theory boolean\ngoal {} = 0\n", joins.join(" & ")));
            let ours = bench.run("ortho prove random.ortho --timeout 100 --jobs 1 --json");
            assert_eq!(ours.objects()[0]["verdict"], "proved");
            (totals, formulas) = ([totals[0] + ours.cpu, totals[1] + theirs.cpu], formulas + 1);
        }
    }
    let [ours, theirs] = totals;
    at_most(&format!("ours with the check ({ours:.2} s) over cadical ({theirs:.2} s)"), ours / theirs, 5.0);
}
