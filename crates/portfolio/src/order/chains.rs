//! Under prelinearity it is enough to argue in chains: with `a <= b`, and then with `b <= a`.
//!
//! The checker needs no rule for such a case split. Say that `x <= y` holds *up to* a term `c`, the *slack*, if
//! `1 <= (x -> y) | c`. Every inference stays valid when its premises and its conclusion are read up to one slack. By
//! prelinearity `a <= b` holds up to `b -> a`, so the first case gives the claim up to `b -> a`. That says the same as
//! `b <= a` up to the claim, from which the second case gives the claim.

use super::search::OrderSearch;
use super::setting::Wishes;
use crate::recognition::statement;
use hashbrown::HashMap;
use ortho_check::format::Certificate;
use ortho_evidence::{Builder, Cited, Elaborator, Fact, Lemma, Loaded, Rule, Source, Stated};
use ortho_logic::{Arena, Clause, Formula, Law, Node, Problem, Signed, Term};
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};
use std::sync::Arc;

/// A rule in which each `x <= y` has become `1 <= (x -> y) | c`, as a lemma; and its variables, with `c` as the last.
type Restated = (Arc<Lemma>, Vec<Term>);

/// The work of a case before it is split. It doubles when all the pairs have been used.
const CASE_WORK: u64 = 3_000_000;
/// The work for restating a rule, and for one use of it.
const RULE_WORK: u64 = 200_000_000;
const INFERENCE_WORK: usize = 5000;

enum Case {
    Closed(Arc<Lemma>),
    /// The pair, and the positions of the cases in which its first term is the lesser, and the greater.
    Split([Term; 2], [usize; 2]),
}

pub struct Chains {
    proof: Builder,
    wishes: Wishes,
    /// The terms to compare, the innermost first.
    pairs: Vec<[Term; 2]>,
    /// The first is the whole of the claim's next inequality.
    cases: Vec<Option<Case>>,
    /// The positions of the open cases, each with its hypotheses and its work.
    open: Vec<(usize, Vec<Formula>, u64)>,
    rules: HashMap<Rule, (Arc<Lemma>, Vec<Term>)>,
    facts: Vec<Fact>,
}

/// The term that is 1 just if the relation holds.
fn degree(arena: &mut Arena, relation: &Formula) -> Term {
    let arrows: Vec<_> = relation.inequalities().into_iter().map(|(a, b)| arena.residuum(a, b)).collect();
    arena.meet_all(arrows)
}

fn up_to(arena: &mut Arena, relation: &Formula, slack: Term) -> Formula {
    let degree = degree(arena, relation);
    Formula::Le(Term::ONE, arena.join(degree, slack))
}

impl Chains {
    pub fn new(problem: &Problem, wishes: Wishes) -> Self {
        let (arena, mut pairs) = (&problem.arena, Vec::new());
        for term in arena.subterms(problem.goal.terms()) {
            if let Node::Meet([a, b]) | Node::Join([a, b]) | Node::Residuum([a, b]) = arena.node(term) {
                let pair = [a.min(b), a.max(b)];
                pairs.extend((pair[0] > Term::ONE && a != b).then_some(pair));
            }
        }
        pairs.sort_by_cached_key(|&pair| (arena.subterms(pair).len(), pair));
        pairs.dedup();
        let (proof, (cases, open, rules, facts)) = (Builder::new(problem.clone()), Default::default());
        Self { proof, wishes: wishes.for_a_lemma(), pairs, cases, open, rules, facts }
    }

