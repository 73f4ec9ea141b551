//! Turns the files of `theories/` into the enum `Theory` and its table, so that a theory is one file.

use std::fmt::Write;
use std::path::{Path, PathBuf};

/// These keep their places in the enum, on which programs may rely. Others follow them.
const RELEASED: &str = "dmbsl ocbsl lattice modular distributive ol oml mol boolean residuated mtl bl mv godel";

struct File {
    name: String,
    text: String,
}

impl File {
    fn parents(&self) -> Vec<&str> {
        let header = self.text.lines().find(|line| line.starts_with("theory ")).expect("a theory line");
        header.split_once(" extends ").map_or(Vec::new(), |(_, parents)| parents.split(", ").collect())
    }

    fn laws(&self) -> impl Iterator<Item = &str> {
        self.text.lines().filter_map(|line| Some(line.strip_prefix("axiom ")?.split_once(':')?.0))
    }

    fn variant(&self) -> String {
        self.name.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
    }
}

/// The positions of a theory and of all that it extends.
fn ancestors(files: &[File], own: usize) -> Vec<usize> {
    let place = |name: &str| files.iter().position(|file| file.name == name).expect("a parent that has a file");
    files[own].parents().into_iter().flat_map(|parent| ancestors(files, place(parent))).chain([own]).collect()
}

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=theories");
    let mut files = Vec::new();
    for entry in Path::new("theories").read_dir()? {
        let path = entry?.path();
        if let (Some(name), Some("ortho")) = (path.file_stem(), path.extension().and_then(|end| end.to_str())) {
            files.push(File { name: name.to_string_lossy().into(), text: std::fs::read_to_string(&path)? });
        }
    }
    files.sort_by_key(|file| file.name.clone());
    let place = |own: usize| {
        (
            RELEASED.split(' ').position(|name| name == files[own].name).unwrap_or(usize::MAX),
            ancestors(&files, own).len(),
        )
    };
    let mut order: Vec<_> = (0..files.len()).collect();
    order.sort_by_key(|&own| place(own));
    let (mut variants, mut rows) = (String::new(), String::new());
    for own in order {
        let (file, all) = (&files[own], ancestors(&files, own));
        let summary = file.text.lines().next().unwrap_or_default().trim_start_matches("# ");
        let _ = writeln!(
            variants,
            "/// {summary}\n{}{},",
            if file.name == "ol" { "#[default] " } else { "" },
            file.variant()
        );
        let included: Vec<_> = all.iter().map(|&other| format!("Theory::{}", files[other].variant())).collect();
        let laws: Vec<_> = all.iter().flat_map(|&other| files[other].laws()).collect();
        let _ = writeln!(
            rows,
            "Row::new(Theory::{}, {:?}, &[{}], &{laws:?}, {:?}),",
            file.variant(),
            file.name,
            included.join(", "),
            file.text
        );
    }
    let code = format!(
        "/// A class of algebras. Those of [`Theory::all`] have a meet, a join and the bounds 0 and 1.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Theory {{\n{variants}}}\nconst TABLE: [Row; {}] = [\n{rows}];\n",
        files.len()
    );
    std::fs::write(PathBuf::from(std::env::var_os("OUT_DIR").unwrap_or_default()).join("theories.rs"), code)
}
