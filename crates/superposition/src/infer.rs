//! The inference rules of the superposition calculus (Bachmair and Ganzinger), with literal selection. An inference is
//! stored as its premises and positions, and its conclusion is built again when it is needed.

use super::clause::{ActiveClause, Inference};
use super::flat::{self, BANK, Cell, NEGATIVE, Unifier, is_positive, is_predicate, placed, side_at, sides, subterm};
use super::ordering::TermOrdering;
use super::strategy::Selection;

impl Inference {
    /// Leaves the inference's unifier in `unifier`, if there is one.
    pub fn unify<'a>(self, clauses: &'a [ActiveClause], unifier: &mut Unifier<'a>) -> bool {
        let part = |clause: u32, at: u16| subterm(&clauses[clause as usize].cells, at.into());
        match self {
            Self::Superposition { from, side, into, at } => {
                unifier.unify((part(from, side), BANK), (part(into, at), 0))
            }
            Self::EqualityResolution(clause, at) => {
                let [left, right] = side_at(&clauses[clause as usize].cells, at.into());
                unifier.unify((left, 0), (right, 0))
            }
            Self::Factoring(clause, first, second) => {
                unifier.unify((part(clause, first), 0), (part(clause, second), 0))
            }
            Self::Input(_) | Self::Component(_) | Self::Simplified(_) => true,
        }
    }

    /// Writes the conclusion, after [`Inference::unify`].
    pub fn conclude<'a>(self, clauses: &'a [ActiveClause], unifier: &Unifier<'a>, out: &mut Vec<Cell>) {
        out.clear();
        let others = |clause: u32, at: u16, shift: usize, out: &mut Vec<Cell>| {
            let literals = placed(&clauses[clause as usize].cells);
            let kept = literals.filter(|(start, literal)| !(*start..start + literal.len()).contains(&at.into()));
            kept.for_each(|(_, literal)| unifier.apply((literal, shift), out));
        };
        match self {
            Self::Input(_) | Self::Component(_) => {}
            Self::Simplified(clause) => out.extend_from_slice(&clauses[clause as usize].cells),
            Self::Superposition { from, side, into, at } => {
                let new = side_at(&clauses[from as usize].cells, side.into())[1];
                if new[0].symbol() != flat::TRUE {
                    let (start, literal) = flat::literal_at(&clauses[into as usize].cells, at.into());
                    unifier.apply_around((literal, 0), at as usize - start, (new, BANK), out);
                }
                others(into, at, 0, out);
                others(from, side, BANK, out);
            }
            Self::EqualityResolution(clause, at) => others(clause, at, 0, out),
            Self::Factoring(clause, first, second) => {
                let rests = [first, second].map(|at| side_at(&clauses[clause as usize].cells, at.into())[1]);
                if rests[0][0].symbol() != flat::TRUE {
                    out.push(Cell::new(NEGATIVE, 1));
                    rests.into_iter().for_each(|rest| unifier.apply((rest, 0), out));
                    flat::close(out, 0);
                }
                others(clause, first, 0, out);
            }
        }
    }
}

/// Turns each equation so that the greater side, if there is one, is on the left.
pub fn orient(cells: &[Cell], order: &TermOrdering) -> Vec<Cell> {
    let mut out = Vec::with_capacity(cells.len());
    for literal in flat::terms(cells) {
        let [left, right] = sides(literal);
        let is_backwards = !is_predicate(literal)
            && (order.greater(right, left) || (right.len() > left.len() && !order.greater(left, right)));
        flat::push_literal(&mut out, literal[0].symbol(), if is_backwards { [right, left] } else { [left, right] });
    }
    out
}

/// Whether the literal `a` is the greater in every instance. It may miss that, which costs only time.
fn dominates(a: &[Cell], b: &[Cell], order: &TermOrdering) -> bool {
    let is_stronger = !is_positive(a) && is_positive(b) && flat::same(sides(a)[0], sides(b)[0]);
    match (is_predicate(a), is_predicate(b)) {
        // An atom is above every term, as if predicates had infinite weight.
        (true, false) => true,
        (false, true) => false,
        (true, true) => is_stronger || order.greater(sides(a)[0], sides(b)[0]),
        _ => sides(b).iter().all(|low| sides(a).iter().any(|high| order.greater(high, low))),
    }
}

