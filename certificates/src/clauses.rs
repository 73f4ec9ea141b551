//! Proofs by clauses: the axioms and the denied statement lead to the empty disjunction.
//!
//! A countermodel could be extended to the fresh symbols, one at a time, so that every step is true
//! in it. The last step is true in nothing, and no structure is empty, so there is no countermodel.
//!
//! A step may mention a symbol before it is introduced: only the rules that introduce one depend on
//! what symbols mean, and a lemma holds whatever the fresh ones mean.

use crate::context::Context;
use crate::error::{Error, Result, ensure};
use crate::format::{Clause, Formula, Literal, Premise, Reason, Source, Step, TermIndex};
use crate::logic::{Graph, Head, Id, Substitution};
use std::collections::{BTreeMap, HashSet};

struct Checker<'a> {
    context: &'a Context<'a>,
    lemmas: &'a [(Clause, Vec<Step>)],
    graph: Graph<'a>,
    written: &'a [Formula],
    atoms: Vec<Id>,
    /// The hypotheses and the denied claim, over the constants.
    denial: Vec<Id>,
    /// The symbols whose meaning is settled. The others are fresh.
    used: HashSet<Head<'a>>,
    steps: Vec<Vec<Id>>,
    /// A literal is false in the current step if its mark is the step's number, counted from 1.
    marks: Vec<usize>,
}

pub fn check<'a>(
    context: &'a Context<'a>,
    lemmas: &'a [(Clause, Vec<Step>)],
    constants: &'a BTreeMap<String, TermIndex>,
    written: &'a [Formula],
    steps: &'a [(Vec<Literal>, Reason)],
) -> Result {
    let mut graph = Graph::new(context)?;
    let atoms = written.iter().map(|atom| context.formula(atom, 0).and_then(|()| graph.formula(atom)));
    let (atoms, used) = (atoms.collect::<Result<_>>()?, HashSet::new());
    let mut checker = Checker {
        context,
        lemmas,
        graph,
        written,
        atoms,
        denial: Vec::new(),
        used,
        steps: Vec::new(),
        marks: Vec::new(),
    };
    checker.deny(constants)?;
    for (index, (literals, reason)) in steps.iter().enumerate() {
        checker.step(literals, reason).map_err(|error| error.within(&format!("clause {index}")))?;
        checker.graph.forget();
    }
    ensure(checker.steps.last().is_some_and(Vec::is_empty), || "the last clause is not empty".into())
}

impl<'a> Checker<'a> {
    /// The denied hypotheses and the claim.
    fn disjunction(&mut self, clause: &'a Clause) -> Result<Vec<Id>> {
        let signed = clause.hypotheses.iter().map(|hypothesis| (hypothesis, 1)).chain([(&clause.claim, 0)]);
        signed.map(|(formula, sign)| Ok(self.graph.formula(formula)? ^ sign)).collect()
    }

    fn settle(&mut self, roots: &[Id]) -> Result {
        self.used.extend(self.graph.below(roots, false)?.into_iter().map(|id| self.graph.head(id)));
        Ok(())
    }

    /// Lets `head`, a fresh symbol applied to distinct variables, be chosen to suit `body`.
    fn introduce(&mut self, head: Id, body: &[Id]) -> Result<bool> {
        self.settle(body)?;
        let parameters: HashSet<_> = self.graph.arguments(head).iter().copied().collect();
        let mut is_general = parameters.len() == self.graph.arguments(head).len()
            && parameters.iter().all(|&x| matches!(self.graph.head(x), Head::Variable(_)));
        for &part in body {
            is_general &= self.graph.free_variables(part)?.is_subset(&parameters);
        }
        let symbol = self.graph.head(head);
        Ok(is_general && matches!(symbol, Head::Operation(_) | Head::Predicate(_)) && self.used.insert(symbol))
    }

    fn substitution(&mut self, values: &'a BTreeMap<String, TermIndex>) -> Result<Substitution> {
        let graph = &mut self.graph;
        values
            .iter()
            .map(|(name, &term)| Ok((graph.add(Head::Variable(name), Vec::new())?, graph.term(term)?)))
            .collect()
    }

    fn deny(&mut self, constants: &'a BTreeMap<String, TermIndex>) -> Result {
        let certificate = self.context.certificate;
        for axiom in &certificate.axioms {
            self.disjunction(axiom).and_then(|literals| self.settle(&literals))?;
        }
        let (statement, values) = (self.disjunction(&certificate.statement)?, self.substitution(constants)?);
        self.settle(&statement)?;
        self.graph.keep();
        for &constant in values.values() {
            let is_fresh = self.graph.arguments(constant).is_empty() && self.introduce(constant, &[])?;
            ensure(is_fresh, || "the statement's variables need fresh constants, each its own".into())?;
        }
        for literal in self.graph.substitute(&statement, &values)? {
            ensure(self.graph.free_variables(literal)?.is_empty(), || {
                "a variable of the statement has no constant".into()
            })?;
            self.denial.push(literal ^ 1);
        }
        self.graph.keep();
        Ok(())
    }

    fn literal(&self, literal: Literal) -> Result<Id> {
        let atom = (literal.unsigned_abs() as usize).checked_sub(1).and_then(|index| self.atoms.get(index));
        atom.map(|atom| atom ^ Id::from(literal < 0)).ok_or(Error::Malformed("a literal is out of range".into()))
    }

