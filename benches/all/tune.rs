//! Chooses the schedules of saturation, and writes them to `crates/superposition/src/schedules.txt`.
//!
//! It varies strategies at random, and keeps each that solves some problem much sooner than all before it (as Voronkov's
//! Spider does). A greedy cover then makes a schedule of them. It sees only the problems whose name has an even CRC-32.

use crate::families::is_kept_aside;
use crate::measure::{Bench, two_at_once};
use fastrand::Rng;
use ortho_logic::Problem;
use ortho_portfolio::{Limits, Method, Methods, Strategy, schedule_class, solve};
use ortho_support::profile::Profile;
use ortho_syntax::provers::tptp;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

const SCHEDULES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/crates/superposition/src/schedules.txt");
const MS: u64 = 1_000_000;
/// The most work of one trial, and the work of a whole schedule.
const LIMIT: u64 = 300 * MS;
const BUDGET: u64 = 1500 * MS;
/// A problem that takes less is not worth a new strategy.
const EASY: u64 = 3 * MS;
/// What a problem is still worth to the cover for each strategy that solves it already. A second way to solve it is likely
/// to solve its unseen neighbours.
const REPEAT: f64 = 0.25;
/// A turn is this many tenths of the work that the known problems took, for the same reason.
const MARGIN: u64 = 13;

struct Case {
    domain: String,
    class: &'static str,
    problem: Arc<Problem>,
}

#[derive(Default)]
struct Results {
    /// The work in which each strategy has solved each problem.
    pool: Vec<(Strategy, BTreeMap<usize, u64>)>,
    /// The least work for each solved problem, and the strategy that took it.
    best: BTreeMap<usize, (u64, Strategy)>,
}

fn read(root: &Path, file: &str, reader: &mut tptp::Reader) -> Option<()> {
    let mut file = tptp::File::new(&std::fs::read_to_string(root.join(file)).ok()?).ok()?;
    while let Some(include) = reader.read(&mut file).ok()? {
        read(root, &include.file, reader)?;
    }
    Some(())
}

/// The work of a proof within these limits.
fn work(problem: &Arc<Problem>, limits: Limits) -> Option<u64> {
    let profile = Profile::default();
    let answer = solve(problem.clone(), false, &Vec::new, &Limits { profile: Some(profile.clone()), ..limits });
    answer.verdict.proof().map(|_| profile.usage().iter().filter(|row| row.path.len() == 1).map(|row| row.work).sum())
}

fn trial(case: &Case, strategy: Strategy, limit: u64) -> Option<u64> {
    let methods = Methods::from_iter([Method::Saturation]);
    work(&case.problem, Limits { work: limit.min(LIMIT), methods, strategies: vec![strategy], ..Limits::default() })
}

