//! The shape of a document: symbols, folds, semantic tokens and formatting.

use super::snapshot::View;
use hashbrown::HashMap;
use lsp_types::{FoldingRange, FoldingRangeKind, SymbolKind, TextEdit};
use ortho_syntax::lex::{Kind, Token, is_reserved, lex};
use ortho_syntax::{KEYWORDS, Meaning, SOFT_KEYWORDS, Span, format};
use serde_json::{Value, json};

pub const TOKEN_TYPES: [&str; 10] =
    ["keyword", "comment", "operator", "number", "type", "function", "parameter", "variable", "property", "string"];

/// The tokens of the document, if it is in our own language.
fn own_tokens(view: &View) -> impl Iterator<Item = Token> {
    view.foreign.is_none().then(|| view.tokens()).into_iter().flatten()
}

pub fn symbols(view: &View) -> Vec<Value> {
    let symbol = |declaration: &ortho_syntax::Declaration| {
        let kind = match declaration.meaning {
            Meaning::Definition => SymbolKind::FUNCTION,
            Meaning::Operation => SymbolKind::OPERATOR,
            Meaning::Theory => SymbolKind::CLASS,
            Meaning::Statement => SymbolKind::PROPERTY,
            Meaning::Parameter | Meaning::Variable => return None,
        };
        let (name, range) = (view.source(declaration.name), view.text.range(declaration.whole));
        let keyword =
            lex(view.source(declaration.whole)).next().map(|token| token.span.of(view.source(declaration.whole)));
        Some(match view.client.symbol_tree {
            true => {
                json!({ "name": name, "detail": keyword, "kind": kind, "range": range, "selectionRange": view.text.range(declaration.name) })
            }
            false => json!({ "name": name, "kind": kind, "location": { "uri": view.uri, "range": range } }),
        })
    };
    view.document().declarations.iter().filter_map(symbol).collect()
}

/// Statements and comments of several lines, and all that is under one `theory` line.
pub fn folds(view: &View) -> Vec<FoldingRange> {
    let mut folds: Vec<FoldingRange> = Vec::new();
    // The positions in `folds` of the section, the statement and the comment that may still grow.
    let mut open: [Option<usize>; 3] = [None; 3];
    for token in own_tokens(view) {
        let (line, is_comment) = (view.text.lines.line_of(token.span.start) as u32, token.kind == Kind::Comment);
        let mut begin = |level: usize, kind: Option<FoldingRangeKind>, folds: &mut Vec<FoldingRange>| {
            open[level..].fill(None);
            open[level] = Some(folds.len());
            folds.push(FoldingRange { start_line: line, end_line: line, kind, ..FoldingRange::default() });
        };
        let continues =
            folds.last().is_some_and(|last| last.kind == Some(FoldingRangeKind::Comment) && last.end_line + 1 == line);
        match token.leads {
            true if is_comment && !continues => begin(2, Some(FoldingRangeKind::Comment), &mut folds),
            true if view.source(token.span).eq_ignore_ascii_case("theory") => {
                begin(0, Some(FoldingRangeKind::Region), &mut folds)
            }
            true if !is_comment => begin(1, None, &mut folds),
            _ => {}
        }
        let growing = if is_comment { &open[2..2 + usize::from(token.leads)] } else { &open[..2] };
        growing.iter().flatten().for_each(|&fold| folds[fold].end_line = line);
    }
    folds.retain(|fold| fold.end_line > fold.start_line);
    folds
}

pub fn tokens(view: &View) -> Vec<u32> {
    let document = view.document();
    let declared = document.mentions.iter().map(|mention| (mention.0.start, document.declarations[mention.1].meaning));
    let imported =
        document.import_mentions.iter().map(|mention| (mention.0.start, document.imports[mention.1].meaning));
    let meanings: HashMap<_, _> = declared.chain(imported).collect();
    let (mut data, mut previous, mut in_theory) = (Vec::new(), (0, Span::default()), false);
    for Token { kind, span, leads } in own_tokens(view) {
        let (word, lower) = (view.source(span), view.source(span).to_lowercase());
        in_theory = if leads && kind != Kind::Comment { lower == "theory" } else { in_theory };
        let name = match (kind, meanings.get(&span.start)) {
            (Kind::Comment, _) => "comment",
            (Kind::Open | Kind::Close | Kind::Comma | Kind::Colon | Kind::Dot | Kind::Stray, _) => continue,
            (Kind::Text, _) => "string",
            (Kind::Symbol, _) => "operator",
            (_, Some(Meaning::Theory)) => "type",
            (_, Some(Meaning::Definition | Meaning::Operation)) => "function",
            (_, Some(Meaning::Parameter)) => "parameter",
            (_, Some(Meaning::Variable)) => "variable",
            (_, Some(Meaning::Statement)) => "property",
            (Kind::Word, _)
                if (leads && (KEYWORDS.contains(&&*lower) || SOFT_KEYWORDS.contains(&&*lower)))
                    || (in_theory && lower == "extends")
                    || is_reserved(word)
                    || ["and", "or", "implies", "iff", "using"].contains(&&*lower) =>
            {
                "keyword"
            }
            (Kind::Word, _) if in_theory => "type",
            (Kind::Word, _) if word == "0" || word == "1" => "number",
            (Kind::Word, _) if !["v", "V", "C"].contains(&word) => continue,
            _ => "operator",
        };
        let line = view.text.lines.line_of(span.start);
        let from = if line == previous.0 { previous.1.start } else { view.text.lines.start(line) };
        let step = view.text.encoding.width(view.source(Span { start: from, end: span.start }));
        let kind = TOKEN_TYPES.iter().position(|known| *known == name).unwrap_or(0) as u32;
        data.extend([(line - previous.0) as u32, step, view.text.encoding.width(word), kind, 0]);
        previous = (line, span);
    }
    data
}

/// As with `ortho fmt`, a document with errors is left as it is. So is another prover's file.
pub fn formatting(view: &View) -> Option<Vec<TextEdit>> {
    if view.foreign.is_some() {
        return None;
    }
    let (text, formatted) = (&view.text.string, format(&view.text.string));
    let edit = (formatted != *text).then(|| TextEdit::new(view.text.range(Span::new(0, text.len())), formatted));
    view.document().diagnostics.is_empty().then(|| edit.into_iter().collect())
}
