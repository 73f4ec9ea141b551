//! Why a verdict holds: the hover, and `ortho/explain` for side panels.

use super::snapshot::{INTERACTIVE, View};
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};
use ortho_export::report;
use ortho_formats::picture::{Picture, Tables};
use ortho_logic::{Clause, Formula, Problem, Term, Theory};
use ortho_models::Countermodel;
use ortho_portfolio::{Answer, NormalForm, Verdict};
use ortho_structures::model::Implicit;
use ortho_support::bits::members;
use ortho_support::joined;
use ortho_support::text::shortened;
use ortho_syntax::lex::Kind;
use ortho_syntax::{Meaning, Span, Statement, print};
use serde_json::{Value, json};

/// The steps of a proof in a hover and in a panel, and the characters of one block of a hover.
const HOVER_STEPS: usize = 30;
const PANEL_STEPS: usize = 2000;
const BLOCK_LIMIT: usize = 6000;
/// A panel lists at most this many subterms, and draws at most this many elements.
const SUBTERM_LIMIT: usize = 2000;
const DRAWN: usize = 128;
/// The characters of a subterm in that list.
const SUBTERM_WIDTH: usize = 200;

/// The subterms of a statement as they are written.
pub fn subterms<'a>(view: &'a View, statement: &Statement) -> &'a [(Span, Term)] {
    let all = &view.document().subterms;
    let before = |offset: u32| all.partition_point(|(span, _)| span.start < offset);
    &all[before(statement.span.start)..before(statement.span.end)]
}

/// The smallest subterm that holds all of `span`.
pub fn innermost(subterms: &[(Span, Term)], span: Span) -> Option<(Span, Term)> {
    let holding = subterms.iter().filter(|(extent, _)| extent.start <= span.start && span.end <= extent.end);
    holding.min_by_key(|(extent, _)| (extent.end == span.start, extent.end - extent.start)).copied()
}

/// The normal form of a subterm, unless that is slow to find or the theory has no laws to find one by.
pub fn normal_form(view: &View, statement: &Statement, subterm: Term) -> Option<NormalForm> {
    if !statement.theory.has_order() {
        return None;
    }
    let (problem, images) = view.document().problem_with(statement, &[subterm]);
    let goal = Clause::new("", Vec::new(), Formula::Eq(images[0], images[0]));
    NormalForm::new(
        Problem::extract(problem.theory, &problem.arena, &[], &goal),
        false,
        &mut view.limits(INTERACTIVE).meter(),
    )
    .ok()
}

/// What a subterm is in a countermodel.
struct Worth {
    text: String,
    /// If the model has tables.
    element: Option<usize>,
    /// If it is a Kripke frame.
    worlds: Option<Vec<usize>>,
}

/// For each subterm, its value in the countermodel if it has one.
fn values(view: &View, statement: &Statement, answer: &Answer, subterms: &[(Span, Term)]) -> Vec<Option<Worth>> {
    let (Verdict::Refuted(refutation), false) = (&answer.verdict, subterms.is_empty()) else { return Vec::new() };
    let (problem, terms) =
        view.document().problem_with(statement, &subterms.iter().map(|subterm| subterm.1).collect::<Vec<_>>());
    // The answer may be older than the document, and its countermodel speaks of the terms of its own problem.
    let mut arena = answer.problem.arena.clone();
    let images = arena.import(&problem.arena, terms.iter().copied());
    let terms: Vec<_> = terms.iter().map(|term| images[term]).collect();
    let written = |text: String| Worth { text, element: None, worlds: None };
    let set = |points: &[u64]| written(format!("{{{}}}", joined(members(points), ", ")));
    match &refutation.countermodel {
        Countermodel::Tables { model, assignment, .. } => {
            let values = model.values(&arena, &terms, assignment);
            let worth = |&value| Worth { element: Some(value), ..written(report::element(model, value)) };
            terms.iter().map(|term| values.get(term).map(worth)).collect()
        }
        Countermodel::Implicit(Implicit::Kripke(frame)) => {
            let values = frame.sets(&arena, &arena.subterms(terms.iter().copied()));
            let worth = |worlds: &Vec<u64>| Worth { worlds: Some(members(worlds).collect()), ..set(worlds) };
            terms.iter().map(|term| values.get(term).map(worth)).collect()
        }
        Countermodel::Implicit(implicit) => {
            let values = implicit.values(&arena, &terms);
            terms.iter().map(|term| values.get(term).cloned().map(written)).collect()
        }
        Countermodel::Subspaces(found) => {
            found.of(&arena, &terms).iter().map(|value| Some(written(value.as_ref()?.to_string()))).collect()
        }
        Countermodel::Frame(frame) => {
            let values = frame.sets(&arena, &terms);
            terms.iter().map(|term| values.get(term).map(|points| set(points))).collect()
        }
    }
}

