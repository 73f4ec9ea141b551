//! The cases of linear arithmetic, by Fourier and Motzkin's elimination.

use ortho_check::format::{Case, Formula, Term};
use ortho_check::linear::{Assumption, Domain, assumption, open_case};

/// Factors under which the assumptions add up to `0 > 0`.
fn contradiction(assumed: &[Assumption]) -> Option<Vec<(u32, u32)>> {
    let width = assumed[0].0.len();
    // A row is a form, and then the factor of each assumption in it.
    let row = |(place, assumption): (usize, &Assumption)| {
        assumption.0.iter().copied().chain((0..assumed.len()).map(|other| i64::from(other == place))).collect()
    };
    let mut rows: Vec<Vec<i64>> = assumed.iter().enumerate().map(row).collect();
    for (eliminated, column) in (0..width).rev().enumerate() {
        let with = |sign| rows.iter().filter(move |row| row[column].signum() == sign);
        let sums = with(1).flat_map(|a| {
            with(-1).map(move |b| Vec::from_iter(a.iter().zip(b).map(|(x, y)| y * a[column] - x * b[column])))
        });
        // Chernikov's rule: a sum of more assumptions is redundant.
        let is_short = |row: &Vec<i64>| row[width..].iter().filter(|&&factor| factor > 0).count() <= eliminated + 2;
        rows = with(0).cloned().chain(sums.filter(is_short)).collect();
    }
    let is_strict =
        |row: &&Vec<i64>| row[width..].iter().zip(assumed).any(|(&factor, assumption)| factor > 0 && assumption.1);
    let factors = rows.iter().find(is_strict)?[width..].iter().map(|&factor| u32::try_from(factor).unwrap());
    Some((0..).zip(factors).filter(|pair| pair.1 > 0).collect())
}

/// The cases up to the first in which the conditions are met, or all if there is none.
pub fn cases(terms: &[Term], domain: Domain, conditions: &[(&Formula, bool)]) -> Vec<Case> {
    let mut cases = Vec::new();
    let mut advise = |assumed: &[Assumption], form: &Vec<i64>| {
        let case = [true, false].into_iter().find_map(|answer| {
            Some((answer, contradiction(&[assumed, &[assumption(form, !answer).unwrap()]].concat())?))
        });
        cases.push(case.clone());
        Ok(case)
    };
    open_case(terms, domain, conditions, &|_| Ok(()), &mut advise).unwrap();
    cases
}
