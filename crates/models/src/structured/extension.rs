//! Extensions of a model by a linear one: `(x, s) * (y, t) = (x * y, as + bt + c(x, y))` for a cocycle `c`.
//!
//! Such an operation obeys an identity of both models just if `c` solves a linear equation for each assignment in the
//! base. With `c = 0` it is the product of the two.

use super::candidates::is_free;
use crate::finite::Ground;
use fastrand::Rng;
use ortho_support::meter::{Meter, Stop};
use ortho_support::mix;

/// Assignments give equations until this many in a row have added nothing.
const STEADY: usize = 40;
/// The most values of a cocycle, over all symbols. Elimination takes the cube of it.
const UNKNOWN_LIMIT: usize = 400;
/// The rounds of an invariant. Three tell the groups of up to nine elements apart.
const REFINEMENTS: usize = 3;
/// The cocycles that are drawn for one base and fibre. If any breaks a given identity, then at least half of them do.
const COCYCLES: usize = 8;

/// A model of the clauses with variables, as a table for each symbol.
pub struct Base {
    pub size: usize,
    /// Isomorphic models have the same, and few others do.
    pub invariant: u64,
    tables: Vec<Vec<usize>>,
}

/// A linear model over Z/p, as the factor of each argument of each symbol.
pub struct Fibre {
    pub prime: usize,
    pub factors: Vec<Vec<usize>>,
}

impl Base {
    pub fn new(ground: &Ground, size: usize, value: impl Fn(usize, &mut dyn Iterator<Item = usize>) -> usize) -> Self {
        let table = |symbol: usize| {
            let arity = ground.symbols[symbol].arity as u32;
            (0..size.pow(arity))
                .map(|cell| value(symbol, &mut (0..arity).rev().map(|place| cell / size.pow(place) % size)))
                .collect()
        };
        let tables = Vec::from_iter((0..ground.symbols.len()).map(table));
        Self { size, invariant: invariant(ground, size, &tables), tables }
    }
}

/// The sum of the elements' colours after some rounds of refinement. The goal's constants play no part.
fn invariant(ground: &Ground, size: usize, tables: &[Vec<usize>]) -> u64 {
    let (mut colours, mut entry) = (vec![0u64; size], Vec::new());
    for _ in 0..REFINEMENTS {
        let old = colours.clone();
        for (symbol, table) in tables.iter().enumerate().filter(|&(symbol, _)| !is_free(ground, symbol)) {
            for (cell, &value) in table.iter().enumerate() {
                entry.clear();
                entry.extend(
                    (0..ground.symbols[symbol].arity as u32).map(|at| cell / size.pow(at) % size).chain([value]),
                );
                let first = |x: &usize| entry.iter().take_while(|&other| other != x).count() as u64;
                let hash = entry.iter().fold(symbol as u64, |hash, x| mix(hash ^ old[*x]).wrapping_add(first(x)));
                (1..).zip(&entry).for_each(|(place, &x)| colours[x] = colours[x].wrapping_add(mix(mix(hash) ^ place)));
            }
        }
    }
    colours.into_iter().map(mix).fold(0, u64::wrapping_add)
}

/// Adds a multiple of one row to another, modulo the prime.
fn add(row: &mut [u8], other: &[u8], times: usize, prime: usize) {
    row.iter_mut()
        .zip(other)
        .for_each(|(entry, &other)| *entry = ((usize::from(*entry) + times * usize::from(other)) % prime) as u8);
}

type Arguments<'a> = &'a mut dyn Iterator<Item = usize>;

/// The extensions by random cocycles, each as the value of a symbol at some arguments. There are none if a cocycle has too
/// many unknowns.
pub fn extended<'a>(
    ground: &Ground,
    base: &'a Base,
    Fibre { prime, factors }: &'a Fibre,
    random: &mut Rng,
    meter: &mut Meter,
) -> Result<Vec<impl Fn(usize, Arguments) -> usize + use<'a>>, Stop> {
    let starts =
        Vec::from_iter(base.tables.iter().scan(0, |next, table| Some(std::mem::replace(next, *next + table.len()))));
    let (unknowns, prime) = (base.tables.iter().map(Vec::len).sum::<usize>(), *prime);
    if unknowns > UNKNOWN_LIMIT {
        return Ok(Vec::new());
    }
    // Each row has 1 at its pivot, and 0 at the pivots of the rows before it.
    let (mut rows, mut steady, mut registers): (Vec<(usize, Vec<u8>)>, _, _) = (Vec::new(), 0, Vec::new());
    // The first two variables run through all their values, since an axiom of so few may need each instance.
    for round in 0.. {
        if steady >= STEADY && round >= base.size.pow(2) {
            break;
        }
        steady += 1;
        for code in ground.clauses.iter().filter(|code| code.is_identity()) {
            // A register holds an element of the base, and its part in the fibre as a linear form in the unknowns.
            registers.clear();
            let values = [round, round / base.size].into_iter().chain(std::iter::repeat_with(|| random.usize(..)));
            registers.extend(values.take(code.variables).map(|value| (value % base.size, vec![0; unknowns])));
            code.evaluate(&mut registers, (0, Vec::new()), |lookup, registers| {
                let (cell, mut form) = (
                    lookup.arguments.iter().fold(0, |cell, &at| cell * base.size + registers[at].0),
                    vec![0; unknowns],
                );
                form[starts[lookup.symbol] + cell] = 1;
                lookup
                    .arguments
                    .iter()
                    .zip(&factors[lookup.symbol])
                    .for_each(|(&at, &factor)| add(&mut form, &registers[at].1, factor, prime));
                (base.tables[lookup.symbol][cell], form)
            });
            let mut row = registers[code.tests[0].sides[0]].1.clone();
            add(&mut row, &registers[code.tests[0].sides[1]].1, prime - 1, prime);
            for (pivot, other) in &rows {
                if let entry @ 1.. = usize::from(row[*pivot]) {
                    add(&mut row, other, prime - entry, prime);
                    meter.spend(3 * unknowns)?;
                }
            }
            meter.spend(6 * unknowns * registers.len())?;
            if let Some(pivot) = row.iter().position(|&entry| entry > 0) {
                let (inverse, mut scaled) =
                    ((1..prime).find(|inverse| inverse * usize::from(row[pivot]) % prime == 1), vec![0; unknowns]);
                add(&mut scaled, &row, inverse.unwrap_or(1), prime);
                rows.push((pivot, scaled));
                steady = 0;
            }
        }
    }
    meter.spend(COCYCLES * unknowns * rows.len() / 2)?;
    // The first is the product, which a random cocycle seldom gives.
    let extension = |draw: usize| {
        let free = (0..unknowns).map(|_| random.usize(..prime) * draw.min(1));
        let (mut cocycle, starts) = (Vec::from_iter(free), starts.clone());
        for (pivot, row) in rows.iter().rev() {
            let sum: usize = row.iter().zip(&cocycle).map(|(&entry, value)| usize::from(entry) * value).sum();
            cocycle[*pivot] = (cocycle[*pivot] + prime - sum % prime) % prime;
        }
        move |symbol: usize, arguments: &mut dyn Iterator<Item = usize>| {
            let (cell, sum) = arguments
                .zip(&factors[symbol])
                .fold((0, 0), |(cell, sum), (x, factor)| (cell * base.size + x / prime, sum + factor * (x % prime)));
            base.tables[symbol][cell] * prime + (sum + cocycle[starts[symbol] + cell]) % prime
        }
    };
    Ok((0..COCYCLES).map(extension).collect())
}
