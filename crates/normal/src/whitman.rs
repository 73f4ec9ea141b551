//! The order of the free lattice over the literals, by Whitman's conditions with a memo.
//!
//! There is a subgoal for each pair of forms, so the time is quadratic. Values in chains and in the
//! two-element lattice refute most pairs at once: if `x <= y`, then it holds under every valuation.

use super::forms::{Forms, Head, term_of};
use hashbrown::{HashMap, HashTable};
use ortho_evidence::{Builder, Fact};
use ortho_logic::{Lit, Signed};
use ortho_support::meter::{Meter, Stop};
use ortho_support::mix;

/// A literal's values under fixed random valuations.
#[derive(Clone, Copy)]
struct Valuations {
    /// In a chain, where a variable and its complement are independent.
    levels: [u8; 32],
    bits: [u64; 4],
}

impl Valuations {
    const BOTTOM: Self = Self { levels: [0; 32], bits: [0; 4] };
    const TOP: Self = Self { levels: [u8::MAX; 32], bits: [u64::MAX; 4] };

    fn combine(self, other: &Self, level: impl Fn(u8, u8) -> u8, word: impl Fn(u64, u64) -> u64) -> Self {
        Self {
            levels: std::array::from_fn(|lane| level(self.levels[lane], other.levels[lane])),
            bits: std::array::from_fn(|lane| word(self.bits[lane], other.bits[lane])),
        }
    }

    #[inline]
    fn is_below(&self, other: &Self) -> bool {
        self.bits.iter().zip(&other.bits).fold(0, |stray, (a, b)| stray | a & !b) == 0
            && self.levels.iter().zip(&other.levels).fold(true, |all, (a, b)| all & (a <= b))
    }
}

#[derive(Default)]
pub struct Whitman {
    samples: Vec<Valuations>,
    /// The pairs that are decided. An entry is twice the key of `[x, y]`, plus one if `x <= y`.
    memo: HashTable<u64>,
    /// Pairs under way, each with its next subgoal.
    stack: Vec<([Lit; 2], usize)>,
    facts: HashMap<[Lit; 2], Fact>,
}

/// A pair and its contrapositive share a key.
fn key([x, y]: [Lit; 2]) -> u64 {
    let (x, y) = (x, y).min((!y, !x));
    u64::from(x.0) << 31 | u64::from(y.0)
}

/// Whether all subgoals of a pair must hold, or else one.
fn needs_all(forms: &Forms, [x, y]: [Lit; 2]) -> bool {
    forms.is_join(x) || forms.is_join(!y)
}

/// The subgoal at a position, and whether it comes from taking a meet apart.
fn subgoal(forms: &Forms, [x, y]: [Lit; 2], position: usize) -> Option<([Lit; 2], bool)> {
    let items = |lit: Lit| if forms.is_join(lit) { forms.items(lit.entry()) } else { &[] };
    if forms.is_join(x) {
        return items(x).get(position).map(|&item| ([item, y], false));
    }
    if forms.is_join(!y) {
        return items(!y).get(position).map(|&item| ([x, !item], true));
    }
    match items(!x).get(position) {
        Some(&item) => Some(([!item, y], true)),
        None => items(y).get(position - items(!x).len()).map(|&item| ([x, item], false)),
    }
}

/// Whether `y` is 1 or has `x` among its joinands.
fn is_joinand(forms: &Forms, x: Lit, y: Lit) -> bool {
    x == y || y == Lit::ONE || (forms.is_join(y) && forms.items(y.entry()).binary_search(&x).is_ok())
}

