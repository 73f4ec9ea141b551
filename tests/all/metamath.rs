//! `ortho prove` on Metamath databases, judged by `metamath`.

use crate::assistants::verification;
use crate::support::{Folder, Ran};

const QL: &str = "/usr/share/metamath/databases/ql.mm";

/// Enough of `ql.mm` for proofs in ortholattices.
const RULES: &str =
    "lecon,le0,le1,leid,leo,leor,lear,lea,lel2or,ler2an,letr,lbtr,bltr,lebi,bile,dff,oran3,anor3,id,df-c1,df-c2";

/// `new.mm`, in which these lines start at line 2.
fn database(lines: &str) -> Folder {
    Folder::with("new.mm", format!("$[ ql.mm $]\n{lines}\n"))
}

fn prove(lines: &str) -> Ran {
    database(lines).run("ortho prove new.mm")
}

#[track_caller]
fn fill(folder: &Folder) -> Ran {
    let ran = folder.run("ortho prove new.mm --fill filled.mm --certs certs && ortho check certs").exits(0);
    assert!(!folder.read("filled.mm").contains("$= ?"));
    folder.ok(&verification("filled.mm"));
    ran
}

#[test]
fn proofs_follow_the_database_s_own_statements() {
    for lines in [
        // A `$f` after a `$e`, in the theorem and in an axiom.
        "${ t.1 $e |- b =< c $. $v s $. ws $f term s $. t.2 $e |- s =< b $. t1 $p |- s =< c $= ? $. $}",
        "${ $v s $. ax.1 $e |- a =< b $. ws $f term s $. ax-own $a |- ( s ^ a ) = ( s ^ b ) $. $}
         t1 $p |- ( c ^ 0 ) = ( c ^ 1 ) $= ? $.",
        // A constructor whose arguments are not in the order of their `$f`.
        "$c \\ $. wless $a term ( b \\ a ) $. df-less $a |- ( c \\ a ) = ( c ^ a ' ) $. t1 $p |- ( d \\ e ) =< d $= ? $.",
        // Symbols that are no identifiers.
        "$v .x or $. wx $f term .x $. wy $f term or $. t1 $p |- ( .x ^ or ) =< or $= ? $.",
        // An axiom written with `C`.
        "${ ax.1 $e |- a C b $. ax-own $a |- c C ( a v b ) $. $} t1 $p |- d C e $= ? $.",
        // A definition that comes too late to be used.
        "$c # $. wsharp $a term a # $. t1 $p |- a # =< ( b v a # ) $= ? $. df-sharp $a |- a # = a ' $.",
        // A `$d` that the theorem repeats, and two axioms on a line.
        "$c ~ $. wsim $a term ( a ~ b ) $. ${ $d a b $. ax-1 $a |- ( a ~ b ) =< a $. $} ax-2 $a |- ( a ~ b ) =< b $.
         ${ $d c d $. t1 $p |- ( c ~ d ) =< ( c ^ d ) $= ? $. $}",
        "t1 $p |- a =< ( a v 1 ) $= $.",
    ] {
        fill(&database(lines));
    }
}

#[test]
fn a_proof_that_breaks_a_distinctness_condition_is_none() {
    let folder = database(
        "$c ~ $. wsim $a term ( a ~ b ) $. ${ $d a b $. ax-own $a |- ( a ~ b ) =< a $. $}\nt1 $p |- ( d ~ d ) =< d $= ? $.",
    );
    let ran = folder.run("ortho prove new.mm --json --certs certs --fill filled.mm").exits(1).says("`$d`");
    let object = &ran.objects()[0];
    assert!(object["verdict"] == "unknown" && object["line"] == 3 && object.get("metamath").is_none());
    assert_eq!(folder.ok("ls certs; cmp new.mm filled.mm"), "");
}

#[test]
fn an_operation_has_congruence_only_if_the_database_says_so() {
    let (syntax, theorem) = ("$c < > $. w.1 $a term < b a > $.", "t1 $p |- < a ' ' b > = < a b > $= ? $.");
    prove(&format!("{syntax}\n{theorem}"))
        .exits(1)
        .says("new.mm:3: t1: unknown")
        .says("congruence axiom for `< _ _ >`");
    let axiom = "${ c.1 $e |- d = c $. c.2 $e |- a = e $. ax-own $a |- < d a > = < c e > $. $}";
    fill(&database(&format!("{syntax}\n{axiom}\n{theorem}")));
    prove(&format!("{syntax}\nt1 $p |- < a b > = < b a > $= ? $.")).exits(1).says("t1: refuted");
}

#[test]
fn an_ambiguous_term_has_no_countermodel() {
    // Both `- a ' = 0` and `- a ' = 0 '` follow.
    prove("$c - $. wminus $a term - a $. ax-own $a |- - a = 0 $.\nt1 $p |- 0 = 1 $= ? $.").exits(1).says("t1: unknown");
}

