//! This build beside another, such as the last release.

use crate::measure::{Bench, at_most};

pub fn beside_another_build(bench: &Bench) {
    if !bench.is_given("baseline", "the comparison") {
        return;
    }
    let mut files = vec!["ql-ol", "ql-woml", "ql-oml", "ql-mol"];
    files.extend(
        [(true, "huntington-true"), (false, "huntington-false")]
            .iter()
            .filter(|file| bench.huntington(file.0))
            .map(|file| file.1),
    );
    bench.run("sed 's/^theory oml/theory ol/; s/^goal/refute/' ql-oml.ortho > ql-in-ol.ortho");
    let proofs =
        files.iter().chain(&["ql-in-ol"]).map(|file| format!("prove {file}.ortho --no-lemmas --timeout 10 --jobs 1"));
    let others = [
        "generate lattices --size 13 --count --jobs 1",
        "generate greechie --blocks 13 --count --jobs 1",
        "generate residuated --size 11 --count --jobs 1",
        "scan $ROOT/examples/orthoarguesian.ortho --generate 'greechie --blocks 7' --jobs 1",
    ];
    for arguments in proofs.chain(others.map(String::from)) {
        // They take turns, so that a slow spell of the machine hits both.
        let pair = |_| ["ortho", "\"$BASELINE\""].map(|program| bench.run(&format!("{program} {arguments}")).cpu);
        // The clock has steps of a millisecond, so a short run is repeated more often.
        let rounds = if pair(0)[0] < 0.2 { 30 } else { 3 };
        let [ours, theirs] = (0..rounds).map(pair).reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1])]).unwrap();
        at_most(&format!("{arguments}: {ours:.3} s over {theirs:.3} s"), ours / theirs, 1.1);
    }
}
