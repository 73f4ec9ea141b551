//! The statement of a certificate, as Coq will state it.

use super::text::{Parameter, Text};
use crate::elaboration::{ensure_one_arity, state};
use ortho_check::format::{Certificate, Evidence};
use ortho_evidence::{Loaded, Stated};
use ortho_logic::Problem;

/// What a certificate is about, as Coq will state it.
pub struct Subject {
    pub problem: Problem,
    pub loaded: Loaded,
    pub axioms: Vec<Stated>,
    pub goal: Stated,
    /// With their arities. The fresh ones of a proof by clauses are not among them.
    pub operations: Vec<(String, usize)>,
    pub predicates: Vec<(String, usize)>,
    pub has_clauses: bool,
    /// Its logic is that of [`super::relative`], for the tactic.
    pub is_relative: bool,
}

/// What the certificate rests on that the library lacks.
fn objection(certificate: &Certificate, problem: &Problem) -> Option<&'static str> {
    Some(match certificate.evidence {
        _ if problem.theory.is_hilbert() => {
            "the theory `hilbert` is about Hilbert spaces, which Coq's library lacks; `ortho check` verifies its \
             certificate, and what holds in `oml` can be exported from there"
        }
        Evidence::Subspaces { .. } => {
            "its countermodel consists of subspaces of Q^n, and Coq's library has no linear algebra; `ortho check` \
             verifies its certificate"
        }
        _ => return None,
    })
}

impl Subject {
    pub fn new(certificate: &Certificate, is_relative: bool) -> Result<Self, String> {
        let (mut problem, loaded) = Loaded::problem(certificate);
        if let Some(objection) = objection(certificate, &problem) {
            return Err(format!("the Coq export cannot express it: {objection}"));
        }
        ensure_one_arity(certificate, &problem, &loaded)?;
        let has_clauses = matches!(certificate.evidence, Evidence::Clauses { .. });
        let operations = if has_clauses { problem.with_goal(&problem.goal).operations() } else { problem.operations() };
        let Problem { arena, axioms, goal, .. } = &mut problem;
        let mut state = |clause| state(arena, clause, !is_relative && !has_clauses);
        let (axioms, goal) = (axioms.iter().map(&mut state).collect::<Result<_, _>>()?, state(goal)?);
        Ok(Self {
            predicates: problem.predicates(),
            problem,
            loaded,
            axioms,
            goal,
            operations,
            has_clauses,
            is_relative,
        })
    }

    /// The operations, and then the predicates.
    pub fn symbols(&self) -> Vec<Parameter> {
        let text = Text::new(&self.problem.arena);
        let operations = self.operations.iter().map(|(name, arity)| text.operation(name, *arity));
        operations.chain(self.predicates.iter().map(|(name, arity)| text.predicate(name, *arity))).collect()
    }

    /// The statement for all structures of the theory. If `is_staged`, an axiom binds each variable
    /// as late as it can, which lets a computation stop early.
    pub fn statement(&self, is_staged: bool) -> String {
        let text = Text::new(&self.problem.arena);
        let axioms = self.axioms.iter().map(|axiom| format!("  ({}) ->\n", text.clause(axiom, is_staged)));
        let symbols = self.symbols().into_iter().map(|Parameter { binder, proper, .. }| match proper {
            Some(proper) => format!("  forall {binder}, {proper} ->\n"),
            None => format!("  forall {binder},\n"),
        });
        let assumed: String = symbols.chain(axioms).collect();
        format!("forall {},\n{assumed}  {}", text.structure(self.problem.theory), text.clause(&self.goal, false))
    }
}
