//! A strategy is a value for each option of saturation. No one strategy suits all problems.
//!
//! As text it is a list such as `ordering=lpo,age=5`, which names the options that differ from their defaults.

use ortho_support::{joined, mix};
use std::fmt;
use std::str::FromStr;

/// An enum whose variants have names in the text of a strategy.
macro_rules! named {
    ($(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($(#[$doc])* $variant,)*
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str(match self {
                    $(Self::$variant => $text,)*
                })
            }
        }
    };
}

named! {
    /// The reduction ordering, and for KBO the weights of the symbols.
    Ordering {
        /// KBO in which every symbol weighs 1.
        Kbo = "kbo",
        /// KBO in which the greatest unary symbol weighs 0, so that it is pushed inwards as the inverse of a group is.
        KboUnary = "kbo-unary",
        /// KBO in which a symbol weighs more the higher it ranks.
        KboRank = "kbo-rank",
        /// KBO in which a constant weighs 1, and an operation 3.
        KboLeaves = "kbo-leaves",
        /// LPO, which multiplies out where KBO shortens.
        Lpo = "lpo",
    }
}

named! {
    /// Which symbols rank high, and so are rewritten away. Ties go to the rarer symbol.
    Precedence {
        /// Unary symbols above binary ones, and a symbol above one that it distributes over.
        Unary = "unary",
        Arity = "arity",
        /// Only rarity counts, but constants stay lowest.
        Rare = "rare",
        Common = "common",
        /// Constants above operations.
        Constants = "constants",
        /// The symbols that the input mentions last, which are mostly the defined ones.
        Late = "late",
    }
}

named! {
    /// Which literals of a clause take part in inferences.
    Selection {
        /// The largest negative literal, with ground ones first. This gives the effect of positive hyperresolution.
        Largest = "largest",
        Smallest = "smallest",
        /// A positive literal that is above all others, and otherwise the largest negative one.
        Maximal = "maximal",
        /// The positive literals, so that the search runs backwards from the goal. It is incomplete.
        Backward = "backward",
        /// Every literal, but only against a unit clause, as in unit-resulting resolution. It is incomplete.
        Units = "units",
    }
}

named! {
    /// Which clauses are split into their variable-disjoint components.
    Splitting {
        Off = "off",
        /// Those of the input, and those with two positive literals.
        Cases = "cases",
        All = "all",
    }
}

named! {
    /// Which subterms weigh less because of the goal.
    GoalTerms {
        Off = "off",
        /// A subterm of the goal weighs one symbol.
        Exact = "exact",
        /// A generalisation of one weighs half.
        General = "general",
    }
}

named! {
    /// Which equations are tested for ground joinability.
    Joinability {
        Off = "off",
        /// All, once a symbol is known to be associative and commutative.
        Ac = "ac",
        /// All, once some equation cannot be oriented.
        Unoriented = "unoriented",
    }
}

named! {
    /// How far a new clause is simplified before it is weighed. The given clause is always simplified in full.
    Weighing {
        Full = "full",
        /// By the oriented rules alone, which need no comparison.
        Oriented = "oriented",
        /// In full, unless it is more than twice as long as the recent given clauses.
        Short = "short",
    }
}

const FLAG: &[bool] = &[false, true];

macro_rules! options {
    ($($(#[$doc:meta])* $field:ident: $kind:ty = $default:expr, $values:expr;)*) => {
        /// A strategy of saturation. It is read from text such as `ordering=lpo,age=5`, and prints as that.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Strategy {
            $($(#[$doc])* pub(crate) $field: $kind,)*
        }

        impl Strategy {
            const DEFAULT: Self = Self { $($field: $default,)* };

            /// Each option, with its present value and all values that it can have.
            fn options(self) -> Vec<(&'static str, String, Vec<String>)> {
                vec![$((stringify!($field), self.$field.to_string(), $values.iter().map(<$kind>::to_string).collect())),*]
            }

            fn set(&mut self, option: &str, text: &str) -> Option<()> {
                match option {
                    $(stringify!($field) => self.$field = *$values.iter().find(|value| value.to_string() == text)?,)*
                    _ => return None,
                }
                Some(())
            }
        }
    };
}

options! {
    ordering: Ordering = Ordering::Kbo, Ordering::ALL;
    precedence: Precedence = Precedence::Unary, Precedence::ALL;
    selection: Selection = Selection::Largest, Selection::ALL;
    splitting: Splitting = Splitting::Off, Splitting::ALL;
    joinability: Joinability = Joinability::Ac, Joinability::ALL;
    weighing: Weighing = Weighing::Full, Weighing::ALL;
    /// Set of support: each inference has a premise that descends from the goal. It is incomplete.
    support: bool = false, FLAG;
    /// Each ground subterm of the goal is named by a new constant, as in Twee's goal transformation.
    names: bool = false, FLAG;
    /// Defined operations are replaced by their definitions.
    unfolds: bool = false, FLAG;
    /// Predicates stay, even where an equation says the same.
    predicates: bool = false, FLAG;
    /// One given clause in this many is the oldest.
    age: u32 = 20, [2, 3, 5, 10, 20, 50];
    /// One given clause in this many has the fewest symbols, whatever its weight. 0 is never.
    shortest: u32 = 0, [0, 2, 3, 6];
    /// The passive clauses that are simplified and weighed again for every 16 new ones.
    rescoring: u32 = 0, [0, 1, 4];
    goal_terms: GoalTerms = GoalTerms::Off, GoalTerms::ALL;
    /// A repeated subterm weighs one symbol, as if terms were shared.
    shares: bool = false, FLAG;
    /// The weight of an occurrence of a variable.
    variable: u32 = 9, [2, 5, 7, 9, 12, 16, 25];
    /// The weight that each distinct variable adds.
    distinct: u32 = 0, [0, 5, 15, 40];
    /// The weight of an operation that the goal has.
    goal_symbol: u32 = 10, [2, 5, 7, 10];
    /// The weight of a constant that the goal has.
    goal_constant: u32 = 10, [1, 4, 7, 10, 15];
    /// The sixths of an equation's weight that come from its larger side, which decides how often it rewrites.
    larger: u32 = 4, [2, 3, 4, 5, 6];
    /// The tenths of its weight that a negative literal keeps beside a positive one. With 0, a hyperresolvent is built
    /// as soon as its positive part is light.
    negative: u32 = 10, [0, 2, 5, 10, 20];
    /// The tenths of its weight that an equation has if it cannot be oriented.
    unoriented: u32 = 10, [10, 13, 20];
    /// The tenths of its weight that a clause keeps if it descends from the goal.
    from_goal: u32 = 10, [2, 4, 6, 8, 10, 15];
    /// The weight that each level of a clause's derivation adds.
    depth: u32 = 10, [0, 3, 10, 20, 30, 60, 120];
}

impl Strategy {
    /// What a symbol weighs. The other weights are relative to it.
    pub(crate) const SYMBOL: u32 = 10;
    /// Weights below this are for the input and for hints.
    pub(crate) const FIRST: u32 = 1000;

    /// The strategy with one to three options changed at random. The same seed gives the same changes.
    pub fn mutated(mut self, mut seed: u64) -> Self {
        let mut below = |bound: usize| {
            seed = mix(seed.wrapping_add(1));
            (seed % bound as u64) as usize
        };
        for _ in 0..=below(3) {
            let mut options = self.options();
            let (option, present, mut values) = options.swap_remove(below(options.len()));
            values.retain(|value| *value != present);
            self.set(option, &values[below(values.len())]);
        }
        self
    }

    /// Whether it wants the clauses without the elimination of defined predicates.
    pub fn keeps_predicates(self) -> bool {
        self.predicates
    }

    /// Whether an unsatisfiable set is sure to give the empty clause.
    pub(crate) fn is_complete(self) -> bool {
        !self.support && !matches!(self.selection, Selection::Backward | Selection::Units)
    }
}

/// The strategy for many conjectures at once. General laws come first, since a variable is lighter than a symbol.
pub const LAWS: Strategy = Strategy::DEFAULT;
/// The strategy that runs beside the order table where the other operations are unary.
pub const PAIRED_UNARY: Strategy = Strategy { goal_terms: GoalTerms::Exact, ..Strategy::DEFAULT };
/// The one for any other operations. The schedule for Horn clauses has it too.
pub const PAIRED: Strategy = Strategy {
    splitting: Splitting::Cases,
    names: true,
    unfolds: true,
    shortest: 2,
    shares: true,
    depth: 30,
    ..Strategy::DEFAULT
};
/// The strategy for a proof of a few steps, which the test for ground joinability would only delay.
pub const LEMMA: Strategy =
    Strategy { joinability: Joinability::Off, goal_terms: GoalTerms::Exact, ..Strategy::DEFAULT };

impl Default for Strategy {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let changed = self.options().into_iter().zip(Self::DEFAULT.options()).filter(|(ours, usual)| ours != usual);
        let text = joined(changed.map(|((option, value, _), _)| format!("{option}={value}")), ",");
        f.write_str(if text.is_empty() { "default" } else { &text })
    }
}

impl FromStr for Strategy {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut strategy = Self::DEFAULT;
        for setting in text.split(',').map(str::trim).filter(|&setting| setting != "default") {
            let (option, value) = setting.split_once('=').unwrap_or((setting, "true"));
            if strategy.set(option, value).is_none() {
                let options = strategy.options();
                return Err(match options.iter().find(|known| known.0 == option) {
                    Some((_, _, values)) => format!("`{option}` takes one of {}", joined(values, ", ")),
                    None => format!("the options are {}", joined(options.iter().map(|known| known.0), ", ")),
                });
            }
        }
        Ok(strategy)
    }
}
