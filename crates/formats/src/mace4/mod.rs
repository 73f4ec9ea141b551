//! Mace4's interpretations, in and out.

mod records;
mod standard;
mod styles;
mod write;

pub use records::{Broken, Lines, Style};
pub use write::{interpretation, numbered, places, quoted, tabular, write};

use ortho_structures::model::{Element, Model, SIZE_LIMIT, Table};
use ortho_support::text::{excerpt, straighten};
use std::collections::BTreeMap;

/// An operation or a relation, under its name as written.
struct Entry {
    name: String,
    is_relation: bool,
    table: Table,
}

impl Entry {
    fn new<'a>(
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

fn size(word: &str) -> Result<usize, String> {
    let size = word.trim().parse().ok().filter(|size| (1..=SIZE_LIMIT).contains(size));
    size.ok_or_else(|| format!("an interpretation starts with its size, from 1 to {SIZE_LIMIT}"))
}

/// The ASCII marks outside quoted symbols, with their positions.
fn unquoted(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut is_quoted = false;
    text.bytes().enumerate().filter(move |&(_, byte)| {
        is_quoted ^= byte == b'"';
        !is_quoted
    })
}

/// What follows `word`, in any letter case, and an opening parenthesis.
fn after_call<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.get(..word.len()).filter(|start| start.eq_ignore_ascii_case(word))?;
    text[word.len()..].trim_start().strip_prefix('(')
}

fn entries(text: &str, style: Style) -> Result<(usize, Vec<Entry>), String> {
    let text = &straighten(text);
    match style {
        Style::Standard => standard::read(text),
        Style::Portable => styles::portable(text),
        Style::Xml => styles::xml(text),
        Style::Tex => styles::tex(text),
        Style::Plain => styles::plain(text),
        Style::Log => Err("the tables that `mace4 -p 1` prints cannot be read; leave that flag out".into()),
    }
}

/// Reads one interpretation. Quotes are dropped from a symbol unless that would make it another's.
pub fn parse(text: &str, style: Style) -> Result<Model, String> {
    let (size, mut entries) = entries(text, style)?;
    entries.sort_by_key(|entry| entry.table.arity);
    let mut model = Model::bare(size);
    for Entry { name, is_relation, table } in entries {
        let tables = if is_relation { &mut model.relations } else { &mut model.operations };
        let is_overloaded = tables.get(&name).is_some_and(|other| other.arity != table.arity);
        let key = if is_overloaded { format!("{name}/{}", table.arity) } else { name.clone() };
        if tables.insert(key, table).is_some() {
            return Err(format!("`{}` is given twice", excerpt(&name)));
        }
    }
    // A plain symbol has the first claim to be a built-in operation.
    let has_quotes = model.operations.keys().any(|name| name.starts_with('"'));
    model = model.with_roles();
    [&mut model.operations, &mut model.relations].into_iter().for_each(drop_quotes);
    Ok(if has_quotes && !model.has_order() { model.with_roles() } else { model })
}

fn drop_quotes(tables: &mut BTreeMap<String, Table>) {
    for name in tables.keys().filter(|name| name.starts_with('"')).cloned().collect::<Vec<_>>() {
        let plain = name.replace('"', "");
        if !tables.contains_key(&plain)
            && let Some(table) = tables.remove(&name)
        {
            tables.insert(plain, table);
        }
    }
}

/// An interpretation of another style in the standard one, which can stand alone and which LADR reads.
pub fn standardized(text: &str, style: Style) -> Result<String, String> {
    let (size, entries) = entries(text, style)?;
    Ok(write::compact(size, entries.iter().map(|entry| (entry.name.clone(), entry.is_relation, &entry.table))))
}
