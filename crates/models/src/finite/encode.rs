//! The MACE-style encoding of the models of one size as a SAT problem, for clauses on which learning pays.
//!
//! Each cell and each nested ground term has a propositional variable for each value, in the manner of Tseitin.
//! Instances share their subterms, which has the effect of clause splitting in Claessen and Sörensson, "New Techniques
//! that Improve MACE-style Finite Model Finding". Their static symmetry breaking applies to the first cells.

use super::ground::Ground;
use super::sorts::{SORT_LIMIT, Sorts};
use crate::code::Code;
use hashbrown::HashMap;
use ortho_logic::Lit;
use ortho_sat::Solver;
use ortho_structures::model::Model;
use ortho_support::bits::ones;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Progress;
use std::sync::Arc;

/// The work of one step while clauses are added.
const STEP: u64 = 1_000_000;
/// Symmetry is broken on this many cells for each element. Later ones seldom see a new element.
const ORDERED_CELLS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Value {
    Known(usize),
    /// The propositional variable that says that the value is 0. Those for the other values follow it.
    Open(usize),
}

pub struct Encoding {
    ground: Arc<Ground>,
    size: usize,
    solver: Solver,
    terms: HashMap<(usize, Vec<Value>), Value>,
    /// The clause and the instance to add next.
    next: (usize, usize),
}

impl Encoding {
    /// An upper bound on the number of propositional clauses.
    pub fn extent(ground: &Ground, size: usize) -> usize {
        let of_clause = |code: &Code| {
            let mut supports: Vec<u64> = (0..code.variables).map(|variable| 1 << (variable % 64)).chain([0]).collect();
            let mut count = size.saturating_pow(code.variables as u32 + 1);
            for lookup in &code.lookups {
                supports.push(lookup.arguments.iter().fold(0, |all, &register| all | supports[register]));
                let open = lookup.arguments.iter().filter(|&&register| register > code.variables).count() as u32;
                count = count
                    .saturating_add(size.saturating_pow(supports[supports.len() - 1].count_ones() + open.max(1) + 1));
            }
            count
        };
        ground.clauses.iter().map(of_clause).fold(0, usize::saturating_add)
    }

    /// `pinned` has the size and the tables that are fixed. Symmetry is broken only if `is_symmetric`.
    pub fn new(ground: &Arc<Ground>, pinned: &Model, is_symmetric: bool) -> Self {
        let size = pinned.size;
        let mut encoding =
            Self { ground: ground.clone(), size, solver: Solver::new(false), terms: HashMap::new(), next: (0, 0) };
        for (number, symbol) in ground.symbols.iter().enumerate() {
            for (cell, &value) in symbol.table(pinned).iter().flat_map(|table| table.values.iter().enumerate()) {
                encoding.terms.insert((number, encoding.arguments(number, cell)), Value::Known(value.into()));
            }
        }
        let shells = (0..size).flat_map(|top| ground.shell(size, top).map(move |cell| (top, cell)));
        let cells = shells.filter(|(_, (symbol, _))| is_symmetric && !ground.symbols[*symbol].is_predicate());
        let (sorts, mut earlier) = (ground.inferred_sorts(), <[Vec<usize>; SORT_LIMIT]>::default());
        let mut named = [0; SORT_LIMIT];
        for (top, (symbol, cell)) in cells.take(ORDERED_CELLS * size) {
            let Value::Open(first) = encoding.apply(symbol, encoding.arguments(symbol, cell)) else { continue };
            // The least-number heuristic: a value that is no argument yet is used only after the one below it.
            let Sorts { arguments, result } = sorts[symbol];
            ones(arguments).for_each(|sort| named[sort] = top + 1);
            let earlier = &mut earlier[result];
            for value in named[result] + 1..size {
                let predecessors = earlier.iter().map(|other| Lit::of(other + value - 1));
                encoding.solver.add(predecessors.chain([!Lit::of(first + value)]));
            }
            earlier.push(first);
        }
        encoding
    }

    fn arguments(&self, symbol: usize, cell: usize) -> Vec<Value> {
        let places = (0..self.ground.symbols[symbol].arity as u32).rev();
        places.map(|place| Value::Known(cell / self.size.pow(place) % self.size)).collect()
    }

    fn range(&self, symbol: usize) -> usize {
        if self.ground.symbols[symbol].is_predicate() { 2 } else { self.size }
    }

