//! The elaborated form of a proof by clauses, from which a proof assistant's term is printed without any search.
//!
//! The proof is a refutation in natural deduction, over a domain that is not empty. A printer does this, in order:
//!
//! 1. It assumes the goal's hypotheses and the negation of its claim, and binds the [`ClauseProof::constants`].
//! 2. It gives any meaning to the [`ClauseProof::uninterpreted`] symbols, and makes the [`ClauseProof::extensions`].
//! 3. It proves the certificate's lemmas, each of which has a [`crate::Derivation`].
//! 4. It proves each [`DerivedClause`]. The last has no assumptions, so it is a proof of falsity.
//!
//! Formulas are compared as they are written. Wherever the checker takes two spellings for one formula, there is an
//! explicit [`Equivalence`]. A free variable that is in a step's proof but not among its variables may have any value.

use super::equivalence::{Equality, Equivalence};
use crate::Cited;
use ortho_logic::{Arena, Clause, Formula, Term};

pub struct ClauseProof {
    /// It holds all the terms of the proof, and extends the arena of the problem.
    pub arena: Arena,
    /// Each free variable of the goal, and the fresh constant that is defined to be that variable.
    pub constants: Vec<(Term, Term)>,
    /// The goal with those constants for its variables.
    pub goal: Clause,
    /// The operations, and then the predicates, that neither the statement nor an extension gives a meaning.
    /// Each has its name and arity.
    pub uninterpreted: [Vec<(String, usize)>; 2],
    /// A meaning mentions only the fresh symbols before it. A step may mention any, so they all precede the steps.
    pub extensions: Vec<Extension>,
    pub steps: Vec<DerivedClause>,
}

/// A fresh symbol, which is applied to distinct variables, its parameters, and what it means.
pub enum FreshSymbol {
    /// The first term is defined to be the second.
    Operation(Term, Term),
    /// The atom is defined to be the second formula.
    Predicate(Formula, Formula),
    /// A Skolem term, chosen so that if the body holds for some value of the variable, it holds for this term.
    Skolem { term: Term, variable: Term, body: Formula },
}

/// The introduction of a fresh symbol. A target whose equality is built in needs only `step` and `meaning`.
pub struct Extension {
    /// The position of the step that uses the meaning.
    pub step: usize,
    pub meaning: FreshSymbol,
    /// Each parameter with a fresh variable. They are the given equations of `congruence`.
    pub parameters: Vec<(Term, Term)>,
    /// What is to be shown of the symbol. That of a Skolem term is the body at that term. That of a defined symbol is
    /// that the head equals, or is equivalent to, the head at the fresh variables.
    pub claim: Formula,
    pub congruence: Congruence,
}

/// The proof that the body of a meaning is the same at the parameters and at the fresh variables.
pub enum Congruence {
    Terms(Equality),
    Formulas(Equivalence),
}

/// A clause, stated as: for all values of the variables, the assumptions imply falsity.
///
/// The assumptions are the complements of the literals, with at most one leading negation. Stated so, unit
/// propagation needs no excluded middle.
pub struct DerivedClause {
    pub variables: Vec<Term>,
    pub assumptions: Vec<Formula>,
    pub proof: Justification,
}

/// The proof of a formula from what is known inside one step.
#[derive(Debug, PartialEq)]
pub enum LocalProof {
    /// The known formula with this number. A step's assumptions count from 0, and each [`Unit`] has a higher number.
    Known(usize),
    /// `t = t`
    Reflexivity(Term),
    /// `not not A`, from the formula `A` and its proof.
    DoubleNegation(Box<(Formula, Self)>),
    /// The right side of the equivalence, from the known formula with this number, which is its left side.
    Converted(Box<Equivalence>, usize),
}

/// How a step's assumptions give falsity.
pub enum Justification {
    /// An axiom or a lemma, not instantiated, with a proof of each hypothesis and then of the negated claim.
    Input(Cited, Clause, Vec<LocalProof>),
    /// The negation of the goal's hypothesis at this position.
    Hypothesis(usize, LocalProof),
    /// The goal's claim, whose negation is assumed.
    Claim(LocalProof),
    /// `not a <= b` and `not b <= a`, in a chain.
    Totality([Term; 2], [LocalProof; 2]),
    /// A formula with the connective or quantifier that the rule names, and the proofs that the rule lists.
    Logical(LogicalRule, Formula, Vec<LocalProof>),
    /// The negation of `head = body`, which holds by reflexivity at this term, the body, once the head is unfolded.
    OperationDefinition(Term, LocalProof),
    /// The negation of `A iff B`. With the fresh predicate unfolded, that formula is this equivalence.
    PredicateDefinition(Equivalence, LocalProof),
    /// A formula `A`, and then `not A`.
    Tautology([LocalProof; 2]),
    /// Unit resolution: each unit in turn becomes known, and then the conflict gives falsity.
    Resolution(Vec<Unit>, Conflict),
}

/// The tableau rules for a formula `F`. The first proof is of `F` in the first five rules, and of `not F` in the
/// others. Each rule says what the remaining proofs show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LogicalRule {
    /// The negation of the conjunct at this position.
    And(usize),
    /// The negation of each disjunct.
    Or,
    /// The side at this position, and the negation of the other.
    Iff(usize),
    /// The negation of the body at this term.
    Forall(Term),
    /// The negation of the body at this Skolem term, whose [`Extension`] belongs to this step.
    Exists(Term),
    /// Each conjunct.
    NotAnd,
    /// The disjunct at this position.
    NotOr(usize),
    /// Both sides if the flag is set, and otherwise the negations of both.
    NotIff(bool),
    /// The body at this Skolem term, which is chosen for the negated body. This rule is classical.
    NotForall(Term),
    /// The body at this term.
    NotExists(Term),
}

/// A literal that unit propagation derives. Inside `conflict`, `number` names the supposed formula. After it, the same
/// number names `derived`.
pub struct Unit {
    pub number: usize,
    pub supposed: Formula,
    pub conflict: Conflict,
    /// It is `not A` if `A` is supposed, and `A` if `not A` is. Falsity is to be shown, so neither case is classical.
    pub derived: Formula,
}

/// Falsity, from what is known.
pub enum Conflict {
    /// The earlier step at this position, with a value for each variable and a proof of each assumption at those.
    Instance(usize, Vec<Term>, Vec<LocalProof>),
    /// A paramodulation. The proofs are of `s = t` and `t = s`, which are the given equations of the equivalence, then
    /// of its left side, and then of the negation of its right side.
    Rewrite(Box<(Equivalence, [LocalProof; 4])>),
}
