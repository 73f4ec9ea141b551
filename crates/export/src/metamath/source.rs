//! A database as text. metamath-rs parses, scopes and verifies it.

use metamath_rs::database::DbOptions;
use metamath_rs::diag::Diagnostic;
use ortho_syntax::{LineIndex, Span};

#[derive(Clone)]
pub struct File {
    /// What an include calls it.
    pub name: String,
    /// What messages call it.
    pub path: String,
    pub text: String,
}

impl File {
    /// Puts `proof` in place of the one at `span`, which may be empty.
    pub fn replace_proof(&mut self, span: Span, proof: &str) {
        let space = if span.start == span.end { " " } else { "" };
        self.text.replace_range(span.start as usize..span.end as usize, &format!("{proof}{space}"));
    }
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub file: String,
    pub line: usize,
    pub cause: String,
}

impl std::fmt::Display for Fault {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}:{}: {}", self.file, self.line, self.cause)
    }
}

/// Parses and scopes a database whose first file includes the others.
pub(super) fn load(files: &[File]) -> Result<metamath_rs::Database, Fault> {
    // Metamath is ASCII, but other letters in a comment harm nobody. Offsets stay as they are.
    let ascii = |text: &str| text.bytes().map(|byte| if byte.is_ascii() { byte } else { b'_' }).collect();
    let mut database = metamath_rs::Database::new(DbOptions::default());
    database.parse(files[0].name.clone(), files.iter().map(|file| (file.name.clone(), ascii(&file.text))).collect());
    database.scope_pass();
    first_fault(&database, files).map_or(Ok(database), Err)
}

/// Whether every complete proof is right.
pub fn verify(files: &[File]) -> Result<(), Fault> {
    let mut database = load(files)?;
    database.verify_pass();
    first_fault(&database, files).map_or(Ok(()), Err)
}

/// Whether one theorem's proof is complete and right.
pub(super) fn verify_theorem(files: &[File], label: &str) -> Result<(), String> {
    let database = load(files).map_err(|fault| fault.cause)?;
    let statement = database.statement(label.as_bytes()).ok_or("the theorem is gone")?;
    database.verify_one(&mut (), statement).map_err(|fault| described(&fault))
}

/// The position of the file that holds a statement.
pub(super) fn file_of(files: &[File], name: &str) -> usize {
    files.iter().position(|file| file.name == name).unwrap_or(0)
}

fn first_fault(database: &metamath_rs::Database, files: &[File]) -> Option<Fault> {
    use Diagnostic::*;
    let is_fault = |fault: &Diagnostic| {
        !matches!(fault, ProofIncomplete | ProofNoSteps | NestedComment(..) | CommentMarkerNotStart(_))
    };
    let faults = database.diag_notations().into_iter().filter(|(_, fault)| is_fault(fault));
    let (address, fault) = faults.min_by(|a, b| database.cmp_address(&a.0, &b.0))?;
    let file = &files[file_of(files, database.statement_source_name(address))];
    Some(Fault {
        file: file.path.clone(),
        line: LineIndex::new(&file.text).line_of(database.statement_by_address(address).span().start) + 1,
        cause: format!("this is not valid Metamath: {}", described(&fault)),
    })
}

fn described(fault: &Diagnostic) -> String {
    if let Diagnostic::ProofDvViolation = fault {
        return "it breaks a `$d` condition".into();
    }
    let words: String = format!("{fault:?}")
        .chars()
        .take_while(char::is_ascii_alphabetic)
        .flat_map(|letter| letter.is_uppercase().then_some(' ').into_iter().chain([letter.to_ascii_lowercase()]))
        .collect();
    words.trim_start().into()
}
