//! `ortho states`, and hypergraphs as the Kochen-Specker literature writes them.

use crate::support::{Folder, ok, run};
use serde_json::{Value, json};

const CABELLO: &str = "1234,4567,789A,ABCD,DEFG,GHI1,I29B,35CE,68FH.";
const PETERSON: &str = "123,345,567,789,9AB,BC1,2D8,4EA,6FC,DEF.";

fn states(lines: &str, flags: &str) -> Vec<Value> {
    Folder::with("in", lines).run(&format!("ortho states --models in --json {flags}")).exits(0).objects()
}

#[test]
fn the_figures_for_diagrams_without_feet_come_out() {
    for (blocks, figures) in [(9, [25, 1, 760]), (10, [114, 7, 4045])] {
        let rows = states(&ok(&format!("ortho generate greechie --blocks {blocks} --no-feet")), "");
        let two_valued = rows.iter().map(|row| row["two_valued"].as_str().unwrap().parse::<usize>().unwrap()).sum();
        assert_eq!([rows.len(), rows.iter().filter(|row| row["strong"] == false).count(), two_valued], figures);
        assert!(rows.iter().all(|row| row["any"] == true));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_figures_for_the_named_diagrams_come_out() {
    let expected = [5, 8, 11, 14, 6, 20, 18, 31, 30].iter().zip(1..).map(|(count, model)| {
        json!({ "model": model, "any": true, "strong": ![5, 6].contains(&model), "two_valued": count.to_string() })
    });
    assert_eq!(states(&ok("cat $CORPUS/named.gre"), ""), expected.collect::<Vec<_>>());
    let case = states(&ok("cat $CORPUS/../cases/models/with-vectors.mmp"), "");
    assert_eq!(case[0]["vectors"], json!({ "dimension": 3, "missing": 4, "faults": [] }));
}

#[test]
fn a_lattice_has_the_states_of_its_diagram() {
    let diagrams = format!("123,345,567.\n1234,456.\n{PETERSON}\n");
    let tables = Folder::with("in", &diagrams).ok(r#"ortho isofilter in --json | sed 's/,"diagram":"[^"]*"//'"#);
    assert_eq!(states(&tables, ""), states(&diagrams, ""));
    // The hexagon, MO2 and the lattice of one element.
    let rows = states(&ok("ortho generate ortholattices --size 6; ortho generate ortholattices --size 1"), "");
    let answers: Vec<_> = rows.iter().map(|row| json!([row["any"], row["strong"], row["two_valued"]])).collect();
    assert_eq!(answers, [json!([true, false, "2"]), json!([true, true, "4"]), json!([false, true, "0"])]);
}

#[test]
fn two_valued_states_are_counted_without_listing() {
    let chain: Vec<_> =
        (0..100).map(|block| format!("{} {} {}", 2 * block + 1, 2 * block + 2, 2 * block + 3)).collect();
    let fibonacci = (0..100).fold((1u128, 2u128), |(a, b), _| (b, a + b)).1;
    let row = &states(&chain.join(" "), "--timeout 600")[0];
    assert_eq!((&row["two_valued"], &row["strong"]), (&fibonacci.to_string().into(), &true.into()));
}

#[test]
fn the_witness_is_a_strong_set() {
    // It has too few two-valued states, so some of the set come from linear programs.
    let line = "123,456,789,ABC,7AD,4BE,58F,1CF,29E.";
    let blocks: Vec<_> = line.trim_end_matches('.').split(',').collect();
    let set = states(line, "--witness")[0]["strong_set"].as_array().unwrap().clone();
    let weight = |state: &Value, atom: char| {
        let parts: Vec<f64> = state[atom.to_string()].as_str().unwrap_or("0").split('/').flat_map(str::parse).collect();
        parts[0] / parts.get(1).unwrap_or(&1.0)
    };
    for (state, block) in set.iter().flat_map(|state| blocks.iter().map(move |block| (state, block))) {
        assert!((block.chars().map(|atom| weight(state, atom)).sum::<f64>() - 1.0).abs() < 1e-12);
    }
    let atoms = blocks.concat();
    for (a, b) in atoms.chars().flat_map(|a| atoms.chars().map(move |b| (a, b))) {
        let are_orthogonal = a != b && blocks.iter().any(|block| block.contains(a) && block.contains(b));
        assert_eq!(set.iter().any(|state| weight(state, a) == 1.0 && weight(state, b) > 0.0), !are_orthogonal);
    }
}

#[test]
fn a_reason_names_its_blocks() {
    // Three rows and four columns cannot have the same weight.
    run("echo '1234,5678,9ABC,159,26A,37B,48C.' | ortho states --models - --witness").exits(0).says(
        "no state: the blocks 1234, 5678, 9ABC have each atom at least as often as 159, 26A, 37B, 48C, but are fewer",
    );
    assert_eq!(states(PETERSON, "--witness")[0]["not_strong"]["atoms"].as_array().unwrap().len(), 2);
}

#[test]
fn it_filters_between_generate_and_scan_and_in_shards() {
    let folder = Folder::new();
    let weak = folder.ok(
        "ortho generate greechie --blocks 10 --no-feet | tee all | ortho states --models - --without strong | sort",
    );
    assert_eq!(weak.lines().count(), 7);
    let shards =
        "for i in 0 1 2; do ortho states --models all --without strong --with any --shard $i/3 --into run; done";
    assert_eq!(folder.ok(&format!("{shards}; ortho merge run | sort")), weak);
    folder.run("ortho states --models all --with strong --shard 0/3 --into run").exits(2).says("another job");
    let law = "goal go: (a ->1 b) & (b ->1 c) & (c ->1 a) <= a ->1 c";
    assert_eq!(
        folder.ok(&format!("ortho states --models all --with strong | ortho scan -e '{law}' --models - --fails go")),
        ""
    );
    assert_eq!(
        folder.ok("ortho states --generate 'greechie --blocks 10 --no-feet' --without strong --first | wc -l"),
        "1"
    );
}

#[test]
fn a_derived_law_holds_in_hilbert_space_and_fails_in_its_diagram() {
    for (line, implied, by) in [
        (PETERSON, json!(true), json!(["godowski 4"])),
        ("123,145,267,489,68A,1BC,ABD,7EF,9GH,EGI,DIJ.", Value::Null, Value::Null),
        ("123,145,267,489,68A,1BC,2DE,BFG,DFH,9GI,IJK,7JL,EKM.", json!(false), Value::Null),
        ("L6:1.2,3,4,5,5;c=5.4.3.2.1.0", json!(true), json!(["orthomodular"])),
    ] {
        let folder = Folder::with("in", line);
        let law = &states(line, "--law --timeout 600")[0]["law"];
        assert_eq!((&law["implied"], &law["by"]), (&implied, &by), "{law}");
        folder.write("law.ortho", law["statement"].as_str().unwrap());
        folder.ok("ortho prove law.ortho --theory hilbert --timeout 600 --certs certs; ortho-check certs");
        folder.run("ortho scan law.ortho --models in").exits(0).says("FAILED #1");
    }
    assert_eq!(ok("echo '123,345.' | ortho states --models - --law"), "");
}

#[test]
fn kochen_specker_sets_are_told_from_others() {
    let rows = states(&format!("{CABELLO}\n1JKL,{CABELLO}\n12,23,31.\n123,345,561.\n"), "--witness");
    let told =
        |row: &Value| json!([row["any"], row["strong"], row["two_valued"], row["kochen_specker"], row["critical"]]);
    assert_eq!(told(&rows[0]), json!([true, null, "0", true, true]));
    assert_eq!((told(&rows[1]), &rows[1]["spare_block"]), (json!([true, null, "0", true, false]), &"1JKL".into()));
    assert_eq!(told(&rows[2]), json!([true, null, "0", false, false]));
    assert_eq!(told(&rows[3]), json!([true, null, "4", null, null]));
    assert_eq!(
        ok(&format!("printf '%s\\n' {CABELLO} 1JKL,{CABELLO} 123. | ortho states --models - --with critical")),
        CABELLO
    );
}

#[test]
fn vectors_are_checked_exactly() {
    let cabello = "1={0,0,0,1},2={0,0,1,0},3={1,-1,0,0},4={1,1,0,0},5={0,0,1,1},6={1,-1,1,-1},7={1,-1,-1,1},8={1,1,1,1},\
        9={1,0,0,-1},A={0,1,-1,0},B={1,0,0,1},C={1,1,1,-1},D={-1,1,1,1},E={1,1,-1,1},F={1,0,1,0},G={0,1,0,-1},\
        H={1,0,-1,0},I={0,1,0,0}";
    let line = format!("1234,4567,789A,ABCD,DEFG,68GH,1FHI,29BI,35CE. {{{cabello}}}");
    let ran = Folder::with("in", &line).run("ortho states --models in").exits(0);
    ran.says("a critical Kochen-Specker set; its vectors realise it in dimension 4");
    for (vectors, fault) in [
        ("1={1,w,w2}, 2={1,w^2,ω}, 3={1,1,1}", None),
        ("1={1,i,0},2={i,1,0},3={0,0,0.5}", None),
        ("1={Sqrt[2],1,0},2={-1/√2,1,0},3={0,0,2sqrt(3)}", None),
        ("1={phi,1,0},2={phi-1,-1,0},3={0,0,(1+i)/2}", None),
        ("1={sqrt(2),1,0},2={1,-1.41421356237309504880,0}", Some("1 and 2 share a block, but are not orthogonal")),
        ("1={1,i,0},2={1,i,0}", Some("1 and 2 share a block, but are not orthogonal")),
        ("1={1,w,0},4={w2,1,0}", Some("1 and 4 are the same ray")),
        ("1={0,1+w+w2,0}", Some("the vector of 1 is 0")),
        ("1={0,0,1},2={0,1}", Some("2 has 2 coordinates, not 3")),
        ("1={0,1}", Some("the block 123 does not fit in dimension 2")),
    ] {
        let ran = Folder::with("in", format!("123,345. {{{vectors}}}")).run("ortho states --models in --json");
        assert_eq!(ran.exits(fault.is_some().into()).objects()[0]["vectors"]["faults"], json!(Vec::from_iter(fault)));
    }
}

#[test]
fn a_hypergraph_is_drawn_and_a_diagram_with_vectors_is_a_model() {
    for line in [CABELLO, "12,23,34,45,51.", "1234,3456,1256.", "1.", "123456789ABC,CD,D."] {
        let atoms: std::collections::BTreeSet<_> = line.chars().filter(char::is_ascii_alphanumeric).collect();
        let picture = ok(&format!("ortho draw '{line}' --format svg"));
        assert!(picture.matches("<circle").count() == atoms.len() && !picture.contains("NaN"), "{line}");
    }
    let folder = Folder::with("in", "#$%,%&'. {#={0,0,1},'={1,1,0}}\n{|},}~1. {}={0,0,1}}\n");
    folder.run("ortho scan -e 'a C b' --models in").exits(0).says("FAILED #1 (5/2/12)").says("FAILED #2 (5/2/12)");
    folder.run("ortho draw in --format text").exits(0).says("# = (0,0,1)");
    assert_eq!(ok(&format!("ortho draw {CABELLO} --hasse --format svg | grep -c '<circle'")), "92");
    run("ortho draw 1234,3456,1256. --hasse").exits(2).says("share more than one atom");
}

#[test]
fn bad_lines_are_named_and_the_others_answered() {
    for (line, cause) in [
        ("121.", "repeats an atom"),
        ("123,,345.", "a block has no atom"),
        ("123. {4={0,0,1}}", "`4` has a vector, but is in no block"),
        ("123. {1={0,0,1},1={0,1,0}}", "`1` has two vectors"),
        ("123. {1={0,0,1/0}}", "`1/0` is no coordinate"),
        ("123. {1={0 1,1}}", "`0 1` is no coordinate"),
        ("123. {1={0,((9^99)^99)^99}}", "too large"),
        ("123. {1={0,0,1}", "closing"),
        ("123. {1=(0,0,1)}", "expected a vector"),
        ("L5:1.2,3,4,4", "it is no ortholattice"),
    ] {
        let folder = Folder::with("in", format!("123.\n{line}\n12.\n"));
        folder.run("ortho states --models in").exits(2).says("in:2: ").says(cause).says("#3 (2/1)");
    }
    let chain: Vec<_> =
        (0..1500).map(|block| format!("{} {} {}", 2 * block + 1, 2 * block + 2, 2 * block + 3)).collect();
    Folder::with("in", chain.join(" "))
        .run("ortho states --models in --timeout 0.01")
        .exits(1)
        .says("which --timeout raises");
}
