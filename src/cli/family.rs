//! Which structures `generate` and `scan --generate` are asked for.

use super::axioms::Axioms;
use super::io::{Outcome, Source};
use clap::Args;
use ortho_logic::Theory;
use ortho_structures::generate::{Diagrams, Generator};
use ortho_support::{joined, near_miss};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Models(Theory),
    Greechie,
    File(PathBuf),
}

pub fn kind(name: &str) -> Result<Kind, String> {
    let own = [("lattices", Theory::Lattice), ("ortholattices", Theory::Ol), ("orthomodular", Theory::Oml)]
        .map(|(name, theory)| (name, Kind::Models(theory)));
    let theories = Theory::with_none()
        .filter(|&theory| theory != Theory::None)
        .map(|theory| (theory.name(), Kind::Models(theory)));
    let kinds: Vec<_> = own.into_iter().chain(theories).chain([("greechie", Kind::Greechie)]).collect();
    let names = || kinds.iter().map(|kind| kind.0);
    let hint = near_miss(name, names())
        .map_or_else(|| format!("the kinds are {}", joined(names(), ", ")), |meant| format!("did you mean `{meant}`?"));
    let is_file = name == "-" || name.contains(['.', '/']) || Path::new(name).is_file();
    let named = kinds.iter().find(|kind| kind.0 == name.to_lowercase().replace('ö', "o"));
    named.map(|kind| kind.1.clone()).or_else(|| is_file.then(|| Kind::File(name.into()))).ok_or(hint)
}

/// One size, or a range with both its ends.
#[derive(Clone, Copy)]
pub enum Sizes {
    One(usize),
    Range(usize, usize),
}

/// It is part of a sharded job's identity, in which one size is its number.
impl std::fmt::Debug for Sizes {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::One(size) => write!(f, "{size}"),
            Self::Range(first, last) => write!(f, "{first}..{last}"),
        }
    }
}

fn sizes(text: &str) -> Result<Sizes, String> {
    let sizes = match text.split_once("..") {
        Some((first, last)) => {
            let ends = first.parse().ok().zip(last.strip_prefix('=').unwrap_or(last).parse().ok());
            ends.filter(|(first, last)| first <= last).map(|(first, last)| Sizes::Range(first, last))
        }
        None => text.parse().ok().map(Sizes::One),
    };
    sizes.ok_or_else(|| "expected a number, or a rising range such as 1..8".into())
}

#[derive(Args, Clone, Debug)]
pub struct Family {
    /// lattices, ortholattices, orthomodular, greechie, a theory, or a file of axioms (.ortho, Prover9 or TPTP)
    #[arg(value_parser = kind)]
    pub kind: Kind,
    /// The number of elements; a range such as 1..8 prints the count for each
    #[arg(long, value_name = "N", value_parser = sizes, conflicts_with_all = ["blocks", "atoms", "no_feet"])]
    pub size: Option<Sizes>,
    /// Only linearly ordered residuated lattices
    #[arg(long, requires = "size")]
    pub chains: bool,
    /// The number of blocks of a Greechie diagram
    #[arg(long, value_name = "B")]
    pub blocks: Option<usize>,
    /// Its exact number of atoms
    #[arg(long, value_name = "A")]
    pub atoms: Option<usize>,
    /// Only diagrams in which no block shares just one atom
    #[arg(long)]
    pub no_feet: bool,
}

impl Family {
    pub fn generator(&self) -> Result<Generator, String> {
        match (&self.kind, self.size) {
            (Kind::Models(_) | Kind::File(_), None) => Err("give the number of elements with --size".into()),
            (Kind::File(_), _) => Err("pipe the models of a file from `ortho generate` into `--models -`".into()),
            (Kind::Models(theory), Some(Sizes::One(size))) => Generator::new(*theory, size, self.chains),
            (Kind::Models(_), Some(Sizes::Range(..))) => Err("give one size, not a range".into()),
            (Kind::Greechie, None) => {
                Generator::diagrams(Diagrams { blocks: self.blocks, atoms: self.atoms, feet: !self.no_feet })
            }
            (Kind::Greechie, Some(_)) => {
                Err("Greechie diagrams are chosen with --blocks and --atoms, not --size".into())
            }
        }
    }

    pub fn of_size(&self, size: usize) -> Self {
        Self { size: Some(Sizes::One(size)), ..self.clone() }
    }

    /// The axioms, unless there is a generator for just this kind.
    pub fn axioms(&self) -> Outcome<Option<Axioms>> {
        let source = match &self.kind {
            _ if self.size.is_none() => None,
            Kind::File(path) => Some(Source::file(path)?),
            Kind::Models(theory) if !(theory.is_lattice() && theory.is_core()) => {
                Source::inline(&[format!("theory {theory}")])
            }
            _ => None,
        };
        if source.is_some() && self.chains {
            return Err("only the residuated kinds can be restricted to chains; state that as an axiom".into());
        }
        let axioms = source.map(|source| Axioms::read(&source, true)).transpose()?;
        axioms.iter().try_for_each(|axioms| axioms.problem.theory.ensure_finite_models())?;
        Ok(axioms)
    }

    pub fn theory(&self) -> Theory {
        if let Kind::Models(theory) = self.kind { theory } else { Theory::Oml }
    }
}
