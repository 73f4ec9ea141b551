//! Sorts, distinct objects and numerals mean what they mean in their own tools, and their encoding does not show.

use crate::support::Folder;
use serde_json::json;

const SORTS: &str = "tff(s,type,s:$tType). tff(t,type,t:$tType). tff(f,type,f:s>t).\n";

#[test]
fn a_listing_counts_the_models_of_several_sorts() {
    let counts = |text: String| Folder::with("f.p", text).ok("ortho generate f.p --size 1..6 | cut -d' ' -f2 | xargs");
    // A map from m to n elements is a partition of m into at most n parts.
    assert_eq!(counts(format!("{SORTS}tff(a,axiom,![X:s]:f(X)=f(X)).")), "0 1 2 4 6 10");
    // A relation between two sorts is a bipartite graph with its sides told apart.
    assert_eq!(
        counts(format!("{SORTS}tff(r,type,r:(s*t)>$o). tff(a,axiom,![X:s,Y:t]:(r(X,Y)|~r(X,Y))).")),
        "0 2 6 15 36 92"
    );
    let folder = Folder::with(
        "f.p",
        format!("{SORTS}tff(c,axiom,![X:s,Y:s]:X=Y). tff(d,axiom,![X:t,Y:t]:X=Y). tff(e,axiom,![X:s]:?[Y:t]:f(X)=Y)."),
    );
    let model = json!({ "size": 2, "sorts": { "s": [0], "t": [1] }, "operations": { "f": [1, null] } });
    assert_eq!(folder.run("ortho generate f.p --size 2").objects(), [model]);
    let verdicts = folder.run("ortho independence f.p --json").exits(0).objects();
    let verdicts = Vec::from_iter(
        verdicts.iter().map(|verdict| format!("{}:{}", verdict["name"], verdict["axiom"]).replace('"', "")),
    );
    assert_eq!(verdicts, ["c:independent", "d:independent", "e:follows"]);
    for command in
        ["independence f.p", "independence f.p --json", "prove f.p", "prove f.p --json --tstp", "prove f.p --mace4"]
    {
        let out = folder.ok(&format!("ortho {command}"));
        assert!(["$$", "inhabited", "its_sort"].iter().all(|word| !out.contains(word)), "{out}");
    }
    folder.run("ortho generate f.p --size 2 --simple").exits(2).says("several sorts");
    folder.run("ortho generate f.p --size 2 | ortho isofilter").exits(2).says("several sorts");
}

#[test]
fn e_finds_that_a_printed_model_satisfies_its_problem() {
    for (types, claims) in [
        ("", &[r#"f("1") = "2""#, r#"f("2") != "2" & f("2") != "1" & "0" != c"#][..]),
        ("", &["p(c) & ~p(f(c))", "![X]: f(f(X)) = X", "'A b'(c) | q"]),
        (SORTS, &["?[X:t,Y:t]: X != Y", "![X:s,Y:s]: f(X) = f(Y)"]),
        (SORTS, &["?[X:s,Y:s]: f(X) != f(Y)", "?[Y:t]: ![X:s]: f(X) != Y"]),
        ("tff(s,type,s:$tType). tff(g,type,g:(s*s)>s).\n", &["?[X:s,Y:s]: g(X,Y) != g(Y,X)"]),
    ] {
        let (language, whole) = (if types.is_empty() { "fof" } else { "tff" }, claims.join(") & ("));
        let folder = Folder::with("f.p", format!("{types}{language}(a, axiom, ({whole}))."));
        let model = folder.ok("ortho prove f.p --tstp | grep -v '^%' | sed 's/fi_[a-z]*,/axiom,/'");
        folder.write("holds.p", format!("{model}\n{language}(goal, conjecture, ({whole}))."));
        folder.write("model.p", &model);
        folder.run("eprover --auto -s --cpu-limit=60 holds.p").says("SZS status Theorem");
        // Without the axiom that there are no other elements it is ground, so E decides whether it is consistent.
        folder
            .run(r"sed 's/! \[X[^]]*\] : ([^)]*)/$true/' model.p | eprover --auto -s --cpu-limit=60")
            .says("SZS status Satisfiable");
    }
}

#[test]
fn only_what_bears_out_the_status_follows_it() {
    let folder = Folder::with("f.p", "fof(a,axiom,p). fof(b,conjecture,p). fof(c,conjecture,q). fof(d,conjecture,r).");
    let lines = folder.ok("ortho prove f.p --tstp | grep -o 'SZS .* for'");
    assert_eq!(
        lines,
        "SZS status CounterSatisfiable for\nSZS output start FiniteModel for\nSZS output end FiniteModel for"
    );
    let objects = Folder::with("f.p", r#"fof(a,axiom,"x" != "y"). fof(b,axiom,p("x"))."#);
    assert_eq!(objects.ok("ortho independence f.p | grep -o '^[a-z_]*: [a-z]*'"), "a: follows\nb: independent");
}

#[test]
fn numerals_in_a_listing_are_those_of_mace4() {
    for axioms in
        ["x * x = x. x * y = y * x. (x * y) * z = x * (y * z). 0 * x = 0. 1 * 0 = 0.", "f(2) = 0.", "f(f(x)) = 1."]
    {
        let folder = Folder::with("f.in", format!("formulas(assumptions). {axioms} end_of_list."));
        for size in 2..=4 {
            let listed = folder.run(&format!("ortho generate f.in --size {size}")).exits(0).objects();
            let printed = folder.run(&format!("ortho mace4 -n {size} -m -1 -f f.in")).out;
            assert_eq!(listed.len(), printed.matches("interpretation(").count(), "{axioms} at {size}");
            let mut constants = listed
                .iter()
                .flat_map(|model| (0..3).map(move |number| (number, &model["operations"][number.to_string()])));
            assert!(constants.all(|(number, value)| value.is_null() || *value == number));
        }
    }
    let for_mace4 = Folder::with("f.in", "if(Mace4). formulas(sos). f(x) = x. end_of_list. end_if.");
    assert_eq!(for_mace4.ok("ortho generate f.in --size 3"), r#"{"size":3,"operations":{"f":[0,1,2]}}"#);
    let clash = "formulas(sos). f(0) = 0. f(0) = 1. end_of_list.";
    Folder::with("f.in", clash).run("ortho prove f.in").says("SZS status Satisfiable");
    Folder::with("f.in", format!("assign(domain_size, 2). {clash}"))
        .run("ortho prove f.in")
        .says("SZS status Unsatisfiable");
}
