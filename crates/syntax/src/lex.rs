//! Text to tokens. Lexing never fails: what it does not know becomes [`Kind::Stray`].

use super::Span;

/// Lean's sign for the complement. It is a letter, so the parser takes it off the end of a word.
pub const COMPLEMENT: char = 'ᶜ';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Eq,
    Le,
    Ge,
    Lt,
    Gt,
    Ne,
    Orthogonal,
    Commutes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Letters, digits and `_`.
    Word,
    Prime,
    Tilde,
    Product,
    Meet,
    Join,
    Arrow,
    QuantumArrow(u8),
    Equivalence,
    Relation(Relation),
    Open,
    Close,
    Comma,
    Colon,
    Define,
    Dot,
    Entails,
    /// In double quotes, on one line.
    Text,
    /// A run of signs that an `op` or `pred` line has declared.
    Symbol,
    Comment,
    Stray,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// It stands in the first column, so it starts a statement.
    pub leads: bool,
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    pub offset: usize,
    /// The declared symbols. The longest that fits is taken, unless a built-in spelling is as long.
    pub symbols: Vec<&'a str>,
    /// The statement declares a symbol, so a run of signs is one token.
    in_declaration: bool,
    /// The first statement may be indented.
    has_started: bool,
}

/// Whether a declared symbol of several signs may have this one.
fn is_sign(letter: char) -> bool {
    let is_taken = is_word_letter(letter) || "()#,:.\"“”\u{feff}".contains(letter);
    let is_complement = || matches!(token(letter.encode_utf8(&mut [0; 4]), letter).0, Kind::Prime | Kind::Tilde);
    !(is_taken || letter.is_whitespace() || letter.is_control() || is_complement())
}

/// The signs at the start of `text`. They may end in `⁻¹`, though `¹` is a digit.
fn signs(text: &str) -> &str {
    let end = text.find(|letter| !is_sign(letter)).unwrap_or(text.len());
    let is_inverse = text[..end].ends_with('⁻') && text[end..].starts_with('¹');
    &text[..end + if is_inverse { '¹'.len_utf8() } else { 0 }]
}

/// Whether `name` is spelt in signs.
pub fn is_symbol(name: &str) -> bool {
    !name.is_empty() && signs(name) == name
}

pub fn lex(text: &str) -> Lexer<'_> {
    Lexer { text, offset: 0, symbols: Vec::new(), in_declaration: false, has_started: false }
}

pub fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Whether `word` starts a statement where it could also start a claim that has no keyword. These
/// words are names too, so they are keywords only before what cannot follow a name.
pub fn is_soft_keyword(word: &str, rest: &str) -> bool {
    let next = rest.trim_start_matches([' ', '\t']);
    let Some((kind, length)) = next.chars().next().map(|first| token(next, first)) else { return false };
    match word.to_lowercase().as_str() {
        "include" if kind == Kind::Text => true,
        "hint" if kind == Kind::Tilde => true,
        "pred" | "hint" | "include" => {
            let next = &next[..length];
            kind == Kind::Word && !["v", "V", "C"].contains(&next) && !next.eq_ignore_ascii_case("using")
        }
        _ => false,
    }
}

/// Words that a variable cannot be called.
pub fn is_reserved(word: &str) -> bool {
    ["not", "forall", "exists"].iter().any(|reserved| word.eq_ignore_ascii_case(reserved))
}

/// Whether `name` can be written as a variable.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && name.chars().all(is_word_letter)
        && !is_reserved(name)
}

fn arrow(rest: &str, length: usize) -> (Kind, usize) {
    let digits = rest[length..].bytes().take_while(u8::is_ascii_digit).count();
    match rest[length..].chars().next() {
        Some(digit @ '0'..='9') if digits > 1 || digit > '5' => (Kind::Stray, length + digits),
        Some(digit @ '0'..='5') => (Kind::QuantumArrow(digit as u8 - b'0'), length + 1),
        Some(digit @ '₀'..='₅') => (Kind::QuantumArrow((digit as u32 - '₀' as u32) as u8), length + 3),
        _ => (Kind::Arrow, length),
    }
}

