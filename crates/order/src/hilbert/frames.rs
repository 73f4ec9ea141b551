//! Reads instances of the laws of Hilbert space off a table.
//!
//! Each law speaks of frames: orthogonal entries whose join lies above one entry, the anchor.

use crate::Table;
use ortho_logic::{Family, Lit};
use ortho_structures::states::Balance;
use ortho_support::bits::Matrix;
use ortho_support::cliques;
use ortho_support::meter::{Meter, Stop};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// The most frames of two parts that are kept for an anchor, and the most frames in all. The cheapest are kept.
const PAIR_LIMIT: usize = 64;
const FRAME_LIMIT: usize = 200;
/// A linear program with more orthogonal triples, or more orthogonal sets in all, takes longer than a round of growth.
const TRIPLE_LIMIT: usize = 150;
const SET_LIMIT: usize = 2000;

pub type Instance = (Family, Vec<Lit>);

/// The joins of two orthogonal entries, each with its parts. The cheapest come first.
pub fn orthogonal_joins(table: &Table) -> Vec<(Lit, [Lit; 2])> {
    let joins = table.descriptions.iter().map(|description| (description.join.lit, description.parts));
    let mut joins: Vec<_> =
        joins.filter(|(join, [a, b])| table.order.le(*a, !*b) && ![*a, *b].contains(join)).collect();
    joins.sort_by_key(|&(join, [a, b])| table.cost(join) + table.cost(a) + table.cost(b));
    joins
}

pub struct Frames<'a> {
    table: &'a Table,
    joins: &'a [(Lit, [Lit; 2])],
    anchor: Lit,
    /// The frames of two parts, each in both orders.
    pairs: Vec<[Lit; 2]>,
    /// The pairs, and what comes of splitting their parts further.
    pub all: Vec<Vec<Lit>>,
}

impl<'a> Frames<'a> {
    pub fn new(table: &'a Table, joins: &'a [(Lit, [Lit; 2])], anchor: Lit, meter: &mut Meter) -> Result<Self, Stop> {
        let above = joins.iter().filter(|join| table.order.le(anchor, join.0)).map(|join| join.1);
        let pairs: Vec<_> =
            above.filter(|pair| !pair.iter().any(|&part| table.order.le(anchor, part))).take(PAIR_LIMIT).collect();
        let (mut all, mut next) = (Vec::from_iter(pairs.iter().map(|pair| pair.to_vec())), 0);
        meter.spend(100 + 5 * joins.len())?;
        while let Some(frame) = all.get(next).cloned().filter(|_| all.len() < FRAME_LIMIT) {
            next += 1;
            meter.spend(5 * joins.len() + 20 * all.len())?;
            for (join, parts) in joins.iter().filter(|join| frame.contains(&join.0)) {
                let mut finer: Vec<_> = frame.iter().filter(|&part| part != join).chain(parts).copied().collect();
                finer.sort_unstable();
                all.extend((!all.contains(&finer)).then_some(finer));
            }
        }
        Ok(Self { table, joins, anchor, pairs: pairs.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect(), all })
    }

    /// For each step from a frame `a | b` to one `c | d` with `b` orthogonal to `c`, the shortest cycle through it,
    /// unless `b | c` is known to lie above the anchor. The shortest come first.
    pub fn godowski(&self, meter: &mut Meter) -> Result<Vec<Instance>, Stop> {
        let (order, nodes, mut found) = (&self.table.order, &self.pairs, BTreeMap::new());
        let leads = |from: usize, to: usize| order.le(nodes[from][1], !nodes[to][0]);
        for start in 0..nodes.len() {
            let (mut parents, mut queue) = (vec![None; nodes.len()], VecDeque::from([start]));
            while let Some(last) = queue.pop_front() {
                meter.spend(50 + 4 * nodes.len())?;
                let [b, c] = [nodes[last][1], nodes[start][0]];
                if leads(last, start) && !self.table.find_join(b, c).is_some_and(|join| order.le(self.anchor, join)) {
                    let mut cycle: Vec<_> = std::iter::successors(Some(last), |&node| parents[node]).collect();
                    cycle[1..].reverse();
                    let values: Vec<_> = cycle.iter().flat_map(|&node| nodes[node]).collect();
                    found.entry([b.min(c), b.max(c)]).or_insert((Family::Godowski(cycle.len()), values));
                }
                for next in (0..nodes.len()).filter(|&next| next != start && leads(last, next)) {
                    if parents[next].is_none() {
                        parents[next] = Some(last);
                        queue.push_back(next);
                    }
                }
            }
        }
        let mut found: Vec<_> =
            found.into_values().filter(|instance| (2..=Family::LIMIT).contains(&(instance.1.len() / 2))).collect();
        found.sort_by_key(|instance| instance.1.len());
        Ok(found)
    }

