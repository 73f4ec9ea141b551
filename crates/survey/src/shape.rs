//! A law apart from its name and the names of its variables.

use hashbrown::HashMap;
use ortho_logic::{Arena, Clause, Formula};

/// Equal shapes say the same.
#[derive(PartialEq, Eq, Hash)]
pub struct Shape(Arena, Formula);

/// The clause as one formula.
pub fn formula(clause: &Clause) -> Formula {
    match clause.hypotheses.is_empty() {
        true => clause.claim.clone(),
        false => Formula::And(clause.hypotheses.clone()).implies(clause.claim.clone()),
    }
}

impl Shape {
    /// The variables are numbered as they appear, the bound ones too, so no two get the same name.
    pub fn of(source: &Arena, formula: &Formula) -> Self {
        let (mut arena, mut images) = (Arena::default(), HashMap::new());
        for (number, term) in source.subterms(formula.terms()).into_iter().enumerate() {
            let arguments = Vec::from_iter(source.arguments(term).iter().map(|argument| images[argument]));
            let image = match source.is_var(term) {
                true => arena.var(&number.to_string()),
                false => arena.rebuild_from(source, term, &arguments),
            };
            images.insert(term, image);
        }
        Self(arena, formula.map(&|term| images[&term]))
    }

    pub fn of_clause(source: &Arena, clause: &Clause) -> Self {
        Self::of(source, &formula(clause))
    }

    /// Its shape as it stands, and with the sides of a claimed equation exchanged.
    pub fn either_way(source: &Arena, clause: &Clause) -> impl Iterator<Item = Self> + use<> {
        let turned = match clause.claim {
            Formula::Eq(left, right) => Some(Clause { claim: Formula::Eq(right, left), ..clause.clone() }),
            _ => None,
        };
        [Self::of_clause(source, clause)].into_iter().chain(turned.map(|turned| Self::of_clause(source, &turned)))
    }
}
