//! A proof by clauses as primitive inferences.
//!
//! A step of a certificate propagates units until it meets a conflict. Going back from the conflict, as a SAT solver does
//! to learn a clause, gives a chain of resolutions and paramodulations that ends in a part of the step's clause.

use super::inferences::{Derivation, Lifted, Literal};
use hashbrown::HashMap;
use ortho_check::format::{self, Premise, Reason, Source};
use ortho_evidence::Loaded;
use ortho_evidence::elaborated::Atoms;
use ortho_logic::{Formula, Problem};
use std::collections::BTreeSet;

/// A premise that has made a literal true, or that is the conflict.
#[derive(Clone)]
enum Antecedent {
    Clause(Lifted),
    /// The equation, and the literals before and after it is applied.
    Congruence([Literal; 3]),
}

/// The premises of one step that have propagated, in order.
#[derive(Default)]
struct Trail {
    units: Vec<(Literal, Antecedent)>,
    /// The true literals, each with its place among the units unless it is assumed.
    known: HashMap<Literal, Option<usize>>,
}

impl Trail {
    fn holds(&self, literal: &Literal) -> bool {
        literal.negated().is_absurd() || self.known.contains_key(&literal.oriented())
    }

    /// A clause with this true literal, whose others were false before the unit at `limit`.
    fn reason(&self, proof: &mut Derivation, literal: &Literal, limit: usize) -> Option<Lifted> {
        let place = (*self.known.get(&literal.oriented())?).filter(|&place| place < limit)?;
        self.clause(proof, &self.units[place].1, place)
    }

    /// The antecedent as a clause. A congruence is applied to the reasons of its literals, if they have some.
    fn clause(&self, proof: &mut Derivation, antecedent: &Antecedent, limit: usize) -> Option<Lifted> {
        let [equation, before, after] = match antecedent {
            Antecedent::Clause(clause) => return Some(clause.clone()),
            Antecedent::Congruence(literals) => literals,
        };
        let from = self.reason(proof, equation, limit)?;
        [[before, after], [&after.negated(), &before.negated()]].into_iter().find_map(|pair| {
            let into = self.reason(proof, pair[0], limit)?;
            proof.rewrite(&from, equation, into, pair)
        })
    }

    /// The antecedent as a clause in any case. What paramodulation cannot do is stated as a law of equality.
    fn stated(&self, proof: &mut Derivation, antecedent: &Antecedent, limit: usize) -> Option<Lifted> {
        self.clause(proof, antecedent, limit).or_else(|| {
            let Antecedent::Congruence([equation, before, after]) = antecedent else { return None };
            tautology(proof, &[equation.negated(), before.negated(), after.clone()])
        })
    }

    fn learn(&self, proof: &mut Derivation, conflict: &Antecedent) -> Option<Lifted> {
        let mut learnt = self.stated(proof, conflict, self.units.len())?;
        for (place, (unit, antecedent)) in self.units.iter().enumerate().rev() {
            if learnt.position(&unit.negated()).is_none() {
                continue;
            }
            if let Antecedent::Congruence([equation, before, after]) = antecedent
                && let Some(pair) = [[&after.negated(), &before.negated()], [before, after]]
                    .into_iter()
                    .find(|pair| pair[0].oriented() == unit.negated().oriented())
                && let Some(from) = self.reason(proof, equation, place)
                && let Some(rewritten) = proof.rewrite(&from, equation, learnt.clone(), pair)
            {
                learnt = rewritten;
            } else {
                let reason = self.stated(proof, antecedent, place)?;
                learnt = proof.resolve(learnt, reason, unit)?;
            }
        }
        Some(learnt)
    }
}

fn tautology(proof: &mut Derivation, literals: &[Literal]) -> Option<Lifted> {
    let literals = Vec::from_iter(literals.iter().filter(|literal| !literal.is_absurd()).cloned());
    let clause = proof.input(&literals, vec!["tautology".into()], "assumption", None);
    proof.condensed(clause)
}

