//! Names: definitions, operations, parameters and variables.

use super::ambiguity::{self, MiddleTerm};
use super::diagnostic::{Fault, fault};
use super::features::{Feature, Features};
use super::{Declaration, Document, Import, LineIndex, Meaning, Mention, Span};
use hashbrown::HashMap;
use ortho_logic::{Symbol, Term, Theory};
use ortho_support::text::excerpt;
use ortho_support::{counted, near_miss};
use std::path::Path;

/// Terms that expanding definitions may build in one file.
const EXPANSION_LIMIT: usize = 8_000_000;

/// The most bytes in a name. A statement's name becomes a file name, with `.json` and a temporary suffix after it.
const NAME_LIMIT: usize = 200;

pub fn within_limit(name: Span) -> Result<(), Fault> {
    match (name.end - name.start) as usize {
        ..=NAME_LIMIT => Ok(()),
        _ => fault(name, format!("a name has at most {NAME_LIMIT} bytes")),
    }
}

pub enum Binding {
    Definition {
        parameters: Vec<Term>,
        body: Term,
        /// The subterms of the body that contain a parameter.
        open: Vec<Term>,
        features: Vec<Feature>,
    },
    Operation(Symbol, usize),
    /// Its applications are terms until the parser makes them formulas.
    Predicate(usize),
    Broken,
}

/// Where a global name is declared.
#[derive(Clone, Copy)]
pub enum DeclaredAt {
    /// With its position among the declarations, which only an editor records.
    Here(Span, usize),
    Import(usize),
}

pub type Globals<'a> = HashMap<&'a str, (Binding, DeclaredAt)>;

/// A text that is read in place of a line of the document.
pub struct Foreign<'a> {
    pub name: &'a str,
    /// A built-in theory has none.
    pub path: Option<&'a Path>,
    pub lines: LineIndex,
    /// The line of the document that the text replaces.
    pub entry: Span,
}

#[derive(Default)]
pub struct Scope<'a> {
    pub text: &'a str,
    pub document: Document,
    /// Whether to record the places of names for an editor. It is off while an included text is read.
    pub for_editor: bool,
    /// Whether an editor wants to know all about imports.
    keeps_imports: bool,
    /// `None` after a `theory` line with an error.
    pub theory: Option<Theory>,
    /// What the `theory` line calls it.
    pub theory_name: &'a str,
    /// The operators that the current statement has used.
    pub features: Vec<Feature>,
    /// The current statement's chains that may be ambiguous. `premises` has the left sides of its `implies`.
    pub middle_terms: Vec<MiddleTerm>,
    pub premises: Vec<Span>,
    pub in_definition: bool,
    /// The built-in spellings that `op` and `pred` lines have given to the theory.
    pub declared: Features,
    pub foreign: Option<Foreign<'a>>,
    /// Whether an included file could not be read, so that any unknown name may be one that it declares.
    pub lacks_file: bool,
    pub globals: Globals<'a>,
    /// The last global name to be claimed.
    newest: &'a str,
    /// Parameters and bound variables, which hide definitions.
    locals: HashMap<&'a str, Term>,
    /// The declarations of the names that are local to the current statement.
    local_declarations: HashMap<&'a str, usize>,
    expanded: usize,
    has_overflowed: bool,
}

impl<'a> Scope<'a> {
    pub fn new(text: &'a str, for_editor: bool) -> Self {
        Self { text, for_editor, keeps_imports: for_editor, ..Self::default() }
    }

    pub fn start_statement(&mut self) {
        self.features.clear();
        self.middle_terms.clear();
        self.premises.clear();
        self.locals.clear();
        self.local_declarations.clear();
    }

    /// Records a name for the editor, and returns its position. The parser fills in `whole`.
    pub fn declare(&mut self, meaning: Meaning, name: Span) -> usize {
        let index = self.document.declarations.len();
        if self.for_editor {
            self.document.declarations.push(Declaration { meaning, name, whole: name });
            self.mention(name, index);
        }
        index
    }

    pub fn mention(&mut self, span: Span, declaration: usize) {
        if self.for_editor {
            self.document.mentions.push(Mention(span, declaration));
        }
    }

