//! Structures from a generator, from axioms or from a file, a few at a time.

use super::{Input, Structure, unusable};
use crate::cli::axioms::Axioms;
use crate::cli::census::too_large;
use crate::cli::family::{self, Family, Kind, Sizes};
use crate::cli::io::{self, Failure};
use crate::{Cancel, Error};
use ortho_formats::models;
use ortho_logic::Theory;
use ortho_structures::generate::{Generator, SIZE_LIMIT, Shard};
use ortho_structures::model::Model;
use ortho_support::meter::{DEFAULT_MEMORY, Meter};
use std::path::PathBuf;

/// Structures that are handed over at once where they are at hand. It spares the threads a turn for each.
const BUNDLE: usize = 64;

/// The flags of `ortho generate`.
pub struct Wanted {
    pub size: Option<usize>,
    pub chains: bool,
    pub blocks: Option<usize>,
    pub atoms: Option<usize>,
    pub feet: bool,
}

enum Supply {
    Generator(Generator, Theory),
    Axioms(Box<Axioms>, usize),
    File(String, Box<dyn Iterator<Item = Result<models::Record, Failure>> + Send>),
}

pub struct Listing(Supply);

impl Listing {
    pub fn of_kind(kind: &str, wanted: Wanted) -> Result<Self, Error> {
        let (kind, Wanted { size, chains, blocks, atoms, feet }) = (family::kind(kind).map_err(Error::Input)?, wanted);
        match (&kind, size) {
            (Kind::Greechie, None) if !chains => {}
            (Kind::Greechie, _) => return Err(Error::Input("Greechie diagrams are chosen by blocks and atoms".into())),
            (_, Some(_)) if blocks.is_none() && atoms.is_none() && feet => {}
            _ => return Err(Error::Input("give the size; blocks, atoms and feet are for `greechie`".into())),
        }
        let family = Family { kind, size: size.map(Sizes::One), chains, blocks, atoms, no_feet: !feet };
        match family.axioms().map_err(unusable)? {
            Some(axioms) => Self::of(axioms, size.unwrap_or(0)),
            None => Ok(Self(Supply::Generator(family.generator().map_err(Error::Input)?, family.theory()))),
        }
    }

    /// A theory is given for built formulas, which name none.
    pub fn of_axioms(input: &Input, theory: Option<Theory>, size: usize) -> Result<Self, Error> {
        let text = input.read()?;
        let source = theory.map(|theory| text.in_theory(theory)).unwrap_or(text.source);
        // A line without a keyword would be a goal, and so be left out of the axioms unnoticed.
        let axioms = Axioms::read(&io::Source { is_inline: false, ..source }, true).map_err(unusable)?;
        axioms.problem.theory.ensure_finite_models().map_err(Error::Input)?;
        Self::of(axioms, size)
    }

    fn of(axioms: Axioms, size: usize) -> Result<Self, Error> {
        match (1..=SIZE_LIMIT).contains(&size) {
            true => Ok(Self(Supply::Axioms(axioms.into(), size))),
            false => Err(Error::Input(format!("the size must be from 1 to the limit of {SIZE_LIMIT}"))),
        }
    }

    pub fn of_file(path: PathBuf) -> Result<Self, Error> {
        Ok(Self(Supply::File(io::name(&path), Box::new(io::records(&path).map_err(unusable)?))))
    }

    /// Nothing is searched for while `sink` waits.
    pub fn run(self, cancel: &Cancel, sink: &mut dyn FnMut(Vec<Structure>)) -> Result<(), Error> {
        let is_wanted = || !cancel.is_cancelled();
        match self.0 {
            Supply::Generator(generator, theory) => {
                for unit in generator.units(Shard::WHOLE).take_while(|_| is_wanted()) {
                    for shapes in unit.shapes().chunks(BUNDLE).take_while(|_| is_wanted()) {
                        let models =
                            shapes.iter().map(|shape| Ok(Model { known: Some(theory), ..shape.model()? }.into()));
                        sink(models.collect::<Result<_, String>>().map_err(Error::Input)?);
                    }
                }
            }
            Supply::Axioms(axioms, size) => {
                let meter = &mut Meter::new(None, DEFAULT_MEMORY, cancel.clone());
                let mut list = || {
                    let mut class = axioms.class(meter)?;
                    class.prepare(size, meter)?;
                    let listing = class.listing(&Model::bare(size), Shard::WHOLE, 1, meter)?;
                    let mut parts = listing.parts.take_while(|_| is_wanted());
                    parts.try_for_each(|part| part.run(&mut |model| sink(vec![model().into()]), meter))
                };
                list().map_err(|stop| Error::Limit(unusable(too_large(stop)).to_string()))?;
            }
            Supply::File(name, records) => {
                for record in records.take_while(|_| is_wanted()) {
                    let record = record.map_err(unusable)?;
                    let placed = |cause| Error::Input(format!("{name}:{}: {cause}", record.line));
                    sink(vec![models::parse_model(&record.text).map_err(placed)?.into()]);
                }
            }
        }
        Ok(())
    }
}
