//! Names: where they are defined and used, and completing them.

use super::rename::uses;
use super::snapshot::View;
use super::text;
use lsp_types::{CompletionItem, CompletionItemKind as Kind, CompletionTextEdit, Position, Range, TextEdit};
use ortho_logic::Theory;
use ortho_support::text::shortened;
use ortho_syntax::lex::{self, is_word_letter};
use ortho_syntax::{Import, KEYWORDS, Meaning, SOFT_KEYWORDS, Span};
use serde_json::{Value, json};

/// The characters of a declaration that a completion shows.
const DETAIL: usize = 120;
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

fn location(view: &View, span: Span) -> Value {
    json!({ "uri": view.uri, "range": view.text.range(span) })
}

fn imported(view: &View, import: &Import) -> Option<Value> {
    let [start, length] = [&import.before, &import.name].map(|text| view.text.encoding.width(text));
    let [start, end] = [start, start + length].map(|column| Position::new(import.line as u32, column));
    Some(json!({ "uri": text::uri(import.path.as_ref()?), "range": Range::new(start, end) }))
}

pub fn definition(view: &View, position: Position) -> Option<Value> {
    if let Some(foreign) = &view.foreign {
        let included = foreign.included.iter().find(|included| included.entry.touches(view.text.offset(position)))?;
        let path = std::path::absolute(&included.file.as_ref().ok()?.path).ok()?;
        return Some(json!({ "uri": text::uri(&path), "range": Range::default() }));
    }
    if let Some((_, import)) = view.import_at(view.text.offset(position)) {
        return imported(view, import);
    }
    Some(location(view, view.document().declarations[view.mention_at(view.text.offset(position))?.1].name))
}

pub fn references(view: &View, position: Position, with_declaration: bool) -> Option<Vec<Value>> {
    if let Some((clicked, import)) = view.import_at(view.text.offset(position)) {
        let uses = view.document().import_mentions.iter().filter(|mention| mention.1 == clicked.1);
        let declaration = imported(view, import).filter(|_| with_declaration);
        return Some(declaration.into_iter().chain(uses.map(|mention| location(view, mention.0))).collect());
    }
    let declaration = view.mention_at(view.text.offset(position))?.1;
    let wanted = |span: &Span| with_declaration || *span != view.document().declarations[declaration].name;
    Some(uses(view, declaration).into_iter().filter(wanted).map(|span| location(view, span)).collect())
}

pub fn prepare_rename(view: &View, position: Position) -> Option<Range> {
    let offset = view.text.offset(position);
    Some(view.text.range(view.mention_at(offset).filter(|_| view.import_at(offset).is_none())?.0))
}

/// The statement under the cursor is seldom whole, so the context comes from the text of its line.
/// `is_triggered` says that a backslash was typed, and the user asked for nothing.
pub fn completions(view: &View, position: Position, is_triggered: bool) -> Vec<CompletionItem> {
    let offset = view.text.offset(position);
    let line =
        view.source(Span { start: view.text.lines.start(view.text.lines.line_of(offset as u32)), end: offset as u32 });
    let before = line.trim_end_matches(is_word_letter);
    let item =
        |label: &str, kind| CompletionItem { label: label.into(), kind: Some(kind), ..CompletionItem::default() };
    let header: Vec<_> = before.split_whitespace().map(str::to_lowercase).collect();
    let is_abbreviation =
        before.ends_with('\\') && lex::lex(before).last().is_some_and(|token| token.kind == lex::Kind::Stray);
    let keyword = header.first().map_or("", String::as_str);
    // Where the backslash is a division, a list that opens by itself would be in the way.
    let divides = || view.tokens().any(|token| token.kind == lex::Kind::Symbol && token.span.end as usize == offset);
    let is_unwanted = is_triggered && (!is_abbreviation || divides());
    if view.foreign.is_some() || before.contains('#') || keyword == "include" || is_unwanted {
        return Vec::new();
    } else if is_abbreviation {
        let range = view.text.range(Span::new(offset - (line.len() - before.len()) - 1, offset));
        let symbol = |(name, symbol): (&str, &str)| CompletionItem {
            detail: Some(symbol.into()),
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, symbol.into()))),
            ..item(&format!("\\{name}"), Kind::OPERATOR)
        };
        return SYMBOLS.map(symbol).into();
    } else if before.is_empty() {
        return KEYWORDS.into_iter().chain(SOFT_KEYWORDS).map(|keyword| item(keyword, Kind::KEYWORD)).collect();
    } else if keyword == "theory" && header.len() == 2 {
        return vec![item("extends", Kind::KEYWORD)];
    }
    let is_theory = keyword == "theory";
    let is_using = header.iter().any(|word| word == "using") && !before.contains(':');
    let is_claim = !is_theory && !is_using;
    let words = ["using", "not", "and", "or", "implies", "iff", "forall", "exists"].into_iter().filter(|_| is_claim);
    let mut items: Vec<_> = words.map(|word| item(word, Kind::KEYWORD)).collect();
    for theory in Theory::with_none().filter(|_| is_theory) {
        let detail = theory.text().lines().next().map(|summary| summary.trim_start_matches("# ").to_owned());
        items.push(CompletionItem { detail, ..item(theory.name(), Kind::ENUM_MEMBER) });
    }
    for import in view.document().imports.iter().filter(|import| import.entry.end as usize <= offset - line.len()) {
        let kind = match import.meaning {
            Meaning::Theory if is_theory && import.path.is_some() => Kind::ENUM_MEMBER,
            Meaning::Definition | Meaning::Operation if is_claim => Kind::FUNCTION,
            _ => continue,
        };
        items.push(CompletionItem { detail: Some(shortened(&import.statement, DETAIL)), ..item(&import.name, kind) });
    }
    for declaration in view.document().declarations.iter().filter(|declaration| !declaration.name.touches(offset)) {
        let is_earlier = (declaration.whole.end as usize) < offset - line.len();
        let is_here = declaration.whole.start as usize <= offset && !is_earlier;
        let is_goal =
            view.source(declaration.whole).get(..4).is_some_and(|keyword| keyword.eq_ignore_ascii_case("goal"));
        let kind = match declaration.meaning {
            Meaning::Statement if is_using && is_earlier && is_goal => Kind::REFERENCE,
            Meaning::Definition | Meaning::Operation if is_claim && is_earlier => Kind::FUNCTION,
            Meaning::Theory if is_theory && is_earlier => Kind::ENUM_MEMBER,
            Meaning::Variable | Meaning::Parameter if is_claim && is_here => Kind::VARIABLE,
            _ => continue,
        };
        let detail = is_earlier.then(|| shortened(view.source(declaration.whole), DETAIL));
        items.push(CompletionItem { detail, ..item(view.source(declaration.name), kind) });
    }
    items
}
