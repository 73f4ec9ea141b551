//! Turns the formats that are read as a whole into lines of JSON: UACalc's XML, and Cayley tables.

use crate::mace4::{Broken, Style};
use crate::{cayley, json, uacalc};
use std::collections::VecDeque;

type Line<E> = (usize, Result<String, Broken<E>>);

/// The lines that are held back to see whether a document starts. A list of rows has at least one line for each.
const LOOKAHEAD: usize = 1 << 16;

/// Numbered lines. Those of other formats pass as they are.
pub struct Documents<I, E> {
    lines: I,
    /// The most bytes of a document.
    limit: usize,
    ready: VecDeque<Line<E>>,
    /// A document can start only at the beginning, or after another.
    is_between: bool,
}

impl<E, I: Iterator<Item = (usize, Result<String, E>)>> Documents<I, E> {
    pub fn new(lines: I, limit: usize) -> Self {
        Self { lines, limit, ready: VecDeque::new(), is_between: true }
    }

    /// Appends the next line, and says whether there was one.
    fn extend(&mut self, text: &mut String) -> Result<bool, Broken<E>> {
        let Some((number, line)) = self.lines.next() else { return Ok(false) };
        text.extend(["\n", &line.map_err(Broken::Source)?]);
        match text.len() > self.limit {
            true => Err(Broken::Text(number, format!("a model's text has at most {} MB", self.limit >> 20))),
            false => Ok(true),
        }
    }

    fn read(&mut self, first: usize, mut text: String) -> Result<(), Broken<E>> {
        let is_xml = text.trim_start().starts_with('<');
        let starts = if is_xml { uacalc::starts } else { cayley::starts_list };
        for _ in 0..LOOKAHEAD {
            let may_decide = text.rsplit('\n').next().is_some_and(|line| is_xml || !line.trim_end().ends_with(','));
            if (may_decide && starts(&text).is_some()) || !self.extend(&mut text)? {
                break;
            }
        }
        self.is_between = starts(&text) == Some(true);
        let models = match (self.is_between, is_xml) {
            (false, _) => {
                self.ready.extend((first..).zip(text.split('\n').map(|line| Ok(line.to_owned()))));
                return Ok(());
            }
            (true, true) => {
                while self.extend(&mut text)? {}
                uacalc::read(&text)
            }
            (true, false) => {
                let rows = Vec::from_iter(text.replace('\n', " ").split(['[', ']']).filter_map(cayley::row));
                cayley::model(&rows).map(|model| vec![(0, model)]).map_err(|cause| (0, cause))
            }
        };
        let models = models.map_err(|(line, cause)| Broken::Text(first + line, cause))?;
        self.ready.extend(models.iter().map(|(line, model)| (first + line, Ok(json::model(model).to_string()))));
        Ok(())
    }
}

impl<E, I: Iterator<Item = (usize, Result<String, E>)>> Iterator for Documents<I, E> {
    type Item = Line<E>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            match self.lines.next()? {
                (number, Ok(line)) if self.is_between && line.trim_start().starts_with(['<', '[']) => {
                    let failure = self.read(number, line).err();
                    self.ready.extend(failure.map(|failure| (number, Err(failure))));
                }
                (number, line) => {
                    self.is_between &= line.as_ref().is_ok_and(|line| line.trim().is_empty() || line.starts_with('#'));
                    return Some((number, line.map_err(Broken::Source)));
                }
            }
        }
        self.ready.pop_front()
    }
}

type Chunk<E> = Result<(usize, String, Option<Style>), Broken<E>>;

/// Chunks in which each run of lines of numbers that is no list of diagrams has become one table.
pub fn with_tables<E>(chunks: impl Iterator<Item = Chunk<E>>) -> impl Iterator<Item = Chunk<E>> {
    let (mut chunks, mut ready, mut in_diagrams) = (chunks.peekable(), VecDeque::new(), false);
    let row = |chunk: &Chunk<E>| if let Ok((_, text, None)) = chunk { cayley::row(text) } else { None };
    std::iter::from_fn(move || {
        if let Some(chunk) = ready.pop_front() {
            return Some(chunk);
        }
        let first = chunks.next()?;
        let (Some(head), Ok((line, text, _))) = (row(&first), &first) else {
            in_diagrams = false;
            return Some(first);
        };
        // One line with commas is a diagram that lacks its full stop, and gets the message for that.
        let is_alone = chunks.peek().is_none_or(|next| row(next).is_none());
        if in_diagrams || (is_alone && head != [0] && head != [1] && (head.len() == 1 || text.contains(','))) {
            return Some(first);
        }
        let (line, width, mut rows) = (*line, head.len(), vec![head]);
        ready.push_back(first);
        while let Some(next) = chunks.next_if(|next| rows.len() <= width && row(next).is_some()) {
            rows.extend(row(&next));
            ready.push_back(next);
        }
        let table = cayley::model(&rows);
        // The blocks of such a row would all be disjoint.
        let is_latin = rows.iter().all(|row| (1..=width).all(|element| row.contains(&element)));
        let outcome = match table {
            Err(_)
                if rows.len() == 1 && !rows[0].contains(&0)
                    || cayley::may_be_diagrams(&rows[..1]) && rows.len() != width =>
            {
                in_diagrams = true;
                return ready.pop_front();
            }
            Err(_) if cayley::may_be_diagrams(&rows) => return ready.pop_front(),
            Ok(_) if cayley::may_be_diagrams(&rows) && !is_latin => Err(
                "these lines may be diagrams or a Cayley table; number a table from 0, or part diagrams by empty lines"
                    .into(),
            ),
            other => other,
        };
        ready.clear();
        Some(
            outcome
                .map(|model| (line, json::model(&model).to_string(), None))
                .map_err(|cause| Broken::Text(line, cause)),
        )
    })
}
