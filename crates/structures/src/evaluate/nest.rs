//! Runs a plan as nested loops. The innermost variables take all their values at once, one
//! assignment in each lane of a block, so a subterm over them is a table that outer loops reuse.

use super::circuit::Kind;
use super::kernel::{BYTE_LIMIT, Bound, LANES, Operand};
use super::plan::{Plan, stage};
use super::{Failures, Query};
use crate::model::{Element, label};
use hashbrown::HashMap;
use ortho_support::bits::first;
use ortho_support::meter::{Meter, Stop};
use ortho_support::parallel;

/// A block takes more variables until it has this many lanes, but never more than the second figure.
const BLOCK: (usize, usize) = (200, 4200);
/// The numbers of assignments from which it pays to use automorphisms, and to start threads.
const SYMMETRY_FROM: f64 = 1.5e6;
const THREADS_FROM: f64 = 1e8;
/// Bytes of vectors past which a block keeps to one variable.
const REGISTER_LIMIT: usize = 1 << 24;

/// The offsets of a gate's vectors of values in [`Nest::bytes`].
#[derive(Clone, Copy, Default)]
struct Storage {
    /// The vector with an entry for each value of the only inner variable that the gate depends on.
    short: Option<usize>,
    /// The vector with an entry for each lane of the block.
    full: Option<usize>,
}

#[derive(Clone)]
struct Nest<'a> {
    plan: &'a Plan,
    bound: &'a Bound<'a>,
    all: bool,
    outer: usize,
    /// Assignments in a block, and the lengths of the short and the full vectors.
    lanes: usize,
    lengths: [usize; 2],
    places: Vec<Storage>,
    /// The gates over inner variables that each outer loop completes.
    vector_stages: Vec<Vec<usize>>,
    scalars: Vec<usize>,
    /// A mask of the lanes that passed all tests for each outer loop, then the vectors.
    bytes: Vec<u8>,
    failures: Failures,
}

pub fn run(plan: &Plan, bound: &Bound, query: Query, meter: &mut Meter) -> Result<Failures, Stop> {
    let size = bound.model.size;
    let assignments = (size as f64).powi(plan.order.len() as i32);
    meter.fits(plan.gates.len() * 2 * size.next_multiple_of(LANES))?;
    let mut nest = Nest::new(plan, bound, query.all);
    meter.spend(300 + 30 * plan.gates.len() + nest.bytes.len() / 8)?;
    let symmetric = assignments >= SYMMETRY_FROM && nest.outer > 0;
    let group = if symmetric { bound.automorphisms() } else { Vec::new() };
    if query.jobs == 1 || assignments < THREADS_FROM || nest.outer == 0 {
        nest.enter(0, 1, &group, meter)?;
    } else if nest.stage(0, meter)? {
        let part = |(value, weight)| {
            let (mut nest, mut meter) = (nest.clone(), meter.clone());
            nest.assign(0, value, weight, &group, &mut meter).map(|()| nest.failures)
        };
        let mut total = Failures::default();
        let ended = parallel::streamed(
            orbits(size, &group),
            query.jobs,
            0,
            |orbit, emit| emit(part(orbit)),
            |part| {
                total.absorb(part.map_err(Some)?);
                if total.first.is_some() && !query.all { Err(None) } else { Ok(()) }
            },
        );
        return ended.err().flatten().map_or(Ok(total), Err);
    }
    Ok(nest.failures)
}

/// The least element and the size of each orbit.
pub fn orbits(size: usize, group: &[&[Element]]) -> impl Iterator<Item = (usize, u128)> + use<> {
    let mut sizes = Vec::new();
    if !group.is_empty() {
        let mut parents: Vec<_> = (0..size).collect();
        label::unite(&mut parents, group.iter().copied());
        sizes.resize(size, 0);
        (0..size).for_each(|x| sizes[label::root(&parents, x)] += 1);
    }
    (0..size).map(move |x| (x, sizes.get(x).copied().unwrap_or(1))).filter(|orbit| orbit.1 > 0)
}

