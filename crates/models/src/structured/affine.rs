//! Models in which each operation is a sum of endomorphisms of its arguments and a constant.
//!
//! An identity of affine operations also holds of their linear parts, so those are chosen first.

use super::candidates::{INSTANCE_LIMIT, is_free, with_goal_values};
use super::extension::{Base, Fibre, extended};
use super::modules::{self, Kind, Module, is_prime};
use crate::code::Code;
use crate::finite::Ground;
use fastrand::Rng;
use ortho_structures::model::Model;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Progress;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The work for one module. With one binary operation that is enough for all its pairs of maps.
const MODULE_WORK: u64 = 25_000_000;
/// A false identity of affine operations fails at half of the points or more, so few pass this many.
const POINTS: usize = 12;
/// The linear models of one module that get constants, and the choices of constants for each.
const LINEAR_LIMIT: usize = 200;
const OFFSET_TRIALS: usize = 8;
/// The largest base and the largest fibre of an extension, and how many of each size are kept.
const BASE_LIMIT: usize = 9;
const FIBRE_LIMIT: usize = 7;
const KEPT: usize = 12;

/// For each symbol, the position of the map for each argument.
type Linear = Vec<Vec<usize>>;

pub struct Affine {
    ground: Ground,
    /// The modules that are left, the next one last.
    kinds: Vec<Kind>,
    bases: Vec<Base>,
    fibres: Vec<Fibre>,
    /// The extensions that are not yet tried, the smallest first: the size, the base and the fibre.
    pairs: BinaryHeap<Reverse<[usize; 3]>>,
    random: Rng,
}

/// The operations of one choice of maps and constants.
struct Operations<'a> {
    module: &'a Module,
    linear: Linear,
    offsets: Vec<usize>,
}

