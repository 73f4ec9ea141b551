//! Proofs beyond ortholattices: grow the table, and saturate again.
//!
//! Each round adds the cheapest missing joins, and the most promising instances of the laws, the
//! axioms and the lemmas. Every term and instance is added in the end, so a true goal is proved
//! given enough time and memory.

use super::Style;
use super::commute::{self, Commutation, Theorems};
use super::matcher::Index;
use super::pattern::Pattern;
use super::table::Table;
use ortho_check::format::Certificate;
use ortho_evidence::{Builder, Lemma, Source};
use ortho_logic::{Law, Lit};
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};
use ortho_syntax::{Document, Reading};
use std::sync::Arc;

/// The most entries that [`Growth::anchor`] adds in each of its two phases, and its passes backwards from the claim.
const ANCHORED: usize = 150;
const ANCHOR_PASSES: usize = 3;
/// An instance is nearly there if fewer than one of this many of its terms are missing.
const NEARLY: usize = 4;
/// The applications of the goal that are merged in pairs.
const MERGED: usize = 12;

static COMMUTATION: Theorems = Theorems::new(|| plainly_proved(commute::THEOREMS));

/// Proves the goals of a text as lemmas. They must be within reach of [`Growth::plain`], since no limit applies.
pub fn plainly_proved(text: &str) -> Vec<Arc<Lemma>> {
    let (document, meter) = (Document::parse(text, Reading::default()), &mut Meter::unlimited());
    let prove = |statement| {
        let problem = document.problem(statement);
        let mut growth = Growth::plain(Table::new(Builder::new(problem.clone()), &[], meter).ok()?, &[]);
        Some(Arc::new(Lemma { certificate: growth.finish(meter).ok()??, problem }))
    };
    document.statements.iter().filter_map(prove).collect()
}

pub struct Growth {
    pub(super) table: Table,
    /// The orthomodular law, which is applied wherever it can be.
    orthomodular: Option<Pattern>,
    patterns: Vec<Pattern>,
    /// Whether it uses the theorem of Foulis and Holland.
    distributes: bool,
    lemmas: usize,
    rounds: usize,
    largest: usize,
    style: Style,
    /// The patterns of instances whose premises are open. The table watches their values.
    pending: Vec<usize>,
}

impl Growth {
    pub fn new(table: Table, lemmas: &[Arc<Lemma>], style: Style) -> Self {
        Self { distributes: true, style, ..Self::plain(table, lemmas) }
    }

    /// A search whose proofs cite no lemmas but these.
    pub fn plain(mut table: Table, lemmas: &[Arc<Lemma>]) -> Self {
        let problem = &table.proof.problem;
        let (theory, axioms) = (problem.theory, (0..problem.axioms.len()).map(Source::Axiom));
        let laws = theory.laws().into_iter().filter(|&law| law != Law::Orthomodular).map(Source::Law);
        let sources = laws.chain(axioms).chain(lemmas.iter().cloned().map(Source::Lemma));
        let patterns = sources.filter_map(|source| Pattern::new(&mut table.proof, source)).collect();
        let orthomodular = theory
            .obeys(Law::Orthomodular)
            .then(|| Pattern::new(&mut table.proof, Source::Law(Law::Orthomodular)))
            .flatten();
        Self {
            style: Style::USUAL,
            pending: Vec::new(),
            table,
            orthomodular,
            patterns,
            distributes: false,
            lemmas: lemmas.len(),
            rounds: 0,
            largest: 0,
        }
    }

    /// Saturates the table, and closes it under the orthomodular law in this form: of two orthogonal elements and the
    /// complement of their join, each is the complement of the join of the other two.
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
        for (position, &a) in cheap.iter().enumerate() {
            for &b in &cheap[..position] {
                let sum = table.cost(a) + table.cost(b);
                if best.len() == count && best.peek().is_some_and(|&(worst, _, _)| sum > worst) {
                    break;
                }
                meter.spend(6)?;
                let penalty = match commutes {
                    _ if self.orthomodular.is_none() || table.order.le(a, !b) => 0,
                    Some(commutes) if commutes.holds(a, b) => self.style.penalties[0],
                    _ => self.style.penalties[1],
                };

                let key = (sum + penalty, table.lot([a, b]), [a, b]);
                if (best.len() < count || best.peek().is_some_and(|worst| key < *worst))
                    && table.is_proper(a) == table.is_proper(b)
                    && (table.is_proper(a) || !table.lacks.meet)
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
            if table.find_join(parts[0], parts[1]).is_none() {
                table.join(parts.map(|part| table.placed(part)), cost);
                table.pay(meter)?;
            }
        }
        Ok(())
    }

