//! Tests a problem that a program has built for what the parser would have refused.

use ortho_logic::{Formula, Node, Problem};
use ortho_support::text::excerpt;
use ortho_syntax::lex::is_identifier;

/// Why a problem that did not come from the parser is not one of its theory.
pub fn validate(Problem { arena, theory, goal, .. }: &Problem) -> Result<(), String> {
    let is_ordered = |atom: &&Formula| {
        matches!(atom, Formula::Le(..))
            || arena.subterms(atom.terms()).iter().any(|term| *term <= ortho_logic::Term::ONE)
    };
    if !theory.is_core() {
        return Err(format!("the theory `{theory}` declares operations of its own, so its goals are given as text"));
    }
    if !theory.has_order() && goal.formulas().flat_map(Formula::atoms).any(|atom| is_ordered(&atom)) {
        return Err(format!("the theory `{theory}` has no order and no bounds; `lattice` has them"));
    }
    let mut arities = hashbrown::HashMap::new();
    arena.terms().try_for_each(|term| {
        let (name, arity) = (arena.name_of(term), arena.arguments(term).len());
        Err(match arena.node(term) {
            Node::Not(_) if !theory.has_complement() => format!("the theory `{theory}` has no complement; `ol` has it"),
            Node::Product(_) | Node::Residuum(_) if !theory.is_residuated() => {
                format!("the theory `{theory}` has no product and no residuum; `residuated` has them")
            }
            Node::Meet(_) | Node::Join(_) if !theory.has_order() => {
                format!("the theory `{theory}` has no meet and no join; `lattice` has them")
            }
            Node::Var(_) | Node::Op(..) if !is_identifier(name) => format!("`{}` is not a name", excerpt(name)),
            Node::Op(symbol, _) if *arities.entry(symbol).or_insert(arity) != arity => {
                format!("`{}` has two arities", excerpt(name))
            }
            _ => return Ok(()),
        })
    })
}
