//! The formatter. It changes white space and the case of keywords, and nothing else: comments,
//! line breaks, parentheses and each operator's spelling stay as they were written.

use super::lex::{Kind, Token, is_reserved, lex};
use super::{KEYWORDS, LineIndex};

/// `text` with one space around operators, continued lines indented by two, and at most one empty
/// line in a row. It keeps the kind of line end that the text has first.
pub fn format(text: &str) -> String {
    let first_end = &text[text.find(['\r', '\n']).unwrap_or(text.len())..];
    let line_end = ["\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end)).unwrap_or("\n");
    let lines = LineIndex::new(text);
    let mut out = String::new();
    let mut previous: Option<Token> = None;
    // Whether a word here would be an operator (`v`, `C`, `and`, `or`), and whether the last one was a name.
    let (mut after_operand, mut after_name, mut started, mut after_theory) = (false, false, false, false);
    for token in lex(text) {
        let word = token.span.of(text);
        let is_comment = token.kind == Kind::Comment;
        let starts = !is_comment && (token.leads || !started);
        let gap = previous.map(|previous| lines.line_of(token.span.start) - lines.line_of(previous.span.start));
        match (previous, gap) {
            (Some(previous), Some(0)) if is_comment => {
                // Comments are often aligned, so the spaces before one stay.
                let spaces = text[previous.span.end as usize..token.span.start as usize].chars().count();
                out += &" ".repeat(spaces.max(1));
            }
            (Some(previous), Some(0)) => {
                let glued = matches!(previous.kind, Kind::Open | Kind::Tilde)
                    || matches!(token.kind, Kind::Close | Kind::Comma | Kind::Prime | Kind::Colon | Kind::Dot)
                    || (token.kind == Kind::Open && after_name);
                out += if glued { "" } else { " " };
            }
            (_, Some(breaks)) => {
                out += &line_end.repeat(breaks.min(2));
                out += if token.leads || !started { "" } else { "  " };
            }
            _ => {}
        }
        let keyword = starts && KEYWORDS.iter().any(|keyword| word.eq_ignore_ascii_case(keyword));
        out += &if keyword || (after_theory && !is_comment) { word.to_lowercase() } else { word.trim_end().to_owned() };
        previous = Some(token);
        if !is_comment {
            after_theory = keyword && word.eq_ignore_ascii_case("theory");
            after_name = token.kind == Kind::Word && !starts && !after_operand && !is_reserved(word);
            after_operand = after_name || matches!(token.kind, Kind::Close | Kind::Prime);
            started = true;
        }
    }
    if previous.is_some() {
        out += line_end;
    }
    out
}