    /// Adds an instance. If some premises are not derived yet, it returns them and keeps the instance for a retry.
    fn instantiate_or_defer(&mut self, pattern: usize, values: &[Lit]) -> Vec<[Lit; 2]> {
        let open = self.patterns[pattern].instantiate(&mut self.table, values);
        if !open.is_empty() {
            self.pending.push(pattern);
            self.table.watched.extend(values);
        }
        open
    }

    fn retry(&mut self) {
        let mut values = std::mem::take(&mut self.table.watched).into_iter();
        for pattern in std::mem::take(&mut self.pending) {
            self.instantiate_or_defer(
                pattern,
                &values.by_ref().take(self.patterns[pattern].variables).collect::<Vec<_>>(),
            );
        }
    }

    /// Adds the instances of lemmas of which the table has nearly every term, wherever in the goal those stand.
    fn anchor_at_cores(&mut self, limit: usize, meter: &mut Meter) -> Result<(), Stop> {
        let entries = Vec::from_iter(self.table.literals().filter(|&lit| self.table.may_use(lit)));
        let (index, mut found) = (Index::new(&self.table, &entries, 4, self.style.novelty), Vec::new());
        for position in self.patterns.len().saturating_sub(self.lemmas)..self.patterns.len() {
            let pattern = &self.patterns[position];
            let fitting = index.at_cores(pattern, meter)?.into_iter();
            found.extend(
                fitting
                    .filter(|candidate| NEARLY * (candidate.missing as usize) < pattern.nodes.len())
                    .map(|candidate| (position, candidate)),
            );
        }
        found.sort_by_key(|(position, candidate)| {
            std::cmp::Reverse(self.patterns[*position].nodes.len() - candidate.missing as usize)
        });
        for (pattern, candidate) in found {
            if self.table.len() < limit {
                self.instantiate_or_defer(pattern, &candidate.values);
            }
        }
        Ok(())
    }

    /// For two applications of one operation, adds those at the meets and the joins of their arguments. A monotone or
    /// residuated operation relates the two only through these.
    fn merge_applications(&mut self) {
        let (table, mut merged) = (&mut self.table, Vec::new());
        let known = Vec::from_iter(
            table.applications.iter().take(MERGED).map(|known| (known.operator, known.arguments.to_vec())),
        );
        let limit = table.len() + ANCHORED;
        for (place, (operator, first)) in known.iter().enumerate().filter(|known| known.1.1.len() <= 2) {
            for (_, second) in
                known[..place].iter().filter(|other| other.0 == *operator && other.1.len() == first.len())
            {
                merged.clear();
                merged.push(Vec::new());
                for pair in first.iter().zip(second).take_while(|_| table.len() < limit).collect::<Vec<_>>() {
                    let [a, b] = [pair.0, pair.1].map(|&argument| table.placed(argument));
                    let mut values = vec![a, b, table.join([a, b], 1)];
                    values.extend((!table.lacks.meet).then(|| !table.join([!a, !b], 1)));
                    merged = merged
                        .iter()
                        .flat_map(|before| values.iter().map(|&value| [&before[..], &[value]].concat()))
                        .collect();
                }
                merged
                    .iter()
                    .filter(|arguments| arguments.len() == first.len())
                    .for_each(|arguments| _ = table.apply(*operator, arguments, 1));
            }
        }
    }

    /// Instantiates each lemma at the goal's variables of the same names, as a person who wrote it for this goal would,
    /// and then chains backwards from the claim. The new terms cost as little as those of the goal.
    fn anchor(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let (birth, limit) = (self.table.births, self.table.len() + ANCHORED);
        let mut aims: Vec<_> = self.table.claims().filter(|&[low, high]| !self.table.order.le(low, high)).collect();
        for pattern in self.patterns.len().saturating_sub(self.lemmas)..self.patterns.len() {
            let values =
                self.patterns[pattern].names.iter().map(|&name| self.table.input(name)).collect::<Option<Vec<_>>>();
            if let Some(values) = values.filter(|_| self.table.len() < limit) {
                self.instantiate_or_defer(pattern, &values);
            }
        }
        self.anchor_at_cores(limit + ANCHORED, meter)?;
        self.merge_applications();
        let limit = self.table.len() + ANCHORED;
        for _ in 0..ANCHOR_PASSES {
            let (index, mut found) = (Index::new(&self.table, &[], 4, self.style.novelty), Vec::new());
            for (position, pattern) in self.patterns.iter().enumerate() {
                for &aim in &aims {
                    found.extend(std::iter::repeat(position).zip(index.towards(pattern, aim, meter)?));
                }
            }
            // The larger the part of the pattern that was there already, the less it is chance.
            found.sort_by_key(|(position, candidate)| {
                2 * i64::from(candidate.missing) - self.patterns[*position].nodes.len() as i64
            });
            aims.clear();
            for (pattern, candidate) in found.into_iter().take(8) {
                if self.table.len() < limit {
                    aims.extend(self.instantiate_or_defer(pattern, &candidate.values));
                }
            }
        }
        self.table.adopt(birth);
        self.saturate(meter)
    }

