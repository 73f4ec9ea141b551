//! Tries the goal in generated models: all of each size, from small to large.

use super::{Countermodel, Target};
use ortho_logic::{Law, Problem, Theory};
use ortho_structures::evaluate::{Prepared, VARIABLE_LIMIT};
use ortho_structures::generate::{Generator, Shard, Unit};
use ortho_structures::model::Shape;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};
use std::sync::{Arc, OnceLock};

/// The work of one step, and the least work that the test of one model gets before the model is skipped.
const STEP: u64 = 100_000;
const PATIENCE: u64 = 30_000_000;
/// The work of one unit of a generator, and that of building one cell of a model's tables.
pub(super) const UNIT_WORK: usize = 1_000_000;
const CELL_WORK: usize = 15;
const KEPT_SIZES: usize = 17;

type Batch = Arc<[Prepared]>;

fn prepared(shapes: impl IntoIterator<Item = Shape>, theory: Theory) -> Batch {
    let model =
        |shape: Shape| Some(ortho_structures::model::Model { known: Some(theory), ..shape.model().ok()? }.into());
    shapes.into_iter().filter_map(model).collect()
}

/// The models of a size at which they are few. They are generated once in a process.
fn kept(theory: Theory, size: usize) -> Option<Batch> {
    static KEPT: [[OnceLock<Batch>; KEPT_SIZES]; Theory::COUNT] =
        [const { [const { OnceLock::new() }; KEPT_SIZES] }; Theory::COUNT];
    let largest = match theory {
        _ if theory.is_ortho() && theory.is_lawless() => 14,
        _ if theory.is_ortho() => 16,
        _ if theory.is_residuated() && !theory.obeys(Law::Divisible) => 6,
        _ if theory.is_lawless() => 9,
        _ => 11,
    };
    let generator = Generator::new(theory, size, false).ok().filter(|_| size <= largest)?;
    Some(KEPT[theory as usize][size].get_or_init(|| prepared(generator.shapes(Shard::WHOLE), theory)).clone())
}

/// Models waiting for their test.
#[derive(Default)]
pub(super) struct Queue {
    pub shapes: std::vec::IntoIter<Shape>,
    batch: Option<(Batch, usize)>,
    pub tested: usize,
    /// Models whose test took too long.
    skipped: usize,
    spent: u64,
}

impl Queue {
    /// Tests some models. It returns `Exhausted` when the queue needs more.
    pub fn step(&mut self, target: &Target, meter: &mut Meter) -> Result<Progress<Countermodel>, Stop> {
        let start = meter.spent();
        while meter.spent() - start < STEP {
            let Some((batch, next)) = self.batch.as_mut().filter(|(batch, next)| *next < batch.len()) else {
                let Some(shape) = self.shapes.next() else { return Ok(Progress::Exhausted) };
                let theory = Some(target.problem.theory).filter(|theory| theory.is_lattice()).unwrap_or(Theory::Ol);
                let batch = prepared([shape], theory);
                meter.spend(CELL_WORK * batch.iter().map(|model| model.size.pow(2)).sum::<usize>())?;
                self.batch = Some((batch, 0));
                continue;
            };
            let (model, before) = (&batch[*next], meter.spent());
            *next += 1;
            let outcome = meter.turn(PATIENCE + self.spent, |meter| target.test(model, meter))?;
            (self.tested, self.spent) = (self.tested + 1, self.spent + meter.spent() - before);
            match outcome {
                Some(Some(found)) => return Ok(Progress::Found(found)),
                Some(None) => {}
                None => self.skipped += 1,
            }
        }
        Ok(Progress::More)
    }

    pub fn skipped_note(&self) -> String {
        if self.skipped == 0 { String::new() } else { format!(" (but for {} that took too long)", self.skipped) }
    }
}

/// Every model of the theory, from small to large.
pub struct Walk {
    target: Target,
    size: usize,
    units: Option<Box<dyn Iterator<Item = Unit> + Send>>,
    queue: Queue,
}

impl Walk {
    /// It is `None` if the theory has no generator, or the problem has uninterpreted operations or is too large.
    pub fn new(target: &Target) -> Option<Self> {
        let Problem { theory, arena, .. } = &*target.problem;
        // A small problem is sure to compile, which can then wait until a model is tested.
        let applies = theory.is_lattice()
            && target.problem.operations().is_empty()
            && (arena.len() <= VARIABLE_LIMIT || target.evaluators().is_some());
        applies.then(|| Self { target: target.clone(), size: 0, units: None, queue: Queue::default() })
    }
}

impl Search<Countermodel> for Walk {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Countermodel>, Stop> {
        let (target, theory) = (&self.target, self.target.problem.theory);
        if target.evaluators().is_none() || self.size >= target.ceiling.get() {
            return Ok(Progress::Exhausted);
        }
        if self.size >= target.floor.get() {
            match self.queue.step(target, meter)? {
                Progress::Exhausted => {}
                other => return Ok(other),
            }
            if let Some(unit) = self.units.as_mut().and_then(Iterator::next) {
                self.queue.shapes = unit.shapes().into_iter();
                // Orthomodular lattices are rare among the structures that lead to them.
                meter.spend(if theory.is_just_orthomodular() { 4 * UNIT_WORK } else { UNIT_WORK })?;
                return Ok(Progress::More);
            }
            if self.queue.skipped == 0 {
                target.rule_out(self.size);
            }
        }
        self.size = target.floor.get().max(self.size + 1);
        // Under prelinearity an algebra embeds in a product of chains that are images of it. They obey its
        // identities, and a Horn goal that fails in it fails in one of them.
        let Problem { goal, axioms, .. } = &*target.problem;
        let chains = theory.obeys(Law::Prelinear)
            && goal.is_horn()
            && axioms.iter().all(|axiom| axiom.is_horn() && axiom.hypotheses.is_empty());
        let Ok(generator) = Generator::new(theory, self.size, chains) else { return Ok(Progress::Exhausted) };
        (self.queue.batch, self.queue.shapes) = (kept(theory, self.size).map(|batch| (batch, 0)), Default::default());
        self.units = self.queue.batch.is_none().then(|| generator.units(Shard::WHOLE));
        Ok(Progress::More)
    }

    fn report(&self) -> Vec<Attempt> {
        let mut attempts = Attempt::models(self.target.first_size..self.size);
        for attempt in attempts.iter_mut().filter(|_| self.queue.skipped > 0) {
            (attempt.topic, attempt.words) = ("most models", attempt.words.clone() + &self.queue.skipped_note());
        }
        attempts
    }
}
