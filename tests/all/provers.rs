//! TPTP and Prover9 input, and E's opinion of what we write.

use crate::support::{Folder, ok};

const LATTICE: &str = "cnf(a, axiom, f(X,Y) = f(Y,X)). cnf(b, axiom, g(X,Y) = g(Y,X)).
cnf(c, axiom, f(f(X,Y),Z) = f(X,f(Y,Z))). cnf(d, axiom, g(g(X,Y),Z) = g(X,g(Y,Z))).
cnf(e, axiom, f(X,g(X,Y)) = X). cnf(f, axiom, g(X,f(X,Y)) = X).
fof(order, definition, ![X,Y]: (le(X,Y) <=> f(X,Y) = X)).
";

#[test]
fn tptp_problems_get_their_status() {
    let ortho = "cnf(i, axiom, n(n(X)) = X). fof(j, axiom, ![X,Y]: (le(X,Y) => le(n(Y),n(X)))). cnf(k, axiom, g(X,n(X)) = g(Y,n(Y))).";
    let rising = "cnf(up, axiom, le(X,s(X))). fof(strict, axiom, ![X]: (le(s(X),X) => a = b)).";
    for (rest, status, detail) in [
        ("fof(x, conjecture, ![X,Y]: (le(X,Y) <=> g(X,Y) = Y)).", "Theorem", "proved"),
        ("cnf(x, negated_conjecture, f(a,g(b,c)) != g(f(a,b),f(a,c))).", "Satisfiable", "5 elements"),
        (
            "cnf(m, axiom, f(X,g(Y,Z)) = g(f(X,Y),f(X,Z))). cnf(x, negated_conjecture, g(a,f(b,c)) != f(g(a,b),g(a,c))).",
            "Unsatisfiable",
            "in distributive",
        ),
        (&format!("{ortho} fof(x, conjecture, le(f(a,n(a)),b))."), "Theorem", "proved"),
        (
            &format!("{ortho} fof(x, conjecture, le(a,b) => b = g(a,f(b,n(a))))."),
            "CounterSatisfiable",
            "(6 elements, smallest)",
        ),
        ("fof(s, axiom, ![X,Y]: h(X,Y) = f(X,g(Y,Y))). fof(x, conjecture, le(h(a,b),b)).", "Theorem", "proved"),
        ("fof(t, axiom, ![X,Y]: (le(X,Y) | le(Y,X))). fof(x, conjecture, a = b).", "CounterSatisfiable", "C2"),
        // It holds in every bounded lattice, and fails in the natural numbers.
        (&format!("{rising} fof(x, conjecture, a = b)."), "Timeout", "--timeout"),
        ("fof(x, conjecture, p(a)).", "CounterSatisfiable", "1 element"),
        ("fof(p, axiom, ![X]: (p(X) <=> ~q(X))). fof(q, axiom, ![X]: (q(X) <=> p(X))).", "Unsatisfiable", "proved"),
        (
            "cnf(p, axiom, ~p(X,Y) | g(X,Y) = Y). cnf(q, axiom, g(X,Y) != Y | p(X,Y)). cnf(x, negated_conjecture, ~p(a,a)).",
            "Unsatisfiable",
            "proved",
        ),
        ("fof(x, conjecture, a = -1.5).", "CounterSatisfiable", "-15E-1: 1"),
        ("tff(s, type, s: $tType). tff(x, type, c: s). tff(y, conjecture, ?[X: s]: X = c).", "Theorem", "proved"),
        ("fof(x, conjecture, 1 != 2).", "Theorem", "proved"),
        ("tff(x, conjecture, ?[X: $int]: $less(X, 0)).", "Inappropriate", "$int"),
        ("fof(x, conjecture, a = b | c & d).", "SyntaxError", "problem.p:2:30: `&` needs parentheses"),
        ("include('absent.ax').", "InputError", "$TPTP"),
        ("include('problem.p').", "InputError", "include itself"),
    ] {
        let folder = Folder::with("problem.p", format!("include('Axioms/lattice.ax').\n{rest}"));
        folder.write("library/Axioms/lattice.ax", LATTICE);
        let code = if status.contains("Error") { 2 } else { ["Timeout", "Inappropriate"].contains(&status).into() };
        folder
            .run(&format!("TPTP=library ortho prove problem.p --timeout {}", if status == "Timeout" { 1 } else { 100 }))
            .says(&format!("% SZS status {status} for problem\n"))
            .says(detail)
            .exits(code);
    }
}

