//! A proof by clauses as one term.
//!
//! A clause becomes a function from the opposites of its literals to `False`. Unit propagation is
//! then constructive, so the excluded middle is needed only to deny the claim and to find some
//! witnesses. Fresh symbols get their meanings first, in order, since any step may mention them.

mod fresh;

use super::logic::{Equations, Logic, NODE_LIMIT, key, opposite, stripped};
use super::prelude::{Prelude, Proof};
use super::subject::Subject;
use super::text::{Text, operation_name};
use hashbrown::{HashMap, HashSet};
use ortho_check::format::{Certificate, Evidence, Literal, Premise, Reason, Source};
use ortho_evidence::{Loaded, Stated};
use ortho_logic::{Clause, Formula, Problem, Term};

/// For all values of the variables, the assumptions contradict each other.
struct Denial {
    variables: Vec<Term>,
    assumptions: Vec<Formula>,
}

struct Writer<'a> {
    logic: Logic<'a>,
    subject: &'a Subject,
    atoms: Vec<Formula>,
    lemmas: Vec<Clause>,
    /// The statement, over its constants.
    goal: Clause,
    steps: Vec<Denial>,
    /// What is known in the current step, by its key: how it is written, and the name of its proof.
    facts: HashMap<Formula, (Formula, String)>,
    /// The fresh symbols that have a meaning, as Coq names them.
    introduced: HashSet<String>,
    /// The witnesses so far, each of which opened a parenthesis.
    witnesses: usize,
    uses_choice: bool,
}

const ANY: &str = "(@zero A' S')";

