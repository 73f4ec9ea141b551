//! Reading another text in place of a line: an included file, or the file of a built-in theory.

use super::diagnostic::{Fault, fault};
use super::include::{self, FILE_LIMIT};
use super::lex::Kind;
use super::parser::{Files, Parser};
use super::scope::Foreign;
use super::tokens::Tokens;
use super::{Diagnostic, Includes, LineIndex, Span};
use ortho_support::text::shortened;
use std::mem::{replace, swap};
use std::path::Path;

/// The characters of a file's name in a message.
const NAME_WIDTH: usize = 200;

impl<'a> Parser<'a> {
    /// Reads `text` in place of `line`. Its first error is put there.
    pub fn read(
        &mut self,
        name: &'a str,
        path: Option<&'a Path>,
        text: &'a str,
        line: Span,
        is_repeat: bool,
    ) -> Result<(), Fault> {
        let Self { tokens, scope, files, .. } = self;
        let errors = scope.document.diagnostics.len();
        let inner = Tokens::new(text, tokens.symbols().clone());
        let outer = replace(tokens, inner);
        let entry = scope.foreign.as_ref().map_or(line, |outer| outer.entry);
        let foreign = scope.foreign.replace(Foreign { name, path, lines: LineIndex::new(text), entry });
        let saved = (scope.text, scope.for_editor, files.is_repeat);
        (scope.text, scope.for_editor, files.is_repeat) = (text, false, is_repeat);
        self.statements(None);
        let Self { tokens, scope, files, .. } = self;
        (scope.text, scope.for_editor, files.is_repeat) = saved;
        let lines = replace(&mut scope.foreign, foreign).map(|file| file.lines).unwrap_or_default();
        let mut inner = replace(tokens, outer);
        swap(tokens.symbols(), inner.symbols());
        let placed = |Diagnostic { span, message, .. }: &Diagnostic| {
            let number = lines.line_of(span.start) + 1;
            Diagnostic::new(line, format!("in {}:{number}: {message}", shortened(name, NAME_WIDTH)))
        };
        scope.document.diagnostics.drain(errors..).next().map_or(Ok(()), |first| Err(Fault::New(placed(&first))))
    }

    /// The position and the text of the file that the line names.
    fn file(&mut self) -> Result<(Span, usize, &'a str), Fault> {
        let quoted = self.tokens.require(Kind::Text, "a file's name in double quotes")?;
        self.tokens.end()?;
        let (name, Files { includes, stack, entered, .. }) = (include::name(quoted, self.scope.text), &self.files);
        let includes: &'a Includes = includes;
        let links = stack.last().and_then(|&file| includes.0.get(file)).map_or(&[][..], |file| &file.links);
        let Some(&(_, place)) = links.iter().find(|link| link.0 == name) else {
            return fault(quoted, "this text is no file, so it cannot include one");
        };
        let shown = shortened(name, NAME_WIDTH);
        if stack.contains(&place) {
            return fault(quoted, format!("this include is circular: `{shown}` is being read already"));
        }
        if entered.len() >= FILE_LIMIT {
            return fault(quoted, format!("more than {FILE_LIMIT} files are included"));
        }
        match &includes.0[place].text {
            Ok(text) => Ok((quoted, place, text)),
            Err(cause) => fault(quoted, format!("`{shown}` cannot be included: {cause}")),
        }
    }

    /// `include "FILE"`, after the keyword.
    pub fn include(&mut self, keyword: Span) -> Result<(), Fault> {
        let (quoted, place, text) = self.file().inspect_err(|_| self.scope.lacks_file = true)?;
        let (name, includes) = (include::name(quoted, self.scope.text), self.files.includes);
        let is_repeat = self.files.entered.contains(&place);
        self.files.entered.push(place);
        self.files.stack.push(place);
        let line = keyword.to(quoted);
        let read =
            self.keeping_class(line, |this| this.read(name, Some(&includes.0[place].path), text, line, is_repeat));
        self.files.stack.pop();
        read.inspect_err(|_| self.classes.axiom_missing = true)
    }
}
