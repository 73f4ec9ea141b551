//! What a search comes to: a verdict, and an answer that holds it with what a reader needs.

use crate::unknown::Unknown;
use ortho_check::format::{Certificate, Evidence, Reason};
use ortho_evidence::Lemma;
use ortho_logic::{Problem, Theory};
use ortho_models::Countermodel;
use ortho_syntax::{Role, Title};
use std::sync::Arc;
use std::time::Duration;

#[derive(Debug)]
pub struct Refutation {
    pub countermodel: Countermodel,
    pub certificate: Certificate,
    /// The search for a smaller model ran its course.
    pub is_final: bool,
}

/// A proof or a countermodel is only ever made from a certificate that the checker has accepted.
#[derive(Clone, Debug)]
pub enum Verdict {
    Proved(Arc<Lemma>),
    Refuted(Arc<Refutation>),
    Unknown(Unknown),
}

impl Verdict {
    pub fn word(&self) -> &'static str {
        match self {
            Self::Proved(_) => "proved",
            Self::Refuted(_) => "refuted",
            Self::Unknown(_) => "unknown",
        }
    }

    pub fn certificate(&self) -> Option<&Certificate> {
        match self {
            Self::Proved(lemma) => Some(&lemma.certificate),
            Self::Refuted(refutation) => Some(&refutation.certificate),
            Self::Unknown(_) => None,
        }
    }

    pub fn proof(&self) -> Option<&Arc<Lemma>> {
        if let Self::Proved(lemma) = self { Some(lemma) } else { None }
    }

    /// Whether it is what a statement of this role expects.
    pub fn meets(&self, role: Role) -> bool {
        matches!((self, role), (Self::Proved(_), Role::Goal) | (Self::Refuted(_), Role::Refute))
    }
}

#[derive(Clone, Debug)]
pub struct Answer {
    pub problem: Arc<Problem>,
    pub verdict: Verdict,
    /// The answer for each link, if the claim is a chain.
    pub links: Vec<Answer>,
    pub elapsed: Duration,
    /// The problem's theory, or the one that its bare axioms were found to give.
    pub theory: Theory,
    pub title: Option<Title>,
    /// The proof in that theory, where the certificate only restates one.
    pub gist: Option<Arc<Lemma>>,
    /// Why the proof may say less than was meant.
    pub warning: Option<String>,
    /// How many of the last axioms stand for sorts and distinct objects, and are not the user's.
    pub implied_axioms: usize,
}

impl Answer {
    /// One for a verdict that took no search.
    pub fn new(problem: Arc<Problem>, verdict: Verdict) -> Self {
        let (links, elapsed, title, gist, warning, implied_axioms) = Default::default();
        Self { theory: problem.theory, problem, verdict, links, elapsed, title, gist, warning, implied_axioms }
    }

    /// The name of the class that the verdict is about.
    pub fn class(&self) -> &str {
        self.title.as_ref().map_or(self.theory.name(), |title| &title.name)
    }

    /// The positions of the hypotheses that its proof does without, and the names of such axioms that are not built in.
    pub fn unused(&self) -> (Vec<usize>, Vec<&str>) {
        let (hypotheses, axioms) = self.verdict.certificate().map(ortho_evidence::unused).unwrap_or_default();
        let stated = self.title.as_ref().map_or(0, |title| title.laws)..self.problem.axioms.len() - self.implied_axioms;
        let axioms = axioms.into_iter().filter(|index| stated.contains(index));
        (hypotheses, axioms.map(|index| self.problem.axioms[index].name.as_str()).collect())
    }

    /// Whether it is proved from the axioms alone, which then contradict each other.
    pub fn ignores_the_goal(&self) -> bool {
        self.verdict.certificate().is_some_and(|certificate| {
            matches!(&certificate.evidence, Evidence::Clauses { steps, .. } if steps.iter().all(|step| !matches!(step.1, Reason::Denial(_))))
        })
    }

    /// The certificate that shows a proof best to a reader.
    pub fn proof(&self) -> Option<&Certificate> {
        let Verdict::Proved(lemma) = &self.verdict else { return None };
        Some(&self.gist.as_ref().unwrap_or(lemma).certificate)
    }

    /// Whether more work could change nothing.
    pub fn is_final(&self) -> bool {
        let is_final = match &self.verdict {
            Verdict::Proved(_) => true,
            Verdict::Refuted(refutation) => refutation.is_final,
            Verdict::Unknown(_) => false,
        };
        is_final && self.links.iter().all(Self::is_final)
    }
}
