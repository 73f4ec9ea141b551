//! Ordered rewriting with the unit equations, and the tests for equations that add nothing to them.

use super::clause::Event;
use super::flat::{self, Cell, Matching, SIZE_LIMIT, arguments, close, instantiate, same, subterm};
use super::index::{Places, Tree};
use super::order::{Guard, SPLIT_VARIABLES, TermOrdering};
use ortho_support::mix;

/// Rewrites within rewrites. Past this a term is left as it is, which keeps the stack small.
const DEPTH_LIMIT: usize = 400;

/// One direction of an equation, with its variables in the order of its left side.
pub struct Rule {
    pub clause: usize,
    /// The left side, and then the right.
    pub cells: Vec<Cell>,
    /// The clause's number for each variable. The left side has the first `bound`.
    pub variables: Vec<u8>,
    pub bound: usize,
    pub guard: Guard,
}

impl Rule {
    pub fn sides(&self) -> [&[Cell]; 2] {
        let (left, right) = self.cells.split_at(self.cells[0].len());
        [left, right]
    }
}

pub struct Rules {
    pub order: TermOrdering,
    pub all: Vec<Rule>,
    tree: Tree<u32>,
    /// The value of a variable that only the right side has.
    pub least: Option<[Cell; 1]>,
    /// For each symbol, whether it is known to be commutative (1) and associative (2).
    pub laws: Vec<u8>,
    pub has_permutations: bool,
}

/// The buffers of a rewrite, and what it has done.
pub struct Scratch {
    pub places: Places,
    /// The redexes under way, and where the values of their variables start.
    redexes: Vec<Cell>,
    starts: Vec<usize>,
    pub candidate: Vec<Cell>,
    /// A clause was too large to keep.
    pub has_dropped: bool,
    pub trace: Option<Vec<Event>>,
    pub work: usize,
    /// Rewrites that the term under way may still take.
    fuel: usize,
}

impl Scratch {
    pub fn new() -> Self {
        let (redexes, starts, candidate) = Default::default();
        Self { places: [0; _], redexes, starts, candidate, has_dropped: false, trace: None, work: 0, fuel: 0 }
    }
}

impl Rules {
    pub fn new(order: TermOrdering, least: Option<[Cell; 1]>) -> Self {
        let symbols = order.ranks.len();
        Self {
            order,
            all: Vec::new(),
            tree: Tree::new(symbols),
            least,
            laws: vec![0; symbols],
            has_permutations: false,
        }
    }

    pub fn bytes(&self) -> usize {
        self.tree.bytes() + 200 * self.all.len()
    }

    /// Adds the directions of an equation in which it may rewrite, and gives their positions.
    pub fn insert(&mut self, clause: usize, [left, right]: [&[Cell]; 2]) -> std::ops::Range<usize> {
        let first = self.all.len();
        for [left, right] in [[left, right], [right, left]] {
            let mut cells = [left, right].concat();
            let (variables, guard) =
                (flat::renumber(&mut cells), self.order.guard(&cells[..left.len()], &cells[left.len()..]));
            if self.all[first..].iter().any(|other| other.guard == Guard::Always || other.cells == cells) {
                continue;
            }
            let bound =
                cells[..left.len()].iter().filter(|cell| cell.is_variable()).map(|cell| cell.symbol() + 1).max();
            self.note_law(&cells);
            self.tree.insert(&cells[..left.len()], self.all.len() as u32, guard == Guard::Always);
            self.all.push(Rule { clause, cells, variables, bound: bound.unwrap_or(0), guard });
        }
        first..self.all.len()
    }

    pub fn remove(&mut self, rule: usize) {
        self.tree.remove(self.all[rule].sides()[0], rule as u32);
    }

    fn note_law(&mut self, cells: &[Cell]) {
        let (f, symbols) = (cells[0].symbol(), Vec::from_iter(cells.iter().map(|cell| cell.symbol())));
        if !cells[0].is_variable() && arguments(subterm(cells, 0)).count() == 2 {
            self.laws[f] |=
                u8::from(symbols == [f, 0, 1, f, 1, 0]) | u8::from(symbols == [f, f, 0, 1, 2, f, 0, f, 1, 2]) << 1;
            self.has_permutations |= self.laws[f] == 3;
        }
    }