impl Writer<'_> {
    fn literal(&self, literal: Literal) -> Formula {
        let denied = opposite(&self.atoms[literal.unsigned_abs() as usize - 1]);
        if literal < 0 { denied } else { opposite(&denied) }
    }

    fn knows(&self, formula: &Formula) -> bool {
        matches!(stripped(formula), (Formula::Eq(a, b), true) if a == b) || self.facts.contains_key(&key(formula))
    }

    /// The proof of a known formula, however it is written.
    fn fact(&mut self, formula: &Formula) -> Option<String> {
        match formula {
            &Formula::Eq(a, b) if a == b => self.logic.reflexivity(a),
            Formula::Not(denied) if let Formula::Not(body) = &**denied => {
                Some(format!("(fun z' : {} => z' {})", self.logic.formula(denied)?, self.fact(body)?))
            }
            _ => match self.facts.get(&key(formula))? {
                (written, name) if written == formula => Some(name.clone()),
                (written, name) => {
                    let equivalence = self.logic.equivalent(written, formula)?;
                    self.logic.across([written, formula], true, &equivalence, name)
                }
            },
        }
    }

    fn facts<'f>(&mut self, formulas: impl IntoIterator<Item = &'f Formula>) -> Option<Vec<String>> {
        formulas.into_iter().map(|formula| self.fact(formula)).collect()
    }

    /// `False`, from the proof of a formula that is known to fail.
    fn refuted(&mut self, formula: &Formula, proof: &str) -> Option<String> {
        Some(format!("({} {proof})", self.fact(&formula.clone().negated())?))
    }

    /// Makes a formula known, and returns the name of its proof.
    fn assume(&mut self, formula: &Formula, letter: char, number: usize) -> String {
        let name = format!("{letter}{number}'");
        self.facts.insert(key(formula), (formula.clone(), name.clone()));
        name
    }

    /// An axiom or a lemma, whose hypotheses are known and whose claim is known to fail.
    fn given(&mut self, mut proof: String, clause: &Clause) -> Option<String> {
        let Stated { variables, claims, .. } = Stated::plain(&self.logic.arena, clause);
        proof += &self.logic.terms(&variables)?;
        for hypothesis in &clause.hypotheses {
            let whole = self.fact(hypothesis)?;
            proof.extend(self.logic.split(hypothesis, whole)?.iter().map(|part| format!(" {part}")));
        }
        let parts = self.logic.split(&Formula::And(claims), format!("({proof})"))?;
        let claim = self.logic.gathered(&clause.claim, &mut parts.into_iter())?;
        self.refuted(&clause.claim, &claim)
    }

    fn denial(&mut self, index: usize) -> Option<String> {
        let Clause { hypotheses, claim, .. } = self.goal.clone();
        if let Some(hypothesis) = hypotheses.get(index) {
            let first = hypotheses[..index].iter().flat_map(Formula::conjuncts).count();
            let proof = self.logic.gathered(hypothesis, &mut (first..).map(|place| format!("h{place}'")))?;
            return self.refuted(hypothesis, &proof);
        }
        let (whole, claims) = (self.fact(&claim)?, Formula::And(claim.conjuncts().into_iter().cloned().collect()));
        let parts = self.logic.split(&claim, whole)?;
        let proof = self.logic.gathered(&claims, &mut parts.into_iter())?;
        Some(match claims.parts() {
            [Formula::Not(_)] => format!("({proof} n')"),
            [only] if *only == Formula::FALSE => proof,
            _ => format!("(n' {proof})"),
        })
    }

    /// The first assumption contradicts what is known of its parts.
    fn connective(&mut self, first: &Formula) -> Option<String> {
        let ((core, holds), own) = (stripped(first), self.fact(first)?);
        let denied: Vec<_> = core.parts().iter().map(|part| part.clone().negated()).collect();
        let argument = match (core, holds) {
            (Formula::And(parts), true) => {
                let place = denied.iter().position(|part| self.knows(part))?;
                let proof = self.logic.projection(parts, place, own)?;
                return self.refuted(&parts[place], &proof);
            }
            (Formula::Or(_), true) => {
                let proofs = self.facts(&denied)?;
                return Some(format!(
                    "({} {own})",
                    self.logic.folded("neither", &[core], proofs, "(fun z' : False => z')")?
                ));
            }
            (Formula::Iff(sides), true) => {
                let from = (0..2).find(|&side| self.knows(&sides[side]) && self.knows(&denied[1 - side]))?;
                let side = self.fact(&sides[from])?;
                let proof = self.logic.across(sides.each_ref(), from == 0, &own, &side)?;
                return self.refuted(&sides[1 - from], &proof);
            }
            (Formula::And(parts), false) => {
                let proofs = self.facts(parts)?;
                self.logic.folded("@conj", &[core], proofs, "I")?
            }
            (Formula::Or(parts), false) => {
                let place = parts.iter().position(|part| self.knows(part))?;
                let proof = self.fact(&parts[place])?;
                self.logic.injection(parts, place, proof)?
            }
            (Formula::Iff(sides), false) => {
                let are_true = sides.iter().all(|side| self.knows(side));
                let mut proofs = self.facts(if are_true { &sides[..] } else { &denied })?;
                for (proof, side) in proofs.iter_mut().zip(&sides[..]).filter(|_| !are_true) {
                    *proof += &self.logic.stability(&[], side)?;
                }
                self.logic.folded(if are_true { "both_true" } else { "both_false" }, &[core], proofs, "")?
            }
            _ => return None,
        };
        Some(format!("({own} {argument})"))
    }

    /// The first assumption has a quantifier, and contradicts what is known of its body at `term`.
    fn quantifier(&mut self, first: &Formula, term: Term) -> Option<String> {
        let ((core, holds), own) = (stripped(first), self.fact(first)?);
        let (Formula::Forall(variable, body) | Formula::Exists(variable, body)) = core else { return None };
        let instance = body.substituted(&mut self.logic.arena, &[(*variable, term)]);
        let (value, parameters) = (self.logic.term(term)?, self.logic.arena.arguments(term).to_vec());
        let suits = format!("w{}'{}", self.steps.len(), self.logic.terms(&parameters)?);
        match (core, holds) {
            (Formula::Forall(..), true) => self.refuted(&instance, &format!("({own} {value})")),
            (Formula::Exists(..), true) => self.refuted(&instance, &format!("({suits} {own})")),
            (Formula::Forall(..), false) => {
                let (lemma, property) = (self.logic.classical("exception A'"), self.logic.property(*variable, body)?);
                let stability = self.logic.stability(&[*variable], body)?;
                Some(format!("({suits} ({lemma} {property}{stability} {own}) {})", self.fact(&instance)?))
            }
            _ => {
                let property = self.logic.property(*variable, body)?;
                Some(format!("({own} (@ex_intro A' {property} {value} {}))", self.fact(&instance)?))
            }
        }
    }

    /// The first assumption denies what holds once the fresh symbol is unfolded.
    fn definition(&mut self, literal: Literal) -> Option<String> {
        let claim = self.literal(literal);
        let proof = match (self.defined(literal), claim.parts()) {
            (Some((_, body)), _) => self.logic.reflexivity(body)?,
            (_, [head, body]) => {
                let meaning = if stripped(head).1 { body.clone() } else { body.clone().negated() };
                self.logic.equivalent(&head.map_atoms(&mut |_| meaning.clone()), body)?
            }
            _ => return None,
        };
        self.refuted(&claim, &proof)
    }

    /// The assumptions of a premise, and the values of its variables.
    fn premise(&mut self, premise: &Premise) -> Option<(Vec<Formula>, Vec<Term>)> {
        let (step, named) = match premise {
            Premise::Step(step) => (step, None),
            Premise::Instance(step, values) => (step, Some(values)),
            &Premise::Rewrite(equation, from, to) => {
                return Some((vec![self.literal(equation), self.literal(from), self.literal(-to)], Vec::new()));
            }
            _ => return None,
        };
        let (Denial { variables, assumptions }, arena) = (&self.steps[*step as usize], &mut self.logic.arena);
        let value = |&variable: &Term| match named.and_then(|values| values.get(arena.name_of(variable))) {
            Some(&index) => self.subject.loaded.term(index),
            None => variable,
        };
        let values: Vec<_> = variables.iter().map(value).collect();
        let pairs: Vec<_> = variables.iter().copied().zip(values.iter().copied()).collect();
        Some((assumptions.iter().map(|assumption| assumption.substituted(arena, &pairs)).collect(), values))
    }

    /// `False`, from a premise whose assumptions are all known.
    fn applied(&mut self, premise: &Premise, assumptions: &[Formula], values: &[Term]) -> Option<String> {
        if let Premise::Step(step) | Premise::Instance(step, _) = premise {
            return Some(format!("(k{step}'{} {})", self.logic.terms(values)?, self.facts(assumptions)?.join(" ")));
        }
        let [equation @ Formula::Eq(left, right), first, second] = assumptions else { return None };
        let (holds, fails) = if stripped(first).1 { (first, second) } else { (second, first) };
        let (forward, backward) = (self.fact(equation)?, self.fact(&Formula::Eq(*right, *left))?);
        let equations = Equations::from([((*left, *right), forward), ((*right, *left), backward)]);
        let mirrored = if let Formula::Eq(a, b) = *holds { Some(Formula::Eq(b, a)) } else { None };
        let fails = stripped(fails).0;
        [holds.clone()].into_iter().chain(mirrored).find_map(|holds| {
            let (equivalence, side) = (self.logic.congruent(&holds, fails, &equations)?, self.fact(&holds)?);
            let proof = self.logic.across([&holds, fails], true, &equivalence, &side)?;
            self.refuted(fails, &proof)
        })
    }

    fn conflict(&mut self, own: &[Formula], premises: &[Premise]) -> Option<String> {
        if let Some(clash) = own.iter().find(|own| self.knows(&opposite(own))) {
            let core = stripped(clash).0;
            let proof = self.fact(core)?;
            return self.refuted(core, &proof);
        }
        let (mut text, mut open) = (String::new(), 0);
        for (number, premise) in (own.len()..).zip(premises) {
            let (assumptions, values) = self.premise(premise)?;
            let missing: Vec<_> = assumptions.iter().filter(|assumption| !self.knows(assumption)).collect();
            let Some(&unit) = missing.first() else {
                return Some(text + &self.applied(premise, &assumptions, &values)? + &")".repeat(open));
            };
            if missing.iter().any(|assumption| self.knows(&opposite(assumption))) {
                continue;
            }
            let (supposed, found) = (self.assume(unit, 'u', number), opposite(unit));
            let proof = self.applied(premise, &assumptions, &values)?;
            let refutation = format!("(fun {supposed} : {} => {proof})", self.logic.formula(unit)?);
            self.facts.remove(&key(unit));
            let name = self.assume(&found, 'f', number);
            text += &if let Formula::Not(_) = unit {
                open += 1;
                format!("{refutation} (fun {name} : {} =>\n  ", self.logic.formula(&found)?)
            } else {
                format!("let {name} : {} := {refutation} in\n  ", self.logic.formula(&found)?)
            };
        }
        None
    }

    fn step(&mut self, literals: &[Literal], reason: &Reason) -> Option<String> {
        let assumptions: Vec<_> = literals.iter().map(|&literal| self.literal(-literal)).collect();
        let variables = Formula::And(assumptions.clone()).free_variables(&self.logic.arena);
        let mut binders = self.logic.binders(&variables);
        self.facts.clear();
        self.logic.mentioned.clear();
        for (number, assumption) in assumptions.iter().enumerate() {
            binders += &format!(" ({} : {})", self.assume(assumption, 'f', number), self.logic.formula(assumption)?);
        }
        let Subject { problem, loaded, .. } = self.subject;
        let proof = match *reason {
            Reason::Given(Source::Axiom(index)) => self.given(format!("a{index}'"), &problem.axioms[index as usize])?,
            Reason::Given(Source::Lemma(index)) => {
                self.given(format!("l{index}'"), &self.lemmas[index as usize].clone())?
            }
            Reason::Denial(index) => self.denial(index as usize)?,
            Reason::Total => {
                let &Formula::Le(a, b) = stripped(&assumptions[0]).0 else { return None };
                let proofs = self.facts(&[Formula::Le(a, b).negated(), Formula::Le(b, a).negated()])?.join(" ");
                format!("{}{} {proofs}", self.logic.prelude.rule("comparable"), self.logic.terms(&[a, b])?)
            }
            Reason::Connective => self.connective(&assumptions[0])?,
            Reason::Instance(term) | Reason::Witness(term) => self.quantifier(&assumptions[0], loaded.term(term))?,
            Reason::Definition => self.definition(literals[0])?,
            Reason::Conflict(ref premises) => self.conflict(&assumptions, premises)?,
            _ => return None,
        };
        // Any value serves for a variable that the clause does not mention.
        let text = Text::explicit(&self.logic.arena);
        let others = self.logic.arena.variables(self.logic.mentioned.iter().copied());
        let others = others.into_iter().filter(|other| !variables.contains(other));
        let others: String = others.map(|other| format!("let {} := {ANY} in ", text.variable(other))).collect();
        self.steps.push(Denial { variables, assumptions });
        Some(format!("let k{}'{binders} : False :=\n  {others}{proof} in\n", self.steps.len() - 1))
    }

    /// The statement's proof from `refutation`, which may use `n'`, the opposite of the claim.
    fn conclusion(&mut self, is_denied: bool, refutation: &str) -> Option<String> {
        let Stated { variables, hypotheses, claims, .. } = &self.subject.goal;
        let mut binders = self.logic.binders(variables);
        for (index, hypothesis) in hypotheses.iter().enumerate() {
            binders += &format!(" (h{index}' : {})", self.logic.formula(hypothesis)?);
        }
        let whole = Formula::And(claims.clone());
        let (claim, stability) = (self.logic.formula(&whole)?, self.logic.stability(&[], &whole)?);
        let body = match &claims[..] {
            [Formula::Not(body)] => format!("fun n' : {} =>\n{refutation}", self.logic.formula(body)?),
            _ if !is_denied || *claims == [Formula::FALSE] => format!("False_ind {claim}{stability} (\n{refutation})"),
            _ => format!(
                "{} {claim}{stability} (fun n' : not {claim} =>\n{refutation})",
                self.logic.classical("by_contradiction")
            ),
        };
        Some(if binders.is_empty() { body } else { format!("fun{binders} => {body}") })
    }

    fn whole(&mut self, constants: &[(Term, Term)], lemmas: &str, steps: &[(Vec<Literal>, Reason)]) -> Option<String> {
        let (goal, mut text) = (&self.subject.goal, String::new());
        for &(variable, constant) in constants {
            let value = if goal.variables.contains(&variable) { self.logic.term(variable)? } else { ANY.into() };
            text += &self.bind(operation_name(self.logic.arena.name_of(constant)), &[], &value, ("", ""));
        }
        let introductions = steps.iter().enumerate().map(|(index, step)| self.introduction(index, &step.0, &step.1));
        let introductions: String = introductions.collect::<Option<_>>()?;
        text += &(self.arbitrary() + &introductions + lemmas);
        for (literals, reason) in steps {
            text += &self.step(literals, reason)?;
        }
        text += &format!("k{}'{}", steps.len() - 1, ")".repeat(self.witnesses));
        let denial = Reason::Denial(self.goal.hypotheses.len() as u32);
        self.conclusion(steps.iter().any(|step| step.1 == denial), &text)
    }
}

