//! Demodulation, which is ordered rewriting with the active unit equations, and the redundancy tests for equations:
//! subsumption by a unit, equality modulo associativity and commutativity (AC), and ground joinability.

use super::clause::Simplification;
use super::flat::{self, Cell, SIZE_LIMIT, Substitution, arguments, close, instantiate, same, subterm};
use super::index::{DiscriminationTree, Places};
use super::ordering::{Guard, JOINABILITY_VARIABLES, TermOrdering};
use ortho_support::mix;

/// The deepest recursion of a normalisation. A term below it is left as it is, which keeps the stack small.
const DEPTH_LIMIT: usize = 400;

/// How many times as long as one by KBO a comparison by LPO takes.
const LPO_WORK: usize = 3;

/// A demodulator: one direction of an equation, with its variables numbered as they appear.
pub struct Rule {
    pub clause: usize,
    /// The left side, and then the right.
    pub cells: Vec<Cell>,
    /// The number that each variable has in the clause. The first `bound` of them occur in the left side.
    pub variables: Vec<u8>,
    pub bound: usize,
    pub guard: Guard,
    /// Whether the clause rests on assertions.
    is_conditional: bool,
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
    tree: DiscriminationTree<u32>,
    /// The least constant, which is substituted for a variable that only the right side of a rule has.
    pub least: Option<[Cell; 1]>,
    /// For each symbol, whether it is known to be commutative (1) and associative (2).
    pub ac_laws: Vec<u8>,
    pub has_ac_symbol: bool,
    pub has_unoriented: bool,
}

/// The buffers that simplification reuses, and its record of the work and the steps that it has done.
pub struct Scratch {
    pub places: Places,
    /// A stack of the redexes being rewritten, and the positions in it of the values of their variables.
    redexes: Vec<Cell>,
    starts: Vec<usize>,
    pub candidate: Vec<Cell>,
    /// A clause was too large to keep.
    pub has_dropped: bool,
    pub trace: Option<Vec<Simplification>>,
    /// The clauses with assertions that have been used since this was cleared.
    pub conditional: Vec<usize>,
    /// Only the oriented rules rewrite.
    pub is_hasty: bool,
    pub work: usize,
    /// The rewrite steps that the current normalisation may still take.
    fuel: usize,
}

impl Scratch {
    pub fn new() -> Self {
        let (redexes, starts, candidate, conditional) = Default::default();
        Self {
            places: [0; _],
            redexes,
            starts,
            candidate,
            has_dropped: false,
            trace: None,
            conditional,
            is_hasty: false,
            work: 0,
            fuel: 0,
        }
    }
}

impl Rules {
    pub fn new(order: TermOrdering, least: Option<[Cell; 1]>) -> Self {
        let (tree, ac_laws) = (DiscriminationTree::new(order.precedence.len()), vec![0; order.precedence.len()]);
        Self { order, all: Vec::new(), tree, least, ac_laws, has_ac_symbol: false, has_unoriented: false }
    }

    pub fn bytes(&self) -> usize {
        self.tree.bytes() + 200 * self.all.len()
    }

