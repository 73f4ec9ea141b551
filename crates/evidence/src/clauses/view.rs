//! A proof by clauses without its clausification steps: the clauses of atoms, each with its premises.

use crate::Loaded;
use crate::elaborated::{Atoms, FreshSymbol};
use ortho_check::format::{Certificate, Evidence, Premise, Reason};
use ortho_logic::{Formula, Problem, Term};
use std::collections::BTreeSet;

pub struct ClauseLine {
    pub literals: Vec<Formula>,
    pub reason: Reason,
    /// The fresh symbol that the line introduces.
    pub meaning: Option<FreshSymbol>,
    /// Positions of earlier lines.
    pub premises: BTreeSet<usize>,
}

pub struct ClauseLines<'a> {
    pub problem: Problem,
    pub loaded: Loaded,
    pub lines: Vec<ClauseLine>,
    pub atoms: Atoms,
    /// Each free variable of the statement, and the constant that stands for it.
    pub constants: Vec<(&'a str, Term)>,
    /// The line of each step of the certificate.
    places: Vec<Option<usize>>,
}

fn step_of(premise: &Premise) -> Option<usize> {
    if let Premise::Step(step) | Premise::Instance(step, _) = premise { Some(*step as usize) } else { None }
}

impl<'a> ClauseLines<'a> {
    /// Steps that only take a formula apart are merged into those that use them.
    pub fn new(certificate: &'a Certificate) -> Option<Self> {
        let Evidence::Clauses { constants, atoms, steps, .. } = &certificate.evidence else { return None };
        let (problem, loaded) = Loaded::problem(certificate);
        let atoms = Atoms::new(&loaded, atoms);
        let (mut lines, mut cited): (_, Vec<BTreeSet<usize>>) = (Vec::new(), Vec::new());
        let mut places = Vec::new();
        for step @ (literals, reason) in steps {
            let (is_minor, premises) = match reason {
                Reason::Conflict(premises) => {
                    let sources = premises.iter().filter_map(|premise| cited.get(step_of(premise)?));
                    (
                        literals.iter().any(|&literal| !atoms.atom(literal).is_atom()),
                        sources.flatten().copied().collect(),
                    )
                }
                _ => (matches!(reason, Reason::Connective | Reason::Instance(_)), BTreeSet::new()),
            };
            if is_minor {
                places.push(None);
                cited.push(premises);
                continue;
            }
            places.push(Some(lines.len()));
            cited.push([lines.len()].into());
            let literals = literals.iter().map(|&literal| atoms.literal(literal)).collect();
            lines.push(ClauseLine {
                literals,
                reason: reason.clone(),
                meaning: atoms.meaning(&loaded, step),
                premises,
            });
        }
        let constants = constants.iter().map(|(name, &term)| (name.as_str(), loaded.term(term))).collect();
        Some(Self { problem, loaded, lines, atoms, constants, places })
    }

    /// The line of a step of the certificate, unless the step is merged into others.
    pub fn line_of(&self, step: u32) -> Option<usize> {
        self.places[step as usize]
    }
}
