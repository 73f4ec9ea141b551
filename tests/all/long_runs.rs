//! What a long run needs: signals, checkpoints, shards, a log, and flags that narrow the search.

use crate::support::{Folder, run};

/// That every Robbins algebra is Boolean, which no search settles in the time of a test.
const ROBBINS: &str = "formulas(assumptions). x + y = y + x. (x + y) + z = x + (y + z).
n(n(x + y) + n(x + n(y))) = x. end_of_list.
formulas(goals). n(n(x) + y) + n(n(x) + n(y)) = x. end_of_list.";
const GROUPS: &str = "theory none\nop x * y\nop x'\nop e
axiom (x * y) * z = x * (y * z)\naxiom e * x = x\naxiom x' * x = e
goal right_unit: a * e = a\nrefute abelian: a * b = b * a\n";

/// A script that sends the signal once the command has had a second.
fn signalled(signal: &str, command: &str) -> String {
    format!("timeout --preserve-status -s {signal} 1 {command}")
}

#[test]
fn a_signal_ends_each_front_end_with_its_closing_lines() {
    let folder = Folder::with("hard.in", ROBBINS);
    let prover9 = [(101, "SIGINT"), (103, "SIGTERM"), (4, "max_seconds"), (4, "max_seconds")];
    let mace4 = [(101, "mace_sigint"), (103, "mace_sigterm"), (5, "max_sec_no"), (5, "max_sec_no")];
    for (place, (signal, status)) in
        [("INT", "User"), ("TERM", "User"), ("XCPU", "Timeout"), ("ALRM", "Timeout")].into_iter().enumerate()
    {
        let ran = folder.run(&signalled(signal, "ortho prove hard.in --timeout 600"));
        ran.exits(1).says(&format!("SZS status {status} for hard")).says("tried ").says("saturation with");
        for (program, (code, reason)) in [("prover9", prover9[place]), ("mace4", mace4[place])] {
            let ran = folder.run(&signalled(signal, &format!("ortho {program} --jobs 1 -f hard.in")));
            ran.exits(code).says("Exiting with failure.").says(&format!("exit ({reason})"));
        }
    }
}

#[test]
fn an_interrupted_file_keeps_the_verdicts_that_it_has() {
    let hard = "op x + y\nop n(x)\naxiom x + y = y + x\naxiom (x + y) + z = x + (y + z)
axiom n(n(x + y) + n(x + n(y))) = x\ngoal robbins: n(n(a)) = a";
    let folder = Folder::with("laws.ortho", format!("{GROUPS}theory none\n{hard}"));
    let ran = folder.run(&signalled("TERM", "ortho prove laws.ortho --timeout 600 --certs certs --json")).exits(1);
    let verdicts = Vec::from_iter(ran.objects().iter().map(|object| object["verdict"].clone()));
    assert_eq!(verdicts, ["proved", "refuted", "unknown"]);
    assert_eq!(folder.ok("ortho check certs > /dev/null; ls certs"), "abelian.json\nright_unit.json");
}

fn generated(output: &str) -> usize {
    output.split(" generated").next().unwrap().rsplit(' ').next().unwrap().parse().unwrap()
}

#[test]
fn a_run_goes_on_from_its_folder() {
    let folder = Folder::with("hard.in", ROBBINS);
    let command = "ortho prove hard.in --methods saturation --strategy default --into run";
    let first = generated(&folder.run(&signalled("TERM", &format!("{command} --timeout 600"))).exits(1).out);
    // However short the second run is, it has what the first one generated.
    assert!(generated(&folder.run(&format!("{command} --timeout 0.05")).exits(1).out) >= first);
    folder.ok("truncate -s 1000 run/*.state");
    assert!(generated(&folder.run(&format!("{command} --timeout 0.05")).exits(1).out) < first);
}

#[test]
fn verdicts_of_both_kinds_come_back_from_the_folder() {
    // With axioms, each run would search anew for their collapse.
    let laws = "(forall x y z. (x * y) * z = x * (y * z) and e * x = x and x' * x = e)";
    let goals = format!("goal {laws} ==> a * e = a\nrefute {laws} ==> a * b = b * a");
    let folder = Folder::with("groups.ortho", format!("theory none\nop x * y\nop x'\nop e\n{goals}"));
    let first = folder.ok("ortho prove groups.ortho --into run");
    assert_eq!(folder.ok("ortho prove groups.ortho --into run --profile 2> profile"), first);
    assert_eq!(folder.read("profile").lines().count(), 1);
    folder.run("ortho prove -e 'a = a' --into run").exits(2).says("it belongs to another job");
}

#[test]
fn prover9_s_checkpoint_options_make_a_folder_to_resume_from() {
    let folder = Folder::with("hard.in", format!("assign(checkpoint_minutes, 30).\n{ROBBINS}"));
    let ran = folder.run(&signalled("TERM", "ortho prover9 -f hard.in")).exits(103).says("Checkpoints go to prover9_");
    assert!(!ran.out.contains("Passed over"));
    folder.run("ortho prover9 -t 1 -r prover9_*_ckpt_0 < /dev/null").exits(4).says("n(n(x + y) + n(x + n(y))) = x");
    assert_eq!(folder.ok("ls prover9_*_ckpt_0 | cut -c 1-6"), "saved_\nsearch");
    folder.run("ortho prover9 -r nowhere -f hard.in").exits(1).says("no such folder");
}

#[test]
fn the_merge_takes_each_answer_from_a_shard_that_has_it() {
    let folder = Folder::with("groups.ortho", GROUPS);
    let shard = |index: usize| {
        folder.run(&format!("ortho prove groups.ortho --timeout 1 --methods saturation,finite --strategy default --shard {index}/3 --into run"))
    };
    // Only the last shard searches for finite models.
    assert!(shard(0).exits(1).out.contains("abelian: unknown"));
    folder.run("ortho merge run").exits(2).says("these are missing: 1,2");
    shard(2);
    let merged = folder.ok("ortho merge run");
    assert!(merged.contains("right_unit: proved") && merged.contains("abelian: refuted"), "{merged}");
    assert_eq!(folder.ok("ortho merge run --missing"), "");
}

#[test]
fn progress_goes_to_the_log_but_not_into_another_kind_of_file() {
    let folder = Folder::with("hard.in", ROBBINS);
    folder.run("ortho prove hard.in --timeout 2.5 --log run.log").exits(1);
    assert!(folder.read("run.log").lines().next().is_some_and(|line| line.contains(" s: hard: tried ")));
    folder.run("ortho prove hard.in --log hard.in").exits(2).says("this is an input");
}

#[test]
fn flags_choose_proofs_or_models_and_the_first_size() {
    let folder = Folder::with("groups.ortho", GROUPS);
    let objects = |flags: &str| folder.run(&format!("ortho prove groups.ortho --json --timeout 1 {flags}")).objects();
    assert_eq!(objects("--models-only")[0]["verdict"], "unknown");
    assert_ne!(objects("--proofs-only")[1]["countermodel"]["size"], 6);
    let model = &objects("--start-size 7")[1]["countermodel"];
    assert_eq!((&model["size"], &model["smallest"]), (&8.into(), &false.into()));
    let model =
        &run("ortho prove --theory lattice --json --start-size 6 -e 'a & (b | c) = (a & b) | (a & c)'").objects()[0];
    assert_eq!(model["countermodel"]["smallest"], false);
    run("ortho prove --strategy age=4 -e 'a = a'").exits(2).says("`age` takes one of");
}
