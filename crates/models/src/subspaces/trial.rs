//! One random assignment of subspaces, built along a plan.

use super::plan::{Choice, Goal};
use super::values::{Values, work};
use fastrand::Rng;
use ortho_logic::Signed;
use ortho_structures::model::{Subspace, Vector};
use ortho_support::bits;
use ortho_support::meter::{Meter, Stop};

/// Tries for a variable whose hypotheses can only be tested, and for a term that already has a value.
const RETRIES: usize = 6;

/// The distribution from which one trial draws. It varies, since some laws fail only in general position, some only at
/// coincidences, and most only at certain ranks.
struct Bias {
    /// The rank that all variables aim at, if they share one.
    rank: Option<usize>,
    /// Of three vectors, this many are drawn from a subspace that earlier variables give.
    special: u8,
    /// The largest coefficient.
    size: i8,
}

pub struct Trial<'a> {
    goal: &'a Goal,
    pub values: Values<'a>,
    random: &'a mut Rng,
    bias: Bias,
    /// The positions of the leaves that have values.
    assigned: Vec<u64>,
}

/// The least subspace above `space` that commutes with each of `others`.
fn closure(mut space: Subspace, others: &[Subspace], cost: usize, meter: &mut Meter) -> Result<Subspace, Stop> {
    loop {
        let rank = space.rank();
        for other in others {
            meter.spend(3 * cost)?;
            space = space.join(&other.projection(&space));
        }
        if space.rank() == rank {
            return Ok(space);
        }
    }
}

impl<'a> Trial<'a> {
    pub fn new(goal: &'a Goal, dimension: usize, random: &'a mut Rng) -> Self {
        let proper = 1..dimension.max(2);
        let rank = match random.u8(..8) {
            _ if dimension == 1 => None,
            0 | 1 => Some(1),
            2 => Some(dimension - 1),
            3 | 4 => Some(random.usize(proper)),
            _ => None,
        };
        let bias = Bias { rank, special: random.u8(..3), size: random.i8(1..=3) };
        let assigned = bits::set_of(goal.leaves.len(), []);
        Self { goal, values: Values::new(&goal.arena, dimension), random, bias, assigned }
    }

    /// A vector of `space`, which is 0 only if the space is.
    fn vector(&mut self, space: &Subspace) -> Vector {
        let mut vector: Vector = vec![0.into(); self.values.dimension];
        let sure = self.random.usize(..space.rank().max(1));
        for (place, row) in space.basis().enumerate() {
            let factor = self.random.i8(-self.bias.size..=self.bias.size);
            let factor = if factor == 0 && place == sure { 1 } else { factor };
            vector.iter_mut().zip(row).for_each(|(sum, entry)| *sum += entry * factor);
        }
        vector
    }

    /// The value of a subterm of the goal over the variables so far, or its complement.
    fn known(&mut self, meter: &mut Meter) -> Result<Option<Subspace>, Stop> {
        let (goal, trail) = (self.goal, &self.values.trail);
        let fresh = (0..RETRIES).map(|_| goal.terms[self.random.usize(..goal.terms.len())]);
        let fresh = Vec::from_iter(fresh).into_iter().find(|&term| bits::is_subset(goal.support(term), &self.assigned));
        let Some(term) = fresh.or_else(|| self.random.choice(trail).copied()) else { return Ok(None) };
        self.values.of(Signed::from(term).negated_if(self.random.u8(..4) == 0), meter)
    }

    /// A subspace of `room` in special position to the variables so far, with the probability that the bias gives.
    fn special(&mut self, room: &Subspace, meter: &mut Meter) -> Result<Option<Subspace>, Stop> {
        if self.random.u8(..3) >= self.bias.special {
            return Ok(None);
        }
        let Some((a, b)) = self.known(meter)?.zip(self.known(meter)?) else { return Ok(None) };
        meter.spend(2 * work(self.values.dimension, a.bits().max(b.bits())))?;
        Ok(Some(room.meet(&match self.random.u8(..4) {
            0 => a.meet(&b),
            1 => a,
            _ => a.join(&b),
        })))
    }

