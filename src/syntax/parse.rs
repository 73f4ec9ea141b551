//! Statements. After an error the parser goes on at the next line that is not indented.

use super::expression::{Value, expression};
use super::lex::{Kind, Lexer, Token, is_identifier, lex};
use super::scope::{Binding, Fault, Scope, fault};
use super::{Document, LineIndex, Meaning, Role, Span, Statement};
use crate::support::{near_miss, text::excerpt};
use crate::term::{Clause, Formula, Term, Theory};
use hashbrown::HashMap;

pub const KEYWORDS: [&str; 7] = ["theory", "goal", "refute", "term", "axiom", "def", "op"];
/// A name becomes a file name, with `.json` and a temporary suffix after it.
const NAME_LIMIT: usize = 200;

/// How to read a text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    /// The theory before the first `theory` line.
    pub theory: Theory,
    /// What a line without a keyword is. `None` makes it an error.
    pub bare: Option<Role>,
    /// Whether to record the places of names and subterms.
    pub for_editor: bool,
}

/// The tokens of one statement at a time, without comments.
#[derive(Clone)]
pub struct Tokens<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    next: Option<Token>,
    /// The last token that was taken.
    pub last: Span,
}

impl Tokens<'_> {
    pub fn peek(&self) -> Option<Token> {
        self.next.filter(|token| !token.leads)
    }

    /// The token after the next.
    fn second(&self) -> Option<Token> {
        let mut ahead = self.clone();
        ahead.advance();
        ahead.peek()
    }

    pub fn advance(&mut self) {
        self.last = self.next.map_or(self.last, |token| token.span);
        self.next = self.lexer.find(|token| token.kind != Kind::Comment);
    }

    pub fn take(&mut self, kind: Kind) -> Option<Span> {
        self.peek().filter(|token| token.kind == kind)?;
        self.advance();
        Some(self.last)
    }

    /// The next token, or the last one at the end of the statement.
    pub fn here(&self) -> Span {
        self.peek().map_or(self.last, |token| token.span)
    }

    pub fn expected<T>(&self, what: &str) -> Result<T, Fault> {
        let found = excerpt(self.here().of(self.text));
        let hint = match found.as_str() {
            "<" => "; the order is written `<=`",
            ">" => "; the order is written `>=`",
            "=>" => "; write `==>` after hypotheses, or `->` for implication",
            "==" => "; equality is written `=`",
            "-" => "; a complement is written `a'` or `~a`",
            arrow if arrow.starts_with("->") && arrow.len() > 2 => "; the quantum implications are `->0` to `->5`",
            word if KEYWORDS.contains(&word) => "; an indented line continues the statement above it",
            _ => "",
        };
        match self.peek() {
            Some(_) => fault(self.here(), format!("expected {what}, found `{found}`{hint}")),
            None => fault(self.last, format!("expected {what} after `{found}`")),
        }
    }

    fn require(&mut self, kind: Kind, what: &str) -> Result<Span, Fault> {
        self.take(kind).map_or_else(|| self.expected(what), Ok)
    }

    pub fn identifier(&mut self, what: &str) -> Result<Span, Fault> {
        if !is_identifier(self.here().of(self.text)) {
            return self.expected(what);
        }
        self.require(Kind::Word, what)
    }

    fn end(&self) -> Result<(), Fault> {
        self.peek().map_or(Ok(()), |_| self.expected("the end of the statement"))
    }

    /// Whether a `:` ends a run of words and commas, which is then a name and a `using` list.
    fn has_header(&self) -> bool {
        let mut ahead = self.clone();
        while ahead.take(Kind::Word).or_else(|| ahead.take(Kind::Comma)).or_else(|| ahead.take(Kind::Stray)).is_some() {
        }
        ahead.take(Kind::Colon).is_some()
    }
}

/// What is known of a statement's name.
struct Named {
    span: Span,
    declaration: usize,
    role: Role,
    /// Its position among the statements, unless it was left out.
    position: Option<usize>,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    scope: Scope<'a>,
    names: HashMap<&'a str, Named>,
    axiom_names: HashMap<&'a str, Named>,
    first_axiom: usize,
    /// An axiom in force has an error, so verdicts would be about the wrong class.
    axiom_missing: bool,
}

impl Document {
    pub fn parse(text: &str, reading: Reading) -> Self {
        let mut scope = Scope::new(text, reading.for_editor);
        scope.theory = Some(reading.theory);
        scope.document.lines = LineIndex::new(text);
        let tokens = Tokens { text, lexer: lex(text), next: None, last: Span::default() };
        let mut parser = Parser {
            tokens,
            scope,
            names: HashMap::new(),
            axiom_names: HashMap::new(),
            first_axiom: 0,
            axiom_missing: false,
        };
        parser.tokens.advance();
        while let Some(first) = &mut parser.tokens.next {
            first.leads = false;
            let (start, declared) = (first.span, parser.scope.document.declarations.len());
            parser.scope.start_statement();
            if let Err(Fault::New(diagnostic)) = parser.statement(start, reading.bare) {
                parser.scope.document.diagnostics.push(diagnostic);
            }
            while parser.tokens.peek().is_some() {
                parser.tokens.advance();
            }
            let whole = start.to(parser.tokens.last);
            parser.scope.document.declarations[declared..].iter_mut().for_each(|declaration| declaration.whole = whole);
        }
        parser.scope.document
    }
}