/// The countermodel as SVG: a Hasse or Greechie diagram, a Kripke frame, or the tables of a model without an order.
fn picture(Answer { verdict, problem, .. }: &Answer) -> Option<String> {
    let Verdict::Refuted(refutation) = verdict else { return None };
    match &refutation.countermodel {
        Countermodel::Tables { model, assignment, .. } if model.size <= DRAWN => {
            let is_lattice = model.is_known_lattice();
            let picture = if is_lattice { Some(Picture::of(model, false)) } else { Picture::of_hidden_order(model) };
            let Some(mut picture) = picture else {
                let note =
                    (!assignment.is_empty()).then(|| format!("fails{}", report::failure(&refutation.countermodel)));
                return Tables::of(model, note).ok().map(|tables| tables.svg());
            };
            picture.mark(model, problem, assignment);
            Some(picture.svg(false))
        }
        other => {
            let frame = other.kripke(problem).filter(|frame| frame.order.size() <= DRAWN)?;
            Some(Picture::kripke(&frame, &problem.arena).svg(false))
        }
    }
}

/// The built-in theory that is named at `offset`, on a `theory` line.
fn built_in_at(view: &View, offset: usize) -> Option<(Span, Theory)> {
    let is_imported = view.import_at(offset).is_some_and(|(_, import)| import.path.is_some());
    if view.foreign.is_some() || is_imported || view.mention_at(offset).is_some() {
        return None;
    }
    let (mut keyword, mut word) = ("", None);
    for token in view.tokens().take_while(|token| token.span.start as usize <= offset) {
        if token.leads && token.kind != Kind::Comment {
            keyword = view.source(token.span);
        }
        word = Some(token.span).filter(|span| token.kind == Kind::Word && span.touches(offset)).or(word);
    }
    let word = word.filter(|_| keyword.eq_ignore_ascii_case("theory"))?;
    Some((word, view.source(word).parse().ok()?))
}

/// In Markdown a block is fenced, by more backticks than it holds, so nothing in it is markup.
fn block(text: &str, language: &str, markdown: bool) -> String {
    let text: String = text.chars().take(BLOCK_LIMIT).chain(text.chars().nth(BLOCK_LIMIT).map(|_| '…')).collect();
    let fence = "`".repeat(3.max(1 + text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0)));
    if markdown { format!("{fence}{language}\n{text}\n{fence}") } else { text }
}

/// The verdict on one line.
pub fn summary(view: &View, answer: &Answer) -> String {
    let preface = match answer.verdict {
        _ if !view.asks_for_a_contradiction() => "",
        Verdict::Proved(_) => "unsatisfiable: falsehood is ",
        Verdict::Refuted(_) => "satisfiable: falsehood is ",
        Verdict::Unknown(_) => "satisfiability is ",
    };
    format!("{preface}{}", report::summary(answer))
}

fn account(view: &View, answer: Option<&Answer>, steps: usize) -> (String, String) {
    answer.map_or(("searching…".into(), String::new()), |answer| {
        (summary(view, answer), report::details(answer, steps))
    })
}

