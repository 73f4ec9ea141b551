//! A structure whose domain grows during the search: distinct elements, some cells, and what is known of the order.
//!
//! The lattice laws are propagated on the order directly. Each instance of an axiom watches an empty cell that it
//! needs, and assigns the last one. Everything can be undone to a mark.

use super::clauses::{COMPLEMENT, JOIN, MEET, ONE, ZERO};
use super::code::{Conflict, LinkedLookup, Outcome, VARIABLE_LIMIT, link};
use super::finite::Ground;
use ortho_support::bits::{first, ones};

pub const SIZE_LIMIT: usize = 63;

#[derive(Clone, Copy)]
pub struct PartialOrder {
    /// The elements that are known to be above each element, in the order and in its dual.
    pub above: [[u64; SIZE_LIMIT]; 2],
    /// The elements that are known not to be above each element.
    pub apart: [u64; SIZE_LIMIT],
}

#[derive(Clone, Copy)]
struct Instance {
    clause: u32,
    values: [u8; VARIABLE_LIMIT],
}

pub struct Mark {
    size: usize,
    order: PartialOrder,
    filled: usize,
    watched: usize,
}

enum Event {
    Below(usize, usize),
    Filled(usize),
}

/// The result of evaluating an instance in the partial tables.
enum State {
    Satisfied,
    /// It needs this cell before anything else.
    Waiting(usize),
    /// The number of its undecided literals, and the position of the first.
    Open(usize, usize),
}

pub struct Partial {
    pub size: usize,
    /// The most elements. It is also the value of an empty cell, and its row and column stay empty.
    pub bound: usize,
    pub order: PartialOrder,
    pub cells: Vec<u8>,
    /// Where each table starts.
    pub bases: Vec<usize>,
    pub work: usize,
    pub is_lattice: bool,
    /// Elements come in complementary pairs `x`, `x ^ 1`.
    pub is_paired: bool,
    programs: Vec<Vec<LinkedLookup>>,
    watchers: Vec<Vec<Instance>>,
    filled: Vec<u32>,
    watched: Vec<u32>,
    events: Vec<Event>,
    registers: Vec<u8>,
}

impl Partial {
    /// The number of cells of all tables, unless it overflows.
    pub fn cell_count(ground: &Ground, bound: usize) -> Option<usize> {
        Some(ground.extent(bound + 1)[1]).filter(|&cells| cells < usize::MAX)
    }

