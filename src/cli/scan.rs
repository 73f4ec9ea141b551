//! `ortho scan`

use super::io::{self, Outcome, Source};
use super::stream::{Fault, Said, Stream};
use super::{Common, Deadline};
use clap::Args;
use ortho_export::report;
use ortho_logic::{Clause, Problem, Theory};
use ortho_structures::evaluate::{Evaluator, Prepared, Query, VARIABLE_LIMIT, violation};
use ortho_structures::model::Model;
use ortho_support::meter::{Meter, Stop};
use ortho_support::{joined, near_miss};
use ortho_syntax::{Role, latticeg, print};
use serde::Serialize;
use std::collections::BTreeMap;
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

pub struct Law {
    theory: Theory,
    axioms: Vec<Evaluator>,
    claim: Evaluator,
    /// It has the theory and the axioms of the law before it.
    shares_class: bool,
}

#[derive(Serialize)]
pub struct Row<'a> {
    model: usize,
    size: usize,
    name: &'a str,
    holds: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    assignment: Option<BTreeMap<String, usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    failures: Option<u128>,
    /// Why the statement does not apply to the model.
    #[serde(skip_serializing_if = "Option::is_none")]
    skipped: Option<String>,
}

impl Law {
    pub fn all(problems: &[Problem]) -> Outcome<Vec<Self>> {
        let class = |problem: &Problem| {
            (
                problem.theory,
                problem.axioms.iter().map(|axiom| print::fingerprint(&problem.arena, axiom)).collect::<Vec<_>>(),
            )
        };
        let mut laws = Vec::new();
        for (index, problem) in problems.iter().enumerate() {
            let compile = |clause: &Clause| {
                Evaluator::new(&problem.arena, clause)
                    .ok_or(format!("`{}` has more than the limit of {VARIABLE_LIMIT} variables", clause.name))
            };
            let axioms = problem.axioms.iter().map(compile).collect::<Result<_, _>>()?;
            laws.push(Law {
                theory: problem.theory,
                axioms,
                claim: compile(&problem.goal)?,
                shares_class: index > 0 && class(&problems[index - 1]) == class(problem),
            });
        }
        Ok(laws)
    }

    /// Why the model is not one of those that the law speaks of.
    fn objection(&self, model: &Prepared, meter: &mut Meter) -> Result<Option<String>, Stop> {
        if let Some(reason) = violation(model, self.theory, meter)? {
            return Ok(Some(format!("not a model of {}: {reason}", self.theory)));
        }
        for axiom in &self.axioms {
            match axiom.missing(model) {
                Some(operation) => return Ok(Some(format!("it has no {operation}"))),
                None if axiom.counterexample(model, meter)?.is_some() => {
                    return Ok(Some(format!("not a model of the axiom `{}`", axiom.name())));
                }
                None => {}
            }
        }
        Ok(None)
    }

    fn row(
        &self,
        model: &Prepared,
        number: usize,
        objection: Option<String>,
        query: Query,
        meter: &mut Meter,
    ) -> Result<Row<'_>, Stop> {
        let skipped = self.claim.missing(model).map(|operation| format!("it has no {operation}")).or(objection);
        let found = skipped.is_none().then(|| self.claim.run(model, query, meter)).transpose()?;
        let assignment = found.as_ref().and_then(|found| self.claim.assignment(model, found));
        let failures = found.as_ref().map(|found| found.count).filter(|&count| query.all && count < u128::MAX);
        Ok(Row {
            model: number,
            size: model.size,
            name: self.claim.name(),
            holds: found.map(|found| found.count == 0),
            assignment,
            failures,
            skipped,
        })
    }

    /// A row for each law, in the model of this number.
    pub fn rows<'a>(
        laws: &'a [Self],
        model: &Prepared,
        number: usize,
        query: Query,
        meter: &mut Meter,
    ) -> Result<Vec<Row<'a>>, Stop> {
        let (mut rows, mut objection) = (Vec::new(), None);
        for law in laws {
            if !law.shares_class {
                objection = law.objection(model, meter)?;
            }
            rows.push(law.row(model, number, objection.clone(), query, meter)?);
        }
        Ok(rows)
    }
}

impl Row<'_> {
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
        self.stream.run(&job, common, |number, input| {
            let model = input.model().map_err(Fault::Unusable)?;
            let too_large = |_| Fault::Unusable("the statements need more memory than a scan may use".into());
            let (output, skipped) = scanner.scan(number, &model.into(), || input.text()).map_err(too_large)?;
            Ok(Said { output, skipped, doubt: None })
        })
    }
}
