//! Settles a first-order problem, and names the outcome as the SZS ontology does.

use super::clausify::{Clausifier, Disjunction, Literal, with_equivalences};
use super::recognise::{Recogniser, needed};
use super::signature::{Signature, Translator};
use super::{Input, Role};
use crate::solve::{Answer, Limits, Verdict, solve};
use crate::term::{Arena, Clause, Formula, Node, Problem, Symbol, Term};
use hashbrown::{HashMap, HashSet};
use std::time::Instant;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Theorem,
    CounterSatisfiable,
    Unsatisfiable,
    Satisfiable,
    Timeout,
    GaveUp,
    Inappropriate,
}

type Spellings = Vec<(&'static str, String)>;

pub struct Judged {
    pub status: Status,
    /// One for each goal that was tried. An equivalence is two goals.
    pub answers: Vec<Answer>,
    /// Why it is inappropriate.
    pub reason: Option<String>,
    /// The symbols of the file for the built-in operations and bounds.
    pub spellings: Spellings,
}

impl Judged {
    pub fn inappropriate(reason: String) -> Self {
        Self { status: Status::Inappropriate, answers: Vec::new(), reason: Some(reason), spellings: Vec::new() }
    }
}

fn sides(disjunction: &Disjunction) -> impl Iterator<Item = Term> {
    disjunction.literals.iter().flat_map(|literal| literal.sides)
}

/// Gives a lattice that has a join and a complement, but no meet, its meet. That adds no theorem.
fn supply_meet(arena: &mut Arena, axioms: &mut Vec<Disjunction>) {
    let applications = arena.subterms(axioms.iter().flat_map(sides));
    let of_arity = |arity: usize| -> HashSet<Symbol> {
        applications
            .iter()
            .filter_map(|&term| {
                if let Node::Op(symbol, _) = arena.node(term) {
                    (arena.arguments(term).len() == arity).then_some(symbol)
                } else {
                    None
                }
            })
            .collect()
    };
    let [unary, binary] = [1, 2].map(|arity| Vec::from_iter(of_arity(arity)));
    if let ([complement], [join]) = (&unary[..], &binary[..]) {
        let (variables, meet) = (["x", "y"].map(|name| arena.var(name)), arena.symbol("meet/dual"));
        let opposites = variables.map(|variable| arena.op(*complement, &[variable]));
        let inner = arena.op(*join, &opposites);
        let sides = [arena.op(meet, &variables), arena.op(*complement, &[inner])];
        axioms.push(Disjunction {
            name: "meet".into(),
            literals: vec![Literal { is_positive: true, sides }],
            is_from_goal: false,
        });
    }
}

/// Replaces each `op` that an axiom `f(x, y) = term` defines by that term.
fn expand_definitions(problem: &mut Problem) {
    let definition = |arena: &Arena, axiom: &Clause| {
        let (Formula::Eq(a, b), true) = (&axiom.claim, axiom.hypotheses.is_empty()) else { return None };
        [(*a, *b), (*b, *a)].into_iter().find_map(|(head, body)| {
            let (Node::Op(symbol, _), parameters) = (arena.node(head), arena.arguments(head)) else { return None };
            let is_foreign = |term: Term| {
                if arena.is_var(term) {
                    !parameters.contains(&term)
                } else {
                    matches!(arena.node(term), Node::Op(own, _) if own == symbol)
                }
            };
            (arena.variables([head]) == parameters && !arena.subterms([body]).into_iter().any(is_foreign))
                .then_some((symbol, head, body))
        })
    };
    while let Some((position, (symbol, head, body))) = problem
        .axioms
        .iter()
        .enumerate()
        .find_map(|(position, axiom)| Some((position, definition(&problem.arena, axiom)?)))
    {
        problem.axioms.remove(position);
        let (order, mut images) = (problem.arena.subterms(problem.clauses().flat_map(Clause::terms)), HashMap::new());
        let (arena, inner) = (&mut problem.arena, &mut HashMap::new());
        for term in order {
            let arguments: Vec<Term> = arena.arguments(term).iter().map(|argument| images[argument]).collect();
            let image = if matches!(arena.node(term), Node::Op(own, _) if own == symbol) {
                *inner = arena.arguments(head).iter().copied().zip(arguments).collect();
                arena.substitute(&arena.subterms([body]), inner);
                inner[&body]
            } else {
                arena.rebuild(arena.node(term), &arguments)
            };
            images.insert(term, image);
        }
        problem.goal = problem.goal.map(&|term| images[&term]);
        problem.axioms = problem.axioms.iter().map(|axiom| axiom.map(&|term| images[&term])).collect();
    }
}

/// Problems that are each refuted exactly when the clauses have a model. Each has another of the
/// closed negative clauses as its claim, since a proof from Horn clauses uses only one.
fn problems(arena: &Arena, signature: &Signature, clauses: &[&Disjunction], name: &str) -> Vec<Problem> {
    let (mut closed, general): (Vec<&Disjunction>, Vec<_>) =
        clauses.iter().partition(|clause| arena.variables(sides(clause)).is_empty());
    // A conditional fact serves proofs only as an axiom.
    let is_conditional = |clause: &mut &Disjunction| {
        clause.literals.len() > 1 && clause.literals.iter().filter(|literal| literal.is_positive).count() == 1
    };
    let general: Vec<_> = general.into_iter().chain(closed.extract_if(.., is_conditional)).collect();
    let constants = |clauses: &[&Disjunction]| -> HashSet<Symbol> {
        let leaves = arena
            .subterms(clauses.iter().flat_map(|clause| sides(clause)))
            .into_iter()
            .filter(|&term| arena.arguments(term).is_empty());
        leaves.filter_map(|term| if let Node::Op(symbol, _) = arena.node(term) { Some(symbol) } else { None }).collect()
    };
    let mut translator = Translator::new(arena, signature);
    translator.local = &constants(&closed) - &constants(&general);
    closed.sort_by_key(|clause| !clause.is_from_goal);
    let facts: Vec<_> = closed.iter().map(|clause| translator.literals(clause)).collect();
    let axioms: Vec<_> = general.iter().enumerate().map(|(number, axiom)| translator.axiom(axiom, number)).collect();
    let axioms = needed(signature.theory, &translator.target, axioms);
    let only = |mut parts: Vec<Formula>, connective: fn(Vec<Formula>) -> Formula| {
        if parts.len() == 1 { parts.remove(0) } else { connective(parts) }
    };
    let mut claims: Vec<_> = (0..facts.len()).filter(|&fact| facts[fact][1].is_empty()).map(Some).collect();
    claims.extend(claims.is_empty().then_some(None));
    let problem = |claim: Option<usize>| {
        let given = facts.iter().enumerate().filter(|(fact, _)| Some(*fact) != claim);
        let hypotheses = given.map(|(_, [denied, asserted])| {
            only(denied.iter().cloned().map(Formula::negated).chain(asserted.iter().cloned()).collect(), Formula::Or)
        });
        let claim = claim.map_or(Formula::Or(Vec::new()), |claim| only(facts[claim][0].clone(), Formula::And));
        let mut problem = Problem::extract(
            signature.theory,
            &translator.target,
            &axioms,
            &Clause::new(name, hypotheses.collect(), claim),
        );
        expand_definitions(&mut problem);
        problem.with_goal(&problem.goal)
    };
    claims.into_iter().take(8).map(problem).collect()
}

fn settle(signature: &Signature, problems: Vec<Problem>, limits: &Limits) -> Option<Answer> {
    let (count, start, mut last) = (problems.len() as u32, Instant::now(), None);
    for (problem, tried) in problems.into_iter().zip(0..) {
        let timeout =
            if count == 1 { limits.timeout } else { limits.timeout.saturating_sub(start.elapsed()) / (count - tried) };
        let mut answer = solve(problem.into(), false, &Vec::new, &Limits { timeout, ..limits.clone() });
        match &answer.verdict {
            Verdict::Proved(lemma) if !signature.admits(&answer.problem, &lemma.certificate) => {
                answer.verdict = Verdict::Unknown(
                    "tried a proof, but it needs a bound that the axioms do not give; no flag extends this search"
                        .into(),
                );
            }
            Verdict::Unknown(_) => {}
            _ => return Some(answer),
        }
        last = last.or(Some(answer));
    }
    last
}

fn answers(inputs: &[Input], name: &str, limits: &Limits) -> Result<(Vec<Answer>, Spellings), String> {
    let inputs = &with_equivalences(inputs);
    let mut clausifier = Clausifier::default();
    let (goals, assumptions): (Vec<_>, Vec<_>) =
        inputs.iter().filter(|input| !clausifier.define(input)).partition(|input| input.role == Role::Goal);
    let mut axioms =
        assumptions.into_iter().map(|input| clausifier.assumption(input)).collect::<Result<Vec<_>, _>>()?.concat();
    let mut cases = goals.into_iter().map(|input| clausifier.denials(input)).collect::<Result<Vec<_>, _>>()?.concat();
    cases.extend(cases.is_empty().then(Vec::new));
    supply_meet(&mut clausifier.arena, &mut axioms);
    let mut recogniser = Recogniser::new(clausifier.arena, &axioms, limits);
    let signature = recogniser
        .signature()
        .ok_or("no two of its operations were found to form a lattice or a De Morgan bisemilattice")?;
    let mut answers = Vec::new();
    for (case, number) in cases.iter().zip(1..) {
        let (name, clauses): (_, Vec<_>) = (
            if cases.len() == 1 { name.to_owned() } else { format!("{name}_{number}") },
            axioms.iter().chain(case).collect(),
        );
        answers.extend(settle(&signature, problems(&recogniser.arena, &signature, &clauses, &name), limits));
    }
    Ok((answers, signature.spellings(&recogniser.arena)))
}

/// `name` is that of the certificates. The limits are for each goal.
pub fn judge(inputs: &[Input], name: &str, limits: &Limits) -> Judged {
    let (answers, spellings) = match answers(inputs, name, limits) {
        Ok(answers) => answers,
        Err(reason) => return Judged::inappropriate(reason),
    };
    let has_goal = inputs.iter().any(|input| input.role == Role::Goal);
    let is_refuted = answers.iter().any(|answer| matches!(answer.verdict, Verdict::Refuted(_)));
    let status = match (is_refuted, answers.iter().find(|answer| answer.verdict.certificate().is_none())) {
        (true, _) if has_goal => Status::CounterSatisfiable,
        (true, _) => Status::Satisfiable,
        (false, Some(open)) if open.elapsed >= limits.timeout => Status::Timeout,
        (false, Some(_)) => Status::GaveUp,
        (false, None) if has_goal => Status::Theorem,
        (false, None) => Status::Unsatisfiable,
    };
    Judged { status, answers, reason: None, spellings }
}
