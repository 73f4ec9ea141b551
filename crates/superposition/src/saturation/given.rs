//! What happens once the given clause is active: backward simplification, and the generating inferences.

use super::{Saturation, VISIT};
use crate::active::SUBSUMPTION_EFFORT;
use crate::clause::{ActiveClause, Inference, features, flipped};
use crate::flat::{
    self, BANK, Cell, SIZE_LIMIT, Substitution, Unifier, is_positive, is_predicate, literal_at, side_at, subterm,
};
use crate::index::{Fingerprint, FingerprintIndex};
use crate::infer;
use crate::strategy::Strategy;
use ortho_support::meter::{Meter, Stop};

/// The number of fingerprints that are scanned for the work of one [`VISIT`].
const SCANNED: usize = 5;

fn is_atom(cells: &[Cell], at: usize) -> bool {
    let (start, literal) = literal_at(cells, at);
    at == start + 1 && is_predicate(literal)
}

impl Saturation {
    /// The active clauses that the rules of the given clause rewrite.
    fn backward_demodulated(&mut self, number: usize) -> Vec<usize> {
        let (all, rules, mut found) = (&self.active.all, &self.active.rules, Vec::new());
        let (mut matching, mut places) = (Substitution::default(), [0; BANK]);
        for rule in all[number].rules.clone().map(|rule| &rules.all[rule]) {
            let (left, print) = (rule.sides()[0], Fingerprint::of(rule.sides()[0]));
            for list in self.into.like(left).chain(self.idle.like(left)) {
                self.scratch.work += list.len() / SCANNED;
                for occurrence in list.iter().filter(|other| print.may_match(other.print)) {
                    let (other, at) = (&all[occurrence.clause as usize], occurrence.at as usize);
                    let term = subterm(&other.cells, at);
                    self.scratch.work += 8;
                    matching.0.clear();
                    if other.is_alive && matching.extend(left, term) && !is_atom(&other.cells, at) {
                        for &(x, value) in &matching.0 {
                            places[x] = term.element_offset(&value[0]).unwrap_or(0) as u16;
                        }
                        let is_rewritten = rules.applies(rule, term, &places, &mut self.scratch.candidate);
                        found.extend(is_rewritten.then_some(occurrence.clause as usize));
                    }
                }
            }
        }
        found
    }

    /// The active clauses that `pattern` subsumes and that have all the conditions of the given clause.
    fn backward_subsumed(&mut self, pattern: &[Cell], number: usize) -> Vec<usize> {
        let (all, required, work) = (&self.active.all, features(pattern), &mut self.scratch.work);
        *work += self.active.listed.len();
        let is_subsumed = |&other: &usize| {
            let (ActiveClause { cells, features, conditions, is_alive, .. }, mut effort) =
                (&all[other], SUBSUMPTION_EFFORT);
            let may_be = *is_alive
                && required & !features == 0
                && all[number].conditions & !conditions == 0
                && pattern.len() <= cells.len();
            let is = may_be && other != number && Substitution::default().subsumes(pattern, cells, 0, &mut effort);
            *work += 4 * (SUBSUMPTION_EFFORT - effort);
            is
        };
        self.active.listed.iter().copied().filter(is_subsumed).collect()
    }

    /// Deletes the active clauses that the given clause subsumes, and makes those that it simplifies passive again.
    pub(super) fn simplify_backward(&mut self, number: usize) {
        let (mut simplified, mut cells) = (self.backward_demodulated(number), self.active.all[number].cells.clone());
        let is_oriented_rule = self.active.all[number].unoriented == 0 && !self.active.all[number].rules.is_empty();
        let subsumed = if is_oriented_rule { Vec::new() } else { self.backward_subsumed(&cells, number) };
        if cells[0].len() == cells.len() && !is_oriented_rule {
            cells[0] = flipped(cells[0]);
            simplified.extend(self.backward_subsumed(&cells, number));
        }
        subsumed.iter().for_each(|&other| self.active.delete(other));
        simplified.sort_unstable();
        simplified.dedup();
        simplified.retain(|&other| self.active.all[other].is_alive);
        simplified.iter().for_each(|&other| self.active.delete(other));
        self.deletions += subsumed.len() + simplified.len();
        for other in simplified {
            // Unless it has grown, it is selected soon, since the clauses that it had made redundant depend on it.
            let clause = &self.active.all[other];
            if self.active.simplify(&clause.cells, clause.conditions, false, &mut cells, &mut self.scratch) {
                let weight = self.weights.weight(&cells, clause.depth, clause.is_from_goal, &mut self.scratch.work);
                let is_urgent = clause.depth == 0 || cells.len() <= clause.cells.len();
                let weight = if is_urgent { weight.min(Strategy::FIRST - 1) } else { weight };
                self.passive.push(Inference::Simplified(other as u32), weight);
                if clause.depth == 0 && clause.is_from_goal {
                    self.weights.add_goal(&cells);
                }
            }
        }
        if 8 * self.deletions > 64 + self.active.all.len() {
            let all = &self.active.all;
            [&mut self.from, &mut self.into, &mut self.idle]
                .into_iter()
                .for_each(|index| index.retain(|clause| all[clause].is_alive));
            self.active.listed.retain(|&clause| all[clause].is_alive);
            self.deletions = 0;
        }
    }

