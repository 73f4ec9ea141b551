use super::*;
use crate::clauses::{Ledger, Premise as Cite};
use ortho_logic::Theory;
use ortho_support::meter::Cancel;

/// A proof of `a = b, p(f(a)) ==> p(f(b))` from the axiom `q(x)`, which it instantiates without need.
fn certificate() -> Certificate {
    let mut arena = Arena::default();
    let [a, b, x] = ["a", "b", "x"].map(|name| arena.var(name));
    let [from, to] = [a, b].map(|side| Formula::Holds("p".into(), vec![arena.named("f", &[side])]));
    let axioms = vec![Clause::new("all", Vec::new(), Formula::Holds("q".into(), vec![x]))];
    let goal = Clause::new("leibniz", vec![Formula::Eq(a, b), from], to);
    let (mut ledger, meter) =
        (Ledger::new(Problem { theory: Theory::default(), arena, axioms, goal }), &mut Meter::unlimited());
    let (axiom, denial) = (ledger.axioms(meter).unwrap()[0], ledger.denial(meter).unwrap());
    let [equation, from, to] = [0, 1, 2].map(|place| ledger.literals(denial[place])[0]);
    let (instance, rewrite) =
        (Cite::Instance(axiom, vec![(x, ledger.constants[0].1)]), Cite::Rewrite(equation, from, !to));
    let empty =
        ledger.derive(Vec::new(), vec![instance, denial[0].into(), denial[1].into(), rewrite, denial[2].into()]);
    ledger.finish(empty, &|_, _| Ok(None), meter).unwrap().unwrap()
}

fn elaborated(certificate: &Certificate, meter: &mut Meter) -> Result<Option<ClauseProof>, Stop> {
    let (problem, loaded) = Loaded::problem(certificate);
    ClauseProof::new(certificate, &problem, &loaded, meter)
}

#[test]
fn instances_rewrites_and_units_are_explicit() {
    let proof = elaborated(&certificate(), &mut Meter::unlimited()).unwrap().unwrap();
    let Some(DerivedClause { assumptions, proof: Justification::Resolution(units, last), .. }) = proof.steps.last()
    else {
        panic!("the last step is no resolution")
    };
    assert!(assumptions.is_empty() && proof.uninterpreted.iter().all(Vec::is_empty));
    assert!(matches!(&units[0].conflict, Conflict::Instance(0, values, _) if *values == [proof.constants[0].1]));
    assert!(matches!(last, Conflict::Instance(3, _, proofs) if *proofs == [LocalProof::Known(3)]));
    let Conflict::Rewrite(rewrite) = &units[3].conflict else { panic!("the fourth unit is no rewrite") };
    let (Equivalence { sides, rule: EquivalenceRule::Arguments(arguments), .. }, proofs) = &**rewrite else {
        panic!("the rewrite is not in the arguments")
    };
    assert_eq!(sides.each_ref(), [&proof.goal.hypotheses[1], &proof.goal.claim]);
    let rules = Vec::from_iter(arguments[0].iter().map(|equation| &equation.1));
    assert_eq!(rules, [&EqualityRule::Given(0), &EqualityRule::Congruence(vec![0])]);
    assert!(
        matches!(proofs, [LocalProof::Known(1), LocalProof::Converted(mirror, 1), LocalProof::Known(2), LocalProof::Known(3)]
        if mirror.rule == EquivalenceRule::Mirror)
    );
}

#[test]
fn a_step_that_does_not_follow_has_no_elaboration() {
    let mut certificate = certificate();
    let Evidence::Clauses { steps, .. } = &mut certificate.evidence else { panic!("the proof is not by clauses") };
    steps.last_mut().unwrap().1 = Reason::Conflict(vec![Premise::Step(1), Premise::Step(3)]);
    assert!(elaborated(&certificate, &mut Meter::unlimited()).unwrap().is_none());
}

#[test]
fn the_meter_stops_an_elaboration() {
    assert_eq!(elaborated(&certificate(), &mut Meter::unlimited().with_work(1000)).err(), Some(Stop::Work));
    assert_eq!(elaborated(&certificate(), &mut Meter::new(100, Cancel::default())).err(), Some(Stop::Memory));
}
