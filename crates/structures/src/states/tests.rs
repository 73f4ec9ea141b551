use super::*;
use crate::evaluate::{Evaluator, Prepared};
use crate::generate::{Diagrams, Generator, Shard};
use crate::model::{Diagram, well_known};
use ortho_syntax::{Document, Reading};

fn graph(line: &str) -> Hypergraph {
    let block = |letters: &str| letters.chars().map(|letter| crate::model::Diagram::atom(letter, 0).unwrap()).collect();
    Hypergraph::of_diagram(crate::model::Diagram { blocks: line.trim_end_matches('.').split(',').map(block).collect() })
        .unwrap()
}

#[test]
fn counts_and_reasons_agree_with_a_listing() {
    let (mut random, mut stateless) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..400 {
        let (atoms, count) = (random.usize(3..11), random.usize(1..9));
        let block = |_| {
            let size = random.usize(1..5);
            random.choose_multiple(0..atoms, size)
        };
        let graph = Hypergraph::of_diagram(Diagram { blocks: (0..count).map(block).collect() }).unwrap();
        let weight = |set: u32, block: &[usize]| block.iter().map(|atom| set >> atom & 1).sum::<u32>();
        let listed = (0..1 << graph.atoms()).filter(|&set| graph.blocks.iter().all(|block| weight(set, block) == 1));
        let mut states = States::new(&graph, Meter::unlimited());
        assert_eq!(states.two_valued().unwrap(), listed.count().into());
        match states.any().unwrap() {
            Ok(State::TwoValued(set)) => assert!(graph.blocks.iter().all(|block| weight(set[0] as u32, block) == 1)),
            Ok(State::Weights(Point { numerators, denominator })) => {
                let sum = |block: &Vec<usize>| block.iter().map(|&atom| &numerators[atom]).sum::<BigInt>();
                assert!(graph.blocks.iter().all(|block| sum(block) == denominator));
            }
            Err(Balance { left, right }) => {
                let total = |taken: &[(usize, BigInt)], atom: Option<usize>| -> BigInt {
                    let has = |block: usize| atom.is_none_or(|atom| graph.blocks[block].contains(&atom));
                    taken.iter().filter(|entry| has(entry.0)).map(|entry| &entry.1).sum()
                };
                assert!(total(&right, None) < total(&left, None));
                assert!((0..graph.atoms()).all(|atom| total(&right, Some(atom)) >= total(&left, Some(atom))));
                stateless += 1;
            }
        }
    }
    assert!(stateless > 20, "{stateless}");
}

#[test]
fn a_hypergraph_is_a_lattice_if_it_has_the_atoms_and_blocks_of_one() {
    for (line, is_lattice) in [
        ("1.", true),
        ("12,34.", true),
        ("123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ,Zab.", true),
        ("1234,3456.", true),
        ("1234,3456,5678.", false),
        ("1234,3456,5678,7812.", true),
        ("123,234.", false),
        ("12,234.", false),
        ("1,234.", false),
        ("123,123.", false),
        ("123,345,561.", false),
        ("123,345,567,781.", false),
        ("1234,3456,678,89A,AB1.", true),
        ("1234,12CD,456,678,893.", false),
    ] {
        assert_eq!(graph(line).is_lattice(&mut Meter::unlimited()), Ok(is_lattice), "{line}");
        // The closed sets of one that is are orthomodular.
        let closed = graph(line).lattice(300).filter(|_| is_lattice);
        assert!(closed.is_none_or(|closed| closed.hexagon().is_none()), "{line}");
    }
}

#[test]
fn the_families_fail_where_their_first_members_do() {
    let document = Document::parse(
        "goal (a ->1 b) & (b ->1 c) & (c ->1 a) <= a ->1 c
goal (a ->1 c) & ((a & b) | ((a ->1 c) & (b ->1 c))) <= b ->1 c
goal a _|_ b, c _|_ d, a _|_ c, r _|_ a, r _|_ c ==> (a | b) & (c | d) & (a | c | r) <= b | d | r",
        Reading::default(),
    );
    let compiled = |statement| {
        let problem = document.problem(statement);
        Evaluator::new(&problem.arena, &problem.goal).unwrap()
    };
    let (laws, meter): (Vec<_>, _) = (document.statements.iter().map(compiled).collect(), &mut Meter::unlimited());
    let mut failures = [0; 3];
    let family = Generator::diagrams(Diagrams { blocks: Some(9), atoms: None, feet: false }).unwrap();
    for shape in family.shapes(Shard::WHOLE) {
        let model = Prepared::from(shape.model().unwrap());
        let broken = Broken::in_lattice(&model, meter).unwrap();
        for (place, is_broken) in [broken.godowski == Some(3), broken.orthoarguesian, broken.mayet].iter().enumerate() {
            let fails = laws[place].counterexample(&model, meter).unwrap().is_some();
            assert!(if place == 0 { fails == *is_broken } else { !fails || *is_broken });
            failures[place] += usize::from(fails);
        }
    }
    assert!(failures[0] > 0 && failures[1] > 0, "{failures:?}");
    let mut names = |name| Broken::in_lattice(&well_known(name).unwrap(), meter).unwrap().names();
    // These three have vectors, so they break no law.
    assert_eq!([names("MO3"), names("Dilworth"), names("Pentagon")].concat(), [""; 0]);
    assert_eq!(
        (&names("Peterson")[..2], names("O6")),
        (&["4-Go".into(), "nOA".into()][..], vec!["orthomodularity".into()])
    );
}
