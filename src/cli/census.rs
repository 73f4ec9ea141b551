//! Goes through the structures of one size on all threads, and lists, counts or measures them.

use super::io::{Failure, Outcome, Progress};
use super::notation::Notation;
use super::options::affordable;
use clap::Args;
use ortho_portfolio::class::{Class, Part};
use ortho_structures::generate::statistics::Statistics;
use ortho_structures::generate::{Generator, Shard, Unit};
use ortho_structures::model::{Model, Shape, congruence};
use ortho_support::meter::{Cancel, DEFAULT_MEMORY, Meter, Stop};
use ortho_support::parallel;

/// Bytes that a thread collects before it hands them on.
const CHUNK: usize = 1 << 16;
/// The parts that may wait for an earlier one: with their text, and with only their numbers.
const WINDOWS: [usize; 2] = [64, 4096];

#[derive(Args, Clone, Copy, Debug)]
pub struct Filter {
    /// Only structures with exactly two congruences
    #[arg(long)]
    simple: bool,
    /// Only structures with a least congruence above the identity
    #[arg(long)]
    subdirectly_irreducible: bool,
}

impl Filter {
    pub fn keeps_all(self) -> bool {
        !self.simple && !self.subdirectly_irreducible
    }

    fn keeps(self, model: &Model) -> bool {
        if self.simple { congruence::is_simple(model) } else { congruence::is_subdirectly_irreducible(model) }
    }
}

pub enum Supply<'a> {
    Generator(Generator),
    /// With the size.
    Class(&'a Class, usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    List(Notation),
    Count,
    Statistics,
}

pub struct Census {
    pub wanted: Wanted,
    pub filter: Filter,
    pub shard: Shard,
    pub jobs: usize,
}

/// What a thread has collected.
#[derive(Default)]
struct Batch {
    text: String,
    statistics: Statistics,
    stop: Option<Stop>,
}

type Emit<'a> = &'a mut dyn FnMut(Batch);
type Write<'a> = &'a mut dyn FnMut(&str) -> Outcome<()>;

impl Batch {
    fn add_line(&mut self, line: &str, emit: Emit) {
        self.text.extend([line, "\n"]);
        if self.text.len() > CHUNK {
            emit(std::mem::take(self));
        }
    }
}

/// A listing has no limit but that of memory.
pub fn too_large(_: Stop) -> Failure {
    format!(
        "the instances of the axioms at this size need more than the limit of {} MB",
        affordable(DEFAULT_MEMORY) >> 20
    )
    .into()
}

impl Census {
    fn add_shape(&self, shape: &dyn Fn() -> Shape, batch: &mut Batch, emit: Emit) {
        match self.wanted {
            _ if !self.filter.keeps_all() && !shape().model().is_ok_and(|model| self.filter.keeps(&model)) => {}
            Wanted::Count => batch.statistics.total += 1,
            Wanted::Statistics => drop(batch.statistics.add(&shape())),
            Wanted::List(notation) => batch.add_line(&notation.of_shape(&shape()), emit),
        }
    }

    fn add_model(&self, model: &dyn Fn() -> Model, batch: &mut Batch, emit: Emit) {
        match self.wanted {
            _ if !self.filter.keeps_all() && !self.filter.keeps(&model()) => {}
            Wanted::Count => batch.statistics.total += 1,
            Wanted::Statistics => drop(batch.statistics.add_model(&model())),
            Wanted::List(notation) => batch.add_line(&notation.of_model(&model()), emit),
        }
    }

    /// Writes the list, if one is wanted, and returns the numbers.
    pub fn take(&self, supply: Supply, write: Write) -> Outcome<Statistics> {
        let (shard, cancel, mut all) = (self.shard, Cancel::default(), Statistics::default());
        let window = WINDOWS[usize::from(!matches!(self.wanted, Wanted::List(_)))];
        let sink = |Batch { text, statistics, stop }| {
            all.merge(statistics);
            let written = if text.is_empty() { Ok(()) } else { write(&text) };
            written.and(stop.map_or(Ok(()), |stop| Err(too_large(stop)))).inspect_err(|_| cancel.cancel())
        };
        match supply {
            Supply::Generator(generator) => {
                let (units, progress) = (generator.units(shard), Progress::counting(move || generator.parts(shard)));
                let work = |unit: Unit, emit: Emit| {
                    let mut batch = Batch::default();
                    progress.0.set_position(unit.parts_before as u64);
                    unit.run(&mut |shape| self.add_shape(shape, &mut batch, emit));
                    emit(batch);
                };
                parallel::streamed(units, self.jobs, window, work, sink)
            }
            Supply::Class(class, size) => {
                let meter = || Meter::new(affordable(DEFAULT_MEMORY), cancel.clone());
                let listing = class.listing(&Model::bare(size), shard, self.jobs, &mut meter()).map_err(too_large)?;
                let progress = Progress::counting(listing.length);
                let work = |part: Part, emit: Emit| {
                    let mut batch = Batch::default();
                    progress.0.set_position(part.position as u64);
                    let stop = part.run(&mut |model| self.add_model(model, &mut batch, emit), &mut meter()).err();
                    emit(Batch { stop, ..batch });
                };
                parallel::streamed(listing.parts, self.jobs, window, work, sink)
            }
        }?;
        Ok(all)
    }
}
