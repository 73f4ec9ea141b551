//! Tables under construction, with unit propagation over the ground instances of the clauses, as in SEM and Mace4.
//!
//! Each instance watches up to two empty cells that its evaluation needs. When it depends on just one cell, it assigns
//! that cell or eliminates a value from the cell's domain. A table is pinned if it is given in advance. Where the last
//! empty cell is an argument of a pinned table, each of its values is probed. Everything can be undone to a mark.

use super::ground::Ground;
use super::lines::{Demand, Lines};
use crate::code::{Conflict, LinkedLookup, Outcome, link};
use ortho_structures::model::Model;
use ortho_support::bits::{first, ones};

/// A value is a byte other than `EMPTY`.
pub const SIZE_LIMIT: usize = EMPTY as usize;
pub const EMPTY: u8 = u8::MAX;
/// The values that a cell may still take are the bits of a word. Past 64 elements this bit stands for all the values from
/// it on, and is never eliminated.
pub const LAST_BIT: usize = 63;
const NONE: u32 = u32::MAX;
/// The memory that an instance and a cell take, with their watches.
const INSTANCE_BYTES: usize = 96;
const CELL_BYTES: usize = 80;
/// The number of final instances that [`Cells::urgent`] looks at. It runs for every decision, and a goal has few.
const URGENT_CLAUSES: usize = 4;

#[derive(Clone, Copy)]
struct Instance {
    clause: u32,
    /// Where the values of its variables start.
    values: u32,
    watches: [u32; 2],
}

#[derive(Clone, Copy)]
pub struct Mark {
    demanded: usize,
    filled: usize,
    eliminated: usize,
    moved: usize,
    pushed: usize,
}

#[derive(Clone)]
pub struct Cells {
    pub ground: std::sync::Arc<Ground>,
    pub size: usize,
    /// Where each symbol's table starts.
    pub bases: Vec<usize>,
    pub values: Vec<u8>,
    pub domains: Vec<u64>,
    /// The trail: the cells in the order in which they were assigned. Those from `propagated` on are still to
    /// propagate.
    pub filled: Vec<u32>,
    pub watchers: Vec<Vec<u32>>,
    pub work: usize,
    propagated: usize,
    /// The bits of a domain that stand for one value each.
    exact: u64,
    steps: Vec<Vec<LinkedLookup>>,
    /// For each clause, whether its instances are propagated by [`Cells::probe`].
    is_probing: Vec<bool>,
    instances: Vec<Instance>,
    assignments: Vec<u8>,
    eliminated: Vec<(u32, u64)>,
    moved: Vec<(u32, [u32; 2])>,
    pushed: Vec<u32>,
    lines: Lines,
    /// The value of each subterm of the current instance. An unknown value is `!cell` if the subterm is that empty
    /// cell, and `!cell` with [`DEEP`] cleared if the cell blocks one of its arguments.
    registers: Vec<u32>,
}

/// In a register without a value, this bit is set if the term itself is the empty cell, and clear if a subterm is.
const DEEP: u32 = 1 << 30;

#[inline]
fn bit(value: usize) -> u64 {
    1 << value.min(LAST_BIT)
}

#[inline]
fn is_known(register: u32) -> bool {
    register < DEEP
}

#[inline]
fn awaited(register: u32) -> u32 {
    !(register | DEEP)
}

impl Cells {
    pub fn bytes(ground: &Ground, size: usize) -> usize {
        let [instances, cells] = ground.extent(size);
        if cells >= DEEP as usize || size > SIZE_LIMIT {
            usize::MAX
        } else {
            instances.saturating_mul(INSTANCE_BYTES).saturating_add(cells * CELL_BYTES)
        }
    }

