//! The parser's view of the lexer.

use super::Span;
use super::diagnostic::{Fault, fault};
use super::lex::{Kind, Lexer, Token, is_identifier, is_symbol, lex};
use ortho_support::text::excerpt;

/// The first words of statements that cannot be names there.
pub const KEYWORDS: [&str; 7] = ["theory", "goal", "refute", "term", "axiom", "def", "op"];
/// The keywords that are also names, when they start a claim that has no keyword.
pub const SOFT_KEYWORDS: [&str; 3] = ["pred", "include", "hint"];

/// What a stray character is, if a message cannot show it. It is worded to follow the message.
pub fn unseen(token: &str) -> Option<&'static str> {
    Some(match token.chars().next()? {
        '\x1b' => "; that is the escape character of a terminal's colour codes",
        '\u{300}'..='\u{36f}' => "; that is an accent apart from its letter, so save the file in Unicode's form NFC",
        letter if letter.is_control() => "; that is a control character",
        _ => return None,
    })
}

/// The tokens of one statement at a time, without comments.
#[derive(Clone)]
pub struct Tokens<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    next: Option<Token>,
    /// The last token that was taken.
    pub last: Span,
}

impl<'a> Tokens<'a> {
    /// A cursor before the first statement of `text`, in which `symbols` are declared already.
    pub fn new(text: &'a str, symbols: Vec<&'a str>) -> Self {
        let mut tokens = Self { text, lexer: lex(text), next: None, last: Span::default() };
        tokens.lexer.symbols = symbols;
        tokens.advance();
        tokens
    }

    /// The symbols that have been declared.
    pub fn symbols(&mut self) -> &mut Vec<&'a str> {
        &mut self.lexer.symbols
    }

    /// Opens the next statement, and gives its first token.
    pub fn start(&mut self) -> Option<Span> {
        let first = self.next.as_mut()?;
        first.leads = false;
        Some(first.span)
    }

    pub fn take_word(&mut self, word: &str) -> Option<Span> {
        self.peek().filter(|token| token.span.of(self.text).eq_ignore_ascii_case(word))?;
        self.take(Kind::Word)
    }

    pub fn peek(&self) -> Option<Token> {
        self.next.filter(|token| !token.leads)
    }

    /// The next token's text, even if it starts another statement.
    pub fn upcoming(&self) -> Option<&'a str> {
        self.next.map(|token| token.span.of(self.text))
    }

    /// The token after the next.
    pub fn second(&self) -> Option<Token> {
        let mut ahead = self.clone();
        ahead.advance();
        ahead.peek()
    }

    pub fn advance(&mut self) {
        self.last = self.next.map_or(self.last, |token| token.span);
        self.next = self.lexer.find(|token| token.kind != Kind::Comment);
    }

    /// Takes only `part` of the last token, and reads on from its end.
    pub fn resume_at(&mut self, part: Span) {
        self.lexer.offset = part.end as usize;
        self.advance();
        self.last = part;
    }

    pub fn take(&mut self, kind: Kind) -> Option<Span> {
        self.peek().filter(|token| token.kind == kind)?;
        self.advance();
        Some(self.last)
    }

    /// The next token, or the last one at the end of the statement.
    pub fn here(&self) -> Span {
        self.peek().map_or(self.last, |token| token.span)
    }

    pub fn expected<T>(&self, what: &str) -> Result<T, Fault> {
        let found = excerpt(self.here().of(self.text));
        let hint = match found.as_str() {
            _ if let Some(cause) = unseen(self.here().of(self.text)) => cause,
            "=>" => "; write `==>` after hypotheses, or `->` for implication",
            "==" => "; equality is written `=`",
            "-" if self.peek().is_some_and(|token| token.kind == Kind::Stray) => {
                "; a complement is written `a'` or `~a`"
            }
            arrow if arrow.starts_with("->") && arrow.len() > 2 => "; the quantum implications are `->0` to `->5`",
            sign if self.peek().is_some_and(|token| token.kind == Kind::Stray)
                && what == "an operator"
                && is_symbol(sign) =>
            {
                "; a symbol is declared before its use, as in `op x + y`"
            }
            word if KEYWORDS.contains(&word) || SOFT_KEYWORDS.contains(&word) => {
                "; an indented line continues the statement above it"
            }
            _ => "",
        };
        match self.peek() {
            Some(_) => fault(self.here(), format!("expected {what}, found `{found}`{hint}")),
            None => fault(self.last, format!("expected {what} after `{found}`")),
        }
    }

    pub fn require(&mut self, kind: Kind, what: &str) -> Result<Span, Fault> {
        self.take(kind).map_or_else(|| self.expected(what), Ok)
    }

    pub fn identifier(&mut self, what: &str) -> Result<Span, Fault> {
        if !is_identifier(self.here().of(self.text)) {
            return self.expected(what);
        }
        self.require(Kind::Word, what)
    }

    pub fn end(&self) -> Result<(), Fault> {
        self.peek().map_or(Ok(()), |_| self.expected("the end of the statement"))
    }

    /// Whether a `:` ends a run of words and commas, which is then a name and a `using` list.
    pub fn has_header(&self) -> bool {
        let mut ahead = self.clone();
        while ahead.take(Kind::Word).or_else(|| ahead.take(Kind::Comma)).or_else(|| ahead.take(Kind::Stray)).is_some() {
        }
        ahead.take(Kind::Colon).is_some()
    }
}
