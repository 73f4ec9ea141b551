//! Reads the other styles that LADR's `interpformat` writes.
//!
//! Three lose something. `tabular` and `tex` do not tell relations from operations, and `tex` leaves
//! out tables of three arguments: a model for which that matters is refused. Those two and `cooked`
//! write a relation without arguments like a constant, and it is read as one.

use super::entry::{Entry, size};
use super::records::{PLAIN_START, TEX_START};
use ortho_structures::model::{Role, Table};
use ortho_support::text::excerpt;

type Read = Result<(usize, Vec<Entry>), String>;

/// `tabular` gives each value two columns and no space, so it is ambiguous in larger models.
const TABULAR_LIMIT: usize = 100;
const ADVICE: &str = "use `interpformat standard`";

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| letter.is_whitespace() || "[],&\\".contains(letter)).filter(|word| !word.is_empty())
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

fn unreadable(style: &str, text: &str) -> String {
    format!("`{}` does not fit interpformat's style `{style}`", excerpt(text.trim()))
}

/// `[SIZE, [COMMENTS], [["function", "NAME", ARITY, VALUES], ...]]`, which escapes nothing and so is not always JSON.
pub fn portable(text: &str) -> Read {
    let size = size(words(text).next().unwrap_or_default())?;
    if super::records::list_end(text, &mut 0).is_none() {
        return Err("the interpretation is cut off".into());
    }
    let is_keyword = |&(at, _): &(usize, &str)| text[..at].trim_end().ends_with('[');
    let mut starts: Vec<_> =
        text.match_indices("\"function\"").chain(text.match_indices("\"relation\"")).filter(is_keyword).collect();
    starts.sort_unstable();
    let ends = starts.iter().skip(1).map(|next| next.0).chain([text.len()]);
    let entry = |(&(start, keyword), end): (&(usize, &str), usize)| {
        let fault = || unreadable("portable", &text[start..end]);
        let named = text[start + keyword.len()..end].split_once('"').and_then(|(_, rest)| rest.rsplit_once('"'));
        let (name, mut rest) = named.map(|(name, rest)| (name, words(rest))).ok_or_else(fault)?;
        let arity = rest.next().and_then(|word| word.parse().ok()).ok_or_else(fault)?;
        Entry::new((name, arity), keyword == "\"relation\"", rest, size)
    };
    match starts.iter().zip(ends).map(entry).collect::<Result<Vec<_>, _>>()? {
        entries if entries.is_empty() => Err(unreadable("portable", text)),
        entries => Ok((size, entries)),
    }
}

pub fn xml(text: &str) -> Read {
    let size = size(between(text, "size=\"", "\"").unwrap_or_default())?;
    let body = text.trim_end().strip_suffix("</interp>").ok_or("the interpretation is cut off")?;
    let entry = |element: &str| {
        let fault = || unreadable("xml", &format!("<op{element}"));
        let (tag, content) = element.split_once('>').ok_or_else(fault)?;
        let arity = between(tag, "arity=\"", "\"").or(tag.split(' ').next()).and_then(|word| word.parse().ok());
        let symbol = between(content, "<![CDATA[", "]]>").zip(arity).ok_or_else(fault)?;
        let values = content.split("<v>").skip(1).map(|value| value.split('<').next().unwrap_or_default());
        Entry::new(symbol, tag.contains("\"relation\""), values, size)
    };
    Ok((size, body.split("<op").skip(1).map(entry).collect::<Result<_, _>>()?))
}

/// An entry of a style that does not say which kind it is. A value above 1 or a customary symbol does.
fn untyped(style: &str, (name, arity): (&str, usize), values: Vec<&str>, size: usize) -> Result<Entry, String> {
    let is_relation = ["<", "<=", ">", ">="].contains(&name);
    let entry = Entry::new((name, arity), is_relation, values, size)?;
    let is_customary = Role::ALL.iter().any(|role| role.symbols()[0] == name) || ["+", "-", "/", "\\"].contains(&name);
    if is_relation || is_customary || arity == 0 || entry.table.values.iter().any(|&value| value > 1) {
        return Ok(entry);
    }
    Err(format!("the style `{style}` does not say whether `{}` is an operation or a relation; {ADVICE}", excerpt(name)))
}

pub fn tex(text: &str) -> Read {
    let (head, body) = text.split_once('\n').unwrap_or((text, ""));
    let size = size(head.trim_start_matches(TEX_START).rsplit("size").next().unwrap_or_default())?;
    if let Some(lost) = between(body, "% table for ", " not printed") {
        return Err(format!("the style `tex` leaves out the table for {}; {ADVICE}", excerpt(lost)));
    }
    let body = body.trim_end().strip_suffix("\\end{table}").ok_or("the interpretation is cut off")?;
    let mut parts = body.split("\\begin{tabular}");
    let constants = parts.next().unwrap_or_default().lines().filter_map(|line| line.rsplit_once(": "));
    let constants =
        constants.map(|(name, value)| untyped("tex", (name.trim(), 0), words(value).take(1).collect(), size));
    let tables = parts.map(|part| {
        let name = between(part, "\n", ": &");
        let (name, rows) =
            name.zip(between(part, "\\hline", "\\end{tabular}")).ok_or_else(|| unreadable("tex", part))?;
        let arity = if rows.trim_start().starts_with('&') { 1 } else { 2 };
        let values = rows.lines().filter_map(|row| row.split_once('&')).flat_map(|(_, row)| words(row));
        untyped("tex", (name.trim(), arity), values.collect(), size)
    });
    Ok((size, constants.chain(tables).collect::<Result<_, _>>()?))
}