impl<'a> Nest<'a> {
    fn new(plan: &'a Plan, bound: &'a Bound<'a>, all: bool) -> Self {
        let (size, free) = (bound.model.size, plan.order.len());
        let (mut outer, mut lanes) = (free, 1);
        let may_grow = |lanes: usize| {
            lanes == 1 || (lanes < BLOCK.0 && lanes * size <= BLOCK.1.min(REGISTER_LIMIT / plan.gates.len()))
        };
        while outer > 0 && size <= BYTE_LIMIT && !plan.quantified && may_grow(lanes) {
            (outer, lanes) = (outer - 1, lanes * size);
        }
        let lengths = [size, lanes].map(|length| length.next_multiple_of(LANES));
        let inner = |gate: usize| (plan.gates[gate].support & first(free) & !first(outer)).count_ones();
        let is_short = |gate: usize| inner(gate) == 1 && free - outer > 1;
        let mut is_full: Vec<_> = (0..plan.gates.len())
            .map(|gate| inner(gate) > 0 && (!is_short(gate) || plan.is_test[gate] || gate < free))
            .collect();
        let mut vector_stages = vec![Vec::new(); outer + 1];
        for gate in (free..plan.gates.len()).filter(|&gate| inner(gate) > 0) {
            vector_stages[stage(plan.gates[gate].support & first(outer))].push(gate);
            let arguments = plan.gates[gate].arguments.iter();
            arguments.for_each(|&argument| is_full[argument] |= !is_short(gate) && is_short(argument));
        }
        let mut end = (outer + 2) * lengths[1];
        let mut reserve = |wanted: bool, length: usize| {
            wanted.then(|| {
                end += length;
                end - length
            })
        };
        let places: Vec<_> = (0..plan.gates.len())
            .map(|gate| Storage {
                short: reserve(is_short(gate), lengths[0]),
                full: reserve(is_full[gate], lengths[1]),
            })
            .collect();
        let mut bytes = vec![0; end];
        bytes[..lanes].fill(1);
        for (variable, place) in places.iter().enumerate().take(free).skip(outer) {
            let mut count_up = |start: Option<usize>, length: usize, run: usize| {
                let runs = start.map_or(&mut [][..], |start| &mut bytes[start..start + length]).chunks_mut(run);
                runs.zip((0..size as u8).cycle()).for_each(|(run, value)| run.fill(value));
            };
            count_up(place.short, size, 1);
            count_up(place.full, lanes, size.pow((free - 1 - variable) as u32));
        }
        let (scalars, failures) = (vec![0; plan.gates.len()], Failures::default());
        Self { plan, bound, all, outer, lanes, lengths, places, vector_stages, scalars, bytes, failures }
    }

