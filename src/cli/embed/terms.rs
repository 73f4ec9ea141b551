//! Terms as graphs, parsed or normalized.

use super::Input;
use crate::{Error, Options};
use hashbrown::HashMap;
use ortho_logic::{Arena, Node, Term, Theory};
use ortho_portfolio::NormalForm;
use ortho_syntax::Role;

/// Each subterm's symbol and the positions of its arguments, of which a variable has no list. The root is the last.
pub type Graph = Vec<(String, Option<Vec<usize>>)>;

fn graph(arena: &Arena, root: Term) -> Graph {
    let order = arena.subterms([root]);
    let positions: HashMap<_, _> = order.iter().copied().zip(0..).collect();
    let node = |term: Term| {
        let symbol = match arena.node(term) {
            Node::Zero => "0",
            Node::One => "1",
            Node::Not(_) => "'",
            Node::Meet(_) => "&",
            Node::Join(_) => "|",
            Node::Product(_) => "*",
            Node::Residuum(_) => "->",
            Node::Var(_) | Node::Op(..) => arena.name_of(term),
        };
        let arguments = arena.arguments(term).iter().map(|argument| positions[argument]);
        (symbol.to_owned(), (!arena.is_var(term)).then(|| arguments.collect()))
    };
    order.iter().copied().map(node).collect()
}

pub fn term(input: &Input, theory: Theory) -> Result<Graph, Error> {
    let problem = input.read()?.single(theory, Role::Term, &[])?;
    Ok(graph(&problem.arena, problem.goal.claim.terms()[0]))
}

pub fn normalize(input: &Input, options: &Options) -> Result<Graph, Error> {
    let (problem, limits) = (input.read()?.single(options.theory, Role::Term, &[])?, options.limits());
    let form = NormalForm::new(problem, false, &mut limits.meter())
        .map_err(|stop| Error::Limit(format!("normalizing {}", limits.explain(stop))))?;
    Ok(graph(&form.arena, form.term))
}
