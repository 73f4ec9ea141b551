//! A certificate as it is stored. The crate's README is the specification.
//!
//! These types mirror the JSON format field for field. Nothing here is trusted
//! until [`check`](crate::check) has accepted it.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The newest format version that this crate reads, and the one that it writes.
pub const VERSION: u32 = 3;

/// A position in [`Certificate::terms`].
pub type TermIndex = u32;

/// A statement, and the evidence for or against it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Certificate {
    /// The format version.
    pub version: u32,
    /// The class of algebras, such as `oml`.
    pub theory: String,
    /// Every term. Arguments come before the terms that use them.
    pub terms: Vec<Term>,
    /// Laws that are assumed in addition to those of the theory.
    pub axioms: Vec<Clause>,
    /// What is proved or refuted.
    pub statement: Clause,
    /// The proof or the countermodel.
    pub evidence: Evidence,
}

impl Certificate {
    /// A certificate of the current format, [`VERSION`].
    pub fn new(theory: &str, terms: Vec<Term>, axioms: Vec<Clause>, statement: Clause, evidence: Evidence) -> Self {
        Self { version: VERSION, theory: theory.to_owned(), terms, axioms, statement, evidence }
    }
}

/// One node of the term graph.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Term {
    /// A variable.
    Var(String),
    /// The least element.
    Zero,
    /// The greatest element.
    One,
    /// `a'`
    Not(TermIndex),
    /// `a & b`
    Meet([TermIndex; 2]),
    /// `a | b`
    Join([TermIndex; 2]),
    /// `a * b`
    Product([TermIndex; 2]),
    /// `a -> b`, in a residuated theory.
    Residuum([TermIndex; 2]),
    /// An uninterpreted operation and its arguments.
    Op(String, Box<[TermIndex]>),
}

impl Term {
    /// The term's immediate subterms.
    pub fn arguments(&self) -> &[TermIndex] {
        match self {
            Self::Var(_) | Self::Zero | Self::One => &[],
            Self::Not(a) => std::slice::from_ref(a),
            Self::Meet(ab) | Self::Join(ab) | Self::Product(ab) | Self::Residuum(ab) => ab,
            Self::Op(_, arguments) => arguments,
        }
    }
}

/// A first-order formula over terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Formula {
    /// `a <= b`, which means `a | b = b`.
    Le(TermIndex, TermIndex),
    /// `a = b`
    Eq(TermIndex, TermIndex),
    /// Negation.
    Not(Box<Formula>),
    /// Conjunction.
    And(Vec<Formula>),
    /// Disjunction.
    Or(Vec<Formula>),
    /// For all values of the named variable.
    Forall(String, Box<Formula>),
    /// For some value of the named variable.
    Exists(String, Box<Formula>),
    /// Equivalence.
    Iff(Box<[Formula; 2]>),
    /// A predicate and its arguments.
    Holds(String, Vec<TermIndex>),
}

impl Formula {
    /// The formula's immediate subformulas.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Le(..) | Self::Eq(..) | Self::Holds(..) => &[],
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Iff(parts) => &parts[..],
            Self::Not(body) | Self::Forall(_, body) | Self::Exists(_, body) => std::slice::from_ref(body),
        }
    }
}

/// `hypotheses ==> claim`, for all values of the free variables.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Clause {
    /// A label, with no logical meaning.
    pub name: String,
    /// What is assumed.
    pub hypotheses: Vec<Formula>,
    /// What follows.
    pub claim: Formula,
}

