//! `ortho free`

use super::free_algebra::Algebras;
use super::io::{self, Failure, Outcome, Progress, Source, say};
use super::options::{Common, Effort};
use clap::Args;
use ortho_formats::{json, line, presentation};
use ortho_logic::Theory;
use ortho_normal::Normalized;
use ortho_structures::free::{Factor, Free, Obstacle, Presentation, Variety};
use ortho_structures::model::{Model, Poset, SIZE_LIMIT, Shape, well_known, well_known_name};
use ortho_support::meter::Meter;
use ortho_support::text::excerpt;
use ortho_support::{joined, near_miss};
use ortho_syntax::print;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

const VARIETIES: [&str; 5] = ["semilattice", "boolean", "distributive", "modular", "lattice"];

/// List the elements, as shortest terms, of the structure that a poset generates freely
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ortho free --variety modular --poset 'a, b, c<d' --count\n  ortho free --variety N5 --poset 1+2 --model | ortho draw"
)]
pub struct FreeOver {
    /// semilattice, boolean, distributive, modular or lattice; or the finite algebras that generate it, as
    /// names such as `M3,N5` or as a file of models
    #[arg(long, value_name = "V")]
    variety: String,
    #[command(flatten)]
    given: Given,
    #[command(flatten)]
    show: Show,
    /// The most elements to list
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    limit: usize,
    #[command(flatten)]
    effort: Effort,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
struct Given {
    /// Chains such as `a, b, c<d`, or their lengths such as `1+1+2`
    #[arg(long)]
    poset: Option<String>,
    /// A file with the poset
    #[arg(long, value_name = "FILE")]
    poset_file: Option<PathBuf>,
    /// For a semilattice: a file of relations, where `a b -> c` says `a | b >= c`
    #[arg(long, value_name = "FILE")]
    relations: Option<PathBuf>,
}

#[derive(Args)]
#[group(multiple = false)]
struct Show {
    /// Print only the size, or `infinite`
    #[arg(long)]
    count: bool,
    /// Print the subdirectly irreducible factors, with the images of the generators
    #[arg(long)]
    factors: bool,
    /// Print the join-irreducibles, each with those that it covers
    #[arg(long)]
    irreducibles: bool,
    /// Print a base of lines of a modular lattice, by the numbers of the join-irreducibles
    #[arg(long)]
    lines: bool,
    /// Print each element with the set that represents it
    #[arg(long)]
    sets: bool,
    /// Print subspaces that generate the lattice, over any field
    #[arg(long)]
    subspaces: bool,
    /// Print it as a model for `draw`, and for `scan` if it is a lattice
    #[arg(long)]
    model: bool,
}

/// Lattices have methods that need no list of the elements.
enum Class {
    Lattices(Variety),
    Algebras(Box<Algebras>),
}

fn class(text: &str) -> Outcome<Class> {
    let names = joined(presentation::words(text), ",");
    let path = Path::new(if names.split(',').all(|name| well_known(name).is_some()) { names.as_str() } else { text });
    Ok(Class::Lattices(match text.to_lowercase().as_str() {
        "semilattice" => Variety::Semilattice,
        "boolean" => Variety::Boolean,
        "distributive" => Variety::distributive(),
        "modular" => Variety::Modular,
        "lattice" => Variety::Lattice,
        _ if path.exists() || io::is_stdin(path) || io::records(path).is_ok() => {
            let is_plain = |model: &Model| model.is_known_lattice() && model.built_in().count() == 2 && model.is_bare();
            match io::models(path)? {
                all if all.iter().all(|model| is_plain(&model.0)) => {
                    Variety::Generated(all.into_iter().map(|model| model.0).collect())
                }
                all => return Ok(Class::Algebras(Box::new(Algebras::new(all)?))),
            }
        }
        _ => {
            let hint = near_miss(text, VARIETIES).map_or(
                format!("give one of {}, lattices such as M3,N5, or a file of models", VARIETIES.join(", ")),
                |meant| format!("did you mean `{meant}`?"),
            );
            return Err(format!("unknown variety `{}`; {hint}", excerpt(text)).into());
        }
    }))
}

impl Given {
    fn read(&self, class: &Class) -> Outcome<Presentation> {
        let source = match self.poset_file.as_ref().or(self.relations.as_ref()) {
            Some(path) => Source::file(path)?,
            None => Source {
                name: "--poset".into(),
                ..Source::decoded(Path::new("-"), self.poset.as_deref().unwrap_or_default().as_bytes())
            },
        };
        if self.relations.is_none() {
            return Ok(presentation::poset(&source.text).map_err(|error| source.render(&[error]))?);
        }
        let (names, relations) = presentation::implications(&source.text).map_err(|error| source.render(&[error]))?;
        Err(match names.len() {
            _ if !matches!(class, Class::Lattices(Variety::Semilattice)) => {
                "--relations presents a semilattice, so it needs --variety semilattice".into()
            }
            _ if relations.iter().any(|relation| relation.0.is_empty()) => {
                format!("{}: a semilattice has no empty join, so each relation needs a left side", source.name)
            }
            1..=presentation::POINT_LIMIT => {
                return Ok(Presentation { order: Poset::from_fn(names.len(), |x, y| x == y), names, relations });
            }
            _ => format!(
                "{}: a semilattice has from 1 to the limit of {} generators",
                source.name,
                presentation::POINT_LIMIT
            ),
        }
        .into())
    }
}

/// A line as text and as JSON.
type Lines = Vec<(String, Value)>;

fn factor(Factor { lattice, labels }: &Factor, names: &[String]) -> (String, Value) {
    let places = lattice.ascending(0..lattice.size);
    let (name, line) = (well_known_name(lattice), line::of_shape(&Shape::of(&lattice.relabelled(&places))));
    let images = || names.iter().zip(labels.iter().map(|&label| places[label as usize]));
    let text = format!(
        "{}{line}  {}",
        name.iter().map(|name| format!("{name} ")).collect::<String>(),
        joined(images().map(|(name, image)| format!("{name}={image}")), " ")
    );
    (
        text,
        json!({ "name": name, "line": line, "assignment": images().map(|(name, image)| (name.clone(), json!(image))).collect::<Value>() }),
    )
}

/// A factor with two elements adds one dimension, and M3 adds two.
fn subspaces(factors: &[Factor], names: &[String]) -> Result<Lines, Obstacle> {
    let (mut spans, mut next) = (vec![Vec::new(); names.len()], 1);
    for Factor { lattice, labels } in factors {
        let (first, second) = (format!("e{next}"), format!("e{}", next + 1));
        let (atoms, whole) = match well_known_name(lattice).as_deref() {
            Some("C2") => (Vec::new(), vec![first]),
            Some("M3") => (vec![first.clone(), second.clone(), format!("{first}+{second}")], vec![first, second]),
            _ => return Err(Obstacle::Refused("--subspaces needs every factor to be C2 or M3".into())),
        };
        let atom = |x: usize| (0..x).filter(|&y| y != lattice.zero && y != lattice.one).count();
        for (span, label) in spans.iter_mut().zip(labels.iter().map(|&label| usize::from(label))) {
            span.extend_from_slice(if label == lattice.one {
                &whole
            } else if label == lattice.zero {
                &[]
            } else {
                &atoms[atom(label)..=atom(label)]
            });
        }
        next += whole.len();
    }
    Ok(names
        .iter()
        .zip(spans)
        .map(|(name, span)| (format!("{name}: <{}>", span.join(", ")), json!({ "name": name, "span": span })))
        .collect())
}

fn from_one(numbers: impl IntoIterator<Item = usize>) -> Vec<usize> {
    numbers.into_iter().map(|number| number + 1).collect()
}

impl FreeOver {
    fn structure(&self, variety: &Variety, given: &Presentation, meter: &mut Meter) -> Result<Lines, Obstacle> {
        let mut free = Free::new(variety, given, meter)?;
        if self.show.lines {
            let lines = free.lines.ok_or(Obstacle::Refused("only a modular lattice has a base of lines".into()))?;
            return Ok(lines
                .into_iter()
                .map(from_one)
                .map(|line| (joined(&line, " "), json!({ "line": line })))
                .collect());
        }
        let (roots, covers): (Vec<_>, _) =
            (free.irreducibles.iter().map(|tuple| tuple.term).collect(), free.order.dual());
        let terms = Normalized::new(&free.arena, &roots, Theory::Ol, false, meter)?.terms(&mut free.arena);
        let describe = |(index, term): (usize, ortho_logic::Term)| {
            let mut lower = Vec::new();
            covers.upper_covers(index, &mut lower);
            let (term, lower) = (print::term(&free.arena, term), from_one(ortho_support::bits::members(&lower)));
            let note = if lower.is_empty() { String::new() } else { format!("  # covers {}", joined(&lower, " ")) };
            (format!("{}: {term}{note}", index + 1), json!({ "number": index + 1, "term": term, "covers": lower }))
        };
        Ok(terms.into_iter().enumerate().map(describe).collect())
    }

