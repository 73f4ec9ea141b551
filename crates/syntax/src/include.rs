//! The files that a text includes. They are all read before it is parsed, by whoever does the I/O.

use super::Span;
use super::lex::{Kind, is_symbol, lex};
use std::path::{Path, PathBuf};

/// Files that one text may include, at any depth.
pub const FILE_LIMIT: usize = 256;

/// Gives the one name that a file has however it is reached, and its text; or why there is none.
pub type Loader<'a> = &'a dyn Fn(&Path) -> Result<(PathBuf, String), String>;

#[derive(PartialEq)]
pub(super) struct File {
    pub path: PathBuf,
    pub text: Result<String, String>,
    /// The position of the file for each name that this one includes.
    pub links: Vec<(String, usize)>,
}

/// The first file is the text itself.
#[derive(Default, PartialEq)]
pub struct Includes(pub(super) Vec<File>);

/// The name between the quotes.
pub(super) fn name(span: Span, text: &str) -> &str {
    span.of(text).trim_matches(['"', '“', '”'])
}

fn names(text: &str) -> Vec<String> {
    if !text.contains(['"', '“']) {
        return Vec::new();
    }
    let tokens: Vec<_> = lex(text).filter(|token| token.kind != Kind::Comment).collect();
    let lines = tokens.windows(2).filter(|pair| pair[0].span.of(text).eq_ignore_ascii_case("include"));
    lines.filter(|pair| pair[1].kind == Kind::Text).map(|pair| name(pair[1].span, text).to_owned()).collect()
}

impl Includes {
    /// Reads what `text`, which stands at `path`, includes. A file is looked for beside the one that names it.
    pub fn load(path: &Path, text: &str, loader: Loader) -> Self {
        let mut wanted = names(text);
        if wanted.is_empty() {
            return Self::default();
        }
        let canonical = loader(path).map_or(path.to_owned(), |file| file.0);
        let mut files = vec![File { path: canonical, text: Ok(String::new()), links: Vec::new() }];
        for next in 0.. {
            let mut seen = hashbrown::HashSet::new();
            for name in wanted.into_iter().filter(|name| seen.insert(name.clone())) {
                let beside = if next == 0 { path } else { &files[next].path }.with_file_name("").join(&name);
                let read = match files.len() > FILE_LIMIT {
                    true => Err(format!("more than {FILE_LIMIT} files are included")),
                    false => loader(&beside),
                };
                let (path, text) = read.map_or_else(|cause| (beside, Err(cause)), |(path, text)| (path, Ok(text)));
                let place = files.iter().position(|file| file.path == path).unwrap_or(files.len());
                files.extend((place == files.len()).then(|| File { path, text, links: Vec::new() }));
                files[next].links.push((name, place));
            }
            let Some(file) = files.get(next + 1) else { break };
            wanted = file.text.as_deref().map(names).unwrap_or_default();
        }
        Self(files)
    }

    /// Whether an included file has this word or symbol outside its comments.
    pub fn mention(&self, name: &str) -> bool {
        let code = |text| lex(text).filter(|token| token.kind != Kind::Comment);
        let is_at = |text: &str, span: Span| match is_symbol(name) {
            true => text[span.start as usize..].starts_with(name),
            false => span.of(text).eq_ignore_ascii_case(name),
        };
        self.0.iter().flat_map(|file| &file.text).any(|text| code(text).any(|token| is_at(text, token.span)))
    }

    pub(super) fn paths(&self) -> Vec<PathBuf> {
        self.0.iter().skip(1).map(|file| file.path.clone()).collect()
    }
}
