//! Which structures `generate` and `scan --generate` are asked for.

use super::io::{Outcome, note};
use crate::inputs::axioms::Axioms;
use crate::inputs::kind::{Kind, kind};
use clap::Args;
use ortho_structures::generate::{Diagrams, Generator};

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
        let axioms = if self.size.is_some() { self.kind.axioms(self.chains)? } else { None };
        axioms.iter().flat_map(|axioms| &axioms.notes).for_each(|remark| note(remark));
        Ok(axioms)
    }
}
