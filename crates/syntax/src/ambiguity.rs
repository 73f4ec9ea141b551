//! Text that people write with two meanings. It is refused, with a fix for each meaning.

use super::diagnostic::Fault;
use super::{Diagnostic, Fix, Span, edited};
use ortho_support::text::{excerpt, shortened};

/// The characters of a reading that a message shows.
const READING_WIDTH: usize = 160;

/// The sign of an operation that people also write between relations.
#[derive(Clone, Copy)]
pub struct Connective {
    pub span: Span,
    /// The word of logic that it would stand for.
    word: &'static str,
    /// It is `&` or `|`. Calculations are full of those, so they count in a hypothesis only.
    is_plain: bool,
}

impl Connective {
    pub fn of(span: Span, text: &str) -> Option<Self> {
        let (word, is_plain) = match span.of(text) {
            "∧" | "/\\" => ("and", false),
            "∨" | "\\/" => ("or", false),
            "→" | "->" | "–>" | "−>" => ("implies", false),
            "↔" | "<->" => ("iff", false),
            "&" => ("and", true),
            "|" => ("or", true),
            _ => return None,
        };
        Some(Self { span, word, is_plain })
    }

    /// The likeliest to be meant as logic, of signs that are given from the outermost inwards.
    pub fn likeliest(signs: [Option<Self>; 3]) -> Option<Self> {
        signs.into_iter().flatten().min_by_key(|sign| sign.is_plain)
    }
}

/// A term between two relations that has such a sign outside parentheses.
pub struct MiddleTerm {
    pub term: Span,
    pub connective: Connective,
    /// From the start of its chain to the end of the link that follows it.
    pub chain: Span,
}

/// Fails if a chain could be several relations joined by logic. `premises` are the places of the hypotheses and of
/// the left sides of `implies`.
pub fn chains(text: &str, middles: &[MiddleTerm], premises: &[Span]) -> Result<(), Fault> {
    let is_assumed = |middle: &MiddleTerm| premises.iter().any(|premise| premise.contains(middle.term));
    let ambiguous = Vec::from_iter(middles.iter().filter(|middle| !middle.connective.is_plain || is_assumed(middle)));
    let (Some(first), Some(last)) = (ambiguous.first(), ambiguous.last()) else { return Ok(()) };
    let enclosed = |&&MiddleTerm { term: Span { start, end }, .. }: &&MiddleTerm| {
        [(Span { start, end: start }, "(".to_owned()), (Span { start: end, end }, ")".to_owned())]
    };
    let spelled = |&&MiddleTerm { connective: Connective { span, word, .. }, .. }: &&MiddleTerm| {
        let gap = |next: Option<char>| if next.is_some_and(char::is_whitespace) { "" } else { " " };
        let (before, after) = (&text[..span.start as usize], &text[span.end as usize..]);
        (span, format!("{}{word}{}", gap(before.chars().next_back()), gap(after.chars().next())))
    };
    let readings: [Vec<_>; 2] =
        [ambiguous.iter().flat_map(enclosed).collect(), ambiguous.iter().map(spelled).collect()];
    let [as_chain, as_logic] = [&readings[0], &readings[1]].map(|edits| {
        let reading = edited(text, first.chain.to(last.chain), edits);
        let words = reading.lines().flat_map(|line| line.split('#').next()).flat_map(str::split_whitespace);
        shortened(&Vec::from_iter(words).join(" "), READING_WIDTH)
    });
    let message = format!(
        "this `{}` has two readings. Between terms it gives the chain `{as_chain}`, and between relations `{as_logic}`. \
         Write the one that you mean; `ortho fmt --upgrade` writes the chain",
        first.connective.span.of(text)
    );
    let titles = [format!("Read it as the chain {as_chain}"), format!("Read it as {as_logic}")];
    let fixes = titles.into_iter().zip(readings).map(|(title, edits)| Fix { title, edits }).collect();
    Err(Fault::New(Diagnostic { span: first.connective.span, message, fixes }))
}

/// Whether it is a raised or lowered letter, or a raised digit. Unicode counts these among the letters and digits, but
/// in mathematics they are operations.
fn is_modifier(letter: char) -> bool {
    matches!(letter,
        'ª' | 'º' | '¹' | '²' | '³' | '⁰' | 'ⁱ' | '⁴'..='⁹' | 'ⁿ' | 'ₐ'..='ₜ' | 'ⱼ' | 'ⱽ' | 'ჼ' | 'ꚜ' | 'ꚝ' | 'ꝰ'
        | '\u{2b0}'..='\u{2ff}' | '\u{374}' | '\u{1d2c}'..='\u{1d6a}' | '\u{1d78}' | '\u{1d9b}'..='\u{1dbf}'
        | '\u{a7f2}'..='\u{a7f9}' | '\u{ab5c}'..='\u{ab69}' | '\u{10780}'..='\u{107ba}' | '\u{1e030}'..='\u{1e06d}')
}

/// Fails if the variable at `span` has a modifier letter.
pub fn variable(text: &str, span: Span) -> Result<(), Fault> {
    let name = span.of(text);
    let Some(modifier) = name.chars().find(|&letter| is_modifier(letter)) else { return Ok(()) };
    let spelled = |letter| if is_modifier(letter) { format!("_u{:x}", letter as u32) } else { letter.into() };
    let plain: String = name.chars().map(spelled).collect();
    let message = format!(
        "`{modifier}` is no part of a variable, and `{}` may mean an operation. Declare that with `op`, or rename the \
         variable, as `ortho fmt --upgrade` does",
        excerpt(name)
    );
    let fixes = vec![Fix { title: format!("Rename it to {}", excerpt(&plain)), edits: vec![(span, plain)] }];
    Err(Fault::New(Diagnostic { span, message, fixes }))
}
