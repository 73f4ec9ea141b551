//! `ortho generate` and `ortho random`

use super::census::{Census, Filter, Supply, Wanted, too_large};
use super::family::{Family, Sizes};
use super::io::{Outcome, emit, say};
use super::notation::{NO_RELATIONS, Notation};
use super::options::{Common, Deadline};
use super::outlet::Sharding;
use crate::inputs::axioms::Axioms;
use clap::{Args, ValueEnum};
use ortho_formats::shards::{Content, Identity};
use ortho_logic::{Arena, Theory};
use ortho_models::finite::{Meaning, SIZE_LIMIT};
use ortho_normal::Normalized;
use ortho_portfolio::class::Class;
use ortho_structures::generate::random;
use ortho_structures::generate::statistics::Statistics;
use ortho_structures::model::Shape;
use ortho_support::meter::Meter;
use ortho_syntax::print;
use serde_json::json;
use std::collections::BTreeSet;

/// List one structure for each isomorphism class
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ortho generate lattices --size 6\n  ortho generate greechie --blocks 12 --no-feet --count\n  ortho generate monoids.ortho --size 1..6"
)]
pub struct Generate {
    #[command(flatten)]
    family: Family,
    /// Print only their number
    #[arg(long)]
    count: bool,
    /// Print how many have each width, length and property
    #[arg(long, conflicts_with_all = ["count", "into"])]
    stats: bool,
    /// The same as comma-separated values
    #[arg(long, conflicts_with_all = ["count", "into", "json"])]
    csv: bool,
    #[arg(long, value_enum, default_value = "line")]
    format: Notation,
    #[command(flatten)]
    filter: Filter,
    #[command(flatten)]
    sharding: Sharding,
    #[command(flatten)]
    deadline: Deadline,
}

fn statistics_table(statistics: &Statistics) -> String {
    let (widths, lengths): (BTreeSet<_>, BTreeSet<_>) = statistics.shapes.keys().copied().unzip();
    let room = statistics.total.to_string().len().max(2) + 2;
    let row = |head: String, cells: &mut dyn Iterator<Item = String>| {
        format!("{head:24}{}", cells.map(|cell| format!("{cell:>room$}")).collect::<String>())
    };
    let totals = [("all", statistics.total)].into_iter().chain(statistics.properties.iter().copied());
    let mut lines: Vec<_> =
        totals.map(|(name, count)| row(name.into(), &mut [count.to_string()].into_iter())).collect();
    if statistics.shapes.is_empty() {
        return lines.join("\n");
    }
    lines.extend([String::new(), row("length \\ width".into(), &mut widths.iter().map(usize::to_string))]);
    let cell =
        |width: &usize, length: usize| statistics.shapes.get(&(*width, length)).map_or(".".into(), u64::to_string);
    lines.extend(
        lengths.into_iter().map(|length| row(length.to_string(), &mut widths.iter().map(|width| cell(width, length)))),
    );
    lines.join("\n")
}

impl Generate {
    fn print_statistics(&self, statistics: &Statistics, common: Common) -> Outcome<()> {
        let (shapes, properties) = (statistics.shapes.iter(), statistics.properties.iter());
        if common.json {
            let shapes: Vec<_> = shapes
                .map(|((width, length), count)| json!({ "width": width, "length": length, "count": count }))
                .collect();
            let properties: serde_json::Map<_, _> =
                properties.map(|&(name, count)| (name.to_owned(), count.into())).collect();
            return say(json!({ "count": statistics.total, "properties": properties, "shapes": shapes }));
        }
        let rows = properties
            .map(|(name, count)| format!("\n{name},,,{count}"))
            .chain(shapes.map(|((width, length), count)| format!("\nshape,{width},{length},{count}")));
        say(if self.csv {
            format!("property,width,length,count\nall,,,{}{}", statistics.total, rows.collect::<String>())
        } else {
            statistics_table(statistics)
        })
    }

    /// The class of the axioms, ready for sizes up to `largest`.
    fn class(&self, axioms: &Axioms, [least, largest]: [usize; 2], notation: Notation) -> Outcome<Class> {
        if least == 0 || largest > SIZE_LIMIT {
            return Err(format!("the size must be from 1 to the limit of {SIZE_LIMIT}").into());
        }
        if notation == Notation::Digraph6 && !(axioms.problem.theory.is_lattice() && axioms.symbols.is_empty()) {
            return Err("digraph6 cannot hold these structures; use --format mace4 or --json".into());
        }
        if notation == Notation::Ua && axioms.symbols.iter().any(|symbol| matches!(symbol.0, Meaning::Predicate(_))) {
            return Err(NO_RELATIONS.into());
        }
        let needs_one_sort =
            matches!(notation, Notation::Mace4 | Notation::Ua) || self.stats || self.csv || !self.filter.keeps_all();
        if needs_one_sort && axioms.has_several_sorts() {
            return Err("these models have several sorts, so they can only be counted, or listed as JSON".into());
        }
        let meter = &mut Meter::unlimited();
        let mut class = axioms.class(meter).map_err(too_large)?;
        (least..=largest).try_for_each(|size| class.prepare(size, meter)).map_err(too_large)?;
        Ok(class)
    }

