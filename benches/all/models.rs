//! The evaluator beside LADR's `clausetester`, and countermodels beside Mace4.

use crate::measure::{Bench, at_least, at_most};
use fearless_simd::Level;
use ortho_structures::evaluate::{Evaluator, Prepared, Query};
use ortho_structures::model::well_known;
use ortho_support::meter::Meter;
use ortho_syntax::{Document, Reading};
use std::time::Instant;

/// The 4OA law for LADR's `clausetester`, which takes no definitions.
fn written_out() -> String {
    let to_c = |x: &str| format!("(c({x}) v ({x} ^ z))");
    let both = |x: &str, y: &str| format!("({} ^ {})", to_c(x), to_c(y));
    let same = |x: &str, y: &str| format!("({} v {})", both(x, y), both(&format!("c({x})"), &format!("c({y})")));
    format!("({} ^ ({} v ({} ^ {}))) v {} = {4}.", to_c("x"), same("x", "y"), same("x", "u"), same("y", "u"), to_c("y"))
}

/// The seconds in which the evaluator builds L42, finds its automorphisms and tests 4OA, without vectors past AVX2.
fn with_avx2() -> Option<f64> {
    #[cfg(target_arch = "x86_64")]
    let level = Level::new().as_avx2().map(Level::Avx2);
    #[cfg(not(target_arch = "x86_64"))]
    let level: Option<Level> = None;
    let document = Document::parse("theory oml\ninclude goal oa4", Reading::default());
    let problem = document.problem(&document.statements[0]);
    let (law, query) = (Evaluator::new(&problem.arena, &problem.goal)?, Query { level: level?, ..Query::default() });
    let once = |_| {
        let (start, model) = (Instant::now(), Prepared::from(well_known("L42").unwrap()));
        assert_eq!(law.run(&model, query, &mut Meter::unlimited()).unwrap().count, 0);
        start.elapsed().as_secs_f64()
    };
    (0..200).map(once).min_by(f64::total_cmp)
}

fn godowski(variables: usize) -> String {
    let links: Vec<_> = (0..variables).map(|place| format!("(a{place} ->1 a{})", (place + 1) % variables)).collect();
    format!("theory oml\ngoal {} <= a0 ->1 a{}\n", links.join(" & "), variables - 1)
}

/// The Greechie diagram of the lattice L42.
const L42: &str = "123,345,567,789,9AB,BCD,DE1,3FA,6GD,8HI,DJI,3KH.";

