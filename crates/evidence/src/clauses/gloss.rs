//! Annotates a proof in a built-in theory with the file's symbols that were recognised as the theory's operations.

use super::{Ledger, Reason};
use crate::certificate::renumber;
use crate::{Lemma, Loaded, assemble};
use ortho_check::format::Evidence;
use ortho_logic::{Clause, Formula, Node, Symbol};
use std::sync::Arc;

/// The name of an axiom `symbol = term` that no step cites. No axiom of a file has such a name.
pub const NOTATION: &str = "stands for";

impl Ledger {
    /// The lemma with a [`NOTATION`] for each defined operation, each variable of the goal and each of the `roles`,
    /// which pair a built-in operation with its symbol in the file. Each uses only the file's symbols and those
    /// explained before it. The result is for readers, not for the checker.
    pub fn glossed(&mut self, lemma: &Lemma, roles: &[(Node, Symbol)]) -> Arc<Lemma> {
        let definitions = self.steps.iter().filter(|step| matches!(step.1, Reason::Definition));
        let mut notation: Vec<_> = definitions.map(|step| self.formula(step.0[0])).collect();
        notation.retain(|definition| matches!(definition, Formula::Eq(..)));
        let (parameters, arena) = ([0, 1].map(|place| self.variable(place)), &mut self.problem.arena);
        for &(node, symbol) in roles {
            let built_in = arena.rebuild(node, &parameters);
            notation.push(Formula::Eq(built_in, arena.op(symbol, &parameters[..arena.arguments(built_in).len()])));
        }
        for &(variable, constant) in &self.constants {
            let name = arena.name_of(constant).to_owned();
            notation.push(Formula::Eq(arena.var(&name), variable));
        }
        let (mut problem, loaded) = Loaded::problem(&lemma.certificate);
        for equation in notation {
            problem.axioms.push(Clause::new(NOTATION, Vec::new(), equation).copied(arena, &mut problem.arena));
        }
        let mut proofs: Vec<_> =
            Loaded::proofs(&lemma.certificate).map(|(clause, steps)| (loaded.clause(clause), steps.to_vec())).collect();
        proofs.iter_mut().flat_map(|proof| &mut proof.1).for_each(|step| renumber(step, |index| loaded.term(index).0));
        let steps = proofs.pop().map_or(Vec::new(), |proof| proof.1);
        let certificate = assemble(&problem, proofs, Evidence::Proof { lemmas: Vec::new(), steps });
        Arc::new(Lemma { problem, certificate })
    }
}
