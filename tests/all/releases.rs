//! What programs that were written against a release rely on. `release-1.tsv` lists it, as that release printed it.

use crate::support::{Folder, ok};
use serde_json::Value;
use std::collections::BTreeSet;

/// The rows of one kind: a command, and the words that it must still give.
fn rows(kind: &str) -> Vec<(&'static str, Vec<&'static str>)> {
    let cells = include_str!("release-1.tsv").lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let rows: Vec<_> = cells.filter(|row| row[0] == kind).map(|row| (row[1], row[2].split(',').collect())).collect();
    assert!(rows.len() > 10, "{kind}");
    rows
}

#[test]
fn the_flags_of_release_1_remain() {
    for (command, flags) in rows("flags") {
        let help = ok(&format!("ortho {command} --help"));
        let words: BTreeSet<_> = help.split([' ', ',', '\n', '[']).collect();
        assert!(flags.iter().all(|flag| words.contains(flag)), "{command}: {flags:?}\n{help}");
    }
}

/// Adds `path:type` for each plain value.
fn fields(value: &Value, path: &str, all: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Object(object) => {
            return object.iter().for_each(|(key, part)| fields(part, &format!("{path}.{key}"), all));
        }
        Value::Array(items) => return items.iter().for_each(|part| fields(part, &format!("{path}[]"), all)),
        Value::Null => "null",
        Value::Bool(_) => "bool",
        Value::Number(_) => "number",
        Value::String(_) => "string",
    };
    all.insert(format!("{path}:{kind}"));
}

#[test]
fn the_json_fields_of_release_1_remain() {
    for (script, expected) in rows("json") {
        let mut found = BTreeSet::new();
        Folder::new().run(script).objects().iter().for_each(|object| fields(object, "", &mut found));
        let lost: Vec<_> = expected.iter().filter(|field| !found.contains(**field)).collect();
        assert!(lost.is_empty(), "{script}: {lost:?}");
    }
}
