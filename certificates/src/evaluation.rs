//! Evaluates the statement in an algebra that is too large to build. Only the statement's subterms get values.

use crate::context::{Context, sides, subterms};
use crate::error::{Error, Result, ensure};
use crate::format::{Formula, Term, TermIndex};
use std::collections::HashMap;
use std::hash::Hash;

/// An algebra whose equal elements have equal values.
pub trait Algebra {
    /// What the certificate writes for an element.
    type Written;
    type Value: Clone + Eq + Hash;

    /// Fails unless it is an element.
    fn read(&self, written: &Self::Written) -> Result<Self::Value>;
    /// The theory's operation at the top of `term`.
    fn apply(&self, term: &Term, arguments: &[&Self::Value]) -> Result<Self::Value>;
    fn is_below(&self, low: &Self::Value, high: &Self::Value) -> Result<bool>;
    /// The words of memory that a value takes.
    fn weight(value: &Self::Value) -> usize;
}

/// Checks that the statement fails, with the given values for its variables and its `op` terms.
pub fn refutes<A: Algebra>(context: &Context, algebra: &A, given: &[(TermIndex, A::Written)]) -> Result {
    let (terms, statement) = (&context.certificate.terms, &context.certificate.statement);
    ensure(context.certificate.axioms.is_empty(), || "this evidence cannot vouch for axioms".into())?;
    let roots: Vec<_> = statement.hypotheses.iter().chain([&statement.claim]).flat_map(sides).collect();
    let given: HashMap<_, _> = given.iter().map(|(term, written)| (*term, written)).collect();
    let mut values: HashMap<TermIndex, A::Value> = HashMap::new();
    let mut chosen: HashMap<_, A::Value> = HashMap::new();
    // Each value that may be copied is counted, so that the limit on work bounds the memory too.
    let keep = |value: &A::Value| context.spend(64 * (A::weight(value) + 1));
    for index in subterms(terms, &roots) {
        let term = &terms[index as usize];
        let arguments: Vec<_> = term.arguments().iter().map(|argument| &values[argument]).collect();
        arguments.iter().try_for_each(|argument| keep(argument))?;
        let value = match term {
            Term::Var(name) | Term::Op(name, _) => {
                let written = given.get(&index).ok_or_else(|| Error::Invalid(format!("term {index} has no value")))?;
                let value = algebra.read(written).map_err(|error| error.within(&format!("term {index}")))?;
                let key = (&name[..], matches!(term, Term::Var(_)), arguments.into_iter().cloned().collect::<Vec<_>>());
                let first = chosen.entry(key).or_insert(value.clone());
                ensure(*first == value, || format!("{name:?} has two values for the same arguments"))?;
                value
            }
            _ => algebra.apply(term, &arguments)?,
        };
        keep(&value)?;
        values.insert(index, value);
    }
    for root in &roots {
        context.spend(A::weight(&values[root]))?;
    }
    for hypothesis in &statement.hypotheses {
        ensure(holds(algebra, hypothesis, &values)?, || "the assignment breaks a hypothesis".into())?;
    }
    ensure(!holds(algebra, &statement.claim, &values)?, || "the assignment satisfies the claim".into())
}

fn holds<A: Algebra>(algebra: &A, formula: &Formula, values: &HashMap<TermIndex, A::Value>) -> Result<bool> {
    let holds = |part| holds(algebra, part, values);
    match formula {
        Formula::Le(a, b) => algebra.is_below(&values[a], &values[b]),
        Formula::Eq(a, b) => Ok(values[a] == values[b]),
        Formula::Not(body) => Ok(!holds(body)?),
        Formula::And(parts) => parts.iter().try_fold(true, |all, part| Ok(all & holds(part)?)),
        Formula::Or(parts) => parts.iter().try_fold(false, |any, part| Ok(any | holds(part)?)),
        Formula::Iff(parts) => Ok(holds(&parts[0])? == holds(&parts[1])?),
        Formula::Forall(..) | Formula::Exists(..) | Formula::Holds(..) => {
            Err(Error::Invalid("this evidence cannot settle a quantifier or a predicate".into()))
        }
    }
}
