//! Looks one step ahead: which missing joins of orthogonal entries would teach the table something?
//!
//! For orthogonal `a` and `b`, whatever is below `a | b` and orthogonal to `b` is below `a`. What is
//! below a missing join is the ideal that its parts generate, and that takes no entry to find. A
//! word holds one bit for each of 64 probes, so a probe costs far less than an entry would.

use super::order::lits;
use super::table::Table;
use crate::support::bits::ones;
use crate::support::meter::{Meter, Stop};
use crate::term::Lit;

/// For each pair that teaches something, the cost of the cheapest new inequality.
fn lessons(table: &Table, pairs: &[[Lit; 2]], below: &mut [u64], meter: &mut Meter) -> Result<[Option<u32>; 64], Stop> {
    let (order, mut lessons, mut work) = (&table.order, [None; 64], below.len() / 4);
    below.fill(0);
    let first = pairs[0][0];
    let shared = pairs.iter().enumerate().fold(0, |all, (probe, pair)| all | u64::from(pair[0] == first) << probe);
    let parts = pairs
        .iter()
        .enumerate()
        .flat_map(|(probe, pair)| pair[usize::from(pair[0] == first)..].iter().map(move |&part| (part, 1 << probe)));
    for (part, probes) in parts.chain([(first, shared)]) {
        work += order.stride();
        lits(order.up(!part)).for_each(|lit| (below[(!lit).index()] |= probes, work += 1).0);
    }
    let mut is_growing = true;
    while std::mem::take(&mut is_growing) {
        work += table.descriptions.len();
        for description in &table.descriptions {
            let ([a, b], join) = (description.parts, description.join.lit);
            let gained = below[a.index()] & below[b.index()] & !below[join.index()];
            if gained == 0 {
                continue;
            }
            is_growing = true;
            for lower in lits(order.up(!join)).map(|lit| !lit) {
                for probe in ones(gained & !below[lower.index()]) {
                    let [a, b] = pairs[probe];
                    let bound = [[a, b], [b, a]].into_iter().find(|&[a, b]| order.le(lower, !b) && !order.le(lower, a));
                    let cost = bound.map(|[a, _]| table.cost(lower) + table.cost(a));
                    lessons[probe] = cost.into_iter().chain(lessons[probe]).min();
                    work += 6;
                }
                below[lower.index()] |= gained;
                work += 2;
            }
        }
    }
    meter.spend(work).map(|()| lessons)
}

/// Probes pairs of the cheapest entries for about `effort`. Returns the productive ones, best first.
pub fn productive_joins(
    table: &Table,
    cheap: &[Lit],
    effort: u64,
    meter: &mut Meter,
) -> Result<Vec<(u32, [Lit; 2])>, Stop> {
    let is_missing = |&[a, b]: &[Lit; 2]| table.order.le(a, !b) && table.find_join(a, b).is_none();
    let mut pairs = cheap
        .iter()
        .enumerate()
        .flat_map(|(position, &a)| cheap[..position].iter().map(move |&b| [a, b]))
        .filter(is_missing);
    let (start, mut below, mut found) = (meter.spent(), vec![0; 2 * table.entries.len()], Vec::new());
    while meter.spent() - start < effort {
        let batch: Vec<_> = pairs.by_ref().take(64).collect();
        if batch.is_empty() {
            break;
        }
        meter.spend(3000)?;
        found.extend(
            lessons(table, &batch, &mut below, meter)?
                .into_iter()
                .zip(batch)
                .filter_map(|(cost, pair)| Some((cost?, pair))),
        );
    }
    found.sort_by_key(|&(cost, pair)| (cost, table.cost(pair[0]) + table.cost(pair[1]), table.lot(pair)));
    Ok(found)
}
