//! The scheduler, by which searches share work and memory.
//!
//! Every search that has parts keeps them in a [`Scheduler`], so schedulers nest. They deal out counted work and not
//! time, so runs repeat. A scheduler has two ways to advance its tasks: [`turn`](Scheduler::turn) gives one step to the
//! task that has had least of its share (stride scheduling), and [`round`](Scheduler::round) gives a slice of work to
//! every task, on several threads.
//!
//! Memory is a pool. A task keeps what it has claimed until it is removed, and may claim what no other task holds.
//! When little is left, the tasks that hold most are asked to [shed](Search::shed) some.

use crate::meter::{Meter, Stop};
use crate::parallel;
use crate::search::{Attempt, Progress, STEP_WORK, Search};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Work is multiplied by this before it is divided by a share, so that a short step does not round to nothing.
const STRIDE: i128 = 1 << 32;
/// Tasks shed memory when less than one part in this many is free, which leaves the others room for a round.
const RESERVE: usize = 8;

/// A search, with its account at a scheduler.
pub struct Task<S> {
    pub search: S,
    /// Its share of the work, relative to those of the other tasks. A task with none does not run.
    pub share: u64,
    /// The work that rounds may still deal to it.
    pub allowance: u64,
    /// What a profile calls it.
    name: &'static str,
    /// Its work divided by its share. The task with the least pass has the next turn.
    pass: i128,
    /// The work that rounds have dealt to it, less the work that it has done.
    balance: i64,
    /// The bytes that it has claimed.
    held: usize,
}

impl<S> Task<S> {
    pub fn runs(&self) -> bool {
        self.share > 0 && self.allowance > 0
    }

    /// Counts work that it has not done, so that the others get a head start. Negative work lets it run out of turn.
    pub fn charge(&mut self, work: i128) {
        self.pass += work * STRIDE / i128::from(self.share.max(1));
    }
}

/// Searches that share work and memory. It dereferences to its tasks, in the order in which they were added.
pub struct Scheduler<S> {
    tasks: Vec<Task<S>>,
}

impl<S> Default for Scheduler<S> {
    fn default() -> Self {
        Self { tasks: Vec::new() }
    }
}

impl<S> std::ops::Deref for Scheduler<S> {
    type Target = [Task<S>];

    fn deref(&self) -> &[Task<S>] {
        &self.tasks
    }
}

impl<S> std::ops::DerefMut for Scheduler<S> {
    fn deref_mut(&mut self) -> &mut [Task<S>] {
        &mut self.tasks
    }
}

impl<S> Scheduler<S> {
    /// Adds a task that has done no work, so it first catches up with the others.
    pub fn add(&mut self, name: &'static str, share: u64, search: S) -> &mut Task<S> {
        self.tasks.push_mut(Task { search, share, allowance: u64::MAX, name, pass: 0, balance: 0, held: 0 })
    }

    /// Adds the search that `build` gives, if any, as a task that is level with the others.
    pub fn start(
        &mut self,
        name: &'static str,
        share: u64,
        meter: &mut Meter,
        build: impl FnOnce(&mut Meter) -> Result<Option<S>, Stop>,
    ) -> Result<(), Stop> {
        let (before, pass) = (meter.spent(), self.next().map_or(0, |place| self.tasks[place].pass));
        let (search, held) = meter.nested(name, self.free(meter), build);
        let balance = -((meter.spent() - before) as i64);
        self.tasks.extend(search?.map(|search| Task { search, share, allowance: u64::MAX, name, pass, balance, held }));
        Ok(())
    }

    /// Takes a task out, which gives its memory back to the pool.
    pub fn remove(&mut self, place: usize) -> S {
        self.tasks.remove(place).search
    }

    /// Gives a task's memory back to the pool, once it has dropped what it had stored.
    pub fn release(&mut self, place: usize) {
        self.tasks[place].held = 0;
    }

    pub fn retain(&mut self, keeps: impl Fn(&S) -> bool) {
        self.tasks.retain(|task| keeps(&task.search));
    }

    /// The place of the task that has the next turn, unless none runs.
    pub fn next(&self) -> Option<usize> {
        let running = self.tasks.iter().enumerate().filter(|(_, task)| task.runs());
        running.min_by_key(|(_, task)| task.pass).map(|(place, _)| place)
    }

