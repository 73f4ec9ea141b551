//! The generating inferences of the given clause, and the cheap simplification that weighs their conclusions.

use super::{Saturation, VISIT};
use crate::clause::{ActiveClause, Inference};
use crate::flat::{self, BANK, Cell, SIZE_LIMIT, Unifier, is_positive, is_predicate, literal_at, side_at, subterm};
use crate::index::{Fingerprint, Occurrence};
use crate::infer::{self, is_atom};
use crate::passive::Entry;
use crate::rewrite::{Rules, Scratch};
use crate::strategy::{Selection, Strategy, Weighing};
use ortho_support::meter::{Meter, Stop};

/// The inferences that one step weighs. It keeps a step short, so that searches can take turns.
const BATCH: usize = 500;

/// Whether a superposition, whose unifier is given, meets the ordering constraints and is prime.
fn is_needed<'a>(
    inference: Inference,
    (all, rules): (&'a [ActiveClause], &Rules),
    unifier: &Unifier<'a>,
    buffer: &mut Vec<Cell>,
    scratch: &mut Scratch,
) -> bool {
    let Inference::Superposition { from, side, into, at } = inference else { return true };
    let (source, target) = (&all[from as usize], &all[into as usize]);
    if source.cells[side as usize].is_variable() && is_atom(&target.cells, at.into()) {
        return false;
    }
    let mut is_smaller = |clause: &'a ActiveClause, at: u16, shift: usize| {
        if clause.unoriented == 0 || is_predicate(literal_at(&clause.cells, at.into()).1) {
            return false;
        }
        buffer.clear();
        side_at(&clause.cells, at.into()).into_iter().for_each(|side| unifier.apply((side, shift), buffer));
        scratch.work += 2 * buffer.len();
        buffer.len() <= SIZE_LIMIT && rules.order.greater(&buffer[buffer[0].len()..], subterm(buffer, 0))
    };
    if is_smaller(source, side, BANK) || is_smaller(target, at, 0) {
        return false;
    }
    // Prime superpositions suffice: those irreducible below the root (Kapur, Musser and Narendran).
    rules.all.is_empty() || {
        buffer.clear();
        unifier.apply((subterm(&target.cells, at.into()), 0), buffer);
        scratch.work += buffer.len();
        buffer.len() > SIZE_LIMIT || !rules.is_reducible_inside(buffer, scratch)
    }
}

impl Saturation {
    /// Enters an active clause in the indices. With `generates`, the inferences that the fingerprints allow between it
    /// and the active set become unprocessed.
    pub(super) fn index(&mut self, number: usize, generates: bool) {
        let (all, work, strategy) = (&self.active.all, &mut self.scratch.work, &self.strategy);
        let (clause, cells, given) = (&all[number], &all[number].cells, number as u32);
        let found = &mut self.unprocessed;
        found.extend(infer::unary_inferences(number, clause).into_iter().filter(|_| generates));
        let is_partner = |other: Occurrence| {
            let other = &all[other.clause as usize];
            generates
                && other.is_alive
                && (!strategy.support || clause.lineage.is_from_goal || other.lineage.is_from_goal)
                && (strategy.selection != Selection::Units || flat::is_unit(cells) || flat::is_unit(&other.cells))
        };
        let is_closed = infer::is_assignment(literal_at(cells, clause.eligible[0]).1);
        for at in (0..cells.len()).filter(|&at| cells[at].symbol() > flat::TRUE) {
            let is_eligible = clause.eligible.iter().any(|&side| (side..side + cells[side].len()).contains(&at));
            let is_target = is_eligible && !is_closed && !(is_atom(cells, at) && is_positive(literal_at(cells, at).1));
            if is_target { &mut self.into } else { &mut self.idle }.insert(cells, number, at);
            if is_target && generates {
                *work += self.from.retrieve(subterm(cells, at), Fingerprint::may_unify, |other| {
                    let Occurrence { clause: from, at: side } = other;
                    found.extend(is_partner(other).then_some(Inference::Superposition {
                        from,
                        side,
                        into: given,
                        at: at as u16,
                    }));
                });
            }
        }
        // The two sides of a symmetric equation, such as commutativity, give the same inferences.
        let sides = clause.eligible.iter().filter(|&&side| clause.rules.len() != 1 || side == 1);
        for &side in sides.filter(|&&side| is_positive(literal_at(cells, side).1)) {
            if generates {
                *work += self.into.retrieve(subterm(cells, side), Fingerprint::may_unify, |other| {
                    let Occurrence { clause: into, at } = other;
                    found.extend(is_partner(other).then_some(Inference::Superposition {
                        from: given,
                        side: side as u16,
                        into,
                        at,
                    }));
                });
            }
            self.from.insert(cells, number, side);
        }
        self.indexed += 1;
    }

