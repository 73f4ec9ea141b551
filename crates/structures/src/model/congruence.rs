//! The congruences of a model: the partitions that its operations respect. Relations play no part.
//!
//! A principal congruence is found as in Freese, "Computing congruences efficiently" (2008). Each pair
//! that merges two blocks is put through every operation, at each argument and with the others
//! fixed. Those pairs span the blocks, so the result is respected; and each merge was forced.
//! Every congruence is a join of principal ones.

use super::{Element, Model, Poset, SIZE_LIMIT, Table};
use hashbrown::HashSet;

/// For each element, the least one in its block.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Partition(Vec<Element>);

impl Partition {
    fn discrete(size: usize) -> Self {
        Self((0..size as Element).collect())
    }

    /// False if they shared a block already.
    fn merge(&mut self, a: Element, b: Element) -> bool {
        let (a, b) = (self.0[a as usize], self.0[b as usize]);
        if a != b {
            let (kept, lost) = (a.min(b), a.max(b));
            self.0.iter_mut().for_each(|least| *least = if *least == lost { kept } else { *least });
        }
        a != b
    }

    fn count(&self) -> usize {
        self.0.iter().zip(0..).filter(|&(&least, x)| least == x).count()
    }

    fn refines(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(&least, &block)| other.0[least as usize] == block)
    }

    fn join(&self, other: &Self) -> Self {
        let mut join = self.clone();
        for (&least, x) in other.0.iter().zip(0..) {
            join.merge(least, x);
        }
        join
    }

    fn meet(&self, other: &Self) -> Self {
        let together = |x: usize, y: usize| self.0[x] == self.0[y] && other.0[x] == other.0[y];
        let least = |x: usize| (self.0[x].max(other.0[x]) as usize..x).find(|&y| together(x, y)).unwrap_or(x);
        Self((0..self.0.len()).map(|x| least(x) as Element).collect())
    }

    /// In the order of their least elements.
    pub fn blocks(&self) -> Vec<Vec<usize>> {
        let mut blocks = vec![Vec::new(); self.0.len()];
        self.0.iter().enumerate().for_each(|(x, &least)| blocks[least as usize].push(x));
        blocks.retain(|block| !block.is_empty());
        blocks
    }
}

/// The least congruence that relates the pair.
fn principal(size: usize, tables: &[&Table], (a, b): (Element, Element)) -> Partition {
    let (mut partition, mut open, mut blocks) = (Partition::discrete(size), vec![(a, b)], size - 1);
    partition.merge(a, b);
    while let Some((a, b)) = open.pop().filter(|_| blocks > 1) {
        for table in tables {
            for stride in (0..table.arity).map(|argument| size.pow(argument as u32)) {
                for part in table.values.chunks(stride * size) {
                    let images = |x: Element| &part[x as usize * stride..][..stride];
                    for (&x, &y) in images(a).iter().zip(images(b)) {
                        if partition.merge(x, y) {
                            open.push((x, y));
                            blocks -= 1;
                        }
                    }
                }
            }
        }
    }
    partition
}

/// Principal congruences of which every congruence is a join. None is the identity.
///
/// A congruence of a lattice is known by the covers that it collapses, and each cover is perspective
/// to that below a join-irreducible element. So those pairs are enough, whatever else it has.
fn generators(model: &Model) -> impl Iterator<Item = Partition> {
    let (n, tables): (_, Vec<_>) = (model.size, model.signature().map(|(_, table)| table).collect());
    let is_lattice = model.is_known_lattice();
    let partners = move |y: usize| {
        if !is_lattice {
            return 0..y;
        }
        let below = (0..n).filter(|&x| x != y && model.le(x, y)).fold(model.zero, |all, x| model.join(all, x));
        below..below + usize::from(below != y)
    };
    let pairs = (0..n).flat_map(move |y| partners(y).map(move |x| (x as Element, y as Element)));
    pairs.map(move |pair| principal(n, &tables, pair))
}

/// Whether it has exactly two congruences. A model of one element has one.
pub fn is_simple(model: &Model) -> bool {
    model.size > 1 && generators(model).all(|congruence| congruence.count() == 1)
}

/// Whether it has a least congruence above the identity. A model of one element has none.
pub fn is_subdirectly_irreducible(model: &Model) -> bool {
    let lower = |least: Partition, next| Some(least.meet(&next)).filter(|least| least.count() < model.size);
    model.size > 1 && generators(model).try_fold(Partition(vec![0; model.size]), lower).is_some()
}

/// The congruences, finer ones first, and their order. `None` if there are more than [`SIZE_LIMIT`].
pub fn lattice(model: &Model) -> Option<(Vec<Partition>, Poset)> {
    let mut found: HashSet<_> = HashSet::from([Partition::discrete(model.size)]);
    for generator in generators(model) {
        // What has been found is closed under joins, and stays so.
        if !found.contains(&generator) {
            let joins: Vec<_> = found.iter().map(|known| known.join(&generator)).collect();
            found.extend(joins);
        }
        if found.len() > SIZE_LIMIT {
            return None;
        }
    }
    let mut all: Vec<_> = found.into_iter().collect();
    all.sort_by_cached_key(|congruence| (std::cmp::Reverse(congruence.count()), congruence.clone()));
    let order = Poset::from_fn(all.len(), |x, y| x <= y && all[x].refines(&all[y]));
    Some((all, order))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::random;

    fn by_definition(model: &Model) -> Vec<Partition> {
        let n = model.size;
        let mut all = vec![Vec::new()];
        for x in 0..n as Element {
            let grown = |so_far: &Vec<Element>| {
                let blocks = (0..=x).filter(|&least| least == x || so_far[least as usize] == least);
                blocks.map(|least| [so_far, &[least][..]].concat()).collect::<Vec<_>>()
            };
            all = all.iter().flat_map(grown).collect();
        }
        let respects = |least: &[Element], table: &Table| {
            table.values.iter().enumerate().all(|(cell, &value)| {
                let other: usize = table.arguments(n, cell).zip(0..).map(|(x, at)| least[x] as usize * n.pow(at)).sum();
                least[value as usize] == least[table.values[other] as usize]
            })
        };
        all.retain(|least| model.signature().all(|(_, table)| respects(least, table)));
        all.into_iter().map(Partition).collect()
    }

    #[test]
    fn congruences_are_the_partitions_that_the_operations_respect() {
        let mut random = fastrand::Rng::with_seed(3);
        for round in 0..600 {
            let n = random.usize(1..=6);
            let mut model =
                if round % 2 == 0 { Model::bare(n) } else { random::lattice(n, &mut random).lattice().unwrap() };
            for name in 0..random.usize(..3) {
                let (arity, range) = (random.usize(..4), random.u16(1..=n as u16));
                let values = (0..n.pow(arity as u32)).map(|_| random.u16(..range)).collect();
                model.operations.insert(name.to_string(), Table { arity, values });
            }
            let (expected, (mut found, order)) = (by_definition(&model), lattice(&model).unwrap());
            found.sort();
            assert_eq!(found, expected);
            assert_eq!(is_simple(&model), expected.len() == 2);
            let atoms = order.covers().iter().filter(|cover| cover.0 == 0).count();
            assert_eq!(is_subdirectly_irreducible(&model), atoms == 1);
        }
    }
}
