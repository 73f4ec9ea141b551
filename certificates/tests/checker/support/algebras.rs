//! Small algebras as tables, built from their definitions and not by the checker's formulas.

use serde_json::json;
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Algebra {
    pub size: usize,
    pub tables: BTreeMap<String, Vec<u32>>,
}

type Order<'a> = &'a dyn Fn(usize, usize) -> bool;

/// The greatest of the elements that pass the test.
fn greatest(size: usize, le: Order, test: impl Fn(usize) -> bool) -> usize {
    (0..size).filter(|&x| test(x)).reduce(|best, x| if le(best, x) { x } else { best }).unwrap()
}

impl Algebra {
    fn with(mut self, name: &str, entry: impl Fn(usize, usize) -> usize) -> Self {
        let size = self.size;
        self.tables.insert(name.into(), (0..size * size).map(|cell| entry(cell / size, cell % size) as u32).collect());
        self
    }

    fn lattice(size: usize, le: Order) -> Self {
        Self { size, tables: BTreeMap::new() }
            .with("meet", |a, b| greatest(size, le, |x| le(x, a) && le(x, b)))
            .with("join", |a, b| greatest(size, &|x, y| le(y, x), |x| le(a, x) && le(b, x)))
    }

    fn residuated(size: usize, le: Order, times: impl Fn(usize, usize) -> usize) -> Self {
        let algebra = Self::lattice(size, le).with("product", &times);
        algebra.with("residuum", |a, b| greatest(size, le, |x| le(times(x, a), b)))
    }

    /// An ordinal sum of Łukasiewicz chains with these steps.
    pub fn chain(components: &[u32]) -> Self {
        let parts = components.iter().enumerate().flat_map(|(level, &steps)| (0..steps).map(move |at| (level, at)));
        let elements: Vec<_> = parts.chain([(components.len(), 0)]).collect();
        Self::residuated(elements.len(), &|a, b| a <= b, |a, b| match (elements[a], elements[b]) {
            ((level, x), (other, y)) if level == other && level < components.len() => {
                a - x as usize + (x + y).saturating_sub(components[level]) as usize
            }
            _ => a.min(b),
        })
    }

    /// The Heyting algebra of a frame's up-sets.
    pub fn up_sets(successors: &[Vec<u32>]) -> Self {
        let is_closed = |set: &usize| {
            let mut worlds = successors.iter().enumerate();
            worlds.all(|(world, later)| set >> world & 1 == 0 || later.iter().all(|next| set >> next & 1 == 1))
        };
        let sets: Vec<usize> = (0..1 << successors.len()).filter(is_closed).collect();
        let meet = |a: usize, b: usize| sets.binary_search(&(sets[a] & sets[b])).unwrap();
        Self::residuated(sets.len(), &|a, b| meet(a, b) == a, meet)
    }

    /// The bounds, and pairs of orthogonal lines in a plane.
    pub fn plane(pairs: usize) -> Self {
        let top = 2 * pairs + 1;
        let mut algebra = Self::lattice(top + 1, &|a, b| a == b || a == 0 || b == top);
        algebra.tables.insert("complement".into(), (0..=top as u32).rev().collect());
        algebra
    }

    /// Whether the checker finds every law of the theory true in the tables.
    pub fn is_model_of(&self, theory: &str) -> bool {
        let tables = json!({ "size": self.size, "tables": self.tables, "operations": {}, "assignment": {} });
        // Every algebra here that is a modular ortholattice consists of subspaces.
        let theory = if theory == "hilbert" { "mol" } else { theory };
        let mut certificate = super::certificate(theory, "eq(x,x)", json!({ "tables": tables }));
        certificate["statement"]["claim"] = json!({ "or": [] });
        super::check(&certificate).is_ok()
    }
}

/// Algebras that tell the theories with a product or a complement apart.
pub fn small_algebras() -> Vec<Algebra> {
    let chains: [&[u32]; 8] = [&[], &[1], &[2], &[3], &[1, 1], &[2, 1], &[1, 2], &[1, 1, 1]];
    let nilpotent_minimum = Algebra::residuated(4, &|a, b| a <= b, |a, b| if a + b > 3 { a.min(b) } else { 0 });
    let frames = [vec![vec![], vec![]], vec![vec![1, 2], vec![], vec![]]];
    let others = [nilpotent_minimum, Algebra::plane(0), Algebra::plane(1), Algebra::plane(3)];
    chains.map(Algebra::chain).into_iter().chain(frames.map(|frame| Algebra::up_sets(&frame))).chain(others).collect()
}
