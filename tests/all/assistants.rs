//! Coq and Metamath accept what we export.

mod linear;
mod tactic;

use crate::support::{Folder, VARIED, ok, run};

const QL: &str = "/usr/share/metamath/databases/ql.mm";

/// The script that verifies a database. `metamath` exits with 0 whatever it finds.
pub fn verification(file: &str) -> String {
    format!(
        "cp {QL} . && metamath 'read {file}' 'verify proof *' exit > log; grep -q 'All proofs in the database were verified' log && ! grep -A3 '^?' log"
    )
}

/// Sixty definitions that each double the last.
fn doubling() -> String {
    let definitions: String =
        (0..60).map(|level| format!("def d{} := (d{level} & c) | (d{level}' & e)\n", level + 1)).collect();
    format!("def d0 := a | b\n{definitions}goal big: d60 & a <= d60 | b\nrefute small: d60 <= a\n")
}

#[test]
fn coq_accepts_every_theory_and_every_kind_of_evidence() {
    let folder = Folder::with("big.ortho", doubling());
    let text = accepted_by_coq(&folder, "$ROOT/certificates/fixtures/1/varied big.ortho", "");
    assert_eq!(
        text.matches("\nTheorem ").count(),
        2 + VARIED.lines().filter(|line| line.starts_with("goal") || line.starts_with("refute")).count()
    );
    assert!(
        text.len() < 400_000
            && text.contains("closed_sets_ol related ltac")
            && text.contains("(closed_sets_lattice related)")
    );
    assert!(
        !text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').any(|word| [
            "Axiom",
            "Parameter",
            "Admitted"
        ]
        .contains(&word))
    );
}

/// Goals that between them need every rule of format 2, and countermodels with predicates.
const FIRST_ORDER: &str = "\
theory chain
goal total: a & b = a or a & b = b
goal spreads: a & (b | c) = (a & b) | (a & c)
refute flat: a < b implies b = 1
theory lattice
goal strict: c < a ==> c < a | b
goal both: a <= b & c iff (a <= b and a <= c)
goal apart: a < b ==> not b <= a
goal bound: exists x. a <= x and b <= x
goal least: (forall x. a <= x) iff a = 0
refute linear: a <= b or b <= a
pred small(x)
goal idle: small(a) iff small(b), a <= b ==> a & c <= b
refute upward: small(a), a <= b ==> small(b)
theory oml
goal sharp: small(a' & b), a = c ==> small(c' & b)
theory mv
goal fuzzy: small(a * (b -> a)), a = c ==> small(c * (b -> c))
theory none
pred p(x)
pred r(x, y)
pred rain
op f(x)
op x + y
goal drinker: exists x. p(x) implies (forall y. p(y))
goal swap: (exists x. forall y. r(x, y)) ==> forall y. exists x. r(x, y)
goal serial: (forall x. exists y. r(x, y) and p(y)) ==> exists y. exists z. r(f(a), y) and r(y, z) and p(z)
goal leibniz: a = b, p(f(a + a)) ==> p(f(b + a))
goal nested: (rain iff (p(a) iff (p(b) iff (p(c) iff (p(d) iff p(e)))))) iff (((((rain iff p(a)) iff p(b)) iff p(c)) iff p(d)) iff p(e))
refute converse: (forall y. exists x. r(x, y)), rain iff p(a) ==> exists x. forall y. r(x, y)
refute commutes: a + b = b + a
op e
axiom (x + y) + z = x + (y + z)
axiom e + x = x
axiom f(x) + x = e
goal right: a + e = a
";

/// Compiles the export of `paths`, which must rest on no axiom, with `checks` after it. Returns the export.
fn accepted_by_coq(folder: &Folder, paths: &str, checks: &str) -> String {
    folder.ok(&format!("ortho export --to coq {paths} > Laws.v"));
    let text = folder.read("Laws.v");
    let names: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("Theorem ")?.split(' ').next()).collect();
    folder
        .write("Laws.v", format!("{text}Definition all := ({}).\nPrint Assumptions all.\n{checks}", names.join(", ")));
    assert_eq!(folder.ok("coqc Laws.v"), "Closed under the global context");
    text
}

