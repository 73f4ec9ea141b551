//! The terms and relations of a database, as its syntax axioms build them.

use crate::spelling::escaped;
use hashbrown::HashMap;
use ortho_logic::{Arena, Formula, Node, Term};
use ortho_support::joined;
use ortho_support::text::excerpt;
use ortho_syntax::lex::is_identifier;

/// A syntax axiom for terms.
#[derive(Clone, Debug)]
pub struct Constructor {
    pub label: String,
    /// Its constants, with `None` for each argument.
    pattern: Vec<Option<String>>,
    /// The positions of the arguments, in the order of their `$f` statements.
    pub order: Vec<usize>,
}

impl Constructor {
    /// Its symbols, given those of each argument.
    pub fn applied(&self, mut arguments: impl Iterator<Item = String>) -> String {
        joined(self.pattern.iter().filter_map(|part| part.clone().or_else(|| arguments.next())), " ")
    }

    pub fn outline(&self) -> String {
        self.applied(std::iter::repeat("_".into()))
    }
}

const BUILT_IN: [Node; 5] =
    [Node::Zero, Node::One, Node::Not(Term::ZERO), Node::Meet([Term::ZERO; 2]), Node::Join([Term::ZERO; 2])];

/// How a built-in operation is written. No symbol has a `$`, which stands for an argument.
fn notation(node: Node) -> &'static str {
    match node {
        Node::Zero => "0",
        Node::One => "1",
        Node::Not(_) => "$ '",
        Node::Meet(_) => "( $ ^ $ )",
        Node::Join(_) => "( $ v $ )",
        _ => "",
    }
}

/// The term of the constructor that a [`Grammar`] has under `key`.
fn built(arena: &mut Arena, key: &str, arguments: &[Term]) -> Term {
    match BUILT_IN.into_iter().find(|&node| notation(node) == key) {
        Some(node) => arena.rebuild(node, arguments),
        None => arena.named(key, arguments),
    }
}

/// A name that certificates can hold, different for each symbol or label.
pub fn identifier(symbol: &str) -> String {
    const PREFIX: &str = "mm_";
    if is_identifier(symbol) && !symbol.starts_with(PREFIX) {
        return symbol.into();
    }
    format!("{PREFIX}{}", escaped(symbol, "", |code| format!("_{code:02x}")))
}

/// The constructors: a built-in operation's by its notation, and another's by the name of its operation.
#[derive(Default)]
pub struct Grammar(HashMap<String, Constructor>);

impl Grammar {
    /// `variables` are those of `symbols`, in the order of their `$f` statements, and each occurs once.
    pub fn add(&mut self, label: &str, symbols: &[&str], variables: &[&str]) {
        let arguments: Vec<_> = symbols.iter().filter(|symbol| variables.contains(symbol)).collect();
        let constructor = Constructor {
            label: label.into(),
            pattern: symbols.iter().map(|symbol| (!variables.contains(symbol)).then(|| symbol.to_string())).collect(),
            order: variables
                .iter()
                .filter_map(|variable| arguments.iter().position(|&name| name == variable))
                .collect(),
        };
        let written = constructor.applied(std::iter::repeat("$".into()));
        if arguments.len() < symbols.len() && self.0.values().all(|known| known.pattern != constructor.pattern) {
            let is_built_in = BUILT_IN.into_iter().any(|node| notation(node) == written);
            self.0.insert(if is_built_in { written } else { identifier(label) }, constructor);
        }
    }

    pub fn operation(&self, name: &str) -> Option<&Constructor> {
        self.0.get(name)
    }

    pub fn constructor(&self, arena: &Arena, term: Term) -> Option<&Constructor> {
        self.0.get(if let Node::Op(..) = arena.node(term) { arena.name_of(term) } else { notation(arena.node(term)) })
    }

    /// What the syntax axiom with this label makes of terms, which are in the order of its `$f` statements.
    pub fn applied(&self, arena: &mut Arena, label: &str, terms: &[Term]) -> Option<Term> {
        let (key, constructor) = self.0.iter().find(|entry| entry.1.label == label)?;
        let mut arguments = terms.to_vec();
        constructor.order.iter().zip(terms).for_each(|(&place, &term)| arguments[place] = term);
        Some(built(arena, key, &arguments))
    }

    /// The relation, and its two terms if it is written with `C`.
    ///
    /// Reduces whenever a pattern is complete. That is right where a term ends in a constant, as in `ql.mm`.
    pub fn relation(
        &self,
        arena: &mut Arena,
        symbols: &[&str],
        variables: &[&str],
    ) -> Result<(Formula, Option<[Term; 2]>), String> {
        let mut stack: Vec<Result<Term, &str>> = Vec::new();
        for &symbol in symbols {
            stack.push(if variables.contains(&symbol) { Ok(arena.var(&identifier(symbol))) } else { Err(symbol) });
            while let Some((key, constructor)) = self.completed(&stack) {
                let arguments: Vec<_> = stack.drain(stack.len() - constructor.pattern.len()..).flatten().collect();
                stack.push(Ok(built(arena, key, &arguments)));
            }
        }
        match stack[..] {
            [Err("|-"), Ok(a), Err("="), Ok(b)] => Ok((Formula::Eq(a, b), None)),
            [Err("|-"), Ok(a), Err("=<"), Ok(b)] => Ok((Formula::Le(a, b), None)),
            [Err("|-"), Ok(a), Err("C"), Ok(b)] => Ok((Formula::commutes(arena, a, b), Some([a, b]))),
            _ => Err(format!(
                "has `{}`, which is not `|-` with a relation `=`, `=<` or `C` between terms",
                excerpt(&symbols.join(" "))
            )),
        }
    }

    /// The longest constructor whose pattern ends the stack.
    fn completed(&self, stack: &[Result<Term, &str>]) -> Option<(&String, &Constructor)> {
        let fits = |pattern: &[Option<String>]| {
            let mut pairs = pattern.iter().rev().zip(stack.iter().rev());
            pattern.len() <= stack.len() && pairs.all(|(wanted, found)| wanted.as_deref() == found.err())
        };
        let fitting = self.0.iter().filter(|(_, constructor)| fits(&constructor.pattern));
        fitting.max_by_key(|(_, constructor)| constructor.pattern.len())
    }

    /// A term in the database's syntax, given the name of each variable.
    pub fn text(&self, arena: &Arena, root: Term, variable: &impl Fn(Term) -> String) -> String {
        let (mut words, mut stack) = (Vec::new(), vec![Ok(root)]);
        while let Some(piece) = stack.pop() {
            match piece {
                Err(symbol) => words.push(symbol),
                Ok(term) if arena.is_var(term) => words.push(variable(term)),
                Ok(term) => {
                    let mut arguments = arena.arguments(term).iter().rev().copied();
                    let parts = self.constructor(arena, term).into_iter().flat_map(|found| found.pattern.iter().rev());
                    stack.extend(parts.filter_map(|part| part.clone().map(Err).or_else(|| arguments.next().map(Ok))));
                }
            }
        }
        words.join(" ")
    }
}
