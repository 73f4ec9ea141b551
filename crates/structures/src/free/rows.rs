//! The closed sets as disjoint many-valued rows (sections 2 and 7 of Wild's paper).

use super::closure::{Component, Row, System};
use num_bigint::BigUint;
use ortho_support::meter::{Meter, Stop};

/// One place of a row. The cells of a minor share its number, and are constrained together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Out,
    In,
    Free,
    /// One of three points, of which a closed set has none, one or all.
    Line(usize),
    /// One of two elements, of which a closed set has at most one.
    Apart(usize),
    /// One of two elements, of which a closed set has both or neither.
    Together(usize),
    /// An element at the given place of a chain, in which each element implies the next.
    Chain(usize, usize),
}

/// The component's elements in the order in which each implies the next, if that is all that it says.
fn chain(row: &Row, component: &Component) -> Option<Vec<u32>> {
    let (mut implied, mut waiting) =
        (hashbrown::HashMap::<u32, Vec<u32>>::new(), hashbrown::HashMap::<u32, usize>::new());
    for clause in component.clauses.iter().map(|&clause| &row.system.clauses[clause as usize]) {
        let open: Vec<_> = clause.elements().filter(|&element| row.value(element).is_none()).collect();
        let &[premise, conclusion] = &open[..] else { return None };
        (conclusion == clause.conclusion).then(|| implied.entry(premise).or_default().push(conclusion))?;
        *waiting.entry(conclusion).or_default() += 1;
    }
    let mut order: Vec<_> =
        component.elements.iter().copied().filter(|element| !waiting.contains_key(element)).collect();
    for place in 0..component.elements.len() {
        let next = implied.remove(order.last().filter(|_| order.len() == place + 1)?).unwrap_or_default();
        let is_ready = |element: &u32| waiting.get_mut(element).is_some_and(|count| (*count -= 1, *count == 0).1);
        order.extend(next.into_iter().filter(is_ready));
    }
    Some(order)
}

/// The cells of a component that is one minor, and the number of sets that it stands for.
fn minor(row: &Row, component: &Component, number: usize) -> Option<(Vec<(u32, Cell)>, usize)> {
    let elements = &component.elements;
    let obeys = |set: usize| {
        let has = |element: u32| {
            row.value(element).unwrap_or_else(|| {
                elements.iter().position(|&member| member == element).is_some_and(|place| set >> place & 1 == 1)
            })
        };
        let mut clauses = component.clauses.iter().map(|&clause| &row.system.clauses[clause as usize]);
        clauses.all(|clause| has(clause.conclusion) || !clause.premises.iter().all(|&premise| has(premise)))
    };
    let sets: Vec<_> =
        (0..if elements.len() <= 3 { 1 << elements.len() } else { 0 }).filter(|&set| obeys(set)).collect();
    let cell = match (elements.len(), &sets[..]) {
        (3, [0, 1, 2, 4, 7]) => Cell::Line(number),
        (2, [0, 1, 2]) => Cell::Apart(number),
        (2, [0, 3]) => Cell::Together(number),
        _ => {
            let cells = (1..).map(|place| Cell::Chain(number, place));
            return Some((chain(row, component)?.into_iter().zip(cells).collect(), elements.len() + 1));
        }
    };
    Some((elements.iter().map(|&element| (element, cell)).collect(), sets.len()))
}

impl System {
    /// Visits each row, with the number of its sets.
    pub fn rows<E: From<Stop>>(
        &self,
        meter: &mut Meter,
        mut visit: impl FnMut(&[Cell], BigUint) -> Result<(), E>,
    ) -> Result<(), E> {
        Row::new(self).split(meter, |row| {
            let (free, components) = row.components(0..self.size() as u32);
            let cell =
                |value: &Option<bool>| value.map_or(Cell::Free, |is_in| if is_in { Cell::In } else { Cell::Out });
            let mut cells = Vec::from_iter(row.values.iter().map(cell));
            let mut count = BigUint::from(1u8) << free;
            for (number, component) in components.iter().enumerate() {
                let Some((placed, sets)) = minor(row, component, number) else { return Ok(Some(component.pivot)) };
                placed.into_iter().for_each(|(element, cell)| cells[element as usize] = cell);
                count *= sets;
            }
            visit(&cells, count).map(|()| None)
        })
    }
}
