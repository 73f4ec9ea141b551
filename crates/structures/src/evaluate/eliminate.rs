//! Variable elimination by dynamic programming.
//!
//! After each variable, all that later gates can see of an assignment is the values of the live
//! gates. Assignments that agree on them merge into one state, which counts them. A chain of
//! meets, as in Godowski's laws, keeps three values alive however long it is.

use super::Failures;
use super::kernel::{Bound, LANES, Operand};
use super::nest::orbits;
use super::plan::{Plan, stage};
use hashbrown::HashMap;
use ortho_support::meter::{Meter, Stop};

/// With more states than this after one variable, elimination gives way to the nested loops.
const STATE_LIMIT: usize = 1 << 21;
const DENSE_LIMIT: usize = 1 << 20;
const BATCH: usize = 2048;

struct LiveValues {
    /// A byte for each live gate.
    values: u64,
    count: u128,
    /// The first state of the variable before that leads here, and by which value.
    from: (u32, u8),
}

/// The gates whose values cross the cut after `depth` variables, and those recomputed from them.
fn live(plan: &Plan, depth: usize) -> (Vec<usize>, Vec<usize>) {
    let mut needed = vec![false; plan.gates.len()];
    for &gate in plan.stages[depth + 1..].iter().flatten() {
        for &argument in &plan.gates[gate].arguments {
            needed[argument] |= (1..=depth).contains(&stage(plan.gates[argument].support));
        }
    }
    (0..needed.len())
        .filter(|&gate| needed[gate])
        .partition(|&gate| !matches!(plan.gates[gate].arguments[..], [argument] if needed[argument]))
}

/// Counts the failing assignments. It gives `None` if there are too many states.
pub fn run(plan: &Plan, bound: &Bound, meter: &mut Meter) -> Result<Option<Failures>, Stop> {
    let size = bound.model.size;
    let mut constants = vec![0; plan.gates.len()];
    for &index in &plan.stages[0] {
        let gate = &plan.gates[index];
        constants[index] =
            bound.scalar(gate.kind, gate.arguments.len(), |position| constants[gate.arguments[position]]);
        if plan.is_test[index] && constants[index] == 0 {
            return Ok(Some(Failures::default()));
        }
    }
    let length = (BATCH / size * size).next_multiple_of(LANES);
    meter.fits(plan.gates.len() * length)?;
    let mut vectors = vec![vec![0u8; length]; plan.gates.len()];
    // The first variable takes one value from each orbit, which counts for all of it.
    let group = bound.automorphisms();
    let mut weights = vec![0; size];
    orbits(size, &group).for_each(|(value, weight)| weights[value] = weight);
    let mut layers = vec![vec![LiveValues { values: 0, count: 1, from: (0, 0) }]];
    for variable in 0..plan.order.len() {
        let ((before, derived), (after, _)) = (live(plan, variable), live(plan, variable + 1));
        if after.len() > size_of::<u64>() {
            return Ok(None);
        }
        vectors[variable].iter_mut().zip((0..size as u8).cycle()).for_each(|(lane, value)| *lane = value);
        let (mut next, mut sparse): (Vec<LiveValues>, HashMap<u64, u32>) = Default::default();
        // Each state's place plus one: in an array, if all combinations of values fit in the cache.
        let cells = size
            .checked_pow(after.len() as u32)
            .filter(|&cells| cells <= DENSE_LIMIT.min(64 * size * layers[variable].len()));
        let mut dense = vec![0u32; cells.unwrap_or(0)];
        for (batch, states) in layers[variable].chunks(BATCH / size).enumerate() {
            meter.spend(states.len() * size * 6 + length / 8 * plan.stages[variable + 1].len())?;
            for (byte, &gate) in before.iter().enumerate() {
                let runs = vectors[gate].chunks_mut(size).zip(states);
                runs.for_each(|(run, state)| run.fill((state.values >> (8 * byte)) as u8));
            }
            let mut alive = vec![1; states.len() * size];
            if variable == 0 {
                alive.iter_mut().zip(&weights).for_each(|(alive, &weight)| *alive = (weight > 0).into());
            }
            for &index in derived.iter().chain(&plan.stages[variable + 1]) {
                let (earlier, rest) = vectors.split_at_mut(index);
                let operand = |&argument: &usize| match plan.gates[argument].support {
                    0 => Operand::Scalar(constants[argument]),
                    _ => Operand::Vector(&earlier[argument]),
                };
                let gate = &plan.gates[index];
                bound.vector(gate.kind, &Vec::from_iter(gate.arguments.iter().map(operand)), &mut rest[0]);
                if plan.is_test[index] {
                    alive.iter_mut().zip(&rest[0]).for_each(|(alive, value)| *alive &= value);
                }
            }
            let columns: Vec<_> = after.iter().map(|&gate| &vectors[gate][..]).collect();
            for lane in (0..alive.len()).filter(|&lane| alive[lane] == 1) {
                let (state, value) = (lane as u32 / size as u32, lane as u32 % size as u32);
                let packed =
                    |base: u64| columns.iter().rev().fold(0, |values, column| values * base + u64::from(column[lane]));
                let place = if dense.is_empty() {
                    sparse.entry(packed(256)).or_default()
                } else {
                    &mut dense[packed(size as u64) as usize]
                };
                if *place == 0 {
                    let from = ((batch * (BATCH / size)) as u32 + state, value as u8);
                    next.push(LiveValues { values: packed(256), count: 0, from });
                    *place = next.len() as u32;
                }
                let count = &mut next[*place as usize - 1].count;
                *count = count.saturating_add(if variable == 0 { weights[lane] } else { states[state as usize].count });
            }
            if next.len() > STATE_LIMIT {
                return Ok(None);
            }
        }
        meter.fits(size_of::<LiveValues>() * (next.len() + layers.iter().map(Vec::len).sum::<usize>()))?;
        layers.push(next);
    }
    let Some(last) = layers[plan.order.len()].first() else { return Ok(Some(Failures::default())) };
    let (mut at, mut values) = (0, vec![0; plan.order.len()]);
    for (layer, value) in layers[1..].iter().zip(&mut values).rev() {
        (at, *value) = (layer[at].from.0 as usize, layer[at].from.1 as usize);
    }
    Ok(Some(Failures { count: last.count, first: Some(plan.by_variable(values.into_iter())) }))
}
