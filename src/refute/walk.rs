//! Tries the goal in generated models: all of each size, and then likely larger ones.

use super::{Countermodel, Target};
use crate::evaluate::Prepared;
use crate::generate::{Diagrams, Generator, Shard, Unit, random};
use crate::model::{Diagram, Shape};
use crate::prove::{Progress, Search};
use crate::support::counted;
use crate::support::meter::{Meter, Stop};
use crate::term::Theory;
use std::sync::{Arc, OnceLock};

/// The work of one step, and the least that one model may take before it is passed over.
const STEP: u64 = 100_000;
const PATIENCE: u64 = 30_000_000;
/// A unit of generation, and the tables of one model for each of their cells.
const UNIT_WORK: usize = 1_000_000;
const CELL_WORK: usize = 15;
const KEPT_SIZES: usize = 17;

type Batch = Arc<[Prepared]>;

fn prepared(shapes: impl IntoIterator<Item = Shape>, theory: Theory) -> Batch {
    let model = |shape: Shape| Some(crate::model::Model { known: Some(theory), ..shape.model().ok()? }.into());
    shapes.into_iter().filter_map(model).collect()
}

/// The models of a size at which they are few. They are generated once in a process.
fn kept(theory: Theory, size: usize) -> Option<Batch> {
    static KEPT: [[OnceLock<Batch>; KEPT_SIZES]; 16] = [const { [const { OnceLock::new() }; KEPT_SIZES] }; 16];
    let largest = match theory {
        Theory::Ol => 14,
        _ if theory.is_ortho() => 16,
        Theory::Residuated | Theory::Mtl => 6,
        Theory::Lattice => 9,
        _ => 11,
    };
    let generator = Generator::new(theory, size, false).ok().filter(|_| size <= largest)?;
    Some(KEPT[theory as usize][size].get_or_init(|| prepared(generator.shapes(Shard::WHOLE), theory)).clone())
}

/// Models waiting for their test.
#[derive(Default)]
struct Queue {
    shapes: std::vec::IntoIter<Shape>,
    batch: Option<(Batch, usize)>,
    tested: usize,
    /// Models whose test took too long.
    skipped: usize,
    spent: u64,
}

impl Queue {
    /// `Exhausted` when it needs more models.
    fn step(&mut self, target: &Target, meter: &mut Meter) -> Result<Progress<Countermodel>, Stop> {
        let start = meter.spent();
        while meter.spent() - start < STEP {
            let Some((batch, next)) = self.batch.as_mut().filter(|(batch, next)| *next < batch.len()) else {
                let Some(shape) = self.shapes.next() else { return Ok(Progress::Exhausted) };
                let batch = prepared([shape], target.problem.theory);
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

    fn skipped_note(&self) -> String {
        if self.skipped == 0 { String::new() } else { format!(" (but for {} that took too long)", self.skipped) }
    }
}

/// Every model of the theory, from small to large.
pub struct Walk<'a> {
    target: &'a Target<'a>,
    size: usize,
    units: Option<Box<dyn Iterator<Item = Unit> + Send>>,
    queue: Queue,
}

impl<'a> Walk<'a> {
    /// `None` if the theory has no generator, or the problem has operations of its own.
    pub fn new(target: &'a Target<'a>) -> Option<Self> {
        let applies = target.problem.theory.is_lattice() && target.problem.operations().is_empty();
        applies.then(|| Self { target, size: 0, units: None, queue: Queue::default() })
    }
}

impl Search<Countermodel> for Walk<'_> {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Countermodel>, Stop> {
        let (target, theory) = (self.target, self.target.problem.theory);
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
                meter.spend(UNIT_WORK)?;
                return Ok(Progress::More);
            }
            if self.queue.skipped == 0 {
                target.rule_out(self.size);
            }
        }
        self.size = target.floor.get().max(self.size + 1);
        let Ok(generator) = Generator::new(theory, self.size, false) else { return Ok(Progress::Exhausted) };
        (self.queue.batch, self.queue.shapes) = (kept(theory, self.size).map(|batch| (batch, 0)), Default::default());
        self.units = self.queue.batch.is_none().then(|| generator.units(Shard::WHOLE));
        Ok(Progress::More)
    }

    fn report(&self) -> String {
        match self.size {
            0 | 1 => String::new(),
            size => format!("generated models of up to {}{}", counted(size - 1, "element"), self.queue.skipped_note()),
        }
    }
}

