//! Expressions by operator precedence, and the formulas that they stand for.

use super::lex::{Kind, Token, tokens};
use super::{Fault, Syntax, inappropriate, malformed};
use crate::support::text::excerpt;
use crate::syntax::Span;
use hashbrown::HashMap;

/// Trees are walked by recursion, so their depth is bounded.
pub const DEPTH_LIMIT: usize = 500;
const QUANTIFIER_LEVEL: u32 = 750;
const ANY_LEVEL: u32 = 1000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A function or a predicate.
    Name(String),
    Variable(String),
    Equal,
    Not,
    And,
    Or,
    Iff,
    Forall(String),
    Exists(String),
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub head: Head,
    pub parts: Vec<Tree>,
    pub span: Span,
    depth: usize,
}

/// Trees are equal wherever they stand.
impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        (&self.head, &self.parts) == (&other.head, &other.parts)
    }
}

impl Eq for Tree {}

impl std::hash::Hash for Tree {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (&self.head, &self.parts).hash(state);
    }
}

impl Tree {
    pub fn new(head: Head, parts: Vec<Self>, span: Span) -> Self {
        Self { head, depth: 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0), parts, span }
    }

    pub fn negated(self) -> Self {
        let span = self.span;
        Self::new(Head::Not, vec![self], span)
    }

    pub fn name(&self) -> &str {
        if let Head::Name(name) = &self.head { name } else { "" }
    }

    /// Gives connectives and variables their heads. `connective` has the first for those that it knows.
    pub fn resolved(
        self,
        is_variable: &impl Fn(&str) -> bool,
        connective: &impl Fn(&str) -> &'static str,
        bound: &mut Vec<String>,
    ) -> Self {
        let (outer, span) = (bound.len(), self.span);
        if let Head::Forall(name) | Head::Exists(name) = &self.head {
            bound.push(name.clone());
        }
        let mut parts: Vec<_> =
            self.parts.into_iter().map(|part| part.resolved(is_variable, connective, bound)).collect();
        bound.truncate(outer);
        let Head::Name(name) = self.head else { return Self::new(self.head, parts, span) };
        let meaning = connective(&name);
        let head = match (meaning, parts.len()) {
            (_, 0) if bound.contains(&name) || is_variable(&name) => Head::Variable(name),
            ("true", 0) | ("and" | "nand", 2..) => Head::And,
            ("false", 0) | ("or" | "nor", 2..) => Head::Or,
            ("equal" | "unequal", 2) => Head::Equal,
            ("iff" | "xor", 2) => Head::Iff,
            ("not", 1) => Head::Not,
            ("implies" | "follows", 2) => {
                let premise = parts.remove(usize::from(meaning == "follows"));
                parts.insert(0, premise.negated());
                Head::Or
            }
            _ => return Self::new(Head::Name(name), parts, span),
        };
        let tree = Self::new(head, parts, span);
        if ["nand", "nor", "unequal", "xor"].contains(&meaning) { tree.negated() } else { tree }
    }
}

/// How an operator takes its arguments. A higher level binds less tightly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Infix,
    Left,
    Right,
    /// Associative: a chain becomes one node.
    Chain,
    Prefix,
    Postfix,
}

pub struct Parser {
    syntax: Syntax,
    tokens: Vec<Token>,
    position: usize,
    nesting: usize,
    /// By symbol, and by whether it stands before its first argument.
    pub operators: HashMap<(String, bool), (u32, Fixity)>,
}

impl Parser {
    pub fn new(text: &str, syntax: Syntax, operators: &[(u32, Fixity, &str)]) -> Result<Self, Fault> {
        let mut parser =
            Self { syntax, tokens: tokens(text, syntax)?, position: 0, nesting: 0, operators: HashMap::new() };
        operators.iter().for_each(|&(level, fixity, symbols)| {
            symbols.split(' ').for_each(|symbol| parser.declare(symbol, level, fixity))
        });
        Ok(parser)
    }

    pub fn declare(&mut self, symbol: &str, level: u32, fixity: Fixity) {
        self.operators.insert((symbol.to_owned(), fixity == Fixity::Prefix), (level, fixity));
    }

