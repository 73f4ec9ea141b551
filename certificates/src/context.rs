//! What every kind of evidence needs: well-formed terms, the theory's laws, and a work limit.

use crate::format::{Certificate, Clause, Formula, Term, TermIndex};
use crate::theory::Theory;
use crate::{Error, Result};
use std::cell::Cell;
use std::collections::{HashMap, HashSet};

/// Elementary operations after which the checker gives up.
const WORK_LIMIT: u64 = 1 << 33;
/// Formulas are walked by recursion, so their depth is bounded. Terms are not.
const FORMULA_DEPTH: usize = 56;

/// The bytes of a variable's or an operation's name.
const NAME_LIMIT: usize = 256;

pub struct Context<'a> {
    pub certificate: &'a Certificate,
    pub theory: Theory,
    /// The terms of `laws`, which are indexed on their own.
    pub law_terms: Vec<Term>,
    pub laws: Vec<Clause>,
    work: Cell<u64>,
}

impl<'a> Context<'a> {
    pub fn new(certificate: &'a Certificate) -> Result<Self> {
        let name = &certificate.theory;
        let theory = Theory::named(name).ok_or_else(|| Error::Malformed(format!("unknown theory {name:?}")))?;
        let mut arities = HashMap::new();
        for (index, term) in certificate.terms.iter().enumerate() {
            let fault = match term {
                _ if term.arguments().iter().any(|&argument| argument as usize >= index) => {
                    "uses a term that does not come before it (cyclic or out of range)"
                }
                _ if !theory.has(term) => "uses an operation that the theory lacks",
                Term::Var(name) | Term::Op(name, _) if !is_identifier(name) => "has a name that is no identifier",
                Term::Op(name, arguments) if *arities.entry(name).or_insert(arguments.len()) != arguments.len() => {
                    "gives an operation a second arity"
                }
                _ => continue,
            };
            return Err(Error::Malformed(format!("term {index} {fault}")));
        }
        let mut law_terms = Vec::new();
        let laws = theory.laws(&mut law_terms);
        let context = Self { certificate, theory, law_terms, laws, work: Cell::new(0) };
        for clause in certificate.axioms.iter().chain([&certificate.statement]) {
            context.clause_is_well_formed(clause)?;
        }
        Ok(context)
    }

    pub fn clause_is_well_formed(&self, clause: &Clause) -> Result {
        clause.hypotheses.iter().chain([&clause.claim]).try_for_each(|formula| self.formula(formula, 0))
    }

    fn formula(&self, formula: &Formula, depth: usize) -> Result {
        if depth > FORMULA_DEPTH {
            return Err(Error::Malformed(format!("a formula is nested more than {FORMULA_DEPTH} deep")));
        }
        match formula {
            Formula::Le(a, b) | Formula::Eq(a, b) => self.in_range(*a).and(self.in_range(*b)),
            Formula::And(parts) | Formula::Or(parts) => parts.iter().try_for_each(|part| self.formula(part, depth + 1)),
            Formula::Not(body) => self.formula(body, depth + 1),
            Formula::Forall(name, body) | Formula::Exists(name, body) => {
                if !is_identifier(name) {
                    return Err(Error::Malformed("a bound variable's name is no identifier".into()));
                }
                self.formula(body, depth + 1)
            }
        }
    }

    pub fn in_range(&self, term: TermIndex) -> Result {
        if term as usize >= self.certificate.terms.len() {
            return Err(Error::Malformed(format!("term {term} is out of range")));
        }
        Ok(())
    }

    /// Counts work, and fails past the limit.
    pub fn spend(&self, work: usize) -> Result {
        self.work.set(self.work.get().saturating_add(work as u64));
        if self.work.get() > WORK_LIMIT { Err(Error::TooLarge) } else { Ok(()) }
    }
}

fn is_identifier(name: &str) -> bool {
    name.len() <= NAME_LIMIT
        && name.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
}

/// `roots` and all their subterms, each after its arguments.
pub fn subterms(terms: &[Term], roots: &[TermIndex]) -> Vec<TermIndex> {
    let mut seen = HashSet::new();
    let mut stack = roots.to_vec();
    while let Some(term) = stack.pop() {
        if seen.insert(term) {
            stack.extend(terms[term as usize].arguments());
        }
    }
    let mut found: Vec<_> = seen.into_iter().collect();
    found.sort_unstable();
    found
}

/// The terms that the relations in `formula` compare.
pub fn sides(formula: &Formula) -> Vec<TermIndex> {
    match formula {
        Formula::Le(a, b) | Formula::Eq(a, b) => vec![*a, *b],
        Formula::And(parts) | Formula::Or(parts) => parts.iter().flat_map(sides).collect(),
        Formula::Not(body) | Formula::Forall(_, body) | Formula::Exists(_, body) => sides(body),
    }
}
