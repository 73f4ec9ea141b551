//! Proof reconstruction: an active clause becomes a step of the ledger. The step lists its simplifications and its
//! inference backwards, for unit propagation: if the result is false, so is each earlier form, and then a premise
//! fails. A clause that rests on assertions has their denials as further literals.

use super::{Conflict, Replayed, Saturation};
use crate::clause::{ActiveClause, Assertion, Inference};
use crate::flat::{self, BANK, Cell, POSITIVE, Unifier, VARIABLES, side_at};
use crate::splitter;
use hashbrown::HashMap;
use ortho_evidence::clauses::{ClauseId, Ledger, Literal, Premise};
use ortho_logic::{Clause, Lit, Term};
use ortho_sat::Origin;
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
            Self::Input(_) | Self::Component(_) | Self::Simplified(_) => true,
        }
    }
}

impl Saturation {
    /// The step that states a conflict. The steps that it rests on are added to the ledger first.
    pub fn step_of(&mut self, ledger: &mut Ledger, conflict: Conflict, meter: &mut Meter) -> Result<ClauseId, Stop> {
        if self.replayed.variables.is_empty() {
            self.replayed.variables = (0..VARIABLES).map(|place| ledger.variable(place)).collect();
        }
        let Conflict::Clause(clause) = conflict else {
            let (refutation, mut given) = (self.splitter.refutation(meter)?, HashMap::new());
            for derived in &refutation {
                if let Origin::Given(place) = derived.origin {
                    given.insert(place, self.split_step(ledger, place, meter)?);
                }
            }
            let denials = &self.replayed.denials;
            let literal = |lit: Lit| denials.get(&lit.0).map_or_else(|| denials[&(!lit).0], |&denial| !denial);
            return ortho_sat::replay(refutation, ledger, |place| given[&place], literal, meter);
        };
        self.clause_step(ledger, clause, meter)
    }

    fn literals(&self, ledger: &mut Ledger, cells: &[Cell]) -> Vec<Literal> {
        flat::terms(cells).map(|cells| self.signature.literal(ledger, cells, &self.replayed.variables)).collect()
    }

    /// States an assertion in the ledger: as its literal if it is ground, and otherwise as its universal closure.
    fn state(&mut self, ledger: &mut Ledger, assertion: Assertion) {
        if self.replayed.denials.contains_key(&assertion) {
            return;
        }
        let cells = &self.splitter.components[assertion as usize].cells;
        let literals = self.literals(ledger, cells);
        let mut name = literals[0];
        if flat::variables(cells) != 0 {
            let hypotheses = literals[1..].iter().map(|&literal| ledger.formula(!literal)).collect();
            let closure = ledger.conjecture(&Clause::new("", hypotheses, ledger.formula(name)));
            name = closure.whole;
            self.replayed.closures.insert(assertion, (closure, ledger.assumed(name)));
        }
        self.replayed.denials.insert(assertion, !name);
    }

    /// The step that states a clause of the SAT solver. Each component with variables is denied at its witnesses.
    fn split_step(&mut self, ledger: &mut Ledger, place: usize, meter: &mut Meter) -> Result<ClauseId, Stop> {
        let split = self.splitter.splits[place].clone();
        let step = self.clause_step(ledger, split.clause, meter)?;
        split.components.iter().for_each(|&component| self.state(ledger, component));
        let (Replayed { variables, denials, closures, .. }, clause) = (&self.replayed, &self.active.all[split.clause]);
        let (mut premises, mut values) = (Vec::new(), Vec::new());
        for (component, (_, old)) in split.components.iter().zip(splitter::components(&clause.cells)) {
            let Some((closure, _)) = closures.get(component) else { continue };
            premises.extend(closure.denial.iter().map(|&unit| Premise::from(unit)));
            for &(variable, witness) in &closure.witnesses {
                let number = variables.iter().position(|&known| known == variable).unwrap_or(0);
                values.push((variables[usize::from(old[number])], witness));
            }
        }
        if values.is_empty() {
            return Ok(step);
        }
        premises.push(Premise::Instance(step, values));
        let names = split.components.iter().map(|component| !denials[component]);
        Ok(ledger.derive(names.chain(clause.assertions.iter().map(|assertion| denials[assertion])).collect(), premises))
    }

    /// The step that states an active clause which is no ground component.
    fn clause_step(&mut self, ledger: &mut Ledger, clause: usize, meter: &mut Meter) -> Result<ClauseId, Stop> {
        let (mut needed, mut open) = (BTreeSet::new(), vec![clause]);
        while let Some(number) = open.pop() {
            if !self.replayed.steps.contains_key(&number) && needed.insert(number) {
                let active = &self.active.all[number];
                open.extend(
                    active.inference.parents().chain(active.trace.iter().map(|simplification| simplification.clause)),
                );
            }
        }
        for number in needed {
            let active = &self.active.all[number];
            meter.spend((2 + active.trace.len()) * (1000 + 200 * active.cells.len()))?;
            active.assertions.clone().into_iter().for_each(|assertion| self.state(ledger, assertion));
            let step = self.replay(ledger, number);
            self.replayed.steps.insert(number, step);
        }
        Ok(self.replayed.steps[&clause].unwrap_or_else(|| {
            let literals = self.stated(ledger, clause);
            ledger.derive(literals, Vec::new())
        }))
    }

