//! Structures from a generator, from axioms or from a file, a few at a time.

use super::error::{Error, unusable};
use super::input::Input;
use super::options::Options;
use super::structure::Structure;
use crate::inputs::axioms::Axioms;
use crate::inputs::failure::{Failure, name};
use crate::inputs::kind::{self, Kind};
use crate::inputs::source::{Source, records};
use ortho_formats::models;
use ortho_logic::Theory;
use ortho_models::finite::SIZE_LIMIT;
use ortho_structures::generate::{Diagrams, Generator, Shard};
use ortho_structures::model::Model;
use ortho_support::meter::Meter;
use std::path::PathBuf;

/// Structures that are handed over at once where they are at hand. It spares the threads a turn for each.
const BUNDLE: usize = 64;

/// Which structures of a kind to list. The fields are the flags of `ortho generate`.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Wanted {
    /// The number of elements. Every kind but `greechie` needs it.
    pub size: Option<usize>,
    /// Only linearly ordered residuated lattices.
    pub chains: bool,
    /// The number of blocks of a Greechie diagram.
    pub blocks: Option<usize>,
    /// The exact number of atoms of a Greechie diagram.
    pub atoms: Option<usize>,
    /// Only diagrams in which no block shares just one atom.
    pub no_feet: bool,
}

enum Supply {
    Generator(Generator, Theory),
    Axioms(Box<Axioms>, usize),
    File(String, Box<dyn Iterator<Item = Result<models::Record, Failure>> + Send>),
}

/// Structures that are yet to be found or read, one for each isomorphism class unless they come from a file.
///
/// ```
/// let axioms = "theory none\nop f(x, y)\naxiom f(f(x, y), z) = f(x, f(y, z))".into();
/// let mut semigroups = 0;
/// ortho::Listing::of_axioms(&axioms, None, 3)?.run(&ortho::Options::default(), &mut |batch| semigroups += batch.len())?;
/// assert_eq!(semigroups, 24);
/// # Ok::<(), ortho::Error>(())
/// ```
pub struct Listing(Supply);

impl Listing {
    /// The structures of a kind that `ortho generate` takes, such as `lattices`, `mv` or `greechie`.
    pub fn of_kind(kind: &str, wanted: Wanted) -> Result<Self, Error> {
        let (kind, Wanted { size, chains, blocks, atoms, no_feet }) = (kind::kind(kind).map_err(Error::Input)?, wanted);
        let generator = match (&kind, size) {
            (Kind::Greechie, None) if !chains => Generator::diagrams(Diagrams { blocks, atoms, feet: !no_feet }),
            (Kind::Greechie, _) => Err("Greechie diagrams are chosen by blocks and atoms".into()),
            (_, Some(size)) if blocks.is_none() && atoms.is_none() && !no_feet => {
                match kind.axioms(chains).map_err(unusable)? {
                    Some(axioms) => return Self::of(axioms, size),
                    None => Generator::new(kind.theory(), size, chains),
                }
            }
            _ => Err("give the size; blocks, atoms and feet are for `greechie`".into()),
        };
        Ok(Self(Supply::Generator(generator.map_err(Error::Input)?, kind.theory())))
    }

    /// The models of the input's axioms that have this size. A theory is given for a text that names none.
    pub fn of_axioms(input: &Input, theory: Option<Theory>, size: usize) -> Result<Self, Error> {
        let text = input.read()?;
        let source = theory.map(|theory| text.in_theory(theory)).unwrap_or(text.source);
        // A line without a keyword would be a goal, and so be left out of the axioms unnoticed.
        let axioms = Axioms::read(&Source { is_inline: false, ..source }, true).map_err(unusable)?;
        axioms.problem.theory.ensure_finite_models().map_err(Error::Input)?;
        Self::of(axioms, size)
    }

