//! Finite structures of any signature, through `scan`, `isofilter`, `draw` and `congruences`.

use crate::support::{Folder, ok};
use serde_json::json;

/// One structure in each style that LADR writes.
const STYLES: [(&str, &str); 9] = [
    (
        "standard",
        "list(interpretations).\ninterpretation( 3, [number = 1,seconds = 0], [ % a comment.\n    function(\\(_,_), [0,0,0,1,1,1,2,2,0]),\n    \
         function(e, [2]),\n    relation(<=(_,_), [1,1,1,0,1,0,0,0,1])]). end_of_list.\n",
    ),
    (
        "old",
        "interpretation(3, [function(_ \\ _, [0,0,0,1,1,1,2,2,0]), function(e,[2]), predicate(_ <= _, [1,1,1,0,1,0,0,0,1])]).",
    ),
    (
        "portable",
        "[\n  [3,\n    [ \"=(number,1)\" ],\n    [\n      [\"function\", \"\\\", 2,\n [\n [ 0, 0, 0],\n [ 1, 1, 1],\n [ 2, 2, 0]\n ]\n ],\n \
         [\"function\", \"e\", 0,\n 2\n ],\n [\"relation\", \"<=\", 2, [[1,1,1],[0,1,0],[0,0,1]]]\n    ]\n  ]\n]\n",
    ),
    (
        "tabular",
        "% number = 1\n\n% Interpretation of size 3\n\n \\ : \n   | 0 1 2\n ---+----\n 0 | 0 0 0\n 1 | 1 1 1\n 2 | 2 2 0\n\n e : 2\n\n \
         <= : \n   | 0 1 2\n ---+----\n 0 | 1 1 1\n 1 | 0 1 0\n 2 | 0 0 1\n",
    ),
    (
        "raw",
        "% Interpretation of size 3\n\n% Function \\ / 2 : \n\n 0 0 0\n 1 1 1\n 2 2 0\n\n% Function e / 0 : \n\n 2\n\n\
         % Relation <= / 2 : \n\n 1 1 1\n 0 1 0\n 0 0 1\n",
    ),
    (
        "cooked",
        "% Interpretation of size 3\n\n\\(0,0) = 0.\n\\(0,1) = 0.\n\\(0,2) = 0.\n\\(1,0) = 1.\n\\(1,1) = 1.\n\\(1,2) = 1.\n\\(2,0) = 2.\n\
         \\(2,1) = 2.\n\\(2,2) = 0.\n\ne = 2.\n\n  <=(0,0).\n  <=(0,1).\n  <=(0,2).\n- <=(1,0).\n  <=(1,1).\n- <=(1,2).\n- <=(2,0).\n\
         - <=(2,1).\n  <=(2,2).\n",
    ),
    (
        "tex",
        "\\begin{table}[H]  \\centering % size 3\ne: 2 \\hspace{.5cm}\n\\begin{tabular}{r|rrr}\n\\: & 0 & 1 & 2\\\\\n\\hline\n 0 & 0 & 0 & 0 \\\\\n \
         1 & 1 & 1 & 1 \\\\\n 2 & 2 & 2 & 0\n\\end{tabular} \\hspace{.5cm}\n\\begin{tabular}{r|rrr}\n<=: & 0 & 1 & 2\\\\\n\\hline\n \
         0 & 1 & 1 & 1 \\\\\n 1 & 0 & 1 & 0 \\\\\n 2 & 0 & 0 & 1\n\\end{tabular}\n\\caption{ }\n\\end{table}\n",
    ),
    (
        "xml",
        "<?xml version=\"1.0\"?>\n<interps>\n<interp size=\"3\" number=\"1\">\n<op0 type=\"function\"><sym><![CDATA[e]]></sym><v>2</v></op0>\n\
         <op2 type=\"function\"><sym><![CDATA[\\]]></sym><v>0</v><v>0</v><v>0</v><v>1</v><v>1</v><v>1</v><v>2</v><v>2</v><v>0</v></op2>\n\
         <op2 type=\"relation\"><sym><![CDATA[<=]]></sym><v>1</v><v>1</v><v>1</v><v>0</v><v>1</v><v>0</v><v>0</v><v>0</v><v>1</v></op2>\n\
         </interp>\n</interps>\n",
    ),
    (
        "json",
        r#"{"size":3,"operations":{"e":2,"\\":[[0,0,0],[1,1,1],[2,2,0]]},"relations":{"<=":[[true,true,true],[0,1,0],[0,0,1]]}}"#,
    ),
];

