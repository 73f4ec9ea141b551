//! Turns the files of `theories/` into the enum `Theory` and its table, so that a theory is one file.
//!
//! Three lines of a file are read here: the summary on its first line, its `theory` line and its `# provides:` line.
//! Each word of the last must name a variant of `Structure` or `Law`, or the generated table does not compile.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The text of each theory, by its name.
type Files = BTreeMap<String, String>;

fn camel_case(name: &str) -> String {
    name.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}

fn line_after<'a>(files: &'a Files, name: &str, start: &str) -> &'a str {
    let line = files[name].lines().find_map(|line| line.strip_prefix(start));
    line.unwrap_or_else(|| panic!("theories/{name}.ortho has no line that starts with `{start}`"))
}

/// The names of a theory and of all those that it extends, directly or not.
fn ancestors<'a>(files: &'a Files, name: &'a str) -> BTreeSet<&'a str> {
    let parents = line_after(files, name, "theory ").split(" extends ").skip(1).flat_map(|list| list.split(", "));
    parents.flat_map(|parent| ancestors(files, parent)).chain([name]).collect()
}

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=theories");
    let mut files = Files::new();
    for entry in Path::new("theories").read_dir()? {
        let path = entry?.path();
        if let (Some(name), Some("ortho")) = (path.file_stem(), path.extension().and_then(|end| end.to_str())) {
            files.insert(name.to_string_lossy().into(), std::fs::read_to_string(&path)?);
        }
    }
    let (mut variants, mut rows, count) = (String::new(), String::new(), files.len());
    for (name, text) in &files {
        let (variant, ancestors) = (camel_case(name), ancestors(&files, name));
        let summary = text.lines().next().unwrap_or_default().trim_start_matches("# ");
        variants += &format!("/// {summary}\n{}{variant},\n", if name == "ol" { "#[default] " } else { "" });
        let included = files.keys().rev().fold(0, |bits, other| bits << 1 | u64::from(ancestors.contains(&**other)));
        let words = ancestors.iter().flat_map(|ancestor| line_after(&files, ancestor, "# provides: ").split(", "));
        let bits = BTreeSet::from_iter(words.filter(|&word| word != "nothing").map(|word| camel_case(word) + ".bit()"));
        let provided = bits.into_iter().reduce(|all, bit| all + " | " + &bit).unwrap_or("0".into());
        rows += &format!("Row {{ theory: Theory::{variant}, name: {name:?}, text: {text:?},");
        rows += &format!("included: {included}, provided: {provided} }},\n");
    }
    let code = format!(
        "/// A class of algebras. Those of [`Theory::all`] have a meet, a join and the bounds 0 and 1.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Theory {{\n{variants}}}
        static TABLE: [Row; {count}] = {{ use Law::*; use Structure::*; [\n{rows}] }};\n"
    );
    std::fs::write(PathBuf::from(std::env::var_os("OUT_DIR").unwrap_or_default()).join("theories.rs"), code)
}
