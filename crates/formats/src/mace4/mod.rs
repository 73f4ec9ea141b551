//! Mace4's interpretations, in and out.

mod entry;
mod records;
mod standard;
mod styles;
mod write;

pub use records::{Broken, Lines, Style};
pub use write::{interpretation, numbered, places, quoted, tabular, write};

use entry::Entry;
use ortho_structures::model::{Model, Table};
use ortho_support::text::{excerpt, straighten};
use std::collections::BTreeMap;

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
