//! Statements, compiled once for each language in which the models are spoken of.

use super::error::Error;
use super::input::{Input, Text};
use super::law::{Evaluation, Law};
use super::options::Options;
use super::structure::{Setting, Structure};
use hashbrown::HashMap;
use ortho_logic::Theory;
use ortho_structures::evaluate::Query;
use ortho_syntax::Role;
use std::sync::{Arc, Mutex, PoisonError};

/// Evaluates statements in finite structures, as `ortho scan` does.
///
/// ```
/// use ortho::{Options, Scanner, Structure};
///
/// let scanner = Scanner::new(&"a <= c ==> a | (b & c) = (a | b) & c".into(), None)?;
/// let holds = |name| Ok::<_, ortho::Error>(scanner.scan(&Structure::parse(name)?, 1, false, &Options::default())?[0].holds);
/// assert_eq!((holds("M3")?, holds("N5")?), (Some(true), Some(false)));
/// # Ok::<(), ortho::Error>(())
/// ```
pub struct Scanner {
    text: Text,
    /// Without one, each model is read in its own setting.
    setting: Option<Setting>,
    compiled: Mutex<HashMap<Setting, Arc<Vec<Law>>>>,
}

impl Scanner {
    /// Without a theory, the statements are read in the language of each structure.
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
        let laws = Arc::new(
            Law::all(&Vec::from_iter(statements.into_iter().map(|(problem, ..)| problem))).map_err(Error::Input)?,
        );
        compiled.insert(setting.clone(), laws.clone());
        Ok(laws)
    }

    /// An evaluation for each statement, in the structure that is to have this number. With `all`, the assignments at
    /// which a statement fails are counted.
    pub fn scan(
        &self,
        structure: &Structure,
        number: usize,
        all: bool,
        options: &Options,
    ) -> Result<Vec<Evaluation>, Error> {
        let limits = options.limits();
        let stopped = |stop| Error::Limit(format!("the evaluation in model {number} {}", limits.explain(stop)));
        let meter = &mut limits.meter();
        let laws = self.laws(self.setting.as_ref().map_or_else(|| structure.setting(meter), Ok).map_err(stopped)?)?;
        let query = Query { all, jobs: options.jobs, ..Query::default() };
        Law::rows(&laws, &structure.model, number, query, meter).map_err(stopped)
    }
}
