//! Chooses the pairs to search next.
//!
//! A *row* is the first law of a class, as a premise. The *sweep* comes first. It takes the weakest rows first, and asks
//! each about its strongest open conclusion with little work, so that one proof brings all that the conclusion implies.
//! After that, a row gets work in proportion to the number of pairs that an answer would settle.

use crate::laws::Laws;
use crate::mirror::Mirror;
use crate::table::Table;
use hashbrown::{HashMap, HashSet};
use ortho_structures::generate::Shard;
use ortho_support::bits::{self, Matrix, members};
use ortho_support::mix;

/// The searches that are chosen together, and can run at once. With more, they would find the same models.
const WAVE: usize = 32;
/// The work of a pair's first search, which is enough for the models of three or four elements.
const FIRST_WORK: u64 = 6_000_000;
/// Each further search of a pair has this many times the work, so the earlier ones cost a third of the last.
const GROWTH: u64 = 4;
/// A row leaves the sweep after this many failures, since its other open pairs are likely to be as hard.
const SWEEP_FAILURES: u32 = 4;
/// For the same reason, a search gets at least one part in this many of the work that its row has wasted.
const WASTE_PARTS: u64 = 16;
/// The conclusions of a row whose gain is estimated. Each estimate takes four passes over a row of the table.
const ESTIMATED: usize = 64;

#[derive(Clone, Copy)]
pub struct Task {
    pub premise: usize,
    pub conclusion: usize,
    pub work: u64,
}

/// The work that has been spent in vain.
#[derive(Default)]
pub struct Effort {
    /// The work of each pair's last search. It is `u64::MAX` if more would not help.
    tried: HashMap<(usize, usize), u64>,
    /// For each row, its failures in this run, and the work of all its failures.
    rows: HashMap<usize, (u32, u64)>,
}

/// The table at the start of a wave.
pub struct Snapshot {
    pub table: Table,
    /// For each law, how many others it is shown not to imply. A weaker law has more.
    weakness: Vec<usize>,
}

impl Snapshot {
    pub fn new(table: &Table) -> Self {
        let weakness = (0..table.len()).map(|law| bits::count(table.refuted(law))).collect();
        Self { table: table.clone(), weakness }
    }

    /// The open conclusions of a row, the strongest first.
    pub fn conclusions(&self, premise: usize) -> Vec<usize> {
        let mut open = Vec::from_iter(members(&self.table.open_leaders(premise)));
        open.sort_by_key(|&law| self.weakness[law]);
        open
    }
}

impl Effort {
    fn tried(&self, premise: usize, conclusion: usize) -> u64 {
        self.tried.get(&(premise, conclusion)).copied().unwrap_or(0)
    }

    fn row(&self, premise: usize) -> (u32, u64) {
        self.rows.get(&premise).copied().unwrap_or_default()
    }

    /// The next search of a pair, unless more work would not help.
    pub fn task(&self, premise: usize, conclusion: usize) -> Option<Task> {
        let work = self.tried(premise, conclusion).checked_mul(GROWTH)?;
        Some(Task { premise, conclusion, work: work.max(FIRST_WORK).max(self.row(premise).1 / WASTE_PARTS) })
    }

    /// Records a search without a verdict, also for the images of its pair.
    pub fn fail(&mut self, Task { premise, conclusion, work }: Task, is_hopeless: bool, images: &[(usize, usize)]) {
        // A search is not symmetric, so the images count as a little cheaper, and one of them has the next turn.
        let pairs = images.iter().map(|&image| (image, work - 1)).chain([((premise, conclusion), work)]);
        for (pair, work) in HashMap::<_, _>::from_iter(pairs) {
            let is_ours = pair == (premise, conclusion);
            self.tried
                .insert(pair, if is_hopeless && is_ours { u64::MAX } else { work.max(self.tried(pair.0, pair.1)) });
            let row = self.rows.entry(pair.0).or_default();
            *row = (row.0 + 1, row.1.saturating_add(work));
        }
    }

    /// The next wave. It is empty if no search is left.
    pub fn wave(&self, snapshot: &Snapshot, mirrors: &[Mirror], shard: Shard) -> Vec<Task> {
        let table = &snapshot.table;
        let rows = Vec::from_iter(table.leaders().filter(|&row| table.open(row).iter().any(|&word| word != 0)));
        let wave = self.sweep(snapshot, &rows);
        if wave.is_empty() { self.by_gain(snapshot, &rows, mirrors, shard) } else { wave }
    }

