//! The sorts of `tff`: their declarations, the check of each term, and the predicates that stand for them.

use super::File;
use super::lex::{Kind, Token};
use crate::provers::{Fault, inappropriate};
use crate::{Diagnostic, Span};
use hashbrown::HashMap;
use ortho_logic::{Formula, Profile, Sorting, Term, guard_name};
use ortho_support::counted;
use ortho_support::text::excerpt;
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sort(usize);

pub const INDIVIDUALS: Sort = Sort(0);
pub const TRUTH: Sort = Sort(1);

/// A term, and where its head stands.
#[derive(Clone, Copy)]
pub struct Typed {
    pub term: Term,
    pub sort: Sort,
    pub span: Span,
}

#[derive(PartialEq)]
struct Type {
    arguments: Vec<Sort>,
    result: Sort,
}

pub struct Sorts {
    names: Vec<String>,
    types: HashMap<String, Type>,
    /// The sorts that some term has.
    pub used: BTreeSet<Sort>,
}

impl Default for Sorts {
    fn default() -> Self {
        Self { names: vec!["$i".into(), "$o".into()], types: HashMap::new(), used: BTreeSet::new() }
    }
}

fn ill_typed<T>(span: Span, message: String) -> Result<T, Fault> {
    Err(Fault::Type(Diagnostic::new(span, message)))
}

impl Sorts {
    pub fn name(&self, sort: Sort) -> &str {
        &self.names[sort.0]
    }

    /// The formula that says that `term` has the sort `sort`.
    pub fn guard(&self, sort: Sort, term: Term) -> Formula {
        Formula::Holds(guard_name(self.name(sort)).into(), vec![term])
    }

    fn named(&self, Token { kind, text, span }: &Token) -> Result<Sort, Fault> {
        match self.names.iter().position(|name| name == text) {
            Some(place) => Ok(Sort(place)),
            None if *kind != Kind::Word => inappropriate(*span, "only plain sorts are read"),
            None if text.starts_with('$') => {
                inappropriate(*span, format!("`{}` is an interpreted type", excerpt(text)))
            }
            None => ill_typed(*span, format!("the sort `{}` is not declared", excerpt(text))),
        }
    }

    /// The sort of a variable or an argument.
    pub fn of_terms(&self, token: &Token) -> Result<Sort, Fault> {
        match self.named(token)? {
            TRUTH => inappropriate(token.span, "a term of the type `$o` is not first-order"),
            sort => Ok(sort),
        }
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.types.contains_key(name)
    }

    /// Reads `NAME : TYPE`. A symbol that `is_used` already has the type of one that is not declared.
    pub fn declare(&mut self, file: &mut File, is_used: impl Fn(&str) -> bool) -> Result<(), Fault> {
        let (mut open, mut parts) = (0, Vec::new());
        while file.eat("(") {
            open += 1;
        }
        let Token { text: name, span, .. } = file.advance();
        if name
            .strip_prefix("'_")
            .is_some_and(|sign| sign.starts_with(|first: char| !first.is_ascii() && first.is_alphanumeric()))
        {
            return inappropriate(
                span,
                "a postfix operator cannot start with a letter or a digit, which would be part of a name",
            );
        }
        file.expect(":")?;
        while open > 0 || !(file.is_at(")") || file.is_at(",")) {
            match (file.peek().kind, file.peek().text.as_str()) {
                (Kind::Symbol, bracket @ ("(" | ")")) => open += if bracket == "(" { 1 } else { -1 },
                (Kind::End, _) => return file.unexpected("a type"),
                _ => parts.push(file.peek().clone()),
            }
            file.advance();
        }
        let Some((result, before)) = parts.split_last() else { return file.unexpected("a type") };
        let is_plain = |(place, sign): (usize, &Token)| sign.text == if place + 1 == before.len() { ">" } else { "*" };
        if before.len() % 2 == 1 || !before.iter().enumerate().skip(1).step_by(2).all(is_plain) {
            return inappropriate(span, "only plain sorts are read");
        }
        if before.is_empty() && result.text == "$tType" {
            self.names.extend((!self.names.contains(&name)).then_some(name));
            return Ok(());
        }
        let arguments = before.iter().step_by(2).map(|token| self.of_terms(token)).collect::<Result<_, _>>()?;
        let declared = Type { arguments, result: self.named(result)? };
        let is_usual = declared.result <= TRUTH && declared.arguments.iter().all(|&sort| sort == INDIVIDUALS);
        if self.types.get(&name).map_or(is_used(&name) && !is_usual, |earlier| *earlier != declared) {
            return ill_typed(span, format!("`{}` has another type before", excerpt(&name)));
        }
        self.types.insert(name, declared);
        Ok(())
    }

