//! Answering all statements of a text or a file.

use super::answer::Answer;
use super::error::Error;
use super::input::{Input, parse};
use super::options::Options;
use ortho_portfolio::{Batch, Library, Limits, solve};
use ortho_syntax::{Document, Role};

/// The result of [`answer`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answers {
    /// One for each statement, in order.
    pub answers: Vec<Answer>,
    /// The warnings that the command would print.
    pub warnings: Vec<String>,
}

/// Hands each answer to `sink` in order, with the position of its statement.
fn answer_all(
    library: &Library,
    options: &Options,
    mut sink: impl FnMut(usize, Answer) -> Result<(), Error>,
) -> Result<(), Error> {
    let batch = Batch { library, limits: &options.limits(), jobs: options.jobs, automatic_lemmas: options.lemmas };
    let Document { statements, .. } = &library.document;
    let finish = |index: usize, inner| {
        let (role, line) = (Some(statements[index].role), library.document.line(statements[index].span));
        (index, Answer { inner, role, line })
    };
    batch.run(finish, |(index, answer)| sink(index, answer))
}

/// Answers each `goal` and `refute` of a text in the `.ortho` language, in order. A line without a keyword is a goal.
///
/// It reads no file, so the text cannot have an `include`. For that, and for other languages, use [`answer`].
pub fn prove(text: &str, options: &Options) -> Result<Vec<Answer>, Error> {
    let (library, mut answers) = (Library::new(parse(text, options.theory, Role::Goal)?), Vec::new());
    answer_all(&library, options, |_, answer| {
        answers.push(answer);
        Ok(())
    })?;
    Ok(answers)
}

/// Answers each statement of an input in the language of `ortho`, of TPTP or of Prover9, as `ortho prove` does.
///
/// ```
/// let problem = "fof(unit, axiom, ![X]: f(e, X) = X). fof(goal, conjecture, f(e, e) = e).";
/// let found = ortho::answer(&problem.into(), &ortho::Options::default())?;
/// assert_eq!(found.answers[0].verdict(), ortho::Verdict::Proved);
/// # Ok::<(), ortho::Error>(())
/// ```
pub fn answer(input: &Input, options: &Options) -> Result<Answers, Error> {
    let text = input.read()?;
    let source = &text.source;
    if let Some((formulas, problems)) = text.first_order()? {
        let limits = Limits { threads: options.jobs, hints: formulas.hints().into(), ..options.limits() };
        let answer = |(problem, line): (ortho_logic::Problem, _)| {
            let inner = solve(problem.into(), false, &Vec::new, &limits).decoded(&formulas.encoding);
            Answer { inner, role: None, line }
        };
        let answers = problems.into_iter().zip(formulas.lines(&source.text)).map(answer).collect();
        let warnings = formulas.notes.iter().map(|note| format!("{}: {}", source.name, note.message)).collect();
        return Ok(Answers { answers, warnings });
    }
    let library = Library::new(text.parse(options.theory, Role::Goal, &[])?);
    let (document, mut answers, mut warned) = (&library.document, Vec::new(), hashbrown::HashSet::new());
    text.ensure_goals(document)?;
    let mut warnings = Vec::from_iter(document.warnings.chunks(1).map(|warning| source.render(warning)));
    answer_all(&library, options, |index, mut answer| {
        if let Input::Built(..) = input {
            answer.line = 1;
        }
        let warning = answer.inner.warning.as_ref().filter(|_| warned.insert(&document.statements[index].axioms));
        warnings.extend(warning.map(|warning| format!("{}:{}: {warning}", source.name, answer.line)));
        answers.push(answer);
        if options.cancel.is_cancelled() { Err(Error::Limit("the search was cancelled".into())) } else { Ok(()) }
    })?;
    Ok(Answers { answers, warnings })
}
