//! Finite algebras of any signature: their laws, their free algebras, and their files.

use crate::support::{Folder, ok, run};
use serde_json::{Value, json};

fn random_table(size: usize, random: &mut fastrand::Rng) -> Vec<Vec<usize>> {
    Vec::from_iter((0..size).map(|_| Vec::from_iter((0..size).map(|_| random.usize(..size)))))
}

fn magma(table: &[Vec<usize>]) -> String {
    json!({ "size": table.len(), "operations": { "*": table } }).to_string()
}

/// The terms in `x` and `y` with at most two operations, each with its values.
fn term_functions(table: &[Vec<usize>]) -> Vec<(String, Vec<usize>)> {
    let size = table.len();
    let variables = [("x", size), ("y", 1)]
        .map(|(name, stride)| (name.to_owned(), Vec::from_iter((0..size * size).map(|cell| cell / stride % size))));
    let products = |left: &[(String, Vec<usize>)], right: &[(String, Vec<usize>)]| {
        let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
        let values = |a: &[usize], b: &[usize]| Vec::from_iter(a.iter().zip(b).map(|(&x, &y)| table[x][y]));
        Vec::from_iter(pairs.map(|(a, b)| (format!("({} * {})", a.0, b.0), values(&a.1, &b.1))))
    };
    let once = products(&variables, &variables);
    [variables.to_vec(), products(&once, &variables), products(&variables, &once), once].concat()
}

#[test]
fn the_listed_laws_hold_and_give_every_other_of_their_size() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..12 {
        let table = random_table(2 + round % 2, &mut random);
        let folder = Folder::with("model", magma(&table));
        let listed = folder.ok("ortho laws --models model --variables 2 --size 2 --timeout 600 | tee laws.ortho");
        if listed.contains("goal") {
            let rows = folder.run("ortho scan laws.ortho --models model --json").exits(0).objects();
            assert!(rows.iter().all(|row| row["holds"] == true), "{listed}");
        }
        let terms = term_functions(&table);
        let first = |values| &terms.iter().find(|term| &term.1 == values).unwrap().0;
        let goals =
            terms.iter().enumerate().map(|(at, (term, values))| format!("\ngoal g{at}: {term} = {}", first(values)));
        folder.write("all.ortho", listed.replace("goal ", "axiom ") + &String::from_iter(goals));
        folder.ok("ortho prove all.ortho --timeout 600");
    }
}

#[test]
fn familiar_algebras_get_their_familiar_laws() {
    let laws = |arguments: &str| {
        let rows = run(&format!("{arguments} --json --timeout 600")).exits(0).objects();
        Vec::from_iter(rows.iter().map(|row| row["law"].as_str().unwrap().to_owned()))
    };
    assert_eq!(laws("printf '0 0\\n1 1' | ortho laws --models -"), ["x * y = x"]);
    let folder = Folder::new();
    folder.ok("ortho laws --models C2 --size 3 --timeout 600 | sed 's/^goal/axiom/' > laws.ortho
        test $(grep -c ^axiom laws.ortho) = 1; echo 'include goal distributive' >> laws.ortho; ortho prove laws.ortho");
    assert_eq!(laws("ortho laws --models C2 --size 3 --theory distributive"), [""; 0]);
    let cancellation = laws("printf '0 1 2\\n1 2 0\\n2 0 1' | ortho laws --models - --size 1 --quasi=2");
    assert!(cancellation.iter().any(|law| law.contains("==>")), "{cancellation:?}");
    run("ortho laws --models N5 --theory modular").exits(2).says("modular");
    run("ortho laws --models M3 --variables 17").exits(2).says("16");
}

#[test]
fn a_separating_law_holds_on_one_side_and_fails_on_the_other() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..20 {
        let [ours, theirs] = [2, 3].map(|size| random_table(size, &mut random));
        let folder = Folder::with("ours", magma(&ours));
        folder.write("theirs", magma(&theirs));
        let ran = folder.run("ortho laws --models ours --separate theirs --json --timeout 2");
        for row in ran.objects().iter().filter(|row| row["in_variety"] == false) {
            folder.write("law.ortho", format!("theory none\nop x * y\ngoal {}", row["law"].as_str().unwrap()));
            let holds = |side: &str| {
                folder.run(&format!("ortho scan law.ortho --json --models {}", row[side])).objects()[0]["holds"].clone()
            };
            assert_eq!([holds("holds_in"), holds("against")], [true, false], "{row}");
        }
        assert!(!ran.objects().is_empty());
    }
    let inside = |pair: &str| {
        let rows = run(&format!("ortho laws --json --timeout 600 --models {pair}")).exits(0).objects();
        Value::from_iter(rows.iter().map(|row| row["in_variety"].clone()))
    };
    assert_eq!(inside("M3 --separate N5"), json!([false, false]));
    assert_eq!(inside("N5 --separate C4"), json!([true, false]));
    // No law of three variables tells these apart.
    assert_eq!(inside("M3 --separate M4"), json!([false, true]));
}