    fn restated(&mut self, rule: &Rule, elaborator: &Elaborator, meter: &mut Meter) -> Result<Option<Restated>, Stop> {
        if !self.rules.contains_key(rule) {
            let mut host = self.proof.problem.with_goal(&Clause::new("", Vec::new(), Formula::FALSE));
            let arena = &mut host.arena;
            let (mut variables, hypotheses, claim) = match rule {
                Rule::Primitive(primitive) => {
                    let variables = ["a", "b", "c", "d"].map(|name| arena.var(name));
                    let (hypotheses, claim) = statement(*primitive, arena, variables);
                    (variables.to_vec(), hypotheses, claim)
                }
                Rule::Instance(cited @ (Cited::Law(_) | Cited::Axiom(_)), part) => {
                    let clause = elaborator.clauses[cited].copied(&elaborator.arena, arena);
                    (clause.variables, clause.hypotheses, clause.claims[*part].clone())
                }
                _ => return Ok(None),
            };
            let mut names = (0..).map(|number| format!("c{number}"));
            let name = names
                .find(|name| variables.iter().all(|&variable| arena.name_of(variable) != name))
                .unwrap_or_default();
            let slack = arena.var(&name);
            variables.push(slack);
            let hypotheses = hypotheses.iter().map(|hypothesis| up_to(arena, hypothesis, slack)).collect();
            let goal = Clause::new("in_a_chain", hypotheses, up_to(arena, &claim, slack));
            let imported = |term: &Term| self.proof.problem.arena.var(host.arena.name_of(*term));
            let variables = variables.iter().map(imported).collect();
            let lemma = OrderSearch::prove(host.with_goal(&goal), self.wishes, RULE_WORK, meter)?;
            self.rules.extend(lemma.map(|lemma| (rule.clone(), (lemma, variables))));
        }
        Ok(self.rules.get(rule).cloned())
    }

    /// The lemma's claim up to the slack, given each of its hypotheses up to it.
    fn lift(&mut self, lemma: &Lemma, given: &[Fact], slack: Term, meter: &mut Meter) -> Result<Option<Fact>, Stop> {
        let (problem, loaded) = Loaded::problem(&lemma.certificate);
        let (stated, mut images) = (Stated::plain(&problem.arena, &problem.goal), HashMap::new());
        let mut elaborator = Elaborator::with_laws(problem.theory, problem.arena);
        for (index, axiom) in problem.axioms.iter().enumerate() {
            elaborator.clauses.insert(Cited::Axiom(index), Stated::plain(&elaborator.arena, axiom));
        }
        let steps = Loaded::proofs(&lemma.certificate).last().map_or(&[][..], |proof| proof.1);
        let Some(derivation) = elaborator.derive(&loaded, &stated, steps, meter)? else { return Ok(None) };
        for (place, inference) in derivation.needed(&derivation.conclusions) {
            meter.spend(INFERENCE_WORK).and(meter.fits(1000 * self.proof.len()))?;
            if let Rule::Hypothesis(index) = inference.rule {
                images.insert(place, given[index]);
                continue;
            }
            let Some((rule, variables)) = self.restated(&inference.rule, &elaborator, meter)? else { return Ok(None) };
            let (source, terms) =
                (Source::Lemma(rule), self.proof.arena().import(&elaborator.arena, inference.terms.clone()));
            let value = |x: Term| match variables.iter().position(|&variable| variable == x) {
                Some(place) if place + 1 < variables.len() => Signed::from(terms[&inference.terms[place]]),
                _ => slack.into(),
            };
            let values: Vec<_> =
                self.proof.clause(&source).free_variables(self.proof.arena()).into_iter().map(value).collect();
            let premises: Vec<_> = inference.premises.iter().map(|premise| images[premise]).collect();
            images.insert(place, self.proof.instance(&source, &values, 0, &premises));
        }
        Ok(derivation.conclusions.first().map(|conclusion| images[conclusion]))
    }

