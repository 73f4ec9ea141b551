//! How the members of a long sequent can be shared between two premises, without trying every way.
//!
//! A premise needs a member if it fails without it in the two-element algebra, at the least values that make the
//! other members true. That is tested for all members at once, one in each bit.

use hashbrown::HashMap;
use ortho_logic::{Arena, Node, Term};
use ortho_support::bits::first;

/// The ways for more members than this are too many to try.
const FREE_LIMIT: u32 = 20;

/// The members without which `list` and `more` do not give `goal`, and the work of finding them.
pub fn needed(arena: &Arena, list: &[Term], more: &[Term], goal: Term, hypotheses: &[[Term; 2]]) -> (u64, usize) {
    let terms = arena.subterms([list, more, &[goal], hypotheses.as_flattened()].concat());
    let places: HashMap<_, _> = terms.iter().zip(0..).collect();
    let at = |term: &Term| -> usize { places[term] };
    let parts: Vec<_> = terms
        .iter()
        .map(|&term| <[Term; 2]>::try_from(arena.arguments(term)).map_or([0; 2], |pair| pair.each_ref().map(at)))
        .collect();
    let (mut wanted, mut holds, mut work) = (vec![0u64; terms.len()], vec![0u64; terms.len()], 100 * terms.len());
    list.iter().enumerate().for_each(|(position, member)| wanted[at(member)] |= !(1 << position));
    more.iter().for_each(|member| wanted[at(member)] = !0);
    loop {
        let before = wanted.clone();
        for (place, (&term, &[a, b])) in terms.iter().zip(&parts).enumerate() {
            holds[place] = match arena.node(term) {
                Node::Zero => 0,
                Node::One => !0,
                Node::Meet(_) | Node::Product(_) => holds[a] & holds[b],
                Node::Join(_) => holds[a] | holds[b],
                Node::Residuum(_) => !holds[a] | holds[b],
                _ => wanted[place],
            };
        }
        hypotheses.iter().for_each(|[low, high]| wanted[at(high)] |= holds[at(low)]);
        for (place, (&term, &[a, b])) in terms.iter().zip(&parts).enumerate().rev() {
            let lacking = wanted[place] & !holds[place];
            match arena.node(term) {
                Node::Meet(_) | Node::Product(_) => [a, b].into_iter().for_each(|part| wanted[part] |= wanted[place]),
                Node::Join(_) => wanted[a] |= lacking,
                Node::Residuum(_) => wanted[b] |= lacking,
                _ => {}
            }
        }
        work += 8 * terms.len();
        if wanted == before {
            let unmet = wanted.iter().zip(&holds).fold(0, |unmet, (wanted, holds)| unmet | wanted & !holds);
            return (!unmet & !holds[at(&goal)] & first(list.len()), work);
        }
    }
}

/// The sets of members with all of `inside` and none of `outside`, in ascending order. Of equal members that are
/// free to go either way, the first are taken.
pub fn ways(list: &[Term], inside: u64, outside: u64) -> impl Iterator<Item = u64> + use<> {
    let mut groups: Vec<(Term, u64)> = Vec::new();
    for (position, &member) in list.iter().enumerate().filter(|entry| (inside | outside) >> entry.0 & 1 == 0) {
        match groups.iter_mut().find(|group| group.0 == member) {
            Some(group) => group.1 |= 1 << position,
            None => groups.push((member, 1 << position)),
        }
    }
    let is_feasible = inside & outside == 0 && groups.len() <= FREE_LIMIT as usize;
    std::iter::successors(is_feasible.then_some(inside), move |&mask| {
        let place = groups.iter().position(|group| group.1 & !mask != 0)?;
        let (full, rest) = (groups[..place].iter().fold(0, |all, group| all | group.1), groups[place].1 & !mask);
        Some(mask & !full | 1 << rest.trailing_zeros())
    })
}
