//! Which laws of a list imply which.

use crate::attempt::{Attempt, Findings};
use crate::basis;
use crate::laws::{Laws, Witness};
use crate::mirror::Mirror;
use crate::plan::{Effort, Snapshot, Task};
use crate::specimen::{Outcome, Specimen};
use crate::table::Table;
use hashbrown::HashSet;
use ortho_logic::{Clause, Formula, Problem};
use ortho_portfolio::{Limits, Refutation, Verdict, given_countermodel, solve};
use ortho_structures::generate::Shard;
use ortho_support::bits::{self, members};
use ortho_support::{mix, parallel, stable_hash};
use std::sync::Arc;
use std::time::Duration;

/// The work of seeking tables for a pair that only rewrite rules have refuted. Tables say more to a reader.
const TABLES_WORK: u64 = 200_000_000;

pub struct Survey {
    pub laws: Arc<Laws>,
    pub table: Table,
    /// The table follows from them.
    pub witnesses: Vec<Witness>,
    mirrors: Arc<[Mirror]>,
    effort: Effort,
}

/// Why one law implies another, or does not.
pub enum Reason<'a> {
    /// Each proof starts from the conclusion of the one before, or from a law of the same shape. The first may need no
    /// premise.
    Chain(Vec<&'a Witness>),
    Countermodel(Box<Problem>, Arc<Refutation>),
    Unknown,
}

impl AsMut<Self> for Survey {
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

impl Survey {
    pub fn new(laws: Laws) -> Self {
        let (table, mirrors) = (Table::new(&laws), Mirror::all(&laws, &laws.axioms).into());
        Self { laws: laws.into(), table, witnesses: Vec::new(), mirrors, effort: Effort::default() }
    }

    fn add(&mut self, witness: Witness) {
        self.witnesses.extend(self.table.add(&witness).then_some(witness));
    }

    /// Goes on from the witnesses of an earlier run. Its models are tried on the pairs that it did not have.
    pub fn resume(&mut self, witnesses: Vec<Witness>, limits: &Limits) {
        let (proofs, models): (Vec<_>, Vec<_>) = witnesses.into_iter().partition(|witness| witness.is_proof);
        proofs.into_iter().chain(models.iter().cloned()).for_each(|witness| self.add(witness));
        for model in models.iter().take_while(|_| !limits.cancel.is_cancelled()) {
            Specimen::of_witness(&self.laws, model).into_iter().for_each(|mut specimen| self.examine(&mut specimen));
        }
        let saved = limits.store.as_ref().and_then(|store| store.load(self.key(limits.shard)));
        self.effort.restore(&self.laws, &saved.unwrap_or_default());
    }

    /// Tries those of the user's structures that are models of the axioms.
    fn try_structures(&mut self, limits: &Limits) {
        let (laws, meter) = (self.laws.clone(), &mut limits.meter());
        let goal = Clause::new("model", Vec::new(), Formula::FALSE);
        let class = Problem { theory: laws.theory, arena: laws.arena.clone(), axioms: laws.axioms.clone(), goal };
        for structure in limits.structures.chunks(1) {
            let Ok(found) = meter.check().and_then(|()| given_countermodel(&class, structure, meter)) else { return };
            let specimen = found.and_then(|found| Specimen::of(&laws, &found, &class, &[]));
            specimen.into_iter().for_each(|specimen| self.examine_with_images(specimen));
        }
    }

    fn examine_with_images(&mut self, specimen: Specimen) {
        let images = Vec::from_iter(self.mirrors.iter().filter_map(|mirror| specimen.mirrored(&self.laws, mirror)));
        [specimen].into_iter().chain(images).for_each(|mut specimen| self.examine(&mut specimen));
    }

    /// Identifies the theory, the axioms and the shard.
    fn key(&self, shard: Shard) -> u64 {
        let start = stable_hash(format!("survey {} {}/{}", self.laws.theory, shard.index, shard.count).as_bytes());
        self.laws.axioms.iter().fold(start, |key, axiom| mix(key ^ self.laws.digest(axiom)))
    }

