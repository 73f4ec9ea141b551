//! Every run keeps to its time and its memory. The system ends one that takes far more, so no test reads a clock.

use crate::fuzz::setting;
use crate::support::{Folder, ROOT, run};
use fastrand::Rng;

fn pick<'a>(words: &[&'a str], random: &mut Rng) -> &'a str {
    words[random.usize(..words.len())]
}

/// `forms` are the theory's operations and constants, with `@` for each argument.
fn term(forms: &[&str], depth: usize, random: &mut Rng) -> String {
    if depth == 0 || random.usize(..4) == 0 {
        return pick(&["x", "y", "z"], random).into();
    }
    let mut parts = pick(forms, random).split('@');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| text + &term(forms, depth - 1, random) + part)
}

fn formula(forms: &[&str], relations: &[&str], depth: usize, random: &mut Rng) -> String {
    if depth == 0 {
        return format!("{} {} {}", term(forms, 2, random), pick(relations, random), term(forms, 1, random));
    }
    let [a, b] = [depth - 1, 0].map(|depth| formula(forms, relations, depth, random));
    match random.usize(..6) {
        ..3 => format!("({} {a})", pick(&["not", "forall z.", "forall z.", "forall y.", "exists z."], random)),
        _ => format!("({a} {} {b})", pick(&["and", "or", "implies", "iff"], random)),
    }
}

#[test]
fn random_goals_in_every_theory_stay_within_their_limits() {
    let (mut random, goals) = (Rng::with_seed(setting("FUZZ_SEED", 1)), setting("FUZZ_ROUNDS", 60) / 2);
    let (mut files, mut verdicts) = (
        Vec::from_iter(std::fs::read_dir(format!("{ROOT}/theories")).unwrap().map(|file| file.unwrap().path())),
        String::new(),
    );
    files.sort();
    for theory in files.iter().map(|path| path.file_stem().unwrap().to_str().unwrap()) {
        let mut text = format!("theory {theory}\nop f(x)\n");
        let has = |claim: String| ortho::prove(&format!("{text}hint {claim}\ngoal x = x"), &Default::default()).is_ok();
        let all = ["0", "1", "f(@)", "(@)'", "(-@)", "(@ & @)", "(@ | @)", "(@ -> @)", "(@ * @)", "(@ + @)", "(@ / @)"];
        let forms = Vec::from_iter(all.into_iter().filter(|form| has(format!("x = {}", form.replace('@', "x")))));
        let relations =
            Vec::from_iter(["=", "=", "!=", "<=", "<=", "<"].into_iter().filter(|sign| has(format!("x {sign} y"))));
        for _ in 0..goals {
            let [hypothesis, claim] =
                [3, 2].map(|depths| formula(&forms, &relations, random.usize(..depths), &mut random));
            text += &format!("goal {hypothesis} ==> {claim}\n");
        }
        let script = format!(
            "ulimit -t {} -v 1000000; ortho prove f.ortho --timeout 0.05 --memory 50 --jobs 1 --proof",
            20 + goals
        );
        let ran = Folder::with("f.ortho", &text).run(&script);
        assert!(
            ran.status < 2 && ran.status >= 0 && ran.out.contains(&format!("of {goals} as stated")),
            "{text}{}\n{}",
            ran.out.lines().rfind(|line| line.starts_with("f.ortho")).unwrap_or_default(),
            ran.err
        );
        verdicts += &ran.out;
    }
    assert!([": proved", ": refuted"].iter().all(|word| verdicts.matches(word).count() > 2 * goals as usize));
}

#[test]
fn a_general_hypothesis_that_collapses_a_heyting_algebra_is_used() {
    run("ulimit -t 20 -v 1000000; ortho prove --theory heyting -e '(forall z. z | 0 = x) ==> 1 = y'").exits(0);
}

