//! The normal form of one term, with a checked certificate on request.

use crate::two_variables::{self, Forms};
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
        let exact =
            |arena: &Arena, term, theory| if two_variables::applies(theory, arena, term) { theory } else { basis };
        let theory = problem.theory;
        if !certify {
            let (term, mut arena) = (normalized.terms(&mut problem.arena)[0], problem.arena);
            let term = Forms::new(theory, &mut arena, term).map_or(term, |forms| forms.of(term));
            return Ok(Self { basis: exact(&arena, term, theory), arena, term, certificate: None });
        }
        let mut proof = Builder::new(problem);
        let justified = normalized.justify(&mut proof, meter)?;
        let (mut term, mut equation) =
            (justified.canonical.terms(proof.arena(), &normalized.roots)[0], justified.equations[0]);
        drop(normalized);
        if let Some(forms) = Forms::new(theory, proof.arena(), term) {
            // A step without a proof leaves a certificate that the checker rejects.
            equation =
                forms.justify(&mut proof, term, meter)?.map_or(equation, |last| proof.transitive(equation, last));
            term = forms.of(term);
        }
        proof.problem.goal.claim = Formula::Eq(input, term);
        let certificate = proof.finish(&equation);
        let checked = ortho_check::check(&certificate).map(drop).map(|()| certificate);
        Ok(Self {
            basis: exact(proof.arena(), term, theory),
            arena: proof.problem.arena,
            term,
            certificate: Some(checked),
        })
    }
}
