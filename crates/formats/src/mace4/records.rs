//! Finds where each interpretation starts and ends in a stream of lines.

use super::entry::{after_call, unquoted};
use crate::line::size_and_covers;
use crate::mmp::is_diagram;

pub(super) const PLAIN_START: &str = "% Interpretation of size";
pub(super) const TEX_START: &str = "\\begin{table}";
/// What Mace4 starts each part of its output with.
const RULE: &str = "==========";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Standard,
    Portable,
    Xml,
    Tex,
    /// `tabular`, `raw` or `cooked`.
    Plain,
    /// A table for people, as Mace4 prints it in its log.
    Log,
}

impl Style {
    /// The style of the interpretation that `text` starts with.
    pub fn of(text: &str) -> Option<Self> {
        let is_sized = |rest: &str| rest.trim_start().starts_with(|letter: char| letter.is_ascii_digit());
        Some(match text {
            _ if after_call(text, "interpretation").is_some() => Self::Standard,
            // A Greechie diagram may start with a bracket too, but ends with a full stop.
            _ if text.strip_prefix('[').is_some_and(is_sized) && !is_diagram(text) => Self::Portable,
            _ if text.starts_with("<interp ") => Self::Xml,
            _ if text.starts_with(TEX_START) => Self::Tex,
            _ if text.starts_with(PLAIN_START) => Self::Plain,
            _ if is_table_rule(text) => Self::Log,
            _ => return None,
        })
    }

    /// The length of the part of `line` that ends the interpretation, if it ends there.
    fn end(self, line: &str, depth: &mut isize) -> Option<usize> {
        let after = |mark: &str| line.find(mark).map(|at| at + mark.len());
        match self {
            Self::Standard if !line.contains('.') => None,
            Self::Standard => {
                let is_end = |&(at, byte): &(usize, u8)| byte == b'.' && line[..at].trim_end().ends_with(')');
                unquoted(line).find(is_end).map(|(at, _)| at + 1).or(line.ends_with('.').then_some(line.len()))
            }
            Self::Portable => list_end(line, depth),
            Self::Xml => after("</interp>"),
            Self::Tex => after("\\end{table}"),
            Self::Plain | Self::Log => None,
        }
    }

    /// `line` without what the style takes as a comment.
    fn uncommented(self, line: &str) -> &str {
        let is_heading = || [PLAIN_START, "% Function ", "% Relation "].iter().any(|start| line.starts_with(start));
        match self {
            Self::Standard if line.contains('%') => {
                &line[..unquoted(line).find(|mark| mark.1 == b'%').map_or(line.len(), |mark| mark.0)]
            }
            Self::Plain if line.starts_with('%') && !is_heading() => "",
            _ => line,
        }
        .trim_end()
    }
}

/// The position after the bracket that brings `depth` back to zero.
pub(super) fn list_end(text: &str, depth: &mut isize) -> Option<usize> {
    let closes = |&(_, byte): &(usize, u8)| {
        *depth += isize::from(byte == b'[') - isize::from(byte == b']');
        byte == b']' && *depth == 0
    };
    unquoted(text).find(closes).map(|(at, _)| at + 1)
}

/// What stands around models, and must be closed.
#[derive(Clone, Copy, PartialEq)]
enum Wrapper {
    Brackets,
    List,
    Xml,
    /// All that Mace4 prints.
    Run,
}

impl Wrapper {
    /// The wrapper that `text` opens or closes at its start, whether it opens it, and what follows the mark.
    fn of(text: &str) -> Option<(Self, bool, &str)> {
        let is_bracket = text.starts_with(['[', ']']) && !is_diagram(text) && Style::of(text).is_none();
        let marks = [
            ("list(interpretations).", Self::List, true),
            ("end_of_list.", Self::List, false),
            ("[", Self::Brackets, true),
            ("]", Self::Brackets, false),
        ];
        marks.into_iter().filter(|mark| mark.1 != Self::Brackets || is_bracket).find_map(|(mark, wrapper, opens)| {
            text.get(..mark.len()).filter(|start| start.eq_ignore_ascii_case(mark))?;
            Some((wrapper, opens, text[mark.len()..].trim_start()))
        })
    }

    fn cut_off(self) -> &'static str {
        match self {
            Self::Brackets => "the file is cut off: this `[` is never closed",
            Self::List => "the file is cut off: this list has no `end_of_list.`",
            Self::Xml => "the file is cut off: this list has no `</interps>`",
            Self::Run => "the file is cut off: this output of Mace4 has no line `Exiting with`",
        }
    }
}

/// Why a stream is not read to its end.
pub enum Broken<E> {
    Source(E),
    /// With the line and the cause.
    Text(usize, String),
}

/// The line on which it starts, its text, and its style if it is an interpretation.
type Chunk = (usize, String, Option<Style>);

/// Numbered lines, in which each interpretation is one item and what LADR writes around them is left out.
pub struct Lines<I> {
    lines: I,
    /// The most bytes of an interpretation.
    limit: usize,
    /// Text that was read past the end of the last item.
    ahead: Option<(usize, String)>,
    /// The wrappers that are open, with their lines.
    open: Vec<(Wrapper, usize)>,
    /// Mace4's output and XML have other text between their models.
    in_document: bool,
    /// The line of a document in which nothing has shown yet that it is one of models.
    unproven: Option<usize>,
    has_refused_tables: bool,
}

