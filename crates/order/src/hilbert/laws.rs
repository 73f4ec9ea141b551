//! The laws of Hilbert space as lemmas, which is how the searches and their proofs cite them.

use crate::Table;
use crate::growth::plainly_proved;
use crate::pattern::Pattern;
use ortho_check::format::{self, Evidence, Rule, Step};
use ortho_evidence::{Builder, Lemma, Source, assemble};
use ortho_logic::{Arena, Clause, Family, Formula, Lit, Problem, Theory, by_detours};
use ortho_support::meter::{Meter, Stop};
use std::sync::{Arc, LazyLock};

/// The orthoarguesian laws of more variables have more terms than a pattern may.
const LARGEST: usize = 7;

/// `(a ->1 c)'` is the projection of `c'` on `a`. It and that on `a'` make a frame, whose first part cannot be less.
/// Two frames that share a part make a third.
static PROJECTIONS: LazyLock<Vec<Arc<Lemma>>> = LazyLock::new(|| {
    plainly_proved(
        "theory oml
goal projections_span: c' <= (a ->1 c)' | (a' ->1 c)'
goal projection_is_least: c' <= a' | ((a ->1 c)' & d) ==> (a ->1 c)' <= d
goal frames_meet: a _|_ b, a _|_ c ==> (a | b) & (a | c) <= a | (b & c)",
    )
});

/// The law, with the one step that cites it.
pub fn lemma(family: &Family) -> Arc<Lemma> {
    let mut arena = Arena::default();
    let goal = family.clause(&mut arena);
    let given = goal.premises().into_iter().zip(0..);
    let mut steps: Vec<_> =
        given.map(|((low, high), place)| Step(low.0, high.0, Rule::Hypothesis(place), vec![])).collect();
    let values = goal.free_variables(&arena).iter().map(|&x| (arena.name_of(x).to_owned(), x.0)).collect();
    let (rule, (low, high)) =
        (Rule::Instance((format::Source::Law(family.name()), values).into()), goal.claim.inequalities()[0]);
    steps.push(Step(low.0, high.0, rule, (0..steps.len() as u32).collect()));
    let problem = Problem { theory: Theory::Hilbert, arena, axioms: Vec::new(), goal };
    let certificate = assemble(&problem, Vec::new(), Evidence::Proof { lemmas: Vec::new(), steps });
    Arc::new(Lemma { problem, certificate })
}

/// Adds the instance with these values for the named variables, if its hypotheses are known and it is not too large.
fn cite(table: &mut Table, lemma: Arc<Lemma>, names: &[impl AsRef<str>], values: &[Lit]) -> Option<()> {
    let pattern = Pattern::new(&mut table.proof, Source::Lemma(lemma))?;
    let value = |&x| Some(values[names.iter().position(|name| name.as_ref() == table.proof.problem.arena.name_of(x))?]);
    let values: Vec<_> = pattern.names.iter().map(value).collect::<Option<_>>()?;
    pattern.instantiate(table, &values).is_empty().then_some(())
}

/// The values are in the order of [`Family::variables`].
pub fn apply(table: &mut Table, family: &Family, values: &[Lit], meter: &mut Meter) -> Result<(), Stop> {
    cite(table, lemma(family), &family.variables(), values);
    meter.spend(10_000 * values.len())?;
    table.pay(meter)
}

/// From the frames `a | b` and `a | c` to `a | (b & c)`.
pub fn intersect(table: &mut Table, values: [Lit; 3], meter: &mut Meter) -> Result<(), Stop> {
    cite(table, PROJECTIONS[2].clone(), &["a", "b", "c"], &values);
    meter.spend(10_000)?;
    table.pay(meter)
}

/// Megill and Pavičić's form of the law, in just `number` variables. It is the law at the projections of `c'` on each
/// `a` and `a'`. With `is_plain` it has `a'` itself for the latter, as the Quantum Logic Explorer does.
fn short_form(number: usize, is_plain: bool, meter: &mut Meter) -> Result<Option<Arc<Lemma>>, Stop> {
    let mut arena = Arena::default();
    let (c, a) = (arena.var("c"), Vec::from_iter((1..number).map(|place| arena.var(&format!("a{place}")))));
    let arrows = |&a: &_| {
        let [with, without] = [a, arena.not(a)].map(|side| arena.quantum_implication(1, side, c));
        [with, if is_plain { a } else { without }]
    };
    let arrows: Vec<_> = a.iter().map(arrows).collect();
    let direct = |arena: &mut Arena, i: usize, j: usize| {
        let [x, y] = [0, 1].map(|side| arena.meet(arrows[i][side], arrows[j][side]));
        arena.join(x, y)
    };
    let alike = by_detours(&mut arena, a.len(), direct, |arena, known, [x, y]| {
        let detour = arena.meet(x, y);
        arena.join(known, detour)
    });
    let low = arena.meet(arrows[1][0], alike);
    let name = format!("orthoarguesian_{number}_{}", if is_plain { "plain" } else { "short" });
    let goal = Clause::new(&name, Vec::new(), Formula::Le(low, arrows[0][0]));
    let problem = Problem { theory: Theory::Hilbert, arena, axioms: Vec::new(), goal };
    let mut table = Table::new(Builder::new(problem.clone()), &[], meter)?;
    table.saturate(meter)?;
    let input = |table: &Table, term| table.input(term).unwrap_or(Lit::ZERO);
    for &a in &a {
        let values = [a, c].map(|term| input(&table, term));
        cite(&mut table, PROJECTIONS[0].clone(), &["a", "c"], &values);
    }
    let frames: Vec<_> = arrows.iter().flatten().map(|&arrow| !input(&table, arrow)).collect();
    apply(&mut table, &Family::Orthoarguesian(number), &frames, meter)?;
    // The first turn adds the term of the hypothesis, and the second finds it true.
    for _ in 0..2 {
        let values = [input(&table, a[0]), input(&table, c), !input(&table, low)];
        cite(&mut table, PROJECTIONS[1].clone(), &["a", "c", "d"], &values);
        table.saturate(meter)?;
    }
    debug_assert!(table.is_proved());
    let certificate = table.is_proved().then(|| table.certificate(meter)).transpose()?;
    Ok(certificate.map(|certificate| Lemma { problem, certificate }.into()))
}

/// All forms of the orthoarguesian laws up to the number `most`, as far as the goal has the variables for them.
pub fn orthoarguesian(problem: &Problem, most: usize, meter: &mut Meter) -> Result<Vec<Arc<Lemma>>, Stop> {
    let (variables, mut laws) = (problem.goal.free_variables(&problem.arena).len(), Vec::new());
    for number in 3..=most.min(LARGEST).min(variables.max(3)) {
        laws.extend([short_form(number, false, meter)?, short_form(number, true, meter)?].into_iter().flatten());
        laws.extend((number == 3 || 2 * (number - 1) <= variables).then(|| lemma(&Family::Orthoarguesian(number))));
    }
    Ok(laws)
}
