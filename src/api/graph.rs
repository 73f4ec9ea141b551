//! Terms as lists of their subterms, for programs that keep terms of their own.

use super::error::Error;
use super::input::Input;
use super::options::Options;
use hashbrown::HashMap;
use ortho_logic::{Arena, Node, Term, Theory};
use ortho_portfolio::NormalForm;
use ortho_syntax::Role;

/// A member of the list of a term's distinct subterms. Each comes after its arguments, so the term itself is the last.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subterm {
    /// The name of the variable or the operation, or a sign such as `&`.
    pub symbol: String,
    /// The positions of its arguments in the list. A variable has `None`, and a constant an empty list.
    pub arguments: Option<Vec<usize>>,
}

fn graph(arena: &Arena, root: Term) -> Vec<Subterm> {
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
        Subterm { symbol: symbol.to_owned(), arguments: (!arena.is_var(term)).then(|| arguments.collect()) }
    };
    order.iter().copied().map(node).collect()
}

/// Reads the one term of the input, which may use the operations that the theory declares.
pub fn term(input: &Input, theory: Theory) -> Result<Vec<Subterm>, Error> {
    let problem = input.read()?.single(theory, Role::Term, &[])?;
    Ok(graph(&problem.arena, problem.goal.claim.terms()[0]))
}

/// The normal form of the one term of the input, as `ortho normalize` finds it.
///
/// ```
/// let form = ortho::normalize(&"a | (a & b)".into(), &ortho::Theory::Lattice.into())?;
/// assert_eq!(form, ortho::term(&"a".into(), ortho::Theory::Lattice)?);
/// # Ok::<(), ortho::Error>(())
/// ```
pub fn normalize(input: &Input, options: &Options) -> Result<Vec<Subterm>, Error> {
    let (problem, limits) = (input.read()?.single(options.theory, Role::Term, &[])?, options.limits());
    let form = NormalForm::new(problem, false, &mut limits.meter())
        .map_err(|stop| Error::Limit(format!("normalizing {}", limits.explain(stop))))?;
    Ok(graph(&form.arena, form.term))
}
