//! Collects the steps of one proof, and keeps those that the claim needs.
//!
//! Searches work on signed terms and may use any fact flipped. With an orthocomplement a flip
//! becomes the dual rule, or a `flip` step. Without one, a step between negated terms is stored as
//! its dual at once, so flips cost nothing. Bisemilattices have no flips.

use super::{Loaded, assemble, cuts};
use hashbrown::HashMap;
use ortho_check::format::{self, Certificate, Evidence, Rule};
use ortho_logic::{Arena, Clause, Law, Problem, Signed, Term};
use std::sync::Arc;

/// An inequality that has been derived. `!fact` is its contrapositive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fact(u32);

impl Fact {
    fn step(self) -> usize {
        self.0 as usize / 2
    }

    fn is_flipped(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn flipped_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }
}

impl std::ops::Not for Fact {
    type Output = Self;
    fn not(self) -> Self {
        self.flipped_if(true)
    }
}

/// `a <= b` and `b <= a`.
pub type Equal = [Fact; 2];

/// A proved statement that later proofs may cite.
#[derive(Debug)]
pub struct Lemma {
    pub problem: Problem,
    pub certificate: Certificate,
}

impl Lemma {
    /// The same without the hypotheses that its proof by the rules of order does not use.
    pub fn trimmed(self: Arc<Self>) -> Arc<Self> {
        let (idle, _) = super::unused(&self.certificate);
        let (mut problem, mut certificate) = (self.problem.clone(), self.certificate.clone());
        for &index in idle.iter().rev() {
            problem.goal.hypotheses.remove(index);
            certificate.statement.hypotheses.remove(index);
        }
        if let Evidence::Proof { steps, .. } = &mut certificate.evidence {
            for step in steps {
                if let Rule::Hypothesis(index) = &mut step.2 {
                    *index -= idle.partition_point(|&other| other < *index as usize) as u32;
                }
            }
        }
        Arc::new(Self { problem, certificate })
    }
}

#[derive(Clone, Debug)]
pub enum Source {
    Law(Law),
    Axiom(usize),
    Lemma(Arc<Lemma>),
}

#[derive(Clone)]
enum StepRule {
    /// A rule that cites no clause.
    Plain(Rule),
    /// A clause and the values of its variables. A lemma gets its position only when the certificate is written.
    Instance(Box<(Source, Vec<(String, Term)>)>),
}

#[derive(Clone)]
struct Entry {
    sides: [Signed; 2],
    reason: StepRule,
    /// Its premises end here in [`Builder::premises`], and start where the step before ends.
    end: usize,
}

#[derive(Clone)]
pub struct Builder {
    pub problem: Problem,
    steps: Vec<Entry>,
    premises: Vec<Fact>,
}

impl Builder {
    pub fn new(problem: Problem) -> Self {
        Self { problem, steps: Vec::new(), premises: Vec::new() }
    }

