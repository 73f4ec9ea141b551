//! `ortho free`, for a variety that algebras of any signature generate.

use crate::api::identities::{bare, ensure_similar, signature};
use ortho_formats::json;
use ortho_logic::{Arena, Node, Theory};
use ortho_structures::free::subpower::{Block, Operation, Subpower};
use ortho_structures::free::{Obstacle, Presentation};
use ortho_structures::model::{Model, SIZE_LIMIT};
use ortho_support::meter::Meter;
use ortho_syntax::print;

pub struct Algebras {
    all: Vec<Model>,
    arena: Arena,
    operations: Vec<Operation>,
}

impl Algebras {
    /// Each comes with its place, for a message. The signature is what they were given, so it has no bounds unless a
    /// product needs them.
    pub fn new(placed: Vec<(Model, String)>) -> Result<Self, String> {
        let (all, places): (Vec<_>, Vec<_>) = placed.into_iter().unzip();
        if let Some(place) = all.iter().position(|algebra| !algebra.relations.is_empty()) {
            return Err(format!("{}: it has a relation, so it is no algebra", places[place]));
        }
        let mut class =
            bare(if all[0].product.is_some() && all[0].symbols.is_empty() { Theory::Residuated } else { Theory::None });
        let operations = signature(&mut class, &all[0]);
        ensure_similar(&class, &operations, all.iter())
            .map_err(|(place, cause)| format!("{}: {cause}", places[place]))?;
        Ok(Self { all, arena: class.arena, operations })
    }

    /// The free algebra, which may have up to `limit` elements. Its generators keep their order in every image.
    pub fn free(&self, given: &Presentation, limit: usize, meter: &mut Meter) -> Result<Subpower, Obstacle> {
        let (covers, mut arena) = (given.order.covers(), self.arena.clone());
        if !covers.is_empty() && !self.all.iter().all(Model::is_known_lattice) {
            return Err(Obstacle::Refused(
                "these algebras have no lattice order, so their generators cannot be ordered".into(),
            ));
        }
        if let Some(name) = given.names.iter().find(|&name| arena.names().any(|operation| operation == name)) {
            return Err(Obstacle::Refused(format!(
                "`{name}` is an operation of the algebras, so it cannot be a generator"
            )));
        }
        let block = |algebra| {
            let is_monotone =
                |values: &[usize]| covers.iter().all(|&(low, high)| Model::le(algebra, values[low], values[high]));
            Block::of_assignments(algebra, given.names.len(), is_monotone, meter)
        };
        let blocks = self.all.iter().map(block).collect::<Result<Vec<_>, _>>()?;
        let generators = Vec::from_iter(given.names.iter().map(|name| arena.var(name)));
        let mut free = Subpower::new(arena, &self.operations, &generators, [&blocks, &[]], &mut |_, _| {});
        while !free.is_closed() {
            free.grow(meter, &mut |_, _| {})?;
            if free.terms.len() > limit {
                return Err(Obstacle::Refused(format!("it has more than the limit of {limit} elements")));
            }
        }
        Ok(free)
    }

    pub fn terms(free: &Subpower) -> impl Iterator<Item = String> {
        free.terms.iter().map(|&term| print::Printer::new(&free.arena, &[]).term(term))
    }

    /// Its tables as JSON. The elements are in the order of [`Algebras::terms`].
    pub fn tables(&self, given: &Presentation, meter: &mut Meter) -> Result<serde_json::Value, Obstacle> {
        let free = self.free(given, SIZE_LIMIT, meter)?;
        let name = |node: Node| match node {
            Node::Op(name, _) => self.arena.name(name),
            Node::Zero => "0",
            Node::One => "1",
            Node::Meet(_) => "&",
            Node::Join(_) => "|",
            Node::Product(_) => "*",
            _ => "->",
        };
        let operations =
            self.operations.iter().map(|operation| name(operation.0).to_owned()).zip(free.tables(meter)?).collect();
        Ok(json::model(&Model { operations, ..Model::bare(free.terms.len()) }))
    }
}
