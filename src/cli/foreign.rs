//! Reading other tools' problems for `ortho prove`, with the files that they include.

use super::io::{self, Outcome, Source};
use crate::formats::metamath::{self, Assertion, Database};
use crate::formats::provers::{self, Fault, Input, Item, Syntax};
use crate::support::text::straighten;
use crate::syntax::{Diagnostic, LineIndex, Span};
use clap::ValueEnum;
use std::path::{Path, PathBuf};

const INCLUDE_LIMIT: usize = 256;
/// Where Debian keeps `ql.mm`.
const SYSTEM_DATABASES: &str = "/usr/share/metamath/databases";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Language {
    Ortho,
    Tptp,
    /// Also the input of Mace4, read as Prover9 reads it
    Prover9,
    Metamath,
}

impl Language {
    pub fn of(path: &Path, text: &str) -> Self {
        let starts = |words: &[&str]| {
            text.lines().any(|line| {
                words.iter().any(|word| line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word)))
            })
        };
        match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("ortho") => Self::Ortho,
            Some("p" | "ax" | "tptp") => Self::Tptp,
            Some("mm") => Self::Metamath,
            Some("in" | "p9") => Self::Prover9,
            _ if starts(&["formulas(", "clauses("]) => Self::Prover9,
            _ if starts(&["cnf(", "fof(", "include("]) => Self::Tptp,
            _ => Self::Ortho,
        }
    }
}

/// Why a first-order file is not tried.
pub enum Refusal {
    /// With the SZS status, and the file and the line of the fault.
    Unusable(&'static str, (String, usize), String),
    Inappropriate(String),
}

/// An include is looked for beside its file, under `$TPTP`, and in the folders above the file.
fn locate(from: &Path, name: &str) -> Option<PathBuf> {
    let folder = std::path::absolute(from).ok()?;
    let mut folders: Vec<_> = folder.ancestors().skip(1).take(4).map(Path::to_owned).collect();
    folders.splice(1.min(folders.len())..1.min(folders.len()), std::env::var_os("TPTP").map(PathBuf::from));
    folders.into_iter().chain([PathBuf::new()]).map(|folder| folder.join(name)).find(|path| path.is_file())
}

fn collect(path: &Path, source: &Source, syntax: Syntax, opened: &mut usize) -> Result<Vec<Input>, Refusal> {
    let refusal = |status, diagnostic: Diagnostic| {
        let line = LineIndex::new(&source.text).line_of(diagnostic.span.start) + 1;
        Refusal::Unusable(status, (source.name.clone(), line), source.render(&[diagnostic]))
    };
    let unusable = |span: Span, message: String| refusal("InputError", Diagnostic::new(span, message));
    let items = provers::read(&source.text, syntax).map_err(|fault| match fault {
        Fault::Syntax(diagnostic) => refusal("SyntaxError", diagnostic),
        Fault::Inappropriate(diagnostic) => {
            Refusal::Inappropriate(source.render(&[diagnostic]).lines().take(1).collect())
        }
    })?;
    let mut inputs = Vec::new();
    for item in items {
        let (span, name, selection) = match item {
            Item::Formula(input) => {
                inputs.push(input);
                continue;
            }
            Item::Include(span, name, selection) => (span, name, selection),
        };
        *opened += 1;
        if *opened > INCLUDE_LIMIT {
            return Err(unusable(
                span,
                format!("more than {INCLUDE_LIMIT} files are included; does one include itself?"),
            ));
        }
        let file = locate(path, &name)
            .ok_or_else(|| unusable(span, "this file is neither beside the problem nor under $TPTP".into()))?;
        let included =
            Source::file(&file).map_err(|_| unusable(span, format!("{} cannot be read", io::name(&file))))?;
        let mut own = collect(&file, &included, syntax, opened)?;
        if let Some(missing) = selection.iter().flatten().find(|name| own.iter().all(|input| input.name != **name)) {
            return Err(unusable(span, format!("this file has no formula {missing:?}")));
        }
        own.retain(|input| selection.as_ref().is_none_or(|names| names.contains(&input.name)));
        inputs.extend(own);
    }
    Ok(inputs)
}

pub fn first_order(path: &Path, source: &Source, syntax: Syntax) -> Result<Vec<Input>, Refusal> {
    collect(path, source, syntax, &mut 0)
}

/// A database with the files that it includes.
pub struct Metamath {
    files: Vec<metamath::File>,
    pub database: Database,
}

/// The names between `$[` and `$]`, outside comments.
fn includes(text: &str) -> Vec<&str> {
    let (mut words, mut names) = (text.split_ascii_whitespace(), Vec::new());
    while let Some(word) = words.next() {
        match word {
            "$(" => _ = words.find(|&word| word == "$)"),
            "$[" => names.extend(words.next()),
            _ => {}
        }
    }
    names
}

impl Metamath {
    pub fn read(path: &Path, source: &Source) -> Outcome<Self> {
        // The text may be written back, so of all typographic letters only a lone prime is changed.
        let typed = |text: &str| -> String {
            let words = text.split_inclusive(char::is_whitespace);
            words
                .map(|word| if ["’", "′"].contains(&word.trim_end()) { straighten(word) } else { word.into() })
                .collect()
        };
        let mut files = vec![(source.name.clone(), typed(&source.text))];
        for next in 0..INCLUDE_LIMIT {
            let Some((owner, text)) = files.get(next).cloned() else { break };
            for name in includes(&text) {
                if files.iter().all(|file| file.0 != name) {
                    let found = [path.parent().unwrap_or(path), Path::new(""), Path::new(SYSTEM_DATABASES)]
                        .into_iter()
                        .map(|folder| folder.join(name))
                        .find(|path| path.is_file());
                    let line = 1 + text[..Span::within(&text, name).start as usize].matches('\n').count();
                    let found = found.ok_or(format!("{owner}:{line}: the included file {name:?} is not there"))?;
                    files.push((name.to_owned(), typed(&Source::file(&found)?.text)));
                }
            }
        }
        if files.len() > INCLUDE_LIMIT {
            return Err(format!("{}: more than {INCLUDE_LIMIT} files are included", source.name).into());
        }
        let database = Database::read(&files)?;
        database.objection().map_or(Ok(()), |objection| Err(format!("{}: {objection}", source.name)))?;
        Ok(Self { files, database })
    }

