//! The ways to run a saturation. None suits all problems, so several take turns.

/// Which negative literal a clause must lose first. Ground ones always come before the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    Largest,
    Smallest,
}

#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    /// The lexicographic path order, which multiplies out, in place of Knuth and Bendix's, which shortens.
    pub is_path: bool,
    pub selection: Selection,
    /// Each closed subterm of the goal gets a constant.
    pub names_goal_terms: bool,
    /// Defined operations are replaced by their definitions.
    pub unfolds: bool,
    /// Predicates stay, even where an equation says the same.
    pub keeps_predicates: bool,
    /// A subterm of the goal weighs one symbol.
    pub favours_goal_terms: bool,
    /// So does a subterm that has occurred before.
    pub shares: bool,
    /// The weights of a variable, and of an operation and a constant that the goal has.
    pub variable: u32,
    pub goal_symbol: u32,
    pub goal_constant: u32,
    /// The tenths of its weight that a clause keeps if it descends from the goal.
    pub from_goal: u32,
    /// The weight of each inference between the input and a clause.
    pub depth: u32,
    /// Equations are tested for ground joinability.
    pub splits: bool,
}

impl Strategy {
    /// What a symbol weighs. The other weights are relative to it.
    pub const SYMBOL: u32 = 10;
    /// Weights below this are for the input and for hints.
    pub const FIRST: u32 = 1000;
    /// Taking the oldest clause is for completeness and seldom finds the proof, so it is rare.
    pub const OLDEST_EVERY: usize = 20;

    /// For many goals at once. General laws come first, since a variable is lighter than a symbol.
    pub const LAWS: Self = Self {
        is_path: false,
        selection: Selection::Largest,
        names_goal_terms: false,
        unfolds: false,
        keeps_predicates: false,
        favours_goal_terms: false,
        shares: false,
        variable: 9,
        goal_symbol: 10,
        goal_constant: 10,
        from_goal: 10,
        depth: 10,
        splits: true,
    };
    /// Beside the table, which wants short laws.
    pub const PAIRED: Self = Self { favours_goal_terms: true, ..Self::LAWS };
    /// For a proof of a few steps, which the test for joinability would only delay.
    pub const LEMMA: Self = Self { splits: false, ..Self::PAIRED };

    /// Each proves the most of what those before it miss, on half of the TPTP problems of the benchmark.
    pub const ALL: [Self; 4] = [
        // Shallow inferences at the goal's own terms.
        Self { unfolds: true, names_goal_terms: true, shares: true, depth: 30, ..Self::LAWS },
        // Few variables, which tames single axioms.
        Self { goal_symbol: 7, goal_constant: 4, variable: 12, depth: 25, ..Self::PAIRED },
        // Normal forms by distribution, as in lattice-ordered groups.
        Self { is_path: true, selection: Selection::Smallest, shares: true, from_goal: 6, ..Self::PAIRED },
        // Reasoning by an order that the file defines, as with residuals.
        Self { keeps_predicates: true, names_goal_terms: true, ..Self::LAWS },
    ];
}
