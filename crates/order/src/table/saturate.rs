//! Closes the order under the laws of join, and merges the entries that become equal.

use super::{Description, Placed, Table, sorted};
use crate::inequalities::lits;
use crate::log::Reason;
use ortho_logic::Lit;
use ortho_support::bits;
use ortho_support::meter::{Meter, Stop};

impl Table {
    /// Derives all that follows, or enough for the claim, and merges equal entries.
    pub fn saturate(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let mut changed = vec![0; self.order.stride()];
        while !self.is_proved() {
            let touched = std::mem::replace(&mut self.order.touched, vec![0; changed.len()]);
            if self.saturated == self.descriptions.len() && touched.iter().all(|&word| word == 0) {
                if self.merge(&changed, meter)? {
                    changed.fill(0);
                    continue;
                }
                break;
            }
            bits::union_with(&mut changed, &touched);
            lits(&touched).for_each(|lit| self.exclude_middle(!lit));
            for index in 0..self.descriptions.len() {
                let Description { join, parts, .. } = self.descriptions[index];
                if index >= self.saturated || parts.iter().any(|part| bits::contains(&touched, part.index())) {
                    while let Some(bound) = self.order.missing_bound(join.lit, parts) {
                        self.relate(join, self.placed(bound), Reason::Join);
                    }
                    self.work += 8 + changed.len() / 2;
                    self.pay(meter)?;
                }
            }
            self.work += 2 * self.descriptions.len();
            self.saturated = self.descriptions.len();
            meter.fits(self.bytes())?;
        }
        Ok(())
    }

    /// Keeps the cheapest of equal entries. True if that made two descriptions or applications meet.
    fn merge(&mut self, changed: &[u64], meter: &mut Meter) -> Result<bool, Stop> {
        let mut images: Vec<_> = (0..self.entries.len()).map(Lit::of).collect();
        let mut gone = Vec::new();
        for lit in lits(changed).filter(|lit| !lit.is_negated() || !bits::contains(changed, (!*lit).index())) {
            meter.spend(2 * changed.len())?;
            let rank = |lit: &Lit| self.entries[lit.entry()].map(|entry| (entry.cost, entry.birth));
            if let Some(best) =
                self.order.equals(lit).min_by_key(rank).filter(|_| images[lit.entry()].entry() == lit.entry())
            {
                for other in self.order.equals(lit).filter(|other| other.entry() != best.entry()) {
                    let old = std::mem::replace(&mut images[other.entry()], best.negated_if(other.is_negated()));
                    gone.extend((old.entry() == other.entry()).then_some(other.entry()));
                }
            }
        }
        if gone.is_empty() {
            return Ok(false);
        }
        self.release(&gone);
        let twins = self.reindex(&images);
        for &(a, b) in &twins {
            self.relate(a, b, Reason::Congruence);
            self.relate(b, a, Reason::Congruence);
        }
        Ok(!twins.is_empty())
    }

    fn release(&mut self, entries: &[usize]) {
        for &entry in entries {
            self.order.close(entry);
            self.entries[entry] = None;
            self.work += 8 * self.order.stride();
        }
        self.unused.extend(entries);
    }

    /// Moves each entry to its image, and drops descriptions that repeat or say nothing. Returns the
    /// applications with equal arguments.
    fn reindex(&mut self, images: &[Lit]) -> Vec<(Placed, Placed)> {
        let Self { descriptions, by_parts, applications, by_arguments, inputs, claims, watched, .. } = self;
        let described = descriptions.iter_mut().flat_map(|d| d.parts.iter_mut().chain([&mut d.join.lit]));
        let applied = applications.iter_mut().flat_map(|a| a.arguments.iter_mut().chain([&mut a.result.lit]));
        let stated = inputs.iter_mut().map(|input| &mut input.1).chain(claims.iter_mut().flatten().map(|s| &mut s.lit));
        described.chain(applied).chain(stated).chain(watched).for_each(|lit| *lit = lit.under(images));
        descriptions.iter_mut().for_each(|description| description.parts = sorted(description.parts));
        self.work += 15 * descriptions.len() + 60 * applications.len();
        by_parts.clear();
        descriptions
            .retain(|d| (d.is_input || !d.parts.contains(&d.join.lit)) && by_parts.try_insert(d.parts, d.join).is_ok());
        self.saturated = descriptions.len();
        by_arguments.clear();
        let mut twins = Vec::new();
        applications.retain(|application| {
            let known =
                by_arguments.try_insert((application.operator, application.arguments.clone()), application.result);
            known.map_err(|known| twins.push((application.result, *known.entry.get()))).is_ok()
        });
        twins
    }
}
