//! Names, terms and statements in Coq's syntax. Generated names end in a prime, and no user's name does.

use crate::spelling::{escaped, written};
use hashbrown::HashSet;
use ortho_evidence::Stated;
use ortho_logic::{Arena, Formula, Node, Term, Theory};
use ortho_support::joined;

const EQUAL: &str = "(@equal A' S')";

/// A name in ASCII. Different names stay different.
pub fn mangled(name: &str) -> String {
    escaped(name, "_", |code| format!("'{code:x}_"))
}

/// The type class of a theory.
pub fn class(theory: Theory) -> String {
    if theory.has_order() { format!("{theory:?}") } else { "Lawless".into() }
}

pub fn operation_name(name: &str) -> String {
    format!("op_{}", mangled(name))
}

pub fn predicate_name(name: &str) -> String {
    format!("pred_{}", mangled(name))
}

/// An operation or a predicate that a statement is about.
pub struct Parameter {
    pub name: String,
    pub binder: String,
    /// That it respects equality. One without arguments needs nothing.
    pub proper: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Text<'a> {
    arena: &'a Arena,
    has_notations: bool,
}

impl<'a> Text<'a> {
    pub fn new(arena: &'a Arena) -> Self {
        Self { arena, has_notations: true }
    }

    /// Text without notations. It leaves nothing to infer, since inference under many `let`s is slow.
    pub fn explicit(arena: &'a Arena) -> Self {
        Self { arena, has_notations: false }
    }

    /// A lower-case letter with digits stays as it is: it is no keyword, and hides nothing that we use.
    pub fn variable(&self, variable: Term) -> String {
        let name = self.arena.name_of(variable);
        match name.as_bytes() {
            [b'#', rest @ ..] if rest.iter().all(u8::is_ascii_digit) => format!("d{}'", &name[1..]),
            [first, rest @ ..] if first.is_ascii_lowercase() && rest.iter().all(u8::is_ascii_digit) => name.to_owned(),
            _ => format!("v_{}", mangled(name)),
        }
    }

    /// The binders of a structure of the theory.
    pub fn structure(&self, theory: Theory) -> String {
        let extra = match () {
            () if theory.has_complement() => " (E' : Complement A')",
            () if theory.is_residuated() => " (E' : Residuation A')",
            () => "",
        };
        format!("(A' : Type) (S' : Signature A'){extra} (T' : {} A')", class(theory))
    }

    pub fn operation(&self, name: &str, arity: usize) -> Parameter {
        self.symbol(operation_name(name), arity, "A'", EQUAL)
    }

    pub fn predicate(&self, name: &str, arity: usize) -> Parameter {
        self.symbol(predicate_name(name), arity, "Prop", "iff")
    }

    /// `sameness` is the equality of the type `result`.
    fn symbol(&self, name: String, arity: usize, result: &str, sameness: &str) -> Parameter {
        let relation = (0..arity).fold(sameness.to_owned(), |inner, _| format!("(respectful {EQUAL} {inner})"));
        Parameter {
            binder: format!("({name} : {}{result})", "A' -> ".repeat(arity)),
            proper: (arity > 0).then(|| format!("Proper {relation} {name}")),
            name,
        }
    }

    /// What is applied to the arguments of a term that is no variable.
    pub fn head(&self, term: Term) -> String {
        let (name, instance) = match self.arena.node(term) {
            Node::Var(_) => return self.variable(term),
            Node::Op(..) => return operation_name(self.arena.name_of(term)),
            Node::Zero => ("zero", 'S'),
            Node::One => ("one", 'S'),
            Node::Meet(_) => ("meet", 'S'),
            Node::Join(_) => ("join", 'S'),
            Node::Not(_) => ("complement", 'E'),
            Node::Product(_) => ("product", 'E'),
            Node::Residuum(_) => ("residuum", 'E'),
        };
        format!("(@{name} A' {instance}')")
    }

