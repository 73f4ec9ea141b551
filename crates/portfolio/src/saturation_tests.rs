//! Saturation under random strategies, with checkpoints and with little memory. A rejected certificate is a panic here.

use crate::{Limits, Method, Store, Strategy, Verdict, solve};
use fastrand::Rng;
use ortho_logic::Problem;
use ortho_structures::generate::Shard;
use ortho_superposition::schedule;
use ortho_support::meter::Stop;
use ortho_syntax::Document;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

const MS: u64 = 1_000_000;
const GROUP: &str = "theory none\nop m(x, y)\nop i(x)\nop e
axiom a: m(m(x, y), z) = m(x, m(y, z))\naxiom u: m(e, x) = x\naxiom v: m(i(x), x) = e";
/// Groups of exponent 3 obey Engel's law.
const ENGEL: &str = "axiom cube: m(x, m(x, x)) = e\ngoal m(m(b, m(a, i(b))), a) = m(a, m(b, m(a, i(b))))";

fn problem(text: &str) -> Arc<Problem> {
    let document = Document::parse(text, Default::default());
    assert!(document.diagnostics.is_empty(), "{text}");
    document.problem(&document.statements[0]).into()
}

fn saturation(strategies: Vec<Strategy>, work: u64) -> Limits {
    let methods = [Method::Saturation].into_iter().collect();
    Limits { methods, strategies, work, timeout: Duration::MAX, ..Limits::default() }
}

fn verdict(problem: &Arc<Problem>, limits: &Limits) -> Verdict {
    solve(problem.clone(), false, &Vec::new, limits).verdict
}

/// Some such sets have a model, and some have none. Most of their clauses can be split.
fn random_clauses(random: &mut Rng) -> String {
    let term = |random: &mut Rng| ["a", "b", "c", "a", "b", "f(a)", "f(b)", "x", "y", "f(x)"][random.usize(..10)];
    let literal = |random: &mut Rng| {
        let (sign, [s, t]) = (["", "not "][random.usize(..2)], [(); 2].map(|()| term(random)));
        match random.u8(..4) {
            0 => format!("{sign}p({s})"),
            1 => format!("{sign}r({s}, {t})"),
            _ => format!("{sign}{s} = {t}"),
        }
    };
    let mut text = "theory none\nop a\nop b\nop c\nop f(x)\npred p(x)\npred r(x, y)\n".to_owned();
    for number in 0..random.usize(15..40) {
        text += &format!(
            "axiom c{number}: {}\n",
            Vec::from_iter((0..random.usize(2..=3)).map(|_| literal(random))).join(" or ")
        );
    }
    text + "goal a != a"
}

