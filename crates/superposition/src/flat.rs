//! Flatterms, which are arrays of symbols in prefix order, with matching and unification.
//!
//! A literal is a term too: a sign over the two sides of an equation, or over an atom and `TRUE`. A clause is its
//! literals, end to end.

use serde::{Deserialize, Serialize};

/// Symbols below this are variables. A stored clause uses the lower bank, and is renamed apart by adding [`BANK`].
pub const VARIABLES: usize = 128;
pub const BANK: usize = VARIABLES / 2;
pub const POSITIVE: usize = VARIABLES;
pub const NEGATIVE: usize = VARIABLES + 1;
pub const TRUE: usize = VARIABLES + 2;
pub const SYMBOL_LIMIT: usize = 1 << 16;
/// The most cells that a clause may have. It bounds every recursion on terms, and no useful clause comes near it.
pub const SIZE_LIMIT: usize = 2000;

/// A symbol, and the length of the subterm that starts with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Cell(u32);

impl Cell {
    #[inline]
    pub fn new(symbol: usize, length: usize) -> Self {
        Self(symbol as u32 | (length as u32) << 16)
    }

    #[inline]
    pub fn symbol(self) -> usize {
        self.0 as usize & 0xffff
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0 as usize >> 16
    }

    #[inline]
    pub fn is_variable(self) -> bool {
        self.symbol() < VARIABLES
    }
}

#[inline]
pub fn subterm(cells: &[Cell], at: usize) -> &[Cell] {
    &cells[at..at + cells[at].len()]
}

/// Whether `b` starts with the term `a`. This beats `memcmp`, since most terms are short and differ at once.
#[inline]
pub fn same(a: &[Cell], b: &[Cell]) -> bool {
    a[0] == b[0] && a.iter().zip(b).all(|(x, y)| x == y)
}

/// The terms that lie end to end in `cells`, such as the literals of a clause.
#[inline]
pub fn terms(mut cells: &[Cell]) -> impl Iterator<Item = &[Cell]> + Clone {
    std::iter::from_fn(move || {
        let (first, rest) = cells.split_at(cells.first()?.len());
        cells = rest;
        Some(first)
    })
}

/// Like [`terms`], with the position of each.
pub fn placed(cells: &[Cell]) -> impl Iterator<Item = (usize, &[Cell])> + Clone {
    terms(cells).scan(0, |next, term| Some((std::mem::replace(next, *next + term.len()), term)))
}

#[inline]
pub fn arguments(term: &[Cell]) -> impl Iterator<Item = &[Cell]> + Clone {
    terms(&term[1..])
}

#[inline]
pub fn sides(literal: &[Cell]) -> [&[Cell]; 2] {
    let (left, right) = literal[1..].split_at(literal[1].len());
    [left, right]
}

#[inline]
pub fn is_positive(literal: &[Cell]) -> bool {
    literal[0].symbol() == POSITIVE
}

#[inline]
pub fn is_predicate(literal: &[Cell]) -> bool {
    literal[literal.len() - 1].symbol() == TRUE
}

/// The variables that occur, as a bit set.
#[inline]
pub fn variables(cells: &[Cell]) -> u128 {
    cells.iter().filter(|cell| cell.is_variable()).fold(0, |set, cell| set | 1 << cell.symbol())
}

#[inline]
pub fn is_unit(clause: &[Cell]) -> bool {
    clause.first().is_some_and(|first| first.len() == clause.len())
}

/// Whether the clause is one positive equation.
#[inline]
pub fn is_equation(clause: &[Cell]) -> bool {
    is_unit(clause) && is_positive(clause) && !is_predicate(clause)
}

/// The literal of a clause that holds the position `at`, with its start.
pub fn literal_at(clause: &[Cell], at: usize) -> (usize, &[Cell]) {
    placed(clause).find(|(start, literal)| at < start + literal.len()).unwrap_or((0, clause))
}

/// The side of a literal that starts at `at`, and the other one.
pub fn side_at(clause: &[Cell], at: usize) -> [&[Cell]; 2] {
    let (start, literal) = literal_at(clause, at);
    let [left, right] = sides(literal);
    if at <= start + left.len() { [left, right] } else { [right, left] }
}