#[test]
fn a_few_steps_among_many_axioms_are_found() {
    let each = |count: usize, line: fn(usize) -> String| String::from_iter((0..count).map(line));
    let constants = each(50_001, |n| format!("op k{n}\n"));
    for (name, text) in [
        (
            "f.ortho",
            format!(
                "theory lattice\n{constants}{}goal k30 <= k39",
                each(50_000, |n| format!("axiom k{n} <= k{}\n", n + 1))
            ),
        ),
        (
            "f.ortho",
            format!(
                "theory ol\n{constants}axiom 0 = 0{}\ngoal k39' <= k30'",
                each(50_000, |n| format!(" and k{n} <= k{}", n + 1))
            ),
        ),
        (
            "f.in",
            format!(
                "formulas(sos). {} end_of_list. formulas(goals). f3(x) = f7(x).",
                each(10_000, |n| format!("f{n}(x) = f{}(x).\n", n + 1))
            ),
        ),
        (
            "f.p",
            format!("fof(a, axiom, $distinct({}c)). fof(g, conjecture, c1 != c499).", each(500, |n| format!("c{n},"))),
        ),
        // The witness of the goal would get a name that a far axiom has.
        (
            "f.p",
            format!(
                "{} fof(g, conjecture, ![X]: (p0(X) => p2(X))).",
                each(3000, |n| format!("fof(a, axiom, p{n}(Y) => p{}(Y)). fof(b, axiom, q(c{n}, sk{n})).\n", n + 1))
            ),
        ),
    ] {
        let ran = Folder::with(name, text).run(&format!("ulimit -t 60 -v 2000000; ortho prove {name} --timeout 50 --certs certs && ortho check certs --against {name}"));
        ran.exits(0).says(": proved");
    }
}

#[test]
fn a_small_address_space_and_the_settings_of_cadical_change_nothing() {
    let folder = Folder::with("f.p", "fof(a, conjecture, ?[X]: ![Y]: (p(X) => p(Y))).");
    folder.write("f.in", "formulas(goals). x = x. end_of_list.");
    let solver = "ortho prove --theory boolean -e 'a & (b | c) = a & b | a & c' -e 'a <= b or not a <= b' -e 'a != b ==> b != a'";
    let commands = format!(
        "ortho prove f.p f.in $ROOT/examples/tour.ortho --jobs 16; ortho prover9 -f f.in; {solver}; ortho generate ol --size 10 --count"
    );
    for setting in [
        "ulimit -v 250000",
        "export CADICAL_CHECK=1 CADICAL_LRAT=1 CADICAL_FACTOR=1 CADICAL_LIDRUP=1 CADICAL_LIDRUP_TRACE=trace",
    ] {
        assert!(folder.ok(&format!("{setting}; {commands}; test ! -e trace")).ends_with("\n15"));
    }
    folder.write("hard.in", "formulas(sos). x + y = y + x. (x + y) + z = x + (y + z). n(n(x + y) + n(x + n(y))) = x. end_of_list. formulas(goals). n(n(x) + y) + n(n(x) + n(y)) = x.");
    folder.run("ulimit -v 250000; ortho prove hard.in --timeout 3").exits(1).says("unknown");
}

#[test]
fn a_listing_or_a_scan_that_is_cut_short_says_so() {
    let folder = Folder::with("magmas.ortho", "theory none\nop x * y");
    for command in [
        "generate lattices --size 30 --count",
        "generate magmas.ortho --size 9 --count",
        "generate greechie --blocks 30 --into run",
        "scan -e 'a = a' --generate 'lattices --size 30' --fails x -e 'goal x: b = b'",
        "scan -e 'a = a' --models <(sleep 5 2>&-)",
    ] {
        let ran = folder.run(&format!("ulimit -t 20; ortho {command} --timeout 0.2")).exits(1);
        assert_eq!(ran.says("incomplete").says("--timeout").out, "");
    }
    folder.run("ls -A run | grep part; ortho merge run").exits(2);
    assert_eq!(folder.ok("find run -name '*.part'; ortho generate lattices --size 6 --count --timeout 100"), "15");
}
