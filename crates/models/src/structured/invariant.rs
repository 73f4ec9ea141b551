//! Models with a given automorphism, whose cycles have one length apart from a few fixed points.
//!
//! With a single cycle these are the translation-invariant operations `x * y = x + f(y - x)`. One cell then decides a whole
//! orbit of cells, so the search for tables reaches several times its usual size.

use super::candidates::{INSTANCE_LIMIT, SIZE_LIMIT};
use crate::finite::{Aim, Ground, Meaning, Symmetry, Walk, of_finite_models};
use ortho_evidence::clauses::{Clausal, Reason};
use ortho_logic::Formula;
use ortho_structures::model::{Model, Table};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Progress, Search};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

/// The search among all tables has the smaller sizes.
const FIRST_SIZE: usize = 6;
/// The most cycles, and the most fixed points.
const CYCLES: usize = 4;
const FIXED: usize = 2;
/// The first try at an automorphism gets this work for each instance of a clause, about twice what setting up takes.
const INSTANCE_WORK: u64 = 200;
/// A try that runs out of work is made again later with this many times as much.
const GROWTH: u64 = 6;

/// The cycles of an automorphism: their length, their number, and the number of fixed points.
type Shape = [usize; 3];

pub struct Invariant {
    ground: Arc<Ground>,
    /// The name of the automorphism.
    name: String,
    /// The tries that are left: first by their work times the number of orbits, then with that work.
    open: BinaryHeap<Reverse<(u64, u64, Shape)>>,
    /// The try under way, the work that it has left, and what is queued if that runs out.
    current: Option<(Walk, u64, (u64, u64, Shape))>,
}

impl Invariant {
    pub fn new(mut clausal: Clausal) -> Self {
        let (symbols, name) = (Ground::of(&clausal).symbols, clausal.ledger.fresh("automorphism"));
        let (ledger, mut axioms) = (&mut clausal.ledger, Vec::new());
        // A Skolem function need not respect an automorphism.
        for symbol in symbols.iter().filter(|symbol| symbol.arity > 0 && symbol.is_visible) {
            let variables = Vec::from_iter((0..symbol.arity).map(|place| ledger.variable(place)));
            let images = Vec::from_iter(variables.iter().map(|&x| ledger.arena().named(&name, &[x])));
            let literals = match &symbol.meaning {
                Meaning::Operation(operation) => {
                    let [before, after] =
                        [variables, images].map(|arguments| ledger.arena().named(operation, &arguments));
                    let moved = ledger.arena().named(&name, &[before]);
                    vec![ledger.equation(moved, after)]
                }
                Meaning::Predicate(predicate) => {
                    let [before, after] = [variables, images]
                        .map(|arguments| ledger.literal(Formula::Holds(predicate.as_str().into(), arguments)));
                    vec![!before, after]
                }
                Meaning::BuiltIn(_) => continue,
            };
            axioms.push(ledger.add(literals, Reason::Definition));
        }
        let sizes = if axioms.is_empty() { 0..0 } else { FIRST_SIZE..SIZE_LIMIT + 1 };
        axioms.extend(of_finite_models(ledger, &clausal.axioms));
        clausal.axioms.extend(axioms);
        let (ground, mut open) = (Ground::of(&clausal), BinaryHeap::new());
        for (size, instances) in
            sizes.map(|size| (size, ground.extent(size)[0])).take_while(|extent| extent.1 <= INSTANCE_LIMIT)
        {
            for (cycles, fixed) in (1..=CYCLES).flat_map(|cycles| (0..=FIXED).map(move |fixed| (cycles, fixed))) {
                let (length, work) = ((size - fixed) / cycles, INSTANCE_WORK * instances as u64);
                let is_whole = length > 1 && length * cycles + fixed == size;
                open.extend(is_whole.then_some(Reverse((
                    work * (cycles + fixed) as u64,
                    work,
                    [length, cycles, fixed],
                ))));
            }
        }
        Self { ground: ground.into(), name, open, current: None }
    }
}

impl Search<Model> for Invariant {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Model>, Stop> {
        let Some((walk, left, again)) = &mut self.current else {
            let Some(Reverse((rank, work, shape @ [length, cycles, fixed]))) = self.open.pop() else {
                return Ok(Progress::Exhausted);
            };
            let image = |x: usize| if x < length * cycles { x - x % length + (x + 1) % length } else { x };
            let mut pinned = Model::bare(length * cycles + fixed);
            pinned.operations.insert(
                self.name.clone(),
                Table { arity: 1, values: (0..pinned.size).map(|x| image(x) as _).collect() },
            );
            let walk = Walk::new(&self.ground, &pinned, Symmetry::Only(Vec::new()), Aim::OneModel, meter)?;
            self.current = Some((walk, work, (rank.saturating_mul(GROWTH), work.saturating_mul(GROWTH), shape)));
            return Ok(Progress::More);
        };
        let (before, progress) = (meter.spent(), walk.step(meter)?);
        *left = left.saturating_sub(meter.spent() - before);
        let model = matches!(progress, Progress::Found(())).then(|| walk.model());
        if *left == 0 || !matches!(progress, Progress::More) {
            self.open.extend(matches!(progress, Progress::More).then_some(Reverse(*again)));
            self.current = None;
        }
        Ok(model.map_or(Progress::More, Progress::Found))
    }
}
