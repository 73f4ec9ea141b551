//! Tests the goal in chosen large models that the exhaustive enumeration would not reach.

use super::walk::{Queue, UNIT_WORK};
use super::{Countermodel, Target};
use ortho_logic::{Law, Theory};
use ortho_structures::generate::{Diagrams, Generator, Shard, Unit, lukasiewicz, random, subspaces};
use ortho_structures::model::{Diagram, Shape};
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};

/// The primes and dimensions of vector spaces, and the sizes of Łukasiewicz chains.
const SPACES: [(usize, u32); 5] = [(2, 3), (3, 3), (5, 3), (2, 4), (7, 3)];
const CHAINS: [usize; 14] = [7, 8, 9, 10, 11, 12, 13, 16, 17, 25, 33, 49, 65, 129];

/// The search. For ortholattices it tries Greechie diagrams, first those without feet and with many blocks, as McKay,
/// Megill and Pavičić advise. For lattices it tries projective geometries and random lattices, for residuated lattices
/// long chains, and for bisemilattices it tries ortholattices.
pub struct Sample {
    target: Target,
    atoms: usize,
    /// How often the queue was filled.
    rounds: usize,
    families: Vec<Diagrams>,
    units: Option<Box<dyn Iterator<Item = Unit> + Send>>,
    queue: Queue,
    random: fastrand::Rng,
}

impl Sample {
    pub fn new(target: &Target) -> Option<Self> {
        // In the other theories, what fails in a large model fails in one that the walk soon reaches.
        let theory = target.problem.theory;
        let is_tame = theory.is_two_valued()
            || theory.obeys(Law::Idempotent)
            || (theory.is_ortho() && theory.obeys(Law::Modular));
        let applies = !is_tame && target.problem.operations().is_empty();
        applies.then(|| Self {
            target: target.clone(),
            atoms: 6,
            rounds: 0,
            families: Vec::new(),
            units: None,
            queue: Queue::default(),
            random: fastrand::Rng::with_seed(0),
        })
    }

    fn diagrams(&mut self, meter: &mut Meter) -> Result<Vec<Shape>, Stop> {
        Ok(if let Some(unit) = self.units.as_mut().and_then(Iterator::next) {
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
        })
    }

    /// Blocks of three and four atoms, added at random while they close no short loop.
    fn random_diagram(&mut self) -> Shape {
        let (mut diagram, atoms) = (Diagram { blocks: Vec::new() }, self.atoms as u32 + 6);
        for _ in 0..4 * atoms {
            let size = if self.random.u8(..8) == 0 { 4 } else { 3 };
            diagram.blocks.push((0..size).map(|_| self.random.u32(..atoms) as usize).collect());
            if diagram.validate(5).is_err() {
                diagram.blocks.pop();
            }
        }
        Shape::Diagram(diagram)
    }
}

impl Search<Countermodel> for Sample {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Countermodel>, Stop> {
        if self.target.evaluators().is_none() || self.target.ceiling.get() < usize::MAX {
            return Ok(Progress::Exhausted);
        }
        match self.queue.step(&self.target, meter)? {
            Progress::Exhausted => {}
            other => return Ok(other),
        }
        let (theory, round) = (self.target.problem.theory, self.rounds);
        self.rounds += 1;
        let space = |place: usize| SPACES.get(place).map(|&(prime, dimension)| vec![subspaces(prime, dimension)]);
        let shapes = match theory {
            _ if !theory.is_lattice() => Generator::new(Theory::Ol, 2 * round + 2, false)
                .ok()
                .filter(|_| round < 7)
                .map(|generator| generator.shapes(Shard::WHOLE).collect()),
            _ if theory.is_ortho() => Some(self.diagrams(meter)?),
            _ if theory.is_residuated() => CHAINS.get(round).map(|&size| vec![lukasiewicz(size)]),
            _ if theory.obeys(Law::Modular) => space(round),
            _ if round % 20 == 19 && round / 20 < SPACES.len() => space(round / 20),
            _ => {
                let size = 12 + self.random.u32(..20) as usize;
                Some(vec![Shape::plain(random::lattice(size, &mut self.random))])
            }
        };
        let Some(shapes) = shapes else { return Ok(Progress::Exhausted) };
        meter.spend(10_000)?;
        self.queue.shapes = shapes.into_iter();
        Ok(Progress::More)
    }

    fn report(&self) -> Vec<Attempt> {
        let tested = self.queue.tested;
        let models = match self.target.problem.theory.is_ortho() {
            true => format!("{} (not all of their sizes)", counted(tested, "Greechie diagram")),
            false => counted(tested, "chosen larger model"),
        };
        Vec::from_iter((tested > 0).then(|| Attempt::new("samples", tested, models + &self.queue.skipped_note())))
    }
}