#[test]
fn coq_accepts_every_rule_of_format_2() {
    let folder = Folder::with("rules.ortho", FIRST_ORDER);
    folder.ok("ortho prove rules.ortho --certs certs");
    for (goal, evidence) in [
        ("right", r#"{"given":{"axiom""#),
        ("strict", r#"{"given":{"lemma""#),
        ("strict", r#"{"denial""#),
        ("total", r#""total"]"#),
        ("both", r#""connective"]"#),
        ("bound", r#"],{"instance""#),
        ("serial", r#"{"witness""#),
        ("nested", r#""definition"]"#),
        ("leibniz", r#"{"conflict""#),
        ("converse", r#"{"structure""#),
    ] {
        assert!(folder.read(&format!("certs/{goal}.json")).contains(evidence), "{goal} lacks {evidence}");
    }
    tactic::accepts_terms(&folder, "$(grep -l '\"clauses\"' certs/*)", 4);
    let standard = "Require Classical_Prop SetoidChoice.\n\
        Definition serial := holds_serial Classical_Prop.classic SetoidChoice.setoid_choice.\n";
    let text = accepted_by_coq(&folder, "certs", standard);
    for start in ["apart : forall", "swap : ExcludedMiddle -> forall", "serial : ExcludedMiddle -> Choice -> forall"] {
        assert!(text.contains(&format!("Theorem holds_{start}")), "{start}");
    }
}

/// Steps that the checker accepts and the searches do not write.
#[test]
fn coq_accepts_every_spelling_of_a_step() {
    let certificate = |claim: &str, atoms: &str, steps: &str| {
        let text = format!(
            r##"{{"version":2,"theory":"none","axioms":[],"statement":{{"name":"(* \".","hypotheses":[],"claim":{claim}}},
            "terms":[{{"var":"#). Abort."}},{{"op":["c",[]]}},{{"op":["f *)",[0]]}},{{"op":["g",[0,0]]}},{{"op":["f *)",[1]]}}],
            "evidence":{{"clauses":{{"lemmas":[],"constants":{{}},"atoms":[{atoms}],"steps":[{steps}]}}}}}}"##
        );
        text.replace("@x", r##""#). Abort.""##)
            .replace("@p", r#"{"holds":["p .",[0]]}"#)
            .replace("@q", r#"{"holds":["q",[]]}"#)
    };
    let (middle, some) = (r#"{"or":[@q,{"not":@q}]}"#, r#"{"exists":[@x,{"or":[{"eq":[0,1]},{"or":[]}]}]}"#);
    let end = r#"[[-1],{"denial":0}],[[1,-2],"connective"],[[1,2],"connective"],[[-2],{"conflict":[0,1]}],[[],{"conflict":[0,3,2]}]"#;
    let early = |steps: &str| end.replace("[[],", &format!("{steps},[[],"));
    let cases = [
        certificate(middle, r#"{"not":{"and":[{"not":@q},{"not":{"not":@q}}]}},@q"#, end),
        certificate(
            some,
            r#"{"forall":[@x,{"and":[{"not":{"eq":[1,0]}},{"and":[]}]}]},{"or":[{"eq":[1,1]},{"or":[]}]}"#,
            r#"[[1],{"denial":0}],[[-1,-2],{"instance":1}],[[2],"connective"],[[],{"conflict":[0,1,2]}]"#,
        ),
        certificate(
            middle,
            &format!(
                r#"{middle},@q,{{"eq":[2,3]}},{{"iff":[{{"not":@p}},{{"exists":[@x,{{"eq":[2,0]}}]}}]}},{{"eq":[4,4]}}"#
            ),
            &early(r#"[[5],{"conflict":[]}],[[3],"definition"],[[4],"definition"]"#),
        ),
        certificate(
            middle,
            &format!(r#"{middle},@q,{{"iff":[@p,{{"iff":[@q,{{"eq":[3,0]}}]}}]}}"#),
            &early(r#"[[3,-3],{"conflict":[]}],[[3],"definition"]"#),
        ),
    ];
    let folder = Folder::with("0.json", &cases[0]);
    cases.iter().enumerate().for_each(|(number, case)| folder.write(&format!("{number}.json"), case));
    assert!(!accepted_by_coq(&folder, "*.json", "").contains("Abort."));
    tactic::accepts_terms(&folder, "*.json", 4);
}

/// A proof and a countermodel for the theories that are given by axioms, or have a decision procedure of their own.
const LOGICS: &str = "\
theory heyting
goal glivenko: (((a -> b) -> a) -> a)'' = 1
refute peirce: (a -> b) -> a <= a
theory godel
goal linear: (a & b) -> c = (a -> c) | (b -> c)
theory de_morgan
refute mixed: a & a' <= b | b'
theory kleene
goal normal: a & a' & (b | b') = a & a'
theory involutive_lambek
goal raising: a <= 0 / (a \\ 0)
theory abelian_l_group
goal undone: a + (b + -a) = b
refute doubled: a + a <= a | b
refute flat: forall x. x + x = x
op k
refute constant: k <= 0
";

#[test]
#[ignore = "needs Debian 13 in the folder TRIXIE"]
fn the_library_and_the_exports_compile_with_trixie() {
    let folder = Folder::with("rules.ortho", FIRST_ORDER);
    folder.write(
        "logics.ortho",
        format!("{LOGICS}theory bl\ngoal linear_sum: (a -> b) * a * (b -> c) = (b -> a) * b * (b -> c)\n"),
    );
    let script = r#". "$ROOT/tests/tools"
        place="$(mktemp -d "$TRIXIE/tmp/XXXXXX")"; trap 'as_root rm -rf "$place"' EXIT
        cp -r "$ROOT/certificates/coq" "$(command -v ortho)" "$place"
        ortho export --to coq "$ROOT/certificates/fixtures/1/varied" > "$place/Varied.v"
        ortho export --to coq rules.ortho > "$place/Rules.v"
        ortho export --to coq logics.ortho > "$place/Logics.v"
        as_root chroot "$TRIXIE" bash -ec 'cd "$0"; export ORTHO="$PWD/ortho"; coqc --version
            for file in *.v; do coqc "$file"; done; make -C coq clean; make -C coq test' "${place#"$TRIXIE"}""#;
    let ran = folder.run(script).exits(0).says("version 8.20").says("COQC theories/MathComp.v");
    assert!(ran.out.contains("Closed under the global context") && !ran.out.contains("Axioms:"), "{}", ran.out);
}

/// A certificate about `f(a -> b) <= f(a * a)`.
fn described(theory: &str, evidence: &str) -> String {
    format!(
        r#"{{"version":2,"theory":"{theory}","axioms":[],"statement":{{"name":"{theory}","hypotheses":[],"claim":{{"le":[3,5]}}}},
        "terms":[{{"var":"a"}},{{"var":"b"}},{{"residuum":[0,1]}},{{"op":["f",[2]]}},{{"product":[0,0]}},{{"op":["f",[4]]}}],
        "evidence":{evidence}}}"#
    )
}

#[test]
fn coq_accepts_frames_sums_and_the_integers() {
    let folder = Folder::with("logics.ortho", LOGICS);
    let (kripke, chain) = (
        |successors: &str| {
            format!(r#"{{"kripke":{{"successors":{successors},"values":[[0,[1,2]],[1,[2]],[3,[0,1,2]],[5,[]]]}}}}"#)
        },
        |components: &str| format!(r#"{{"chain":{{"components":{components},"values":[[0,2],[1,1],[3,3],[5,0]]}}}}"#),
    );
    let cases = [
        ("heyting", kripke("[[1,2],[],[]]")),
        ("residuated", kripke("[[1],[2],[]]")),
        ("bl", kripke("[[1],[2],[]]")),
        ("mv", chain("[4000000000]")),
        ("mtl", chain("[1,3,200]")),
        ("godel", chain("[1,1,1]")),
    ];
    for (theory, evidence) in &cases {
        folder.write(&format!("{theory}.json"), described(theory, evidence));
    }
    // Its subterms are shared, so the statement names them.
    let powers: String = (0..20).map(|level| format!("def p{} := p{level} * p{level}\n", level + 1)).collect();
    folder.write("power.ortho", format!("theory mv\ndef p0 := a\n{powers}refute power: p20 = p19\n"));
    folder.ok("ortho prove power.ortho --certs . --timeout 120");
    let text = accepted_by_coq(&folder, "--timeout 120 logics.ortho *.json", "");
    assert_eq!(text.matches("\nTheorem ").count(), 10 + cases.len() + 1);
    for (model, count) in [(":= up_sets related", 4), (":= Sum.signature", 3), ("(h Z ", 3)] {
        assert_eq!(text.matches(model).count(), count, "{model}");
    }
}

#[test]
fn a_step_by_propagation_is_exported() {
    let folder = Folder::with(
        "cut.json",
        r#"{"version":2,"theory":"distributive","axioms":[],
        "terms":[{"var":"a"},{"var":"b"},{"var":"c"},{"meet":[0,2]},{"join":[1,2]}],
        "statement":{"name":"cut","hypotheses":[{"le":[3,1]},{"le":[0,4]}],"claim":{"le":[0,1]}},
        "evidence":{"proof":{"lemmas":[],"steps":[[3,1,{"hypothesis":0},[]],[0,4,{"hypothesis":1},[]],[0,1,"propagation",[0,1]]]}}}"#,
    );
    assert!(accepted_by_coq(&folder, "cut.json", "").contains("law_distributive A'"));
    folder.ok(&format!("ortho export --to metamath cut.json > out.mm; {}", verification("out.mm")));
}

#[test]
fn what_coq_cannot_express_is_explained() {
    let folder = Folder::with("hilbert.ortho", "theory hilbert\ngoal up: a <= a | b\n");
    folder.write(
        "plane.json",
        r#"{"version":2,"theory":"mol","axioms":[],"terms":[{"var":"a"},"zero"],
        "statement":{"name":"plane","hypotheses":[],"claim":{"le":[0,1]}},
        "evidence":{"subspaces":{"dimension":2,"values":[[0,[[1,0]]]],"lemmas":[]}}}"#,
    );
    for (file, cause) in [
        ("hilbert.ortho", "hilbert.ortho:2: the Coq export cannot express it: the theory `hilbert` is about"),
        ("plane.json", "consists of subspaces"),
    ] {
        assert_eq!(folder.run(&format!("ortho export --to coq {file}")).exits(2).says(cause).out, "");
    }
}

#[test]
fn coq_accepts_the_symbols_of_other_provers() {
    let axioms = "fof(a, axiom, ![X]: ('Qed. (*'(X) => 'fun'('*)'(X)))).\nfof(b, axiom, 'Qed. (*'(forall)).\n";
    let folder = Folder::with("true.p", format!("{axioms}fof(c, conjecture, ?[Y]: 'fun'(Y)).\n"));
    folder.write("false.p", format!("{axioms}fof(c, conjecture, ![Y]: 'fun'(Y)).\n"));
    folder.run("ortho prove true.p --certs true; ortho prove false.p --certs false");
    let text = accepted_by_coq(&folder, "true false", "");
    assert!(text.contains("Theorem holds_") && text.contains("Theorem fails_"));
}

#[test]
fn a_printed_proof_names_each_rule() {
    let ran = Folder::with("rules.ortho", FIRST_ORDER).run("ortho prove rules.ortho --proof");
    let reasons =
        "hypothesis 1]|the claim, denied]|axiom |totality]|lattice laws]|the case]|choice of|definition of|from 1 2";
    let ran = reasons.split('|').fold(ran.exits(0), |ran, reason| ran.says(&format!("   [{reason}")));
    assert_eq!(ran.out.matches(". c <= a ==> c <= a | b ").count(), 1);
}

#[test]
fn format_2_is_refused_where_it_cannot_be_expressed() {
    let folder = Folder::with("rules.ortho", FIRST_ORDER);
    for name in ["total", "strict", "drinker", "converse"] {
        let ran = folder.run(&format!("ortho export --to metamath rules.ortho --name {name}"));
        assert_eq!(ran.exits(2).says("its certificate is of format 2").out, "");
    }
}

#[test]
fn metamath_accepts_what_its_database_can_express() {
    let folder = Folder::with(
        "wide.ortho",
        format!("goal wide: {} <= x0", (0..40).map(|index| format!("x{index}")).collect::<Vec<_>>().join(" & ")),
    );
    let names = "collapse shearing median chain größe 0_both weakly symmetric foulis dedekind expansion wide"
        .replace(' ', " --name ");
    folder.ok(&format!(
        "ortho export --to metamath $ROOT/certificates/fixtures/1/varied wide.ortho --name {names} > out.mm"
    ));
    let text = folder.read("out.mm");
    assert!(text.starts_with("$[ ql.mm $]") && !text.contains("$a") && text.contains("ortho-chain.part2 $p"));
    folder.ok(&verification("out.mm"));
    let axioms = |label: &str| {
        folder.ok(&format!("metamath 'read out.mm' 'show trace_back {label} /essential /axioms' exit | grep -ow 'ax-r3\\|ax-ml\\|ax-wom\\|ax-wdol' | xargs || true"))
    };
    assert_eq!(
        ["ortho-chain.part1", "ortho-weakly", "ortho-foulis", "ortho-shearing"].map(axioms),
        ["", "ax-wom", "ax-r3", "ax-ml"]
    );
}

#[test]
fn what_metamath_cannot_express_is_explained() {
    for (name, cause) in [
        ("pentagon", "it is a countermodel"),
        ("minimum", "no product"),
        ("inside", "absorption"),
        ("smaller", "no operation `f`"),
    ] {
        assert_eq!(
            run(&format!("ortho export --to metamath $ROOT/certificates/fixtures/1/varied/{name}.json"))
                .exits(2)
                .says(cause)
                .out,
            ""
        );
    }
    Folder::with("own.ortho", "axiom odd: x & y = y\ngoal a = b")
        .run("ortho export --to metamath own.ortho")
        .exits(2)
        .says("the axiom `odd`");
    Folder::with("big.ortho", doubling())
        .run("ortho export --to metamath big.ortho --name big")
        .exits(2)
        .says("cannot share subterms");
}

#[test]
fn gaps_in_a_database_are_filled() {
    let folder = Folder::with(
        "new.mm",
        "$[ ql.mm $]\nplain $p |- ( a ->1 a ) = ( b ->3 b ) $= ? $.\n${ h.1 $e |- a C b $. h.2 $e |- a C c $.\n  comm $p |- ( b v c ) C a $= ? $. $}\n",
    );
    folder
        .run("ortho prove new.mm --fill new.mm")
        .exits(0)
        .says("new.mm:2: plain: proved in ol")
        .says("new.mm:4: comm: proved in oml");
    assert!(!folder.read("new.mm").contains('?'));
    folder.ok(&verification("new.mm"));
    assert!(ok(&format!("ortho prove {QL} --label fh1 --json")).contains(r#""metamath":"( "#));
    run(&format!("ortho prove {QL} --label comcm")).exits(2).says("did you mean `comcom`");
    Folder::with("bad.mm", "$[ ql.mm $]\n\nnew $p |- a = nothing $= ? $.")
        .run("ortho prove bad.mm")
        .exits(2)
        .says("bad.mm:3:");
}

#[test]
fn a_proof_by_split_clauses_is_exported_and_shown() {
    let goals = "theory none\npred p(x)\npred q(x)\nop f(x)\nop g(x)
goal ground: f(a) = b or f(a) = c, g(b) = a, g(c) = a, p(g(f(a))) or q(b), not q(b) or a = b ==> p(a) or q(a)
goal general: (forall x. forall y. f(x) = x or g(y) = y), (forall x. forall y. p(f(x)) or q(g(y))), f(a) = g(a)
  ==> p(a) or q(a)";
    let folder = Folder::with("split.ortho", goals);
    let prove = "ortho prove split.ortho --no-lemmas --methods saturation --strategy splitting=all";
    folder.ok(&format!("{prove} --certs certs"));
    assert!(folder.read("certs/general.json").contains(r#"{"witness""#));
    assert_eq!(accepted_by_coq(&folder, "certs", "").matches("\nTheorem ").count(), 2);
    assert!(folder.ok(&format!("{prove} --proof")).lines().count() > 10);
}
