//! Writes a model as an interpretation.

use ortho_structures::model::{Element, Model, Role, Table};
use ortho_support::joined;
use std::collections::BTreeMap;

/// A symbol as written, whether it is a relation, and its table.
type NamedTable<'a> = (String, bool, &'a Table);

pub fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', ""))
}

/// `name`, in quotes unless LADR reads it as one symbol.
fn symbol(name: &str) -> String {
    let is_word = name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_$".contains(letter));
    let is_sign = name.chars().all(|letter| "+-*/\\^<>=`~?@&|:!#';".contains(letter));
    if !name.is_empty() && (is_word || is_sign) { name.to_owned() } else { quoted(name) }
}

fn head((symbol, is_relation, table): &NamedTable) -> String {
    let places = if table.arity == 0 { String::new() } else { format!("({})", joined(vec!["_"; table.arity], ",")) };
    format!("{}({symbol}{places}", if *is_relation { "relation" } else { "function" })
}

fn named_tables(model: &Model) -> impl Iterator<Item = NamedTable<'_>> {
    let operations = model.operations.iter().map(|(name, table)| (symbol(name), false, table));
    operations.chain(model.relations.iter().map(|(name, table)| (symbol(name), true, table)))
}

/// Writes only the model's named operations and relations, laid out as Mace4 does it.
pub fn interpretation(model: &Model, number: usize, seconds: Option<u64>) -> String {
    const NEW_ROW: &str = "\n\t\t\t  ";
    let mut entries: Vec<_> = named_tables(model).collect();
    entries.sort_by_key(|(_, is_relation, table)| (*is_relation, table.arity));
    let written = entries.iter().map(|entry @ (_, _, table)| {
        let rows = table.values.chunks(model.size).map(|row| joined(row.iter().map(|value| format!("{value:2}")), ","));
        let start = if table.arity > 1 { NEW_ROW } else { "" };
        format!("\n        {}, [{start}{} ])", head(entry), joined(rows, &format!(",{NEW_ROW}")))
    });
    let seconds = seconds.map(|seconds| format!(", seconds={seconds}")).unwrap_or_default();
    format!("interpretation( {}, [number={number}{seconds}], [\n{}\n]).", model.size, joined(written, ",\n"))
}

/// The tables that `mace4 -p 1` prints. One of three or more arguments has a line for each cell.
pub fn tabular(model: &Model) -> String {
    let (size, width) = (model.size, if model.size <= 10 { 2 } else { 3 });
    let row = |values: &[Element]| joined(values.iter().map(|value| format!("{value:width$}")), "");
    let (head, rule) = (row(&Vec::from_iter(0..size as Element)), "-".repeat(width * size));
    let mut entries: Vec<_> = named_tables(model).collect();
    entries.sort_by_key(|(_, is_relation, table)| (*is_relation, table.arity));
    let written = entries.iter().map(|(name, _, table)| match table.arity {
        0 => format!("\n {name} : {}", table.values[0]),
        1 => format!("\n {name} :\n       {head}\n    ---{rule}\n       {}", row(&table.values)),
        2 => {
            let rows = table.values.chunks(size).enumerate().map(|(x, values)| format!("{x:5} |{}", row(values)));
            format!("\n {name} :\n      |{head}\n    --+{rule}\n{}", joined(rows, "\n"))
        }
        _ => {
            let line = |(cell, value)| {
                let arguments = Vec::from_iter(table.arguments(size, cell));
                format!("\n{name}({}) = {value}.", joined(arguments.iter().rev(), ","))
            };
            joined(table.values.iter().enumerate().map(line), "")
        }
    });
    joined(written, "\n")
}

pub(super) fn compact<'a>(size: usize, entries: impl Iterator<Item = NamedTable<'a>>) -> String {
    let written = entries.map(|entry @ (_, _, table)| {
        let rows = table.values.chunks(size).map(|row| joined(row, ","));
        let start = if table.arity > 1 { "\n        " } else { "" };
        format!("    {}, [{start}{}])", head(&entry), joined(rows, ",\n        "))
    });
    format!("interpretation({size}, [number=1], [\n{}]).", joined(written, ",\n"))
}

/// The place of each element in an interpretation, where the numerals 0 and 1 are the bounds if there are any. A model
/// that was read with named tables keeps its numbers, since its axioms may have used them as numerals.
pub fn places(model: &Model) -> Vec<Element> {
    let mut order: Vec<_> = (0..model.size).collect();
    if model.symbols.is_empty() && (model.is_known_lattice() || model.has_semilattices()) {
        order.sort_by_key(|&element| (element != model.zero, element != model.one));
    }
    let mut places = vec![0; model.size];
    order.into_iter().zip(0..).for_each(|(element, place)| places[element] = place);
    places
}

/// Writes the model as an interpretation, in which the assignment's variables become constants.
pub fn write(model: &Model, assignment: &BTreeMap<String, usize>) -> String {
    let places = places(model);
    let model = &model.relabelled(&places);
    let spelled = |role: Role, given: &str| if model.symbols.is_empty() { role.symbols()[0] } else { given }.to_owned();
    let mut entries: Vec<_> = model.given().map(|(role, given, table)| (spelled(role, given), false, table)).collect();
    let constants = assignment.iter().map(|(name, &value)| (name, Table { arity: 0, values: vec![places[value]] }));
    let constants: Vec<_> = constants.collect();
    let constants = constants.iter().map(|(name, table)| (symbol(name), false, table));
    for (symbol, is_relation, table) in named_tables(model).chain(constants) {
        // To LADR, a symbol in quotes is another symbol.
        let is_taken = entries.iter().any(|entry| entry.0 == symbol);
        entries.push((if is_taken { quoted(&symbol) } else { symbol }, is_relation, table));
    }
    compact(model.size, entries.into_iter())
}

/// A model under a file's own symbols, as Mace4 would give it: each numeral is the element of that
/// number where the model allows, and the goal's variables are constants `c1`, `c2` and so on.
pub fn numbered(model: &Model, assignment: &BTreeMap<String, usize>) -> Model {
    let mut model = model.clone();
    let is_free = |name: &String| !model.operations.contains_key(name) && !model.relations.contains_key(name);
    let names = (1..).map(|number| format!("c{number}")).filter(is_free);
    let constant = |&value: &usize| Table { arity: 0, values: vec![value as Element] };
    let constants = Vec::from_iter(names.zip(assignment.values().map(constant)));
    model.operations.extend(constants);
    let mut model = model.relabelled(&model.numeral_places());
    model.operations.retain(|name, table| table.arity > 0 || name.parse() != Ok(table.values[0]));
    model
}
