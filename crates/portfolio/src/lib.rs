//! The one entry point: a statement and a budget in, a checked verdict out.

mod batch;
mod cases;
pub mod class;
mod collapse;
mod decode;
pub mod hilbert;
mod lemmas;
#[cfg(test)]
mod logic_tests;
mod normal_form;
mod order;
mod pair;
mod race;
mod recognised;
mod recognition;
mod report;
mod schedule;
mod selection;
mod subspaces;
#[cfg(test)]
pub mod tests;

pub use batch::Batch;
pub use lemmas::Library;
pub use normal_form::NormalForm;

use ortho_check::format::{Certificate, Evidence};
use ortho_evidence::{Builder, Lemma, Source};
use ortho_logic::{Clause, Formula, Hints, Node, Problem, Signed, Theory};
use ortho_models::Countermodel;
use ortho_support::meter::{Cancel, DEFAULT_MEMORY, Meter, Stop};
use ortho_support::text::excerpt;
use ortho_syntax::lex::is_identifier;
use ortho_syntax::{Role, Title};
use std::sync::Arc;
use std::time::{Duration, Instant};

pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// The most work that a decided goal waits for a plainer proof: half a second.
const PATIENCE: u64 = 500_000_000;

/// What a proof is for. One by arithmetic is found at once, but cannot be read, and takes Coq longer to check.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    #[default]
    Verdict,
    /// It is shown, stored or exported.
    Reading,
}

/// What one statement may use.
#[derive(Clone, Debug)]
pub struct Limits {
    pub timeout: Duration,
    pub memory: usize,
    /// Work after which the search stops, in every run alike.
    pub work: u64,
    pub cancel: Cancel,
    /// If false, only the decision procedures may prove, and the time goes to countermodels.
    pub seeks_proofs: bool,
    /// The user expects a countermodel, so proofs get less of the time.
    pub expects_failure: bool,
    /// If false, the first countermodel will do.
    pub shrinks: bool,
    /// The threads that one statement may use. The verdict does not depend on them.
    pub threads: usize,
    pub hints: Arc<Hints>,
    pub purpose: Purpose,
    /// Is told what has been tried, about once a second.
    pub watch: fn(&str),
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            timeout: DEFAULT_TIMEOUT,
            memory: DEFAULT_MEMORY,
            work: u64::MAX,
            cancel: Cancel::default(),
            seeks_proofs: true,
            expects_failure: false,
            shrinks: true,
            threads: 1,
            hints: Arc::default(),
            purpose: Purpose::default(),
            watch: |_| {},
        }
    }
}

impl Limits {
    pub fn meter(&self) -> Meter {
        Meter::new(Some(self.timeout), self.memory, self.cancel.clone()).with_work(self.work)
    }

    /// A certificate that is found in time may take this much longer to be finished and checked.
    fn grace(&self) -> Duration {
        self.timeout / 20
    }

    fn wishes(&self) -> order::Wishes {
        let Self { seeks_proofs, expects_failure, shrinks, .. } = *self;
        order::Wishes {
            seeks_proofs,
            seeks_models: true,
            expects_failure,
            shrinks,
            lacks: Default::default(),
            grace: self.grace(),
            is_helper: false,
            patience: Some(match self.purpose {
                Purpose::Verdict => 0,
                Purpose::Reading => (self.timeout / 4).as_nanos().min(PATIENCE.into()) as u64,
            }),
        }
    }

