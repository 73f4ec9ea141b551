//! What holds in finite models only: a map of the domain into itself that has a left inverse has it on the right too.

use ortho_evidence::clauses::{ClauseId, Ledger, Literal, Reason};
use ortho_logic::{Node, Term};

/// Identities with more subterms give facts that cost more to instantiate than they prune.
const SUBTERM_LIMIT: usize = 16;

/// Consequences of the clauses in finite models, as steps that no proof may cite.
///
/// If `t = x` and every `x` of `t` lies in a copy of the subterm `s`, then `t` is an outer map after the inner map `s`. So the
/// two commute, and `s` is injective in `x`.
pub fn of_finite_models(ledger: &mut Ledger, clauses: &[ClauseId]) -> Vec<ClauseId> {
    let mut facts: Vec<Vec<_>> = Vec::new();
    let hole = ledger.fresh("x");
    let hole = ledger.arena().var(&hole);
    for [a, b] in Vec::from_iter(clauses.iter().filter_map(|&step| ledger.sides(step))) {
        let [whole, x] = if ledger.problem.arena.is_var(a) { [b, a] } else { [a, b] };
        let subterms = ledger.problem.arena.subterms([whole]);
        if !ledger.problem.arena.is_var(x) || subterms.len() > SUBTERM_LIMIT {
            continue;
        }
        for inner in subterms.into_iter().filter(|&inner| inner != x && inner != whole) {
            let arena = ledger.arena();
            let outer = arena.substituted(whole, &[(inner, hole)]);
            if !arena.variables([inner]).contains(&x) || arena.variables([outer]).contains(&x) {
                continue;
            }
            let outer = arena.substituted(outer, &[(hole, x)]);
            let (rotated, other) = (arena.substituted(inner, &[(x, outer)]), arena.substituted(inner, &[(x, hole)]));
            let is_flat = arena.arguments(inner).iter().all(|&argument: &Term| arena.is_var(argument));
            facts.push(vec![ledger.equation(rotated, x)]);
            facts.extend(is_flat.then(|| vec![ledger.equation(x, hole), !ledger.equation(inner, other)]));
        }
    }
    let mut known: hashbrown::HashSet<_> = clauses.iter().map(|&step| shape(ledger, ledger.literals(step))).collect();
    facts.retain(|literals| known.insert(shape(ledger, literals)));
    facts.into_iter().map(|literals| ledger.add(literals, Reason::Definition)).collect()
}

/// The symbols of a clause in a row, with numbers for its variables. It is the same for most variants of the clause.
fn shape(ledger: &Ledger, literals: &[Literal]) -> Vec<Result<Node, usize>> {
    let (arena, mut variables, mut shape) = (&ledger.problem.arena, Vec::new(), Vec::new());
    let mut open = Vec::from_iter(literals.iter().flat_map(|&literal| ledger.atom(literal).terms()));
    open.sort_by_key(|&term| !arena.is_var(term));
    while let Some(term) = open.pop().filter(|_| shape.len() < 4 * SUBTERM_LIMIT) {
        variables.extend((arena.is_var(term) && !variables.contains(&term)).then_some(term));
        shape.push(variables.iter().position(|&known| known == term).map_or(Ok(arena.node(term).blanked()), Err));
        open.extend(arena.arguments(term));
    }
    shape
}
