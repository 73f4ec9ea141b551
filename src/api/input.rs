//! Text from a caller or from a file, and the declarations that it is read under.

use super::error::{Error, unusable};
use crate::inputs::foreign::{self, Language};
use crate::inputs::source::Source;
use ortho_logic::{Problem, Theory};
use ortho_syntax::lex::is_identifier;
use ortho_syntax::provers::Formulas;
use ortho_syntax::{Document, Reading, Role, Span, print};
use std::path::{Path, PathBuf};

/// An operation or a predicate that a [built](Input::Built) text uses.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    /// A word such as `f`, or a sign such as `+`.
    pub name: String,
    /// The number of its arguments.
    pub arity: usize,
    /// Whether it gives a truth value and not an element.
    pub is_predicate: bool,
}

/// Statements, axioms, a term or a certificate. A `&str` converts to it.
///
/// An `include` in it reads files, relative to the current folder if the input is no file itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// The bytes of a text, in any encoding that the command reads. A line without a keyword is a statement.
    Text(Vec<u8>),
    /// A file, whose extension names its language.
    File(PathBuf),
    /// Text that a program has printed, and the symbols that it uses. They need no declarations, and every other name
    /// is a variable.
    Built(String, Vec<Symbol>),
}

impl From<&str> for Input {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

/// A text that includes no file, in which a line without a keyword has this role.
pub fn parse(text: &str, theory: Theory, role: Role) -> Result<Document, Error> {
    let text = ortho_support::text::tidied(text);
    let document = Document::parse(&text, Reading { theory, bare: Some(role), for_editor: false });
    let errors = document.diagnostics.iter().map(|error| error.render("input", &text, &document.lines));
    if document.diagnostics.is_empty() { Ok(document) } else { Err(Error::Input(ortho_support::joined(errors, "\n"))) }
}

/// The lines that declare those of the symbols that the theory lacks and that can be written.
fn declarations<'a>(theory: Theory, symbols: impl Iterator<Item = &'a Symbol>) -> String {
    let is_sound = |text: &str, role| {
        Document::parse(text, Reading { theory, bare: Some(role), for_editor: false }).diagnostics.is_empty()
    };
    let mut lines = String::new();
    for Symbol { name, arity, is_predicate } in symbols.filter(|symbol| !symbol.name.contains(['\n', '\r', '#'])) {
        let line = print::declaration(name, *arity);
        let usage = line.trim_start_matches("op ");
        let line = format!("{} {usage}", if *is_predicate { "pred" } else { "op" });
        let is_given = !is_identifier(name) && is_sound(usage, if *is_predicate { Role::Goal } else { Role::Term });
        if !is_given && is_sound(&format!("{lines}{line}"), Role::Goal) {
            lines += &line;
        }
    }
    lines
}

/// Whether a text says for itself what its symbols are.
fn declares(text: &str) -> bool {
    let is_keyword =
        |word: &str| ["op", "pred", "theory", "include"].iter().any(|keyword| word.eq_ignore_ascii_case(keyword));
    text.lines().any(|line| line.split(char::is_whitespace).next().is_some_and(is_keyword))
}

/// An input that has been read.
pub(super) struct Text {
    pub source: Source,
    /// Those of a built text, in which every other name is a variable.
    symbols: Option<Vec<Symbol>>,
}

impl Input {
    pub(super) fn read(&self) -> Result<Text, Error> {
        let inline =
            |bytes: &[u8]| Source { name: "<input>".into(), is_inline: true, ..Source::decoded(Path::new(""), bytes) };
        Ok(match self {
            Self::Text(bytes) => Text { source: inline(bytes), symbols: None },
            Self::File(path) => Text { source: Source::file(path).map_err(unusable)?, symbols: None },
            Self::Built(text, symbols) => Text { source: inline(text.as_bytes()), symbols: Some(symbols.clone()) },
        })
    }
}

impl Text {
    fn after(&self, preamble: &str) -> Source {
        let Source { name, path, text, is_inline, has_crlf } = &self.source;
        let text = format!("{preamble}{text}");
        Source { name: name.clone(), path: path.clone(), text, is_inline: *is_inline, has_crlf: *has_crlf }
    }

    /// As a whole file, which names its theory.
    pub fn in_theory(&self, theory: Theory) -> Source {
        self.after(&format!("theory {theory}\n{}", declarations(theory, self.symbols.iter().flatten())))
    }

    /// It may use the symbols of `setting`, unless it has declarations of its own.
    pub fn parse(&self, theory: Theory, role: Role, setting: &[Symbol]) -> Result<Document, Error> {
        let setting = if declares(&self.source.text) { &[] } else { setting };
        let setting = setting.iter().filter(|symbol| self.symbols.is_none() || !is_identifier(&symbol.name));
        let preamble = declarations(theory, self.symbols.iter().flatten().chain(setting));
        let (mut document, shift) = (self.after(&preamble).parse(theory, role), preamble.len() as u32);
        for Span { start, end } in
            document.diagnostics.iter_mut().chain(&mut document.warnings).map(|diagnostic| &mut diagnostic.span)
        {
            (*start, *end) = (start.saturating_sub(shift), end.saturating_sub(shift));
        }
        match document.diagnostics.is_empty() {
            true => Ok(document),
            false => Err(Error::Input(self.source.render(&document.diagnostics))),
        }
    }

    /// The formulas and the problems of another prover's input. `None` for the `.ortho` language.
    pub fn first_order(&self) -> Result<Option<(Formulas, Vec<Problem>)>, Error> {
        let (source, name) = (&self.source, &self.source.name);
        let syntax = match Language::of(&source.path, &source.text) {
            Language::Metamath => return Err(Error::Input(format!("{name}: only the command reads Metamath"))),
            language if let Some(syntax) = language.first_order() => syntax,
            _ => return Ok(None),
        };
        let formulas = foreign::first_order(source, syntax).map_err(|refusal| Error::Input(refusal.message()))?;
        if formulas.inputs.is_empty() {
            return Err(Error::Input(format!("{name}:1: there is no formula")));
        }
        let [_, stem] = foreign::names(source);
        let problems = formulas.problems(if source.is_inline { "input" } else { &stem });
        Ok(Some((formulas, problems)))
    }

    /// Each `goal` and `refute`, with its role and its line. There is at least one.
    pub fn statements(&self, document: &Document) -> Result<Vec<(Problem, Role, usize)>, Error> {
        self.ensure_goals(document)?;
        let goals = document.statements.iter().filter(|statement| statement.role != Role::Term);
        Ok(goals.map(|goal| (document.problem(goal), goal.role, document.line(goal.span))).collect())
    }

    pub fn ensure_goals(&self, document: &Document) -> Result<(), Error> {
        match document.statements.iter().any(|statement| statement.role != Role::Term) {
            true => Ok(()),
            false => Err(Error::Input(format!("{}: there is no `goal` and no `refute`", self.source.name))),
        }
    }

    /// The problem of its one statement, which has this role.
    pub fn single(&self, theory: Theory, role: Role, setting: &[Symbol]) -> Result<Problem, Error> {
        let document = self.parse(theory, role, setting)?;
        let wanted = if role == Role::Term { "term" } else { "formula" };
        match &document.statements[..] {
            [statement] if statement.role == role => Ok(document.problem(statement)),
            _ => Err(Error::Input(format!("{}: expected exactly one {wanted}", self.source.name))),
        }
    }
}
