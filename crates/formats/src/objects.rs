//! Puts each JSON object in a stream of models on one line, whether it was indented or listed in an array.

use super::mmp::is_diagram;
use std::collections::VecDeque;

/// Numbered lines. Those that hold no object pass as they are.
pub struct Objects<I> {
    lines: I,
    /// The most bytes of an object.
    limit: usize,
    ready: VecDeque<(usize, String)>,
    /// The object that has not ended yet, with its first line.
    open: Option<(usize, String)>,
    depth: usize,
}

/// `text` from its first object on, if it starts with one after the punctuation of an array.
fn object_in(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|letter: char| letter.is_whitespace() || "[,".contains(letter));
    let inside = rest.strip_prefix('{')?.trim_start();
    (inside.is_empty() || inside.starts_with(['"', '“'])).then_some(rest)
}

impl<I> Objects<I> {
    pub fn new(lines: I, limit: usize) -> Self {
        Self { lines, limit, ready: VecDeque::new(), open: None, depth: 0 }
    }

    /// The position after the brace that ends the open object, if that is in `text`.
    fn end(&mut self, text: &str) -> Option<usize> {
        let (mut is_quoted, mut is_escaped) = (false, false);
        let closes = |byte: u8| {
            match byte {
                _ if std::mem::take(&mut is_escaped) => {}
                b'\\' => is_escaped = true,
                b'"' => is_quoted = !is_quoted,
                b'{' if !is_quoted => self.depth += 1,
                b'}' if !is_quoted => self.depth -= 1,
                _ => {}
            }
            self.depth == 0
        };
        text.bytes().position(closes).map(|last| last + 1)
    }

    fn add(&mut self, number: usize, line: String) {
        // An object that is cut off must not take the models after it along.
        let is_another =
            || line.starts_with(|first: char| first == '{' || first.is_uppercase()) || is_diagram(line.trim());
        self.ready.extend(self.open.take_if(|open| open.1.len() >= self.limit || is_another()));
        if self.open.is_none() && (object_in(&line).is_none() || is_diagram(line.trim())) {
            return self.ready.push_back((number, line));
        }
        let mut rest = line.trim();
        loop {
            if self.open.is_none() {
                let Some(start) = object_in(rest) else { break };
                let brackets = rest[..rest.len() - start.len()].matches('[');
                self.ready.extend(brackets.map(|bracket| (number, bracket.to_owned())));
                (rest, self.depth) = (start, 0);
            }
            let end = self.end(rest);
            let (_, text) = self.open.get_or_insert_with(|| (number, String::new()));
            text.extend([if text.is_empty() { "" } else { " " }, &rest[..end.unwrap_or(rest.len())]]);
            let Some(end) = end else { return };
            self.ready.extend(self.open.take());
            rest = &rest[end..];
        }
        let rest = rest.trim_start().trim_start_matches(',');
        self.ready.extend((!rest.is_empty()).then(|| (number, rest.to_owned())));
    }
}

impl<E, I: Iterator<Item = (usize, Result<String, E>)>> Iterator for Objects<I> {
    type Item = (usize, Result<String, E>);

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            match self.lines.next() {
                Some((number, Ok(line))) => self.add(number, line),
                Some(failure) => return Some(failure),
                None => self.ready.push_back(self.open.take()?),
            }
        }
        self.ready.pop_front().map(|(number, line)| (number, Ok(line)))
    }
}
