//! Proofs under axioms that make an ortholattice weakly orthomodular.
//!
//! Write `a ≲ b` for `a ->1 b = 1`. If the axioms make that relation obey the laws of the order and
//! the orthomodular law, then an `oml` proof of `t = 1` goes through step by step with `≲` for `<=`,
//! and `1 ≲ t` gives `t = 1` again. Those laws are proved from the axioms first, as lemmas, so
//! nothing depends on how the axioms are written.

use super::{Growth, Table};
use ortho_check::format::{self, Certificate, Rule, Step};
use ortho_evidence::{Builder, Fact, Lemma, Loaded, Source};
use ortho_logic::{Clause, Formula, Problem, Signed, Term, Theory};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};
use ortho_syntax::{Document, Reading};
use std::sync::Arc;

/// The laws of `≲`. The proof of each may use those before it. The variables appear in alphabetical order.
const LAWS: &str = "goal weak_order: x <= y ==> 1 <= x ->1 y
goal weak_top: 1 <= 1 ->1 x ==> 1 <= x
goal weak_orthomodular: x <= y ==> 1 <= y ->1 (x | (y & x'))
goal weak_flip: 1 <= x ->1 y ==> 1 <= y' ->1 x'
goal weak_join: 1 <= x ->1 y, y <= z ==> 1 <= (x | z) ->1 z
goal weak_transitive: 1 <= x ->1 y, 1 <= y ->1 z ==> 1 <= x ->1 z";
const ORDER: usize = 0;
const TOP: usize = 1;
const ORTHOMODULAR: usize = 2;
const FLIP: usize = 3;
const JOIN: usize = 4;
const TRANSITIVE: usize = 5;

pub struct Weak {
    problem: Problem,
    /// A stack of what is still to prove: the laws of `≲`, and at the bottom the goal in `oml`.
    open: Vec<Problem>,
    current: Option<Growth>,
    lemmas: Vec<Arc<Lemma>>,
}

impl Weak {
    /// `None` unless the goal is of `ol` under axioms.
    pub fn new(problem: &Problem) -> Option<Self> {
        if !(problem.theory.is_ortho() && problem.theory.is_lawless())
            || problem.axioms.is_empty()
            || !problem.operations().is_empty()
        {
            return None;
        }
        // Only equality with a bound survives the translation, so other claims are strengthened.
        let bounded = |(low, high): (Term, Term)| Formula::Le(if high == Term::ZERO { low } else { Term::ONE }, high);
        let claims = problem.goal.claim.inequalities().into_iter().filter(|&(low, _)| low != Term::ZERO).map(bounded);
        let goal = Clause::new(&problem.goal.name, problem.goal.hypotheses.clone(), Formula::And(claims.collect()));
        let unconditional: Vec<_> =
            problem.axioms.iter().filter(|axiom| axiom.hypotheses.is_empty()).cloned().collect();
        let mut open = vec![Problem::extract(Theory::Oml, &problem.arena, &unconditional, &goal)];
        let (laws, mut host) = (Document::parse(LAWS, Reading::default()), problem.clone());
        for law in laws.statements.iter().rev().map(|statement| laws.problem(statement)) {
            let goal = law.goal.copied(&law.arena, &mut host.arena);
            open.push(host.with_goal(&goal));
        }
        Some(Self { problem: problem.clone(), open, current: None, lemmas: Vec::new() })
    }

    fn translate(&self, oml_proof: &Certificate) -> Certificate {
        let mut proof = Builder::new(self.problem.clone());
        let loaded = Loaded::new(oml_proof, proof.arena());
        let mut translation = Translation { proof, lemmas: &self.lemmas, facts: Vec::new() };
        for step in Loaded::proofs(oml_proof).flat_map(|(_, steps)| steps) {
            let fact = translation.step(step, oml_proof, &loaded);
            translation.facts.push(fact);
        }
        // The checker knows the claim's steps up to the identification of terms, so offer all that fit.
        let mut bounds = Vec::new();
        for weak in translation.facts.clone() {
            let is_top =
                |term: Signed| [Signed::ONE, !Signed::ZERO].contains(&translation.proof.problem.arena.stripped(term));
            let weak = match weak.sides {
                [low, _] if is_top(low) => weak,
                [_, high] if is_top(!high) => translation.flip(weak),
                _ => continue,
            };
            bounds.push(translation.cite(TOP, &[weak.sides[1]], &[weak.fact]));
        }
        let mut proof = translation.proof;
        let mut conclude = |(low, high): (Term, Term)| {
            let wanted =
                proof.problem.arena.stripped(if high == Term::ZERO { !Signed::from(low) } else { high.into() });
            let bound = bounds.iter().find(|&&fact| proof.problem.arena.stripped(proof.sides(fact)[1]) == wanted);
            proof.join(low, high, bound.map(|fact| fact.flipped_if(high == Term::ZERO)).as_slice())
        };
        let facts: Vec<_> = self.problem.goal.claim.inequalities().into_iter().map(&mut conclude).collect();
        proof.finish(&facts)
    }
}

/// `sides[0] ≲ sides[1]`, and the ordinary inequality where that has been proved too.
#[derive(Clone, Copy)]
struct WeakFact {
    sides: [Signed; 2],
    fact: Fact,
    strong: Option<Fact>,
}

struct Translation<'a> {
    proof: Builder,
    lemmas: &'a [Arc<Lemma>],
    facts: Vec<WeakFact>,
}

impl Translation<'_> {
    fn cite(&mut self, law: usize, values: &[Signed], premises: &[Fact]) -> Fact {
        self.proof.instance(&Source::Lemma(self.lemmas[law].clone()), values, 0, premises)
    }

    /// The weak inequality between `sides` that an instance of a law states.
    fn weakly(&mut self, sides: [Signed; 2], law: usize, values: &[Signed], premises: &[Fact]) -> WeakFact {
        WeakFact { sides, fact: self.cite(law, values, premises), strong: None }
    }

    fn weaken(&mut self, strong: Fact) -> WeakFact {
        let sides = self.proof.sides(strong);
        WeakFact { sides, fact: self.cite(ORDER, &sides, &[strong]), strong: Some(strong) }
    }

    fn flip(&mut self, weak: WeakFact) -> WeakFact {
        match weak.strong {
            Some(strong) => self.weaken(!strong),
            None => self.weakly([!weak.sides[1], !weak.sides[0]], FLIP, &weak.sides, &[weak.fact]),
        }
    }

    fn chain(&mut self, first: WeakFact, second: WeakFact) -> WeakFact {
        let ([x, y], z) = (first.sides, second.sides[1]);
        self.weakly([x, z], TRANSITIVE, &[x, y, z], &[first.fact, second.fact])
    }

    /// The join rule. The right side grows by each weak premise, and stays weakly below itself.
    fn join(&mut self, left: Signed, right: Signed, premises: &[WeakFact]) -> WeakFact {
        let (mut bound, mut strong, mut links) = (right, Vec::new(), Vec::new());
        for premise in premises {
            let [low, high] = premise.sides;
            if let Some(fact) = premise.strong {
                strong.push(fact);
                continue;
            }
            let covered = self.proof.join(high, bound, &strong);
            let larger = self.proof.arena().signed_join(low, bound);
            links.push(self.weakly([larger, bound], JOIN, &[low, high, bound], &[premise.fact, covered]));
            bound = larger;
        }
        let last = self.proof.join(left, bound, &strong);
        let start = self.weaken(last);
        links.into_iter().rev().fold(start, |sofar, link| self.chain(sofar, link))
    }

    fn step(&mut self, Step(left, right, rule, cited): &Step, oml_proof: &Certificate, loaded: &Loaded) -> WeakFact {
        let (left, right) = (loaded.term(*left), loaded.term(*right));
        let mut premises: Vec<_> = cited.iter().map(|&step| self.facts[step as usize]).collect();
        match rule {
            Rule::Hypothesis(index) => {
                let given = self.proof.hypothesis(*index as usize, left, right);
                self.weaken(given)
            }
            Rule::Flip => self.flip(premises[0]),
            Rule::Meet => {
                premises.iter_mut().for_each(|premise| *premise = self.flip(*premise));
                let dual = self.join(!Signed::from(right), !Signed::from(left), &premises);
                self.flip(dual)
            }
            Rule::Instance(instance) => match instance.0 {
                format::Source::Axiom(index) => {
                    let axiom = loaded.clause(&oml_proof.axioms[index as usize]);
                    let Problem { arena, axioms, .. } = &self.proof.problem;
                    let source =
                        Source::Axiom(axioms.iter().position(|given| given.says_the_same(&axiom)).unwrap_or(0));
                    let value = |x: Term| Signed::from(loaded.term(instance.1[arena.name_of(x)]));
                    let values: Vec<_> = axiom.free_variables(arena).into_iter().map(value).collect();
                    let parts = 0..axiom.claim.inequalities().len();
                    let parts: Vec<_> = parts.map(|part| self.proof.instance(&source, &values, part, &[])).collect();
                    let fact = parts.iter().find(|&&fact| self.proof.sides(fact) == [left.into(), right.into()]);
                    self.weaken(*fact.unwrap_or(&parts[0]))
                }
                _ => self.orthomodular(premises[0], right.into()),
            },
            _ => self.join(left.into(), right.into(), &premises),
        }
    }

    /// From `x ≲ y` to `y ≲ x | (y & x')`, by the law for `x & y <= y` and `(x & y)' ≲ x'`.
    fn orthomodular(&mut self, premise: WeakFact, right: Signed) -> WeakFact {
        let [x, y] = premise.sides;
        if let Some(strong) = premise.strong {
            return self.weakly([y, right], ORTHOMODULAR, &[x, y], &[strong]);
        }
        let mut meet = |a: Signed, b: Signed| !self.proof.arena().signed_join(!a, !b);
        let (both, target) = (meet(x, y), meet(y, !x));
        let rest = meet(y, !both);
        let (whole, inside) = (self.proof.arena().signed_join(both, rest), self.proof.meet(both, y, &[]));
        let law = self.weakly([y, whole], ORTHOMODULAR, &[both, y], &[inside]);
        let flipped = self.flip(premise);
        let outside = self.join(!both, !x, &[flipped]);
        let (outside, lower) = (self.flip(outside), self.proof.meet(both, x, &[]));
        let dual = self.join(!target, !rest, &[outside]);
        let premises = [self.weaken(lower), self.flip(dual)];
        let onward = self.join(whole, right, &premises);
        self.chain(law, onward)
    }
}

impl Search<Certificate> for Weak {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        let Some(problem) = self.open.last() else { return Ok(Progress::Exhausted) };
        let growth = match &mut self.current {
            Some(growth) => growth,
            none => {
                let lemmas = if self.open.len() > 1 { self.lemmas.get(FLIP..).unwrap_or_default() } else { &[] };
                none.insert(Growth::plain(Table::new(Builder::new(problem.clone()), &[], meter)?, lemmas))
            }
        };
        Ok(match growth.step(meter)? {
            Progress::Found(certificate) if self.open.len() == 1 => Progress::Found(self.translate(&certificate)),
            Progress::Found(certificate) => {
                self.lemmas.extend(self.open.pop().map(|problem| Arc::new(Lemma { problem, certificate })));
                self.current = None;
                Progress::More
            }
            other => other,
        })
    }

    fn report(&self) -> Vec<Attempt> {
        let attempts = self.current.iter().filter(|_| self.open.len() == 1).flat_map(|growth| growth.report());
        attempts
            .map(|inner| Attempt::new("weak", inner.extent, format!("weakly orthomodular {}", inner.words)))
            .collect()
    }
}