/// Sets the length of the term at `start`, once all its arguments have been appended.
#[inline]
pub fn close(out: &mut [Cell], start: usize) {
    out[start] = Cell::new(out[start].symbol(), out.len() - start);
}

pub fn push_literal(out: &mut Vec<Cell>, sign: usize, [left, right]: [&[Cell]; 2]) {
    out.push(Cell::new(sign, 1 + left.len() + right.len()));
    out.extend_from_slice(left);
    out.extend_from_slice(right);
}

/// The cells with `new` in place of the subterm at `at`.
pub fn replaced(cells: &[Cell], at: usize, new: &[Cell]) -> Vec<Cell> {
    let old = cells[at].len();
    let stretch = |(place, cell): (usize, &Cell)| match place + cell.len() > at {
        true => Cell::new(cell.symbol(), cell.len() + new.len() - old),
        false => *cell,
    };
    cells[..at].iter().enumerate().map(stretch).chain(new.iter().chain(&cells[at + old..]).copied()).collect()
}

/// Numbers the variables in order of appearance, and returns the old number of each.
pub fn renumber(cells: &mut [Cell]) -> Vec<u8> {
    let (mut numbers, mut old) = ([u8::MAX; VARIABLES], Vec::new());
    for cell in cells.iter_mut().filter(|cell| cell.is_variable()) {
        if numbers[cell.symbol()] == u8::MAX {
            numbers[cell.symbol()] = old.len() as u8;
            old.push(cell.symbol() as u8);
        }
        *cell = Cell::new(numbers[cell.symbol()].into(), 1);
    }
    old
}

/// Appends `term` with a term for each variable.
#[inline]
pub fn instantiate<'a>(term: &[Cell], value: &impl Fn(usize) -> &'a [Cell], out: &mut Vec<Cell>) {
    if term[0].is_variable() {
        return out.extend_from_slice(value(term[0].symbol()));
    }
    let start = out.len();
    out.push(term[0]);
    arguments(term).for_each(|argument| instantiate(argument, value, out));
    close(out, start);
}

/// A matching substitution, whose values are subterms of the matched term.
#[derive(Default)]
pub struct Substitution<'a>(pub Vec<(usize, &'a [Cell])>);

impl<'a> Substitution<'a> {
    pub fn value(&self, variable: usize) -> Option<&'a [Cell]> {
        self.0.iter().find(|binding| binding.0 == variable).map(|binding| binding.1)
    }

    /// Extends the substitution to match `pattern` against `term`. After a failure some bindings may be left.
    pub fn extend(&mut self, pattern: &[Cell], term: &'a [Cell]) -> bool {
        let mut at = 0;
        pattern.len() <= term.len()
            && pattern.iter().all(|cell| {
                let found = subterm(term, at);
                at += if cell.is_variable() { found.len() } else { 1 };
                match cell.is_variable().then(|| self.value(cell.symbol())) {
                    None => cell.symbol() == found[0].symbol(),
                    Some(Some(value)) => same(value, found),
                    Some(None) => {
                        self.0.push((cell.symbol(), found));
                        true
                    }
                }
            })
    }

    /// Multiset subsumption: matches each of `patterns` against a different one of `literals` outside the bit set
    /// `used`. It gives up when `effort` is spent.
    pub fn subsumes(&mut self, patterns: &[Cell], literals: &'a [Cell], used: u64, effort: &mut usize) -> bool {
        let Some(pattern) = terms(patterns).next() else { return true };
        let (before, [left, right]) = (self.0.len(), sides(pattern));
        for (place, literal) in terms(literals).enumerate().take(64) {
            let ([a, b], is_atom) = (sides(literal), is_predicate(literal));
            if literal[0].symbol() != pattern[0].symbol() || is_atom != is_predicate(pattern) || used >> place & 1 == 1
            {
                continue;
            }
            for [a, b] in [[a, b], [b, a]].into_iter().take(if is_atom { 1 } else { 2 }) {
                *effort = effort.saturating_sub(1);
                if *effort > 0
                    && self.extend(left, a)
                    && self.extend(right, b)
                    && self.subsumes(&patterns[pattern.len()..], literals, used | 1 << place, effort)
                {
                    return true;
                }
                self.0.truncate(before);
            }
        }
        false
    }
}

