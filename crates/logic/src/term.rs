//! The nodes of the term graph, and the indices that refer to them.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub u32);

impl Term {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A term or its complement. Where the theory has no complement, the sign means "in the dual order".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signed(u32);

impl Signed {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(2);

    pub fn term(self) -> Term {
        Term(self.0 >> 1)
    }

    /// A number below twice the size of the arena.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }

    pub fn is_constant(self) -> bool {
        self.term() <= Term::ONE
    }
}

impl From<Term> for Signed {
    fn from(term: Term) -> Self {
        Self(term.0 << 1)
    }
}

impl std::ops::Not for Signed {
    type Output = Self;
    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// The name of a variable or an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub(crate) u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An interned argument list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct List(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Zero,
    One,
    Var(Symbol),
    Not(Term),
    Meet([Term; 2]),
    Join([Term; 2]),
    Product([Term; 2]),
    Residuum([Term; 2]),
    Op(Symbol, List),
}

impl Node {
    /// The [blanked](Self::blanked) node of the uninterpreted operation `symbol`.
    pub fn named(symbol: Symbol) -> Self {
        Self::Op(symbol, List(0))
    }

    /// The node with placeholders for its arguments, so that all applications of one operation give the same node.
    pub fn blanked(self) -> Self {
        let pair = [Term::ZERO; 2];
        match self {
            Self::Not(_) => Self::Not(Term::ZERO),
            Self::Meet(_) => Self::Meet(pair),
            Self::Join(_) => Self::Join(pair),
            Self::Product(_) => Self::Product(pair),
            Self::Residuum(_) => Self::Residuum(pair),
            Self::Op(symbol, _) => Self::named(symbol),
            leaf => leaf,
        }
    }
}

/// An operation of which the lattice laws say nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Product,
    Residuum,
    Named(Symbol),
}
