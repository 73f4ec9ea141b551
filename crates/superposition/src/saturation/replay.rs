//! Proof reconstruction: an active clause becomes a step of the ledger. The step lists its simplifications and its
//! inference backwards, for unit propagation: if the result is false, so is each earlier form, and then a premise
//! fails.

use super::Saturation;
use crate::clause::{ActiveClause, Inference};
use crate::flat::{self, BANK, Cell, POSITIVE, Unifier, VARIABLES, side_at};
use ortho_evidence::clauses::{ClauseId, Ledger, Literal, Premise};
use ortho_logic::Term;
use ortho_support::bits::ones;
use ortho_support::meter::{Meter, Stop};
use std::collections::BTreeSet;

impl Inference {
    /// Whether the parents' instances are within the size limit. They can be far larger than the conclusion.
    pub(super) fn can_be_replayed(self, all: &[ActiveClause], unifier: &Unifier, buffer: &mut Vec<Cell>) -> bool {
        let mut fits = |clause: u32, shift: usize| {
            flat::terms(&all[clause as usize].cells).all(|literal| {
                buffer.clear();
                unifier.apply((literal, shift), buffer);
                buffer.len() <= flat::SIZE_LIMIT
            })
        };
        match self {
            Self::Superposition { from, into, .. } => fits(from, BANK) && fits(into, 0),
            Self::EqualityResolution(clause, _) | Self::Factoring(clause, ..) => fits(clause, 0),
            Self::Input(_) | Self::Simplified(_) => true,
        }
    }
}

impl Saturation {
    /// The step that states an active clause. The steps of its ancestors are added to the ledger first.
    pub fn step_of(&mut self, ledger: &mut Ledger, clause: usize, meter: &mut Meter) -> Result<ClauseId, Stop> {
        let (mut needed, mut open) = (BTreeSet::new(), vec![clause]);
        while let Some(number) = open.pop() {
            if !self.steps.contains_key(&number) && needed.insert(number) {
                let active = &self.active.all[number];
                open.extend(
                    active.inference.parents().chain(active.trace.iter().map(|simplification| simplification.clause)),
                );
            }
        }
        if self.variables.is_empty() {
            self.variables = (0..VARIABLES).map(|place| ledger.variable(place)).collect();
        }
        for number in needed {
            let active = &self.active.all[number];
            meter.spend((2 + active.trace.len()) * (1000 + 200 * active.cells.len()))?;
            let step = self.replay(ledger, number);
            self.steps.insert(number, step);
        }
        Ok(self.steps[&clause])
    }

    fn replay(&self, ledger: &mut Ledger, number: usize) -> ClauseId {
        let (all, signature) = (&self.active.all, &self.signature);
        let (active, mut unifier, mut cells) = (&all[number], Unifier::new(), Vec::new());
        // The variables of the conclusion get the names that they have in the end.
        let (mut names, mut spare) = (self.variables.clone(), self.variables[active.names.len()..].iter());
        for (raw, name) in names.iter_mut().enumerate() {
            let place = active.names.iter().position(|&name| name as usize == raw);
            *name = place.map_or_else(|| spare.next().copied().unwrap_or(*name), |place| self.variables[place]);
        }
        let literal = |ledger: &mut Ledger, cells: &[Cell]| signature.literal(ledger, cells, &names);
        let equation = |ledger: &mut Ledger, sides: [&[Cell]; 2]| {
            let mut cells = Vec::new();
            flat::push_literal(&mut cells, POSITIVE, sides);
            literal(ledger, &cells)
        };
        active.inference.unify(all, &mut unifier);
        active.inference.conclude(all, &unifier, &mut cells);
        let image = |cells, shift| {
            let mut out = Vec::new();
            unifier.apply((cells, shift), &mut out);
            out
        };
        let variables: Vec<_> = (0..BANK).map(|variable| [Cell::new(variable, 1)]).collect();
        let parent = |ledger: &mut Ledger, clause: u32, shift: usize| {
            let pairs = variables[..all[clause as usize].names.len()].iter().zip(&self.variables);
            let values = pairs.map(|(cell, &name)| (name, signature.term(ledger.arena(), &image(cell, shift), &names)));
            Premise::Instance(self.steps[&(clause as usize)], values.collect())
        };
        let mut premises = match active.inference {
            Inference::Input(input) => {
                let input = &self.inputs[input as usize];
                cells.clone_from(&input.cells);
                let values = input.variables.iter().copied().zip(names.iter().copied());
                vec![Premise::Instance(input.step, values.collect())]
            }
            Inference::Simplified(clause) | Inference::EqualityResolution(clause, _) => vec![parent(ledger, clause, 0)],
            Inference::Factoring(clause, first, second) => {
                let premise = &all[clause as usize].cells;
                let [[side, rest], [_, other]] =
                    [first, second].map(|at| side_at(premise, at.into()).map(|side| image(side, 0)));
                let rewrite = (rest != other)
                    .then(|| [[&rest, &other], [&side, &rest], [&side, &other]].map(|[a, b]| equation(ledger, [a, b])));
                let rewrite = rewrite.map(|[by, from, to]| Premise::Rewrite(by, from, to));
                [parent(ledger, clause, 0)].into_iter().chain(rewrite).collect()
            }
            Inference::Superposition { from, side, into, at } => {
                let [left, right] = side_at(&all[from as usize].cells, side.into()).map(|side| image(side, BANK));
                let rewrite = (right[0].symbol() != flat::TRUE).then(|| {
                    let before = image(flat::literal_at(&all[into as usize].cells, at.into()).1, 0);
                    let by = equation(ledger, [&left, &right]);
                    Premise::Rewrite(by, literal(ledger, &before), literal(ledger, flat::subterm(&cells, 0)))
                });
                [parent(ledger, into, 0)].into_iter().chain(rewrite).chain([parent(ledger, from, BANK)]).collect()
            }
        };
        for simplification in &active.trace {
            if let Some((at, new)) = &simplification.rewrite {
                let (by, start) =
                    (equation(ledger, [flat::subterm(&cells, *at), new]), flat::literal_at(&cells, *at).0);
                let before = literal(ledger, flat::subterm(&cells, start));
                cells = flat::replaced(&cells, *at, new);
                premises.push(Premise::Rewrite(by, before, literal(ledger, flat::subterm(&cells, start))));
            }
            let value = |(variable, value): &(usize, Vec<Cell>)| -> (Term, Term) {
                (self.variables[*variable], signature.term(ledger.arena(), value, &names))
            };
            premises.push(Premise::Instance(
                self.steps[&simplification.clause],
                simplification.values.iter().map(value).collect(),
            ));
        }
        premises.reverse();
        let mut literals: Vec<Literal> =
            flat::terms(&active.cells).map(|cells| signature.literal(ledger, cells, &self.variables)).collect();
        literals.extend(ones(active.conditions).map(|condition| self.conjectures[condition]).chain(self.proviso));
        match premises[..] {
            [Premise::Instance(step, _)] if ledger.literals(step) == literals => step,
            _ => ledger.derive(literals, premises),
        }
    }
}
