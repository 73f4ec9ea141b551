//! Proofs as they are printed: their length, their LaTeX, and their chains pasted back.

use crate::support::Folder;

const LAWS: &str = include_str!("proofs.ortho");
const GROUP: &str = "formulas(assumptions). (x * y) * z = x * (y * z). e * x = x. x' * x = e. end_of_list.
    formulas(goals). x * e = x. end_of_list.";
const PDFLATEX: &str =
    "pdflatex -halt-on-error -interaction=nonstopmode -no-shell-escape proofs.tex && test -s proofs.pdf";

/// The name and the proof of each goal of `LAWS`.
fn proofs(style: &str) -> Vec<(String, String)> {
    let script = format!("ortho prove laws.ortho --no-lemmas --timeout 600 --json --proof={style}");
    let answers = Folder::with("laws.ortho", LAWS).run(&script).exits(0).objects();
    answers.iter().map(|answer| ["name", "proof"].map(|key| answer[key].as_str().unwrap().to_owned()).into()).collect()
}

#[test]
fn textbook_laws_take_few_lines_in_the_file_s_own_symbols() {
    let proofs = proofs("text");
    let proof = |name: &str| &proofs.iter().find(|proof| proof.0 == name).unwrap().1;
    for (name, most) in
        [("suffixing", 10), ("currying", 16), ("join", 40), ("median", 16), ("right_unit", 12), ("own_median", 16)]
    {
        assert!(proof(name).lines().count() <= most, "{}", proof(name));
    }
    assert!(proof("composing").lines().count() <= 10 && !proof("permuting").contains("1 *"), "{}", proof("composing"));
    assert!(
        proof("own_median").contains("cap(") && !proof("own_median").contains(['&', '|']),
        "{}",
        proof("own_median")
    );
    assert!(!proof("right_unit").contains("contradiction"), "{}", proof("right_unit"));
}

#[test]
fn printing_a_proof_leaves_its_certificate_as_it_is() {
    let law = "--theory mv --timeout 600 -e 'goal g: a | b = (b -> a) -> a'";
    Folder::new()
        .ok(&format!("ortho prove {law} --certs plain; ortho prove {law} --proof --certs shown; diff -r plain shown"));
}

#[test]
fn chains_can_be_pasted_in_the_place_of_their_goals() {
    let mut proofs = proofs("ortho").into_iter();
    let pasted =
        LAWS.lines().map(|line| if line.starts_with("goal") { proofs.next().unwrap().1 } else { format!("{line}\n") });
    let folder = Folder::with("pasted.ortho", String::from_iter(pasted));
    let ran = folder.run("ortho prove pasted.ortho --no-lemmas --timeout 600 --certs certs").exits(0);
    assert!(ran.says("suffixing_step1: proved").says("link 2 proved").err.is_empty());
    // The goals themselves are still there, unchanged.
    folder.write("laws.ortho", LAWS);
    folder.ok("ortho check certs --against laws.ortho");
}

#[test]
fn the_chains_for_another_language_are_a_whole_file() {
    let folder = Folder::with("unit.in", GROUP);
    folder.ok("ortho prove unit.in --proof=ortho > unit.ortho");
    folder.run("ortho prove unit.ortho --timeout 600").exits(0).says("link 2 proved").says("unit: proved");
}

#[test]
fn pdflatex_sets_the_proofs() {
    let folder = Folder::with("laws.ortho", format!("{LAWS}theory ol\nrefute no: a = b\n"));
    folder.write("unit.in", GROUP);
    folder.ok(&format!("ortho prove laws.ortho unit.in --timeout 600 --proof=latex > proofs.tex; {PDFLATEX}"));
    let text = folder.read("proofs.tex");
    assert_eq!(text.matches("\\emph{Proof.}").count(), LAWS.matches("\ngoal ").count() + 1);
    assert!(text.contains(r"(a \to b) \cdot (b \to c) \le a \to c"), "{text}");
}

#[test]
fn names_stay_text_in_latex() {
    let signs = "theory none\nop x % y\nop x $ y\nop x \\ y\nop x ⊛ y\nop x⁻¹\nop x†\nop x'\npred x << y
        \naxiom a_b: x % y = (y $ x)⁻¹'†\naxiom é: x \\ y = x ⊛ y\naxiom all: x << y
        \ngoal __: α % long_name_1 = (long_name_1 $ α)⁻¹'† and 中 \\ _ = 中 ⊛ _ and Ω << x_2\n";
    let folder = Folder::with("a}\\b%.ortho", signs);
    folder.write(
        "quoted.p",
        r"fof('\\undefined{', axiom, ![X]: 'a^^5c#}'(X) = X). fof('$&~', conjecture, 'a^^5c#}'(c) = c).",
    );
    folder.ok(&format!("ortho prove *.ortho quoted.p --timeout 600 --proof=latex > proofs.tex; {PDFLATEX}"));
    assert_eq!(folder.read("proofs.tex").matches("\\emph{Proof.}").count(), 2);
}

#[test]
fn a_style_that_cannot_share_the_output_is_refused() {
    let folder = Folder::with("unit.in", GROUP);
    folder.run("ortho prove unit.in --proof=ortho --tstp").exits(2).says("--tstp");
    folder.run("ortho prove unit.in --proof=html").exits(2).says("latex");
    // A file after the flag is no style.
    folder.run("ortho prove --proof unit.in").exits(0).says("[from ");
}

#[test]
fn a_line_cites_only_what_the_reader_is_told() {
    let folder = Folder::with("group.ortho", "theory abelian_l_group\ngoal disjoint: a & b = 0 ==> a + b = a | b\n");
    let pasted = folder.ok("ortho prove group.ortho --timeout 600 --proof=ortho");
    assert!(!pasted.contains("axiom derived"), "{pasted}");
    folder.write("pasted.ortho", format!("theory abelian_l_group\n{pasted}\n"));
    folder.ok("ortho prove pasted.ortho --timeout 600");
}
