//! Why no state does what is asked: the dual program, and the law that Megill and Pavičić read off its solution
//! ("Hilbert Lattice Equations", arXiv 0912.1461).

use super::linear::Program;
use num_bigint::{BigInt, Sign};
use ortho_logic::StateEquation;
use ortho_support::meter::{Meter, Stop};

/// The variables of a law, counted with repetition. Its name must stay within what the checker takes.
const OCCURRENCE_LIMIT: usize = 250;

/// Sets of atoms, each by its position and taken some number of times. A state gives those on the left the weight 1
/// each, and those on the right at most 1. The right has every atom at least as often, and no more sets.
///
/// So an atom that it has more often has the weight 0. If it has fewer sets, there is no state.
#[derive(Clone, Debug)]
pub struct Balance {
    pub left: Vec<(usize, BigInt)>,
    pub right: Vec<(usize, BigInt)>,
}

impl Balance {
    /// Finds a small balance that has the atom `surplus` more often on the right. Without such an atom, it finds one
    /// with fewer sets on the right.
    pub fn find(
        atoms: usize,
        [left, right]: [&[Vec<usize>]; 2],
        surplus: Option<usize>,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        // There is an equation for each atom, and one for the number of sets.
        let mut program = Program { sums: vec![0; atoms + 1], columns: Vec::new() };
        program.sums[surplus.unwrap_or(atoms)] = 1;
        for (sets, sign) in [(left, -1), (right, 1)] {
            let entries = |set: &[usize]| set.iter().map(|&atom| (atom, sign)).chain([(atoms, -sign)]).collect();
            program.columns.extend(sets.iter().map(|set| (1.0 + set.len() as f64, entries(set))));
        }
        program.columns.extend((0..=atoms).map(|row| (0.0, vec![(row, -1)])));
        Ok(program.solve(meter)?.map(|point| {
            let taken = |times: &[BigInt]| {
                times.iter().cloned().enumerate().filter(|entry| entry.1.sign() == Sign::Plus).collect()
            };
            let (first, second) = point.numerators.split_at(left.len());
            Self { left: taken(first), right: taken(&second[..right.len()]) }
        }))
    }

    /// The balance as an equation, without the atoms that the right side has too often. The first set on the right is
    /// one that had `surplus`, so its join is orthogonal to that atom. It is `None` if the equation is too large.
    pub fn equation(&self, sets: [&[Vec<usize>]; 2], surplus: usize) -> Option<StateEquation> {
        let spelled = |taken: &[(usize, BigInt)], sets: &[Vec<usize>]| {
            let mut all = Vec::new();
            for (set, times) in taken {
                let times = usize::try_from(times).ok().filter(|&times| times <= OCCURRENCE_LIMIT)?;
                all.extend(std::iter::repeat_n(sets[*set].clone(), times));
            }
            Some(all)
        };
        let (left, mut right) = (spelled(&self.left, sets[0])?, spelled(&self.right, sets[1])?);
        let first = right.iter().position(|set| set.contains(&surplus))?;
        right.swap(0, first);
        right[0].retain(|&atom| atom != surplus);
        let mut wanted = Some(left.concat()).filter(|wanted| wanted.len().max(left.len()) <= OCCURRENCE_LIMIT)?;
        // The first set is served last, since the smaller it is, the more the law says.
        for set in right.iter_mut().rev() {
            set.retain(|atom| {
                wanted.iter().position(|other| other == atom).map(|place| wanted.swap_remove(place)).is_some()
            });
        }
        right.resize(left.len(), Vec::new());
        Some(StateEquation { left, right })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_law_has_at_most_250_occurrences() {
        let occurrences = |atoms: usize| {
            let [left, right] = [atoms, atoms + 1].map(|size| [Vec::from_iter(0..size)]);
            let balance = Balance { left: vec![(0, 1.into())], right: vec![(0, 1.into())] };
            balance.equation([&left, &right], atoms).map(|equation| equation.left.concat().len())
        };
        assert_eq!([occurrences(250), occurrences(251)], [Some(250), None]);
    }
}
