//! `ortho._native`: the calls of the library `ortho`, each interruptible. `ortho/_native.pyi` has their types, and the
//! Python modules beside it make the interface.

mod arguments;
mod errors;
mod model;
mod stream;
mod surveys;
mod worker;

use arguments::{Input, Settings, theory};
use errors::raised;
use model::Model;
use ortho::{Assignment, Cancel, Error, Listing, Subterm, Verdict, Wanted};
use pyo3::prelude::*;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use stream::Stream;
use worker::run;

/// The symbol of each subterm, and the positions of its arguments.
type Graph = Vec<(String, Option<Vec<usize>>)>;

fn graph(subterms: Vec<Subterm>) -> Graph {
    subterms.into_iter().map(|Subterm { symbol, arguments }| (symbol, arguments)).collect()
}

#[pyclass(frozen, module = "ortho._native")]
struct Answer(ortho::Answer);

impl Answer {
    fn work<T: Send + 'static>(&self, py: Python, work: fn(&ortho::Answer) -> T) -> PyResult<T> {
        let answer = self.0.clone();
        run(py, move |_| Ok(work(&answer)))
    }
}

#[pymethods]
impl Answer {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn verdict(&self) -> &'static str {
        match self.0.verdict() {
            Verdict::Proved => "proved",
            Verdict::Refuted => "refuted",
            _ => "unknown",
        }
    }

    fn is_as_stated(&self) -> bool {
        self.0.is_as_stated()
    }

    fn links(&self) -> Vec<Self> {
        self.0.links().into_iter().map(Self).collect()
    }

    fn statement(&self, py: Python) -> PyResult<String> {
        self.work(py, ortho::Answer::statement)
    }

    fn json(&self, py: Python) -> PyResult<String> {
        self.work(py, ortho::Answer::to_json)
    }

    fn summary(&self, py: Python) -> PyResult<String> {
        self.work(py, ortho::Answer::summary)
    }

    fn details(&self, py: Python) -> PyResult<String> {
        self.work(py, ortho::Answer::details)
    }

    fn certificate(&self, py: Python) -> PyResult<Option<String>> {
        self.work(py, ortho::Answer::certificate)
    }

    fn latex(&self, py: Python) -> PyResult<Option<String>> {
        self.work(py, ortho::Answer::latex)
    }

    fn formula(&self, py: Python) -> PyResult<Option<String>> {
        self.work(py, ortho::Answer::formula)
    }

    fn svg(&self, py: Python) -> PyResult<Option<String>> {
        self.work(py, ortho::Answer::svg)
    }

    fn countermodel(&self, py: Python) -> PyResult<Option<(Model, Assignment)>> {
        Ok(self.work(py, ortho::Answer::countermodel)?.map(|(structure, assignment)| (Model(structure), assignment)))
    }
}

#[pyclass(frozen, module = "ortho._native")]
struct Scanner(Arc<ortho::Scanner>);

#[pymethods]
impl Scanner {
    #[new]
    fn new(py: Python, input: Input, name: Option<&str>) -> PyResult<Self> {
        let (input, theory) = (input.into(), name.map(theory).transpose()?);
        run(py, move |_| ortho::Scanner::new(&input, theory)).map(|scanner| Self(scanner.into()))
    }

    fn rows(&self, py: Python, model: &Model, number: usize, all: bool, settings: Settings) -> PyResult<String> {
        /// A small model takes less time than starting a thread, so the calling thread does this much work first.
        /// It counts for each value of the first variable, so a large model gets none.
        const AT_ONCE: u64 = 1_000_000;
        const LARGE: usize = 64;
        let (scanner, structure, options) = (self.0.clone(), model.0.clone(), settings.options()?);
        let mut alone = options.clone()(Cancel::default());
        (alone.jobs, alone.work) = (1, AT_ONCE);
        let quick = (structure.size() <= LARGE).then(|| py.detach(|| scanner.scan(&structure, number, all, &alone)));
        let rows = match quick {
            Some(Err(Error::Limit(_))) | None => {
                run(py, move |cancel| scanner.scan(&structure, number, all, &options(cancel)))?
            }
            Some(rows) => rows.map_err(raised)?,
        };
        serde_json::to_string(&rows).map_err(|error| raised(Error::Input(error.to_string())))
    }
}

#[pyfunction]
fn prove(py: Python, input: Input, settings: Settings) -> PyResult<(Vec<Answer>, Vec<String>)> {
    let (input, options) = (input.into(), settings.options()?);
    let found = run(py, move |cancel| ortho::answer(&input, &options(cancel)))?;
    Ok((found.answers.into_iter().map(Answer).collect(), found.warnings))
}

#[pyfunction]
fn check(
    py: Python,
    inputs: Vec<Input>,
    against: Option<Input>,
    settings: Settings,
) -> PyResult<Vec<(String, bool, String)>> {
    let (inputs, against) = (Vec::from_iter(inputs.into_iter().map(Into::into)), against.map(Into::into));
    let options = settings.options()?;
    let accepted = run(py, move |cancel| ortho::check(&inputs, against.as_ref(), &options(cancel)))?;
    Ok(accepted.into_iter().map(|checked| (checked.name, checked.proved, checked.message)).collect())
}

#[pyfunction]
fn term(py: Python, input: Input, name: &str) -> PyResult<Graph> {
    let (input, theory) = (input.into(), theory(name)?);
    run(py, move |_| ortho::term(&input, theory)).map(graph)
}

#[pyfunction]
fn normalize(py: Python, input: Input, settings: Settings) -> PyResult<Graph> {
    let (input, options) = (input.into(), settings.options()?);
    run(py, move |cancel| ortho::normalize(&input, &options(cancel))).map(graph)
}

#[pyfunction]
fn of_kind(
    py: Python,
    kind: String,
    size: Option<usize>,
    chains: bool,
    blocks: Option<usize>,
    atoms: Option<usize>,
    feet: bool,
) -> PyResult<Stream> {
    let mut wanted = Wanted::default();
    (wanted.size, wanted.chains, wanted.blocks, wanted.atoms, wanted.no_feet) = (size, chains, blocks, atoms, !feet);
    Stream::new(run(py, move |_| Listing::of_kind(&kind, wanted))?)
}

#[pyfunction]
fn of_axioms(py: Python, input: Input, name: Option<&str>, size: usize) -> PyResult<Stream> {
    let (input, theory) = (input.into(), name.map(theory).transpose()?);
    Stream::new(run(py, move |_| Listing::of_axioms(&input, theory, size))?)
}

#[pyfunction]
fn of_file(py: Python, path: PathBuf) -> PyResult<Stream> {
    Stream::new(run(py, move |_| Listing::of_file(path))?)
}

#[pyfunction]
fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}

#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| ortho::command(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::surveys::{Implications, implications, laws, separate};
    #[pymodule_export]
    use super::{
        Answer, Model, Scanner, Stream, check, command, normalize, of_axioms, of_file, of_kind, prove, term, version,
    };
}
