//! The tokens of TPTP and of LADR.

use super::{Fault, Syntax, malformed};
use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Quoted,
    /// An operator, a bracket, a comma or a full stop.
    Symbol,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: String,
    pub span: Span,
}

/// Longer ones first.
const TPTP_SYMBOLS: [&str; 7] = ["<=>", "<~>", "=>", "<=", "!=", "~|", "~&"];
/// In LADR any run of these is one symbol.
const LADR_SPECIAL: &str = "+-*/\\^<>=`~?@&|!#';:";

fn is_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '$'
}

/// Typographic quotes and dashes count as those that were typed.
fn straight(text: &str) -> String {
    crate::support::text::straighten(text)
}

fn plain(letter: char) -> char {
    if letter.is_ascii() { letter } else { straight(&letter.to_string()).chars().next().unwrap_or(letter) }
}

/// The length of the comment at the start of `rest`, or `None` if it does not end.
fn comment(rest: &str, syntax: Syntax) -> Option<usize> {
    let until = |end: &str| rest[2..].find(end).map(|at| 2 + at + end.len());
    match syntax {
        Syntax::Tptp if rest.starts_with("/*") => until("*/"),
        Syntax::Ladr if rest.starts_with("%BEGIN") => until("END%"),
        _ if rest.starts_with('%') => Some(rest.find('\n').unwrap_or(rest.len())),
        _ => Some(0),
    }
}

/// The content and the length of a quoted name.
fn quoted(rest: &str, quote: char) -> Option<(String, usize)> {
    let (mut content, mut letters) = (String::new(), rest.char_indices().skip(1));
    loop {
        match letters.next()? {
            (at, letter) if plain(letter) == quote => return Some((content, at + letter.len_utf8())),
            (_, '\\') if quote == '\'' => content.push(letters.next()?.1),
            (_, '\n') => return None,
            (_, letter) => content.push(letter),
        }
    }
}

/// The length of the TPTP number at the start of `rest`, with its sign, fraction and exponent.
fn number(rest: &str) -> Option<usize> {
    let digit_at = |place: usize| rest.as_bytes().get(place).is_some_and(u8::is_ascii_digit);
    let belongs =
        |&(place, letter): &(usize, char)| is_word(letter) || ("+-./".contains(letter) && digit_at(place + 1));
    let length = rest.char_indices().find(|entry| !belongs(entry)).map_or(rest.len(), |entry| entry.0);
    digit_at(usize::from(rest.starts_with(['+', '-']))).then_some(length)
}

pub fn tokens(text: &str, syntax: Syntax) -> Result<Vec<Token>, Fault> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let here = Span::within(text, &rest[..first.len_utf8()]);
        let Some(skipped) = comment(rest, syntax) else { return malformed(here, "this comment does not end") };
        let run = |belongs: &dyn Fn(char) -> bool| rest.find(|letter| !belongs(letter)).unwrap_or(rest.len());
        let (kind, length) = match (plain(first), syntax) {
            _ if skipped > 0 => (Kind::End, skipped),
            (quote @ '"', _) | (quote @ '\'', Syntax::Tptp) => {
                let Some((content, length)) = quoted(rest, quote) else {
                    return malformed(here, "this quotation does not end");
                };
                let text_of = if syntax == Syntax::Tptp && quote == '"' { format!("\"{content}") } else { content };
                tokens.push(Token { kind: Kind::Quoted, text: text_of, span: Span::within(text, &rest[..length]) });
                (Kind::End, length)
            }
            (_, Syntax::Tptp) if let Some(length) = number(rest) => (Kind::Word, length),
            (letter, _) if is_word(letter) => (Kind::Word, run(&is_word)),
            // A prime stands alone, so that `x''` and `x'=y` mean what they seem to.
            (letter, Syntax::Ladr) if letter != '\'' && LADR_SPECIAL.contains(letter) => {
                (Kind::Symbol, run(&|letter| plain(letter) != '\'' && LADR_SPECIAL.contains(plain(letter))))
            }
            (_, Syntax::Tptp) if let Some(symbol) = TPTP_SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)) => {
                (Kind::Symbol, symbol.len())
            }
            _ => (Kind::Symbol, first.len_utf8()),
        };
        if kind != Kind::End {
            tokens.push(Token { kind, text: straight(&rest[..length]), span: Span::within(text, &rest[..length]) });
        }
        rest = rest[length..].trim_start();
    }
    let end = text.trim_end().len();
    tokens.push(Token { kind: Kind::End, text: String::new(), span: Span::new(end, end) });
    Ok(tokens)
}