    fn answer(&self, variety: &Variety, given: &Presentation, meter: &mut Meter) -> Result<Lines, Obstacle> {
        let (show, progress) = (&self.show, Progress::new(None));
        if show.factors {
            return Ok(variety.factors(given, meter)?.iter().map(|found| factor(found, &given.names)).collect());
        } else if show.subspaces {
            return subspaces(&variety.factors(given, meter)?, &given.names);
        } else if show.irreducibles || show.lines {
            return self.structure(variety, given, meter);
        }
        progress.0.set_message("counting");
        let count = variety.count(given, meter)?;
        if show.count {
            return Ok(vec![(count.to_string(), json!({ "size": count.to_string() }))]);
        }
        let (limit, flag) = if show.model && self.limit >= SIZE_LIMIT {
            (SIZE_LIMIT, "for a model")
        } else {
            (self.limit, "that --limit sets")
        };
        let size = usize::try_from(&count).ok().filter(|&size| size <= limit);
        let size = size.ok_or_else(|| {
            Obstacle::Refused(format!(
                "it has {} elements, more than the limit of {limit} {flag}; --count and --irreducibles need no list",
                excerpt(&count.to_string())
            ))
        })?;
        drop(progress);
        let (mut free, progress) = (Free::new(variety, given, meter)?, Progress::new(Some(size)));
        let mut elements = free.elements(size, meter, |found| progress.0.set_position(found as u64))?;
        if show.model {
            let shape = Free::shape(&mut elements, matches!(variety, Variety::Boolean));
            return Ok(vec![match (&shape, variety) {
                (Shape::Lattice { order, .. }, Variety::Semilattice) => {
                    (line::of_poset(order), json!({ "size": size, "covers": order.covers() }))
                }
                _ => {
                    (line::of_shape(&shape), shape.model().map(|model: Model| json::model(&model)).unwrap_or_default())
                }
            }]);
        }
        let describe = |element: &_| {
            let (set, term) = (from_one(free.set_of(element)), print::term(&free.arena, element.term));
            if show.sets {
                (format!("{term}  # {{{}}}", joined(&set, ", ")), json!({ "term": term, "set": set }))
            } else {
                (term.clone(), json!({ "term": term }))
            }
        };
        Ok(elements.iter().map(describe).collect())
    }

