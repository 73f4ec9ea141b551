//! Countermodels given by a Kripke frame. Its up-sets form a Heyting algebra, whose product is the meet.

use crate::context::Context;
use crate::error::{Error, Result, ensure};
use crate::evaluation::{Algebra, refutes};
use crate::format::{Term, TermIndex};
use crate::polarity::{POINT_LIMIT, Set, combine, contains, set_of};

struct Kripke<'a> {
    context: &'a Context<'a>,
    successors: &'a [Vec<u32>],
}

pub fn check(context: &Context, successors: &[Vec<u32>], given: &[(TermIndex, Vec<u32>)]) -> Result {
    let (theory, worlds) = (context.theory, successors.len());
    ensure(worlds <= POINT_LIMIT, || format!("a Kripke frame has at most {POINT_LIMIT} worlds"))?;
    let is_later = |world: u32, next: usize| (next..worlds).contains(&(world as usize));
    if !successors.iter().zip(1..).all(|(above, next)| above.iter().all(|&world| is_later(world, next))) {
        return Err(Error::Malformed("a successor is out of range, or does not come later".into()));
    }
    ensure(theory.residuated && !theory.obeys("involutive"), || "a Kripke frame is no model of this theory".into())?;
    let is_linear = successors.iter().all(|above| above.len() <= 1);
    ensure(is_linear || !theory.obeys("prelinear"), || "under prelinearity a world has at most one successor".into())?;
    refutes(context, &Kripke { context, successors }, given)
}

impl Kripke<'_> {
    /// The largest up-set within `set`.
    fn interior(&self, set: &Set) -> Result<Set> {
        let mut inner = set_of(self.successors.len(), [])?;
        for (world, successors) in self.successors.iter().enumerate().rev() {
            self.context.spend(1 + successors.len())?;
            if contains(set, world) && successors.iter().all(|&next| contains(&inner, next as usize)) {
                inner[world / 64] |= 1 << (world % 64);
            }
        }
        Ok(inner)
    }
}

impl Algebra for Kripke<'_> {
    type Written = Vec<u32>;
    type Value = Set;

    fn read(&self, members: &Vec<u32>) -> Result<Set> {
        let value = set_of(self.successors.len(), members.iter().map(|&member| member as usize))?;
        ensure(self.interior(&value)? == value, || "its value is no up-set".into()).map(|()| value)
    }

    fn apply(&self, term: &Term, arguments: &[&Set]) -> Result<Set> {
        let worlds = self.successors.len();
        match term {
            Term::Zero => set_of(worlds, []),
            Term::One => set_of(worlds, 0..worlds),
            Term::Meet(_) | Term::Product(_) => Ok(combine(arguments[0], arguments[1], |x, y| x & y)),
            Term::Join(_) => Ok(combine(arguments[0], arguments[1], |x, y| x | y)),
            Term::Residuum(_) => self.interior(&combine(arguments[0], arguments[1], |x, y| !x | y)),
            _ => Err(Error::Invalid("a Kripke frame has no complement".into())),
        }
    }

    fn is_below(&self, low: &Set, high: &Set) -> Result<bool> {
        Ok(low.iter().zip(high).all(|(x, y)| x & !y == 0))
    }

    fn weight(value: &Set) -> usize {
        value.len()
    }
}
