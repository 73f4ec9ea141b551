//! A derivation in the order, as a term in which each inference is one node.

use super::expr::{Binder, Expr};
use super::logic::Logic;
use crate::arithmetic::{self, Branch, Task, operator, tasks};
use hashbrown::HashMap;
use ortho_evidence::{Cited, Derivation, Inference, Primitive, Rule, Stated};
use ortho_logic::{Clause, Formula, Law, Structure, Term, Theory};
use ortho_support::meter::Meter;

/// The library's classes that together state the laws of a theory.
pub fn classes(theory: Theory) -> Vec<String> {
    let structures = [
        (Structure::Semilattices, "Semilattice"),
        (Structure::Lattice, "Meets"),
        (Structure::Semilattices, "Least"),
        (Structure::Semilattices, "Greatest"),
        (Structure::Complement, "DeMorgan"),
        (Structure::ExcludedMiddle, "Complemented"),
        (Structure::Chain, "Total"),
    ];
    let structures = structures.into_iter().filter(|entry| theory.has(entry.0)).map(|entry| entry.1.to_owned());
    structures.chain(theory.laws().into_iter().map(class_of)).collect()
}

fn class_of(law: Law) -> String {
    format!("Law.{law:?}")
}

/// The name of the proof of an axiom or a lemma.
pub fn cited_name(cited: &Cited) -> String {
    match cited {
        Cited::Axiom(index) => format!("a:{index}"),
        Cited::Lemma(index) => format!("lemma{index}"),
        _ => String::new(),
    }
}

pub struct OrderPrinter<'a, 'b> {
    pub logic: &'a mut Logic<'b>,
    pub theory: Theory,
    /// The axioms and the lemmas, as the certificate states them.
    pub clauses: &'a HashMap<Cited, Clause>,
    pub meter: &'a Meter,
}

impl OrderPrinter<'_, '_> {
    /// The library has each rule under the last of the classes that it needs.
    fn primitive(&mut self, rule: Primitive, inference: &Inference, premises: &[Expr]) -> Expr {
        use Primitive::*;
        let arguments = [&self.logic.terms(&inference.terms), premises].concat();
        let congruence = |logic: &mut Logic, field: &str| {
            let head =
                |logic: &mut Logic, arguments: &[Expr]| logic.library(&format!("Signature.{field}"), &[], arguments);
            logic.congruence(inference.terms.as_chunks().0, premises, head)
        };
        let classes: &[_] = match rule {
            EqualReflexive => return self.logic.on_carrier("Eq.refl", &arguments),
            EqualSymmetric => return self.logic.on_carrier("Eq.symm", &arguments),
            EqualTransitive => return self.logic.on_carrier("Eq.trans", &arguments),
            NotCongruence => return congruence(self.logic, "compl"),
            JoinCongruence => return congruence(self.logic, "join"),
            MeetCongruence => return congruence(self.logic, "meet"),
            ProductCongruence => return congruence(self.logic, "mul"),
            ResiduumCongruence => return congruence(self.logic, "imp"),
            MeetCommutative if self.theory.is_lattice() => &["Semilattice", "Meets"],
            MeetCommutative | Involution | NotJoin | NotMeet | NotOne => &["DeMorgan"],
            Contraposition => &["Semilattice", "Meets", "DeMorgan"],
            ExcludedMiddle | NonContradiction => &["Complemented"],
            MeetLeft | MeetRight | MeetGreatest => &["Meets"],
            ZeroLeast => &["Least"],
            OneGreatest => &["Greatest"],
            _ => &["Semilattice"],
        };
        let name = format!("{rule:?}");
        let name = format!("{}.{}{}", classes[classes.len() - 1], name[..1].to_lowercase(), &name[1..]);
        self.logic.library(&name, classes, &arguments)
    }

    /// One conjunct of a clause's claim, as a function of its variables and of each conjunct of its hypotheses.
    fn cited(&mut self, cited: &Cited, part: usize) -> Option<Expr> {
        if let Cited::Law(name) = cited {
            let class = class_of(self.theory.laws().into_iter().find(|law| law.name() == *name)?);
            return Some(self.logic.library(&format!("{class}.holds"), &[&class], &[]));
        }
        let (logic, clause) = (&mut *self.logic, self.clauses.get(cited)?);
        let whole = logic.named(&cited_name(cited));
        if !clause.formulas().any(|formula| matches!(formula, Formula::And(_))) {
            return Some(whole);
        }
        let Stated { variables, hypotheses, .. } = Stated::plain(logic.arena, clause);
        let (assumed, mut arguments) = (logic.assumptions("conjunct", &hypotheses), logic.terms(&variables));
        let mut conjuncts = Vec::from_iter(assumed.iter().map(|binding| logic.named(&binding.0))).into_iter();
        for hypothesis in &clause.hypotheses {
            arguments.push(logic.gathered(hypothesis, &mut conjuncts)?);
        }
        let (claim, bindings) = (logic.exprs.apply(whole, &arguments), [logic.variables(&variables), assumed].concat());
        let body = *logic.split(&clause.claim, claim).get(part)?;
        Some(logic.exprs.bind(Binder::Fun, &bindings, body))
    }

