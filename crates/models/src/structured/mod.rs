//! Countermodels with so much structure that large ones are cheap to find (Bolan and others, "The Equational Theories
//! Project").
//!
//! `affine` tries operations of the form `ax + by + c` over the `modules`, and `extension` puts such a model over each
//! element of another. `invariant` searches the tables that have a given automorphism.

mod affine;
mod candidates;
mod extension;
mod invariant;
mod modules;

use crate::Countermodel;
use crate::finite::{Ground, completed};
use affine::Affine;
use invariant::Invariant;
use ortho_evidence::clauses::Clausal;
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::{Attempt, Progress, Search};

enum Part {
    Modules,
    Extensions,
    Invariant(Box<Invariant>),
}

pub struct Structured {
    clausal: Clausal,
    affine: Affine,
    parts: Scheduler<Part>,
    first_size: usize,
}

impl Structured {
    pub fn new(clausal: Clausal, first_size: usize) -> Self {
        let (ground, mut parts) = (Ground::of(&clausal), Scheduler::default());
        if ground.symbols.iter().all(|symbol| !symbol.is_predicate())
            && ground.clauses.iter().any(|code| code.is_identity())
        {
            // These end within a second or so, and find more than the other in that time.
            parts.add("affine", 3, Part::Modules);
            parts.add("extensions", 2, Part::Extensions);
        }
        parts.add("invariant", 1, Part::Invariant(Invariant::new(clausal.clone()).into()));
        Self { clausal, affine: Affine::new(ground), parts, first_size }
    }
}

impl Search<Countermodel> for Structured {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Countermodel>, Stop> {
        let turn = self.parts.turn(meter, |part, meter| match part {
            Part::Modules => self.affine.try_module(meter),
            Part::Extensions => self.affine.try_extension(meter),
            Part::Invariant(search) => search.step(meter),
        });
        let Some((place, progress)) = turn else { return Ok(Progress::Exhausted) };
        match progress? {
            Progress::Found(model)
                if model.size >= self.first_size
                    && let Some((model, assignment)) = completed(&self.clausal, model.clone()) =>
            {
                return Ok(Progress::Found(Countermodel::new(model, assignment)));
            }
            Progress::Exhausted => drop(self.parts.remove(place)),
            _ => {}
        }
        Ok(Progress::More)
    }

    fn report(&self) -> Vec<Attempt> {
        vec![Attempt::new("structured", 0, "larger models that are affine or have much symmetry")]
    }
}
