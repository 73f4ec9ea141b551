//! One table of an interpretation, and the scanning that the readers of all styles share.

use ortho_structures::model::{Element, SIZE_LIMIT, Table};
use ortho_support::text::excerpt;

/// An operation or a relation, under its name as written.
pub struct Entry {
    pub name: String,
    pub is_relation: bool,
    pub table: Table,
}

impl Entry {
    pub fn new<'a>(
        (name, arity): (&str, usize),
        is_relation: bool,
        words: impl IntoIterator<Item = &'a str>,
        size: usize,
    ) -> Result<Self, String> {
        let (range, expected) = if is_relation { (2, "0 or 1") } else { (size, "an element") };
        let value = |word: &str| {
            let value = word.trim().parse().ok().filter(|&value: &Element| (value as usize) < range);
            value.ok_or_else(|| format!("`{}` in `{}` is not {expected}", excerpt(word.trim()), excerpt(name)))
        };
        let values = words.into_iter().map(value).collect::<Result<Vec<_>, _>>()?;
        if arity > ARITY_LIMIT {
            return Err(format!("`{}` has more than the limit of {ARITY_LIMIT} arguments", excerpt(name)));
        }
        if size.checked_pow(arity as u32) != Some(values.len()) {
            let (name, count) = (excerpt(name), values.len());
            return Err(format!("`{name}` has {count} values, which does not fit its arity and the size {size}"));
        }
        Ok(Self { name: name.to_owned(), is_relation, table: Table { arity, values } })
    }
}

/// Only in a model of one element could a table have more. JSON nests as deep as the arity.
const ARITY_LIMIT: usize = 100;

pub fn size(word: &str) -> Result<usize, String> {
    let size = word.trim().parse().ok().filter(|size| (1..=SIZE_LIMIT).contains(size));
    size.ok_or_else(|| format!("an interpretation starts with its size, from 1 to {SIZE_LIMIT}"))
}

/// The ASCII marks outside quoted symbols, with their positions.
pub fn unquoted(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut is_quoted = false;
    text.bytes().enumerate().filter(move |&(_, byte)| {
        is_quoted ^= byte == b'"';
        !is_quoted
    })
}

/// What follows `word`, in any letter case, and an opening parenthesis.
pub fn after_call<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.get(..word.len()).filter(|start| start.eq_ignore_ascii_case(word))?;
    text[word.len()..].trim_start().strip_prefix('(')
}
