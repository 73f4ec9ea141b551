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
use ortho_logic::{Node, Problem, Signed, Substitution, Term};
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};

/// The work of making an instance, and the bytes that it takes with its clauses.
const INSTANCE_WORK: usize = 5000;
const INSTANCE_BYTES: usize = 4000;

/// A substitution for an axiom, and the hypotheses that its premises have matched.
type Way = (Substitution, Vec<Fact>);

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
    fn substitutions(&self, axiom: usize, terms: &[Term], meter: &mut Meter) -> Result<Vec<Way>, Stop> {
        let (arena, clause) = (&self.proof.problem.arena, &self.proof.problem.axioms[axiom]);
        // Extends each way in each of `count` manners, as far as those match.
        let mut branch = |ways: &[Way], work: usize, count: usize, extend: &dyn Fn(&Way, usize) -> Option<Way>| {
            meter.spend(work * ways.len() * count).and(meter.fits(200 * ways.len() * count))?;
            Ok(Vec::from_iter(ways.iter().flat_map(|way| (0..count).filter_map(move |index| extend(way, index)))))
        };
        let bind = |way: &Way, pattern, term| Some((way.0.extended(arena, &[(pattern, term)])?, way.1.clone()));
        let mut ways = vec![Way::default()];
        for (low, high) in clause.premises() {
            ways = branch(&ways, 100, self.hypotheses, &|(values, premises), index| {
                let [a, b] = self.proof.sides(self.facts[index]).map(Signed::term);
                Some((values.extended(arena, &[(low, a), (high, b)])?, [premises, &self.facts[index..=index]].concat()))
            })?;
        }
        let is_bound = |ways: &[Way], x: Term| ways.first().is_none_or(|way| way.0.get(x).is_some());
        let mut patterns = arena.subterms(clause.claim.terms());
        patterns.retain(|&term| matches!(arena.node(term), Node::Op(..)));
        patterns.sort_by_cached_key(|&term| std::cmp::Reverse(arena.subterms([term]).len()));
        for pattern in patterns {
            if !arena.variables([pattern]).into_iter().all(|x| is_bound(&ways, x)) {
                // Each trigger after the first multiplies the instances, so it takes only variables and constants.
                let is_first = ways[0].0.0.is_empty();
                let fits =
                    |term: &Term| is_first || arena.arguments(*term).iter().all(|&a| arena.arguments(a).is_empty());
                ways = branch(&ways, 60, terms.len(), &|way, at| bind(way, pattern, Some(terms[at]).filter(fits)?))?;
            }
        }
        for x in clause.free_variables(arena) {
            if !is_bound(&ways, x) {
                ways = branch(&ways, 60, self.offered.min(self.subterms.len()), &|way, at| {
                    bind(way, x, self.subterms[at])
                })?;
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
                let values = variables.iter().map(|&x| values.get(x).map(Signed::from)).collect::<Option<Vec<_>>>();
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

    fn report(&self) -> Vec<Attempt> {
        let words = format!("the SAT solver, with {} of the axioms", counted(self.taken.len(), "instance"));
        vec![Attempt::new("grounding", self.taken.len(), words)]
    }
}
