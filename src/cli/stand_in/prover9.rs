//! `ortho prover9`

use super::job::{Flag, Job, Manner, SAVED_INPUT, number, separator};
use crate::cli::checkpoints::Checkpoints;
use crate::cli::interrupt::{self, Interrupt};
use crate::cli::io::{self, Outcome, say};
use crate::inputs::axioms::denying;
use ortho_evidence::clauses::Ledger;
use ortho_export::{prover9, readable, report};
use ortho_logic::{Formula, Problem};
use ortho_portfolio::{Answer, Controls, DEFAULT_TIMEOUT, Limits, Verdict, solve};
use ortho_support::meter::Meter;
use ortho_support::meter::Stop;
use ortho_syntax::provers::ladr::{self, Program};
use ortho_syntax::provers::{Formulas, Role};
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

pub const HELP: &str = "Flags:
  -f FILE...  Read these files as one input, and not standard input
  -t SECONDS  Stop after this long
  -r DIR      Resume from the folder that `assign(checkpoint_minutes, N)` has made

Exit status: 0 proved, 1 unusable input, 2 no proof to be found, 3 out of memory, 4 out of time, 101 interrupted,
103 terminated, 107 stopped at a checkpoint.

Example:
  ortho prover9 -t 10 -f axioms.in goal.in";

/// Several denials take turns, so that a hard one holds up no other. Each turn starts anew, and is longer by this factor.
const FIRST_TURN: Duration = Duration::from_millis(250);
const GROWTH: u32 = 4;
/// Prover9 processes its input before it looks at the clock, so even `-t 0` finds a trivial proof. That gets this long.
const GLANCE: Duration = Duration::from_millis(200);

const EXHAUSTED: (u8, &str) = (2, "sos_empty");
const TIME_LIMITS: [(&str, usize); 4] =
    [("max_seconds", 1), ("max_minutes", 60), ("max_hours", 3600), ("max_days", 86400)];
/// Limits that count Prover9's own steps, with their statuses. Scripts rely on them to end, so they stand for some time.
const STEP_LIMITS: [(u8, &str); 2] = [(5, "max_given"), (6, "max_kept")];

pub(super) const MANNER: Manner = Manner {
    name: "prover9",
    program: Program::Prover9,
    flag: |flag| match flag {
        "-t" => Some(Flag::Number("max_seconds")),
        "-r" => Some(Flag::Folder("resume")),
        "-a" | "-x" | "-p" | "-m" | "-fastPE" | "-expand" => Some(Flag::Alone("")),
        _ => None,
    },
    honoured: &[
        "max_seconds",
        "max_minutes",
        "max_hours",
        "max_days",
        "max_megs",
        "max_proofs",
        "auto_denials",
        "print_proofs",
        "quiet",
        "checkpoint_minutes",
        "checkpoint_exit",
        "checkpoint_keep",
        "resume",
    ],
    refused: &["production", "eval_rewrite", "arithmetic", "integer_ring", "order_domain"],
    run,
};

/// Whether each atom stands under an even number of negations, or each under an odd number.
fn has_sign(formula: &Formula, is_positive: bool) -> bool {
    match formula {
        Formula::Not(body) => has_sign(body, !is_positive),
        Formula::Iff(_) => false,
        _ if formula.is_atom() => is_positive,
        _ => formula.parts().iter().all(|part| has_sign(part, is_positive)),
    }
}

fn is_horn(problem: Problem) -> bool {
    let (mut ledger, meter) = (Ledger::new(problem), &mut Meter::unlimited());
    let steps = ledger.axioms(meter).and_then(|axioms| Ok([axioms, ledger.denial(meter)?].concat()));
    let positives = |step| ledger.literals(step).iter().filter(|literal| literal.is_positive()).count();
    steps.is_ok_and(|steps| steps.into_iter().all(|step| positives(step) <= 1))
}

