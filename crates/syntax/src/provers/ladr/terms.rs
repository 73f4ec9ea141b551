//! LADR's statements as trees. What a statement means depends on the operators declared before it.
//!
//! LADR has no grammar in the usual sense. It tries the ways to take a run of items apart in a fixed
//! order and keeps the first that works, and so does this.

use crate::Span;
use crate::provers::{DEPTH_LIMIT, Fault, malformed, too_deep};
use hashbrown::{HashMap, HashSet};
use ortho_support::text::{excerpt, straighten};

/// Attempts to take runs apart, for each item of a statement. Only a hopeless run needs more.
const EFFORT: usize = 5_000;
const QUANTIFIER_LEVEL: u32 = 750;
const SPECIAL: &str = "+-*/\\^<>=`~?@&|!#';";
pub const CONS: &str = "$cons";
pub const NIL: &str = "$nil";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// An infix operator, with how far the level of each operand must lie below the operator's.
    Infix(u32, u32),
    Prefix(u32),
    Postfix(u32),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub symbol: String,
    pub parts: Vec<usize>,
    pub span: Span,
    depth: usize,
}

/// The symbols of logic, which `redeclare` changes.
#[derive(Clone, Debug)]
pub struct Logic(pub Vec<(&'static str, String)>);

impl Logic {
    pub fn symbol(&self, role: &str) -> &str {
        self.0.iter().find(|entry| entry.0 == role).map_or("", |entry| &entry.1)
    }

    pub fn role(&self, symbol: &str) -> &'static str {
        self.0.iter().find(|entry| entry.1 == symbol).map_or("", |entry| entry.0)
    }
}

pub struct Parser {
    /// The trees of all statements so far.
    pub nodes: Vec<Node>,
    pub operators: HashMap<String, (u32, Fixity)>,
    /// The symbols that consist of several signs. Every other sign is read as a symbol by itself.
    pub glued: HashSet<String>,
    pub logic: Logic,
    /// All of the last statement, with its brackets and its full stop.
    pub extent: Span,
    effort: usize,
}

/// A subterm or a symbol in a run, and whether it is in parentheses.
type Item = (usize, bool);
type Tokens = std::iter::Peekable<std::vec::IntoIter<(String, Span)>>;

fn is_ordinary(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '$'
}

/// The letters of the next statement with their places, without comments and the full stop.
fn letters(text: &str, offset: &mut usize) -> Result<Option<Vec<(char, Span)>>, Fault> {
    let (mut letters, mut in_quotes) = (Vec::<(char, Span)>::new(), None);
    while let Some(typed) = text[*offset..].chars().next() {
        let (rest, span) = (&text[*offset..], Span::new(*offset, *offset + typed.len_utf8()));
        let letter = if typed.is_ascii() { typed } else { straighten(span.of(text)).chars().next().unwrap_or(typed) };
        *offset += typed.len_utf8();
        match letter {
            '"' => in_quotes = in_quotes.xor(Some(span)),
            '.' if in_quotes.is_none() => return Ok(Some([letters, vec![(' ', span)]].concat())),
            '%' if in_quotes.is_none() => {
                let end = if rest.starts_with("%BEGIN") { "END%" } else { "\n" };
                *offset += rest[1..].find(end).map_or(rest.len() - 1, |at| at + end.len());
                continue;
            }
            _ => {}
        }
        letters.push((letter, span));
    }
    match (in_quotes, letters.iter().rfind(|letter| !letter.0.is_whitespace())) {
        (Some(span), _) => malformed(span, "this quotation does not end"),
        (_, Some(last)) => malformed(last.1, "expected `.` after this, but the file ends"),
        _ => Ok(None),
    }
}

impl Parser {
    pub fn new() -> Self {
        let roles = "true $T false $F conjunction & disjunction | negation - implication -> backward_implication <- \
            equivalence <-> universal_quantification all existential_quantification exists quantification $quantified \
            attribute # equality = negated_equality !=";
        let words: Vec<_> = roles.split_whitespace().collect();
        let logic = Logic(words.chunks(2).map(|pair| (pair[0], pair[1].to_owned())).collect());
        let (nodes, operators, glued, extent) = Default::default();
        let mut parser = Self { nodes, operators, glued, logic, extent, effort: 0 };
        let (apart, right) = (Fixity::Infix(1, 1), Fixity::Infix(1, 0));
        for (level, fixity, symbols) in [
            (999, right, ","),
            (810, right, "#"),
            (800, apart, "<-> -> <-"),
            (790, right, "| ||"),
            (780, right, "& &&"),
            (700, apart, "= != == !== < <= > >= @< @<= @> @>="),
            (500, apart, "+ * @ / \\ ^ v"),
            (350, Fixity::Prefix(0), "-"),
            (300, Fixity::Postfix(0), "'"),
        ] {
            symbols.split(' ').for_each(|symbol| parser.declare(symbol, Some((level, fixity))));
        }
        parser
    }

    /// A symbol has one way to be written, so a declaration replaces any before it.
    pub fn declare(&mut self, symbol: &str, operator: Option<(u32, Fixity)>) {
        self.operators.remove(symbol);
        self.glued.remove(symbol);
        if let Some(operator) = operator {
            self.operators.insert(symbol.to_owned(), operator);
            self.glued.insert(symbol.to_owned());
        }
    }

    fn tokens(&self, letters: &[(char, Span)]) -> Result<Tokens, Fault> {
        let (mut tokens, mut rest) = (Vec::new(), letters);
        let longest = self.glued.iter().map(String::len).max().unwrap_or(1);
        while let [(first, span), ..] = *rest {
            let text = |length: usize| rest[..length].iter().map(|letter| letter.0).collect::<String>();
            let run =
                |belongs: &dyn Fn(char) -> bool, limit| rest.iter().take(limit).take_while(|at| belongs(at.0)).count();
            let length = match first {
                '"' => 2 + rest[1..].iter().take_while(|letter| letter.0 != '"').count(),
                _ if is_ordinary(first) => run(&is_ordinary, usize::MAX),
                _ if SPECIAL.contains(first) => {
                    let mut lengths = 2..=run(&|letter| SPECIAL.contains(letter), longest);
                    lengths.rfind(|&length| self.glued.contains(&text(length))).unwrap_or(1)
                }
                _ if first.is_whitespace() || ",:()[]".contains(first) => 1,
                _ => return malformed(span, format!("unexpected character `{}`", excerpt(&text(1)))),
            };
            tokens.extend((!first.is_whitespace()).then(|| (text(length), span.to(rest[length - 1].1))));
            rest = &rest[length..];
        }
        Ok(tokens.into_iter().peekable())
    }

    /// The next statement of `text`, unless only comments are left.
    pub fn statement(&mut self, text: &str, offset: &mut usize) -> Result<Option<usize>, Fault> {
        let Some(letters) = letters(text, offset)? else { return Ok(None) };
        let mut tokens = self.tokens(&letters)?;
        self.effort = EFFORT * (tokens.len() + 1000);
        let stop = letters[letters.len() - 1].1;
        self.extent = tokens.peek().map_or(stop, |first| first.1.to(stop));
        let root = self.run(&mut tokens, stop, 0)?;
        match tokens.next() {
            Some((token, span)) => malformed(span, format!("this `{token}` closes nothing")),
            None => Ok(Some(root)),
        }
    }

    fn node(&mut self, symbol: &str, parts: Vec<usize>, span: Span) -> Result<usize, Fault> {
        if parts.len() == 2 && symbol == self.logic.symbol("negated_equality") {
            let [equal, not] = ["equality", "negation"].map(|role| self.logic.symbol(role).to_owned());
            let equation = self.node(&equal, parts, span)?;
            return self.node(&not, vec![equation], span);
        }
        let depth = 1 + parts.iter().map(|&part| self.nodes[part].depth).max().unwrap_or(0);
        self.nodes.push(Node { symbol: symbol.to_owned(), parts, span, depth });
        if depth > DEPTH_LIMIT { too_deep(span, DEPTH_LIMIT) } else { Ok(self.nodes.len() - 1) }
    }

    /// The members of a chain of the binary `symbol`.
    pub fn chain(&self, root: usize, symbol: &str) -> Vec<usize> {
        let (mut members, mut open) = (Vec::new(), vec![root]);
        while let Some(node) = open.pop() {
            match self.nodes[node].parts[..] {
                [first, second] if self.nodes[node].symbol == symbol => open.extend([second, first]),
                _ => members.push(node),
            }
        }
        members
    }

    /// The term up to a closing bracket, a colon or the end. An empty one is reported at `near`.
    fn run(&mut self, tokens: &mut Tokens, near: Span, depth: usize) -> Result<usize, Fault> {
        let mut items = Vec::new();
        while let Some((token, span)) = tokens.next_if(|token| ![")", "]", ":"].contains(&token.0.as_str())) {
            let close = |tokens: &mut Tokens, wanted: &str| match tokens.next_if(|token| token.0 == wanted) {
                Some(_) => Ok(()),
                None => malformed(span, format!("this `{token}` is never closed")),
            };
            items.push(match token.as_str() {
                _ if depth > DEPTH_LIMIT => return too_deep(span, DEPTH_LIMIT),
                "(" => (self.run(tokens, span, depth + 1).and_then(|inner| close(tokens, ")").map(|()| inner))?, true),
                "[" => {
                    let is_empty = tokens.peek().is_some_and(|token| token.0 == "]");
                    let members = (!is_empty).then(|| self.run(tokens, span, depth + 1)).transpose()?;
                    let mut list = match tokens.next_if(|token| token.0 == ":") {
                        Some(_) => self.run(tokens, span, depth + 1)?,
                        None => self.node(NIL, Vec::new(), span)?,
                    };
                    close(tokens, "]")?;
                    for member in members.map_or(Vec::new(), |members| self.chain(members, ",")).into_iter().rev() {
                        list = self.node(CONS, vec![member, list], span)?;
                    }
                    (list, false)
                }
                _ => (self.node(&token, Vec::new(), span)?, false),
            });
        }
        if items.is_empty() {
            return malformed(near, "expected a term here");
        }
        let span = self.span(&items);
        let term = self.split(&items, 1000, &mut HashMap::new(), depth)?;
        term.map_or_else(
            || malformed(span, "this is no term; an operator may lack an operand, or need parentheses"),
            Ok,
        )
    }

    fn span(&self, items: &[Item]) -> Span {
        self.nodes[items[0].0].span.to(self.nodes[items[items.len() - 1].0].span)
    }

    fn symbol(&self, item: Item) -> Option<&str> {
        Some(&self.nodes[item.0]).filter(|node| node.parts.is_empty()).map(|node| node.symbol.as_str())
    }

    fn operator(&self, item: Item, most: u32) -> Option<(u32, Fixity)> {
        self.operators.get(self.symbol(item)?).copied().filter(|operator| operator.0 <= most && !item.1)
    }

    /// `items` as a term whose top operator has a level of at most `most`.
    fn split(
        &mut self,
        items: &[Item],
        most: u32,
        known: &mut HashMap<(usize, usize, u32), Option<usize>>,
        depth: usize,
    ) -> Result<Option<usize>, Fault> {
        let (first, last, span) = (items[0], items[items.len() - 1], self.span(items));
        if items.len() == 1 {
            let is_unary =
                matches!(self.operator((first.0, false), 1000), Some((_, Fixity::Prefix(_) | Fixity::Postfix(_))));
            return Ok((self.symbol(first) != Some(",") && !(is_unary && most < 998)).then_some(first.0));
        }
        if let Some(&term) = known.get(&(first.0, last.0, most)) {
            return Ok(term);
        }
        if depth > DEPTH_LIMIT {
            return too_deep(span, DEPTH_LIMIT);
        }
        let Some(left) = self.effort.checked_sub(items.len()) else {
            return malformed(span, "this has too many operators to tell how they group; add parentheses");
        };
        self.effort = left;
        let mut found = None;
        for (symbol, mut parts, operands) in self.readings(items, most) {
            let wanted = parts.len() + operands.len();
            for (operand, most) in operands {
                let Some(term) = self.split(operand, most, known, depth + 1)? else { break };
                parts.push(term);
            }
            if parts.len() == wanted {
                let symbol = symbol.map_or(self.logic.symbol("quantification"), |node| &self.nodes[node].symbol);
                let symbol = symbol.to_owned();
                found = Some(self.node(&symbol, parts, span)?);
                break;
            }
        }
        known.insert((first.0, last.0, most), found);
        Ok(found)
    }

    /// The ways to take `items` apart, in LADR's order: a quantifier, a prefix operator, a postfix
    /// one, an application, and then each infix operator.
    fn readings<'a>(&self, items: &'a [Item], most: u32) -> Vec<Decomposition<'a>> {
        let (first, last, end, mut readings) = (items[0], items[items.len() - 1], items.len() - 1, Vec::new());
        let is_quantifier =
            self.symbol(first).is_some_and(|symbol| self.logic.role(symbol).ends_with("_quantification"));
        let has_variable = end > 1 && self.symbol(items[1]).is_some_and(|name| name.chars().all(is_ordinary));
        if QUANTIFIER_LEVEL <= most && is_quantifier && has_variable {
            readings.push((None, vec![first.0, items[1].0], vec![(&items[2..], QUANTIFIER_LEVEL)]));
        }
        if let Some((level, Fixity::Prefix(gap))) = self.operator(first, most) {
            readings.push((Some(first.0), Vec::new(), vec![(&items[1..], level - gap)]));
        }
        if let Some((level, Fixity::Postfix(gap))) = self.operator(last, most) {
            readings.push((Some(last.0), Vec::new(), vec![(&items[..end], level - gap)]));
        }
        if end == 1 && last.1 && self.symbol(first).is_some_and(|symbol| symbol != ",") {
            readings.push((Some(first.0), self.chain(last.0, ","), Vec::new()));
        }
        let infix = readings.len();
        for place in 1..end {
            if let Some((level, Fixity::Infix(left, right))) = self.operator(items[place], most) {
                let operands = vec![(&items[..place], level - left), (&items[place + 1..], level - right)];
                readings.push((Some(items[place].0), Vec::new(), operands));
            }
        }
        if matches!(self.operator((items[1].0, false), 1000), Some((_, Fixity::Infix(0, _)))) {
            readings[infix..].reverse();
        }
        readings
    }
}

/// The node of the top symbol unless it is a quantifier, the arguments that are ready, and the runs for the others.
type Decomposition<'a> = (Option<usize>, Vec<usize>, Vec<(&'a [Item], u32)>);

/// The members of a term that is written as a list in brackets.
pub fn members(parser: &Parser, mut node: usize) -> Option<Vec<usize>> {
    let mut members = Vec::new();
    while let (CONS, &[first, rest]) = (parser.nodes[node].symbol.as_str(), &parser.nodes[node].parts[..]) {
        members.push(first);
        node = rest;
    }
    (parser.nodes[node].symbol == NIL).then_some(members)
}
