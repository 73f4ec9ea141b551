//! Propositional satisfiability, by CaDiCaL (Biere and others), with proofs by unit propagation.
//!
//! A [`Solver`] is incremental, and works for a bounded number of conflicts in each call, so that it can take turns with
//! other searches. Its refutation is a list of [`Derived`] clauses, each with the clauses that give it.
//!
//! # Invariants
//!
//! - No other crate names CaDiCaL.
//! - Work is counted in the solver's ticks, and options in the environment are ignored, so runs repeat.
//! - Every derived clause follows by unit propagation, and none has a new variable.

mod log;
mod replay;

pub use log::{Derived, Origin};
pub use replay::replay;

use cadical_sys::{CaDiCal, Status, Terminator};
use log::Log;
use ortho_logic::Lit;
use ortho_support::meter::{Meter, Stop};
use std::cell::RefCell;
use std::rc::Rc;

/// The conflicts of the first call to the solver. Each call starts its schedule anew, so later ones get more.
const FIRST_CONFLICTS: i64 = 500;
/// Nanoseconds, roughly: for setting the solver up, for a literal that is added, and for one of its ticks.
const SETUP_WORK: usize = 100_000;
const LITERAL_WORK: usize = 60;
const TICK_WORK: usize = 25;
/// What the solver keeps for a variable, and for a literal of a clause.
const VARIABLE_BYTES: usize = 300;
const LITERAL_BYTES: usize = 40;

/// What the solver asks, during a call, whether it must stop.
struct Watch {
    meter: Meter,
    bytes: usize,
    log: Rc<RefCell<Log>>,
    stop: Option<Stop>,
}

impl Terminator for Watch {
    fn terminated(&mut self) -> bool {
        self.stop = self.meter.check().and(self.meter.fits(self.bytes + self.log.borrow().bytes())).err();
        self.stop.is_some()
    }
}

/// A clause that follows, and that denies some of the assumptions.
pub struct Core {
    pub lits: Vec<Lit>,
    id: usize,
}

pub struct Solver {
    inner: CaDiCal,
    watch: Rc<RefCell<Watch>>,
    variables: usize,
    literals: usize,
    /// The work that the meter has been told of.
    charged: usize,
}

// SAFETY: `cadical-sys` takes its callbacks as `Rc`s, which is all that keeps a solver on one thread. Every clone of
// them is held by the solver's own fields, and no method lets one out, so all clones move together. CaDiCaL keeps no
// state in a thread.
#[allow(unsafe_code)]
unsafe impl Send for Solver {}

fn external(lit: Lit) -> i32 {
    if lit.is_negated() { -1 - lit.entry() as i32 } else { 1 + lit.entry() as i32 }
}

impl Solver {
    pub fn new(keeps_proof: bool) -> Self {
        Self::with(keeps_proof, &[])
    }

    fn with(keeps_proof: bool, options: &[(&str, i32)]) -> Self {
        let (mut inner, log) = (CaDiCal::new(), Rc::new(RefCell::new(Log::default())));
        // It has taken options from the environment, under which runs would differ and proofs fail.
        inner.configure("default");
        // Clauses over new variables would not follow by propagation, and the profile asks the kernel for the time.
        for &(option, value) in [("factor", 0), ("profile", 0), ("check", 0)].iter().chain(options) {
            inner.set(option, value);
        }
        if keeps_proof {
            inner.connect_proof_tracer1(log.clone(), true, false);
        }
        let watch = Rc::new(RefCell::new(Watch { meter: Meter::unlimited(), bytes: 0, log, stop: None }));
        inner.connect_terminator(watch.clone());
        Self { inner, watch, variables: 0, literals: 0, charged: 0 }
    }

    /// One with proofs, for many easy questions under assumptions.
    pub fn for_questions() -> Self {
        // Variables start out false, which keeps the worlds of a Kripke frame few and low.
        Self::with(true, &[("lucky", 0), ("inprocessing", 0), ("preprocesslight", 0), ("walk", 0), ("phase", 0)])
    }