impl<E, I: Iterator<Item = (usize, Result<String, E>)>> Lines<I> {
    pub fn new(lines: I, limit: usize) -> Self {
        Self {
            lines,
            limit,
            ahead: None,
            open: Vec::new(),
            in_document: false,
            unproven: None,
            has_refused_tables: false,
        }
    }

    fn line(&mut self) -> Result<Option<(usize, String)>, E> {
        match self.ahead.take() {
            Some(ahead) => Ok(Some(ahead)),
            None => self.lines.next().map(|(number, text)| Ok((number, text?))).transpose(),
        }
    }

    /// The interpretation that starts with `line`. One that is cut off ends where something else starts.
    fn gather(&mut self, style: Style, (mut number, mut line): (usize, String)) -> Result<String, E> {
        let (mut text, mut depth) = (String::new(), 0);
        loop {
            let part = style.uncommented(&line);
            let end = style.end(part, &mut depth);
            if !part.is_empty() || style != Style::Plain {
                text.extend([if text.is_empty() { "" } else { "\n" }, &part[..end.unwrap_or(part.len())]]);
            }
            if let Some(end) = end {
                let rest = part[end..].trim_start().trim_start_matches(',');
                self.ahead = (!rest.is_empty()).then(|| (number, rest.to_owned()));
                return Ok(text);
            }
            let Some(next) = self.line()? else { return Ok(text) };
            let start = next.1.trim();
            let is_another = Style::of(start).is_some_and(|next| !matches!(next, Style::Portable | Style::Log));
            if is_another || start.starts_with(RULE) || start == "end_of_list." || text.len() >= self.limit {
                self.ahead = Some(next);
                return Ok(text);
            }
            (number, line) = next;
        }
    }

    fn mark(&mut self, wrapper: Wrapper, opens: bool, line: usize) {
        if opens {
            self.open.push((wrapper, line));
        } else if let Some(place) = self.open.iter().rposition(|open| open.0 == wrapper) {
            self.open.remove(place);
        }
    }

    /// Takes note of a line that starts or ends a document, or shows that it is one of models.
    fn follow_document(&mut self, text: &str, line: usize) {
        if !self.in_document && (text.starts_with(RULE) || text.starts_with("<?xml")) {
            (self.in_document, self.unproven) = (true, Some(line));
        }
        let (wrapper, opens) = match text {
            _ if text.starts_with(RULE) && text.trim_matches(['=', ' ']) == "Mace4" => (Wrapper::Run, true),
            _ if text.starts_with("Exiting with") => (Wrapper::Run, false),
            _ if text.starts_with("<interps") => (Wrapper::Xml, true),
            _ if text.starts_with("</interps>") => (Wrapper::Xml, false),
            _ => return,
        };
        self.unproven.take_if(|_| opens);
        self.mark(wrapper, opens, line);
    }

    fn item(&mut self) -> Result<Option<Chunk>, Broken<E>> {
        while let Some((number, line)) = self.line().map_err(Broken::Source)? {
            let mut text = line.trim();
            while let Some((wrapper, opens, rest)) = Wrapper::of(text) {
                // The lists in the input that Mace4 echoes are not lists of models.
                if !self.in_document {
                    self.mark(wrapper, opens, number);
                }
                text = rest;
            }
            self.follow_document(text, number);
            match Style::of(text) {
                // A list in the input that Mace4 echoes.
                Some(Style::Portable) if self.in_document => {}
                Some(Style::Log) if std::mem::replace(&mut self.has_refused_tables, true) => {}
                Some(Style::Log) => {
                    self.unproven = None;
                    return Ok(Some((number, text.to_owned(), Some(Style::Log))));
                }
                Some(style) => {
                    self.unproven = None;
                    let text = self.gather(style, (number, text.to_owned())).map_err(Broken::Source)?;
                    // With nothing under it, a heading is a comment like any other.
                    if style != Style::Plain || text.contains('\n') {
                        return Ok(Some((number, text, Some(style))));
                    }
                }
                None if !self.in_document || (self.open.is_empty() && is_ours(text)) => {
                    return Ok(Some((number, text.to_owned(), None)));
                }
                None => {}
            }
        }
        let cut_off = std::mem::take(&mut self.open).pop().map(|(wrapper, line)| (line, wrapper.cut_off()));
        let unknown = self.unproven.take().map(|line| (line, "this is no format of models that ortho reads"));
        cut_off.or(unknown).map_or(Ok(None), |(line, cause)| Err(Broken::Text(line, cause.into())))
    }
}

/// Whether it is a model in a format that LADR does not write, and so no part of a document before it.
fn is_ours(text: &str) -> bool {
    let is_line = size_and_covers(text).is_some_and(|parts| parts.0.parse::<usize>().is_ok());
    is_line || text.starts_with("{\"") || (is_diagram(text) && !text.contains(['(', ' ']) && text.contains(','))
}

/// The rule under the heading of a table that `mace4 -p 1` prints.
fn is_table_rule(text: &str) -> bool {
    text.starts_with("--") && text.trim_start_matches("--+").bytes().all(|byte| byte == b'-')
}

impl<E, I: Iterator<Item = (usize, Result<String, E>)>> Iterator for Lines<I> {
    type Item = Result<Chunk, Broken<E>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.item().transpose()
    }
}
