//! Proofs for people: numbered claims, most of them calculations with a reason on each line.
//!
//! An exposition is made from a certificate with a fixed amount of work, and is the same in every run. It is no
//! evidence: the certificate stays as it was found.

mod chains;
mod clauses;
mod equations;
pub mod latex;
mod notebook;
mod order;
mod steps;
#[cfg(test)]
mod tests;
mod text;

use ortho_check::format::{Certificate, Evidence};
use ortho_evidence::Loaded;
use ortho_evidence::clauses::ClauseLines;
use ortho_logic::{Clause, Formula, Problem, Term};
use ortho_support::meter::Meter;
use std::collections::BTreeSet;

/// The work of making one proof short. An editor waits for it.
const WORK: u64 = 150_000_000;

/// In the order in which a line gives them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    /// A law of the theory, or a rule of the checker.
    Law(String),
    /// A kind of inference that needs no law.
    Logic(&'static str),
    Axiom(usize),
    Lemma(usize),
    /// One past the last is the denied claim.
    Hypothesis(usize),
    /// The hypotheses of the claim that the line belongs to.
    Case,
    /// The line gives a fresh symbol its meaning, as this says.
    Fresh(String),
    Claim(usize),
}

/// It is empty if the line uses only laws that go without saying, such as commutativity. Those are called silent.
type Reasons = BTreeSet<Reason>;

#[derive(Clone, Debug)]
struct Line {
    formula: Formula,
    reasons: Reasons,
}

/// Several lines are a calculation: each is a relation that starts where the one before it ends.
#[derive(Clone, Debug, Default)]
struct Claim {
    hypotheses: Vec<Formula>,
    lines: Vec<Line>,
    /// It only restates its reason.
    is_given: bool,
    /// Later lines use it without saying so.
    is_silent: bool,
}

impl Claim {
    fn single(formula: Formula, reasons: Reasons) -> Self {
        Self { lines: vec![Line { formula, reasons }], ..Self::default() }
    }

    fn reasons(&self) -> impl Iterator<Item = &Reason> {
        self.lines.iter().flat_map(|line| &line.reasons)
    }

    fn cited(&self) -> impl Iterator<Item = usize> {
        self.reasons().filter_map(|reason| if let Reason::Claim(claim) = reason { Some(*claim) } else { None })
    }

    fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.hypotheses.iter().chain(self.lines.iter().map(|line| &line.formula))
    }

    fn terms(&self) -> impl Iterator<Item = Term> {
        self.formulas().flat_map(Formula::terms)
    }

    fn map(&mut self, mut image: impl FnMut(&Formula) -> Formula) {
        let formulas = self.hypotheses.iter_mut().chain(self.lines.iter_mut().map(|line| &mut line.formula));
        formulas.for_each(|formula| *formula = image(formula));
    }
}

/// A sentence before the claims, which may end in a formula.
struct Remark {
    words: String,
    /// The formula is what `x <= y` means.
    defines_order: bool,
    formula: Option<Formula>,
}

impl Remark {
    /// The words, as `set` writes text. `order` is the printer's spelling of `x <= y`.
    fn opening(&self, set: impl Fn(&str) -> String, order: &str) -> String {
        set(&self.words) + &if self.defines_order { format!(", where {order} means") } else { String::new() }
    }
}

pub struct Exposition {
    problem: Problem,
    /// Those of the statement and then its denied claim, in the terms of the claims.
    hypotheses: Vec<Formula>,
    lemmas: Vec<Clause>,
    remarks: Vec<Remark>,
    claims: Vec<Claim>,
    /// What `a <= b` stands for, with `a` and `b`, where the file has no such relation.
    order: Option<(Formula, [Term; 2])>,
}

impl Exposition {
    /// It has no claims for a countermodel.
    pub fn new(certificate: &Certificate) -> Self {
        let ((problem, loaded), mut meter) = (Loaded::problem(certificate), Meter::unlimited().with_work(WORK));
        let (goal, (lemmas, remarks, claims, order)) = (problem.goal.clone(), Default::default());
        let hypotheses = goal.hypotheses.iter().cloned().chain([goal.claim.clone().negated()]).collect();
        let mut exposition = Self { problem, hypotheses, lemmas, remarks, claims, order };
        match &certificate.evidence {
            Evidence::Proof { lemmas, steps } => {
                exposition.lemmas = lemmas.iter().map(|lemma| loaded.clause(&lemma.0)).collect();
                exposition.calculate(&loaded, lemmas, (&goal, steps), &mut meter);
                exposition.gloss();
            }
            Evidence::Clauses { lemmas, .. } if let Some(lines) = ClauseLines::new(certificate) => {
                exposition.lemmas = lemmas.iter().map(|lemma| loaded.clause(&lemma.0)).collect();
                exposition.refute(lines, lemmas, &mut meter);
            }
            _ => {}
        }
        if exposition.problem.theory.is_residuated() {
            exposition.abbreviate();
        }
        exposition
    }

    fn add(&mut self, claim: Claim) -> usize {
        self.claims.push(claim);
        self.claims.len() - 1
    }

    /// The positions of the lemmas that a line rests on and does not state.
    fn cited_lemmas(claims: &[Claim]) -> BTreeSet<usize> {
        let reasons = claims.iter().filter(|claim| !claim.is_given).flat_map(Claim::reasons);
        reasons.filter_map(|reason| if let Reason::Lemma(lemma) = reason { Some(*lemma) } else { None }).collect()
    }

    /// The terms that are written with these claims.
    fn terms(&self, claims: &[Claim]) -> Vec<Term> {
        let lemmas = Self::cited_lemmas(claims).into_iter().flat_map(|lemma| self.lemmas[lemma].terms());
        let remarks = self.remarks.iter().flat_map(|remark| &remark.formula).flat_map(Formula::terms);
        remarks.chain(claims.iter().flat_map(Claim::terms)).chain(lemmas).collect()
    }
}

/// The proof of the statement as plain text, with at most `limit` of its lines.
pub fn readable(certificate: &Certificate, limit: usize) -> String {
    Exposition::new(certificate).text(limit)
}
