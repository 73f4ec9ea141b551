//! Collects the steps of a proof by clauses while a search derives them.

use crate::Lemma;
use hashbrown::{HashMap, HashSet};
use ortho_logic::{Arena, Clause, Formula, Problem, Term};
use std::sync::Arc;

/// The name of an axiom that a search has derived from those of the file. A reader gets it as a lemma.
pub const DERIVED: &str = "derived from the axioms";

/// A formula of a [`Ledger`], asserted or denied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub fn atom(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }
}

impl std::ops::Not for Literal {
    type Output = Self;
    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// A disjunction that has been derived, for all values of its variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClauseId(pub(super) u32);

#[derive(Clone, Debug)]
pub enum Premise {
    /// A step, with terms for some of its variables.
    Instance(ClauseId, Vec<(Term, Term)>),
    /// Paramodulation: an equation and the first literal give the second.
    Rewrite(Literal, Literal, Literal),
}

impl From<ClauseId> for Premise {
    fn from(step: ClauseId) -> Self {
        Self::Instance(step, Vec::new())
    }
}

/// The rule of a step, as in [`ortho_check::format::Reason`] but over the arena.
#[derive(Clone, Debug)]
pub enum Reason {
    Axiom(usize),
    Lemma(Arc<Lemma>),
    /// A Horn law of the theory, whose proof is sought only if the step is needed.
    Law(Box<Clause>),
    Denial(usize),
    Total,
    Connective,
    Instance(Term),
    Witness(Term),
    Definition,
    Conflict(Vec<Premise>),
}

/// The empty clause, and the steps that lead to it.
pub struct Contradiction {
    pub ledger: Ledger,
    pub step: ClauseId,
    /// The single proof by the rules of order that it was made from, if there is one. Readers are shown that instead.
    pub gist: Option<Arc<Lemma>>,
}

/// A clause that is to be proved by refuting its denial.
#[derive(Clone)]
pub struct Conjecture {
    /// The clause as one closed formula.
    pub whole: Literal,
    /// A unit for each hypothesis and for the denied claim, each with `whole` as its last literal.
    pub denial: Vec<ClauseId>,
    /// The fresh constant that stands for each variable in them.
    pub witnesses: Vec<(Term, Term)>,
}

/// The Skolem step and the Tseitin definition of each compound literal, so that its occurrences share them.
#[derive(Clone, Default)]
pub(super) struct ClausifierCache {
    pub witnesses: HashMap<Literal, ClauseId>,
    pub names: HashMap<Literal, ClauseId>,
    pub definitions: HashMap<usize, ClauseId>,
}

#[derive(Clone)]
pub struct Ledger {
    /// Its arena holds the terms of the steps too.
    pub problem: Problem,
    pub(super) atoms: Vec<Formula>,
    places: HashMap<Formula, u32>,
    pub(super) steps: Vec<(Vec<Literal>, Reason)>,
    /// Each free variable of the goal, and the constant that stands for it.
    pub constants: Vec<(Term, Term)>,
    /// The names that are in use, and the last number that followed each stem of a fresh one.
    pub(super) taken: HashSet<String>,
    numbers: HashMap<String, usize>,
    pub(super) known: ClausifierCache,
}

impl Ledger {
    pub fn new(problem: Problem) -> Self {
        let predicates = problem.predicates().into_iter().map(|predicate| predicate.0);
        let taken = problem.arena.names().map(str::to_owned).chain(predicates).collect();
        let (atoms, places, steps, constants, numbers, known) = Default::default();
        Self { problem, atoms, places, steps, constants, taken, numbers, known }
    }

    pub fn arena(&mut self) -> &mut Arena {
        &mut self.problem.arena
    }

    pub fn bytes(&self) -> usize {
        200 * (self.steps.len() + self.atoms.len()) + 48 * self.problem.arena.len()
    }

    /// A name that nothing has yet: `stem` with a number.
    pub fn fresh(&mut self, stem: &str) -> String {
        let number = self.numbers.entry_ref(stem).or_insert(0);
        loop {
            *number += 1;
            if self.taken.insert(format!("{stem}{number}")) {
                return format!("{stem}{number}");
            }
        }
    }

    /// The variable at this place of a derived clause.
    pub fn variable(&mut self, place: usize) -> Term {
        match ["x", "y", "z", "u", "w"].get(place) {
            Some(name) => self.arena().var(name),
            None => self.arena().var(&format!("v{place}")),
        }
    }

    pub fn literal(&mut self, formula: Formula) -> Literal {
        let key = match formula {
            Formula::Not(body) => return !self.literal(*body),
            Formula::Eq(a, b) => Formula::Eq(a.min(b), a.max(b)),
            _ => formula.clone(),
        };
        Literal(*self.places.entry(key).or_insert_with(|| {
            self.atoms.push(formula);
            2 * (self.atoms.len() as u32 - 1)
        }))
    }

