//! Kripke frames, whose up-sets are a Heyting algebra.

use super::{Model, Poset};
use hashbrown::HashMap;
use ortho_logic::{Arena, Formula, Node, Problem, Term};
use ortho_support::bits::{self, contains, is_subset};
use ortho_support::meter::{Meter, Stop};
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub struct Kripke {
    /// Each world comes before those above it.
    pub order: Poset,
    /// The worlds at which each variable and each application of an `op` holds.
    pub values: Vec<(Term, Vec<usize>)>,
}

impl Kripke {
    /// The frame of a finite Heyting algebra: its join-irreducible elements, from the top down.
    pub fn of(model: &Model, problem: &Problem, assignment: &BTreeMap<String, usize>) -> Self {
        let (arena, lattice) = (&problem.arena, model.poset());
        let covers = lattice.covers();
        let mut worlds = lattice.ascending();
        worlds.retain(|&element| covers.iter().filter(|cover| cover.1 == element).count() == 1);
        worlds.reverse();
        let (roots, size) = (problem.goal.terms(), worlds.len());
        let elements = model.values(arena, &roots, assignment);
        let value = |term: Term| {
            let element = elements.get(&term).filter(|_| matches!(arena.node(term), Node::Var(_) | Node::Op(..)))?;
            Some((term, (0..size).filter(|&world| model.le(worlds[world], *element)).collect()))
        };
        let values = arena.subterms(roots.iter().copied()).into_iter().filter_map(value).collect();
        Self { order: Poset::from_fn(size, |low, high| model.le(worlds[high], worlds[low])), values }
    }

    /// The worlds at which each of `terms` holds, as far as it has a value. Each comes after its arguments.
    pub fn sets(&self, arena: &Arena, terms: &[Term]) -> HashMap<Term, Vec<u64>> {
        let size = self.order.size();
        let mut sets: HashMap<_, _> =
            self.values.iter().map(|(term, worlds)| (*term, bits::set_of(size, worlds.iter().copied()))).collect();
        for &term in terms {
            let parts = arena.arguments(term).iter().map(|part| sets.get(part)).collect::<Option<Vec<_>>>();
            let Some(parts) = parts else { continue };
            let mix =
                |both: fn(u64, u64) -> u64| Vec::from_iter(parts[0].iter().zip(parts[1]).map(|(&a, &b)| both(a, b)));
            let set = match arena.node(term) {
                Node::Zero => bits::set_of(size, []),
                Node::One => bits::set_of(size, 0..size),
                Node::Meet(_) | Node::Product(_) => mix(|a, b| a & b),
                Node::Join(_) => mix(|a, b| a | b),
                Node::Residuum(_) => {
                    let fine = mix(|a, b| !a | b);
                    bits::set_of(size, (0..size).filter(|&world| is_subset(self.order.0.row(world), &fine)))
                }
                _ => continue,
            };
            sets.insert(term, set);
        }
        sets
    }

    fn without(&self, gone: usize) -> Self {
        let old = |world: usize| world + usize::from(world >= gone);
        let kept = |worlds: &[usize]| {
            worlds.iter().filter(|&&world| world != gone).map(|&world| world - usize::from(world > gone)).collect()
        };
        Self {
            order: Poset::from_fn(self.order.size() - 1, |low, high| self.order.le(old(low), old(high))),
            values: self.values.iter().map(|(term, worlds)| (*term, kept(worlds))).collect(),
        }
    }

    /// Leaves out each world without which the goal still fails.
    pub fn prune(&mut self, Problem { arena, goal, .. }: &Problem, meter: &mut Meter) -> Result<(), Stop> {
        let terms = arena.subterms(goal.terms());
        for world in (0..self.order.size()).rev() {
            meter.spend(terms.len() * (100 + 4 * self.order.size()) + 4 * self.order.size().pow(2))?;
            let smaller = self.without(world);
            let sets = smaller.sets(arena, &terms);
            let holds = |formula: &Formula| formula.inequalities().iter().all(|(a, b)| is_subset(&sets[a], &sets[b]));
            if goal.hypotheses.iter().all(holds) && !holds(&goal.claim) {
                *self = smaller;
            }
        }
        Ok(())
    }

    /// The algebra, if it has at most `limit` elements, and the element for each of the values.
    pub fn algebra(&self, limit: usize) -> Option<(Model, Vec<usize>)> {
        let size = self.order.size();
        let mut sets = vec![bits::set_of(size, [])];
        for world in (0..size).rev() {
            let is_ready = |set: &&Vec<u64>| {
                bits::members(self.order.0.row(world)).all(|above| above == world || contains(set, above))
            };
            let mut larger: Vec<_> = sets.iter().filter(is_ready).cloned().collect();
            larger.iter_mut().for_each(|set| bits::insert(set, world));
            sets.extend(larger);
            if sets.len() > limit {
                return None;
            }
        }
        sets.sort_by_key(|set| bits::count(set));
        let mut model = Poset::from_fn(sets.len(), |x, y| is_subset(&sets[x], &sets[y])).lattice().ok()?;
        model.set_product(model.meet.clone());
        let element =
            |value: &(Term, Vec<usize>)| sets.iter().position(|set| bits::members(set).eq(value.1.iter().copied()));
        Some((model, self.values.iter().map(element).collect::<Option<_>>()?))
    }
}
