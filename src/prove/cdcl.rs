//! A small conflict-driven SAT solver that remembers how it derived each clause.
//!
//! It is written here, and not taken from a crate, because certificates need each clause's
//! antecedents in the order of propagation, and the search must answer to the meter.

use crate::support::meter::{Meter, Stop};
use crate::term::Lit;
use std::collections::BinaryHeap;

const NONE: u32 = u32::MAX;

pub struct Clause {
    pub lits: Vec<Lit>,
    /// With all its literals false, each of these clauses in turn forces a literal, and the last fails.
    pub antecedents: Vec<u32>,
    /// The decision levels that it spanned when it was learnt.
    glue: u32,
}

pub enum Answer {
    /// The value of each variable.
    Satisfied(Vec<bool>),
    /// The last clause is empty.
    Refuted,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    level: u32,
    /// The clause that forced it. At level 0 that is a unit clause.
    reason: u32,
    position: u32,
    activity: f64,
    phase: bool,
    seen: bool,
}

#[derive(Default)]
pub struct Solver {
    pub clauses: Vec<Clause>,
    variables: Vec<Variable>,
    is_true: Vec<bool>,
    /// The clauses that watch each literal, each with a literal that may satisfy it.
    watches: Vec<Vec<(u32, Lit)>>,
    trail: Vec<Lit>,
    decisions: Vec<usize>,
    propagated: usize,
    /// Activities as bits, which order as the numbers do. Stale entries are skipped.
    queue: BinaryHeap<(u64, usize)>,
    bump: f64,
    bytes: usize,
}

impl Solver {
    pub fn new(variables: usize, given: impl IntoIterator<Item = Vec<Lit>>) -> Self {
        let clause = |mut lits: Vec<Lit>| {
            lits.sort_unstable();
            lits.dedup();
            Clause { lits, antecedents: Vec::new(), glue: 0 }
        };
        Self {
            clauses: given.into_iter().map(clause).collect(),
            variables: vec![Variable::default(); variables],
            is_true: vec![false; 2 * variables],
            watches: vec![Vec::new(); 2 * variables],
            queue: (0..variables).map(|variable| (0, variable)).collect(),
            bump: 1.0,
            ..Self::default()
        }
    }

    fn is_false(&self, lit: Lit) -> bool {
        self.is_true[(!lit).index()]
    }

    fn watch(&mut self, clause: u32) {
        if let [a, b, ..] = self.clauses[clause as usize].lits[..] {
            self.watches[a.index()].push((clause, b));
            self.watches[b.index()].push((clause, a));
        }
    }

    fn learn(&mut self, lits: Vec<Lit>, antecedents: Vec<u32>, glue: u32) -> u32 {
        // A proof takes three steps and three terms for each antecedent.
        self.bytes += 100 + 4 * lits.len() + 60 * antecedents.len();
        self.clauses.push(Clause { lits, antecedents, glue });
        self.clauses.len() as u32 - 1
    }

    /// Derives what is left of a clause without its literals that are false for good.
    fn shorten(&mut self, clause: u32, rest: Vec<Lit>) -> u32 {
        let gone = self.clauses[clause as usize].lits.iter().filter(|lit| !rest.contains(lit));
        let antecedents = gone.map(|lit| self.variables[lit.entry()].reason).chain([clause]).collect();
        self.learn(rest, antecedents, 0)
    }

    fn assign(&mut self, lit: Lit, mut reason: u32) {
        if self.decisions.is_empty() && self.clauses[reason as usize].lits.len() > 1 {
            reason = self.shorten(reason, vec![lit]);
        }
        let variable = &mut self.variables[lit.entry()];
        (variable.level, variable.reason, variable.position) =
            (self.decisions.len() as u32, reason, self.trail.len() as u32);
        variable.phase = !lit.is_negated();
        self.is_true[lit.index()] = true;
        self.trail.push(lit);
    }

    /// The clause that fails, if one does.
    fn propagate(&mut self, meter: &mut Meter) -> Result<Option<u32>, Stop> {
        let mut conflict = None;
        while let Some(lit) = self.trail.get(self.propagated).filter(|_| conflict.is_none()).map(|&lit| !lit) {
            self.propagated += 1;
            let mut watchers = std::mem::take(&mut self.watches[lit.index()]);
            meter.spend(20 + 8 * watchers.len())?;
            watchers.retain(|&(clause, blocker)| {
                if conflict.is_some() || self.is_true[blocker.index()] {
                    return true;
                }
                let lits = &mut self.clauses[clause as usize].lits;
                if lits[0] == lit {
                    lits.swap(0, 1);
                }
                let other = lits[0];
                if self.is_true[other.index()] {
                    return true;
                }
                if let Some(next) = (2..lits.len()).find(|&next| !self.is_true[(!lits[next]).index()]) {
                    lits.swap(1, next);
                    self.watches[lits[1].index()].push((clause, other));
                    return false;
                }
                if self.is_false(other) {
                    conflict = Some(clause)
                } else {
                    self.assign(other, clause)
                }
                true
            });
            self.watches[lit.index()] = watchers;
        }
        Ok(conflict)
    }

