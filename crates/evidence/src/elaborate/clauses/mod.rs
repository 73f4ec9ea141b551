//! Elaborates an accepted proof by clauses: it replays the checker's steps, and records what each leaves implicit.

mod atoms;
mod equivalence;
mod proof;
#[cfg(test)]
mod tests;

pub use atoms::Atoms;
pub use equivalence::{Equality, EqualityRule, Equivalence, EquivalenceRule};
pub use proof::{
    ClauseProof, Conflict, Congruence, DerivedClause, Extension, FreshSymbol, Justification, LocalProof, LogicalRule,
    Unit,
};

use crate::{Cited, Loaded};
use equivalence::{equality, key, opposite, stripped};
use hashbrown::{HashMap, HashSet};
use ortho_check::format::{Certificate, Evidence, Literal, Premise, Reason, Source};
use ortho_logic::{Arena, Clause, Formula, Problem, Term};
use ortho_support::meter::{Meter, Stop};

/// The work for each term that a formula of a step or of a premise has as an argument, and the bytes that are kept.
const TERM_WORK: usize = 300;
const TERM_BYTES: usize = 32;

struct Replay<'a> {
    proof: ClauseProof,
    axioms: &'a [Clause],
    lemmas: Vec<Clause>,
    loaded: &'a Loaded,
    atoms: Atoms,
    /// What is known in the current step, by its key: how it is written, and its number.
    known: HashMap<Formula, (Formula, usize)>,
    meter: &'a mut Meter,
    bytes: usize,
}

impl ClauseProof {
    /// The problem and `loaded` are those of [`Loaded::problem`]. There is no proof if the evidence is of another kind,
    /// or if a step does not follow.
    pub fn new(
        certificate: &Certificate,
        problem: &Problem,
        loaded: &Loaded,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let Evidence::Clauses { constants, atoms, steps, lemmas } = &certificate.evidence else { return Ok(None) };
        let (mut arena, stated) = (problem.arena.clone(), &problem.goal);
        let values = loaded.substitution(&mut arena, constants);
        let mut formulas: Vec<_> = stated.formulas().map(|formula| formula.substituted(&mut arena, &values)).collect();
        let claim = formulas.remove(stated.hypotheses.len());
        let (goal, constants) = (Clause::new(&stated.name, formulas, claim), values);
        let (uninterpreted, extensions, derived, known, bytes) = Default::default();
        let proof = Self { arena, constants, goal, uninterpreted, extensions, steps: derived };
        let (atoms, lemmas) = (Atoms::new(loaded, atoms), lemmas.iter().map(|lemma| loaded.clause(&lemma.0)).collect());
        let mut replay = Replay { proof, axioms: &problem.axioms, lemmas, loaded, atoms, known, meter, bytes };
        let is_complete = steps.iter().enumerate().all(|(position, step)| replay.extend(position, step).is_some())
            && steps.iter().all(|step| replay.step(step).is_some());
        replay.meter.check().and(replay.meter.fits(replay.bytes))?;
        replay.list_uninterpreted(problem);
        Ok(is_complete.then_some(replay.proof))
    }
}

