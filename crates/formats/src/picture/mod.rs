//! Hasse and Greechie diagrams: where the points go, what marks them, and how they are written.
//! A structure without an order is shown as tables.

mod greechie;
mod hasse;
mod plane;
mod tables;
mod write;

pub use tables::{Tables, sorts};

use ortho_logic::{Arena, Problem};
use ortho_structures::model::{Diagram, Kripke, Model, Poset, element, failing_sides};
use ortho_support::text::excerpt;
use plane::Position;
use std::collections::BTreeMap;

/// Laying out more would take minutes, and show nothing.
pub const SIZE_LIMIT: usize = 1024;
/// The least room between two labels, in steps of the layout.
const GAP: f64 = 0.25;

#[derive(Clone, Debug, Default)]
struct Point {
    at: Position,
    label: String,
    /// The variables and the sides whose value it is.
    marks: Vec<String>,
    /// Whether it is the value of the left side, and of the right.
    sides: [bool; 2],
    /// The elements that it stands for: an atom of a Greechie diagram stands for its complement too.
    elements: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Picture {
    points: Vec<Point>,
    /// The covers, or the blocks with their atoms in the order in which they are drawn.
    strokes: Vec<Vec<usize>>,
    caption: Vec<String>,
}

impl Picture {
    pub fn hasse(order: &Poset) -> Self {
        let covers = order.covers();
        let point = |(element, at): (usize, Position)| Point {
            at,
            label: element.to_string(),
            elements: vec![element],
            ..Point::default()
        };
        let points = hasse::layout(order, &covers).into_iter().enumerate().map(point).collect();
        Self { points, strokes: covers.into_iter().map(|(low, high)| vec![low, high]).collect(), caption: Vec::new() }
    }

    /// A Hasse diagram with a word in place of each number.
    pub fn labelled(order: &Poset, labels: Vec<String>, caption: Vec<String>) -> Self {
        let mut picture = Self { caption, ..Self::hasse(order) };
        picture.points.iter_mut().zip(labels).for_each(|(point, label)| point.label = label);
        let mut rows = BTreeMap::<_, Vec<_>>::new();
        picture
            .points
            .iter()
            .for_each(|point| rows.entry(point.at[1].to_bits()).or_default().push((point.at[0], point.half_width())));
        let stretch = rows.into_values().flat_map(|mut row| {
            row.sort_by(|a, b| a.0.total_cmp(&b.0));
            Vec::from_iter(row.windows(2).map(|pair| (pair[0].1 + pair[1].1 + GAP) / (pair[1].0 - pair[0].0).max(GAP)))
        });
        let stretch = stretch.fold(1.0, f64::max);
        picture.points.iter_mut().for_each(|point| point.at[0] *= stretch);
        picture
    }

    /// A hypergraph, which need not be a lattice, with a line of text under it for each of `caption`.
    pub fn hypergraph(diagram: &Diagram, caption: Vec<String>) -> Self {
        Self { caption, ..Self::greechie(diagram, &Model::bare(0)) }
    }

    fn greechie(diagram: &Diagram, model: &Model) -> Self {
        let atoms = diagram.atoms();
        let (positions, strokes) = greechie::layout(atoms.len(), &diagram.numbered_blocks());
        let complement = |element: usize| model.complement.as_ref().map(|table| table.values[element] as usize);
        let opposite = |element: usize| complement(element).filter(|&other| other > atoms.len());
        let point = |(index, at): (usize, Position)| Point {
            at,
            label: Diagram::letters(&atoms[index..=index]),
            elements: [index + 1].into_iter().chain(opposite(index + 1)).collect(),
            ..Point::default()
        };
        Self { points: positions.into_iter().enumerate().map(point).collect(), strokes, caption: Vec::new() }
    }

    /// The Greechie diagram if the model has one and `hasse` is false.
    pub fn of(model: &Model, hasse: bool) -> Self {
        let diagram = model.diagram.as_ref().filter(|_| !hasse);
        diagram.map_or_else(|| Self::hasse(&model.poset()), |diagram| Self::greechie(diagram, model))
    }

    /// The Hasse diagram of a model that is no lattice, if a relation or a semilattice gives it an order.
    pub fn of_hidden_order(model: &Model) -> Option<Self> {
        let (symbol, order) = model.hidden_order()?;
        Some(Self { caption: vec![format!("the order of {}", excerpt(symbol))], ..Self::hasse(&order) })
    }

    /// Each world is marked with the variables that hold there and in no world below it.
    pub fn kripke(Kripke { order, values }: &Kripke, arena: &Arena) -> Self {
        let mut picture = Self::hasse(order);
        picture.caption.push("a Kripke frame: what holds in a world holds in those above it".into());
        for (term, worlds) in values {
            let is_lowest = |&&world: &&usize| worlds.iter().all(|&other| other == world || !order.le(other, world));
            for &world in worlds.iter().filter(is_lowest) {
                picture.points[world].marks.push(excerpt(&ortho_syntax::print::term(arena, *term)));
            }
        }
        picture
    }

    /// Marks the assignment and the two sides of the failing relation.
    pub fn mark(&mut self, model: &Model, problem: &Problem, assignment: &BTreeMap<String, usize>) {
        let sides = failing_sides(problem, model, assignment).into_iter().flatten().zip(["left", "right"]).zip(0..);
        let marks = assignment
            .iter()
            .map(|(name, &value)| (name.as_str(), value, None))
            .chain(sides.map(|(((_, value), name), side)| (name, value, Some(side))));
        for (name, value, side) in marks {
            let Some(point) = self.points.iter_mut().find(|point| point.elements.contains(&value)) else {
                let bound =
                    [(model.zero, "the bottom"), (model.one, "the top")].into_iter().find(|bound| bound.0 == value);
                self.caption
                    .push(format!("{name} is {}", bound.map_or_else(|| element(model, value), |bound| bound.1.into())));
                continue;
            };
            point.marks.push(format!("{name}{}", if point.elements[0] == value { "" } else { "′" }));
            side.into_iter().for_each(|side: usize| point.sides[side] = true);
        }
    }

    /// The drawing for a terminal, if the order is small enough to be legible there.
    pub fn small_text(order: &Poset) -> Option<String> {
        ((3..=10).contains(&order.size()) && order.covers().len() <= 14).then(|| Self::hasse(order).text())
    }
}
