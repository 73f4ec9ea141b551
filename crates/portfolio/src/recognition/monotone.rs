//! The other operations that keep or reverse the order in an argument, or have a residual there.

use super::bridge::Bridge;
use super::samples::Samples;
use ortho_evidence::clauses::Clausal;
use ortho_logic::{Arena, Clause, Formula, Symbol, Term};
use ortho_superposition as saturate;
use ortho_support::meter::{Meter, Stop};

/// The work for each law. One that follows from distribution over the join takes a fraction of it.
const LAW_WORK: u64 = 2_000_000;

/// The laws that these operations may obey, in the theory's terms. `[x, y, z]` are variables.
fn candidates(arena: &mut Arena, symbols: &[(Symbol, usize)], [x, y, z]: [Term; 3]) -> Vec<Clause> {
    let places = symbols.iter().flat_map(|&(symbol, arity)| (0..arity).map(move |place| (symbol, arity, place)));
    let mut at = |(symbol, arity, place): (Symbol, usize, usize), term: Term| {
        arena.op(symbol, &Vec::from_iter((0..arity).map(|position| if position == place { term } else { z })))
    };
    let mut rules = Vec::new();
    for first in places.clone() {
        let (low, high) = (at(first, x), at(first, y));
        rules.extend([[[x, y], [low, high]], [[x, y], [high, low]]]);
        for second in places.clone().filter(|second| second.0 != first.0 && second.1 == first.1) {
            let sides = [[low, y], [x, at(second, y)]];
            rules.extend([sides, [sides[1], sides[0]]]);
        }
    }
    let rule = |[[a, b], [c, d]]: [[Term; 2]; 2]| Clause::new("order", vec![Formula::Le(a, b)], Formula::Le(c, d));
    rules.into_iter().map(rule).collect()
}

/// Adds each such law that the samples allow and saturation proves.
pub fn add_laws(clausal: &mut Clausal, bridge: &Bridge, samples: &Samples, meter: &mut Meter) -> Result<(), Stop> {
    let (symbols, ledger) = (super::guess::symbols(clausal), &mut clausal.ledger);
    let is_other = |symbol: &&Symbol| bridge.roles().iter().all(|role| role.1 != **symbol);
    let others = (1..3).flat_map(|arity| symbols[arity].iter().filter(is_other).map(move |&symbol| (symbol, arity)));
    let (variables, axioms) =
        ([0, 1, 2].map(|place| ledger.variable(place)), [bridge.basis(), &clausal.axioms].concat());
    let mut budget = 10 * LAW_WORK;
    for law in candidates(ledger.arena(), &Vec::from_iter(others), variables) {
        let Some(law) = bridge.up_clause(ledger, &law).filter(|_| !samples.is_empty()) else { continue };
        meter.spend(5000)?;
        if samples.allow(&ledger.problem.arena, &law) {
            let before = meter.spent();
            clausal.axioms.extend(saturate::derive(ledger, &axioms, &law, LAW_WORK.min(budget), meter)?);
            budget = budget.saturating_sub(meter.spent() - before);
        }
        if budget == 0 {
            break;
        }
    }
    Ok(())
}
