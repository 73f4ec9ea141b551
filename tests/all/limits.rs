//! The limits of `docs/limits.md`: input at a limit is taken, and one step past it is refused with a message.

use crate::client::{Client, URI};
use crate::support::run;
use serde_json::json;

/// `many COUNT FORMAT` prints the format for each number up to the count. `refuting THEORY EVIDENCE` checks a
/// countermodel to `a = 0`, and `godowski ZEROS` an instance of that law at 0. `doubling COUNT GOAL` puts a term that
/// doubles so many times in the place of `@`.
const HELPERS: &str = r#"many() { [ $1 = 0 ] || printf -- "$2" $(seq $1); }
refuting() { echo "{\"version\": 2, \"theory\": \"$1\", \"terms\": [{\"var\": \"a\"}, \"zero\"], \"axioms\": [], \"evidence\": $2,
        \"statement\": {\"name\": \"g\", \"hypotheses\": [], \"claim\": $3{\"eq\": [0, 1]}$4}}" > g.json; ortho check g.json; }
doubling() { printf 'op f(x, y)\npred p(x)\ndef d0 := a\n'; for n in $(seq $1); do echo "def d$n := f(d$((n - 1)), d$((n - 1)))"; done; echo "${2//@/d$1}"; }
godowski() { echo "{\"version\": 2, \"theory\": \"hilbert\", \"axioms\": [],
        \"terms\": [\"zero\", {\"not\": 0}, {\"join\": [0, 0]}$(printf ', {"meet": [%d, 2]}' $(seq 2 $N))],
        \"statement\": {\"name\": \"g\", \"hypotheses\": [{\"le\": [0, 1]}], \"claim\": {\"le\": [$((N + 1)), 2]}},
        \"evidence\": {\"proof\": {\"lemmas\": [], \"steps\": [[0, 1, {\"hypothesis\": 0}, []], [$((N + 1)), 2,
        {\"instance\": [{\"law\": \"godowski $1$N\"}, {$(many $N '"a%d": 0, ')$(many $((N - 1)) '"b%d": 0, ')\"b$N\": 0}]},
        [$(many $((2 * N - 1)) '0,%.0s')0]]]}}}" > g.json; ortho check g.json; }
"#;

/// Runs the script with `$N` at the limit, where it must print `taken`, and then past it.
#[track_caller]
fn check(limit: usize, script: &str, taken: &str, (status, refusal): (i32, &str)) {
    let with = |size: usize| run(&format!("{HELPERS}N={size}\n{script}"));
    let at = with(limit).says(taken);
    assert!(at.status < 2 && !at.out.contains(refusal) && !at.err.contains(refusal), "{}", at.err);
    with(limit + 1).exits(status).says(refusal);
}

#[test]
fn the_files_of_other_provers() {
    check(
        240,
        r#"echo "fof(a, conjecture, $(many $((N - 1)) '~%.0s') p)." > f.p; ortho prove f.p --timeout 100"#,
        "SZS status CounterSatisfiable",
        (1, "nested more than 240 deep"),
    );
    check(
        240,
        r#"echo "formulas(goals). $(many $((N - 1)) '-%.0s') p. end_of_list." > f.in; ortho prove f.in --timeout 100"#,
        "SZS status CounterSatisfiable",
        (1, "nested more than 240 deep"),
    );
    check(
        10_000,
        r#"echo "fof(a, axiom, $(many $N 'f(%.0s')c$(many $N ')%.0s') = c)." > f.p; ortho prove f.p --timeout 0.1"#,
        "f.p:1: f: ",
        (1, "nested more than 10000 deep"),
    );
    check(
        10_000,
        r#"echo "formulas(sos). $(many $((N - 2)) 'f(%.0s')c$(many $((N - 2)) ')%.0s') = c." > f.in; ortho prove f.in --timeout 0.1"#,
        "f.in:1: f: ",
        (1, "nested more than 10000 deep"),
    );
    check(
        200,
        r#"echo "fof(a, conjecture, $(many $N 'p%.0s'))." > f.p; ortho prove f.p --timeout 100"#,
        "refuted",
        (2, "limit of 200 bytes"),
    );
    check(
        200,
        r#"echo "formulas(goals). $(many $N 'p%.0s')." > f.in; ortho prove f.in --timeout 100"#,
        "refuted",
        (2, "limit of 200 bytes"),
    );
    check(
        1000,
        r#"echo "fof(a, axiom, p($(many $((N - 1)) '%d,')0)). thf(b, axiom, q)." > f.p; ortho prove f.p"#,
        "only first-order formulas",
        (1, "more than 1000 numbers"),
    );
    check(
        1000,
        r#"echo "fof(a, axiom, \$distinct($(many $((N - 1)) 'c%d,')c)). thf(b, axiom, q)." > f.p; ortho prove f.p"#,
        "only first-order formulas",
        (1, "more than 1000 distinct"),
    );
    check(
        1000,
        r#"echo "set(arithmetic). list(distinct). [$(many $((N - 1)) 'c%d,')c]." > f.in; ortho prove f.in"#,
        "`arithmetic` gives",
        (1, "more than 1000 distinct"),
    );
    // Each postfix operator costs an attempt for each symbol before it.
    check(
        10_997,
        r#"echo "formulas(sos). x$(many $N "'%.0s") = x." > f.in; ortho prove f.in"#,
        "nested more than 10000 deep",
        (2, "too many operators"),
    );
}