    /// The bytes that no task holds. The rest are claimed on the meter, so that an outer scheduler counts them.
    fn free(&self, meter: &Meter) -> usize {
        let held = meter.memory().min(self.tasks.iter().map(|task| task.held).sum());
        meter.fits(held).map_or(0, |()| meter.memory() - held)
    }

    /// Applies `step` to the task that has had least of its share. Gives its place and the result, unless none runs.
    pub fn turn<R>(&mut self, meter: &mut Meter, step: impl FnOnce(&mut S, &mut Meter) -> R) -> Option<(usize, R)> {
        let (place, free, before) = (self.next()?, self.free(meter), meter.spent());
        let task = &mut self.tasks[place];
        let (result, claimed) = meter.nested(task.name, task.held + free, |meter| step(&mut task.search, meter));
        task.charge((1 + meter.spent() - before).into());
        if claimed > task.held {
            task.held = claimed;
            self.free(meter);
        }
        Some((place, result))
    }

    /// Asks the tasks to shed memory, from the one that holds most on, until one does. Gives what all then hold.
    pub fn shed(&mut self, mut shed: impl FnMut(&mut S) -> Option<usize>) -> Option<usize> {
        let mut tasks = Vec::from_iter(&mut self.tasks);
        tasks.sort_by_key(|task| std::cmp::Reverse(task.held));
        tasks.into_iter().find_map(|task| shed(&mut task.search).map(|bytes| task.held = bytes))?;
        Some(self.tasks.iter().map(|task| task.held).sum())
    }

    /// Deals `work` to the tasks in proportion to their shares, and lets them do it on up to this many threads.
    /// Gives the places of the tasks that ended, in ascending order, with their outcomes. The tasks after the first
    /// that found something may be left out, so only that finding is the same on any number of threads.
    pub fn round<T: Send>(
        &mut self,
        work: u64,
        threads: usize,
        meter: &mut Meter,
    ) -> Vec<(usize, Result<Option<T>, Stop>)>
    where
        S: Search<T>,
    {
        if self.free(meter) < meter.memory() / RESERVE {
            self.shed(S::shed);
        }
        let (free, shares) =
            (self.free(meter), self.tasks.iter().filter(|task| task.runs()).map(|task| task.share).sum::<u64>());
        let part =
            |whole: u64, task: &Task<S>| (u128::from(whole) * u128::from(task.share) / u128::from(shares)) as u64;
        let mut slices = Vec::new();
        for (place, task) in self.tasks.iter_mut().enumerate().filter(|(_, task)| task.runs()) {
            let slice = task.allowance.min(1 + part(work, task));
            (task.balance, task.allowance) = (task.balance + slice as i64, task.allowance - slice);
            // Tasks that run at once cannot all have the whole of what is free.
            let memory = task.held + part(free as u64, task) as usize;
            slices.extend((task.balance > 0).then(|| (place, task, meter.fork(), memory, None)));
        }
        if threads > 1 {
            // With the longest slices first, the threads end at about the same time.
            slices.sort_by_key(|slice| -slice.1.balance);
        }
        let winner = AtomicUsize::new(usize::MAX);
        parallel::for_each(&mut slices, threads, |(place, task, meter, memory, outcome)| {
            let (ending, claimed) = meter.nested(task.name, *memory, |meter| {
                while (meter.spent() as i64) < task.balance && winner.load(Ordering::Relaxed) > *place {
                    match meter.spend(STEP_WORK).and_then(|()| task.search.step(meter)) {
                        Ok(Progress::More) => {}
                        Ok(Progress::Exhausted) => return Some(Ok(None)),
                        Ok(Progress::Found(found)) => return Some(Ok(Some(found))),
                        Err(stop) => return Some(Err(stop)),
                    }
                }
                None
            });
            if let Some(Ok(Some(_))) = ending {
                winner.fetch_min(*place, Ordering::Relaxed);
            }
            (task.balance, task.held, *outcome) = (task.balance - meter.spent() as i64, task.held.max(claimed), ending);
        });
        slices.sort_by_key(|slice| slice.0);
        slices.iter().for_each(|slice| meter.join(&slice.2));
        slices.into_iter().filter_map(|(place, .., outcome)| Some((place, outcome?))).collect()
    }