    /// Adds a rule for each direction in which an equation may rewrite, and returns their indices. If one side is the
    /// greater, it must be `left`.
    pub fn insert(
        &mut self,
        clause: usize,
        [left, right]: [&[Cell]; 2],
        is_conditional: bool,
    ) -> std::ops::Range<usize> {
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
            if !is_conditional {
                self.note_ac_law(&cells);
            }
            self.has_unoriented |= guard != Guard::Always;
            self.tree.insert(&cells[..left.len()], self.all.len() as u32, guard == Guard::Always);
            self.all.push(Rule { clause, cells, variables, bound: bound.unwrap_or(0), guard, is_conditional });
        }
        first..self.all.len()
    }

    pub fn remove(&mut self, rule: usize) {
        self.tree.remove(self.all[rule].sides()[0], rule as u32);
    }

    fn note_ac_law(&mut self, cells: &[Cell]) {
        let (f, symbols) = (cells[0].symbol(), Vec::from_iter(cells.iter().map(|cell| cell.symbol())));
        if !cells[0].is_variable() && arguments(subterm(cells, 0)).count() == 2 {
            self.ac_laws[f] |=
                u8::from(symbols == [f, 0, 1, f, 1, 0]) | u8::from(symbols == [f, f, 0, 1, 2, f, 0, f, 1, 2]) << 1;
            self.has_ac_symbol |= self.ac_laws[f] == 3;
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
                let least = self.least.as_slice().as_flattened();
                instantiate(rule.sides()[1], &|x| if x < rule.bound { value(x) } else { least }, candidate);
                self.order.greater(term, candidate)
            }
        }
    }

    /// A rule that rewrites `term` at the root. The matching substitution is left in `scratch.places`.
    #[inline]
    fn rule_for(&self, term: &[Cell], scratch: &mut Scratch) -> Option<&Rule> {
        let (Scratch { places, candidate, work, conditional, is_hasty, .. }, mut found, mut tests) = (scratch, None, 0);
        self.tree.find(term, places, work, &mut |rule, places| {
            let rule = &self.all[rule as usize];
            if *is_hasty && rule.guard != Guard::Always {
                return false;
            }
            tests += match rule.guard {
                Guard::Compare => 4 + term.len() * if self.order.is_lpo { LPO_WORK } else { 1 },
                Guard::Pair(..) if self.order.is_lpo => 3 + term.len(),
                _ => 3,
            };
            found = self.applies(rule, term, places, candidate).then_some(rule);
            found.is_some()
        });
        *work += 2 + tests;
        if let Some(Rule { is_conditional: true, clause, .. }) = found {
            conditional.push(*clause);
        }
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

    /// Normalises innermost first. With `values`, the term is the right side of a rule, and the values of its variables
    /// are in normal form already and are listed in `scratch.starts` from that index on.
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
            trace.push(Self::simplification(rule, start, &|x| subterm(&scratch.redexes, scratch.starts[base + x])));
        }
        out.truncate(start);
        self.innermost(rule.sides()[1], Some(base), depth + 1, out, scratch);
        scratch.redexes.truncate(redex);
        scratch.starts.truncate(base);
    }

    fn simplification<'a>(rule: &Rule, at: usize, value: &impl Fn(usize) -> &'a [Cell]) -> Simplification {
        let mut result = Vec::new();
        instantiate(rule.sides()[1], value, &mut result);
        let values =
            rule.variables.iter().enumerate().map(|(variable, &number)| (number.into(), value(variable).to_vec()));
        Simplification { clause: rule.clause, values: values.collect(), rewrite: Some((at, result)) }
    }

    /// Equality subsumption: whether one use of an equation, in either direction, turns `s` into `t`. If `at` gives the
    /// position of `s`, the use is traced.
    pub fn equates<'a>(
        &self,
        mut s: &'a [Cell],
        mut t: &'a [Cell],
        mut at: Option<usize>,
        scratch: &mut Scratch,
    ) -> bool {
        loop {
            let Scratch { places, work, trace, conditional, .. } = scratch;
            let is_instance = self.tree.find(s, places, work, &mut |rule, places| {
                let rule = &self.all[rule as usize];
                let mut matching = Substitution((0..rule.bound).map(|x| (x, subterm(s, places[x] as usize))).collect());
                let fits = matching.extend(rule.sides()[1], t);
                if let (Some(trace), Some(at), true) = (&mut *trace, at, fits) {
                    trace.push(Self::simplification(rule, at, &|x| matching.value(x).unwrap_or(t)));
                }
                conditional.extend((fits && rule.is_conditional).then_some(rule.clause));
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
    fn ac_hash(&self, term: &[Cell], parent: usize) -> u64 {
        let symbol = term[0].symbol();
        if self.ac_laws[symbol] != 3 {
            return arguments(term)
                .fold(mix(symbol as u64 + 1), |hash, argument| mix(hash ^ self.ac_hash(argument, 0)).rotate_left(5));
        }
        let sum = arguments(term).map(|argument| self.ac_hash(argument, symbol)).fold(0, u64::wrapping_add);
        if symbol == parent { sum } else { mix(sum ^ symbol as u64) }
    }

    /// Whether the sides differ by associativity and commutativity alone, and are longer than those
    /// laws. Ordered rewriting then joins all their ground instances (Avenhaus, Hillenbrand and Löchner).
    pub fn are_ac_equal(&self, [s, t]: [&[Cell]; 2]) -> bool {
        let is_a_law = s.len() <= 5 && s.iter().all(|cell| cell.is_variable() || cell.symbol() == s[0].symbol());
        self.has_ac_symbol && s.len() == t.len() && !is_a_law && self.ac_hash(s, 0) == self.ac_hash(t, 0)
    }

    /// Whether the sides join under every order of their variables (Martin and Nipkow).
    pub fn is_ground_joinable(&mut self, [s, t]: [&[Cell]; 2], scratch: &mut Scratch) -> bool {
        let mut cells = [s, t].concat();
        let count = flat::renumber(&mut cells).len();
        if !(2..=JOINABILITY_VARIABLES).contains(&count) {
            return false;
        }
        let (mut case, mut out) = (cells.clone(), Vec::new());
        let ranks = |code: usize| (0..count as u32).map(move |place| code / count.pow(place) % count);
        let used = |code: usize| ranks(code).fold(0usize, |set, rank| set | 1 << rank);
        // Cases in which the variables all differ fail soonest, so they come first.
        let mut codes = (1..=count)
            .rev()
            .flat_map(|size| (0..count.pow(count as u32)).filter(move |&code| used(code) + 1 == 1 << size));
        self.order.orders_variables = true;
        let is_joinable = codes.all(|code| {
            for (ranked, cell) in case.iter_mut().zip(&cells).filter(|pair| pair.1.is_variable()) {
                *ranked = Cell::new(code / count.pow(cell.symbol() as u32) % count, 1);
            }
            out.clear();
            flat::terms(&case).for_each(|side| self.normalise(side, &mut out, scratch));
            scratch.work += 40;
            out.len() <= SIZE_LIMIT && {
                let (left, right) = out.split_at(out[0].len());
                same(left, right) || self.are_ac_equal([left, right]) || self.equates(left, right, None, scratch)
            }
        });
        self.order.orders_variables = false;
        is_joinable
    }
}