    /// Whether the rule, matched at `places`, makes `term` smaller.
    #[inline]
    pub fn applies(&self, rule: &Rule, term: &[Cell], places: &Places, candidate: &mut Vec<Cell>) -> bool {
        let value = |variable: usize| subterm(term, places[variable] as usize);
        match rule.guard {
            Guard::Always => true,
            Guard::Pair(x, y) if !same(value(x), value(y)) => self.order.greater(value(x), value(y)),
            _ if self.least.is_none() && rule.bound < rule.variables.len() => false,
            _ => {
                candidate.clear();
                instantiate(
                    rule.sides()[1],
                    &|x| if x < rule.bound { value(x) } else { self.least.as_slice().as_flattened() },
                    candidate,
                );
                self.order.greater(term, candidate)
            }
        }
    }

    /// A rule that rewrites `term` at the top. Its match is left in the scratch.
    #[inline]
    fn rule_for(&self, term: &[Cell], scratch: &mut Scratch) -> Option<&Rule> {
        let (Scratch { places, candidate, work, .. }, mut found, mut tests) = (scratch, None, 0);
        self.tree.find(term, places, work, &mut |rule, places| {
            let rule = &self.all[rule as usize];
            tests += if rule.guard == Guard::Compare { 4 + term.len() } else { 3 };
            found = self.applies(rule, term, places, candidate).then_some(rule);
            found.is_some()
        });
        *work += 2 + tests;
        found
    }

    /// Whether a proper subterm can be rewritten.
    pub fn is_reducible_inside(&self, term: &[Cell], scratch: &mut Scratch) -> bool {
        (1..term.len()).any(|at| !term[at].is_variable() && self.rule_for(subterm(term, at), scratch).is_some())
    }

    /// Appends the normal form. Positions in the trace are those in `out`.
    pub fn normalise(&self, term: &[Cell], out: &mut Vec<Cell>, scratch: &mut Scratch) {
        scratch.fuel = 10 * SIZE_LIMIT;
        self.innermost(term, None, 0, out, scratch);
    }

    /// With `values`, the term is a rule's right side, and its variables have normal values there.
    fn innermost(
        &self,
        term: &[Cell],
        values: Option<usize>,
        depth: usize,
        out: &mut Vec<Cell>,
        scratch: &mut Scratch,
    ) {
        if term[0].is_variable() {
            return match values {
                Some(base) => out.extend_from_slice(subterm(&scratch.redexes, scratch.starts[base + term[0].symbol()])),
                None => out.push(term[0]),
            };
        }
        let start = out.len();
        out.push(term[0]);
        arguments(term).for_each(|argument| self.innermost(argument, values, depth + 1, out, scratch));
        close(out, start);
        if depth > DEPTH_LIMIT || scratch.fuel == 0 || out.len() > SIZE_LIMIT {
            return;
        }
        let Some(rule) = self.rule_for(&out[start..], scratch) else { return };
        let (redex, base) = (scratch.redexes.len(), scratch.starts.len());
        scratch.redexes.extend_from_slice(&out[start..]);
        scratch.starts.extend(scratch.places[..rule.bound].iter().map(|&place| redex + place as usize));
        for _ in rule.bound..rule.variables.len() {
            scratch.starts.push(scratch.redexes.len());
            scratch.redexes.extend(self.least.iter().flatten());
        }
        (scratch.fuel, scratch.work) = (scratch.fuel - 1, scratch.work + 6);
        if let Some(trace) = &mut scratch.trace {
            trace.push(Self::event(rule, start, &|x| subterm(&scratch.redexes, scratch.starts[base + x])));
        }
        out.truncate(start);
        self.innermost(rule.sides()[1], Some(base), depth + 1, out, scratch);
        scratch.redexes.truncate(redex);
        scratch.starts.truncate(base);
    }