    fn sweep(&self, Snapshot { table, weakness }: &Snapshot, rows: &[usize]) -> Vec<Task> {
        let mut rows = Vec::from_iter(rows.iter().copied().filter(|&row| self.row(row).0 < SWEEP_FAILURES));
        rows.sort_by_key(|&row| std::cmp::Reverse(weakness[row]));
        let sweeping = bits::set_of(table.len() + 1, rows.iter().copied());
        let task = |&premise: &usize| {
            // What a weaker row has yet to ask about is left to it, since its proofs serve this row too.
            let (mut open, mut below) = (table.open_leaders(premise), table.weaker(premise).to_vec());
            bits::intersect_with(&mut below, &sweeping);
            for row in members(&below).filter(|&row| row != premise) {
                open.iter_mut().zip(table.open(row)).for_each(|(word, asked)| *word &= !asked);
            }
            let fresh = members(&open).filter(|&conclusion| self.tried(premise, conclusion) == 0);
            Some(Task { premise, conclusion: fresh.min_by_key(|&law| weakness[law])?, work: FIRST_WORK })
        };
        rows.iter().filter_map(task).take(WAVE).collect()
    }

    /// The rows whose next search costs least for each pair that it would settle, with the work that they have wasted.
    fn by_gain(&self, snapshot: &Snapshot, rows: &[usize], mirrors: &[Mirror], shard: Shard) -> Vec<Task> {
        let table = &snapshot.table;
        let mut columns = Matrix::new(table.len() + 1);
        for law in rows.iter().flat_map(|&row| table.class(row)).filter(|&law| law < table.len()) {
            members(&table.open(law)).for_each(|conclusion| columns.set(conclusion, law));
        }
        let common = |a: &[u64], b: &[u64]| f64::from(a.iter().zip(b).map(|(a, b)| (a & b).count_ones()).sum::<u32>());
        let best = |&premise: &usize| {
            let (row, wasted) = (table.open(premise), self.row(premise).1);
            let mut tasks =
                Vec::from_iter(snapshot.conclusions(premise).into_iter().filter_map(|law| self.task(premise, law)));
            tasks.sort_by_key(|task| task.work);
            let rated = tasks.into_iter().take(ESTIMATED).map(|task| {
                // A model settles the weaker premises with the stronger conclusions, and a proof the converse.
                let column = columns.row(task.conclusion);
                let by_model = common(table.weaker(premise), column) * common(table.stronger(task.conclusion), &row);
                let by_proof = common(table.stronger(premise), column) * common(table.weaker(task.conclusion), &row);
                (by_model + by_proof, task)
            });
            let (gain, task) = rated.min_by(|a, b| (a.1.work as f64 / a.0).total_cmp(&(b.1.work as f64 / b.0)))?;
            Some(((task.work as f64 + wasted as f64) / gain, task))
        };
        // A row and its images go to one shard, and only one of them into a wave.
        let orbit = |row: usize| {
            let images = mirrors.iter().filter_map(|mirror| mirror.laws[row]);
            images.map(|image| table.leader(image)).fold(row, usize::min)
        };
        let ours = rows.iter().filter(|&&row| mix(orbit(row) as u64) as usize % shard.count == shard.index);
        let (mut rated, mut orbits) = (Vec::from_iter(ours.filter_map(best)), HashSet::new());
        rated.sort_by(|a, b| a.0.total_cmp(&b.0));
        let limit = rated.first().map_or(0.0, |best| best.0 * GROWTH as f64);
        let tasks = rated.into_iter().take_while(|rated| rated.0 <= limit).map(|(_, task)| task);
        let tasks = tasks.filter(|task| orbits.insert(orbit(task.premise)));
        let mut wave = Vec::from_iter(tasks.take(WAVE));
        // With the longest first, the threads end at about the same time.
        wave.sort_by_key(|task| std::cmp::Reverse(task.work));
        wave
    }

    /// The work on the pairs that are still open, in a form that outlasts changes to the list.
    pub fn save(&self, laws: &Laws, table: &Table) -> Vec<u8> {
        let open = self.tried.iter().filter(|(pair, work)| table.is_open(pair.0, pair.1) && **work < u64::MAX);
        let entries = open.map(|(pair, &work)| ([pair.0, pair.1].map(|law| laws.digest(&laws.all[law])), work));
        postcard::to_allocvec(&Vec::from_iter(entries)).unwrap_or_default()
    }

    pub fn restore(&mut self, laws: &Laws, saved: &[u8]) {
        let by_digest =
            HashMap::<_, _>::from_iter(laws.all.iter().map(|law| laws.digest(law)).zip(0..laws.len()).rev());
        for (pair, work) in postcard::from_bytes::<Vec<([u64; 2], u64)>>(saved).unwrap_or_default() {
            if let [Some(&premise), Some(&conclusion)] = pair.map(|digest| by_digest.get(&digest)) {
                self.tried.insert((premise, conclusion), work);
                let wasted = &mut self.rows.entry(premise).or_default().1;
                *wasted = wasted.saturating_add(work);
            }
        }
    }
}
