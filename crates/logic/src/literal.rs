//! Signed indices into the tables of the normalizer and the provers.

/// Twice an entry's index, plus one for its complement. Entry 0 is the constant 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub u32);

impl Lit {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    /// The positive literal of an entry.
    #[inline]
    pub fn of(entry: usize) -> Self {
        Self(2 * entry as u32)
    }

    #[inline]
    pub fn entry(self) -> usize {
        self.0 as usize / 2
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }

    /// The literal's image under a map that sends entry `i` to `values[i]`.
    #[inline]
    pub fn under(self, values: &[Self]) -> Self {
        values[self.entry()].negated_if(self.is_negated())
    }
}

impl std::ops::Not for Lit {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        self.negated_if(true)
    }
}
