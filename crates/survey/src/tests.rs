use crate::{Laws, Reason, Survey, Table, Witness};
use ortho_logic::Problem;
use ortho_portfolio::{Limits, Verdict, solve};
use ortho_syntax::{Document, Reading};
use std::convert::Infallible;
use std::time::Duration;

fn laws(text: &str) -> Laws {
    let document = Document::parse(text, Reading::default());
    assert!(document.diagnostics.is_empty(), "{text}");
    let mut class = document.problem(&document.statements[0]);
    let copy = |problem: Problem| problem.goal.copied(&problem.arena, &mut class.arena);
    let all = document.statements.iter().map(|statement| document.problem(statement).opened()).map(copy).collect();
    Laws::new(class, all)
}

fn limits() -> Limits {
    Limits { timeout: Duration::from_secs(600), ..Limits::default() }
}

fn surveyed(text: &str, jobs: usize) -> Survey {
    let mut survey = Survey::new(laws(text));
    let Ok(()) = Survey::run(&mut survey, &limits(), jobs, None, |_| Ok::<_, Infallible>(()));
    survey.consolidate(&limits());
    survey
}

fn entries(table: &Table) -> Vec<(bool, bool)> {
    let pairs = (0..table.len()).flat_map(|a| (0..table.len()).map(move |b| (a, b)));
    pairs.map(|(a, b)| (table.implies(a, b), table.refutes(a, b))).collect()
}

fn term(signs: &[&str], size: usize, random: &mut fastrand::Rng) -> String {
    let Some(rest) = size.checked_sub(1) else { return ["x", "y", "z"][random.usize(..3)].into() };
    let (left, sign) = (random.usize(..=rest), signs[random.usize(..signs.len())]);
    format!("({} {sign} {})", term(signs, left, random), term(signs, rest - left, random))
}

/// Laws of semigroups, of lattices, and of magmas, some of them with a hypothesis.
fn random_list(round: usize, random: &mut fastrand::Rng) -> String {
    let (head, signs, size): (_, &[_], _) = match round % 3 {
        0 => ("theory none\nop x * y\naxiom (x * y) * z = x * (y * z)", &["*"], 2),
        1 => ("theory lattice", &["&", "|"], 3),
        _ => ("theory none\nop x * y", &["*"], 1),
    };
    let mut equation = || [(); 2].map(|()| term(signs, random.usize(..=size), random)).join(" = ");
    let law =
        |law| format!("\ngoal l{law}: {}{}", if law % 5 == 4 { equation() + " ==> " } else { "".into() }, equation());
    head.to_owned() + &String::from_iter((0..10).map(law))
}

#[test]
fn the_table_is_that_of_asking_about_each_pair() {
    let mut random = fastrand::Rng::with_seed(28);
    for round in 0..9 {
        let text = random_list(round, &mut random);
        let survey = surveyed(&text, 2);
        let (laws, table) = (&survey.laws, &survey.table);
        for (a, b) in (0..laws.len()).flat_map(|a| (0..laws.len()).map(move |b| (a, b))) {
            let verdict = solve(laws.question(a, b).into(), false, &Vec::new, &limits()).verdict;
            let expected = (verdict.proof().is_some(), matches!(verdict, Verdict::Refuted(_)));
            assert_eq!((table.implies(a, b), table.refutes(a, b)), expected, "l{a}, l{b} of\n{text}");
            match survey.reason(a, b, &limits()) {
                Reason::Chain(proofs) => assert!(expected.0 && proofs.iter().all(|proof| proof.is_proof)),
                Reason::Countermodel(_, found) => {
                    assert!(expected.1 && !ortho_check::check(&found.certificate).unwrap().proved());
                }
                Reason::Unknown => panic!("no reason for l{a}, l{b} of\n{text}"),
            }
        }
        // The certificates alone give the table again, in any order.
        let (mut again, mut witnesses) = (Table::new(laws), survey.witnesses.clone());
        random.shuffle(&mut witnesses);
        witnesses.into_iter().for_each(|kept| _ = again.add(&laws.witness(kept.certificate).unwrap().unwrap()));
        assert_eq!(entries(&again), entries(table), "{text}");
        let said = |survey: &Survey| Vec::from_iter(survey.witnesses.iter().map(|kept| kept.conclusions.clone()));
        assert_eq!(said(&surveyed(&text, 1)), said(&survey), "{text}");
    }
}

