//! Commutation in orthomodular lattices, and the theorem of Foulis and Holland: three elements
//! distribute if one of them commutes with the other two.
//!
//! Comparable elements commute, and what commutes with two elements commutes with their join. These
//! facts are lemmas that the plain search proves, so the checker needs no rule for them.

use super::inequalities::complements;
use super::log::{Instance, Reason};
use super::style::Distribution;
use super::table::{Description, Placed, Table};
use hashbrown::HashSet;
use ortho_evidence::{Lemma, Source};
use ortho_logic::{Lit, Signed};
use ortho_support::bits::{self, Matrix};
use ortho_support::meter::{Meter, Stop};
use std::sync::{Arc, LazyLock};

/// The commutator `k` is the same term to the checker when an argument is complemented. The
/// variables appear in alphabetical order.
pub const THEOREMS: &str = "theory oml
def k(x, y) := ((x & y) | (x & y')) | ((x' & y) | (x' & y'))
goal commute_below: a <= b ==> 1 <= k(a, b)
goal commute_symmetric: 1 <= k(a, b) ==> 1 <= k(b, a)
goal commute_join: 1 <= k(a, b), 1 <= k(a, c), d = b | c ==> 1 <= k(a, d)
goal foulis_holland_1: 1 <= k(a, b), 1 <= k(a, c), d <= a, d <= b | c ==> d <= (a & b) | (a & c)
goal foulis_holland_2: 1 <= k(a, b), 1 <= k(a, c), d <= b, d <= a | c ==> d <= (b & a) | (b & c)";
const BELOW: usize = 0;
const SYMMETRIC: usize = 1;
const JOIN: usize = 2;
const DISTRIBUTES: usize = 3;
/// The number of passes over the descriptions that close the relation under joins. More find little.
const PASSES: usize = 3;
/// Commutation is not tracked in tables with more entries.
pub const ENTRY_LIMIT: usize = 3000;

/// The proofs of [`THEOREMS`], which are found when one is first cited.
pub type Theorems = LazyLock<Vec<Arc<Lemma>>>;

/// Which entries of a saturated table commute, and why.
pub struct Commutation {
    theorems: &'static Theorems,
    /// The relation, in the rows and columns of the positive literals.
    relation: Matrix,
    /// For entries `x` and `y`, the number from 1 of the description of `y` whose parts commute with `x`, or else 0.
    origins: Vec<u32>,
    size: usize,
    explained: HashSet<[usize; 2]>,
}

/// `meet = x & (y | z)`, where the element at `centre` among the three commutes with the others.
struct Triple {
    score: (u32, u64),
    meet: Lit,
    elements: [Lit; 3],
    centre: usize,
}

impl Commutation {
    pub fn new(table: &Table, theorems: &'static Theorems, meter: &mut Meter) -> Result<Self, Stop> {
        let (order, size) = (&table.order, table.entries.len());
        let (mut relation, mut origins) = (Matrix::new(2 * size), vec![0; size * size]);
        meter.spend(size * size / 4)?;
        for lit in table.literals().filter(|lit| !lit.is_negated()) {
            let related = order.up(lit).iter().zip(order.up(!lit)).map(|(a, b)| a | b);
            let words = relation.row_mut(lit.index()).iter_mut().zip(related);
            words.for_each(|(word, related)| *word = (related | complements(related)) & 0x5555_5555_5555_5555);
        }
        let mut gained = vec![0; relation.size().div_ceil(64)];
        for (description, number) in (0..PASSES).flat_map(|_| table.descriptions.iter().zip(1..)) {
            let [a, b, join] =
                [description.parts[0], description.parts[1], description.join.lit].map(|lit| 2 * lit.entry());
            let rows = relation.row(a).iter().zip(relation.row(b)).zip(relation.row(join));
            gained.iter_mut().zip(rows).for_each(|(word, ((a, b), old))| *word = a & b & !old);
            bits::union_with(relation.row_mut(join), &gained);
            for other in bits::members(&gained) {
                relation.set(other, join);
                origins[join / 2 * size + other / 2] = number;
            }
            meter.spend(10 + gained.len() + 5 * bits::count(&gained))?;
        }
        Ok(Self { theorems, relation, origins, size, explained: HashSet::new() })
    }

    fn cite(&self, theorem: usize, values: &[Placed], premises: Vec<[Signed; 2]>) -> Reason {
        let (source, values) = (Source::Lemma(self.theorems[theorem].clone()), values.iter().map(|x| x.term).collect());
        Reason::Instance(Instance { source, values, part: 0, premises }.into())
    }

    /// Entries that are newer than the relation are not known to commute.
    pub fn holds(&self, a: Lit, b: Lit) -> bool {
        a.entry().max(b.entry()) < self.size && self.relation.get(2 * a.entry(), 2 * b.entry())
    }

    /// The inequality that says that two entries commute.
    fn statement(table: &mut Table, pair: [usize; 2]) -> [Signed; 2] {
        let [x, y] = pair.map(|entry| table.placed(Lit::of(entry)).term);
        let arena = table.proof.arena();
        let [with, without] = [x, !x].map(|x| {
            let [a, b] = [y, !y].map(|y| !arena.signed_join(!x, !y));
            arena.signed_join(a, b)
        });
        [Signed::ONE, arena.signed_join(with, without)]
    }

