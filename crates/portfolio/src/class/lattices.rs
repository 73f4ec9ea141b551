//! The generated lattices as the fixed part of a class's models.
//!
//! Isomorphic models have isomorphic lattices. So it is enough to take one lattice of each class,
//! and to fill the other tables up to its automorphisms.

use crate::order::prove_lemma;
use crate::recognition::Bridge;
use ortho_evidence::clauses::{Clausal, ClauseId, Definition, Ledger, Reason};
use ortho_logic::{Arena, Node, Problem};
use ortho_models::finite::{Ground, Meaning};
use ortho_structures::generate::Generator;
use ortho_structures::model::{Element, Model, Shape, Symmetry, Table, label};
use ortho_support::meter::{Meter, Stop};
use std::sync::Arc;

/// The work of showing that an axiom holds in all the lattices. A law of the theory takes far less.
const REDUNDANCY_WORK: u64 = 1_000_000;
/// The work of generating a lattice and its tables, for each cell, and that of a lookup.
const CELL_WORK: usize = 40;
const LOOKUP_WORK: usize = 4;
/// Each automorphism is tried at each choice, so past this many it is cheaper to reject copies at the end.
const GROUP_LIMIT: usize = 1000;

/// Symbols with their arities.
pub type Signature = Vec<(Meaning, usize)>;

pub struct Lattices {
    bridge: Bridge,
    arena: Arena,
    /// The models are join-semilattices, which are the lattices of one more element without their bottom.
    lacks_bottom: bool,
    /// The clauses that speak of the lattice alone.
    closed: Ground,
    /// The other clauses, unless the lattice is all that there is to a model.
    pub open: Option<Arc<Ground>>,
}

/// One lattice, and its tables under the class's symbols.
pub struct Base {
    lattice: Model,
    pub pinned: Model,
}

/// The symbols of the bridge's roles, where they are not the theory's own.
fn roles(bridge: &Bridge, arena: &Arena) -> Signature {
    let named = |(node, arity)| match node {
        Node::Op(symbol, _) => Some((Meaning::Operation(arena.name(symbol).to_owned()), arity)),
        _ => None,
    };
    bridge.operations().into_iter().filter_map(named).collect()
}

impl Lattices {
    pub fn new(
        bridge: Bridge,
        mut ledger: Ledger,
        steps: Vec<ClauseId>,
        visible: &Signature,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let (roles, mut closed, mut open) = (roles(&bridge, &ledger.problem.arena), Vec::new(), Vec::new());
        for step in steps {
            let symbols = Ground::new(&ledger, [step].into_iter(), []).symbols;
            let is_role =
                |meaning: &Meaning, arity: usize| roles.iter().any(|role| (&role.0, role.1) == (meaning, arity));
            if !symbols
                .iter()
                .all(|symbol| matches!(symbol.meaning, Meaning::BuiltIn(_)) || is_role(&symbol.meaning, symbol.arity))
            {
                open.push(step);
                continue;
            }
            let clause = bridge.clause(&mut ledger, step, &[]).filter(|clause| clause.is_horn());
            let problem = clause.map(|clause| Problem::extract(bridge.theory, &ledger.problem.arena, &[], &clause));
            let proof =
                problem.map(|problem| prove_lemma(problem, bridge.lacks(), REDUNDANCY_WORK, meter)).transpose()?;
            closed.extend(proof.flatten().is_none().then_some(step));
        }
        let is_whole = open.is_empty() && visible.iter().all(|symbol| roles.contains(symbol));
        Ok(Self {
            lacks_bottom: bridge.lacks().meet && bridge.lacks().bounds[0],
            closed: Ground::new(&ledger, closed.into_iter(), []),
            open: (!is_whole).then(|| Ground::new(&ledger, open.into_iter(), visible.clone()).into()),
            arena: ledger.problem.arena,
            bridge,
        })
    }

    /// The first three describe a class, and `found` has its clauses as the recogniser left them.
    /// `None` if the bridge is to no
    /// lattice, or if the visible symbols may not determine it.
    pub fn recognised(
        clausal: &Clausal,
        ground: &Ground,
        visible: &Signature,
        bridge: Bridge,
        found: Clausal,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let (mut ledger, mut steps) = (found.ledger, Vec::from_iter(clausal.clauses()));
        let is_plain = roles(&bridge, &ledger.problem.arena).iter().all(|role| role.1 == 0 || visible.contains(role));
        let has_witnesses = ground.symbols.iter().any(|symbol| !symbol.is_visible && !symbol.is_predicate());
        if !bridge.theory.is_lattice() || (!is_plain && has_witnesses) {
            return Ok(None);
        }
        if !is_plain {
            // The roles are terms. Their definitions tie them to the symbols, and those of the symbols fill tables at once.
            steps.extend(ledger.defining());
            for definition in found.definitions {
                if let Definition::Operation(head, body) = definition {
                    let equation = ledger.equation(head, body);
                    steps.push(ledger.add(vec![equation], Reason::Definition));
                }
            }
        }
        Self::new(bridge, ledger, steps, visible, meter).map(Some)
    }

    pub fn generator(&self, size: usize) -> Option<Generator> {
        Generator::new(self.bridge.theory, size + usize::from(self.lacks_bottom), false).ok()
    }

    /// `None` if the lattice fails a clause by itself.
    pub fn base(&self, shape: &Shape, meter: &mut Meter) -> Result<Option<Base>, Stop> {
        let Ok(mut lattice) = shape.model() else { return Ok(None) };
        let pinned = if self.bridge.is_identity() {
            lattice.clone()
        } else {
            self.bridge.name_operations(&self.arena, &mut lattice);
            let (mut operations, size) = (std::mem::take(&mut lattice.operations), lattice.size - 1);
            for table in operations.values_mut().filter(|_| self.lacks_bottom) {
                *table = match table.arity {
                    0 => Table { arity: 0, values: vec![table.values[0] - 1] },
                    _ => Table::binary(size, |x, y| lattice.join(x + 1, y + 1) - 1),
                };
            }
            Model { operations, ..Model::bare(lattice.size - usize::from(self.lacks_bottom)) }
        };
        let mut lookups = 0;
        let holds = self.closed.holds_in(&pinned, &mut lookups);
        meter.spend(CELL_WORK * lattice.size.pow(2) + LOOKUP_WORK * lookups)?;
        Ok(holds.then_some(Base { lattice, pinned }))
    }
}

impl Base {
    /// Automorphisms other than the identity, and whether they are all.
    pub fn group(&self) -> (Vec<Vec<Element>>, bool) {
        let members =
            label::members_of_group(self.lattice.size, &Symmetry::of(&self.lattice).generators(), GROUP_LIMIT);
        let dropped = self.lattice.size - self.pinned.size;
        let restricted = |member: &Vec<Element>| member[dropped..].iter().map(|&x| x - dropped as Element).collect();
        (members[1..].iter().map(restricted).collect(), members.len() <= GROUP_LIMIT)
    }
}