#[test]
fn no_strategy_saturates_what_another_refutes() {
    let (random, mut counts) = (&mut Rng::with_seed(1), [0; 2]);
    for _ in 0..150 {
        let text = random_clauses(random);
        let (problem, mut outcomes) = (problem(&text), Vec::new());
        for splitting in ["off", "cases", "all", "all"] {
            let strategy =
                (0..random.u8(..6)).fold(Strategy::default(), |strategy, _| strategy.mutated(random.u64(..)));
            let strategy: Strategy = format!("{strategy},splitting={splitting}").parse().unwrap();
            match verdict(&problem, &saturation(vec![strategy], 10 * MS)) {
                Verdict::Unknown(why) if !why.is_saturated() => {}
                other => outcomes.push((other.proof().is_some(), strategy.to_string())),
            }
        }
        assert!(outcomes.windows(2).all(|pair| pair[0].0 == pair[1].0), "{outcomes:?}\n{text}");
        outcomes.iter().for_each(|outcome| counts[usize::from(outcome.0)] += 1);
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn a_strategy_is_read_back_from_its_text() {
    let mut strategy = Strategy::default();
    for seed in 0..300 {
        assert_eq!(strategy.to_string().parse(), Ok(strategy));
        strategy = strategy.mutated(seed);
    }
    assert_eq!("age=4".parse::<Strategy>(), Err("`age` takes one of 2, 3, 5, 10, 20, 50".into()));
}

#[test]
fn every_line_of_the_schedules_is_read() {
    let classes = ["commutative", "equations", "horn", "horn-equality", "general", "general-equality"];
    let counts = classes.map(|class| schedule::slots(class).len());
    // Each ends with a turn of completion, and two begin with one.
    let completions = classes.len() + 2;
    assert_eq!(
        counts.iter().sum::<usize>(),
        include_str!("../../superposition/src/schedules.txt").lines().count() + completions
    );
}

#[derive(Debug, Default)]
struct Memory(Mutex<BTreeMap<u64, Vec<u8>>>);

impl Store for Memory {
    fn load(&self, key: u64) -> Option<Vec<u8>> {
        self.0.lock().unwrap().get(&key).cloned()
    }

    fn save(&self, key: u64, parts: &[&[u8]]) {
        self.0.lock().unwrap().insert(key, parts.concat());
    }

    fn interval(&self) -> Duration {
        Duration::MAX
    }
}

/// Five pigeons do not fit into four holes.
fn pigeons() -> String {
    let mut text =
        "theory none\nop f(x)\n".to_owned() + &String::from_iter((0..5).map(|n| format!("op p{n}\nop h{n}\n")));
    for pigeon in 0..5 {
        text +=
            &format!("axiom {}\n", Vec::from_iter((0..4).map(|hole| format!("f(p{pigeon}) = h{hole}"))).join(" or "));
        text.extend((0..pigeon).map(|other| format!("axiom f(p{pigeon}) != f(p{other})\n")));
    }
    text + "goal p0 != p0"
}

#[test]
fn short_runs_from_checkpoints_prove_what_none_of_them_proves_alone() {
    for (text, strategy) in [(format!("{GROUP}\n{ENGEL}"), "ordering=lpo"), (pigeons(), "splitting=all")] {
        let (problem, store) = (problem(&text), Arc::new(Memory::default()));
        let limits = saturation(vec![strategy.parse().unwrap()], 3 * MS / 2);
        assert!(verdict(&problem, &limits).proof().is_none(), "{strategy}");
        let limits = Limits { store: Some(store.clone()), ..limits };
        assert!((0..1000).any(|_| verdict(&problem, &limits).proof().is_some()), "{strategy}");
        // The verdict is saved too, but not believed once it is damaged.
        let instant = Limits { work: 1, ..limits };
        assert!(verdict(&problem, &instant).proof().is_some());
        store.0.lock().unwrap().values_mut().for_each(|bytes| bytes[40] ^= 1);
        assert!(verdict(&problem, &instant).proof().is_none());
    }
}

#[test]
fn a_saturation_goes_on_when_its_memory_is_full() {
    let problem = problem(&format!("{GROUP}\naxiom m(x, m(x, m(x, m(x, x)))) = e\ngoal m(a, b) = m(b, a)"));
    let limits = Limits { memory: 1 << 20, ..saturation(vec![Strategy::default()], 400 * MS) };
    let Verdict::Unknown(why) = verdict(&problem, &limits) else { panic!("groups of exponent 5 need not commute") };
    assert!(why.reached(Stop::Work) && why.to_string().contains("dropped its heaviest clauses"), "{why}");
}

#[test]
fn each_shard_has_strategies_of_its_own() {
    let (problem, count) = (problem(&format!("{GROUP}\n{ENGEL}")), 3);
    let shard =
        |index| verdict(&problem, &Limits { shard: Shard { index, count }, ..saturation(Vec::new(), 5000 * MS) });
    let proofs = Vec::from_iter((0..count).map(|index| shard(index).certificate().cloned().unwrap()));
    assert!(proofs[0] != proofs[1] && proofs[1] != proofs[2] && proofs[0] != proofs[2]);
}