fn interpretation(size: usize, entries: &str) -> String {
    format!("interpretation({size}, [], [{entries}]).\n")
}

fn cyclic_group(n: usize) -> String {
    let sums: Vec<_> = (0..n * n).map(|cell| (cell / n + cell % n) % n).collect();
    let negatives: Vec<_> = (0..n).map(|x| (n - x) % n).collect();
    interpretation(n, &format!("function(+(_,_), {sums:?}), function(-(_), {negatives:?})"))
}

/// Whether each goal of `laws` holds in each model.
fn verdicts(laws: &str, models: &str) -> serde_json::Value {
    let folder = Folder::with("laws.ortho", laws);
    folder.write("m", models);
    folder
        .run("ortho scan laws.ortho --models m --json")
        .exits(0)
        .objects()
        .iter()
        .map(|row| row["holds"].clone())
        .collect()
}

#[test]
fn every_style_gives_the_same_structure() {
    let expected = json!({
        "size": 3,
        "operations": { "\\": [[0, 0, 0], [1, 1, 1], [2, 2, 0]], "e": 2 },
        "relations": { "<=": [[1, 1, 1], [0, 1, 0], [0, 0, 1]] },
    });
    for (style, text) in STYLES {
        let folder = Folder::with("m", text);
        for filter in
            ["cat m", "ortho isofilter m", "ortho isofilter m --format mace4", "ortho isofilter m --format line"]
        {
            let read = folder.run(&format!("{filter} | ortho isofilter --json")).exits(0);
            assert_eq!(read.objects(), std::slice::from_ref(&expected), "{style}: {filter}");
        }
    }
}