/// The three styles that start with the same comment.
pub fn plain(text: &str) -> Read {
    let (head, body) = text.split_once('\n').unwrap_or((text, ""));
    let size = size(head.trim_start_matches(PLAIN_START))?;
    let lines: Vec<_> = body.lines().collect();
    let entries = match lines.first() {
        Some(first) if first.starts_with('%') => raw(&lines, size),
        Some(first) if first.ends_with('.') => cooked(&lines, size),
        _ => tabular(&lines, size),
    };
    Ok((size, entries?))
}

/// `% Function NAME / ARITY :`, then the values.
fn raw(lines: &[&str], size: usize) -> Result<Vec<Entry>, String> {
    let entry = |lines: &[&str]| {
        let head = lines[0].trim_matches(['%', ' ', ':']).split_once(' ');
        let symbol = head.and_then(|(_, rest)| rest.rsplit_once(" / "));
        let symbol = symbol.and_then(|(name, arity)| Some((name, arity.parse().ok()?)));
        let values = lines[1..].iter().flat_map(|line| line.split_whitespace());
        Entry::new(symbol.ok_or_else(|| unreadable("raw", lines[0]))?, lines[0].starts_with("% Relation"), values, size)
    };
    lines.chunk_by(|_, next| !next.starts_with('%')).map(entry).collect()
}

/// A line of the style `cooked`: `f(0,1) = 2.`, `p(0).` or `- p(1).`
struct CookedLine<'a> {
    name: &'a str,
    arguments: Vec<usize>,
    is_relation: bool,
    value: &'a str,
}

fn cell(line: &str) -> Option<CookedLine<'_>> {
    let line = line.trim().strip_suffix('.')?;
    let is_relation = line.ends_with(')');
    let (term, value) = match line.strip_prefix("- ") {
        _ if !is_relation => line.rsplit_once(" = ")?,
        Some(denied) => (denied, "0"),
        None => (line, "1"),
    };
    let (name, arguments) = term.strip_suffix(')').map_or(Some((term, "")), |term| term.rsplit_once('('))?;
    let arguments = words(arguments).map(|word| word.parse().ok()).collect::<Option<_>>()?;
    Some(CookedLine { name, arguments, is_relation, value })
}

fn cooked(lines: &[&str], size: usize) -> Result<Vec<Entry>, String> {
    let cells = lines.iter().map(|line| cell(line).ok_or_else(|| unreadable("cooked", line)));
    let mut cells = cells.collect::<Result<Vec<_>, _>>()?;
    cells.sort_by_cached_key(|cell| (cell.name, cell.is_relation, cell.arguments.len(), cell.arguments.clone()));
    let entry = |cells: &[CookedLine]| {
        let (name, arity) = (cells[0].name, cells[0].arguments.len());
        let entry = Entry::new((name, arity), cells[0].is_relation, cells.iter().map(|cell| cell.value), size)?;
        let is_at = |table: &Table, at: usize| table.arguments(size, at).eq(cells[at].arguments.iter().rev().copied());
        let is_complete = (0..cells.len()).all(|at| is_at(&entry.table, at));
        is_complete.then_some(entry).ok_or_else(|| format!("`{}` needs one value for each tuple", excerpt(name)))
    };
    let same = |a: &CookedLine, b: &CookedLine| {
        (a.name, a.is_relation, a.arguments.len()) == (b.name, b.is_relation, b.arguments.len())
    };
    cells.chunk_by(same).map(entry).collect()
}

/// `NAME :`, then a value, a list, or a table under a heading and a rule.
fn tabular(lines: &[&str], size: usize) -> Result<Vec<Entry>, String> {
    if size > TABULAR_LIMIT {
        return Err(format!("the style `tabular` runs values together past {TABULAR_LIMIT} elements; {ADVICE}"));
    }
    fn row(line: &str, size: usize) -> Vec<&str> {
        let line = line.rsplit('|').next().unwrap_or_default();
        if words(line).count() == size {
            return words(line).collect();
        }
        let column = |back: usize| line.get(line.len().checked_sub(2 * back)?..)?.get(..2);
        (1..=size).rev().filter_map(column).collect()
    }
    let entry = |lines: &[&str]| {
        let (name, rest) = lines[0].rsplit_once(" :").ok_or_else(|| unreadable("tabular", lines[0]))?;
        let (arity, values): (_, Vec<_>) = match lines {
            [_] if rest.contains('[') => (words(rest).count().checked_ilog(size).unwrap_or(3), words(rest).collect()),
            [_] => (0, words(rest).collect()),
            [_, heading, _, rows @ ..] => {
                (if heading.contains('|') { 2 } else { 1 }, rows.iter().flat_map(|line| row(line, size)).collect())
            }
            _ => return Err(unreadable("tabular", lines[0])),
        };
        untyped("tabular", (name.trim(), arity as usize), values, size)
    };
    lines.chunk_by(|_, next| !next.contains(" :")).map(entry).collect()
}
