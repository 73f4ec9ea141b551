use super::statistics::Statistics;
use super::*;
use crate::evaluate::violation;
use crate::model::{Model, Poset, Symmetry, properties};
use hashbrown::{HashMap, HashSet};
use ortho_support::meter::Meter;

fn count(generator: Result<Generator, String>) -> usize {
    let mut count = 0;
    generator.unwrap().units(Shard::WHOLE).for_each(|unit| unit.run(&mut |_| count += 1));
    count
}

fn models(theory: Theory, size: usize) -> impl Iterator<Item = Model> {
    Generator::new(theory, size, false).unwrap().shapes(Shard::WHOLE).map(|shape| shape.model().unwrap())
}

fn form(model: &Model) -> String {
    format!("{:?}", Symmetry::of(model).canonical(model).built_in().collect::<Vec<_>>())
}

#[test]
fn counts_are_the_published_ones() {
    use Theory::*;
    let published: [(Theory, bool, &[usize]); 11] = [
        (Lattice, false, &[1, 1, 1, 2, 5, 15, 53, 222, 1078, 5994, 37622, 262776]),
        (Modular, false, &[1, 1, 1, 2, 4, 8, 16, 34, 72, 157, 343, 766, 1718, 3899, 8898, 20475]),
        (
            Distributive,
            false,
            &[1, 1, 1, 2, 3, 5, 8, 15, 26, 47, 82, 151, 269, 494, 891, 1639, 2978, 5483, 10006, 18428],
        ),
        (Ol, false, &[1, 1, 0, 1, 0, 2, 0, 5, 0, 15, 0, 60, 0, 311]),
        (Oml, false, &[1, 1, 0, 1, 0, 1, 0, 2]),
        (Residuated, false, &[1, 1, 2, 7, 26, 129, 723, 4712, 34698, 290565]),
        (Residuated, true, &[1, 1, 2, 6, 22, 94, 451, 2386, 13775, 86417]),
        (Mtl, false, &[1, 1, 2, 7, 23, 99, 464, 2453, 14087, 88188]),
        (Bl, false, &[1, 1, 2, 5, 9, 20, 38, 81, 160, 326, 643, 1314]),
        (Mv, false, &[1, 1, 1, 2, 1, 2, 1, 3, 2, 2, 1, 4]),
        (Godel, false, &[1, 1, 1, 2, 2, 3, 3, 5, 6, 8, 8, 12]),
    ];
    for (theory, chains, counts) in published {
        let found: Vec<_> = (1..=counts.len()).map(|size| count(Generator::new(theory, size, chains))).collect();
        assert_eq!(found, counts, "{theory}");
    }
    let diagrams = |blocks, atoms, feet| count(Generator::diagrams(Diagrams { blocks, atoms, feet }));
    let by_blocks = |feet| (1..=12).map(|blocks| diagrams(Some(blocks), Option::None, feet)).collect::<Vec<_>>();
    assert_eq!(by_blocks(true), [1, 1, 2, 4, 9, 22, 64, 205, 771, 3330, 16571, 95327]);
    assert_eq!(by_blocks(false), [1, 0, 0, 0, 1, 1, 3, 8, 25, 114, 571, 3675]);
    assert_eq!([diagrams(Option::None, Some(21), true), diagrams(Some(13), Some(22), true)], [18822, 31805]);
}

#[test]
fn each_subclass_is_what_filtering_leaves() {
    use Theory::*;
    for (wide, size, narrow) in [
        (Lattice, 9, &[Modular, Distributive][..]),
        (Ol, 16, &[Oml, Mol, Boolean]),
        (Ol, 12, &[Oml, Mol]),
        (Residuated, 8, &[Mtl, Bl, Mv, Godel]),
    ] {
        let all: Vec<_> = models(wide, size).map(|model| (form(&model), model.into())).collect();
        assert_eq!(all.iter().map(|model| &model.0).collect::<HashSet<_>>().len(), all.len(), "{wide} repeats a class");
        for &theory in [wide].iter().chain(narrow) {
            let kept =
                all.iter().filter(|(_, model)| violation(model, theory, &mut Meter::unlimited()).unwrap().is_none());
            let expected: HashSet<_> = kept.map(|model| model.0.clone()).collect();
            assert!(models(theory, size).map(|model| form(&model)).collect::<HashSet<_>>() == expected, "{theory}");
        }
    }
}

#[test]
fn shards_are_disjoint_balanced_and_complete() {
    let diagrams = Generator::diagrams(Diagrams { blocks: None, atoms: Some(20), feet: true });
    for generator in
        [Generator::new(Theory::Lattice, 10, false), Generator::new(Theory::Residuated, 8, false), diagrams]
    {
        let shard = |index, count| {
            generator
                .as_ref()
                .unwrap()
                .shapes(Shard { index, count })
                .map(|shape| format!("{shape:?}"))
                .collect::<Vec<_>>()
        };
        let (mut whole, parts) = (shard(0, 1), [0, 1, 2].map(|index| shard(index, 3)));
        assert!(parts.iter().all(|part| part.len().abs_diff(whole.len() / 3) < whole.len() / 30));
        let mut union = parts.concat();
        whole.sort();
        union.sort();
        assert!(union == whole);
    }
}

