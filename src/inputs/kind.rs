//! What a listing is of: the models of a theory, Greechie diagrams, or the models of a file's axioms.

use super::axioms::Axioms;
use super::failure::Outcome;
use super::source::Source;
use ortho_logic::Theory;
use ortho_support::{joined, near_miss};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Models(Theory),
    Greechie,
    File(PathBuf),
}

pub fn kind(name: &str) -> Result<Kind, String> {
    let long_names = [("lattices", Theory::Lattice), ("ortholattices", Theory::Ol), ("orthomodular", Theory::Oml)]
        .map(|(name, theory)| (name, Kind::Models(theory)));
    let theories = Theory::with_none()
        .filter(|&theory| theory != Theory::None)
        .map(|theory| (theory.name(), Kind::Models(theory)));
    let kinds: Vec<_> = long_names.into_iter().chain(theories).chain([("greechie", Kind::Greechie)]).collect();
    let names = || kinds.iter().map(|kind| kind.0);
    let hint = near_miss(name, names())
        .map_or_else(|| format!("the kinds are {}", joined(names(), ", ")), |meant| format!("did you mean `{meant}`?"));
    let is_file = name == "-" || name.contains(['.', '/']) || Path::new(name).is_file();
    let named = kinds.iter().find(|kind| kind.0 == name.to_lowercase().replace('ö', "o"));
    named.map(|kind| kind.1.clone()).or_else(|| is_file.then(|| Kind::File(name.into()))).ok_or(hint)
}

impl Kind {
    /// The axioms, unless there is a generator for just this kind.
    pub fn axioms(&self, only_chains: bool) -> Outcome<Option<Axioms>> {
        let source = match self {
            Self::File(path) => Some(Source::file(path)?),
            Self::Models(theory) if !(theory.is_lattice() && theory.is_core()) => {
                Source::inline(&[format!("theory {theory}")])
            }
            _ => None,
        };
        if source.is_some() && only_chains {
            return Err("only the residuated kinds can be restricted to chains; state that as an axiom".into());
        }
        let axioms = source.map(|source| Axioms::read(&source, true)).transpose()?;
        axioms.iter().try_for_each(|axioms| axioms.problem.theory.ensure_finite_models())?;
        Ok(axioms)
    }

    pub fn theory(&self) -> Theory {
        if let Self::Models(theory) = *self { theory } else { Theory::Oml }
    }
}