/// A problem for each goal and each negative assumption. A refutation of Horn clauses needs just one negative clause.
fn each_denial(formulas: &Formulas) -> Vec<Problem> {
    let is_negative =
        |input: &(Role, ortho_logic::Clause, _)| input.0 == Role::Assumption && has_sign(&input.1.claim, false);
    let mut rest = formulas.clone();
    rest.inputs.retain(|input| !is_negative(input));
    let problems = formulas.inputs.iter().filter_map(|input @ (role, clause, _)| match role {
        Role::Goal => Some(
            if has_sign(&clause.claim, true) { &rest } else { formulas }.problem(&clause.name, clause.claim.clone()),
        ),
        _ if is_negative(input) => {
            rest.inputs.push(input.clone());
            let problem = rest.problem(&clause.name, Formula::FALSE);
            rest.inputs.pop().map(|_| problem)
        }
        _ => None,
    });
    let mut problems: Vec<_> = problems.collect();
    problems.sort_by_key(|problem| problem.goal.claim == Formula::FALSE);
    problems
}

/// The problems, and how many proofs end the search.
fn plan(job: &Job) -> Outcome<(Vec<Problem>, usize)> {
    let (formulas, wanted) = (&job.formulas, job.limit("max_proofs", Some(1))?.unwrap_or(usize::MAX).max(1));
    let denials = each_denial(formulas);
    if denials.len() > 1 && is_horn(denying(formulas.clone())) {
        let wants_all = wanted == 1 && ladr::value(&job.settings, "auto_denials") != Some("clear");
        return Ok((denials, if wants_all { usize::MAX } else { wanted }));
    }
    let is_joint = wanted == 1 && formulas.with_role(Role::Goal).count() > 1;
    Ok((if is_joint { vec![denying(formulas.clone())] } else { formulas.problems("goal") }, wanted))
}

