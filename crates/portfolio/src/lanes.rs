//! The lanes that race for a problem. A row says what a lane needs, its share of the work, and why.

use crate::cases::Cases;
use crate::context::Context;
use crate::finding::Finding;
use crate::methods::Method;
use crate::neighbours::Neighbours;
use crate::order::OrderSearch;
use crate::recognised::Recognised;
use crate::subspaces::Vouched;
use ortho_evidence::clauses::{Clausal, Contradiction};
use ortho_logic::Problem;
use ortho_models::finite::Smallest;
use ortho_models::{InIntegers, Spans, Structured};
use ortho_superposition::{Prover, add_short_lemmas};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Mapped, Progress, Search};

/// What a problem offers to the lanes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Horn clauses of a theory with an order, and no `op`.
    Horn,
    /// The same with operations that the problem declares.
    Operations,
    /// A theory with an order, and more logic than Horn clauses.
    Logic,
    /// No order is given.
    Bare,
}

impl Kind {
    pub fn of(problem: &Problem) -> Self {
        match problem.theory.has_order() {
            false => Self::Bare,
            true if !problem.is_horn() => Self::Logic,
            true if problem.axioms.is_empty() || problem.operations().is_empty() => Self::Horn,
            true => Self::Operations,
        }
    }
}

type Saturating = Mapped<Prover, Contradiction, fn(Contradiction) -> Finding>;

/// A lane that has started. The race has more to ask of the order table and of a saturation than of the others.
pub enum Runner<'a> {
    Order(Box<OrderSearch<'a>>),
    Saturation(Box<Saturating>),
    Other(Box<dyn Search<Finding> + 'a>),
}

impl<'a> Runner<'a> {
    pub fn of<T: Into<Finding> + 'a>(search: impl Search<T> + 'a) -> Result<Self, Stop> {
        Ok(Self::Other(Box::new(search.map(T::into))))
    }
}

/// A lane in a race.
pub struct Entrant<'a> {
    /// The position of its row, or for a strategy of saturation the number of rows and its position in the schedule.
    pub number: usize,
    pub runner: Runner<'a>,
}

impl<'a> Entrant<'a> {
    /// Its position in the schedule, if it is a saturation.
    pub fn slot(&self) -> Option<usize> {
        self.number.checked_sub(LANES.len())
    }

    fn search(&self) -> &(dyn Search<Finding> + 'a) {
        match &self.runner {
            Runner::Order(search) => &**search,
            Runner::Saturation(search) => &**search,
            Runner::Other(search) => &**search,
        }
    }

    fn search_mut(&mut self) -> &mut (dyn Search<Finding> + 'a) {
        match &mut self.runner {
            Runner::Order(search) => &mut **search,
            Runner::Saturation(search) => &mut **search,
            Runner::Other(search) => &mut **search,
        }
    }
}

impl Search<Finding> for Entrant<'_> {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        self.search_mut().step(meter)
    }

    fn report(&self) -> Vec<Attempt> {
        self.search().report()
    }

    fn promise(&self) -> u64 {
        self.search().promise()
    }

    fn shed(&mut self) -> Option<usize> {
        self.search_mut().shed()
    }

    fn save(&self) -> Vec<u8> {
        self.search().save()
    }

    fn restore(&mut self, saved: &[u8]) {
        self.search_mut().restore(saved);
    }
}

pub struct Lane {
    pub method: Method,
    /// Its share for each [`Kind`]; 0 where the problem lacks what it needs.
    pub shares: [u64; 4],
    /// The work of the others before it starts, for each kind.
    pub delays: [u64; 4],
    /// It is of no use where only proofs are sought.
    pub only_refutes: bool,
    /// What it needs beside the kind.
    pub applies: fn(&Problem) -> bool,
    pub start: for<'a> fn(&Context<'a>, &mut Meter) -> Result<Runner<'a>, Stop>,
}

impl Lane {
    pub fn recognises(&self) -> bool {
        self.method == Method::Recognition
    }
}

