//! Syntactic matching of terms in an arena. Matching modulo the equalities of a table is in `matcher`.

use ortho_logic::{Arena, Term};

/// The term that each subterm of a pattern has matched, so that a shared subterm is matched only once.
#[derive(Clone, Default)]
pub struct Substitution(pub Vec<(Term, Term)>);

impl Substitution {
    pub fn get(&self, pattern: Term) -> Option<Term> {
        self.0.iter().find(|binding| binding.0 == pattern).map(|binding| binding.1)
    }

    /// The extension under which each pattern becomes the term that it is paired with, if there is one.
    pub fn extended(&self, arena: &Arena, pairs: &[(Term, Term)]) -> Option<Self> {
        let (mut extended, mut open) = (self.clone(), pairs.to_vec());
        while let Some((pattern, term)) = open.pop() {
            match extended.get(pattern) {
                Some(value) if value == term => {}
                None if arena.is_var(pattern) || arena.node(pattern).blanked() == arena.node(term).blanked() => {
                    extended.0.push((pattern, term));
                    open.extend(arena.arguments(pattern).iter().copied().zip(arena.arguments(term).iter().copied()));
                }
                _ => return None,
            }
        }
        Some(extended)
    }
}