    /// A value within the bounds that commutes as it should, if there is one.
    fn choose(&mut self, choice: &Choice, meter: &mut Meter) -> Result<Option<Subspace>, Stop> {
        let dimension = self.values.dimension;
        let mut all = |terms: &[Signed]| -> Result<Option<Vec<_>>, Stop> {
            terms.iter().map(|&term| self.values.of(term, meter)).collect()
        };
        let (Some(lower), Some(upper), Some(others)) =
            (all(&choice.lower)?, all(&choice.upper)?, all(&choice.commuting)?)
        else {
            return Ok(None);
        };
        let cost = work(dimension, lower.iter().chain(&upper).chain(&others).map(Subspace::bits).max().unwrap_or(0));
        meter.spend(cost * (1 + lower.len() + upper.len()))?;
        let least = lower.iter().fold(Subspace::zero(dimension), |all, low| all.join(low));
        let outside = upper.iter().fold(Subspace::zero(dimension), |all, high| all.join(&high.complement()));
        let (mut value, room) = (closure(least, &others, cost, meter)?, closure(outside, &others, cost, meter)?);
        let room = room.complement();
        if !value.le(&room) {
            return Ok(None);
        }
        let possible = value.rank()..=room.rank();
        let is_free = value.rank() == 0 && room.rank() == dimension;
        let wanted = match self.bias.rank {
            Some(rank) if is_free || (possible.contains(&rank) && self.random.u8(..8) > 0) => rank,
            // The bounds themselves are seldom of interest.
            _ if room.rank() > value.rank() + 1 && self.random.u8(..4) > 0 => {
                self.random.usize(value.rank() + 1..room.rank())
            }
            _ => self.random.usize(possible),
        };
        for _ in 0..2 * dimension {
            if value.rank() >= wanted {
                break;
            }
            meter.spend(cost * (1 + others.len()) / 2)?;
            let mut source = self.special(&room, meter)?.filter(|part| !part.le(&value)).unwrap_or(room.clone());
            // A vector that lies in a subspace or is orthogonal to it spans a line that commutes with it.
            for other in &others {
                let part = source.meet(&if self.random.bool() { other.complement() } else { other.clone() });
                source = if part.le(&value) { source } else { part };
            }
            value.insert(self.vector(&source));
            value = closure(value, &others, cost, meter)?;
        }
        Ok(Some(value))
    }

    fn assign(&mut self, choice: &Choice, meter: &mut Meter) -> Result<bool, Stop> {
        let before = self.values.trail.len();
        for _ in 0..RETRIES {
            let Some(value) = self.choose(choice, meter)? else { break };
            self.values.set(choice.leaf, value);
            let mut outcomes = choice.tests.iter().map(|&sides| self.values.le(sides, meter));
            if outcomes.find(|outcome| *outcome != Ok(Some(true))).transpose()?.is_none() {
                return Ok(true);
            }
            self.values.truncate(before);
        }
        Ok(false)
    }

    /// Whether equal arguments give each `op` equal values.
    fn is_congruent(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        let arena = &self.goal.arena;
        let applications: Vec<_> = self.goal.leaves.iter().copied().filter(|&leaf| !arena.is_var(leaf)).collect();
        for (place, &a) in applications.iter().enumerate() {
            meter.spend(10 * place)?;
            for &b in applications[..place].iter().filter(|&&b| arena.name_of(a) == arena.name_of(b)) {
                use ortho_logic::Formula::{And, Eq};
                let alike = And(arena.arguments(a).iter().zip(arena.arguments(b)).map(|(&x, &y)| Eq(x, y)).collect());
                if self.values.truth(&alike.implies(Eq(a, b)), meter)? != Some(true) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Whether the claim fails. `None` if the hypotheses could not be met.
    pub fn run(&mut self, plan: &[(usize, Choice)], meter: &mut Meter) -> Result<Option<bool>, Stop> {
        meter.spend(200 + 4 * self.goal.arena.len())?;
        for (position, choice) in plan {
            if !self.assign(choice, meter)? {
                return Ok(None);
            }
            bits::insert(&mut self.assigned, *position);
        }
        for hypothesis in &self.goal.clause.hypotheses {
            if self.values.truth(hypothesis, meter)? != Some(true) {
                return Ok(None);
            }
        }
        let Some(holds) = self.values.truth(&self.goal.clause.claim, meter)? else { return Ok(None) };
        Ok(if holds { Some(false) } else { self.is_congruent(meter)?.then_some(true) })
    }
}