    /// Puts the reasons for a pair into the log, and returns its statement.
    fn explain(&mut self, table: &mut Table, goal: [Lit; 2]) -> [Signed; 2] {
        let mut open = vec![goal.map(Lit::entry)];
        while let Some(&pair @ [x, y]) = open.last() {
            let origin = |x: usize, y: usize| {
                self.origins[y * self.size + x].checked_sub(1).map(|index| table.descriptions[index as usize])
            };
            let [a, b] = pair.map(|entry| table.placed(Lit::of(entry)));
            let (description, is_swapped) = (origin(x, y), origin(y, x).is_some());
            let needed = description.map_or_else(
                || vec![[y, x]; is_swapped.into()],
                |known| known.parts.map(|part| [x, part.entry()]).to_vec(),
            );
            if !self.explained.contains(&pair) && needed.iter().any(|pair| !self.explained.contains(pair)) {
                open.extend(needed);
                continue;
            }
            open.pop();
            if !self.explained.insert(pair) {
                continue;
            }
            let mut premises: Vec<_> = needed.into_iter().map(|pair| Self::statement(table, pair)).collect();
            let why = match description {
                Some(description) => {
                    let (parts, whole) =
                        (description.parts.map(|part| table.placed(part)), table.placed(description.join.lit));
                    let join = table.join(parts, 0).term;
                    premises.extend([[whole.term, join], [join, whole.term]]);
                    self.cite(JOIN, &[a, parts[0], parts[1], whole], premises)
                }
                None if is_swapped => self.cite(SYMMETRIC, &[b, a], premises),
                None => {
                    let is_ordered = |[a, b]: &[Placed; 2]| table.order.le(a.lit, b.lit);
                    let [a, b] = [[a, b], [a, !b], [!a, b]].into_iter().find(is_ordered).unwrap_or([!a, !b]);
                    self.cite(BELOW, &[a, b], vec![[a.term, b.term]])
                }
            };
            let [one, commutator] = Self::statement(table, pair);
            table.note(one, commutator, why);
        }
        Self::statement(table, goal.map(Lit::entry))
    }

    /// The meets with a join that distribute, and whose distributed form the table lacks.
    fn triples(&self, table: &Table, style: Distribution, meter: &mut Meter) -> Result<Vec<Triple>, Stop> {
        let (joins, order, mut triples) = (table.joins(style.fan_out), &table.order, Vec::new());
        let find_meet = |a: Lit, b: Lit| table.find_join(!a, !b).map(|join| !join);
        for Description { join, parts, .. } in table.descriptions.iter().filter(|d| !d.parts.contains(&d.join.lit)) {
            let (meet, [p, q]) = (!join.lit, parts.map(|part| !part));
            let splits = |x: Lit, join: Lit| joins[join.index()].iter().map(move |parts| (x, parts));
            for (x, &[y, z]) in splits(p, q).chain(splits(q, p)) {
                meter.spend(10)?;
                let [xy, xz, yz] = [(x, y), (x, z), (y, z)].map(|(a, b)| self.holds(a, b));
                let Some(centre) = [xy && xz, xy && yz, xz && yz].iter().position(|&is| is) else { continue };
                meter.spend(40)?;
                let parts = [find_meet(x, y), find_meet(x, z)];
                let missing = parts.iter().filter(|part| part.is_none()).count() as u32;
                let score = match parts {
                    _ if parts.contains(&Some(meet)) => continue,
                    [Some(a), Some(b)] if table.find_join(a, b) == Some(meet) => continue,
                    [Some(a), Some(b)] if order.missing_bound(meet, [a, b]).is_some() => 0,
                    _ => {
                        let costs = [table.cost(meet), table.cost(x) + table.cost(y) + table.cost(z), missing];
                        style.weights.iter().zip(costs).map(|(weight, cost)| weight * cost).sum()
                    }
                };
                let score = (score, table.lot([x, y]) ^ table.lot([x, z]));
                triples.push(Triple { score, meet, elements: [x, y, z], centre });
            }
        }
        triples.sort_by_key(|triple| triple.score);
        Ok(triples)
    }

    /// Applies the theorem wherever it relates existing entries, and at the best other places up to its share of
    /// `batch`.
    pub fn distribute(
        &mut self,
        table: &mut Table,
        style: Distribution,
        batch: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let triples = self.triples(table, style, meter)?;
        let productive = triples.partition_point(|triple| triple.score.0 == 0);
        for Triple { score, meet, elements, centre } in triples.into_iter().take(productive + batch * style.share / 10)
        {
            let ([x, y, z], meet) = (elements.map(|lit| table.placed(lit)), table.placed(meet));
            if let (0, Some(a), Some(b)) = (score.0, table.find_join(!x.lit, !y.lit), table.find_join(!x.lit, !z.lit))
                && table.order.missing_bound(meet.lit, [!a, !b]).is_none()
            {
                continue;
            }
            let values = [[x, y, z], [y, x, z], [z, x, y]][centre];
            let mut premises = [1, 2].map(|other| self.explain(table, [values[0].lit, values[other].lit])).to_vec();
            premises.extend([[meet.term, x.term], [meet.term, table.join([y, z], 0).term]]);
            let cost = table.cost(meet.lit) + style.surcharge;
            let parts = [y, z].map(|part| !table.join([!x, !part], cost));
            let why = self.cite(DISTRIBUTES + centre.min(1), &[values[0], values[1], values[2], meet], premises);
            table.bound_by_join(meet, parts, false, why, cost);
            meter.spend(2000)?;
            table.pay(meter)?;
        }
        Ok(())
    }
}
