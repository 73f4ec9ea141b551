//! A document in TPTP or in Prover9's language. It is read as `ortho prove` reads it, and each goal is a statement.

use super::text;
use crate::inputs::Files;
use crate::inputs::first_order::{self, Included, Input};
use ortho_logic::{Clause, Hints, Problem, Theory};
use ortho_support::text::shortened;
use ortho_syntax::provers::{Fault, Formulas, Role as Use, Syntax};
use ortho_syntax::{Diagnostic, Document, LineIndex, Role, Span, Statement, print};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, OnceLock};

/// The characters of an included file's name in a message.
const NAME_WIDTH: usize = 80;

/// The language that the client names. For another name, the one that `ortho prove` would take the file to be in.
pub fn syntax(language: &str, uri: &str, content: &str) -> Option<Syntax> {
    match language {
        "ortho" => None,
        "tptp" => Some(Syntax::Tptp),
        "prover9" => Some(Syntax::Ladr),
        _ => first_order::syntax(&text::path(uri).unwrap_or_default(), content),
    }
}

/// The text without what decoding a file would take out, and with everything else in its place.
fn blanked(content: &str) -> String {
    content.replace('\r', "\n").replace(['\u{feff}', '\u{200b}'], "   ").trim_end_matches('\x1a').to_owned()
}

/// A fault of an included file stands at the `include` that leads to it.
fn placed(included: &[Included], place: Option<usize>, fault: &Fault) -> Diagnostic {
    let Diagnostic { span, message, .. } = fault.diagnostic();
    match place.map(|place| &included[place]) {
        Some(Included { file: Ok(file), entry, .. }) => {
            let name = shortened(&file.path.file_name().unwrap_or_default().to_string_lossy(), NAME_WIDTH);
            let line = LineIndex::new(&file.text).line_of(span.start) + 1;
            Diagnostic::new(*entry, format!("in {name}:{line}: {message}"))
        }
        _ => Diagnostic::new(*span, message),
    }
}

pub struct Foreign {
    pub formulas: Formulas,
    goals: Vec<(Clause, OnceLock<Arc<Problem>>)>,
    pub hints: Arc<Hints>,
    pub included: Vec<Included>,
}

impl Foreign {
    /// The document has the places of the goals, the errors and the warnings, but no terms.
    pub fn read(files: &Files, syntax: Syntax, uri: &str, content: &str) -> (Self, Document) {
        let (path, mut document) = (text::path(uri).unwrap_or_else(|| "untitled".into()), Document::default());
        let Input { included, formulas } = first_order::read(files, syntax, &path, &blanked(content));
        let formulas = match formulas {
            Ok(formulas) if formulas.inputs.is_empty() => {
                document.diagnostics.push(Diagnostic::new(Span::default(), "there is no formula"));
                formulas
            }
            Ok(formulas) => formulas,
            Err((place, fault)) => {
                let is_valid = matches!(fault, Fault::Inappropriate(_));
                let list = if is_valid { &mut document.warnings } else { &mut document.diagnostics };
                list.push(placed(&included, place, &fault));
                Formulas::default()
            }
        };
        document.warnings.extend(formulas.notes.iter().cloned());
        document.lines = LineIndex::new(content);
        let name = first_order::goal_name(&path.file_stem().unwrap_or_default().to_string_lossy());
        let mut goals = Vec::new();
        for (goal, span) in formulas.goals(&name).into_iter().filter(|_| !formulas.inputs.is_empty()) {
            let mut statement = Statement::unwritten(Role::Goal, Theory::None, goal.clone());
            statement.move_to(span);
            document.statements.push(statement);
            goals.push((goal, OnceLock::new()));
        }
        (Self { hints: formulas.hints().into(), formulas, goals, included }, document)
    }

    /// If not, its one statement claims falsehood.
    pub fn has_goal(&self) -> bool {
        self.formulas.has_goal()
    }

    pub fn problem(&self, index: usize) -> &Arc<Problem> {
        let (goal, problem) = &self.goals[index];
        problem.get_or_init(|| self.formulas.problem(&goal.name, goal.claim.clone()).into())
    }

    /// For each goal, a hash of its claim, the assumptions and the hints.
    pub fn digests(&self) -> Vec<u128> {
        let Formulas { arena, inputs, .. } = &self.formulas;
        let mut halves = [DefaultHasher::new(), DefaultHasher::new()];
        "the second half".hash(&mut halves[1]);
        for (role, clause, _) in inputs.iter().filter(|input| input.0 != Use::Goal) {
            let content = (*role == Use::Hint, &clause.name, print::fingerprint(arena, clause));
            halves.iter_mut().for_each(|half| content.hash(half));
        }
        let digest = |(goal, _): &(Clause, _)| {
            let claim = print::fingerprint(arena, goal);
            halves.clone().into_iter().fold(0u128, |digest, mut half| {
                claim.hash(&mut half);
                digest << 64 | u128::from(half.finish())
            })
        };
        self.goals.iter().map(digest).collect()
    }
}
