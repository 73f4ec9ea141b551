//! A stream of models from a file or a generator, worked on in parallel, in order and in shards.

use super::family::Family;
use super::io::{self, Failure, Outcome, Progress};
use super::options::Common;
use super::outlet::Sharding;
use clap::{Args, Parser};
use ortho_formats::shards::{Content, Identity};
use ortho_formats::{line, models};
use ortho_logic::Theory;
use ortho_structures::model::{Model, Shape};
use ortho_support::parallel;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

/// Models that a thread takes at once, at most.
const BUNDLE: usize = 64;

#[derive(Args)]
pub struct Stream {
    /// Our lines, Greechie diagrams, Mace4 interpretations or JSON tables; `-` is standard input
    #[arg(long, required_unless_present = "generate", conflicts_with = "generate")]
    pub models: Option<PathBuf>,
    /// Take the models from a generator, given as the arguments of `ortho generate`
    #[arg(long, value_name = "FAMILY")]
    generate: Option<String>,
    /// Stop at the first model that is printed
    #[arg(long, conflicts_with = "into")]
    first: bool,
    #[command(flatten)]
    pub sharding: Sharding,
}

#[derive(Parser)]
#[command(name = "--generate", no_binary_name = true)]
struct Generated {
    #[command(flatten)]
    family: Family,
}

/// Groups items, in small groups at first so that a short stream still spreads over the threads.
pub fn bundled<T>(mut items: impl Iterator<Item = T>) -> impl Iterator<Item = Vec<T>> {
    (16..)
        .map(move |round: usize| items.by_ref().take((round / 16).min(BUNDLE)).collect::<Vec<_>>())
        .take_while(|bundle| !bundle.is_empty())
}

pub enum Input {
    Record(models::Record),
    Shape(Shape, Theory),
}

impl Input {
    pub fn model(&self) -> Result<Model, String> {
        match self {
            Self::Record(record) => models::parse_model(&record.text),
            Self::Shape(shape, theory) => shape.model().map(|model| Model { known: Some(*theory), ..model }),
        }
    }

    pub fn effect_algebra(&self) -> Result<Model, String> {
        match self {
            Self::Record(record) => models::parse_effect_algebra(&record.text),
            Self::Shape(..) => self.model()?.with_sums(),
        }
    }

    /// What a filter prints for it.
    pub fn text(&self) -> String {
        match self {
            Self::Record(record) => models::passed_on(&record.text),
            Self::Shape(shape, _) => line::of_shape(shape),
        }
    }
}

/// What a command has to say of a model.
#[derive(Default)]
pub struct Said {
    pub output: String,
    /// Why a filter passed it over, if that was not for a verdict.
    pub skipped: Option<String>,
    /// What in it is not as stated.
    pub doubt: Option<String>,
}

/// Either leaves the shard unfinished.
pub enum Fault {
    Unusable(String),
    Unknown(String),
}

impl Stream {
    /// `description` has all that decides the output, apart from the models.
    pub fn run(
        &self,
        description: &str,
        common: Common,
        work: impl Fn(usize, &Input) -> Result<Said, Fault> + Sync,
    ) -> Outcome {
        let (shard, job) = (self.sharding.shard, Mutex::new(Identity::new(description)));
        let job = || job.lock().unwrap_or_else(PoisonError::into_inner);
        type Numbered<'a> = Box<dyn Iterator<Item = (usize, Outcome<Input>)> + Send + 'a>;
        let (progress, mut inputs): (_, Numbered) = match (&self.models, &self.generate) {
            (Some(path), _) => {
                let records = io::records(path)?;
                let records = records.inspect(|record| record.iter().for_each(|record| job().add(&record.text)));
                // A failure to read is every shard's, since it hides the models after it.
                let inputs = (1..).zip(records.map(|record| record.map(Input::Record)));
                let inputs =
                    inputs.filter(move |(number, input)| input.is_err() || (number - 1) % shard.count == shard.index);
                (Progress::new(None), Box::new(inputs))
            }
            (None, family) => {
                let parsed = Generated::try_parse_from(family.iter().flat_map(|family| family.split_whitespace()));
                let family = parsed
                    .map_err(|error| {
                        format!("--generate: {}", error.to_string().trim_start_matches("error: ").trim_end())
                    })?
                    .family;
                let (generator, theory) = (family.generator()?, family.kind.theory());
                let (units, progress) = (generator.units(shard), Progress::counting(move || generator.parts(shard)));
                let bar = progress.0.clone();
                let shapes = units
                    .inspect(move |unit| bar.set_position(unit.parts_before as u64))
                    .flat_map(|unit| unit.shapes());
                job().add(&format!("{family:?}"));
                // Numbers stay distinct across shards.
                let numbers = (shard.index + 1..).step_by(shard.count);
                (progress, Box::new(numbers.zip(shapes.map(move |shape| Ok(Input::Shape(shape, theory))))))
            }
        };
        let whole_job =
            || self.models.iter().try_for_each(|_| inputs.try_for_each(|(_, input)| input.map(drop))).map(|()| *job());
        let Some(mut outlet) = self.sharding.open(Content::Lines, whole_job)? else { return Ok(0) };
        let file = self.models.as_deref().map(io::name).unwrap_or_default();
        let place = |(number, line)| match line {
            Some(line) => format!("{file}:{line}"),
            None => format!("model {number}"),
        };
        let each = |(number, input): (usize, Outcome<Input>)| {
            let input = input?;
            let line = if let Input::Record(record) = &input { Some(record.line) } else { None };
            Ok(((number, line), work(number, &input)))
        };
        let (mut done, mut status, mut is_whole, mut skipped) = (0, 0, true, (0, None));
        parallel::streamed(
            bundled(inputs),
            common.jobs(),
            16 * common.jobs(),
            |bundle, emit| emit(bundle.into_iter().map(each).collect::<Vec<Outcome<_>>>()),
            |bundle| {
                done += bundle.len();
                progress.0.set_message(format!("{done} models"));
                let mut text = String::new();
                for result in bundle {
                    let (origin, said) = result?;
                    let said = said.unwrap_or_else(|fault| {
                        is_whole = false;
                        match fault {
                            Fault::Unknown(cause) => {
                                Said { doubt: Some(format!("unknown: {cause}")), ..Said::default() }
                            }
                            Fault::Unusable(cause) => {
                                io::complain(&format!("{}: {cause}", place(origin)));
                                status = 2;
                                Said::default()
                            }
                        }
                    });
                    if let Some(doubt) = said.doubt {
                        io::note(&format!("{}: {doubt}", place(origin)));
                        status = status.max(1);
                    }
                    if self.first && !said.output.is_empty() {
                        return outlet.write(&said.output).and(Err(Failure::Closed(status)));
                    }
                    skipped = (skipped.0 + usize::from(said.skipped.is_some()), skipped.1.take().or(said.skipped));
                    text += &said.output;
                }
                if text.is_empty() { Ok::<_, Failure>(()) } else { outlet.write(&text) }
            },
        )?;
        drop(progress);
        skipped.1.into_iter().for_each(|first| {
            io::note(&format!("the statements do not apply to {} of the models; the first: {first}", skipped.0))
        });
        if is_whole { outlet.finish(*job()).map(|_| status) } else { Ok(status) }
    }
}