pub fn scans(bench: &Bench) {
    // Each copy of L42 is read, built and searched for automorphisms anew.
    let each = |file: &str, copies: usize| {
        let run = bench.best(
            3,
            &format!("yes {L42} | head -n {copies} | ortho scan {file} --models - --all --jobs 1 | grep -c ^Passed"),
        );
        assert_eq!(run.out, copies.to_string());
        run.cpu / copies as f64
    };
    bench.run("grep -E '^(def|theory|refute oa4)' $ROOT/examples/orthoarguesian.ortho > oa4.ortho");
    println!("4OA in L42, by `scan` with the widest vectors: {:.2} ms", 1e3 * each("oa4.ortho", 1000));
    bench.write("oa4.in", &written_out());
    bench.run(r#"ortho isofilter L42 --format mace4 | sed "s/function('/function(c/" > L42.out"#);
    let theirs = bench.best(3, "clausetester L42.out < oa4.in | grep -c 'interp 1 models 1 of 1'");
    if let Some(ours) = with_avx2().filter(|_| theirs.out == "1") {
        let what = format!("clausetester ({:.2} s) over ours with AVX2 ({:.2} ms)", theirs.cpu, 1e3 * ours);
        at_least(&what, theirs.cpu / ours, 2000.0);
    } else {
        println!("not compared: that needs AVX2, and a clausetester on the PATH that reads 42 elements");
    }
    let [five, eight] = [5, 8].map(|variables| {
        bench.write("go.ortho", &godowski(variables));
        each("go.ortho", 50)
    });
    at_most(
        &format!("Godowski in L42: 8 variables ({:.1} ms) over 5 ({:.1} ms)", 1e3 * eight, 1e3 * five),
        eight / five,
        3.0,
    );
    let [few, many] = [10, 12].map(|blocks| {
        bench.run(&format!("ortho scan -e 'a C b' --generate 'greechie --blocks {blocks}' >/dev/null")).megabytes
    });
    println!("megabytes for 3,330 models: {few:.0}; for 95,327: {many:.0}");
}

pub fn beside_mace4(bench: &Bench) {
    if !bench.huntington(false) {
        return;
    }
    let ours = bench.best(3, "ortho prove huntington-false.ortho --jobs 1 --json | grep -c '\"refuted\"'");
    println!("ortho refutes {} of huntington-false in {:.2} s", ours.out, ours.cpu);
    if !bench.has("mace4") {
        return println!("not compared: mace4 is not on the PATH");
    }
    // The goals do not mention the bounds, and Mace4 would take `0` and `1` for two fixed elements.
    bench.run(
        "ortho export --to prover9 huntington-false.ortho --output goals; sed -i '/_join_zero\\|_join_one/d' goals/*",
    );
    let theirs =
        bench.run("for file in goals/*; do mace4 -t 20 -N 30 -f $file 2>/dev/null; done | grep -c ^interpretation");
    at_least(&format!("Mace4 ({} in {:.1} s) over ours", theirs.out, theirs.cpu), theirs.cpu / ours.cpu, 50.0);
}

pub const JOIN: &str = "(x v y) v z = x v (y v z). x v y = y v x.";
pub const MEET: &str = "(x ^ y) ^ z = x ^ (y ^ z). x ^ y = y ^ x. x ^ (x v y) = x. x v (x ^ y) = x.";
pub const MONOID: &str = "(x * y) * z = x * (y * z). e * x = x. x * e = x.";

pub const QUASIGROUP: &str = r"x * (x \ y) = y. x \ (x * y) = y. (x / y) * y = x. (x * y) / y = x.";
pub const LOOP: &str = "e * x = x. x * e = x.";
pub const MV: &str =
    "(x + y) + z = x + (y + z). x + y = y + x. o + x = x. x'' = x. o' + x = o'. (x' + y)' + y = (y' + x)' + x.";
pub const QUANDLE: &str = "x * x = x. (x * y) / y = x. (x / y) * y = x. (x * y) * z = (x * z) * (y * z).";
const IMPLICATION: &str = "x * y = y * x. x / x = e. (x / y) / z = x / (y * z). (x / y) * y = (y / x) * x.";
const RESIDUATED: &str = r"x ^ (((x * y) v z) / y) = x. y ^ (x \ ((x * y) v z)) = y. ((x / y) * y) v x = x. (y * (y \ x)) v x = x.
    x * (y v z) = (x * y) v (x * z). (x v y) * z = (x * z) v (y * z).";
const EFFECTS: &str =
    "s(x, y, u) & s(x, y, w) -> u = w. s(x, y, z) -> s(y, x, z). s(x, y, i) <-> y = x'. s(x, i, y) -> x = o.
    s(x, y, u) & s(u, z, w) -> (exists v1 (s(y, z, v1) & s(x, v1, w))).";

/// A class, a size, the number of its models, and its axioms. The numbers are those of Jipsen's catalogue or of Mace4.
#[rustfmt::skip]
const CLASSES: [(&str, usize, &str, &[&str]); 16] = [
    ("BCK-algebras", 6, "775", &["((x * y) * (x * z)) * (z * y) = o. x * o = x. o * x = o. x * y = o & y * x = o -> x = y."]),
    ("Bands", 6, "1682", &["(x * y) * z = x * (y * z). x * x = x."]),
    ("De Morgan lattices", 8, "9", &[JOIN, MEET, "x ^ (y v z) = (x ^ y) v (x ^ z). x'' = x. (x v y)' = x' ^ y'."]),
    ("Dioids", 6, "1488", &[JOIN, "x v x = x.", MONOID, "x * (y v z) = (x * y) v (x * z). (x v y) * z = (x * z) v (y * z). o v x = x. o * x = o. x * o = o."]),
    ("Effect algebras", 4, "3", &[EFFECTS]),
    ("Groups", 16, "14", &[MONOID, "x' * x = e. x * x' = e."]),
    ("Hoops", 8, "111", &[MONOID, IMPLICATION]),
    ("Loops", 6, "109", &[QUASIGROUP, LOOP]),
    ("MV-algebras", 12, "4", &[MV]),
    ("Meet-semidistributive lattices", 7, "23", &[JOIN, MEET, "x ^ y = x ^ z -> x ^ y = x ^ (y v z)."]),
    ("Monoids", 6, "2237", &[MONOID]),
    ("Ortholattices", 10, "15", &[JOIN, MEET, "x'' = x. (x v y)' = x' ^ y'. x v x' = y v y'."]),
    ("Quandles", 7, "298", &[QUANDLE]),
    ("Quasigroups", 5, "1411", &[QUASIGROUP]),
    ("Residuated binars", 4, "1116", &[JOIN, MEET, RESIDUATED]),
    ("Semigroups", 5, "1915", &["(x * y) * z = x * (y * z)."]),
];
/// The seconds after which LADR's programs are stopped. The ratio is then a lower bound.
const PATIENCE: usize = 15;

/// Each class beside Mace4 with its `isofilter`, from the same file.
pub fn listings(bench: &Bench) {
    let has_ladr = ["mace4", "interpformat", "isofilter"].iter().all(|program| bench.has(program));
    let mut totals = [0.0; 2];
    for (name, size, count, axioms) in CLASSES {
        bench.write("class.in", &format!("formulas(assumptions).\n{}\nend_of_list.\n", axioms.join("\n")));
        let ours = bench.best(3, &format!("ortho generate class.in --size {size} --jobs 1 | wc -l"));
        assert_eq!(ours.out, count, "{name}");
        println!("{name}: {count} models of {size} elements in {:.3} s", ours.cpu);
        if has_ladr {
            let theirs = bench.run(&format!(
                "timeout {PATIENCE} mace4 -n {size} -m -1 -b -1 -f class.in > all 2>/dev/null; [ $? != 124 ] && interpformat standard < all > all.in &&
                timeout {PATIENCE} isofilter < all.in > some 2>/dev/null && grep -c ^interpretation some"
            ));
            // Mace4 counts the witnesses of `exists` as part of a model.
            assert!(theirs.out.is_empty() || theirs.out == count || axioms == [EFFECTS], "{name}: {}", theirs.out);
            let stopped = if theirs.out.is_empty() { "stopped after " } else { "" };
            at_least(
                &format!("Mace4 and isofilter ({stopped}{:.1} s) over ours", theirs.cpu),
                theirs.cpu / ours.cpu,
                20.0,
            );
            totals = [totals[0] + ours.cpu, totals[1] + theirs.cpu];
        }
    }
    if has_ladr {
        at_least("the same in total", totals[1] / totals[0], 100.0);
    } else {
        println!("not compared: mace4, interpformat and isofilter are not all on the PATH");
    }
}
