//! A class's models of one size, one for each isomorphism class, in parts that threads and shards share out.

use super::lattices::{Base, Lattices};
use super::{Class, Plan};
use ortho_models::finite::{self, Aim, Walk};
use ortho_structures::generate::{Generator, Shard};
use ortho_structures::model::{Model, Shape, Symmetry};
use ortho_support::meter::{Meter, Stop};
use std::sync::Arc;

/// The least parts that a shard is cut into. Subtrees differ widely in size, and many of them even that out.
const PARTS: usize = 12;
/// Threads share one cut, so they can afford a finer one.
const PARTS_FOR_THREADS: usize = 128;
/// Every shard makes the whole cut, so all of them together may spend about one part in this many of the job on it.
const CUT_OVERHEAD: usize = 16;
/// Threads wait for the cut, so a job in one shard is cut as if it had this many.
const LEAST_SHARDS: usize = 8;
/// With at most this many lattices for a shard, the walk over each is cut too.
const FEW_LATTICES: usize = 32;
/// After each this many lattices, a part takes one more of them, up to `BUNDLE`.
const RAMP: usize = 512;
const BUNDLE: usize = 64;

/// Called for each model, with a way to build it.
pub type Visit<'a> = &'a mut dyn FnMut(&dyn Fn() -> Model);

enum Work<'a> {
    /// A walk, and the tables that are pinned in it.
    Walk(Box<Walk>, Arc<Model>),
    Shapes(&'a Lattices, Vec<Shape>),
    Listed(&'a Model),
    Stopped(Stop),
}

pub struct Part<'a> {
    /// How far the shard has come, of the length of its listing.
    pub position: usize,
    class: &'a Class,
    work: Work<'a>,
}

type Works<'a> = Box<dyn Iterator<Item = (usize, Work<'a>)> + Send + 'a>;

pub struct Listing<'a> {
    pub parts: Box<dyn Iterator<Item = Part<'a>> + Send + 'a>,
    /// It may take a while.
    pub length: Box<dyn FnOnce() -> usize + Send>,
}

/// How many times the work of its cut a job must take.
fn ratio(shard: Shard) -> usize {
    CUT_OVERHEAD * shard.count.max(LEAST_SHARDS)
}

/// A shard's parts of a walk that is cut. `round` varies the shard that gets the first.
fn dealt<'a>(mut walk: Walk, pinned: Model, shard: Shard, round: usize, mut meter: Meter) -> Works<'a> {
    let (pinned, mut numbers) = (Arc::new(pinned), Some(0..));
    Box::new(std::iter::from_fn(move || {
        loop {
            let number = numbers.as_mut()?.next()?;
            match walk.advance(&mut meter) {
                Ok(true) if shard.owns(round + number) => {
                    return Some((number, Work::Walk(walk.part().into(), pinned.clone())));
                }
                Ok(true) => {}
                Ok(false) => return None,
                Err(stop) => return numbers.take().map(|_| (number, Work::Stopped(stop))),
            }
        }
    }))
}