/// Larger models, among which it skips: Greechie diagrams, foot-free and block-rich ones first as
/// McKay, Megill and Pavičić advise, and random structures.
pub struct Sample<'a> {
    target: &'a Target<'a>,
    atoms: usize,
    families: Vec<Diagrams>,
    units: Option<Box<dyn Iterator<Item = Unit> + Send>>,
    queue: Queue,
    random: fastrand::Rng,
}

impl<'a> Sample<'a> {
    pub fn new(target: &'a Target<'a>) -> Option<Self> {
        let applies = [Theory::Lattice, Theory::Ol, Theory::Oml].contains(&target.problem.theory)
            && target.problem.operations().is_empty();
        applies.then(|| Self {
            target,
            atoms: 6,
            families: Vec::new(),
            units: None,
            queue: Queue::default(),
            random: fastrand::Rng::with_seed(0),
        })
    }

    /// Blocks of three and four atoms, added at random while they close no short loop.
    fn random_diagram(&mut self) -> Shape {
        let (mut diagram, atoms) = (Diagram { blocks: Vec::new() }, self.atoms as u32 + 6);
        for _ in 0..4 * atoms {
            let size = if self.random.u8(..8) == 0 { 4 } else { 3 };
            diagram.blocks.push((0..size).map(|_| self.random.u32(..atoms) as usize).collect());
            if diagram.validate().is_err() {
                diagram.blocks.pop();
            }
        }
        Shape::Diagram(diagram)
    }
}

impl Search<Countermodel> for Sample<'_> {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Countermodel>, Stop> {
        if self.target.evaluators().is_none() || self.target.ceiling.get() < usize::MAX {
            return Ok(Progress::Exhausted);
        }
        match self.queue.step(self.target, meter)? {
            Progress::Exhausted => {}
            other => return Ok(other),
        }
        let shapes = if self.target.problem.theory == Theory::Lattice {
            let size = 12 + self.random.u32(..20) as usize;
            vec![Shape::plain(random::lattice(size, &mut self.random))]
        } else if let Some(unit) = self.units.as_mut().and_then(Iterator::next) {
            meter.spend(UNIT_WORK * self.atoms.saturating_sub(12) / 8)?;
            unit.shapes()
        } else if let Some(family) = self.families.pop() {
            self.units = Generator::diagrams(family).ok().map(|generator| generator.units(Shard::WHOLE));
            Vec::new()
        } else {
            self.atoms += 1;
            // Feet rarely matter, so diagrams with feet lag behind once they are many.
            let with_feet =
                if self.atoms < 12 { Some(self.atoms) } else { Some(self.atoms - 4).filter(|&atoms| atoms >= 12) };
            self.families.extend(with_feet.map(|atoms| Diagrams { blocks: None, atoms: Some(atoms), feet: true }));
            let family = |blocks| Diagrams { blocks: Some(blocks), atoms: Some(self.atoms), feet: false };
            self.families
                .extend((self.atoms / 2..=self.atoms * self.atoms / 22).map(family).filter(|_| self.atoms >= 12));
            (0..self.atoms.saturating_sub(16) * 4).map(|_| self.random_diagram()).collect()
        };
        meter.spend(10_000)?;
        self.queue.shapes = shapes.into_iter();
        Ok(Progress::More)
    }

    fn report(&self) -> String {
        let models = match self.target.problem.theory {
            Theory::Lattice => counted(self.queue.tested, "random lattice"),
            _ => format!("{} (not all of their sizes)", counted(self.queue.tested, "Greechie diagram")),
        };
        if self.queue.tested == 0 { String::new() } else { models + &self.queue.skipped_note() }
    }
}
