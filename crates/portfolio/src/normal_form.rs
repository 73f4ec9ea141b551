//! The normal form of one term, with a checked certificate on request.

use ortho_check::format::Certificate;
use ortho_evidence::Builder;
use ortho_logic::{Arena, Formula, Problem, Term, Theory};
use ortho_normal::{Normalized, basis};
use ortho_support::meter::{Meter, Stop};

pub struct NormalForm {
    pub arena: Arena,
    pub term: Term,
    /// The theory whose normal form it is, which may be weaker than the term's.
    pub basis: Theory,
    pub certificate: Option<Result<Certificate, ortho_check::Error>>,
}

impl NormalForm {
    /// The problem's claim is `term = term`.
    pub fn new(mut problem: Problem, certify: bool, meter: &mut Meter) -> Result<Self, Stop> {
        let (input, basis) = (problem.goal.claim.terms()[0], basis(problem.theory));
        let mut normalized = Normalized::new(&problem.arena, &[input], basis, certify, meter)?;
        if !certify {
            let term = normalized.terms(&mut problem.arena)[0];
            return Ok(Self { arena: problem.arena, term, basis, certificate: None });
        }
        let mut proof = Builder::new(problem);
        let justified = normalized.justify(&mut proof, meter)?;
        let term = justified.canonical.terms(proof.arena(), &normalized.roots)[0];
        drop(normalized);
        proof.problem.goal.claim = Formula::Eq(input, term);
        let certificate = proof.finish(&justified.equations[0]);
        let checked = ortho_check::check(&certificate).map(drop).map(|()| certificate);
        Ok(Self { arena: proof.problem.arena, term, basis, certificate: Some(checked) })
    }
}