    pub fn peek(&self, ahead: usize) -> &Token {
        &self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub fn advance(&mut self) -> Token {
        let token = self.peek(0).clone();
        self.position += 1;
        token
    }

    pub fn is_at(&self, symbol: &str) -> bool {
        self.peek(0).kind == Kind::Symbol && self.peek(0).text == symbol
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        self.is_at(symbol).then(|| self.position += 1).is_some()
    }

    pub fn unexpected<T>(&self, wanted: &str) -> Result<T, Fault> {
        let Token { kind, text, span } = self.peek(0);
        malformed(
            *span,
            if *kind == Kind::End {
                format!("expected {wanted}, but the file ends")
            } else {
                format!("expected {wanted}, found `{}`", excerpt(text))
            },
        )
    }

    pub fn expect(&mut self, symbol: &str) -> Result<(), Fault> {
        if self.eat(symbol) { Ok(()) } else { self.unexpected(&format!("`{symbol}`")) }
    }

    pub fn name(&mut self) -> Result<Token, Fault> {
        if matches!(self.peek(0).kind, Kind::Word | Kind::Quoted) {
            Ok(self.advance())
        } else {
            self.unexpected("a name")
        }
    }

    /// Passes over tokens, brackets included, up to `end` outside all brackets.
    pub fn skip_to(&mut self, end: &str) -> Result<(), Fault> {
        let mut depth = 0usize;
        while (depth > 0 || !self.is_at(end)) && self.peek(0).kind != Kind::End {
            depth = (depth + usize::from(self.is_at("(") || self.is_at("[")))
                .saturating_sub(usize::from(self.is_at(")") || self.is_at("]")));
            self.position += 1;
        }
        self.expect(end)
    }

    /// What `item` reads, separated by commas, up to `end`.
    pub fn list<T>(&mut self, end: &str, item: impl Fn(&mut Self) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        self.expect(end).map(|()| items)
    }

    fn operator(&self, is_prefix: bool) -> Option<(u32, Fixity)> {
        let token = self.peek(0);
        self.operators.get(&(token.text.clone(), is_prefix)).filter(|_| token.kind != Kind::Quoted).copied()
    }

    fn quantified(&mut self) -> Result<Option<Tree>, Fault> {
        let (first, follower) = (self.peek(0).clone(), self.peek(1).kind);
        let (is_universal, names) = match (self.syntax, first.kind, first.text.as_str()) {
            (Syntax::Tptp, Kind::Symbol, "!" | "?") => {
                self.advance();
                self.expect("[")?;
                let names = self.list("]", |parser| parser.name().map(|token| token.text))?;
                self.expect(":")?;
                (first.text == "!", names)
            }
            (Syntax::Ladr, Kind::Word, "all" | "exists") if follower == Kind::Word => {
                self.advance();
                (first.text == "all", vec![self.advance().text])
            }
            _ => return Ok(None),
        };
        let body = self.up_to(QUANTIFIER_LEVEL)?;
        if body.depth + names.len() > DEPTH_LIMIT {
            return too_deep(first.span);
        }
        let bind = |body, name| {
            Tree::new(if is_universal { Head::Forall(name) } else { Head::Exists(name) }, vec![body], first.span)
        };
        Ok(Some(names.into_iter().rev().fold(body, bind)))
    }

    fn operand(&mut self) -> Result<Tree, Fault> {
        if let Some(quantified) = self.quantified()? {
            return Ok(quantified);
        }
        if self.eat("(") {
            let inner = self.expression()?;
            return self.expect(")").map(|()| inner);
        }
        let (prefix, is_applied) =
            (self.operator(true), self.peek(1).text == "(" && self.peek(1).span.start == self.peek(0).span.end);
        let is_punctuation =
            self.peek(0).kind == Kind::Symbol && ["(", ")", "[", "]", ",", "."].contains(&self.peek(0).text.as_str());
        let token = if prefix.is_some() || (is_applied && !is_punctuation && self.syntax == Syntax::Ladr) {
            self.advance()
        } else {
            self.name()?
        };
        let parts = match prefix {
            Some((level, _)) => vec![self.up_to(level)?],
            None if self.eat("(") => self.list(")", Self::expression)?,
            None => Vec::new(),
        };
        // A quoted name is never a variable or a connective.
        let is_ordinary = token.kind != Kind::Quoted
            || (self.syntax == Syntax::Tptp
                && token.text.starts_with(|first: char| first.is_lowercase() || first == '"'));
        Ok(Tree::new(Head::Name(if is_ordinary { token.text } else { format!("'{}'", token.text) }), parts, token.span))
    }

    fn up_to(&mut self, limit: u32) -> Result<Tree, Fault> {
        self.nesting += 1;
        if self.nesting > DEPTH_LIMIT {
            return too_deep(self.peek(0).span);
        }
        let (mut left, mut last) = (self.operand()?, None);
        while let Some((level, fixity)) = self.operator(false).filter(|operator| operator.0 <= limit) {
            let token = self.advance();
            let continues = fixity == Fixity::Chain && left.name() == token.text;
            if last == Some(level) && !continues && matches!(fixity, Fixity::Infix | Fixity::Chain) {
                return malformed(token.span, format!("`{}` needs parentheses here", token.text));
            }
            let right = (fixity != Fixity::Postfix)
                .then(|| self.up_to(level - u32::from(fixity != Fixity::Right)))
                .transpose()?;
            if let (true, Some(right)) = (continues && last == Some(level), &right) {
                left.depth = left.depth.max(1 + right.depth);
                left.parts.push(right.clone());
            } else {
                left = Tree::new(Head::Name(token.text), [left].into_iter().chain(right).collect(), token.span);
            }
            if left.depth > DEPTH_LIMIT {
                return too_deep(token.span);
            }
            last = Some(level);
        }
        self.nesting -= 1;
        Ok(left)
    }

    pub fn expression(&mut self) -> Result<Tree, Fault> {
        self.up_to(ANY_LEVEL)
    }
}

fn too_deep<T>(span: Span) -> Result<T, Fault> {
    inappropriate(span, format!("the formula is nested more than {DEPTH_LIMIT} deep"))
}
