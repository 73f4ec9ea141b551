//! The values of terms among subspaces, computed when they are asked for.

use ortho_logic::{Arena, Formula, Node, Signed, Term};
use ortho_structures::model::Subspace;
use ortho_support::meter::{Meter, Stop};

/// Numbers double in length with each level of a term. Longer ones than this would take all the time.
const BIT_LIMIT: usize = 2048;
/// The work for an entry of a row operation on small numbers.
const ENTRY_WORK: usize = 30;

/// The work of one operation on subspaces whose numbers have this length.
pub fn work(dimension: usize, bits: usize) -> usize {
    ENTRY_WORK * (8 + dimension.pow(3) / 2 + 2 * dimension.pow(2)) * (1 + bits / 24).pow(2)
}

pub struct Values<'a> {
    arena: &'a Arena,
    pub dimension: usize,
    known: Vec<Option<Subspace>>,
    /// The terms that have values, in the order in which they got them.
    pub trail: Vec<Term>,
}

impl<'a> Values<'a> {
    pub fn new(arena: &'a Arena, dimension: usize) -> Self {
        Self { arena, dimension, known: vec![None; arena.len()], trail: Vec::new() }
    }

    pub fn set(&mut self, term: Term, value: Subspace) {
        self.known[term.index()] = Some(value);
        self.trail.push(term);
    }

    /// Keeps only the first `count` values.
    pub fn truncate(&mut self, count: usize) {
        self.trail.drain(count..).for_each(|term| self.known[term.index()] = None);
    }

    /// `None` if a variable or an operation has no value, or if the numbers grow too long.
    pub fn of(&mut self, root: impl Into<Signed>, meter: &mut Meter) -> Result<Option<Subspace>, Stop> {
        let root = root.into();
        let mut open = vec![root.term()];
        while let Some(&term) = open.last() {
            if self.known[term.index()].is_some() {
                open.pop();
                continue;
            }
            let arguments = self.arena.arguments(term);
            let parts: Vec<_> = arguments.iter().filter_map(|part| self.known[part.index()].as_ref()).collect();
            let bits = parts.iter().map(|part| part.bits()).max().unwrap_or(0);
            let value = match self.arena.node(term) {
                Node::Not(_) | Node::Meet(_) | Node::Join(_) if parts.len() < arguments.len() => {
                    open.extend(arguments);
                    continue;
                }
                _ if bits > BIT_LIMIT => return Ok(None),
                Node::Zero => Subspace::zero(self.dimension),
                Node::One => Subspace::whole(self.dimension),
                Node::Not(_) => parts[0].complement(),
                Node::Meet(_) => parts[0].meet(parts[1]),
                Node::Join(_) => parts[0].join(parts[1]),
                _ => return Ok(None),
            };
            meter.spend(work(self.dimension, bits))?;
            self.set(term, value);
        }
        let value = self.known[root.term().index()].as_ref();
        Ok(value.map(|value| if root.is_negated() { value.complement() } else { value.clone() }))
    }

    pub fn le(&mut self, [low, high]: [Signed; 2], meter: &mut Meter) -> Result<Option<bool>, Stop> {
        meter.spend(work(self.dimension, 0))?;
        Ok(self.of(low, meter)?.zip(self.of(high, meter)?).map(|(low, high)| low.le(&high)))
    }

    /// `None` also for a quantifier or a predicate.
    pub fn truth(&mut self, formula: &Formula, meter: &mut Meter) -> Result<Option<bool>, Stop> {
        let parts = formula.parts();
        Ok(match *formula {
            Formula::Le(a, b) => self.le([a.into(), b.into()], meter)?,
            Formula::Eq(a, b) => self.of(a, meter)?.zip(self.of(b, meter)?).map(|(a, b)| a.equals(&b)),
            Formula::Not(_) => self.truth(&parts[0], meter)?.map(|truth| !truth),
            Formula::Iff(_) => self.truth(&parts[0], meter)?.zip(self.truth(&parts[1], meter)?).map(|(a, b)| a == b),
            Formula::And(_) | Formula::Or(_) => {
                let neutral = Some(matches!(formula, Formula::And(_)));
                let mut truths = parts.iter().map(|part| self.truth(part, meter));
                truths.find(|truth| *truth != Ok(neutral)).unwrap_or(Ok(neutral))?
            }
            _ => None,
        })
    }
}
