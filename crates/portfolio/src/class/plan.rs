//! How to list one size: over generated lattices, or among all tables.
//!
//! Lattices mostly win by far. But where a class has few models, as MV-algebras do, nearly every lattice is tried in vain.

use super::{Class, Plan};
use ortho_models::finite::{Aim, Symmetry, Walk};
use ortho_structures::generate::Shard;
use ortho_structures::model::Model;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Progress;

/// The work of looking for a lattice before a listing doubles with each element, as the listing does at least.
const LOOKING_WORK: u64 = 250_000;
const LOOKING_LIMIT: u64 = 2_000_000_000;
/// The two ways are tried on this many elements fewer, which takes a small part of the time of the listing.
const TRIAL_GAP: usize = 2;
/// The models that are kept while the look goes on. A class with more gains from any lattice that is found.
const KEPT_LIMIT: usize = 256;

impl Class {
    /// Chooses how to list this size. It spends the work that the listing is worth on finding a lattice in the axioms.
    pub fn prepare(&mut self, size: usize, meter: &mut Meter) -> Result<(), Stop> {
        let plan = match self.look_or_list(size, meter)? {
            Some(models) => Some(Plan::Listed(models)),
            None => self.are_tables_faster(size.saturating_sub(TRIAL_GAP), meter)?.then_some(Plan::AllTables),
        };
        self.plans.extend(plan.map(|plan| (size, plan)));
        Ok(())
    }

    /// `None` if its instances do not fit.
    fn walk(&self, size: usize, meter: &mut Meter) -> Result<Option<Walk>, Stop> {
        match Walk::new(&self.ground, &Model::bare(size), Symmetry::All, Aim::Orderly, meter) {
            Err(Stop::Memory) => Ok(None),
            walk => walk.map(Some),
        }
    }

    /// Looks for a lattice, in turns with the walk among all tables. It gives the models if that walk ends first.
    fn look_or_list(&mut self, size: usize, meter: &mut Meter) -> Result<Option<Vec<Model>>, Stop> {
        let (work, mut looked, mut walked) = ((LOOKING_WORK << size.min(32)).min(LOOKING_LIMIT), 0, 0);
        let (mut walk, mut models) = (if self.is_looking() { self.walk(size, meter)? } else { None }, Vec::new());
        while self.is_looking() && looked < work {
            let before = meter.spent();
            let Some(walk) = walk.as_mut().filter(|_| walked < looked && models.len() < KEPT_LIMIT) else {
                self.look(meter)?;
                looked += meter.spent() - before;
                continue;
            };
            match walk.step(meter)? {
                Progress::Found(()) => models.push(self.shown(&Model::bare(size), walk.model())),
                Progress::Exhausted => return Ok(Some(models)),
                Progress::More => {}
            }
            walked += meter.spent() - before;
        }
        Ok(None)
    }

    /// Whether the walk among all tables of this size ends before the lattices do, with equal work for both.
    fn are_tables_faster(&self, size: usize, meter: &mut Meter) -> Result<bool, Stop> {
        let found = (size > 0 && !self.theory.has_order()).then(|| self.lattices(&Model::bare(size))).flatten();
        let Some((lattices, generator)) = found else { return Ok(false) };
        let Some(mut walk) = self.walk(size, meter)? else { return Ok(false) };
        let (start, mut walked) = (meter.spent(), 0);
        for shape in generator.shapes(Shard::WHOLE) {
            if let Some(base) = lattices.base(&shape, meter)? {
                self.list_over(lattices, &base, &mut |_| {}, meter)?;
            }
            if walked > LOOKING_LIMIT {
                break;
            }
            while 2 * walked < meter.spent() - start {
                let before = meter.spent();
                if matches!(walk.step(meter)?, Progress::Exhausted) {
                    return Ok(true);
                }
                walked += meter.spent() - before;
            }
        }
        Ok(false)
    }
}
