//! The subdirectly irreducible lattices that a poset can generate within a variety.
//!
//! By Jónsson's lemma they are the quotients of sublattices of the lattices that generate the variety.
//! A finite lattice has one such quotient for each join-irreducible: keep the join-irreducibles that
//! it depends on (Freese, Ježek and Nation, "Free Lattices", chapter 2).

use super::{Obstacle, System};
use crate::model::{Element, Model, Poset, Table, well_known};
use hashbrown::{HashMap, HashSet};
use ortho_support::bits::{self, Matrix, members};
use ortho_support::meter::{Meter, Stop};
use std::sync::Arc;

const FACTOR_LIMIT: usize = 20_000;

/// A lattice, and the images of the generators, which generate it.
#[derive(Clone)]
pub struct Factor {
    pub lattice: Arc<Model>,
    pub labels: Vec<Element>,
}

/// Each join-irreducible element with its one lower cover.
pub fn irreducibles(lattice: &Model) -> Vec<(usize, usize)> {
    let under = |x: usize| {
        (0..lattice.size).filter(|&y| y != x && lattice.le(y, x)).fold(lattice.zero, |a, b| lattice.join(a, b))
    };
    (0..lattice.size).map(|x| (x, under(x))).filter(|(x, cover)| x != cover).collect()
}

/// The sublattice that `seeds` generate, numbered in the order of discovery, and the place of each element.
fn sublattice(lattice: &Model, seeds: impl Iterator<Item = usize>) -> (Model, Vec<Option<usize>>) {
    let (mut found, mut places) = (Vec::new(), vec![None; lattice.size]);
    let mut add =
        |found: &mut Vec<usize>, x: usize| _ = places[x].get_or_insert_with(|| (found.push(x), found.len() - 1).1);
    seeds.for_each(|seed| add(&mut found, seed));
    let mut next = 0;
    while let Some(&x) = found.get(next) {
        for other in 0..next {
            [lattice.meet(x, found[other]), lattice.join(x, found[other])]
                .into_iter()
                .for_each(|new| add(&mut found, new));
        }
        next += 1;
    }
    (image(lattice, &found, |x| places[x].unwrap_or(0)), places)
}

/// The lattice on `elements`, whose operations are those of `lattice` followed by `place`.
fn image(lattice: &Model, elements: &[usize], place: impl Fn(usize) -> usize) -> Model {
    let table = |of: fn(&Model, usize, usize) -> usize| {
        Table::binary(elements.len(), |x, y| place(of(lattice, elements[x], elements[y])))
    };
    Model { known: lattice.known, ..Model::new(elements.len(), table(Model::meet), table(Model::join)) }
}

/// Each subdirectly irreducible quotient, with the class of each element.
fn quotients(lattice: &Model, meter: &mut Meter) -> Result<Vec<(Model, Vec<usize>)>, Stop> {
    let points = irreducibles(lattice);
    let mut depends = Matrix::new(points.len());
    for (column, &(q, under)) in points.iter().enumerate() {
        for x in (0..lattice.size).filter(|&x| lattice.le(under, x) && !lattice.le(q, x)) {
            let gained = |&row: &usize| lattice.le(points[row].0, lattice.join(q, x)) && !lattice.le(points[row].0, x);
            (0..points.len()).filter(gained).for_each(|row| depends.set(row, column));
            meter.spend(3 * points.len())?;
        }
    }
    let (depends, mut seen, mut found) = (depends.closure(), HashSet::new(), Vec::new());
    for kept in (0..points.len()).map(|point| depends.row(point)).filter(|kept| seen.insert(*kept)) {
        let (mut classes, mut chosen) = (HashMap::new(), Vec::new());
        let mut class_of = |x: usize| {
            let key: Vec<_> = members(kept).filter(|&point| lattice.le(points[point].0, x)).collect();
            *classes.entry(key).or_insert_with(|| (chosen.push(x), chosen.len() - 1).1)
        };
        let class: Vec<_> = (0..lattice.size).map(&mut class_of).collect();
        meter.spend(lattice.size * (50 + bits::count(kept) + chosen.len()))?;
        found.push((image(lattice, &chosen, |x| class[x]), class));
    }
    Ok(found)
}

/// Factors, of which no two differ by an isomorphism that respects the labels.
#[derive(Default)]
struct Collection {
    factors: Vec<Factor>,
    lattices: HashMap<Table, Arc<Model>>,
    seen: HashSet<(Table, Vec<Element>)>,
}

