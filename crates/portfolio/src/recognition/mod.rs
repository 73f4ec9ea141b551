//! Finds the lattice in any axioms, so that the methods for lattices can take over.
//!
//! Small models of the axioms suggest which terms are a meet, a join, a complement and so on.
//! Saturation then proves their laws, as steps of the certificate. Nothing that is guessed is trusted.

mod bridge;
mod guess;
mod lift;
mod monotone;
mod samples;

pub use bridge::Bridge;
pub use lift::statement;

use crate::order::prove_lemma;
use guess::Guesses;
use ortho_evidence::clauses::{Clausal, ClauseId, Conjecture};
use ortho_logic::Problem;
use ortho_superposition as saturate;
use ortho_superposition::{Inputs, LAWS, Saturation, Strategy, schedule};
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::Progress;
use ortho_syntax::laws;
use samples::Samples;

/// Work for each direction of a predicate's definition. A true one takes a few steps.
const DEFINITION_WORK: u64 = 3_000_000;
/// Work without a new law after which a lesser guess will do: if models back the better one, and if there are none.
const PATIENCE: [u64; 2] = [15_000_000, 3_000_000];
/// A further strategy joins in when the saturations have done this work, and again whenever that has doubled.
const ALONE: u64 = 8_000_000;
/// The first strategy proves most laws soonest, so it keeps about half of the work.
const FIRST_SHARE: u64 = 8;
/// The table's work on a law of a stronger theory, and on showing that an axiom says nothing new.
const LAW_WORK: u64 = 20_000_000;
const REDUNDANCY_WORK: u64 = 1_000_000;

pub struct Recogniser {
    pub clausal: Clausal,
    guesses: Guesses,
    samples: Samples,
    /// The step for each of the guesses' equations, once it is proved.
    proved: Vec<Option<ClauseId>>,
    /// The axioms with the laws that are proved, and a conjecture for each equation.
    inputs: Inputs,
    saturations: Scheduler<Saturation>,
    /// The strategies that have not joined in, the next one last.
    strategies: Vec<Strategy>,
    spent: u64,
    patience: u64,
    /// The work since an equation was last proved.
    waited: u64,
    /// The clauses as they were before a lesser guess was given, if it is worth going on.
    before: Option<Clausal>,
}

/// Removes each predicate that is proved to be an equation, such as an order or an operation's graph.
fn define_predicates(clausal: &mut Clausal, samples: &Samples, meter: &mut Meter) -> Result<(), Stop> {
    for candidates in guess::definitions(clausal, samples) {
        for sides in candidates {
            if saturate::define(clausal, &clausal.axioms.clone(), sides, DEFINITION_WORK, meter)? {
                break;
            }
        }
    }
    Ok(())
}

impl Recogniser {
    pub fn new(mut clausal: Clausal, meter: &mut Meter) -> Result<Self, Stop> {
        let mut samples = Samples::new(&clausal, meter)?;
        define_predicates(&mut clausal, &samples, meter)?;
        let guesses = Guesses::new(&mut clausal, &mut samples, meter)?;
        let conjectures: Vec<_> =
            guesses.equations.iter().map(|equation| clausal.ledger.conjecture(equation)).collect();
        meter.spend(20_000 * conjectures.len())?;
        let axioms =
            clausal.axioms.iter().copied().chain(guesses.definitions.iter().map(|definition| definition.1)).collect();
        let (inputs, mut strategies) = (Inputs { axioms, conjectures, ..Inputs::default() }, vec![LAWS]);
        for slot in schedule::slots(schedule::class(&clausal)) {
            strategies.extend((!strategies.contains(&slot.strategy)).then_some(slot.strategy));
        }
        strategies.reverse();
        let (proved, patience) = (vec![None; guesses.equations.len()], PATIENCE[usize::from(samples.is_empty())]);
        let saturations = Scheduler::default();
        Ok(Self {
            clausal,
            guesses,
            samples,
            proved,
            inputs,
            saturations,
            strategies,
            spent: 0,
            patience,
            waited: 0,
            before: None,
        })
    }

    /// One step of a saturation. A law that one proves goes to all. False if no more can be proved.
    fn prove(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        let (before, ledger) = (meter.spent(), &mut self.clausal.ledger);
        let is_due = self.saturations.is_empty() || self.spent >> (self.saturations.len() - 1) >= ALONE;
        if let Some(strategy) = self.strategies.pop_if(|_| is_due) {
            let mut inputs = self.inputs.clone();
            let mut proved = self.proved.iter();
            inputs.conjectures.retain(|_| proved.next().is_some_and(Option::is_none));
            let share = if self.saturations.is_empty() { FIRST_SHARE } else { 1 };
            self.saturations
                .start("saturation", share, meter, |_| Ok(Some(Saturation::new(ledger, &inputs, &[], strategy))))?;
        }
        let Some((place, progress)) = self.saturations.turn(meter, Saturation::advance) else { return Ok(false) };
        (self.spent, self.waited) = (self.spent + meter.spent() - before, self.waited + meter.spent() - before);
        match progress? {
            Progress::More => {}
            // The first strategy is complete, so its end is that of all.
            Progress::Exhausted if place == 0 => return Ok(false),
            Progress::Exhausted => self.saturations[place].share = 0,
            Progress::Found(conflict) => {
                let proof = self.saturations[place].search.step_of(ledger, conflict, meter)?;
                let is_it = |conjecture: &Conjecture| ledger.literals(proof) == [conjecture.whole];
                // With no conjecture left in it, the axioms contradict each other, which the other searches find too.
                let Some(equation) = self.inputs.conjectures.iter().position(is_it) else { return Ok(false) };
                if self.proved[equation].is_none() {
                    let law = ledger.established(proof);
                    self.saturations.iter_mut().for_each(|task| task.search.assume(ledger, law));
                    self.inputs.axioms.push(law);
                    (self.proved[equation], self.waited) = (Some(law), 0);
                }
            }
        }
        Ok(true)
    }