/// The seconds that the search may take, and how it exits after them.
fn time_limit(job: &Job) -> Outcome<(Option<usize>, (u8, &'static str))> {
    let factor = |name: &str| TIME_LIMITS.iter().find(|limit| limit.0 == name).map(|limit| limit.1);
    if let Some((setting, factor)) =
        job.settings.iter().rev().find_map(|setting| Some((setting, factor(&setting.name)?)))
        && let Some(count) = number(setting)?
    {
        return Ok((Some(count.saturating_mul(factor)), (4, "max_seconds")));
    }
    for exit @ (_, name) in STEP_LIMITS {
        if job.limit(name, None)?.is_some() {
            let seconds = DEFAULT_TIMEOUT.as_secs() as usize;
            say(format!("\n% In place of {name}, the search stops after {seconds} seconds, which -t changes."))?;
            return Ok((Some(seconds), exit));
        }
    }
    Ok((None, (4, "max_seconds")))
}

/// Where the run saves its state, if it is asked to or resumes.
fn checkpoints(job: &Job) -> Outcome<Option<Checkpoints>> {
    let minutes = job.limit("checkpoint_minutes", None)?.filter(|&minutes| minutes > 0);
    let folder = match job.last("resume").map(|setting| PathBuf::from(&setting.value)) {
        Some(folder) if !folder.is_dir() => return Err(io::at(&folder)("there is no such folder of checkpoints")),
        Some(folder) => folder,
        None if minutes.is_some() => format!("prover9_{}_ckpt_0", std::process::id()).into(),
        None => return Ok(None),
    };
    let interval = Duration::from_secs((minutes.unwrap_or(1) as u64).saturating_mul(60));
    say(format!("\n% Checkpoints go to {}, from which -r resumes.", folder.display()))?;
    Ok(Some(Checkpoints { folder, interval, companion: Some((SAVED_INPUT, job.input.clone())) }))
}

fn print_proof(job: &Job, answer: &Answer, number: usize) -> Outcome<()> {
    let (name, seconds) = (&answer.problem.goal.name, job.start.elapsed().as_secs_f64());
    if !ladr::is_set(&job.settings, "quiet") {
        io::note(&format!("-------- Proof {number} -------- {name}"));
    }
    if ladr::value(&job.settings, "print_proofs") == Some("clear") {
        return Ok(());
    }
    // These commands take away symbols that the lines of a proof are written with.
    let mut commands = job.input.lines().filter_map(|line| line.split('%').next());
    let has_usual_syntax = !commands.any(|line| line.contains("redeclare") || line.contains("ordinary"));
    let steps = answer.verdict.certificate().filter(|_| has_usual_syntax);
    let steps = steps
        .and_then(|certificate| prover9::proof(certificate, ladr::is_set(&job.settings, "prolog_style_variables")));
    let steps = steps.unwrap_or_else(|| {
        let text = answer.proof().map(|certificate| readable(certificate, usize::MAX)).unwrap_or_default();
        text.lines().map(|line| format!("% {line}\n")).collect()
    });
    say(format!("{}\n\n% Proof {number} at {seconds:.2} (+ 0.00) seconds: {name}.\n", separator("PROOF")))?;
    say(steps + &separator("end of proof"))
}

fn run(job: Job) -> Outcome {
    let ((problems, wanted), (mut seconds, mut out_of_time), store) =
        (plan(&job)?, time_limit(&job)?, checkpoints(&job)?);
    // A search that runs out of time saves its state, so the first checkpoint can be its time limit.
    if let Some(interval) = store.as_ref().map(|store| store.interval.as_secs() as usize)
        && ladr::is_set(&job.settings, "checkpoint_exit")
        && seconds.is_none_or(|seconds| interval < seconds)
    {
        (seconds, out_of_time) = (Some(interval), (107, "checkpoint"));
    }
    let (memory, hints) = (job.memory()?, job.formulas.hints().into());
    let limits = Limits {
        memory,
        hints,
        shrinks: false,
        threads: job.threads()?,
        cancel: job.cancel.clone(),
        store: store.map(|store| Arc::new(store) as _),
        controls: Controls { timeout: "max_seconds", memory: "max_megs" },
        ..Limits::default()
    };
    let mut waiting: VecDeque<_> = problems.into_iter().map(|problem| (Arc::new(problem), FIRST_TURN)).collect();
    let (mut proofs, mut exit) = (0, EXHAUSTED);
    while let Some((problem, turn)) = waiting.pop_front().filter(|_| proofs < wanted) {
        let left = job.left(seconds).max(GLANCE.saturating_sub(job.start.elapsed()));
        let timeout = if waiting.is_empty() { left } else { left.min(turn) };
        let answer = solve(problem.clone(), false, &Vec::new, &Limits { timeout, ..limits.clone() });
        match &answer.verdict {
            Verdict::Proved(_) => {
                proofs += 1;
                print_proof(&job, &answer, proofs)?;
            }
            Verdict::Unknown(_) if let Some(interrupt) = interrupt::received() => {
                say(format!("\n% {}: {}", problem.goal.name, report::summary(&answer)))?;
                exit = match interrupt {
                    Interrupt::Keyboard => (101, "SIGINT"),
                    Interrupt::Termination => (103, "SIGTERM"),
                    Interrupt::Time => (4, "max_seconds"),
                };
                break;
            }
            Verdict::Unknown(_) if job.left(seconds).is_zero() => {
                exit = out_of_time;
                break;
            }
            Verdict::Unknown(_) if answer.elapsed >= timeout => {
                waiting.push_back((problem, turn.saturating_mul(GROWTH)))
            }
            verdict => {
                if matches!(verdict, Verdict::Unknown(why) if why.reached(Stop::Memory)) {
                    exit = (3, "max_megs");
                }
                say(format!("\n% {}: {}", problem.goal.name, report::summary(&answer)))?;
            }
        }
    }
    // As in Prover9, fewer proofs than wanted are a success unless a limit ended the search.
    let is_proved = proofs >= wanted || (proofs > 0 && exit == EXHAUSTED);
    let (result, exit) = if is_proved { ("\nTHEOREM PROVED", (0, "max_proofs")) } else { ("\nSEARCH FAILED", exit) };
    say(format!("{}\n{result}", separator("end of search")))?;
    if !ladr::is_set(&job.settings, "quiet") {
        io::note(result);
    }
    job.exit(proofs, "proof", exit)
}
