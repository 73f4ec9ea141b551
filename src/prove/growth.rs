//! Proofs beyond ortholattices: grow the table, and saturate again.
//!
//! Each round adds the cheapest missing joins, and the most promising instances of the laws, the
//! axioms and the lemmas. Every term and instance is added in the end, so a true goal is proved
//! given enough time and memory.

use super::commute::{self, Commutation};
use super::knob;
use super::matcher::Index;
use super::pattern::Pattern;
use super::table::Table;
use super::{Progress, Search};
use crate::proof::{Lemma, Source};
use crate::support::counted;
use crate::support::meter::{Meter, Stop};
use crate::term::{Law, Lit, Theory};
use ortho_check::format::Certificate;
use std::sync::Arc;

pub struct Growth {
    table: Table,
    /// The orthomodular law, which is applied wherever it can be.
    orthomodular: Option<Pattern>,
    patterns: Vec<Pattern>,
    /// Whether it uses the theorem of Foulis and Holland.
    distributes: bool,
    lemmas: usize,
    rounds: usize,
    largest: usize,
    cap: usize,
}

impl Growth {
    pub fn new(table: Table, lemmas: &[Arc<Lemma>]) -> Self {
        Self { distributes: true, ..Self::plain(table, lemmas) }
    }

    /// A search whose proofs cite no lemmas but these.
    pub fn plain(mut table: Table, lemmas: &[Arc<Lemma>]) -> Self {
        let problem = &table.proof.problem;
        let (theory, axioms) = (problem.theory, (0..problem.axioms.len()).map(Source::Axiom));
        let laws = theory.laws().into_iter().filter(|&law| law != Law::Orthomodular).map(Source::Law);
        let sources = laws.chain(axioms).chain(lemmas.iter().cloned().map(Source::Lemma));
        let patterns = sources.filter_map(|source| Pattern::new(&mut table.proof, source)).collect();
        let orthomodular = theory
            .includes(Theory::Oml)
            .then(|| Pattern::new(&mut table.proof, Source::Law(Law::Orthomodular)))
            .flatten();
        Self {
            cap: knob("CAP", 1_000_000) + table.len(),
            table,
            orthomodular,
            patterns,
            distributes: false,
            lemmas: lemmas.len(),
            rounds: 0,
            largest: 0,
        }
    }

    /// Of two orthogonal elements and the complement of their join, each is the complement of the
    /// join of the other two.
    fn saturate(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let table = &mut self.table;
        loop {
            table.saturate(meter)?;
            let Some(law) = self.orthomodular.as_ref().filter(|_| !table.is_proved()) else { return Ok(()) };
            let mut is_closed = true;
            meter.spend(3 * table.descriptions.len())?;
            for index in 0..table.descriptions.len() {
                let description = &mut table.descriptions[index];
                let ([a, b], join) = (description.parts, description.join.lit);
                if !description.is_used && table.order.le(a, !b) {
                    description.is_used = true;
                    for [x, y] in [[a, !b], [b, !a]] {
                        if table.find_join(x, !join) != Some(y) {
                            law.instantiate(table, &[x, y]);
                            is_closed = false;
                        }
                    }
                    table.pay(meter)?;
                }
            }
            if is_closed {
                return Ok(());
            }
        }
    }

    /// Adds the `count` cheapest joins that the table lacks.
    fn add_joins(
        &mut self,
        cheap: &[Lit],
        commutes: Option<&Commutation>,
        count: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let table = &mut self.table;
        let mut best = std::collections::BinaryHeap::new();
        let (sos, keep) = (knob("SOS", 0) as u32, knob("KEEP", 0) as u32);
        let (kc, kg) = (knob("KC", 1) as u32, knob("KG", 2) as u32);
        for (position, &a) in cheap.iter().enumerate() {
            for &b in &cheap[..position] {
                let sum = table.cost(a) + table.cost(b);
                if best.len() == count && best.peek().is_some_and(|&(worst, _, _)| sum > worst) {
                    break;
                }
                meter.spend(6)?;
                let penalty = match commutes {
                    _ if self.orthomodular.is_none() || table.order.le(a, !b) => 0,
                    Some(commutes) if commutes.holds(a, b) => kc,
                    _ => kg,
                };
                let astray = if table.is_on_course([a, b]) { 0 } else { sos };
                let key = (sum + penalty + astray, table.lot([a, b]), [a, b]);
                if (best.len() < count || best.peek().is_some_and(|worst| key < *worst))
                    && table.is_proper(a) == table.is_proper(b)
                    && table.find_join(a, b).is_none()
                {
                    best.push(key);
                    if best.len() > count {
                        best.pop();
                    }
                }
            }
        }
        for (cost, _, parts) in best.into_sorted_vec() {
            let cost = cost - if keep == 0 && !table.is_on_course(parts) { sos } else { 0 };
            if table.find_join(parts[0], parts[1]).is_none() {
                table.join(parts.map(|part| table.placed(part)), cost);
                table.pay(meter)?;
            }
        }
        Ok(())
    }

