//! SInE: how far each axiom of a large file is from the goal (Hoder and Voronkov, "Sine Qua Non").
//!
//! A symbol triggers the axioms in which it is among the rarest. Axioms that are triggered late or never only wait
//! longer in the passive set, so the search stays complete.

/// Twice SInE's tolerance: a symbol triggers an axiom if it is at most 3/2 times as common as the axiom's rarest.
const TOLERANCE: usize = 3;
/// The distance of an axiom that nothing triggers.
pub const FAR: u32 = 12;

/// The distance of each formula, from the sets of their symbols, which are numbers below `symbols`.
pub fn distances(sets: &[Vec<usize>], is_goal: impl Fn(usize) -> bool, symbols: usize) -> Vec<u32> {
    let mut counts = vec![0; symbols];
    sets.iter().flatten().for_each(|&symbol| counts[symbol] += 1);
    let mut triggered = vec![Vec::new(); symbols];
    for (clause, set) in sets.iter().enumerate() {
        let rarest = set.iter().map(|&symbol| counts[symbol]).min().unwrap_or(0);
        set.iter()
            .filter(|&&symbol| 2 * counts[symbol] <= TOLERANCE * rarest.max(2))
            .for_each(|&symbol| triggered[symbol].push(clause));
    }
    let mut distances = vec![FAR; sets.len()];
    let mut front: Vec<_> = (0..sets.len()).filter(|&clause| is_goal(clause) || sets[clause].is_empty()).collect();
    for distance in 0..FAR {
        front.retain(|&clause| distances[clause] == FAR && std::mem::replace(&mut distances[clause], distance) == FAR);
        let reached = front.iter().flat_map(|&clause| &sets[clause]);
        front = reached.flat_map(|&symbol| std::mem::take(&mut triggered[symbol])).collect();
    }
    distances
}
