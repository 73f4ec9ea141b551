//! The clauses of the guided search. Formulas are multiplied out, since a Skolem function or a Tseitin name would be
//! one more table to fill, and the laws that the search has built in are left out.

use super::code::VARIABLE_LIMIT;
use super::finite::{Ground, Meaning};
use ortho_logic::{Arena, Formula, Node, Problem, Structure, Term, Theory};
use ortho_syntax::laws;

/// The numbers of the first tables. The last three hold only in a theory with excluded middle.
pub const MEET: usize = 0;
pub const JOIN: usize = 1;
pub const COMPLEMENT: usize = 2;
pub const ZERO: usize = 3;
pub const ONE: usize = 4;
/// The most clauses that one formula may turn into.
const DISJUNCTION_LIMIT: usize = 256;

type Cnf<'a> = Vec<Vec<(bool, &'a Formula)>>;

fn any_of<'a>(parts: impl IntoIterator<Item = Option<Cnf<'a>>>) -> Option<Cnf<'a>> {
    parts.into_iter().try_fold(vec![Vec::new()], |all: Cnf, part| {
        let part = part.filter(|part| part.len() * all.len() <= DISJUNCTION_LIMIT)?;
        Some(all.iter().flat_map(|a| part.iter().map(move |b| [&a[..], b].concat())).collect())
    })
}

/// `None` if it has a quantifier or would grow too much.
fn cnf(formula: &Formula, holds: bool) -> Option<Cnf<'_>> {
    let parts = || formula.parts().iter().map(|part| cnf(part, holds));
    match formula {
        Formula::Le(..) | Formula::Eq(..) => Some(vec![vec![(holds, formula)]]),
        Formula::Not(body) => cnf(body, !holds),
        Formula::And(_) | Formula::Or(_) if holds == matches!(formula, Formula::And(_)) => {
            Some(parts().collect::<Option<Vec<_>>>()?.concat())
        }
        Formula::And(_) | Formula::Or(_) => any_of(parts()),
        Formula::Iff(sides) => {
            let half = |first: bool| any_of([cnf(&sides[0], first), cnf(&sides[1], first != holds)]);
            Some([half(true)?, half(false)?].concat())
        }
        Formula::Forall(..) | Formula::Exists(..) | Formula::Holds(..) => None,
    }
}

/// The clauses of the negated goal, whose variables become constants, and then those of the laws and the axioms.
/// The flag says that some formula was left out, so that a model of the clauses must still be tested.
pub fn compile(Problem { theory, arena, axioms, goal }: &Problem) -> (Ground, bool) {
    let denial = goal.hypotheses.iter().map(|hypothesis| cnf(hypothesis, true)).chain([cnf(&goal.claim, false)]);
    let mut formulas: Vec<_> = denial.map(|cnf| (arena, Vec::new(), cnf)).collect();
    let is_built_in =
        |law| [Theory::Ol, Theory::Lattice].iter().any(|&base| theory.includes(base) && laws::belongs(law, base));
    let laws = laws::all().filter(|&(law, _)| laws::belongs(law, *theory) && !is_built_in(law));
    for (arena, axiom) in laws.map(|(_, law)| (&law.arena, &law.goal)).chain(axioms.iter().map(|axiom| (arena, axiom)))
    {
        let parts = axiom.hypotheses.iter().map(|hypothesis| cnf(hypothesis, false)).chain([cnf(&axiom.claim, true)]);
        let variables = axiom.free_variables(arena);
        let cnf = any_of(parts).filter(|_| variables.len() <= VARIABLE_LIMIT);
        formulas.push((arena, variables, cnf));
    }
    let mut has_bound = [theory.has(Structure::ExcludedMiddle); 2];
    for (arena, _, cnf) in formulas.iter().filter(|_| !theory.has(Structure::ExcludedMiddle)) {
        let terms = arena.subterms(cnf.iter().flatten().flatten().flat_map(|(_, atom)| atom.terms()));
        terms.iter().filter(|&&term| term <= Term::ONE).for_each(|bound| has_bound[bound.index()] = true);
    }
    let (mut ground, mut scratch, pair) = (Ground::default(), Arena::default(), [Term::ZERO; 2]);
    let tables =
        [(Node::Meet(pair), 2), (Node::Join(pair), 2), (Node::Not(Term::ZERO), 1), (Node::Zero, 0), (Node::One, 0)];
    let tables = tables.into_iter().zip([true, true, theory.has_complement(), has_bound[0], has_bound[1]]);
    let tables = tables.filter_map(|(table, is_used)| is_used.then_some(table));
    for (node, arity) in tables.chain(goal.free_variables(arena).into_iter().map(|x| (arena.node(x), 0))) {
        ground.symbol(Meaning::BuiltIn(node), arity, true);
    }
    let x = scratch.var("x");
    let bounds = [Formula::Le(Term::ZERO, x), Formula::Le(x, Term::ONE)];
    formulas.extend((0..2).filter(|&side| has_bound[side]).map(|side| (&scratch, vec![x], cnf(&bounds[side], true))));
    for (arena, variables, cnf) in &formulas {
        cnf.iter()
            .flatten()
            .for_each(|clause| ground.add(arena, variables, clause.iter().copied(), theory.is_lattice()));
    }
    (ground, formulas.iter().any(|(_, _, cnf)| cnf.is_none()))
}