    fn event<'a>(rule: &Rule, at: usize, value: &impl Fn(usize) -> &'a [Cell]) -> Event {
        let mut result = Vec::new();
        instantiate(rule.sides()[1], value, &mut result);
        let values = rule.variables.iter().enumerate().map(|(own, &number)| (number.into(), value(own).to_vec()));
        Event { clause: rule.clause, values: values.collect(), rewrite: Some((at, result)) }
    }

    /// Whether one use of an equation, in either direction, turns `s` into `t`. If `at` gives the
    /// position of `s`, the use is traced.
    pub fn equates<'a>(
        &self,
        mut s: &'a [Cell],
        mut t: &'a [Cell],
        mut at: Option<usize>,
        scratch: &mut Scratch,
    ) -> bool {
        loop {
            let Scratch { places, work, trace, .. } = scratch;
            let is_instance = self.tree.find(s, places, work, &mut |rule, places| {
                let rule = &self.all[rule as usize];
                let mut matching = Matching((0..rule.bound).map(|x| (x, subterm(s, places[x] as usize))).collect());
                let fits = matching.extend(rule.sides()[1], t);
                if let (Some(trace), Some(at), true) = (&mut *trace, at, fits) {
                    trace.push(Self::event(rule, at, &|x| matching.value(x).unwrap_or(t)));
                }
                fits
            });
            if is_instance || s[0].symbol() != t[0].symbol() {
                return is_instance;
            }
            let mut differing = flat::placed(&s[1..]).zip(arguments(t)).filter(|((_, a), b)| !same(a, b));
            let (Some(((offset, a), b)), None) = (differing.next(), differing.next()) else { return false };
            (s, t, at) = (a, b, at.map(|at| at + 1 + offset));
        }
    }

    /// A hash that is the same for terms that differ by associativity and commutativity alone.
    fn loose_hash(&self, term: &[Cell], parent: usize) -> u64 {
        let symbol = term[0].symbol();
        if self.laws[symbol] != 3 {
            return arguments(term).fold(mix(symbol as u64 + 1), |hash, argument| {
                mix(hash ^ self.loose_hash(argument, 0)).rotate_left(5)
            });
        }
        let sum = arguments(term).map(|argument| self.loose_hash(argument, symbol)).fold(0, u64::wrapping_add);
        if symbol == parent { sum } else { mix(sum ^ symbol as u64) }
    }

    /// Whether the sides differ by associativity and commutativity alone, and are longer than those
    /// laws. Ordered rewriting then joins all their ground instances (Avenhaus, Hillenbrand and Löchner).
    pub fn is_permutation(&self, [s, t]: [&[Cell]; 2]) -> bool {
        let is_a_law = s.len() <= 5 && s.iter().all(|cell| cell.is_variable() || cell.symbol() == s[0].symbol());
        self.has_permutations && s.len() == t.len() && !is_a_law && self.loose_hash(s, 0) == self.loose_hash(t, 0)
    }

    /// Whether the sides join under every order of their variables (Martin and Nipkow).
    pub fn is_ground_joinable(&mut self, [s, t]: [&[Cell]; 2], scratch: &mut Scratch) -> bool {
        let mut cells = [s, t].concat();
        let count = flat::renumber(&mut cells).len();
        if !(2..=SPLIT_VARIABLES).contains(&count) {
            return false;
        }
        let (mut case, mut out) = (cells.clone(), Vec::new());
        let ranks = |code: usize| (0..count as u32).map(move |place| code / count.pow(place) % count);
        let used = |code: usize| ranks(code).fold(0usize, |set, rank| set | 1 << rank);
        // Cases in which the variables all differ fail soonest, so they come first.
        let mut codes = (1..=count)
            .rev()
            .flat_map(|size| (0..count.pow(count as u32)).filter(move |&code| used(code) + 1 == 1 << size));
        self.order.ranks_variables = true;
        let is_joinable = codes.all(|code| {
            for (own, cell) in case.iter_mut().zip(&cells).filter(|pair| pair.1.is_variable()) {
                *own = Cell::new(code / count.pow(cell.symbol() as u32) % count, 1);
            }
            out.clear();
            flat::terms(&case).for_each(|side| self.normalise(side, &mut out, scratch));
            scratch.work += 40;
            out.len() <= SIZE_LIMIT && {
                let (left, right) = out.split_at(out[0].len());
                same(left, right) || self.is_permutation([left, right]) || self.equates(left, right, None, scratch)
            }
        });
        self.order.ranks_variables = false;
        is_joinable
    }
}