impl Replay<'_> {
    /// Charges the meter for these formulas. If it has stopped, [`ClauseProof::new`] asks it why.
    fn charge(&mut self, formulas: &[Formula]) -> Option<()> {
        let size = 1 + formulas.iter().map(|formula| 1 + formula.terms().len()).sum::<usize>();
        self.bytes += TERM_BYTES * size;
        self.meter.spend(TERM_WORK * size).and(self.meter.fits(self.bytes)).ok()
    }

    fn list_uninterpreted(&mut self, problem: &Problem) {
        let ClauseProof { arena, constants, extensions, uninterpreted, .. } = &mut self.proof;
        let mut seen = [problem.with_goal(&problem.goal).operations(), problem.predicates()]
            .map(|symbols| HashSet::<String>::from_iter(symbols.into_iter().map(|symbol| symbol.0)));
        seen[0].extend(constants.iter().map(|&(_, constant)| arena.name_of(constant).to_owned()));
        for Extension { meaning, .. } in extensions {
            seen[usize::from(matches!(meaning, FreshSymbol::Predicate(..)))].insert(meaning.name(arena).to_owned());
        }
        let formulas = self.atoms.0.iter().chain(self.lemmas.iter().flat_map(Clause::formulas));
        let predicates = formulas.flat_map(Formula::atoms).filter_map(|atom| match atom {
            Formula::Holds(name, arguments) => Some((name.to_string(), arguments.len())),
            _ => None,
        });
        *uninterpreted = [problem.operations(), predicates.collect()];
        for (symbols, seen) in uninterpreted.iter_mut().zip(&mut seen) {
            symbols.retain(|symbol| seen.insert(symbol.0.clone()));
        }
    }

    /// Adds the extension of a step, if the step introduces a symbol.
    fn extend(&mut self, step: usize, written: &(Vec<Literal>, Reason)) -> Option<()> {
        let Some(meaning) = self.atoms.meaning(self.loaded, written) else { return Some(()) };
        let arena = &mut self.proof.arena;
        let (pairs, claim, congruence);
        match &meaning {
            &FreshSymbol::Operation(head, body) => {
                pairs = with_fresh_variables(arena, arena.arguments(head).to_vec());
                let [other_body, other_head] = [body, head].map(|term| arena.substituted(term, &pairs));
                claim = Formula::Eq(head, other_head);
                congruence = Congruence::Terms(equality(arena, [body, other_body], &pairs)?);
            }
            FreshSymbol::Predicate(head, body) => {
                pairs = with_fresh_variables(arena, head.terms());
                let [other_head, other] = [head, body].map(|side| side.substituted(arena, &pairs));
                claim = head.clone().iff(other_head);
                congruence = Congruence::Formulas(Equivalence::by_congruence(arena, [body, &other], &pairs)?);
            }
            FreshSymbol::Skolem { term, variable, body } => {
                claim = body.substituted(arena, &[(*variable, *term)]);
                pairs = with_fresh_variables(arena, arena.arguments(*term).to_vec());
                let free = Vec::from_iter(pairs.iter().copied().filter(|pair| pair.0 != *variable));
                let other = body.substituted(arena, &free);
                congruence = Congruence::Formulas(Equivalence::by_congruence(arena, [body, &other], &pairs)?);
            }
        }
        self.proof.extensions.push(Extension { step, meaning, parameters: pairs, claim, congruence });
        self.charge(&[self.atoms.literal(written.0[0])])
    }

    fn assume(&mut self, formula: &Formula, number: usize) {
        self.known.insert(key(formula), (formula.clone(), number));
    }

    fn knows(&self, formula: &Formula) -> bool {
        matches!(stripped(formula), (Formula::Eq(a, b), true) if a == b) || self.known.contains_key(&key(formula))
    }

    /// The proof of a known formula, however it is written.
    fn prove(&self, formula: &Formula) -> Option<LocalProof> {
        Some(match formula {
            &Formula::Eq(a, b) if a == b => LocalProof::Reflexivity(a),
            Formula::Not(denied) if let Formula::Not(body) = &**denied => {
                LocalProof::DoubleNegation(Box::new(((**body).clone(), self.prove(body)?)))
            }
            _ => match self.known.get(&key(formula))? {
                (written, number) if written == formula => LocalProof::Known(*number),
                (written, number) => LocalProof::Converted(
                    Equivalence::by_normal_form(&self.proof.arena, [written, formula])?.into(),
                    *number,
                ),
            },
        })
    }

    fn prove_all<'f>(&self, formulas: impl IntoIterator<Item = &'f Formula>) -> Option<Vec<LocalProof>> {
        formulas.into_iter().map(|formula| self.prove(formula)).collect()
    }

    fn refute(&self, formula: &Formula) -> Option<LocalProof> {
        self.prove(&formula.clone().negated())
    }

    fn input(&self, cited: Cited, clause: &Clause) -> Option<Justification> {
        let proofs = self.prove_all(clause.hypotheses.iter().chain([&clause.claim.clone().negated()]))?;
        Some(Justification::Input(cited, clause.clone(), proofs))
    }

    /// The first assumption contradicts what is known of its parts, or of its body at `term`.
    fn logical(&mut self, first: &Formula, term: Option<Term>) -> Option<Justification> {
        let (core, holds) = stripped(first);
        let mut parts = core.parts().to_vec();
        if let (Formula::Forall(variable, body) | Formula::Exists(variable, body), Some(term)) = (core, term) {
            parts = vec![body.substituted(&mut self.proof.arena, &[(*variable, term)])];
        }
        let denied: Vec<_> = parts.iter().cloned().map(Formula::negated).collect();
        let one_of = |formulas: &[Formula], rule: fn(usize) -> LogicalRule| {
            let place = formulas.iter().position(|formula| self.knows(formula))?;
            Some((rule(place), vec![formulas[place].clone()]))
        };
        let (rule, needed) = match (core, holds) {
            (Formula::And(_), true) => one_of(&denied, LogicalRule::And)?,
            (Formula::Or(_), true) => (LogicalRule::Or, denied),
            (Formula::Iff(_), true) => {
                let side = (0..2).find(|&side| self.knows(&parts[side]) && self.knows(&denied[1 - side]))?;
                (LogicalRule::Iff(side), vec![parts[side].clone(), denied[1 - side].clone()])
            }
            (Formula::Forall(..), true) => (LogicalRule::Forall(term?), denied),
            (Formula::Exists(..), true) => (LogicalRule::Exists(term?), denied),
            (Formula::And(_), false) => (LogicalRule::NotAnd, parts),
            (Formula::Or(_), false) => one_of(&parts, LogicalRule::NotOr)?,
            (Formula::Iff(_), false) if parts.iter().all(|side| self.knows(side)) => (LogicalRule::NotIff(true), parts),
            (Formula::Iff(_), false) => (LogicalRule::NotIff(false), denied),
            (Formula::Forall(..), false) => (LogicalRule::NotForall(term?), parts),
            (Formula::Exists(..), false) => (LogicalRule::NotExists(term?), parts),
            _ => return None,
        };
        Some(Justification::Logical(rule, core.clone(), self.prove_all([first].into_iter().chain(&needed))?))
    }

    /// The assumptions of a premise, and the values of its variables.
    fn instantiate(&mut self, premise: &Premise) -> Option<(Vec<Formula>, Vec<Term>)> {
        let (step, named) = match premise {
            Premise::Step(step) => (step, None),
            Premise::Instance(step, values) => (step, Some(values)),
            &Premise::Rewrite(equation, from, to) => {
                return Some(([equation, from, -to].map(|literal| self.atoms.literal(literal)).into(), Vec::new()));
            }
            _ => return None,
        };
        let ClauseProof { arena, steps, .. } = &mut self.proof;
        let DerivedClause { variables, assumptions, .. } = steps.get(*step as usize)?;
        let index = |variable: Term| named?.get(arena.name_of(variable));
        let values = Vec::from_iter(variables.iter().map(|&x| index(x).map_or(x, |&index| self.loaded.term(index))));
        let pairs: Vec<_> = variables.iter().copied().zip(values.iter().copied()).collect();
        Some((assumptions.iter().map(|assumption| assumption.substituted(arena, &pairs)).collect(), values))
    }

    /// Falsity, from a premise whose assumptions are all known.
    fn conflict(&self, premise: &Premise, assumptions: &[Formula], values: Vec<Term>) -> Option<Conflict> {
        if let Premise::Step(step) | Premise::Instance(step, _) = premise {
            return Some(Conflict::Instance(*step as usize, values, self.prove_all(assumptions)?));
        }
        let [equation @ Formula::Eq(s, t), first, second] = assumptions else { return None };
        let (holds, fails) = if stripped(first).1 { (first, stripped(second).0) } else { (second, stripped(first).0) };
        let mirrored = if let Formula::Eq(a, b) = *holds { Some(Formula::Eq(b, a)) } else { None };
        [holds.clone()].into_iter().chain(mirrored).find_map(|holds| {
            let equivalence = Equivalence::by_congruence(&self.proof.arena, [&holds, fails], &[(*s, *t), (*t, *s)])?;
            let proofs =
                [self.prove(equation)?, self.prove(&Formula::Eq(*t, *s))?, self.prove(&holds)?, self.refute(fails)?];
            Some(Conflict::Rewrite(Box::new((equivalence, proofs))))
        })
    }

    /// Unit propagation from a step's assumptions. A premise that is already satisfied is left out.
    fn propagate(&mut self, assumed: &[Formula], premises: &[Premise]) -> Option<Justification> {
        if let Some((clash, _)) = assumed.iter().find(|formula| self.knows(&opposite(formula))).map(stripped) {
            return Some(Justification::Tautology([self.prove(clash)?, self.refute(clash)?]));
        }
        let mut units = Vec::new();
        for (number, premise) in (assumed.len()..).zip(premises) {
            let (assumptions, values) = self.instantiate(premise)?;
            self.charge(&assumptions)?;
            let missing: Vec<_> = assumptions.iter().filter(|assumption| !self.knows(assumption)).collect();
            let Some(&supposed) = missing.first() else {
                return Some(Justification::Resolution(units, self.conflict(premise, &assumptions, values)?));
            };
            if !missing.iter().any(|assumption| self.knows(&opposite(assumption))) {
                self.assume(supposed, number);
                let (conflict, derived) = (self.conflict(premise, &assumptions, values)?, opposite(supposed));
                self.known.remove(&key(supposed));
                self.assume(&derived, number);
                units.push(Unit { number, supposed: supposed.clone(), conflict, derived });
            }
        }
        None
    }

    fn step(&mut self, step @ (literals, reason): &(Vec<Literal>, Reason)) -> Option<()> {
        let assumptions: Vec<_> = literals.iter().map(|&literal| self.atoms.literal(-literal)).collect();
        self.charge(&assumptions)?;
        self.known.clear();
        assumptions.iter().enumerate().for_each(|(number, assumption)| self.assume(assumption, number));
        let proof = match *reason {
            Reason::Given(Source::Axiom(index)) => {
                self.input(Cited::Axiom(index as usize), &self.axioms[index as usize])?
            }
            Reason::Given(Source::Lemma(index)) => {
                self.input(Cited::Lemma(index as usize), &self.lemmas[index as usize])?
            }
            Reason::Denial(index) => match self.proof.goal.hypotheses.get(index as usize) {
                Some(hypothesis) => Justification::Hypothesis(index as usize, self.refute(hypothesis)?),
                None => Justification::Claim(self.prove(&self.proof.goal.claim)?),
            },
            Reason::Total if let &Formula::Le(a, b) = stripped(&assumptions[0]).0 => {
                Justification::Totality([a, b], [self.refute(&Formula::Le(a, b))?, self.refute(&Formula::Le(b, a))?])
            }
            Reason::Connective => self.logical(&assumptions[0], None)?,
            Reason::Instance(term) | Reason::Witness(term) => {
                self.logical(&assumptions[0], Some(self.loaded.term(term)))?
            }
            Reason::Definition => {
                let claim = self.atoms.literal(literals[0]);
                match (self.atoms.meaning(self.loaded, step)?, claim.parts()) {
                    (FreshSymbol::Operation(_, body), _) => {
                        Justification::OperationDefinition(body, self.refute(&claim)?)
                    }
                    (FreshSymbol::Predicate(_, meaning), [head, body]) => {
                        let unfolded = head.map_atoms(&mut |_| meaning.clone());
                        let equivalence = Equivalence::by_normal_form(&self.proof.arena, [&unfolded, body])?;
                        Justification::PredicateDefinition(equivalence, self.refute(&claim)?)
                    }
                    _ => return None,
                }
            }
            Reason::Conflict(ref premises) => self.propagate(&assumptions, premises)?,
            _ => return None,
        };
        let variables = Formula::And(assumptions.clone()).free_variables(&self.proof.arena);
        self.proof.steps.push(DerivedClause { variables, assumptions, proof });
        Some(())
    }
}

/// Pairs each parameter with a variable that is new to the arena.
fn with_fresh_variables(arena: &mut Arena, parameters: Vec<Term>) -> Vec<(Term, Term)> {
    let fresh = |parameter| {
        let known = arena.len();
        (known..).map(|number| (parameter, arena.var(&format!("#{number}")))).find(|pair| pair.1.index() >= known)
    };
    parameters.into_iter().filter_map(fresh).collect()
}