    /// The literals of an active clause, and the denials of its assertions.
    fn stated(&self, ledger: &mut Ledger, number: usize) -> Vec<Literal> {
        let ActiveClause { cells, assertions, .. } = &self.active.all[number];
        let mut literals = self.literals(ledger, cells);
        literals.extend(assertions.iter().map(|assertion| self.replayed.denials[assertion]));
        literals
    }

    /// There is no step for a tautology, which unit propagation never needs.
    fn replay(&self, ledger: &mut Ledger, number: usize) -> Option<ClauseId> {
        let literals = self.stated(ledger, number);
        if literals.iter().any(|&literal| literals.contains(&!literal)) {
            return None;
        }
        let Replayed { steps, variables: standard, closures, .. } = &self.replayed;
        let (all, signature) = (&self.active.all, &self.signature);
        let (active, mut unifier, mut cells) = (&all[number], Unifier::new(), Vec::new());
        // The variables of the conclusion get the names that they have in the end.
        let (mut names, mut spare) = (standard.clone(), standard[active.names.len()..].iter());
        for (raw, name) in names.iter_mut().enumerate() {
            let place = active.names.iter().position(|&name| name as usize == raw);
            *name = place.map_or_else(|| spare.next().copied().unwrap_or(*name), |place| standard[place]);
        }
        let literal = |ledger: &mut Ledger, cells: &[Cell]| signature.literal(ledger, cells, &names);
        let equation = |ledger: &mut Ledger, sides: [&[Cell]; 2]| {
            let mut cells = Vec::new();
            flat::push_literal(&mut cells, POSITIVE, sides);
            literal(ledger, &cells)
        };
        active.inference.unify(all, &mut unifier);
        self.conclude(active.inference, &unifier, &mut cells);
        let image = |cells, shift| {
            let mut out = Vec::new();
            unifier.apply((cells, shift), &mut out);
            out
        };
        let variables: Vec<_> = (0..BANK).map(|variable| [Cell::new(variable, 1)]).collect();
        let parent = |ledger: &mut Ledger, clause: u32, shift: usize| {
            let pairs = variables[..all[clause as usize].names.len()].iter().zip(standard);
            let values = pairs.map(|(cell, &name)| (name, signature.term(ledger.arena(), &image(cell, shift), &names)));
            let values = values.collect();
            Some(Premise::Instance(steps[&(clause as usize)]?, values))
        };
        let mut premises = match active.inference {
            Inference::Input(input) => {
                let input = &self.inputs[input as usize];
                let values = input.variables.iter().copied().zip(names.iter().copied());
                vec![Premise::Instance(input.step, values.collect())]
            }
            Inference::Component(component) => {
                let count = flat::variables(&cells).count_ones() as usize;
                let values = standard[..count].iter().copied().zip(names.iter().copied()).collect();
                Vec::from_iter(closures.get(&component).map(|closure| Premise::Instance(closure.1, values)))
            }
            Inference::Simplified(clause) | Inference::EqualityResolution(clause, _) => {
                Vec::from_iter(parent(ledger, clause, 0))
            }
            Inference::Factoring(clause, first, second) => {
                let premise = &all[clause as usize].cells;
                let [[side, rest], [_, other]] =
                    [first, second].map(|at| side_at(premise, at.into()).map(|side| image(side, 0)));
                let rewrite = (rest != other)
                    .then(|| [[&rest, &other], [&side, &rest], [&side, &other]].map(|[a, b]| equation(ledger, [a, b])));
                let rewrite = rewrite.map(|[by, from, to]| Premise::Rewrite(by, from, to));
                parent(ledger, clause, 0).into_iter().chain(rewrite).collect()
            }
            Inference::Superposition { from, side, into, at } => {
                let [left, right] = side_at(&all[from as usize].cells, side.into()).map(|side| image(side, BANK));
                let rewrite = (right[0].symbol() != flat::TRUE).then(|| {
                    let before = image(flat::literal_at(&all[into as usize].cells, at.into()).1, 0);
                    let by = equation(ledger, [&left, &right]);
                    Premise::Rewrite(by, literal(ledger, &before), literal(ledger, flat::subterm(&cells, 0)))
                });
                parent(ledger, into, 0).into_iter().chain(rewrite).chain(parent(ledger, from, BANK)).collect()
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
                (standard[*variable], signature.term(ledger.arena(), value, &names))
            };
            let values = simplification.values.iter().map(value).collect();
            premises.extend(steps[&simplification.clause].map(|step| Premise::Instance(step, values)));
        }
        premises.reverse();
        Some(match premises[..] {
            [Premise::Instance(step, _)] if ledger.literals(step) == literals => step,
            _ => ledger.derive(literals, premises),
        })
    }
}
