//! Countermodels in an ordinal sum of finite Łukasiewicz chains, which is a BL-chain.

use crate::context::Context;
use crate::error::{Error, Result, ensure};
use crate::evaluation::{Algebra, refutes};
use crate::format::{Term, TermIndex};

/// The idempotent elements, in ascending order from 0 to the top.
struct Chain(Vec<u64>);

pub fn check(context: &Context, components: &[u32], given: &[(TermIndex, u32)]) -> Result {
    let theory = context.theory;
    let fits = theory.residuated
        && !components.contains(&0)
        && (components.len() <= 1 || !theory.obeys("involutive"))
        && (components.iter().all(|&steps| steps == 1) || !theory.obeys("idempotent"));
    ensure(fits, || "this chain is no model of the theory".into())?;
    let mut ends = vec![0];
    components.iter().for_each(|&steps| ends.push(ends[ends.len() - 1] + u64::from(steps)));
    refutes(context, &Chain(ends), given)
}

impl Chain {
    fn top(&self) -> u64 {
        self.0[self.0.len() - 1]
    }

    /// The ends of the component that has `element` below its top.
    fn around(&self, element: u64) -> [u64; 2] {
        let above = self.0.partition_point(|&end| end <= element);
        [self.0[above - 1], self.0.get(above).copied().unwrap_or(element)]
    }
}

impl Algebra for Chain {
    type Written = u32;
    type Value = u64;

    fn read(&self, &element: &u32) -> Result<u64> {
        ensure(u64::from(element) <= self.top(), || "its value is no element".into()).map(|()| element.into())
    }

    fn apply(&self, term: &Term, arguments: &[&u64]) -> Result<u64> {
        Ok(match (term, arguments) {
            (Term::Zero, _) => 0,
            (Term::One, _) => self.top(),
            (Term::Meet(_), &[&a, &b]) => a.min(b),
            (Term::Join(_), &[&a, &b]) => a.max(b),
            (Term::Product(_), &[&a, &b]) => {
                let [bottom, top] = self.around(a.min(b));
                a.min(b).saturating_sub(top.saturating_sub(a.max(b))).max(bottom)
            }
            (Term::Residuum(_), &[&a, &b]) if a <= b => self.top(),
            (Term::Residuum(_), &[&a, &b]) => b + self.around(b)[1].saturating_sub(a),
            _ => return Err(Error::Invalid("a chain has no complement".into())),
        })
    }

    fn is_below(&self, low: &u64, high: &u64) -> Result<bool> {
        Ok(low <= high)
    }

    fn weight(_: &u64) -> usize {
        0
    }
}
