//! The commands' outputs, and second opinions on them from nauty and ABC.

use crate::support::{Folder, ok, run};
use serde_json::json;

#[test]
fn the_examples_come_out_as_stated() {
    run("ortho prove $ROOT/examples/tour.ortho --timeout 100 --certs certs && ortho-check certs")
        .exits(0)
        .says("12 of 12 as stated");
}

#[test]
fn prove_prints_the_json_of_the_interface() {
    let found =
        run("ortho prove --json -e 'goal up: a <= a | b' -e 'refute om: a | (a ->1 b) & a = a ^ b'").exits(0).objects();
    assert_eq!(
        [&found[0]["name"], &found[0]["line"], &found[0]["theory"], &found[0]["verdict"]],
        [&json!("up"), &json!(1), &json!("ol"), &json!("proved")]
    );
    let model = &found[1]["countermodel"];
    assert_eq!(
        [&model["meet"], &model["complement"], &model["assignment"], &model["smallest"]],
        [&json!([[0, 0], [0, 1]]), &json!([1, 0]), &json!({ "a": 1, "b": 0 }), &json!(true)]
    );
    run("ortho prove -e 'a = b'").exits(1).says("but it is a goal");
    let endless =
        "-e 'op s(x)' -e 'axiom x < 1 ==> x < s(x) and s(x) < 1' -e 'goal 0 = 1 or exists x. 0 < x and x < 0'";
    run(&format!("ortho prove --timeout 0.05 --theory lattice {endless}")).exits(1).says("--timeout raises");
    run("ortho prove -e 'exists x. a & x = 0 and a | x = 1' -e 'a <= a or a <= b'").exits(0);
    ok(
        "echo 'goal g: forall x y. x & y <= x' > f.ortho; ortho prove f.ortho --certs c; ortho check c --against f.ortho",
    );
    run("echo 'goal a <= b' | ortho export --to coq -").exits(1).says("refuted");
    assert_eq!(run("echo 'refute a <= b' | ortho export --to coq-term -").exits(1).says("refuted").out, "");
    run("ortho prove -e 'x: a = a' -e 'goal1 using x: b = b'").exits(0).says("goal1: proved");
}

#[test]
fn mistakes_get_their_place_and_cause() {
    for (script, message) in [
        ("echo 'theroy ol' | ortho prove -", "did you mean `theory`"),
        ("printf 'goal a: x = x\\ngoal a: y = y' | ortho prove -", "<stdin>:2:6"),
        ("ortho prove --theory lattice -e \"a' = a\"", "`ol`"),
        ("ortho prove -e 'theroy ol'", "did you mean `theory`"),
        ("ortho prove -e 'a ->10 = a'", "`->0` to `->5`"),
        ("ortho prove -e a=a --certs c; ortho check c --against /dev/null", "no statement"),
        ("echo 'goal g: a = a' | ortho export --to coq - --name g --name h", "\"h\""),
        ("ortho draw N5 -o n5.png", ".svg"),
        ("ortho generate lattices --size 3 --json --format mace4", "different formats"),
        ("ortho free --variety lattice --poset a,b,c --model", "no finite model"),
        ("printf 'aag 2 0 0 0 2\\n2 4 4\\n4 2 2\\n' | ortho normalize -", "through itself"),
        ("printf 'aag 1 1 0 1 0\\n2\\n2\\ni1 x\\n' | ortho normalize -", "<stdin>:4: the symbol"),
        ("ortho prove absent.ortho", "absent.ortho"),
        ("printf '123,345.\\n123,345,561.\\n' | ortho scan -e 'a = a' --models -", "<stdin>:2: "),
        ("echo 123,345,567,781. | ortho isofilter", "loop of order 4"),
        ("ortho generate lattices --size 1000", "limit"),
        ("ortho free --variety modular --poset 'a<b, b<c, c<a'", "`c < a` closes a cycle"),
        ("ortho free --variety distributive --poset 1+1+1+1+1+1", "--limit"),
        ("printf 'a -> b\\na b c' | ortho closed-sets -", "<stdin>:2:1"),
        ("printf 'aag 1 1 0 1 0\\n2\\n9\\n' | ortho normalize -", "<stdin>:3:"),
    ] {
        run(script).exits(2).says(message);
    }
}

#[test]
fn nauty_finds_no_isomorphic_copies() {
    for (family, count) in [
        ("lattices --size 10", "5994"),
        ("modular --size 13", "1718"),
        ("ortholattices --size 14", "311"),
        ("greechie --blocks 8", "205"),
    ] {
        assert_eq!(
            ok(&format!("ortho generate {family} --format digraph6 | nauty-labelg -q | sort -u | wc -l")),
            count
        );
    }
}

