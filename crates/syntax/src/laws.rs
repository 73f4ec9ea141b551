//! The laws of the core theories, read from their files in `theories/`.

use super::{Document, Reading};
use ortho_logic::{Problem, Theory};
use std::sync::LazyLock;

/// Each law of the core theories, as a goal, with the theories whose files state it.
static LAWS: LazyLock<Vec<(Vec<Theory>, Problem)>> = LazyLock::new(|| {
    let (mut laws, mut places) = (Vec::new(), hashbrown::HashMap::new());
    let mut theories: Vec<_> = Theory::all().collect();
    // A model is tested in this order, and is best told first that it is no lattice.
    theories.sort_by_key(|&theory| (!theory.is_lawless(), theory.has_complement() == theory.is_lawless()));
    for theory in theories {
        for law in theory.text().lines().filter_map(|line| line.strip_prefix("axiom ")) {
            let place = *places.entry(law).or_insert(laws.len());
            if place == laws.len() {
                let document = Document::parse(&format!("goal {law}"), Reading { theory, ..Reading::default() });
                laws.push((Vec::new(), document.problem(&document.statements[0])));
            }
            laws[place].0.push(theory);
        }
    }
    laws
});

/// Every law, as a goal, with its position.
pub fn all() -> impl Iterator<Item = (usize, &'static Problem)> {
    LAWS.iter().map(|law| &law.1).enumerate()
}

/// Whether the law at this position is one of the theory's.
pub fn belongs(law: usize, theory: Theory) -> bool {
    LAWS[law].0.iter().any(|&weaker| theory.includes(weaker))
}

/// The theory and the stronger ones with the same operations.
pub fn family(start: Theory) -> impl Iterator<Item = Theory> {
    let kind = |theory: Theory| (theory.has_complement(), theory.is_residuated(), theory.is_hilbert());
    Theory::all().filter(move |&other| other.includes(start) && kind(other) == kind(start))
}

/// The Horn laws that hold in some theory of the [`family`] of `start` but not in `start`, the strongest last.
pub fn beyond(start: Theory) -> Vec<(usize, &'static Problem)> {
    let is_open = |law: usize| !belongs(law, start) && family(start).any(|other| belongs(law, other));
    all().filter(|&(law, problem)| is_open(law) && problem.goal.is_horn()).collect()
}

/// The strongest theory of the [`family`] of `start` whose additional laws are all among `known`.
pub fn strongest(start: Theory, known: &[usize]) -> Theory {
    let holds =
        |&theory: &Theory| all().all(|(law, _)| !belongs(law, theory) || belongs(law, start) || known.contains(&law));
    family(start).filter(holds).fold(start, |best, other| if other.includes(best) { other } else { best })
}

/// Laws that define `theory`, without those that a textbook would derive.
pub fn basis(theory: Theory) -> impl Iterator<Item = &'static Problem> {
    let is_derived = move |name: &str| match name {
        "join_idempotent" => theory.is_lattice(),
        "join_zero" | "join_one" | "zero_complement" => theory.is_ortho(),
        _ => false,
    };
    all().filter(move |&(law, problem)| belongs(law, theory) && !is_derived(&problem.goal.name)).map(|(_, law)| law)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Hilbert space has laws that no list of them gives, so axioms never raise a theory to it.
    #[test]
    fn all_laws_together_do_not_make_a_hilbert_space() {
        let known = Vec::from_iter(all().map(|law| law.0));
        for start in Theory::all() {
            assert!(family(start).all(|other| other.is_hilbert() == start.is_hilbert()), "{start}");
            assert_eq!(strongest(start, &known).is_hilbert(), start.is_hilbert(), "{start}");
        }
    }
}