/// A proof or a countermodel.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Evidence {
    /// The statement holds.
    Proof {
        /// Proved first, in order. Each may use those before it.
        lemmas: Vec<(Clause, Vec<Step>)>,
        /// The proof of the statement.
        steps: Vec<Step>,
    },
    /// The statement fails in a finite algebra.
    Tables {
        /// The elements are `0..size`.
        size: u32,
        /// Row by row, under `meet`, `join`, `complement`, `product` and `residuum`.
        tables: BTreeMap<String, Vec<u32>>,
        /// The same for uninterpreted operations; the last argument varies fastest.
        operations: BTreeMap<String, Vec<u32>>,
        /// The value of each free variable.
        assignment: BTreeMap<String, u32>,
    },
    /// The statement fails in the lattice of closed sets of a relation.
    Polarity {
        /// The number of columns of the relation.
        columns: u32,
        /// For each point, the columns that it is related to.
        rows: Vec<Vec<u32>>,
        /// A closed set of points for each variable and each `op` term.
        values: Vec<(TermIndex, Vec<u32>)>,
    },
    /// The statement fails among the subspaces of Q^n.
    Subspaces {
        /// The number n.
        dimension: u32,
        /// Vectors that span each variable and each `op` term.
        values: Vec<(TermIndex, Vec<Vec<i64>>)>,
        /// Proved without axioms, by laws that hold among subspaces. Each axiom is one of them.
        lemmas: Vec<(Clause, Vec<Step>)>,
    },
    /// The statement holds: its denial leads to the empty clause.
    Clauses {
        /// As in [`Evidence::Proof`].
        lemmas: Vec<(Clause, Vec<Step>)>,
        /// A fresh constant for each free variable of the statement.
        constants: BTreeMap<String, TermIndex>,
        /// The formulas that literals speak of.
        atoms: Vec<Formula>,
        /// Disjunctions, each for all values of its free variables. The last is empty.
        steps: Vec<(Vec<Literal>, Reason)>,
    },
    /// The statement fails in a finite structure, which may have relations and need not be a lattice.
    Structure {
        /// The elements are `0..size`.
        size: u32,
        /// As in [`Evidence::Tables`].
        tables: BTreeMap<String, Vec<u32>>,
        /// As in [`Evidence::Tables`].
        operations: BTreeMap<String, Vec<u32>>,
        /// The same for predicates, with 1 for true and 0 for false.
        relations: BTreeMap<String, Vec<u32>>,
        /// The value of each free variable.
        assignment: BTreeMap<String, u32>,
    },
    /// The statement fails in the Heyting algebra of the up-sets of a Kripke frame.
    Kripke {
        /// For each world, some later worlds that lie above it.
        successors: Vec<Vec<u32>>,
        /// An up-set for each variable and each `op` term.
        values: Vec<(TermIndex, Vec<u32>)>,
    },
    /// The statement fails in an ordinal sum of finite Łukasiewicz chains.
    Chain {
        /// The steps of each, from the lowest. The elements are 0 to their sum.
        components: Vec<u32>,
        /// An element for each variable and each `op` term.
        values: Vec<(TermIndex, u32)>,
    },
    /// The statement fails in the integers.
    Integers {
        /// What each operation is.
        operations: BTreeMap<String, Meaning>,
        /// For each axiom, why it holds.
        cases: Vec<Vec<Case>>,
        /// The value of each free variable.
        assignment: BTreeMap<String, i32>,
    },
    /// The statement fails among the ground normal forms of convergent equations.
    Rewriting {
        /// Every operation, from the least to the greatest.
        precedence: Vec<String>,
        /// The weight of each for KBO. With none at all, the ordering is LPO.
        weights: Vec<u32>,
        /// Each rewrites in the direction that makes a term smaller.
        equations: Vec<[TermIndex; 2]>,
        /// A ground term for each free variable.
        assignment: BTreeMap<String, TermIndex>,
    },
}

/// An operation on the integers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Meaning {
    /// The lesser of two.
    Min,
    /// The greater of two.
    Max,
    /// A constant, and then a factor for each argument.
    Linear(Vec<i32>),
}

/// One node of a case analysis on whether a linear form is positive. `None` splits on both answers. Otherwise it has
/// the answer, and Farkas coefficients under which the assumptions and the opposite answer add up to `0 > 0`.
pub type Case = Option<(bool, Vec<(u32, u32)>)>;

/// `k` asserts the `k`th atom, counted from 1, and `-k` denies it.
pub type Literal = i32;

/// Why a disjunction holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Reason {
    /// It is this axiom or lemma.
    Given(Source),
    /// It is the statement's hypothesis at this position or, one past the last, its denied claim.
    Denial(u32),
    /// It is `a <= b` or `b <= a`, in a chain.
    Total,
    /// If the other literals are false, the connective of the first makes it true.
    Connective,
    /// What holds of all holds of this term.
    Instance(TermIndex),
    /// What holds of some holds of this term, a fresh operation applied to variables.
    Witness(TermIndex),
    /// It defines a fresh operation or predicate.
    Definition,
    /// If its literals are false, unit propagation through these ends in a conflict.
    Conflict(Vec<Premise>),
}

/// A disjunction that a [`Reason::Conflict`] propagates through.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Premise {
    /// The earlier step at this position.
    Step(u32),
    /// The same, with terms for some of its variables.
    Instance(u32, BTreeMap<String, TermIndex>),
    /// An equation and a literal give the third, in which the equation's sides replace each other.
    Rewrite(Literal, Literal, Literal),
}

/// `left <= right`, by a rule, from earlier steps of the same list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step(pub TermIndex, pub TermIndex, pub Rule, pub Vec<u32>);

/// The rules of proof.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Rule {
    /// Part of the hypothesis at this position.
    Hypothesis(u32),
    /// Transitivity and the laws of join, over whole argument lists.
    Join,
    /// The dual of [`Rule::Join`].
    Meet,
    /// From `a <= b` to `b' <= a'`.
    Flip,
    /// Equal arguments give equal results.
    Congruence,
    /// An instance of a clause, with the term that replaces each variable.
    Instance(Box<(Source, BTreeMap<String, TermIndex>)>),
    /// Unit propagation in a distributive lattice, with each inequality read as a clause.
    Propagation,
    /// Linear arithmetic in MV-chains if the flag is set, and else in BL-chains.
    Linear(Box<(bool, Vec<Case>)>),
}

/// Where the clause of a [`Rule::Instance`] comes from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Source {
    /// A named law of the theory.
    Law(String),
    /// The axiom at this position.
    Axiom(u32),
    /// The lemma at this position.
    Lemma(u32),
}
