//! The text of an open document, and the protocol's positions and names for it.

use lsp_types::{Position, Range, TextDocumentContentChangeEvent};
use ortho_syntax::{LineIndex, Span};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::path::{Path, PathBuf};

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn name(self) -> &'static str {
        ["utf-8", "utf-16", "utf-32"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|encoding| encoding.name() == name)
    }

    pub fn width(self, text: &str) -> u32 {
        match self {
            Self::Utf8 => text.len() as u32,
            Self::Utf16 => text.encode_utf16().count() as u32,
            Self::Utf32 => text.chars().count() as u32,
        }
    }
}

#[derive(Clone)]
pub struct Text {
    pub string: String,
    pub lines: LineIndex,
    pub encoding: Encoding,
}

impl Text {
    pub fn new(string: String, encoding: Encoding) -> Self {
        Self { lines: LineIndex::new(&string), string, encoding }
    }

    /// A column past the end of its line means that end, and one inside a character its start.
    pub fn offset(&self, position: Position) -> usize {
        let (line, mut column) = (self.lines.span(&self.string, position.line as usize), 0);
        let mut letters = line.of(&self.string).char_indices();
        let hit = letters.find(|(_, letter)| {
            column += self.encoding.width(letter.encode_utf8(&mut [0; 4]));
            column > position.character
        });
        hit.map_or(line.end as usize, |(index, _)| line.start as usize + index)
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.lines.line_of(offset);
        let start = self.lines.start(line);
        Position::new(line as u32, self.encoding.width(Span { start, end: offset }.of(&self.string)))
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn span(&self, range: Range) -> Span {
        let [start, end] = [range.start, range.end].map(|position| self.offset(position));
        Span::new(start.min(end), start.max(end))
    }

    pub fn change(&mut self, change: &TextDocumentContentChangeEvent) {
        let span = change.range.map_or(Span::new(0, self.string.len()), |range| self.span(range));
        self.string.replace_range(span.start as usize..span.end as usize, &change.text);
        self.lines = LineIndex::new(&self.string);
    }
}

/// One spelling for the URIs of one file: without escapes, and with a small drive letter.
pub fn identity(uri: &str) -> String {
    let mut plain =
        percent_encoding::percent_decode_str(uri).decode_utf8().map_or_else(|_| uri.to_owned(), String::from);
    if plain.starts_with("file:///") && plain.get(9..10) == Some(":") {
        plain[..9].make_ascii_lowercase();
    }
    plain
}

/// The file that a URI names, if it is a local one.
pub fn path(uri: &str) -> Option<PathBuf> {
    let plain = identity(uri);
    let path = plain
        .strip_prefix("file://")
        .map(|rest| rest.trim_start_matches("localhost"))
        .filter(|rest| rest.starts_with('/'))?;
    Some(if cfg!(windows) { &path[1..] } else { path }.into())
}

pub fn uri(path: &Path) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    let path = path.to_string_lossy();
    let path =
        if cfg!(windows) { format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/")) } else { path.into() };
    format!("file://{}", utf8_percent_encode(&path, ESCAPED))
}