    fn falsify(&mut self, literal: Id) {
        self.marks.resize(self.marks.len().max(literal as usize + 1), 0);
        self.marks[literal as usize] = self.steps.len() + 1;
    }

    /// Whether it is assumed or found to be false, or is `t != t`.
    fn is_false(&self, literal: Id) -> bool {
        self.marks.get(literal as usize) == Some(&(self.steps.len() + 1))
            || (literal & 1 == 1
                && matches!((self.graph.head(literal), self.graph.arguments(literal)), (Head::Equal, [a, b]) if a == b))
    }

    fn step(&mut self, literals: &[Literal], reason: &'a Reason) -> Result {
        let clause = literals.iter().map(|&literal| self.literal(literal)).collect::<Result<Vec<_>>>()?;
        self.context.spend(16 + clause.len())?;
        clause.iter().for_each(|&literal| self.falsify(literal));
        let first = clause.first().map(|&first| (first & 1 == 0, self.graph.head(first), self.graph.arguments(first)));
        let follows = match (reason, first) {
            (Reason::Given(source), _) => {
                let given = match *source {
                    Source::Axiom(index) => self.context.certificate.axioms.get(index as usize),
                    Source::Lemma(index) => self.lemmas.get(index as usize).map(|lemma| &lemma.0),
                    Source::Law(_) => None,
                };
                let given = given.ok_or_else(|| Error::Invalid(format!("{source:?} is not available")))?;
                self.disjunction(given)?.into_iter().all(|literal| self.is_false(literal))
            }
            (Reason::Denial(index), _) => self.denial.get(*index as usize).is_some_and(|&given| self.is_false(given)),
            (Reason::Total, Some((true, Head::Below, &[a, b]))) => {
                let converse = self.graph.add(Head::Below, vec![b, a])?;
                self.context.theory.total && self.is_false(converse)
            }
            (Reason::Connective, Some((is_asserted, Head::And, parts))) => {
                self.context.spend(parts.len())?;
                match is_asserted {
                    true => parts.iter().all(|part| self.is_false(part ^ 1)),
                    false => parts.iter().any(|&part| self.is_false(part)),
                }
            }
            (Reason::Connective, Some((is_asserted, Head::Iff, &[a, b]))) => {
                [0, 1].iter().any(|sign| self.is_false(a ^ sign) && self.is_false(b ^ sign ^ Id::from(!is_asserted)))
            }
            (Reason::Instance(term), Some((false, Head::Forall, &[bound, body]))) => {
                let instance = self.graph.substitute(&[body], &[(bound, self.graph.term(*term)?)].into())?[0];
                self.is_false(instance)
            }
            (Reason::Witness(term), Some((true, Head::Forall, &[bound, body]))) => {
                let witness = self.graph.term(*term)?;
                let instance = self.graph.substitute(&[body], &[(bound, witness)].into())?[0];
                self.is_false(instance ^ 1) && self.introduce(witness, &clause[..1])?
            }
            (Reason::Definition, Some((true, Head::Iff, &[head, body]))) => self.introduce(head, &[body])?,
            (Reason::Definition, Some((true, Head::Equal, &[a, b]))) => {
                // An equation has no direction in the graph, so its atom says which side it defines.
                match self.written[literals[0].unsigned_abs() as usize - 1] {
                    Formula::Eq(head, _) if self.graph.term(head)? == a => self.introduce(a, &[b])?,
                    _ => self.introduce(b, &[a])?,
                }
            }
            (Reason::Conflict(premises), _) => {
                clause.iter().any(|literal| self.is_false(literal ^ 1)) || self.reaches_a_conflict(premises)?
            }
            _ => false,
        };
        self.steps.push(clause);
        ensure(follows, || "does not follow by its rule".into())
    }

    fn premise(&mut self, premise: &'a Premise) -> Result<Vec<Id>> {
        let late = || Error::Malformed("cites a clause that does not come before it (cyclic or out of range)".into());
        match premise {
            Premise::Step(index) => self.steps.get(*index as usize).cloned().ok_or_else(late),
            Premise::Instance(index, values) => {
                let values = self.substitution(values)?;
                self.graph.substitute(self.steps.get(*index as usize).ok_or_else(late)?, &values)
            }
            Premise::Rewrite(equation, from, to) => {
                let (equation, from, to) = (self.literal(*equation)?, self.literal(*from)?, self.literal(*to)?);
                let is_valid = match (equation & 1, self.graph.head(equation), self.graph.arguments(equation)) {
                    (0, Head::Equal, &[left, right]) => self.graph.differ_by(from, to, [left, right])?,
                    _ => false,
                };
                ensure(is_valid, || "a rewrite changes more than its equation allows".into())?;
                Ok(vec![equation ^ 1, from ^ 1, to])
            }
        }
    }

    /// Checks a step by reverse unit propagation: each premise has at most one literal that is not false, which becomes
    /// true.
    fn reaches_a_conflict(&mut self, premises: &'a [Premise]) -> Result<bool> {
        for premise in premises {
            let mut open = self.premise(premise)?;
            self.context.spend(16 + 4 * open.len())?;
            open.retain(|&literal| !self.is_false(literal));
            match open[..] {
                [] => return Ok(true),
                _ if open.iter().any(|literal| self.is_false(literal ^ 1)) => {}
                [unit, ..] if open.iter().all(|&literal| literal == unit) => self.falsify(unit ^ 1),
                _ => return Ok(false),
            }
        }
        Ok(false)
    }
}
