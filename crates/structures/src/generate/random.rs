//! Random posets, lattices and lattice terms (Ježek and Slavík, "Random Posets, Lattices, and
//! Lattices Terms", 2000). A seed fixes the result.

use super::{Generator, Shard};
use crate::model::{Model, Poset};
use fastrand::Rng;
use ortho_logic::{Arena, Term, Theory};
use ortho_support::bits::{self, Matrix, members};
use std::sync::OnceLock;

pub const SIZE_LIMIT: usize = 1000;
/// Intervals to try before concluding that a lattice cannot grow, as on one or two generators.
const TRIES: usize = 200_000;
/// Up to this size the classes of lattices are listed in milliseconds, so each is drawn equally often.
const LISTED: usize = 10;
/// One in this many choices is of any elements, not only maximal ones. More would make the levels narrow.
const FREE_CHOICE: usize = 8;

/// Sizes are drawn as 32-bit numbers, so that a seed means the same on every machine.
fn below(bound: usize, random: &mut Rng) -> usize {
    random.u32(..bound as u32) as usize
}

/// Grows an order from below. Each element goes above a random set of maximal ones, which is drawn
/// anew only now and then, so that levels get wide. `close` may put more elements below it.
fn grow(size: usize, least: usize, random: &mut Rng, mut close: impl FnMut(usize, &mut [u64])) -> Poset {
    let (mut down, mut maximal, mut chosen) = (Matrix::new(size), Vec::new(), Vec::new());
    for new in 0..size {
        let period = ((size - new - 1).isqrt() + 1).max(2);
        if new > 0 && (chosen.len() < least || below(period, random) == 0) {
            chosen.clone_from(&maximal);
            for _ in 0..below(maximal.len() + 1 - least, random) {
                chosen.swap_remove(below(chosen.len(), random));
            }
            // Any set can come up here, so every order can: choose each element's lower covers.
            if below(FREE_CHOICE, random) == 0 {
                chosen = vec![below(new, random)];
                while random.bool() {
                    chosen.push(below(new, random));
                }
            }
        }
        let mut row = vec![0; size.div_ceil(64)];
        chosen.iter().for_each(|&lower| bits::union_with(&mut row, down.row(lower)));
        close(new, &mut row);
        maximal.retain(|&old| !bits::contains(&row, old));
        maximal.push(new);
        bits::insert(&mut row, new);
        down.row_mut(new).copy_from_slice(&row);
    }
    Poset(down).dual()
}

/// Its elements are in ascending order.
pub fn poset(size: usize, random: &mut Rng) -> Poset {
    grow(size, 0, random, |_, _| {})
}

/// The order of a lattice, ascending. Every isomorphism class can come up.
pub fn lattice(size: usize, random: &mut Rng) -> Poset {
    static CLASSES: [OnceLock<Vec<Poset>>; LISTED + 1] = [const { OnceLock::new() }; LISTED + 1];
    let Some((classes, Ok(generator))) =
        CLASSES.get(size).map(|classes| (classes, Generator::new(Theory::Lattice, size, false)))
    else {
        return grown_lattice(size, random);
    };
    let ascending = |order: Poset| {
        let place = order.ascending();
        Poset::from_fn(size, |x, y| order.le(place[x], place[y]))
    };
    let classes = classes.get_or_init(|| {
        generator.shapes(Shard::WHOLE).flat_map(|shape| shape.model()).map(|model| ascending(model.poset())).collect()
    });
    classes[below(classes.len(), random)].clone()
}

