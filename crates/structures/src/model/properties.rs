//! Measures and properties of lattices and residuated lattices.

use super::{Model, Poset, Symmetry, Table};

/// The number of elements in a longest chain.
pub fn length(poset: &Poset) -> usize {
    poset.heights().into_iter().max().map_or(0, |steps| steps + 1)
}

/// The size of a largest antichain. By Dilworth's theorem it is the size less a maximum matching.
pub fn width(poset: &Poset) -> usize {
    fn augment(poset: &Poset, x: usize, seen: &mut [bool], below: &mut [Option<usize>]) -> bool {
        (0..poset.size()).any(|y| {
            let open = y != x && poset.le(x, y) && !std::mem::replace(&mut seen[y], true);
            let found = open && below[y].is_none_or(|other| augment(poset, other, seen, below));
            below[y] = if found { Some(x) } else { below[y] };
            found
        })
    }
    let mut below = vec![None; poset.size()];
    (0..poset.size()).filter(|&x| !augment(poset, x, &mut vec![false; poset.size()], &mut below)).count()
}

fn all_pairs(model: &Model, holds: impl Fn(usize, usize) -> bool) -> bool {
    (0..model.size).all(|x| (0..model.size).all(|y| holds(x, y)))
}

pub fn is_modular(m: &Model) -> bool {
    all_pairs(m, |x, z| !m.le(x, z) || (0..m.size).all(|y| m.meet(m.join(x, y), z) == m.join(x, m.meet(y, z))))
}

pub fn is_distributive(m: &Model) -> bool {
    all_pairs(m, |x, y| (0..y).all(|z| m.meet(x, m.join(y, z)) == m.join(m.meet(x, y), m.meet(x, z))))
}

fn is_complemented(m: &Model) -> bool {
    (0..m.size).all(|x| (0..m.size).any(|y| m.meet(x, y) == m.zero && m.join(x, y) == m.one))
}

fn is_pseudocomplemented(m: &Model) -> bool {
    (0..m.size)
        .all(|x| m.meet(x, (0..m.size).filter(|&y| m.meet(x, y) == m.zero).fold(m.zero, |a, b| m.join(a, b))) == m.zero)
}

fn is_self_dual(m: &Model) -> bool {
    let form = |meet: &Table, join: &Table| {
        let lattice = Model { known: m.known, ..Model::new(m.size, meet.clone(), join.clone()) };
        Symmetry::of(&lattice).canonical(&lattice)
    };
    let profile = |le: &dyn Fn(usize, usize) -> bool| {
        let mut sizes: Vec<_> = (0..m.size).map(|x| (0..m.size).filter(|&y| le(x, y)).count()).collect();
        sizes.sort_unstable();
        sizes
    };
    profile(&|x, y| m.le(x, y)) == profile(&|x, y| m.le(y, x)) && form(&m.meet, &m.join) == form(&m.join, &m.meet)
}

/// The properties of the lattice itself, by name.
pub fn of_lattice(m: &Model) -> Vec<(&'static str, bool)> {
    vec![
        ("modular", is_modular(m)),
        ("distributive", is_distributive(m)),
        ("complemented", is_complemented(m)),
        ("pseudocomplemented", is_pseudocomplemented(m)),
        ("self-dual", is_self_dual(m)),
    ]
}

/// The properties of the product, if there is one.
pub fn of_product(m: &Model) -> Vec<(&'static str, bool)> {
    let (Some(product), Some(residuum)) = (&m.product, &m.residuum) else { return Vec::new() };
    let times = |x: usize, y: usize| product.values[x * m.size + y] as usize;
    let to = |x: usize, y: usize| residuum.values[x * m.size + y] as usize;
    vec![
        ("prelinear", all_pairs(m, |x, y| m.join(to(x, y), to(y, x)) == m.one)),
        ("divisible", all_pairs(m, |x, y| times(x, to(x, y)) == m.meet(x, y))),
        ("involutive", (0..m.size).all(|x| to(to(x, m.zero), m.zero) == x)),
        ("idempotent", (0..m.size).all(|x| times(x, x) == x)),
        (
            "weak nilpotent minimum",
            all_pairs(m, |x, y| m.join(to(times(x, y), m.zero), to(m.meet(x, y), times(x, y))) == m.one),
        ),
    ]
}
