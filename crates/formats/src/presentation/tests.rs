use super::{implications, poset};
use num_bigint::BigUint;
use ortho_structures::free::*;
use ortho_structures::generate::random;
use ortho_structures::model::{Model, Poset, well_known};
use ortho_support::meter::{Meter, Stop};
use std::collections::{BTreeMap, BTreeSet};

fn generated(names: &str) -> Variety {
    Variety::Generated(names.split(' ').map(|name| well_known(name).unwrap()).collect())
}

fn size(variety: &Variety, text: &str) -> String {
    match variety.count(&poset(text).unwrap(), &mut Meter::unlimited()) {
        Err(Obstacle::Infinite(_)) => "infinite".into(),
        other => other.unwrap().to_string(),
    }
}

#[test]
fn published_sizes() {
    let posets = ["1+2", "1+3", "2+2", "2+3", "1+1+1", "1+1+2", "1+1+3", "1+1+1+1", "1+1+1+1+1"];
    let row = |variety: Variety| posets.map(|text| size(&variety, text)).join(" ");
    assert_eq!(row(Variety::distributive()), "8 13 18 33 18 48 103 166 7579");
    assert_eq!(row(Variety::Modular), "8 13 18 33 28 138 629 infinite infinite");
    assert_eq!(row(Variety::Lattice), format!("9 20{}", " infinite".repeat(7)));
    assert_eq!(size(&generated("N5"), "a, b, c"), "99");
    assert_eq!(size(&generated("M3 N5"), "a, b, c"), "379");
    assert_eq!(size(&Variety::distributive(), "1+1+1+1+1+1"), "7828352");
    assert_eq!(size(&Variety::Modular, "1+2+2"), "infinite");
    assert_eq!(size(&Variety::Lattice, "1+4"), "infinite");
}

#[test]
fn examples_of_the_paper() {
    let meter = &mut Meter::unlimited();
    let first = implications("v w x -> y z\nv z -> x y\nw -> x y").unwrap();
    assert_eq!(System::new(5, first.1.clone()).count(meter), Ok(16u8.into()));
    let second = Presentation { order: Poset::from_fn(5, |x, y| x == y), names: first.0, relations: first.1 };
    assert_eq!(Variety::Semilattice.count(&second, meter), Ok(15u8.into()));
    assert_eq!(size(&Variety::Semilattice, "a<c, b<c, b<d"), "7");
    assert_eq!(size(&Variety::Boolean, "c<a, c<b, d<a, e<b"), "8192");
    assert_eq!(Variety::distributive().factors(&poset("a<c, b<c, b<d").unwrap(), meter).unwrap().len(), 6);
    let ninth = Free::new(&Variety::Modular, &poset("a, b, c<d").unwrap(), meter).unwrap();
    assert_eq!((ninth.factors.len(), ninth.irreducibles.len(), ninth.lines.unwrap().len()), (13, 19, 3));
    let twelfth = "a b -> c\na c -> b\nb c -> a\nd e -> f\nd f -> e\ne f -> d\nf -> g h\nc -> d\ng -> a b";
    assert_eq!(System::new(8, implications(twelfth).unwrap().1).count(meter), Ok(25u8.into()));
}

fn obeys(cells: &[Cell], set: &[usize]) -> bool {
    let mut minors: BTreeMap<usize, Vec<(usize, bool)>> = BTreeMap::new();
    let has = |element: usize| set.contains(&element);
    for (element, cell) in cells.iter().enumerate() {
        match *cell {
            Cell::Line(number) | Cell::Apart(number) | Cell::Together(number) => {
                minors.entry(number).or_default().push((0, has(element)))
            }
            Cell::Chain(number, place) => minors.entry(number).or_default().push((place, has(element))),
            _ => {}
        }
    }
    let present = |number: usize| minors[&number].iter().filter(|cell| cell.1).count();
    cells.iter().enumerate().all(|(element, cell)| match *cell {
        Cell::Out => !has(element),
        Cell::In => has(element),
        Cell::Free => true,
        Cell::Line(number) => present(number) != 2,
        Cell::Apart(number) => present(number) < 2,
        Cell::Together(number) => present(number) != 1,
        Cell::Chain(number, place) => !has(element) || !minors[&number].contains(&(place + 1, false)),
    })
}