/// The theorems to tune on. Those that another method proves quickly are left out, unless saturation does too.
fn cases(bench: &Bench) -> Vec<Case> {
    let files = bench.run(r#"cd "$TPTP"; grep -RlE '^% Status *: (Theorem|Unsatisfiable)' Problems | sort"#).out;
    let root = bench.run("echo $TPTP").out;
    let case = |file: &&str| {
        let (name, mut reader) = (Path::new(file).file_stem()?.to_str()?, tptp::Reader::default());
        (!is_kept_aside(file)).then(|| read(Path::new(&root), file, &mut reader))??;
        let problem = Arc::new(reader.finish().ok()?.problems(name).pop()?);
        let class = schedule_class(&problem, &Limits::default()).ok()?;
        let case = Case { domain: name.get(..3)?.to_owned(), class, problem };
        let others =
            Limits { work: LIMIT / 2, methods: Methods::ALL.without([Method::Saturation]), ..Limits::default() };
        let is_easy = || {
            ["default", "ordering=lpo", "names"]
                .iter()
                .any(|text| trial(&case, text.parse().unwrap(), 10 * EASY).is_some())
        };
        (is_easy() || work(&case.problem, others).is_none()).then_some(case)
    };
    two_at_once(&Vec::from_iter(files.lines()), case).into_iter().flatten().collect()
}

/// Tries a strategy on the problems of a class, and adds it to the pool. `least` gives the least work for a problem,
/// from whether it is solved already.
fn evaluate(
    cases: &[Case],
    results: &Mutex<Results>,
    strategy: Strategy,
    class: &str,
    least: impl Fn(&Case, bool) -> u64,
) {
    let (best, mut solved) = (results.lock().unwrap().best.clone(), BTreeMap::new());
    for (place, case) in cases.iter().enumerate().filter(|case| case.1.class == class) {
        let limit =
            least(case, best.contains_key(&place)).max(best.get(&place).map_or(0, |best| 3 * best.0 + 5 * EASY));
        solved.extend(trial(case, strategy, limit).map(|work| (place, work)));
    }
    let results = &mut *results.lock().unwrap();
    for (&place, &work) in &solved {
        let best = results.best.entry(place).or_insert((work, strategy));
        *best = if work < best.0 { (work, strategy) } else { *best };
    }
    results.pool.push((strategy, solved));
}

/// Tries a variation of a good strategy on one problem that is hard so far.
fn explore(cases: &[Case], results: &Mutex<Results>, random: &mut Rng) {
    let (place, best) = (random.usize(..cases.len()), results.lock().unwrap().best.clone());
    let (case, known) = (&cases[place], best.get(&place).map(|best| best.0));
    // Half of the time the strategy comes from the problem's own domain.
    let is_near = random.bool();
    let models = best.iter().filter(|(other, best)| {
        cases[**other].class == case.class && best.0 > EASY / 3 && (!is_near || cases[**other].domain == case.domain)
    });
    let mut strategy = random.choice(Vec::from_iter(models)).map_or(Strategy::default(), |model| model.1.1);
    (0..random.usize(1..=3)).for_each(|_| strategy = strategy.mutated(random.u64(..)));
    // Short trials are the more frequent, since a strategy that suits a problem mostly solves it soon.
    let limit = known.map_or(LIMIT >> random.u32(..4), |work| work / 3);
    if limit > EASY && trial(case, strategy, limit).is_some() {
        evaluate(cases, results, strategy, case.class, |other, is_solved| {
            if other.domain == case.domain && !is_solved { LIMIT } else { 5 * EASY }
        });
    }
}

/// The turns that solve the most for their work, one after another.
fn cover(pool: &[(Strategy, BTreeMap<usize, u64>)], is_wanted: impl Fn(usize) -> bool) -> Vec<(u64, Strategy)> {
    let (mut schedule, mut solvers, mut spent) =
        (Vec::<(u64, Strategy)>::new(), BTreeMap::<usize, Vec<Strategy>>::new(), 0);
    loop {
        let turns = pool.iter().flat_map(|entry| entry.1.values().map(move |&work| (entry, work)));
        let scored = turns.map(|((strategy, solved), work)| {
            let had: u64 = schedule.iter().filter(|turn| turn.1 == *strategy).map(|turn| turn.0 * MS).sum();
            let turn = (work * MARGIN / 10).saturating_sub(had).max(EASY).max(spent / 10).div_ceil(MS) * MS;
            let is_new =
                |place: usize| is_wanted(place) && solvers.get(&place).is_none_or(|known| !known.contains(strategy));
            let places = Vec::from_iter(
                solved.iter().filter(|entry| *entry.1 <= work && is_new(*entry.0)).map(|entry| *entry.0),
            );
            let gain: f64 = places.iter().map(|place| REPEAT.powi(solvers.get(place).map_or(0, Vec::len) as i32)).sum();
            // A turn delays what follows by less, the more has gone before it.
            (gain / (turn + spent / 2) as f64, turn, *strategy, places)
        });
        let fitting = scored.filter(|turn| turn.0 > 0.0 && spent + turn.1 <= BUDGET);
        let Some((_, turn, strategy, places)) = fitting.max_by(|a, b| a.0.total_cmp(&b.0)) else { return schedule };
        places.into_iter().for_each(|place| solvers.entry(place).or_default().push(strategy));
        schedule.push((turn / MS, strategy));
        spent += turn;
    }
}

/// It starts from the present schedules, and explores for `TUNE_SECONDS`, or else twenty minutes.
pub fn schedules(bench: &Bench) {
    if !bench.is_given("tptp", "TPTP's problems") {
        return;
    }
    let seconds = std::env::var("TUNE_SECONDS").map_or(1200, |text| text.parse().expect("a number of seconds"));
    let (cases, results, old) =
        (cases(bench), Mutex::<Results>::default(), std::fs::read_to_string(SCHEDULES).unwrap());
    let mut seeds = BTreeMap::new();
    for line in old.lines().map(|line| Vec::from_iter(line.split(' '))) {
        *seeds.entry((line[0], line[2])).or_insert(0) += line[1].parse::<u64>().unwrap() * MS;
    }
    two_at_once(&Vec::from_iter(&seeds), |&(&(class, strategy), &work)| {
        evaluate(&cases, &results, strategy.parse().unwrap(), class, |_, _| work)
    });
    let end = Instant::now() + Duration::from_secs(seconds);
    two_at_once(&[1, 2], |thread| {
        let mut random = Rng::with_seed(thread + ortho_support::stable_hash(old.as_bytes()));
        while Instant::now() < end {
            explore(&cases, &results, &mut random);
        }
    });
    let (results, mut text) = (results.into_inner().unwrap(), String::new());
    for class in std::collections::BTreeSet::from_iter(seeds.keys().map(|seed| seed.0)) {
        let is_wanted = |place: usize| cases[place].class == class;
        let lines = String::from_iter(
            cover(&results.pool, is_wanted).iter().map(|(work, strategy)| format!("{class} {work} {strategy}\n")),
        );
        let counts = [
            (0..cases.len()).filter(|&place| is_wanted(place)).count(),
            results.best.keys().filter(|&&place| is_wanted(place)).count(),
        ];
        println!("{class}: {} problems, of which {} are solved; {} turns", counts[0], counts[1], lines.lines().count());
        text += &lines;
    }
    println!("{} strategies were kept and tried on their class", results.pool.len());
    std::fs::write(SCHEDULES, text).unwrap();
}
