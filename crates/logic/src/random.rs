//! Random terms, for cross-checks and tests.

use crate::{Arena, Term};

/// A term of ortholattices over `a`, `b`, `c` and an operation `f`, with `size` operations. It reuses its subterms, so that laws apply.
pub fn random_term(arena: &mut Arena, size: usize, random: &mut fastrand::Rng) -> Term {
    let mut pool: Vec<_> = ["a", "b", "c"].iter().map(|name| arena.var(name)).collect();
    for _ in 0..size {
        let mut pick = || match random.usize(..16) {
            0 => Term(random.u32(..2)),
            1..8 => pool[pool.len() - 1 - random.usize(..2)],
            _ => pool[random.usize(..pool.len())],
        };
        let (a, b) = (pick(), pick());
        pool.push(match random.usize(..16) {
            0 => arena.named("f", &[a, b]),
            1..6 => arena.not(a),
            6..9 => arena.meet(a, b),
            _ => arena.join(a, b),
        });
    }
    pool[pool.len() - 1]
}