#[test]
fn a_fault_has_its_line_and_spares_the_next_model() {
    let faults = [
        ("interpretation(2, [], [relation(p(_), [0,2])]).", "`2` in `p` is not 0 or 1"),
        ("interpretation(2, [], [function(f(_), [0,-])]).", "`-` in `f` is not an element"),
        ("interpretation(2, [], [function(f(_), [0])]).", "`f` has 1 values"),
        ("interpretation(2, [], [function(e, [0]), function(e, [1])]).", "`e` is given twice"),
        ("interpretation(2, [], [fonction(e, [0])]).", "expected `function`"),
        ("interpretation(2, [], [function(e, [0]),", "the interpretation is cut off"),
        ("[2, [], [[\"function\", \"e\", 0, 1]", "the interpretation is cut off"),
        ("% Interpretation of size 2\n p : \n 0 1\n ----\n 1 0", "the style `tabular` does not say whether `p`"),
        ("% Interpretation of size 2\nf(0) = 1.\nf(0) = 0.", "`f` needs one value for each tuple"),
        (
            "\\begin{table} % size 2\n% table for arity 3 function t not printed.\n\\end{table}",
            "the style `tex` leaves out",
        ),
        ("    --+----", "the tables that `mace4 -p 1` prints"),
        (r#"{"size":2,"relations":{"p":[0,2]}}"#, "an entry of \"p\" is not 0 or 1"),
        (r#"{"size":2,"operations":[0]}"#, "\"operations\" must be an object"),
    ];
    for (text, cause) in faults {
        let folder = Folder::with("m", format!("\n{text}\n{}", cyclic_group(2)));
        assert_eq!(folder.run("ortho isofilter m --count").exits(2).says(&format!("m:2: {cause}")).out, "");
        assert_eq!(folder.run("ortho isofilter m --json").exits(2).objects().len(), 1);
    }
}

#[test]
fn classes_are_counted_over_all_tables() {
    // Binary relations on three points (A000595), and groupoids on two (A001329) under two names.
    let all = |kind: &str, size: usize| -> String {
        let table = |code: usize| (0..size * size).map(|bit| code >> bit & 1).collect::<Vec<_>>();
        (0..1 << (size * size)).map(|code| interpretation(size, &format!("{kind}(_,_), {:?})", table(code)))).collect()
    };
    let count =
        |models: String| Folder::with("m", models).ok("ortho isofilter m --canonical | ortho isofilter --count");
    assert_eq!(count(all("relation(r", 3)), "104");
    assert_eq!(count(all("function(f", 2)), "10");
    // Beside a lattice, which has no automorphism, each table is a class of its own.
    let chain = "function(^(_,_), [0,0,0,1]), function(v(_,_), [0,1,1,1]), ";
    for table in ["relation(r", "function(*", "function(@"] {
        assert_eq!(count(all(&format!("{chain}{table}"), 2)), "16", "{table}");
    }
}

#[test]
fn a_skew_lattice_is_no_lattice() {
    let skew = interpretation(2, "function(^(_,_), [0,0,1,1]), function(v(_,_), [0,1,0,1])");
    Folder::with("m", &skew)
        .run("ortho scan --theory lattice -e a=a --models m")
        .says("its join is not idempotent, comm");
    let laws = "theory none\nop x & y\nop x | y\ngoal x & y = y & x\ngoal x & y = y | x\n";
    assert_eq!(verdicts(laws, &skew), json!([false, true]));
}

#[test]
fn a_statement_finds_tables_under_their_own_names() {
    let algebra = interpretation(2, "function(+(_,_), [0,1,1,1]), function(c(_), [1,0]), relation(top(_), [0,1])");
    let laws = "theory none\nop x + y\nop c(x)\npred top(x)\ngoal top(x + c(x))\ngoal top(x) iff top(c(x))\n\
        theory boolean\ngoal x & x' = 0\n";
    assert_eq!(verdicts(laws, &algebra), json!([true, false, true]));
    for format in ["json", "mace4"] {
        let rewritten = Folder::with("m", &algebra).ok(&format!("ortho isofilter m --format {format}"));
        assert_eq!(verdicts(laws, &rewritten), json!([true, false, true]));
    }
    let signs = "theory none\nop x ^ y\nop 1\npred x <= y\ngoal x ^ y <= x\ngoal x <= 1\ngoal x <= y\n";
    assert_eq!(
        verdicts(signs, &format!("L4:1.2,3,3\n{}", cyclic_group(3))),
        json!([true, true, false, null, null, null])
    );
    assert_eq!(verdicts("goal a <= a\ngoal a = a\n", &cyclic_group(3)), json!([null, null]));
}

#[test]
fn a_numeral_is_not_moved_by_automorphisms() {
    // Enough assignments for the evaluator to use the group.
    let laws = "theory none\nop x + y\nop 1\ngoal a = 1 or b = 1 or c = 1 or d = 1 or e = 1 or a + b = c + (d + e) or a = a + 1\n";
    let folder = Folder::with("m", cyclic_group(19));
    folder.write("laws.ortho", laws);
    let others = || (0..19).filter(|&x| x != 1);
    let sums = others().flat_map(|a| {
        others().flat_map(move |b| others().flat_map(move |c| others().map(move |d| 57 + a + b - c - d)))
    });
    let solutions = sums.filter(|e| e % 19 != 1).count();
    let rows = folder.run("ortho scan laws.ortho --models m --all --json").exits(0).objects();
    assert_eq!(rows[0]["failures"], 18usize.pow(5) - solutions);
}

#[test]
fn a_picture_shows_an_order_or_else_tables() {
    let vee = "1     2\n \\   /\n   0";
    let shape = |text: &str| text.split_whitespace().collect::<String>();
    let orders = [
        "function(f(_,_), [0,0,0,0,1,0,0,0,2])",
        "relation(r(_,_), [0,1,1,0,0,0,0,0,0])",
        "relation(>=(_,_), [1,0,0,1,1,0,1,0,1])",
    ];
    for entry in orders {
        let drawn = Folder::with("m", interpretation(3, entry)).ok("ortho draw m --format text");
        assert!(shape(&drawn).starts_with(&shape(vee)) && drawn.contains("the order of"), "{drawn}");
    }
    let folder = Folder::with("m", cyclic_group(2));
    let drawn = folder.ok("ortho draw m --format text --theory none -e 'op x + y' -e 'x + x = x'");
    assert!(drawn.contains("+ | 0 1\n--+----\n0 | 0 1\n1 | 1 0") && drawn.ends_with("fails at x = 1"), "{drawn}");
    folder.ok("for format in svg dot tikz; do ortho draw m --format $format | grep -q elements; done");
    folder.run("ortho isofilter m --format digraph6").exits(2).says("m:1: digraph6 cannot hold");
}

#[test]
fn congruence_lattices_are_the_known_ones() {
    let is = |models: &str, lattice: &str| {
        let classes =
            Folder::with("m", models).ok(&format!("(ortho congruences m; echo '{lattice}') | ortho isofilter --count"));
        assert_eq!(classes, "1", "{models}");
    };
    is("L5:1.2,3,4,4", "L5:1,2.3,4,4");
    is("L5:1.2.3,4,4,4", "L2:1");
    is("L1:", "L1:");
    is(&cyclic_group(12), "L6:1.2,3.4,4,5,5");
    // A residuum that the file does not have would leave the chain only three.
    let meet = "(_,_), [0,0,0,0,1,1,0,1,2])";
    is(
        &interpretation(3, &format!("function(^{meet}, function(*{meet}, function(v(_,_), [0,1,2,1,1,2,2,2,2])")),
        "L4:1.2,3,3",
    );
    let rows = Folder::with("m", cyclic_group(4)).run("ortho congruences m --json").exits(0).objects();
    assert_eq!(rows[0]["congruences"], json!([[[0], [1], [2], [3]], [[0, 2], [1, 3]], [[0, 1, 2, 3]]]));
    assert_eq!((&rows[0]["simple"], &rows[0]["subdirectly_irreducible"]), (&json!(false), &json!(true)));
    ok("echo L5:1.2,3,4,4 | ortho congruences --json | ortho draw");
    Folder::with("m", interpretation(9, "")).run("ortho congruences m").exits(2).says("m:1: the model has more than");
}

#[test]
fn filters_keep_the_groups_of_prime_and_of_prime_power_order() {
    let folder = Folder::with("m", (1..=12).map(cyclic_group).collect::<String>());
    let sizes = |flag: &str| -> serde_json::Value {
        folder
            .run(&format!("ortho isofilter m {flag} --json"))
            .exits(0)
            .objects()
            .iter()
            .map(|row| row["size"].clone())
            .collect()
    };
    assert_eq!(sizes("--simple"), json!([2, 3, 5, 7, 11]));
    assert_eq!(sizes("--subdirectly-irreducible"), json!([2, 3, 4, 5, 7, 8, 9, 11]));
}

#[test]
#[ignore = "needs LADR"]
fn with_ladr_its_styles_give_the_classes_that_its_isofilter_finds() {
    let folder =
        Folder::with("a.in", "formulas(sos). (x*y)*z = x*(y*z). x*x = x. x <= y <-> x*y = x. c*c' = c. end_of_list.");
    let expected =
        folder.ok("(mace4 -n3 -N3 -m -1 -f a.in || true) > out; interpformat < out | isofilter | grep -c '^interp'");
    assert_eq!(folder.ok("ortho isofilter out --count"), expected);
    for style in ["standard", "standard2", "portable", "tabular", "raw", "cooked", "tex", "xml"] {
        for wrap in ["", "wrap"] {
            let kept = format!("interpformat {style} {wrap} < out | ortho isofilter | isofilter wrap");
            assert_eq!(folder.ok(&format!("{kept} | ortho isofilter --count")), expected, "{style}");
        }
    }
}

#[test]
#[ignore = "needs LADR"]
fn with_ladr_mace4s_models_of_an_export_are_models_of_the_file() {
    let files = [
        "op v(x, y)\nop c(x)\nop unit\ntheory lattice\nop x * y\naxiom c(x) <= v(x, unit) * x\ngoal a & b = a\n",
        "theory none\nop x & y\nop x + y\nop x'\nop 0\nop all(x)\npred x <= y\npred é(x)\n\
         axiom x & 0 <= x' + all(x)\naxiom é(0)\ngoal x <= y or é(x)\n",
        "theory chain\ngoal a <= b\n",
        "theory mv\ngoal a * a = a\n",
    ];
    for file in files {
        let folder = Folder::with("f.ortho", file);
        folder.ok("ortho export --to prover9 f.ortho > f.in");
        let rows = folder.run("mace4 -m 3 -f f.in | ortho scan f.ortho --models - --json").exits(0).objects();
        assert!(rows.len() == 3 && rows.iter().all(|row| row["holds"] == false), "{file}: {rows:?}");
    }
}
