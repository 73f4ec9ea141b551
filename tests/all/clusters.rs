//! Shards under GNU parallel and on a real one-node Slurm.

use crate::support::{Folder, run};

#[test]
fn the_merge_refuses_missing_cut_off_and_repeated_shards() {
    let (folder, job) = (
        Folder::new(),
        "parallel --will-cite ortho scan -e \"'a C b'\" --generate \"'ol --size 10'\" --shard {}/3 --into run ::: 0 1 2",
    );
    assert_eq!(folder.ok(&format!("{job}; ortho merge run | wc -l")), "15");
    folder.run("cp -r run twice; cp run/*1-of* twice/shard-copy; ortho merge twice").exits(2).says("repeated");
    folder.run("truncate -s -9 run/*1-of*; ortho merge run").exits(2).says("cut off");
    assert_eq!(folder.run("rm run/*2-of*; ortho merge run --missing").exits(1).out, "1,2\n");
    assert_eq!(folder.run(job).exits(0).err.matches("complete already").count(), 1);
    assert_eq!(folder.ok("ortho merge run | wc -l"), "15");
    folder.run("ortho generate ol --size 8 --shard 0/3 --into run").exits(2).says("another job");
}

#[test]
fn a_slurm_array_survives_a_killed_task() {
    let isolate =
        r#"unshare $([ "$(id -u)" = 0 ] || echo --map-root-user) --net --uts --pid --fork --kill-child --mount-proc"#;
    run(&format!(r#"{isolate} bash "$ROOT/tests/slurm""#)).exits(0).says("missing: 1\n").says("total: 2018305\n");
}