/// About a millisecond of work.
pub const MS: u64 = 1_000_000;

/// The share of all strategies of saturation together, and the work before the first starts, for each kind. On bare axioms
/// it starts alone, since most problems end within its first milliseconds.
pub const SATURATION: [[u64; 4]; 2] = [[45, 160, 160, 400], [200 * MS, 5 * MS, MS, 0]];

const TABLE: Lane = Lane {
    method: Method::Table,
    shares: [1000, 400, 100, 0],
    delays: [0; 4],
    only_refutes: false,
    applies: |_| true,
    start: |context, _| {
        Ok(Runner::Order(OrderSearch::new(context.problem.clone(), context.wishes, context.lemmas).into()))
    },
};
const MODELS: Lane = Lane { only_refutes: true, ..TABLE };
const SUBSPACES: Lane =
    Lane { method: Method::Subspaces, start: |context, meter| Runner::of(Vouched::new(context, meter)?), ..MODELS };

fn smallest(mut clausal: Clausal, first_size: usize, meter: &mut Meter) -> Result<Smallest, Stop> {
    add_short_lemmas(&mut clausal, meter).map(|()| Smallest::new(clausal, first_size))
}

pub const LANES: &[Lane] = &[
    // The table and its searches are hundreds of times faster than saturation where they apply.
    TABLE,
    // It decides ground goals, and hands the table each case of the others.
    Lane {
        method: Method::Cases,
        shares: [0, 0, 300, 0],
        start: |context, meter| Runner::of(Cases::for_lane(context, meter)?),
        ..TABLE
    },
    // A lattice that is written out takes a millisecond or two to find. Its share then follows what it has found.
    Lane {
        method: Method::Recognition,
        shares: [0, 0, 0, 100],
        delays: [0, 0, 0, 6 * MS],
        start: |context, meter| Runner::of(Recognised::new(context, meter)?),
        ..TABLE
    },
    // Small models come at once or not at all. Where a problem declares no operation, lattices are better generated.
    Lane {
        method: Method::Finite,
        shares: [0, 30, 50, 70],
        delays: [0, 20 * MS, 5 * MS, 10 * MS],
        applies: |problem| !problem.theory.is_hilbert(),
        start: |context, meter| Runner::of(context.finite(smallest, meter)?),
        ..MODELS
    },
    // Models with much symmetry reach sizes at which the tables cannot be searched. Most come within a tenth of a second.
    Lane {
        method: Method::Structured,
        shares: [0, 0, 0, 40],
        delays: [0, 0, 0, 100 * MS],
        start: |context, meter| {
            Runner::of(context.finite(|clausal, size, _| Ok(Structured::new(clausal, size)), meter)?)
        },
        ..MODELS
    },
    // Subspaces come at once or not at all. They wait for the small finite models, which are easier to read.
    Lane {
        shares: [30, 15, 10, 0],
        delays: [200 * MS; 4],
        applies: |problem| Spans::applies(problem) && !problem.theory.is_hilbert(),
        ..SUBSPACES
    },
    // In Hilbert space they are the only countermodels.
    Lane {
        shares: [120, 60, 30, 0],
        delays: [MS; 4],
        applies: |problem| Spans::applies(problem) && problem.theory.is_hilbert(),
        ..SUBSPACES
    },
    // What the neighbouring theories say helps only to explain an unknown verdict.
    Lane {
        method: Method::Neighbours,
        shares: [150, 60, 30, 0],
        delays: [20 * MS; 4],
        applies: |problem| problem.theory.is_hilbert(),
        start: |context, _| Runner::of(Neighbours::new(context.problem, context.wishes)),
        ..TABLE
    },
    // Ordered groups have no finite models. It ends within a few milliseconds, and comes late since finite ones say more.
    Lane {
        method: Method::Integers,
        shares: [0, 0, 0, 100],
        delays: [0, 0, 0, 40 * MS],
        start: |context, _| Runner::of(InIntegers::new(context.problem)),
        ..MODELS
    },
];
