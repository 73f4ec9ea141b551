//! The built-in operations, and the symbols that other tools use for them.

/// A built-in operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Meet,
    Join,
    Complement,
    Product,
    Residuum,
}

impl Role {
    pub const ALL: [Self; 5] = [Self::Meet, Self::Join, Self::Complement, Self::Product, Self::Residuum];

    /// The symbols that are taken for it, best first. They start with Mace4's and its name in JSON.
    pub fn symbols(self) -> &'static [&'static str] {
        match self {
            Self::Meet => &["^", "meet", "&", "/\\", "m"],
            Self::Join => &["v", "join", "|", "\\/", "+", "j"],
            Self::Complement => &["'", "complement", "c", "-", "~", "comp"],
            Self::Product => &["*", "product", "times"],
            Self::Residuum => &["@", "residuum", "->", "=>", "implies", "\\"],
        }
    }

    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        self.symbols()[1]
    }

    pub fn arity(self) -> usize {
        if self == Self::Complement { 1 } else { 2 }
    }

    /// Its sign in our language.
    pub fn sign(self) -> &'static str {
        self.signs()[0]
    }

    /// The spellings that our language does not tell apart. A declaration with any gets the first as its name.
    pub(super) fn signs(self) -> &'static [&'static str] {
        match self {
            Self::Meet => &["&", "^", "/\\"],
            Self::Join => &["|", "v", "\\/"],
            Self::Complement => &["'", "~", "!"],
            Self::Product => &["*"],
            Self::Residuum => &["->"],
        }
    }
}
