//! One version of a document, parsed, and what is known of its statements.

use super::foreign::Foreign;
use super::settings::{Client, Settings};
use super::text::{Text, path};
use crate::inputs::Files;
use ortho_logic::{Problem, Theory};
use ortho_portfolio::{Answer, LemmaSource, Library, Limits, Verdict, solve};
use ortho_syntax::lex::{Lexer, is_symbol, lex};
use ortho_syntax::provers::Syntax;
use ortho_syntax::{Document, Import, Includes, Mention, Reading, Role, Span, Statement};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The work, of a few milliseconds, that a statement gets before it goes to the background.
const QUICK: u64 = 5_000_000;
/// The work for a normal form that an editor waits for.
pub const INTERACTIVE: u64 = 100_000_000;

/// Stands for a statement's meaning and its role, which steers the search: not its name, layout or place.
pub type Key = u128;

pub struct Snapshot {
    pub uri: String,
    pub text: Text,
    pub includes: Includes,
    pub library: Library,
    pub keys: Vec<Key>,
    /// The problems of another prover's file. Its `library` has only their places.
    pub foreign: Option<Foreign>,
}

fn includes(uri: &str, text: &Text, files: &Files) -> Includes {
    path(uri).map(|path| files.includes(&path, &text.string)).unwrap_or_default()
}

impl Snapshot {
    pub fn new(uri: String, text: Text, syntax: Option<Syntax>, theory: Theory, files: &Files) -> Self {
        if let Some(syntax) = syntax {
            let (foreign, document) = Foreign::read(files, syntax, &uri, &text.string);
            let (keys, library) = (foreign.digests(), Library::new(document));
            return Self { uri, text, includes: Includes::default(), keys, library, foreign: Some(foreign) };
        }
        let includes = includes(&uri, &text, files);
        let document = Document::parse_with(&text.string, Reading { theory, bare: None, for_editor: true }, &includes);
        let digests = document.digests().into_iter().zip(&document.statements);
        let keys = digests.map(|(digest, statement)| digest ^ Key::from(statement.role == Role::Refute)).collect();
        Self { uri, text, includes, keys, library: Library::new(document), foreign: None }
    }

    /// Whether the files that it includes are as they were.
    pub fn is_current(&self, files: &Files) -> bool {
        match &self.foreign {
            Some(foreign) => foreign.included.iter().all(|included| included.is_current(files)),
            None => self.document().included.is_empty() || self.includes == includes(&self.uri, &self.text, files),
        }
    }

    pub fn problem(&self, index: usize) -> &Arc<Problem> {
        self.foreign.as_ref().map_or_else(|| self.library.problem(index), |foreign| foreign.problem(index))
    }

    /// The search of `ortho prove`, which gives the goals of another prover's file no lemmas.
    pub fn solve(&self, index: usize, lemmas: LemmaSource, limits: &Limits) -> Answer {
        let Some(foreign) = &self.foreign else { return self.library.solve(index, lemmas, limits) };
        let limits = Limits { hints: foreign.hints.clone(), ..limits.clone() };
        solve(self.problem(index).clone(), false, &Vec::new, &limits).decoded(&foreign.formulas.encoding)
    }

    /// Whether it is another prover's file without a goal, whose one statement claims falsehood.
    pub fn asks_for_a_contradiction(&self) -> bool {
        self.foreign.as_ref().is_some_and(|foreign| !foreign.has_goal())
    }

    /// Whether the verdict is the one that the statement expects. Another prover's file takes either.
    pub fn is_as_stated(&self, statement: &Statement, verdict: &Verdict) -> bool {
        if self.foreign.is_some() { verdict.certificate().is_some() } else { verdict.meets(statement.role) }
    }

    /// A countermodel, or a proof that needs no lemmas, if a quick search finds one.
    pub fn quick(&self, index: usize, limits: &Limits) -> Option<Answer> {
        let wants_lemmas = AtomicBool::new(false);
        let lemmas = || {
            wants_lemmas.store(true, Ordering::Relaxed);
            Vec::new()
        };
        let answer = self.solve(index, &lemmas, &Limits { work: QUICK, ..limits.clone() });
        match answer.verdict {
            Verdict::Proved(_) if !wants_lemmas.into_inner() => Some(answer),
            Verdict::Refuted(_) => Some(answer),
            _ => None,
        }
    }

    pub fn document(&self) -> &Document {
        &self.library.document
    }

    pub fn source(&self, span: Span) -> &str {
        span.of(&self.text.string)
    }

    /// The statements that get a verdict, with their positions.
    pub fn goals(&self) -> impl Iterator<Item = (usize, &Statement)> {
        self.document().statements.iter().enumerate().filter(|(_, statement)| statement.role != Role::Term)
    }

    /// The statement on whose lines `offset` is.
    pub fn statement_at(&self, offset: usize) -> Option<(usize, &Statement)> {
        let statements = &self.document().statements;
        let index = statements.partition_point(|statement| statement.span.start as usize <= offset).checked_sub(1)?;
        let lines = &self.text.lines;
        (lines.line_of(offset as u32) <= lines.line_of(statements[index].span.end)).then(|| (index, &statements[index]))
    }

    /// A name from another file, unless one of the document's own starts at `offset`.
    pub fn import_at(&self, offset: usize) -> Option<(Mention, &Import)> {
        let touched = self.document().import_mentions.iter().filter(|mention| mention.0.touches(offset));
        let mention = *touched.max_by_key(|mention| mention.0.start)?;
        let is_hidden = self.mention_at(offset).is_some_and(|local| local.0.start > mention.0.start);
        (!is_hidden).then(|| (mention, &self.document().imports[mention.1]))
    }

    /// The tokens, with the symbols that included files declare.
    pub fn tokens(&self) -> Lexer<'_> {
        let mut lexer = lex(&self.text.string);
        lexer.symbols.extend(self.document().imports.iter().map(|import| &*import.name).filter(|name| is_symbol(name)));
        lexer
    }

    pub fn mention_at(&self, offset: usize) -> Option<Mention> {
        self.document()
            .mentions
            .iter()
            .copied()
            .filter(|mention| mention.0.touches(offset))
            .max_by_key(|mention| mention.0.start)
    }
}

/// What a request about a document works on, away from the main loop.
pub struct View {
    pub snapshot: Arc<Snapshot>,
    /// For each statement, its answer, unless that is still being searched for.
    pub answers: Vec<Option<Arc<Answer>>>,
    /// The open documents that include it.
    pub includers: Vec<Arc<Snapshot>>,
    pub settings: Settings,
    pub client: Client,
}

impl std::ops::Deref for View {
    type Target = Snapshot;

    fn deref(&self) -> &Snapshot {
        &self.snapshot
    }
}

impl View {
    pub fn limits(&self, work: u64) -> Limits {
        Limits { work, ..self.settings.limits.clone() }
    }

    /// The answer, if it is known or a quick search settles it.
    pub fn answer(&self, index: usize) -> Option<Arc<Answer>> {
        let quick = || self.quick(index, &self.settings.limits);
        let is_goal = self.document().statements[index].role != Role::Term;
        self.answers[index].clone().or_else(|| is_goal.then(quick)?.map(Arc::new))
    }
}