/// The incremental algorithm of Bělohlávek and Vychodil, which shares nothing with the generator:
/// add a coatom in every way, and tell lattices apart by characteristic vectors and then by trial.
#[test]
fn the_incremental_algorithm_gives_the_papers_table() {
    fn vectors(m: &Model) -> Vec<[usize; 4]> {
        let pairs: Vec<_> = (1..m.size - 1).flat_map(|a| (1..a).map(move |b| (a, b))).collect();
        let count = |test: &dyn Fn(usize) -> bool| (0..m.size).filter(|&y| test(y)).count();
        let hits = |x, of: fn(&Model, usize, usize) -> usize| pairs.iter().filter(|&&(a, b)| of(m, a, b) == x).count();
        (0..m.size)
            .map(|x| [count(&|y| m.le(y, x)), count(&|y| m.le(x, y)), hits(x, Model::meet), hits(x, Model::join)])
            .collect()
    }
    type Entry = (Model, Vec<[usize; 4]>);
    fn isomorphic(a: &Entry, b: &Entry, images: &[usize]) -> bool {
        let x = images.len();
        x == a.0.size
            || (0..a.0.size).any(|y| {
                let fits =
                    |(w, &v): (usize, &usize)| v != y && a.0.le(w, x) == b.0.le(v, y) && a.0.le(x, w) == b.0.le(y, v);
                a.1[x] == b.1[y] && images.iter().enumerate().all(fits) && isomorphic(a, b, &[images, &[y]].concat())
            })
    }
    let mut level = vec![Poset::from_fn(2, |x, y| x <= y)];
    let mut table = Vec::new();
    for size in 3..=10 {
        let mut classes: HashMap<Vec<[usize; 4]>, Vec<Entry>> = HashMap::new();
        for (old, below) in level.iter().flat_map(|old| (1..1 << (size - 2)).step_by(2).map(move |below| (old, below)))
        {
            let is_down_set = (0..size - 2).all(|y| (0..y).all(|x| !old.le(x, y) || below >> x & 1 >= below >> y & 1));
            let le = |x: usize, y: usize| {
                x == y || y == size - 1 || (x < y && if y == size - 2 { below >> x & 1 == 1 } else { old.le(x, y) })
            };
            let Some(model) = is_down_set.then(|| Poset::from_fn(size, le).lattice().ok()).flatten() else { continue };
            let (mut key, entry) = (vectors(&model), (model.clone(), vectors(&model)));
            key.sort();
            let class = classes.entry(key).or_default();
            if !class.iter().any(|known| isomorphic(known, &entry, &[])) {
                class.push(entry);
            }
        }
        level = classes.values().flatten().map(|entry| entry.0.poset()).collect();
        assert_eq!(level.len(), count(Generator::new(Theory::Lattice, size, false)));
        table.push(classes.values().filter(|class| class.len() == 1).count());
    }
    assert_eq!(table, [1, 2, 5, 15, 53, 220, 1049, 5682]);
}

#[test]
fn group_orders_count_the_labelled_lattices() {
    // The numbers of labelled lattices, OEIS A055512.
    for (size, labelled) in [(5, 380u32), (6, 6390), (7, 157962), (8, 5396888)] {
        let labellings = |model: Model| (1..=size as u32).product::<u32>() / Symmetry::of(&model).order();
        assert_eq!(models(Theory::Lattice, size).map(labellings).sum::<num_bigint::BigUint>(), labelled.into());
    }
    let order = |name| Symmetry::of(&crate::model::well_known(name).unwrap()).order().to_string();
    assert_eq!(
        [order("Peterson"), order("MO5"), order("B5"), order("M25")],
        ["120", "3840", "120", "15511210043330985984000000"]
    );
}

#[test]
fn statistics_match_the_generators_of_the_subclasses() {
    let of = |theory, size| {
        let mut statistics = Statistics::default();
        Generator::new(theory, size, false)
            .unwrap()
            .shapes(Shard::WHOLE)
            .for_each(|shape| statistics.add(&shape).unwrap());
        (statistics.properties.into_iter().collect::<HashMap<_, _>>(), statistics.shapes)
    };
    let ((lattices, shapes), (residuated, _)) = (of(Theory::Lattice, 8), of(Theory::Residuated, 7));
    let reducts: HashSet<_> = models(Theory::Residuated, 8).map(|model| model.join).collect();
    let found = ["modular", "distributive", "self-dual", "admits a residuation"].map(|name| lattices[name]);
    assert_eq!(found, [34, 15, 36, reducts.len() as u64]);
    assert_eq!([shapes[&(1, 8)], shapes[&(6, 3)], residuated["prelinear"]], [1, 1, 464]);
}

#[test]
fn random_structures_are_what_they_claim_and_repeat() {
    for (seed, size) in [(1, 1), (2, 2), (3, 7), (4, 30), (5, 300)] {
        let random = || fastrand::Rng::with_seed(seed);
        let (poset, lattice) = (random::poset(size, &mut random()), random::lattice(size, &mut random()));
        assert_eq!(Poset::generated(size, poset.covers()), Ok(random::poset(size, &mut random())));
        assert_eq!(Poset::generated(size, lattice.covers()).unwrap().lattice().unwrap().poset(), lattice);
        assert!(size < 30 || properties::width(&lattice) > 2);
        let mut arena = ortho_logic::Arena::default();
        let variables = ["x", "y", "z"].map(|name| arena.var(name));
        let term = random::term(&mut arena, &variables, size, &mut random()).unwrap();
        assert!(size < 30 || arena.subterms([term]).len() > 6);
    }
}

#[test]
fn every_small_lattice_is_drawn_and_can_be_grown() {
    let class = |order: Poset| form(&order.lattice().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    let mut drawn = HashMap::<_, usize>::new();
    (0..22_200).for_each(|_| *drawn.entry(class(random::lattice(8, &mut random))).or_default() += 1);
    assert_eq!(drawn.len(), 222);
    assert!(drawn.values().all(|count| (50..150).contains(count)));
    let mut grown = HashSet::new();
    assert!((0..5_000_000).any(|_| grown.insert(class(random::grown_lattice(7, &mut random))) && grown.len() == 53));
}
