//! One model of a class at one size. The search among all tables takes turns with that over lattices.

use super::Class;
use super::lattices::Lattices;
use ortho_models::finite::{OfSize, Symmetry, Walk};
use ortho_structures::generate::Shard;
use ortho_structures::model::{Model, Shape};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Progress;

/// Most sizes are settled within this work, which is about what the first look for a lattice takes.
const HEAD_START: u64 = 2_000_000;
/// Most axioms have no lattice, so the search gets this many times the work of looking for one.
const LOOKING_COST: u64 = 4;
/// Where they have one, its generator nearly always wins.
const LATTICE_FAVOUR: u64 = 3;

struct OverLattices {
    shapes: Box<dyn Iterator<Item = Shape>>,
    current: Option<(Walk, Model)>,
}

impl OverLattices {
    fn step(&mut self, class: &Class, lattices: &Lattices, meter: &mut Meter) -> Result<Progress<Model>, Stop> {
        if let Some((walk, pinned)) = &mut self.current {
            match walk.step(meter)? {
                Progress::Found(()) => return Ok(Progress::Found(class.shown(pinned, walk.model()))),
                Progress::Exhausted => self.current = None,
                Progress::More => {}
            }
            return Ok(Progress::More);
        }
        let Some(shape) = self.shapes.next() else { return Ok(Progress::Exhausted) };
        match (lattices.base(&shape, meter)?.map(|base| base.pinned), &lattices.open) {
            (Some(pinned), None) => return Ok(Progress::Found(class.shown(&pinned, pinned.clone()))),
            (Some(pinned), Some(ground)) => {
                self.current = Some((Walk::new(ground, &pinned, Symmetry::Only(Vec::new()), false, meter)?, pinned));
            }
            (None, _) => {}
        }
        Ok(Progress::More)
    }
}

impl Class {
    /// A model that has the size and the tables of `pinned`, if there is one.
    pub fn find(&mut self, pinned: &Model, meter: &mut Meter) -> Result<Option<Model>, Stop> {
        let (mut direct, mut over) = (OfSize::new(&self.ground, pinned.clone()), None);
        let mut used = [0, if self.is_looking() { HEAD_START } else { 0 }];
        loop {
            meter.spend(100)?;
            let before = meter.spent();
            if used[1] < used[0] && self.is_looking() && super::is_bare(pinned) {
                self.look(meter)?;
                used[1] = if self.is_looking() { used[1] + LOOKING_COST * (meter.spent() - before) } else { 0 };
                continue;
            }
            let progress = match (used[1] < used[0]).then(|| self.lattices(pinned)).flatten() {
                Some((lattices, generator)) => {
                    let start = || OverLattices { shapes: Box::new(generator.shapes(Shard::WHOLE)), current: None };
                    let progress = over.get_or_insert_with(start).step(self, lattices, meter)?;
                    used[1] += (meter.spent() - before) / LATTICE_FAVOUR;
                    progress
                }
                None => {
                    let progress = direct.step(meter)?.map(|model| self.shown(pinned, model));
                    used[0] += meter.spent() - before;
                    progress
                }
            };
            match progress {
                Progress::More => {}
                Progress::Exhausted => return Ok(None),
                Progress::Found(model) => return Ok(Some(model)),
            }
        }
    }
}
