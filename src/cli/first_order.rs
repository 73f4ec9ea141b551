//! `ortho prove` on the files of TPTP, Prover9 and Mace4, with the outcome as the SZS ontology names it.

use super::answers::Record;
use super::interrupt::{self, Interrupt};
use super::io::{self, Outcome, Progress, Source, say};
use super::output::Certificates;
use super::prove::{Run, save};
use crate::inputs::foreign::{self, Language, Refusal};
use ortho_export::ci::Case;
use ortho_export::tstp;
use ortho_portfolio::{Answer, Limits, Verdict, solve};
use ortho_support::meter::Stop;
use ortho_support::parallel;
use ortho_syntax::provers::{Formulas, Syntax};
use serde_json::json;
use std::path::PathBuf;

/// With several goals, the status is that of their conjunction.
fn status(formulas: &Formulas, answers: &[Answer]) -> &'static str {
    let is_refuted = answers.iter().any(|answer| matches!(answer.verdict, Verdict::Refuted(_)));
    match (is_refuted, answers.iter().find(|answer| answer.verdict.certificate().is_none())) {
        (true, _) if formulas.has_goal() => "CounterSatisfiable",
        (true, _) => "Satisfiable",
        (false, Some(open)) if matches!(&open.verdict, Verdict::Unknown(why) if why.reached(Stop::Time) && !why.is_saturated()) => {
            "Timeout"
        }
        (false, Some(_)) => match interrupt::received() {
            Some(Interrupt::Time) => "Timeout",
            Some(_) => "User",
            None => "GaveUp",
        },
        (false, None) if formulas.has_goal() && answers.iter().any(Answer::ignores_the_goal) => "ContradictoryAxioms",
        (false, None) if formulas.has_goal() => "Theorem",
        (false, None) => "Unsatisfiable",
    }
}

impl Run<'_> {
    pub(super) fn first_order(&mut self, inputs: &[(Language, PathBuf, Source)], syntax: Syntax) -> Outcome<()> {
        let Self { command, common, limits, certificates, outlet, results } = self;
        let (progress, threads) = (Progress::new(Some(inputs.len())), (common.jobs() / inputs.len()).max(1));
        let comment = command.comment(*common);
        let sign = comment.unwrap_or("%");
        let judge = |source: &Source| {
            let formulas = foreign::first_order(source, syntax)?;
            if formulas.inputs.is_empty() {
                let message = format!("{}:1: there is no formula", source.name);
                return Err(Refusal::Unusable("InputError", (source.name.clone(), 1), message));
            }
            let limits = Limits { threads, hints: formulas.hints().into(), ..limits.clone() };
            let problems = formulas.problems(&foreign::names(source)[1]).into_iter();
            let answers: Vec<_> = problems
                .map(|problem| solve(problem.into(), false, &Vec::new, &limits).decoded(&formulas.encoding))
                .collect();
            Ok((status(&formulas, &answers), answers, formulas))
        };
        parallel::ordered(
            inputs.iter(),
            common.jobs(),
            |input| (&input.2, judge(&input.2)),
            |(source, judged)| {
                progress.0.inc(1);
                let ([name, _], file) = (foreign::names(source), &source.name);
                let fault = |place: (String, usize), status, message| Case {
                    file: place.0,
                    line: place.1,
                    name: name.clone(),
                    seconds: 0.0,
                    status,
                    message,
                };
                let (mut printed, mut worst) = (Vec::new(), 0);
                let mut print = |text: String| say(&text).map(|()| printed.push(text));
                let (status, answers, formulas) = match judged {
                    Ok(judged) => judged,
                    Err(Refusal::Unusable(status, place, message)) => {
                        io::complain(&message);
                        results.add(fault(place, 2, message))?;
                        (status, Vec::new(), Formulas::default())
                    }
                    Err(Refusal::Inappropriate(message)) => {
                        let object = json!({ "name": name, "file": file, "verdict": "unknown", "searched": message, "szs": "Inappropriate" });
                        worst = 1;
                        print(if common.json { object.to_string() } else { format!("{sign} {message}") })?;
                        results.add(fault((file.clone(), 1), 1, message))?;
                        ("Inappropriate", Vec::new(), Formulas::default())
                    }
                };
                formulas.notes.iter().for_each(|note| io::note(&format!("{file}: {}", note.message)));
                let solutions = if command.tstp {
                    tstp::of(&answers, &formulas.encoding, &name)
                } else {
                    vec![None; answers.len()]
                };
                for ((answer, solution), line) in answers.iter().zip(&solutions).zip(formulas.lines(&source.text)) {
                    let reserve = |folder: &Certificates| folder.reserve(&answer.problem.goal.name, file.clone());
                    certificates.iter().try_for_each(reserve).map_err(|failure| results.blame(file, line, failure))?;
                    save(certificates.as_ref(), answer)?;
                    let fields: Vec<_> = [("szs", json!(status))]
                        .into_iter()
                        .chain(solution.iter().map(|text| ("tstp", json!(text))))
                        .collect();
                    let (text, case) = command.describe(*common, answer, (file, line), (None, None), &fields);
                    worst = case.status.max(worst);
                    print(if common.json || command.mace4 || comment.is_some() {
                        text
                    } else {
                        format!("% {}", text.replace('\n', "\n% "))
                    })?;
                    results.add(case)?;
                }
                let lines = [format!("{sign} SZS status {status} for {name}")]
                    .into_iter()
                    .chain(solutions.into_iter().flatten());
                lines.filter(|_| !common.json).try_for_each(print)?;
                outlet
                    .iter_mut()
                    .try_for_each(|outlet| outlet.write(&Record::new(printed.join("\n"), worst, &answers).line()))
            },
        )
    }
}
