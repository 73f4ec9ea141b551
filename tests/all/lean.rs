//! The Lean package and the export to Lean, against the real Lean. `tests/run` installs that, and builds the package.

use crate::restated::{HEADER, statements};
use crate::support::{Folder, Ran, SNAPSHOT, VARIED};

/// Runs a file of the folder with the package, and prints its messages as JSON.
fn lean(folder: &Folder, file: &str) -> Ran {
    folder.run(&format!(r#"file="$PWD/{file}"; cd "$ROOT/certificates/lean"; lake env lean --json "$file""#))
}

/// The line and the text of each message but the warnings.
fn messages(ran: &Ran) -> Vec<(usize, String)> {
    let all = ran.objects().into_iter().filter(|message| message["severity"] != "warning");
    all.map(|message| (message["pos"]["line"].as_u64().unwrap() as usize, message["data"].as_str().unwrap().into()))
        .collect()
}

fn goals(text: &str) -> Folder {
    Folder::with("Goals.lean", format!("{HEADER}set_option ortho.timeout 120\n{text}\n"))
}

/// Exports a file, and has the kernel check each theorem without an axiom beyond the usual three.
#[track_caller]
fn export(folder: &Folder, paths: &str) -> usize {
    folder.ok(&format!("ortho export --to lean {paths} --timeout 600 --output Laws.lean"));
    let text = folder.read("Laws.lean");
    let theorems = text.lines().filter_map(|line| line.strip_prefix("theorem ")?.split(' ').next());
    let names = Vec::from_iter(theorems.filter(|name| name.starts_with("holds_") || name.starts_with("fails_")));
    folder.write(
        "All.lean",
        format!("{text}{}", String::from_iter(names.iter().map(|name| format!("#print axioms {name}\n")))),
    );
    let printed = messages(&folder.run("lean --json All.lean").exits(0));
    assert_eq!(printed.len(), names.len());
    for (_, axioms) in &printed {
        let mut listed = axioms.split_once('[').map_or("", |parts| parts.1).split([',', ']']).map(str::trim);
        assert!(listed.all(|axiom| ["", "propext", "Classical.choice", "Quot.sound"].contains(&axiom)), "{axioms}");
    }
    names.len()
}

#[test]
fn the_goals_of_the_package_are_proved_and_checked_again() {
    let folder = Folder::new();
    folder.ok(r#"sed 's/^import Mathlib/import StandIn/' "$ROOT/certificates/lean/test/Mathlib.lean" > Orders.lean"#);
    // The stand-in has only a part of Mathlib, and each error must name what it lacks.
    let errors = messages(&lean(&folder, "Orders.lean").exits(1));
    assert!(errors.iter().all(|error| error.1.starts_with("the declaration `")), "{errors:#?}");
    assert!(errors.iter().any(|error| error.1 == "the declaration `inv_sup` is missing"));
    folder.ok(r#"out="$PWD"; cd "$ROOT/certificates/lean"; sed 's/^example/theorem t@/' test/Core.lean |
           awk '{ sub("@", NR); print }' > "$out/Core.lean"
           lake env lean --root="$out" -o "$out/Core.olean" "$out/Core.lean"
           lake env sh -c "LEAN_PATH=\$LEAN_PATH:$out leanchecker Core""#);
}

fn random_formula(signs: &[&str], depth: usize, random: &mut fastrand::Rng) -> String {
    fn term(signs: &[&str], size: usize, random: &mut fastrand::Rng) -> String {
        let Some(rest) = size.checked_sub(1) else { return ["a", "b", "c"][random.usize(..3)].into() };
        match (signs[random.usize(..signs.len())], random.usize(..=rest)) {
            ("'", _) => term(signs, rest, random) + "'",
            (bound @ ("0" | "1"), _) => bound.into(),
            (sign, left) => format!("({} {sign} {})", term(signs, left, random), term(signs, rest - left, random)),
        }
    }
    if depth == 0 {
        let [a, b] = [(); 2].map(|()| term(signs, random.usize(..5), random));
        return format!("{a} {} {b}", ["<=", "<=", "<=", "=", "<", "!="][random.usize(..6)]);
    }
    let [a, b] = [(); 2].map(|()| random_formula(signs, random.usize(..depth), random));
    format!("({a} {} {b})", ["or", "implies", "implies", "iff"][random.usize(..4)])
}

#[test]
fn the_tactic_agrees_with_the_command_on_random_goals() {
    let (mut random, mut text) = (fastrand::Rng::with_seed(29), String::new());
    for (theory, signs) in [
        ("lattice", &["&", "|"][..]),
        ("distributive", &["&", "|", "&", "|", "0"]),
        ("chain", &["&", "|"]),
        ("heyting", &["&", "|", "->"]),
        ("boolean", &["&", "|", "->", "'", "1"]),
    ] {
        text += &format!("theory {theory}\n");
        (0..16).for_each(|goal| {
            text += &format!("goal {theory}{goal}: {}\n", random_formula(signs, goal % 3, &mut random))
        });
    }
    let verdicts = Folder::with("f.ortho", &text).run("ortho prove f.ortho --json --timeout 600").objects();
    let lines = statements(&text).into_iter().map(|(_, statement)| format!("example {statement} := by ortho\n"));
    let found = messages(&lean(&goals(&String::from_iter(lines)), "Goals.lean"));
    assert!(found.iter().all(|message| message.1.starts_with("ortho: the goal is false")), "{found:#?}");
    let refuted = Vec::from_iter((5..).zip(&verdicts).filter(|goal| goal.1["verdict"] == "refuted").map(|goal| goal.0));
    assert_eq!(Vec::from_iter(found.iter().map(|message| message.0)), refuted);
    assert!((15..65).contains(&refuted.len()));
}

#[test]
fn a_goal_is_called_false_only_if_all_was_read() {
    let cases = [
        ("[Lattice α] : a ⊓ (b ⊔ c) ≤ a ⊓ b ⊔ c", "the goal is false. It fails in the lattice N5"),
        ("[HeytingAlgebra α] : aᶜᶜ ≤ a", "a = 1\n  aᶜᶜ = 2"),
        (
            "[CoheytingAlgebra α] : ￢a ⊓ a = ⊥",
            "0 │ 0 0 0\n    1 │ 1 0 0\n    2 │ 2 2 0\n  a = 1\n  ￢a ⊓ a = 1\n  ⊥ = 0",
        ),
        ("[LinearOrder α] : a < b → ∃ x, a < x ∧ x < b", "the goal is false"),
        ("(f : α → α) (h : ∀ x y, f x = f y → x = y) : f a = a", "f x:\n"),
        ("(β : Type) (p : β → Prop) : (∀ x, p x) → ∃ x, p x", "false where the type is empty"),
        ("(m n : Nat) : m ≤ m + n", "`Nat` is a particular type"),
        ("[Lattice α] (n : Nat) (h : n + 1 = n) : a ≤ b", "may hold:\n  `n + 1 = n` was read as a variable"),
        ("[Lattice α] (nothing : Empty) : a ≤ b", "`Empty` may be empty"),
        ("[Lattice α] (l : List α) : l.foldl max a ≥ a", "may hold"),
        ("[Lattice α] (f : Nat → α) (n : Nat) : f (1 + n) = f (n + 1)", "may hold"),
        ("[Lattice α] (h : ∀ n : Nat, a = b → n * n = n) : a ≠ b", "may hold"),
        ("(f : α → α) : [f].foldl (fun x g => g x) a = f a", "may hold"),
        ("(β : Type) (n : Nat) (f : {k : Nat // n < k} → β) : ∃ x : β, x = x", "may hold"),
        ("[Lattice α] [AddCommGroup α] [AddLeftMono α] : a + b ≤ a ⊔ b", "at a = "),
        (": ∃ (G : Type) (f : G → G) (e : G), (∀ x, f x = x) ∧ f e ≠ e", "unknown. It tried all models of up to"),
    ];
    let text = String::from_iter(cases.map(|case| format!("example {} := by ortho\n", case.0)));
    let found = messages(&lean(&goals(&text), "Goals.lean"));
    assert_eq!(found.len(), cases.len(), "{found:#?}");
    found
        .iter()
        .zip(cases)
        .for_each(|(message, case)| assert!(message.1.contains(case.1), "{}\n{}", case.0, message.1));
}

#[test]
fn a_suggestion_needs_no_binary_and_a_short_one_no_package() {
    let short = [
        "[Lattice α] : a ⊔ b = b ↔ a ≤ b",
        "[Lattice α] (f : α → α) : a ≤ b → f (a ⊓ b) = f a",
        "(m n k : Nat) : min m n ≤ max n k",
        "(f : α → α → α) (h : ∀ x y, f x y = f y x) : f a (f b c) = f (f c b) a",
    ];
    let all = [&short[..], &["[GeneralizedBooleanAlgebra α] : a \\ (b \\ c) = a \\ b ⊔ a ⊓ c"]].concat();
    let folder = goals(&String::from_iter(all.iter().map(|goal| format!("example {goal} := by ortho?\n"))));
    let found = messages(&lean(&folder, "Goals.lean").exits(0));
    let pasted = |(goal, message): (&&str, &(usize, String))| {
        format!("example {goal} := by\n  {}\n", message.1.split_once("[apply] ").unwrap().1)
    };
    let pasted = Vec::from_iter(all.iter().zip(&found).map(pasted));
    assert!(pasted[3].contains("calc") && pasted[4].contains("ortho-proofs"), "{pasted:#?}");
    folder.write("Short.lean", HEADER.replace("import Ortho\n", "") + &pasted[..short.len()].concat());
    lean(&folder, "Short.lean").exits(0);
    folder.write("Long.lean", format!("{HEADER}{}", pasted[4]));
    let without = r#"file="$PWD/Long.lean"; cd "$ROOT/certificates/lean"; ORTHO=absent lake env lean "$file""#;
    folder.ok(without);
    folder.run(&format!("truncate -s 99 ortho-proofs/*; {without}")).exits(1).says("is damaged");
    folder
        .run(&format!("rm -r ortho-proofs; {without}"))
        .exits(1)
        .says("`absent` could not be run")
        .says("cargo install");
}

/// The proofs of that folder are frozen, as the certificates of a format are.
#[test]
fn the_kept_proofs_of_earlier_releases_replay() {
    Folder::new().ok(r#"cd "$ROOT/certificates/lean"; ORTHO=absent lake env lean test/Kept.lean"#);
}

#[test]
fn a_binary_that_is_too_old_or_too_slow_is_dealt_with() {
    let folder = Folder::with("Goal.lean", format!("{HEADER}example [Lattice α] : a ≤ a ⊔ b := by ortho 1"));
    let refusal = r#"{"jsonrpc":"2.0","id":1,"error":{"code":-32602,"message":"unknown field `lean`"}}"#;
    folder.write(
        "old",
        format!("#!/bin/sh\nprintf 'Content-Length: {}\\r\\n\\r\\n%s' '{refusal}'; exec sleep 900", refusal.len()),
    );
    folder.write("slow", "#!/bin/sh\necho $$ > \"$0.pid\"; exec sleep 900");
    let with = |name| {
        let call = r#"chmod +x old slow; here="$PWD"; cd "$ROOT/certificates/lean""#;
        folder.run(&format!(r#"{call}; ORTHO="$here/{name}" timeout 600 lake env lean "$here/Goal.lean""#)).exits(1)
    };
    with("slow").says("the time limit of 1 s");
    folder.run("test -e slow.pid && kill -0 $(cat slow.pid)").exits(1);
    folder.ok("sed -i 's/ortho 1/ortho 600/' Goal.lean");
    with("old").says("is too old");
}

#[test]
fn a_project_outside_the_checkout_requires_the_package_by_its_git_url() {
    let lakefile = "name = \"user\"\ndefaultTargets = [\"User\"]\n[[lean_lib]]\nname = \"User\"\n\
                    [[require]]\nname = \"ortho\"\nsubDir = \"certificates/lean\"\n";
    let folder = Folder::with("user/lakefile.toml", lakefile);
    folder.write(
        "user/User.lean",
        "module\nimport Ortho\npublic theorem swap (a b : Nat) : max a b = max b a := by ortho 600\n",
    );
    folder.ok(&format!(
        r#"{SNAPSHOT}
        echo "git = \"file://$PWD/source\"" >> user/lakefile.toml; cd user; cp ../source/certificates/lean/lean-toolchain .
        lake build --wfail; lake env leanchecker User"#
    ));
}

#[test]
fn every_rule_and_every_table_is_exported() {
    let folder = Folder::with("varied.ortho", VARIED);
    folder.write(
        "more.ortho",
        "theory mv\ngoal chang: (a -> b) -> b = (b -> a) -> a\ngoal sum: (a * b) -> b' = (b * a)' | (a -> (b * b)')\n\
         theory bl\ngoal hajek: ((a -> b) -> b) & ((b -> a) -> a) = a | b\ngoal share: a * (a -> (a & b)) <= b, c <= a ==> c * (a -> b) <= b\n\
         theory chain\ngoal total: a & b = a or a & b = b\n\
         theory none\npred r(x, y)\nop f(x)\naxiom forall x. exists y. r(x, y) and not r(y, x)\n\
         goal other: exists x y. x != y\nrefute loop: r(a, f(a)) iff r(f(a), a)\n",
    );
    folder.ok("for file in varied more; do ortho prove $file.ortho --certs all --timeout 600; done
        ortho prove more.ortho --methods arithmetic --certs linear --timeout 600 || true
        grep -l '\"linear\":.true' linear/*; grep -l '\"linear\":.false' linear/*; rm $(grep -l '\"polarity\"' all/*) || true");
    assert!(export(&folder, "all linear") > 30);
    folder.run("ortho export --to lean more.ortho -o varied.ortho").exits(2).says("no Lean file");
    let refused = |text: &str| folder.run(&format!("echo '{text}' | ortho export --to lean -")).exits(2);
    refused("theory hilbert\ngoal a <= a").says("Hilbert spaces");
    refused("theory abelian_l_group\nrefute a + b <= a").says("given by tables");
}

#[test]
#[ignore = "needs the corpus"]
fn the_lemmas_of_mathlib_are_proved() {
    let folder = Folder::new();
    let all = statements(&folder.ok("cat $CORPUS/wide/mathlib.ortho"));
    assert_eq!(all.len(), 295);
    let lines = String::from_iter(all.iter().map(|(_, statement)| format!("example {statement} := by ortho\n")));
    let own = folder.ok("grep -v ^import $CORPUS/wide/Mathlib.lean");
    assert_eq!(messages(&lean(&goals(&(lines + &own)), "Goals.lean")), []);
}

#[test]
#[ignore = "needs the corpus"]
fn a_sample_of_the_corpus_is_exported() {
    let folder = Folder::new();
    folder.ok("awk '!/^goal/ || NR % 12 == 0' $CORPUS/wide/fuzzy.ortho > fuzzy.ortho
        ortho prove fuzzy.ortho --certs all --timeout 600 --no-lemmas
        head -n 14 $CORPUS/magmas/laws.ortho | ortho implications - --certs all --timeout 600
        rm $(grep -l '\"rewriting\"' all/*) || true");
    assert!(export(&folder, "all") > 15);
}

#[test]
fn the_examples_of_the_manual_compile() {
    let folder = Folder::new();
    let pages = folder.ok(r#"cat "$ROOT"/docs/{lean,tutorial}.md"#);
    let blocks = Vec::from_iter(pages.split("```lean\n").skip(1).map(|block| block.split("```").next().unwrap()));
    assert!(blocks.len() > 3);
    let body = |(number, block): (usize, &&str)| {
        format!(
            "namespace Example{number}\n{}end Example{number}\n",
            block.replace("import Ortho", "").replace("infixl", "local infixl")
        )
    };
    folder.write("Manual.lean", format!("import Ortho\n{}", String::from_iter(blocks.iter().enumerate().map(body))));
    lean(&folder, "Manual.lean").exits(0);
}
