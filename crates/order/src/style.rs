//! The ways in which a table grows. No one way suits all goals, so hard goals get several.

/// The heuristics of [`Growth`](crate::Growth). A score is a sum of costs of entries, and lower is better.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// A round adds about one new entry for every `pace` entries of the table.
    pub pace: usize,
    /// If there are laws to instantiate, a round adds one plain join for every `join_pace` entries that instances add.
    pub join_pace: usize,
    /// What a join of entries that are not orthogonal costs extra: if they commute, and if not.
    pub penalties: [u32; 2],
    /// The assignments to try for each entry: by matching sides, by matching cores, and among the cheapest entries.
    pub efforts: [usize; 3],
    /// The descriptions of an entry that matching looks at, at first.
    pub fan_out: usize,
    /// The score of an instance with neither side in the table.
    pub novelty: u32,
    pub distribution: Distribution,
    /// Whether it starts with the instances that fit the goal as it is written, and then leaves the lemmas alone.
    pub is_anchored: bool,
}

/// How the theorem of Foulis and Holland is applied to `x & (y | z)`.
#[derive(Clone, Copy, Debug)]
pub struct Distribution {
    /// Weights of the cost of the meet, of the costs of the three, and of each missing entry.
    pub weights: [u32; 3],
    /// What the new entries cost beyond the meet.
    pub surcharge: u32,
    /// How often the theorem is applied for every ten entries that a round adds.
    pub share: usize,
    pub fan_out: usize,
}

impl Style {
    pub const USUAL: Self = Self {
        pace: 4,
        join_pace: 2,
        penalties: [1, 2],
        efforts: [100, 0, 100],
        fan_out: 4,
        novelty: 4,
        distribution: Distribution { weights: [4, 1, 1], surcharge: 1, share: 10, fan_out: 4 },
        is_anchored: false,
    };
    pub const ANCHORED: Self = Self { is_anchored: true, efforts: [200, 400, 0], ..Self::USUAL };
    /// Rewrites the terms that are there, and invents few.
    pub const MATCHING: Self =
        Self { pace: 2, join_pace: 8, efforts: [500, 0, 0], fan_out: 1, novelty: 0, ..Self::USUAL };
    /// Distributes over the cheapest terms only.
    pub const BROAD: Self = Self {
        pace: 8,
        penalties: [1, 1],
        distribution: Distribution { weights: [0, 2, 3], surcharge: 2, share: 2, fan_out: 2 },
        ..Self::USUAL
    };
    /// Goes on distributing what it has distributed.
    pub const DEEP: Self = Self {
        pace: 8,
        penalties: [0, 1],
        distribution: Distribution { weights: [0, 2, 0], surcharge: 0, share: 10, fan_out: 8 },
        ..Self::USUAL
    };
}
