//! States on hypergraphs and finite ortholattices: whether there is one, whether they are strong, and how many are
//! two-valued. Each answer rests on a witness that holds in exact arithmetic.

mod balance;
mod families;
mod hypergraph;
mod linear;
mod surd;
#[cfg(test)]
mod tests;
mod two_valued;
mod vectors;

pub use balance::Balance;
pub use families::Broken;
pub use hypergraph::Hypergraph;
pub use linear::Point;
pub use surd::Surd;
pub use vectors::{Coordinates, Realisation};

use linear::Program;
use num_bigint::{BigInt, BigUint, Sign};
use ortho_logic::StateEquation;
use ortho_support::bits::{self, Matrix, members};
use ortho_support::meter::{Meter, Stop};
use two_valued::Covers;

/// The pairs of atoms whose reasons are compared for the shortest law. Most are images of each other.
const COMPARED: usize = 64;

#[derive(Clone, Copy, Debug)]
pub enum Unknown {
    Stopped(Stop),
    /// Floating point gave neither a state nor a reason that is exact.
    Inexact,
}

impl From<Stop> for Unknown {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

#[derive(Clone, Debug)]
pub enum State {
    /// The set of atoms with the weight 1.
    TwoValued(Vec<u64>),
    Weights(Point),
}

/// Why each state that gives the first atom the weight 1 gives the second 0, though they are not orthogonal. The
/// balance is of blocks, without the atoms that are orthogonal to the first.
#[derive(Clone, Debug)]
pub struct Weakness {
    pub atoms: [usize; 2],
    pub balance: Balance,
}

/// A witness, or the reason why there is none.
pub type Found<T, Reason> = Result<Result<T, Reason>, Unknown>;

pub struct States<'a> {
    graph: &'a Hypergraph,
    covers: Covers<'a>,
    pub meter: Meter,
}

impl<'a> States<'a> {
    pub fn new(graph: &'a Hypergraph, meter: Meter) -> Self {
        Self { graph, covers: Covers::new(graph), meter }
    }

    pub fn two_valued(&mut self) -> Result<BigUint, Stop> {
        self.covers.count(&mut self.meter)
    }

    /// For a hypergraph without a two-valued state, finds a block after whose removal there is still none.
    pub fn spare_block(&mut self) -> Result<Option<usize>, Stop> {
        for block in 0..self.graph.blocks.len() {
            self.meter.spend(100 * (self.graph.blocks.len() + self.graph.atoms()))?;
            if Covers::new(&self.graph.without(block)).including(&[], |_, _| 0, &mut self.meter)?.is_none() {
                return Ok(Some(block));
            }
        }
        Ok(None)
    }

    /// A state that gives `sure` the weight 1, and the `wanted` atoms as much as it can.
    fn weights(&mut self, sure: Option<usize>, wanted: &[u64]) -> Result<Option<Point>, Stop> {
        let graph = self.graph;
        let free = Vec::from_iter(
            (0..graph.atoms()).filter(|&atom| sure.is_none_or(|sure| !graph.orthogonal.get(sure, atom))),
        );
        let column = |&atom: &usize| {
            let cost = if bits::contains(wanted, atom) { -1.0 } else { 0.0 };
            (cost, graph.blocks_of[atom].iter().map(|&block| (block, 1)).collect())
        };
        let program = Program { sums: vec![1; graph.blocks.len()], columns: free.iter().map(column).collect() };
        Ok(program.solve(&mut self.meter)?.map(|point| {
            let mut numerators = vec![BigInt::ZERO; graph.atoms()];
            free.iter().zip(point.numerators).for_each(|(&atom, weight)| numerators[atom] = weight);
            Point { numerators, ..point }
        }))
    }

    pub fn any(&mut self) -> Found<State, Balance> {
        let graph = self.graph;
        if let Some(atoms) = self.covers.including(&[], |_, _| 0, &mut self.meter)? {
            return Ok(Ok(State::TwoValued(atoms)));
        }
        let size = graph.blocks[0].len();
        if size > 0 && graph.blocks.iter().all(|block| block.len() == size) {
            return Ok(Ok(State::Weights(Point {
                numerators: vec![1.into(); graph.atoms()],
                denominator: size.into(),
            })));
        }
        match self.weights(None, &bits::set_of(graph.atoms(), []))? {
            Some(point) => Ok(Ok(State::Weights(point))),
            None => Balance::find(graph.atoms(), [&graph.blocks; 2], None, &mut self.meter)?
                .map(Err)
                .ok_or(Unknown::Inexact),
        }
    }

