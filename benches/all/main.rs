//! Each speed target as a ratio to a peer that runs beside it. `benches/run NAME...` chooses among them.

mod ablation;
mod baseline;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/all/client.rs"]
mod client;
mod closure;
mod countermodels;
mod editor;
mod families;
mod generators;
mod hilbert;
mod inputs;
mod lean;
mod measure;
mod models;
mod normal_forms;
mod plot;
mod proofs;
#[path = "../../tests/all/ql.rs"]
mod ql;
#[path = "../../tests/all/restated.rs"]
mod restated;
mod sat;
mod surveys;
mod tune;

use measure::Bench;

type Entry = (&'static str, fn(&Bench));

const ALL: [Entry; 29] = [
    ("proofs", proofs::beside_e),
    ("lemmas", proofs::with_lemmas),
    ("families", families::solved_against_time),
    ("goals", proofs::given_goals),
    ("short-proofs", proofs::lines),
    ("metamath", proofs::lengths),
    ("lean", lean::beside_grind),
    ("lean-exports", lean::exports),
    ("sat", sat::beside_cadical),
    ("normal-forms", normal_forms::scaling),
    ("circuits", normal_forms::circuits),
    ("generators", generators::speed),
    ("counts", generators::counts),
    ("scans", models::scans),
    ("mace4", models::beside_mace4),
    ("listings", models::listings),
    ("magmas", countermodels::magmas),
    ("finding", countermodels::finding),
    ("shards", countermodels::shards),
    ("survey", surveys::loops),
    ("states", hilbert::states),
    ("subspaces", hilbert::subspaces),
    ("closure", closure::beside_next_closure),
    ("editor", editor::latency),
    ("baseline", baseline::beside_another_build),
    ("ablation", ablation::without_each_method),
    ("tune", tune::schedules),
    ("huge-survey", surveys::magmas),
    ("huge-counts", generators::huge_counts),
];

/// These take long, and run only when they are named.
const ON_REQUEST: [&str; 4] = ["ablation", "tune", "huge-survey", "huge-counts"];

fn refuse(cause: &str) -> ! {
    eprintln!("benches/run: {cause}");
    std::process::exit(2)
}

fn main() {
    let (paths, wanted) = inputs::arguments().unwrap_or_else(|cause| refuse(&cause));
    let names = ALL.map(|entry| entry.0);
    if let Some(name) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        refuse(&format!("there is no `{name}`; the benchmarks are {names:?}"));
    }
    for (name, run) in ALL {
        if wanted.iter().any(|asked| asked == name) || (wanted.is_empty() && !ON_REQUEST.contains(&name)) {
            println!("\n## {name}");
            run(&Bench::new(paths.clone()))
        }
    }
}
