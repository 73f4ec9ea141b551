//! Which laws imply which, and the laws of finite structures. Lists of records cross as JSON.

use crate::Answer;
use crate::arguments::{Input, Settings};
use crate::errors::raised;
use crate::model::Model;
use crate::worker::run;
use ortho::{Error, Scope, Structure};
use pyo3::prelude::*;
use serde_json::json;
use std::sync::Arc;

#[pyclass(frozen, module = "ortho._native")]
pub struct Implications(Arc<ortho::Implications>);

impl Implications {
    fn work<T: Send + 'static>(&self, py: Python, work: fn(&ortho::Implications) -> Result<T, Error>) -> PyResult<T> {
        let found = self.0.clone();
        run(py, move |_| work(&found))
    }
}

#[pymethods]
impl Implications {
    fn standings(&self, py: Python) -> PyResult<String> {
        self.work(py, |found| Ok(json!(found.standings()).to_string()))
    }

    fn implies(&self, premise: &str, conclusion: &str) -> PyResult<Option<bool>> {
        self.0.implies(premise, conclusion).map_err(raised)
    }

    fn explain(&self, py: Python, premise: String, conclusion: String, settings: Settings) -> PyResult<Vec<Answer>> {
        let (found, options) = (self.0.clone(), settings.options()?);
        Ok(run(py, move |cancel| found.explain(&premise, &conclusion, &options(cancel)))?
            .into_iter()
            .map(Answer)
            .collect())
    }

    fn files(&self, py: Python) -> PyResult<Vec<(String, String)>> {
        self.work(py, |found| Ok(found.files()))
    }

    fn text(&self, py: Python) -> PyResult<String> {
        self.work(py, |found| Ok(found.to_string()))
    }

    fn svg(&self, py: Python) -> PyResult<String> {
        self.work(py, ortho::Implications::svg)
    }

    fn dot(&self, py: Python) -> PyResult<String> {
        self.work(py, ortho::Implications::dot)
    }

    fn tikz(&self, py: Python) -> PyResult<String> {
        self.work(py, ortho::Implications::tikz)
    }
}

#[pyfunction]
pub fn implications(py: Python, input: Input, settings: Settings) -> PyResult<Implications> {
    let (input, options) = (input.into(), settings.options()?);
    run(py, move |cancel| ortho::implications(&input, &options(cancel))).map(|found| Implications(found.into()))
}

/// The variables, the size, the size of quasi-identities, and the axioms.
#[derive(FromPyObject)]
pub struct Bounds(usize, usize, Option<usize>, Option<Input>);

impl From<Bounds> for Scope {
    fn from(Bounds(variables, size, quasi, axioms): Bounds) -> Self {
        let mut scope = Self::default();
        (scope.variables, scope.size, scope.quasi, scope.axioms) = (variables, size, quasi, axioms.map(Into::into));
        scope
    }
}

fn structures(models: Vec<PyRef<Model>>) -> Vec<Structure> {
    models.iter().map(|model| model.0.clone()).collect()
}

#[pyfunction]
pub fn laws(py: Python, models: Vec<PyRef<Model>>, bounds: Bounds, settings: Settings) -> PyResult<String> {
    let (models, scope, options) = (structures(models), bounds.into(), settings.options()?);
    run(py, move |cancel| Ok(json!(ortho::laws(&models, &scope, &options(cancel))?).to_string()))
}

#[pyfunction]
pub fn separate(
    py: Python,
    models: Vec<PyRef<Model>>,
    others: Vec<PyRef<Model>>,
    bounds: Bounds,
    settings: Settings,
) -> PyResult<String> {
    let ([models, others], scope, options) = ([models, others].map(structures), bounds.into(), settings.options()?);
    run(py, move |cancel| Ok(json!(ortho::separate(&models, &others, &scope, &options(cancel))?).to_string()))
}