    /// Keeps only a small set of witnesses that gives the table, and saves what has been tried if there is a store.
    pub fn consolidate(&mut self, limits: &Limits) {
        self.witnesses = basis::reduced(&self.laws, &self.table, std::mem::take(&mut self.witnesses));
        if let Some(store) = limits.store.as_ref().filter(|_| self.table.unknown() > 0) {
            store.save(self.key(limits.shard), &[&self.effort.save(&self.laws, &self.table)]);
        }
    }

    /// Settles all the open pairs that a model separates, by one witness.
    fn examine(&mut self, specimen: &mut Specimen) {
        let (laws, table) = (&*self.laws, &self.table);
        let rows = table.leaders().filter(|&row| table.open(row).iter().any(|&word| word != 0));
        let (mut premises, mut failing) = (specimen.holding(laws, rows), bits::set_of(table.len() + 1, []));
        let mut classes = HashSet::new();
        premises.retain(|&premise| classes.insert(table.leader(premise)));
        premises.iter().for_each(|&premise| bits::union_with(&mut failing, &table.open_leaders(premise)));
        for law in Vec::from_iter(members(&failing)) {
            if !matches!(specimen.evaluate(laws, law), Outcome::Fails(_)) {
                bits::remove(&mut failing, law);
            }
        }
        let meets = |a: &[u64], b: &[u64]| a.iter().zip(b).map(|(a, b)| (a & b).count_ones()).sum::<u32>();
        premises.retain(|&premise| meets(&table.open(premise), &failing) > 0);
        // The strongest premises and the weakest conclusions speak for the others.
        let holding = bits::set_of(table.len() + 1, premises.iter().copied());
        premises.retain(|&premise| meets(table.stronger(premise), &holding) == 1);
        let conclusions = Vec::from_iter(members(&failing).filter(|&law| meets(table.weaker(law), &failing) == 1));
        if let Some(witness) =
            (!premises.is_empty()).then(|| specimen.separate(laws, &premises, &conclusions)).flatten()
        {
            self.add(witness);
        }
    }

    /// The images of a pair that are in the list, as pairs of classes.
    fn images(mirrors: &[Mirror], table: &Table, Task { premise, conclusion, .. }: Task) -> Vec<(usize, usize)> {
        let image =
            |mirror: &Mirror| Some((table.leader(mirror.laws[premise]?), table.leader(mirror.laws[conclusion]?)));
        mirrors.iter().filter_map(image).filter(|&image| image != (premise, conclusion)).collect()
    }

    fn absorb(&mut self, task @ Task { premise, conclusion, .. }: Task, findings: Findings) {
        findings.proofs.into_iter().for_each(|proof| self.add(proof));
        let (laws, mirrors) = (self.laws.clone(), self.mirrors.clone());
        if let Some(found) = findings.model.filter(|_| self.table.is_open(premise, conclusion)) {
            let specimen = Specimen::of(&laws, &found.countermodel, &laws.question(premise, conclusion), &[premise]);
            specimen.into_iter().for_each(|specimen| self.examine_with_images(specimen));
            laws.accepted(found.certificate.clone(), false).into_iter().for_each(|witness| self.add(witness));
        }
        if self.table.is_open(premise, conclusion) && !findings.lacked_time {
            self.effort.fail(task, !findings.lacked_work, &Self::images(&mirrors, &self.table, task));
        }
    }