    /// `1 <= claim | slack`, given `1 <= degree | slack` for each hypothesis of the case.
    fn conclude(
        &mut self,
        case: usize,
        given: &[(Term, Fact)],
        [claim, slack]: [Term; 2],
        meter: &mut Meter,
    ) -> Result<Option<Fact>, Stop> {
        let loosen = |proof: &mut Builder, (degree, fact): (Term, Fact), slack: Term| {
            let bound = proof.arena().join(degree, slack);
            (degree, proof.join(Term::ONE, bound, &[fact]))
        };
        let (pair @ [a, b], [first, second]) = match self.cases[case].take() {
            Some(Case::Split(pair, cases)) => (pair, cases),
            Some(Case::Closed(lemma)) => {
                let given: Vec<_> =
                    given.iter().map(|&hypothesis| loosen(&mut self.proof, hypothesis, slack).1).collect();
                return self.lift(&lemma, &given, slack, meter);
            }
            None => return Ok(None),
        };
        let [forth, back] = [[a, b], [b, a]].map(|[low, high]| self.proof.arena().residuum(low, high));
        let (law, wider) = (self.proof.law(Law::Prelinear, &pair, 0, &[]), self.proof.arena().join(slack, back));
        let Some(half) = self.conclude(first, &[given, &[(forth, law)]].concat(), [claim, wider], meter)? else {
            return Ok(None);
        };
        let wider = self.proof.arena().join(slack, claim);
        self.conclude(second, &[given, &[(back, half)]].concat(), [claim, wider], meter)
    }

    fn finish_claim(&mut self, (low, high): (Term, Term), meter: &mut Meter) -> Result<Option<Fact>, Stop> {
        let mut given = Vec::new();
        for fact in self.proof.hypotheses() {
            let [a, b] = self.proof.sides(fact).map(Signed::term);
            let links = [self.proof.drop_left(Term::ONE, a), fact];
            let premise = self.proof.chain(&links);
            given.push((
                self.proof.arena().residuum(a, b),
                self.proof.law(Law::Curry, &[Term::ONE, a, b], 0, &[premise]),
            ));
        }
        let claim = self.proof.arena().residuum(low, high);
        let Some(fact) = self.conclude(0, &given, [claim, Term::ZERO], meter)? else { return Ok(None) };
        let (proof, one) = (&mut self.proof, Term::ONE);
        let top = proof.join(one, claim, &[fact]);
        let links = [
            proof.law(Law::Unit, &[low], 1, &[]),
            proof.commute(low, one),
            proof.law(Law::Uncurry, &[one, low, high], 0, &[top]),
        ];
        Ok(Some(proof.chain(&links)))
    }
}

impl Search<Certificate> for Chains {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        let goal = &self.proof.problem.goal;
        let (Some(&claim), premises) = (goal.claim.inequalities().get(self.facts.len()), goal.premises()) else {
            return Ok(Progress::Found(self.proof.finish(&self.facts)));
        };
        if self.cases.is_empty() {
            (self.cases, self.open) = (vec![None], vec![(0, Vec::new(), CASE_WORK)]);
        }
        let Some((place, assumed, work)) = self.open.pop() else {
            let Some(fact) = self.finish_claim(claim, meter)? else { return Ok(Progress::Exhausted) };
            self.facts.push(fact);
            self.cases.clear();
            return Ok(Progress::More);
        };
        let hypotheses = premises.into_iter().map(|(a, b)| Formula::Le(a, b)).chain(assumed.iter().cloned()).collect();
        let problem = self.proof.problem.with_goal(&Clause::new("case", hypotheses, Formula::Le(claim.0, claim.1)));
        match (OrderSearch::prove(problem, self.wishes, work, meter)?, self.pairs.get(assumed.len())) {
            (Some(lemma), _) => self.cases[place] = Some(Case::Closed(lemma)),
            (None, Some(&[a, b])) => {
                let cases = [self.cases.len(), self.cases.len() + 1];
                self.cases[place] = Some(Case::Split([a, b], cases));
                for (case, order) in cases.into_iter().zip([Formula::Le(a, b), Formula::Le(b, a)]) {
                    self.cases.push(None);
                    self.open.push((case, [&assumed[..], &[order]].concat(), work));
                }
            }
            (None, None) if work > u64::MAX / 4 => return Ok(Progress::Exhausted),
            (None, None) => self.open.push((place, assumed, 2 * work)),
        }
        Ok(Progress::More)
    }

    fn report(&self) -> Vec<Attempt> {
        let cases = self.cases.len().div_ceil(2);
        vec![Attempt::new("chains", cases, format!("{} of a chain", counted(cases, "case")))]
    }
}
