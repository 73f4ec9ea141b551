//! How to list one size: over generated lattices, or among all tables.
//!
//! Lattices mostly win by far. But where a class has few models, as MV-algebras do, nearly every lattice is tried in vain.

use super::{Class, Plan};
use ortho_models::finite::{Aim, Symmetry, Walk};
use ortho_structures::generate::Shard;
use ortho_structures::model::Model;
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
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
        let (mut work, mut models, mut ways) =
            ((LOOKING_WORK << size.min(32)).min(LOOKING_LIMIT), Vec::new(), Scheduler::default());
        ways.add("recognition", 1, None);
        if let Some(walk) = if self.is_looking() { self.walk(size, meter)? } else { None } {
            ways.add("tables", 1, Some(walk));
        }
        while self.is_looking() && work > 0 {
            let turn = ways.turn(meter, |way, meter| match (way, meter.spent()) {
                (Some(walk), _) => Ok(walk.step(meter)?.map(|()| self.shown(&Model::bare(size), walk.model()))),
                (None, before) => self
                    .look(meter)
                    .map(|()| Progress::More)
                    .inspect(|_| work = work.saturating_sub(meter.spent() - before)),
            });
            match turn.map_or(Ok(Progress::More), |(_, progress)| progress)? {
                Progress::Found(model) => models.push(model),
                Progress::Exhausted => return Ok(Some(models)),
                Progress::More => {}
            }
            ways.retain(|way| way.is_none() || models.len() < KEPT_LIMIT);
        }
        Ok(None)
    }

    /// Whether the walk among all tables of this size ends before the lattices do, with equal work for both.
    fn are_tables_faster(&self, size: usize, meter: &mut Meter) -> Result<bool, Stop> {
        let found = (size > 0 && !self.theory.has_order()).then(|| self.lattices(&Model::bare(size))).flatten();
        let Some((lattices, generator)) = found else { return Ok(false) };
        let Some(walk) = self.walk(size, meter)? else { return Ok(false) };
        let (start, mut shapes, mut ways) = (meter.spent(), generator.shapes(Shard::WHOLE), Scheduler::default());
        ways.add("lattices", 1, None);
        ways.add("tables", 1, Some(walk));
        let mut step = |way: &mut Option<Walk>, meter: &mut Meter| match way {
            Some(walk) => Ok(matches!(walk.step(meter)?, Progress::Exhausted).then_some(true)),
            None => {
                let Some(shape) = shapes.next() else { return Ok(Some(false)) };
                lattices
                    .base(&shape, meter)?
                    .iter()
                    .try_for_each(|base| self.list_over(lattices, base, &mut |_| {}, meter))
                    .map(|()| None)
            }
        };
        while meter.spent() - start <= 2 * LOOKING_LIMIT {
            if let Some(tables_win) = ways.turn(meter, &mut step).map_or(Ok(None), |(_, ending)| ending)? {
                return Ok(tables_win);
            }
        }
        Ok(false)
    }
}
