//! A preorder on literals as bit rows, closed under transitivity and contraposition.
//!
//! Only the upper sets are stored: what lies below `x` is the complement of what lies above `x'`.

use ortho_logic::Lit;
use ortho_support::bits::{self, members, ones};

/// Exchanges each literal of a word with its complement.
#[inline]
pub fn complements(word: u64) -> u64 {
    const EVEN: u64 = 0x5555_5555_5555_5555;
    (word & EVEN) << 1 | (word >> 1) & EVEN
}

pub fn lits(words: &[u64]) -> impl Iterator<Item = Lit> + Clone {
    members(words).map(|index| Lit(index as u32))
}

#[derive(Clone)]
pub struct Inequalities {
    stride: usize,
    words: Vec<u64>,
    /// The literals whose rows have grown since this was last cleared.
    pub touched: Vec<u64>,
    gained: [Vec<(usize, u64)>; 2],
}

impl Inequalities {
    pub fn new() -> Self {
        let mut words = vec![0; 64];
        (words[0], words[1]) = (0b11, 0b10);
        Self { stride: 1, words, touched: vec![0], gained: Default::default() }
    }

    /// The number of words in a row.
    pub fn stride(&self) -> usize {
        self.stride
    }

    /// The memory that room for this many entries takes, while the rows move.
    pub fn bytes_for(entries: usize) -> usize {
        entries.saturating_mul(entries)
    }

    pub fn reserve(&mut self, entries: usize) {
        let stride = entries.div_ceil(32);
        if stride > self.stride {
            let mut words = vec![0; 64 * stride * stride];
            let rows = words.chunks_exact_mut(stride).zip(self.words.chunks_exact(self.stride));
            rows.for_each(|(new, old)| new[..old.len()].copy_from_slice(old));
            self.touched.resize(stride, 0);
            (self.stride, self.words) = (stride, words);
        }
    }

    #[inline]
    pub fn up(&self, lit: Lit) -> &[u64] {
        &self.words[lit.index() * self.stride..][..self.stride]
    }

    #[inline]
    fn up_mut(&mut self, lit: Lit) -> &mut [u64] {
        &mut self.words[lit.index() * self.stride..][..self.stride]
    }

    #[inline]
    pub fn le(&self, a: Lit, b: Lit) -> bool {
        self.words[a.index() * self.stride + b.index() / 64] >> (b.index() % 64) & 1 == 1
    }

    /// Brings an unused entry into the order, above 0 and below 1.
    pub fn open(&mut self, entry: usize) {
        if entry >= 32 * self.stride {
            self.reserve(entry + 1 + entry / 4);
        }
        let tops: Vec<_> = lits(self.up(Lit::ONE)).collect();
        for lit in [Lit::of(entry), !Lit::of(entry)] {
            bits::insert(self.up_mut(lit), lit.index());
            for &top in &tops {
                bits::insert(self.up_mut(lit), top.index());
                bits::insert(self.up_mut(!top), lit.index());
            }
        }
    }

    /// Takes an entry out. What was derived through it stays.
    pub fn close(&mut self, entry: usize) {
        for lit in [Lit::of(entry), !Lit::of(entry)] {
            for word in 0..self.stride {
                for above in ones(std::mem::take(&mut self.up_mut(lit)[word])) {
                    bits::remove(self.up_mut(!Lit((64 * word + above) as u32)), (!lit).index());
                }
            }
            bits::remove(&mut self.touched, lit.index());
        }
    }

    /// Adds `a <= b`, and returns the work that it took.
    pub fn insert(&mut self, a: Lit, b: Lit) -> usize {
        // The new pairs are those from below `a` but not `b`, to above `b` but not `a`.
        let mut gained = std::mem::take(&mut self.gained);
        for (list, (gains, has)) in gained.iter_mut().zip([(b, a), (!a, !b)]) {
            list.clear();
            let words = self.up(gains).iter().zip(self.up(has)).map(|(more, old)| more & !old);
            list.extend(words.enumerate().filter(|word| word.1 != 0));
        }
        let mut work = 20 + 2 * self.stride;
        for (rows, additions) in [(&gained[1], &gained[0]), (&gained[0], &gained[1])] {
            for &(word, set) in rows {
                self.touched[word] |= complements(set);
                for bit in ones(complements(set)) {
                    let row = &mut self.words[(64 * word + bit) * self.stride..][..self.stride];
                    additions.iter().for_each(|&(word, more)| row[word] |= more);
                    work += 3 + additions.len();
                }
            }
        }
        self.gained = gained;
        work
    }

    /// A minimal upper bound of `a` and `b` that is not yet above `join`.
    #[inline]
    pub fn missing_bound(&self, join: Lit, [a, b]: [Lit; 2]) -> Option<Lit> {
        let missing = || self.up(a).iter().zip(self.up(b)).zip(self.up(join)).map(|((a, b), join)| a & b & !join);
        if missing().fold(0, |any, word| any | word) == 0 {
            return None;
        }
        let first = |words: &mut dyn Iterator<Item = u64>| {
            let (index, word) = words.enumerate().find(|word| word.1 != 0)?;
            Some(Lit(64 * index as u32 + word.trailing_zeros()))
        };
        let mut bound = first(&mut missing())?;
        let strictly_below =
            |bound: Lit| self.up(!bound).iter().zip(self.up(bound)).map(|(&below, above)| complements(below) & !above);
        while let Some(lower) = first(&mut missing().zip(strictly_below(bound)).map(|(a, b)| a & b)) {
            bound = lower;
        }
        Some(bound)
    }

    /// The literals that are both below and above `lit`.
    pub fn equals(&self, lit: Lit) -> impl Iterator<Item = Lit> {
        let words = self.up(lit).iter().zip(self.up(!lit)).map(|(above, &below)| above & complements(below));
        words.enumerate().flat_map(|(index, word)| ones(word).map(move |bit| Lit((64 * index + bit) as u32)))
    }
}
