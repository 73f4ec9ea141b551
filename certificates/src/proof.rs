//! The rules of order. Every step concludes one inequality.

use crate::context::{Context, subterms};
use crate::error::{Error, Result, ensure};
use crate::format::{Clause, Formula, Rule, Source, Step, Term, TermIndex};
use crate::linear;
use crate::literal::{Literal, Literals, Node, ONE, ZERO};
use crate::propagation::Propagator;
use std::collections::{BTreeMap, HashMap, HashSet};

/// `left <= right`
type Fact = (Literal, Literal);

struct Checker<'a> {
    context: &'a Context<'a>,
    literals: Literals<'a>,
    lemmas: Vec<&'a Clause>,
    /// A literal is known to lie below the current step's right side if its mark is `round`.
    marks: Vec<u32>,
    round: u32,
    propagator: Propagator,
}

/// Checks the lemmas, and the statement if it has steps.
pub fn check<'a>(context: &'a Context<'a>, lemmas: &'a [(Clause, Vec<Step>)], steps: Option<&'a [Step]>) -> Result {
    if lemmas.is_empty() && steps.is_none() {
        return Ok(());
    }
    ensure(context.theory.semilattices, || "the rules of order need a theory with an order".into())?;
    let literals = Literals::new(&context.certificate.terms);
    let marks = vec![0; literals.count()];
    let mut checker =
        Checker { context, literals, lemmas: Vec::new(), marks, round: 0, propagator: Propagator::default() };
    for (index, (lemma, steps)) in lemmas.iter().enumerate() {
        context.clause_is_well_formed(lemma)?;
        checker.proves(lemma, steps).map_err(|error| error.within(&format!("lemma {index}")))?;
        checker.lemmas.push(lemma);
    }
    steps.map_or(Ok(()), |steps| checker.proves(&context.certificate.statement, steps))
}