/// Whether it is `x != t` without `x` in `t`, so that resolving it loses nothing.
pub fn is_assignment(literal: &[Cell]) -> bool {
    let [left, right] = sides(literal);
    !is_positive(literal)
        && [[left, right], [right, left]].iter().any(|[x, t]| x[0].is_variable() && !t.contains(&x[0]))
}

/// The positions of the eligible sides, and the bit set of the eligible literals that cannot be oriented. Where
/// no negative literal is selected, the maximal literals are eligible.
pub fn eligible(cells: &[Cell], order: &TermOrdering, selection: Selection) -> (Vec<usize>, u64) {
    let literals: Vec<_> = placed(cells).collect();
    let is_oriented = |literal: &[Cell]| is_predicate(literal) || order.greater(sides(literal)[0], sides(literal)[1]);
    let has_positive = literals.iter().any(|placed| is_positive(placed.1));
    let is_candidate = |literal: &[Cell]| selection != Selection::Backward || is_positive(literal);
    let is_maximal = |literal: &[Cell]| {
        is_candidate(literal)
            && literals.iter().all(|other| !is_candidate(other.1) || !dominates(other.1, literal, order))
    };
    let negative = literals.iter().filter(|placed| !is_positive(placed.1));
    let is_ground = |literal: &[Cell]| literal.iter().all(|cell| !cell.is_variable());
    let symbols = |literal: &[Cell]| literal.iter().filter(|cell| !cell.is_variable()).count() as isize;
    let selected = negative.max_by_key(|(start, literal)| {
        let size = match selection {
            Selection::Smallest => -(literal.len() as isize),
            _ => literal.len() as isize + symbols(literal),
        };
        (is_assignment(literal), is_ground(literal), size, std::cmp::Reverse(*start))
    });
    let selected = selected.filter(|selected| match selection {
        _ if is_assignment(selected.1) => true,
        Selection::Largest | Selection::Smallest => true,
        Selection::Maximal => {
            !matches!(Vec::from_iter(literals.iter().filter(|placed| is_maximal(placed.1)))[..], [only] if is_positive(only.1))
        }
        Selection::Backward => !has_positive,
        Selection::Units => false,
    });
    let (mut eligible, mut unoriented) = (Vec::new(), 0);
    for (place, &(start, literal)) in literals.iter().enumerate() {
        if selected.map_or_else(|| selection == Selection::Units || is_maximal(literal), |selected| selected.0 == start)
        {
            eligible.push(start + 1);
            if !is_oriented(literal) {
                unoriented |= 1 << (place % 64);
                eligible.push(start + 1 + literal[1].len());
            }
        }
    }
    (eligible, unoriented)
}

/// The candidates for equality resolution and for factoring.
pub fn unary_inferences(number: usize, clause: &ActiveClause) -> Vec<Inference> {
    let (cells, mut found) = (&clause.cells, Vec::new());
    for &side in &clause.eligible {
        let (start, literal) = flat::literal_at(cells, side);
        if !is_positive(literal) {
            let is_first_side = side == start + 1 && !is_predicate(literal);
            found.extend(is_first_side.then_some(Inference::EqualityResolution(number as u32, side as u16)));
            continue;
        }
        let is_alike = |other: &[Cell]| is_positive(other) && is_predicate(other) == is_predicate(literal);
        for (at, other) in placed(cells).filter(|&(at, other)| at != start && is_alike(other)) {
            let places = [at + 1, at + 1 + other[1].len()].into_iter().take(if is_predicate(other) { 1 } else { 2 });
            found.extend(places.map(|second| Inference::Factoring(number as u32, side as u16, second as u16)));
        }
    }
    found
}

/// Whether the subterm at `at` is the atom of a predicate.
pub fn is_atom(cells: &[Cell], at: usize) -> bool {
    let (start, literal) = flat::literal_at(cells, at);
    at == start + 1 && is_predicate(literal)
}
