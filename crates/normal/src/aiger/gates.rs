//! Builds binary gates for normal forms, by greedy extraction of common pairs: the pair of inputs that occurs in the
//! most meets gets a gate, and this is repeated.

use crate::{Forms, Head};
use hashbrown::HashMap;
use ortho_logic::{Lit, Term};
use std::collections::BinaryHeap;

/// The pairs of a longer meet are too many to count.
const LENGTH_LIMIT: usize = 64;

pub struct Gates {
    /// The entries after the forms.
    pairs: Vec<[Lit; 2]>,
    forms: usize,
    known: HashMap<[Lit; 2], Lit>,
}

fn sorted([a, b]: [Lit; 2]) -> [Lit; 2] {
    [a.min(b), a.max(b)]
}

impl Gates {
    fn gate(&mut self, pair: [Lit; 2]) -> Lit {
        *self.known.entry(sorted(pair)).or_insert_with(|| {
            self.pairs.push(pair);
            Lit::of(self.forms + self.pairs.len() - 1)
        })
    }

    /// Replaces each pair that saves a gate by that gate.
    fn share(&mut self, meets: &mut [Vec<Lit>]) {
        let mut holders: HashMap<[Lit; 2], Vec<u32>> = HashMap::new();
        for (parts, meet) in meets.iter().zip(0..).filter(|(parts, _)| parts.len() <= LENGTH_LIMIT) {
            for (place, &a) in parts.iter().enumerate() {
                parts[..place].iter().for_each(|&b| holders.entry(sorted([a, b])).or_default().push(meet));
            }
        }
        let saving = |this: &Self, pair: &[Lit; 2], count: usize| {
            (count + usize::from(this.known.contains_key(pair))).saturating_sub(1)
        };
        let mut queue: BinaryHeap<_> = holders
            .iter()
            .map(|(pair, meets)| (saving(self, pair, meets.len()), *pair))
            .filter(|entry| entry.0 > 0)
            .collect();
        while let Some((promised, pair)) = queue.pop() {
            let Some(mut sharing) = holders.remove(&pair) else { continue };
            sharing.retain(|&meet| pair.iter().all(|part| meets[meet as usize].contains(part)));
            let saved = saving(self, &pair, sharing.len());
            if saved < promised {
                queue.extend((saved > 0).then_some((saved, pair)));
                holders.insert(pair, sharing);
                continue;
            }
            let (gate, mut new) = (self.gate(pair), Vec::new());
            for meet in sharing {
                let parts = &mut meets[meet as usize];
                parts.retain(|part| !pair.contains(part));
                new.extend(
                    parts
                        .iter()
                        .map(|&part| sorted([part, gate]))
                        .inspect(|&pair| holders.entry(pair).or_default().push(meet)),
                );
                parts.push(gate);
            }
            new.sort_unstable();
            new.dedup();
            queue.extend(
                new.into_iter()
                    .map(|pair| (saving(self, &pair, holders[&pair].len()), pair))
                    .filter(|entry| entry.0 > 0),
            );
        }
    }

    /// The gates in AIGER's numbering, each with its smaller input first, and the roots.
    /// `parts` has each join that they need, with the literals whose meet is its complement.
    pub fn of(
        forms: &Forms,
        parts: Vec<(usize, Vec<Lit>)>,
        roots: &[Lit],
        inputs: &[Term],
    ) -> (Vec<[Lit; 2]>, Vec<Lit>) {
        let mut gates = Self { pairs: Vec::new(), forms: forms.len(), known: HashMap::with_capacity(forms.len()) };
        let (mut tops, mut long, mut meets) = (vec![Lit::ZERO; forms.len()], Vec::new(), Vec::new());
        for (form, parts) in parts {
            if let [a, b] = parts[..] {
                tops[form] = !gates.gate([a, b]);
            } else {
                long.push(form);
                meets.push(parts);
            }
        }
        gates.share(&mut meets);
        // Meets that were too long for that still share their beginnings.
        let mut uses = vec![0u32; 2 * (forms.len() + gates.pairs.len())];
        meets.iter().flatten().for_each(|part| uses[part.index()] += 1);
        meets.iter_mut().for_each(|parts| parts.sort_by_key(|part| std::cmp::Reverse(uses[part.index()])));
        for (form, parts) in long.into_iter().zip(meets) {
            tops[form] = !parts.into_iter().reduce(|a, b| gates.gate([a, b])).unwrap_or(Lit::ONE);
        }
        let places: HashMap<_, _> = inputs.iter().zip(1..).collect();
        let mut numbers: Vec<_> = (0..forms.len())
            .map(|form| {
                if let Head::Var(term) = forms.head(form) {
                    Some(Lit::of(places[&term]))
                } else {
                    (form == 0).then_some(Lit::ZERO)
                }
            })
            .collect();
        numbers.resize(forms.len() + gates.pairs.len(), None);
        let number =
            |numbers: &[Option<Lit>], lit: Lit| numbers[lit.entry()].map(|number| number.negated_if(lit.is_negated()));
        let (mut open, mut written): (Vec<_>, _) = (roots.iter().rev().map(|root| root.entry()).collect(), Vec::new());
        while let Some(&entry) = open.last() {
            let parts = entry.checked_sub(forms.len()).map_or_else(|| [tops[entry]; 2], |gate| gates.pairs[gate]);
            match parts.map(|part| number(&numbers, part)) {
                _ if numbers[entry].is_some() => drop(open.pop()),
                [Some(top), _] if entry < forms.len() => numbers[entry] = Some(top),
                [Some(a), Some(b)] => {
                    written.push([a.min(b), a.max(b)]);
                    numbers[entry] = Some(Lit::of(inputs.len() + written.len()));
                }
                [first, _] => open.push(parts[usize::from(first.is_some())].entry()),
            }
        }
        (written, roots.iter().filter_map(|&root| number(&numbers, root)).collect())
    }
}
