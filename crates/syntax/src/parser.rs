//! The state of the parser. Its methods are grouped by the kind of statement that they read.

use super::features::Features;
use super::scope::{DeclaredAt, Scope};
use super::tokens::Tokens;
use super::{Includes, Role, Span, Title};
use hashbrown::{HashMap, HashSet};
use ortho_logic::{Clause, Theory};
use std::ops::Range;

pub struct Parser<'a> {
    pub tokens: Tokens<'a>,
    pub scope: Scope<'a>,
    pub classes: Classes,
    pub files: Files<'a>,
    pub names: HashMap<&'a str, StatementName>,
    pub axiom_names: HashMap<&'a str, StatementName>,
}

/// What is known of a statement's name.
pub struct StatementName {
    pub span: Span,
    pub declaration: usize,
    pub role: Role,
    /// Its position among the statements, unless it was left out.
    pub position: Option<usize>,
}

/// A theory that a file names: a core theory, the positions of its axioms, and the spellings that it declares.
#[derive(Clone, Default)]
pub struct Class {
    pub core: Theory,
    pub axioms: Range<usize>,
    pub declared: Features,
    pub symbols: Vec<(String, usize, bool)>,
    pub is_broken: bool,
}

#[derive(Default)]
pub struct Classes {
    pub first_axiom: usize,
    pub first_hint: usize,
    pub title: Option<Title>,
    /// An axiom in force has an error, so verdicts would be about the wrong class.
    pub axiom_missing: bool,
    /// The names of the axioms in force, and whether each came from a parent theory or an included file.
    pub axiom_names: HashMap<String, bool>,
    /// The content of the axioms that came that way, so that each is assumed only once.
    pub brought: HashSet<(Clause, Features)>,
    /// The named theories, by lower-case name. They hide built-in ones, so adding a built-in theory breaks no file.
    pub named: HashMap<String, (Class, DeclaredAt)>,
    /// The theory whose axioms are being listed.
    pub open: Option<(String, DeclaredAt)>,
    pub built_in: HashMap<Theory, Class>,
    /// The document's `theory` line and axioms that are in force, while no statement has been made under them.
    pub unused: Vec<Span>,
}

pub struct Files<'a> {
    pub includes: &'a Includes,
    /// The files that are being read, the innermost last. `entered` also has those that are finished.
    pub stack: Vec<usize>,
    pub entered: Vec<usize>,
    /// Whether the current file has been included before, in which case its names are declared already.
    pub is_repeat: bool,
}

impl<'a> Files<'a> {
    pub fn new(includes: &'a Includes) -> Self {
        Self { includes, stack: vec![0], entered: Vec::new(), is_repeat: false }
    }
}