    /// The theorems with these labels, or without any those of the first file that lack a proof.
    pub fn theorems(&self, labels: &[String]) -> Outcome<Vec<&Assertion>> {
        let (theorems, file) = (&self.database.theorems, &self.files[0].0);
        let find = |label: &String| {
            let known = || {
                theorems.iter().map(|theorem| {
                    theorem.as_ref().map_or_else(|fault| fault.0.as_str(), |theorem| theorem.stated.name.as_str())
                })
            };
            let hint = || {
                crate::support::near_miss(label, known())
                    .map(|meant| format!("; did you mean `{meant}`?"))
                    .unwrap_or_default()
            };
            let position = known()
                .position(|known| known == label)
                .ok_or_else(|| format!("{file}: no theorem has the label {label:?}{}", hint()))?;
            theorems[position].as_ref().map_err(|fault| fault.1.clone().into())
        };
        if labels.is_empty() {
            Ok(theorems.iter().flatten().filter(|theorem| theorem.gap.is_some() && theorem.file == *file).collect())
        } else {
            labels.iter().map(find).collect()
        }
    }

    /// The first file with these proofs in its gaps. It is verified, so that a wrong proof is never written.
    pub fn filled(mut self, mut proofs: Vec<(Span, String)>) -> Outcome<String> {
        proofs.sort_by_key(|proof| std::cmp::Reverse(proof.0.start));
        proofs.dedup();
        proofs
            .into_iter()
            .for_each(|(gap, proof)| self.files[0].1.replace_range(gap.start as usize..gap.end as usize, &proof));
        metamath::load(&self.files, true)
            .map_err(|fault| format!("nothing was written, since the result does not verify: {fault}"))?;
        Ok(self.files.swap_remove(0).1)
    }
}
