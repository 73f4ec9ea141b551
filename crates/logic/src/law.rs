//! The laws that certificates cite by name, in the Horn form that the checker knows.

use super::{Arena, Clause, Formula, Term};

/// A law that certificates cite by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Law {
    Orthomodular,
    Modular,
    Distributive,
    Commutative,
    Associative,
    Unit,
    Curry,
    Uncurry,
    Monotone,
    Prelinear,
    Divisible,
    Involutive,
    Idempotent,
}

impl Law {
    pub const VARIABLES: [&str; 3] = ["x", "y", "z"];

    /// Every law, in the order in which a theory lists them.
    pub(super) const ALL: [Self; 13] = {
        use Law::*;
        [
            Modular,
            Distributive,
            Orthomodular,
            Commutative,
            Associative,
            Unit,
            Curry,
            Uncurry,
            Monotone,
            Prelinear,
            Divisible,
            Involutive,
            Idempotent,
        ]
    };

    pub(super) const fn bit(self) -> u32 {
        1 << self as u32
    }

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn clause(self, arena: &mut Arena) -> Clause {
        let values = Self::VARIABLES.map(|name| arena.var(name));
        let (hypotheses, claim) = self.instance(arena, values);
        Clause::new(&self.name(), hypotheses, claim)
    }

    /// The hypotheses and the claim, with the given terms for `x`, `y` and `z`.
    pub fn instance(self, arena: &mut Arena, [x, y, z]: [Term; 3]) -> (Vec<Formula>, Formula) {
        use Formula::{Eq, Le};
        let arena = std::cell::RefCell::new(arena);
        let meet = |a, b| arena.borrow_mut().meet(a, b);
        let join = |a, b| arena.borrow_mut().join(a, b);
        let times = |a, b| arena.borrow_mut().product(a, b);
        let to = |a, b| arena.borrow_mut().residuum(a, b);
        let not = |a| arena.borrow_mut().not(a);
        match self {
            Self::Orthomodular => (vec![Le(x, y)], Le(y, join(x, meet(y, not(x))))),
            Self::Modular => (vec![Le(x, z)], Le(meet(join(x, y), z), join(x, meet(y, z)))),
            Self::Distributive => (vec![Le(meet(x, z), y), Le(x, join(y, z))], Le(x, y)),
            Self::Commutative => (vec![], Eq(times(x, y), times(y, x))),
            Self::Associative => (vec![], Eq(times(times(x, y), z), times(x, times(y, z)))),
            Self::Unit => (vec![], Eq(times(x, Term::ONE), x)),
            Self::Curry => (vec![Le(times(x, y), z)], Le(x, to(y, z))),
            Self::Uncurry => (vec![Le(x, to(y, z))], Le(times(x, y), z)),
            Self::Monotone => (vec![Le(x, y)], Le(times(x, z), times(y, z))),
            Self::Prelinear => (vec![], Le(Term::ONE, join(to(x, y), to(y, x)))),
            Self::Divisible => (vec![], Le(meet(x, y), times(x, to(x, y)))),
            Self::Involutive => (vec![], Le(to(to(x, Term::ZERO), Term::ZERO), x)),
            Self::Idempotent => (vec![], Le(x, times(x, x))),
        }
    }
}
