//! Canonical forms and automorphism groups, against all permutations.

use super::{Element, Model, Symmetry, Table};
use fastrand::Rng;
use hashbrown::HashSet;

fn permutations(size: usize) -> Vec<Vec<Element>> {
    (0..size as Element).fold(vec![Vec::new()], |shorter, last| {
        let inserted = |old: &Vec<Element>, place: usize| [&old[..place], &[last], &old[place..]].concat();
        shorter.iter().flat_map(|old| (0..=old.len()).map(move |place| inserted(old, place))).collect()
    })
}

fn shuffled(model: &Model, random: &mut Rng) -> Model {
    let mut places = Vec::from_iter(0..model.size as Element);
    random.shuffle(&mut places);
    model.relabelled(&places)
}

fn with_operation(size: usize, table: Table) -> Model {
    Model { operations: [("f".into(), table)].into(), ..Model::bare(size) }
}

fn canonical(model: &Model) -> Model {
    Symmetry::of(model).canonical(model)
}

fn classes(models: impl Iterator<Item = Model>) -> usize {
    HashSet::<Table>::from_iter(models.map(|model| canonical(&model).operations["f"].clone())).len()
}

#[test]
fn labelled_structures_fall_into_the_known_classes() {
    let all = |size: usize, arity: usize| {
        let cells = size.pow(arity as u32) as u32;
        let values = move |code: usize| (0..cells).map(|cell| (code / size.pow(cell) % size) as Element).collect();
        (0..size.pow(cells)).map(move |code| with_operation(size, Table { arity, values: values(code) }))
    };
    assert_eq!(classes(all(3, 2)), 3330);
    assert_eq!(classes(all(6, 1)), 130);
    assert_eq!(classes(permutations(7).into_iter().map(|values| with_operation(7, Table { arity: 1, values }))), 15);
}

/// A table that `symmetry` preserves, as far as its cycles allow.
fn invariant_table(symmetry: &[Element], arity: usize, is_relation: bool, random: &mut Rng) -> Table {
    let (size, image) = (symmetry.len(), |x: usize| symmetry[x] as usize);
    let mut table = Table { arity, values: vec![Element::MAX; size.pow(arity as u32)] };
    for start in 0..table.values.len() {
        let (mut cell, first) = (start, table.arguments(size, start).next());
        let mut value = if is_relation {
            random.usize(..2)
        } else {
            first.filter(|_| random.bool()).unwrap_or(random.usize(..size))
        };
        while table.values[cell] == Element::MAX {
            table.values[cell] = value as Element;
            cell =
                Vec::from_iter(table.arguments(size, cell)).into_iter().rev().fold(0, |cell, x| cell * size + image(x));
            value = if is_relation { value } else { image(value) };
        }
    }
    table
}

#[test]
fn copies_share_a_form_and_the_group_is_whole() {
    let mut symmetric = 0;
    for seed in 0..3000 {
        let random = &mut Rng::with_seed(seed);
        let all = permutations(random.usize(1..=5));
        let (symmetry, mut model) = (&all[random.usize(..all.len())], Model::bare(all[0].len()));
        for name in &["f", "g", "h"][..random.usize(1..=3)] {
            let is_relation = random.bool();
            let table = invariant_table(symmetry, random.usize(..=3), is_relation, random);
            if is_relation { &mut model.relations } else { &mut model.operations }.insert(name.to_string(), table);
        }
        let order = all.iter().filter(|places| model.relabelled(places) == model).count();
        let (found, form) = (Symmetry::of(&model), canonical(&model));
        assert_eq!(found.order(), order.into(), "{model:?}");
        assert_eq!(super::label::members_of_group(model.size, &found.generators(), usize::MAX).len(), order);
        assert!(found.generators().iter().all(|places| model.relabelled(places) == model));
        assert!((0..6).all(|_| canonical(&shuffled(&model, random)) == form), "{model:?}");
        symmetric += usize::from(order > 1);
    }
    assert!(symmetric > 500, "{symmetric}");
}

#[test]
fn large_groups_are_found_in_every_labelling() {
    let (random, unary) =
        (&mut Rng::with_seed(1), |size, f: fn(usize) -> usize| with_operation(size, Table::unary((0..size).map(f))));
    let binary = |size, f: fn(usize, usize) -> usize| with_operation(size, Table::binary(size, f));
    for (model, order) in [
        (binary(16, |x, y| x ^ y), 20160u64),
        (binary(9, |x, y| (6 - x % 3 - y % 3) % 3 + (6 - x / 3 - y / 3) % 3 * 3), 432),
        (binary(13, |x, y| (13 + 2 * y - x) % 13), 156),
        (binary(7, |x, _| x), 5040),
        // Three cycles of two and two of three, which refinement alone cannot tell apart.
        (unary(12, |x| if x < 6 { x ^ 1 } else { x / 3 * 3 + (x + 1) % 3 }), 48 * 18),
        (super::well_known("MO4").unwrap(), 384),
        (super::well_known("B5").unwrap(), 120),
    ] {
        for copy in (0..20).map(|_| shuffled(&model, random)) {
            assert_eq!((Symmetry::of(&copy).order(), canonical(&copy)), (order.into(), canonical(&model)));
        }
    }
}
