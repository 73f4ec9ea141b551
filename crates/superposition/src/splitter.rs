//! Clause splitting in the AVATAR architecture (Voronkov, CAV 2014).
//!
//! A clause whose components share no variable goes to the SAT solver, with a propositional literal for each. The solver's
//! model picks components to assert, and each clause records the assertions that it rests on. An empty clause with
//! assertions is a new propositional clause, after which the model changes.
//!
//! A clause is deleted with any of its assertions. One that was redundant only under further assertions is frozen, and
//! comes back when one of those is retracted. So the clauses always saturate the input and the asserted components.

use super::clause::{Assertion, Inference, Lineage, flipped};
use super::flat::{self, Cell};
use hashbrown::{HashMap, HashSet};
use ortho_logic::Lit;
use ortho_sat::{Derived, Solver};
use ortho_support::meter::{Meter, Stop};
use serde::{Deserialize, Serialize};
use std::sync::{Mutex, PoisonError};

#[derive(Default, Serialize, Deserialize)]
pub struct Component {
    /// Its variables are numbered in order of appearance. It is empty for a conjecture.
    pub cells: Vec<Cell>,
    pub lineage: Lineage,
    is_asserted: bool,
    /// The active clauses that rest on it, and the positions of the inferences that are frozen while it is asserted.
    dependents: Vec<usize>,
    frozen: Vec<usize>,
}

/// A split clause or an empty one, as the SAT solver sees it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Split {
    /// The number of the first-order clause.
    pub clause: usize,
    assertions: Vec<Assertion>,
    pub components: Vec<Assertion>,
}

/// What a new model asks of the saturation.
#[derive(Default)]
pub struct Changes {
    pub deleted: Vec<usize>,
    /// The inferences that have thawed, and those of the newly asserted components.
    pub restored: Vec<Inference>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Splitter {
    /// Each ground literal is next to its complement.
    pub components: Vec<Component>,
    frozen: Vec<Option<Inference>>,
    /// The clauses of the SAT solver, in the order in which it gets them.
    pub splits: Vec<Split>,
    /// The splits whose assertions hold, each of which needs an asserted component.
    open: Vec<Split>,
    /// Whether the model fails a split, and whether it fails an empty clause.
    pub is_stale: bool,
    pub has_conflict: bool,
    pub bytes: usize,
    #[serde(skip)]
    names: HashMap<Vec<Cell>, Assertion>,
    #[serde(skip)]
    known: HashSet<Vec<Lit>>,
    /// The solver, and how many of the splits it has. The lock only lets threads share a saturation that is at rest.
    #[serde(skip)]
    solver: Option<(Mutex<Solver>, usize)>,
}

/// The variable-disjoint components of a clause, each with its variables numbered anew and their old numbers.
pub fn components(clause: &[Cell]) -> Vec<(Vec<Cell>, Vec<u8>)> {
    let mut parts: Vec<(u128, Vec<Cell>)> = Vec::new();
    for literal in flat::terms(clause) {
        let (mut variables, mut cells) = (flat::variables(literal), Vec::new());
        let mine = variables;
        for (others, part) in parts.extract_if(.., |part| part.0 & mine != 0) {
            variables |= others;
            cells.extend(part);
        }
        cells.extend_from_slice(literal);
        parts.push((variables, cells));
    }
    let renumbered = |(_, mut cells): (u128, Vec<Cell>)| {
        let old = flat::renumber(&mut cells);
        (cells, old)
    };
    parts.into_iter().map(renumbered).collect()
}

impl Split {
    fn lits(&self) -> Vec<Lit> {
        let denied = self.assertions.iter().map(|&assertion| !Lit(assertion));
        let mut lits = Vec::from_iter(denied.chain(self.components.iter().map(|&component| Lit(component))));
        lits.sort_unstable();
        lits.dedup();
        lits
    }
}

impl Splitter {
    /// Asserts the negation of a conjecture, which the SAT solver never sees.
    pub fn assume(&mut self) -> Assertion {
        self.components.extend([Component { is_asserted: true, ..Component::default() }, Component::default()]);
        self.components.len() as Assertion - 2
    }

    pub fn hold(&self, assertions: &[Assertion]) -> bool {
        assertions.iter().all(|&assertion| self.components[assertion as usize].is_asserted)
    }

    pub fn depend(&mut self, clause: usize, assertions: &[Assertion]) {
        assertions.iter().for_each(|&assertion| self.components[assertion as usize].dependents.push(clause));
        self.bytes += 24 * assertions.len();
    }