    /// The first of `count` new variables.
    pub fn variables(&mut self, count: usize) -> usize {
        self.variables += count;
        self.variables - count
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        for lit in clause {
            self.inner.add(external(lit));
            self.literals += 1;
        }
        self.inner.add(0);
    }

    /// Adds a clause that the caller concludes from a core, so a proof that needs it needs the core too.
    pub fn conclude(&mut self, clause: impl IntoIterator<Item = Lit>, core: &Core) {
        self.watch.borrow().log.borrow_mut().premise = Some(core.id as i64);
        self.add(clause);
    }

    /// Why the last search found no assignment, given one of its assumptions.
    pub fn core(&mut self, assumption: Lit) -> Core {
        self.inner.failed(external(assumption));
        let log = self.watch.borrow().log.clone();
        let log = log.borrow();
        let id = log.empty.unwrap_or(log.failed);
        Core { lits: log.lits(id), id }
    }

    /// The clauses that a core needs, and itself as the last.
    pub fn derivation(&self, core: &Core, meter: &mut Meter) -> Result<Vec<Derived>, Stop> {
        self.watch.borrow().log.borrow().trimmed(core.id, self.variables, meter)
    }

    fn bytes(&self) -> usize {
        VARIABLE_BYTES * self.variables + LITERAL_BYTES * self.literals
    }

    /// Tells the meter of the clauses and the search so far.
    pub fn pay(&mut self, ticks: usize, meter: &mut Meter) -> Result<(), Stop> {
        let work = (SETUP_WORK + LITERAL_WORK * self.literals + TICK_WORK * ticks).max(self.charged);
        meter.spend(work - std::mem::replace(&mut self.charged, work))?;
        meter.fits(self.bytes())
    }

    /// Searches for a while. `Some` says whether the clauses can all be true, with the assumptions.
    pub fn advance(&mut self, assumptions: &[Lit], meter: &mut Meter) -> Result<Option<bool>, Stop> {
        let mut watch = self.watch.borrow_mut();
        // Work is counted between calls, so that runs repeat.
        (watch.meter, watch.bytes) = (meter.clone().with_work(u64::MAX), self.bytes());
        drop(watch);
        assumptions.iter().for_each(|&lit| self.inner.assume(external(lit)));
        let conflicts = FIRST_CONFLICTS + self.inner.get_statistic_value("conflicts") / 2;
        self.inner.limit("conflicts", conflicts.try_into().unwrap_or(i32::MAX));
        let status = self.inner.solve();
        self.watch.borrow_mut().stop.take().map_or(Ok(()), Err)?;
        meter.spend(SETUP_WORK / 10 + 20 * self.variables)?;
        let ticks = self.inner.get_statistic_value("ticks") + 40 * self.inner.get_statistic_value("conflicts");
        self.pay(ticks as usize, meter)?;
        Ok((status != Status::UNKNOWN).then_some(status == Status::SATISFIABLE))
    }

    pub fn solve(&mut self, assumptions: &[Lit], meter: &mut Meter) -> Result<bool, Stop> {
        loop {
            if let Some(is_satisfiable) = self.advance(assumptions, meter)? {
                return Ok(is_satisfiable);
            }
        }
    }

    /// Its value in the assignment that was just found. A variable in no clause is false.
    pub fn value(&mut self, lit: Lit) -> bool {
        let variable = 1 + lit.entry() as i32;
        (variable <= self.inner.vars() && self.inner.val(variable) > 0) != lit.is_negated()
    }

    /// The clauses that the empty one needs, which is the last, once there is no assignment.
    pub fn refutation(&self, meter: &mut Meter) -> Result<Vec<Derived>, Stop> {
        let empty = self.watch.borrow().log.borrow().empty;
        empty.map_or(Ok(Vec::new()), |id| self.derivation(&Core { lits: Vec::new(), id }, meter))
    }
}
