//! Countermodels that are large, infinite or the user's own, and structures with partial sums.

use crate::support::{Folder, ok, run, validation};

const MAGMA: &str = "theory none\nop x * y\n";
const MV: &str =
    "(x + y) + z = x + (y + z). x + y = y + x. o + x = x. x'' = x. o' + x = o'. (x' + y)' + y = (y' + x)' + x.";
const QUANDLE: &str = "x * x = x. (x * y) / y = x. (x / y) * y = x. (x * y) * z = (x * z) * (y * z).";
const MOUFANG: &str = r"x * (x \ y) = y. x \ (x * y) = y. (x / y) * y = x. (x * y) / y = x. e * x = x. x * e = x.
    ((x * y) * x) * z = x * (y * (x * z)).";
const COHERENT: &str = r#"-e "goal coherent: sum(a, b, u), a <= c', b <= c' ==> u <= c'""#;

fn assuming(axioms: &str) -> String {
    format!("formulas(assumptions).\n{axioms}\nend_of_list.\n")
}

#[test]
fn the_free_group_is_a_countermodel() {
    let folder = Folder::new();
    let prove = "ortho prove $ROOT/certificates/fixtures/3/infinite.ortho --methods saturation";
    let said = folder.run(&format!("{prove} --certs certs")).exits(0);
    said.says("abelian: refuted in group by the normal forms of 10 rewrite rules")
        .says("(x * y)' --> y' * x'")
        .says("x * y <--> y * x")
        .says("b * a has the normal form b * a");
    assert_eq!(folder.ok("ortho-check certs | grep -c refuted"), "4");
    folder.ok(&validation("certificates/schema.json", "certs/*"));
    let objects = folder.run(&format!("{prove} --json")).objects();
    assert_eq!(objects[0]["countermodel"]["rewriting"]["rules"][0]["left"], "back(step(x))");
    folder.run("ortho export --to coq certs/onto.json").exits(2).says("rewrite rules");
}

#[test]
fn a_small_table_is_preferred_to_rules() {
    let folder = Folder::with("a.ortho", format!("{MAGMA}axiom x * y = y * x\nrefute (a * b) * c = a * (b * c)"));
    assert_eq!(folder.run("ortho prove a.ortho --json").objects()[0]["countermodel"]["size"], 2);
}

/// Over Z/n the law `x * (x * y) = y * x` has affine models that are not idempotent.
#[test]
fn structured_models_are_found_past_the_small_sizes() {
    let folder = Folder::with("a.ortho", format!("{MAGMA}axiom x * (x * y) = y * x\nrefute a * b = b * a"));
    let found = folder.run("ortho prove a.ortho --json --methods structured --start-size 15").exits(0).objects();
    let model = &found[0]["countermodel"];
    assert!(model["size"].as_u64() >= Some(15) && model["smallest"] == false, "{model}");
}

#[test]
fn the_users_structures_come_first() {
    let folder = Folder::with("a.ortho", format!("{MAGMA}axiom x * x = x\nrefute a * b = b * a"));
    // The first breaks the axiom, and the second obeys the goal.
    let tables = ["[[1,0],[1,1]]", "[[0,0],[0,1]]", "[[0,0,0],[1,1,1],[2,2,2]]"];
    let line =
        |table: &str| format!("{{\"size\":{},\"operations\":{{\"*\":{table}}}}}\n", table.matches('[').count() - 1);
    folder.write("own.json", tables.map(line).concat());
    let found = folder.run("ortho prove a.ortho --models own.json --json --certs certs").exits(0).objects();
    assert_eq!(found[0]["countermodel"]["operations"]["*"].to_string(), tables[2]);
    folder.ok("ortho check certs --against a.ortho");
    folder.write("few.json", line(tables[1]));
    assert_eq!(folder.run("ortho prove a.ortho --models few.json --json").objects()[0]["countermodel"]["size"], 2);
    folder.run("echo '{\"size\":' > cut.json; ortho prove a.ortho --models cut.json").exits(2).says("cut.json:1");
}

