//! `ortho states`

use super::io::Outcome;
use super::options::{Common, Effort};
use super::stream::{Fault, Input, Said, Stream};
use crate::api;
use clap::{Args, ValueEnum};
use num_bigint::BigUint;
use ortho_export::states::{Findings, Law};
use ortho_formats::{mmp, models};
use ortho_logic::Theory;
use ortho_portfolio::Limits;
use ortho_portfolio::hilbert::Derived;
use ortho_structures::evaluate::{Prepared, violation};
use ortho_structures::model::{Model, Shape};
use ortho_structures::states::{self, Hypergraph, Realisation, Unknown};
use ortho_support::meter::{Meter, Stop};
use ortho_syntax::Document;
use serde_json::json;
use std::sync::LazyLock;

/// Testing the families of laws takes time up to the fourth power of a lattice's size, so a larger one goes without.
const LATTICE_LIMIT: usize = 256;

/// In the order of what they cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
enum Property {
    /// It is an orthomodular lattice, or is given as a lattice
    Lattice,
    /// It has a state
    Any,
    /// It has a two-valued state
    TwoValued,
    /// Its blocks have one size, it has no two-valued state, and no vector is wrong
    KochenSpecker,
    /// It is a lattice with a strong set of states
    Strong,
    /// It is a Kochen-Specker set, and without any one block it is none
    Critical,
}

/// Find the states of diagrams, ortholattices and effect algebras, and the laws that they break
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ortho generate greechie --blocks 10 --no-feet | ortho states --models - --without strong --law\n  echo '1234,4567,789A,ABCD,DEFG,GHI1,I29B,35CE,68FH.' | ortho states --models -"
)]
pub struct States {
    #[command(flatten)]
    stream: Stream,
    /// Print only the models that have this property; may be repeated
    #[arg(long, value_name = "PROPERTY")]
    with: Vec<Property>,
    /// Print only the models that lack it; may be repeated
    #[arg(long, value_name = "PROPERTY")]
    without: Vec<Property>,
    /// Print the states that show each answer, or the reason why there are none
    #[arg(long, conflicts_with_all = ["with", "without"])]
    witness: bool,
    /// For a lattice without a strong set of states, print a law of Hilbert space that it breaks
    #[arg(long)]
    law: bool,
    #[command(flatten)]
    effort: Effort,
}

/// One model, of which each question is answered when it is asked.
struct Subject<'a> {
    number: usize,
    graph: &'a Hypergraph,
    vectors: Option<&'a Realisation>,
    states: states::States<'a>,
}

impl<'a> Subject<'a> {
    fn has(&mut self, property: Property) -> Result<bool, Unknown> {
        Ok(match property {
            Property::Lattice => self.graph.is_lattice(&mut self.states.meter)?,
            Property::Any => self.states.any()?.is_ok(),
            Property::TwoValued => self.states.two_valued()? != BigUint::ZERO,
            Property::Strong => self.has(Property::Lattice)? && self.states.strong()?.is_ok(),
            Property::KochenSpecker => {
                // Each block must be a basis.
                let size = self.vectors.map_or(self.graph.blocks[0].len(), |vectors| vectors.dimension);
                self.graph.is_diagram()
                    && size > 2
                    && self.graph.blocks.iter().all(|block| block.len() == size)
                    && self.vectors.is_none_or(|vectors| vectors.faults.is_empty())
                    && !self.graph.identifies_rays()
                    && !self.has(Property::TwoValued)?
            }
            Property::Critical => self.has(Property::KochenSpecker)? && self.states.spare_block()?.is_none(),
        })
    }

    fn findings(&mut self) -> Result<Findings<'a>, Unknown> {
        let is_kochen_specker = self.has(Property::KochenSpecker)?;
        Ok(Findings {
            number: self.number,
            graph: self.graph,
            two_valued: self.states.two_valued()?,
            any: self.states.any()?,
            strong: self.has(Property::Lattice)?.then(|| self.states.strong()).transpose()?,
            is_kochen_specker,
            spare: if is_kochen_specker { self.states.spare_block()? } else { None },
            vectors: self.vectors,
        })
    }

    fn law(&mut self, limits: &Limits) -> Result<Option<Law<'a>>, Trouble> {
        if !self.has(Property::Lattice)? || self.has(Property::Strong)? {
            return Ok(None);
        }
        let (equation, atoms) = self.states.broken_law()?.ok_or(Trouble::LongLaw)?;
        let derived =
            Derived::new(equation, self.graph.lattice(LATTICE_LIMIT).as_ref(), limits)?.ok_or(Trouble::LongLaw)?;
        Ok(Some(Law { number: self.number, graph: self.graph, derived, atoms }))
    }
}

enum Trouble {
    Unusable(String),
    Unknown(Unknown),
    LongLaw,
}

impl From<String> for Trouble {
    fn from(cause: String) -> Self {
        Self::Unusable(cause)
    }
}