#[test]
fn axioms_that_fall_short_of_a_lattice_prove_nothing() {
    let weaker = LATTICE.replace("cnf(e, axiom, f(X,g(X,Y)) = X).", "") + "fof(x, conjecture, f(a,g(a,b)) = a).";
    Folder::with("weak.p", weaker).run("ortho prove weak.p").exits(0).says("SZS status CounterSatisfiable");
}

#[test]
fn prover9_input_is_read() {
    let text = "assign(max_seconds, 30). op(400, infix_left, [\"+\"]).
        if(Mace4). assign(end_size, 9). end_if.
        formulas(assumptions).  % one join and a complement
          x + y = y + x.  x + y + z = x + (y + z).  x'' = x.
          x + (x' + y)' = x # label(absorption).  x + x' = y + y'.
          x <= y <-> x + y = y.
          x <= y -> y = x + (x + y')'.
        end_of_list.
        formulas(goals). all p all q (p <= q & q + p' <= p' -> p = p + (q + q')'). end_of_list.";
    Folder::with("law.in", text)
        .run("ortho prove law.in --proof")
        .exits(0)
        .says("proved in oml")
        .says("SZS status Theorem for law");
}

#[test]
fn what_we_write_is_read_back_in_its_theory() {
    let folder = Folder::new();
    for (format, extension) in [("tptp", "p"), ("prover9", "in")] {
        folder.ok(&format!("ortho export --to {format} $ROOT/certificates/fixtures/1/varied.ortho --output out"));
        let wanted = "inside no_middle pentagon shearing median smaller foulis not_modular dedekind expansion spreads linear divides lukasiewicz minimum";
        for name in wanted.split(' ') {
            let original: serde_json::Value =
                serde_json::from_str(&ok(&format!("cat $ROOT/certificates/fixtures/1/varied/{name}.json"))).unwrap();
            let read = folder
                .run(&format!("ortho prove out/{name}.{extension} --json --timeout 100"))
                .exits(0)
                .objects()
                .remove(0);
            // Saturation may be done before the theory is found.
            assert!(read["theory"] == original["theory"] || read["theory"] == "none", "{name}: {}", read["theory"]);
            assert_eq!(
                read["verdict"],
                if original["evidence"]["proof"].is_object() { "proved" } else { "refuted" },
                "{name}"
            );
        }
    }
    folder.run("eprover --auto -s --cpu-limit=60 out/chain.p").says("SZS status Theorem");
    assert_eq!(folder.read("out/chain.p").matches(", axiom,").count(), 10);
}

fn ladr(assumptions: &str, goal: &str) -> String {
    format!("formulas(assumptions). {assumptions} end_of_list.\nformulas(goals). {goal} end_of_list.\n")
}

const MCCUNE: &str = "x v (y v z) = y v (x v z). x v (x ^ y) = x. x ^ y = c(c(x) v c(y)). c(c(x)) = x. x v c(x) = 1.";

#[test]
fn short_bases_are_recognised() {
    let huntington = "x + y = y + x. (x + y) + z = x + (y + z). (x' + y)' + (x' + y')' = x.";
    let mckenzie =
        "x v (y ^ (x ^ z)) = x. x ^ (y v (x v z)) = x. ((y ^ x) v (x ^ z)) v x = x. ((y v x) ^ (x v z)) ^ x = x.";
    // Only the methods of Boolean algebras regroup so long a symmetric difference in time.
    let differ = |a: String, b: String| format!("(({a}' + {b})' + ({a} + {b}')')");
    let names = || (0..6).map(|number| format!("x{number}"));
    let parity = format!("{} = {}.", names().reduce(differ).unwrap(), names().rev().reduce(differ).unwrap());
    // Its associative laws take long, so a semilattice is found first.
    let cycle = "((x ^ y) v ((y ^ z) v ((z ^ u) v ((u ^ w) v (w ^ x))))) ^ ((x v (y v z)) v (u v w))
        = (w ^ x) v ((u ^ z) v ((z ^ y) v ((w ^ u) v (y ^ x)))).";
    for (basis, goal, verdict) in [
        (MCCUNE, "x v (c(x) ^ (x v y)) = x v y.", "refuted in ol by O6"),
        (huntington, &parity, "proved in boolean"),
        (mckenzie, cycle, "proved in lattice"),
    ] {
        Folder::with("basis.in", ladr(basis, goal)).run("ortho prove basis.in --timeout 200").exits(0).says(verdict);
    }
}

#[test]
fn an_interpretation_has_the_files_symbols_and_numerals_for_bounds() {
    let folder = Folder::with("law.in", ladr(&MCCUNE.replace('1', "top"), "x ^ y = x."));
    let found = folder.run("ortho prove law.in --mace4 --timeout 200").exits(0);
    found.says("function(c(_), [ 1, 0 ])").says("function(top, [ 1 ])");
    let chain = ok("ortho generate lattices --size 3 --format mace4").replace(char::is_whitespace, "");
    assert!(chain.contains("function(v(_,_),[0,1,2,1,1,1,2,1,2])"), "{chain}");
}

#[test]
fn a_flag_applies_to_the_lists_before_it() {
    let upper = MCCUNE.replace('x', "X").replace('y', "Y").replace('z', "Z").replace('v', "+");
    let text = ladr(&upper, "x = y.") + "set(prolog_style_variables).";
    Folder::with("late.in", text).run("ortho prove late.in --timeout 200").exits(0).says("CounterSatisfiable");
}

#[test]
fn typed_formulas_are_checked_and_read_by_their_sorts() {
    let types = "tff(s, type, s: $tType). tff(c, type, c: s). tff(f, type, f: (s * $i) > s). tff(p, type, p: s > $o).";
    for (rest, status, detail) in [
        ("tff(a, axiom, ![X: s]: X = c). tff(g, conjecture, ![Y]: f(c,Y) = c).", "Theorem", "proved"),
        ("tff(a, axiom, ![X: s]: X = c). tff(g, conjecture, ![X,Y]: X = Y).", "CounterSatisfiable", "3 elements"),
        // The inner variable hides the outer one, and only within its quantifier.
        ("tff(g, conjecture, ![X: s]: ((?[X]: q(X)) => (p(X) | ~p(X)))).", "Theorem", "proved"),
        ("tff(g, conjecture, p(c) = p(f(c,d))).", "Inappropriate", "`p` as a term"),
        ("tff(g, conjecture, ![X: $o]: X = X).", "Inappropriate", "`$o`"),
        ("tff(a, axiom, ![X]: X = d). tff(g, conjecture, 1 = 2).", "Inappropriate", "arithmetic"),
        ("tff(l, type, list: $tType > $tType).", "Inappropriate", "$tType"),
        ("tff(g, conjecture, ![X: ss]: p(X)).", "TypeError", "typed.p:2:25: the sort `ss` is not declared"),
        ("tff(g, conjecture, ![X]: p(X)).", "TypeError", "the sort `s`, found one of `$i`"),
        ("tff(g, conjecture, q(c)).", "TypeError", "the sort `$i`, found one of `s`"),
        ("fof(g, conjecture, c = d).", "TypeError", "the sort `s`, found one of `$i`"),
        ("tff(g, conjecture, $distinct(c, d)).", "TypeError", "the sort `s`"),
        ("tff(g, conjecture, p(f(c))).", "TypeError", "`f` takes 2 arguments"),
        ("tff(g, conjecture, c).", "TypeError", "`c` is an operation"),
        ("tff(d, type, c: $i).", "TypeError", "`c` has another type"),
        ("tff(a, axiom, q(d)). tff(d, type, d: s).", "TypeError", "`d` has another type"),
        ("fof(g, conjecture, q(_X)).", "SyntaxError", "cannot start with `_`"),
        ("fof(g, conjecture, ![]: q).", "SyntaxError", "expected a variable"),
    ] {
        Folder::with("typed.p", format!("{types}\n{rest}"))
            .run("ortho prove typed.p --timeout 100")
            .says(&format!("% SZS status {status} for typed\n"))
            .says(detail)
            .exits(if status.contains("Error") { 2 } else { (status == "Inappropriate").into() });
    }
}

#[test]
fn a_formula_that_is_not_selected_leaves_no_trace() {
    let folder = Folder::with("outer.ax", "include('inner.ax'). fof(c, axiom, r).");
    let unwanted = r#"fof(n, axiom, s(1, "x")). tff(l, axiom, $less(1, 2)). thf(h, axiom, (^[X: $i]: X) @ a = a)."#;
    let typed = "tff(t, type, t: $tType). tff(i, type, i: $int). tff(u, axiom, ?[X: t]: X = X).";
    folder.write("inner.ax", format!("fof(a, axiom, p). {unwanted} {typed} fof(b, axiom, q)."));
    for (selection, goal, status) in [
        ("a, c", "p & r", "Theorem"),
        ("a, u", "q", "CounterSatisfiable"),
        ("a", "?[X,Y]: X != Y", "CounterSatisfiable"),
        ("a, n", "?[X,Y]: X != Y", "Theorem"),
        ("a, absent", "p", "InputError"),
    ] {
        folder.write("own.p", format!("include('outer.ax', [{selection}]). fof(g, conjecture, {goal})."));
        folder.run("ortho prove own.p --timeout 100").says(&format!("% SZS status {status} for own\n"));
    }
}

#[test]
fn a_verdict_stands_at_the_line_of_its_goal() {
    let folder = Folder::with("two.in", "formulas(sos).\np.\nend_of_list.\nformulas(goals).\np.\n\nq.\nend_of_list.");
    let answers = folder.run("ortho prove two.in --json").exits(0).objects();
    assert_eq!([&answers[0]["line"], &answers[1]["line"]], [5, 7]);
}

#[test]
fn a_production_system_is_not_read_as_logic() {
    let folder = Folder::with("sum.in", format!("set(production).\n{}", ladr("p(1 + 1).", "p(2).")));
    folder.run("ortho prove sum.in").exits(1).says("`production`").says("SZS status Inappropriate");
}

#[test]
fn nested_equivalences_give_few_clauses() {
    let nest = (0..40).fold("q".to_owned(), |inner, _| format!("(p <=> {inner})"));
    let folder = Folder::with("nest.p", format!("fof(a, axiom, {nest}). fof(g, conjecture, q)."));
    folder.run("ortho prove nest.p --timeout 100 --memory 100").exits(0).says("SZS status Theorem");
}

#[test]
fn a_proof_that_does_without_the_conjecture_says_so() {
    let status = |axioms: &str| {
        Folder::with("a.p", format!("{axioms} fof(c, conjecture, q).")).ok("ortho prove a.p | tail -n 1")
    };
    assert_eq!(status("fof(a, axiom, p). fof(b, axiom, ~p)."), "% SZS status ContradictoryAxioms for a");
    assert_eq!(status("fof(a, axiom, p). fof(b, axiom, p => q)."), "% SZS status Theorem for a");
}

#[test]
fn twee_s_operators_stand_for_their_quoted_symbols() {
    let declared = "tff(t, type, '_⁻¹' : $i > $i).";
    for (infix, plain) in [
        (r"X \ (X * Y)", r"'\\'(X, '*'(X, Y))"),
        ("(X ++ f(Y+X)) ∘ -(-X)", "'∘'('++'(X, f('+'(Y, X))), '-'('-'(X)))"),
        ("(X * Y)⁻¹ * X⁻¹", "'*'('_⁻¹'('*'(X, Y)), '_⁻¹'(X))"),
        ("- X * ((Y))", "'*'('-'(X), Y)"),
    ] {
        let problem = format!("{declared} cnf(c, conjecture, {infix} = {plain}).");
        Folder::with("a.p", problem).run("ortho prove a.p").exits(0).says("SZS status Theorem");
    }
    Folder::with("a.p", "cnf(a, axiom, X < s(X)). cnf(c, conjecture, '<'(a, s(a))).")
        .run("ortho prove a.p")
        .says("Theorem");
    for (formula, cause) in [
        ("X * Y * Z = X", "needs parentheses"),
        ("p ∧ q", "the connectives are"),
        ("p -> q", "the connectives are"),
        ("¬ a = b", "write `~` for a negation"),
        ("p & (p ∧ a = b)", "`p` is a predicate"),
    ] {
        Folder::with("a.p", format!("fof(c, conjecture, {formula}).")).run("ortho prove a.p").exits(2).says(cause);
    }
}