    /// Makes empty tables, without any instance of a clause.
    pub fn new(ground: std::sync::Arc<Ground>, size: usize) -> Self {
        let (mut bases, mut domains) = (Vec::new(), Vec::new());
        for symbol in &ground.symbols {
            bases.push(domains.len());
            let domain = first(if symbol.is_predicate() { 2 } else { size });
            domains.resize(domains.len() + size.pow(symbol.arity as u32), domain);
        }
        let (steps, registers) = link(&ground.clauses, &bases);
        Self {
            steps,
            is_probing: vec![false; ground.clauses.len()],
            values: vec![EMPTY; domains.len()],
            watchers: vec![Vec::new(); domains.len()],
            work: 20 * domains.len(),
            registers: vec![0; registers],
            lines: Lines::new(&ground.symbols, size),
            ground,
            size,
            bases,
            domains,
            filled: Vec::new(),
            propagated: 0,
            exact: if size > LAST_BIT + 1 { first(LAST_BIT) } else { u64::MAX },
            instances: Vec::new(),
            assignments: Vec::new(),
            eliminated: Vec::new(),
            moved: Vec::new(),
            pushed: Vec::new(),
        }
    }

    /// Fills the tables that `model` has.
    pub fn pin(&mut self, model: &Model) -> Outcome {
        let tables: Vec<_> = self.ground.symbols.iter().map(|symbol| symbol.table(model)).collect();
        self.is_probing =
            self.ground.clauses.iter().map(|code| code.is_flat(|symbol| tables[symbol].is_some())).collect();
        for (symbol, table) in tables.into_iter().enumerate() {
            let values = table.map_or(Vec::new(), |table| table.values);
            values.iter().zip(self.bases[symbol]..).try_for_each(|(&value, cell)| self.fill(cell, value as u8))?;
        }
        Ok(())
    }

    /// Adds instances of a clause. The digits of each number in base `size` are the values of the variables. This must
    /// be done before any mark is set.
    pub fn instantiate(&mut self, clause: usize, numbers: std::ops::Range<usize>) -> Outcome {
        for mut number in numbers {
            let values = self.assignments.len();
            for _ in 0..self.ground.clauses[clause].variables {
                self.assignments.push((number % self.size) as u8);
                number /= self.size;
            }
            self.instances.push(Instance { clause: clause as u32, values: values as u32, watches: [NONE; 2] });
            self.visit(self.instances.len() - 1)?;
            if self.instances[self.instances.len() - 1].watches == [NONE; 2] {
                self.instances.pop();
                self.assignments.truncate(values);
            }
        }
        self.moved.clear();
        self.pushed.clear();
        self.lines.trail.clear();
        Ok(())
    }

    /// The cells that the last ground clauses watch. Those clauses negate the goal, so their cells are decided first.
    pub fn urgent(&self) -> Vec<u32> {
        let last = self.instances.iter().rev().take(URGENT_CLAUSES);
        let closed = last.filter(|instance| self.ground.clauses[instance.clause as usize].variables == 0);
        closed.flat_map(|instance| instance.watches).collect()
    }

    pub fn mark(&self) -> Mark {
        Mark {
            demanded: self.lines.trail.len(),
            filled: self.filled.len(),
            eliminated: self.eliminated.len(),
            moved: self.moved.len(),
            pushed: self.pushed.len(),
        }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.filled.drain(mark.filled..).for_each(|cell| self.values[cell as usize] = EMPTY);
        self.eliminated.drain(mark.eliminated..).rev().for_each(|(cell, domain)| self.domains[cell as usize] = domain);
        self.moved.drain(mark.moved..).rev().for_each(|(moved, old)| self.instances[moved as usize].watches = old);
        self.pushed.drain(mark.pushed..).for_each(|cell| _ = self.watchers[cell as usize].pop());
        self.lines.undo(mark.demanded);
        self.propagated = mark.filled;
    }

    #[inline]
    pub fn fill(&mut self, cell: usize, value: u8) -> Outcome {
        if self.values[cell] == EMPTY && self.domains[cell] & bit(value.into()) != 0 {
            self.values[cell] = value;
            self.filled.push(cell as u32);
        }
        if self.values[cell] == value { Ok(()) } else { Err(Conflict) }
    }

    fn eliminate(&mut self, cell: usize, values: u64) -> Outcome {
        let (domain, values) = (self.domains[cell], values & self.exact);
        if domain & values != 0 {
            self.eliminated.push((cell as u32, domain));
            self.domains[cell] &= !values;
        }
        match domain & !values {
            0 => Err(Conflict),
            left if left.is_power_of_two() && left & self.exact != 0 => self.fill(cell, left.trailing_zeros() as u8),
            _ => Ok(()),
        }
    }

