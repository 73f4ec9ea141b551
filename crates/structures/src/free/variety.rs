//! Presentations, and the subdirect factors of what they generate in a variety.

use super::{Factor, Obstacle, System, factors, infinite};
use crate::model::{Model, Poset, well_known};
use ortho_support::bits::Matrix;
use ortho_support::meter::{Meter, Stop};

/// The sums of chains, one of which a poset contains if its free modular lattice is infinite.
const INFINITE_MODULAR: [&[usize]; 2] = [&[1, 1, 1, 1], &[1, 2, 2]];

/// Whether the free modular lattice over points with these inequalities is finite.
pub fn is_modular_finite(size: usize, pairs: &[(usize, usize)], meter: &mut Meter) -> Result<bool, Stop> {
    let mut relation = Matrix::new(size);
    pairs.iter().for_each(|&(low, high)| relation.set(low, high));
    let order = relation.closure();
    let distinct: Vec<_> = (0..size).filter(|&x| (0..x).all(|y| !(order.get(x, y) && order.get(y, x)))).collect();
    let poset = Poset::from_fn(distinct.len(), |x, y| order.get(distinct[x], distinct[y]));
    Ok(infinite::find_sum(&poset, &INFINITE_MODULAR, meter)?.is_none())
}

pub enum Variety {
    Semilattice,
    Boolean,
    Modular,
    Lattice,
    /// The variety that these lattices generate.
    Generated(Vec<Model>),
}

/// Named generators, their order, and for a semilattice any further relations.
pub struct Presentation {
    pub names: Vec<String>,
    pub order: Poset,
    pub relations: Vec<(Vec<usize>, Vec<usize>)>,
}

impl Presentation {
    /// Its closed sets are the order ideals that obey the relations.
    pub(super) fn system(&self) -> System {
        let covers = self.order.covers().into_iter().map(|(low, high)| (vec![high], vec![low]));
        System::new(self.names.len(), covers.chain(self.relations.iter().cloned()))
    }
}

impl Variety {
    pub fn distributive() -> Self {
        Self::Generated(well_known("C2").into_iter().collect())
    }

    /// The subdirectly irreducible quotients of the free structure, with the images of the generators.
    pub fn factors(&self, given: &Presentation, meter: &mut Meter) -> Result<Vec<Factor>, Obstacle> {
        let finite = |sums: &[&[usize]], meter: &mut Meter| match infinite::find_sum(&given.order, sums, meter)? {
            Some(chains) => Err(Obstacle::Infinite(chains)),
            None => Ok(()),
        };
        match self {
            Self::Semilattice | Self::Boolean => {
                factors::two_valued(&given.system(), matches!(self, Self::Boolean), meter)
            }
            Self::Generated(lattices) => factors::of_variety(&given.order, lattices, meter),
            // Both criteria are Wille's, and so is the fact that M3 then suffices.
            Self::Modular => {
                finite(&INFINITE_MODULAR, meter)?;
                factors::of_variety(&given.order, well_known("M3").as_slice(), meter)
            }
            Self::Lattice => {
                finite(&[&[1, 1, 1], &[2, 2], &[1, 4]], meter)?;
                factors::of_lattice(&infinite::free_lattice(&given.order, meter)?, given.names.len(), meter)
            }
        }
    }
}