#[test]
fn every_format_of_models_is_read_back() {
    for family in ["lattices --size 7", "ol --size 10", "mtl --size 5", "greechie --blocks 5"] {
        let all = format!("for format in line json mace4; do ortho generate {family} --format $format; done");
        assert_eq!(ok(&format!("{all} | ortho isofilter --count")), ok(&format!("ortho generate {family} --count")));
    }
    assert_eq!(ok("ortho random lattice --size 6 --seed 1 --number 3000 | ortho isofilter --count"), "15");
    let posets = "for format in line json; do ortho random poset --size 4 --number 3000 --format $format; done";
    assert_eq!(ok(&format!("{posets} | ortho isofilter --count")), "16");
    assert_eq!(
        ok(
            "ortho prove --mace4 -e 'refute a C b' | ortho scan -e 'a C b' --models - --all --json | grep -o '\"failures.*'"
        ),
        "\"failures\":4}"
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for command in [
        "generate lattices --size 30",
        "generate lattices --size 14 --json --jobs 2",
        "random term --size 9 --number 99999999",
        "scan -e a=b --generate 'lattices --size 20'",
    ] {
        let ran = run(&format!("ortho {command} | head -n 2")).exits(0);
        assert_eq!((ran.out.lines().count(), ran.err.as_str()), (2, ""));
    }
}

#[test]
fn scans_filter_skip_and_take_latticeg_s_formulas() {
    let laws = "-e 'goal m: a | (b & (a | c)) = (a | b) & (a | c)' -e 'goal d: a & (b | c) = (a & b) | (a & c)'";
    assert_eq!(
        ok(&format!("ortho scan --theory lattice {laws} --generate 'lattices --size 8' --holds m --fails d | wc -l")),
        "19"
    );
    let output = ok(
        "printf '123,345.\\n123,345,567.\\nL2:1\\n' | ortho scan --latticeg '(av(b^(avc)))=((avb)^(avc))' --models -",
    );
    assert_eq!(
        output.lines().map(|line| line.split(" formula").next().unwrap()).collect::<Vec<_>>(),
        ["Passed #1 (5/2/12)", "FAILED #2 (7/3/16)", "Skipped #3 (2)"]
    );
}

#[test]
fn a_lattice_of_46_elements_separates_the_orthoarguesian_laws() {
    let models = "ortho generate greechie --blocks 13 --atoms 22 --no-feet | grep -F -B 20 '123,145,267,489,68A,1BC,2DE,BFG,DFH,9GI,IJK,AJL,HJM.'";
    let found = run(&format!(
        "{models} | ortho scan $ROOT/examples/orthoarguesian.ortho --models - --holds oa4 --fails oa5 --first --json"
    ))
    .exits(0)
    .objects();
    assert_eq!((found.len(), &found[0]["size"]), (1, &json!(46)));
}

#[test]
fn pictures_are_well_formed() {
    let folder = Folder::new();
    for (subject, points) in [("N5", "5"), ("O6", "6"), ("MO2", "6"), ("Peterson", "15"), ("-e 'größe C x_1'", "6")] {
        assert_eq!(
            folder.ok(&format!("ortho draw {subject} | xmllint --xpath 'count(//*[local-name()=\"circle\"])' -")),
            points
        );
        assert_eq!(folder.ok(&format!("ortho draw {subject} --format dot | grep -c pos=")), points);
        assert_eq!(folder.ok(&format!("ortho draw {subject} --format tikz | grep -c 'node.point'")), points);
    }
}

#[test]
fn normal_forms_parse_back_and_have_certificates() {
    let folder = Folder::new();
    folder.ok("ortho random term --size 60 --seed 3 > term; ortho normalize term --theory lattice --certs certs > once; ortho-check certs; ortho normalize once | diff - once");
    assert_eq!(ok("ortho normalize -e \"(a & b) | (b & a)' | c\" -e 'a | (b & a)'"), "1\na");
    run("ortho normalize --theory oml -e 'a | b | c'").exits(0).says("the normal form of ol");
    run("ortho crosscheck --random 150 --seed 1").exits(0).says(" 0 disagreed");
}

#[test]
fn abc_confirms_normalized_circuits() {
    let folder = Folder::new();
    folder.ok("berkeley-abc -q 'gen -N 6 -m m.blif; read m.blif; strash; write in.aig'");
    for theory in ["dmbsl", "ocbsl", "ol"] {
        folder.ok(&format!("ortho normalize in.aig --theory {theory} -o text.aag; ortho normalize text.aag --theory {theory} -o out.aig"));
        folder.run("berkeley-abc -q 'cec -n in.aig out.aig'").says("Networks are equivalent");
    }
}

#[test]
fn free_structures_and_closed_sets_are_listed() {
    assert_eq!(ok("ortho free --variety distributive --poset 'a, b'"), "a\nb\na & b\na | b");
    assert_eq!(
        ok(
            "ortho free --variety modular --poset 'a, b, c' --model | ortho scan --theory modular -e 'a = a' --models - | cut -d' ' -f1-3"
        ),
        "Passed #1 (28)"
    );
    assert_eq!(
        run("ortho free --variety modular --poset 'a, b, c, d' --count").says("1+1+1+1").exits(0).out,
        "infinite\n"
    );
    assert_eq!(
        ok(
            "echo 'a b -> c' > f; ortho closed-sets f | wc -l; ortho closed-sets f --count; ortho closed-sets f --close 'a b'"
        ),
        "7\n7\n{a, b, c}"
    );
}

#[test]
fn every_command_has_help_with_an_example() {
    let commands = ok("ortho --help | sed -n '/^Commands/,/^$/s/^  \\([a-z-]\\+\\) .*/\\1/p' | grep -vx help");
    assert!(commands.lines().count() > 15);
    for command in commands.lines() {
        run(&format!("ortho {command} --help")).exits(0).says("Example");
        run("ortho man").says(&format!("ORTHO {}", command.to_uppercase()));
        run("ortho completions bash > script && bash -n script && cat script").exits(0).says(command);
    }
}

#[test]
fn a_terminal_gets_colour_unless_it_is_turned_off() {
    let coloured =
        |setting: &str| ok(&format!("{setting} script -qec 'ortho prove -e a=a' /dev/null")).contains("\x1b[32m");
    assert_eq!([coloured("NO_COLOR="), coloured("NO_COLOR=1")], [true, false]);
}
