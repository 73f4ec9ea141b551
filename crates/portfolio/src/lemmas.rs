//! Chooses the earlier goals that a goal may use as lemmas.

use super::{Answer, LemmaSource, Limits, solve};
use hashbrown::HashMap;
use ortho_check::format::{Evidence, Rule};
use ortho_evidence::{Lemma, Loaded};
use ortho_logic::{Node, Problem};
use ortho_support::{mix, stable_hash};
use ortho_syntax::{Document, Role, print};
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};

/// Lemmas to choose, and the best candidates to look at for them.
const CHOSEN: usize = 24;
const CONSIDERED: usize = 80;
/// Relevance, in thousandths, for standing just before the goal and for sharing its axioms.
const RECENCY: u32 = 4000;
const UNDER_AXIOMS: u32 = 300;

/// What relevance is judged by.
struct Profile {
    /// The shapes of the goal's subterms, with their heights. They ignore names and complements.
    shapes: HashMap<u64, u32>,
    axioms: Vec<u64>,
}

impl Profile {
    fn new(problem: &Problem) -> Self {
        let (arena, mut of_term) = (&problem.arena, HashMap::<_, (u64, u32)>::new());
        for term in arena.subterms(problem.goal.terms()) {
            let parts = arena.arguments(term).iter().map(|argument| of_term[argument]);
            let (sum, height) =
                parts.fold((0u64, 0), |(sum, height), part| (sum.wrapping_add(part.0), height.max(part.1 + 1)));
            let shape = match arena.node(term) {
                Node::Not(a) => of_term[&a],
                Node::Var(_) => (1, 0),
                node => (
                    mix(sum
                        ^ stable_hash(arena.name_of(term).as_bytes())
                        ^ u64::from(matches!(node, Node::Join(_) | Node::Residuum(_)))),
                    height,
                ),
            };
            of_term.insert(term, shape);
        }
        let axioms =
            problem.axioms.iter().map(|axiom| stable_hash(print::fingerprint(arena, axiom).as_bytes())).collect();
        Self { shapes: of_term.into_values().filter(|shape| shape.1 > 0).collect(), axioms }
    }

    /// How much of a lemma's shapes the goal has too, in thousandths.
    fn overlap(&self, lemma: &Self) -> u32 {
        let shared: u32 = lemma
            .shapes
            .iter()
            .filter(|(shape, _)| self.shapes.contains_key(*shape))
            .map(|shape| *shape.1.min(&8))
            .sum();
        let total: u32 = lemma.shapes.values().map(|height| *height.min(&8)).sum();
        (1000 * u64::from(shared) / (u64::from(total) + 4)) as u32
    }
}

/// The statements of a document as problems, each built on first use.
pub struct Library {
    pub document: Document,
    problems: Vec<OnceLock<Arc<Problem>>>,
    profiles: Vec<OnceLock<Profile>>,
    /// The warning for each list of axioms that has been tested for a collapse.
    pub(super) tested: Mutex<HashMap<Range<usize>, Option<String>>>,
}

impl Library {
    pub fn new(document: Document) -> Self {
        let (problems, profiles) = document.statements.iter().map(|_| Default::default()).unzip();
        Self { document, problems, profiles, tested: Mutex::default() }
    }

    pub fn problem(&self, index: usize) -> &Arc<Problem> {
        self.problems[index].get_or_init(|| self.document.problem(&self.document.statements[index]).opened().into())
    }

    /// The answer for a statement, as a chain if it is one, and with the time going to what its role expects.
    pub fn solve(&self, index: usize, lemmas: LemmaSource, limits: &Limits) -> Answer {
        let statement = &self.document.statements[index];
        let hints =
            if statement.hints.is_empty() { limits.hints.clone() } else { self.document.hints(statement).into() };
        let limits = Limits { expects_failure: statement.role == Role::Refute, hints, ..limits.clone() };
        let mut answer = solve(self.problem(index).clone(), !statement.links.is_empty(), lemmas, &limits);
        answer.links.iter_mut().for_each(|link| link.title.clone_from(&statement.title));
        Answer { title: statement.title.clone(), warning: self.collapse(index, &answer, &limits), ..answer }
    }

    fn profile(&self, index: usize) -> &Profile {
        self.profiles[index].get_or_init(|| Profile::new(self.problem(index)))
    }

    /// Whether the statement at `lemma` is a goal whose theory and axioms those at `user` include.
    pub fn serves(&self, lemma: usize, user: usize) -> bool {
        let [earlier, later] = [lemma, user].map(|index| &self.document.statements[index]);
        earlier.role == Role::Goal
            && later.theory.includes(earlier.theory)
            && (earlier.axioms.is_empty()
                || self.profile(lemma).axioms.iter().all(|axiom| self.profile(user).axioms.contains(axiom)))
    }

    /// The lemmas named with `using`, and with `automatic` the most relevant others. `proof` gives
    /// the proof of an earlier statement, if it has one.
    pub fn lemmas(&self, user: usize, automatic: bool, proof: impl Fn(usize) -> Option<Arc<Lemma>>) -> Vec<Arc<Lemma>> {
        let statements = &self.document.statements;
        let named = &statements[user].using;
        // Saturation finds anything that follows from the lattice laws alone.
        let may_add =
            |index: usize| !statements[index].theory.laws().is_empty() || !statements[index].axioms.is_empty();
        let mut others: Vec<_> = (0..user)
            .rev()
            .filter(|&index| automatic && may_add(index) && !named.contains(&index) && self.serves(index, user))
            .collect();
        let mut position = 0;
        others.sort_by_cached_key(|&index| {
            position += 1;
            let under_axioms = if statements[index].axioms.is_empty() { 0 } else { UNDER_AXIOMS };
            std::cmp::Reverse(self.profile(user).overlap(self.profile(index)) + RECENCY / (3 + position) + under_axioms)
        });
        let uses_a_law = |lemma: &Arc<Lemma>| {
            matches!(lemma.certificate.evidence, Evidence::Clauses { .. })
                || Loaded::proofs(&lemma.certificate)
                    .flat_map(|proof| proof.1)
                    .any(|step| matches!(step.2, Rule::Instance(_)))
        };
        let chosen = others.into_iter().take(CONSIDERED).filter_map(&proof).filter(uses_a_law).take(CHOSEN);
        named
            .iter()
            .filter(|&&index| self.serves(index, user))
            .filter_map(|&index| proof(index))
            .chain(chosen)
            .collect()
    }
}
