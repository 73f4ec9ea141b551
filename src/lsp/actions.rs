//! Code actions, and the commands that some of them run.

use super::explain::{innermost, normal_form, subterms};
use super::rename::workspace_edit;
use super::snapshot::{Key, View};
use super::text;
use lsp_types::Range;
use ortho_evidence::unused;
use ortho_export::json;
use ortho_logic::{Problem, Theory};
use ortho_portfolio::{Limits, Verdict, solve, validate};
use ortho_support::joined;
use ortho_syntax::print::{Namer, Printer};
use ortho_syntax::{Role, Span, Statement};
use serde_json::{Value, json};
use std::path::Path;

pub const WEAKEST_THEORY: &str = "ortho.weakestTheory";
pub const SEARCH_LONGER: &str = "ortho.searchLonger";
pub const SAVE_CERTIFICATE: &str = "ortho.saveCertificate";

/// In the search for the weakest theory, each gets one in so many parts of the timeout.
const TIMEOUT_PARTS: u32 = 10;

/// Writes a file whole or not at all, making its folder.
pub type Save = fn(&Path, &[u8]) -> Result<(), String>;

/// The selected subterm, or the whole side under the cursor, as its normal form.
fn normalizing(view: &View, statement: &Statement, selection: Span) -> Option<Vec<(Span, String)>> {
    let all = subterms(view, statement);
    let selection =
        if statement.role == Role::Term && selection.end < statement.claim.start { statement.claim } else { selection };
    let side =
        all.iter().rev().find(|(span, _)| span.start <= selection.start && selection.end <= span.end).copied()?;
    let (span, term) = if selection.start == selection.end { side } else { innermost(all, selection)? };
    let form = normal_form(view, statement, term)?;
    let printer = Printer::with_namer(
        &form.arena,
        &[form.term],
        &mut Namer::avoiding(view.text.string.split(|letter| !ortho_syntax::lex::is_word_letter(letter))),
    );
    let text = printer.term(form.term);
    let is_bare = span == side.0 || (form.arena.arguments(form.term).len() < 2 && !text.starts_with('-'));
    let text = if is_bare { text } else { format!("({text})") };
    let glued = |next: Option<char>| {
        if next.is_some_and(|next| ortho_syntax::lex::is_word_letter(next) || next == '>' || next == '→') {
            " "
        } else {
            ""
        }
    };
    let (before, after) = (
        view.text.string[..span.start as usize].chars().next_back(),
        view.text.string[span.end as usize..].chars().next(),
    );
    let definitions = (!printer.definitions.is_empty())
        .then(|| (Span { start: statement.span.start, end: statement.span.start }, printer.definitions.clone()));
    (text != view.source(span))
        .then(|| definitions.into_iter().chain([(span, format!("{}{text}{}", glued(before), glued(after)))]).collect())
}

fn without_hypotheses(view: &View, statement: &Statement, idle: &[usize]) -> Option<(Span, String)> {
    let kept = statement.hypotheses.iter().enumerate().filter(|(index, _)| !idle.contains(index));
    let kept = joined(kept.map(|(_, span)| view.source(*span)), ", ");
    let span =
        Span { start: statement.hypotheses.first().filter(|_| !idle.is_empty())?.start, end: statement.claim.start };
    // Comments among the hypotheses move to lines of their own.
    let comments = view.source(span).lines().filter_map(|line| line.find('#').map(|start| &line[start..]));
    let comments: String =
        comments.filter(|comment| !kept.contains(comment)).map(|comment| format!("{comment}\n  ")).collect();
    Some((span, format!("{comments}{kept}{}", if kept.is_empty() { "" } else { " ==> " })))
}

pub fn actions(view: &View, range: Range, only: Option<Vec<lsp_types::CodeActionKind>>) -> Vec<Value> {
    let selection = view.text.span(range);
    let lines = view.text.lines.line_of(selection.start)..=view.text.lines.line_of(selection.end);
    let errors = view.document().diagnostics.iter();
    let fixes = errors
        .filter(|error| lines.contains(&view.text.lines.line_of(error.span.start)))
        .flat_map(|error| &error.fixes);
    let mut actions = Vec::from_iter(fixes.map(|fix| edit(view, &fix.title, "quickfix", fix.edits.clone())));
    actions.extend(for_statement(view, selection));
    let is_of = |action: &Value, kind: &str| {
        format!("{}.", action["kind"].as_str().unwrap_or_default()).starts_with(&format!("{kind}."))
    };
    actions.retain(|action| only.as_ref().is_none_or(|kinds| kinds.iter().any(|kind| is_of(action, kind.as_str()))));
    actions
}

fn edit(view: &View, title: &str, kind: &str, edits: Vec<(Span, String)>) -> Value {
    json!({ "title": title, "kind": kind, "edit": workspace_edit(view, edits) })
}