    pub fn propagate(&mut self) -> Outcome {
        while let Some(&cell) = self.filled.get(self.propagated) {
            self.propagated += 1;
            for (line, place) in self.lines.through[cell as usize] {
                self.work += self.lines.demands[line as usize].len() / 2;
                for number in 0..self.lines.demands[line as usize].len() {
                    let demand = self.lines.demands[line as usize][number];
                    if self.values[demand.inner as usize] == EMPTY && demand.rules_out(self.values[cell as usize]) {
                        self.eliminate(demand.inner as usize, bit(place.into()))?;
                    }
                }
            }
            for place in 0..self.watchers[cell as usize].len() {
                let instance = self.watchers[cell as usize][place] as usize;
                if self.instances[instance].watches.contains(&cell) {
                    self.visit(instance)?;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn watch(&mut self, instance: usize, cells: [u32; 2]) {
        let old = std::mem::replace(&mut self.instances[instance].watches, cells);
        self.moved.push((instance as u32, old));
        for (place, cell) in cells.into_iter().enumerate() {
            if cell != NONE && !old.contains(&cell) && (place == 0 || cell != cells[0]) {
                self.watchers[cell as usize].push(instance as u32);
                self.pushed.push(cell);
            }
        }
    }

    /// The first two empty cells that the current instance needs, padded with `NONE`. It is `None` if the instance
    /// holds.
    #[inline]
    fn needs(&mut self, clause: usize) -> Option<[u32; 2]> {
        let (code, steps) = (&self.ground.clauses[clause], &self.steps[clause]);
        let (registers, size) = (&mut self.registers[..], self.size as u32);
        let (mut done, mut empty) = (0, NONE);
        self.work += 2 + 2 * steps.len();
        for test in &code.tests {
            for (place, step) in (done..).zip(&steps[done..test.end]) {
                let [mut a, b] = step.arguments.map(|register| registers[register as usize]);
                if step.is_wide {
                    let mut leading = code.lookups[place].arguments.iter().map(|&register| registers[register]);
                    leading.next_back();
                    a = leading.try_fold(0, |cell, value| is_known(value).then(|| cell * size + value)).unwrap_or(DEEP);
                }
                let cell = is_known(a | b).then(|| step.base + a * size + b);
                registers[code.variables + 1 + place] = match cell.map(|cell| (cell, self.values[cell as usize])) {
                    Some((cell, EMPTY)) if empty != NONE && empty != cell => return Some([empty, cell]),
                    Some((cell, EMPTY)) => {
                        empty = cell;
                        DEEP
                    }
                    Some((_, value)) => value.into(),
                    None => DEEP,
                };
            }
            done = test.end;
            let [a, b] = test.sides.map(|register| registers[register]);
            if is_known(a | b) && (a == b) == test.is_positive {
                return None;
            }
        }
        Some([empty, NONE])
    }

    /// Eliminates each value of an instance's only empty cell that falsifies it. Its variables must be in the
    /// registers.
    fn probe(&mut self, instance: usize, clause: usize) -> Outcome {
        let cell = match self.needs(clause) {
            Some([NONE, _]) => return Err(Conflict),
            Some([cell, NONE]) => cell as usize,
            cells => {
                self.watch(instance, cells.unwrap_or([NONE; 2]));
                return Ok(());
            }
        };
        let (mut failing, mut watched) = (0, if self.exact == u64::MAX { NONE } else { cell as u32 });
        for value in ones(self.domains[cell]) {
            self.values[cell] = value as u8;
            match self.needs(clause) {
                Some([NONE, _]) => failing |= 1 << value,
                Some(_) => watched = cell as u32,
                None => {}
            }
        }
        self.values[cell] = EMPTY;
        self.watch(instance, [watched, NONE]);
        self.eliminate(cell, failing)
    }

    #[inline]
    fn visit(&mut self, instance: usize) -> Outcome {
        let Instance { clause, values, watches } = self.instances[instance];
        let (code, steps) = (&self.ground.clauses[clause as usize], &self.steps[clause as usize]);
        let (registers, size) = (&mut self.registers[..], self.size as u32);
        let values = &self.assignments[values as usize..][..code.variables];
        registers.iter_mut().zip(values).for_each(|(register, &value)| *register = value.into());
        registers[code.variables] = 1;
        if self.is_probing[clause as usize] {
            return self.probe(instance, clause as usize);
        }
        let (mut done, mut open) = (0, None);
        self.work += 6 + 2 * steps.len();
        for test in &code.tests {
            for (place, step) in (done..).zip(&steps[done..test.end]) {
                let [mut a, b] = step.arguments.map(|register| registers[register as usize]);
                if step.is_wide {
                    let arguments = &code.lookups[place].arguments;
                    let leading = arguments[..arguments.len() - 1].iter().map(|&register| registers[register]);
                    let blocked = leading.clone().find(|&value| !is_known(value));
                    a = blocked.unwrap_or_else(|| leading.fold(0, |cell, value| cell * size + value));
                }
                registers[code.variables + 1 + place] = if is_known(a | b) {
                    let cell = step.base + a * size + b;
                    match self.values[cell as usize] {
                        EMPTY => !cell,
                        value => value.into(),
                    }
                } else {
                    (if is_known(a) { b } else { a }) & !DEEP
                };
            }
            done = test.end;
            let [a, b] = test.sides.map(|register| registers[register]);
            if is_known(a | b) || (a == b && a & DEEP != 0) {
                if (a == b) == test.is_positive {
                    if watches != [NONE; 2] && code.tests.len() > 1 {
                        self.watch(instance, [NONE; 2]);
                    }
                    return Ok(());
                }
                continue;
            }
            // The side that is furthest from a value comes first.
            let side = usize::from(is_known(a) || (!is_known(b) && b & DEEP == 0 && a & DEEP != 0));
            let sides = if side == 1 { [b, a] } else { [a, b] };
            if let Some((_, [earlier, _], _)) = open.replace((test.is_positive, sides, test.sides[side])) {
                self.watch(instance, [awaited(earlier), awaited(sides[0])]);
                return Ok(());
            }
        }
        let (is_equal, [a, b], top) = open.ok_or(Conflict)?;
        match (a & DEEP == 0, is_known(b)) {
            (_, false) => self.watch(instance, [awaited(a), awaited(b)]),
            (true, true) => {
                let step = steps[top - code.variables - 1];
                self.watch(instance, [awaited(a), NONE]);
                return self.demand(step, Demand { inner: awaited(a), value: b as u8, is_equal });
            }
            (false, true) if is_equal => return self.fill(awaited(a) as usize, b as u8),
            (false, true) if bit(b as usize) & self.exact == 0 => self.watch(instance, [awaited(a), NONE]),
            (false, true) => return self.eliminate(awaited(a) as usize, 1 << b),
        }
        Ok(())
    }

    /// Negative propagation: if only the inner cell blocks a lookup, this eliminates the values of that cell that
    /// contradict `demand`, and records the demand on the row or column for later assignments.
    fn demand(&mut self, step: LinkedLookup, demand: Demand) -> Outcome {
        let ([a, b], size) = (step.arguments.map(|register| self.registers[register as usize]), self.size);
        let (start, stride, side) = match step.is_wide {
            false if is_known(a) && b == !demand.inner => (step.base as usize + a as usize * size, 1, 0),
            false if is_known(b) && a == !demand.inner => ((step.base + b) as usize, size, 1),
            _ => return Ok(()),
        };
        self.lines.add(self.lines.through[start][side].0, demand);
        self.work += size;
        let fails = |&place: &usize| match self.values[start + place * stride] {
            EMPTY => demand.is_equal && self.domains[start + place * stride] & bit(demand.value.into()) == 0,
            value => demand.rules_out(value),
        };
        let failing = ones(self.domains[demand.inner as usize]).filter(fails).fold(0, |all, place| all | 1 << place);
        self.eliminate(demand.inner as usize, failing)
    }

    /// The structure, in which a cell that nothing needed has its first value.
    pub fn model(&self) -> Model {
        self.ground.model(self.size, |symbol, place| match self.values[self.bases[symbol] + place] {
            EMPTY => ones(self.domains[self.bases[symbol] + place]).next().unwrap_or(0),
            value => value.into(),
        })
    }
}
