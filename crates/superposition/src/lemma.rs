//! Saturation as a way to derive one clause, the definition of a predicate, or short lemmas.

use crate::saturation::{Inputs, Saturation};
use crate::strategy::{LEMMA, Strategy};
use ortho_evidence::clauses::{Clausal, ClauseId, Ledger, Reason};
use ortho_logic::{Clause, Formula, Term};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Progress;

/// The work for each direction of a graph's definition, which follows in a few steps if it holds.
const GRAPH_WORK: u64 = 500_000;
/// The predicates that are tried as graphs. More would delay the search on a large file.
const GRAPH_LIMIT: usize = 8;

/// The work of finding lemmas for a finite search, their number, and the symbols and variables of each. A search has an
/// instance for all values of the variables, so longer ones cost more than they prune.
const LEMMA_WORK: u64 = 1_000_000;
const LEMMA_LIMIT: usize = 8;
const LEMMA_SYMBOLS: usize = 7;
const LEMMA_VARIABLES: usize = 2;

/// Adds short equations that follow from the axioms, as steps that no proof may cite.
pub fn add_short_lemmas(clausal: &mut Clausal, meter: &mut Meter) -> Result<(), Stop> {
    let (ledger, inputs) = (&mut clausal.ledger, Inputs { axioms: clausal.axioms.clone(), ..Inputs::default() });
    let mut saturation = Saturation::new(ledger, &inputs, &[], Strategy::default());
    meter.turn(LEMMA_WORK, |meter| {
        while matches!(saturation.advance(meter)?, Progress::More) {}
        Ok(())
    })?;
    let mut lemmas = saturation.short_equations(ledger, LEMMA_SYMBOLS);
    lemmas.retain(|&sides| ledger.problem.arena.variables(sides).len() <= LEMMA_VARIABLES);
    for [left, right] in lemmas.into_iter().take(LEMMA_LIMIT) {
        let equation = ledger.equation(left, right);
        clausal.axioms.push(ledger.add(vec![equation], Reason::Definition));
    }
    Ok(())
}

/// The step that states a clause of equations and predicates, if `axioms` give it within `work`.
pub fn derive(
    ledger: &mut Ledger,
    axioms: &[ClauseId],
    clause: &Clause,
    work: u64,
    meter: &mut Meter,
) -> Result<Option<ClauseId>, Stop> {
    let conjecture = ledger.conjecture(clause);
    let whole = conjecture.whole;
    let inputs = Inputs { axioms: axioms.to_vec(), denial: Vec::new(), conjectures: vec![conjecture] };
    meter.spend(20_000 + 3000 * axioms.len())?;
    let mut saturation = Saturation::new(ledger, &inputs, &[], LEMMA);
    let found = meter.turn(work, |meter| {
        loop {
            match saturation.advance(meter)? {
                Progress::More => {}
                Progress::Exhausted => return Ok(None),
                Progress::Found(conflict) => return Ok(Some(conflict)),
            }
        }
    })?;
    let Some(conflict) = found.flatten() else { return Ok(None) };
    let mut proof = saturation.step_of(ledger, conflict, meter)?;
    if ledger.literals(proof).is_empty() {
        proof = ledger.derive(vec![whole], vec![proof.into()]);
    }
    Ok(Some(ledger.established(proof)))
}

/// Removes a predicate, if `axioms` show within `work` for each direction that its atom says the same as an equation.
pub fn define(
    clausal: &mut Clausal,
    axioms: &[ClauseId],
    [atom, equation]: [Formula; 2],
    work: u64,
    meter: &mut Meter,
) -> Result<bool, Stop> {
    let mut steps = Vec::new();
    for [from, to] in [[&equation, &atom], [&atom, &equation]] {
        let half = Clause::new("", vec![from.clone()], to.clone());
        let Some(step) = derive(&mut clausal.ledger, axioms, &half, work, meter)? else { return Ok(false) };
        steps.push(step);
    }
    clausal.axioms.extend(steps);
    clausal.eliminate(false, meter).map(|()| true)
}

/// Removes each predicate that is the graph of an operation: one with an axiom such as `p(x, y, f(x, y))`, whose last
/// argument the other axioms show to be unique.
pub fn eliminate_graphs(clausal: &mut Clausal, meter: &mut Meter) -> Result<(), Stop> {
    let (ledger, arena) = (&clausal.ledger, &clausal.ledger.problem.arena);
    let totality = |&step: &ClauseId| {
        let &[literal] = ledger.literals(step) else { return None };
        let Formula::Holds(name, arguments) = ledger.atom(literal) else { return None };
        let (variables, values): (Vec<Term>, Vec<Term>) = arguments.iter().partition(|&&term| arena.is_var(term));
        let is_total = matches!(values[..], [value] if !variables.is_empty() && arena.arguments(value) == variables);
        (literal.is_positive() && is_total).then(|| (name.clone(), arguments.clone(), values[0]))
    };
    for (name, arguments, value) in Vec::from_iter(clausal.axioms.iter().filter_map(totality).take(GRAPH_LIMIT)) {
        let ledger = &mut clausal.ledger;
        let is_near = |&step: &ClauseId| {
            let atoms = || ledger.literals(step).iter().map(|&literal| ledger.atom(literal));
            let is_it = |atom: &Formula| matches!(atom, Formula::Holds(other, _) if *other == name);
            atoms().count() <= 3 && atoms().any(is_it)
        };
        let near = Vec::from_iter(clausal.axioms.iter().copied().filter(is_near));
        let result = ledger.fresh("z");
        let result = ledger.arena().var(&result);
        let atom =
            Formula::Holds(name, arguments.iter().map(|&term| if term == value { result } else { term }).collect());
        define(clausal, &near, [atom, Formula::Eq(value, result)], GRAPH_WORK, meter)?;
    }
    Ok(())
}
