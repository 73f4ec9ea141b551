//! Work on several threads, results in the order of the input.

use std::collections::BTreeMap;
use std::sync::Mutex;

/// Results that may wait for a slower, earlier one. This bounds memory.
const WINDOW: usize = 1024;

pub fn default_jobs() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Applies `work` to each item and hands the results to `sink` in order, until `sink` fails.
/// Items start in order, so one may wait for an earlier one.
pub fn ordered<I: Send, R: Send, E>(
    items: impl Iterator<Item = I> + Send,
    jobs: usize,
    work: impl Fn(I) -> R + Sync,
    mut sink: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    if jobs <= 1 {
        return items.map(work).try_for_each(sink);
    }
    let items = Mutex::new(Some(items.fuse().enumerate()));
    std::thread::scope(|scope| {
        let (results, arrivals) = crossbeam_channel::unbounded();
        let (tickets, served) = crossbeam_channel::bounded(WINDOW);
        for _ in 0..jobs {
            let (items, work, results, tickets) = (&items, &work, results.clone(), tickets.clone());
            scope.spawn(move || {
                while tickets.send(()).is_ok() {
                    let next = items.lock().ok().and_then(|mut items| items.as_mut()?.next());
                    let Some((index, item)) = next else { break };
                    let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(item)));
                    if results.send((index, result)).is_err() {
                        break;
                    }
                }
            });
        }
        drop(results);
        let (mut waiting, mut next) = (BTreeMap::new(), 0);
        for (index, result) in arrivals {
            waiting.insert(index, result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            while let Some(result) = waiting.remove(&next) {
                next += 1;
                let _ = served.recv();
                sink(result)?;
            }
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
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
