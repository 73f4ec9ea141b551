//! Coq and Metamath accept what we export.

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
    folder.ok("ortho export --to coq $ROOT/certificates/fixtures/1/varied big.ortho > Laws.v");
    let text = folder.read("Laws.v");
    let names: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("Theorem ")?.split(' ').next()).collect();
    assert_eq!(
        names.len(),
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
    folder.write("Laws.v", format!("{text}Definition all := ({}).\nPrint Assumptions all.\n", names.join(", ")));
    assert_eq!(folder.ok("coqc Laws.v"), "Closed under the global context");
}

#[test]
fn the_tactic_builds_installs_and_passes_its_suite() {
    let ran = run(
        r#"cp -rL "$ROOT/certificates/coq" . && cd coq && make clean all >/dev/null && make install DESTDIR="$PWD/root" >/dev/null &&
        find root -name Ortho.vo | grep -q . && coqc -test-mode -R theories Ortho -I src test/Suite.v"#,
    );
    let ran = ran.exits(0).says("Closed under the global context").says("rain = 0").says("where _2 is wet'");
    ran.says("refuted in ol by O6").says("at large = ").says("no instance of Signature for nat");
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
