//! The subposets that make a free lattice infinite, and the free lattice of a poset without them.

use super::Obstacle;
use crate::model::{Model, Poset, SIZE_LIMIT};
use ortho_support::meter::{Meter, Stop};

/// Extends `found` to chains of the given lengths, where no point is comparable to one of another chain.
fn extend(
    order: &Poset,
    lengths: &[usize],
    found: &mut Vec<Vec<usize>>,
    pool: &[usize],
    meter: &mut Meter,
) -> Result<bool, Stop> {
    let Some(chain) = (0..lengths.len()).find(|&chain| found[chain].len() < lengths[chain]) else { return Ok(true) };
    for &point in pool {
        meter.spend(2)?;
        if found[chain].last().is_some_and(|&last| last == point || !order.le(last, point)) {
            continue;
        }
        found[chain].push(point);
        let is_whole = found[chain].len() == lengths[chain];
        let is_apart = |other: usize| found[chain].iter().all(|&member| !order.comparable(member, other));
        let rest = Vec::from_iter(pool.iter().copied().filter(|&other| !is_whole || is_apart(other)));
        meter.spend(4 * pool.len())?;
        if extend(order, lengths, found, &rest, meter)? {
            return Ok(true);
        }
        found[chain].pop();
    }
    Ok(false)
}

/// A subposet that is one of the sums of chains.
pub fn find_sum(order: &Poset, sums: &[&[usize]], meter: &mut Meter) -> Result<Option<Vec<Vec<usize>>>, Stop> {
    let points = 0..order.size();
    let pool: Vec<_> = points.clone().filter(|&x| points.clone().any(|y| !order.comparable(x, y))).collect();
    for lengths in sums {
        let mut found = vec![Vec::new(); lengths.len()];
        if extend(order, lengths, &mut found, &pool, meter)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Closes the points under meets and joins, which Whitman's conditions compare. The points stay the
/// first elements.
pub fn free_lattice(order: &Poset, meter: &mut Meter) -> Result<Model, Obstacle> {
    // `below[0][x][y]` says `x <= y`, and `below[1]` is the dual order. A meet is of kind 0.
    let rows = |dual: bool| {
        (0..order.size())
            .map(|x| (0..order.size()).map(|y| if dual { order.le(y, x) } else { order.le(x, y) }).collect())
            .collect()
    };
    let mut below: [Vec<Vec<bool>>; 2] = [rows(false), rows(true)];
    let mut forms: Vec<Option<(usize, [usize; 2])>> = vec![None; order.size()];
    let mut a = 0;
    while a < forms.len() {
        for (b, kind) in (0..a).flat_map(|b| [(b, 0), (b, 1)]) {
            let le = &below[kind];
            if le[a][b] || le[b][a] {
                continue;
            }
            meter.spend(8 * forms.len())?;
            let mut upper: Vec<bool> = Vec::with_capacity(forms.len() + 1);
            for (x, form) in forms.iter().enumerate() {
                upper.push(match *form {
                    Some((form_kind, [c, d])) if form_kind == kind => upper[c] && upper[d],
                    other => le[a][x] || le[b][x] || other.is_some_and(|(_, [c, d])| upper[c] || upper[d]),
                });
            }
            let lower: Vec<_> = (0..forms.len()).map(|x| le[x][a] && le[x][b]).collect();
            if upper.iter().zip(&lower).any(|(above, under)| *above && *under) {
                continue;
            }
            for (way, row, column) in [(kind, &upper, &lower), (1 - kind, &lower, &upper)] {
                below[way].iter_mut().zip(column).for_each(|(old, &related)| old.push(related));
                below[way].push([row, &[true][..]].concat());
            }
            forms.push(Some((kind, [a, b])));
        }
        if forms.len() > SIZE_LIMIT {
            return Err(Obstacle::Refused(format!(
                "it is finite, but has more than the limit of {SIZE_LIMIT} elements"
            )));
        }
        a += 1;
    }
    Poset::from_fn(forms.len(), |x, y| below[0][x][y]).lattice().map_err(Obstacle::Refused)
}
