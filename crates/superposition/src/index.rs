//! Term indices: a perfect discrimination tree to retrieve generalisations (McCune), and a fingerprint index to
//! retrieve candidates for unification and for instances (Schulz).

use super::flat::{BANK, Cell, placed, same, subterm};
use hashbrown::HashMap;

const NONE: u32 = 0;

#[derive(Clone, Copy, Default)]
struct Node {
    symbol: u32,
    /// The first child. Where a pattern ends, it is the index of the pattern's entries in `leaves`.
    child: u32,
    sibling: u32,
}

/// Where the value of each of a pattern's variables starts in the term that it matched.
pub type Places = [u16; BANK];

/// A perfect discrimination tree. The variables of a pattern must be numbered in order of appearance.
pub struct DiscriminationTree<T> {
    nodes: Vec<Node>,
    /// For each first symbol, the node below it. Patterns that are a variable are under symbol 0.
    roots: Vec<u32>,
    leaves: Vec<Vec<T>>,
}

impl<T: Copy + PartialEq> DiscriminationTree<T> {
    pub fn new(symbols: usize) -> Self {
        Self { nodes: vec![Node::default()], roots: vec![NONE; symbols], leaves: vec![Vec::new()] }
    }

    /// The nodes along a pattern, which are made where they are missing.
    fn path(&mut self, pattern: &[Cell]) -> Vec<usize> {
        if self.roots[pattern[0].symbol()] == NONE {
            self.roots[pattern[0].symbol()] = self.nodes.len() as u32;
            self.nodes.push(Node::default());
        }
        let mut path = vec![self.roots[pattern[0].symbol()] as usize];
        for cell in &pattern[1..] {
            let parent = path[path.len() - 1];
            // Siblings are sorted. That puts variables in front, so that the most general pattern is tried first.
            let (symbol, mut last, mut child) = (cell.symbol() as u32, NONE, self.nodes[parent].child);
            while child != NONE && self.nodes[child as usize].symbol < symbol {
                (last, child) = (child, self.nodes[child as usize].sibling);
            }
            if child == NONE || self.nodes[child as usize].symbol != symbol {
                self.nodes.push(Node { symbol, child: NONE, sibling: child });
                child = self.nodes.len() as u32 - 1;
                if last == NONE { self.nodes[parent].child = child } else { self.nodes[last as usize].sibling = child }
            }
            path.push(child as usize);
        }
        path
    }

    pub fn insert(&mut self, pattern: &[Cell], entry: T, is_first: bool) {
        let leaf = self.path(pattern)[pattern.len() - 1];
        if self.nodes[leaf].child == NONE {
            self.nodes[leaf].child = self.leaves.len() as u32;
            self.leaves.push(Vec::new());
        }
        let entries = &mut self.leaves[self.nodes[leaf].child as usize];
        entries.insert(if is_first { 0 } else { entries.len() }, entry);
    }

    pub fn remove(&mut self, pattern: &[Cell], entry: T) {
        let path = self.path(pattern);
        let entries = &mut self.leaves[self.nodes[path[path.len() - 1]].child as usize];
        entries.retain(|other| *other != entry);
        if !entries.is_empty() {
            return;
        }
        self.nodes[path[path.len() - 1]].child = NONE;
        for pair in path.windows(2).rev() {
            let (Node { child, sibling, .. }, mut before) = (self.nodes[pair[1]], self.nodes[pair[0]].child as usize);
            if child != NONE {
                break;
            }
            if before == pair[1] {
                self.nodes[pair[0]].child = sibling;
                continue;
            }
            while self.nodes[before].sibling as usize != pair[1] {
                before = self.nodes[before].sibling as usize;
            }
            self.nodes[before].sibling = sibling;
        }
    }

    pub fn bytes(&self) -> usize {
        12 * self.nodes.capacity() + 64 * self.leaves.len()
    }

    /// Offers the entries whose patterns match `term` until one is accepted. It counts its steps in `work`.
    #[inline]
    pub fn find(
        &self,
        term: &[Cell],
        places: &mut Places,
        work: &mut usize,
        accept: &mut impl FnMut(T, &Places) -> bool,
    ) -> bool {
        let below = |symbol: usize| self.nodes[self.roots[symbol] as usize].child;
        let (by_symbol, any) = (below(term[0].symbol()), below(0));
        if by_symbol != NONE && !term[0].is_variable() && self.walk(by_symbol, term, 1, 0, places, work, accept) {
            return true;
        }
        places[0] = 0;
        any != NONE && self.walk(any, term, term.len(), 1, places, work, accept)
    }