    /// Computes the scalar gates of a stage. False if a test among them fails.
    fn scalar_stage(&mut self, stage: usize, meter: &mut Meter) -> Result<bool, Stop> {
        let plan = self.plan;
        meter.spend(5 + 3 * plan.stages[stage].len())?;
        for &index in &plan.stages[stage] {
            let gate = &plan.gates[index];
            self.scalars[index] = match gate.kind {
                Kind::Forall(variable) => {
                    let mut holds = 1;
                    for value in 0..self.bound.model.size {
                        self.scalars[plan.variables[variable]] = value;
                        self.scalar_stage(variable + 1, meter)?;
                        holds = self.scalars[gate.arguments[0]];
                        if holds == 0 {
                            break;
                        }
                    }
                    holds
                }
                kind => {
                    self.bound.scalar(kind, gate.arguments.len(), |position| self.scalars[gate.arguments[position]])
                }
            };
            if plan.is_test[index] && self.scalars[index] == 0 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Computes what the first `depth` variables complete. False if no assignment can fail any more.
    fn stage(&mut self, depth: usize, meter: &mut Meter) -> Result<bool, Stop> {
        if !self.scalar_stage(depth, meter)? {
            return Ok(false);
        }
        let [short_length, length] = self.lengths;
        let mask = (depth + 1) * length;
        self.bytes.copy_within(mask - length..mask, mask);
        for &index in &self.vector_stages[depth] {
            let (gate, place) = (&self.plan.gates[index], self.places[index]);
            let (start, out_length) =
                place.short.map_or((place.full.unwrap_or(0), length), |start| (start, short_length));
            meter.spend(20 + out_length / 8)?;
            let (earlier, rest) = self.bytes.split_at_mut(start);
            let stored = |at: Storage| if place.short.is_some() { at.short } else { at.full };
            let operand = |&argument: &usize| match stored(self.places[argument]) {
                Some(start) => Operand::Vector(&earlier[start..start + out_length]),
                None => Operand::Scalar(self.scalars[argument]),
            };
            let (out, after) = rest.split_at_mut(out_length);
            match &gate.arguments[..] {
                [a] => self.bound.vector(gate.kind, &[operand(a)], out),
                [a, b] => self.bound.vector(gate.kind, &[operand(a), operand(b)], out),
                many => self.bound.vector(gate.kind, &many.iter().map(operand).collect::<Vec<_>>(), out),
            }
            let Some(full) = place.full else { continue };
            if place.short.is_some() {
                let lanes = self.places[stage(gate.support) - 1].full.unwrap_or(0);
                self.bound.look_up(out, &earlier[lanes..lanes + length], &mut after[..length]);
            }
            if self.plan.is_test[index] {
                let (masks, values) = self.bytes.split_at_mut(full);
                let mut any = 0;
                for (alive, value) in masks[mask..mask + length].iter_mut().zip(&*values) {
                    *alive &= value;
                    any |= *alive;
                }
                if any == 0 {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The values to try for a variable, each with the number that it stands for: those of its orbit, and those that the
    /// inner loops cannot tell from it.
    fn representatives(
        &mut self,
        variable: usize,
        group: &[&[Element]],
        meter: &mut Meter,
    ) -> Result<impl Iterator<Item = (usize, u128)> + use<>, Stop> {
        let (mut orbits, mut classes) = (orbits(self.bound.model.size, group), Vec::<(usize, u128)>::new());
        // Without vectors, a value of the last variable costs no more than its comparison with the others would.
        if let Some(outlets) =
            self.plan.outlets[variable].as_ref().filter(|_| self.lanes > 1 || variable + 1 < self.outer)
        {
            let mut places = HashMap::new();
            for (value, size) in &mut orbits {
                self.scalars[variable] = value;
                if self.scalar_stage(variable + 1, meter)? {
                    let seen = Vec::from_iter(outlets.iter().map(|&gate| self.scalars[gate]));
                    let place = *places.entry(seen).or_insert(classes.len());
                    classes.extend((place == classes.len()).then_some((value, 0)));
                    classes[place].1 += size;
                }
            }
        }
        Ok(classes.into_iter().chain(orbits))
    }

    /// Goes on from `depth` assigned variables, which stand for `weight` assignments and are fixed by `group`.
    fn enter(&mut self, depth: usize, weight: u128, group: &[&[Element]], meter: &mut Meter) -> Result<(), Stop> {
        if !self.stage(depth, meter)? {
            return Ok(());
        }
        if depth == self.outer {
            let mask = &self.bytes[(depth + 1) * self.lengths[1]..][..self.lanes];
            let count = mask.iter().map(|&alive| u32::from(alive)).sum::<u32>();
            let first = self.failures.first.is_none().then(|| {
                let lane = mask.iter().position(|&alive| alive == 1).unwrap_or(0);
                let value = |variable: usize| {
                    self.places[variable].full.map_or(self.scalars[variable], |start| self.bytes[start + lane] as usize)
                };
                self.plan.by_variable((0..self.plan.order.len()).map(value))
            });
            self.failures.absorb(Failures { count: weight.saturating_mul(count.into()), first });
            return Ok(());
        }
        for (value, size) in self.representatives(depth, group, meter)? {
            self.assign(depth, value, weight.saturating_mul(size), group, meter)?;
            if self.failures.first.is_some() && !self.all {
                break;
            }
        }
        Ok(())
    }

    fn assign(
        &mut self,
        variable: usize,
        value: usize,
        weight: u128,
        group: &[&[Element]],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        self.scalars[variable] = value;
        let fixes = |permutation: &&[Element]| variable + 1 < self.outer && permutation[value] as usize == value;
        self.enter(variable + 1, weight, &group.iter().copied().filter(fixes).collect::<Vec<_>>(), meter)
    }
}
