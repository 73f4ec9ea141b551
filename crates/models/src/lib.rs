//! Countermodel search. Each search runs in metered steps and ends in a [`Countermodel`].
//!
//! | Search | Method |
//! |---|---|
//! | [`Walk`], [`Sample`] | Test the goal in every generated model of each size, and in chosen large ones. |
//! | [`Guided`] | Grows a structure from the goal's variables, with the lattice laws built in. |
//! | [`finite`] | Finds or lists the models of any clauses, as Mace4 does, or with a SAT solver. |
//! | [`Structured`] | Tries affine models, their extensions, and tables with a given automorphism. |
//! | [`Spans`], [`InIntegers`] | Look for infinite models, among the subspaces of Q^n and in the integers. |
//!
//! # Invariants
//!
//! - No search is trusted. A countermodel counts once the checker accepts its [certificate](Countermodel::certificate).
//! - A size is ruled out only by an exhaustive search, since no certificate covers the claim that a model is smallest.
//! - Random choices have fixed seeds, so runs repeat.

mod clauses;
mod code;
pub mod finite;
mod guided;
mod integers;
mod partial;
mod sample;
mod structured;
mod subspaces;
#[cfg(test)]
mod tests;
mod walk;

pub use guided::Guided;
pub use integers::InIntegers;
pub use sample::Sample;
pub use structured::Structured;
pub use subspaces::{Spans, Subspaces};
pub use walk::Walk;

use ortho_check::format::{Certificate, Evidence};
use ortho_evidence::assemble;
use ortho_logic::{Law, Problem, Term};
use ortho_structures::evaluate::{Evaluator, Prepared};
use ortho_structures::model::{Frame, Implicit, Kripke, Model, Table};
use ortho_support::bits::members;
use ortho_support::meter::{Meter, Stop};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Compiling cannot be interrupted, so a problem with more terms is left to the guided search.
const COMPILED: usize = 200_000;

/// Gives each operation that the model lacks a table of zeros. It fails if a table would have more than `limit` cells.
fn add_missing_operations(model: &mut Model, problem: &Problem, limit: usize) -> Option<()> {
    problem.operations().into_iter().try_for_each(|(name, arity)| {
        let cells = model.size.checked_pow(arity as u32).filter(|&cells| cells <= limit)?;
        model.operations.entry(name).or_insert_with(|| Table { arity, values: vec![0; cells] });
        Some(())
    })
}

#[derive(Clone, Debug)]
pub enum Countermodel {
    Tables {
        model: Box<Model>,
        assignment: BTreeMap<String, usize>,
        /// Every smaller size has been ruled out.
        smallest: bool,
    },
    Frame(Frame),
    Implicit(Implicit),
    Subspaces(Subspaces),
}

impl Countermodel {
    pub fn new(model: Model, assignment: BTreeMap<String, usize>) -> Self {
        Self::Tables { model: model.into(), assignment, smallest: false }
    }

    /// A frame's lattice as tables, if it has at most `limit` elements.
    pub fn tabulated(frame: &Frame, problem: &Problem, limit: usize) -> Option<Self> {
        let (model, elements) = frame.lattice(limit)?;
        Self::with_values(model, frame.values.iter().map(|value| value.0).zip(elements).collect(), problem)
    }

    /// Tables, if the algebra has at most `limit` elements, and else its description.
    pub fn described(implicit: Implicit, problem: &Problem, limit: usize) -> Self {
        let tables = implicit.algebra(limit).and_then(|(model, values)| Self::with_values(model, values, problem));
        tables.unwrap_or(Self::Implicit(implicit))
    }

    /// Its Kripke frame, in a theory of Heyting algebras.
    pub fn kripke(&self, problem: &Problem) -> Option<Kripke> {
        match self {
            Self::Implicit(Implicit::Kripke(frame)) => Some(frame.clone()),
            Self::Tables { model, assignment, .. } if problem.theory.obeys(Law::Idempotent) && model.size > 1 => {
                Some(Kripke::of(model, problem, assignment))
            }
            _ => None,
        }
    }

    /// Gives the variables and the applications, each after its arguments, these elements.
    fn with_values(mut model: Model, values: Vec<(Term, usize)>, problem: &Problem) -> Option<Self> {
        let (arena, mut assignment) = (&problem.arena, BTreeMap::new());
        add_missing_operations(&mut model, problem, 1 << 20)?;
        for (term, element) in values {
            let values = model.values(arena, arena.arguments(term), &assignment);
            let cell = arena.arguments(term).iter().fold(0, |cell, argument| cell * model.size + values[argument]);
            match model.operations.get_mut(arena.name_of(term)).filter(|_| !arena.is_var(term)) {
                Some(table) => table.values[cell] = element as _,
                None => drop(assignment.insert(arena.name_of(term).to_owned(), element)),
            }
        }
        Some(Self::new(model, assignment))
    }