    /// `Linear/Walk.lean` has the types of the data. A step refers to a term by the number of those evaluated since.
    fn linear(&mut self, is_mv: bool, relations: &[[Term; 2]], premises: &[Expr]) -> Option<Expr> {
        let (arena, logic) = (self.logic.arena, &mut *self.logic);
        let (mut places, mut unknowns) = (HashMap::<_, u32>::from([(Term::ONE, 0), (Term::ZERO, 1)]), Vec::new());
        let mut steps = Vec::new();
        for task in tasks(arena, relations) {
            let mut age = |term: Term| logic.exprs.number(places.len() as u32 - 1 - places[&term]);
            steps.push(match task {
                Task::Compare(sides) => ("premise", sides.map(age).to_vec()),
                Task::Evaluate(term) if let Some((name, _, [a, b])) = operator(arena.node(term)) => {
                    let [a, b] = [age(a), age(b)];
                    (
                        "applied",
                        vec![logic.exprs.call(&format!("Ortho.Linear.Operator.{}", name.to_lowercase()), &[]), a, b],
                    )
                }
                Task::Evaluate(term) => {
                    unknowns.push(term);
                    ("unknown", vec![logic.exprs.number(unknowns.len() as u32 - 1)])
                }
            });
            if let Task::Evaluate(term) = task {
                places.insert(term, places.len() as u32);
            }
        }
        let exprs = &mut *logic.exprs;
        let claim = exprs.call("Ortho.Linear.Steps.claim", &steps.pop()?.1);
        let steps = steps.iter().rfold(claim, |rest, (name, parts)| {
            exprs.call(&format!("Ortho.Linear.Steps.{name}"), &[&parts[..], &[rest]].concat())
        });
        let cases = arithmetic::cases(arena, relations, is_mv, self.meter, |branch| match branch {
            Branch::Closed => exprs.call("Ortho.Linear.Cases.closed", &[]),
            Branch::Split(branches) => exprs.call("Ortho.Linear.Cases.split", &branches),
            Branch::Forced(answer, factors, rest) => {
                // Each position is counted from the one before.
                let gaps =
                    factors.iter().scan(0, |last, &[place, by]| Some([place - std::mem::replace(last, place), by]));
                let none = exprs.call("Ortho.Linear.Factors.none", &[]);
                let sum = Vec::from_iter(gaps).into_iter().rfold(none, |others, numbers| {
                    let [gap, by] = numbers.map(|number| exprs.number(number));
                    exprs.call("Ortho.Linear.Factors.factor", &[gap, by, others])
                });
                let answer = exprs.call(&format!("Bool.{answer}"), &[]);
                exprs.call("Ortho.Linear.Cases.forced", &[answer, sum, rest])
            }
        })?;
        let (accepted, any) = (exprs.call("Ortho.Linear.accepted", &[]), logic.named("any"));
        let end = logic.on_carrier("Ortho.Linear.always", &[any]);
        let values = unknowns.iter().rfold(end, |rest, &unknown| {
            let value = logic.term(unknown);
            logic.on_carrier("Ortho.Linear.push", &[value, rest])
        });
        let laws =
            [Law::Commutative, Law::Associative, Law::Unit, Law::Curry, Law::Uncurry, Law::Prelinear, Law::Divisible];
        let laws = Vec::from_iter(laws.into_iter().chain(is_mv.then_some(Law::Involutive)).map(class_of));
        let classes = Vec::from_iter(
            ["Semilattice", "Meets", "Least", "Greatest"].into_iter().chain(laws.iter().map(|law| &**law)),
        );
        let arguments = [&[values, steps, cases, accepted], premises].concat();
        Some(logic.library(if is_mv { "Linear.mv" } else { "Linear.bl" }, &classes, &arguments))
    }

    /// The proof of the clause's claim, under its [`Logic::context`].
    pub fn derivation(&mut self, clause: &Clause, derivation: &Derivation) -> Option<Expr> {
        let (mut hypotheses, mut proofs) = (Vec::new(), HashMap::new());
        for (place, hypothesis) in clause.hypotheses.iter().enumerate() {
            let whole = self.logic.named(&format!("h:{place}"));
            hypotheses.extend(self.logic.split(hypothesis, whole));
        }
        for (step, inference) in derivation.needed(&derivation.conclusions) {
            let (premises, pairs) = (
                Vec::from_iter(inference.premises.iter().map(|premise| proofs[premise])),
                inference.terms.as_chunks().0,
            );
            let proof = match &inference.rule {
                Rule::Primitive(rule) => self.primitive(*rule, inference, &premises),
                Rule::Hypothesis(index) => hypotheses[*index],
                Rule::Congruence(symbol) => {
                    let name = self.logic.arena.name(*symbol);
                    self.logic.congruence(pairs, &premises, |logic, arguments| logic.operation(name, arguments))
                }
                Rule::Linear(is_mv) => self.linear(*is_mv, pairs, &premises)?,
                Rule::Instance(cited, part) => {
                    let (head, terms) = (self.cited(cited, *part)?, self.logic.terms(&inference.terms));
                    self.logic.exprs.apply(head, &[terms, premises].concat())
                }
            };
            proofs.insert(step, proof);
        }
        self.logic.gathered(&clause.claim, &mut derivation.conclusions.iter().map(|step| proofs[step]))
    }
}