    pub fn term(&self, root: Term) -> String {
        written(self.arena, root, |term| match self.arena.node(term) {
            Node::Meet(_) if self.has_notations => ("(".into(), " ⊓ ", ")"),
            Node::Join(_) if self.has_notations => ("(".into(), " ⊔ ", ")"),
            Node::Product(_) if self.has_notations => ("(".into(), " ⊗ ", ")"),
            Node::Residuum(_) if self.has_notations => ("(".into(), " ⇒ ", ")"),
            Node::Not(_) if self.has_notations => ("(∼".into(), "", ")"),
            Node::Zero if self.has_notations => ("(zero : A')".into(), "", ""),
            Node::One if self.has_notations => ("(one : A')".into(), "", ""),
            _ if self.arena.arguments(term).is_empty() => (self.head(term), "", ""),
            _ => (format!("({} ", self.head(term)), " ", ")"),
        })
    }

    fn connected(&self, parts: &[Formula], (symbol, name): (&str, &str), empty: &str) -> String {
        match parts {
            [] => empty.to_owned(),
            [only] => self.formula(only),
            _ if self.has_notations => format!("({})", joined(parts.iter().map(|part| self.formula(part)), symbol)),
            [first @ .., last] => {
                let open: String = first.iter().map(|part| format!("({name} ({}) ", self.formula(part))).collect();
                format!("{open}({}){}", self.formula(last), ")".repeat(first.len()))
            }
        }
    }

    pub fn formula(&self, formula: &Formula) -> String {
        let relation = |a: Term, symbol: &str, name: &str, b: Term| match self.has_notations {
            true => format!("{} {symbol} {}", self.term(a), self.term(b)),
            false => format!("@{name} A' S' {} {}", self.term(a), self.term(b)),
        };
        match formula {
            Formula::Le(a, b) => relation(*a, "≤", "below", *b),
            Formula::Eq(a, b) => relation(*a, "≡", "equal", *b),
            Formula::Not(body) => format!("{} ({})", if self.has_notations { "~" } else { "not" }, self.formula(body)),
            Formula::Iff(parts) => self.connected(&parts[..], (" <-> ", "iff"), ""),
            Formula::Holds(name, arguments) => {
                format!(
                    "({}{})",
                    predicate_name(name),
                    arguments.iter().map(|&a| format!(" {}", self.term(a))).collect::<String>()
                )
            }
            Formula::And(parts) => self.connected(parts, (" /\\ ", "and"), "True"),
            Formula::Or(parts) => self.connected(parts, (" \\/ ", "or"), "False"),
            Formula::Forall(variable, body) => {
                format!("(forall {} : A', {})", self.variable(*variable), self.formula(body))
            }
            Formula::Exists(variable, body) if !self.has_notations => {
                format!("(@ex A' (fun {} : A' => {}))", self.variable(*variable), self.formula(body))
            }
            Formula::Exists(variable, body) => {
                format!("(exists {} : A', {})", self.variable(*variable), self.formula(body))
            }
        }
    }

    fn claims(&self, clause: &Stated) -> String {
        self.connected(&clause.claims, (" /\\ ", "and"), "True")
    }

    pub fn clause(&self, clause: &Stated, is_staged: bool) -> String {
        let mut bound = HashSet::new();
        let mut bind = |variables: Vec<Term>| {
            let names = joined(
                variables
                    .into_iter()
                    .filter(|&variable| bound.insert(variable))
                    .map(|variable| self.variable(variable)),
                " ",
            );
            if names.is_empty() { names } else { format!("forall {names} : A', ") }
        };
        let mut text = if is_staged { String::new() } else { bind(clause.variables.clone()) };
        for hypothesis in &clause.hypotheses {
            text += &format!("{}{} -> ", bind(hypothesis.free_variables(self.arena)), self.formula(hypothesis));
        }
        text + &bind(clause.variables.clone()) + &self.claims(clause)
    }
}