#[test]
fn counts_sets_and_rows_agree_with_brute_force() {
    let (mut random, meter, mut kinds) = (fastrand::Rng::with_seed(9), &mut Meter::unlimited(), BTreeSet::new());
    for _ in 0..600 {
        let size = random.usize(1..10);
        let mut family = Vec::new();
        for _ in 0..random.usize(..8) {
            let mut some = |most: usize| {
                (0..random.usize(0..30).div_ceil(30 / most)).map(|_| random.usize(..size)).collect::<Vec<_>>()
            };
            match (some(3), some(2)) {
                (line, other) if line.len() == 3 && other.len() == 1 => {
                    family.extend((0..3).map(|skip| (vec![line[skip], line[(skip + 1) % 3]], line.clone())))
                }
                implication => family.push(implication),
            }
        }
        let is_closed = |set: &Vec<usize>| {
            family.iter().all(|(a, b)| !a.iter().all(|x| set.contains(x)) || b.iter().all(|x| set.contains(x)))
        };
        let all =
            (0..1 << size).map(|set: usize| (0..size).filter(|element| set >> element & 1 == 1).collect::<Vec<_>>());
        let (closed, system) =
            (all.clone().filter(is_closed).collect::<BTreeSet<_>>(), System::new(size, family.clone()));
        assert_eq!(system.count(meter), Ok(closed.len().into()));
        let (mut listed, mut covered) = (Vec::new(), Vec::new());
        system
            .sets(meter, |set| {
                listed.push(set.to_vec());
                Ok::<_, Stop>(())
            })
            .unwrap();
        let add_row = |cells: &[Cell], count: BigUint| {
            kinds.extend(cells.iter().map(|cell| format!("{cell:?}")[..2].to_owned()));
            let sets: Vec<_> = all.clone().filter(|set| obeys(cells, set)).collect();
            assert_eq!(count, sets.len().into());
            covered.extend(sets);
            Ok::<_, Stop>(())
        };
        system.rows(meter, add_row).unwrap();
        for mut sets in [listed, covered] {
            sets.sort();
            assert!(sets.iter().eq(&closed), "{family:?}");
        }
        assert_eq!(Some(&system.close([0])), closed.iter().filter(|set| set.contains(&0)).min_by_key(|set| set.len()));
    }
    assert_eq!(kinds.len(), 7, "{kinds:?}");
}

/// The size of what the points generate in the product of all order-preserving maps into `lattice`.
fn brute_force(order: &Poset, lattice: &Model, variety: &Variety) -> usize {
    let maps = (0..lattice.size.pow(order.size() as u32)).map(|code| {
        (0..order.size()).map(|point| code / lattice.size.pow(point as u32) % lattice.size).collect::<Vec<_>>()
    });
    let maps: Vec<_> = maps.filter(|map| order.covers().iter().all(|&(x, y)| lattice.le(map[x], map[y]))).collect();
    let mut found: Vec<Vec<usize>> =
        (0..order.size()).map(|point| maps.iter().map(|map| map[point]).collect()).collect();
    let (mut seen, mut next): (BTreeSet<_>, _) = (found.iter().cloned().collect(), 0);
    while next < found.len() {
        for other in 0..=next {
            let both = |of: &dyn Fn(usize, usize) -> usize| {
                found[next].iter().zip(&found[other]).map(|(&x, &y)| of(x, y)).collect::<Vec<_>>()
            };
            let new = [both(&|x, y| lattice.join(x, y)), both(&|x, y| lattice.meet(x, y)), both(&|x, _| x ^ 1)];
            let operations = match variety {
                Variety::Semilattice => 1,
                Variety::Boolean => 3,
                _ => 2,
            };
            found.extend(new.into_iter().take(operations).filter(|tuple| seen.insert(tuple.clone())));
        }
        next += 1;
    }
    found.len()
}

