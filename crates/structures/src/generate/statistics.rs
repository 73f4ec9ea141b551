//! Counts of structures by width, length and property.

use super::residuated::{self, admits_product};
use crate::model::{Model, Poset, Shape, Symmetry, congruence, properties};
use std::collections::BTreeMap;

/// What is measured on the lattice alone.
#[derive(Clone)]
struct Measures {
    width: usize,
    length: usize,
    properties: Vec<(&'static str, bool)>,
}

#[derive(Default)]
pub struct Statistics {
    pub total: u64,
    /// By width and length.
    pub shapes: BTreeMap<(usize, usize), u64>,
    pub properties: Vec<(&'static str, u64)>,
    /// The last lattice, since many products share one.
    last: Option<(Poset, Model, Measures)>,
}

impl Statistics {
    pub fn add(&mut self, shape: &Shape) -> Result<(), String> {
        self.add_with(shape, &[])
    }

    /// Any structure. It has a width and a length if one of its tables holds an order.
    pub fn add_model(&mut self, model: &Model) -> Result<(), String> {
        let general = [
            ("simple", congruence::is_simple(model)),
            ("subdirectly irreducible", congruence::is_subdirectly_irreducible(model)),
            ("rigid", Symmetry::of(model).order() == 1u8.into()),
        ];
        if model.is_known_lattice() {
            return self.add_with(&Shape::of(model), &general);
        }
        if let Some((_, order)) = model.hidden_order() {
            *self.shapes.entry((properties::width(&order), properties::length(&order))).or_default() += 1;
        }
        self.total += 1;
        self.count(general.into_iter().map(|(name, has)| (name, has.into())));
        Ok(())
    }

    fn add_with(&mut self, shape: &Shape, more: &[(&'static str, bool)]) -> Result<(), String> {
        let (order, product) = match shape {
            Shape::Lattice { order, product, .. } => (Some(order), product.as_ref()),
            Shape::Diagram(_) => (None, None),
        };
        let (order, mut model, measures) = match self.last.take().filter(|last| Some(&last.0) == order) {
            Some(last) => last,
            None => {
                let model = shape.model()?;
                let (order, mut properties) = (model.poset(), properties::of_lattice(&model));
                if product.is_none() && model.complement.is_none() && model.size <= residuated::SIZE_LIMIT {
                    properties.push(("admits a residuation", admits_product(&order)));
                }
                let measures =
                    Measures { width: properties::width(&order), length: properties::length(&order), properties };
                (order, model, measures)
            }
        };
        product.into_iter().for_each(|product| model.set_product(product.clone()));
        self.total += 1;
        *self.shapes.entry((measures.width, measures.length)).or_default() += 1;
        let all = measures.properties.iter().copied().chain(properties::of_product(&model));
        self.count(all.chain(more.iter().copied()).map(|(name, has)| (name, has.into())));
        self.last = Some((order, model, measures));
        Ok(())
    }

    fn count(&mut self, properties: impl Iterator<Item = (&'static str, u64)>) {
        for (position, (name, count)) in properties.enumerate() {
            match self.properties.get_mut(position) {
                Some(entry) => entry.1 += count,
                None => self.properties.push((name, count)),
            }
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.total += other.total;
        other.shapes.into_iter().for_each(|(key, count)| *self.shapes.entry(key).or_default() += count);
        self.count(other.properties.into_iter());
    }
}
