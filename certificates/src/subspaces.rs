//! Countermodels among the subspaces of Q^n, with the usual inner product. Integers have no bound here.
//!
//! These subspaces form a modular ortholattice, which embeds in that of C^n.

use crate::context::Context;
use crate::error::{Error, Result, ensure};
use crate::evaluation::{Algebra, refutes};
use crate::format::{Clause, Step, Term, TermIndex};
use crate::proof;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use std::collections::HashSet;

const DIMENSION_LIMIT: usize = 256;
/// The theories whose laws all hold among subspaces.
const THEORIES: [&str; 6] = ["lattice", "modular", "ol", "oml", "mol", "hilbert"];

type Vector = Vec<BigInt>;

/// The reduced echelon basis, in which each row has coprime entries and starts with a positive one.
/// A subspace has just one.
type Basis = Vec<Vector>;

fn pivot(row: &Vector) -> Option<usize> {
    row.iter().position(|entry| entry.sign() != Sign::NoSign)
}

/// The combination `a * x - b * y`, in lowest terms and starting with a positive entry.
fn combined(context: &Context, (a, x): (&BigInt, &Vector), (b, y): (&BigInt, &Vector)) -> Result<Vector> {
    let words = 1 + x.iter().chain(y).map(BigInt::bits).max().unwrap_or(0) as usize / 32;
    context.spend((64 * x.len()).saturating_mul(words.saturating_mul(words)))?;
    let row: Vector = x.iter().zip(y).map(|(x, y)| a * x - b * y).collect();
    let Some(first) = pivot(&row) else { return Ok(row) };
    let divisor = row.iter().fold(BigInt::ZERO, |divisor, entry| divisor.gcd(entry));
    let divisor = if row[first].sign() == Sign::Minus { -divisor } else { divisor };
    Ok(row.iter().map(|entry| entry / &divisor).collect())
}

/// The basis of what `basis` and `vectors` span.
fn extended(context: &Context, basis: &Basis, vectors: &[Vector]) -> Result<Basis> {
    context.spend(64 * (1 + basis.iter().map(Vec::len).sum::<usize>()))?;
    let mut rows = basis.clone();
    for vector in vectors {
        let mut new = combined(context, (&1.into(), vector), (&BigInt::ZERO, vector))?;
        for (row, column) in rows.iter().filter_map(|row| Some((row, pivot(row)?))) {
            new = combined(context, (&row[column], &new), (&new[column], row))?;
        }
        let Some(column) = pivot(&new) else { continue };
        for row in &mut rows {
            *row = combined(context, (&new[column], row), (&row[column], &new))?;
        }
        rows.push(new);
    }
    rows.sort_by_key(pivot);
    Ok(rows)
}

/// Starts from all of the space, and cuts it down to what is orthogonal to each row in turn.
fn complement(context: &Context, dimension: usize, basis: &Basis) -> Result<Basis> {
    let unit = |place: usize| (0..dimension).map(|other| u8::from(other == place).into()).collect();
    let mut rest: Vec<Vector> = (0..dimension).map(unit).collect();
    for row in basis {
        let product = |vector: &Vector| vector.iter().zip(row).map(|(x, y)| x * y).sum::<BigInt>();
        let Some(place) = rest.iter().position(|vector| product(vector) != BigInt::ZERO) else { continue };
        let lost = rest.remove(place);
        let weight = product(&lost);
        for vector in &mut rest {
            *vector = combined(context, (&weight, vector), (&product(vector), &lost))?;
        }
    }
    extended(context, &Vec::new(), &rest)
}

pub fn check(
    context: &Context,
    dimension: u32,
    given: &[(TermIndex, Vec<Vec<i64>>)],
    lemmas: &[(Clause, Vec<Step>)],
) -> Result {
    let (certificate, dimension) = (context.certificate, dimension as usize);
    ensure(THEORIES.contains(&&*certificate.theory), || "subspaces are no model of this theory".into())?;
    ensure((1..=DIMENSION_LIMIT).contains(&dimension), || {
        format!("the dimension must be from 1 to {DIMENSION_LIMIT}")
    })?;
    if given.iter().flat_map(|value| &value.1).any(|vector| vector.len() != dimension) {
        return Err(Error::Malformed(format!("a vector does not have {dimension} entries")));
    }
    // Each axiom must be a lemma, proved without axioms by laws that hold among subspaces.
    let mut bare = certificate.clone();
    (bare.theory, bare.axioms) = (if context.theory.complement { "mol" } else { "modular" }.into(), Vec::new());
    let mut context = context.beside(&bare)?;
    context.theory.hilbert = context.theory.complement;
    proof::check(&context, lemmas, None)?;
    let proved: HashSet<_> = lemmas.iter().map(|(lemma, _)| (&lemma.hypotheses, &lemma.claim)).collect();
    for axiom in &certificate.axioms {
        ensure(proved.contains(&(&axiom.hypotheses, &axiom.claim)), || {
            format!("no lemma shows that the axiom {:?} holds among subspaces", axiom.name)
        })?;
    }
    refutes(&context, &Subspaces { context: &context, dimension }, given)
}

struct Subspaces<'a> {
    context: &'a Context<'a>,
    dimension: usize,
}

impl Algebra for Subspaces<'_> {
    type Written = Vec<Vec<i64>>;
    type Value = Basis;

    fn read(&self, vectors: &Vec<Vec<i64>>) -> Result<Basis> {
        let exact = |vector: &Vec<i64>| vector.iter().map(|&entry| entry.into()).collect();
        extended(self.context, &Vec::new(), &Vec::from_iter(vectors.iter().map(exact)))
    }

    fn apply(&self, term: &Term, arguments: &[&Basis]) -> Result<Basis> {
        let not = |basis: &Basis| complement(self.context, self.dimension, basis);
        match term {
            Term::Zero => Ok(Vec::new()),
            Term::One => not(&Vec::new()),
            Term::Not(_) => not(arguments[0]),
            Term::Join(_) => extended(self.context, arguments[0], arguments[1]),
            Term::Meet(_) => not(&extended(self.context, &not(arguments[0])?, &not(arguments[1])?)?),
            _ => Err(Error::Invalid("subspaces have no product".into())),
        }
    }

    fn is_below(&self, low: &Basis, high: &Basis) -> Result<bool> {
        Ok(extended(self.context, high, low)?.len() == high.len())
    }

    fn weight(value: &Basis) -> usize {
        value.iter().flatten().map(|entry| size_of::<BigInt>() / 8 + entry.bits() as usize / 64).sum()
    }
}
