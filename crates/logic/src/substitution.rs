//! Syntactic matching of terms in an arena.

use crate::{Arena, Term};

/// The term that each variable of a pattern has matched.
#[derive(Clone, Default)]
pub struct Substitution(pub Vec<(Term, Term)>);

impl Arena {
    /// Whether each pattern becomes the term that it is paired with. `bind` gives a variable a value, and says whether
    /// that agrees with the value that it has.
    pub fn matches(&self, pairs: &[(Term, Term)], mut bind: impl FnMut(Term, Term) -> bool) -> bool {
        // A shared subterm of the patterns is matched only once.
        let (mut matched, mut open) = (Vec::<(Term, Term)>::new(), Vec::new());
        let mut given = pairs.iter().copied();
        while let Some((pattern, term)) = open.pop().or_else(|| given.next()) {
            let fits = match () {
                _ if self.is_var(pattern) => bind(pattern, term),
                _ if self.node(pattern).blanked() != self.node(term).blanked() => false,
                _ if let Some(known) = matched.iter().find(|known| known.0 == pattern) => known.1 == term,
                _ => {
                    matched.push((pattern, term));
                    open.extend(
                        self.arguments(pattern).iter().copied().zip(self.arguments(term).iter().copied()).rev(),
                    );
                    true
                }
            };
            if !fits {
                return false;
            }
        }
        true
    }
}

impl Substitution {
    pub fn get(&self, variable: Term) -> Option<Term> {
        self.0.iter().find(|binding| binding.0 == variable).map(|binding| binding.1)
    }

    /// The extension under which each pattern becomes the term that it is paired with, if there is one.
    pub fn extended(&self, arena: &Arena, pairs: &[(Term, Term)]) -> Option<Self> {
        let mut extended = self.clone();
        let bind = |variable, value| {
            let known = extended.get(variable);
            extended.0.extend(known.is_none().then_some((variable, value)));
            known.is_none_or(|known| known == value)
        };
        arena.matches(pairs, bind).then_some(extended)
    }
}