    #[allow(clippy::too_many_arguments)]
    fn walk(
        &self,
        mut next: u32,
        term: &[Cell],
        mut at: usize,
        mut bound: usize,
        places: &mut Places,
        work: &mut usize,
        accept: &mut impl FnMut(T, &Places) -> bool,
    ) -> bool {
        'down: while at < term.len() {
            let cell = term[at];
            while next != NONE {
                let Node { symbol, child, sibling } = self.nodes[next as usize];
                let symbol = symbol as usize;
                *work += 1;
                if symbol >= BANK {
                    if symbol == cell.symbol() {
                        (next, at) = (child, at + 1);
                        continue 'down;
                    }
                    if symbol > cell.symbol() {
                        return false;
                    }
                } else if symbol == bound || same(subterm(term, places[symbol] as usize), &term[at..]) {
                    if symbol == bound {
                        places[symbol] = at as u16;
                    }
                    let now = bound + usize::from(symbol == bound);
                    if sibling == NONE {
                        (next, at, bound) = (child, at + cell.len(), now);
                        continue 'down;
                    }
                    if self.walk(child, term, at + cell.len(), now, places, work, accept) {
                        return true;
                    }
                }
                next = sibling;
            }
            return false;
        }
        self.leaves[next as usize].iter().any(|&entry| accept(entry, places))
    }
}

/// The symbols at eight fixed positions of a term, a byte each. `known` masks out those at or below a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint {
    symbols: u64,
    known: u64,
}

impl Fingerprint {
    pub fn of(term: &[Cell]) -> Self {
        const POSITIONS: [&[usize]; 8] = [&[0], &[1], &[0, 0], &[0, 1], &[1, 0], &[1, 1], &[2], &[1, 1, 1]];
        let mut print = Self { symbols: 0, known: 0 };
        for (position, shift) in POSITIONS.into_iter().zip((0..).step_by(8)) {
            let found = position.iter().try_fold(0, |at, &place| match term[at].is_variable() {
                true => Some(at),
                false => Some(at + 1 + placed(&subterm(term, at)[1..]).nth(place)?.0),
            });
            if found.is_none_or(|at| !term[at].is_variable()) {
                print.symbols |= found.map_or(0, |at| 1 + term[at].symbol() as u64 % 255) << shift;
                print.known |= 0xff << shift;
            }
        }
        print
    }

    #[inline]
    pub fn may_unify(self, other: Self) -> bool {
        (self.symbols ^ other.symbols) & self.known & other.known == 0
    }

    #[inline]
    pub fn may_match(self, instance: Self) -> bool {
        ((self.symbols ^ instance.symbols) | !instance.known) & self.known == 0
    }
}

/// A subterm of a clause.
#[derive(Clone, Copy)]
pub struct Occurrence {
    pub clause: u32,
    pub at: u16,
}

/// The occurrences with one first symbol, grouped by fingerprint.
#[derive(Clone, Default)]
struct Bucket {
    prints: Vec<Fingerprint>,
    groups: Vec<Vec<Occurrence>>,
}

/// A fingerprint trie of two levels: the first symbol, and then the whole fingerprint, which is tested in a few
/// instructions. Variables are under symbol 0.
pub struct FingerprintIndex {
    buckets: Vec<Bucket>,
    places: HashMap<(usize, Fingerprint), usize>,
}

impl FingerprintIndex {
    /// The number of fingerprints that are scanned for the work of one visit to a node.
    const SCANNED: usize = 5;

    pub fn new(symbols: usize) -> Self {
        Self { buckets: vec![Bucket::default(); symbols], places: HashMap::new() }
    }

    pub fn insert(&mut self, cells: &[Cell], clause: usize, at: usize) {
        let symbol = if cells[at].is_variable() { 0 } else { cells[at].symbol() };
        let (print, Bucket { prints, groups }) = (Fingerprint::of(subterm(cells, at)), &mut self.buckets[symbol]);
        let place = *self.places.entry((symbol, print)).or_insert_with(|| {
            prints.push(print);
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[place].push(Occurrence { clause: clause as u32, at: at as u16 });
    }

    pub fn retain(&mut self, is_alive: impl Fn(usize) -> bool) {
        let groups = self.buckets.iter_mut().flat_map(|bucket| &mut bucket.groups);
        groups.for_each(|group| group.retain(|occurrence| is_alive(occurrence.clause as usize)));
    }

    /// Visits the occurrences whose fingerprints `fit` that of `term`, and returns the work.
    #[inline]
    pub fn retrieve(
        &self,
        term: &[Cell],
        fit: impl Fn(Fingerprint, Fingerprint) -> bool,
        mut visit: impl FnMut(Occurrence),
    ) -> usize {
        let (symbol, is_variable, print, mut work) =
            (term[0].symbol(), term[0].is_variable(), Fingerprint::of(term), 20);
        let buckets = if is_variable { &self.buckets[..] } else { &self.buckets[symbol..=symbol] };
        for Bucket { prints, groups } in buckets.iter().chain(self.buckets.first().filter(|_| !is_variable)) {
            work += prints.len() / Self::SCANNED;
            for (_, group) in prints.iter().zip(groups).filter(|(other, _)| fit(print, **other)) {
                work += 1 + group.len();
                group.iter().copied().for_each(&mut visit);
            }
        }
        work
    }
}