fn token(rest: &str, first: char) -> (Kind, usize) {
    let kind = match first {
        '#' => return (Kind::Comment, rest.find(['\n', '\r']).unwrap_or(rest.len())),
        '_' if rest.starts_with("_|_") => return (Kind::Relation(Relation::Orthogonal), 3),
        '-' | '–' | '−' if rest[first.len_utf8()..].starts_with('>') => return arrow(rest, first.len_utf8() + 1),
        '→' => return arrow(rest, 3),
        '<' if rest.starts_with("<->") => return (Kind::Equivalence, 3),
        '<' if rest.starts_with("<=") => return (Kind::Relation(Relation::Le), 2),
        '>' if rest.starts_with(">=") => return (Kind::Relation(Relation::Ge), 2),
        '!' if rest.starts_with("!=") => return (Kind::Relation(Relation::Ne), 2),
        '=' if rest.starts_with("==>") => return (Kind::Entails, 3),
        '=' if rest.starts_with("=>") || rest.starts_with("==") => return (Kind::Stray, 2),
        '"' if let Some(end) = rest[1..].find(['"', '\n', '\r']).filter(|&end| rest[1 + end..].starts_with('"')) => {
            return (Kind::Text, end + 2);
        }
        '“' if let Some(end) = rest.find(['”', '\n', '\r']).filter(|&end| rest[end..].starts_with('”')) => {
            return (Kind::Text, end + '”'.len_utf8());
        }
        ':' if rest.starts_with(":=") => return (Kind::Define, 2),
        '/' if rest.starts_with("/\\") => return (Kind::Meet, 2),
        '\\' if rest.starts_with("\\/") => return (Kind::Join, 2),
        '\'' | '′' | '’' | '‘' | '´' | COMPLEMENT => Kind::Prime,
        '~' | '¬' | '!' => Kind::Tilde,
        '*' | '⊗' => Kind::Product,
        '&' | '^' | '∧' | '∩' | '⊓' => Kind::Meet,
        '|' | '∨' | '∪' | '⊔' => Kind::Join,
        '↔' | '≡' => Kind::Equivalence,
        '=' => Kind::Relation(Relation::Eq),
        '<' => Kind::Relation(Relation::Lt),
        '>' => Kind::Relation(Relation::Gt),
        '≤' => Kind::Relation(Relation::Le),
        '≥' => Kind::Relation(Relation::Ge),
        '≠' => Kind::Relation(Relation::Ne),
        '⊥' => Kind::Relation(Relation::Orthogonal),
        '⟹' | '⇒' => Kind::Entails,
        '(' => Kind::Open,
        ')' => Kind::Close,
        ',' => Kind::Comma,
        ':' => Kind::Colon,
        '.' => Kind::Dot,
        _ if is_word_letter(first) => {
            let end = rest.find(|letter| !is_word_letter(letter)).unwrap_or(rest.len());
            let before_bottom = rest[..end].ends_with('_') && rest[end..].starts_with("|_");
            return (Kind::Word, end - usize::from(before_bottom));
        }
        _ => Kind::Stray,
    };
    (kind, first.len_utf8())
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let mut leads = self.offset == 0;
        loop {
            let rest = &self.text[self.offset..];
            let first = rest.chars().next()?;
            if first.is_whitespace() || first == '\u{feff}' {
                leads = matches!(first, '\n' | '\r') || (leads && first == '\u{feff}');
                self.offset += first.len_utf8();
                continue;
            }
            let (mut kind, mut length) = token(rest, first);
            if (leads || !self.has_started) && kind != Kind::Comment {
                // A claim about a variable `pred` has no signs that touch, so it declares nothing.
                self.in_declaration = ["op", "pred"].iter().any(|word| rest[..length].eq_ignore_ascii_case(word));
                self.has_started = true;
            }
            if kind != Kind::Word && (self.in_declaration || !self.symbols.is_empty()) {
                let run = if self.in_declaration { signs(rest) } else { "" };
                let is_new = |run: &str| run.len() > length || (kind == Kind::Stray && run.len() == length);
                self.symbols.extend(is_new(run).then_some(run));
                let declared = self.symbols.iter().filter(|symbol| rest.starts_with(**symbol) && is_new(symbol));
                (kind, length) =
                    declared.map(|symbol| symbol.len()).max().map_or((kind, length), |longest| (Kind::Symbol, longest));
            }
            self.offset += length;
            return Some(Token { kind, span: Span::new(self.offset - length, self.offset), leads });
        }
    }
}
