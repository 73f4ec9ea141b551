//! A cursor over the tokens of one TPTP file.

use super::lex::{self, Kind, Token};
use crate::provers::{Fault, malformed};
use ortho_support::text::excerpt;

/// A file, whose reader stops at each `include`.
pub struct File {
    pub(super) tokens: Vec<Token>,
    pub(super) next: usize,
    pub(super) depth: usize,
    /// For each opening parenthesis, the position of the token after its partner, and otherwise 0.
    after: Vec<usize>,
}

impl File {
    pub fn new(text: &str) -> Result<Self, Fault> {
        let tokens = lex::tokens(text)?;
        let (mut after, mut open) = (vec![0; tokens.len()], Vec::new());
        for (place, token) in tokens.iter().enumerate() {
            match token.text.as_str() {
                "(" => open.push(place),
                ")" => open.pop().into_iter().for_each(|start| after[start] = place + 1),
                _ => {}
            }
        }
        Ok(Self { tokens, next: 0, depth: 0, after })
    }

    /// Whether a parenthesis opens here that can only hold a term, since an operator or an equality follows it.
    pub(super) fn opens_a_term(&self) -> bool {
        let token = &self.tokens[self.after[self.next]];
        self.after[self.next] > 0 && (token.starts_operator() || token.text == "=" || token.text == "!=")
    }

    /// The operator of Twee's dialect that starts here, and the number of its tokens.
    pub(super) fn operator(&self) -> Option<(Token, usize)> {
        let (mut operator, mut count) = (Some(self.peek()).filter(|token| token.starts_operator())?.clone(), 1);
        for token in &self.tokens[self.next + 1..] {
            let goes_on = token.starts_operator()
                || token.text == "="
                || token.text.chars().next().is_some_and(|first| !first.is_ascii());
            if token.span.start != operator.span.end || !goes_on {
                break;
            }
            operator.text += &token.text;
            (operator.span, count) = (operator.span.to(token.span), count + 1);
        }
        Some((operator, count))
    }

    /// The tokens that have been read from this position on, with a space wherever the file has a gap.
    pub(super) fn text_since(&self, start: usize) -> String {
        let mut text = self.tokens[start].text.clone();
        for pair in self.tokens[start..self.next].windows(2) {
            text.extend([if pair[0].span.end < pair[1].span.start { " " } else { "" }, &pair[1].text]);
        }
        text
    }

    pub(super) fn peek(&self) -> &Token {
        &self.tokens[self.next]
    }

    pub(super) fn advance(&mut self) -> Token {
        let token = self.peek().clone();
        self.next += usize::from(token.kind != Kind::End);
        token
    }

    pub(super) fn is_at(&self, symbol: &str) -> bool {
        self.peek().kind == Kind::Symbol && self.peek().text == symbol
    }

    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        self.is_at(symbol) && self.advance().kind == Kind::Symbol
    }

    pub(super) fn unexpected<T>(&self, wanted: &str) -> Result<T, Fault> {
        match self.peek() {
            Token { kind: Kind::End, span, .. } => malformed(*span, format!("expected {wanted}, but the file ends")),
            Token { text, span, .. } => malformed(*span, format!("expected {wanted}, found `{}`", excerpt(text))),
        }
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Result<(), Fault> {
        if self.eat(symbol) { Ok(()) } else { self.unexpected(&format!("`{symbol}`")) }
    }

    /// A name without its quotes.
    pub(super) fn name(&mut self) -> Result<String, Fault> {
        if matches!(self.peek().kind, Kind::Symbol | Kind::End) {
            return self.unexpected("a name");
        }
        Ok(unquoted(&self.advance().text))
    }

    /// Items with commas between them, up to and including `end`.
    pub(super) fn list<T>(
        &mut self,
        end: &str,
        mut item: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut items = Vec::new();
        while !self.eat(end) {
            if !items.is_empty() && !self.eat(",") {
                return self.unexpected(&format!("`,` or `{end}`"));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Skips tokens up to the next `end` that is outside all brackets opened on the way.
    pub(super) fn skip_to(&mut self, end: &str) -> Result<(), Fault> {
        let mut open = Vec::new();
        while !(open.is_empty() && self.is_at(end)) {
            match self.peek().text.as_str() {
                "(" => open.push(")"),
                "[" => open.push("]"),
                text if open.last() == Some(&text) => drop(open.pop()),
                "" | ")" | "]" => return self.unexpected(&format!("`{}`", open.last().unwrap_or(&end))),
                _ => {}
            }
            self.advance();
        }
        Ok(())
    }
}

fn unquoted(text: &str) -> String {
    text.starts_with('\'').then(|| lex::quoted(text, '\'')).flatten().map_or(text.to_owned(), |quoted| quoted.0)
}