    /// Simplifies and weighs a batch of the unprocessed inferences, and makes the irredundant ones passive. Passive
    /// ones are weighed again in between, if the strategy says so.
    pub(super) fn process(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let (all, rules, mut unifier) = (&self.active.all, &self.active.rules, Unifier::new());
        let (mut raw, mut cells) = (Vec::new(), Vec::new());
        for _ in 0..BATCH {
            meter.spend(70 + VISIT * std::mem::take(&mut self.scratch.work))?;
            let old = self.rescoring_credit.checked_sub(16).and_then(|rest| {
                self.rescoring_credit = rest;
                self.passive.sweep().filter(|old| !matches!(old.1, Inference::Input(_)))
            });
            let Some(inference) = old.map(|old| old.1).or_else(|| self.unprocessed.pop_front()) else { break };
            let (mut entry, is_current) = (None, self.is_current(inference));
            self.scratch.conditional.clear();
            if is_current
                && inference.unify(all, &mut unifier)
                && is_needed(inference, (all, rules), &unifier, &mut raw, &mut self.scratch)
            {
                self.conclude(inference, &unifier, &mut raw);
                self.scratch.work += 30 + 2 * raw.len();
                self.scratch.has_dropped |= raw.len() > SIZE_LIMIT;
                self.generated += 1;
                let is_new = old.is_none() && matches!(inference, Inference::Superposition { .. });
                let is_left_raw = is_new
                    && self.strategy.weighing == Weighing::Short
                    && raw.len() > 2 * self.given_length
                    && flat::is_equation(&raw);
                if is_left_raw {
                    cells.clone_from(&raw);
                }
                self.scratch.is_hasty = is_new && self.strategy.weighing == Weighing::Oriented;
                let is_kept = raw.len() <= SIZE_LIMIT
                    && (is_left_raw || self.active.simplify(&raw, false, &mut cells, &mut self.scratch));
                self.scratch.is_hasty = false;
                if is_kept {
                    let lineage = self.lineage(inference);
                    let weight = self.weights.weight(&cells, lineage, &rules.order, &mut self.scratch.work);
                    // A clause that comes back is selected soon unless it has grown, since those that it had made
                    // redundant depend on it.
                    let is_urgent = match inference {
                        Inference::Input(_) | Inference::Component(_) => true,
                        Inference::Simplified(_) => lineage.depth == 0 || cells.len() <= raw.len(),
                        _ => false,
                    };
                    if is_urgent && lineage.depth == 0 && lineage.is_from_goal {
                        self.weights.add_goal(&cells);
                    }
                    let weight =
                        if is_urgent { weight.min(Strategy::FIRST / 2 + cells.len() as u32 / 8) } else { weight };
                    let length = if self.strategy.shortest > 0 { cells.len() as u16 } else { 0 };
                    entry = Some(Entry { inference, weight, length });
                }
            }
            if entry.is_none() && !self.scratch.conditional.is_empty() {
                self.splitter.freeze(inference, &self.further_assertions(inference));
            }
            match (old, entry) {
                (Some((position, _)), _) => self.passive.rescore(position, entry),
                (None, Some(entry)) => {
                    self.passive.push(entry);
                    self.rescoring_credit += self.strategy.rescoring;
                }
                (None, None) => {}
            }
        }
        Ok(())
    }
}