impl From<Unknown> for Trouble {
    fn from(unknown: Unknown) -> Self {
        Self::Unknown(unknown)
    }
}

impl From<Stop> for Trouble {
    fn from(stop: Stop) -> Self {
        Self::Unknown(stop.into())
    }
}

fn ensure_effect_algebra(model: &Model, meter: &mut Meter) -> Result<(), Trouble> {
    static LAWS: LazyLock<Vec<api::law::Law>> = LazyLock::new(|| {
        let document = Document::parse("theory effect_algebra\ngoal 0 = 0", Default::default());
        api::law::Law::all(&[document.problem(&document.statements[0])]).unwrap_or_default()
    });
    let objection = LAWS[0].objection(&model.clone().into(), meter)?;
    objection.map_or(Ok(()), |reason| Err(format!("it is no effect algebra: {reason}").into()))
}

fn read(input: &Input, meter: &mut Meter) -> Result<(Hypergraph, Option<Realisation>), Trouble> {
    let (diagram, vectors) = match input {
        Input::Shape(Shape::Diagram(diagram), _) => (diagram.clone(), Vec::new()),
        Input::Record(record) if models::is_hypergraph(&record.text) => mmp::parse(&record.text)?,
        _ => {
            let mut model = input.model()?;
            if model.sums().is_some() {
                ensure_effect_algebra(&model, meter)?;
                match model.as_ortholattice() {
                    Some(lattice) => model = lattice,
                    None if let Some(graph) = Hypergraph::of_effect_algebra(&model, meter)? => {
                        return Ok((graph, None));
                    }
                    None => {}
                }
            }
            let model = Prepared::from(model);
            return match violation(&model, Theory::Ol, meter)? {
                Some(reason) => Err(format!("it is no ortholattice: {reason}").into()),
                None => Ok((Hypergraph::of_ortholattice(&model, meter)?, None)),
            };
        }
    };
    let graph = Hypergraph::of_diagram(diagram)?;
    let realisation = (!vectors.is_empty()).then(|| Realisation::of(&graph, &vectors, meter)).transpose()?;
    Ok((graph, realisation))
}

impl States {
    fn filter(&self) -> Vec<(Property, bool)> {
        let mut filter = Vec::from_iter(self.with.iter().map(|&property| (property, true)));
        filter.extend(self.without.iter().map(|&property| (property, false)));
        filter.sort();
        filter
    }

    fn answer(&self, number: usize, input: &Input, json: bool, limits: &Limits) -> Result<Said, Trouble> {
        let (mut meter, filter) = (limits.meter(), self.filter());
        let (graph, vectors) = read(input, &mut meter)?;
        let states = states::States::new(&graph, meter);
        let mut subject = Subject { number, graph: &graph, vectors: vectors.as_ref(), states };
        let fault = vectors.as_ref().and_then(|vectors| vectors.faults.first());
        let mut said = Said { doubt: fault.map(|fault| format!("the vectors are wrong: {fault}")), ..Said::default() };
        for &(property, is_wanted) in &filter {
            if subject.has(property)? != is_wanted {
                return Ok(said);
            }
        }
        let law = if self.law { subject.law(limits)? } else { None };
        said.output = match (json, filter.is_empty()) {
            (true, is_whole) => {
                let mut object = if is_whole {
                    subject.findings()?.json(self.witness)
                } else {
                    json!({ "model": number, "line": input.text() })
                };
                law.into_iter().for_each(|law| object["law"] = law.json());
                object.to_string()
            }
            // The laws make an `.ortho` file, in which all else is a comment.
            (false, _) if self.law => {
                let Some(law) = law else { return Ok(said) };
                let notes = if self.witness { subject.findings()?.text(true) } else { input.text() };
                notes.lines().map(|line| format!("# {line}\n")).collect::<String>() + &law.text() + "\n"
            }
            (false, true) => subject.findings()?.text(self.witness),
            (false, false) => input.text(),
        } + "\n";
        Ok(said)
    }

    pub fn run(self, common: Common) -> Outcome {
        self.stream.sharding.begin()?;
        let limits = self.effort.limits();
        let job = format!("states {:?} {} {} {}", self.filter(), self.witness, self.law, common.json);
        self.stream.run(&job, common, |number, input| {
            self.answer(number, input, common.json, &limits).map_err(|trouble| match trouble {
                Trouble::Unusable(cause) => Fault::Unusable(cause),
                Trouble::Unknown(Unknown::Stopped(stop)) => {
                    Fault::Unknown(format!("the search for states {}", limits.explain(stop)))
                }
                Trouble::Unknown(Unknown::Inexact) => Fault::Unknown(
                    "a linear program has no solution that exact arithmetic confirms; no flag helps".into(),
                ),
                Trouble::LongLaw => {
                    Fault::Unknown("the law that it breaks is too long for a certificate; no flag helps".into())
                }
            })
        })
    }
}