    /// Adds every instance that needs no new entry, and the best of the others for `room` entries.
    fn add_instances(&mut self, cheap: &[Lit], room: usize, meter: &mut Meter) -> Result<(), Stop> {
        let size = self.table.len() + 4 * self.rounds;
        let index = Index::new(&self.table, cheap, self.style.fan_out + self.rounds / 2, self.style.novelty);
        let (mut candidates, first_lemma) = (Vec::new(), self.patterns.len().saturating_sub(self.lemmas));
        // Anchoring has taken the useful instances of the lemmas, and more would crowd out the laws.
        let patterns = if self.style.is_anchored { &self.patterns[..first_lemma] } else { &self.patterns[..] };
        for (position, pattern) in patterns.iter().enumerate() {
            let share = if position < first_lemma { 1 } else { 1 + self.lemmas / 4 };
            let [matching, inner, tuples] = self.style.efforts.map(|effort| effort * size / share);
            let found = index.candidates(pattern, [2000 + matching, inner, tuples / share], meter)?;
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
        if self.rounds == 1 && self.style.is_anchored {
            self.anchor(meter)?;
        }
        if self.rounds == 1 && self.orthomodular.is_some() {
            // `x <= y` says that nothing of `x` is left outside `x & y`.
            for [x, y] in self.table.claims().map(|claim| claim.map(|side| self.table.placed(side))).collect::<Vec<_>>()
            {
                let outside = self.table.join([!x, !y], 1);
                self.table.join([!x, !outside], 1);
            }
            self.saturate(meter)?;
        }
        if self.rounds > 0 && !self.table.is_proved() {
            let (table, before) = (&self.table, (self.table.len(), self.table.descriptions.len()));
            let mut cheap: Vec<_> = table.literals().filter(|&lit| table.may_use(lit)).collect();
            cheap.sort_by_key(|lit| {
                (table.cost(*lit), lit.entry() == 0, table.entries[lit.entry()].map(|entry| entry.birth))
            });
            let batch = 8 + table.len() / self.style.pace;
            meter.fits(table.bytes() * 2)?;
            let is_tracked = self.orthomodular.is_some() && table.entries.len() < commute::ENTRY_LIMIT;
            let mut commutes = is_tracked.then(|| Commutation::new(table, &COMMUTATION, meter)).transpose()?;
            if let Some(commutes) = commutes.as_mut().filter(|_| self.distributes && self.rounds > 3) {
                commutes.distribute(&mut self.table, self.style.distribution, batch, meter)?;
            }
            if !self.patterns.is_empty() {
                self.add_instances(&cheap, batch, meter)?;
            }
            let count = if self.patterns.is_empty() { batch } else { 1 + batch / self.style.join_pace };
            self.add_joins(&cheap, commutes.as_ref(), count, meter)?;
            let is_finite = before == (self.table.len(), self.table.descriptions.len())
                && self.table.order.touched.iter().all(|&word| word == 0);
            if is_finite && (self.patterns.is_empty() || self.rounds > 20 * before.0) {
                return Ok(Progress::Exhausted);
            }
        }
        self.rounds += 1;
        self.saturate(meter)?;
        while !self.pending.is_empty() && !self.table.is_proved() {
            let open = self.pending.len();
            self.retry();
            self.saturate(meter)?;
            if self.pending.len() == open {
                break;
            }
        }
        self.largest = self.largest.max(self.table.len());
        Ok(if self.table.is_proved() { Progress::Found(self.table.certificate(meter)?) } else { Progress::More })
    }

    fn report(&self) -> Vec<Attempt> {
        let lemmas = if self.lemmas == 0 { String::new() } else { format!(" and {}", counted(self.lemmas, "lemma")) };
        let (topic, terms) = (if self.lemmas == 0 { "growth" } else { "lemmas" }, self.largest.max(self.table.len()));
        vec![Attempt::new(topic, terms, format!("proofs with up to {}{lemmas}", counted(terms, "term")))]
    }
}