    /// Enters the given clause in the indices, and returns the inferences that the fingerprints allow.
    fn candidates(&mut self, number: usize) -> Vec<Inference> {
        let (all, work) = (&self.active.all, &mut self.scratch.work);
        let (clause, cells, given) = (&all[number], &all[number].cells, number as u32);
        let mut found = infer::unary_inferences(number, clause);
        let is_closed = infer::is_assignment(literal_at(cells, clause.eligible[0]).1);
        let mut targets = Vec::new();
        for at in (0..cells.len()).filter(|&at| cells[at].symbol() > flat::TRUE) {
            let is_eligible = clause.eligible.iter().any(|&side| (side..side + cells[side].len()).contains(&at));
            let is_target = is_eligible && !is_closed && !(is_atom(cells, at) && is_positive(literal_at(cells, at).1));
            if is_target { &mut self.into } else { &mut self.idle }.insert(cells, number, at);
            targets.extend(is_target.then_some(at));
        }
        // The positions of `index` that may unify with the subterm at `at`, each with its clause.
        let mut partners = |index: &FingerprintIndex, at: usize, add: &mut dyn FnMut(u32, u16)| {
            let print = Fingerprint::of(subterm(cells, at));
            for list in index.like(subterm(cells, at)) {
                *work += 20 + list.len() / SCANNED;
                let fitting = list.iter().filter(|other| print.may_unify(other.print));
                fitting
                    .filter(|other| all[other.clause as usize].is_alive)
                    .for_each(|other| add(other.clause, other.at));
            }
        };
        let mut add = |from, side, into, at| found.push(Inference::Superposition { from, side, into, at });
        targets
            .into_iter()
            .for_each(|at| partners(&self.from, at, &mut |from, side| add(from, side, given, at as u16)));
        // The two sides of a symmetric equation, such as commutativity, give the same inferences.
        let sides = clause.eligible.iter().filter(|&&side| clause.rules.len() != 1 || side == 1);
        for &side in sides.filter(|&&side| is_positive(literal_at(cells, side).1)) {
            partners(&self.into, side, &mut |into, at| add(given, side as u16, into, at));
            self.from.insert(cells, number, side);
        }
        found
    }

    /// Adds the irredundant inferences between the given clause and the active set to the passive set.
    pub(super) fn infer(&mut self, number: usize, meter: &mut Meter) -> Result<(), Stop> {
        let candidates = self.candidates(number);
        let (all, rules, mut unifier) = (&self.active.all, &self.active.rules, Unifier::new());
        let (mut raw, mut cells) = (Vec::new(), Vec::new());
        for inference in candidates {
            meter.spend(70 + VISIT * std::mem::take(&mut self.scratch.work))?;
            if !inference.unify(all, &mut unifier) {
                continue;
            }
            if let Inference::Superposition { from, side, into, at } = inference {
                let (source, target) = (&all[from as usize], &all[into as usize]);
                if source.cells[side as usize].is_variable() && is_atom(&target.cells, at.into()) {
                    continue;
                }
                // The ordering constraints are checked again under the unifier.
                let mut is_smaller = |clause: &ActiveClause, at: u16, shift: usize| {
                    raw.clear();
                    side_at(&clause.cells, at.into())
                        .into_iter()
                        .for_each(|side| unifier.apply((side, shift), &mut raw));
                    self.scratch.work += 2 * raw.len();
                    raw.len() <= SIZE_LIMIT && rules.order.greater(&raw[raw[0].len()..], subterm(&raw, 0))
                };
                let may_turn = |clause: &ActiveClause, at: u16| {
                    clause.unoriented != 0 && !is_predicate(literal_at(&clause.cells, at.into()).1)
                };
                if (may_turn(source, side) && is_smaller(source, side, BANK))
                    || (may_turn(target, at) && is_smaller(target, at, 0))
                {
                    continue;
                }
                // Prime superpositions suffice: those irreducible below the root (Kapur, Musser and Narendran).
                raw.clear();
                unifier.apply((subterm(&target.cells, at.into()), 0), &mut raw);
                self.scratch.work += raw.len();
                if raw.len() <= SIZE_LIMIT && rules.is_reducible_inside(&raw, &mut self.scratch) {
                    continue;
                }
            }
            inference.conclude(all, &unifier, &mut raw);
            self.scratch.work += 30 + 2 * raw.len();
            self.scratch.has_dropped |= raw.len() > SIZE_LIMIT;
            let (conditions, depth, is_from_goal) = self.lineage(inference);
            if raw.len() <= SIZE_LIMIT && self.active.simplify(&raw, conditions, false, &mut cells, &mut self.scratch) {
                let weight = self.weights.weight(&cells, depth, is_from_goal, &mut self.scratch.work);
                self.passive.push(inference, weight);
            }
        }
        Ok(())
    }
}