/// What a step of the certificate has become.
struct Replayed {
    /// Its literals and a line that has some of them, unless it has a connective.
    clause: Option<(Vec<Literal>, Lifted)>,
    /// The input lines that it rests on, if clausification can go on from it.
    sources: Option<BTreeSet<usize>>,
    is_atomic: bool,
}

pub struct Replay<'a> {
    problem: &'a Problem,
    loaded: &'a Loaded,
    atoms: Atoms,
    steps: Vec<Replayed>,
    /// The closed formulas that are literals, such as the components of a split clause, each with its name and the line that defines that.
    components: HashMap<Formula, (Literal, usize)>,
    pub proof: Derivation,
}

impl<'a> Replay<'a> {
    pub fn new(problem: &'a Problem, loaded: &'a Loaded, atoms: &[format::Formula]) -> Self {
        let proof = Derivation { arena: problem.arena.clone(), lines: Vec::new() };
        Self { problem, loaded, atoms: Atoms::new(loaded, atoms), steps: Vec::new(), components: HashMap::new(), proof }
    }

    fn propagate(&mut self, literals: &[Literal], premises: &[Premise]) -> Option<Lifted> {
        let (mut trail, proof) = (Trail::default(), &mut self.proof);
        trail.known.extend(literals.iter().map(|literal| (literal.negated().oriented(), None)));
        if literals.iter().any(|literal| trail.holds(literal)) {
            return tautology(proof, literals);
        }
        for premise in premises {
            let (disjuncts, antecedent) = match *premise {
                Premise::Rewrite(equation, before, after) => {
                    let [equation, before, after] =
                        [equation, before, after].map(|own| Literal::of(&self.atoms.literal(own)));
                    let all @ [equation, before, after] = &[equation?, before?, after?];
                    (vec![equation.negated(), before.negated(), after.clone()], Antecedent::Congruence(all.clone()))
                }
                Premise::Step(step) | Premise::Instance(step, _) => {
                    let (stated, clause) = self.steps[step as usize].clause.as_ref()?;
                    let values = match premise {
                        Premise::Instance(_, values) => self.loaded.substitution(&mut proof.arena, values),
                        _ => Vec::new(),
                    };
                    let mut clause = clause.clone();
                    let [stated, instance] = [stated, &clause.instance]
                        .map(|all| Vec::from_iter(all.iter().map(|own| own.substituted(&mut proof.arena, &values))));
                    clause.instance = instance;
                    (stated, Antecedent::Clause(proof.condensed(clause)?))
                }
                _ => return None,
            };
            match disjuncts.iter().find(|literal| !trail.holds(&literal.negated())) {
                None => return trail.learn(proof, &antecedent),
                Some(_) if disjuncts.iter().any(|literal| trail.holds(literal)) => {}
                Some(unit) => {
                    trail.known.insert(unit.oriented(), Some(trail.units.len()));
                    trail.units.push((unit.clone(), antecedent));
                }
            }
        }
        None
    }

    /// A literal, and the line that defines it if it is the name of a component.
    fn named(&mut self, formula: &Formula) -> Option<(Literal, Option<usize>)> {
        match formula {
            Formula::Not(body) => self.named(body).map(|(literal, line)| (literal.negated(), line)),
            Formula::Forall(..) if formula.free_variables(&self.proof.arena).is_empty() => {
                if !self.components.contains_key(formula) {
                    let taken = self.problem.predicates();
                    let names = (1..).map(|number| format!("split{number}"));
                    let name = names.filter(|name| taken.iter().all(|own| own.0 != *name)).nth(self.components.len());
                    let literal = Literal { is_positive: true, predicate: name, arguments: Vec::new() };
                    let definition = literal.formula().iff(formula.clone());
                    let line = self.proof.state(definition, vec!["definition".into()], "assumption", None);
                    self.components.insert(formula.clone(), (literal, line));
                }
                self.components.get(formula).map(|(literal, line)| (literal.clone(), Some(*line)))
            }
            _ => Some((Literal::of(formula)?, None)),
        }
    }

