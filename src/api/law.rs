//! Evaluating a statement in a finite structure that may not be a model of its theory.

use ortho_logic::{Clause, Problem, Theory};
use ortho_structures::evaluate::{Evaluator, Prepared, Query, VARIABLE_LIMIT, violation};
use ortho_support::meter::{Meter, Stop};
use ortho_syntax::print;
use serde::Serialize;
use std::collections::BTreeMap;

/// A statement, compiled with the theory and the axioms that it speaks of.
pub struct Law {
    theory: Theory,
    axioms: Vec<Evaluator>,
    pub claim: Evaluator,
    /// It has the theory and the axioms of the law before it.
    shares_class: bool,
}

/// What a statement comes to in one structure. It serializes to the object that `ortho scan --json` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// The number that the caller gave the structure.
    pub model: usize,
    /// The number of its elements.
    pub size: usize,
    /// The statement's name.
    pub name: String,
    /// Whether the statement holds, unless it was skipped.
    pub holds: Option<bool>,
    /// Values of the variables at which it fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assignment: Option<BTreeMap<String, usize>>,
    /// The number of assignments at which it fails, if they were counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failures: Option<u128>,
    /// Why the statement does not apply to the structure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skipped: Option<String>,
}

impl Law {
    pub fn all(problems: &[Problem]) -> Result<Vec<Self>, String> {
        let class = |problem: &Problem| {
            (
                problem.theory,
                problem.axioms.iter().map(|axiom| print::fingerprint(&problem.arena, axiom)).collect::<Vec<_>>(),
            )
        };
        let mut laws = Vec::new();
        for (index, problem) in problems.iter().enumerate() {
            let compile = |clause: &Clause| {
                Evaluator::new(&problem.arena, clause)
                    .ok_or(format!("`{}` has more than the limit of {VARIABLE_LIMIT} variables", clause.name))
            };
            let axioms = problem.axioms.iter().map(compile).collect::<Result<_, _>>()?;
            laws.push(Law {
                theory: problem.theory,
                axioms,
                claim: compile(&problem.goal)?,
                shares_class: index > 0 && class(&problems[index - 1]) == class(problem),
            });
        }
        Ok(laws)
    }

    /// Why the model is not one of those that the law speaks of.
    pub fn objection(&self, model: &Prepared, meter: &mut Meter) -> Result<Option<String>, Stop> {
        if let Some(reason) = violation(model, self.theory, meter)? {
            return Ok(Some(format!("not a model of {}: {reason}", self.theory)));
        }
        for axiom in &self.axioms {
            match axiom.missing(model) {
                Some(operation) => return Ok(Some(format!("it has no {operation}"))),
                None if axiom.counterexample(model, meter)?.is_some() => {
                    return Ok(Some(format!("not a model of the axiom `{}`", axiom.name())));
                }
                None => {}
            }
        }
        Ok(None)
    }

    pub fn row(
        &self,
        model: &Prepared,
        number: usize,
        objection: Option<String>,
        query: Query,
        meter: &mut Meter,
    ) -> Result<Evaluation, Stop> {
        let skipped = self.claim.missing(model).map(|operation| format!("it has no {operation}")).or(objection);
        let found = skipped.is_none().then(|| self.claim.run(model, query, meter)).transpose()?;
        let assignment = found.as_ref().and_then(|found| self.claim.assignment(model, found));
        let failures = found.as_ref().map(|found| found.count).filter(|&count| query.all && count < u128::MAX);
        Ok(Evaluation {
            model: number,
            size: model.size,
            name: self.claim.name().to_owned(),
            holds: found.map(|found| found.count == 0),
            assignment,
            failures,
            skipped,
        })
    }

    /// A row for each law, in the model of this number.
    pub fn rows(
        laws: &[Self],
        model: &Prepared,
        number: usize,
        query: Query,
        meter: &mut Meter,
    ) -> Result<Vec<Evaluation>, Stop> {
        let (mut rows, mut objection) = (Vec::new(), None);
        for law in laws {
            if !law.shares_class {
                objection = law.objection(model, meter)?;
            }
            rows.push(law.row(model, number, objection.clone(), query, meter)?);
        }
        Ok(rows)
    }
}