    /// Records a global name. The parser fills in its statement.
    pub fn introduce(&mut self, meaning: Meaning, span: Span) -> DeclaredAt {
        let Some(Foreign { name, path, lines, entry }) = &self.foreign else {
            return DeclaredAt::Here(span, self.declare(meaning, span));
        };
        let line = lines.line_of(span.start);
        self.document.imports.push(Import {
            meaning,
            name: span.of(self.text).into(),
            statement: String::new(),
            variables: Vec::new(),
            source: (*name).into(),
            path: path.map(Path::to_owned),
            line,
            before: Span { start: lines.start(line), end: span.start }.of(self.text).into(),
            entry: *entry,
        });
        DeclaredAt::Import(self.document.imports.len() - 1)
    }

    /// Records a use of a global name.
    pub fn refer(&mut self, span: Span, origin: DeclaredAt) {
        match origin {
            DeclaredAt::Here(_, declaration) => self.mention(span, declaration),
            DeclaredAt::Import(import) => {
                self.document.import_mentions.extend(self.for_editor.then_some(Mention(span, import)))
            }
        }
    }

    /// "line 3", with its file if that may not be the one under way.
    pub fn place(&self, origin: DeclaredAt) -> String {
        match origin {
            DeclaredAt::Here(span, _) if self.foreign.is_none() => format!("line {}", self.document.line(span)),
            DeclaredAt::Here(span, _) => format!("line {} of the including file", self.document.line(span)),
            DeclaredAt::Import(import) => {
                let Import { line, source, .. } = &self.document.imports[import];
                format!("line {} of `{}`", line + 1, excerpt(source))
            }
        }
    }

