//! A program written against release 1, which uses each item of its public API. It changes only with an upgrade step in the changelog.

use ortho::{
    Answer, Cancel, Error, NormalForm, Options, Relation, Structure, Term, Terms, Theory, UnknownTheory, Verdict,
};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::time::Duration;

fn is_value<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
fn is_key<T: Copy + Eq + Hash + Debug + Send + Sync>() {}
fn is_error<T: std::error::Error + Clone + Eq + Send + Sync + 'static>() {}
fn text(value: impl Display) -> String {
    value.to_string()
}

#[test]
fn release_1_has_its_answers() -> Result<(), Error> {
    let _ = [is_value::<Answer>, is_value::<Options>, is_value::<Cancel>, is_key::<Verdict>, is_error::<Error>];
    let _: fn() -> std::process::ExitCode = ortho::run_command;
    let mut options = Options::default();
    assert_eq!((options.theory, options.timeout, options.memory), (Theory::Ol, Duration::from_secs(10), 2 << 30));
    assert!(options.lemmas && options.jobs > 0 && !options.cancel.is_cancelled());
    (options.timeout, options.jobs, options.cancel) = (Duration::from_secs(600), 1, Cancel::default());

    let laws = "refute weak: a <= b ==> b = a | (a' & b)\ntheory oml\ngoal strong: a <= b ==> b = a | (a' & b)";
    let answers: Vec<Answer> = ortho::prove(laws, &options)?;
    let seen: Vec<(&str, Verdict, bool)> =
        answers.iter().map(|answer| (answer.name(), answer.verdict(), answer.is_as_stated())).collect();
    assert_eq!(seen, [("weak", Verdict::Refuted, true), ("strong", Verdict::Proved, true)]);
    assert!(text(&answers[0]).starts_with("weak: refuted in ol by O6"));
    let object: serde_json::Value = serde_json::from_str(&answers[0].to_json()).unwrap();
    assert_eq!((object["line"].as_u64(), object["countermodel"]["size"].as_u64()), (Some(1), Some(6)));
    for answer in &answers {
        let json: Option<String> = answer.certificate();
        let certificate: ortho_check::format::Certificate = ortho_check::parse(json.unwrap().as_bytes()).unwrap();
        let checked: ortho_check::Checked = ortho_check::check(&certificate).unwrap();
        assert_eq!(checked.proved(), answer.verdict() == Verdict::Proved);
    }
    assert!(
        matches!(ortho_check::parse(b"{"), Err(error @ ortho_check::Error::Malformed(_)) if error.exit_status() == 2)
    );

    assert!(matches!(ortho::prove("a = a\na & = b", &options), Err(Error::Input(cause)) if cause.contains(":2:5:")));
    options.cancel.clone().cancel();
    options.theory = Theory::Oml;
    let godowski = "(a ->1 b) & (b ->1 c) & (c ->1 d) & (d ->1 a) <= a ->1 d";
    assert_eq!(ortho::prove(godowski, &options)?[0].verdict(), Verdict::Unknown);
    assert_eq!(text(Error::Limit("late".into())), "late");
    Ok(())
}

#[test]
fn release_1_has_its_theories() {
    use Theory::*;
    let _ = [is_key::<Theory>, is_error::<UnknownTheory>];
    let all = [Dmbsl, Ocbsl, Lattice, Modular, Distributive, Ol, Oml, Mol, Boolean, Residuated, Mtl, Bl, Mv, Godel];
    let names = "dmbsl ocbsl lattice modular distributive ol oml mol boolean residuated mtl bl mv godel";
    for (theory, name) in all.into_iter().zip(names.split(' ')) {
        assert_eq!((theory.name(), text(theory), name.parse()), (name, name.into(), Ok(theory)));
    }
    assert_eq!(Theory::all().filter(|theory| all.contains(theory)).collect::<Vec<_>>(), all);
    assert!(Theory::default() == Ol && Options::from(Mv).theory == Mv);
    assert!(Boolean.includes(Oml) && Mv.includes(Bl) && !Ol.includes(Oml));
    assert!(text("omll".parse::<Theory>().unwrap_err()).contains("did you mean `oml`"));
}

#[test]
fn release_1_has_its_terms() -> Result<(), Error> {
    let _ = [is_value::<Terms>, is_value::<NormalForm>, is_value::<Relation>, is_key::<Term>];
    let mut terms = Terms::default();
    let (a, b) = (terms.var("a"), terms.var("b"));
    let (both, opposite) = (terms.meet(a, b), terms.complement(a));
    let (absorbed, middle) = (terms.join(a, both), terms.join(a, opposite));
    assert_eq!(terms.parse("a | (a & b)", Theory::Ol)?, absorbed);
    assert_eq!(terms.normal_form(absorbed, &Theory::Lattice.into())?, a);
    let NormalForm { term, basis, certificate, .. } = terms.certified_normal_form(middle, &Theory::Oml.into())?;
    assert_eq!((term, basis), (Term::ONE, Theory::Ol));
    assert!(ortho_check::check(&ortho_check::parse(certificate.as_bytes()).unwrap()).is_ok());
    assert!(terms.surely_implies(both, a) && terms.surely_equivalent(middle, Term::ONE));
    assert!(!terms.surely_implies(a, Term::ZERO));

    let (image, implied) = (terms.apply("f", &[a, b]), terms.residuum(a, b));
    let applied = terms.product(a, implied);
    assert_eq!([terms.display(image), terms.display(applied)], ["f(a, b)", "a * (a -> b)"]);
    let verdict = |hypotheses: &[Relation], claim, theory: Theory| {
        terms.prove(hypotheses, claim, &theory.into()).map(|answer| answer.verdict())
    };
    assert_eq!(verdict(&[], Relation::Le(applied, b), Theory::Residuated), Ok(Verdict::Proved));
    assert_eq!(verdict(&[Relation::Le(a, b)], Relation::Eq(a, b), Theory::Lattice), Ok(Verdict::Refuted));
    assert!(matches!(verdict(&[], Relation::Le(applied, b), Theory::Ol), Err(Error::Input(_))));
    Ok(())
}

#[test]
fn release_1_has_its_structures() -> Result<(), Error> {
    let _ = is_value::<Structure>;
    let lattices = ortho::generate(Theory::Lattice, 7)?;
    assert_eq!(std::thread::spawn(|| lattices.count()).join().unwrap(), 53);
    let square: Structure = ortho::generate(Theory::Boolean, 4)?.next().unwrap();
    assert_eq!((square.size(), square.meet(1, 2), square.join(1, 2), square.complement(1)), (4, 0, 3, Some(2)));
    assert_eq!((square.product(1, 1), square.residuum(1, 1)), (None, None));
    assert_eq!(text(&square), "L4:1.2,3,3;c=3.2.1.0");
    assert_eq!(square.automorphisms(), [vec![0usize, 2, 1, 3]]);
    assert_eq!(square.canonical(), square.canonical().canonical());
    assert!(square.to_json().starts_with(r#"{"size":4,"meet":[[0,0,0,0],"#));
    let three = ortho::generate(Theory::Mv, 3)?.next().unwrap();
    assert_eq!((three.product(1, 1), three.residuum(1, 0), three.complement(1)), (Some(0), Some(1), None));
    assert_eq!(ortho::greechie(5, false)?.map(|pentagon| pentagon.size()).collect::<Vec<_>>(), [22]);
    assert!(matches!(ortho::generate(Theory::Lattice, 0).map(drop), Err(Error::Input(_))));
    Ok(())
}
