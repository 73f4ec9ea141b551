//! The solver's account of how it derived each clause, and the part of it that a refutation needs.

use cadical_sys::ProofTracer;
use ortho_logic::Lit;
use ortho_support::meter::{Meter, Stop};

pub enum Origin {
    /// The position among the clauses that were added.
    Given(usize),
    /// The same, for one that its caller concluded from this earlier clause.
    Concluded(usize, usize),
    /// With all its literals false, each of these earlier clauses forces a literal, and then that one fails.
    Chain(Vec<(usize, Lit)>, usize),
}

pub struct Derived {
    pub lits: Vec<Lit>,
    pub origin: Origin,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    /// Where its literals start in the words, followed by its antecedents.
    start: usize,
    lits: u32,
    antecedents: u32,
    given: Option<u32>,
}

#[derive(Default)]
pub(super) struct Log {
    /// By the solver's number for each clause.
    entries: Vec<Entry>,
    words: Vec<u32>,
    given: u32,
    pub empty: Option<usize>,
    /// The last clause of denied assumptions.
    pub failed: usize,
    /// What the clause that is being added was concluded from.
    pub premise: Option<i64>,
}

impl Log {
    /// With the room that growing takes.
    pub fn bytes(&self) -> usize {
        2 * (size_of::<Entry>() * self.entries.len() + 4 * self.words.len())
    }

    fn record(&mut self, id: i64, clause: &[i32], antecedents: &[i64], given: Option<u32>) {
        let (id, start) = (id as usize, self.words.len());
        self.words.extend(clause.iter().map(|&lit| Lit::of(lit.unsigned_abs() as usize - 1).negated_if(lit < 0).0));
        self.words.extend(antecedents.iter().map(|&antecedent| antecedent as u32));
        self.entries.resize(self.entries.len().max(id + 1), Entry::default());
        self.entries[id] = Entry { start, lits: clause.len() as u32, antecedents: antecedents.len() as u32, given };
        self.empty = self.empty.or(clause.is_empty().then_some(id));
    }

    fn parts(&self, id: usize) -> (&[u32], &[u32]) {
        let Entry { start, lits, antecedents, .. } = self.entries[id];
        self.words[start..][..(lits + antecedents) as usize].split_at(lits as usize)
    }

    pub fn lits(&self, id: usize) -> Vec<Lit> {
        self.parts(id).0.iter().copied().map(Lit).collect()
    }

    pub fn trimmed(&self, end: usize, variables: usize, meter: &mut Meter) -> Result<Vec<Derived>, Stop> {
        let mut is_needed = vec![false; end + 1];
        is_needed[end] = true;
        for id in (0..=end).rev() {
            if is_needed[id] {
                self.parts(id).1.iter().for_each(|&antecedent| is_needed[antecedent as usize] = true);
            }
        }
        let (mut places, mut denied, mut proof, mut bytes) =
            (vec![0; end + 1], vec![0; 2 * variables], Vec::new(), self.bytes());
        for id in (0..=end).filter(|&id| is_needed[id]) {
            let (lits, antecedents) = self.parts(id);
            bytes += 64 + 4 * lits.len() + 16 * antecedents.len();
            meter.spend(100 + 30 * antecedents.len()).and(meter.fits(bytes))?;
            lits.iter().for_each(|&lit| denied[lit as usize] = id);
            let (mut chain, mut last) = (Vec::new(), 0);
            for &antecedent in antecedents {
                last = places[antecedent as usize];
                let Some(&forced) = self.parts(antecedent as usize).0.iter().find(|&&lit| denied[lit as usize] != id)
                else {
                    break;
                };
                chain.extend(
                    (std::mem::replace(&mut denied[forced as usize ^ 1], id) != id).then_some((last, Lit(forced))),
                );
            }
            places[id] = proof.len();
            let origin = match self.entries[id].given {
                None => Origin::Chain(chain, last),
                Some(given) if antecedents.is_empty() => Origin::Given(given as usize),
                Some(given) => Origin::Concluded(given as usize, last),
            };
            proof.push(Derived { lits: lits.iter().copied().map(Lit).collect(), origin });
        }
        Ok(proof)
    }
}

impl ProofTracer for Log {
    fn add_original_clause(&mut self, id: i64, _: bool, clause: &[i32], is_restored: bool) {
        if !is_restored {
            self.given += 1;
            let premise = self.premise.take();
            self.record(id, clause, premise.as_slice(), Some(self.given - 1));
        }
    }

    fn add_derived_clause(&mut self, id: i64, _: bool, _: i32, clause: &[i32], antecedents: &[i64]) {
        self.record(id, clause, antecedents, None);
    }

    fn add_assumption_clause(&mut self, id: i64, clause: &[i32], antecedents: &[i64]) {
        self.record(id, clause, antecedents, None);
        self.failed = id as usize;
    }

    // Nothing else bears on a refutation.
    fn delete_clause(&mut self, _: i64, _: bool, _: &[i32]) {}
    fn weaken_minus(&mut self, _: i64, _: &[i32]) {}
    fn strengthen(&mut self, _: i64) {}
    fn finalize_clause(&mut self, _: i64, _: &[i32]) {}
    fn add_assumption(&mut self, _: i32) {}
    fn add_constraint(&mut self, _: &[i32]) {}
    fn reset_assumptions(&mut self) {}
    fn conclude_sat(&mut self, _: i32, _: &[i32]) {}
    fn conclude_unsat(&mut self, _: i32, _: &[i64]) {}
    fn conclude_unknown(&mut self, _: &[i32]) {}
}