impl<'a> Checker<'a> {
    /// Appends the inequalities that `formula` asserts outright. True if it asserts nothing more.
    fn inequalities(&self, formula: &Formula, out: &mut Vec<(TermIndex, TermIndex)>) -> Result<bool> {
        self.context.spend(4)?;
        match formula {
            Formula::Le(a, b) => out.push((*a, *b)),
            Formula::Eq(a, b) => out.extend([(*a, *b), (*b, *a)]),
            Formula::And(parts) => {
                return parts.iter().try_fold(true, |all, part| Ok(all & self.inequalities(part, out)?));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn fact(&self, (left, right): (TermIndex, TermIndex)) -> Fact {
        (self.literals.of(left), self.literals.of(right))
    }

    fn proves(&mut self, clause: &Clause, steps: &'a [Step]) -> Result {
        let mut facts = Vec::with_capacity(steps.len());
        for (index, step) in steps.iter().enumerate() {
            let fact =
                self.step(clause, step, &facts, steps).map_err(|error| error.within(&format!("step {index}")))?;
            facts.push(fact);
        }
        let mut goals = Vec::new();
        ensure(self.inequalities(&clause.claim, &mut goals)?, || {
            "only relations and conjunctions can be proved".into()
        })?;
        let mut open: HashSet<Fact> = goals.into_iter().map(|goal| self.fact(goal)).collect();
        facts.iter().rev().any(|fact| open.remove(fact) && open.is_empty());
        ensure(open.is_empty(), || "no step concludes the claim".into())
    }

    fn step(
        &mut self,
        clause: &Clause,
        Step(left, right, rule, cited): &'a Step,
        facts: &[Fact],
        steps: &[Step],
    ) -> Result<Fact> {
        self.context.in_range(*left.max(right))?;
        let fact = self.fact((*left, *right));
        let premises: Option<Vec<Fact>> = cited.iter().map(|&index| facts.get(index as usize).copied()).collect();
        let late = || Error::Malformed("cites a step that does not come before it (cyclic or out of range)".into());
        let premises = premises.ok_or_else(late)?;
        let theory = self.context.theory;
        let flip = |&(a, b): &Fact| (b ^ 1, a ^ 1);
        let written = || cited.iter().map(|&index| [steps[index as usize].0, steps[index as usize].1]);
        let follows = match rule {
            Rule::Hypothesis(index) => {
                let mut given = Vec::new();
                clause
                    .hypotheses
                    .get(*index as usize)
                    .map(|formula| self.inequalities(formula, &mut given))
                    .transpose()?;
                premises.is_empty() && given.into_iter().any(|pair| self.fact(pair) == fact)
            }
            Rule::Join => self.join(fact, &premises)?,
            Rule::Meet => theory.lattice && self.join(flip(&fact), &premises.iter().map(flip).collect::<Vec<_>>())?,
            Rule::Flip => theory.lattice && theory.complement && premises == [flip(&fact)],
            Rule::Congruence => self.congruence(fact, &premises),
            Rule::Instance(instance) => self.instance(&instance.0, &instance.1, fact, &premises)?,
            Rule::Propagation => {
                theory.obeys("distributive") && self.propagator.follows(self.context, [*left, *right], written())?
            }
            Rule::Linear(arithmetic) => {
                linear::follows(self.context, arithmetic.0, &arithmetic.1, [*left, *right], written())?
            }
        };
        ensure(follows, || "does not follow by its rule from its premises".into())?;
        Ok(fact)
    }

    /// Collects what lies below `right`, one premise at a time, until `left` is among it.
    fn join(&mut self, (left, right): Fact, premises: &[Fact]) -> Result<bool> {
        self.round += 1;
        self.mark(right)?;
        for &(lower, upper) in premises {
            if !self.covered(upper)? {
                return Ok(false);
            }
            self.mark(lower)?;
        }
        self.covered(left)
    }

    fn marked(&self, literal: Literal) -> bool {
        self.marks[literal as usize] == self.round
    }

    /// Marks `start` and its joinands, and 1 on meeting a complementary pair.
    fn mark(&mut self, start: Literal) -> Result {
        let mut stack = vec![start];
        while let Some(literal) = stack.pop() {
            self.context.spend(4)?;
            if !self.marked(literal) {
                self.marks[literal as usize] = self.round;
                stack.extend(self.literals.joinands(literal).into_iter().flatten());
                if self.context.theory.excluded_middle && self.marked(literal ^ 1) {
                    stack.push(ONE);
                }
            }
        }
        Ok(())
    }

    /// Whether `start` is a join of marked literals. A join is marked before its arguments are
    /// looked at: if one of them fails, so does the whole step.
    fn covered(&mut self, start: Literal) -> Result<bool> {
        let mut stack = vec![start];
        let mut clash = false;
        while let Some(literal) = stack.pop().filter(|_| !self.marked(ONE)) {
            self.context.spend(4)?;
            if literal != ZERO && !self.marked(literal) {
                let Some(pair) = self.literals.joinands(literal) else { return Ok(false) };
                self.marks[literal as usize] = self.round;
                clash |= self.context.theory.excluded_middle && self.marked(literal ^ 1);
                stack.extend(pair);
            }
        }
        if clash {
            self.mark(ONE)?;
        }
        Ok(true)
    }

    fn congruence(&self, (left, right): Fact, premises: &[Fact]) -> bool {
        let both_ways = |(&a, &b): (&Literal, &Literal)| [(a, b), (b, a)];
        if self.context.theory.complement && premises == both_ways((&(left ^ 1), &(right ^ 1))) {
            return true;
        }
        match (self.literals.node(left), self.literals.node(right)) {
            (Node::Apply(f, xs), Node::Apply(g, ys)) if f == g && xs.len() == ys.len() && (left ^ right) & 1 == 0 => {
                xs.iter().zip(ys).flat_map(both_ways).eq(premises.iter().copied())
            }
            _ => false,
        }
    }

    fn instance(
        &self,
        source: &Source,
        values: &BTreeMap<String, TermIndex>,
        fact: Fact,
        premises: &[Fact],
    ) -> Result<bool> {
        let Context { certificate, laws, law_terms, .. } = self.context;
        let member = if let Source::Law(name) = source { crate::families::law(self.context, name)? } else { None };
        let (clause, terms) = match source {
            Source::Law(_) if let Some((clause, terms)) = &member => (Some(clause), terms),
            Source::Law(name) => (laws.iter().find(|law| law.name == *name), law_terms),
            Source::Axiom(index) => (certificate.axioms.get(*index as usize), &certificate.terms),
            Source::Lemma(index) => (self.lemmas.get(*index as usize).copied(), &certificate.terms),
        };
        let clause = clause.ok_or_else(|| Error::Invalid(format!("{source:?} is not available")))?;
        values.values().try_for_each(|&term| self.context.in_range(term))?;
        let (mut needed, mut given) = (Vec::new(), Vec::new());
        for formula in &clause.hypotheses {
            if !self.inequalities(formula, &mut needed)? {
                return Ok(false);
            }
        }
        self.inequalities(&clause.claim, &mut given)?;
        let roots: Vec<_> = needed.iter().chain(&given).flat_map(|&(a, b)| [a, b]).collect();
        // A subterm has no image if the certificate does not list it; then it matches no fact.
        let mut images: HashMap<TermIndex, Literal> = HashMap::new();
        for index in subterms(terms, &roots) {
            let term = &terms[index as usize];
            self.context.spend(64 * (1 + term.arguments().len()))?;
            let image = match term {
                Term::Var(name) => values.get(name).map(|&value| self.literals.of(value)),
                _ if term.arguments().iter().any(|argument| !images.contains_key(argument)) => None,
                _ => self.literals.find(term, |argument| images[&argument]),
            };
            images.extend(image.map(|literal| (index, literal)));
        }
        self.context.spend(64 * roots.len())?;
        let image = |(a, b): &(TermIndex, TermIndex)| Some((*images.get(a)?, *images.get(b)?));
        Ok(needed.iter().map(image).eq(premises.iter().copied().map(Some))
            && given.iter().any(|pair| image(pair) == Some(fact)))
    }
}
