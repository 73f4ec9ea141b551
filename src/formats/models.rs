//! A stream of models in any of the formats that we read, cut into records.

use super::line::Parsed;
use super::{json, line, mace4};
use crate::evaluate::{Prepared, violation};
use crate::model::Model;
use crate::support::meter::Meter;
use crate::term::Theory;

/// The text of one model, and the line on which it starts.
pub struct Record {
    pub line: usize,
    pub text: String,
}

fn is_interpretation(text: &str) -> bool {
    text.get(..14).is_some_and(|start| start.eq_ignore_ascii_case("interpretation"))
        && text[14..].trim_start().starts_with('(')
}

/// `#` and `%` are atoms too, but a diagram ends with a full stop and has a comma before any space.
fn is_comment(text: &str) -> bool {
    text.starts_with(['#', '%'])
        && (!text.ends_with('.') || text.split(',').next().is_some_and(|block| block.contains(char::is_whitespace)))
}

pub fn records<E>(
    lines: impl Iterator<Item = Result<String, E>>,
    limit: usize,
) -> impl Iterator<Item = Result<Record, E>> {
    let (mut lines, mut in_log) = (lines.zip(1..), false);
    std::iter::from_fn(move || {
        loop {
            let (text, line) = lines.next()?;
            let mut text = match text {
                Ok(text) => text.trim().to_owned(),
                Err(error) => return Some(Err(error)),
            };
            // Mace4's whole output starts with a rule, and has other text between its models.
            in_log |= text.starts_with("==========");
            if is_interpretation(&text) {
                while !text.ends_with('.')
                    && text.len() < limit
                    && let Some((Ok(more), _)) = lines.next()
                {
                    text = text + "\n" + more.split('%').next().unwrap_or_default().trim_end();
                }
            } else if in_log || text.is_empty() || is_comment(&text) {
                continue;
            }
            return Some(Ok(Record { line, text }));
        }
    })
}

pub fn parse(text: &str) -> Result<Parsed, String> {
    let model = match text {
        _ if is_interpretation(text) => mace4::parse(text)?,
        _ if text.starts_with('{') && !text.ends_with('.') => match json::parse_structure(text)? {
            Parsed::Model(model) => *model,
            poset => return Ok(poset),
        },
        _ => return line::parse(text),
    };
    let model = Prepared::from(model);
    let known = (violation(&model, Theory::Lattice, &mut Meter::unlimited()) == Ok(None)).then_some(Theory::Lattice);
    Ok(Parsed::Model(Model { known, ..Model::clone(&model) }.into()))
}

/// A poset counts if it is a lattice.
pub fn parse_model(text: &str) -> Result<Model, String> {
    match parse(text)? {
        Parsed::Model(model) => Ok(*model),
        Parsed::Poset(poset) => poset.lattice(),
    }
}
