//! A stream of models in any of the formats that we read, cut into records.

use super::documents::{Documents, with_tables};
use super::line::{self, Parsed};
use super::mace4::{self, Broken, Style};
use super::objects::Objects;
use super::{json, mmp};
use ortho_logic::Theory;
use ortho_structures::model::{Model, well_known};

/// The text of one model, and the line on which it starts.
pub struct Record {
    pub line: usize,
    pub text: String,
}

/// A comment, or a fence of Markdown. Their signs are atoms too, but a diagram ends with a full stop and has a
/// comma before any space.
fn is_comment(text: &str) -> bool {
    ["#", "%", "//", "```"].iter().any(|sign| text.starts_with(sign))
        && (!mmp::is_diagram(text) || text.split(',').next().is_some_and(|block| block.contains(char::is_whitespace)))
}

/// A record has at most `limit` bytes. `fault` makes an error of a line and a cause.
pub fn records<E>(
    lines: impl Iterator<Item = Result<String, E>>,
    limit: usize,
    fault: impl Fn(usize, &str) -> E,
) -> impl Iterator<Item = Result<Record, E>> {
    let lines = Objects::new(Documents::new((1..).zip(lines).fuse(), limit), limit);
    with_tables(mace4::Lines::new(lines.fuse(), limit)).filter_map(move |item| match item {
        Ok((_, text, None)) if text.is_empty() || is_comment(&text) => None,
        Ok((line, text, _)) => Some(Ok(Record { line, text: named(&text).unwrap_or(text) })),
        Err(Broken::Source(Broken::Source(error))) => Some(Err(error)),
        Err(Broken::Text(line, cause) | Broken::Source(Broken::Text(line, cause))) => Some(Err(fault(line, &cause))),
    })
}

/// The line of the structure that has this name, such as `N5`.
pub fn named(name: &str) -> Option<String> {
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-').then(|| line::of_model(&well_known(name)?))?
}

fn is_json(text: &str) -> bool {
    text.starts_with('{') && !mmp::is_diagram(text)
}

/// Whether [`parse`] takes it for blocks of atoms.
pub fn is_hypergraph(text: &str) -> bool {
    Style::of(text).is_none() && !is_json(text) && line::size_and_covers(text.trim()).is_none()
}

pub fn parse(text: &str) -> Result<Parsed, String> {
    let model = match Style::of(text) {
        Some(style) => mace4::parse(text, style)?,
        None if is_json(text) => match json::parse_structure(text)? {
            Parsed::Model(model) => *model,
            poset => return Ok(poset),
        },
        None => return line::parse(text),
    };
    Ok(Parsed::Model(Model { known: model.is_lattice().then_some(Theory::Lattice), ..model }.into()))
}

/// A poset counts if it is a lattice.
pub fn parse_model(text: &str) -> Result<Model, String> {
    match parse(text)? {
        Parsed::Model(model) => Ok(*model),
        Parsed::Poset(poset) => poset.lattice(),
    }
}

/// The same for statements about partial sums. A diagram may then have loops of order 3 and 4.
pub fn parse_effect_algebra(text: &str) -> Result<Model, String> {
    if is_hypergraph(text) { mmp::parse(text)?.0.orthoalgebra() } else { parse_model(text)?.with_sums() }
}

/// What a filter prints for a record that passes: its text, but an interpretation in the standard style.
pub fn passed_on(text: &str) -> String {
    let other = Style::of(text).filter(|&style| style != Style::Standard);
    other.and_then(|style| mace4::standardized(text, style).ok()).unwrap_or_else(|| text.to_owned())
}
