//! Places the elements of an order in layers, with few crossings (Sugiyama, Tagawa and Toda, 1981).
//!
//! An element stands halfway between its height and its depth, which makes N5 a pentagon. A cover
//! that skips layers takes up a place in each.

use super::plane::{Position, distance_to_segment};
use ortho_structures::model::Poset;

/// Pairs of edges that the search for an arrangement may look at.
const EFFORT: usize = 20_000_000;
const CLEARANCE: f64 = 0.17;

struct Layers {
    rows: Vec<Vec<usize>>,
    /// For each vertex, its neighbours in the layer below and in the layer above.
    neighbours: Vec<[Vec<usize>; 2]>,
    x: Vec<f64>,
}

impl Layers {
    fn place(&mut self, row: usize) {
        let middle = (self.rows[row].len() - 1) as f64 / 2.0;
        self.rows[row].iter().enumerate().for_each(|(position, &vertex)| self.x[vertex] = position as f64 - middle);
    }

    /// The crossings between the edges of `a` and those of `b`, if `a` stands to the left.
    fn crossings(&self, a: usize, b: usize) -> usize {
        let on = |side: usize| {
            self.neighbours[a][side]
                .iter()
                .map(|&p| self.neighbours[b][side].iter().filter(|&&q| self.x[q] < self.x[p]).count())
                .sum::<usize>()
        };
        on(0) + on(1)
    }

    fn total(&self) -> usize {
        self.rows
            .iter()
            .flat_map(|row| {
                (0..row.len()).flat_map(move |right| (0..right).map(move |left| self.crossings(row[left], row[right])))
            })
            .sum()
    }

    /// Sorts each layer by the mean place of its neighbours, then swaps neighbours while that helps.
    fn improve(&mut self) {
        for side in [0, 1, 0, 1] {
            for step in 0..self.rows.len() {
                let row = if side == 0 { step } else { self.rows.len() - 1 - step };
                let (x, neighbours) = (&self.x, &self.neighbours);
                let mean = |vertex: usize| match &neighbours[vertex][side][..] {
                    [] => x[vertex],
                    list => list.iter().map(|&other| x[other]).sum::<f64>() / list.len() as f64,
                };
                self.rows[row].sort_by(|&a, &b| mean(a).total_cmp(&mean(b)));
                self.place(row);
            }
        }
        for row in (0..8).flat_map(|_| 0..self.rows.len()).collect::<Vec<_>>() {
            for right in 1..self.rows[row].len() {
                let [a, b] = [right - 1, right].map(|position| self.rows[row][position]);
                if self.crossings(b, a) < self.crossings(a, b) {
                    self.rows[row].swap(right - 1, right);
                    self.x.swap(a, b);
                }
            }
        }
    }
}

pub fn layout(order: &Poset, covers: &[(usize, usize)]) -> Vec<Position> {
    let (heights, depths) = (order.heights(), order.dual().heights());
    let top = heights.iter().copied().max().unwrap_or(0);
    let levels: Vec<_> = heights.iter().zip(&depths).map(|(height, depth)| height + top - depth).collect();
    let used: Vec<_> = levels.iter().copied().collect::<std::collections::BTreeSet<_>>().into_iter().collect();
    let row_of = |element: usize| used.partition_point(|&level| level < levels[element]);
    let mut layers = Layers {
        rows: vec![Vec::new(); used.len()],
        neighbours: vec![Default::default(); order.size()],
        x: Vec::new(),
    };
    (0..order.size()).for_each(|element| layers.rows[row_of(element)].push(element));
    for &(low, high) in covers {
        let mut below = low;
        for row in row_of(low) + 1..=row_of(high) {
            let above = if row == row_of(high) { high } else { layers.neighbours.len() };
            if above != high {
                layers.neighbours.push(Default::default());
                layers.rows[row].push(above);
            }
            layers.neighbours[below][1].push(above);
            layers.neighbours[above][0].push(below);
            below = above;
        }
    }
    layers.x = vec![0.0; layers.neighbours.len()];
    let (mut random, mut best) = (fastrand::Rng::with_seed(0), (usize::MAX, Vec::new()));
    for _ in 0..(EFFORT / (1 + layers.x.len() + covers.len()).pow(2) / 8).clamp(1, 40) {
        (0..used.len()).for_each(|row| layers.place(row));
        layers.improve();
        let total = layers.total();
        if total < best.0 {
            best = (total, layers.x.clone());
        }
        if total == 0 {
            break;
        }
        layers.rows.iter_mut().for_each(|row| random.shuffle(row));
    }
    // A narrow diagram is widened, and a wide one made taller.
    let widest = layers.rows.iter().map(Vec::len).max().unwrap_or(1) as f64;
    let (wide, tall) = (if widest <= 2.0 { 1.6 } else { 1.1 }, (widest / (2.0 * top.max(1) as f64)).max(1.0));
    let mut positions: Vec<_> =
        (0..order.size()).map(|element| [best.1[element] * wide, levels[element] as f64 / 2.0 * tall]).collect();
    // An edge through a third element would show covers that are not there.
    for element in
        (0..3 * order.size()).map(|turn| turn % order.size()).filter(|_| order.size() * covers.len() < EFFORT / 100)
    {
        let foreign = || covers.iter().filter(|cover| cover.0 != element && cover.1 != element);
        let is_clear = |at: &Position| {
            foreign().all(|&(low, high)| distance_to_segment(*at, positions[low], positions[high]) > CLEARANCE)
        };
        let [x, y] = positions[element];
        positions[element] =
            [0.0, 0.2, -0.2, 0.35, -0.35].map(|shift| [x + shift, y]).into_iter().find(is_clear).unwrap_or([x, y]);
    }
    positions
}
