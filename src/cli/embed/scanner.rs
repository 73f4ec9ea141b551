//! Statements, compiled once for each language in which the models are spoken of.

use super::input::Text;
use super::structure::Setting;
use super::{Input, Structure, unusable};
use crate::cli::scan::Law;
use crate::{Error, Options};
use hashbrown::HashMap;
use ortho_logic::Theory;
use ortho_structures::evaluate::Query;
use ortho_support::meter::Stop;
use ortho_syntax::Role;
use std::sync::{Arc, Mutex, PoisonError};

pub struct Scanner {
    text: Text,
    /// Without one, each model is read in its own setting.
    setting: Option<Setting>,
    compiled: Mutex<HashMap<Setting, Arc<Vec<Law>>>>,
}

impl Scanner {
    pub fn new(input: &Input, theory: Option<Theory>) -> Result<Self, Error> {
        let setting = theory.map(|theory| (theory, Vec::new()));
        let scanner = Self { text: input.read()?, setting, compiled: Mutex::default() };
        scanner.setting.iter().try_for_each(|setting| scanner.laws(setting).map(drop))?;
        Ok(scanner)
    }

    fn laws(&self, setting: &Setting) -> Result<Arc<Vec<Law>>, Error> {
        let mut compiled = self.compiled.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(laws) = compiled.get(setting) {
            return Ok(laws.clone());
        }
        let statements = self.text.statements(&self.text.parse(setting.0, Role::Goal, &setting.1)?)?;
        let laws = Arc::new(Law::all(&Vec::from_iter(statements.into_iter().map(|own| own.0))).map_err(unusable)?);
        compiled.insert(setting.clone(), laws.clone());
        Ok(laws)
    }

    /// The objects that `ortho scan --json` prints for the model of this number, as an array. `None` if they take more
    /// than `work`, which counts in about nanoseconds.
    pub fn rows(
        &self,
        structure: &Structure,
        number: usize,
        all: bool,
        options: &Options,
        work: u64,
    ) -> Result<Option<String>, Error> {
        let limits = options.limits();
        let stopped = |stop| match stop {
            Stop::Work => Ok(None),
            _ => Err(Error::Limit(format!("the evaluation in model {number} {}", limits.explain(stop)))),
        };
        let meter = &mut limits.meter().with_work(work);
        let laws = match self.setting.as_ref().map_or_else(|| structure.setting(meter), Ok) {
            Ok(setting) => self.laws(setting)?,
            Err(stop) => return stopped(stop),
        };
        let query = Query { all, jobs: options.jobs, ..Query::default() };
        Law::rows(&laws, &structure.0, number, query, meter)
            .map_or_else(stopped, |rows| Ok(serde_json::to_string(&rows).ok()))
    }
}
