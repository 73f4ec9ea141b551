//! Two-valued states. Each is a set of atoms with exactly one in every block: an exact cover.
//!
//! They are counted without listing. What a choice leaves of the hypergraph falls into independent parts, whose
//! counts multiply, and each part is counted once.

use super::Hypergraph;
use hashbrown::HashMap;
use num_bigint::BigUint;
use ortho_support::bits::{self, members};
use ortho_support::meter::{Meter, Stop};

/// The blocks that lack their atom, and the atoms that may still be chosen.
#[derive(Clone)]
struct Rest {
    open: Vec<u64>,
    live: Vec<u64>,
}

/// Open blocks that live atoms connect, and the one among them with the fewest choices.
struct Component {
    open: Vec<u64>,
    tightest: usize,
}

/// The state of the count of one component.
struct Counting {
    rest: Rest,
    choices: Vec<usize>,
    sum: BigUint,
    /// For the present choice: the live atoms, the parts still to count, and the product of the others.
    live: Vec<u64>,
    parts: Vec<Component>,
    product: BigUint,
}

pub struct Covers<'a> {
    graph: &'a Hypergraph,
    /// The open blocks of a part determine its live atoms: those that lie in no other block.
    counts: HashMap<Vec<u64>, BigUint>,
}

impl<'a> Covers<'a> {
    pub fn new(graph: &'a Hypergraph) -> Self {
        Self { graph, counts: HashMap::new() }
    }

    fn whole(&self) -> Rest {
        let [open, live] = [self.graph.blocks.len(), self.graph.atoms()].map(|count| bits::set_of(count, 0..count));
        Rest { open, live }
    }

    fn choose(&self, rest: &mut Rest, atom: usize) {
        self.graph.blocks_of[atom].iter().for_each(|&block| bits::remove(&mut rest.open, block));
        rest.live.iter_mut().zip(self.graph.orthogonal.row(atom)).for_each(|(live, near)| *live &= !near);
        bits::remove(&mut rest.live, atom);
    }

    fn choices<'b>(&self, live: &'b [u64], block: usize) -> impl Iterator<Item = usize> + use<'a, 'b> {
        self.graph.blocks[block].iter().copied().filter(|&atom| bits::contains(live, atom))
    }

    /// Starts the product of the counts of the components of `rest`. A component of one block is counted directly.
    fn split(&self, Rest { mut open, live }: Rest, frame: &mut Counting, meter: &mut Meter) -> Result<(), Stop> {
        (frame.product, frame.parts) = (1u8.into(), Vec::new());
        let (mut queue, mut unseen) = (Vec::new(), live.clone());
        while let Some(first) = { members(&open).next() } {
            bits::remove(&mut open, first);
            queue.clear();
            queue.push(first);
            let (mut next, mut least) = (0, (usize::MAX, first));
            while let Some(&block) = queue.get(next) {
                (next, least) = (next + 1, least.min((self.choices(&live, block).count(), block)));
                meter.spend(20 + 4 * self.graph.blocks[block].len())?;
                for &atom in &self.graph.blocks[block] {
                    if bits::contains(&unseen, atom) {
                        bits::remove(&mut unseen, atom);
                        for &other in &self.graph.blocks_of[atom] {
                            queue.extend(bits::contains(&open, other).then_some(other));
                            bits::remove(&mut open, other);
                        }
                    }
                }
                if least.0 == 0 {
                    frame.product = BigUint::ZERO;
                    return Ok(());
                }
            }
            match queue[..] {
                [_] => frame.product *= least.0,
                _ => {
                    let open = bits::set_of(self.graph.blocks.len(), queue.iter().copied());
                    frame.parts.push(Component { open, tightest: least.1 });
                }
            }
        }
        frame.live = live;
        Ok(())
    }

    fn count_of(&mut self, rest: Rest, meter: &mut Meter) -> Result<BigUint, Stop> {
        let start = |rest, choices| {
            let (sum, product) = Default::default();
            Counting { rest, choices, sum, live: Vec::new(), parts: Vec::new(), product }
        };
        let (mut frame, mut outer) = (start(rest.clone(), Vec::new()), Vec::new());
        let bytes = 128 + 8 * (rest.open.len() + rest.live.len());
        self.split(rest, &mut frame, meter)?;
        loop {
            if let Some(Component { open, tightest }) = frame.parts.pop().filter(|_| frame.product != BigUint::ZERO) {
                if let Some(count) = self.counts.get(&open) {
                    frame.product *= count;
                } else {
                    let choices = self.choices(&frame.live, tightest).collect();
                    let inner = start(Rest { open, live: frame.live.clone() }, choices);
                    outer.push(std::mem::replace(&mut frame, inner));
                }
                continue;
            }
            frame.sum += std::mem::take(&mut frame.product);
            if let Some(atom) = frame.choices.pop() {
                let mut rest = frame.rest.clone();
                self.choose(&mut rest, atom);
                self.split(rest, &mut frame, meter)?;
                continue;
            }
            let Some(parent) = outer.pop() else { return Ok(frame.sum) };
            let Counting { rest, sum, .. } = std::mem::replace(&mut frame, parent);
            frame.product *= &sum;
            self.counts.insert(rest.open, sum);
            meter.fits(bytes * self.counts.len())?;
        }
    }

    pub fn count(&mut self, meter: &mut Meter) -> Result<BigUint, Stop> {
        self.count_of(self.whole(), meter)
    }

    /// A state that has these atoms, no two of which are orthogonal. Beyond them it favours the atoms that `gain` the
    /// most beside those that it has.
    pub fn including(
        &mut self,
        atoms: &[usize],
        gain: impl Fn(usize, &[u64]) -> u32,
        meter: &mut Meter,
    ) -> Result<Option<Vec<u64>>, Stop> {
        let mut start = self.whole();
        atoms.iter().for_each(|&atom| self.choose(&mut start, atom));
        // Most choices lead to a state, so the counts are consulted only after a dead end.
        for is_careful in [false, true] {
            if is_careful && self.count_of(start.clone(), meter)? == BigUint::ZERO {
                break;
            }
            let (mut rest, mut chosen) = (start.clone(), bits::set_of(self.graph.atoms(), atoms.iter().copied()));
            let mut refused = Vec::new();
            loop {
                meter.spend(50 + 10 * bits::count(&rest.open))?;
                let tightest = members(&rest.open).min_by_key(|&block| self.choices(&rest.live, block).count());
                let Some(block) = tightest else { return Ok(Some(chosen)) };
                let choices = self.choices(&rest.live, block).filter(|atom| !refused.contains(atom));
                let Some(atom) = choices.max_by_key(|&atom| gain(atom, &chosen)) else { break };
                if is_careful {
                    let mut next = rest.clone();
                    self.choose(&mut next, atom);
                    if self.count_of(next, meter)? == BigUint::ZERO {
                        refused.push(atom);
                        continue;
                    }
                }
                self.choose(&mut rest, atom);
                bits::insert(&mut chosen, atom);
            }
        }
        Ok(None)
    }
}