/// Below a new element goes the ideal that the chosen ones
/// generate under the joins known so far, and it becomes the join of the pairs there that have none.
pub(super) fn grown_lattice(size: usize, random: &mut Rng) -> Poset {
    let (mut joins, mut down): (_, Vec<Vec<u64>>) = (vec![None; size * size], Vec::new());
    grow(size, 1, random, |new, row| {
        if new == size - 1 {
            (0..new).for_each(|old| bits::insert(row, old));
        }
        let mut done: Vec<usize> = Vec::new();
        let mut open = row.to_vec();
        while let Some(x) = { members(&open).next() } {
            bits::remove(&mut open, x);
            for &y in &done {
                let join = *joins[x.max(y) * size + x.min(y)].get_or_insert(new);
                if join != new && !bits::contains(row, join) {
                    open.iter_mut()
                        .zip(row.iter().zip(&down[join]))
                        .for_each(|(open, (old, more))| *open |= more & !old);
                    bits::union_with(row, &down[join]);
                }
            }
            joins[new * size + x] = Some(new);
            done.push(x);
        }
        down.push(row.to_vec());
        bits::insert(&mut down[new], new);
    })
}

/// Doubles a random interval, such that the images of the generators still generate the result.
fn doubled(lattice: &Model, generators: &[usize], random: &mut Rng) -> Option<(Model, Vec<usize>)> {
    let n = lattice.size;
    let (a, b) = (below(n, random), below(n, random));
    let (low, high) = (lattice.meet(a, b), if random.bool() { a } else { lattice.join(a, b) });
    let inside = |x: usize| lattice.le(low, x) && lattice.le(x, high);
    let raised: Vec<_> = generators.iter().map(|_| random.bool()).collect();
    let labelled =
        |side: bool| generators.iter().zip(&raised).filter(move |&(&x, &up)| inside(x) && up == side).map(|(&x, _)| x);
    // The upper copy of `low` must be a meet, and the lower copy of `high` a join, of what is there.
    let above = (0..n).filter(|&x| lattice.le(low, x) && !inside(x)).chain(labelled(true));
    let under = (0..n).filter(|&x| lattice.le(x, high) && !inside(x)).chain(labelled(false));
    if above.reduce(|x, y| lattice.meet(x, y)) != Some(low) || under.reduce(|x, y| lattice.join(x, y)) != Some(high) {
        return None;
    }
    let elements: Vec<_> = (0..n).map(|x| (x, false)).chain((0..n).filter(|&x| inside(x)).map(|x| (x, true))).collect();
    let le = |(x, upper): (usize, bool), (y, also): (usize, bool)| lattice.le(x, y) && (!upper || also || !inside(y));
    let larger = Poset::from_fn(elements.len(), |x, y| le(elements[x], elements[y])).lattice().ok()?;
    let image = |(&x, &up): (&usize, &bool)| elements.iter().position(|&element| element == (x, up && inside(x)));
    Some((larger, generators.iter().zip(&raised).map(image).collect::<Option<_>>()?))
}

/// A term for an element far from the generators, in a lattice with at least `size`
/// elements that arises from one point by doubling intervals.
pub fn term(arena: &mut Arena, variables: &[Term], size: usize, random: &mut Rng) -> Option<Term> {
    let (mut lattice, mut generators) = (Poset::from_fn(1, |_, _| true).lattice().ok()?, vec![0; variables.len()]);
    while lattice.size < size {
        let Some(larger) = (0..TRIES).find_map(|_| doubled(&lattice, &generators, random)) else { break };
        (lattice, generators) = larger;
    }
    let mut seen = vec![false; lattice.size];
    let mut is_new = |element: usize| !std::mem::replace(&mut seen[element], true);
    let mut found: Vec<_> =
        generators.into_iter().zip(variables.iter().copied()).filter(|pair| is_new(pair.0)).collect();
    while found.len() < lattice.size {
        let known = found.len();
        for joining in [true, false] {
            for (i, j) in (0..known).flat_map(|i| (0..i).map(move |j| (i, j))) {
                let ((x, s), (y, t)) = (found[i], found[j]);
                let element = if joining { lattice.join(x, y) } else { lattice.meet(x, y) };
                found.extend(
                    is_new(element).then(|| (element, if joining { arena.join(s, t) } else { arena.meet(s, t) })),
                );
            }
        }
    }
    Some(found.last()?.1)
}