    fn cited(&self, premises: &[Premise]) -> Vec<&Replayed> {
        Vec::from_iter(premises.iter().filter_map(|premise| match premise {
            Premise::Step(step) | Premise::Instance(step, _) => Some(&self.steps[*step as usize]),
            _ => None,
        }))
    }

    /// A step that takes a component apart once it has been proved, as a clause of its definition and a resolution.
    fn opened(&mut self, literals: &[Literal], premises: &[Premise]) -> Option<Lifted> {
        let mut derived = self.cited(premises);
        derived.retain(|step| step.sources.as_ref().is_none_or(|inputs| !inputs.is_empty()));
        let [Replayed { clause: Some((stated, unit)), .. }] = derived[..] else { return None };
        let (name, definition) = self.components.values().find(|own| std::slice::from_ref(&own.0) == stated)?.clone();
        let unit = unit.clone();
        let clause =
            self.proof.input(&[&[name.negated()], literals].concat(), Vec::new(), "clausify", Some(definition));
        self.proof.resolve(clause, unit, &name)
    }

    /// The inputs that a step rests on, if it is one of clausification.
    fn sources(&self, premises: &[Premise]) -> Option<BTreeSet<usize>> {
        let cited = self.cited(premises);
        let sources = cited.iter().map(|step| step.sources.as_ref()).collect::<Option<Vec<_>>>()?;
        let sources = BTreeSet::from_iter(sources.into_iter().flatten().copied());
        (sources.len() <= 1 && (cited.is_empty() || cited.iter().any(|step| !step.is_atomic))).then_some(sources)
    }

    /// Adds a step, and gives its line if it is a clause.
    pub fn add(&mut self, (literals, reason): &(Vec<format::Literal>, Reason)) -> Option<usize> {
        let formulas = Vec::from_iter(literals.iter().map(|&literal| self.atoms.literal(literal)));
        let is_atomic = formulas.iter().all(|formula| Literal::of(formula).is_some());
        let named: Option<(Vec<_>, Vec<_>)> = formulas.iter().map(|formula| self.named(formula)).collect();
        let mut assume = |formula: &Formula, name: &str, rule| {
            Some([self.proof.state(formula.clone(), vec![name.into()], rule, None)].into())
        };
        let sources = match reason {
            Reason::Given(Source::Axiom(index)) => {
                let axiom = &self.problem.axioms[*index as usize];
                assume(&axiom.claim, &axiom.name, "assumption")
            }
            Reason::Denial(_) => assume(&self.problem.goal.claim, &self.problem.goal.name, "goal"),
            Reason::Definition => assume(&Formula::Or(formulas), "definition", "assumption"),
            Reason::Conflict(premises) => self.sources(premises),
            Reason::Connective | Reason::Instance(_) | Reason::Witness(_) => Some(BTreeSet::new()),
            _ => None,
        };
        let clause = named.and_then(|(literals, definitions)| {
            let source = sources.as_ref().map(|inputs| inputs.iter().chain(definitions.iter().flatten()).next());
            let clause = match (source, reason) {
                (None, Reason::Conflict(premises)) => {
                    self.propagate(&literals, premises).or_else(|| self.opened(&literals, premises))
                }
                (Some(None), _) => tautology(&mut self.proof, &literals),
                (Some(Some(&source)), _) => {
                    let rule = if self.proof.lines[source].rule == "goal" { "deny" } else { "clausify" };
                    let clause = self.proof.input(&literals, Vec::new(), rule, Some(source));
                    self.proof.condensed(clause)
                }
                (None, _) => None,
            };
            Some((literals, clause?))
        });
        let line = clause.as_ref().map(|clause| clause.1.line);
        let is_derived = is_atomic && matches!(reason, Reason::Conflict(_));
        self.steps.push(Replayed { clause, sources: sources.filter(|_| !is_derived), is_atomic });
        line
    }
}
