//! A proof by clauses as a reader follows it: the clauses of relations, each with those that it is from.

use crate::Loaded;
use ortho_check::format::{Certificate, Evidence, Premise, Reason};
use ortho_logic::{Formula, Problem, Term};
use std::collections::BTreeSet;

pub struct Line {
    pub literals: Vec<Formula>,
    pub reason: Reason,
    /// Positions of earlier lines.
    pub premises: BTreeSet<usize>,
}

pub struct Lines<'a> {
    pub problem: Problem,
    pub loaded: Loaded,
    pub lines: Vec<Line>,
    pub atoms: Vec<Formula>,
    /// Each free variable of the statement, and the constant that stands for it.
    pub constants: Vec<(&'a str, Term)>,
    /// The line of each step of the certificate.
    places: Vec<Option<usize>>,
}

fn step_of(premise: &Premise) -> Option<usize> {
    if let Premise::Step(step) | Premise::Instance(step, _) = premise { Some(*step as usize) } else { None }
}

impl<'a> Lines<'a> {
    /// Steps that only take a formula apart are merged into those that use them.
    pub fn new(certificate: &'a Certificate) -> Option<Self> {
        let Evidence::Clauses { constants, atoms, steps, .. } = &certificate.evidence else { return None };
        let (problem, loaded) = Loaded::problem(certificate);
        let atoms: Vec<_> = atoms.iter().map(|atom| loaded.formula(atom)).collect();
        let (mut lines, mut cited): (_, Vec<BTreeSet<usize>>) = (Vec::new(), Vec::new());
        let mut places = Vec::new();
        for (literals, reason) in steps {
            let atom = |literal: i32| &atoms[literal.unsigned_abs() as usize - 1];
            let (is_minor, premises) = match reason {
                Reason::Conflict(premises) => {
                    let own = premises.iter().filter_map(|premise| cited.get(step_of(premise)?));
                    (literals.iter().any(|&literal| !atom(literal).is_atom()), own.flatten().copied().collect())
                }
                _ => (matches!(reason, Reason::Connective | Reason::Instance(_)), BTreeSet::new()),
            };
            if is_minor {
                places.push(None);
                cited.push(premises);
                continue;
            }
            let signed =
                |&literal: &i32| if literal > 0 { atom(literal).clone() } else { atom(literal).clone().negated() };
            places.push(Some(lines.len()));
            cited.push([lines.len()].into());
            lines.push(Line { literals: literals.iter().map(signed).collect(), reason: reason.clone(), premises });
        }
        let constants = constants.iter().map(|(name, &term)| (name.as_str(), loaded.term(term))).collect();
        Some(Self { problem, loaded, lines, atoms, constants, places })
    }

    /// The line of a step of the certificate, unless the step is merged into others.
    pub fn line_of(&self, step: u32) -> Option<usize> {
        self.places[step as usize]
    }
}
