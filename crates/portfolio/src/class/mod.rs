//! The finite models of any axioms, one size at a time: all of them up to isomorphism, or any one.

mod find;
mod lattices;
mod list;
pub mod numbers;
mod plan;
mod scout;

pub use lattices::Signature;
pub use list::Part;
pub use scout::Scout;

use crate::recognition::{Bridge, Recogniser};
use lattices::Lattices;
use ortho_evidence::clauses::Clausal;
use ortho_logic::{Clause, Formula, Problem, Sorting, Theory};
use ortho_models::finite::{Graphs, Ground, Meaning};
use ortho_structures::model::Model;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Progress;
use ortho_syntax::laws;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The operations and predicates that a problem mentions.
pub fn signature(problem: &Problem) -> Signature {
    let operations = problem.operations().into_iter().map(|(name, arity)| (Meaning::Operation(name), arity));
    operations.chain(problem.predicates().into_iter().map(|(name, arity)| (Meaning::Predicate(name), arity))).collect()
}

/// What is known of a lattice that all the models have.
enum Knowledge {
    Nothing,
    Looking(Box<Recogniser>),
    Found(Box<Lattices>),
    NotFound,
}

/// A way to list a size other than over lattices.
enum Plan {
    /// The walk among all tables has ended already, with these models.
    Listed(Vec<Model>),
    AllTables,
}

/// The structures in which a problem's axioms hold and its goal fails.
pub struct Class {
    theory: Theory,
    /// With the theory's laws.
    clausal: Clausal,
    /// The symbols that a model consists of. The others only have to exist.
    visible: Signature,
    /// The relations that the clauses and the visible symbols have as partial operations.
    graphs: Graphs,
    ground: Arc<Ground>,
    knowledge: Knowledge,
    /// The sizes that are not to be listed over lattices.
    plans: BTreeMap<usize, Plan>,
    /// The numerals that name elements.
    numerals: Vec<usize>,
    sorting: Option<Arc<Sorting>>,
}

/// The problem's clauses, with equations for its order. No symbol is removed.
fn clauses(mut problem: Problem, meter: &mut Meter) -> Result<Clausal, Stop> {
    let Problem { arena, axioms, goal, .. } = &mut problem;
    for Clause { hypotheses, claim, .. } in axioms.iter_mut().chain([goal]) {
        for formula in hypotheses.iter_mut().chain([claim]) {
            *formula = formula.map_atoms(&mut |atom| match *atom {
                Formula::Le(a, b) => Formula::Eq(arena.join(a, b), b),
                _ => atom.clone(),
            });
        }
    }
    Clausal::as_written(&problem, meter)
}

impl Class {
    /// A model has the theory's operations and `visible`.
    pub fn new(problem: &Problem, visible: Signature, meter: &mut Meter) -> Result<Self, Stop> {
        let has_relations = problem.predicates().iter().any(|predicate| predicate.1 > 1);
        let graphs = if has_relations { Graphs::of(&Clausal::as_written(problem, meter)?) } else { Graphs::default() };
        let (problem, visible) = (&graphs.encoded(problem), graphs.symbols(visible));
        let clauses = |problem: Problem, meter: &mut Meter| {
            let mut clausal = clauses(problem, meter)?;
            graphs.resolve(&mut clausal);
            Ok(clausal)
        };
        let (theory, mut whole) = (problem.theory, problem.clone());
        for law in laws::basis(theory).filter(|_| theory.has_order()) {
            whole.axioms.push(law.goal.copied(&law.arena, &mut whole.arena));
        }
        let knowledge = match theory.is_lattice() {
            true => {
                let stated = clauses(problem.clone(), meter)?;
                let steps = stated.clauses().collect();
                Knowledge::Found(Lattices::new(Bridge::identity(theory), stated.ledger, steps, &visible, meter)?.into())
            }
            false if theory.has_order() => Knowledge::NotFound,
            false => Knowledge::Nothing,
        };
        let clausal = clauses(whole, meter)?;
        let ground = Ground::new(&clausal.ledger, clausal.clauses(), visible.clone()).into();
        Ok(Self {
            theory,
            clausal,
            visible,
            graphs,
            ground,
            knowledge,
            plans: BTreeMap::new(),
            numerals: Vec::new(),
            sorting: None,
        })
    }