#[test]
fn what_is_listed_is_found() {
    let goal = "formulas(goals). (x * y) * z = x * (y * z). end_of_list.";
    let folder = Folder::with("moufang.in", assuming(MOUFANG) + goal);
    folder.run("ortho prove moufang.in --methods finite --timeout 60").exits(0).says("12 elements, smallest");
}

/// A finite MV-algebra is a product of chains, so there is one for each factorisation of the size.
#[test]
fn mv_algebras_are_listed_from_their_sum() {
    let folder = Folder::with("mv.in", assuming(MV));
    assert_eq!(folder.ok("ortho generate mv.in --size 8..12 | paste -s -d ,"), "8 3,9 2,10 2,11 1,12 4");
    let shards = folder.ok("for i in 0 1 2; do ortho generate mv.in --size 12 --shard $i/3; done | sort");
    assert_eq!(shards, folder.ok("ortho generate mv.in --size 12 | sort"));
}

#[test]
fn the_shards_of_quandles_are_the_whole_list() {
    let folder = Folder::with("quandles.in", assuming(QUANDLE));
    let whole = folder.ok("ortho generate quandles.in --size 7 | sort");
    assert_eq!(whole.lines().count(), 298);
    assert_eq!(folder.ok("for i in {0..4}; do ortho generate quandles.in --size 7 --shard $i/5; done | sort"), whole);
}

#[test]
fn effect_algebras_have_their_published_numbers() {
    let counts =
        |theory: &str| ok(&format!("echo 'theory {theory}' | ortho generate - --size 2..8 | cut -d ' ' -f 2 | xargs"));
    assert_eq!(counts("effect_algebra"), "1 1 3 4 10 14 40");
    // Below ten elements these are the orthomodular lattices.
    assert_eq!([counts("orthoalgebra"), counts("orthomodular_poset")], ["1 0 1 0 1 0 2"; 2]);
}

#[test]
fn a_diagram_with_a_short_loop_is_read_as_what_it_is() {
    let (triangle, square) = ("123,345,561.", "123,345,567,781.");
    let axioms = "grep -h ^axiom $ROOT/theories/{effect_algebra,orthoalgebra}.ortho | sed 's/^axiom /goal my_/'";
    for diagram in [triangle, square, "1234,456,671.", "123,345."] {
        let scan = format!(
            "(echo 'theory orthoalgebra'; {axioms}) > laws.ortho; echo {diagram} | ortho scan laws.ortho --models - --all"
        );
        assert_eq!(ok(&format!("{scan} | grep -c ^Passed")), "7", "{diagram}");
    }
    let coherence =
        |diagram| run(&format!("echo {diagram} | ortho scan --theory orthoalgebra {COHERENT} --models - --all"));
    coherence(triangle).says("FAILED");
    coherence(square).says("Passed");
    let prove = format!("echo {triangle} > wright; ortho prove --theory orthoalgebra {COHERENT} --models wright");
    run(&prove).exits(1).says("14 elements");
    run(&format!("ortho prove --theory orthomodular_poset {COHERENT}")).exits(0).says("proved");
    run(&format!("echo {triangle} | ortho draw -")).exits(0).says("<svg");
    run("echo 'theory effect_algebra' | ortho generate - --size 3 | ortho draw -").exits(0).says("<svg");
}

/// The only models are the cycles whose length is a multiple of 67.
#[test]
fn tables_may_have_more_than_64_elements() {
    let power = (0..67).fold("x".to_owned(), |term, _| format!("s({term})"));
    let folder = Folder::with("cycle.in", assuming(&format!("{power} = x. s(x) != x.")));
    folder.run("ortho prove cycle.in --methods finite --start-size 67 --timeout 100").exits(0).says("67 elements");
    folder.write("pairs.in", assuming("s(s(x)) = x. s(x) != x | x = c."));
    assert_eq!(folder.ok("ortho mace4 -n 71 -N 71 < pairs.in 2>/dev/null | grep -c ^interpretation"), "1");
}

#[test]
fn the_chain_of_three_effects_has_one_state() {
    let states = ok("echo 'theory effect_algebra' | ortho generate - --size 3 | ortho states --models - --witness");
    assert_eq!(states, "#1 (3) a state, no orthomodular lattice, 0 two-valued\n  a state: 1=1 2=1/2");
}
