//! Reads an interpretation that is written as a term: Mace4's output, `standard` and `standard2`.

use super::entry::{Entry, after_call, size, unquoted};
use ortho_support::text::excerpt;

/// What follows the keyword of an entry, and whether that is a relation.
fn after_keyword(text: &str) -> Option<(&str, bool)> {
    let keywords = [("function", false), ("relation", true), ("predicate", true)];
    keywords.into_iter().find_map(|(word, is_relation)| Some((after_call(text.trim_start(), word)?, is_relation)))
}

/// What follows the list that `text` starts with.
fn after_list(text: &str) -> Option<&str> {
    let mut depth = 0;
    let (end, _) = unquoted(text).find(|&(_, byte)| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0
    })?;
    text.get(end + 1..)
}

/// The name and the arity in `f(_,_)`, `_ * _`, `- _`, `_'` or `c`.
fn symbol(head: &str) -> (&str, usize) {
    if let Some((name, places)) = head.strip_suffix(')').and_then(|head| head.rsplit_once('(')) {
        return (name.trim(), places.split(',').count());
    }
    let is_apart = |letter: char| !letter.is_alphanumeric() && letter != '_';
    let left = head.strip_prefix('_').filter(|rest| rest.starts_with(is_apart));
    let right = left.unwrap_or(head).strip_suffix('_').filter(|rest| rest.ends_with(is_apart));
    (right.or(left).unwrap_or(head).trim(), usize::from(left.is_some()) + usize::from(right.is_some()))
}

/// The name and the arity, the values, and what follows the entry.
fn parts(entry: &str) -> Option<((&str, usize), &str, &str)> {
    let (open, _) = unquoted(entry).find(|&(_, byte)| byte == b'[')?;
    let symbol = Some(symbol(entry[..open].trim().strip_suffix(',')?.trim())).filter(|symbol| !symbol.0.is_empty())?;
    let (values, rest) = entry[open + 1..].split_once(']')?;
    Some((symbol, values, rest.trim_start().strip_prefix(')')?))
}

pub fn read(text: &str) -> Result<(usize, Vec<Entry>), String> {
    let (number, rest) = after_call(text, "interpretation").and_then(|rest| rest.split_once(',')).unwrap_or_default();
    let size = size(number)?;
    if !text.trim_end().ends_with('.') {
        return Err("the interpretation is cut off".into());
    }
    // Old versions write no list of comments.
    let tables = after_list(rest.trim_start()).and_then(|after| after.trim_start().strip_prefix(',')).unwrap_or(rest);
    let mut rest =
        tables.trim_start().strip_prefix('[').ok_or("a list of functions and relations must follow the size")?;
    let mut entries = Vec::new();
    while let Some((entry, is_relation)) = after_keyword(rest) {
        let (symbol, values, after) = parts(entry).ok_or_else(|| {
            let kind = if is_relation { "relation" } else { "function" };
            format!("a {kind} is written `{kind}(NAME(_,_), [VALUES])`, not `{kind}({}`", excerpt(entry))
        })?;
        entries.push(Entry::new(symbol, is_relation, values.split(','), size)?);
        rest = after.trim_start().trim_start_matches(',');
    }
    if !rest.chars().filter(|letter| !letter.is_whitespace()).eq("]).".chars()) {
        return Err(format!("expected `function`, `relation` or `]).`, but found `{}`", excerpt(rest.trim())));
    }
    Ok((size, entries))
}
