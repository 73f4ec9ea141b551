//! A finite structure.

use crate::arguments::Input;
use crate::errors::raised;
use crate::worker::run;
use ortho::{Assignment, Error, Structure};
use pyo3::prelude::*;

#[pyclass(frozen, module = "ortho._native")]
pub struct Model(pub Structure);

impl Model {
    /// Up to this size every question about a structure takes less time than Ctrl-C could save, and most less than
    /// starting a thread.
    const SMALL: usize = 16;

    fn work<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&Structure) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        if self.0.size() <= Self::SMALL {
            return work(&self.0).map_err(raised);
        }
        let structure = self.0.clone();
        run(py, move |_| work(&structure))
    }
}

#[pymethods]
impl Model {
    #[staticmethod]
    fn parse(py: Python, text: String) -> PyResult<Self> {
        run(py, move |_| Structure::parse(&text)).map(Self)
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn name(&self, py: Python) -> PyResult<Option<String>> {
        self.work(py, |structure| Ok(structure.name()))
    }

    fn is_lattice(&self, py: Python) -> PyResult<bool> {
        self.work(py, |structure| Ok(structure.is_lattice()))
    }

    fn line(&self, py: Python) -> PyResult<String> {
        self.work(py, |structure| Ok(structure.to_string()))
    }

    fn json(&self, py: Python) -> PyResult<String> {
        self.work(py, |structure| Ok(structure.to_json()))
    }

    fn mace4(&self, py: Python) -> PyResult<String> {
        self.work(py, |structure| Ok(structure.to_mace4()))
    }

    fn covers(&self, py: Python) -> PyResult<Option<Vec<(usize, usize)>>> {
        self.work(py, |structure| Ok(structure.covers()))
    }

    fn svg(&self, py: Python, hasse: bool) -> PyResult<String> {
        self.work(py, move |structure| structure.svg(hasse))
    }

    fn canonical(&self, py: Python) -> PyResult<Self> {
        self.work(py, |structure| Ok(structure.canonical())).map(Self)
    }

    fn automorphisms(&self, py: Python) -> PyResult<Vec<Vec<usize>>> {
        self.work(py, |structure| Ok(structure.automorphisms()))
    }

    fn evaluate(&self, py: Python, input: Input, is_formula: bool, assignment: Assignment) -> PyResult<usize> {
        let input = input.into();
        self.work(py, move |structure| {
            if is_formula {
                structure.satisfies(&input, &assignment).map(usize::from)
            } else {
                structure.value(&input, &assignment)
            }
        })
    }
}
