//! Counts closed sets by component caching, as exact model counters do. Parts of a row that no implication connects are
//! counted separately and multiplied, and their counts are cached in a table of fixed size.

use super::closure::{Component, Row, System};
use hashbrown::HashMap;
use num_bigint::BigUint;
use ortho_support::meter::{Meter, Stop};

const CACHE_BYTES: usize = 32 << 20;

/// A product of the counts of components, and those that are not in it yet.
struct Product {
    value: BigUint,
    left: Vec<Component>,
}

/// A component that is being split.
struct Split {
    component: Component,
    key: Box<[u32]>,
    mark: usize,
    /// The count without the pivot, once that is known.
    without: Option<BigUint>,
    outer: Product,
}

/// The open elements fix which clauses with one premise are left, so only the others are listed.
fn key(system: &System, component: &mut Component) -> Box<[u32]> {
    let mut long = std::mem::take(&mut component.clauses);
    long.retain(|&clause| system.clauses[clause as usize].premises.len() > 1);
    long.sort_unstable();
    component.elements.sort_unstable();
    [&component.elements[..], &[u32::MAX], &long].concat().into()
}

fn product(row: &mut Row, elements: impl IntoIterator<Item = u32>) -> Product {
    let (free, left) = row.components(elements);
    Product { value: BigUint::from(1u8) << free, left }
}

impl System {
    pub fn count(&self, meter: &mut Meter) -> Result<BigUint, Stop> {
        let mut row = Row::new(self);
        let (mut cache, mut cached, mut held) = (HashMap::<Box<[u32]>, BigUint>::new(), 0, 0);
        let (mut current, mut splits) = (product(&mut row, 0..self.size() as u32), Vec::<Split>::new());
        loop {
            row.pay(meter)?;
            if let Some(mut component) = current.left.pop() {
                let key = key(self, &mut component);
                if let Some(known) = cache.get(&key) {
                    current.value *= known;
                    continue;
                }
                held += 8 * key.len();
                meter.fits(held)?;
                let mark = row.mark();
                row.decide(component.pivot, false);
                let outer = std::mem::replace(&mut current, product(&mut row, component.elements.iter().copied()));
                splits.push(Split { component, key, mark, without: None, outer });
                continue;
            }
            let Some(mut split) = splits.pop() else { return Ok(current.value) };
            row.undo(split.mark);
            if split.without.is_none() && row.decide(split.component.pivot, true) {
                split.without = Some(current.value);
                current = product(&mut row, split.component.elements.iter().copied());
                splits.push(split);
                continue;
            }
            row.undo(split.mark);
            let count = current.value + split.without.unwrap_or_default();
            current = split.outer;
            current.value *= &count;
            held -= 8 * split.key.len();
            cached += 128 + 4 * split.key.len() + count.bits() as usize / 8;
            if cached > CACHE_BYTES {
                cache.clear();
                cached = 0;
            }
            cache.insert(split.key, count);
        }
    }
}
