//! Finite models of any clauses: a search for a smallest, and a listing of all up to isomorphism.

mod canonical;
mod cells;
mod encode;
mod facts;
mod graphs;
mod ground;
mod lines;
mod sorts;
mod walk;

pub use cells::SIZE_LIMIT;
pub use facts::of_finite_models;
pub use graphs::Graphs;
pub use ground::{Ground, Meaning};
pub use walk::{Aim, Symmetry, Walk};

use super::Countermodel;
use encode::Encoding;
use ortho_evidence::clauses::{Clausal, Definition};
use ortho_logic::{Problem, Term};
use ortho_structures::model::{Model, Table};
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::{Attempt, Progress, Search};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The walk goes first, for about the time that writing the SAT problem would take: this for each clause of it.
const ENCODING_WORK: u64 = 30;
const LEAST_ALONE: u64 = 2_000_000;
/// Where the walk has not ended by then it seldom will, so the solver gets this many times its work.
const SOLVER_FAVOUR: u64 = 3;
/// How many times its share an engine gets once it has ended the search of the size before.
const WINNER_FAVOUR: u64 = 8;
/// The cells of a table that nothing constrains, past which a countermodel is not written out.
const CELL_LIMIT: usize = 1 << 26;

/// The ways to search one size. Each is set up at its first turn.
enum Engine {
    Backtracking(Option<Box<Walk>>),
    /// The search of a listing, which gives up isomorphic partial tables.
    Orderly(Option<Box<Walk>>),
    Sat(Option<Box<Encoding>>),
}

// The places of the engines in their scheduler.
const BACKTRACKING: usize = 0;
const ORDERLY: usize = 1;
const SAT: usize = 2;

/// The search among the structures of one size.
pub struct OfSize {
    ground: Arc<Ground>,
    pinned: Model,
    engines: Scheduler<Engine>,
    /// The place of the engine that had the last turn.
    last: usize,
}

impl OfSize {
    /// `pinned` has the size, and the tables that are fixed.
    pub fn new(ground: &Arc<Ground>, pinned: Model) -> Self {
        Self::favouring(ground, pinned, BACKTRACKING)
    }

    /// The search of the next size, in which the engine that ended this one has most of the work.
    fn next(&self) -> Self {
        Self::favouring(&self.ground, Model::bare(self.pinned.size + 1), self.last)
    }

    fn favouring(ground: &Arc<Ground>, pinned: Model, winner: usize) -> Self {
        let share = |place: usize, share: u64| if place == winner { share * WINNER_FAVOUR } else { share };
        let alone = i128::from(LEAST_ALONE) + i128::from(ENCODING_WORK) * Encoding::extent(ground, pinned.size) as i128;
        let mut engines = Scheduler::default();
        engines.add("backtracking", 1, Engine::Backtracking(None));
        let is_symmetric = pinned.is_bare();
        let has_tables = ground.symbols.iter().any(|symbol| symbol.is_visible && symbol.arity > 0);
        let orderly = share(ORDERLY, u64::from(is_symmetric && has_tables));
        engines.add("orderly", orderly, Engine::Orderly(None)).charge(if winner == ORDERLY {
            0
        } else {
            LEAST_ALONE.into()
        });
        engines.add("sat", share(SAT, SOLVER_FAVOUR), Engine::Sat(None)).charge(alone * i128::from(SOLVER_FAVOUR));
        Self { ground: ground.clone(), pinned, engines, last: BACKTRACKING }
    }

    pub fn step(&mut self, meter: &mut Meter) -> Result<Progress<Model>, Stop> {
        let Self { ground, pinned, engines, last } = self;
        let is_symmetric = pinned.is_bare();
        let turn = engines.turn(meter, |engine, meter| match engine {
            Engine::Backtracking(Some(walk)) | Engine::Orderly(Some(walk)) => {
                Ok(walk.step(meter)?.map(|()| walk.model()))
            }
            Engine::Backtracking(walk) => {
                let symmetry = if is_symmetric { Symmetry::All } else { Symmetry::Only(Vec::new()) };
                *walk = Some(Walk::new(ground, pinned, symmetry, Aim::OneModel, meter)?.into());
                Ok(Progress::More)
            }
            Engine::Orderly(walk) => {
                *walk = Some(Walk::new(ground, pinned, Symmetry::All, Aim::Orderly, meter)?.into());
                Ok(Progress::More)
            }
            Engine::Sat(encoding) => {
                encoding.get_or_insert_with(|| Encoding::new(ground, pinned, is_symmetric).into()).step(meter)
            }
        });
        match turn {
            Some((place, Err(Stop::Memory))) if place != BACKTRACKING => {
                // It keeps its place, and gives its memory back.
                (engines[place].share, engines[place].search) = (0, Engine::Sat(None));
                engines.release(place);
                Ok(Progress::More)
            }
            Some((place, outcome)) => {
                *last = place;
                outcome
            }
            None => Ok(Progress::Exhausted),
        }
    }
}