    /// Learns the clause of the first unique implication point, and goes back to where it forces it.
    fn analyse(&mut self, conflict: u32) {
        let level = self.decisions.len() as u32;
        let (mut met, mut resolved, mut lits) = (Vec::new(), Vec::new(), Vec::new());
        let (mut clause, mut open, mut position) = (conflict, 0, self.trail.len());
        let point = loop {
            for &lit in &self.clauses[clause as usize].lits {
                let variable = &mut self.variables[lit.entry()];
                if !std::mem::replace(&mut variable.seen, true) {
                    variable.activity += self.bump;
                    met.push(lit);
                    match variable.level {
                        0 => resolved.push(lit),
                        same if same == level => open += 1,
                        _ => lits.push(lit),
                    }
                }
            }
            position = self.trail[..position].iter().rposition(|lit| self.variables[lit.entry()].seen).unwrap_or(0);
            open -= 1;
            if open == 0 {
                break !self.trail[position];
            }
            resolved.push(self.trail[position]);
            clause = self.variables[self.trail[position].entry()].reason;
        };
        let variable = |lit: &Lit| self.variables[lit.entry()];
        let is_implied = |lit: &mut Lit| {
            self.clauses
                .get(variable(lit).reason as usize)
                .is_some_and(|reason| reason.lits.iter().all(|lit| variable(lit).seen))
        };
        resolved.extend(lits.extract_if(.., is_implied));
        resolved.sort_unstable_by_key(|lit| variable(lit).position);
        lits.sort_unstable_by_key(|lit| std::cmp::Reverse(variable(lit).position));
        let antecedents = resolved.iter().map(|lit| variable(lit).reason).chain([conflict]).collect();
        let (back, glue) = (
            lits.first().map_or(0, |lit| variable(lit).level),
            lits.chunk_by(|a, b| variable(a).level == variable(b).level).count(),
        );
        met.iter().for_each(|lit| self.variables[lit.entry()].seen = false);
        lits.insert(0, point);
        let learnt = self.learn(lits, antecedents, glue as u32);
        self.backtrack(back as usize);
        self.watch(learnt);
        self.assign(point, learnt);
        self.bump *= 1.05;
    }

    fn backtrack(&mut self, level: usize) {
        let Some(start) = self.decisions.drain(level..).next() else { return };
        for lit in self.trail.drain(start..) {
            self.is_true[lit.index()] = false;
            self.queue.push((self.variables[lit.entry()].activity.to_bits(), lit.entry()));
        }
        self.propagated = start;
    }

    /// Also scales the activities down, and stops watching old clauses that span many levels.
    fn restart(&mut self) {
        self.backtrack(0);
        self.variables.iter_mut().for_each(|variable| variable.activity /= self.bump);
        self.bump = 1.0;
        self.queue =
            self.variables.iter().enumerate().map(|(index, variable)| (variable.activity.to_bits(), index)).collect();
        let old = self.clauses.len().saturating_sub(4000 + self.clauses.len() / 8) as u32;
        self.watches
            .iter_mut()
            .for_each(|list| list.retain(|&(clause, _)| clause >= old || self.clauses[clause as usize].glue <= 3));
    }

    pub fn solve(&mut self, meter: &mut Meter) -> Result<Answer, Stop> {
        let mut conflict = None;
        for clause in 0..self.clauses.len() as u32 {
            match self.clauses[clause as usize].lits[..] {
                [unit] if self.is_false(unit) => conflict = Some(clause),
                [unit] if !self.is_true[unit.index()] => self.assign(unit, clause),
                _ => self.watch(clause),
            }
        }
        let (mut conflicts, mut patience) = (0, 100);
        loop {
            match conflict.take().map_or_else(|| self.propagate(meter), |clause| Ok(Some(clause)))? {
                Some(clause) if self.decisions.is_empty() => {
                    self.shorten(clause, Vec::new());
                    return Ok(Answer::Refuted);
                }
                Some(clause) => {
                    self.analyse(clause);
                    meter.spend(2000)?;
                    meter.fits(self.bytes + 16 * self.queue.len())?;
                    conflicts += 1;
                }
                None if conflicts >= patience => {
                    (conflicts, patience) = (0, (patience + patience / 8).min(5000));
                    self.restart();
                }
                None => {
                    let is_open = |&variable: &usize| !self.is_true[2 * variable] && !self.is_true[2 * variable + 1];
                    let Some(variable) = std::iter::from_fn(|| self.queue.pop().map(|entry| entry.1)).find(is_open)
                    else {
                        return Ok(Answer::Satisfied(self.is_true.iter().step_by(2).copied().collect()));
                    };
                    self.decisions.push(self.trail.len());
                    self.assign(Lit::of(variable).negated_if(!self.variables[variable].phase), NONE);
                }
            }
        }
    }
}