impl Collection {
    fn add(&mut self, lattice: &Model, labels: &[usize], meter: &mut Meter) -> Result<(), Obstacle> {
        meter.spend(300 + 10 * (lattice.size * lattice.size + labels.len()))?;
        // The order of discovery depends on the labels alone, so it is a canonical numbering.
        let (lattice, places) = sublattice(lattice, labels.iter().copied());
        let labels: Vec<_> = labels.iter().map(|&label| places[label].unwrap_or(0) as Element).collect();
        if self.seen.insert((lattice.join.clone(), labels.clone())) {
            self.factors.push(Factor {
                lattice: self.lattices.entry(lattice.join.clone()).or_insert(lattice.into()).clone(),
                labels,
            });
        }
        within_limit(&self.factors)
    }

    fn finish(mut self) -> Vec<Factor> {
        self.factors.sort_by_key(|factor| factor.lattice.size);
        self.factors
    }
}

fn within_limit(factors: &[Factor]) -> Result<(), Obstacle> {
    if factors.len() <= FACTOR_LIMIT {
        Ok(())
    } else {
        Err(Obstacle::Refused(format!("it has more than the limit of {FACTOR_LIMIT} subdirect factors")))
    }
}

/// The factors of a lattice that its first `generators` elements generate.
pub fn of_lattice(lattice: &Model, generators: usize, meter: &mut Meter) -> Result<Vec<Factor>, Obstacle> {
    let mut collection = Collection::default();
    quotients(lattice, meter)?
        .iter()
        .try_for_each(|(quotient, class)| collection.add(quotient, &class[..generators], meter))?;
    Ok(collection.finish())
}

/// Tries every order-preserving map from the poset into each lattice.
pub fn of_variety(order: &Poset, lattices: &[Model], meter: &mut Meter) -> Result<Vec<Factor>, Obstacle> {
    let (mut collection, points, covers) = (Collection::default(), order.ascending(), order.dual());
    let covers_of = |&point: &usize| {
        let mut set = Vec::new();
        covers.upper_covers(point, &mut set);
        Vec::from_iter(members(&set))
    };
    let lower_covers = Vec::from_iter(points.iter().map(covers_of));
    for lattice in lattices {
        let (mut labels, mut open) = (vec![0; points.len()], Vec::from_iter(Some(0..lattice.size)));
        let mut by_image = HashMap::new();
        while let (depth, Some(values)) = (open.len().wrapping_sub(1), open.last_mut()) {
            meter.spend(20)?;
            let Some(value) =
                values.find(|&value| lower_covers[depth].iter().all(|&low| lattice.le(labels[low], value)))
            else {
                open.pop();
                continue;
            };
            labels[points[depth]] = value;
            if open.len() < points.len() {
                open.push(0..lattice.size);
                continue;
            }
            let (known, places) = match by_image.entry(bits::set_of(lattice.size, labels.iter().copied())) {
                hashbrown::hash_map::Entry::Occupied(entry) => entry.into_mut(),
                hashbrown::hash_map::Entry::Vacant(entry) => {
                    let (generated, places) = sublattice(lattice, labels.iter().copied());
                    meter.spend(20 * generated.size * generated.size)?;
                    let found = quotients(&generated, meter)?
                        .into_iter()
                        .map(|(quotient, class)| (quotient, class, HashSet::new()));
                    entry.insert((found.collect::<Vec<_>>(), places))
                }
            };
            for (quotient, class, tried) in known {
                let images: Vec<_> = labels.iter().map(|&label| class[places[label].unwrap_or(0)]).collect();
                meter.spend(50 + 4 * images.len())?;
                if !tried.contains(&images) {
                    collection.add(quotient, &images, meter)?;
                    tried.insert(images);
                }
            }
            if by_image.len() > FACTOR_LIMIT {
                by_image.clear();
            }
        }
    }
    Ok(collection.finish())
}

/// Two-element factors, in which a closed set is labelled 0: one for each closed set if `all`, and
/// otherwise for those that are no intersection of larger ones.
pub fn two_valued(system: &System, all: bool, meter: &mut Meter) -> Result<Vec<Factor>, Obstacle> {
    let (two, mut factors, mut clock) = (well_known("C2").map(Arc::new), Vec::new(), meter.clone());
    system.sets(meter, |set| {
        let mut labels = vec![1; system.size()];
        set.iter().for_each(|&element| labels[element] = 0);
        let mut above = bits::set_of(system.size(), 0..system.size());
        for outside in (0..system.size()).filter(|&element| !all && labels[element] == 1) {
            let closed = system.close(set.iter().copied().chain([outside]));
            bits::intersect_with(&mut above, &bits::set_of(system.size(), closed));
            clock.spend(100 + 10 * system.size())?;
        }
        factors.extend(
            two.clone().filter(|_| all || bits::count(&above) > set.len()).map(|lattice| Factor { lattice, labels }),
        );
        within_limit(&factors)
    })?;
    Ok(factors)
}