impl Parser<'_> {
    fn statement(&mut self, first: Span, bare: Option<Role>) -> Result<(), Fault> {
        let word = first.of(self.scope.text);
        let keyword = KEYWORDS.into_iter().find(|keyword| word.eq_ignore_ascii_case(keyword));
        self.scope.in_definition = false;
        // No claim starts with two words, unless the second is an operator or `using`.
        let is_word = |next: Token| {
            let text = next.span.of(self.scope.text);
            next.kind == Kind::Word && text.len() > 1 && !text.eq_ignore_ascii_case("using")
        };
        let is_misspelt =
            || word.len() > 3 && self.tokens.second().is_some_and(is_word) && near_miss(word, KEYWORDS).is_some();
        if let (None, Some(role)) = (keyword, bare)
            && !is_misspelt()
        {
            return self.claim(role, Span { start: first.start, end: first.start });
        }
        self.tokens.advance();
        let Some(keyword) = keyword else {
            let meant = near_miss(word, KEYWORDS).filter(|_| word.len() > 1 && is_identifier(word));
            // What the line would have declared is missing, and must not cause errors of its own.
            match meant {
                Some("theory") => self.scope.theory = None,
                Some("axiom") => self.axiom_missing = true,
                Some("def" | "op") => drop(self.global_name(Meaning::Definition)),
                Some(_) => drop(self.header(Role::Goal)),
                None => {}
            }
            let hint = meant.map_or_else(
                || format!("a statement starts with one of {}, and a continued line is indented", KEYWORDS.join(", ")),
                |meant| format!("did you mean `{meant}`?"),
            );
            return fault(first, format!("unknown keyword `{}`; {hint}", excerpt(word)));
        };
        match keyword {
            "theory" => self.theory(),
            "def" => self.definition(),
            "op" => self.operation(),
            "goal" => self.claim(Role::Goal, first),
            "refute" => self.claim(Role::Refute, first),
            "term" => self.claim(Role::Term, first),
            _ => self.claim(Role::Axiom, first).inspect_err(|_| self.axiom_missing = true),
        }
    }

    fn theory(&mut self) -> Result<(), Fault> {
        (self.scope.theory, self.axiom_missing) = (None, false);
        self.first_axiom = self.scope.document.axioms.len();
        self.axiom_names.clear();
        let name = self.tokens.require(Kind::Word, "a theory's name")?;
        let theory = name.of(self.scope.text).parse::<Theory>().or_else(|error| fault(name, error.to_string()))?;
        self.tokens.end()?;
        self.scope.theory = Some(theory);
        Ok(())
    }

    fn global_name(&mut self, meaning: Meaning) -> Result<Span, Fault> {
        let name = self.tokens.identifier("a name")?;
        self.scope.reserve(name, meaning)?;
        Ok(name)
    }

    fn parameters(&mut self) -> Result<Vec<Term>, Fault> {
        let mut parameters = Vec::new();
        if self.tokens.take(Kind::Open).is_some() {
            while self.tokens.take(Kind::Close).is_none() {
                if !parameters.is_empty() {
                    self.tokens.require(Kind::Comma, "`,` or `)`")?;
                }
                parameters.push(self.scope.parameter(self.tokens.identifier("a parameter's name")?)?);
            }
        }
        Ok(parameters)
    }

    fn definition(&mut self) -> Result<(), Fault> {
        let name = self.global_name(Meaning::Definition)?;
        let parameters = self.parameters()?;
        self.tokens.require(Kind::Define, "`:=`")?;
        self.scope.in_definition = true;
        let body = expression(&mut self.tokens, &mut self.scope)?.term()?;
        self.tokens.end()?;
        self.scope.define(name, parameters, body);
        Ok(())
    }

    fn operation(&mut self) -> Result<(), Fault> {
        let name = self.global_name(Meaning::Operation)?;
        let arity = self.parameters()?.len();
        self.tokens.end()?;
        let symbol = self.scope.document.arena.symbol(name.of(self.scope.text));
        self.scope.bind(name, Binding::Operation(symbol, arity));
        Ok(())
    }

    /// `NAME using A, B:`, any part of which may be left out. Returns the name and the lemmas.
    fn header(&mut self, role: Role) -> Result<(Option<Span>, Vec<usize>), Fault> {
        if !self.tokens.has_header() {
            return Ok((None, Vec::new()));
        }
        let text = self.scope.text;
        let at_using =
            |tokens: &Tokens| tokens.peek().is_some_and(|token| token.span.of(text).eq_ignore_ascii_case("using"));
        let is_unnamed = at_using(&self.tokens) && self.tokens.second().is_none_or(|next| next.kind != Kind::Colon);
        let name = if is_unnamed { None } else { self.tokens.take(Kind::Word) };
        if let Some(span) = name {
            let names = if role == Role::Axiom { &mut self.axiom_names } else { &mut self.names };
            if let Some(first) = names.get(span.of(text)) {
                let line = self.scope.document.line(first.span);
                return fault(span, format!("the name `{}` is already used on line {line}", excerpt(span.of(text))));
            }
            if span.of(text).len() > NAME_LIMIT {
                return fault(span, format!("a name has at most {NAME_LIMIT} bytes"));
            }
            let declaration = self.scope.declare(Meaning::Statement, span);
            names.insert(span.of(text), Named { span, declaration, role, position: None });
        }
        let mut using = Vec::new();
        if matches!(role, Role::Goal | Role::Refute) && at_using(&self.tokens) {
            self.tokens.advance();
            loop {
                let lemma = self.tokens.require(Kind::Word, "the name of an earlier goal")?;
                using.extend(self.lemma(lemma, name)?);
                if self.tokens.take(Kind::Comma).is_none() {
                    break;
                }
            }
        }
        self.tokens.require(Kind::Colon, "`:` (a name is letters, digits and `_`)")?;
        Ok((name, using))
    }

    /// The position of the goal that `using` names. An axiom is always in use, so it has none.
    fn lemma(&mut self, span: Span, user: Option<Span>) -> Result<Option<usize>, Fault> {
        let name = span.of(self.scope.text);
        let earlier = self.names.get(name).filter(|named| Some(named.span) != user);
        let Some(&Named { declaration, role, position, .. }) = earlier.or(self.axiom_names.get(name)) else {
            let mut known: Vec<_> =
                self.names.iter().filter(|(_, named)| Some(named.span) != user).map(|(name, _)| *name).collect();
            known.sort_unstable();
            let hint = near_miss(name, known).map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
            return fault(span, format!("no earlier goal is called `{}`{hint}", excerpt(name)));
        };
        self.scope.mention(span, declaration);
        match role {
            Role::Axiom => return Ok(None),
            Role::Goal => {}
            _ => return fault(span, format!("`{}` is not a `goal`, so it cannot be a lemma", excerpt(name))),
        }
        let position = position.ok_or(Fault::Inherited)?;
        let needed = self.scope.document.statements[position].theory;
        match self.scope.theory {
            Some(theory) if !theory.includes(needed) => {
                fault(span, format!("`{}` is a goal of `{needed}`, which `{theory}` does not include", excerpt(name)))
            }
            _ => Ok(Some(position)),
        }
    }

    fn claim(&mut self, role: Role, keyword: Span) -> Result<(), Fault> {
        let (name, using) = self.header(role)?;
        let (mut hypotheses, mut hypothesis_spans, mut links) = (Vec::new(), Vec::new(), Vec::new());
        let mut last = expression(&mut self.tokens, &mut self.scope)?;
        while role != Role::Term && self.tokens.peek().is_some() {
            hypothesis_spans.push(last.span);
            hypotheses.push(last.formula()?.0);
            let claim_follows = self.tokens.take(Kind::Comma).is_none() && self.tokens.take(Kind::Entails).is_some();
            last = expression(&mut self.tokens, &mut self.scope)?;
            if claim_follows {
                break;
            }
            if self.tokens.peek().is_none() {
                return self.tokens.expected("`==>` and a claim");
            }
        }
        self.tokens.end()?;
        let claim_span = last.span;
        if let Value::Chain(chain, ..) = &last.value
            && chain.len() > 1
        {
            links.extend(chain.iter().map(|link| link.1));
        }
        let claim = if role == Role::Term { Formula::Eq(last.term()?, last.term()?) } else { last.formula()?.0 };
        let theory =
            self.scope.theory.filter(|_| !self.axiom_missing || role == Role::Axiom).ok_or(Fault::Inherited)?;
        let name = name.map_or("", |span| span.of(self.scope.text));
        let document = &mut self.scope.document;
        let mut statement = Statement {
            role,
            theory,
            clause: Clause::new(name, hypotheses, claim),
            axioms: 0..0,
            using,
            span: keyword.to(self.tokens.last),
            keyword,
            hypotheses: hypothesis_spans,
            claim: claim_span,
            links,
        };
        if role == Role::Axiom {
            if name.is_empty() {
                statement.clause.name = format!("axiom_{}", document.axioms.len() - self.first_axiom + 1);
            }
            document.axioms.push(statement);
            return Ok(());
        }
        if role != Role::Term {
            statement.axioms = self.first_axiom..document.axioms.len();
        }
        self.names.entry(name).and_modify(|named| named.position = Some(document.statements.len()));
        document.statements.push(statement);
        Ok(())
    }
}