    fn of(axioms: Axioms, size: usize) -> Result<Self, Error> {
        match (1..=SIZE_LIMIT).contains(&size) {
            true => Ok(Self(Supply::Axioms(axioms.into(), size))),
            false => Err(Error::Input(format!("the size must be from 1 to the limit of {SIZE_LIMIT}"))),
        }
    }

    /// The models in a file of any format that `ortho scan` reads.
    pub fn of_file(path: PathBuf) -> Result<Self, Error> {
        Ok(Self(Supply::File(name(&path), Box::new(records(&path).map_err(unusable)?))))
    }

    /// Hands the structures to `sink`, a few at a time. Nothing is searched for while `sink` waits. Of the options it
    /// heeds the memory and the cancellation, which ends it with an error.
    pub fn run(self, options: &Options, sink: &mut dyn FnMut(Vec<Structure>)) -> Result<(), Error> {
        let is_wanted = || !options.cancel.is_cancelled();
        match self.0 {
            Supply::Generator(generator, theory) => {
                for unit in generator.units(Shard::WHOLE).take_while(|_| is_wanted()) {
                    for shapes in unit.shapes().chunks(BUNDLE).take_while(|_| is_wanted()) {
                        let models = shapes
                            .iter()
                            .map(|shape| Ok(Structure::new(Model { known: Some(theory), ..shape.model()? })));
                        sink(models.collect::<Result<_, String>>().map_err(Error::Input)?);
                    }
                }
            }
            Supply::Axioms(axioms, size) => {
                let meter = &mut Meter::new(options.memory, options.cancel.clone());
                let mut list = || {
                    let mut class = axioms.class(meter)?;
                    class.prepare(size, meter)?;
                    let listing = class.listing(&Model::bare(size), Shard::WHOLE, 1, meter)?;
                    let mut parts = listing.parts.take_while(|_| is_wanted());
                    parts.try_for_each(|part| part.run(&mut |model| sink(vec![Structure::new(model())]), meter))
                };
                list().map_err(|stop| Error::Limit(format!("the listing {}", options.limits().explain(stop))))?;
            }
            Supply::File(name, records) => {
                for record in records.take_while(|_| is_wanted()) {
                    let record = record.map_err(unusable)?;
                    let placed = |cause| Error::Input(format!("{name}:{}: {cause}", record.line));
                    sink(vec![Structure::new(models::parse_model(&record.text).map_err(placed)?)]);
                }
            }
        }
        if is_wanted() { Ok(()) } else { Err(Error::Limit("the listing was cancelled".into())) }
    }
}

fn structures(generator: Result<Generator, String>) -> Result<impl Iterator<Item = Structure> + Send, Error> {
    Ok(generator.map_err(Error::Input)?.shapes(Shard::WHOLE).filter_map(|shape| shape.model().ok()).map(Structure::new))
}

/// Every model of `theory` with `size` elements, in constant memory.
///
/// ```
/// assert_eq!(ortho::generate(ortho::Theory::Lattice, 7)?.count(), 53);
/// let orthomodular: Vec<_> = ortho::generate(ortho::Theory::Oml, 6)?.collect();
/// assert_eq!(orthomodular[0].join(1, orthomodular[0].complement(1).unwrap()), 5);
/// # Ok::<(), ortho::Error>(())
/// ```
pub fn generate(theory: Theory, size: usize) -> Result<impl Iterator<Item = Structure> + Send, Error> {
    structures(Generator::new(theory, size, false))
}

/// The lattice of every connected Greechie diagram with this many blocks of three atoms. Without
/// `feet`, every block meets the others in at least two atoms.
///
/// ```
/// assert_eq!(ortho::greechie(5, false)?.map(|pentagon| pentagon.size()).collect::<Vec<_>>(), [22]);
/// # Ok::<(), ortho::Error>(())
/// ```
pub fn greechie(blocks: usize, feet: bool) -> Result<impl Iterator<Item = Structure> + Send, Error> {
    structures(Generator::diagrams(Diagrams { blocks: Some(blocks), atoms: None, feet }))
}