    /// Adds every instance that needs no new entry, and the best of the others for `room` entries.
    fn add_instances(&mut self, cheap: &[Lit], room: usize, meter: &mut Meter) -> Result<(), Stop> {
        let size = self.table.len() + 4 * self.rounds;
        let index = Index::new(&self.table, cheap, knob("FAN", 4) + self.rounds / 2);
        let (mut candidates, own) = (Vec::new(), self.patterns.len().saturating_sub(self.lemmas));
        for (position, pattern) in self.patterns.iter().enumerate() {
            let share = if position < own { 1 } else { 1 + self.lemmas / 4 };
            let (found, work) = index.candidates(
                pattern,
                2000 + knob("EF", 100) * size / share,
                knob("TU", 100) * size / share / share,
            );
            meter.spend(work)?;
            candidates.extend(found.into_iter().map(|candidate| (pattern, candidate)));
        }
        candidates.sort_by_key(|(_, candidate)| if candidate.missing == 0 { 0 } else { candidate.score });
        let limit = self.table.len() + room;
        for (pattern, candidate) in candidates {
            if self.table.len() >= limit {
                break;
            }
            pattern.instantiate(&mut self.table, &candidate.values);
            self.table.pay(meter)?;
        }
        Ok(())
    }
}

impl Search<Certificate> for Growth {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        if self.table.len() > self.cap {
            self.table.refocus(knob("FORMER", 3) as u32);
            (self.rounds, self.cap) =
                (1, self.table.len() + (self.cap * knob("CG", 100) / 100).min(knob("CM", 1000000)));
            if knob("DBG", 0) > 0 {
                eprintln!(
                    "refocus {} {}",
                    self.table.len(),
                    self.table.entries.iter().flatten().filter(|e| e.cost == 1).count()
                );
            }
        }
        if self.rounds == 1 && self.orthomodular.is_some() && knob("SEED", 1) > 0 {
            // `x <= y` says that nothing of `x` is left outside `x & y`.
            for [x, y] in self.table.claims().map(|claim| claim.map(|side| self.table.placed(side))).collect::<Vec<_>>()
            {
                let outside = self.table.join([!x, !y], 1);
                let aim = self.table.join([!x, !outside], 1).lit;
                self.table.aims.push(aim);
            }
            self.saturate(meter)?;
        }
        if self.rounds > 0 && !self.table.is_proved() {
            let (table, before) = (&self.table, (self.table.len(), self.table.descriptions.len()));
            let mut cheap: Vec<_> = table.literals().collect();
            cheap.sort_by_key(|lit| {
                (table.cost(*lit), lit.entry() == 0, table.entries[lit.entry()].map(|entry| entry.birth))
            });
            let batch = knob("B0", 8) + table.len() / knob("BD", 4);
            meter.fits(table.bytes() * 2)?;
            let probed = if self.orthomodular.is_some() && self.rounds > 2 {
                super::probe::productive_joins(
                    table,
                    &cheap,
                    (knob("PE", 50) * table.len() * table.len()) as u64,
                    meter,
                )?
            } else {
                Vec::new()
            };
            if knob("DBG", 0) > 1 {
                eprintln!(
                    "{} {} {} {:?} {}",
                    table.len(),
                    table.descriptions.len(),
                    probed.len(),
                    probed.first(),
                    meter.spent()
                );
            }
            let is_tracked = self.orthomodular.is_some() && table.entries.len() < commute::ENTRY_LIMIT;
            let mut commutes = is_tracked.then(|| Commutation::new(table, meter)).transpose()?;
            if let Some(commutes) = commutes.as_mut().filter(|_| self.distributes && self.rounds > knob("FR", 3)) {
                commutes.distribute(&mut self.table, knob("FO", 4), batch * knob("FB", 10) / 10, meter)?;
            }
            for (cost, parts) in probed.into_iter().take(batch * knob("PB", 10) / 10) {
                let table = &mut self.table;
                let cost = [cost, table.cost(parts[0]) + table.cost(parts[1]), cost - 1][knob("PC", 0)];
                table.join(parts.map(|part| table.placed(part)), cost);
                table.pay(meter)?;
            }
            if !self.patterns.is_empty() {
                self.add_instances(&cheap, batch, meter)?;
            }
            self.add_joins(
                &cheap,
                commutes.as_ref(),
                if self.patterns.is_empty() { batch } else { 1 + batch / knob("JD", 2) },
                meter,
            )?;
            let is_finite = before == (self.table.len(), self.table.descriptions.len())
                && self.table.order.touched.iter().all(|&word| word == 0);
            if is_finite && (self.patterns.is_empty() || self.rounds > 20 * before.0) {
                return Ok(Progress::Exhausted);
            }
        }
        self.rounds += 1;
        self.saturate(meter)?;
        self.largest = self.largest.max(self.table.len());
        Ok(if self.table.is_proved() { Progress::Found(self.table.certificate(meter)?) } else { Progress::More })
    }

    fn report(&self) -> String {
        let lemmas = if self.lemmas == 0 { String::new() } else { format!(" and {}", counted(self.lemmas, "lemma")) };
        format!("proofs with up to {}{lemmas}", counted(self.largest.max(self.table.len()), "term"))
    }
}
