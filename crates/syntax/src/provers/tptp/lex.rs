//! The tokens of TPTP.

use crate::Span;
use crate::provers::{Fault, malformed};
use ortho_support::text::straighten;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A word that starts in lower case or with `$`, or one in single quotes.
    Word,
    Variable,
    /// A number, or a distinct object in double quotes. Different ones denote different things.
    Object,
    /// An operator, a bracket, a comma or a full stop.
    Symbol,
    End,
}

/// Tokens that denote the same have the same text: quotes stay only where they are needed.
#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: String,
    pub span: Span,
}

impl Token {
    /// Whether it is a sign that has no meaning in a formula of TPTP.
    pub fn starts_operator(&self) -> bool {
        self.kind == Kind::Symbol
            && self.text.chars().count() == 1
            && !self.text.contains(|sign: char| "()[],&|~?!=.:{}".contains(sign) || sign.is_control())
    }
}

/// Longer ones first.
const SYMBOLS: [&str; 9] = ["<=>", "<~>", "-->", "=>", "<=", "!=", "~|", "~&", "!>"];

fn is_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '$'
}

/// Typographic quotes and dashes count as those that were typed.
fn plain(letter: char) -> char {
    if letter.is_ascii() { letter } else { straighten(&letter.to_string()).chars().next().unwrap_or(letter) }
}

/// How a name must be written.
pub fn spelled(name: &str) -> String {
    if name.starts_with(char::is_lowercase) && name.chars().all(|letter| is_word(letter) && letter != '$') {
        return name.to_owned();
    }
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'"))
}

/// The content and the length of the quotation at the start of `rest`.
pub fn quoted(rest: &str, quote: char) -> Option<(String, usize)> {
    let (mut content, mut letters) = (String::new(), rest.char_indices().skip(1));
    let is_typed = rest.starts_with(quote);
    loop {
        match letters.next()? {
            (at, letter) if letter == quote || (!is_typed && plain(letter) == quote) => {
                return Some((content, at + letter.len_utf8()));
            }
            (_, '\\') => content.push(letters.next()?.1),
            (_, '\n') => return None,
            (_, letter) => content.push(letter),
        }
    }
}

/// The length of the number at the start of `rest`, with its sign, fraction and exponent.
fn number(rest: &str) -> Option<usize> {
    let digit_at = |place: usize| rest.as_bytes().get(place).is_some_and(u8::is_ascii_digit);
    let belongs =
        |&(place, letter): &(usize, char)| is_word(letter) || ("+-./".contains(letter) && digit_at(place + 1));
    let length = rest.char_indices().find(|entry| !belongs(entry)).map_or(rest.len(), |entry| entry.0);
    digit_at(usize::from(rest.starts_with(['+', '-']))).then_some(length)
}

/// One spelling for all of an integer, a rational or a real. The three kinds are apart.
pub fn canonical_number(text: &str) -> Option<String> {
    use num_bigint::BigInt;
    if let Some((top, bottom)) = text.split_once('/') {
        let (top, bottom): (BigInt, BigInt) =
            (top.parse().ok()?, bottom.parse().ok().filter(|low| *low > BigInt::ZERO)?);
        let (mut divisor, mut rest) = (bottom.clone(), BigInt::from(top.magnitude().clone()));
        while rest != BigInt::ZERO {
            (divisor, rest) = (rest.clone(), divisor % rest);
        }
        return Some(format!("{}/{}", top / &divisor, bottom / &divisor));
    }
    if !text.contains(['.', 'e', 'E']) {
        return text.parse::<BigInt>().ok().map(|integer| integer.to_string());
    }
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let all = format!("{whole}{fraction}").parse::<BigInt>().ok()?.to_string();
    let kept = all.trim_end_matches('0');
    let exponent = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64 + (all.len() - kept.len()) as i64;
    Some(if kept.is_empty() { "0.0".into() } else { format!("{kept}E{exponent}") })
}

pub fn tokens(text: &str) -> Result<Vec<Token>, Fault> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let here = Span::within(text, &rest[..first.len_utf8()]);
        let word = |from: usize| from + rest[from..].find(|letter| !is_word(letter)).unwrap_or(rest.len() - from);
        let (kind, length, canonical) = match plain(first) {
            '%' => (Kind::End, rest.find('\n').unwrap_or(rest.len()), None),
            '/' if rest.starts_with("/*") => {
                let Some(end) = rest[2..].find("*/") else { return malformed(here, "this comment does not end") };
                (Kind::End, end + 4, None)
            }
            quote @ ('"' | '\'') => match quoted(rest, quote) {
                Some((content, length)) if quote == '"' => (Kind::Object, length, Some(format!("{content:?}"))),
                Some((content, length)) => (Kind::Word, length, Some(spelled(&content))),
                None => return malformed(here, "this quotation does not end"),
            },
            '`' if word(1) > 1 => (Kind::Word, word(1), Some(spelled(&rest[1..word(1)]))),
            _ if let Some(length) = number(rest) => (Kind::Object, length, None),
            '_' => return malformed(here, "a name cannot start with `_`; a variable starts with a capital"),
            _ if is_word(first) => (if first.is_uppercase() { Kind::Variable } else { Kind::Word }, word(0), None),
            _ => (
                Kind::Symbol,
                SYMBOLS
                    .iter()
                    .find(|symbol| rest.starts_with(**symbol))
                    .map_or(first.len_utf8(), |symbol| symbol.len()),
                None,
            ),
        };
        if kind != Kind::End {
            let span = Span::within(text, &rest[..length]);
            tokens.push(Token { kind, text: canonical.unwrap_or_else(|| rest[..length].to_owned()), span });
        }
        rest = rest[length..].trim_start();
    }
    let end = text.trim_end().len();
    tokens.push(Token { kind: Kind::End, text: String::new(), span: Span::new(end, end) });
    Ok(tokens)
}