impl Class {
    /// The models that have the tables of `pinned`, which must be none or leave no symmetry.
    /// Their order depends on neither `jobs` nor the clock.
    pub fn listing(&self, pinned: &Model, shard: Shard, jobs: usize, meter: &mut Meter) -> Result<Listing<'_>, Stop> {
        if self.numerals.iter().any(|&numeral| numeral >= pinned.size) {
            return Ok(Listing { parts: Box::new(std::iter::empty()), length: Box::new(|| 0) });
        }
        let most = if jobs > 1 && shard.count == 1 { PARTS_FOR_THREADS } else { PARTS };
        let wanted = most.min(4usize.saturating_pow(pinned.size.saturating_sub(2) as u32)) * shard.count;
        let (works, length): (_, Box<dyn FnOnce() -> usize + Send>) = match self.lattices(pinned) {
            _ if let Some(Plan::Listed(models)) = self.plans.get(&pinned.size).filter(|_| pinned.is_bare()) => {
                let (owned, count) = (models.iter().enumerate().filter(move |model| shard.owns(model.0)), models.len());
                (Box::new(owned.map(|(place, model)| (place, Work::Listed(model)))) as Works, Box::new(move || count))
            }
            Some((lattices, generator)) => {
                let few = FEW_LATTICES * shard.count;
                let shapes: Vec<_> = generator.shapes(Shard::WHOLE).take(few + 1).collect();
                let count = shapes.len();
                match count <= few {
                    true => (over_few(lattices, shapes, wanted, shard, meter.clone()), Box::new(move || count)),
                    false => (over_many(lattices, &generator, shard), Box::new(move || generator.parts(shard))),
                }
            }
            None => {
                let symmetry =
                    if pinned.is_bare() { finite::Symmetry::All } else { finite::Symmetry::Only(Vec::new()) };
                let walk =
                    Walk::new(&self.ground, pinned, symmetry, Aim::Orderly, meter)?.cut(wanted, ratio(shard), meter)?;
                let (mut again, mut counting) = (walk.clone(), meter.clone());
                let length =
                    move || std::iter::from_fn(|| again.advance(&mut counting).ok().filter(|&has| has)).count();
                (dealt(walk, pinned.clone(), shard, 0, meter.clone()), Box::new(length))
            }
        };
        Ok(Listing { parts: Box::new(works.map(|(position, work)| Part { position, class: self, work })), length })
    }

    pub(super) fn list_over(
        &self,
        lattices: &Lattices,
        base: &Base,
        visit: Visit,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let Some(ground) = &lattices.open else {
            visit(&|| self.shown(&base.pinned, base.pinned.clone()));
            return Ok(());
        };
        let ((group, is_whole), mut seen) = (base.group(), hashbrown::HashSet::new());
        let mut walk = Walk::new(ground, &base.pinned, finite::Symmetry::Only(group), Aim::Orderly, meter)?;
        while walk.advance(meter)? {
            let model = || self.shown(&base.pinned, walk.model());
            if is_whole || seen.insert(form(&model())) {
                visit(&model);
            }
        }
        Ok(())
    }
}

/// The cells of the copy that all isomorphic models share.
fn form(model: &Model) -> Vec<u8> {
    let model = Symmetry::of(model).canonical(model);
    let tables = model.signature().map(|operation| operation.1).chain(model.relations.values());
    tables.flat_map(|table| &table.values).map(|&value| value as u8).collect()
}

fn over_few(lattices: &Lattices, shapes: Vec<Shape>, wanted: usize, shard: Shard, mut meter: Meter) -> Works<'_> {
    let each = wanted.div_ceil(shapes.len().max(1));
    let mut works = move |number: usize, shape: Shape| -> Result<Works<'_>, Stop> {
        if let (Some(ground), Some(base)) = (&lattices.open, lattices.base(&shape, &mut meter)?)
            && let (group, true) = base.group()
        {
            let walk = Walk::new(ground, &base.pinned, finite::Symmetry::Only(group), Aim::Orderly, &mut meter)?;
            return Ok(dealt(walk.cut(each, ratio(shard), &mut meter)?, base.pinned, shard, number, meter.clone()));
        }
        Ok(Box::new(shard.owns(number).then(|| (0, Work::Shapes(lattices, vec![shape]))).into_iter()))
    };
    Box::new(shapes.into_iter().enumerate().flat_map(move |(number, shape)| {
        let parts = works(number, shape).unwrap_or_else(|stop| Box::new([(0, Work::Stopped(stop))].into_iter()));
        parts.map(move |(_, work)| (number, work))
    }))
}

fn over_many<'a>(lattices: &'a Lattices, generator: &Generator, shard: Shard) -> Works<'a> {
    let mut taken = 0;
    let mut shapes = generator.units(shard).flat_map(|unit| std::iter::repeat(unit.parts_before).zip(unit.shapes()));
    Box::new(std::iter::from_fn(move || {
        let (positions, bundle): (Vec<_>, Vec<_>) = shapes.by_ref().take(BUNDLE.min(1 + taken / RAMP)).unzip();
        taken += bundle.len();
        Some((*positions.first()?, Work::Shapes(lattices, bundle)))
    }))
}

impl Part<'_> {
    pub fn run(self, visit: Visit, meter: &mut Meter) -> Result<(), Stop> {
        match self.work {
            Work::Walk(mut walk, pinned) => {
                while walk.advance(meter)? {
                    visit(&|| self.class.shown(&pinned, walk.model()));
                }
            }
            Work::Shapes(lattices, shapes) => {
                for shape in shapes {
                    if let Some(base) = lattices.base(&shape, meter)? {
                        self.class.list_over(lattices, &base, visit, meter)?;
                    }
                }
            }
            Work::Listed(model) => visit(&|| model.clone()),
            Work::Stopped(stop) => return Err(stop),
        }
        Ok(())
    }
}
