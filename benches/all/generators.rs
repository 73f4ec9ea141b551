//! The generators in yardsticks, and the published counts that are too slow for the tests.

use crate::measure::{Bench, at_least, at_most};

pub fn speed(bench: &Bench) {
    let yardstick = bench.best(3, "nauty-genposetg 11 q >/dev/null 2>&1").cpu;
    println!("one yardstick: {yardstick:.2} s");
    for (family, count, runs, target) in [
        ("lattices --size 13", "2018305", 5, 0.5),
        ("greechie --blocks 13", "628555", 5, 1.0),
        ("residuated --size 12", "30653419", 1, 30.0),
    ] {
        let [one, two] = [1, 2].map(|jobs| bench.best(runs, &format!("ortho generate {family} --count --jobs {jobs}")));
        assert_eq!([&one.out, &two.out], [count; 2]);
        at_most(&format!("{family} ({:.2} s), in yardsticks", one.cpu), one.cpu / yardstick, target);
        at_least("  speed-up on two threads", one.wall / two.wall, 1.8);
        at_most("  megabytes", one.megabytes.max(two.megabytes), 100.0);
    }
}

fn confirm(bench: &Bench, rows: &[(&str, usize, &[u64])]) {
    for &(family, first, counts) in rows {
        for (size, count) in (first..).zip(counts) {
            let run = bench.run(&format!("ortho generate {family} {size} --count"));
            assert_eq!(run.out, count.to_string(), "{family} {size}");
            println!("{family} {size}: {count} in {:.1} s and {:.0} MB", run.cpu, run.megabytes);
        }
    }
}

pub fn counts(bench: &Bench) {
    confirm(
        bench,
        &[
            ("lattices --size", 14, &[16873364, 152233518]),
            ("modular --size", 17, &[47321, 110024, 256791, 601991]),
            ("residuated --size", 11, &[2779183]),
            ("residuated --chains --size", 11, &[590489, 4446029]),
            ("mtl --size", 11, &[601205, 4516962]),
            ("greechie --blocks", 14, &[4713887, 39791308]),
            ("greechie --no-feet --blocks", 13, &[27687, 239844, 2324571]),
            ("greechie --atoms", 22, &[73753, 340921, 1726327, 9814445]),
        ],
    );
}

/// These take hours, so they run only when they are named.
pub fn huge_counts(bench: &Bench) {
    confirm(
        bench,
        &[
            ("lattices --size", 16, &[1471613387]),
            ("greechie --no-feet --blocks", 16, &[24859047, 290432072]),
            ("greechie --blocks", 16, &[374437794, 3894029319]),
        ],
    );
}
