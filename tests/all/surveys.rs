//! `ortho implications`, and the laws and the models that have names.

use crate::support::{Folder, ok, run};
use serde_json::{Value, json};

const LATTICES: &str = "theory lattice
include goal distributive, modular, meet_semidistributive, join_semidistributive
goal cancel: x & y = x & z, x | y = x | z ==> y = z
goal absorb: x & (x | y) = x
";

const SEMIGROUPS: &str = "theory none
op x * y
axiom (x * y) * z = x * (y * z)
goal left: x * y = x
goal right: x * y = y
goal band: x * x = x
goal rectangular: (x * y) * x = x
goal commutative: x * y = y * x
goal medial: ((x * y) * z) * w = ((x * z) * y) * w
goal null: x * y = z * w
";

fn covers(rows: &[Value]) -> Value {
    Value::from_iter(rows.iter().map(|row| json!([row["first_equivalent"], row["covers"]])))
}

#[test]
fn the_classes_and_their_covers_are_those_of_the_literature() {
    let folder = Folder::with("laws.ortho", LATTICES);
    let rows = folder.run("ortho implications laws.ortho --json --timeout 600").exits(0).objects();
    let expected = json!([
        ["distributive", ["modular", "meet_semidistributive", "join_semidistributive"]],
        ["modular", ["absorb"]],
        ["meet_semidistributive", ["absorb"]],
        ["join_semidistributive", ["absorb"]],
        ["distributive", []],
        ["absorb", []],
    ]);
    assert_eq!(covers(&rows), expected);
    let text = folder.ok("ortho implications laws.ortho --timeout 600 --output laws.svg; xmllint --noout laws.svg");
    assert!(
        text.starts_with("distributive <=> cancel\n") && text.contains("absorb\n  follows from the axioms"),
        "{text}"
    );
    assert!(folder.read("laws.svg").contains(">distributive, cancel<"));
    assert_eq!(folder.ok("ortho implications laws.ortho --timeout 600 --format dot | grep -c -e '->' -e ' -- '"), "6");
    folder.ok(r#"ortho implications laws.ortho --timeout 600 --format tikz | grep -F 'meet{\ttfamily\char95}semi'"#);
}

#[test]
fn a_pair_gets_its_chain_or_its_model() {
    let folder = Folder::with("laws.ortho", SEMIGROUPS);
    folder.ok("ortho implications laws.ortho --certs certs --timeout 600");
    let ask = |pair| folder.run(&format!("ortho implications laws.ortho --certs certs --json --pair {pair}"));
    let chain = ask("left band").exits(0).objects().remove(0);
    let names = Vec::from_iter(chain["steps"].as_array().unwrap().iter().map(|step| step["name"].as_str().unwrap()));
    assert_eq!(names, ["left_implies_rectangular", "rectangular_implies_band"]);
    let model = ask("rectangular left").exits(0).objects().remove(0)["steps"][0]["countermodel"].take();
    let table: Vec<Vec<usize>> = serde_json::from_value(model["operations"]["*"].clone()).unwrap();
    let [x, y] = ["x", "y"].map(|name| model["assignment"][name].as_u64().unwrap() as usize);
    assert!(table[x][y] != x && (0..table.len()).all(|x| table[x].iter().all(|&xy| table[xy][x] == x)));
    ask("left bnad").exits(2).says("did you mean `band`?");
}

#[test]
fn the_check_notices_any_certificate_that_is_missing_and_any_false_entry() {
    let folder = Folder::with("laws.ortho", SEMIGROUPS);
    folder.ok("ortho implications laws.ortho --certs certs --timeout 600; ortho-check certs");
    folder.run("ortho check certs --against laws.ortho").exits(0).says("0 unknown");
    let without = "for file in certs/*.json; do rm -rf fewer; cp -r certs fewer; rm fewer/${file#*/}
        ortho check fewer --against laws.ortho > /dev/null; echo $?; done | uniq";
    assert_eq!(folder.run(without).out, "1\n");
    let forged = r#"sed -i '/"name":"right"/s/"first_equivalent":"right"/"first_equivalent":"left"/' certs/*.jsonl"#;
    folder.run(&format!("{forged}; ortho check certs --against laws.ortho")).exits(1).says("implications.jsonl:2");
    // The same names for other laws, or other axioms, are another question.
    for edit in ["s/x \\* x = x/x * (x * x) = x/", "/^axiom/d"] {
        folder.ok("ortho implications laws.ortho --certs certs --timeout 600");
        folder.run(&format!("sed '{edit}' laws.ortho | ortho check certs --against -")).exits(1);
    }
}

#[test]
fn a_folder_saves_the_old_questions_and_keeps_other_files() {
    let folder = Folder::with("laws.ortho", SEMIGROUPS);
    folder.ok("ortho prove -e 'goal mine: a & b <= a' --certs certs");
    let whole = folder.ok("ortho implications laws.ortho --certs certs --json --timeout 600");
    // With no method that could settle a pair, all comes from the folder.
    let idle = "--methods integers --json --timeout 600";
    assert_eq!(folder.ok(&format!("ortho implications laws.ortho --certs certs {idle}")), whole);
    folder.write("laws.ortho", format!("{SEMIGROUPS}goal square: x * (x * x) = x * x\n"));
    let rows = folder.run(&format!("ortho implications laws.ortho --certs certs {idle}")).exits(1).objects();
    assert!(rows[..7].iter().all(|row| row["unknown"] == json!([]) || row["unknown"] == json!(["square"])));
    assert_eq!(rows[2]["unknown"], json!(["square"]));
    assert_eq!(rows[4]["unknown"], json!([]), "an old model is tried on the new law");
    let longer = folder.ok("ortho implications laws.ortho --certs certs --json --timeout 600");
    assert_eq!(longer, folder.ok("ortho implications laws.ortho --json --timeout 600"));
    folder.ok("ortho check certs --against laws.ortho; test -e certs/mine.json");
}

#[test]
fn shards_give_the_table_of_the_whole() {
    let folder = Folder::with("laws.ortho", SEMIGROUPS);
    folder.run("for i in 0 1 2; do ortho implications laws.ortho --into job --shard $i/3 --timeout 600 & done; wait");
    let merged = folder.ok("ortho implications laws.ortho --into job --methods integers --json");
    assert_eq!(merged, folder.ok("ortho implications laws.ortho --json --timeout 600"));
}

#[test]
fn unknown_pairs_are_named_and_unusable_lists_are_refused() {
    let folder = Folder::with("laws.ortho", SEMIGROUPS);
    folder
        .run("ortho implications laws.ortho --proofs-only --timeout 2")
        .exits(1)
        .says("unknown whether band implies left");
    run("printf 'goal a: x = y\\ntheory oml\\ngoal b: x = x' | ortho implications -")
        .exits(2)
        .says(":3: this law has another");
    run("echo 'theory oml' | ortho implications -").exits(2).says("a survey takes from 1");
    run("echo 'goal a: x &' | ortho implications -").exits(2).says(":1:");
}

#[test]
fn independence_tests_the_axioms_that_it_is_told() {
    let axioms = "theory none\nop x * y\nop e\naxiom left: e * x = x\naxiom right: x * e = x\naxiom twice: e * e = e";
    let folder = Folder::with("a.ortho", axioms);
    let rows = folder.run("ortho independence a.ortho --only twice,right --json --certs certs").exits(0).objects();
    let found = Value::from_iter(rows.iter().map(|row| json!([row["name"], row["axiom"]])));
    assert_eq!(found, json!([["right", "independent"], ["twice", "follows"]]));
    assert_eq!(
        folder.ok("ortho independence a.ortho --certs all > /dev/null; ortho-check all | grep -c ': refuted'"),
        "2"
    );
    folder.run("ortho independence a.ortho --only rigth").exits(2).says("did you mean `right`?");
}

/// The counts were computed apart from `ortho`, for the laws as Megill and Pavičić state them.
#[test]
fn the_named_laws_fail_in_the_named_lattices_as_often_as_they_should() {
    let folder = Folder::with("laws.ortho", "theory oml\ninclude goal go3, go4, oa3, oa4");
    let rows =
        folder.run("ortho scan laws.ortho --models L28,Peterson,Mayet,L36,L38,L42 --all --json").exits(0).objects();
    let counts = Vec::from_iter(rows.iter().map(|row| row["failures"].to_string().replace('"', "")));
    let expected = "0 0 48 2768 0 120 1440 96000 6 36 0 0 0 0 0 128 0 0 0 32 0 0 0 0";
    assert_eq!(counts.join(" "), expected);
    let holding = |laws: &str, models: &str| {
        let rows =
            run(&format!("ortho scan -e 'include goal {laws}' --theory lattice --models {models} --json")).objects();
        String::from_iter(rows.iter().map(|row| if row["holds"] == true { '+' } else { '-' }))
    };
    let laws = "distributive, modular, arguesian, meet_semidistributive, join_semidistributive, whitman, huhn1, huhn2";
    assert_eq!(holding(laws, "M3,N5,C3"), ["-++--+-+", "---+++-+", "++++++++"].concat());
    let rows = folder.run("ortho scan --theory oml -e 'include goal oa4, oa5' --models L46,L46-9 --json").objects();
    assert_eq!(Value::from_iter(rows.iter().map(|row| row["holds"].clone())), json!([true, false, true, false]));
    ok("ortho prove --timeout 600 --theory hilbert -e 'include goal oa3, go4, mayet3, orthoarguesian, orthomodular'");
    ok("printf 'include orthomodular\\ninclude goal weakly_orthomodular' | ortho prove - --timeout 600");
    run("ortho prove -e 'include goal modullar'").exits(2).says("did you mean `modular`?");
    run("ortho prove -e 'include oa2'").exits(2).says("`oa3` to `oa16`");
    run("ortho prove --theory lattice -e 'include goal go3'").exits(2).says("-e:1:14");
}

#[test]
fn terms_in_two_variables_have_96_forms() {
    let (mut random, mut terms) = (fastrand::Rng::with_seed(96), ["a", "b", "a'", "b'"].map(String::from).to_vec());
    let mut text = String::from("theory oml\n");
    for round in 0..3000 {
        let [x, y] = [(); 2].map(|()| terms[random.usize(..terms.len())].clone());
        let sign = ["&", "|", "->1", "->3", "<->", "<->", "<->"][random.usize(..7)];
        text += &format!("def d{round} := {x} {sign} {y}\nterm t{round}: d{round}\n");
        terms.push(format!("d{round}{}", if random.bool() { "'" } else { "" }));
        // Old terms stay likely, since long ones tend to be trivial.
        terms.extend(["a", "b'"].map(String::from).into_iter().filter(|_| round % 8 == 0));
    }
    let folder = Folder::with("terms.ortho", text);
    let rows = folder.run("ortho normalize terms.ortho --json --timeout 600").exits(0).objects();
    let forms = std::collections::BTreeSet::from_iter(rows.iter().map(|row| row["normal"].as_str().unwrap()));
    assert_eq!(forms.len(), 96);
    folder.ok("head -n 241 terms.ortho > few.ortho; ortho normalize few.ortho --certs certs --timeout 600
        ortho check certs --against few.ortho");
}

#[test]
#[ignore = "needs the corpus"]
fn the_laws_of_bol_moufang_type_give_fourteen_varieties() {
    let folder = Folder::new();
    let ran = folder.run("ortho implications $CORPUS/wide/bol-moufang.ortho --certs certs --timeout 900");
    ran.exits(0).says("60 laws in 14 classes");
    folder.ok("ortho check certs --against $CORPUS/wide/bol-moufang.ortho");
}
