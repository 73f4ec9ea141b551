//! Decides goals of `distributive` and `boolean` by propositional satisfiability.
//!
//! They hold exactly if they hold in the two-element lattice.

use super::propagation::{holds, replay, weaken};
use ortho_check::format::Certificate;
use ortho_evidence::{Builder, Fact};
use ortho_logic::{Lit, Node, Problem, Term, Theory};
use ortho_sat::Solver;
use ortho_structures::model::{Model, Table};
use ortho_support::meter::{Meter, Stop};
use std::collections::BTreeMap;

pub enum Decision {
    Proved(Box<Certificate>),
    /// The variables' values in the two-element lattice. Applications count as variables here.
    Fails(BTreeMap<String, usize>),
    /// The goal holds in the two-element lattice, but its theory has other models, so this proves nothing.
    Holds,
}

/// The two-element algebra, with the operations of the theory.
pub fn two(theory: Theory) -> Model {
    let mut model = Model::new(2, Table::binary(2, usize::min), Table::binary(2, usize::max));
    (model.known, model.complement) = (Some(Theory::Lattice), theory.has_complement().then(|| Table::unary([1, 0])));
    if theory.is_residuated() {
        model.set_product(model.meet.clone());
    }
    model
}

/// Why an input clause holds: by a hypothesis, or by `term <= term` with the laws of meet and join.
#[derive(Clone, Copy)]
enum Origin {
    Hypothesis(Fact),
    Structure(Term),
}

/// The Tseitin encoding of the terms, with a clause for each hypothesis. With two elements a product is a meet.
fn encode(proof: &Builder, hypotheses: &[Fact]) -> Vec<(Vec<Lit>, Origin)> {
    let (arena, sides) = (&proof.problem.arena, hypotheses.iter().flat_map(|&fact| proof.sides(fact)));
    let mut given = vec![
        (vec![holds(Term::ONE)], Origin::Structure(Term::ONE)),
        (vec![!holds(Term::ZERO)], Origin::Structure(Term::ZERO)),
    ];
    for term in arena.subterms(proof.problem.goal.terms().into_iter().chain(sides.map(|side| side.term()))) {
        match arena.node(term) {
            Node::Not(a) => given.extend([(false, Term::ONE), (true, Term::ZERO)].map(|(negated, bound)| {
                ([term, a].map(|side| holds(side).negated_if(negated)).to_vec(), Origin::Structure(bound))
            })),
            Node::Residuum([a, b]) => {
                let clauses = [
                    vec![holds(a), holds(term)],
                    vec![!holds(b), holds(term)],
                    vec![!holds(term), !holds(a), holds(b)],
                ];
                given.extend(clauses.map(|clause| (clause, Origin::Structure(term))).into_iter().filter(|_| a != b));
                given.extend((a == b).then(|| (vec![holds(term)], Origin::Structure(term))));
            }
            node @ (Node::Join(parts) | Node::Meet(parts) | Node::Product(parts)) => {
                let lit = |term| holds(term).negated_if(!matches!(node, Node::Join(_)));
                given.extend(parts.map(|part| (vec![!lit(part), lit(term)], Origin::Structure(part))));
                given.push((vec![!lit(term), lit(parts[0]), lit(parts[1])], Origin::Structure(term)));
            }
            _ => {}
        }
    }
    for &fact in hypotheses {
        let [low, high] = proof.sides(fact).map(|side| holds(side.term()));
        given.extend((low != high).then(|| (vec![!low, high], Origin::Hypothesis(fact))));
    }
    given
}

/// Whether the goal fails in the two-element algebra, which is a model of every theory. Proofs
/// are for `distributive` and `boolean` only.
pub fn decide(problem: &Problem, meter: &mut Meter) -> Result<Decision, Stop> {
    let mut proof = Builder::new(problem.clone());
    let hypotheses = proof.hypotheses();
    decide_from(&mut proof, &hypotheses, meter)
}

/// Like [`decide`], with these facts in place of the hypotheses.
pub fn decide_from(proof: &mut Builder, hypotheses: &[Fact], meter: &mut Meter) -> Result<Decision, Stop> {
    let (given, is_proving, mut facts) = (encode(proof, hypotheses), proof.problem.theory.is_two_valued(), Vec::new());
    for (low, high) in proof.problem.goal.claim.inequalities() {
        let (mut solver, arena) = (Solver::new(is_proving), &proof.problem.arena);
        solver.variables(arena.len());
        given.iter().for_each(|clause| solver.add(clause.0.iter().copied()));
        [holds(low), !holds(high)].into_iter().for_each(|denial| solver.add([denial]));
        if solver.solve(&[], meter)? {
            let variables = arena.variables(proof.problem.goal.terms()).into_iter();
            return Ok(Decision::Fails(
                variables.map(|x| (arena.name_of(x).to_owned(), solver.value(holds(x)).into())).collect(),
            ));
        }
        if is_proving {
            let reason = |proof: &mut Builder, number: usize, _| {
                Some(match given.get(number)?.1 {
                    Origin::Hypothesis(fact) => fact,
                    Origin::Structure(term) => proof.reflexive(term)[0],
                })
            };
            let fact = replay(proof, &solver.refutation(meter)?, [low, high], &reason, meter)?;
            facts.push(weaken(proof, fact, [low, high]));
        }
    }
    Ok(if is_proving { Decision::Proved(proof.finish(&facts).into()) } else { Decision::Holds })
}
