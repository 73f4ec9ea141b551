//! The user's own structures, which are tried before any search.

use ortho_logic::Problem;
use ortho_models::Countermodel;
use ortho_structures::evaluate::{Evaluator, Prepared, violation};
use ortho_structures::model::{Model, has_sums};
use ortho_support::meter::{Meter, Stop};

/// The first of the structures in which the theory and the axioms hold and the goal fails, with the problem's symbols.
pub fn countermodel(
    problem: &Problem,
    structures: &[Prepared],
    meter: &mut Meter,
) -> Result<Option<Countermodel>, Stop> {
    // No finite lattice refutes a law of Hilbert space.
    let clauses = [&problem.goal]
        .into_iter()
        .chain(&problem.axioms)
        .filter(|_| !structures.is_empty() && !problem.theory.is_hilbert());
    let evaluators: Option<Vec<_>> = clauses.map(|clause| Evaluator::new(&problem.arena, clause)).collect();
    let Some(evaluators @ [goal, axioms @ ..]) = evaluators.as_deref() else { return Ok(None) };
    let summed = structures
        .iter()
        .filter(|_| has_sums(problem))
        .filter_map(|structure| Model::clone(structure).with_sums().ok());
    let summed = Vec::from_iter(summed.map(Prepared::from));
    let structures = if summed.is_empty() { structures } else { &summed };
    for structure in
        structures.iter().filter(|structure| evaluators.iter().all(|clause| clause.missing(structure).is_none()))
    {
        let Some(assignment) = goal.counterexample(structure, meter)? else { continue };
        let mut obeys = violation(structure, problem.theory, meter)?.is_none();
        for axiom in axioms {
            obeys = obeys && axiom.counterexample(structure, meter)?.is_none();
        }
        if obeys {
            return Ok(Some(Countermodel::new(reduct(structure, problem), assignment)));
        }
    }
    Ok(None)
}

/// The structure with just the operations of the problem, under its names.
fn reduct(structure: &Model, problem: &Problem) -> Model {
    let theory = problem.theory;
    let mut model = if theory.has_order() { structure.clone() } else { Model::bare(structure.size) };
    model.operations = problem
        .operations()
        .into_iter()
        .filter_map(|(name, arity)| Some((name.clone(), structure.operation(&name, arity)?.clone())))
        .collect();
    model.relations = problem
        .predicates()
        .into_iter()
        .filter_map(|(name, arity)| Some((name.clone(), structure.relation(&name, arity)?.clone())))
        .collect();
    model.complement = model.complement.filter(|_| theory.has_complement());
    [model.product, model.residuum] =
        [model.product, model.residuum].map(|table| table.filter(|_| theory.is_residuated()));
    Model { symbols: Default::default(), known: theory.has_order().then_some(theory), ..model }
}
