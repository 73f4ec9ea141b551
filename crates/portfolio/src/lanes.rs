//! The lanes that race for a problem. A row says what a lane needs, its share of the work, and why.

use crate::cases::Cases;
use crate::context::Context;
use crate::finding::Finding;
use crate::methods::Method;
use crate::neighbours::Neighbours;
use crate::order::OrderSearch;
use crate::recognised::Recognised;
use crate::subspaces::Vouched;
use ortho_evidence::clauses::Clausal;
use ortho_logic::Problem;
use ortho_models::finite::Smallest;
use ortho_models::{InIntegers, Spans};
use ortho_superposition::{Prover, Strategy};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};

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

/// A lane that has started. The race has more to ask of the order table than of the others.
pub enum Runner<'a> {
    Order(Box<OrderSearch<'a>>),
    Other(Box<dyn Search<Finding> + 'a>),
}

impl<'a> Runner<'a> {
    fn of<T: Into<Finding> + 'a>(search: impl Search<T> + 'a) -> Result<Self, Stop> {
        Ok(Self::Other(Box::new(search.map(T::into))))
    }
}

impl Search<Finding> for Runner<'_> {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        match self {
            Self::Order(search) => search.step(meter),
            Self::Other(search) => search.step(meter),
        }
    }

    fn report(&self) -> Vec<Attempt> {
        match self {
            Self::Order(search) => search.report(),
            Self::Other(search) => search.report(),
        }
    }

    fn promise(&self) -> u64 {
        match self {
            Self::Order(search) => search.promise(),
            Self::Other(search) => search.promise(),
        }
    }
}

pub struct Lane {
    pub method: Method,
    /// Its share for each [`Kind`]; 0 where the problem lacks what it needs.
    pub shares: [u64; 4],
    /// The work of the others before it starts, for each kind.
    pub delays: [u64; 4],
    pub seeks_models: bool,
    /// What it needs beside the kind.
    pub applies: fn(&Problem) -> bool,
    pub start: for<'a> fn(&Context<'a>, &mut Meter) -> Result<Runner<'a>, Stop>,
}

/// About a millisecond of work.
const MS: u64 = 1_000_000;

fn saturation<'a>(context: &Context<'a>, number: usize, meter: &mut Meter) -> Result<Runner<'a>, Stop> {
    let strategy = Strategy::ALL[number];
    let clausal = match number {
        _ if strategy.keeps_predicates => Clausal::as_written(context.problem, meter)?.aimed().with_laws(meter)?,
        0 => context.with_laws(meter)?,
        _ => context.with_lemmas(meter)?,
    };
    Runner::of(Prover::new(clausal, &context.limits.hints, strategy, meter)?)
}

const SATURATION: Lane = Lane {
    method: Method::Saturation,
    shares: [0; 4],
    delays: [0; 4],
    seeks_models: false,
    applies: |_| true,
    start: |context, meter| saturation(context, 0, meter),
};
const BOTH: Lane = Lane { seeks_models: true, ..SATURATION };
const SUBSPACES: Lane =
    Lane { method: Method::Subspaces, start: |context, meter| Runner::of(Vouched::new(context, meter)?), ..BOTH };

pub const LANES: &[Lane] = &[
    // The table and its searches are hundreds of times faster than saturation where they apply.
    Lane {
        method: Method::Table,
        shares: [1000, 400, 100, 0],
        start: |context, _| {
            Ok(Runner::Order(OrderSearch::new(context.problem.clone(), context.wishes, context.lemmas).into()))
        },
        ..BOTH
    },
    // It decides ground goals, and hands the table each case of the others.
    Lane {
        method: Method::Cases,
        shares: [0, 0, 300, 0],
        start: |context, meter| Runner::of(Cases::for_lane(context, meter)?),
        ..BOTH
    },
    // It goes first, since a lattice that is written out takes a millisecond or two to find. Its share then follows
    // what it has found.
    Lane {
        method: Method::Recognition,
        shares: [0, 0, 0, 100],
        start: |context, meter| Runner::of(Recognised::new(context, meter)?),
        ..BOTH
    },
    // Each strategy proves most of what it can in its first tenths of a second, so four beat one.
    Lane { shares: [15, 50, 50, 100], delays: [200 * MS, 5 * MS, MS, 10 * MS], ..SATURATION },
    Lane {
        shares: [15, 50, 50, 100],
        delays: [200 * MS, 5 * MS, 5 * MS, 10 * MS],
        start: |context, meter| saturation(context, 1, meter),
        ..SATURATION
    },
    Lane {
        shares: [15, 30, 30, 100],
        delays: [2000 * MS, 50 * MS, 20 * MS, 15 * MS],
        start: |context, meter| saturation(context, 2, meter),
        ..SATURATION
    },
    Lane {
        shares: [0, 30, 30, 100],
        delays: [0, 50 * MS, 20 * MS, 15 * MS],
        start: |context, meter| saturation(context, 3, meter),
        ..SATURATION
    },
    // Small models come at once or not at all. Where a problem declares no operation, lattices are better generated.
    Lane {
        method: Method::Finite,
        shares: [0, 30, 50, 40],
        delays: [0, 20 * MS, 5 * MS, 10 * MS],
        applies: |problem| !problem.theory.is_hilbert(),
        start: |context, meter| Runner::of(Smallest::new(context.with_laws(meter)?)),
        ..BOTH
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
        ..BOTH
    },
    // Ordered groups have no finite models. It ends within a few milliseconds, and comes late since finite ones say more.
    Lane {
        method: Method::Integers,
        shares: [0, 0, 0, 100],
        delays: [0, 0, 0, 40 * MS],
        start: |context, _| Runner::of(InIntegers::new(context.problem)),
        ..BOTH
    },
];
