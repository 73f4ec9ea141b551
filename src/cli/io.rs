//! Reading inputs, and talking to the terminal.

pub use crate::files::FILE_LIMIT;
use crate::files::Files;
use indicatif::{ProgressBar, ProgressStyle};
use ortho_formats::models::{self, Record};
use ortho_logic::Theory;
use ortho_support::text::{decode, utf16};
use ortho_syntax::{Diagnostic, Document, LineIndex, Reading, Role};
use std::io::{BufRead, BufReader, ErrorKind, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// What messages call standard input, and the statements given as arguments.
pub const STDIN: &str = "<stdin>";
pub const INLINE: &str = "-e";

pub enum Failure {
    Unusable(String),
    /// Nobody reads the output any more. The command ends quietly, with this status.
    Closed(u8),
}

pub type Outcome<T = u8> = Result<T, Failure>;

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Unusable(message)
    }
}

impl From<&str> for Failure {
    fn from(message: &str) -> Self {
        Self::Unusable(message.to_owned())
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        if error.kind() == ErrorKind::BrokenPipe {
            Self::Closed(0)
        } else {
            format!("cannot write the output: {error}").into()
        }
    }
}

impl Failure {
    /// For a command whose status vouches for all of its input: stopping early is no success.
    pub fn unfinished(self) -> Self {
        if let Self::Closed(_) = self { Self::Closed(1) } else { self }
    }
}

/// Names the file in an error.
pub fn at<E: std::fmt::Display>(path: &Path) -> impl Fn(E) -> Failure {
    move |error| format!("{}: {error}", name(path)).into()
}

pub fn name(path: &Path) -> String {
    if is_stdin(path) { STDIN.into() } else { path.display().to_string().replace(char::is_control, "\u{fffd}") }
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The bar on the terminal, which output must step around.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn around_bar<T>(write: impl FnOnce() -> T) -> T {
    match BAR.lock().ok().and_then(|bar| bar.clone()) {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

pub fn emit(bytes: &[u8]) -> Outcome<()> {
    let write = || std::io::stdout().write_all(bytes).and_then(|()| std::io::stdout().flush());
    Ok(if std::io::stdout().is_terminal() { around_bar(write) } else { write() }?)
}

pub fn say(line: impl std::fmt::Display) -> Outcome<()> {
    emit(format!("{line}\n").as_bytes())
}

/// Writes to standard error. If that fails too, there is nobody to tell.
pub fn note(message: &str) {
    around_bar(|| drop(writeln!(std::io::stderr(), "{message}")));
}

pub fn complain(message: &str) {
    note(&format!("error: {message}"));
}

/// Green or red on a terminal, unless `NO_COLOR` is set.
pub fn coloured(text: &str, good: bool) -> String {
    let wanted = std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    if wanted { format!("\x1b[{}m{text}\x1b[0m", if good { 32 } else { 31 }) } else { text.to_owned() }
}

/// A bar with an estimate, shown on a terminal only, and gone when dropped.
pub struct Progress(pub ProgressBar);

impl Progress {
    pub fn new(length: Option<usize>) -> Self {
        let bar = length.map_or_else(ProgressBar::no_length, |length| ProgressBar::new(length as u64));
        let template = if length.is_some_and(|length| length > 1) {
            "{elapsed} {bar:20} {percent}%, about {eta} left {wide_msg}"
        } else {
            "{elapsed} {spinner} {wide_msg}"
        };
        ProgressStyle::with_template(template).into_iter().for_each(|style| bar.set_style(style));
        if let (false, Ok(mut current)) = (bar.is_hidden(), BAR.lock()) {
            bar.enable_steady_tick(std::time::Duration::from_millis(250));
            *current = Some(bar.clone());
        }
        Self(bar)
    }

    /// Puts a message beside the bar that is showing.
    pub fn tell(message: &str) {
        if let Some(bar) = BAR.lock().ok().and_then(|bar| bar.clone()) {
            bar.set_message(message.to_owned());
        }
    }

    /// The length takes work to find, so another thread finds it if there is a terminal.
    pub fn counting(length: impl FnOnce() -> usize + Send + 'static) -> Self {
        let progress = Self::new(Some(usize::MAX));
        if let Some(bar) = Some(progress.0.clone()).filter(|bar| !bar.is_hidden()) {
            _ = std::thread::Builder::new().spawn(move || bar.set_length(length() as u64));
        }
        progress
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
        BAR.lock().into_iter().for_each(|mut bar| *bar = None);
    }
}

pub fn open(path: &Path) -> Outcome<Box<dyn Read + Send>> {
    super::output::protect(path);
    Ok(if is_stdin(path) { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path).map_err(at(path))?) })
}

fn read_all(source: impl Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(FILE_LIMIT as u64 + 1).read_to_end(&mut bytes)? > FILE_LIMIT {
        return Err(std::io::Error::other(format!("it is larger than the limit of {} MB", FILE_LIMIT >> 20)));
    }
    Ok(bytes)
}

pub fn read(path: &Path) -> Outcome<Vec<u8>> {
    read_all(open(path)?).map_err(at(path))
}

/// The lines of a text of any length, however it was saved. Only UTF-16 is read whole.
pub fn lines(path: &Path) -> Outcome<Box<dyn Iterator<Item = Outcome<String>> + Send>> {
    let (mut source, path) = (BufReader::with_capacity(1 << 16, open(path)?), path.to_owned());
    if utf16(source.fill_buf().map_err(at(&path))?).is_some() {
        let lines: Vec<_> =
            decode(&read_all(source).map_err(at(&path))?).lines().map(|line| Ok(line.to_owned())).collect();
        return Ok(Box::new(lines.into_iter()));
    }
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

/// The models of a file, each as its text.
pub fn records(path: &Path) -> Outcome<impl Iterator<Item = Outcome<Record>> + Send + use<>> {
    let file = name(path);
    Ok(models::records(lines(path)?, FILE_LIMIT, move |line, cause| format!("{file}:{line}: {cause}").into()))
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
        let text = ortho_support::joined(lines.iter().map(|line| decode(line.trim().as_bytes())), "\n");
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
        document.included.iter().for_each(|path| super::output::protect(path));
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
