//! Finds and counts the assignments under which a clause fails in a model.

mod circuit;
mod eliminate;
mod kernel;
mod nest;
mod plan;
mod query;
#[cfg(test)]
mod tests;

use crate::model::Model;
pub use circuit::VARIABLE_LIMIT;
use circuit::{Circuit, Needed};
pub use kernel::Prepared;
use ortho_logic::{Arena, Clause, Node, Theory};
use ortho_support::meter::{Meter, Stop};
use ortho_syntax::laws;
use plan::Plan;
pub use query::{Failures, Query};
use std::collections::BTreeMap;
use std::sync::{LazyLock, OnceLock};

/// A clause, compiled once for any number of models.
pub struct Evaluator {
    arena: Arena,
    clause: Clause,
    circuit: Circuit,
    nest: Plan,
    /// An order of the variables that leaves few values alive between them, if there is one.
    elimination: OnceLock<Option<Plan>>,
}

impl Evaluator {
    /// `None` if the clause has more than [`VARIABLE_LIMIT`] variables.
    pub fn new(source: &Arena, clause: &Clause) -> Option<Self> {
        let mut arena = Arena::default();
        let clause = clause.copied(source, &mut arena);
        let circuit = Circuit::new(&arena, &clause)?;
        Some(Self { nest: Plan::for_nest(&circuit), elimination: OnceLock::new(), arena, clause, circuit })
    }

    /// An operation or relation of the clause that `model` lacks.
    pub fn missing(&self, model: &Prepared) -> Option<String> {
        if self.circuit.needs_order && !model.has_order() {
            return Some("meet and join".into());
        }
        Some(match *self.circuit.tables.iter().find(|needed| model.supply(&self.arena, needed).is_none())? {
            Needed::Relation(ref name, arity) => format!("relation `{name}` of arity {arity}"),
            Needed::Operation(term) => match self.arena.node(term) {
                Node::Not(_) => "complement".into(),
                Node::Op(..) => {
                    format!("operation `{}` of arity {}", self.arena.name_of(term), self.arena.arguments(term).len())
                }
                _ => "product".into(),
            },
        })
    }

    /// The model must have every operation and relation of the clause.
    pub fn run(&self, model: &Prepared, query: Query, meter: &mut Meter) -> Result<Failures, Stop> {
        let bound = kernel::Bound::new(model, &self.arena, &self.circuit.tables, query.level);
        let assignments = (model.size as f64).powi(self.circuit.free as i32);
        if assignments > 1e6 && model.size <= kernel::BYTE_LIMIT && !self.circuit.quantified {
            let plan = self.elimination.get_or_init(|| Plan::for_elimination(&self.circuit));
            if let Some(failures) = plan.as_ref().map(|plan| eliminate::run(plan, &bound, meter)).transpose()?.flatten()
            {
                return Ok(failures);
            }
        }
        nest::run(&self.nest, &bound, query, meter)
    }

    /// The first failing assignment, by name.
    pub fn assignment(&self, model: &Model, failures: &Failures) -> Option<BTreeMap<String, usize>> {
        let name = |term| self.arena.name_of(term).to_owned();
        let free = self.circuit.variables.iter().zip(failures.first.as_ref()?);
        let mut assignment: BTreeMap<_, _> = free.map(|(&variable, &value)| (name(variable), value)).collect();
        for &(variable, term) in &self.circuit.defined {
            assignment.insert(name(variable), model.values(&self.arena, &[term], &assignment)[&term]);
        }
        Some(assignment)
    }

    /// The first failing assignment, if there is one.
    pub fn counterexample(&self, model: &Prepared, meter: &mut Meter) -> Result<Option<BTreeMap<String, usize>>, Stop> {
        Ok(self.assignment(model, &self.run(model, Query::default(), meter)?))
    }

    /// The number of variables that its loops run over.
    pub fn variables(&self) -> usize {
        self.circuit.free
    }

    pub fn name(&self) -> &str {
        &self.clause.name
    }
}

/// Why `model` is not of `theory`, if it is not.
pub fn violation(model: &Prepared, theory: Theory, meter: &mut Meter) -> Result<Option<String>, Stop> {
    static LAWS: LazyLock<Vec<OnceLock<Option<Evaluator>>>> =
        LazyLock::new(|| laws::all().map(|_| OnceLock::new()).collect());
    // Compiled clauses regroup meets and joins, so they cannot test the laws that allow it.
    if theory.has_order() && !model.known.is_some_and(Theory::has_order) {
        if !model.has_order() {
            return Ok(Some("it has no meet and join".into()));
        }
        for (name, table) in [("join", &model.join), ("meet", &model.meet)] {
            if !table.is_semilattice(model.size) {
                return Ok(Some(format!("its {name} is not idempotent, commutative and associative")));
            }
        }
    }
    for (index, law) in laws::all()
        .filter(|&(law, _)| laws::belongs(law, theory) && !model.known.is_some_and(|known| laws::belongs(law, known)))
    {
        let Some(law) = LAWS[index].get_or_init(|| Evaluator::new(&law.arena, &law.goal)) else { continue };
        if let Some(operation) = law.missing(model) {
            return Ok(Some(format!("it has no {operation}")));
        }
        if law.run(model, Query::default(), meter)?.count > 0 {
            return Ok(Some(format!("it breaks the law `{}`", law.name())));
        }
    }
    Ok(None)
}