    pub fn run(self, common: Common) -> Outcome {
        self.sharding.begin().and_then(|()| self.deadline.start())?;
        let (axioms, notation) = (self.family.axioms()?, self.format.unless_json(common)?);
        let ends = match self.family.size {
            Some(Sizes::One(size)) => [size, size],
            Some(Sizes::Range(first, last)) => [first, last],
            None => [0, 0],
        };
        let class = axioms.as_ref().map(|axioms| self.class(axioms, ends, notation)).transpose()?;
        let supply = |family: &Family, size: usize| match &class {
            Some(class) => Ok(Supply::Class(class, size)),
            None => family.generator().map(Supply::Generator),
        };
        let mut census = Census {
            wanted: if self.count { Wanted::Count } else { Wanted::List(notation) },
            filter: self.filter,
            shard: self.sharding.shard,
            jobs: common.jobs(),
        };
        if let Some(Sizes::Range(first, last)) = self.family.size {
            if self.stats || self.csv || self.sharding.into.is_some() {
                return Err("--stats, --csv and --into take one size, not a range".into());
            }
            census.wanted = Wanted::Count;
            supply(&self.family.of_size(last), last)?;
            for size in first..=last {
                let count = census.take(supply(&self.family.of_size(size), size)?, &mut |_| Ok(()))?.total;
                say(if common.json {
                    json!({ "size": size, "count": count }).to_string()
                } else {
                    format!("{size} {count}")
                })?;
            }
            return Ok(0);
        }
        let (supply, theory) = (
            supply(&self.family, ends[0])?,
            axioms.as_ref().map_or(self.family.kind.theory(), |axioms| axioms.problem.theory),
        );
        if notation == Notation::Digraph6 && theory.is_residuated() {
            return Err("digraph6 cannot hold a product; use --format mace4 or --json".into());
        }
        let mut job = Identity::new(&match &axioms {
            Some(axioms) => format!("{} {:?} {ends:?} {notation:?}", print::problem(&axioms.denying()), axioms.symbols),
            None => format!("{:?} {notation:?}", self.family),
        });
        if !self.filter.keeps_all() {
            job.add(&format!("{:?}", self.filter));
        }
        let Some(mut outlet) =
            self.sharding.open(if self.count { Content::Count } else { Content::Lines }, || Ok(job))?
        else {
            return Ok(0);
        };
        if self.stats || self.csv {
            census.wanted = Wanted::Statistics;
        }
        // Shards that are to be merged share one frame.
        let ([opening, closing], Sharding { shard, into }) = (notation.frame(), &self.sharding);
        let has_frame =
            |index: usize| matches!(census.wanted, Wanted::List(_)) && (into.is_none() || shard.index == index);
        outlet.write(if has_frame(0) { opening } else { "" })?;
        let all = census.take(supply, &mut |text| outlet.write(text))?;
        outlet.write(if has_frame(shard.count - 1) { closing } else { "" })?;
        match census.wanted {
            Wanted::Count => outlet.write(&format!("{}\n", all.total))?,
            Wanted::Statistics => self.print_statistics(&all, common)?,
            Wanted::List(_) => {}
        }
        outlet.finish(job)
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum RandomKind {
    Poset,
    Lattice,
    /// A canonical term, from a lattice of at least that size
    Term,
}

/// Print random posets, lattices or lattice terms
#[derive(Args)]
#[command(after_help = "Example:\n  ortho random lattice --size 200 --seed 1 | ortho draw --output random.svg")]
pub struct Random {
    #[arg(value_enum, ignore_case = true)]
    kind: RandomKind,
    /// The number of elements
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=random::SIZE_LIMIT as u64))]
    size: u64,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many to print
    #[arg(long, value_name = "K", default_value_t = 1)]
    number: u64,
    /// The number of variables of a term
    #[arg(long, value_name = "V", default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..=26))]
    variables: u8,
    #[arg(long, value_enum, default_value = "line")]
    format: Notation,
}

impl Random {
    pub fn run(self, common: Common) -> Outcome {
        let (size, mut random) = (self.size as usize, fastrand::Rng::with_seed(self.seed));
        let [opening, closing] =
            if self.kind == RandomKind::Lattice { self.format.unless_json(common)?.frame() } else { [""; 2] };
        emit(opening.as_bytes())?;
        for _ in 0..self.number {
            say(match (self.kind, self.format.unless_json(common)?) {
                (RandomKind::Lattice, notation) => notation.of_shape(&Shape::plain(random::lattice(size, &mut random))),
                (RandomKind::Poset, notation) => notation.of_poset(&random::poset(size, &mut random))?,
                (RandomKind::Term, Notation::Line | Notation::Json) => {
                    let mut arena = Arena::default();
                    let variables: Vec<_> =
                        ('a'..).take(self.variables.into()).map(|letter| arena.var(&letter.to_string())).collect();
                    let term = random::term(&mut arena, &variables, size, &mut random);
                    let form =
                        |term| Normalized::new(&arena, &[term], Theory::Lattice, false, &mut Meter::unlimited()).ok();
                    let term = term
                        .and_then(form)
                        .and_then(|form| form.terms(&mut arena).pop())
                        .ok_or("the term is too large")?;
                    let text = print::term(&arena, term);
                    if common.json { json!({ "term": text }).to_string() } else { text }
                }
                _ => return Err("that format cannot hold a term".into()),
            })?;
        }
        emit(closing.as_bytes()).map(|()| 0)
    }
}
