//! Hard countermodels: for laws of magmas, and those that a listing reaches.

use crate::measure::{Bench, at_least, at_most, two_at_once};
use crate::models::{JOIN, LOOP, MEET, MONOID, MV, QUANDLE, QUASIGROUP};
use std::collections::BTreeMap;

/// The pairs that are tried, of those that were kept aside.
const PAIRS: usize = 300;

/// The searches were tuned on the laws whose number has an even CRC-32.
pub fn magmas(bench: &Bench) {
    if !bench.is_given("magmas", "the laws of magmas") {
        return;
    }
    let [laws, pairs] = ["laws.ortho", "hard.tsv"].map(|file| bench.run(&format!(r#"cat "$MAGMAS/{file}""#)).out);
    let laws = BTreeMap::from_iter(laws.lines().filter_map(|line| line.strip_prefix("goal e")?.split_once(": ")));
    let pairs = pairs.lines().skip(1).filter_map(|line| line.split_once('\t'));
    let mut pairs = Vec::from_iter(pairs.filter(|pair| !crc32fast::hash(pair.0.as_bytes()).is_multiple_of(2)));
    fastrand::Rng::with_seed(1).shuffle(&mut pairs);
    pairs.truncate(PAIRS);
    let runs = two_at_once(&pairs, |&(law, goal)| {
        let text = format!("theory none\nop x * y\naxiom {}\nrefute {}", laws[law], laws[goal]);
        bench.run(&format!("echo '{text}' | ortho prove - --json --jobs 1 --timeout 2")).objects().remove(0)
    });
    let refuted = runs.iter().filter(|run| run["verdict"] == "refuted").count();
    let by_rules = runs.iter().filter(|run| run["countermodel"]["rewriting"].is_object()).count();
    println!("{refuted} of {} pairs are refuted, {by_rules} of them by rewrite rules", runs.len());
    at_least("in a hundred", 100.0 * refuted as f64 / runs.len() as f64, 92.0);
}

/// A class, a law that fails in it, and the size of its smallest countermodel.
#[rustfmt::skip]
const RARE: [(&str, &[&str], &str, usize); 6] = [
    ("Moufang loops", &[QUASIGROUP, LOOP, "((x * y) * x) * z = x * (y * (x * z))."], "(x * y) * z = x * (y * z)", 12),
    ("Bol loops", &[QUASIGROUP, LOOP, "(x * (y * x)) * z = x * (y * (x * z))."], "(x * y) * z = x * (y * z)", 8),
    ("Groups", &[MONOID, "x' * x = e."], "(x * x) * (y * y) = (y * y) * (x * x)", 12),
    ("Involutory latin quandles", &[QUANDLE, "(x * y) * y = x. x * y = x * z -> y = z."], "x * (x * y) = y | x * (x * (x * y)) = y * x", 5),
    ("MV-algebras", &[MV], "((x + x) + (x + x)) + ((x + x) + (x + x)) = ((x + x) + (x + x)) + ((x + x) + x)", 9),
    ("Orthomodular lattices", &[JOIN, MEET, "x'' = x. (x v y)' = x' ^ y'. x v x' = y v y'. x v (x' ^ (x v y)) = x v y."], "x v (y ^ (x v z)) = (x v y) ^ (x v z)", 10),
];

/// `prove` beside `generate`, which lists the countermodels of each size up to the smallest.
pub fn finding(bench: &Bench) {
    for (name, axioms, law, size) in RARE {
        let axioms = axioms.join("\n");
        bench.write(
            "rare.in",
            &format!("formulas(assumptions).\n{axioms}\nend_of_list.\nformulas(goals). {law}. end_of_list."),
        );
        let listing = bench.best(3, &format!("ortho generate rare.in --size 1..{size} --jobs 1 | grep -v ' 0$'"));
        let finding = bench.best(3, "ortho prove rare.in --jobs 1 --json");
        let found = &finding.objects()[0]["countermodel"]["size"];
        let what = format!("{name}: finding ({found} elements, {:.3} s) over listing ({})", finding.cpu, listing.out);
        at_most(&what, finding.cpu / listing.cpu, 3.0);
    }
}

pub fn shards(bench: &Bench) {
    bench.write("quandles.in", &format!("formulas(assumptions).\n{QUANDLE}\nend_of_list.\n"));
    let time = |flags: &str| bench.run(&format!("ortho generate quandles.in --size 9 --count --jobs 1 {flags}")).cpu;
    let (whole, shards) = (time(""), Vec::from_iter((0..16).map(|shard| time(&format!("--shard {shard}/16")))));
    at_most(
        &format!("16 shards of the quandles of 9 over the whole ({whole:.1} s)"),
        shards.iter().sum::<f64>() / whole,
        1.3,
    );
    at_most("the largest over its share", 16.0 * shards.into_iter().fold(0.0, f64::max) / whole, 2.0);
}