    pub fn expect(&self, typed: Typed, wanted: Sort) -> Result<Term, Fault> {
        if typed.sort != wanted {
            let [found, wanted] = [typed.sort, wanted].map(|sort| excerpt(self.name(sort)));
            return ill_typed(typed.span, format!("expected a term of the sort `{wanted}`, found one of `{found}`"));
        }
        Ok(typed.term)
    }

    /// The sort of an operation's values.
    pub fn result(&self, name: &str) -> Sort {
        self.types.get(name).map_or(INDIVIDUALS, |declared| declared.result)
    }

    /// The sorts in use, and the types of these symbols, each with its arity and whether it is a predicate. There are
    /// none if all terms are individuals.
    pub fn sorting<'a>(&self, symbols: impl Iterator<Item = (&'a str, usize, bool)>) -> Option<Sorting> {
        self.used.iter().find(|&&sort| sort != INDIVIDUALS)?;
        let place = |sort: &Sort| self.used.range(..sort).count();
        let sorts = self.used.iter().map(|&sort| self.name(sort).to_owned()).collect();
        let mut sorting = Sorting { sorts, ..Sorting::default() };
        for (name, arity, is_predicate) in symbols {
            let declared = self.types.get(name).map(|declared| declared.arguments.iter().map(place).collect());
            let arguments = declared.unwrap_or_else(|| vec![place(&INDIVIDUALS); arity]);
            let profile = Profile { arguments, result: (!is_predicate).then(|| place(&self.result(name))) };
            if is_predicate { &mut sorting.predicates } else { &mut sorting.operations }
                .insert(name.to_owned(), profile);
        }
        Some(sorting)
    }

    /// The arguments, if they fit the symbol and the symbol fits its place.
    pub fn apply(&self, head: &Token, arguments: &[Typed], is_predicate: bool) -> Result<Vec<Term>, Fault> {
        let Some(declared) = self.types.get(&head.text) else {
            return arguments.iter().map(|&argument| self.expect(argument, INDIVIDUALS)).collect();
        };
        let name = excerpt(&head.text);
        match (declared.result == TRUTH, is_predicate) {
            (true, false) => inappropriate(head.span, format!("the predicate `{name}` as a term is not first-order")),
            (false, true) => ill_typed(head.span, format!("expected a formula, but `{name}` is an operation")),
            _ if declared.arguments.len() != arguments.len() => {
                ill_typed(head.span, format!("`{name}` takes {}", counted(declared.arguments.len(), "argument")))
            }
            _ => arguments
                .iter()
                .zip(&declared.arguments)
                .map(|(&argument, &sort)| self.expect(argument, sort))
                .collect(),
        }
    }
}

/// The formula without the guard that follows each of its quantifiers.
pub fn unguarded(formula: Formula) -> Formula {
    let body = |guarded: Box<Formula>| match *guarded {
        Formula::And(mut parts) | Formula::Or(mut parts) => Box::new(unguarded(parts.swap_remove(1))),
        other => other.into(),
    };
    match formula {
        Formula::Forall(variable, guarded) => Formula::Forall(variable, body(guarded)),
        Formula::Exists(variable, guarded) => Formula::Exists(variable, body(guarded)),
        Formula::Not(body) => unguarded(*body).negated(),
        Formula::And(parts) => Formula::And(parts.into_iter().map(unguarded).collect()),
        Formula::Or(parts) => Formula::Or(parts.into_iter().map(unguarded).collect()),
        Formula::Iff(parts) => Formula::Iff(parts.map(unguarded).into()),
        atom => atom,
    }
}
