//! Property tests of the order's bit rows, against Warshall's closure.

use crate::inequalities::Inequalities;
use fastrand::Rng;
use ortho_logic::Lit;

#[test]
fn the_order_is_the_closure_under_transitivity_and_contraposition() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..40 {
        // More than 32 entries make the rows longer than a word.
        let (entries, mut order) = (random.usize(3..45), Inequalities::new());
        (1..entries).for_each(|entry| order.open(entry));
        let all = || (0..2 * entries).flat_map(|a| (0..2 * entries).map(move |b| (a, b)));
        let mut below = vec![vec![false; 2 * entries]; 2 * entries];
        all().for_each(|(a, b)| below[a][b] = a == b || a == 0 || b == 1);
        for _ in 0..entries {
            let [a, b] = [(); 2].map(|()| random.usize(2..2 * entries));
            // The table first makes such an element 1, so that the two halves of an insertion are independent.
            if below[b][b ^ 1] || below[a ^ 1][a] {
                continue;
            }
            order.insert(Lit(a as u32), Lit(b as u32));
            (below[a][b], below[b ^ 1][a ^ 1]) = (true, true);
            for middle in 0..2 * entries {
                all().for_each(|(a, b)| below[a][b] |= below[a][middle] && below[middle][b]);
            }
            assert!(all().all(|(a, b)| order.le(Lit(a as u32), Lit(b as u32)) == below[a][b]));
        }
    }
}