    /// The frames `a | b` and `a | c`, as `a`, `b` and `c`, for which `a | (b & c)` is not known to be one.
    pub fn overlapping(&self) -> Vec<[Lit; 3]> {
        let (table, nodes, mut found) = (self.table, &self.pairs, Vec::new());
        for (place, &[a, b]) in nodes.iter().enumerate() {
            for &[_, c] in nodes[..place].iter().filter(|other| other[0] == a) {
                let join = table.find_join(!b, !c).and_then(|outside| table.find_join(a, !outside));
                found.extend((!join.is_some_and(|join| table.order.le(self.anchor, join))).then_some([a, b, c]));
            }
        }
        found
    }

    /// For each frame in which at least two parts lie in other pairs too: those pairs, and the other parts. The
    /// largest come first.
    pub fn mayet(&self, aim: Lit) -> Vec<(Vec<Lit>, Vec<Lit>)> {
        let mut found = Vec::new();
        for frame in &self.all {
            let (mut paired, mut rest) = (Vec::new(), Vec::new());
            for &a in frame {
                // A partner above the whole rest of the frame says no more than the frame does.
                let is_new = |b| !frame.contains(&b) && !frame.iter().all(|&x| x == a || self.table.order.le(x, b));
                let partners = self.pairs.iter().copied().filter(|pair| pair[0] == a && is_new(pair[1]));
                match partners.min_by_key(|pair| !self.table.order.le(pair[1], aim)) {
                    Some(pair) => paired.extend(pair),
                    None => rest.push(a),
                }
            }
            found.extend((2..=Family::LIMIT).contains(&(paired.len() / 2)).then_some((paired, rest)));
        }
        found.sort_by_key(|instance| std::cmp::Reverse(instance.0.len()));
        found
    }

    /// The law that says why each state that gives the anchor the weight 1 gives it to `aim` too, if the table shows
    /// that. With `is_thorough`, any three orthogonal entries whose join is 1 count as a frame.
    pub fn mayet_godowski(&self, aim: Lit, is_thorough: bool, meter: &mut Meter) -> Result<Option<Instance>, Stop> {
        let (table, mut frames) = (self.table, self.all.clone());
        let above = table.literals().filter(|&lit| table.cost(lit) == 1 && table.order.le(self.anchor, lit));
        frames.extend(above.take(PAIR_LIMIT).map(|lit| vec![lit]));
        if is_thorough {
            frames.extend(self.joins.iter().take(TRIPLE_LIMIT).map(|&(join, [a, b])| vec![a, b, !join]));
            let parts: BTreeSet<_> = frames.iter().flatten().map(|lit| Lit::of(lit.entry())).collect();
            frames.extend(parts.into_iter().map(|part| vec![part, !part]));
        }
        let lits: BTreeSet<_> =
            frames.iter().flatten().copied().chain([!aim]).filter(|&lit| lit != Lit::ZERO).collect();
        let lits = Vec::from_iter(lits);
        let places = |frame: &Vec<Lit>| frame.iter().filter_map(|lit| lits.binary_search(lit).ok()).collect();
        let (left, mut right): (Vec<Vec<_>>, Vec<_>) = (frames.iter().map(places).collect(), Vec::new());
        let Ok(surplus) = lits.binary_search(&!aim) else { return Ok(None) };
        let orthogonal = Matrix::from_fn(lits.len(), |a, b| a != b && table.order.le(lits[a], !lits[b]));
        meter.spend(5 * lits.len() * lits.len())?;
        cliques::maximal(&orthogonal, meter, |set| (right.push(set), right.len() < SET_LIMIT).1)?;
        let balance = Balance::find(lits.len(), [&left, &right], Some(surplus), meter)?;
        Ok(balance.and_then(|balance| balance.equation([&left, &right], surplus)).map(|equation| {
            let (equation, places) = equation.renumbered();
            (Family::MayetGodowski(equation), places.into_iter().map(|place| lits[place]).collect())
        }))
    }
}
