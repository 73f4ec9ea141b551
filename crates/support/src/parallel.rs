//! Work on as many threads as the caller allows. With one, no thread is started.

use crossbeam_channel::bounded;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

/// Results of one item that may wait for their turn.
const BACKLOG: usize = 8;

pub fn default_jobs() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Applies `work` to each item. Items start in order, the first of them on the calling thread.
pub(crate) fn for_each<I: Send>(items: &mut [I], threads: usize, work: impl Fn(&mut I) + Sync) {
    let [first, rest @ ..] = items else { return };
    let (helpers, queue) = (rest.len().min(threads.saturating_sub(1)), Mutex::new(rest.iter_mut()));
    let help = || std::iter::from_fn(|| queue.lock().ok()?.next()).for_each(&work);
    std::thread::scope(|scope| {
        // The work of a thread that cannot start falls to the others.
        (0..helpers).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, help)));
        work(first);
        help();
    });
}

/// Applies `work` to each item and hands the results to `sink` in order, until `sink` fails.
/// Items start in order, so one may wait for an earlier one.
pub fn ordered<I: Send, R: Send, E>(
    items: impl Iterator<Item = I> + Send,
    jobs: usize,
    work: impl Fn(I) -> R + Sync,
    sink: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    streamed(items, jobs, 512, |item, emit| emit(work(item)), sink)
}

fn in_turn<I, R, E>(
    mut items: impl Iterator<Item = I>,
    work: impl Fn(I, &mut dyn FnMut(R)),
    mut sink: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    items.try_for_each(|item| {
        let mut status = Ok(());
        work(item, &mut |result| status = std::mem::replace(&mut status, Ok(())).and_then(|()| sink(result)));
        status
    })
}

/// The same for work that emits any number of results. At most `window` items are under way or
/// wait for an earlier one, which bounds memory.
pub fn streamed<I: Send, R: Send, E>(
    items: impl Iterator<Item = I> + Send,
    jobs: usize,
    window: usize,
    work: impl Fn(I, &mut dyn FnMut(R)) + Sync,
    sink: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    if jobs <= 1 {
        return in_turn(items, work, sink);
    }
    let (items, has_failed) = (Mutex::new(items.fuse()), &AtomicBool::new(false));
    std::thread::scope(|scope| {
        let (queue, outlets) = bounded(window.max(jobs));
        let mut started = 0;
        for _ in 0..jobs {
            let (items, work, queue) = (&items, &work, queue.clone());
            let next = move || {
                let mut items = items.lock().ok().filter(|_| !has_failed.load(Ordering::Relaxed))?;
                let (item, (inlet, outlet)) = (items.next()?, bounded(BACKLOG));
                queue.send(outlet).ok().map(|()| (item, inlet))
            };
            let worker = move || {
                std::iter::from_fn(next).for_each(|(item, inlet)| work(item, &mut |result| drop(inlet.send(result))))
            };
            started += usize::from(std::thread::Builder::new().spawn_scoped(scope, worker).is_ok());
        }
        if started == 0 {
            return in_turn(&mut *items.lock().unwrap_or_else(PoisonError::into_inner), &work, sink);
        }
        drop(queue);
        let status = outlets.iter().flatten().try_for_each(sink);
        // A worker may be waiting for room in an outlet that nobody will read.
        has_failed.store(true, Ordering::Relaxed);
        outlets.iter().for_each(drop);
        status
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_error_frees_workers_whose_results_are_waiting() {
        let sink = |_| {
            std::thread::sleep(std::time::Duration::from_millis(50));
            Err("closed")
        };
        assert_eq!(super::streamed(0.., 4, 8, |_, emit| (0..100).for_each(emit), sink), Err("closed"));
    }

    #[test]
    fn keeps_order_and_stops_at_the_first_error() {
        let mut seen = Vec::new();
        let sink = |square| {
            seen.push(square);
            if seen.len() == 5000 { Err("enough") } else { Ok(()) }
        };
        assert_eq!(super::ordered(0u64.., 4, |n| n * n, sink), Err("enough"));
        assert_eq!(seen, (0..5000).map(|n| n * n).collect::<Vec<_>>());
    }
}