    pub fn new(ground: &Ground, bound: usize, is_lattice: bool, is_paired: bool) -> Self {
        let mut bases = vec![0];
        ground
            .symbols
            .iter()
            .for_each(|symbol| bases.push(bases[bases.len() - 1] + (bound + 1).pow(symbol.arity as u32)));
        let ((programs, registers), count) = (link(&ground.clauses, &bases), bases[ground.symbols.len()]);
        Self {
            size: 0,
            bound,
            order: PartialOrder { above: [[0; SIZE_LIMIT]; 2], apart: [0; SIZE_LIMIT] },
            cells: vec![bound as u8; count],
            bases,
            work: 0,
            is_lattice,
            is_paired,
            registers: vec![0; registers],
            programs,
            watchers: vec![Vec::new(); count],
            filled: Vec::new(),
            watched: Vec::new(),
            events: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        40 * self.watched.len()
    }

    pub fn mark(&self) -> Mark {
        Mark { size: self.size, order: self.order, filled: self.filled.len(), watched: self.watched.len() }
    }

    pub fn undo(&mut self, mark: &Mark) {
        (self.size, self.order) = (mark.size, mark.order);
        self.filled.drain(mark.filled..).for_each(|cell| self.cells[cell as usize] = self.bound as u8);
        self.watched.drain(mark.watched..).for_each(|cell| _ = self.watchers[cell as usize].pop());
        self.events.clear();
    }

    #[inline]
    pub fn cell(&self, table: usize, x: usize, y: usize) -> usize {
        self.bases[table] + x * (self.bound + 1) + y
    }

    #[inline]
    pub fn value(&self, cell: usize) -> Option<usize> {
        Some(self.cells[cell] as usize).filter(|&value| value < self.bound)
    }

    /// How many instances wait for a cell.
    pub fn demand(&self, cell: usize) -> usize {
        self.watchers[cell].len()
    }

    /// The table and the arguments of a cell of meet or join, in a lattice.
    #[inline]
    pub fn lattice_cell(&self, cell: usize) -> Option<(usize, usize, usize)> {
        let stride = self.bound + 1;
        (self.is_lattice && cell < self.bases[JOIN + 1])
            .then(|| (cell / stride / stride, cell / stride % stride, cell % stride))
    }

    fn store(&mut self, cell: usize, value: usize) -> Result<bool, Conflict> {
        if let Some(known) = self.value(cell) {
            return if known == value { Ok(false) } else { Err(Conflict) };
        }
        self.cells[cell] = value as u8;
        self.filled.push(cell as u32);
        self.events.push(Event::Filled(cell));
        Ok(true)
    }

    pub fn fill(&mut self, cell: usize, value: usize) -> Outcome {
        let Some((table, x, y)) = self.lattice_cell(cell) else { return self.store(cell, value).map(drop) };
        if self.fill_bound(table, x, y, value)? && self.is_paired {
            self.fill_bound(1 - table, x ^ 1, y ^ 1, value ^ 1)?;
        }
        Ok(())
    }

    fn fill_bound(&mut self, table: usize, x: usize, y: usize, value: usize) -> Result<bool, Conflict> {
        if !self.store(self.cell(table, x, y), value)? {
            return Ok(false);
        }
        self.store(self.cell(table, y, x), value)?;
        let dual = table == MEET;
        let oriented = |a: usize, b: usize| if dual { (b, a) } else { (a, b) };
        for (argument, other) in [(x, y), (y, x)] {
            self.put_below(oriented(argument, value))?;
            if value != other {
                self.keep_apart(oriented(argument, other))?;
            }
        }
        let above = &self.order.above[usize::from(dual)];
        ones(above[x] & above[y] & !above[value]).try_for_each(|bound| self.put_below(oriented(value, bound)))?;
        Ok(true)
    }

    fn keep_apart(&mut self, (a, b): (usize, usize)) -> Outcome {
        self.order.apart[a] |= 1 << b;
        if self.order.above[0][a] >> b & 1 == 1 { Err(Conflict) } else { Ok(()) }
    }

    #[inline]
    fn put_below(&mut self, (a, b): (usize, usize)) -> Outcome {
        let PartialOrder { above: [up, down], apart } = &mut self.order;
        for x in ones(down[a] & !down[b]) {
            let gained = up[b] & !up[x];
            if gained & (apart[x] | down[x]) != 0 {
                return Err(Conflict);
            }
            up[x] |= gained;
            for y in ones(gained) {
                down[y] |= 1 << x;
                self.events.push(Event::Below(x, y));
            }
        }
        Ok(())
    }

    /// Adds an element as the value of `cell`, with its complement if they are paired, and every
    /// instance that mentions it.
    pub fn add_element(&mut self, ground: &Ground, cell: Option<usize>) -> Outcome {
        let old = self.size;
        self.size += 1 + usize::from(self.is_paired);
        for x in old..self.size {
            (self.order.above[0][x], self.order.above[1][x]) = (1 << x, 1 << x);
            self.order.apart[x] = u64::from(self.is_paired && x > 0) << (x ^ 1);
        }
        for x in old..self.size {
            self.events.extend(self.is_lattice.then_some(Event::Below(x, x)));
            if self.is_paired {
                self.store(self.cell(COMPLEMENT, 0, x), x ^ 1)?;
                [(ZERO, 0), (ONE, 1)].into_iter().try_for_each(|(table, value)| self.fill(self.bases[table], value))?;
                if self.is_lattice {
                    self.put_below((0, x))?;
                }
            }
        }
        cell.map_or(Ok(()), |cell| self.fill(cell, old))?;
        self.propagate(ground)?;
        for (clause, variables) in (0..).zip(ground.clauses.iter().map(|code| code.variables)) {
            if variables == 0 {
                if old == 0 {
                    self.visit(ground, Instance { clause, values: [0; VARIABLE_LIMIT] })?;
                }
                continue;
            }
            let mut values = [0; VARIABLE_LIMIT];
            loop {
                let has_new = values[1..variables].iter().any(|&value| value as usize >= old);
                let others = u128::from_le_bytes(values);
                for value in if has_new { 0 } else { old }..self.size {
                    self.visit(ground, Instance { clause, values: (others | value as u128).to_le_bytes() })?;
                }
                let Some(place) = (1..variables).find(|&place| values[place] as usize + 1 < self.size) else { break };
                values[..place].fill(0);
                values[place] += 1;
            }
        }
        Ok(())
    }

    pub fn propagate(&mut self, ground: &Ground) -> Outcome {
        let mut woken = std::collections::VecDeque::new();
        loop {
            // The order is cheap to close, so it goes before any instance.
            while let Some(event) = self.events.pop() {
                match event {
                    Event::Filled(cell) => woken.push_back(cell),
                    Event::Below(x, y) => self.on_below(x, y)?,
                }
            }
            let Some(cell) = woken.pop_front() else { return Ok(()) };
            for position in 0..self.watchers[cell].len() {
                self.visit(ground, self.watchers[cell][position])?;
            }
        }
    }

    fn on_below(&mut self, x: usize, y: usize) -> Outcome {
        self.work += 60;
        for (table, low, high) in [(JOIN, x, y), (MEET, y, x)] {
            self.store(self.cell(table, x, y), high)?;
            self.store(self.cell(table, y, x), high)?;
            for other in ones(self.order.above[usize::from(table == JOIN)][high]) {
                if let Some(bound) = self.value(self.cell(table, low, other)) {
                    self.put_below(if table == JOIN { (bound, high) } else { (high, bound) })?;
                }
            }
        }
        if self.is_paired { self.put_below((y ^ 1, x ^ 1)) } else { Ok(()) }
    }

    /// The cell that a step reads, given the registers. An empty argument leads to an empty cell.
    #[inline(always)]
    fn cell_of(&self, ground: &Ground, clause: usize, step: usize, lookup: LinkedLookup) -> usize {
        let (register, stride) = (|index: usize| self.registers[index] as usize, self.bound + 1);
        if lookup.is_wide {
            let arguments = &ground.clauses[clause].lookups[step].arguments;
            return lookup.base as usize + arguments.iter().fold(0, |cell, &index| cell * stride + register(index));
        }
        lookup.base as usize + register(lookup.arguments[0] as usize) * stride + register(lookup.arguments[1] as usize)
    }

    #[inline(always)]
    fn evaluate(&mut self, ground: &Ground, instance: Instance) -> State {
        let (index, empty) = (instance.clause as usize, self.bound as u8);
        let clause = &ground.clauses[index];
        self.registers[..VARIABLE_LIMIT].copy_from_slice(&instance.values);
        self.work += 6 + 2 * clause.lookups.len();
        let (mut done, mut open, mut first_open) = (0, 0, 0);
        for (position, test) in clause.tests.iter().enumerate() {
            for step in std::mem::replace(&mut done, test.end)..test.end {
                let lookup = self.programs[index][step];
                let cell = self.cell_of(ground, index, step, lookup);
                if lookup.is_needed && self.cells[cell] == empty {
                    return State::Waiting(cell);
                }
                self.registers[1 + clause.variables + step] = self.cells[cell];
            }
            let [a, b] = test.sides.map(|side| self.registers[side]);
            let PartialOrder { above: [up, down], apart } = &self.order;
            let truth = match test.is_order {
                _ if a == empty || b == empty => None,
                false => Some(a == b),
                true if up[a as usize] >> b & 1 == 1 => Some(true),
                true => ((apart[a as usize] | down[a as usize]) >> b & 1 == 1).then_some(false),
            };
            match truth {
                Some(truth) if truth == test.is_positive => return State::Satisfied,
                Some(_) => {}
                None => (first_open, open) = (if open == 0 { position } else { first_open }, open + 1),
            }
        }
        State::Open(open, first_open)
    }

    /// The empty cell that blocks a register, and whether the register's lookup reads that cell itself.
    #[inline]
    fn obstacle(&self, ground: &Ground, index: usize, register: usize) -> Option<(usize, bool)> {
        let (code, is_empty) = (&ground.clauses[index], |&at: &usize| self.registers[at] as usize == self.bound);
        let (first, mut blocked) = (code.variables + 1, Some(register).filter(is_empty)?);
        while let Some(deeper) = code.lookups[blocked - first].arguments.iter().copied().find(is_empty) {
            blocked = deeper;
        }
        Some((self.cell_of(ground, index, blocked - first, self.programs[index][blocked - first]), blocked == register))
    }

    #[inline]
    fn watch(&mut self, cell: usize, instance: Instance) {
        self.watchers[cell].push(instance);
        self.watched.push(cell as u32);
    }

    #[inline]
    fn visit(&mut self, ground: &Ground, instance: Instance) -> Outcome {
        match self.evaluate(ground, instance) {
            State::Satisfied => {}
            State::Waiting(cell) => self.watch(cell, instance),
            State::Open(open, position) => self.conclude(ground, instance, open, position)?,
        }
        Ok(())
    }

    /// Enforces the undecided literal at `position` if it is the only one, and otherwise watches its cells.
    fn conclude(&mut self, ground: &Ground, instance: Instance, open: usize, position: usize) -> Outcome {
        let index = instance.clause as usize;
        let test = ground.clauses[index].tests.get(position).filter(|_| open > 0).ok_or(Conflict)?;
        let [a, b] = test.sides.map(|side| self.registers[side] as usize);
        let is_equation = open == 1 && test.is_positive && !test.is_order;
        let cells = match test.sides.map(|side| self.obstacle(ground, index, side)) {
            [None, None] if open == 1 => {
                return if test.is_positive { self.put_below((a, b)) } else { self.keep_apart((a, b)) };
            }
            [None, None] => [Some(self.cell(MEET, a, b)), None],
            [Some((cell, true)), None] if is_equation => return self.fill(cell, b),
            [None, Some((cell, true))] if is_equation => return self.fill(cell, a),
            [Some((left, true)), Some((right, true))] if is_equation && left == right => return Ok(()),
            [Some((left, true)), Some((right, true))] if is_equation => [Some(left), Some(right)],
            [Some((cell, false)), _] | [_, Some((cell, _))] | [Some((cell, _)), None] => [Some(cell), None],
        };
        cells.into_iter().flatten().for_each(|cell| self.watch(cell, instance));
        Ok(())
    }

    /// An empty cell that the goal needs.
    pub fn goal_cell(&mut self, ground: &Ground) -> Option<usize> {
        (0..).zip(&ground.clauses).take_while(|(_, code)| code.variables == 0).find_map(|(clause, code)| {
            let instance = Instance { clause, values: [0; VARIABLE_LIMIT] };
            let State::Open(_, position) = self.evaluate(ground, instance) else { return None };
            code.tests
                .get(position)?
                .sides
                .iter()
                .find_map(|&side| Some(self.obstacle(ground, clause as usize, side)?.0))
        })
    }

    /// For the order and its dual, what cannot be above each element, with all that transitivity adds.
    pub fn barred(&self) -> [[u64; SIZE_LIMIT]; 2] {
        let PartialOrder { above: [_, down], apart } = &self.order;
        let mut barred = [[0; SIZE_LIMIT]; 2];
        let direct: Vec<_> =
            (0..self.size).map(|x| ones(apart[x] | down[x] ^ 1 << x).fold(0, |all, y| all | down[y])).collect();
        for x in 0..self.size {
            barred[0][x] = ones(down[x]).fold(0, |all, lower| all | direct[lower]) & first(self.size);
            ones(barred[0][x]).for_each(|y| barred[1][y] |= 1 << x);
        }
        barred
    }
}