impl Whitman {
    fn sample_new_forms(&mut self, forms: &Forms) {
        for form in self.samples.len() / 2..forms.len() {
            let items = forms.items(form).iter();
            let sample = |lit: Lit| &self.samples[lit.index()];
            let pair = match forms.head(form) {
                Head::Zero | Head::Join => [
                    items
                        .clone()
                        .fold(Valuations::BOTTOM, |all, &item| all.combine(sample(item), u8::max, |a, b| a | b)),
                    items.fold(Valuations::TOP, |all, &item| all.combine(sample(!item), u8::min, |a, b| a & b)),
                ],
                _ => {
                    let random = |lane: usize| mix((128 * form + lane) as u64);
                    [0, 1].map(|sign| Valuations {
                        levels: std::array::from_fn(|lane| random(32 * sign + lane) as u8),
                        bits: std::array::from_fn(
                            |lane| if sign == 0 { random(64 + lane) } else { !random(64 + lane) },
                        ),
                    })
                }
            };
            self.samples.extend(pair);
        }
    }

    #[inline]
    fn known(&self, forms: &Forms, pair @ [x, y]: [Lit; 2]) -> Option<bool> {
        let below = |x: Lit, y: Lit| self.samples[x.index()].is_below(&self.samples[y.index()]);
        if !below(x, y) || !below(!y, !x) {
            return Some(false);
        }
        if is_joinand(forms, x, y) || is_joinand(forms, !y, !x) {
            return Some(true);
        }
        let key = key(pair);
        self.memo.find(mix(key), |entry| entry >> 1 == key).map(|entry| entry & 1 == 1)
    }

    pub fn le(&mut self, forms: &Forms, x: Lit, y: Lit, meter: &mut Meter) -> Result<bool, Stop> {
        self.sample_new_forms(forms);
        meter.spend(10)?;
        let mut answer = self.known(forms, [x, y]);
        self.stack.clear();
        self.stack.extend(answer.is_none().then_some(([x, y], 0)));
        while let Some((pair, next)) = self.stack.last_mut() {
            meter.spend(25)?;
            let (pair, all) = (*pair, needs_all(forms, *pair));
            let result = match subgoal(forms, pair, *next) {
                _ if answer == Some(!all) => !all,
                None => all,
                Some((part, _)) => {
                    *next += 1;
                    answer = self.known(forms, part);
                    self.stack.extend(answer.is_none().then_some((part, 0)));
                    continue;
                }
            };
            if self.memo.len() == self.memo.capacity() {
                // The old table and the new one, of twice the size, exist together for a moment.
                meter.fits(3 * self.memo.allocation_size() + size_of_val(&self.samples[..]))?;
            }
            self.memo.insert_unique(mix(key(pair)), key(pair) << 1 | u64::from(result), |entry| mix(entry >> 1));
            self.stack.pop();
            answer = Some(result);
        }
        Ok(answer == Some(true))
    }

    /// Proves `x <= y`, for a pair for which it has been found to hold.
    pub fn prove(
        &mut self,
        proof: &mut Builder,
        forms: &Forms,
        terms: &[Signed],
        goal: [Lit; 2],
        meter: &mut Meter,
    ) -> Result<Fact, Stop> {
        let mut open = vec![goal];
        while let Some(&pair @ [x, y]) = open.last() {
            if self.facts.contains_key(&pair) {
                open.pop();
                continue;
            }
            let (mut parts, mut dual) = (Vec::new(), is_joinand(forms, !y, !x));
            if !dual && !is_joinand(forms, x, y) {
                for (part, from_meet) in (0..).map_while(|position| subgoal(forms, pair, position)) {
                    if needs_all(forms, pair) || (parts.is_empty() && self.le(forms, part[0], part[1], meter)?) {
                        parts.push(part);
                        dual = from_meet;
                    }
                }
            }
            meter.spend(100 * (1 + parts.len()))?;
            match parts.iter().map(|part| self.facts.get(part).copied()).collect::<Option<Vec<_>>>() {
                None => open.extend(parts),
                Some(premises) => {
                    let [left, right] = pair.map(|lit| term_of(terms, lit));
                    self.facts.insert(
                        pair,
                        if dual { proof.meet(left, right, &premises) } else { proof.join(left, right, &premises) },
                    );
                }
            }
        }
        Ok(self.facts[&goal])
    }
}
