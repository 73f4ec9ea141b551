//! `ortho independence`

use super::io::{Failure, Outcome, Progress, Source, say};
use super::options::{Budget, Common};
use super::output::Certificates;
use super::prove::save;
use crate::inputs::axioms::Axioms;
use clap::Args;
use ortho_export::{json, readable, report};
use ortho_portfolio::{Answer, Verdict};
use ortho_support::text::excerpt;
use ortho_support::{joined, near_miss};
use std::path::PathBuf;

/// Tell for each axiom whether it follows from the others, with a proof or a model
#[derive(Args)]
#[command(after_help = "Example:\n  ortho independence groups.ortho --proof --certs certs")]
pub struct Independence {
    /// Axioms (.ortho), TPTP (.p) or Prover9 (.in); `-` is standard input
    file: PathBuf,
    /// Test only these axioms
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,
    /// Print each proof as numbered steps
    #[arg(long)]
    proof: bool,
    /// Write DIR/NAME.json for each axiom that is settled
    #[arg(long, value_name = "DIR")]
    certs: Option<PathBuf>,
    #[command(flatten)]
    budget: Budget,
}

fn standing(answer: &Answer) -> &'static str {
    match answer.verdict {
        Verdict::Proved(_) => "follows",
        Verdict::Refuted(_) => "independent",
        Verdict::Unknown(_) => "unknown",
    }
}

impl Independence {
    fn describe(&self, answer: &Answer, common: Common) -> String {
        if common.json {
            let mut object = json::answer(answer, 0);
            if let Some(fields) = object.as_object_mut() {
                fields.shift_remove("line");
            }
            object["axiom"] = standing(answer).into();
            if let Some(certificate) = answer.proof().filter(|_| self.proof) {
                object["proof"] = readable(certificate, usize::MAX).into();
            }
            return object.to_string();
        }
        let headline = match &answer.verdict {
            Verdict::Proved(_) => "follows from the others".into(),
            Verdict::Refuted(refutation) => format!("independent, by {}", report::headline(&refutation.countermodel)),
            Verdict::Unknown(searched) => format!("unknown: {searched}"),
        };
        let details = report::indented(&report::details(answer, if self.proof { usize::MAX } else { 0 }));
        format!("{}: {headline}\n{details}", answer.problem.goal.name).trim_end().to_owned()
    }

    pub fn run(self, common: Common) -> Outcome {
        let source = Source::file(&self.file)?;
        let axioms = Axioms::read(&source, false)?;
        axioms.notes.iter().for_each(|remark| super::io::note(remark));
        let (whole, encoding) = (&axioms.problem, axioms.encoding());
        let count = whole.axioms.len() - encoding.axioms;
        if count == 0 {
            return Err(format!("{}: no axiom is in force at its end", source.name).into());
        }
        let names = || whole.axioms[..count].iter().map(|axiom| axiom.name.as_str());
        if let Some(name) = self.only.iter().find(|&name| names().all(|known| known != name)) {
            let hint = near_miss(name, names()).map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
            return Err(format!("{}: no axiom is called `{}`{hint}", source.name, excerpt(name)).into());
        }
        let tested = Vec::from_iter(
            (0..count).filter(|&place| self.only.is_empty() || self.only.contains(&whole.axioms[place].name)),
        );
        let (certificates, progress) = (Certificates::new(self.certs.as_ref())?, Progress::new(Some(tested.len())));
        let mut standings = Vec::new();
        ortho_survey::independence(whole, &tested, &self.budget.limits(), common.jobs(), |answer| {
            let answer = answer.decoded(&encoding);
            progress.0.inc(1);
            standings.push(standing(&answer));
            save(certificates.as_ref(), &answer).and_then(|()| say(self.describe(&answer, common)))
        })
        .map_err(Failure::unfinished)?;
        drop(progress);
        let kinds = [("independent", "independent"), ("follows", "following from the others"), ("unknown", "unknown")];
        let counts = kinds.map(|(kind, words)| (standings.iter().filter(|&&standing| standing == kind).count(), words));
        if !common.json {
            say(joined(
                counts.iter().filter(|count| count.0 > 0).map(|(count, words)| format!("{count} {words}")),
                ", ",
            ))?;
        }
        Ok((counts[2].0 > 0).into())
    }
}
