//! A free structure as a subdirect product of its factors.
//!
//! Each element of a factor has a least preimage, and the least preimages of the factors'
//! join-irreducibles are all the join-irreducibles. An element is the set of those below it: an
//! order ideal whose part in each factor is that of one element. Implications say so, and for a
//! modular factor its lines are enough.

use super::factors::{Factor, irreducibles};
use super::{Obstacle, Presentation, System, Variety};
use crate::model::properties::is_modular;
use crate::model::{Element, Model, Poset};
use hashbrown::HashMap;
use num_bigint::BigUint;
use ortho_logic::{Arena, Term};
use ortho_support::bits::Matrix;
use ortho_support::meter::{Meter, Stop};

/// The exponent of the largest Boolean algebra whose size is written out.
const ATOM_LIMIT: u32 = 1 << 20;

/// An element: a term for it, and its image in each factor.
#[derive(Clone)]
pub struct Tuple {
    pub term: Term,
    pub images: Vec<Element>,
}

pub struct Free {
    pub arena: Arena,
    pub factors: Vec<Factor>,
    /// In a Boolean algebra, the complements and the bounds count too.
    pub(super) generators: Vec<Tuple>,
    pub(super) has_meets: bool,
    pub irreducibles: Vec<Tuple>,
    /// The order of the join-irreducibles.
    pub order: Poset,
    /// A base of lines, if the lattice is modular.
    pub lines: Option<Vec<Vec<usize>>>,
    implications: Vec<(Vec<usize>, Vec<usize>)>,
}

/// One line for each element whose three or more lower covers are the atoms of an interval.
fn lines(lattice: &Model, points: &[usize]) -> Vec<Vec<usize>> {
    let covers = lattice.poset().covers();
    let line = |top: usize| {
        let lower: Vec<_> = covers.iter().filter(|cover| cover.1 == top).map(|cover| cover.0).collect();
        let bottom = lattice.meet(*lower.first()?, *lower.get(2)?);
        let point = |&cover: &usize| {
            points
                .iter()
                .position(|&point| lattice.le(point, cover) && lattice.le(bottom, cover) && !lattice.le(point, bottom))
        };
        lower.iter().map(point).collect()
    };
    (0..lattice.size).filter_map(line).collect()
}

/// Implications between positions in `points` whose closed sets are the elements.
fn basis(lattice: &Model, points: &[usize]) -> Vec<(Vec<usize>, Vec<usize>)> {
    let below = |x: usize| (0..points.len()).filter(move |&place| lattice.le(points[place], x));
    let pairs = (0..lattice.size).flat_map(|x| (0..points.len()).map(move |place| (x, place)));
    let implication = |(x, new): (usize, usize)| {
        let is_maximal = |&place: &usize| {
            below(x).chain([new]).all(|other| other == place || !lattice.le(points[place], points[other]))
        };
        let gained = below(lattice.join(x, points[new]))
            .filter(|&place| !lattice.le(points[place], x) && !lattice.le(points[place], points[new]));
        (below(x).chain([new]).filter(is_maximal).collect(), gained.collect())
    };
    pairs.map(implication).collect()
}