    /// Takes away the names that files have declared, and leaves those of built-in theories.
    pub fn hide_names(&mut self) -> Globals<'a> {
        let imports = &self.document.imports;
        let is_built_in = |origin| matches!(origin, DeclaredAt::Import(import) if imports[import].path.is_none());
        self.globals.extract_if(|_, global| !is_built_in(global.1)).collect()
    }

    /// An error about something that was never declared, unless a missing file may declare it.
    pub fn undeclared<T>(&self, span: Span, message: String) -> Result<T, Fault> {
        if self.lacks_file { Err(Fault::Inherited) } else { fault(span, message) }
    }

    fn mention_local(&mut self, span: Span, meaning: Meaning) {
        if self.for_editor {
            match self.local_declarations.get(span.of(self.text)) {
                Some(&declaration) => self.mention(span, declaration),
                None => {
                    let declaration = self.declare(meaning, span);
                    self.local_declarations.insert(span.of(self.text), declaration);
                }
            }
        }
    }

    /// Claims a global name. It counts as broken until [`Scope::bind`] completes it.
    pub fn reserve(&mut self, span: Span, meaning: Meaning) -> Result<(), Fault> {
        let name = span.of(self.text);
        within_limit(span)?;
        if let Some(&(_, first)) = self.globals.get(name) {
            return fault(span, format!("`{}` is already defined on {}", excerpt(name), self.place(first)));
        }
        let origin = self.introduce(meaning, span);
        self.globals.insert(name, (Binding::Broken, origin));
        self.newest = name;
        Ok(())
    }

    pub fn bind(&mut self, span: Span, binding: Binding) {
        self.globals.entry(span.of(self.text)).and_modify(|entry| entry.0 = binding);
    }

    /// A parameter gets a name that no user can write, so expanding a definition captures nothing.
    pub fn parameter(&mut self, span: Span) -> Result<Term, Fault> {
        ambiguity::variable(self.text, span)?;
        let term = self.document.arena.var(&format!("#{}", self.locals.len()));
        if self.locals.insert(span.of(self.text), term).is_some() {
            return fault(span, "this parameter is listed twice");
        }
        self.mention_local(span, Meaning::Parameter);
        Ok(term)
    }

    pub fn bound_variable(&mut self, span: Span) -> Result<Term, Fault> {
        let name = span.of(self.text);
        if self.globals.contains_key(name) {
            return fault(
                span,
                format!("`{}` is a `def`, an `op` or a `pred`; give the bound variable another name", excerpt(name)),
            );
        }
        self.apply(span, None)
    }

    pub fn require(&mut self, feature: Feature, span: Span) -> Result<(), Fault> {
        if !self.features.contains(&feature) {
            self.features.push(feature);
        }
        let Some(theory) = self.theory.filter(|_| !self.in_definition) else { return Ok(()) };
        match feature.lack(theory, self.theory_name, self.declared) {
            Some(lack) => self.undeclared(span, format!("`{}` needs {lack}", excerpt(span.of(self.text)))),
            None => Ok(()),
        }
    }

    /// The arity of a declared name or symbol, and whether it is a predicate.
    pub fn declared_as(&self, name: &str) -> Option<(usize, bool)> {
        match self.globals.get(name).filter(|_| !self.locals.contains_key(name))?.0 {
            Binding::Operation(_, arity) => Some((arity, false)),
            Binding::Predicate(arity) => Some((arity, true)),
            _ => None,
        }
    }

    /// The term for a name, alone or with arguments.
    pub fn apply(&mut self, span: Span, arguments: Option<&[Term]>) -> Result<Term, Fault> {
        let name = span.of(self.text);
        let local = self.locals.get(name).copied();
        if self.for_editor
            && let Some(&(_, origin)) = self.globals.get(name).filter(|_| local.is_none())
        {
            self.refer(span, origin);
        }
        let Some((binding, origin)) = self.globals.get(name).filter(|_| local.is_none()) else {
            if arguments.is_some() {
                let mut known: Vec<_> = self.globals.keys().copied().collect();
                known.sort_unstable();
                let hint = match near_miss(name, known) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => "declare it above with `def`, `op` or `pred`".into(),
                };
                return self.undeclared(span, format!("`{}` is not defined; {hint}", excerpt(name)));
            }
            within_limit(span).and_then(|()| ambiguity::variable(self.text, span))?;
            self.mention_local(span, Meaning::Variable);
            return Ok(local.unwrap_or_else(|| self.document.arena.var(name)));
        };
        let arguments = arguments.unwrap_or_default();
        let arity = match binding {
            Binding::Definition { parameters, .. } => parameters.len(),
            Binding::Operation(_, arity) | Binding::Predicate(arity) => *arity,
            Binding::Broken if self.in_definition && name == self.newest => {
                return fault(
                    span,
                    format!("`{}` is used in its own definition; a `def` cannot be recursive", excerpt(name)),
                );
            }
            Binding::Broken => return Err(Fault::Inherited),
        };
        if arguments.len() != arity {
            let line = self.place(*origin);
            let takes = counted(arity, "argument");
            return fault(
                span,
                format!("`{}` takes {takes} (see {line}), but has {} here", excerpt(name), arguments.len()),
            );
        }
        match binding {
            Binding::Definition { parameters, body, open, features } => {
                self.expanded += open.len();
                if self.expanded > EXPANSION_LIMIT && !open.is_empty() {
                    let first = !std::mem::replace(&mut self.has_overflowed, true);
                    let message = format!("definitions expand to more than the limit of {EXPANSION_LIMIT} terms");
                    return if first { fault(span, message) } else { Err(Fault::Inherited) };
                }
                let mut images: HashMap<Term, Term> =
                    parameters.iter().copied().zip(arguments.iter().copied()).collect();
                self.document.arena.substitute(open, &mut images);
                let term = images.get(body).copied().unwrap_or(*body);
                features.clone().into_iter().try_for_each(|feature| self.require(feature, span))?;
                Ok(term)
            }
            Binding::Operation(symbol, _) => Ok(self.document.arena.op(*symbol, arguments)),
            Binding::Predicate(_) => {
                let symbol = self.document.arena.symbol(name);
                Ok(self.document.arena.op(symbol, arguments))
            }
            Binding::Broken => Err(Fault::Inherited),
        }
    }

    /// Completes the `def` whose name is at `span`.
    pub fn define(&mut self, span: Span, parameters: Vec<Term>, body: Term) {
        let mut open = Vec::new();
        if !parameters.is_empty() {
            let arena = &self.document.arena;
            let mut tainted: hashbrown::HashSet<Term> = parameters.iter().copied().collect();
            for term in arena.subterms([body]) {
                self.expanded += 1;
                if arena.arguments(term).iter().any(|argument| tainted.contains(argument)) {
                    tainted.insert(term);
                    open.push(term);
                }
            }
        }
        if let Some(&(_, DeclaredAt::Import(import))) =
            self.globals.get(span.of(self.text)).filter(|_| self.keeps_imports)
        {
            let Document { arena, imports, .. } = &mut self.document;
            imports[import].variables =
                arena.variables([body]).into_iter().map(|variable| arena.name_of(variable).into()).collect();
        }
        self.bind(span, Binding::Definition { parameters, body, open, features: self.features.clone() });
    }
}
