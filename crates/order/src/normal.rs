//! Proofs by normal forms, which use no hypothesis.

use ortho_check::format::Certificate;
use ortho_evidence::Builder;
use ortho_logic::{Arena, Formula, Law, Problem, Term, Theory};
use ortho_normal::Normalized;
use ortho_support::meter::{Meter, Stop};

/// A term that equals `high` if `low <= high`, and the term that it must equal. In a Boolean algebra
/// that is the test of section 6 of the OCBSL paper, `low' | high = 1`, which sees more.
pub fn test_of(arena: &mut Arena, theory: Theory, (low, high): (Term, Term)) -> [Term; 2] {
    if is_boolean(theory) {
        let not_low = arena.not(low);
        return [arena.join(not_low, high), Term::ONE];
    }
    [arena.join(low, high), high]
}

/// The proof of the claim, if the normal forms of `basis` show it.
pub fn prove(problem: &Problem, basis: Theory, meter: &mut Meter) -> Result<Option<Certificate>, Stop> {
    let mut proof = Builder::new(problem.clone());
    let claims = problem.goal.claim.inequalities();
    // Equal forms of the sides settle an equation, and a lattice form knows the order itself.
    let is_direct =
        basis.is_lattice() || (matches!(problem.goal.claim, Formula::Eq(..)) && !is_boolean(problem.theory));
    let pair = |&claim: &(Term, Term)| {
        if is_direct { [claim.0, claim.1] } else { test_of(proof.arena(), problem.theory, claim) }
    };
    let roots: Vec<_> = claims.iter().flat_map(pair).collect();
    let mut normalized = Normalized::new(proof.arena(), &roots, basis, true, meter)?;
    for index in 0..claims.len() {
        if !normalized.is_below(2 * index, 2 * index + 1, meter)? {
            return Ok(None);
        }
    }
    let justified = normalized.justify(&mut proof, meter)?;
    let mut facts = Vec::new();
    for (index, &(low, high)) in claims.iter().enumerate() {
        facts.push(if is_direct || !is_boolean(problem.theory) {
            let fact = normalized.prove_below(&mut proof, &justified, [2 * index, 2 * index + 1], meter)?;
            if is_direct { fact } else { proof.join(low, high, &[fact]) }
        } else {
            let total = normalized.prove_below(&mut proof, &justified, [2 * index + 1, 2 * index], meter)?;
            let not_low = proof.arena().not(low);
            let (clash, cover) = (proof.arena().meet(low, not_low), proof.arena().join(high, not_low));
            let premises = [proof.meet(clash, high, &[]), proof.join(low, cover, &[total])];
            proof.law(Law::Distributive, &[low, high, not_low], 0, &premises)
        });
    }
    Ok(Some(proof.finish(&facts)))
}

fn is_boolean(theory: Theory) -> bool {
    theory.is_two_valued() && theory.has_complement()
}