#[test]
fn labels_promise_nothing() {
    let with = |edit: &str, lines: &str| {
        let folder = Folder::new();
        folder.write("lines", lines);
        folder.ok(&format!(
            "metamath 'read \"{QL}\"' 'write source all.mm /extract {RULES}' exit >/dev/null
            sed -E '{edit}' all.mm | cat - lines > new.mm"
        ));
        folder
    };
    let law = "${ t.1 $e |- c =< d $. t1 $p |- ( c v ( c ' ^ d ) ) = d $= ? $. $}\n";
    for namesake in [
        "oml2 $p |- a = a $= wva id $. ax-r3 $a |- a =< a $.",
        "${ o.1 $e |- a =< b $. oml2 $p |- ( a v ( a ' ^ b ) ) = b $= ? $. $}",
    ] {
        with("", &format!("{namesake}\n{law}")).run("ortho prove new.mm --label t1").exits(1).says("refuted in ol");
    }
    fill(&with("", &format!("${{ o.1 $e |- b =< a $. ax-mine $a |- ( b v ( b ' ^ a ) ) = a $. $}}\n{law}")))
        .says("in oml");
    let swap = r"s/\blea\b/SWAP/g; s/\blear\b/lea/g; s/SWAP/lear/g; s/\bax-a2\b/ax-other/g";
    fill(&with(swap, "t1 $p |- ( ( a ^ b ) v c ) =< ( c v a ) $= ? $.\n"));
    // An axiom that takes a basic one's label still counts.
    with(r"s/\bdf-c1\b/df-other/g", "df-c1 $a |- a = b $.\nt1 $p |- 0 = 1 $= ? $.\n")
        .run("ortho prove new.mm")
        .exits(0);
    with(r"s/(ax-a2 +\$a).*/\1 |- a = a $./", law).run("ortho prove new.mm").exits(2).says("what `ax-a2` says");
}

#[test]
fn a_theorem_that_cannot_be_read_is_an_error_at_its_line() {
    for bad in [
        "bad $p |- a v b = b v a $= ? $.",
        "bad $p wff a = b $= ? $.",
        "bad $p term ( a v a ) $= ? $.",
        "${ bad.1 $e wff a = b $. bad $p |- b = a $= ? $. $}",
    ] {
        let folder = database(&format!("\n{bad}\ngood $p |- a =< 1 $= ? $."));
        folder
            .run("ortho prove new.mm --github --fill new.mm")
            .exits(2)
            .says("error: new.mm:3: `bad` has")
            .says("::error file=new.mm,line=3,title=bad::")
            .says("new.mm:4: good: proved");
        assert_eq!(folder.read("new.mm").matches('?').count(), 1);
    }
}

#[test]
fn what_cannot_be_filled_is_an_error_at_its_line() {
    let folder = Folder::with("laws/new.mm", "$[ lemmas.mm $]\n");
    folder.write("laws/lemmas.mm", "$[ ql.mm $]\nlemma $p |- a =< 1 $= ? $.\n");
    folder.run("ortho prove laws/new.mm --label lemma").exits(0);
    folder
        .run("ortho prove laws/new.mm --label lemma --fill out.mm")
        .exits(2)
        .says("laws/lemmas.mm:2: `lemma` is in an");
    let folder = database("t1 $p |- ( a ^ b ' ' ) =< ( c v ( b v d ) ) $= ? $.\nwrong $p |- a = b $= wva id $.");
    folder.run("ortho prove new.mm --fill out.mm").exits(2).says("new.mm:3: this is not valid");
    assert!(!folder.path("out.mm").exists());
}

#[test]
fn proofs_cite_earlier_theorems_and_are_about_as_short_as_the_database_s() {
    // Rewriting, the order, commutation, the theorem of Foulis and Holland, and a lemma that stands just before.
    let labels = ["dfnb", "ler2an", "com2an", "u1lemaa", "u4lemc4", "negantlem3"]
        .map(|label| format!("--label {label}"))
        .join(" ");
    for answer in Folder::new().run(&format!("ortho prove {QL} {labels} --timeout 600 --json")).exits(0).objects() {
        let [ours, theirs] = ["steps", "database_steps"].map(|key| answer[key].as_f64().unwrap());
        assert!(ours <= 1.2 * theirs, "{answer}");
    }
    Folder::new()
        .run(&format!("ortho prove {QL} --label leao4"))
        .exits(0)
        .says("shorter: 9 steps, against 14 in the database");
}

#[test]
fn a_short_proof_takes_no_stronger_axiom_than_it_needs() {
    // `own` would give `t1` in one step.
    let claim = "( ( a ^ b ) ^ ( c v a ) ) =< ( ( b ^ a ) v d )";
    let folder = database(&format!(
        "ax-own $a |- {claim} $.\nown $p |- {claim} $= wva wvb wvc wvd ax-own $.\nt1 $p |- {claim} $= ? $."
    ));
    fill(&folder).says("proved in ol");
    assert!(!folder.read("filled.mm").split_once("t1 $p").unwrap().1.contains("own"));
}

#[test]
fn a_verdict_names_the_axioms_beyond_its_theory() {
    let folder = database("t1 $p |- ( a ^ ( b v c ) ) = ( ( a ^ b ) v ( a ^ c ) ) $= ? $.");
    folder.run("ortho prove new.mm --timeout 600").exits(0).says("t1: proved in mol with ax-wdol\n");
    let answer = &folder.run("ortho prove new.mm --timeout 600 --json").objects()[0];
    assert_eq!([&answer["theory"], &answer["axioms"][0]], ["mol", "ax-wdol"]);
}

#[test]
fn a_faulty_draft_is_replaced() {
    fill(&database("t1 $p |- ( a ^ b ) =< ( a v c ) $= wa ? wc leao1 $."));
}
