//! Flattening loses the sharing between a meet and the meets that contain it. The shared gates of the input circuit
//! show where that sharing was, so their normal forms are used as building blocks.

use crate::{Forms, Head};
use ortho_logic::{Arena, Lit, Node, Term};

pub struct Blocks {
    /// The gates that are shared, negated or roots. Any other is an inner part of one of them.
    pub gates: Vec<Term>,
    /// For each of them, the positions of those that it contains directly and without negation.
    inner: Vec<Vec<usize>>,
}

impl Blocks {
    pub fn new(arena: &Arena, roots: &[Term]) -> Self {
        let is_meet = |term| matches!(arena.node(term), Node::Meet(_));
        let mut uses = vec![0u8; arena.len()];
        roots.iter().for_each(|root| uses[root.index()] = 2);
        for term in arena.terms().rev() {
            let weight = if uses[term.index()] == 0 { 0 } else { 1 + u8::from(!is_meet(term)) };
            arena.arguments(term).iter().for_each(|part| uses[part.index()] = 2.min(uses[part.index()] + weight));
        }
        let (mut blocks, mut places) = (Self { gates: Vec::new(), inner: Vec::new() }, vec![0; arena.len()]);
        let mut open = Vec::new();
        for gate in arena.terms().filter(|&term| is_meet(term) && uses[term.index()] == 2) {
            let mut inner = Vec::new();
            open.extend(arena.arguments(gate));
            while let Some(part) = open.pop() {
                match (is_meet(part), uses[Term::index(part)]) {
                    (true, 2) => inner.push(places[part.index()]),
                    (true, _) => open.extend(arena.arguments(part)),
                    _ => {}
                }
            }
            places[gate.index()] = blocks.gates.len();
            blocks.gates.push(gate);
            blocks.inner.push(inner);
        }
        blocks
    }

    /// Each join that `roots` need, with the literals whose meet is its complement. `normal` has the
    /// form of each gate.
    pub fn meets(&self, forms: &Forms, normal: &[Lit], roots: &[Lit]) -> Vec<(usize, Vec<Lit>)> {
        let mut origins = vec![None; forms.len()];
        for (lit, inner) in normal.iter().zip(&self.inner).rev().filter(|(lit, _)| forms.is_join(!**lit)) {
            origins[lit.entry()] = Some(inner);
        }
        let (mut seen, mut covered) = (vec![false; forms.len()], vec![usize::MAX; 2 * forms.len()]);
        let (mut open, mut meets) = (roots.to_vec(), Vec::new());
        while let Some(form) = open.pop().map(Lit::entry) {
            if forms.head(form) != Head::Join || std::mem::replace(&mut seen[form], true) {
                continue;
            }
            let items = forms.items(form);
            let is_within = |block: &Lit| {
                let block_items = forms.items(block.entry());
                forms.is_join(!*block)
                    && block_items.len() < items.len()
                    && block_items.iter().all(|item| items.binary_search(item).is_ok())
            };
            let mut parts: Vec<_> =
                origins[form].into_iter().flatten().map(|&gate| normal[gate]).filter(is_within).collect();
            parts.sort_by_key(|block| std::cmp::Reverse(forms.items(block.entry()).len()));
            parts.retain(|block| {
                let block_items = forms.items(block.entry());
                let saves = block_items.iter().filter(|item| covered[item.index()] != form).count() > 1;
                block_items.iter().filter(|_| saves).for_each(|item| covered[item.index()] = form);
                saves
            });
            parts.extend(items.iter().filter(|item| covered[item.index()] != form).map(|&item| !item));
            open.extend(&parts);
            meets.push((form, parts));
        }
        meets
    }
}