    /// Keeps an inference until one of the assertions is retracted.
    pub fn freeze(&mut self, inference: Inference, assertions: &[Assertion]) {
        if !assertions.is_empty() {
            assertions.iter().for_each(|&assertion| self.components[assertion as usize].frozen.push(self.frozen.len()));
            self.frozen.push(Some(inference));
            self.bytes += 32 + 16 * assertions.len();
        }
    }

    /// The propositional literal of a component.
    fn name(&mut self, cells: Vec<Cell>, lineage: Lineage) -> Assertion {
        if !self.names.contains_key(&cells) {
            let mut complement = if flat::variables(&cells) == 0 { cells.clone() } else { Vec::new() };
            complement.iter_mut().take(1).for_each(|sign| *sign = flipped(*sign));
            // The solver tries false first, so a positive literal is asserted only where it must be.
            let is_second = !complement.is_empty() && !flat::is_positive(&cells);
            let pair = if is_second { [complement, cells.clone()] } else { [cells.clone(), complement] };
            for cells in pair {
                self.bytes += 300 + 8 * cells.len();
                self.names.insert(cells.clone(), self.components.len() as Assertion);
                self.components.push(Component { cells, lineage, ..Component::default() });
            }
        }
        self.names[&cells]
    }

    /// Hands a clause to the SAT solver. The empty clause has no parts.
    pub fn split(&mut self, clause: usize, assertions: Vec<Assertion>, parts: Vec<Vec<Cell>>, lineage: Lineage) {
        let components = parts.into_iter().map(|cells| self.name(cells, lineage)).collect();
        let split = Split { clause, assertions, components };
        if self.known.insert(split.lits()) {
            self.bytes += 300 + 20 * (split.assertions.len() + split.components.len());
            self.splits.push(split.clone());
        }
        self.has_conflict |= split.components.is_empty();
        self.is_stale = true;
        self.open.push(split);
    }

    pub fn retract(&mut self, assertion: Assertion, changes: &mut Changes) {
        let component = &mut self.components[assertion as usize];
        component.is_asserted = false;
        changes.deleted.append(&mut component.dependents);
        changes.restored.extend(component.frozen.drain(..).filter_map(|position| self.frozen[position].take()));
    }

    /// Works on a new model. `Some` says whether there is one.
    pub fn solve(&mut self, changes: &mut Changes, meter: &mut Meter) -> Result<Option<bool>, Stop> {
        let (mut lock, given) = self.solver.take().unwrap_or_else(|| (Solver::for_questions().into(), 0));
        let solver = lock.get_mut().unwrap_or_else(PoisonError::into_inner);
        let variables = solver.variables(0);
        solver.variables(self.components.len() / 2 - variables);
        self.splits[given..].iter().for_each(|split| solver.add(split.lits()));
        let outcome =
            meter.spend(10 * (self.components.len() + self.open.len())).and_then(|()| solver.advance(&[], meter));
        if outcome == Ok(Some(true)) {
            for assertion in 0..self.components.len() as Assertion {
                if self.hold(&[assertion]) && !solver.value(Lit(assertion)) {
                    self.retract(assertion, changes);
                }
            }
            let mut open = std::mem::take(&mut self.open);
            open.retain(|split| self.hold(&split.assertions));
            for Split { components, .. } in &open {
                if components.iter().all(|&component| !self.hold(&[component]))
                    && let Some(&chosen) = components.iter().find(|&&component| solver.value(Lit(component)))
                {
                    self.components[chosen as usize].is_asserted = true;
                    changes.restored.push(Inference::Component(chosen));
                }
            }
            (self.open, self.is_stale, self.has_conflict) = (open, false, false);
        }
        self.solver = Some((lock, self.splits.len()));
        outcome
    }

    /// Why there is no model, once [`solve`](Self::solve) has said so.
    pub fn refutation(&self, meter: &mut Meter) -> Result<Vec<Derived>, Stop> {
        self.solver
            .as_ref()
            .map_or(Ok(Vec::new()), |(lock, _)| lock.lock().unwrap_or_else(PoisonError::into_inner).refutation(meter))
    }

    /// Makes again what is not saved.
    pub fn rebuild(&mut self) {
        self.names = self.components.iter().map(|component| component.cells.clone()).zip(0..).collect();
        self.known = self.splits.iter().map(Split::lits).collect();
    }
}