    fn apply(&mut self, symbol: usize, arguments: Vec<Value>) -> Value {
        let key = (symbol, arguments);
        if let Some(&value) = self.terms.get(&key) {
            return value;
        }
        let (range, arguments) = (self.range(symbol), &key.1);
        let first = self.solver.variables(range);
        self.solver.add((first..first + range).map(Lit::of));
        for a in first..first + range {
            (first..a).for_each(|b| self.solver.add([!Lit::of(a), !Lit::of(b)]));
        }
        // One open argument at a time is given each value, so that terms share the rest of the work.
        if let Some((place, &Value::Open(argument))) =
            arguments.iter().enumerate().find(|argument| matches!(argument.1, Value::Open(_)))
        {
            for element in 0..self.size {
                let mut narrower = arguments.clone();
                narrower[place] = Value::Known(element);
                let inner = self.apply(symbol, narrower);
                self.compare(&[!Lit::of(argument + element)], [inner, Value::Open(first)], true, range);
            }
        }
        self.terms.insert(key, Value::Open(first));
        Value::Open(first)
    }

    /// Adds clauses that say that one of `others` is true or else the two values are equal, or differ if not
    /// `is_equal`.
    fn compare(&mut self, others: &[Lit], sides: [Value; 2], is_equal: bool, range: usize) {
        let mut add = |lits: &[Lit]| self.solver.add(others.iter().chain(lits).copied());
        match sides {
            [Value::Known(a), Value::Known(b)] if (a == b) == is_equal => {}
            [Value::Known(_), Value::Known(_)] => add(&[]),
            [Value::Known(a), Value::Open(b)] | [Value::Open(b), Value::Known(a)] => {
                add(&[Lit::of(b + a).negated_if(!is_equal)])
            }
            [Value::Open(a), Value::Open(b)] => {
                for value in 0..range {
                    add(&[!Lit::of(a + value), Lit::of(b + value).negated_if(!is_equal)]);
                    if is_equal {
                        add(&[Lit::of(a + value), !Lit::of(b + value)]);
                    }
                }
            }
        }
    }

    fn add_instance(&mut self, clause: usize, number: usize) {
        let (ground, size) = (self.ground.clone(), self.size);
        let code = &ground.clauses[clause];
        let variables = (0..code.variables as u32).map(|place| Value::Known(number / size.pow(place) % size));
        let (mut registers, mut lits): (Vec<_>, _) = (variables.chain([Value::Known(1)]).collect(), Vec::new());
        for (place, test) in code.tests.iter().enumerate() {
            for lookup in &code.lookups[registers.len() - code.variables - 1..test.end] {
                let arguments = lookup.arguments.iter().map(|&register| registers[register]).collect();
                registers.push(self.apply(lookup.symbol, arguments));
            }
            match test.sides.map(|register| registers[register]) {
                sides if place + 1 == code.tests.len() => return self.compare(&lits, sides, test.is_positive, size),
                [Value::Known(a), Value::Known(b)] if (a == b) == test.is_positive => return,
                [Value::Known(_), Value::Known(_)] => {}
                [Value::Known(a), Value::Open(b)] | [Value::Open(b), Value::Known(a)] => {
                    lits.push(Lit::of(b + a).negated_if(!test.is_positive))
                }
                sides => {
                    let tseitin = Lit::of(self.solver.variables(1));
                    self.compare(&[!tseitin], sides, test.is_positive, size);
                    lits.push(tseitin);
                }
            }
        }
        self.solver.add(lits);
    }

    pub fn step(&mut self, meter: &mut Meter) -> Result<Progress<Model>, Stop> {
        let start = meter.spent();
        while let Some(code) = self.ground.clauses.get(self.next.0) {
            let ((clause, number), work) = (self.next, 100 * (1 + code.lookups.len()));
            self.next =
                if number + 1 == self.size.pow(code.variables as u32) { (clause + 1, 0) } else { (clause, number + 1) };
            self.add_instance(clause, number);
            meter.spend(work).and_then(|()| self.solver.pay(0, meter))?;
            if meter.spent() - start > STEP {
                return Ok(Progress::More);
            }
        }
        Ok(match self.solver.advance(&[], meter)? {
            None => Progress::More,
            Some(false) => Progress::Exhausted,
            Some(true) => Progress::Found(self.ground.clone().model(self.size, |symbol, cell| {
                match self.terms.get(&(symbol, self.arguments(symbol, cell))) {
                    Some(&Value::Open(first)) => {
                        (0..self.range(symbol)).find(|value| self.solver.value(Lit::of(first + value))).unwrap_or(0)
                    }
                    Some(&Value::Known(value)) => value,
                    None => 0,
                }
            })),
        })
    }
}
