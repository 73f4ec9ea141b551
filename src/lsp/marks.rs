//! Verdicts in the text: diagnostics, inlay hints and code lenses.

use super::explain::summary;
use super::snapshot::View;
use lsp_types::{CodeLens, Command, Diagnostic, DiagnosticSeverity, InlayHint, InlayHintLabel, Range};
use ortho_export::report;
use ortho_portfolio::{Answer, Verdict};
use ortho_syntax::{Role, Span};

const DIAGNOSTIC_LIMIT: usize = 10_000;

fn objection(view: &View, answer: &Answer, role: Role) -> Option<(DiagnosticSeverity, String)> {
    let summary = summary(view, answer);
    Some(match &answer.verdict {
        verdict if verdict.meets(role) => return None,
        Verdict::Unknown(_) => (DiagnosticSeverity::WARNING, summary),
        Verdict::Proved(_) => (DiagnosticSeverity::ERROR, summary + ", but it is marked `refute`"),
        Verdict::Refuted(refutation) => {
            // In another prover's file, a model may be just what was hoped for.
            let severity =
                if view.foreign.is_some() { DiagnosticSeverity::INFORMATION } else { DiagnosticSeverity::ERROR };
            (severity, summary + &report::failure(&refutation.countermodel))
        }
    })
}

pub fn diagnostics(view: &View) -> Vec<Diagnostic> {
    let errors = view
        .document()
        .diagnostics
        .iter()
        .map(|error| (error.span, (DiagnosticSeverity::ERROR, error.message.clone())));
    let mut found: Vec<(Span, _)> = errors.collect();
    let warnings = view.document().warnings.iter();
    found.extend(warnings.map(|warning| (warning.span, (DiagnosticSeverity::WARNING, warning.message.clone()))));
    let mut warned = hashbrown::HashSet::new();
    for (statement, answer) in
        view.goals().filter_map(|(index, statement)| Some((statement, view.answers[index].as_ref()?)))
    {
        let warning = answer.warning.clone().filter(|_| warned.insert(&statement.axioms));
        found.extend(warning.map(|warning| (statement.span, (DiagnosticSeverity::WARNING, warning))));
        let Some(whole) = objection(view, answer, statement.role) else { continue };
        let links = statement.links.iter().zip(&answer.links).filter(|_| statement.role == Role::Goal);
        let failing: Vec<_> =
            links.filter_map(|(&span, link)| Some((span, objection(view, link, Role::Goal)?))).collect();
        found.extend(if failing.is_empty() { vec![(statement.span, whole)] } else { failing });
    }
    found.sort_by_key(|(span, _)| span.start);
    let diagnostic = |(span, (severity, message))| Diagnostic {
        range: view.text.range(span),
        severity: Some(severity),
        source: Some("ortho".into()),
        message,
        ..Diagnostic::default()
    };
    found.into_iter().take(DIAGNOSTIC_LIMIT).map(diagnostic).collect()
}

fn label(view: &View, answer: Option<&Answer>) -> String {
    match answer.map(|answer| &answer.verdict) {
        None => "searching…".into(),
        Some(Verdict::Proved(_)) if view.asks_for_a_contradiction() => "unsatisfiable".into(),
        Some(Verdict::Refuted(refutation)) if view.asks_for_a_contradiction() => {
            format!("satisfied by {}", report::headline(&refutation.countermodel))
        }
        Some(Verdict::Refuted(refutation)) => format!("refuted by {}", report::headline(&refutation.countermodel)),
        Some(verdict) => verdict.word().into(),
    }
}

pub fn hints(view: &View, range: Range) -> Vec<InlayHint> {
    let shown = view.text.span(range);
    let goals = view.goals().filter(|(_, statement)| shown.touches(statement.span.end as usize));
    let hint = |(index, statement): (usize, &ortho_syntax::Statement)| InlayHint {
        position: view.text.position(statement.span.end),
        label: InlayHintLabel::String(label(view, view.answers[index].as_deref())),
        padding_left: Some(true),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_right: None,
        data: None,
    };
    goals.map(hint).collect()
}

pub fn lenses(view: &View) -> Vec<CodeLens> {
    let lens = |(index, statement): (usize, &ortho_syntax::Statement)| CodeLens {
        range: view.text.range(statement.keyword),
        command: Some(Command::new(label(view, view.answers[index].as_deref()), String::new(), None)),
        data: None,
    };
    view.goals().map(lens).collect()
}