    /// Searches until no pair is open, or else until the timeout, which is for the whole. With `only`, it asks about
    /// just that pair. `observe` is given the survey's owner after each search, and may end the run.
    pub fn run<O: AsMut<Self>, E>(
        owner: &mut O,
        limits: &Limits,
        jobs: usize,
        only: Option<(usize, usize)>,
        mut observe: impl FnMut(&mut O) -> Result<(), E>,
    ) -> Result<(), E> {
        let (start, laws, mirrors) = ((limits.clock)(), owner.as_mut().laws.clone(), owner.as_mut().mirrors.clone());
        let time_left = || limits.timeout.saturating_sub((limits.clock)() - start);
        owner.as_mut().try_structures(limits);
        while time_left() > Duration::ZERO && !limits.cancel.is_cancelled() {
            let Self { table, effort, .. } = owner.as_mut();
            let snapshot = &Snapshot::new(table);
            let wave = match only {
                Some((premise, conclusion)) if !table.is_open(premise, conclusion) => Vec::new(),
                Some((premise, conclusion)) => Vec::from_iter(effort.task(premise, conclusion)),
                None => effort.wave(snapshot, &mirrors, limits.shard),
            };
            if wave.is_empty() {
                break;
            }
            let (total, shard, watch) =
                (wave.iter().map(|task| task.work as f64).sum::<f64>(), Shard::WHOLE, |_: &str, _: &str| {});
            let search = |task: Task| {
                // A search that is a large part of its wave gets as large a part of the threads.
                let threads = (jobs as f64 * task.work as f64 / total).ceil() as usize;
                let each = || Limits {
                    timeout: time_left(),
                    threads,
                    shrinks: false,
                    shard,
                    store: None,
                    watch,
                    ..limits.clone()
                };
                let attempt = Attempt { laws: &laws, snapshot, task, limits: &each };
                (task, attempt.run(&Self::images(&mirrors, &snapshot.table, task)))
            };
            parallel::ordered(wave.into_iter(), jobs, search, |(task, findings)| {
                owner.as_mut().absorb(task, findings);
                observe(owner).inspect_err(|_| limits.cancel.cancel())
            })?;
        }
        Ok(())
    }

    /// The evidence for one pair. A countermodel that cannot be evaluated anew is searched for within the limits.
    pub fn reason(&self, premise: usize, conclusion: usize, limits: &Limits) -> Reason<'_> {
        let (laws, table) = (&*self.laws, &self.table);
        if table.implies(premise, conclusion) {
            let tree = basis::tree(basis::edges(laws, &self.witnesses).into_iter(), [premise].into_iter());
            let path = std::iter::successors(tree.get(&conclusion), |edge| tree.get(&edge.0));
            let mut chain = Vec::from_iter(path.filter_map(|edge| Some(&self.witnesses[edge.2?])));
            chain
                .truncate(chain.iter().position(|proof| proof.premises.is_empty()).map_or(usize::MAX, |last| last + 1));
            chain.reverse();
            return Reason::Chain(chain);
        }
        if !table.refutes(premise, conclusion) {
            return Reason::Unknown;
        }
        let problem = laws.question(premise, conclusion);
        let separates = |model: &&Witness| {
            !model.is_proof
                && model.premises.iter().chain([&laws.len()]).any(|&law| table.implies(law, premise))
                && model.conclusions.iter().any(|&law| table.implies(conclusion, law))
        };
        let mut specimens = Vec::from_iter(
            self.witnesses.iter().filter(separates).filter_map(|model| Specimen::of_witness(laws, model)),
        );
        specimens.sort_by_key(|specimen| if let Specimen::Tables(model) = specimen { model.size } else { usize::MAX });
        let has_tables = matches!(specimens.first(), Some(Specimen::Tables(_)));
        let anew = |work| match solve(
            problem.clone().into(),
            false,
            &Vec::new,
            &Limits { store: None, work, ..limits.clone() },
        )
        .verdict
        {
            Verdict::Refuted(refutation) => Some(refutation),
            _ => None,
        };
        let found = (!has_tables).then(|| anew(TABLES_WORK)).flatten();
        let known =
            || specimens.iter_mut().find_map(|specimen| specimen.refute(laws, &problem, conclusion)).map(Arc::new);
        let found = found.or_else(known).or_else(|| anew(limits.work));
        found.map_or(Reason::Unknown, |refutation| Reason::Countermodel(problem.into(), refutation))
    }
}
