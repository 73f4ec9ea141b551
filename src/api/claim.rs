//! What a certificate establishes, in a form that can be compared with what a statement asks for.

use ortho_logic::{Arena, Clause, Problem, Theory};
use ortho_syntax::print;
use std::collections::BTreeSet;

/// What a certificate establishes, or what a statement asks for.
#[derive(PartialEq)]
pub struct Claim {
    pub statement: Identity,
    pub theory: Theory,
    pub axioms: BTreeSet<Identity>,
    pub proved: bool,
}

/// A clause's fingerprint and its names. The fingerprint alone takes a constant `f 0` for `f` of the first term.
pub type Identity = (String, Vec<String>);

pub fn identity(arena: &Arena, clause: &Clause) -> Identity {
    let names = arena.subterms(clause.terms()).into_iter().map(|term| arena.name_of(term).to_owned());
    (print::fingerprint(arena, clause), names.collect())
}

impl Claim {
    pub fn new(problem: &Problem, proved: bool) -> Self {
        let axioms = problem.axioms.iter().map(|axiom| identity(&problem.arena, axiom)).collect();
        Self { statement: identity(&problem.arena, &problem.goal), theory: problem.theory, axioms, proved }
    }

    pub fn difference(&self, wanted: &Self) -> Option<String> {
        Some(match self {
            _ if self.statement != wanted.statement => "is for another statement".into(),
            _ if self.theory != wanted.theory => {
                format!("is for the theory `{}`, not `{}`", self.theory, wanted.theory)
            }
            _ if self.axioms != wanted.axioms => "is for other axioms".into(),
            _ if self.proved != wanted.proved => {
                format!("has the other verdict: it is a {}", if self.proved { "proof" } else { "countermodel" })
            }
            _ => return None,
        })
    }
}
