//! Verdicts, with their evidence in each form that a notebook wants.

use super::structure::svg;
use super::{Input, Structure};
use crate::{Error, Options};
use ortho_export::{Exposition, json, report};
use ortho_formats::picture::{Picture, SIZE_LIMIT};
use ortho_models::Countermodel;
use ortho_portfolio::{Answer, Batch, Library, Limits, Purpose, Verdict, solve};
use ortho_syntax::{Role, print};
use std::collections::BTreeMap;

/// A frame or a described algebra is given as tables up to this many elements. More would be no legible picture.
const TABULATED: usize = 256;

#[derive(Clone)]
pub struct Reply {
    answer: Answer,
    /// Another prover's file takes either verdict, so it gives none.
    role: Option<Role>,
    line: usize,
}

/// The answers, and the warnings that the command would print.
pub fn prove(input: &Input, options: &Options) -> Result<(Vec<Reply>, Vec<String>), Error> {
    let (text, limits) = (input.read()?, Limits { purpose: Purpose::Reading, ..options.limits() });
    let source = &text.source;
    if let Some((formulas, problems)) = text.first_order()? {
        let limits = Limits { threads: options.jobs, hints: formulas.hints().into(), ..limits };
        let answers = problems
            .into_iter()
            .map(|problem| solve(problem.into(), false, &Vec::new, &limits).decoded(&formulas.encoding));
        let replies =
            answers.zip(formulas.lines(&source.text)).map(|(answer, line)| Reply { answer, role: None, line });
        let notes = formulas.notes.iter().map(|note| format!("{}: {}", source.name, note.message));
        return Ok((replies.collect(), notes.collect()));
    }
    let library = Library::new(text.parse(options.theory, Role::Goal, &[])?);
    let (document, mut replies) = (&library.document, Vec::new());
    text.ensure_goals(document)?;
    let mut warnings = Vec::from_iter(document.warnings.chunks(1).map(|warning| source.render(warning)));
    let finish = |index: usize, answer: Answer| {
        let statement = &document.statements[index];
        let line = if matches!(input, Input::Built(..)) { 1 } else { document.line(statement.span) };
        (Reply { answer, role: Some(statement.role), line }, &statement.axioms)
    };
    let batch = Batch { library: &library, limits: &limits, jobs: options.jobs, automatic_lemmas: options.lemmas };
    let mut warned = hashbrown::HashSet::new();
    batch.run(finish, |(reply, axioms)| {
        let warning = reply.answer.warning.as_ref().filter(|_| warned.insert(axioms));
        warnings.extend(warning.map(|warning| format!("{}:{}: {warning}", source.name, reply.line)));
        replies.push(reply);
        if limits.cancel.is_cancelled() { Err(Error::Limit("the search was cancelled".into())) } else { Ok(()) }
    })?;
    Ok((replies, warnings))
}

impl Reply {
    pub fn name(&self) -> &str {
        &self.answer.problem.goal.name
    }

    pub fn verdict(&self) -> &'static str {
        self.answer.verdict.word()
    }

    pub fn is_as_stated(&self) -> bool {
        let verdict = &self.answer.verdict;
        self.role.map_or(verdict.certificate().is_some(), |role| verdict.meets(role))
    }

    pub fn statement(&self) -> String {
        print::clause(&self.answer.problem.arena, &self.answer.problem.goal)
    }

    pub fn json(&self) -> String {
        json::answer(&self.answer, self.line).to_string()
    }

    pub fn summary(&self) -> String {
        report::summary(&self.answer)
    }

    pub fn details(&self) -> String {
        report::details(&self.answer, usize::MAX)
    }

    pub fn certificate(&self) -> Option<String> {
        self.answer.verdict.certificate().map(json::certificate)
    }

    pub fn links(&self) -> Vec<Self> {
        self.answer.links.iter().map(|link| Self { answer: link.clone(), role: self.role, line: self.line }).collect()
    }

    /// The proof for a paper.
    pub fn latex(&self) -> Option<String> {
        Some(Exposition::new(self.answer.proof()?).latex(&self.answer.problem))
    }

    /// The proof as one formula, for a notebook.
    pub fn formula(&self) -> Option<String> {
        Some(Exposition::new(self.answer.proof()?).formula(&self.answer.problem))
    }

    /// The countermodel and the assignment, if it has tables.
    pub fn countermodel(&self) -> Option<(Structure, BTreeMap<String, usize>)> {
        let (Verdict::Refuted(refutation), problem) = (&self.answer.verdict, &self.answer.problem) else { return None };
        let found = match &refutation.countermodel {
            Countermodel::Frame(frame) => Countermodel::tabulated(frame, problem, TABULATED)?,
            Countermodel::Implicit(own) => Countermodel::described(own.clone(), problem, TABULATED),
            other => other.clone(),
        };
        let Countermodel::Tables { model, assignment, .. } = found else { return None };
        Some(((*model).into(), assignment))
    }

    /// The countermodel with the failure marked, or else its Kripke frame.
    pub fn svg(&self) -> Option<String> {
        let (Verdict::Refuted(refutation), problem) = (&self.answer.verdict, &self.answer.problem) else { return None };
        if let Some((structure, assignment)) = self.countermodel() {
            return svg(&structure.0, true, Some((problem, &assignment))).ok();
        }
        let frame = refutation.countermodel.kripke(problem).filter(|own| own.order.size() <= SIZE_LIMIT)?;
        Some(Picture::kripke(&frame, &problem.arena).svg(true))
    }
}
