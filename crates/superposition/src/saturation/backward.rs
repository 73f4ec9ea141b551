//! Backward simplification: what the given clause does to the clauses that are active already.

use super::Saturation;
use crate::active::SUBSUMPTION_EFFORT;
use crate::clause::{Features, Inference, flipped};
use crate::flat::{self, BANK, Cell, Substitution, subterm};
use crate::index::{Fingerprint, Occurrence};
use crate::infer::is_atom;

impl Saturation {
    /// The active clauses that the rules of the given clause rewrite.
    fn backward_demodulated(&mut self, number: usize) -> Vec<usize> {
        let (all, rules, scratch, mut found) = (&self.active.all, &self.active.rules, &mut self.scratch, Vec::new());
        let (mut matching, mut places) = (Substitution::default(), [0; BANK]);
        for rule in all[number].rules.clone().map(|rule| &rules.all[rule]) {
            let left = rule.sides()[0];
            for index in [&self.into, &self.idle] {
                let work = index.retrieve(left, Fingerprint::may_match, |Occurrence { clause, at }| {
                    let (other, at) = (&all[clause as usize], at.into());
                    let term = subterm(&other.cells, at);
                    scratch.work += 8;
                    matching.0.clear();
                    if other.is_alive && matching.extend(left, term) && !is_atom(&other.cells, at) {
                        for &(x, value) in &matching.0 {
                            places[x] = term.element_offset(&value[0]).unwrap_or(0) as u16;
                        }
                        let is_rewritten = rules.applies(rule, term, &places, &mut scratch.candidate);
                        found.extend(is_rewritten.then_some(clause as usize));
                    }
                });
                scratch.work += work;
            }
        }
        found
    }

    /// The active clauses, other than the given one, that `pattern` subsumes.
    fn backward_subsumed(&mut self, pattern: &[Cell], number: usize) -> Vec<usize> {
        let (all, required, work) = (&self.active.all, Features::of(pattern), &mut self.scratch.work);
        let (mut matching, mut found) = (Substitution::default(), Vec::new());
        let mut test = |other: usize| {
            let (clause, mut effort) = (&all[other], SUBSUMPTION_EFFORT);
            matching.0.clear();
            let may_be = clause.is_alive && other != number && required.may_subsume(clause.features);
            found.extend((may_be && matching.subsumes(pattern, &clause.cells, 0, &mut effort)).then_some(other));
            *work += 2 + 4 * (SUBSUMPTION_EFFORT - effort);
        };
        // Every atom is in a fingerprint index, which tells more than the features do.
        let scanned = match flat::terms(pattern)
            .filter(|literal| flat::is_predicate(literal))
            .max_by_key(|literal| literal.len())
        {
            Some(literal) => [&self.into, &self.idle]
                .map(|index| {
                    index.retrieve(subterm(literal, 1), Fingerprint::may_match, |other| test(other.clause as usize))
                })
                .iter()
                .sum(),
            None => {
                self.active.listed.iter().filter(|other| required.may_subsume(other.0)).for_each(|other| test(other.1));
                self.active.listed.len() / 4
            }
        };
        *work += scanned;
        found
    }

    /// Deletes the active clauses that the given clause subsumes, and makes those that it simplifies passive again.
    pub(super) fn simplify_backward(&mut self, number: usize) {
        let (mut simplified, mut cells) = (self.backward_demodulated(number), self.active.all[number].cells.clone());
        let is_oriented_rule = self.active.all[number].unoriented == 0 && !self.active.all[number].rules.is_empty();
        if !is_oriented_rule {
            for other in self.backward_subsumed(&cells, number) {
                if self.delete(other) {
                    self.scratch.conditional = vec![number];
                    let inference = Inference::Simplified(other as u32);
                    self.splitter.freeze(inference, &self.further_assertions(inference));
                }
            }
        }
        if flat::is_unit(&cells) && !is_oriented_rule {
            cells[0] = flipped(cells[0]);
            simplified.extend(self.backward_subsumed(&cells, number));
        }
        simplified.sort_unstable();
        for other in simplified {
            if self.delete(other) {
                self.unprocessed.push_back(Inference::Simplified(other as u32));
            }
        }
    }

    /// Takes a clause out of the active set, and says whether it was there.
    pub(super) fn delete(&mut self, number: usize) -> bool {
        if !self.active.all[number].is_alive {
            return false;
        }
        self.active.delete(number);
        self.deletions += 1;
        // The indices are purged once an eighth of what they hold is dead.
        if 8 * self.deletions > 64 + self.indexed {
            let all = &self.active.all;
            for index in [&mut self.from, &mut self.into, &mut self.idle] {
                index.retain(|clause| all[clause].is_alive);
            }
            self.active.listed.retain(|listed| all[listed.1].is_alive);
            self.scratch.work += 10 * self.indexed;
            (self.indexed, self.deletions) = (self.indexed - self.deletions, 0);
        }
        true
    }
}