fn for_statement(view: &View, selection: Span) -> Vec<Value> {
    let Some((index, statement)) = view.statement_at(selection.start as usize) else { return Vec::new() };
    let edit = |title: &str, kind: &str, edits| edit(view, title, kind, edits);
    let command = |title: &str, kind: &str, command: &str| json!({ "title": title, "kind": kind, "command": { "title": title, "command": command, "arguments": [view.uri, format!("{:x}", view.keys[index])] } });
    let mut actions = Vec::new();
    if let Some(answer) = view.answer(index) {
        let (title, keyword) = if statement.role == Role::Goal {
            ("Turn the goal into a refute", "refute")
        } else {
            ("Turn the refute into a goal", "goal")
        };
        match &answer.verdict {
            Verdict::Unknown(_) => actions.push(command("Search ten times longer", "quickfix", SEARCH_LONGER)),
            verdict if !view.is_as_stated(statement, verdict) => {
                actions.push(edit(title, "quickfix", vec![(statement.keyword, keyword.into())]))
            }
            _ => {}
        }
        if let Verdict::Proved(_) = &answer.verdict {
            let proofs = if answer.links.is_empty() { std::slice::from_ref(&*answer) } else { &answer.links };
            let idle = proofs.iter().filter_map(|proved| Some(unused(proved.verdict.certificate()?).0));
            let idle = idle
                .reduce(|all, more| all.into_iter().filter(|index| more.contains(index)).collect())
                .unwrap_or_default();
            actions.extend(
                without_hypotheses(view, statement, &idle)
                    .map(|change| edit("Drop unused hypotheses", "refactor.rewrite", vec![change])),
            );
        }
        let weakest = || command("Name the weakest theory that proves it", "refactor", WEAKEST_THEORY);
        actions.extend(statement.theory.has_order().then(weakest));
        let can_save = answer.verdict.certificate().is_some() && text::path(&view.uri).is_some();
        actions.extend(can_save.then(|| command("Save the certificate", "refactor", SAVE_CERTIFICATE)));
    }
    actions.extend(
        normalizing(view, statement, selection).map(|edits| edit("Normalize this term", "refactor.rewrite", edits)),
    );
    actions
}

fn position(view: &View, key: Key) -> Result<usize, String> {
    view.goals()
        .map(|(index, _)| index)
        .find(|&index| view.keys[index] == key)
        .ok_or("the statement has changed".into())
}

/// The minimal theories, among those with the statement's operations, in which it is proved.
pub fn weakest_theory(view: &View, key: Key) -> Result<String, String> {
    let index = position(view, key)?;
    let (stated, known) = (view.problem(index), view.answer(index));
    let limits = Limits { timeout: view.settings.limits.timeout / TIMEOUT_PARTS, ..view.settings.limits.clone() };
    let (mut proving, mut open): (Vec<Theory>, Vec<Theory>) = Default::default();
    for theory in Theory::all() {
        let problem = Problem { theory, ..Problem::clone(stated) };
        // Without absorption, and without the complement that it would need, a bisemilattice says little.
        let is_apt = theory.is_lattice() || stated.theory.has_complement();
        if is_apt && validate(&problem).is_ok() && !proving.iter().any(|&weaker| theory.includes(weaker)) {
            let settled =
                known.as_ref().filter(|known| theory == stated.theory && known.verdict.certificate().is_some());
            match settled
                .map_or_else(|| solve(problem.into(), false, &Vec::new, &limits).verdict, |known| known.verdict.clone())
            {
                Verdict::Proved(_) => proving.push(theory),
                Verdict::Unknown(_) => open.push(theory),
                Verdict::Refuted(_) => open.retain(|&weaker| !theory.includes(weaker)),
            }
        }
    }
    let doubt = if open.is_empty() { String::new() } else { format!(" It is unknown in {}.", joined(open, ", ")) };
    let name =
        format!("{}{}", stated.goal.name, if stated.axioms.is_empty() { "" } else { " from the axioms in force" });
    Ok(match proving.len() {
        0 => format!("No built-in theory proves {name}.{doubt}"),
        1 => format!("The weakest theory that proves {name} is {}.{doubt}", proving[0]),
        _ => format!("The weakest theories that prove {name} are {}.{doubt}", joined(proving, " and ")),
    })
}

pub fn save_certificate(view: &View, key: Key, save: Save) -> Result<String, String> {
    let index = position(view, key)?;
    let mut certificate = view
        .answer(index)
        .and_then(|answer| answer.verdict.certificate().cloned())
        .ok_or("the statement has no verdict")?;
    certificate.statement.name.clone_from(&view.problem(index).goal.name);
    let file = text::path(&view.uri).ok_or("the document is not a file")?;
    let path =
        file.with_file_name("").join(&view.settings.certificates).join(format!("{}.json", certificate.statement.name));
    save(&path, json::certificate(&certificate).as_bytes()).map(|()| format!("Saved {}", path.display()))
}
