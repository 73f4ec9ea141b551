//! Talking to the terminal. It also gathers the names that every command needs for its inputs.

pub use crate::inputs::failure::{Failure, INLINE, Outcome, STDIN, at, is_stdin, name};
pub use crate::inputs::source::{Source, models, open, read, records};
use indicatif::{ProgressBar, ProgressStyle};
use std::fs::File;
use std::io::{IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// The bar on the terminal, which output must step around.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);
static LOG: Mutex<Option<Log>> = Mutex::new(None);
/// The lines of a log get rarer as a run goes on, down to one in this time.
const LOG_EVERY: Duration = Duration::from_secs(60);

struct Log {
    file: File,
    start: Instant,
    /// The time from the start at which the next line is due.
    due: Duration,
}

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
            bar.enable_steady_tick(Duration::from_millis(250));
            *current = Some(bar.clone());
        }
        Self(bar)
    }

    /// Puts what has been tried for a statement beside the bar that is showing, and into the log.
    pub fn tell(statement: &str, tried: &str) {
        if let Some(bar) = BAR.lock().ok().and_then(|bar| bar.clone()) {
            bar.set_message(tried.to_owned());
        }
        if let Ok(mut log) = LOG.lock()
            && let Some(log) = log.as_mut().filter(|log| log.start.elapsed() >= log.due)
        {
            let elapsed = log.start.elapsed();
            log.due = elapsed + LOG_EVERY.min(elapsed / 10);
            _ = log.file.write_all(format!("{} s: {statement}: tried {tried}\n", elapsed.as_secs()).as_bytes());
        }
    }

    /// From now on, progress is also appended to this file.
    pub fn log_to(file: File) {
        LOG.lock()
            .into_iter()
            .zip([file])
            .for_each(|(mut log, file)| *log = Some(Log { file, start: Instant::now(), due: Duration::ZERO }));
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