    /// Names the limit that was reached, and the flag that raises it.
    pub fn explain(&self, stop: Stop) -> String {
        match stop {
            Stop::Time => format!("{stop} of {} s, which --timeout raises", self.timeout.as_secs_f64()),
            Stop::Memory => format!("{stop} of {} MB, which --memory raises", self.memory >> 20),
            Stop::Work | Stop::Cancelled => stop.to_string(),
        }
    }
}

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
    /// With what was tried.
    Unknown(String),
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

    /// The certificate that shows a proof best to a reader.
    pub fn proof(&self) -> Option<&Certificate> {
        let Verdict::Proved(lemma) = &self.verdict else { return None };
        Some(&self.gist.as_ref().unwrap_or(lemma).certificate)
    }

    /// Whether a saturation has shown that there is no proof, though no model was found to certify it.
    pub fn is_saturated(&self) -> bool {
        matches!(&self.verdict, Verdict::Unknown(tried) if tried.contains(ortho_superposition::SATURATED))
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

/// Why a problem that did not come from the parser is not one of its theory.
pub fn validate(Problem { arena, theory, goal, .. }: &Problem) -> Result<(), String> {
    let is_ordered = |atom: &&Formula| {
        matches!(atom, Formula::Le(..))
            || arena.subterms(atom.terms()).iter().any(|term| *term <= ortho_logic::Term::ONE)
    };
    if !theory.is_core() {
        return Err(format!("the theory `{theory}` declares operations of its own, so its goals are given as text"));
    }
    if !theory.has_order() && goal.formulas().flat_map(Formula::atoms).any(|atom| is_ordered(&atom)) {
        return Err(format!("the theory `{theory}` has no order and no bounds; `lattice` has them"));
    }
    let mut arities = hashbrown::HashMap::new();
    arena.terms().try_for_each(|term| {
        let (name, arity) = (arena.name_of(term), arena.arguments(term).len());
        Err(match arena.node(term) {
            Node::Not(_) if !theory.has_complement() => format!("the theory `{theory}` has no complement; `ol` has it"),
            Node::Product(_) | Node::Residuum(_) if !theory.is_residuated() => {
                format!("the theory `{theory}` has no product and no residuum; `residuated` has them")
            }
            Node::Meet(_) | Node::Join(_) if !theory.has_order() => {
                format!("the theory `{theory}` has no meet and no join; `lattice` has them")
            }
            Node::Var(_) | Node::Op(..) if !is_identifier(name) => format!("`{}` is not a name", excerpt(name)),
            Node::Op(symbol, _) if *arities.entry(symbol).or_insert(arity) != arity => {
                format!("`{}` has two arities", excerpt(name))
            }
            _ => return Ok(()),
        })
    })
}

/// Gives the lemmas that a goal may use. It may wait for them, and is called only if they are needed.
pub type LemmaSource<'a> = &'a dyn Fn() -> Vec<Arc<Lemma>>;

pub fn solve(problem: Arc<Problem>, is_chain: bool, lemmas: LemmaSource, limits: &Limits) -> Answer {
    let start = Instant::now();
    let mut links: Vec<Answer> = Vec::new();
    for (link, number) in problem.goal.claim.parts().iter().filter(|_| is_chain).zip(1..) {
        let goal =
            Clause::new(&format!("{}_link_{number}", problem.goal.name), problem.goal.hypotheses.clone(), link.clone());
        let earlier = links.iter().filter_map(|link| link.verdict.proof().cloned());
        let with_earlier = || earlier.clone().rev().take(4).chain(lemmas()).collect();
        links.push(solve(problem.with_goal(&goal).into(), false, &with_earlier, limits));
    }
    let (seen_as, mut gist) = (std::cell::Cell::new(None), None);
    let verdict = joined_links(&problem, &links).unwrap_or_else(|| {
        let proved = links.iter().filter_map(|link| link.verdict.proof().cloned());
        let with_links = || proved.clone().chain(lemmas()).collect();
        let mut race = race::Race::new(&problem, &with_links, limits, &seen_as);
        let verdict = race.run();
        gist = race.gist.take();
        verdict
    });
    let theory = seen_as.get().unwrap_or(problem.theory);
    Answer {
        theory,
        title: None,
        problem,
        verdict,
        links,
        elapsed: start.elapsed(),
        gist,
        warning: None,
        implied_axioms: 0,
    }
}

/// The verdict of a chain that follows from those of its links.
fn joined_links(problem: &Problem, links: &[Answer]) -> Option<Verdict> {
    if let Some(refuted) =
        links.iter().find_map(|link| if let Verdict::Refuted(refuted) = &link.verdict { Some(refuted) } else { None })
    {
        let Countermodel::Tables { model, mut assignment, .. } = refuted.countermodel.clone() else { return None };
        for variable in problem.goal.free_variables(&problem.arena) {
            assignment.entry(problem.arena.name_of(variable).to_owned()).or_insert(model.zero);
        }
        let is_smallest_or_none = |link: &Answer| match &link.verdict {
            Verdict::Refuted(other) => {
                matches!(&other.countermodel, Countermodel::Tables { model: own, smallest: true, .. } if own.size >= model.size)
            }
            other => other.certificate().is_some(),
        };
        let countermodel = Countermodel::Tables { smallest: links.iter().all(is_smallest_or_none), model, assignment };
        let certificate = countermodel.certificate(problem);
        ortho_check::check(&certificate).ok()?;
        return Some(Verdict::Refuted(Refutation { countermodel, certificate, is_final: refuted.is_final }.into()));
    }
    if links.is_empty() {
        return None;
    }
    let mut proof = Builder::new(problem.clone());
    let (premises, mut facts) = (proof.hypotheses(), Vec::new());
    for (link, number) in links.iter().zip(1..) {
        let source = match &link.verdict {
            Verdict::Proved(lemma) if matches!(lemma.certificate.evidence, Evidence::Proof { .. }) => {
                Source::Lemma(lemma.clone())
            }
            Verdict::Unknown(searched) => return Some(Verdict::Unknown(format!("link {number}: {searched}"))),
            _ => return None,
        };
        let clause = proof.clause(&source);
        let values: Vec<_> = clause.free_variables(proof.arena()).into_iter().map(Signed::from).collect();
        facts.extend(
            (0..clause.claim.inequalities().len()).map(|part| proof.instance(&source, &values, part, &premises)),
        );
    }
    let applies = problem.goal.hypotheses.iter().all(Formula::is_positive);
    applies
        .then(|| proof.into_lemma(&facts))
        .filter(|lemma| ortho_check::check(&lemma.certificate).is_ok())
        .map(Verdict::Proved)
}
