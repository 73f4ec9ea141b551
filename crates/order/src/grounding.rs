//! Grounds Horn axioms over a distributive lattice or a Heyting algebra, and hands the instances to the SAT solver.
//!
//! The applications in an axiom serve as triggers. An instance is taken if its premises are hypotheses and its triggers
//! match terms that occur so far. It may bring new terms for the next round, so that De Morgan's laws, for example,
//! carry a negation down to the variables. A variable that no trigger binds runs over the subterms of the goal.

use super::Heyting;
use super::distributive::{self, Decision};
use hashbrown::HashSet;
use ortho_check::format::Certificate;
use ortho_evidence::{Builder, Fact, Source};
use ortho_logic::{Arena, Node, Problem, Signed, Term};
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Progress, Search};

/// The work of making an instance, and the bytes that it takes with its clauses.
const INSTANCE_WORK: usize = 5000;
const INSTANCE_BYTES: usize = 4000;

pub type Values = Vec<(Term, Term)>;

/// Extends `values` so that `pattern` becomes `term`.
pub fn matches(arena: &Arena, pattern: Term, term: Term, values: &mut Values) -> bool {
    let mut open = vec![(pattern, term)];
    while let Some((pattern, term)) = open.pop() {
        match values.iter().find(|binding| binding.0 == pattern) {
            Some(binding) if binding.1 == term => {}
            None if arena.is_var(pattern) || arena.node(pattern).blanked() == arena.node(term).blanked() => {
                values.push((pattern, term));
                open.extend(arena.arguments(pattern).iter().copied().zip(arena.arguments(term).iter().copied()));
            }
            _ => return false,
        }
    }
    true
}

pub struct Grounding {
    proof: Builder,
    /// The hypotheses, and then the instances.
    facts: Vec<Fact>,
    hypotheses: usize,
    taken: HashSet<(usize, Vec<Signed>)>,
    /// The number of facts at the last call of the solver.
    tried: usize,
    /// The subterms of the goal, and how many of them this round gives to an open variable.
    subterms: Vec<Term>,
    offered: usize,
}

impl Grounding {
    pub fn new(problem: &Problem) -> Self {
        let mut proof = Builder::new(problem.clone());
        let facts = proof.hypotheses();
        let (arena, mut subterms) = (&problem.arena, problem.arena.subterms(problem.goal.terms()));
        subterms.sort_by_key(|&term| !arena.is_var(term));
        let offered = subterms.iter().take_while(|&&term| arena.is_var(term)).count().max(1);
        Self { proof, hypotheses: facts.len(), facts, taken: HashSet::new(), tried: 0, subterms, offered }
    }

