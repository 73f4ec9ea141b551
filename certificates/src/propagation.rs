//! Unit propagation in a distributive lattice.
//!
//! There `a <= b` holds if every prime filter that has `a` has `b`. Being in the filter is a truth value that
//! respects meets and joins, so `a & b <= c | d` is the clause `not a`, `not b`, `c`, `d`.

use crate::context::Context;
use crate::error::Result;
use crate::format::{Term, TermIndex};

#[derive(Default)]
pub struct Propagator {
    /// For each term, the last round in which it was false, and in which it was true.
    rounds: Vec<[u32; 2]>,
    round: u32,
}

/// The terms of an inequality's clause, each with the value that does not help to satisfy it.
fn literals(terms: &[Term], [left, right]: [TermIndex; 2]) -> impl Iterator<Item = (usize, bool)> {
    [(left, true), (right, false)].into_iter().flat_map(move |(side, is_left)| {
        let mut rest = Some(side as usize);
        std::iter::from_fn(move || {
            let whole = rest.take()?;
            Some(match (&terms[whole], is_left) {
                (Term::Meet([first, last]), true) | (Term::Join([first, last]), false) => {
                    rest = Some(*first as usize);
                    (*last as usize, is_left)
                }
                _ => (whole, is_left),
            })
        })
    })
}

impl Propagator {
    fn is(&self, terms: &[Term], term: usize, value: bool) -> bool {
        self.rounds[term][usize::from(value)] == self.round
            || matches!((&terms[term], value), (Term::One, true) | (Term::Zero, false))
    }

    pub fn follows(
        &mut self,
        context: &Context,
        claim: [TermIndex; 2],
        premises: impl Iterator<Item = [TermIndex; 2]>,
    ) -> Result<bool> {
        let terms = &context.certificate.terms;
        self.rounds.resize(terms.len(), [0; 2]);
        self.round += 1;
        for (term, value) in literals(terms, claim) {
            context.spend(4)?;
            if self.is(terms, term, !value) {
                return Ok(true);
            }
            self.rounds[term][usize::from(value)] = self.round;
        }
        for premise in premises {
            let (mut open, mut count) = (None, 0);
            for literal in literals(terms, premise) {
                count += 4;
                if !self.is(terms, literal.0, literal.1)
                    && open.replace(literal).is_some_and(|earlier| earlier != literal)
                {
                    return Ok(false);
                }
            }
            context.spend(count)?;
            let Some((term, value)) = open else { return Ok(true) };
            self.rounds[term][usize::from(!value)] = self.round;
        }
        Ok(false)
    }
}
