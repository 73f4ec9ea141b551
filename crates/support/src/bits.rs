//! Sets as words, and relations as rows of words.

/// The positions of the set bits, ascending.
#[inline]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        position
    })
}

/// The members of a set that spans several words, ascending.
#[inline]
pub fn members(words: &[u64]) -> impl Iterator<Item = usize> + Clone {
    words.iter().enumerate().flat_map(|(index, &word)| ones(word).map(move |bit| 64 * index + bit))
}

/// The set `0..count`, for a count of at most 64.
#[inline]
pub fn first(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

#[inline]
pub fn contains(words: &[u64], member: usize) -> bool {
    words[member / 64] >> (member % 64) & 1 == 1
}

#[inline]
pub fn insert(words: &mut [u64], member: usize) {
    words[member / 64] |= 1 << (member % 64);
}

#[inline]
pub fn remove(words: &mut [u64], member: usize) {
    words[member / 64] &= !(1 << (member % 64));
}

#[inline]
pub fn is_subset(small: &[u64], large: &[u64]) -> bool {
    small.iter().zip(large).all(|(a, b)| a & !b == 0)
}

#[inline]
pub fn union_with(target: &mut [u64], other: &[u64]) {
    target.iter_mut().zip(other).for_each(|(a, b)| *a |= b);
}

#[inline]
pub fn intersect_with(target: &mut [u64], other: &[u64]) {
    target.iter_mut().zip(other).for_each(|(a, b)| *a &= b);
}

/// A set with room for the members `0..size`.
pub fn set_of(size: usize, members: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut set = vec![0; size.div_ceil(64)];
    members.into_iter().for_each(|member| insert(&mut set, member));
    set
}

pub fn count(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}

/// A square relation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Matrix {
    size: usize,
    stride: usize,
    words: Vec<u64>,
}

impl Matrix {
    pub fn new(size: usize) -> Self {
        let stride = size.div_ceil(64);
        Self { size, stride, words: vec![0; size * stride] }
    }

    pub fn from_fn(size: usize, related: impl Fn(usize, usize) -> bool) -> Self {
        let mut matrix = Self::new(size);
        for row in 0..size {
            (0..size).filter(|&column| related(row, column)).for_each(|column| matrix.set(row, column));
        }
        matrix
    }

    pub fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.stride..][..self.stride]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.stride..][..self.stride]
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> bool {
        contains(&self.words[row * self.stride..], column)
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize) {
        insert(&mut self.words[row * self.stride..], column);
    }

    pub fn transposed(&self) -> Self {
        let mut result = Self::new(self.size);
        (0..self.size).for_each(|row| members(self.row(row)).for_each(|column| result.set(column, row)));
        result
    }

    /// The reflexive and transitive closure.
    pub fn closure(mut self) -> Self {
        for middle in 0..self.size {
            self.set(middle, middle);
            let through = self.row(middle).to_vec();
            for row in 0..self.size {
                if self.get(row, middle) {
                    union_with(self.row_mut(row), &through);
                }
            }
        }
        self
    }
}