#[test]
fn free_structures_agree_with_brute_force() {
    let (mut random, meter, mut compared) = (fastrand::Rng::with_seed(4), &mut Meter::unlimited(), 0);
    for round in 0..60 {
        let order = random::poset(1 + round % 5, &mut random);
        let given = Presentation {
            names: (0..order.size()).map(|point| format!("p{point}")).collect(),
            order,
            relations: Vec::new(),
        };
        let varieties = ["C2", "M3", "N5", "O6", "M4"].map(|name| (generated(name), name));
        for (variety, name) in varieties.into_iter().chain([(Variety::Semilattice, "C2"), (Variety::Boolean, "C2")]) {
            if well_known(name).unwrap().size + given.order.size() > 9 {
                continue;
            }
            let Ok(count @ ..300) = usize::try_from(variety.count(&given, meter).unwrap()) else { continue };
            assert_eq!(
                count,
                brute_force(&given.order, &well_known(name).unwrap(), &variety),
                "{name} {:?}",
                given.order.covers()
            );
            let mut free = Free::new(&variety, &given, meter).unwrap();
            let elements = free.elements(count, meter, drop).unwrap();
            let value = |factor: &Factor, term| {
                let assignment =
                    given.names.iter().cloned().zip(factor.labels.iter().map(|&label| label.into())).collect();
                let lattice = Model {
                    complement: Some(ortho_structures::model::Table::unary([1, 0])),
                    ..Model::clone(&factor.lattice)
                };
                lattice.values(&free.arena, &[term], &assignment)[&term] as u16
            };
            let images = |term| free.factors.iter().map(|factor| value(factor, term)).collect::<Vec<_>>();
            assert_eq!(elements.iter().map(|element| images(element.term)).collect::<BTreeSet<_>>().len(), count);
            assert!(free.irreducibles.iter().all(|tuple| images(tuple.term) == tuple.images));
            compared += 1;
        }
    }
    assert!(compared > 250, "{compared}");
}

#[test]
fn modular_answers_for_every_poset_of_seven_points() {
    let (mut level, meter) = (vec![Poset::from_fn(1, |_, _| true)], &mut Meter::unlimited());
    for size in 2..=7 {
        // Each poset comes from a smaller one by a new maximal point.
        let grown = level.iter().flat_map(|old| {
            (0..1 << (size - 1)).filter_map(move |below: usize| {
                let lower = (0..size - 1).filter(|x| below >> x & 1 == 1).map(|x| (x, size - 1));
                Poset::generated(size, old.covers().into_iter().chain(lower).collect::<Vec<_>>()).ok()
            })
        });
        let downsets = |order: &Poset| {
            let closed: Vec<_> = (0..1usize << size)
                .filter(|set| order.covers().iter().all(|(x, y)| set >> x & 1 >= set >> y & 1))
                .collect();
            let model = Poset::from_fn(closed.len(), |x, y| closed[x] & !closed[y] == 0).lattice().unwrap();
            ortho_structures::model::Symmetry::of(&model).canonical(&model).join.values
        };
        let distinct: BTreeMap<_, _> = grown.map(|order| (order.covers(), order)).collect();
        level = distinct
            .into_values()
            .map(|order| (downsets(&order), order))
            .collect::<BTreeMap<_, _>>()
            .into_values()
            .collect();
    }
    assert_eq!(level.len(), 2045);
    for order in level {
        let given =
            Presentation { names: (0..7).map(|point| format!("p{point}")).collect(), order, relations: Vec::new() };
        let is_finite = is_modular_finite(7, &given.order.covers(), meter).unwrap();
        match Variety::Modular.count(&given, meter) {
            Ok(count) => assert!(is_finite && count >= Variety::distributive().count(&given, meter).unwrap()),
            Err(obstacle) => assert!(!is_finite && matches!(obstacle, Obstacle::Infinite(_))),
        }
    }
}
