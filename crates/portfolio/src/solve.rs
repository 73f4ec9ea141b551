//! The entry point: a problem and limits in, an answer with a checked verdict out.

use crate::answer::{Answer, Refutation, Verdict};
use crate::context::Context;
use crate::finding::Finding;
use crate::given;
use crate::limits::Limits;
use crate::order::{self, LemmaSource};
use crate::race::Race;
use crate::selection::Selection;
use ortho_check::format::{Certificate, Evidence};
use ortho_evidence::{Builder, Source};
use ortho_logic::{Arena, Clause, Formula, Problem, Signed};
use ortho_models::Countermodel;
use ortho_superposition::schedule;
use ortho_support::meter::{Meter, Stop};
use std::sync::Arc;

/// The earlier links of a chain that serve a link as lemmas. A step of a calculation seldom needs an older one.
const EARLIER_LINKS: usize = 4;

/// With `is_chain`, each part of the claim is a link, which gets an answer and the whole of the limits for itself.
pub fn solve(problem: Arc<Problem>, is_chain: bool, lemmas: LemmaSource, limits: &Limits) -> Answer {
    let start = (limits.clock)();
    let mut links: Vec<Answer> = Vec::new();
    for (link, number) in problem.goal.claim.parts().iter().filter(|_| is_chain).zip(1..) {
        let goal =
            Clause::new(&format!("{}_link_{number}", problem.goal.name), problem.goal.hypotheses.clone(), link.clone());
        let earlier = links.iter().filter_map(|link| link.verdict.proof().cloned());
        let with_earlier = || earlier.clone().rev().take(EARLIER_LINKS).chain(lemmas()).collect();
        links.push(solve(problem.with_goal(&goal).into(), false, &with_earlier, limits));
    }
    let (mut theory, mut gist) = (problem.theory, None);
    let verdict = joined_links(&problem, &links).unwrap_or_else(|| {
        let proved = links.iter().filter_map(|link| link.verdict.proof().cloned());
        let with_links = || proved.clone().chain(lemmas()).collect();
        let mut meter = limits.meter();
        let given = given::countermodel(&problem, &limits.structures, &mut meter).ok().flatten().map(Finding::from);
        let early = given.or_else(|| Some(Finding::Proof(by_selection(&problem, limits, &mut meter)?.into())));
        let mut race = Race::new(&problem, &with_links, limits, meter);
        let verdict = early.and_then(|finding| race.judge(finding).ok()?);
        let verdict = verdict.unwrap_or_else(|| race.run());
        (theory, gist) = (race.theory(), race.gist.take());
        verdict
    });
    let elapsed = (limits.clock)() - start;
    Answer { theory, links, elapsed, gist, ..Answer::new(problem, verdict) }
}

/// Says whether a clause seems to follow from the axioms, by what a search for another goal has derived.
pub type Oracle<'a> = &'a mut dyn FnMut(&Arena, &Clause) -> bool;

/// Searches as [`solve`] does, and lets `reuse` put other goals to the saturations before they are dropped.
pub fn solve_and_reuse<T>(problem: Arc<Problem>, limits: &Limits, reuse: impl FnOnce(Verdict, Oracle) -> T) -> T {
    let mut race = Race::new(&problem, &Vec::new, limits, limits.meter());
    reuse(race.run(), &mut |arena, clause| race.suggests(arena, clause))
}

/// The name of the schedule that saturation has for the problem.
pub fn schedule_class(problem: &Arc<Problem>, limits: &Limits) -> Result<&'static str, Stop> {
    let context = Context::new(problem, limits, order::wishes(limits), &Vec::new);
    context.with_laws(&mut limits.meter()).map(|clausal| schedule::class(&clausal))
}

/// A proof, not yet checked, from the axioms that are nearest to the goal, if there are many.
fn by_selection(problem: &Problem, limits: &Limits, meter: &mut Meter) -> Option<Certificate> {
    limits.seeks_proofs.then_some(())?;
    let limits = Limits { shrinks: false, store: None, ..limits.clone() };
    Selection::new(problem, meter).ok()??.prove(|problem, work| {
        let meter = meter.clone().with_work(work.min(limits.work).saturating_add(meter.spent()));
        let verdict = Race::new(&problem.into(), &Vec::new, &limits, meter).run();
        verdict.proof().map(|lemma| lemma.certificate.clone())
    })
}

/// The verdict of a chain that follows from those of its links.
fn joined_links(problem: &Problem, links: &[Answer]) -> Option<Verdict> {
    if let Some(refuted) =
        links.iter().find_map(|link| if let Verdict::Refuted(refuted) = &link.verdict { Some(refuted) } else { None })
    {
        let Countermodel::Tables { model, mut assignment, .. } = refuted.countermodel.clone() else { return None };
        for variable in problem.goal.free_variables(&problem.arena) {
            assignment.entry(problem.arena.name_of(variable).to_owned()).or_insert(model.zero);
        }
        let is_smallest_or_none = |link: &Answer| match &link.verdict {
            Verdict::Refuted(other) => {
                matches!(&other.countermodel, Countermodel::Tables { model: smallest, smallest: true, .. } if smallest.size >= model.size)
            }
            other => other.certificate().is_some(),
        };
        let countermodel = Countermodel::Tables { smallest: links.iter().all(is_smallest_or_none), model, assignment };
        let certificate = countermodel.certificate(problem);
        ortho_check::check(&certificate).ok()?;
        return Some(Verdict::Refuted(Refutation { countermodel, certificate, is_final: refuted.is_final }.into()));
    }
    if links.is_empty() {
        return None;
    }
    let mut proof = Builder::new(problem.clone());
    let (premises, mut facts) = (proof.hypotheses(), Vec::new());
    for (link, number) in links.iter().zip(1..) {
        let source = match &link.verdict {
            Verdict::Proved(lemma) if matches!(lemma.certificate.evidence, Evidence::Proof { .. }) => {
                Source::Lemma(lemma.clone())
            }
            Verdict::Unknown(unknown) => {
                let mut unknown = unknown.clone();
                unknown.clauses[0].insert_str(0, &format!("link {number}: "));
                return Some(Verdict::Unknown(unknown));
            }
            _ => return None,
        };
        let clause = proof.clause(&source);
        let values: Vec<_> = clause.free_variables(proof.arena()).into_iter().map(Signed::from).collect();
        facts.extend(
            (0..clause.claim.inequalities().len()).map(|part| proof.instance(&source, &values, part, &premises)),
        );
    }
    let applies = problem.goal.hypotheses.iter().all(Formula::is_positive);
    applies
        .then(|| proof.into_lemma(&facts))
        .filter(|lemma| ortho_check::check(&lemma.certificate).is_ok())
        .map(Verdict::Proved)
}
