//! What the package passes, as the library's inputs and options.

use crate::errors::raised;
use ortho::{Cancel, Error, Options, Symbol, Theory};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

pub fn theory(name: &str) -> PyResult<Theory> {
    name.parse().map_err(|error: ortho::UnknownTheory| raised(Error::Input(error.to_string())))
}

/// Text is `bytes` and a file's name is `str`.
#[derive(FromPyObject)]
pub enum Input {
    Text(PyBackedBytes),
    Built(String, Vec<(String, usize, bool)>),
    File(PathBuf),
}

impl From<Input> for ortho::Input {
    fn from(input: Input) -> Self {
        match input {
            Input::Text(bytes) => Self::Text(bytes.to_vec()),
            Input::Built(text, symbols) => Self::Built(
                text,
                symbols.into_iter().map(|(name, arity, is_predicate)| Symbol { name, arity, is_predicate }).collect(),
            ),
            Input::File(path) => Self::File(path),
        }
    }
}

/// The theory, the seconds, the bytes, the threads, and whether earlier goals serve as lemmas.
#[derive(FromPyObject)]
pub struct Settings(String, f64, usize, Option<usize>, bool);

impl Settings {
    /// A maker of the options, given the token of the work.
    pub fn options(self) -> PyResult<impl FnOnce(Cancel) -> Options + Clone + Send> {
        // Counting the cores reads several files, which a scan would do for each model.
        static DEFAULTS: LazyLock<Options> = LazyLock::new(Options::default);
        let (Self(name, seconds, memory, jobs, lemmas), mut options) = (self, DEFAULTS.clone());
        (options.theory, options.timeout) =
            (theory(&name)?, Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        (options.memory, options.jobs, options.lemmas) = (memory, jobs.unwrap_or(options.jobs), lemmas);
        options.plain_proofs = true;
        Ok(move |cancel| {
            options.cancel = cancel;
            options
        })
    }
}
