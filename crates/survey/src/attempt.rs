//! The search for one pair, and for the other conclusions that its saturations suggest.

use crate::laws::{Laws, Witness};
use crate::plan::{Snapshot, Task};
use ortho_portfolio::{Limits, Method, Oracle, Refutation, Verdict, solve, solve_and_reuse};
use ortho_support::meter::Stop;
use std::sync::Arc;

/// Most true pairs of a list are proved within this work, before any is spent on models.
const GLIMPSE: u64 = 600_000;
/// A suggested conclusion is sought with this many times the task's work, since another strategy may have to find it.
const CONFIDENCE: u64 = 4;
/// One more conclusion is put to the saturations for each time this work in a task. That adds about a tenth.
const WORK_PER_SUGGESTION: u64 = 50_000;

#[derive(Default)]
pub struct Findings {
    pub proofs: Vec<Witness>,
    /// A countermodel to the task's own pair.
    pub model: Option<Arc<Refutation>>,
    /// The limits that ended the search of that pair.
    pub lacked_work: bool,
    pub lacked_time: bool,
}

pub struct Attempt<'a> {
    pub laws: &'a Laws,
    pub snapshot: &'a Snapshot,
    pub task: Task,
    /// Gives the limits for a search that starts now.
    pub limits: &'a (dyn Fn() -> Limits + Sync),
}

impl Attempt<'_> {
    /// A proof that does without the premise is one for all premises.
    fn witness(&self, verdict: &Verdict) -> Option<Witness> {
        let certificate = &verdict.proof()?.certificate;
        let is_idle = ortho_evidence::unused(certificate).1.contains(&self.laws.axioms.len());
        let general = is_idle.then(|| {
            let mut general = certificate.clone();
            general.axioms.pop();
            self.laws.witness(general).ok()?
        });
        general.flatten().or_else(|| self.laws.accepted(certificate.clone(), true))
    }

    /// Searches for a proof that is known to exist.
    fn confirm(&self, premise: usize, conclusion: usize) -> Option<Witness> {
        let limits = Limits { seeks_models: false, work: self.task.work.saturating_mul(CONFIDENCE), ..(self.limits)() };
        self.witness(&solve(self.laws.question(premise, conclusion).into(), false, &Vec::new, &limits).verdict)
    }

    /// Proves the strongest conclusions that the oracle suggests.
    fn harvest(&self, oracle: Oracle, proofs: &mut Vec<Witness>) {
        let (Task { premise, conclusion, work }, table) = (self.task, &self.snapshot.table);
        // No model separates such a law from the conclusion, so its own row will come to that. But of laws that seem
        // equivalent, the later rows ask only about the first, which therefore has to prove them all.
        let is_left_to = |proved: usize, law: usize| {
            table.implies(proved, law)
                || (!table.refutes(proved, law) && (proved < premise || table.refutes(proved, premise)))
        };
        let mut allowance = work / WORK_PER_SUGGESTION;
        for law in self.snapshot.conclusions(premise).into_iter().filter(|&law| law != conclusion) {
            if proofs.iter().any(|proof| is_left_to(proof.conclusions[0], law)) {
                continue;
            }
            let Some(rest) = allowance.checked_sub(1) else { break };
            allowance = rest;
            if oracle(&self.laws.arena, &self.laws.all[law]) {
                let Some(proof) = self.confirm(premise, law) else { break };
                proofs.push(proof);
            }
        }
    }

    /// `images` are those of the pair under the mirrors.
    pub fn run(&self, images: &[(usize, usize)]) -> Findings {
        let Task { premise, conclusion, work } = self.task;
        let (problem, mut findings) = (Arc::new(self.laws.question(premise, conclusion)), Findings::default());
        // What stays open in a list is mostly false, so the searches for models have a turn of their own.
        for (work, seeks_proofs, is_last) in [(GLIMPSE, true, false), (work / 2, false, false), (work, true, true)] {
            let mut limits = Limits { work, seeks_proofs, ..(self.limits)() };
            limits.methods = limits.methods.without((!seeks_proofs).then_some(Method::Recognition));
            let verdict = solve_and_reuse(problem.clone(), &limits, |verdict, oracle| {
                findings.proofs.extend(self.witness(&verdict));
                (is_last || verdict.proof().is_some()).then(|| self.harvest(oracle, &mut findings.proofs));
                verdict
            });
            match verdict {
                Verdict::Unknown(unknown) => {
                    findings.lacked_work = unknown.reached(Stop::Work);
                    findings.lacked_time = unknown.reached(Stop::Time) || unknown.reached(Stop::Cancelled);
                    continue;
                }
                Verdict::Refuted(refutation) => findings.model = Some(refutation),
                // An image whose proof is as quick as this is left to its own row.
                Verdict::Proved(_) if !is_last => {}
                Verdict::Proved(_) => {
                    let open = images.iter().filter(|image| self.snapshot.table.is_open(image.0, image.1));
                    findings.proofs.extend(open.filter_map(|image| self.confirm(image.0, image.1)));
                }
            }
            break;
        }
        findings
    }
}
