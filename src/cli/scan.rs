//! `ortho scan`

use super::io::{self, Outcome, Source};
use super::options::{Common, Deadline};
use super::stream::{Fault, Said, Stream};
use crate::api::law::{Evaluation, Law};
use clap::Args;
use ortho_export::report;
use ortho_logic::{Problem, Theory};
use ortho_structures::evaluate::{Prepared, Query};
use ortho_structures::model::Model;
use ortho_structures::model::has_sums;
use ortho_support::meter::{Meter, Stop};
use ortho_support::{joined, near_miss};
use ortho_syntax::{Role, latticeg, print};
use std::path::PathBuf;

/// Evaluate each statement in each model
#[derive(Args)]
#[command(
    after_help = "Examples:\n  ortho generate greechie --blocks 10 | ortho scan laws.ortho --models - --holds oa3 --fails oa4\n  ortho scan --latticeg '(av(b^(avc)))=((avb)^(avc))' --generate 'greechie --blocks 3'"
)]
pub struct Scan {
    /// The statements
    #[arg(required_unless_present_any = ["statements", "latticeg"])]
    file: Option<PathBuf>,
    /// A statement, with or without its keyword; repeat it for more lines
    #[arg(short = 'e', value_name = "STATEMENT")]
    statements: Vec<String>,
    /// A statement called `formula` in latticeg's notation: the hypotheses, then the claim
    #[arg(long, value_name = "FORMULA", num_args = 1..)]
    latticeg: Vec<String>,
    /// The theory before the first `theory` line
    #[arg(long, default_value_t)]
    theory: Theory,
    /// Count the failing assignments
    #[arg(long)]
    all: bool,
    /// Print only the models in which this statement holds; may be repeated
    #[arg(long, value_name = "NAME")]
    holds: Vec<String>,
    /// Print only the models in which this statement fails; may be repeated
    #[arg(long, value_name = "NAME")]
    fails: Vec<String>,
    #[command(flatten)]
    stream: Stream,
    #[command(flatten)]
    deadline: Deadline,
}

impl Evaluation {
    fn text(&self, model: &Model) -> String {
        let shape = model
            .diagram
            .as_ref()
            .map(|diagram| format!("{}/{}/", diagram.atoms().len(), diagram.blocks.len()))
            .unwrap_or_default();
        let head = format!("#{} ({shape}{}) {}", self.model, self.size, self.name);
        let count = self.failures.map(|count| format!(", one of {count}")).unwrap_or_default();
        match (&self.skipped, &self.assignment) {
            (Some(reason), _) => format!("Skipped {head}: {reason}"),
            (_, Some(values)) if values.is_empty() => format!("FAILED {head}"),
            (_, Some(values)) => format!("FAILED {head} at {}{count}", report::assignment(model, values)),
            _ => format!("Passed {head}"),
        }
    }
}

struct Scanner {
    laws: Vec<Law>,
    /// The laws that decide whether a model is printed, cheapest first, and whether each must hold.
    filter: Vec<(usize, bool)>,
    json: bool,
    query: Query,
}

impl Scanner {
    /// The output for a model, and why a filter passed it over if that was not for a verdict.
    fn scan(
        &self,
        number: usize,
        model: &Prepared,
        text: impl Fn() -> String,
    ) -> Result<(String, Option<String>), Stop> {
        let (mut output, meter) = (String::new(), &mut Meter::unlimited());
        for &(law, wanted) in &self.filter {
            let law = &self.laws[law];
            let row = law.row(model, number, law.objection(model, meter)?, self.query, meter)?;
            if row.holds != Some(wanted) {
                return Ok((output, row.skipped.is_some().then(|| row.text(model))));
            }
        }
        if !self.filter.is_empty() {
            let object = || serde_json::json!({ "model": number, "size": model.size, "line": text() }).to_string();
            return Ok((if self.json { object() } else { text() } + "\n", None));
        }
        for row in Law::rows(&self.laws, model, number, self.query, meter)? {
            output.extend([
                if self.json { serde_json::to_string(&row).unwrap_or_default() } else { row.text(model) },
                "\n".into(),
            ]);
        }
        Ok((output, None))
    }
}

impl Scan {
    fn problems(&self) -> Outcome<Vec<Problem>> {
        let mut problems = Vec::new();
        for source in
            self.file.as_deref().map(Source::file).transpose()?.into_iter().chain(Source::inline(&self.statements))
        {
            let document = source.parse_whole(self.theory, Role::Goal)?;
            problems.extend(
                document
                    .statements
                    .iter()
                    .filter(|statement| statement.role != Role::Term)
                    .map(|statement| document.problem(statement)),
            );
        }
        if !self.latticeg.is_empty() {
            problems.push(Problem { theory: self.theory, ..latticeg::parse(&self.latticeg)? });
        }
        if problems.is_empty() { Err("there is no `goal` and no `refute` to evaluate".into()) } else { Ok(problems) }
    }

    fn scanner(&self, problems: &[Problem], common: Common) -> Outcome<Scanner> {
        let laws = Law::all(problems)?;
        let find = |(name, wanted): (&String, bool)| {
            let names = || laws.iter().map(|law| law.claim.name());
            let hint = near_miss(name, names()).map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
            Ok((
                names().position(|known| known == name).ok_or(format!("no statement is called `{name}`{hint}"))?,
                wanted,
            ))
        };
        let mut filter = self
            .holds
            .iter()
            .map(|name| (name, true))
            .chain(self.fails.iter().map(|name| (name, false)))
            .map(find)
            .collect::<Outcome<Vec<_>>>()?;
        filter.sort_by_key(|&(law, _)| laws[law].claim.variables());
        let query = Query { all: self.all && filter.is_empty(), jobs: common.jobs(), ..Query::default() };
        Ok(Scanner { laws, filter, json: common.json, query })
    }

    pub fn run(self, common: Common) -> Outcome {
        self.stream.sharding.begin().and_then(|()| self.deadline.start())?;
        if [&self.file, &self.stream.models].iter().all(|path| path.as_deref().is_some_and(io::is_stdin)) {
            return Err("the statements and the models cannot both come from standard input".into());
        }
        let problems = self.problems()?;
        let scanner = self.scanner(&problems, common)?;
        let statements = joined(problems.iter().map(print::problem), "");
        let job = format!("{statements} {:?} {} {}", scanner.filter, self.all, common.json);
        let are_sums = problems.iter().all(has_sums);
        self.stream.run(&job, common, |number, input| {
            let model = if are_sums { input.effect_algebra() } else { input.model() }.map_err(Fault::Unusable)?;
            let too_large = |_| Fault::Unusable("the statements need more memory than a scan may use".into());
            let (output, skipped) = scanner.scan(number, &model.into(), || input.text()).map_err(too_large)?;
            Ok(Said { output, skipped, doubt: None })
        })
    }
}
