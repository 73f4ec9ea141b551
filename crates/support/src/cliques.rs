//! The maximal cliques of a graph, by Bron and Kerbosch's method with a pivot.

use super::bits::{self, Matrix, members};
use super::meter::{Meter, Stop};

/// Hands each to `visit`, in ascending order of its vertices, until that returns false. No vertex may be its own
/// neighbour. Returns whether all were visited.
pub fn maximal(graph: &Matrix, meter: &mut Meter, mut visit: impl FnMut(Vec<usize>) -> bool) -> Result<bool, Stop> {
    let size = graph.size();
    let mut open = vec![(Vec::new(), bits::set_of(size, 0..size), bits::set_of(size, []))];
    while let Some((mut clique, mut candidates, mut passed)) = open.pop() {
        meter.spend(100 + (4 + candidates.len()) * (bits::count(&candidates) + bits::count(&passed)))?;
        let reach = |&vertex: &usize| -> u32 {
            graph.row(vertex).iter().zip(&candidates).map(|(row, candidates)| (row & candidates).count_ones()).sum()
        };
        let Some(pivot) = members(&candidates).chain(members(&passed)).max_by_key(reach) else {
            clique.sort_unstable();
            if !visit(clique) {
                return Ok(false);
            }
            continue;
        };
        for vertex in Vec::from_iter(members(&candidates).filter(|&vertex| !graph.get(pivot, vertex))) {
            let [mut next, mut before] = [candidates.clone(), passed.clone()];
            [&mut next, &mut before].into_iter().for_each(|set| bits::intersect_with(set, graph.row(vertex)));
            open.push(([&clique[..], &[vertex]].concat(), next, before));
            bits::remove(&mut candidates, vertex);
            bits::insert(&mut passed, vertex);
        }
    }
    Ok(true)
}
