//! Countermodels with so much structure that large ones are cheap to find (Bolan and others, "The Equational Theories
//! Project").
//!
//! `affine` tries operations of the form `ax + by + c` over the `modules`, and `extension` puts such a model over each
//! element of another. `invariant` searches the tables that have a given automorphism.

mod affine;
mod extension;
mod invariant;
mod modules;

use crate::Countermodel;
use crate::finite::{Ground, completed};
use affine::Affine;
use fastrand::Rng;
use invariant::Invariant;
use ortho_evidence::clauses::Clausal;
use ortho_structures::model::Model;
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::{Attempt, Progress, Search};

/// A model is of use only if it can be verified, so its clauses may have at most this many instances.
const INSTANCE_LIMIT: usize = 1 << 22;
/// The modules and the cycles that are tried have at most this many elements. Few laws need more, and each costs more.
const SIZE_LIMIT: usize = 64;
/// The random values at which the goal is tried. Where it fails in such a model, it fails at a good part of them.
const GOAL_TRIALS: usize = 24;

enum Part {
    Affine(Box<Affine>),
    Invariant(Box<Invariant>),
}

pub struct Structured {
    clausal: Clausal,
    parts: Scheduler<Part>,
    first_size: usize,
}

/// Whether a symbol is a constant that no clause with variables has, such as one for a variable of the goal.
fn is_free(ground: &Ground, symbol: usize) -> bool {
    let mut general = ground.clauses.iter().filter(|code| code.variables > 0).flat_map(|code| &code.lookups);
    ground.symbols[symbol].arity == 0 && general.all(|lookup| lookup.symbol != symbol)
}

/// The model of all the clauses that has these tables, with random values for the free constants, if one is found.
/// `value` gives the value of a symbol at some arguments.
fn with_goal_values(
    ground: &Ground,
    size: usize,
    value: impl Fn(usize, &mut dyn Iterator<Item = usize>) -> usize,
    random: &mut Rng,
    meter: &mut Meter,
) -> Result<Option<Model>, Stop> {
    let free = Vec::from_iter((0..ground.symbols.len()).filter(|&symbol| is_free(ground, symbol)));
    let (mut constants, mut registers) = (vec![None; ground.symbols.len()], Vec::new());
    for _ in 0..GOAL_TRIALS {
        free.iter().for_each(|&symbol| constants[symbol] = Some(random.usize(..size)));
        let holds = ground.clauses.iter().filter(|code| code.variables == 0).all(|code| {
            code.evaluate(&mut registers, 1, |lookup, registers| {
                constants[lookup.symbol]
                    .unwrap_or_else(|| value(lookup.symbol, &mut lookup.arguments.iter().map(|&at| registers[at])))
            });
            code.holds(&registers)
        });
        meter.spend(30 + 15 * registers.len())?;
        if holds {
            let model = ground.model(size, |symbol, cell| {
                let mut digits =
                    (0..ground.symbols[symbol].arity as u32).rev().map(|place| cell / size.pow(place) % size);
                constants[symbol].unwrap_or_else(|| value(symbol, &mut digits))
            });
            let mut lookups = ground.extent(size)[1];
            let is_model = ground.holds_in(&model, &mut lookups);
            return meter.spend(5 * lookups).map(|()| is_model.then_some(model));
        }
    }
    Ok(None)
}

impl Structured {
    pub fn new(clausal: Clausal, first_size: usize) -> Self {
        let (ground, mut parts) = (Ground::of(&clausal), Scheduler::default());
        if ground.symbols.iter().all(|symbol| !symbol.is_predicate())
            && ground.clauses.iter().any(|code| code.is_identity())
        {
            // It ends within a few tenths of a second, and finds more than the other in that time.
            parts.add("affine", 3, Part::Affine(Affine::new(ground).into()));
        }
        parts.add("invariant", 1, Part::Invariant(Invariant::new(clausal.clone()).into()));
        Self { clausal, parts, first_size }
    }
}

impl Search<Countermodel> for Structured {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Countermodel>, Stop> {
        let turn = self.parts.turn(meter, |part, meter| match part {
            Part::Affine(search) => search.step(meter),
            Part::Invariant(search) => search.step(meter),
        });
        let Some((place, progress)) = turn else { return Ok(Progress::Exhausted) };
        match progress? {
            Progress::Found(model)
                if model.size >= self.first_size
                    && let Some((model, assignment)) = completed(&self.clausal, model.clone()) =>
            {
                return Ok(Progress::Found(Countermodel::new(model, assignment)));
            }
            Progress::Exhausted => drop(self.parts.remove(place)),
            _ => {}
        }
        Ok(Progress::More)
    }

    fn report(&self) -> Vec<Attempt> {
        vec![Attempt::new("structured", 0, "larger models that are affine or have much symmetry")]
    }
}