    /// Goes on proving laws. Once it has a bridge, the clauses are in that bridge's terms. After the bridge for a
    /// lesser guess, further steps may give one for a richer guess.
    pub fn step(&mut self, meter: &mut Meter) -> Result<Progress<Bridge>, Stop> {
        if self.guesses.all.is_empty() {
            return Ok(Progress::Exhausted);
        }
        if let Some(clausal) = self.before.take() {
            self.clausal = clausal;
        }
        let is_over = !self.prove(meter)?;
        let are_proved = |equations: &[usize]| equations.iter().all(|&equation| self.proved[equation].is_some());
        match self.guesses.all.iter().position(|guess| are_proved(&guess.laws)) {
            Some(best)
                if (best == 0 && are_proved(&self.guesses.translations)) || is_over || self.waited > self.patience =>
            {
                self.before = (best > 0 && !is_over && !self.samples.is_empty()).then(|| self.clausal.clone());
                let bridge = self.bridge(best, meter)?;
                self.guesses.all.truncate(if self.before.is_some() { best } else { 0 });
                Ok(Progress::Found(bridge))
            }
            _ => Ok(if is_over { Progress::Exhausted } else { Progress::More }),
        }
    }

    fn bridge(&mut self, guess: usize, meter: &mut Meter) -> Result<Bridge, Stop> {
        let Self { clausal, guesses, samples, proved, .. } = self;
        let chosen = &guesses.all[guess];
        let mut bridge = Bridge::found(
            chosen.theory,
            chosen.roles.clone(),
            chosen.laws.iter().filter_map(|&law| proved[law]).collect(),
        );
        let arena = &clausal.ledger.problem.arena;
        let definitions = guesses
            .definitions
            .iter()
            .filter(|definition| bridge.role(arena, definition.0).is_some())
            .map(|definition| definition.1);
        let translations = guesses.translations.iter().filter_map(|&equation| proved[equation]).filter(|_| guess == 0);
        clausal.axioms.extend(definitions.chain(translations));
        clausal.unfold(|ledger, head| bridge.role(&ledger.problem.arena, head).is_none(), meter)?;
        for step in clausal.axioms.iter_mut().chain(&mut clausal.denial) {
            *step = bridge.with_order(&mut clausal.ledger, *step, meter)?;
        }
        drop_redundant(clausal, &bridge, meter)?;
        if !bridge.lacks().meet && bridge.theory.is_lattice() && strengthen(clausal, &mut bridge, meter)? {
            drop_redundant(clausal, &bridge, meter)?;
        }
        monotone::add_laws(clausal, &bridge, samples, meter)?;
        Ok(bridge)
    }
}

/// Drops the axioms that the theory proves at once.
fn drop_redundant(clausal: &mut Clausal, bridge: &Bridge, meter: &mut Meter) -> Result<(), Stop> {
    for step in std::mem::take(&mut clausal.axioms) {
        let clause = bridge.clause(&mut clausal.ledger, step, &[]).filter(|clause| clause.is_horn());
        let problem = clause.map(|clause| Problem::extract(bridge.theory, &clausal.ledger.problem.arena, &[], &clause));
        let proof = problem.map(|problem| prove_lemma(problem, bridge.lacks(), REDUNDANCY_WORK, meter)).transpose()?;
        clausal.axioms.extend(proof.flatten().is_none().then_some(step));
    }
    Ok(())
}

/// Moves to the strongest theory with the same operations whose laws the table derives. True if it moved.
fn strengthen(clausal: &mut Clausal, bridge: &mut Bridge, meter: &mut Meter) -> Result<bool, Stop> {
    let (start, ledger) = (bridge.theory, &mut clausal.ledger);
    let (mut axioms, mut steps) = (Vec::new(), Vec::new());
    for &step in &clausal.axioms {
        if let Some(clause) = bridge.clause(ledger, step, &[]).filter(|clause| clause.is_horn()) {
            axioms.push(clause);
            steps.push(step);
        }
    }
    // The strongest come last in the list, and give the others at once.
    let mut known = Vec::new();
    for (law, problem) in laws::beyond(start).into_iter().rev().take(if axioms.is_empty() { 0 } else { usize::MAX }) {
        let goal = problem.goal.copied(&problem.arena, ledger.arena());
        if bridge.up_clause(ledger, &goal).is_none() {
            continue;
        }
        let problem = Problem::extract(start, &ledger.problem.arena, &axioms, &goal);
        let Some(lemma) = prove_lemma(problem, bridge.lacks(), LAW_WORK, meter)? else { continue };
        if let Some(step) = bridge.lift(ledger, &lemma, &steps, meter)? {
            bridge.basis.push(step);
            axioms.push(goal);
            steps.push(step);
            known.push(law);
        }
    }
    bridge.theory = laws::strongest(start, &known);
    Ok(bridge.theory != start)
}
