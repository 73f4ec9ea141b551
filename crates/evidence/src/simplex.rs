//! Whether homogeneous linear inequalities can all hold, by the simplex method with Bland's rule, in integers.
//!
//! A strict inequality is read as "at least 1", which loses nothing, since a solution can be scaled.

use ortho_check::Error;
use ortho_check::format::Case;
use ortho_check::linear::{Assumption, Form, assumption};

/// The point is the sum of the directions, each times its value, over the denominator.
#[derive(Default)]
pub struct Simplex {
    directions: Vec<Vec<i128>>,
    /// For each direction: its value, and the inequality that it measures, with its position.
    bounds: Vec<(i128, Option<(usize, Assumption)>)>,
    denominator: i128,
    pub work: usize,
}

fn dot(form: &Form, point: &[i128]) -> Option<i128> {
    form.iter().zip(point).try_fold(0i128, |sum, (&a, &b)| sum.checked_add(b.checked_mul(a.into())?))
}

fn reduced(mut numbers: Vec<i128>) -> Vec<i128> {
    fn gcd(a: i128, b: i128) -> i128 {
        if b == 0 { a } else { gcd(b, a % b) }
    }
    let divisor = numbers.iter().fold(0, |divisor, &number| gcd(number.abs(), divisor)).max(1);
    numbers.iter_mut().for_each(|number| *number /= divisor);
    numbers
}

impl Simplex {
    fn scaled_point(&self) -> Vec<i128> {
        let at = |place: usize| {
            self.directions.iter().zip(&self.bounds).map(|(direction, bound)| direction[place] * bound.0).sum()
        };
        (0..self.bounds.len()).map(at).collect()
    }

    /// Farkas coefficients, under which some of the rows add up to `0 > 0`. The inner `None` says that the rows are
    /// feasible, and the outer that a number overflowed.
    fn conflict(&mut self, rows: &[&Assumption]) -> Option<Option<Vec<(u32, u32)>>> {
        let width = rows.first()?.0.len();
        if self.bounds.len() != width {
            self.directions = (0..width).map(|axis| (0..width).map(|place| (place == axis).into()).collect()).collect();
            (self.bounds, self.denominator) = (vec![(0, None); width], 1);
        }
        for bound in &mut self.bounds {
            bound.1.take_if(|(place, measured)| rows.get(*place).is_none_or(|row| *row != measured));
        }
        loop {
            self.work += 3 * width * (rows.len() + 4 * width);
            let (point, least) = (self.scaled_point(), |row: &Assumption| i128::from(row.1) * self.denominator);
            let Some(place) = rows.iter().position(|row| dot(&row.0, &point).is_none_or(|value| value < least(row)))
            else {
                return Some(None);
            };
            let rates =
                self.directions.iter().map(|direction| dot(&rows[place].0, direction)).collect::<Option<Vec<_>>>()?;
            let row_of = |column: usize| self.bounds[column].1.as_ref().map(|bound| bound.0);
            let helps = |&column: &usize| rates[column] > 0 || (rates[column] < 0 && row_of(column).is_none());
            let Some(pivot) = (0..width).filter(helps).min_by_key(|&column| row_of(column)) else {
                let factors = reduced(rates.iter().map(|rate| -rate).chain([self.denominator]).collect());
                let cited = (0..width).map(row_of).chain([Some(place)]).zip(factors).filter(|pair| pair.1 != 0);
                return cited
                    .map(|(row, factor)| Some((row? as u32, factor.try_into().ok()?)))
                    .collect::<Option<_>>()
                    .map(Some);
            };
            let (lead, sign) = (self.directions[pivot].clone(), rates[pivot].signum());
            for (column, direction) in self.directions.iter_mut().enumerate() {
                for (entry, &other) in direction.iter_mut().zip(&lead) {
                    let mixed = || entry.checked_mul(rates[pivot])?.checked_sub(other.checked_mul(rates[column])?);
                    // The entries are minors, so the division is exact (Bareiss). They stay small enough to be summed.
                    let next = if column == pivot { other } else { mixed()? / self.denominator };
                    *entry = i64::try_from(sign * next).ok()?.into();
                }
            }
            self.denominator = rates[pivot].abs();
            self.bounds[pivot] = (rows[place].1.into(), Some((place, rows[place].clone())));
        }
    }

    /// For the checker's case split on `form`: the answer that the assumptions force, with Farkas coefficients.
    pub fn advise(&mut self, assumed: &[Assumption], form: &Form) -> Result<Case, Error> {
        for answer in [true, false] {
            let last = assumption(form, answer)?;
            let rows: Vec<_> = assumed.iter().chain([&last]).collect();
            if let Some(factors) = self.conflict(&rows).ok_or(Error::TooLarge)? {
                return Ok(Some((!answer, factors)));
            }
        }
        Ok(None)
    }

    /// Integers without a common divisor that meet the assumptions.
    pub fn point(assumed: &[Assumption]) -> Option<Vec<i32>> {
        let mut simplex = Self::default();
        simplex.conflict(&Vec::from_iter(assumed))?.is_none().then_some(())?;
        reduced(simplex.scaled_point()).into_iter().map(|number| number.try_into().ok()).collect()
    }
}
