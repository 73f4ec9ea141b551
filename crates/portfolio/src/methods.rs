//! The names of the methods, by which a user picks them and a profile shows them.

use ortho_support::{joined, near_miss};

macro_rules! methods {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A way to search for a proof or a countermodel.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Method {
            $($(#[$doc])* $variant,)*
        }

        impl Method {
            /// Every method.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name, which [`str::parse`] reads.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

methods! {
    /// Normal forms, the order table and the other decision procedures. The searches of the table need it.
    Table = "table",
    /// Case splits by the SAT solver, each closed by the table.
    Cases = "cases",
    /// Finding a lattice in bare axioms.
    Recognition = "recognition",
    /// Superposition.
    Saturation = "saturation",
    /// Finite models of any clauses, size by size.
    Finite = "finite",
    /// Affine models, their extensions, and models with a given automorphism.
    Structured = "structured",
    /// Countermodels among the subspaces of a vector space.
    Subspaces = "subspaces",
    /// For a law of Hilbert space, a proof in `mol` or a countermodel in `oml`.
    Neighbours = "neighbours",
    /// Countermodels in the integers.
    Integers = "integers",
    /// Cut-free proofs where the product commutes.
    Sequents = "sequents",
    /// Cut-free proofs in the full Lambek calculus.
    Lambek = "lambek",
    /// Orthomodular proofs, translated for weakly orthomodular lattices.
    Weak = "weak",
    /// Growth of a table without complements.
    Reduct = "reduct",
    /// Growth of the table by joins and by instances of laws.
    Growth = "growth",
    /// Growth of the table with earlier goals as lemmas.
    Lemmas = "lemmas",
    /// Instances of the laws of Hilbert space.
    Families = "families",
    /// Generated models, from small to large.
    Walk = "walk",
    /// A lattice that is built around the goal's variables.
    Guided = "guided",
    /// Chosen large models, such as Greechie diagrams.
    Sample = "sample",
    /// Kripke frames, which decide Heyting algebras.
    Kripke = "kripke",
    /// Linear arithmetic, which decides MV- and BL-algebras.
    Arithmetic = "arithmetic",
    /// Ground instances of axioms for the SAT solver.
    Grounding = "grounding",
    /// The searches of a stronger theory whose laws the axioms give.
    Stronger = "stronger",
    /// Case splits on comparisons, under prelinearity.
    Chains = "chains",
    /// Weaker forms of the goal as lemmas.
    Stones = "stones",
}

impl std::str::FromStr for Method {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let names = || Self::ALL.iter().map(|method| method.name());
        Self::ALL.iter().copied().find(|method| method.name() == name).ok_or_else(|| match near_miss(name, names()) {
            Some(meant) => format!("there is no such method; did you mean `{meant}`?"),
            None => format!("there is no such method; the methods are {}", joined(names(), ", ")),
        })
    }
}

/// A set of methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Methods(u64);

impl Methods {
    /// Every method.
    pub const ALL: Self = Self(u64::MAX);

    /// Whether the method is in the set.
    pub fn contains(self, method: Method) -> bool {
        self.0 >> method as u32 & 1 == 1
    }

    /// The set without these methods.
    pub fn without(self, methods: impl IntoIterator<Item = Method>) -> Self {
        Self(self.0 & !Self::from_iter(methods).0)
    }
}

impl FromIterator<Method> for Methods {
    fn from_iter<I: IntoIterator<Item = Method>>(methods: I) -> Self {
        Self(methods.into_iter().fold(0, |set, method| set | 1 << method as u32))
    }
}
