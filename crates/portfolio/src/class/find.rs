//! One model of a class at one size. The search among all tables takes turns with that over lattices.

use super::Class;
use super::lattices::Lattices;
use ortho_models::finite::{Aim, OfSize, Symmetry, Walk};
use ortho_structures::generate::Shard;
use ortho_structures::model::{Model, Shape};
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::Progress;

/// Most sizes are settled within this work, which is about what the first look for a lattice takes.
const HEAD_START: u64 = 2_000_000;
/// Most axioms have no lattice, so the search among all tables gets this many times the work of looking for one.
const TABLES_SHARE: u64 = 4;
/// Where they have one, its generator nearly always wins.
const LATTICES_SHARE: u64 = 3 * TABLES_SHARE;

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
                self.current =
                    Some((Walk::new(ground, &pinned, Symmetry::Only(Vec::new()), Aim::OneModel, meter)?, pinned));
            }
            (None, _) => {}
        }
        Ok(Progress::More)
    }
}

enum Way {
    AllTables(Box<OfSize>),
    /// The search for a lattice in the axioms.
    Recognition,
    OverLattices(Box<OverLattices>),
}

impl Class {
    /// A model that has the size and the tables of `pinned`, if there is one.
    pub fn find(&mut self, pinned: &Model, meter: &mut Meter) -> Result<Option<Model>, Stop> {
        let mut ways = Scheduler::default();
        ways.add("tables", TABLES_SHARE, Way::AllTables(OfSize::new(&self.ground, pinned.clone()).into()));
        if self.is_looking() && pinned.is_bare() {
            ways.add("recognition", 1, Way::Recognition).charge((HEAD_START / TABLES_SHARE).into());
        }
        loop {
            meter.spend(100)?;
            if !self.is_looking() {
                ways.retain(|way| !matches!(way, Way::Recognition));
            }
            if let Some((_, generator)) = (ways.len() == 1).then(|| self.lattices(pinned)).flatten() {
                let search = OverLattices { shapes: Box::new(generator.shapes(Shard::WHOLE)), current: None };
                ways.add("lattices", LATTICES_SHARE, Way::OverLattices(search.into()));
            }
            let turn = ways.turn(meter, |way, meter| match way {
                Way::AllTables(search) => Ok(search.step(meter)?.map(|model| self.shown(pinned, model))),
                Way::Recognition => self.look(meter).map(|()| Progress::More),
                Way::OverLattices(search) => match self.lattices(pinned) {
                    Some((lattices, _)) => search.step(self, lattices, meter),
                    None => Ok(Progress::Exhausted),
                },
            });
            match turn.map_or(Ok(Progress::Exhausted), |(_, progress)| progress)? {
                Progress::More => {}
                Progress::Exhausted => return Ok(None),
                Progress::Found(model) => return Ok(Some(model)),
            }
        }
    }
}
