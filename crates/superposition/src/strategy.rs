//! The strategies of saturation: ordering, literal selection and clause weights. No one of them suits all problems.

/// Which negative literal is selected. Ground literals are always preferred to the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    Largest,
    Smallest,
}

#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    /// Whether to use LPO, which multiplies out, in place of KBO, which shortens.
    pub is_lpo: bool,
    pub selection: Selection,
    /// Each ground subterm of the goal is named by a new constant, as in Twee's goal transformation.
    pub names_goal_terms: bool,
    /// Defined operations are replaced by their definitions.
    pub unfolds: bool,
    /// Predicates stay, even where an equation says the same.
    pub keeps_predicates: bool,
    /// A subterm of the goal weighs one symbol.
    pub favours_goal_terms: bool,
    /// A repeated subterm weighs one symbol, as if terms were shared.
    pub shares: bool,
    /// The weights of a variable, and of an operation and a constant that the goal has.
    pub variable: u32,
    pub goal_symbol: u32,
    pub goal_constant: u32,
    /// The tenths of its weight that a clause keeps if it descends from the goal.
    pub from_goal: u32,
    /// The weight that is added for each level of a clause's derivation.
    pub depth: u32,
    /// Equations are tested for ground joinability.
    pub tests_ground_joinability: bool,
}

impl Strategy {
    /// What a symbol weighs. The other weights are relative to it.
    pub const SYMBOL: u32 = 10;
    /// Weights below this are for the input and for hints.
    pub const FIRST: u32 = 1000;
    /// Taking the oldest clause is for completeness and seldom finds the proof, so it is rare.
    pub const OLDEST_EVERY: usize = 20;

    /// The strategy for many conjectures at once. General laws come first, since a variable is lighter than a symbol.
    pub const LAWS: Self = Self {
        is_lpo: false,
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
        tests_ground_joinability: true,
    };
    /// The strategy that runs beside the order table and passes short lemmas to it.
    pub const PAIRED: Self = Self { favours_goal_terms: true, ..Self::LAWS };
    /// The strategy for a proof of a few steps, which the test for ground joinability would only delay.
    pub const LEMMA: Self = Self { tests_ground_joinability: false, ..Self::PAIRED };

    /// Each proves the most of what those before it miss, on half of the TPTP problems of the benchmark.
    pub const ALL: [Self; 4] = [
        // Shallow inferences at the goal's own terms.
        Self { unfolds: true, names_goal_terms: true, shares: true, depth: 30, ..Self::LAWS },
        // Few variables, which tames single axioms.
        Self { goal_symbol: 7, goal_constant: 4, variable: 12, depth: 25, ..Self::PAIRED },
        // Normal forms by distribution, as in lattice-ordered groups.
        Self { is_lpo: true, selection: Selection::Smallest, shares: true, from_goal: 6, ..Self::PAIRED },
        // Reasoning by an order that the file defines, as with residuals.
        Self { keeps_predicates: true, names_goal_terms: true, ..Self::LAWS },
    ];
}