impl Free {
    pub fn new(variety: &Variety, given: &Presentation, meter: &mut Meter) -> Result<Self, Obstacle> {
        let (factors, mut arena) = (variety.factors(given, meter)?, Arena::default());
        let generator = |point: usize| Tuple {
            term: arena.var(&given.names[point]),
            images: factors.iter().map(|factor| factor.labels[point]).collect(),
        };
        let generators = (0..given.names.len()).map(generator).collect();
        let has_meets = !matches!(variety, Variety::Semilattice);
        let mut free = Self {
            arena,
            factors,
            generators,
            has_meets,
            irreducibles: Vec::new(),
            order: Poset(Matrix::new(0)),
            lines: None,
            implications: Vec::new(),
        };
        match variety {
            Variety::Semilattice => free.keep_irreducible_generators(),
            Variety::Boolean => free.add_complements(&given.order, meter)?,
            _ => free.lift_factors(&given.order, meter)?,
        }
        let mut order = Matrix::new(free.irreducibles.len());
        for (row, low) in free.irreducibles.iter().enumerate() {
            (0..order.size())
                .filter(|&column| free.le(low, &free.irreducibles[column]))
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|column| order.set(row, column));
            meter.spend(order.size() * (10 + free.factors.len() / 8))?;
        }
        Ok(Self { order: Poset(order), ..free })
    }

    pub(super) fn le(&self, a: &Tuple, b: &Tuple) -> bool {
        self.factors
            .iter()
            .zip(a.images.iter().zip(&b.images))
            .all(|(factor, (&x, &y))| factor.lattice.le(x.into(), y.into()))
    }

    fn combined(&self, of: fn(&Model, usize, usize) -> usize, a: &[Element], b: &[Element]) -> Vec<Element> {
        self.factors
            .iter()
            .zip(a.iter().zip(b))
            .map(|(factor, (&x, &y))| of(&factor.lattice, x.into(), y.into()) as Element)
            .collect()
    }

    fn keep_irreducible_generators(&mut self) {
        for generator in &self.generators {
            let smaller =
                self.generators.iter().filter(|other| other.images != generator.images && self.le(other, generator));
            let under =
                smaller.fold(vec![0; self.factors.len()], |all, other| self.combined(Model::join, &all, &other.images));
            if under != generator.images && self.irreducibles.iter().all(|known| known.images != generator.images) {
                self.irreducibles.push(generator.clone());
            }
        }
    }

    fn add_complements(&mut self, order: &Poset, meter: &mut Meter) -> Result<(), Stop> {
        let (points, size) = (0..order.size(), self.factors.len());
        meter.fits(2 * size * size)?;
        for point in points.clone() {
            let Tuple { term, images } = self.generators[point].clone();
            self.generators
                .push(Tuple { term: self.arena.not(term), images: images.iter().map(|image| 1 - image).collect() });
        }
        for (place, Factor { labels, .. }) in self.factors.iter().enumerate() {
            let is_implied = |x: usize, y: usize| {
                x != y && labels[x] == labels[y] && if labels[x] == 1 { order.le(y, x) } else { order.le(x, y) }
            };
            let needed = points.clone().filter(|&x| !points.clone().any(|y| is_implied(x, y)));
            let term = self
                .arena
                .meet_all(needed.map(|x| self.generators[x + order.size() * usize::from(labels[x] == 0)].term));
            self.irreducibles.push(Tuple { term, images: (0..size).map(|other| (other == place).into()).collect() });
            meter.spend(size + order.size().pow(2))?;
        }
        self.generators
            .extend([Term::ZERO, Term::ONE].map(|term| Tuple { term, images: vec![term.0 as Element; size] }));
        self.lines = Some(Vec::new());
        Ok(())
    }

    /// Lowers `slot` to its meet with `bound`. True if that changed it.
    fn lower(&mut self, slot: &mut Option<Tuple>, bound: Vec<Element>, term: impl FnOnce(&mut Arena) -> Term) -> bool {
        let images = slot.as_ref().map_or_else(|| bound.clone(), |old| self.combined(Model::meet, &old.images, &bound));
        if slot.as_ref().is_some_and(|old| old.images == images) {
            return false;
        }
        let new = term(&mut self.arena);
        let term = slot.as_ref().filter(|_| images != bound).map_or(new, |old| self.arena.meet(old.term, new));
        *slot = Some(Tuple { term, images });
        true
    }

    /// The least preimage of each element of a factor. Their images are the biggest morphisms of Wild's paper.
    fn preimages(&mut self, place: usize, ascending: &[usize], meter: &mut Meter) -> Result<Vec<Option<Tuple>>, Stop> {
        let Factor { lattice, labels } = self.factors[place].clone();
        let mut least: Vec<Option<Tuple>> = vec![None; lattice.size];
        for (&point, x) in ascending.iter().flat_map(|point| (0..lattice.size).map(move |x| (point, x))) {
            if lattice.le(x, labels[point].into()) && x != lattice.zero {
                let Tuple { term, images } = self.generators[point].clone();
                meter.spend(5 * images.len())?;
                self.lower(&mut least[x], images, |_| term);
            }
        }
        let mut is_sinking = true;
        while std::mem::take(&mut is_sinking) {
            for (x, y) in (0..lattice.size)
                .flat_map(|x| (0..lattice.size).map(move |y| (x, y)))
                .filter(|&(x, y)| x != y && y != lattice.zero)
            {
                let Some(b) = least[y].clone() else { continue };
                meter.spend(10 * b.images.len())?;
                if lattice.le(x, y) && x != lattice.zero {
                    is_sinking |= self.lower(&mut least[x], b.images, |_| b.term);
                } else if let Some(a) = least[x].clone().filter(|_| !lattice.le(y, x)) {
                    let images = self.combined(Model::join, &a.images, &b.images);
                    is_sinking |=
                        self.lower(&mut least[lattice.join(x, y)], images, |arena| arena.join(a.term, b.term));
                }
            }
        }
        Ok(least)
    }

    fn lift_factors(&mut self, order: &Poset, meter: &mut Meter) -> Result<(), Stop> {
        let (ascending, mut numbers) = (order.ascending(), HashMap::new());
        self.lines = Some(Vec::new());
        for place in 0..self.factors.len() {
            let (lattice, least) = (self.factors[place].lattice.clone(), self.preimages(place, &ascending, meter)?);
            let points: Vec<_> = irreducibles(&lattice).into_iter().map(|(point, _)| point).collect();
            let number = |tuple: &Tuple| {
                *numbers
                    .entry(tuple.images.clone())
                    .or_insert_with(|| (self.irreducibles.push(tuple.clone()), self.irreducibles.len() - 1).1)
            };
            let lifted: Vec<_> = points.iter().flat_map(|&point| &least[point]).map(number).collect();
            let lift = |set: &[usize]| set.iter().map(|&point| lifted[point]).collect::<Vec<_>>();
            meter.fits(4 * self.irreducibles.len() * self.factors.len())?;
            meter.spend(lattice.size.pow(2) * points.len().pow(2))?;
            if !is_modular(&lattice) {
                self.lines = None;
                self.implications
                    .extend(basis(&lattice, &points).iter().map(|(premises, gained)| (lift(premises), lift(gained))));
                continue;
            }
            for line in lines(&lattice, &points).iter().map(|line| lift(line)) {
                let pairs = (0..line.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
                self.implications.extend(pairs.map(|(a, b)| (vec![line[a], line[b]], line.clone())));
                self.lines.iter_mut().for_each(|lines| lines.push(line.clone()));
            }
        }
        Ok(())
    }

    /// Unless it is a semilattice, its elements are the closed sets of this system.
    pub fn system(&self) -> System {
        let covers = self.order.covers().into_iter().map(|(low, high)| (vec![high], vec![low]));
        System::new(self.irreducibles.len(), covers.chain(self.implications.iter().cloned()))
    }
}

impl Variety {
    /// The size of the free structure, without listing it.
    pub fn count(&self, given: &Presentation, meter: &mut Meter) -> Result<BigUint, Obstacle> {
        match self {
            Self::Semilattice => Ok(given.system().count(meter)? - 1u8),
            Self::Boolean => {
                let atoms = given.system().count(meter)?;
                let exponent = u32::try_from(&atoms).ok().filter(|&atoms| atoms <= ATOM_LIMIT);
                let too_long = || {
                    Obstacle::Refused(format!(
                        "it has 2^{atoms} elements, and the limit for writing that out is 2^{ATOM_LIMIT}"
                    ))
                };
                Ok(BigUint::from(1u8) << exponent.ok_or_else(too_long)?)
            }
            _ => Ok(Free::new(self, given, meter)?.system().count(meter)?),
        }
    }
}
