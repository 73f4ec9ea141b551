//! Metamath's quantum logic database `ql.mm`: its theorems in, and compressed proofs out.

mod database;
mod export;
mod grammar;
mod interface;
mod short;
mod source;
mod theorem;
mod tree;

pub use database::{Assertion, Database, Place, length};
pub use export::Export;
pub use source::{Fault, File, verify};

use hashbrown::HashMap;
use ortho_evidence::{Cited, Elaborator, Stated};
use ortho_logic::{Law, Term};
use tree::Citation;

/// An elaborator, and how to cite what it may use.
struct Citations {
    elaborator: Elaborator,
    citations: HashMap<Cited, Citation>,
}

impl Citations {
    /// With the definitions and laws among the database's first `end` assertions.
    fn new(elaborator: Elaborator, database: &Database, end: usize) -> Self {
        let mut context = Self { elaborator, citations: HashMap::new() };
        for (name, definition) in database.definitions(end) {
            let (symbol, stated) = (context.elaborator.arena.symbol(name), context.copy(database, &definition.stated));
            context.provide(Cited::Definition(symbol), stated, Citation::Assertion(definition.position));
        }
        for (law, label) in interface::LAWS {
            let Some(theorem) = database.law(label, end) else { continue };
            let stated = context.copy(database, &theorem.stated);
            let names = Law::VARIABLES.map(|name| context.elaborator.arena.var(name));
            let variables = interface::model(label).floats().map(|index| stated.variables[index]);
            let renamed = context.renamed(&stated, variables.zip(names).collect());
            context.provide(Cited::Law(law.name()), renamed, Citation::Assertion(theorem.position));
        }
        context
    }

    fn copy(&mut self, database: &Database, stated: &Stated) -> Stated {
        stated.copied(&database.arena, &mut self.elaborator.arena)
    }

    fn renamed(&mut self, stated: &Stated, mut images: HashMap<Term, Term>) -> Stated {
        stated.instantiate(&mut self.elaborator.arena, &mut images);
        stated.map(&|term| images[&term])
    }

    fn provide(&mut self, cited: Cited, stated: Stated, citation: Citation) {
        self.citations.insert(cited.clone(), citation);
        self.elaborator.clauses.insert(cited, stated);
    }
}