    /// The substitutions that match an axiom's premises to hypotheses and its largest applications to `terms`, each
    /// with the hypotheses that it uses.
    fn substitutions(&self, axiom: usize, terms: &[Term], meter: &mut Meter) -> Result<Vec<(Values, Vec<Fact>)>, Stop> {
        let (arena, clause) = (&self.proof.problem.arena, &self.proof.problem.axioms[axiom]);
        let mut ways = vec![(Values::new(), Vec::new())];
        for (low, high) in clause.premises() {
            meter.spend(100 * ways.len() * self.hypotheses).and(meter.fits(200 * ways.len() * self.hypotheses))?;
            let extend = |(values, premises): &(Values, Vec<Fact>), fact: Fact| {
                let (mut values, [a, b]) = (values.clone(), self.proof.sides(fact).map(Signed::term));
                (matches(arena, low, a, &mut values) && matches(arena, high, b, &mut values))
                    .then(|| (values, [premises, &[fact][..]].concat()))
            };
            let given = &self.facts[..self.hypotheses];
            ways = ways.iter().flat_map(|way| given.iter().filter_map(|&fact| extend(way, fact))).collect();
        }
        let mut patterns = arena.subterms(clause.claim.terms());
        patterns.retain(|&term| matches!(arena.node(term), Node::Op(..)));
        patterns.sort_by_cached_key(|&term| std::cmp::Reverse(arena.subterms([term]).len()));
        for pattern in patterns {
            let is_bound = |x: &Term| ways.first().is_none_or(|way| way.0.iter().any(|binding| binding.0 == *x));
            if arena.variables([pattern]).iter().all(is_bound) {
                continue;
            }
            meter.spend(60 * ways.len() * terms.len()).and(meter.fits(200 * ways.len() * terms.len()))?;
            // A pattern that shares no variable with the others multiplies the instances, so it takes plain arguments only.
            let is_further = ways.first().is_some_and(|way| !way.0.is_empty());
            let is_plain =
                |term: Term| arena.arguments(term).iter().all(|&argument| arena.arguments(argument).is_empty());
            let extend = |(values, premises): &(Values, Vec<Fact>), term: Term| {
                let mut values = values.clone();
                matches(arena, pattern, term, &mut values).then(|| (values, premises.clone()))
            };
            let terms = || terms.iter().filter(|&&term| !is_further || is_plain(term));
            ways = ways.iter().flat_map(|way| terms().filter_map(|&term| extend(way, term))).collect();
        }
        let offered = &self.subterms[..self.offered.min(self.subterms.len())];
        for x in clause.free_variables(arena) {
            if ways.first().is_some_and(|way| way.0.iter().all(|binding| binding.0 != x)) {
                meter.spend(60 * ways.len() * offered.len()).and(meter.fits(200 * ways.len() * offered.len()))?;
                let extend = |way: &(Values, Vec<Fact>), term| ([&way.0[..], &[(x, term)]].concat(), way.1.clone());
                ways = ways.iter().flat_map(|way| offered.iter().map(|&term| extend(way, term))).collect();
            }
        }
        Ok(ways)
    }

    fn round(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let problem = &self.proof.problem;
        let sides = self.facts.iter().flat_map(|&fact| self.proof.sides(fact).map(Signed::term));
        let mut terms = problem.arena.subterms(problem.goal.terms().into_iter().chain(sides));
        meter.spend(50 * terms.len())?;
        terms.retain(|&term| matches!(problem.arena.node(term), Node::Op(..)));
        for axiom in 0..problem.axioms.len() {
            let clause = self.proof.problem.axioms[axiom].clone();
            let variables = clause.free_variables(self.proof.arena());
            for (values, premises) in self.substitutions(axiom, &terms, meter)? {
                let value = |x: &Term| Some(Signed::from(values.iter().find(|binding| binding.0 == *x)?.1));
                let values = variables.iter().map(value).collect::<Option<Vec<_>>>();
                if let Some(values) = values.filter(|values| self.taken.insert((axiom, values.clone()))) {
                    meter.spend(INSTANCE_WORK).and(meter.fits(INSTANCE_BYTES * self.facts.len()))?;
                    for part in (0..clause.claim.inequalities().len()).filter(|_| clause.is_horn()) {
                        self.facts.push(self.proof.instance(&Source::Axiom(axiom), &values, part, &premises));
                    }
                }
            }
        }
        Ok(())
    }

    fn decide(&mut self, meter: &mut Meter) -> Result<Option<Certificate>, Stop> {
        if self.proof.problem.theory.is_residuated() {
            return Ok(Heyting::from_facts(self.proof.clone(), &self.facts).finish(meter)?.and_then(Result::ok));
        }
        let decision = distributive::decide_from(&mut self.proof, &self.facts, meter)?;
        Ok(if let Decision::Proved(certificate) = decision { Some(*certificate) } else { None })
    }
}

impl Search<Certificate> for Grounding {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        let before = self.facts.len();
        self.round(meter)?;
        let is_over = self.facts.len() == before && self.offered >= self.subterms.len();
        self.offered = self.subterms.len().min(2 * self.offered);
        if self.facts.len() > self.tried && (is_over || self.facts.len() > 2 * self.tried) {
            self.tried = self.facts.len();
            if let Some(certificate) = self.decide(meter)? {
                return Ok(Progress::Found(certificate));
            }
        }
        Ok(if is_over { Progress::Exhausted } else { Progress::More })
    }

    fn report(&self) -> String {
        format!("the SAT solver, with {} of the axioms", counted(self.taken.len(), "instance"))
    }
}