    pub fn certificate(&self, problem: &Problem) -> Certificate {
        let widen = |numbers: &mut dyn Iterator<Item = usize>| numbers.map(|number| number as u32).collect::<Vec<_>>();
        let table = |(name, table): (&str, &Table)| {
            (name.to_owned(), widen(&mut table.values.iter().map(|&value| value.into())))
        };
        let evidence = match self {
            Self::Subspaces(subspaces) => return subspaces.certificate(problem),
            Self::Tables { model, assignment, .. } => {
                let (size, has_order) = (model.size as u32, problem.theory.has_order());
                let tables = model.built_in().filter(|_| has_order).map(table).collect();
                let [operations, relations] = [&model.operations, &model.relations]
                    .map(|tables| tables.iter().map(|(name, values)| table((name, values))).collect());
                let assignment = assignment.iter().map(|(name, &value)| (name.clone(), value as u32)).collect();
                match has_order && model.relations.is_empty() {
                    true => Evidence::Tables { size, tables, operations, assignment },
                    false => Evidence::Structure { size, tables, operations, relations, assignment },
                }
            }
            Self::Implicit(implicit @ Implicit::Rewriting(system)) => {
                return assemble(
                    &Problem { arena: system.arena.clone(), ..problem.clone() },
                    Vec::new(),
                    implicit.evidence(),
                );
            }
            Self::Implicit(implicit) => implicit.evidence(),
            Self::Frame(Frame { relation, values, .. }) => Evidence::Polarity {
                columns: relation.size() as u32,
                rows: (0..relation.size()).map(|point| widen(&mut members(relation.row(point)))).collect(),
                values: values.iter().map(|(term, points)| (term.0, widen(&mut points.iter().copied()))).collect(),
            },
        };
        assemble(problem, Vec::new(), evidence)
    }
}

/// A value that all its clones share, on any thread.
#[derive(Clone)]
pub struct Shared<T>(Arc<Mutex<T>>);

impl<T: Copy> Shared<T> {
    fn new(value: T) -> Self {
        Self(Arc::new(value.into()))
    }

    pub fn get(&self) -> T {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn set(&self, value: T) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = value;
    }
}

/// A problem with bounds on the size of its countermodels. Each search holds a clone, and all clones share the bounds.
#[derive(Clone)]
pub struct Target {
    pub problem: Arc<Problem>,
    /// The size at which the searches start.
    pub first_size: usize,
    /// No countermodel has a size from the first up to this one.
    pub floor: Shared<usize>,
    /// Only a countermodel smaller than this is of interest.
    pub ceiling: Shared<usize>,
    /// No finite countermodel exists.
    pub is_hopeless: Shared<bool>,
    /// The compiled goal and then the compiled axioms, unless one has too many variables or terms.
    evaluators: Arc<OnceLock<Option<Vec<Evaluator>>>>,
}

impl Target {
    pub fn new(problem: Arc<Problem>, first_size: usize) -> Self {
        let (floor, ceiling) = (Shared::new(first_size), Shared::new(usize::MAX));
        Self { problem, first_size, floor, ceiling, is_hopeless: Shared::new(false), evaluators: Arc::default() }
    }

    fn evaluators(&self) -> Option<&[Evaluator]> {
        let arena = &self.problem.arena;
        let compile = |clause| (arena.len() <= COMPILED).then(|| Evaluator::new(arena, clause))?;
        let clauses = || [&self.problem.goal].into_iter().chain(&self.problem.axioms);
        self.evaluators.get_or_init(|| clauses().map(compile).collect()).as_deref()
    }

    pub fn rule_out(&self, size: usize) {
        self.floor.set(self.floor.get().max(size + 1));
    }

    /// The countermodel that a model of the theory gives, if any.
    fn test(&self, model: &Prepared, meter: &mut Meter) -> Result<Option<Countermodel>, Stop> {
        let Some([goal, axioms @ ..]) = self.evaluators() else { return Ok(None) };
        // A model that breaks an axiom shows it soon, so the cheaper of the two comes first.
        let (early, late): (Vec<_>, Vec<_>) = axioms.iter().partition(|axiom| axiom.variables() <= goal.variables());
        let obeys = |axioms: Vec<&Evaluator>, meter: &mut Meter| {
            axioms.iter().try_fold(true, |all, axiom| Ok(all && axiom.counterexample(model, meter)?.is_none()))
        };
        if !obeys(early, meter)? {
            return Ok(None);
        }
        let Some(assignment) = goal.counterexample(model, meter)? else { return Ok(None) };
        Ok(obeys(late, meter)?.then(|| Countermodel::new(Model::clone(model), assignment)))
    }
}
