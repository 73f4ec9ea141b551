//! Linear programs. `microlp` finds a vertex in floating point, and it counts only once it is confirmed in integers.

use crate::model::{Subspace, Vector};
use microlp::{ComparisonOp, LinearExpr, OptimizationDirection, Problem};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use ortho_support::meter::{Meter, Stop};

/// Every number up to 16 divides this, so most vertices are multiples of its inverse.
const DENOMINATOR: i64 = 720_720;
/// A smaller coordinate is taken for 0.
const NOISE: f64 = 1e-9;

/// Minimises a cost over unknowns that are not negative, under equations.
pub struct Program {
    /// The right side of each equation.
    pub sums: Vec<i64>,
    /// For each unknown: its cost, and its coefficient in each equation that has it.
    pub columns: Vec<(f64, Vec<(usize, i64)>)>,
}

/// Fractions over one denominator.
#[derive(Clone, Debug)]
pub struct Point {
    pub numerators: Vector,
    pub denominator: BigInt,
}

impl Program {
    fn approximate(&self, meter: &mut Meter) -> Result<Option<Vec<f64>>, Stop> {
        let (mut problem, mut rows) = (Problem::new(OptimizationDirection::Minimize), Vec::new());
        rows.resize_with(self.sums.len(), LinearExpr::empty);
        let mut unknowns = Vec::new();
        for (cost, entries) in &self.columns {
            let unknown = problem.add_var(*cost, (0.0, f64::INFINITY));
            entries.iter().for_each(|&(row, coefficient)| rows[row].add(unknown, coefficient as f64));
            unknowns.push(unknown);
        }
        rows.into_iter()
            .zip(&self.sums)
            .for_each(|(row, &sum)| problem.add_constraint(row, ComparisonOp::Eq, sum as f64));
        meter.spend(20_000 + 60 * self.sums.len() * self.columns.len())?;
        meter.time_left().into_iter().for_each(|time| problem.set_time_limit(time));
        let outcome = problem.solve().ok();
        meter.check()?;
        let solution = outcome.as_ref().and_then(|outcome| outcome.solution());
        Ok(solution.map(|solution| unknowns.iter().map(|&unknown| solution.var_value(unknown)).collect()))
    }

    fn is_solved_by(&self, Point { numerators, denominator }: &Point) -> bool {
        let mut sums = vec![BigInt::ZERO; self.sums.len()];
        for ((_, entries), value) in
            self.columns.iter().zip(numerators).filter(|column| column.1.sign() != Sign::NoSign)
        {
            entries.iter().for_each(|&(row, coefficient)| sums[row] += value * coefficient);
        }
        denominator.sign() == Sign::Plus
            && numerators.iter().all(|value| value.sign() != Sign::Minus)
            && sums.iter().zip(&self.sums).all(|(sum, &wanted)| *sum == denominator * wanted)
    }

    fn rounded(values: &[f64]) -> Point {
        let scaled: Vec<_> = values.iter().map(|value| (value.max(0.0) * DENOMINATOR as f64).round() as i64).collect();
        let divisor = scaled.iter().fold(DENOMINATOR, |divisor, value| divisor.gcd(value));
        let numerators = scaled.iter().map(|value| (value / divisor).into()).collect();
        Point { numerators, denominator: (DENOMINATOR / divisor).into() }
    }

    /// At a vertex the columns of the positive unknowns are independent, so the equations determine those.
    fn vertex(&self, values: &[f64], meter: &mut Meter) -> Result<Option<Point>, Stop> {
        let support: Vec<_> = (0..values.len()).filter(|&column| values[column] > NOISE).collect();
        let width = support.len() + 1;
        meter.fits(3 * size_of::<BigInt>() * width * self.sums.len())?;
        let mut rows = vec![vec![BigInt::ZERO; width]; self.sums.len()];
        for (place, &column) in support.iter().enumerate() {
            self.columns[column].1.iter().for_each(|&(row, coefficient)| rows[row][place] += coefficient);
        }
        let mut span = Subspace::zero(width);
        for (mut row, sum) in rows.into_iter().zip(&self.sums) {
            meter.spend(30 * width * (1 + span.rank()))?;
            row[width - 1] = (-sum).into();
            span.insert(row);
        }
        Ok(span.complement().basis().last().map(|solution| {
            let mut numerators = vec![BigInt::ZERO; values.len()];
            support.iter().zip(solution).for_each(|(&column, value)| numerators[column] = value.clone());
            Point { numerators, denominator: solution[width - 1].clone() }
        }))
    }

    /// An exact solution, as cheap as floating point can tell. `None` proves nothing: only a solution of the dual
    /// program shows that there is none.
    pub fn solve(&self, meter: &mut Meter) -> Result<Option<Point>, Stop> {
        let Some(values) = self.approximate(meter)? else { return Ok(None) };
        let rounded = Self::rounded(&values);
        if self.is_solved_by(&rounded) {
            return Ok(Some(rounded));
        }
        Ok(self.vertex(&values, meter)?.filter(|point| self.is_solved_by(point)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_vertex_with_a_large_denominator_is_exact() {
        let program =
            Program { sums: vec![1, 0], columns: vec![(0.0, vec![(0, 101), (1, 1)]), (0.0, vec![(1, -103)])] };
        let point = program.solve(&mut Meter::unlimited()).unwrap().unwrap();
        assert_eq!((point.numerators, point.denominator), (vec![103.into(), 1.into()], (101 * 103).into()));
    }
}