    pub fn equation(&mut self, a: Term, b: Term) -> Literal {
        self.literal(Formula::Eq(a, b))
    }

    /// What the literal asserts or denies.
    pub fn atom(&self, literal: Literal) -> &Formula {
        &self.atoms[literal.atom()]
    }

    pub fn formula(&self, literal: Literal) -> Formula {
        if literal.is_positive() { self.atom(literal).clone() } else { self.atom(literal).clone().negated() }
    }

    pub fn literals(&self, step: ClauseId) -> &[Literal] {
        &self.steps[step.0 as usize].0
    }

    /// The sides of a step that is one equation.
    pub fn sides(&self, step: ClauseId) -> Option<[Term; 2]> {
        match *self.literals(step) {
            [only] if let (Formula::Eq(a, b), true) = (self.atom(only), only.is_positive()) => Some([*a, *b]),
            _ => None,
        }
    }

    pub fn terms(&self, step: ClauseId) -> Vec<Term> {
        self.literals(step).iter().flat_map(|&literal| self.atom(literal).terms()).collect()
    }

    /// The variables of a step that has no quantifier.
    pub fn variables(&self, step: ClauseId) -> Vec<Term> {
        self.problem.arena.variables(self.terms(step))
    }

    /// The earlier steps that a step cites.
    pub(super) fn cited(&self, step: ClauseId) -> impl Iterator<Item = ClauseId> {
        let premises =
            if let Reason::Conflict(premises) = &self.steps[step.0 as usize].1 { &premises[..] } else { &[] };
        premises.iter().filter_map(|premise| if let Premise::Instance(step, _) = premise { Some(*step) } else { None })
    }

    /// The axiom that a step restates. Each step that transforms a clause has it as its last premise.
    pub fn source(&self, mut step: ClauseId) -> Option<&Clause> {
        loop {
            match &self.steps[step.0 as usize].1 {
                Reason::Conflict(premises) if let Some(Premise::Instance(last, _)) = premises.last() => step = *last,
                Reason::Axiom(index) => return self.problem.axioms.get(*index),
                _ => return None,
            }
        }
    }

    pub fn source_name(&self, step: ClauseId) -> String {
        self.source(step).map_or(DERIVED.into(), |axiom| axiom.name.clone())
    }

    /// Whether one of the steps rests on a hypothesis of the goal, or on its denied claim.
    pub fn rest_on_the_goal(&self, mut open: Vec<ClauseId>) -> bool {
        let mut seen = HashSet::new();
        while let Some(step) = open.pop() {
            if let Reason::Denial(_) = self.steps[step.0 as usize].1 {
                return true;
            }
            open.extend(self.cited(step).filter(|&earlier| seen.insert(earlier)));
        }
        false
    }

    pub fn add(&mut self, literals: Vec<Literal>, reason: Reason) -> ClauseId {
        self.steps.push((literals, reason));
        ClauseId(self.steps.len() as u32 - 1)
    }

    /// Adds a step by reverse unit propagation: with the literals false, each premise in turn is a unit, and the last
    /// is a conflict.
    pub fn derive(&mut self, mut literals: Vec<Literal>, premises: Vec<Premise>) -> ClauseId {
        let mut seen = HashSet::new();
        literals.retain(|&literal| seen.insert(literal));
        self.add(literals, Reason::Conflict(premises))
    }

    /// The denied hypotheses and the claim.
    pub fn disjunction(&mut self, clause: &Clause) -> Vec<Literal> {
        let denied = clause.hypotheses.iter().map(|hypothesis| hypothesis.clone().negated());
        denied.chain([clause.claim.clone()]).map(|formula| self.literal(formula)).collect()
    }

    /// A Horn law of the problem's theory.
    pub fn law(&mut self, law: Clause) -> ClauseId {
        let literals = self.disjunction(&law);
        self.add(literals, Reason::Law(law.into()))
    }

    /// The literal with these terms for variables or subterms. No quantifier may capture one.
    pub fn substituted(&mut self, literal: Literal, values: &[(Term, Term)]) -> Literal {
        let formula = self.atoms[literal.atom()].substituted(&mut self.problem.arena, values);
        self.literal(formula).negated_if(!literal.is_positive())
    }

    pub fn instance(&mut self, step: ClauseId, values: Vec<(Term, Term)>) -> ClauseId {
        let literals =
            self.literals(step).to_vec().into_iter().map(|literal| self.substituted(literal, &values)).collect();
        self.derive(literals, vec![Premise::Instance(step, values)])
    }

    /// A fresh operation over `parameters`, and the step that makes it equal to `body`.
    pub fn define(&mut self, stem: &str, parameters: &[Term], body: Term) -> (Term, ClauseId) {
        let name = self.fresh(stem);
        let head = self.arena().named(&name, parameters);
        let equation = self.equation(head, body);
        (head, self.add(vec![equation], Reason::Definition))
    }
}