/// A term, and the number that is added to its variables: 0 or [`BANK`].
pub type Shifted<'a> = (&'a [Cell], usize);

/// A most general unifier in triangular form: a value may contain variables that are bound themselves.
pub struct Unifier<'a> {
    bindings: [Option<Shifted<'a>>; VARIABLES],
    bound: Vec<usize>,
    /// The steps that are left. The occurs check can take exponential time, so unification fails when none are.
    effort: usize,
}

impl<'a> Unifier<'a> {
    pub fn new() -> Self {
        Self { bindings: [None; VARIABLES], bound: Vec::new(), effort: 0 }
    }

    #[inline]
    fn resolve(&self, mut term: Shifted<'a>) -> Shifted<'a> {
        while term.0[0].is_variable()
            && let Some(value) = self.bindings[term.0[0].symbol() + term.1]
        {
            term = value;
        }
        term
    }

    fn occurs(&mut self, variable: usize, (cells, shift): Shifted<'a>) -> bool {
        self.effort = self.effort.saturating_sub(cells.len());
        self.effort == 0
            || cells.iter().filter(|cell| cell.is_variable()).any(|cell| {
                let shifted = cell.symbol() + shift;
                shifted == variable || self.bindings[shifted].is_some_and(|value| self.occurs(variable, value))
            })
    }

    /// Replaces the bindings by a most general unifier of the two terms, if they have one.
    pub fn unify(&mut self, a: Shifted<'a>, b: Shifted<'a>) -> bool {
        while let Some(variable) = self.bound.pop() {
            self.bindings[variable] = None;
        }
        self.effort = 4 * SIZE_LIMIT;
        self.extend(a, b)
    }

    fn extend(&mut self, a: Shifted<'a>, b: Shifted<'a>) -> bool {
        let (a, b) = (self.resolve(a), self.resolve(b));
        let (variable, value) = match (a.0[0].is_variable(), b.0[0].is_variable()) {
            (true, true) if a.0[0].symbol() + a.1 == b.0[0].symbol() + b.1 => return true,
            (true, _) => (a.0[0].symbol() + a.1, b),
            (_, true) => (b.0[0].symbol() + b.1, a),
            _ => {
                self.effort = self.effort.saturating_sub(1);
                return self.effort > 0
                    && a.0[0].symbol() == b.0[0].symbol()
                    && arguments(a.0).zip(arguments(b.0)).all(|(x, y)| self.extend((x, a.1), (y, b.1)));
            }
        };
        if self.occurs(variable, value) {
            return false;
        }
        self.bindings[variable] = Some(value);
        self.bound.push(variable);
        true
    }

    /// Appends the instance of the term. If `out` grows past [`SIZE_LIMIT`], it is truncated and must be discarded.
    pub fn apply(&self, term: Shifted<'a>, out: &mut Vec<Cell>) {
        let (cells, shift) = self.resolve(term);
        if cells.len() == 1 || out.len() > SIZE_LIMIT {
            return out.push(Cell::new(cells[0].symbol() + if cells[0].is_variable() { shift } else { 0 }, 1));
        }
        let (start, mut at) = (out.len(), 1);
        out.push(cells[0]);
        while let Some(&cell) = cells.get(at) {
            // Most arguments are constants or unbound variables, which need no call.
            match cell.is_variable() {
                true if self.bindings[(cell.symbol() + shift) % VARIABLES].is_none() => {
                    out.push(Cell::new(cell.symbol() + shift, 1))
                }
                false if cell.len() == 1 => out.push(cell),
                _ => self.apply((subterm(cells, at), shift), out),
            }
            at += cell.len();
        }
        close(out, start);
    }

    /// Like [`Self::apply`], with the instance of `new` in place of the subterm at `at`.
    pub fn apply_around(&self, (cells, shift): Shifted<'a>, at: usize, new: Shifted<'a>, out: &mut Vec<Cell>) {
        if at == 0 {
            return self.apply(new, out);
        }
        let (start, mut next) = (out.len(), 1);
        out.push(cells[0]);
        for argument in arguments(cells) {
            match (next..next + argument.len()).contains(&at) {
                true => self.apply_around((argument, shift), at - next, new, out),
                false => self.apply((argument, shift), out),
            }
            next += argument.len();
        }
        close(out, start);
    }
}
