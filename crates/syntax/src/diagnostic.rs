//! Errors that point at source text.

use unicode_width::UnicodeWidthStr;

/// A range of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// The place of `part`, which is a slice of `text`.
    pub fn within(text: &str, part: &str) -> Self {
        let start = part.as_ptr() as usize - text.as_ptr() as usize;
        Self::new(start, start + part.len())
    }

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start as usize..self.end as usize]
    }

    pub fn contains(self, part: Self) -> bool {
        self.start <= part.start && part.end <= self.end
    }

    /// Whether a cursor at `offset` is in it or at one of its ends.
    pub fn touches(self, offset: usize) -> bool {
        (self.start..=self.end).contains(&(offset as u32))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
    /// The ways to mend the text. `ortho fmt --upgrade` applies the first, which keeps the meaning of a stored file.
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// Places that do not overlap, each with its new text.
    pub edits: Vec<(Span, String)>,
}

/// The part `within` of `text`, after `edits`, which lie in that part and do not overlap.
pub fn edited(text: &str, within: Span, edits: &[(Span, String)]) -> String {
    let (mut edits, mut result, mut start) = (Vec::from_iter(edits), String::new(), within.start);
    edits.sort_by_key(|edit| (edit.0.start, edit.0.end));
    for (span, new) in edits {
        result.extend([Span { start, end: span.start }.of(text), new]);
        start = span.end;
    }
    result + Span { start, end: within.end }.of(text)
}

/// Where the lines of a text start.
#[derive(Clone, Debug, Default)]
pub struct LineIndex(Vec<u32>);

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends =
            (0..bytes.len()).filter(|&i| bytes[i] == b'\n' || (bytes[i] == b'\r' && bytes.get(i + 1) != Some(&b'\n')));
        Self(std::iter::once(0).chain(ends.map(|end| end as u32 + 1)).collect())
    }

    /// The line of a byte, counted from 0.
    pub fn line_of(&self, offset: u32) -> usize {
        self.0.partition_point(|&start| start <= offset) - 1
    }

    pub fn start(&self, line: usize) -> u32 {
        self.0[line]
    }

    /// A line without its end; an empty span at the end of the text for a line past the last.
    pub fn span(&self, text: &str, line: usize) -> Span {
        let start_of = |line: usize| self.0.get(line).map_or(text.len(), |&start| start as usize);
        Span::within(text, text[start_of(line)..start_of(line + 1)].trim_end_matches(['\n', '\r']))
    }
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), fixes: Vec::new() }
    }

    /// `file:line:column: message`, then the source line with the span marked.
    pub fn render(&self, file: &str, text: &str, lines: &LineIndex) -> String {
        const CONTEXT: usize = 60;
        let line = lines.line_of(self.span.start);
        let whole = lines.span(text, line);
        let (start, end) = (self.span.start.min(whole.end), self.span.end.min(whole.end));
        let [before, marked, after] =
            [(whole.start, start), (start, end), (end, whole.end)].map(|(start, end)| Span { start, end }.of(text));
        let column = before.chars().count();
        let show = |part: &str, skip: usize| -> String {
            part.chars().skip(skip).take(CONTEXT).map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
        };
        let cut = if column > CONTEXT { "…" } else { "" };
        let before = format!("{cut}{}", show(before, column.saturating_sub(CONTEXT)));
        let after = if marked.chars().nth(CONTEXT).is_some() { "…".into() } else { show(after, 0) };
        let marked = show(marked, 0);
        let number = (line + 1).to_string();
        format!(
            "{file}:{number}:{}: {}\n {number} | {before}{marked}{after}\n {} | {}{}",
            column + 1,
            self.message,
            " ".repeat(number.len()),
            " ".repeat(before.width()),
            "^".repeat(marked.width().max(1)),
        )
    }
}

/// Why a statement is left out.
pub enum Fault {
    New(Diagnostic),
    /// It depends on a statement whose error has been reported already.
    Inherited,
}

pub fn fault<T>(span: Span, message: impl Into<String>) -> Result<T, Fault> {
    Err(Fault::New(Diagnostic::new(span, message)))
}
