//! Names: where they are defined and used, renaming them, and completing them.

use super::snapshot::View;
use crate::support::text::excerpt;
use crate::syntax::lex::{is_identifier, is_word_letter};
use crate::syntax::{Document, KEYWORDS, Meaning, Reading, Span};
use crate::term::Theory;
use lsp_types::{CompletionItem, CompletionItemKind as Kind, CompletionTextEdit, Position, Range, TextEdit};
use serde_json::{Value, json};

/// What is typed after a backslash, and the symbol that it stands for.
const SYMBOLS: [(&str, &str); 16] = [
    ("meet", "∧"),
    ("wedge", "∧"),
    ("join", "∨"),
    ("vee", "∨"),
    ("neg", "¬"),
    ("prime", "′"),
    ("le", "≤"),
    ("ge", "≥"),
    ("ne", "≠"),
    ("perp", "⊥"),
    ("to", "→"),
    ("iff", "↔"),
    ("equiv", "≡"),
    ("otimes", "⊗"),
    ("cap", "∩"),
    ("cup", "∪"),
];

fn uses(view: &View, declaration: usize) -> Vec<Span> {
    let mut spans: Vec<_> =
        view.document().mentions.iter().filter(|mention| mention.1 == declaration).map(|mention| mention.0).collect();
    spans.sort_by_key(|span| span.start);
    spans
}

fn location(view: &View, span: Span) -> Value {
    json!({ "uri": view.uri, "range": view.text.range(span) })
}

pub fn definition(view: &View, position: Position) -> Option<Value> {
    Some(location(view, view.document().declarations[view.mention_at(view.text.offset(position))?.1].name))
}

pub fn references(view: &View, position: Position, with_declaration: bool) -> Option<Vec<Value>> {
    let declaration = view.mention_at(view.text.offset(position))?.1;
    let wanted = |span: &Span| with_declaration || *span != view.document().declarations[declaration].name;
    Some(uses(view, declaration).into_iter().filter(wanted).map(|span| location(view, span)).collect())
}

pub fn prepare_rename(view: &View, position: Position) -> Option<Range> {
    Some(view.text.range(view.mention_at(view.text.offset(position))?.0))
}

/// Refuses a name that is taken, or that would capture another.
pub fn rename(view: &View, position: Position, name: &str) -> Result<Value, String> {
    let declaration = view.mention_at(view.text.offset(position)).ok_or("there is no name here")?.1;
    let is_label = view.document().declarations[declaration].meaning == Meaning::Statement;
    if !(is_identifier(name) || (is_label && !name.is_empty() && name.chars().all(is_word_letter))) {
        return Err(format!("`{}` is not a name", excerpt(name)));
    }
    let (spans, mut renamed, mut copied) = (uses(view, declaration), String::new(), 0);
    for span in &spans {
        renamed.extend([view.source(Span { start: copied, end: span.start }), name]);
        copied = span.end;
    }
    renamed += &view.text.string[copied as usize..];
    let after = Document::parse(&renamed, Reading { theory: view.settings.theory, bare: None, for_editor: true });
    let bindings = |document: &Document| {
        (document.diagnostics.len(), document.mentions.iter().map(|mention| mention.1).collect::<Vec<_>>())
    };
    if bindings(&after) != bindings(view.document()) {
        return Err(format!("`{}` is already in use", excerpt(name)));
    }
    Ok(workspace_edit(view, spans.into_iter().map(|span| (span, name.to_owned()))))
}

pub fn workspace_edit(view: &View, edits: impl IntoIterator<Item = (Span, String)>) -> Value {
    let edits: Vec<_> = edits.into_iter().map(|(span, text)| TextEdit::new(view.text.range(span), text)).collect();
    json!({ "changes": { &view.uri: edits } })
}

/// The statement under the cursor is seldom whole, so the context comes from the text of its line.
pub fn completions(view: &View, position: Position) -> Vec<CompletionItem> {
    let offset = view.text.offset(position);
    let line =
        view.source(Span { start: view.text.lines.start(view.text.lines.line_of(offset as u32)), end: offset as u32 });
    let before = line.trim_end_matches(is_word_letter);
    let item =
        |label: &str, kind| CompletionItem { label: label.into(), kind: Some(kind), ..CompletionItem::default() };
    let header: Vec<_> = before.split_whitespace().map(str::to_lowercase).collect();
    if before.contains('#') {
        return Vec::new();
    } else if before.ends_with('\\') {
        let range = view.text.range(Span::new(offset - (line.len() - before.len()) - 1, offset));
        let symbol = |(name, symbol): (&str, &str)| CompletionItem {
            detail: Some(symbol.into()),
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, symbol.into()))),
            ..item(&format!("\\{name}"), Kind::OPERATOR)
        };
        return SYMBOLS.map(symbol).into();
    } else if before.is_empty() {
        return KEYWORDS.map(|keyword| item(keyword, Kind::KEYWORD)).into();
    } else if header == ["theory"] {
        return Theory::all().map(|theory| item(theory.name(), Kind::ENUM_MEMBER)).collect();
    }
    let is_using = header.iter().any(|word| word == "using") && !before.contains(':');
    let words = ["using", "not", "and", "or", "forall", "exists"].into_iter().filter(|_| !is_using);
    let mut items: Vec<_> = words.map(|word| item(word, Kind::KEYWORD)).collect();
    for declaration in view.document().declarations.iter().filter(|declaration| !declaration.name.touches(offset)) {
        let is_earlier = (declaration.whole.end as usize) < offset - line.len();
        let is_here = declaration.whole.start as usize <= offset && !is_earlier;
        let is_goal =
            view.source(declaration.whole).get(..4).is_some_and(|keyword| keyword.eq_ignore_ascii_case("goal"));
        let kind = match declaration.meaning {
            Meaning::Statement if is_using && is_earlier && is_goal => Kind::REFERENCE,
            Meaning::Definition | Meaning::Operation if !is_using && is_earlier => Kind::FUNCTION,
            Meaning::Variable | Meaning::Parameter if !is_using && is_here => Kind::VARIABLE,
            _ => continue,
        };
        let detail = is_earlier.then(|| crate::support::text::shortened(view.source(declaration.whole), 120));
        items.push(CompletionItem { detail, ..item(view.source(declaration.name), kind) });
    }
    items
}