    pub fn arena(&mut self) -> &mut Arena {
        &mut self.problem.arena
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn sides(&self, fact: Fact) -> [Signed; 2] {
        let [left, right] = self.steps[fact.step()].sides;
        if fact.is_flipped() { [!right, !left] } else { [left, right] }
    }

    fn push(&mut self, sides: [Signed; 2], reason: StepRule, premises: impl IntoIterator<Item = Fact>) -> Fact {
        self.premises.extend(premises);
        self.steps.push(Entry { sides, reason, end: self.premises.len() });
        Fact(2 * (self.steps.len() as u32 - 1))
    }

    pub fn hypothesis(&mut self, index: usize, left: Term, right: Term) -> Fact {
        self.push([left.into(), right.into()], StepRule::Plain(Rule::Hypothesis(index as u32)), [])
    }

    /// Every inequality that the goal's hypotheses assert.
    pub fn hypotheses(&mut self) -> Vec<Fact> {
        let given = self.problem.goal.hypotheses.iter().map(|formula| formula.inequalities()).enumerate();
        let given: Vec<_> = given.flat_map(|(index, pairs)| pairs.into_iter().map(move |pair| (index, pair))).collect();
        given.into_iter().map(|(index, (left, right))| self.hypothesis(index, left, right)).collect()
    }

    /// The checker's join rule: each premise puts its left side below `right`, given those before it.
    pub fn join(&mut self, left: impl Into<Signed>, right: impl Into<Signed>, premises: &[Fact]) -> Fact {
        let (left, right) = (left.into(), right.into());
        // A true premise between the bounds 0 and 1 says nothing. It is dropped, since its signs do not tell whether it
        // has been flipped.
        let is_idle = |[low, high]: [Signed; 2]| {
            [low, high].iter().all(|side| side.is_constant())
                && [low, !high].iter().any(|side| [Signed::ZERO, !Signed::ONE].contains(side))
        };
        let premises: Vec<_> = premises.iter().copied().filter(|&premise| !is_idle(self.sides(premise))).collect();
        let mut sides = [left, right].into_iter().chain(premises.iter().flat_map(|&premise| self.sides(premise)));
        if !self.problem.theory.has_complement()
            && sides.find(|side| !side.is_constant()).is_some_and(Signed::is_negated)
        {
            return !self.push([!right, !left], StepRule::Plain(Rule::Meet), premises.iter().map(|&premise| !premise));
        }
        self.push([left, right], StepRule::Plain(Rule::Join), premises.iter().copied())
    }

    /// The dual: each premise puts its right side above `left`.
    pub fn meet(&mut self, left: impl Into<Signed>, right: impl Into<Signed>, premises: &[Fact]) -> Fact {
        let flipped: Vec<_> = premises.iter().map(|&premise| !premise).collect();
        !self.join(!right.into(), !left.into(), &flipped)
    }

    /// From `a <= b`, `b <= c` and so on, in this order, to the inequality between the ends.
    pub fn chain(&mut self, links: &[Fact]) -> Fact {
        if let [only] = links {
            return *only;
        }
        let reversed: Vec<_> = links.iter().rev().copied().collect();
        self.join(self.sides(links[0])[0], self.sides(reversed[0])[1], &reversed)
    }

    pub fn reflexive(&mut self, term: impl Into<Signed>) -> Equal {
        let term = term.into();
        [self.join(term, term, &[]); 2]
    }

    pub fn transitive(&mut self, first: Equal, second: Equal) -> Equal {
        [self.chain(&[first[0], second[0]]), self.chain(&[second[1], first[1]])]
    }

    /// From `a = b` to `a' = b'`, if `condition` holds.
    pub fn negated_if(&mut self, [forth, back]: Equal, condition: bool) -> Equal {
        let [a, b] = self.sides(forth);
        match condition {
            false => [forth, back],
            true if self.problem.theory.is_lattice() => [!back, !forth],
            true => self.congruence(!a, !b, &[[forth, back]]),
        }
    }

    /// Two applications of one operation are equal if their arguments are.
    pub fn congruence(&mut self, left: Signed, right: Signed, arguments: &[Equal]) -> Equal {
        [
            self.push([left, right], StepRule::Plain(Rule::Congruence), arguments.iter().flatten().copied()),
            self.push(
                [right, left],
                StepRule::Plain(Rule::Congruence),
                arguments.iter().flat_map(|&[forth, back]| [back, forth]),
            ),
        ]
    }

    /// A step by propagation or by arithmetic.
    pub fn by_rule(&mut self, rule: Rule, sides: [Term; 2], premises: &[Fact]) -> Fact {
        self.push(sides.map(Signed::from), StepRule::Plain(rule), premises.iter().copied())
    }

    /// The clause of `source`, in this proof's arena.
    pub fn clause(&mut self, source: &Source) -> Clause {
        match source {
            Source::Law(law) => law.clause(self.arena()),
            Source::Axiom(index) => self.problem.axioms[*index].clone(),
            Source::Lemma(lemma) => lemma.problem.goal.copied(&lemma.problem.arena, self.arena()),
        }
    }

    /// The claim's inequality at position `part`, with `values` for the free variables in order of
    /// appearance. There is a premise for each inequality of the hypotheses.
    pub fn instance(&mut self, source: &Source, values: &[Signed], part: usize, premises: &[Fact]) -> Fact {
        let clause = self.clause(source);
        let variables = clause.free_variables(self.arena());
        let images: HashMap<_, _> =
            variables.iter().zip(values).map(|(&x, &value)| (x, self.arena().unsigned(value))).collect();
        self.cite(source, &clause, images, part, premises)
    }

    /// The same for a law, with values for `x`, `y` and `z`.
    pub fn law(&mut self, law: Law, values: &[Term], part: usize, premises: &[Fact]) -> Fact {
        let clause = law.clause(self.arena());
        let images = Law::VARIABLES.iter().zip(values).map(|(name, &value)| (self.arena().var(name), value)).collect();
        self.cite(&Source::Law(law), &clause, images, part, premises)
    }

    fn cite(
        &mut self,
        source: &Source,
        clause: &Clause,
        mut images: HashMap<Term, Term>,
        part: usize,
        premises: &[Fact],
    ) -> Fact {
        let arena = self.arena();
        let mut values: Vec<_> = images.iter().map(|(&x, &value)| (arena.name_of(x).to_owned(), value)).collect();
        values.sort();
        let (left, right) = clause.claim.inequalities()[part];
        let order = arena.subterms([left, right]);
        arena.substitute(&order, &mut images);
        let reason = StepRule::Instance(Box::new((source.clone(), values)));
        self.push([images[&left].into(), images[&right].into()], reason, premises.iter().copied())
    }

    fn premises_of(&self, step: usize) -> &[Fact] {
        &self.premises[step.checked_sub(1).map_or(0, |before| self.steps[before].end)..self.steps[step].end]
    }

    /// The certificate in which `conclusions` are the inequalities of the goal's claim.
    pub fn finish(&mut self, conclusions: &[Fact]) -> Certificate {
        let flips = self.problem.theory.is_ortho();
        let side = |fact: Fact| usize::from(flips && fact.is_flipped());
        // A step is written flipped if it is wanted only so and has a dual rule.
        let written_flipped =
            |step: &Entry, wanted: [bool; 2]| !wanted[0] && matches!(step.reason, StepRule::Plain(Rule::Join));
        let mut wanted = vec![[false; 2]; self.steps.len()];
        conclusions.iter().for_each(|&fact| wanted[fact.step()][side(fact)] = true);
        for index in (0..self.steps.len()).rev() {
            if wanted[index] != [false; 2] {
                let flipped = written_flipped(&self.steps[index], wanted[index]);
                self.premises_of(index)
                    .iter()
                    .for_each(|&fact| wanted[fact.step()][side(fact.flipped_if(flipped))] = true);
            }
        }
        let (mut steps, mut lemmas) = (Vec::new(), LemmaTable::default());
        let mut places = vec![[0; 2]; self.steps.len()];
        for index in (0..self.steps.len()).filter(|&index| wanted[index] != [false; 2]) {
            let flipped = written_flipped(&self.steps[index], wanted[index]);
            let place = |&fact: &Fact| places[fact.step()][side(fact.flipped_if(flipped))];
            let premises = self.premises_of(index).iter().map(place).collect();
            let rule = match self.steps[index].reason.clone() {
                StepRule::Plain(_) if flipped => Rule::Meet,
                StepRule::Plain(rule) => rule,
                StepRule::Instance(instance) => {
                    let source = match &instance.0 {
                        Source::Law(law) => format::Source::Law(law.name()),
                        Source::Axiom(index) => format::Source::Axiom(*index as u32),
                        Source::Lemma(lemma) => format::Source::Lemma(lemmas.include(&mut self.problem, lemma)),
                    };
                    Rule::Instance(Box::new((
                        source,
                        instance.1.into_iter().map(|(name, term)| (name, term.0)).collect(),
                    )))
                }
            };
            let mut write = |flipped: bool, rule, premises| {
                let [left, right] =
                    self.sides(Fact(2 * index as u32).flipped_if(flipped)).map(|side| self.arena().unsigned(side));
                places[index][usize::from(flipped)] = steps.len() as u32;
                steps.push(format::Step(left.0, right.0, rule, premises));
                steps.len() as u32 - 1
            };
            let first = write(flipped, rule, premises);
            if wanted[index][1] && !flipped {
                write(true, Rule::Flip, vec![first]);
            }
        }
        if (1..=cuts::READABLE_LIMIT).contains(&cuts::count(&steps)) {
            steps = cuts::expanded(self.arena(), steps);
        }
        assemble(&self.problem, lemmas.proofs, Evidence::Proof { lemmas: Vec::new(), steps })
    }

    /// The same, as a lemma for other proofs.
    pub fn into_lemma(mut self, conclusions: &[Fact]) -> Arc<Lemma> {
        let problem = self.problem.with_goal(&self.problem.goal);
        Arc::new(Lemma { problem, certificate: self.finish(conclusions) })
    }
}

/// The lemmas that a certificate carries, each once and after those that it cites.
#[derive(Default)]
pub(super) struct LemmaTable {
    pub proofs: Vec<(Clause, Vec<format::Step>)>,
    included: Vec<(Arc<Lemma>, u32)>,
}

impl LemmaTable {
    pub fn include(&mut self, problem: &mut Problem, lemma: &Arc<Lemma>) -> u32 {
        if let Some((_, position)) = self.included.iter().find(|(known, _)| Arc::ptr_eq(known, lemma)) {
            return *position;
        }
        let loaded = Loaded::new(&lemma.certificate, &mut problem.arena);
        let axiom = |index: u32| {
            let wanted = loaded.clause(&lemma.certificate.axioms[index as usize]);
            problem.axioms.iter().position(|axiom| axiom.says_the_same(&wanted)).unwrap_or(usize::MAX) as u32
        };
        let mut positions: Vec<u32> = Vec::new();
        for (clause, steps) in Loaded::proofs(&lemma.certificate) {
            let clause = loaded.clause(clause);
            let known = self.proofs.iter().position(|(other, _)| other.says_the_same(&clause));
            let position = known.unwrap_or_else(|| {
                let mut steps = steps.to_vec();
                for step in &mut steps {
                    super::certificate::renumber(step, |term| loaded.term(term).0);
                    if let Rule::Instance(instance) = &mut step.2 {
                        match &mut instance.0 {
                            format::Source::Axiom(index) => *index = axiom(*index),
                            format::Source::Lemma(index) => *index = positions[*index as usize],
                            _ => {}
                        }
                    }
                }
                self.proofs.push((clause, steps));
                self.proofs.len() - 1
            });
            positions.push(position as u32);
        }
        let position = positions[positions.len() - 1];
        self.included.push((lemma.clone(), position));
        position
    }
}