    fn in_any_signature(
        &self,
        algebras: &Algebras,
        given: &Presentation,
        meter: &mut Meter,
    ) -> Result<Lines, Obstacle> {
        let (Show { count, factors, irreducibles, lines, sets, subspaces, model }, _progress) =
            (&self.show, Progress::new(None));
        if *factors || *irreducibles || *lines || *sets || *subspaces {
            return Err(Obstacle::Refused(
                "with other operations than meet and join, there are only the list, --count and --model".into(),
            ));
        }
        if *model {
            return algebras.tables(given, meter).map(|tables| vec![(tables.to_string(), tables)]);
        }
        let free = algebras.free(given, if *count { usize::MAX } else { self.limit }, meter)?;
        Ok(match free.terms.len().to_string() {
            size if *count => vec![(size.clone(), json!({ "size": size }))],
            _ => Algebras::terms(&free).map(|term| (term.clone(), json!({ "term": term }))).collect(),
        })
    }

    pub fn run(self, common: Common) -> Outcome {
        let class = class(&self.variety)?;
        let (given, limits) = (self.given.read(&class)?, self.effort.limits());
        let answer = match &class {
            Class::Lattices(variety) => self.answer(variety, &given, &mut limits.meter()),
            Class::Algebras(algebras) => self.in_any_signature(algebras, &given, &mut limits.meter()),
        };
        let lines = match answer {
            Ok(lines) => lines,
            Err(Obstacle::Infinite(chains)) => {
                let shape = joined(chains.iter().map(Vec::len), "+");
                let points = joined(
                    chains.iter().map(|chain| joined(chain.iter().map(|&point| &given.names[point]), "<")),
                    ", ",
                );
                let reason = format!("the poset contains {shape}, as {points}");
                if self.show.model {
                    return Err(format!("there is no finite model: {reason}").into());
                }
                let text = if self.show.count { "infinite".into() } else { format!("infinite: {reason}") };
                (self.show.count && !common.json).then(|| io::note(&reason));
                vec![(text, json!({ "size": "infinite", "contains": shape, "subposet": points }))]
            }
            Err(Obstacle::Refused(cause)) => return Err(cause.into()),
            Err(Obstacle::Stopped(stop)) => {
                return Err(Failure::from(format!("the computation {}", limits.explain(stop))));
            }
        };
        lines
            .into_iter()
            .try_for_each(|(text, object)| say(if common.json { object.to_string() } else { text }))
            .map(|()| 0)
    }
}