/// Tries each size in turn, so that the model is a smallest.
pub struct Smallest {
    clausal: Clausal,
    ground: Arc<Ground>,
    search: OfSize,
    first_size: usize,
}

impl Smallest {
    /// The clauses must have the theory's laws.
    pub fn new(mut clausal: Clausal, first_size: usize) -> Self {
        let facts = of_finite_models(&mut clausal.ledger, &clausal.axioms);
        clausal.axioms.extend(facts);
        let ground = Arc::new(Ground::of(&clausal));
        Self { search: OfSize::new(&ground, Model::bare(first_size)), clausal, ground, first_size }
    }
}

impl Search<Countermodel> for Smallest {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Countermodel>, Stop> {
        Ok(match self.search.step(meter)? {
            Progress::Exhausted if self.search.pinned.size < SIZE_LIMIT => {
                self.search = self.search.next();
                Progress::More
            }
            Progress::Found(model) => match completed(&self.clausal, model) {
                Some((model, assignment)) => Progress::Found(Countermodel::Tables {
                    model: model.into(),
                    assignment,
                    smallest: self.first_size == 1,
                }),
                None => Progress::Exhausted,
            },
            Progress::Exhausted => Progress::Exhausted,
            Progress::More => Progress::More,
        })
    }

    fn report(&self) -> Vec<Attempt> {
        Attempt::models(self.first_size..self.search.pinned.size)
    }

    fn save(&self) -> Vec<u8> {
        self.search.pinned.size.to_le_bytes().into()
    }

    fn restore(&mut self, saved: &[u8]) {
        if let Ok(size) = saved.try_into().map(usize::from_le_bytes) {
            self.search = OfSize::new(&self.ground, Model::bare(size));
        }
    }
}

/// Gives each symbol of the arena's terms that has no table one of zeros.
fn fill_in(model: &mut Model, symbols: Vec<(String, usize)>, is_predicate: bool) -> Option<()> {
    for (name, arity) in symbols {
        let cells = model.size.checked_pow(arity as u32).filter(|&cells| cells <= CELL_LIMIT)?;
        let tables = if is_predicate { &mut model.relations } else { &mut model.operations };
        tables.entry(name).or_insert_with(|| Table { arity, values: vec![0; cells] });
    }
    Some(())
}

/// A model of the clauses as one of their problem: with the symbols that were removed, without those
/// that were brought in, and with the values of the goal's variables. `None` if a table would be too large.
pub fn completed(clausal: &Clausal, mut model: Model) -> Option<(Model, BTreeMap<String, usize>)> {
    let Clausal { ledger, definitions, .. } = clausal;
    let Problem { arena, theory, .. } = &ledger.problem;
    fill_in(&mut model, ledger.problem.operations(), false)?;
    fill_in(&mut model, ledger.problem.predicates(), true)?;
    for definition in definitions.iter().rev() {
        let (name, parameters) = match definition {
            Definition::Operation(head, _) => (arena.name_of(*head), arena.arguments(*head)),
            Definition::Predicate(ortho_logic::Formula::Holds(name, parameters), _) => (&**name, &parameters[..]),
            Definition::Predicate(..) => continue,
        };
        let table = model.tabulated(arena, parameters, |model, assignment| match definition {
            Definition::Operation(_, body) => model.values(arena, &[*body], assignment).get(body).copied(),
            Definition::Predicate(_, body) => model.truth(arena, body, assignment).map(usize::from),
        });
        let tables =
            if matches!(definition, Definition::Operation(..)) { &mut model.operations } else { &mut model.relations };
        tables.extend(table.map(|table| (name.to_owned(), table)));
    }
    let value =
        |constant: Term| model.operations.get(arena.name_of(constant)).map_or(0, |table| table.values[0].into());
    let assignment =
        ledger.constants.iter().map(|&(x, constant)| (arena.name_of(x).to_owned(), value(constant))).collect();
    let stated = ledger.problem.with_goal(&ledger.problem.goal);
    let (operations, predicates) = (stated.operations(), stated.predicates());
    model.operations.retain(|name, _| operations.binary_search_by(|symbol| symbol.0.cmp(name)).is_ok());
    model.relations.retain(|name, _| predicates.binary_search_by(|symbol| symbol.0.cmp(name)).is_ok());
    if theory.has_order() {
        model.known = Some(*theory);
        let places = model.ascending(0..model.size);
        let moved = |(name, value): (String, usize)| (name, places[value].into());
        return Some((model.relabelled(&places), BTreeMap::into_iter(assignment).map(moved).collect()));
    }
    Some((model, assignment))
}
