//! Reads the literals of a proof by clauses, and the fresh symbols that its steps introduce.

use super::equivalence::{opposite, stripped};
use super::proof::FreshSymbol;
use crate::Loaded;
use ortho_check::format::{self, Literal, Reason};
use ortho_logic::{Arena, Formula};

/// The formulas that a certificate's literals assert or deny.
pub struct Atoms(pub(super) Vec<Formula>);

impl Atoms {
    pub fn new(loaded: &Loaded, atoms: &[format::Formula]) -> Self {
        Self(atoms.iter().map(|atom| loaded.formula(atom)).collect())
    }

    pub fn atom(&self, literal: Literal) -> &Formula {
        &self.0[literal.unsigned_abs() as usize - 1]
    }

    /// The literal as a formula with at most one leading negation.
    pub fn literal(&self, literal: Literal) -> Formula {
        let (core, is_asserted) = stripped(self.atom(literal));
        if is_asserted == (literal > 0) { core.clone() } else { opposite(core) }
    }

    /// The meaning of the fresh symbol that a step introduces, if it introduces one.
    pub fn meaning(&self, loaded: &Loaded, (literals, reason): &(Vec<Literal>, Reason)) -> Option<FreshSymbol> {
        let (Reason::Definition | Reason::Witness(_), &[first, ..]) = (reason, &literals[..]) else { return None };
        Some(match (reason, stripped(self.atom(first)).0.clone()) {
            (&Reason::Witness(term), Formula::Exists(variable, body)) => {
                FreshSymbol::Skolem { term: loaded.term(term), variable, body: *body }
            }
            (&Reason::Witness(term), Formula::Forall(variable, body)) => {
                FreshSymbol::Skolem { term: loaded.term(term), variable, body: body.negated() }
            }
            (_, Formula::Eq(head, body)) if self.atom(first).is_atom() => FreshSymbol::Operation(head, body),
            // Under a negation, the checker takes the later of the two terms for the head.
            (_, Formula::Eq(a, b)) => FreshSymbol::Operation(a.max(b), a.min(b)),
            (_, Formula::Iff(sides)) => {
                let [head, body] = *sides;
                let (head, is_asserted) = stripped(&head);
                FreshSymbol::Predicate(head.clone(), if is_asserted { body } else { body.negated() })
            }
            _ => return None,
        })
    }
}

impl FreshSymbol {
    /// The name of the fresh symbol.
    pub fn name<'a>(&'a self, arena: &'a Arena) -> &'a str {
        match self {
            Self::Operation(term, _) | Self::Skolem { term, .. } => arena.name_of(*term),
            Self::Predicate(Formula::Holds(name, _), _) => name,
            Self::Predicate(..) => "",
        }
    }
}