#[test]
fn names_in_the_language() {
    for statement in ["goal @ = b", "op @\ngoal @ = b", "pred @\ngoal @", "goal forall @. a = b"] {
        let script = format!(r#"printf '{statement}' | sed "s/@/$(many $N 'a%.0s')/" | ortho prove -"#);
        check(200, &script, "refuted", (2, "at most 200 bytes"));
    }
}

#[test]
fn clauses_in_saturation() {
    check(
        64,
        r#"echo "cnf(a, axiom, p($(many $((N - 1)) 'X%d,')X)). cnf(b, axiom, ~p($(many $((N - 1)) 'c,%.0s')c))." > f.p; ortho prove f.p --timeout 100"#,
        "SZS status Unsatisfiable",
        (1, "left out clauses that were too large"),
    );
    // The constant, the literal and the clause take the other five of 2,000 symbols.
    check(
        1995,
        r#"echo "cnf(a, axiom, p(X)). cnf(b, axiom, ~p($(many $N 'f(%.0s')c$(many $N ')%.0s')))." > f.p; ortho prove f.p --timeout 300"#,
        "SZS status Unsatisfiable",
        (1, "left out clauses that were too large"),
    );
}

#[test]
fn included_files() {
    check(
        256,
        r#"for n in $(seq $N); do echo "include \"$n\"" > $((n - 1)); done; touch $N; ortho prove -j1 -e 'a = a' 0 --from ortho"#,
        "proved",
        (2, "more than 256 files"),
    );
    check(
        256,
        r#"for n in $(seq $N); do echo "include('$n')." > $((n - 1)); done; echo 'cnf(a, axiom, $false).' > $N; ortho prove 0 --from tptp"#,
        "Unsatisfiable",
        (2, "more than 256 files"),
    );
    check(
        256,
        r#"touch $(seq $N); echo "\$[ ql.mm \$] $(many $((N - 1)) '$[ %d $] ') new \$p |- a = a \$= ? \$." > f.mm; ortho prove f.mm --timeout 100"#,
        "proved",
        (2, "more than 256 files"),
    );
}

#[test]
fn models() {
    check(
        100,
        r#"echo "interpretation(1, [], [function(f($(many $((N - 1)) '_,%.0s')_), [0])])." | ortho isofilter --count"#,
        "1",
        (2, "limit of 100 arguments"),
    );
    check(
        100,
        r"printf '%% Interpretation of size %d\n c : 7\n' $N | ortho isofilter --json",
        r#""c":7"#,
        (2, "past 100 elements"),
    );
    check(
        255,
        r"printf 'theory none\nop c\naxiom x = c\n' > f.ortho; ortho generate f.ortho --size $N --count",
        "0",
        (2, "limit of 255"),
    );
    // A chain of 13 elements has 2^12 congruences.
    check(
        13,
        r#"echo "L$N:$(seq -s, $((N - 1)))" | ortho congruences | cut -c-6"#,
        "L4096",
        (2, "limit of 4096 congruences"),
    );
    // A table over 256 elements has 65,536 values.
    check(
        256,
        r#"echo "interpretation($N, [], [function(f(_,_), [$(many $((N * N - 1)) '0,%.0s')0])])." | ortho draw --format text | sed -n 1p"#,
        "256 elements",
        (2, "more than 65536 values"),
    );
}

#[test]
fn hypergraphs() {
    check(
        4096,
        r#"echo "$(many $((N - 1)) '1,%.0s')1." | ortho states --models -"#,
        "(1/4096)",
        (2, "at most 4096 atoms"),
    );
    check(
        4096,
        r#"echo "1$(many 45 '+%.0s')$(cut -c$((N - 4095)) <<< kl)." | ortho states --models -"#,
        "(2/1)",
        (2, "at most 4096 atoms"),
    );
    check(1024, r#"echo "$(many $((N - 1)) '1,%.0s')1." | ortho draw"#, "<svg", (2, "at most 1024 atoms"));
    check(200, r#"echo "12. {1={$(many $N '1%.0s'),0}}" | ortho states --models -"#, "(2/1)", (2, "too large"));
    check(127, r#"echo "12. {1={(2^128)^$N,0}}" | ortho states --models -"#, "(2/1)", (2, "too large"));
    check(200, r#"echo "12. {1={2^$N,0}}" | ortho states --models -"#, "(2/1)", (2, "too large"));
    check(
        6,
        r#"echo "12. {1={$(printf 'sqrt(%d)+' $(cut -d' ' -f-$N <<< '2 3 5 7 11 13 17'))1,0}}" | ortho states --models -"#,
        "(2/1)",
        (2, "more than 6 primes"),
    );
}

#[test]
fn certificates() {
    check(
        256,
        r#"refuting hilbert "{\"subspaces\": {\"dimension\": $N, \"values\": [[0, [[$(many $((N - 1)) '0,%.0s')1]]]], \"lemmas\": []}}""#,
        "refuted",
        (1, "from 1 to 256"),
    );
    check(
        32_768,
        r#"refuting heyting "{\"kripke\": {\"successors\": [$(many $((N - 1)) '[],%.0s')[]], \"values\": [[0, [0]]]}}""#,
        "refuted",
        (1, "at most 32768 worlds"),
    );
    check(
        256,
        r#"refuting heyting '{"kripke": {"successors": [[]], "values": [[0, [0]]]}}' "$(many $N '{"and": [%.0s')" "$(many $N ']}%.0s')""#,
        "refuted",
        (2, "nested more than 256 deep"),
    );
    check(32, "godowski", "proved", (1, "godowski 33"));
    check(4096, r#"zeros=$(many $((N - 10)) '0%.0s') N=3; godowski $zeros"#, "proved", (1, "godowski 000"));
    // With the unit there are 2^10 unknowns, and each has four values.
    check(
        1023,
        r#"echo "{\"version\": 2, \"theory\": \"mv\", \"axioms\": [], \"terms\": [\"one\"$(many $N ', {"var": "x%d"}')],
            \"statement\": {\"name\": \"g\", \"hypotheses\": [], \"claim\": {\"le\": [0, 0]}},
            \"evidence\": {\"proof\": {\"lemmas\": [], \"steps\": [$(seq $N | sed 's/.*/[&, &, "join", []],/')
            [0, 0, {\"linear\": [true, []]}, [$(seq -s, 0 $((N - 1)))]]]}}}" > g.json; ortho check g.json"#,
        "proved in mv",
        (2, "more than the limit"),
    );
}

#[test]
fn exports() {
    check(
        1024,
        r#"refuting heyting "{\"kripke\": {\"successors\": [$(many $((N - 1)) '[],%.0s')[]], \"values\": [[0, [0]]]}}"; ortho export --to coq g.json"#,
        "fails_g",
        (2, "at most 1024 worlds"),
    );
    // The goal has 2^20 - 2 nodes.
    check(
        18,
        "doubling $N 'goal p(@) or not p(@)' > f.ortho; ortho export --to coq f.ortho --timeout 100 | grep Theorem",
        "Theorem holds",
        (1, "more than 1048576 nodes"),
    );
    // The proof writes the doubled term about a hundred times.
    check(
        16,
        r#"doubling $N "goal forall x. p(x) implies p(f(x, a)), p(@) ==> p($(many 12 'f(%.0s')@$(many 12 ', a)%.0s'))" > f.ortho
            ortho export --to coq f.ortho --timeout 100 | grep -o '^Theorem holds'"#,
        "Theorem holds",
        (1, "more than 16777216 nodes"),
    );
    // A bound variable keeps its 2^24 - 1 nodes from being named.
    check(
        23,
        r#"printf "op f(x, y)\npred p(x)\ndef d(x) := f(x, x)\ngoal exists x. p($(many $N 'd(%.0s')x$(many $N ')%.0s'))" > f.ortho
            ortho export --to tptp f.ortho | grep -o conjecture"#,
        "conjecture",
        (1, "more than 16777216 nodes"),
    );
}

#[test]
fn the_server() {
    let mut client = Client::new(json!({}), json!({}));
    for errors in [100, 101] {
        let refusal = client.call("ortho/prove", json!({ "text": "goal a &\n".repeat(errors) }));
        assert_eq!(refusal["error"]["message"].as_str().unwrap().matches("text:").count(), 100, "{refusal}");
    }
    // Each part has a line of the proof, and so has the whole.
    for (lines, is_cut_in_hover, is_cut_in_panel) in
        [(30, false, false), (31, true, false), (2000, true, false), (2001, true, true)]
    {
        let parts = Vec::from_iter((1..lines).map(|number| format!("a <= a | b{number}")));
        let mut client = Client::new(json!({}), json!({ "timeout": 600 }));
        client.open(URI, &format!("goal {}", parts.join(" and ")));
        client.rest();
        for (method, is_cut) in [("textDocument/hover", is_cut_in_hover), ("ortho/explain", is_cut_in_panel)] {
            let shown = client.at(method, 0, 0).to_string();
            assert!(shown.contains("proved in ol") && shown.contains("more steps") == is_cut, "{lines} {method}");
        }
    }
}