#[test]
fn free_algebras_have_their_known_sizes() {
    let kleene = r#"{"size":3,"operations":{"m":[[0,0,0],[0,1,1],[0,1,2]],"j":[[0,1,2],[1,1,2],[2,2,2]],"c":[2,1,0]}}"#;
    for (algebra, generators, size) in [
        ("0 1 2\n1 2 0\n2 0 1", "a,b,c", "27"),
        ("0 0\n0 1", "a,b,c,d", "15"),
        ("1 1\n1 0", "a,b", "16"),
        (kleene, "a", "4"),
        (kleene, "a,b", "82"),
    ] {
        let folder = Folder::with("f", algebra);
        let free = format!("ortho free --variety f --poset {generators}");
        assert_eq!(folder.ok(&format!("{free} --count")), size);
        assert_eq!(folder.ok(&format!("{free} | sort -u | wc -l")), size);
        folder.run(&format!("{free} --model > free; ortho isofilter free --json")).says(&format!("\"size\":{size},"));
    }
    let both_ways = "echo '[[1,1],[1,0]]' > f; ortho free --variety f --poset a,b --model > free
        ortho laws --models f --separate free --timeout 600 | grep -c 'lies in the variety'";
    assert_eq!(ok(both_ways), "2");
    assert_eq!(ok("ortho free --variety MO2 --poset a,b --count"), "96");
}

#[test]
fn a_cayley_table_is_read_as_people_write_it() {
    let expected = magma(&[vec![1, 0, 2], vec![2, 2, 0], vec![0, 1, 1]]);
    for text in [
        "1 0 2\n2 2 0\n0 1 1\n",
        "2 1 3\r\n3 3 1\r\n1 2 2",
        "# a table\n1,0,2\n2,2,0\n0,1,1\n\n",
        "1\t0\t2\n2\t2\t0\n0\t1\t1",
        "[ [ 2, 1, 3 ],\n  [ 3, 3, 1 ],\n  [ 1, 2, 2 ] ]",
        "[[1, 0, 2], [2, 2, 0], [0, 1, 1]]",
    ] {
        assert_eq!(Folder::with("f", text).ok("ortho isofilter f --json"), expected, "{text}");
    }
    for (text, cause) in [("0 1 2\n1 2 0", "is square"), ("0 1\n1 5", "from 0 to 1"), ("1 1\n1 1", "from 0 or from 1")]
    {
        Folder::with("f", text).run("ortho isofilter f").exits(2).says("f:1").says(cause);
    }
}

const CHAIN: &str = "<basicAlgebra><algName>two</algName><cardinality>2</cardinality><operations><op>
    <opSymbol><opName>f</opName><arity>2</arity></opSymbol>
    <opTable><intArray><row r=\"[0]\">1,1</row><row r=\"[1]\">0,1</row></intArray></opTable>
    </op></operations></basicAlgebra>";

#[test]
fn the_files_of_uacalc_are_read_and_written() {
    let file = |algebra: &str| format!("<?xml version=\"1.0\"?>\n<algebra>{algebra}</algebra>\n");
    let read = |text: &str| Folder::with("f.ua", text).run("ortho isofilter f.ua --json");
    assert_eq!(read(&file(CHAIN)).exits(0).objects()[0]["operations"]["f"], json!([[1, 1], [0, 1]]));
    let square = format!("<powerAlgebra><power>2</power><root>{CHAIN}</root></powerAlgebra>");
    let implication = json!([[3, 3, 3, 3], [2, 3, 2, 3], [1, 1, 3, 3], [0, 1, 2, 3]]);
    assert_eq!(read(&file(&square)).exits(0).objects()[0]["operations"]["f"], implication);
    read(&file(&CHAIN.replace("0,1<", "0,2<"))).exits(2).says("f.ua:4").says("`2` is not a number from 0 to 1");
    read(&file(&CHAIN.replace("0,1<", "0<"))).exits(2).says("has 3 entries");
    read(&format!("<algebra>{}", "<a>".repeat(100_000))).exits(2).says("nested");
    let whole = file(CHAIN);
    (1..whole.len() - 1).step_by(7).for_each(|end| _ = read(&whole[..end]).exits(2));

    let folder = Folder::with(
        "monoids.ortho",
        "theory none\nop x * y\nop e\naxiom (x * y) * z = x * (y * z) and e * x = x and x * e = x",
    );
    for kind in ["monoids.ortho --size 4", "ortholattices --size 8", "mtl --size 4"] {
        folder.ok(&format!("ortho generate {kind} --format ua > all.ua; xmllint --noout all.ua"));
        let count = folder.ok(&format!("ortho generate {kind} --count"));
        assert_eq!(folder.ok("ortho isofilter all.ua --count"), count, "{kind}");
    }
    assert_eq!(folder.ok("ortho scan --theory mtl -e 'a * a = a' --models all.ua | grep -c ^Passed"), "2");
}