impl Operations<'_> {
    #[inline]
    fn value(&self, symbol: usize, arguments: impl Iterator<Item = usize>) -> usize {
        let Module { size, sums, maps } = self.module;
        arguments
            .zip(&self.linear[symbol])
            .fold(self.offsets[symbol], |sum, (x, &map)| sums[sum * size + usize::from(maps[map][x])].into())
    }

    /// Whether the clause holds at some random points.
    fn may_obey(
        &self,
        code: &Code,
        registers: &mut Vec<usize>,
        random: &mut Rng,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        for _ in 0..POINTS {
            registers.clear();
            registers.resize_with(code.variables, || random.usize(..self.module.size));
            code.evaluate(registers, 1, |lookup, registers| {
                self.value(lookup.symbol, lookup.arguments.iter().map(|&at| registers[at]))
            });
            meter.spend(7 * registers.len())?;
            if !code.holds(registers) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Affine {
    pub fn new(ground: Ground) -> Self {
        let (mut kinds, (bases, fibres, pairs)) = (modules::kinds(), Default::default());
        kinds.reverse();
        Self { ground, kinds, bases, fibres, pairs, random: Rng::with_seed(0) }
    }

    /// Adds the linear operations that obey the identities, by backtracking over the maps of one argument after another.
    fn solve(&mut self, module: &Module, found: &mut Vec<Linear>, meter: &mut Meter) -> Result<(), Stop> {
        let Ground { symbols, clauses, .. } = &self.ground;
        let places = Vec::from_iter(
            (0..symbols.len()).flat_map(|symbol| (0..symbols[symbol].arity).map(move |argument| (symbol, argument))),
        );
        // The identities that can be tested once each place has its map.
        let mut due = vec![Vec::new(); places.len()];
        for code in clauses.iter().filter(|code| code.is_identity()) {
            let last = places.iter().rposition(|place| code.lookups.iter().any(|lookup| lookup.symbol == place.0));
            due.get_mut(last.unwrap_or(0)).into_iter().for_each(|identities| identities.push(code));
        }
        let linear = symbols.iter().map(|symbol| vec![0; symbol.arity]).collect();
        let (mut operations, mut registers) =
            (Operations { module, linear, offsets: vec![0; symbols.len()] }, Vec::new());
        // For each place under way, the number of maps that it has tried.
        let mut tried = Vec::from_iter(places.first().map(|_| 0));
        while let Some(map) = tried.pop() {
            let (depth, mut obeys) = (tried.len(), map < module.maps.len() && found.len() < LINEAR_LIMIT);
            if obeys {
                tried.push(map + 1);
                operations.linear[places[depth].0][places[depth].1] = map;
            }
            for code in &due[depth] {
                obeys = obeys && operations.may_obey(code, &mut registers, &mut self.random, meter)?;
            }
            meter.spend(10)?;
            match obeys {
                true if depth + 1 == places.len() => found.push(operations.linear.clone()),
                true => tried.push(0),
                false => {}
            }
        }
        Ok(())
    }

    /// Tries constants for linear operations, and keeps the small models of the general clauses for extensions.
    fn complete(&mut self, module: &Module, linear: Linear, meter: &mut Meter) -> Result<Option<Model>, Stop> {
        let (size, mut registers) = (module.size, Vec::new());
        if size <= FIBRE_LIMIT
            && is_prime(size)
            && self.fibres.iter().filter(|fibre| fibre.prime == size).count() < KEPT
        {
            self.pairs.extend(
                self.bases.iter().zip(0..).map(|(base, at)| Reverse([base.size * size, at, self.fibres.len()])),
            );
            self.fibres.push(Fibre { prime: size, factors: linear.clone() });
        }
        let mut operations = Operations { module, linear, offsets: vec![0; self.ground.symbols.len()] };
        'trials: for trial in 0..OFFSET_TRIALS {
            let ground = &self.ground;
            for symbol in (0..ground.symbols.len()).filter(|&symbol| trial > 0 && !is_free(ground, symbol)) {
                operations.offsets[symbol] = if trial == 1 { 1 } else { self.random.usize(..size) };
            }
            for code in ground.clauses.iter().filter(|code| code.variables > 0) {
                if !operations.may_obey(code, &mut registers, &mut self.random, meter)? {
                    continue 'trials;
                }
            }
            let value = |symbol: usize, arguments: &mut dyn Iterator<Item = usize>| operations.value(symbol, arguments);
            if let Some(model) = with_goal_values(ground, size, value, &mut self.random, meter)? {
                return Ok(Some(model));
            }
            let base = (size <= BASE_LIMIT && trial < 2).then(|| Base::new(&self.ground, size, value));
            base.into_iter().for_each(|base| self.keep(base));
        }
        Ok(None)
    }

    fn keep(&mut self, base: Base) {
        let alike = Vec::from_iter(self.bases.iter().filter(|kept| kept.size == base.size).map(|kept| kept.invariant));
        if alike.len() < KEPT && !alike.contains(&base.invariant) {
            let pairs =
                self.fibres.iter().zip(0..).map(|(fibre, at)| Reverse([base.size * fibre.prime, self.bases.len(), at]));
            self.pairs.extend(pairs);
            self.bases.push(base);
        }
    }

    fn fits(&self, size: usize) -> bool {
        self.ground.extent(size).iter().all(|&count| count <= INSTANCE_LIMIT)
    }

    /// Tries the next module.
    pub fn try_module(&mut self, meter: &mut Meter) -> Result<Progress<Model>, Stop> {
        let Some(module) = self.kinds.pop().map(Kind::module).filter(|module| self.fits(module.size)) else {
            self.kinds.clear();
            return Ok(Progress::Exhausted);
        };
        meter.spend(40 * module.size * module.size + 20 * module.size * module.maps.len())?;
        let mut found = Vec::new();
        meter.turn(MODULE_WORK, |meter| self.solve(&module, &mut found, meter))?;
        for linear in found {
            if let Some(model) = self.complete(&module, linear, meter)? {
                return Ok(Progress::Found(model));
            }
        }
        Ok(Progress::More)
    }

    /// Tries the smallest extension that is left, or else a module, which may bring more. A small extension is a base in
    /// its turn, so that nilpotent algebras are reached.
    pub fn try_extension(&mut self, meter: &mut Meter) -> Result<Progress<Model>, Stop> {
        let Some(Reverse([size, base, fibre])) = self.pairs.pop().filter(|pair| self.fits(pair.0[0])) else {
            return self.try_module(meter);
        };
        let Self { ground, bases, fibres, random, .. } = self;
        let mut larger = Vec::new();
        for value in extended(ground, &bases[base], &fibres[fibre], random, meter)? {
            if let Some(model) = with_goal_values(ground, size, &value, random, meter)? {
                return Ok(Progress::Found(model));
            }
            larger.extend((size <= BASE_LIMIT).then(|| Base::new(ground, size, value)));
        }
        larger.into_iter().for_each(|base| self.keep(base));
        Ok(Progress::More)
    }
}
