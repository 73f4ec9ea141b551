//! The rows and columns of tables, with the constraints on each that Mace4's negative propagation needs.
//!
//! If an instance has reduced to `f(2, g(3)) = 4`, then `g(3)` loses each value `x` for which `f(2, x)` is not 4.

use super::ground::Symbol;
use std::sync::Arc;

/// The line of a cell that has none. It never gets a demand.
const NO_LINE: (usize, usize) = (0, 0);

/// The constraint that a line has `value`, or another if not `is_equal`, at the place that the cell `inner` holds.
#[derive(Clone, Copy)]
pub struct Demand {
    pub inner: u32,
    pub value: u8,
    pub is_equal: bool,
}

impl Demand {
    pub fn rules_out(self, value: u8) -> bool {
        (value == self.value) != self.is_equal
    }
}

#[derive(Clone)]
pub struct Lines {
    /// For each cell of a table of one or two arguments: its row and its column, each with its place there.
    pub through: Arc<[[(u32, u8); 2]]>,
    pub demands: Vec<Vec<Demand>>,
    /// The lines in the order in which they got their demands.
    pub trail: Vec<u32>,
}

impl Lines {
    pub fn new(symbols: &[Symbol], size: usize) -> Self {
        let (mut through, mut count) = (Vec::new(), 1);
        for &Symbol { arity, .. } in symbols {
            let of_cell = |cell: usize| match (count + cell / size, cell % size) {
                row if arity == 1 => [row, NO_LINE],
                row if arity == 2 => [row, (count + size + cell % size, cell / size)],
                _ => [NO_LINE; 2],
            };
            let all = (0..size.pow(arity as u32)).map(of_cell);
            through.extend(all.map(|lines| lines.map(|(line, place)| (line as u32, place as u8))));
            count += [0, 1, 2 * size].get(arity).unwrap_or(&0);
        }
        Self { through: through.into(), demands: vec![Vec::new(); count], trail: Vec::new() }
    }

    pub fn add(&mut self, line: u32, demand: Demand) {
        self.demands[line as usize].push(demand);
        self.trail.push(line);
    }

    /// Takes back all but the first `kept` of the trail.
    pub fn undo(&mut self, kept: usize) {
        self.trail.drain(kept..).for_each(|line| _ = self.demands[line as usize].pop());
    }
}