    /// The same for a problem whose numerals are distinct. Each is the element of that number.
    pub fn with_numerals(problem: &Problem, visible: Signature, meter: &mut Meter) -> Result<Self, Stop> {
        let numerals = problem.arena.terms().filter_map(|term| Some(problem.arena.numeral(term)? as usize));
        Ok(Self { numerals: numerals.collect(), ..Self::new(problem, visible, meter)? })
    }

    /// The same for a problem whose variables are guarded by their sorts. A size counts the elements of all sorts.
    pub fn with_sorts(
        mut problem: Problem,
        sorting: &Arc<Sorting>,
        visible: Signature,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        problem.axioms.extend(sorting.exact_axioms(&mut problem.arena));
        Ok(Self { sorting: Some(sorting.clone()), ..Self::new(&problem, visible, meter)? })
    }

    /// The same for a problem without a theory, where the witnesses of `exists` belong to a model too.
    pub fn with_witnesses(problem: &Problem, meter: &mut Meter) -> Result<Self, Stop> {
        let class = Self::new(problem, signature(problem), meter)?;
        let mut visible = class.visible.clone();
        let witnesses = class.ground.symbols.iter().filter(|symbol| !symbol.is_visible && !symbol.is_predicate());
        visible.extend(witnesses.map(|symbol| (symbol.meaning.clone(), symbol.arity)));
        let ground = Ground::new(&class.clausal.ledger, class.clausal.clauses(), visible.clone()).into();
        Ok(Self { visible, ground, ..class })
    }

    fn is_looking(&self) -> bool {
        matches!(self.knowledge, Knowledge::Nothing | Knowledge::Looking(_))
    }

    /// One step towards a lattice. If it is cut short, there are no more.
    fn look(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        meter.spend(100)?;
        let known = std::mem::replace(&mut self.knowledge, Knowledge::NotFound);
        let mut next = |knowledge| match knowledge {
            Knowledge::Looking(mut recogniser) => Ok(match recogniser.step(meter)? {
                Progress::More => Knowledge::Looking(recogniser),
                Progress::Exhausted => Knowledge::NotFound,
                Progress::Found(bridge) => {
                    Lattices::recognised(&self.clausal, &self.ground, &self.visible, bridge, recogniser.clausal, meter)?
                        .map_or(Knowledge::NotFound, |lattices| Knowledge::Found(lattices.into()))
                }
            }),
            _ => {
                let mut clausal = self.clausal.clone();
                clausal.eliminate(false, meter)?;
                Ok(Knowledge::Looking(Recogniser::new(clausal, meter)?.into()))
            }
        };
        match next(known) {
            Ok(knowledge) => self.knowledge = knowledge,
            Err(Stop::Memory) => {}
            Err(stop) => return Err(stop),
        }
        Ok(())
    }

    /// The lattices to build on, unless tables are pinned already.
    fn lattices(&self, pinned: &Model) -> Option<(&Lattices, ortho_structures::generate::Generator)> {
        let Knowledge::Found(lattices) = &self.knowledge else { return None };
        Some((
            &**lattices,
            lattices.generator(pinned.size).filter(|_| pinned.is_bare() && !self.plans.contains_key(&pinned.size))?,
        ))
    }

    /// The visible part of the tables that were filled around `pinned`.
    fn shown(&self, pinned: &Model, mut model: Model) -> Model {
        let is_visible = |meaning: Meaning| self.visible.iter().any(|symbol| symbol.0 == meaning);
        model.operations.retain(|name, _| is_visible(Meaning::Operation(name.clone())));
        model.relations.retain(|name, _| is_visible(Meaning::Predicate(name.clone())));
        self.graphs.decode(&mut model);
        let known = Some(self.theory);
        match self.theory.has_order() {
            false if let Some(sorting) = &self.sorting => model.separated(sorting).0,
            false if !self.numerals.is_empty() => model.relabelled(&model.numeral_places()),
            false => model,
            true if pinned.has_order() => {
                Model { operations: model.operations, relations: model.relations, known, ..pinned.clone() }
            }
            true => Model { known, ..model.relabelled(&model.ascending(0..model.size)) },
        }
    }
}
