//! Proofs beyond ortholattices: grow the table, and saturate again.
//!
//! Each round adds the cheapest missing joins, and the most promising instances of the laws, the
//! axioms and the lemmas. Every term and instance is added in the end, so a true goal is proved
//! given enough time and memory.

use super::knob;
use super::matcher::Index;
use super::order::complements;
use super::pattern::Pattern;
use super::table::Table;
use super::{Progress, Search};
use crate::proof::{Lemma, Source};
use crate::support::bits::{self, Matrix};
use crate::support::meter::{Meter, Stop};
use crate::support::{counted, mix};
use crate::term::{Law, Lit, Theory};
use ortho_check::format::Certificate;
use std::sync::Arc;

pub struct Growth {
    table: Table,
    /// The orthomodular law, which is applied wherever it can be.
    orthomodular: Option<Pattern>,
    patterns: Vec<Pattern>,
    lemmas: usize,
    rounds: usize,
    largest: usize,
    cap: usize,
}

impl Growth {
    /// The table must be saturated.
    pub fn new(mut table: Table, lemmas: &[Arc<Lemma>]) -> Self {
        let problem = &table.proof.problem;
        let (theory, axioms) = (problem.theory, (0..problem.axioms.len()).map(Source::Axiom));
        let laws = theory.laws().into_iter().filter(|&law| law != Law::Orthomodular).map(Source::Law);
        let sources = laws.chain(axioms).chain(lemmas.iter().cloned().map(Source::Lemma));
        let patterns = sources.filter_map(|source| Pattern::new(&mut table.proof, source)).collect();
        let orthomodular = theory.includes(Theory::Oml).then(|| Pattern::new(&mut table.proof, Source::Law(Law::Orthomodular))).flatten();
        Self { cap: knob("CAP", 1_000_000) + table.len(), table, orthomodular, patterns, lemmas: lemmas.len(), rounds: 0, largest: 0 }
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

    /// Which entries commute in every orthomodular lattice: comparable ones do, and what commutes
    /// with two elements commutes with their join. It only guides the search.
    fn commutation(&self, meter: &mut Meter) -> Result<Matrix, Stop> {
        let (table, order) = (&self.table, &self.table.order);
        let mut commutes = Matrix::new(2 * table.entries.len());
        for lit in table.literals().filter(|lit| !lit.is_negated()) {
            let related = order.up(lit).iter().zip(order.up(!lit)).map(|(a, b)| a | b);
            commutes.row_mut(lit.index()).iter_mut().zip(related).for_each(|(word, related)| *word = (related | complements(related)) & 0x5555_5555_5555_5555);
        }
        let mut gained = vec![0; commutes.size().div_ceil(64)];
        for _ in 0..knob("CP", 3) {
            for description in &table.descriptions {
                let [a, b, join] = [description.parts[0], description.parts[1], description.join.lit].map(|lit| 2 * lit.entry());
                gained.iter_mut().zip(commutes.row(a).iter().zip(commutes.row(b)).zip(commutes.row(join))).for_each(|(word, ((a, b), old))| *word = a & b & !old);
                bits::union_with(commutes.row_mut(join), &gained);
                bits::members(&gained).for_each(|other| commutes.set(other, join));
                meter.spend(10 + gained.len() + 3 * bits::count(&gained))?;
            }
        }
        Ok(commutes)
    }

    /// Adds the `count` cheapest joins that the table lacks.
    fn add_joins(&mut self, cheap: &[Lit], count: usize, meter: &mut Meter) -> Result<(), Stop> {
        let commutes = self.orthomodular.is_some().then(|| self.commutation(meter)).transpose()?;
        let table = &mut self.table;
        let mut best = std::collections::BinaryHeap::new();
        let (kc, kg, mode) = (knob("KC", 1) as u32, knob("KG", 2) as u32, knob("MODE", 0));
        let birth = |lit: Lit| table.entries[lit.entry()].map_or(0, |entry| entry.birth);
        for (position, &a) in cheap.iter().enumerate() {
            for &b in &cheap[..position] {
                let sum = table.cost(a) + table.cost(b);
                if best.len() == count && best.peek().is_some_and(|&(worst, _, _)| sum > worst) {
                    break;
                }
                meter.spend(6)?;
                let penalty = match &commutes {
                    Some(_) if table.order.le(a, !b) => 0,
                    Some(commutes) if commutes.get(2 * a.entry(), 2 * b.entry()) => kc,
                    Some(_) => kg,
                    None => 0,
                };
                let tie = if mode == 0 { u64::from(birth(a) + birth(b)) } else { mix(u64::from(birth(a)) << 32 | u64::from(birth(b))) };
                let key = (sum + penalty, tie, [a, b]);
                if (best.len() < count || best.peek().is_some_and(|worst| key < *worst)) && table.is_proper(a) == table.is_proper(b) && table.find_join(a, b).is_none() {
                    best.push(key);
                    if best.len() > count {
                        best.pop();
                    }
                }
            }
        }
        for (cost, _, parts) in best.into_sorted_vec() {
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
            let (found, work) = index.candidates(pattern, 2000 + knob("EF", 100) * size / share, knob("TU", 100) * size / share / share);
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
        if self.rounds > 0 {
            if self.table.len() > self.cap {
                let mut costs: Vec<_> = self.table.entries.iter().flatten().map(|entry| entry.cost).collect();
                costs.sort_unstable();
                self.table.forget(costs[costs.len() / 4].saturating_sub(1));
                self.cap += self.cap / 2;
            }
            let (table, before) = (&self.table, (self.table.len(), self.table.descriptions.len()));
            let mut cheap: Vec<_> = table.literals().collect();
            cheap.sort_by_key(|lit| (table.cost(*lit), lit.entry() == 0, table.entries[lit.entry()].map(|entry| entry.birth)));
            let batch = knob("B0", 8) + table.len() / knob("BD", 4);
            meter.fits(table.bytes() * 2)?;
            if !self.patterns.is_empty() {
                self.add_instances(&cheap, batch, meter)?;
            }
            self.add_joins(&cheap, if self.patterns.is_empty() { batch } else { 1 + batch / knob("JD", 2) }, meter)?;
            let is_finite = before == (self.table.len(), self.table.descriptions.len()) && self.table.order.touched.iter().all(|&word| word == 0);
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
