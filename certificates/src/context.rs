//! What every kind of evidence needs: well-formed terms, the theory's laws, and a work limit.

use crate::error::{Error, Result};
use crate::format::{Certificate, Clause, Evidence, Formula, Rule, Step, Term, TermIndex};
use crate::theory::Theory;
use std::cell::Cell;
use std::collections::{HashMap, HashSet};

/// Elementary operations after which the checker gives up.
const WORK_LIMIT: u64 = 1 << 33;
/// Formulas are walked by recursion, so their depth is bounded. Terms are not.
pub const FORMULA_DEPTH: usize = 256;
/// The bound on that depth in version 1 of the format.
const VERSION_1_DEPTH: usize = 56;
/// The greatest length of a name, in bytes.
const NAME_LIMIT: usize = 256;
/// The operations between two calls of `must_stop`. They take some tenths of a millisecond.
const ASK_EVERY: u64 = 1 << 16;

pub struct Context<'a> {
    pub certificate: &'a Certificate,
    pub theory: Theory,
    /// The terms of `laws`. Their indices are separate from those of the certificate's terms.
    pub law_terms: Vec<Term>,
    pub laws: Vec<Clause>,
    work: Cell<u64>,
    must_stop: &'a dyn Fn() -> bool,
}

impl<'a> Context<'a> {
    pub fn new(certificate: &'a Certificate, must_stop: &'a dyn Fn() -> bool) -> Result<Self> {
        let name = &certificate.theory;
        let theory = Theory::named(name).ok_or_else(|| Error::Malformed(format!("unknown theory {name:?}")))?;
        let mut arities = HashMap::new();
        for (index, term) in certificate.terms.iter().enumerate() {
            let fault = match term {
                _ if term.arguments().iter().any(|&argument| argument as usize >= index) => {
                    "uses a term that does not come before it (cyclic or out of range)"
                }
                _ if !theory.has(term) => "uses an operation that the theory lacks",
                Term::Var(name) | Term::Op(name, _) if name.len() > NAME_LIMIT => "has a name that is too long",
                Term::Op(name, arguments) if *arities.entry(name).or_insert(arguments.len()) != arguments.len() => {
                    "gives an operation a second arity"
                }
                _ => continue,
            };
            return Err(Error::Malformed(format!("term {index} {fault}")));
        }
        let mut law_terms = Vec::new();
        let laws = theory.laws(&mut law_terms);
        let context = Self { certificate, theory, law_terms, laws, work: Cell::new(0), must_stop };
        for clause in certificate.axioms.iter().chain([&certificate.statement]) {
            context.clause_is_well_formed(clause)?;
        }
        let needed = if matches!(certificate.evidence, Evidence::Rewriting { .. }) { 3 } else { theory.version };
        if certificate.version < needed || (certificate.version == 1 && !fits_version_1(certificate)) {
            return Err(Error::Malformed(format!("it says more than version {} can", certificate.version)));
        }
        Ok(context)
    }

    /// The context of another certificate, which goes on from this one's count of work.
    pub fn beside(&self, certificate: &'a Certificate) -> Result<Self> {
        Ok(Self { work: self.work.clone(), ..Self::new(certificate, self.must_stop)? })
    }

    pub fn clause_is_well_formed(&self, clause: &Clause) -> Result {
        clause.hypotheses.iter().chain([&clause.claim]).try_for_each(|formula| self.formula(formula, 0))
    }

    pub fn formula(&self, formula: &Formula, depth: usize) -> Result {
        if depth > FORMULA_DEPTH {
            return Err(Error::Malformed(format!("a formula is nested more than {FORMULA_DEPTH} deep")));
        }
        match formula {
            Formula::Le(..) if !self.theory.semilattices => Err(Error::Malformed("the theory has no order".into())),
            Formula::Le(a, b) | Formula::Eq(a, b) => self.in_range(*a.max(b)),
            Formula::Holds(name, _) | Formula::Forall(name, _) | Formula::Exists(name, _)
                if name.len() > NAME_LIMIT =>
            {
                Err(Error::Malformed("a name is too long".into()))
            }
            Formula::Holds(_, arguments) => arguments.iter().try_for_each(|&term| self.in_range(term)),
            _ => formula.parts().iter().try_for_each(|part| self.formula(part, depth + 1)),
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
        let before = self.work.replace(self.work.get().saturating_add(work as u64));
        match self.work.get() {
            now if now > WORK_LIMIT => Err(Error::TooLarge),
            now if now / ASK_EVERY > before / ASK_EVERY && (self.must_stop)() => Err(Error::Stopped),
            _ => Ok(()),
        }
    }
}

/// Whether the certificate uses only the formulas, rules and kinds of evidence that version 1 of the format has.
fn fits_version_1(certificate: &Certificate) -> bool {
    fn formula_fits(formula: &Formula, depth: usize) -> bool {
        let is_known = !matches!(formula, Formula::Iff(_) | Formula::Holds(..));
        is_known && depth <= VERSION_1_DEPTH && formula.parts().iter().all(|part| formula_fits(part, depth + 1))
    }
    let rules_fit = |steps: &[Step]| !steps.iter().any(|step| matches!(step.2, Rule::Propagation | Rule::Linear(_)));
    let lemmas = match &certificate.evidence {
        Evidence::Proof { lemmas, steps } if rules_fit(steps) && lemmas.iter().all(|lemma| rules_fit(&lemma.1)) => {
            &lemmas[..]
        }
        Evidence::Tables { .. } | Evidence::Polarity { .. } => &[],
        _ => return false,
    };
    let clauses = certificate.axioms.iter().chain([&certificate.statement]).chain(lemmas.iter().map(|lemma| &lemma.0));
    let mut formulas = clauses.flat_map(|clause| clause.hypotheses.iter().chain([&clause.claim]));
    formulas.all(|formula| formula_fits(formula, 0))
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
        Formula::Holds(_, arguments) => arguments.clone(),
        _ => formula.parts().iter().flat_map(sides).collect(),
    }
}