    /// What its tasks have tried.
    pub fn report<T>(&self) -> Vec<Attempt>
    where
        S: Search<T>,
    {
        self.tasks.iter().flat_map(|task| task.search.report()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::meter::Cancel;
    use crate::profile::Profile;

    /// Does the same work and claims the same number of new bytes in each step, and finds its count of steps at `end`.
    #[derive(Clone, Default)]
    struct Counter {
        steps: usize,
        work: usize,
        growth: usize,
        end: usize,
    }

    impl Search<usize> for Counter {
        fn step(&mut self, meter: &mut Meter) -> Result<Progress<usize>, Stop> {
            meter.spend(self.work).and(meter.fits((self.steps + 1) * self.growth))?;
            self.steps += 1;
            Ok(if self.steps == self.end { Progress::Found(self.steps) } else { Progress::More })
        }
    }

    fn scheduler(tasks: &[(u64, Counter)]) -> Scheduler<Counter> {
        let mut scheduler = Scheduler::default();
        tasks.iter().for_each(|(share, counter)| _ = scheduler.add("counter", *share, counter.clone()));
        scheduler
    }

    #[test]
    fn turns_and_rounds_deal_work_in_proportion_to_the_shares() {
        let tasks = [(1, 9000), (3, 20_000), (0, 5000), (6, 7000)]
            .map(|(share, work)| (share, Counter { work, ..Counter::default() }));
        for by_turns in [true, false] {
            let (mut scheduler, mut meter) = (scheduler(&tasks), Meter::unlimited());
            while meter.spent() < 100_000_000 {
                match by_turns {
                    true => drop(scheduler.turn(&mut meter, Counter::step)),
                    false => drop(scheduler.round(100_000, 1, &mut meter)),
                }
            }
            let tenths = scheduler.iter().map(|task| (task.search.steps * task.search.work + 5_000_000) / 10_000_000);
            assert_eq!(Vec::from_iter(tenths), [1, 3, 0, 6]);
        }
    }

    #[test]
    fn the_first_finding_of_a_round_is_the_same_on_any_number_of_threads() {
        let tasks = [900, 410, 400, 401].map(|end| (1, Counter { work: 900, end, ..Counter::default() }));
        for threads in 1..6 {
            let (mut scheduler, meter) = (scheduler(&tasks), &mut Meter::unlimited());
            let first = std::iter::repeat_with(|| scheduler.round(1_000_000, threads, meter)).flatten().next();
            assert_eq!(first, Some((1, Ok(Some(410)))));
        }
    }

    #[test]
    fn a_small_share_of_the_work_can_claim_all_memory_that_is_free() {
        let idle = Counter { work: 1000, ..Counter::default() };
        let mut scheduler = scheduler(&[(99, idle.clone()), (1, Counter { growth: 10, ..idle })]);
        let meter = &mut Meter::new(100_000, Cancel::default());
        let first = std::iter::repeat_with(|| scheduler.round(100_000, 1, meter)).flatten().next();
        assert_eq!(first, Some((1, Err(Stop::Memory))));
        assert!((98_000..=100_000).contains(&(10 * scheduler[1].search.steps)));
    }

    #[test]
    fn nested_tasks_together_stay_within_the_memory_and_show_in_the_profile() {
        let (growing, profile) = (Counter { work: 10, growth: 1, ..Counter::default() }, Profile::default());
        let (mut outer, meter) =
            (Scheduler::default(), &mut Meter::new(1000, Cancel::default()).with_profile(Some(profile.clone())));
        for name in ["left", "right"] {
            outer.add(name, 1, scheduler(&[(1, growing.clone()), (2, growing.clone())]));
        }
        while let Some((_, Some((_, Ok(_))))) = outer.turn(meter, |inner, meter| inner.turn(meter, Counter::step)) {}
        assert_eq!(
            outer.iter().flat_map(|inner| inner.search.iter()).map(|task| task.search.steps).sum::<usize>(),
            1000
        );
        let rows = Vec::from_iter(profile.usage().into_iter().map(|row| (row.path.join("/"), row.work / 100)));
        assert_eq!(rows, ["left", "left/counter", "right", "right/counter"].map(|path| (path.to_owned(), 50)));
    }
}