pub fn hover(view: &View, position: Position) -> Option<Hover> {
    let (offset, document) = (view.text.offset(position), view.document());
    let (mut blocks, mut marked, mut subject) =
        (Vec::new(), None, view.statement_at(offset).filter(|found| found.1.span.touches(offset)));
    if let Some((span, theory)) = built_in_at(view, offset) {
        blocks.push((theory.text().trim_end().to_owned(), "ortho"));
        marked = Some(span);
    } else if let Some((mention, import)) = view.import_at(offset) {
        blocks.push((format!("# from {}\n{}", import.source, import.statement), "ortho"));
        marked = Some(mention.0);
    } else if let Some(mention) = view.mention_at(offset) {
        let declaration = &document.declarations[mention.1];
        if matches!(declaration.meaning, Meaning::Definition | Meaning::Operation | Meaning::Theory)
            || (declaration.meaning == Meaning::Statement && declaration.name != mention.0)
        {
            blocks.push((view.source(declaration.whole).to_owned(), "ortho"));
            marked = Some(mention.0);
        }
        if declaration.meaning == Meaning::Statement {
            subject = view.statement_at(declaration.name.start as usize);
        }
    }
    if let Some((index, statement)) = subject {
        let (answer, is_term) = (view.answer(index), statement.role == ortho_syntax::Role::Term);
        let cursor =
            if is_term && !statement.claim.touches(offset) { statement.claim } else { Span::new(offset, offset) };
        if let Some(subterm @ (span, term)) = innermost(subterms(view, statement), cursor) {
            let form = normal_form(view, statement, term);
            blocks.extend(form.map(|form| {
                (format!("# normal form in {}\n{}", form.basis, print::term(&form.arena, form.term)), "ortho")
            }));
            let value = answer.as_ref().and_then(|answer| values(view, statement, answer, &[subterm]).pop().flatten());
            blocks.extend(value.map(|value| (format!("value in the countermodel: {}", value.text), "text")));
            marked = marked.or(span.touches(offset).then_some(span));
        }
        let (summary, details) = account(view, answer.as_deref(), HOVER_STEPS);
        blocks.extend((!is_term).then(|| (format!("{summary}\n{details}").trim_end().to_owned(), "text")));
    }
    let kind = if view.client.markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    let value = joined(blocks.iter().map(|(text, language)| block(text, language, view.client.markdown)), "\n\n");
    (!blocks.is_empty()).then(|| Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: marked.map(|span| view.text.range(span)),
    })
}

pub fn explain(view: &View, position: Position) -> Option<Value> {
    let offset = view.text.offset(position);
    // All of another prover's file bears on its goals, so the next one is meant, or else the last.
    let nearest = || view.goals().find(|(_, goal)| goal.span.end as usize >= offset).or_else(|| view.goals().last());
    let (index, statement) = view.statement_at(offset).or_else(|| view.foreign.as_ref().and_then(|_| nearest()))?;
    let answer = view.answer(index);
    let (summary, details) = match statement.role {
        ortho_syntax::Role::Term => normal_form(view, statement, statement.clause.claim.terms()[0])
            .map(|form| (format!("normal form in {}", form.basis), print::term(&form.arena, form.term)))?,
        _ => account(view, answer.as_deref(), PANEL_STEPS),
    };
    let mut subterms =
        Some(subterms(view, statement)).filter(|all| all.len() <= SUBTERM_LIMIT).unwrap_or_default().to_vec();
    // A subterm is listed again with its parentheses.
    subterms.dedup_by(|outer, inner| outer.1 == inner.1 && outer.0.start <= inner.0.start);
    let worths = answer.as_ref().map(|answer| values(view, statement, answer, &subterms)).unwrap_or_default();
    let row = |(&(span, _), worth): (&(Span, Term), Option<Worth>)| {
        let (Worth { text: value, element, worlds }, text) = (worth?, shortened(view.source(span), SUBTERM_WIDTH));
        Some(
            json!({ "range": view.text.range(span), "text": text, "element": element, "worlds": worlds, "value": value }),
        )
    };
    let listed: Vec<_> = subterms.iter().zip(worths).filter_map(row).collect();
    Some(json!({
        "name": statement.clause.name,
        "range": view.text.range(statement.span),
        "verdict": answer.as_ref().map(|answer| answer.verdict.word()),
        "asStated": answer.as_ref().map(|answer| view.is_as_stated(statement, &answer.verdict)),
        "summary": summary,
        "details": details,
        "svg": answer.as_deref().and_then(picture),
        "subterms": listed,
    }))
}
