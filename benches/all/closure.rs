//! Counting closed sets beside Ganter's NextClosure, on sets that are one word.

use crate::measure::{Bench, at_least};
use std::time::Instant;

/// The number of closed sets, and the seconds that finding them took.
fn next_closure(size: usize, implications: &[(u64, u64)]) -> (u64, f64) {
    // `None` as soon as it gains an element of `barred`, since the candidate is then rejected.
    let close = |mut set: u64, barred: u64| loop {
        let larger = implications
            .iter()
            .fold(set, |set, &(premises, gained)| if premises & !set == 0 { set | gained } else { set });
        if larger & barred != 0 || larger == std::mem::replace(&mut set, larger) {
            break (larger & barred == 0).then_some(larger);
        }
    };
    let next = |&set: &u64| {
        (0..size).filter(|element| set >> element & 1 == 0).find_map(|element| {
            let higher = u64::MAX << element << 1;
            close(set & higher | 1 << element, higher & !set)
        })
    };
    let start = Instant::now();
    (std::iter::successors(close(0, 0), next).count() as u64, start.elapsed().as_secs_f64())
}

fn names(set: u64) -> String {
    (0..64).filter(|element| set >> element & 1 == 1).map(|element| format!("e{element} ")).collect()
}

pub fn beside_next_closure(bench: &Bench) {
    for (size, count, seed) in [(30, 20, 1), (32, 30, 2), (34, 40, 3)] {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut some = |count: usize| (0..count).fold(0, |set, _| set | 1u64 << random.usize(..size));
        let family: Vec<_> = (0..count).map(|_| (some(2), some(1))).collect();
        let mentions = [(u64::MAX >> (64 - size), 1)];
        bench.write(
            "family",
            &family.iter().chain(&mentions).map(|&(a, b)| format!("{}-> {}\n", names(a), names(b))).collect::<String>(),
        );
        let (ours, (closed, seconds)) = (
            bench.best(3, "for run in $(seq 50); do ortho closed-sets family --count; done | uniq"),
            next_closure(size, &family),
        );
        assert_eq!(ours.out, closed.to_string());
        at_least(
            &format!("{closed} closed sets in {:.0} MB: NextClosure ({seconds:.1} s) over ours", ours.megabytes),
            seconds / (ours.cpu / 50.0),
            1000.0,
        );
    }
    // Its elements are the down-sets of the 62 proper subsets of the six points.
    let covers = |set: usize| {
        (0..6)
            .map(|point| set & !(1 << point))
            .filter(|&lower| lower != set && lower > 0)
            .fold(0, |all, lower| all | 1u64 << (62 - lower))
    };
    let (closed, seconds) =
        next_closure(62, &(1..63).rev().map(|set| (1 << (62 - set), covers(set))).collect::<Vec<_>>());
    let ours = bench.best(3, "ortho free --variety distributive --poset 1+1+1+1+1+1 --count");
    assert_eq!(ours.out, closed.to_string());
    at_least(
        &format!("the free distributive lattice on 6 points: NextClosure ({seconds:.2} s) over ours"),
        seconds / ours.cpu,
        10.0,
    );
}
