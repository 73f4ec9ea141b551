//! The formatter. It changes white space and the case of keywords, and nothing else: comments,
//! line breaks, parentheses and each operator's spelling stay as they were written.

use super::lex::{Kind, Token, is_reserved, is_soft_keyword, lex};
use super::{KEYWORDS, LineIndex};
use hashbrown::HashSet;
use ortho_logic::Theory;

/// Whether it may be part of a declared symbol.
fn is_sign(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Product | Meet | Join | Arrow | QuantumArrow(_) | Equivalence | Relation(_) | Entails | Symbol | Stray
    )
}

/// Signs that touch may be a symbol that an included file declares, so in a file with includes they are one stray.
fn tokens(text: &str) -> Vec<Token> {
    let mut tokens: Vec<_> = lex(text).collect();
    if tokens.iter().any(|token| token.kind == Kind::Text) {
        tokens.dedup_by(|next, run| {
            let touches = run.span.end == next.span.start && is_sign(run.kind) && is_sign(next.kind);
            if touches {
                (run.kind, run.span.end) = (Kind::Stray, next.span.end);
            }
            touches
        });
    }
    tokens
}

/// The declared symbols with one argument: those that follow `op`, or end a statement.
fn unary<'a>(text: &'a str, tokens: &[Token]) -> HashSet<&'a str> {
    let code: Vec<_> = tokens.iter().filter(|token| token.kind != Kind::Comment).collect();
    let is_unary = |&place: &usize| {
        let before = code[place - 1];
        code[place].kind == Kind::Symbol
            && (code.get(place + 1).is_none_or(|next| next.leads)
                || ((before.leads || place == 1) && before.span.of(text).eq_ignore_ascii_case("op")))
    };
    (1..code.len()).filter(is_unary).map(|place| code[place].span.of(text)).collect()
}

/// `text` with one space around operators, continued lines indented by two, and at most one empty
/// line in a row. It keeps the kind of line end that the text has first.
pub fn format(text: &str) -> String {
    let first_end = &text[text.find(['\r', '\n']).unwrap_or(text.len())..];
    let line_end = ["\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end)).unwrap_or("\n");
    let lines = LineIndex::new(text);
    let mut out = String::new();
    let mut previous: Option<Token> = None;
    // Whether a word here would be an operator (`v`, `C`, `and`, `or`), and whether the last one was a name.
    let (mut after_operand, mut after_name, mut after_prefix) = (false, false, false);
    let (mut started, mut in_theory) = (false, false);
    let tokens = tokens(text);
    let unary = unary(text, &tokens);
    for &token in &tokens {
        let word = token.span.of(text);
        let is_comment = token.kind == Kind::Comment;
        let starts = !is_comment && (token.leads || !started);
        let is_unary = token.kind == Kind::Symbol && unary.contains(word);
        let gap = previous.map(|previous| lines.line_of(token.span.start) - lines.line_of(previous.span.start));
        match (previous, gap) {
            (Some(previous), Some(0)) if is_comment => {
                // Comments are often aligned, so the spaces before one stay.
                let spaces = text[previous.span.end as usize..token.span.start as usize].chars().count();
                out += &" ".repeat(spaces.max(1));
            }
            (Some(previous), Some(0)) => {
                let touches = previous.span.end == token.span.start;
                let glued = matches!(previous.kind, Kind::Open | Kind::Tilde)
                    || matches!(token.kind, Kind::Close | Kind::Comma | Kind::Prime | Kind::Colon | Kind::Dot)
                    || (token.kind == Kind::Open && after_name)
                    // How a stray takes its arguments is not known here.
                    || (touches && [previous.kind, token.kind].contains(&Kind::Stray))
                    // Two signs that came to touch could be read as one.
                    || ((after_prefix || (is_unary && after_operand))
                        && (touches || !(is_sign(previous.kind) && is_sign(token.kind))));
                out += if glued { "" } else { " " };
            }
            (_, Some(breaks)) => {
                out += &line_end.repeat(breaks.min(2));
                out += if token.leads || !started { "" } else { "  " };
            }
            _ => {}
        }
        let rest = &text[token.span.end as usize..];
        let keyword = starts
            && (KEYWORDS.iter().any(|keyword| word.eq_ignore_ascii_case(keyword)) || is_soft_keyword(word, rest));
        in_theory = if starts { word.eq_ignore_ascii_case("theory") } else { in_theory };
        let is_built_in = in_theory && (word.eq_ignore_ascii_case("extends") || word.parse::<Theory>().is_ok());
        out += &if keyword || is_built_in { word.to_lowercase() } else { word.trim_end().to_owned() };
        previous = Some(token);
        if !is_comment {
            after_prefix = is_unary && !after_operand;
            after_name = token.kind == Kind::Word && !starts && !after_operand && !is_reserved(word);
            after_operand =
                after_name || matches!(token.kind, Kind::Close | Kind::Prime) || (is_unary && after_operand);
            started = true;
        }
    }
    if previous.is_some() {
        out += line_end;
    }
    out
}
