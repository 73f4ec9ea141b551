//! Reading a file or standard input, whole or line by line.

use super::failure::{INLINE, Outcome, at, is_stdin, name};
use super::files::{FILE_LIMIT, Files, ensure_readable};
use super::identity::protect;
use encoding_rs_io::DecodeReaderBytesBuilder;
use ortho_formats::models::{self, Record};
use ortho_logic::Theory;
use ortho_structures::model::Model;
use ortho_support::text::{decode, tidied};
use ortho_syntax::{Diagnostic, Document, LineIndex, Reading, Role};
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

pub fn open(path: &Path) -> Outcome<Box<dyn Read + Send>> {
    protect(path);
    Ok(if is_stdin(path) { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path).map_err(at(path))?) })
}

fn read_all(source: impl Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(FILE_LIMIT as u64 + 1).read_to_end(&mut bytes)? > FILE_LIMIT {
        return Err(std::io::Error::other(format!("it is larger than the limit of {} MB", FILE_LIMIT >> 20)));
    }
    ensure_readable(&bytes).map(|()| bytes)
}

pub fn read(path: &Path) -> Outcome<Vec<u8>> {
    read_all(open(path)?).map_err(at(path))
}

/// The lines of a text of any length, however it was saved.
pub fn lines(path: &Path) -> Outcome<Box<dyn Iterator<Item = Outcome<String>> + Send>> {
    // This turns UTF-16 into UTF-8, in which a line ends at a byte, and passes all else on as it is.
    let bytes = DecodeReaderBytesBuilder::new().utf8_passthru(true).build(open(path)?);
    let (mut source, path) = (BufReader::with_capacity(1 << 16, bytes), path.to_owned());
    source.fill_buf().and_then(ensure_readable).map_err(at(&path))?;
    let mut after_return = false;
    let mut next = move || -> std::io::Result<Option<String>> {
        let mut line = Vec::new();
        while line.len() <= FILE_LIMIT {
            let buffer = source.fill_buf()?;
            let start = usize::from(std::mem::take(&mut after_return) && buffer.starts_with(b"\n"));
            let end = buffer[start..].iter().position(|byte| b"\r\n".contains(byte)).map(|end| start + end);
            line.extend(&buffer[start..end.unwrap_or(buffer.len())]);
            after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            source.consume(used);
            if end.is_some() || used == 0 {
                return Ok((end.is_some() || !line.is_empty()).then(|| decode(&line)));
            }
        }
        Err(std::io::Error::other(format!("a line is longer than the limit of {} MB", FILE_LIMIT >> 20)))
    };
    Ok(Box::new(std::iter::from_fn(move || next().map_err(at(&path)).transpose())))
}

/// The models of a file, each as its text. Where there is no such file, the path may be a list of names such as `M3,N5`.
pub fn records(path: &Path) -> Outcome<impl Iterator<Item = Outcome<Record>> + Send + use<>> {
    let file = name(path);
    let names = path
        .to_str()
        .filter(|_| !path.exists())
        .and_then(|names| names.split(',').map(|name| models::named(name.trim())).collect());
    let lines = names.map_or_else(|| lines(path), |names: Vec<_>| Ok(Box::new(names.into_iter().map(Ok))))?;
    Ok(models::records(lines, FILE_LIMIT, move |line, cause| format!("{file}:{line}: {cause}").into()))
}

/// The same as tables, each with its file and line. There is at least one.
pub fn models(path: &Path) -> Outcome<Vec<(Model, String)>> {
    let model = |record: Outcome<Record>| {
        let Record { line, text } = record?;
        let place = format!("{}:{line}", name(path));
        Ok((models::parse_model(&text).map_err(|cause| format!("{place}: {cause}"))?, place))
    };
    let all = records(path)?.map(model).collect::<Outcome<Vec<_>>>()?;
    if all.is_empty() { Err(at(path)("it holds no model")) } else { Ok(all) }
}

/// A text and what to call it.
pub struct Source {
    pub name: String,
    /// Empty for inline text, whose includes are then found in the current folder.
    pub path: PathBuf,
    pub text: String,
    /// It was typed as an argument, so its statements need no keyword.
    pub is_inline: bool,
    /// Its lines ended in CRLF, which `text` does not show.
    pub has_crlf: bool,
}

impl Source {
    pub fn file(path: &Path) -> Outcome<Self> {
        Ok(Self::decoded(path, &read(path)?))
    }

    pub fn decoded(path: &Path, bytes: &[u8]) -> Self {
        let has_crlf = bytes.split(|&byte| byte == b'\n').next().is_some_and(|line| line.ends_with(b"\r"));
        Self { name: name(path), path: path.to_owned(), text: decode(bytes), is_inline: false, has_crlf }
    }

    pub fn inline(lines: &[String]) -> Option<Self> {
        let text = ortho_support::joined(lines.iter().map(|line| tidied(line.trim())), "\n");
        (!lines.is_empty()).then(|| Self {
            name: INLINE.into(),
            path: PathBuf::new(),
            text,
            is_inline: true,
            has_crlf: false,
        })
    }

    pub fn parse(&self, theory: Theory, role: Role) -> Document {
        let bare = (self.is_inline || role == Role::Term).then_some(role);
        let includes = Files::default().includes(&self.path, &self.text);
        let document = Document::parse_with(&self.text, Reading { theory, bare, for_editor: false }, &includes);
        document.included.iter().for_each(|path| protect(path));
        document
    }

    pub fn render(&self, diagnostics: &[Diagnostic]) -> String {
        const SHOWN: usize = 100;
        let lines = LineIndex::new(&self.text);
        let shown = diagnostics.iter().take(SHOWN).map(|diagnostic| diagnostic.render(&self.name, &self.text, &lines));
        let more =
            diagnostics.len().checked_sub(SHOWN + 1).map(|more| format!("{}: and {} more errors", self.name, more + 1));
        ortho_support::joined(shown.chain(more), "\nerror: ")
    }

    /// The document, unless it has errors.
    pub fn parse_whole(&self, theory: Theory, role: Role) -> Outcome<Document> {
        let document = self.parse(theory, role);
        if document.diagnostics.is_empty() { Ok(document) } else { Err(self.render(&document.diagnostics).into()) }
    }
}
