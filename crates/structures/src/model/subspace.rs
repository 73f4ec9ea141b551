//! Subspaces of Q^n with the usual inner product, in exact integer arithmetic.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use ortho_support::joined;
use std::fmt;

pub type Vector = Vec<BigInt>;

#[derive(Clone, Debug)]
pub struct Subspace {
    dimension: usize,
    /// A basis. Each row has coprime entries and comes with its pivot column, in which all other rows have 0.
    rows: Vec<(usize, Vector)>,
}

fn is_zero(number: &BigInt) -> bool {
    number.sign() == Sign::NoSign
}

fn dot(a: &Vector, b: &Vector) -> BigInt {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Divides the entries by their greatest common divisor.
fn cancel(vector: &mut Vector) {
    let (mut divisor, one) = (BigInt::ZERO, BigInt::from(1));
    for entry in vector.iter().filter(|entry| !is_zero(entry)) {
        // Nearly all numbers are small, and then machine words are ten times as fast.
        divisor = match (u64::try_from(divisor.magnitude()), u64::try_from(entry.magnitude())) {
            (Ok(a), Ok(b)) => a.gcd(&b).into(),
            _ => divisor.gcd(entry),
        };
        if divisor == one {
            return;
        }
    }
    vector.iter_mut().filter(|entry| !is_zero(entry)).for_each(|entry| *entry /= &divisor);
}

/// Makes `vector` 0 in a column in which `row` is not.
fn eliminate(vector: &mut Vector, column: usize, row: &Vector) {
    if is_zero(&vector[column]) {
        return;
    }
    let (factor, is_unit) = (vector[column].clone(), row[column] == BigInt::from(1));
    for (entry, other) in vector.iter_mut().zip(row) {
        if !is_unit && !is_zero(entry) {
            *entry *= &row[column];
        }
        if !is_zero(other) {
            *entry -= &factor * other;
        }
    }
    cancel(vector);
}

impl Subspace {
    pub fn zero(dimension: usize) -> Self {
        Self { dimension, rows: Vec::new() }
    }

    pub fn whole(dimension: usize) -> Self {
        Self::zero(dimension).complement()
    }

    pub fn span(dimension: usize, vectors: impl IntoIterator<Item = Vector>) -> Self {
        let mut span = Self::zero(dimension);
        vectors.into_iter().for_each(|vector| span.insert(vector));
        span
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    pub fn basis(&self) -> impl Iterator<Item = &Vector> {
        self.rows.iter().map(|row| &row.1)
    }

    /// The length of its largest number.
    pub fn bits(&self) -> usize {
        self.basis().flatten().map(BigInt::bits).max().unwrap_or(0) as usize
    }

    /// The vector after Gaussian elimination by the basis. It is zero exactly if the vector lies in the subspace.
    fn remainder(&self, mut vector: Vector) -> Vector {
        self.rows.iter().for_each(|(column, row)| eliminate(&mut vector, *column, row));
        vector
    }

    pub fn insert(&mut self, vector: Vector) {
        let mut new = self.remainder(vector);
        let Some(column) = new.iter().position(|entry| !is_zero(entry)) else { return };
        cancel(&mut new);
        if new[column].sign() == Sign::Minus {
            new.iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
        }
        self.rows.iter_mut().for_each(|row| eliminate(&mut row.1, column, &new));
        self.rows.push((column, new));
    }

    pub fn le(&self, other: &Self) -> bool {
        self.rank() <= other.rank()
            && (other.rank() == other.dimension
                || self.basis().all(|row| other.remainder(row.clone()).iter().all(is_zero)))
    }

    pub fn equals(&self, other: &Self) -> bool {
        self.rank() == other.rank() && self.le(other)
    }

    pub fn join(&self, other: &Self) -> Self {
        let (mut join, smaller) =
            if self.rank() < other.rank() { (other.clone(), self) } else { (self.clone(), other) };
        for row in smaller.basis() {
            if join.rank() < join.dimension {
                join.insert(row.clone());
            }
        }
        join
    }

    pub fn meet(&self, other: &Self) -> Self {
        let (small, large) = if self.rank() < other.rank() { (self, other) } else { (other, self) };
        if small.rank() == 0 || large.rank() == large.dimension {
            return small.clone();
        }
        self.complement().join(&other.complement()).complement()
    }

    /// The orthogonal complement. It has a row for each column that is not a pivot of this subspace.
    pub fn complement(&self) -> Self {
        let row = |free: usize| {
            let involved = || self.rows.iter().filter(|row| !is_zero(&row.1[free]));
            let scale: BigInt = involved().map(|(column, row)| &row[*column]).product();
            let mut vector = vec![BigInt::ZERO; self.dimension];
            involved().for_each(|(column, row)| vector[*column] = -(&scale / &row[*column] * &row[free]));
            vector[free] = scale;
            cancel(&mut vector);
            (free, vector)
        };
        let free = (0..self.dimension).filter(|&column| self.rows.iter().all(|row| row.0 != column));
        Self { dimension: self.dimension, rows: free.map(row).collect() }
    }

    /// The orthogonal projection of `other` onto this subspace.
    pub fn projection(&self, other: &Self) -> Self {
        self.meet(&self.complement().join(other))
    }

    /// A basis of short vectors: the echelon basis, in which no vector can be shortened by a multiple of another.
    pub fn short_basis(&self) -> Vec<Vector> {
        let mut rows = Self::span(self.dimension, self.basis().cloned()).rows;
        rows.sort_by_key(|row| row.0);
        let mut rows: Vec<_> = rows.into_iter().map(|row| row.1).collect();
        let pairs = || (0..self.rank()).flat_map(|i| (0..self.rank()).map(move |j| (i, j))).filter(|(i, j)| i != j);
        let shortened = |row: &Vector, by: &Vector| {
            let length = dot(by, by);
            let times = (dot(row, by) * 2u8 + &length).div_floor(&(length * 2u8));
            let mut new: Vector = row.iter().zip(by).map(|(x, y)| x - &times * y).collect();
            cancel(&mut new);
            (dot(&new, &new) < dot(row, row)).then_some(new)
        };
        while let Some((place, new)) = pairs().find_map(|(i, j)| Some((i, shortened(&rows[i], &rows[j])?))) {
            rows[place] = new;
        }
        rows
    }
}

impl fmt::Display for Subspace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.rank() {
            0 => write!(f, "0"),
            rank if rank == self.dimension => write!(f, "the whole space"),
            _ => {
                let vectors = self.short_basis().into_iter().map(|vector| format!("({})", joined(vector, ", ")));
                write!(f, "the span of {}", joined(vectors, ", "))
            }
        }
    }
}