/// The laws are sets of points here. One implies those that contain it, and a point is a model.
#[test]
fn the_table_holds_just_what_follows_from_its_facts() {
    const COUNT: usize = 70;
    let list = String::from_iter((0..COUNT).map(|law| format!("op c{law}\ngoal l{law}: c{law} = x\n")));
    let (laws, mut random) = (laws(&format!("theory none\n{list}")), fastrand::Rng::with_seed(1));
    let certificate = surveyed("goal a: x = x'\ngoal b: x = y", 1).witnesses.remove(0).certificate;
    for _ in 0..20 {
        let sets = Vec::from_iter((0..COUNT).map(|_| random.u8(..32)));
        let (mut table, mut implies, mut models) = (Table::new(&laws), [[false; COUNT]; COUNT], Vec::new());
        for _ in 0..random.usize(..600) {
            let (a, b) = (random.usize(..COUNT), random.usize(..COUNT));
            let is_proof = sets[a] & !sets[b] == 0;
            if is_proof {
                implies[a][b] = true;
            } else if random.usize(..8) == 0 {
                models.push((a, b));
            } else {
                continue;
            }
            let (premises, conclusions, certificate) = (vec![a], vec![b], certificate.clone());
            table.add(&Witness { is_proof, premises, conclusions, is_whole: true, certificate });
        }
        for via in 0..COUNT {
            implies[via][via] = true;
            for (a, b) in (0..COUNT).flat_map(|a| (0..COUNT).map(move |b| (a, b))) {
                implies[a][b] |= implies[a][via] && implies[via][b];
            }
        }
        let refuted = |a: usize, b: usize| models.iter().any(|&(holds, fails)| implies[holds][a] && implies[b][fails]);
        let pairs = (0..COUNT).flat_map(|a| (0..COUNT).map(move |b| (a, b)));
        assert_eq!(entries(&table), Vec::from_iter(pairs.map(|(a, b)| (implies[a][b], refuted(a, b)))));
        let first = |law: usize| (0..COUNT).find(|&other| implies[law][other] && implies[other][law]).unwrap();
        let below = |a: usize, b: usize| implies[a][b] && !implies[b][a];
        for law in (0..COUNT).filter(|&law| first(law) == law) {
            let is_cover =
                |&b: &usize| first(b) == b && below(law, b) && !(0..COUNT).any(|via| below(law, via) && below(via, b));
            assert_eq!(table.standing(law).covers, Vec::from_iter((0..COUNT).filter(is_cover)));
        }
    }
}

#[test]
fn a_certificate_for_another_class_is_no_witness() {
    let pair = "goal d: x & (y | z) = (x & y) | (x & z)\ngoal m: x | (y & (x | z)) = (x | y) & (x | z)";
    for (source, target, expected) in [
        ("theory lattice", "theory lattice", [true, true]),
        ("theory lattice", "theory ol", [false, false]),
        // A proof carries over to more axioms, and a model to fewer.
        ("theory lattice", "theory lattice\naxiom x & y = x & z, x | y = x | z ==> y = z", [true, false]),
    ] {
        let (found, others) = (surveyed(&format!("{source}\n{pair}"), 1), laws(&format!("{target}\n{pair}")));
        let applies = |is_proof| {
            let mut kind = found.witnesses.iter().filter(|witness| witness.is_proof == is_proof);
            others.witness(kind.next().unwrap().certificate.clone()).unwrap().is_some()
        };
        assert_eq!([true, false].map(applies), expected, "{target}");
    }
}
