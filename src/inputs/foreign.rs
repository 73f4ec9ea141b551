//! Reading other tools' problems for `ortho prove`, with the files that they include.

use super::failure::{is_stdin, name};
use super::identity::protect;
use super::source::Source;
use crate::inputs::Files;
use crate::inputs::first_order::{self as reading, Input, on_a_deep_stack};
use clap::ValueEnum;
use ortho_syntax::provers::ladr::{self, Program, Setting};
use ortho_syntax::provers::{Fault, Formulas, Syntax};
use ortho_syntax::{Diagnostic, LineIndex};
use std::path::Path;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Language {
    Ortho,
    Tptp,
    /// Also the input of Mace4, read as Prover9 reads it
    Prover9,
    Metamath,
}

impl Language {
    pub fn first_order(self) -> Option<Syntax> {
        [(Self::Tptp, Syntax::Tptp), (Self::Prover9, Syntax::Ladr)]
            .into_iter()
            .find(|pair| pair.0 == self)
            .map(|pair| pair.1)
    }

    pub fn of(path: &Path, text: &str) -> Self {
        match reading::syntax(path, text) {
            Some(Syntax::Tptp) => Self::Tptp,
            Some(Syntax::Ladr) => Self::Prover9,
            None if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("mm")) => Self::Metamath,
            None => Self::Ortho,
        }
    }
}

/// Why a first-order file is not tried.
pub enum Refusal {
    /// With the SZS status, and the file and the line of the fault.
    Unusable(&'static str, (String, usize), String),
    Inappropriate(String),
}

impl Refusal {
    fn new(source: &Source, status: &'static str, diagnostic: Diagnostic) -> Self {
        let line = LineIndex::new(&source.text).line_of(diagnostic.span.start) + 1;
        Self::Unusable(status, (source.name.clone(), line), source.render(&[diagnostic]))
    }

    fn of(source: &Source, fault: Fault) -> Self {
        match fault {
            Fault::Syntax(diagnostic) => Self::new(source, "SyntaxError", diagnostic),
            Fault::Type(diagnostic) => Self::new(source, "TypeError", diagnostic),
            Fault::Include(diagnostic) => Self::new(source, "InputError", diagnostic),
            Fault::Inappropriate(diagnostic) => {
                Self::Inappropriate(source.render(&[diagnostic]).lines().take(1).collect())
            }
        }
    }

    pub fn message(self) -> String {
        let (Self::Unusable(_, _, message) | Self::Inappropriate(message)) = self;
        message
    }
}

/// Files of Prover9 or Mace4, read as one input.
pub fn ladr(sources: &[&Source], program: Program) -> Result<(Formulas, Vec<Setting>), Refusal> {
    let texts: Vec<_> = sources.iter().map(|source| source.text.as_str()).collect();
    on_a_deep_stack(|| ladr::read(&texts, program)).map_err(|(place, fault)| Refusal::of(sources[place], fault))
}

pub fn of_mace4(source: &Source) -> Result<Formulas, Refusal> {
    on_a_deep_stack(|| reading::of_ladr(&source.text, Program::Mace4)).map_err(|fault| Refusal::of(source, fault))
}

pub fn first_order(source: &Source, syntax: Syntax) -> Result<Formulas, Refusal> {
    let Input { included, formulas } = reading::read(&Files::default(), syntax, &source.path, &source.text);
    included.iter().flat_map(|included| &included.file).for_each(|file| protect(&file.path));
    formulas.map_err(|(place, fault)| match place.and_then(|place| included[place].file.as_ref().ok()) {
        Some(file) => Refusal::of(&Source::decoded(&file.path, file.text.as_bytes()), fault),
        None => Refusal::of(source, fault),
    })
}

/// The name of a file's problem, and that of its certificates.
pub fn names(source: &Source) -> [String; 2] {
    let name = if is_stdin(&source.path) {
        "stdin".into()
    } else {
        name(Path::new(source.path.file_stem().unwrap_or_default()))
    };
    let safe = reading::goal_name(&name);
    [name, safe]
}