/// The proof of the statement, around `lemmas`, the `let`s that prove the certificate's lemmas.
pub fn proof(
    subject: &Subject,
    certificate: &Certificate,
    prelude: &mut Prelude,
    lemmas: &str,
) -> Result<Proof, String> {
    let Evidence::Clauses { constants, atoms, steps, .. } = &certificate.evidence else {
        return Err("this kind of evidence cannot be exported".into());
    };
    let Subject { problem: Problem { arena, goal, .. }, loaded, .. } = subject;
    let mut arena = arena.clone();
    let constants: Vec<_> = constants.iter().map(|(name, &term)| (arena.var(name), loaded.term(term))).collect();
    let mut formulas: Vec<_> = goal.formulas().map(|formula| formula.substituted(&mut arena, &constants)).collect();
    let claim = formulas.remove(goal.hypotheses.len());
    let mut writer = Writer {
        logic: Logic {
            arena,
            prelude,
            mentioned: HashSet::new(),
            nodes: 0,
            is_classical: false,
            is_relative: subject.is_relative,
        },
        subject,
        atoms: atoms.iter().map(|atom| loaded.formula(atom)).collect(),
        lemmas: Loaded::proofs(certificate).map(|lemma| loaded.clause(lemma.0)).collect(),
        goal: Clause::new(&goal.name, formulas, claim),
        steps: Vec::new(),
        facts: HashMap::new(),
        introduced: HashSet::new(),
        witnesses: 0,
        uses_choice: false,
    };
    match writer.whole(&constants, lemmas, steps) {
        Some(term) => Ok(Proof { term, is_classical: writer.logic.is_classical, uses_choice: writer.uses_choice }),
        None if writer.logic.nodes > NODE_LIMIT => {
            Err(format!("the proof has more than {NODE_LIMIT} nodes when its terms are written out"))
        }
        None => Err("the proof has a step that cannot be exported".into()),
    }
}
