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
    /// The names of the axioms in force, and whether each was brought in from elsewhere.
    pub axiom_names: HashMap<String, bool>,
    /// What those from elsewhere say.
    pub brought: HashSet<(Clause, Features)>,
    /// By their names in lower case. They hide built-in theories, so that a new one breaks no file.
    pub named: HashMap<String, (Class, DeclaredAt)>,
    /// The theory whose axioms are being listed.
    pub open: Option<(String, DeclaredAt)>,
    pub built_in: HashMap<Theory, Class>,
    /// The document's `theory` line and axioms that are in force, while no statement has been made under them.
    pub unused: Vec<Span>,
}

pub struct Files<'a> {
    pub includes: &'a Includes,
    /// The files under way, the innermost last, and all that have been entered.
    pub stack: Vec<usize>,
    pub entered: Vec<usize>,
    /// The file under way has been read before, so its names stand.
    pub is_repeat: bool,
}

impl<'a> Files<'a> {
    pub fn new(includes: &'a Includes) -> Self {
        Self { includes, stack: vec![0], entered: Vec::new(), is_repeat: false }
    }
}
