//! Symmetries of a signature that preserve the axioms.
//!
//! A mirror permutes the declared operations, may reverse the arguments of each, and may turn the order of a lattice
//! upside down. It maps models to models and consequences to consequences.

use crate::laws::Laws;
use crate::shape::Shape;
use hashbrown::{HashMap, HashSet};
use ortho_logic::{Arena, Clause, Formula, Node, Rewriting, Term};
use ortho_structures::model::{Model, Table};
use std::collections::BTreeMap;

/// Each model is evaluated once more for each mirror, so a large group would cost more than it saves.
const MIRROR_LIMIT: usize = 7;
/// The images of single axioms that the search for mirrors may build. They take about a fifth of a second.
const IMAGE_LIMIT: usize = 20_000;

#[derive(Clone, Default)]
pub struct Mirror {
    is_dual: bool,
    /// The image of each operation, and whether it takes the arguments in reverse.
    operations: BTreeMap<String, (String, bool)>,
    /// The position of each law's image, if that is in the list.
    pub laws: Vec<Option<usize>>,
}

/// A backtracking search, which tests an axiom as soon as its operations have their images.
struct Finder<'a> {
    laws: &'a Laws,
    shapes: HashSet<Shape>,
    /// Entry `k` has the axioms that need the first `k` operations.
    due: Vec<Vec<&'a Clause>>,
    images: usize,
    found: Vec<Mirror>,
}

impl Finder<'_> {
    fn extend(&mut self, mirror: &Mirror) {
        let (operations, assigned) = (&self.laws.symbols[0], mirror.operations.len());
        self.images += 1 + self.due[assigned].len();
        let is_kept = |axiom: &&Clause| mirror.shapes(self.laws, axiom).any(|shape| self.shapes.contains(&shape));
        if self.images > IMAGE_LIMIT || self.found.len() == MIRROR_LIMIT || !self.due[assigned].iter().all(is_kept) {
            return;
        }
        let Some((name, arity)) = operations.get(assigned) else {
            let moves = mirror.is_dual || mirror.moved().next().is_some();
            return self.found.extend(moves.then(|| mirror.clone()));
        };
        let is_free =
            |other: &&(String, usize)| other.1 == *arity && mirror.operations.values().all(|taken| taken.0 != other.0);
        for (image, _) in operations.iter().filter(is_free) {
            for reverses in [false, true].into_iter().take(if *arity > 1 { 2 } else { 1 }) {
                let mut longer = mirror.clone();
                longer.operations.insert(name.clone(), (image.clone(), reverses));
                self.extend(&longer);
            }
        }
    }
}

impl Mirror {
    /// Some of those that permute `axioms`, apart from the identity.
    pub fn all(laws: &Laws, axioms: &[Clause]) -> Vec<Self> {
        let (arena, operations) = (&laws.arena, &laws.symbols[0]);
        let mut due = vec![Vec::new(); operations.len() + 1];
        for axiom in axioms {
            let used =
                arena.subterms(axiom.terms()).into_iter().filter(|&term| matches!(arena.node(term), Node::Op(..)));
            let needed = used.map(|term| operations.partition_point(|(name, _)| **name <= *arena.name_of(term)));
            due[needed.max().unwrap_or(0)].push(axiom);
        }
        let shapes = axioms.iter().map(|axiom| Shape::of_clause(arena, axiom)).collect();
        let mut finder = Finder { laws, shapes, due, images: 0, found: Vec::new() };
        let is_self_dual = laws.theory.is_lattice() && !laws.theory.is_residuated();
        for is_dual in [true, false].into_iter().filter(|&is_dual| is_self_dual || !is_dual) {
            finder.extend(&Self { is_dual, ..Self::default() });
        }
        for mirror in &mut finder.found {
            let image = |law| mirror.shapes(laws, law).find_map(|shape| laws.with_shape(&shape));
            mirror.laws = laws.all.iter().map(image).collect();
        }
        finder.found
    }

    fn moved(&self) -> impl Iterator<Item = (&String, &(String, bool))> {
        self.operations.iter().filter(|(name, (image, reverses))| *name != image || *reverses)
    }

    /// The shapes of a clause's image.
    fn shapes(&self, laws: &Laws, clause: &Clause) -> impl Iterator<Item = Shape> + use<> {
        let (source, mut arena, mut images) = (&laws.arena, Arena::default(), HashMap::new());
        for term in source.subterms(clause.terms()) {
            let mut arguments = Vec::from_iter(source.arguments(term).iter().map(|argument| images[argument]));
            let image = match source.node(term) {
                Node::Op(..) if let Some((name, reverses)) = self.operations.get(source.name_of(term)) => {
                    reverses.then(|| arguments.reverse());
                    arena.named(name, &arguments)
                }
                Node::Zero if self.is_dual => Term::ONE,
                Node::One if self.is_dual => Term::ZERO,
                Node::Meet(_) if self.is_dual => arena.join(arguments[0], arguments[1]),
                Node::Join(_) if self.is_dual => arena.meet(arguments[0], arguments[1]),
                _ => arena.rebuild_from(source, term, &arguments),
            };
            images.insert(term, image);
        }
        let image = |formula: &Formula| {
            formula.map(&|term| images[&term]).map_atoms(&mut |atom| match *atom {
                Formula::Le(low, high) if self.is_dual => Formula::Le(high, low),
                _ => atom.clone(),
            })
        };
        let image = Clause::new("", clause.hypotheses.iter().map(image).collect(), image(&clause.claim));
        Shape::either_way(&arena, &image)
    }

    /// The model in which the image of a law holds just if the law holds in this one.
    pub fn of_tables(&self, model: &Model) -> Model {
        let table = |(name, table): (&String, &Table)| match self.operations.get(name) {
            Some((image, true)) => {
                let value = |cell| table.values[table.arguments(model.size, cell).fold(0, |at, x| at * model.size + x)];
                (image.clone(), Table { arity: table.arity, values: (0..table.values.len()).map(value).collect() })
            }
            other => (other.map_or(name, |image| &image.0).clone(), table.clone()),
        };
        let mut image = Model { operations: model.operations.iter().map(table).collect(), ..model.clone() };
        if self.is_dual {
            (image.meet, image.join, image.zero, image.one) = (image.join, image.meet, image.one, image.zero);
            image = image.relabelled(&image.ascending(0..image.size));
        }
        image
    }

    /// The same for rewrite rules.
    pub fn of_rules(&self, system: &Rewriting) -> Rewriting {
        system.mirrored(self.moved().map(|(name, (image, reverses))| (&**name, &**image, *reverses)))
    }
}