    /// The blocks without the atoms orthogonal to `atom`, which have the weight 0 when `atom` has the weight 1.
    fn blocks_at(&self, atom: usize) -> Vec<Vec<usize>> {
        let kept = |block: &Vec<usize>| {
            block.iter().copied().filter(|&other| !self.graph.orthogonal.get(atom, other)).collect()
        };
        self.graph.blocks.iter().map(kept).collect()
    }

    /// Gathers states until each two atoms that are not orthogonal have one that gives the first the weight 1 and the
    /// second more than 0. Stops at the `limit`th pair that has none.
    ///
    /// Those states are strong: if `x` is not below `y`, then an atom below `x` is not orthogonal to one below `y'`.
    fn separate(&mut self, limit: usize) -> Result<(Vec<State>, Vec<Weakness>), Unknown> {
        let (graph, count) = (self.graph, self.graph.atoms());
        let mut open = Matrix::from_fn(count, |a, b| !graph.orthogonal.get(a, b));
        let (mut states, mut weaknesses) = (Vec::new(), Vec::new());
        for a in 0..count {
            for b in a..count {
                if !open.get(a, b) {
                    continue;
                }
                let gain = |atom: usize, chosen: &[u64]| {
                    open.row(atom).iter().zip(chosen).map(|(open, word)| (open & word).count_ones()).sum()
                };
                let Some(atoms) = self.covers.including(&[a, b], gain, &mut self.meter)? else {
                    // If it is in no two-valued state, none of its pairs is.
                    if a == b {
                        break;
                    }
                    continue;
                };
                members(&atoms)
                    .for_each(|atom| open.row_mut(atom).iter_mut().zip(&atoms).for_each(|(row, word)| *row &= !word));
                states.push(State::TwoValued(atoms));
            }
        }
        for a in 0..count {
            while let Some(b) = { members(open.row(a)).next() } {
                let gains =
                    |point: &Point| members(open.row(a)).any(|atom| point.numerators[atom].sign() == Sign::Plus);
                if let Some(point) = self.weights(Some(a), open.row(a))?.filter(gains) {
                    let positive = || (0..count).filter(|&atom| point.numerators[atom].sign() == Sign::Plus);
                    for sure in positive().filter(|&atom| point.numerators[atom] == point.denominator) {
                        positive().for_each(|atom| bits::remove(open.row_mut(sure), atom));
                    }
                    states.push(State::Weights(point));
                    self.meter.fits(states.len() * count * size_of::<BigInt>())?;
                    continue;
                }
                let blocks = self.blocks_at(a);
                let balance = Balance::find(count, [&blocks; 2], Some(b), &mut self.meter)?.ok_or(Unknown::Inexact)?;
                weaknesses.push(Weakness { atoms: [a, b], balance });
                if weaknesses.len() == limit {
                    return Ok((states, weaknesses));
                }
                bits::remove(open.row_mut(a), b);
            }
        }
        Ok((states, weaknesses))
    }

    /// A strong set of states of a lattice.
    pub fn strong(&mut self) -> Found<Vec<State>, Weakness> {
        self.separate(1).map(|(states, mut weaknesses)| weaknesses.pop().map_or(Ok(states), Err))
    }

    /// Of a lattice without a strong set of states: a short law of Hilbert space, and the atom for each of its variables
    /// at which it fails. `None` if all are too large.
    ///
    /// The weakness's first atom lies below the join of each left set. The first right set is orthogonal to its
    /// second atom, and the first atom is not. That takes the orthomodular law, which is otherwise the one broken.
    pub fn broken_law(&mut self) -> Result<Option<(StateEquation, Vec<usize>)>, Unknown> {
        if let Some(atoms) = &self.graph.hexagon {
            let law = StateEquation { left: vec![vec![0, 1], vec![2]], right: vec![vec![0], vec![1, 2]] };
            return Ok(Some((law, atoms.clone())));
        }
        let weaknesses = self.separate(COMPARED)?.1;
        let law =
            |weakness: &Weakness| weakness.balance.equation([&self.blocks_at(weakness.atoms[0]); 2], weakness.atoms[1]);
        let shortest = weaknesses.iter().filter_map(law).min_by_key(|law| (law.left.concat().len(), law.left.len()));
        Ok(shortest.map(|law| law.renumbered()))
    }
}
