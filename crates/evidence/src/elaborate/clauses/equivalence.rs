//! Proofs that two terms are equal, and that two formulas are equivalent.
//!
//! The checker identifies formulas that differ by double negation, De Morgan's laws or the direction of an equation,
//! and it rewrites at any positions in one step. A proof assistant does neither, so each use is proved here.

use crate::elaborate::classes::bottom_up;
use hashbrown::HashMap;
use ortho_logic::{Arena, Formula, Term};

/// Equations between terms, each after its premises. The last is the one that is proved.
pub type Equality = Vec<([Term; 2], EqualityRule)>;

#[derive(Debug, PartialEq)]
pub enum EqualityRule {
    /// It is the given equation at this position. What holds the proof says which equations are given.
    Given(usize),
    Reflexivity,
    /// Both sides apply one operation. The equations between their arguments are at these positions.
    Congruence(Vec<usize>),
}

/// A proof of `sides[0] iff sides[1]`.
#[derive(Debug, PartialEq)]
pub struct Equivalence {
    pub sides: [Formula; 2],
    pub rule: EquivalenceRule,
    pub premises: Vec<Self>,
}

#[derive(Debug, PartialEq)]
pub enum EquivalenceRule {
    Reflexivity,
    Symmetry,
    Transitivity,
    /// `a = b iff b = a`
    Mirror,
    /// Both sides apply one relation or predicate, and their arguments are equal.
    Arguments(Vec<Equality>),
    /// Both sides have one connective, or bind one variable by one quantifier. There is a premise for each part.
    Parts,
    /// `not (A or B ...) iff (C and D ...)` from `not A iff C` and so on, or `not (exists x. A) iff (forall x. C)`.
    DeMorgan,
    /// `not A iff B` from `A iff not B`. This rule is classical.
    NegateLeft,
    /// `A iff not B` from `not A iff B`. This rule is classical.
    NegateRight,
}

/// The formula without its leading negations, and whether their number is even.
pub fn stripped(formula: &Formula) -> (&Formula, bool) {
    match formula {
        Formula::Not(body) => {
            let (core, is_asserted) = stripped(body);
            (core, !is_asserted)
        }
        _ => (formula, true),
    }
}

/// The complement of a literal, with at most one leading `not`.
pub fn opposite(formula: &Formula) -> Formula {
    match stripped(formula) {
        (core, true) => core.clone().negated(),
        (core, false) => core.clone(),
    }
}

/// The same formula without `or`, `exists` and double negations.
fn normal(formula: &Formula) -> Formula {
    let denied = |part: &Formula| opposite(&normal(part));
    match formula {
        Formula::Not(body) => denied(body),
        Formula::And(parts) => Formula::And(parts.iter().map(normal).collect()),
        Formula::Or(parts) => Formula::And(parts.iter().map(denied).collect()).negated(),
        Formula::Iff(parts) => normal(&parts[0]).iff(normal(&parts[1])),
        Formula::Forall(variable, body) => Formula::Forall(*variable, normal(body).into()),
        Formula::Exists(variable, body) => Formula::Forall(*variable, denied(body).into()).negated(),
        atom => atom.clone(),
    }
}

/// A normal form, which is the same for formulas that the checker identifies.
pub fn key(formula: &Formula) -> Formula {
    normal(formula).map_atoms(&mut |atom| match *atom {
        Formula::Eq(a, b) => Formula::Eq(a.min(b), a.max(b)),
        _ => atom.clone(),
    })
}

fn have_one_connective(a: &Formula, b: &Formula) -> bool {
    std::mem::discriminant(a) == std::mem::discriminant(b) && a.parts().len() == b.parts().len()
}

fn differ_in_atoms_only(a: &Formula, b: &Formula) -> bool {
    have_one_connective(a, b) && a.parts().iter().zip(b.parts()).all(|(a, b)| differ_in_atoms_only(a, b))
}

/// The proof that two terms are equal, if they differ only by the given equations.
pub fn equality(arena: &Arena, sides: [Term; 2], given: &[(Term, Term)]) -> Option<Equality> {
    let arguments = |[a, b]: [Term; 2]| {
        let is_congruence = a != b && !given.contains(&(a, b)) && arena.node(a).blanked() == arena.node(b).blanked();
        is_congruence.then(|| Vec::from_iter(arena.arguments(a).iter().zip(arena.arguments(b)).map(|(&a, &b)| [a, b])))
    };
    let mut state = (Equality::new(), HashMap::<[Term; 2], Option<usize>>::new());
    bottom_up(
        &mut state,
        sides,
        |(_, positions), pair| (!positions.contains_key(&pair)).then(|| arguments(pair).unwrap_or_default()),
        |(proof, positions), pair| {
            let rule = match given.iter().position(|&equation| equation == pair.into()) {
                Some(position) => Some(EqualityRule::Given(position)),
                None if pair[0] == pair[1] => Some(EqualityRule::Reflexivity),
                None => arguments(pair)
                    .and_then(|pairs| pairs.iter().map(|pair| positions[pair]).collect())
                    .map(EqualityRule::Congruence),
            };
            positions.insert(pair, rule.is_some().then_some(proof.len()));
            proof.extend(rule.map(|rule| (pair, rule)));
        },
    );
    state.1[&sides].map(|_| state.0)
}

impl Equivalence {
    fn new(sides: [&Formula; 2], rule: EquivalenceRule, premises: Vec<Self>) -> Self {
        Self { sides: sides.map(Formula::clone), rule, premises }
    }

    /// For formulas whose terms differ by the given equations or, if none are given, whose equations may be reversed.
    pub(super) fn by_congruence(arena: &Arena, [a, b]: [&Formula; 2], given: &[(Term, Term)]) -> Option<Self> {
        let rule = match a {
            _ if a == b => return Some(Self::new([a, b], EquivalenceRule::Reflexivity, Vec::new())),
            _ if !have_one_connective(a, b) => return None,
            Formula::Eq(..) if given.is_empty() => EquivalenceRule::Mirror,
            _ if a.is_atom() => {
                let arguments = a.terms().into_iter().zip(b.terms()).map(|pair| equality(arena, pair.into(), given));
                EquivalenceRule::Arguments(arguments.collect::<Option<_>>()?)
            }
            _ => EquivalenceRule::Parts,
        };
        let parts = a.parts().iter().zip(b.parts()).map(|pair| Self::by_congruence(arena, pair.into(), given));
        Some(Self::new([a, b], rule, parts.collect::<Option<_>>()?))
    }

    /// From a formula to its [`normal`] form.
    fn normalising(formula: &Formula) -> Self {
        let (target, is_dual) = (normal(formula), matches!(formula, Formula::Or(_) | Formula::Exists(..)));
        let part = |part: &Formula| Self::normalising(&if is_dual { part.clone().negated() } else { part.clone() });
        let mut premises = formula.parts().iter().map(part).collect();
        let rule = match (formula, stripped(&target)) {
            (Formula::Not(_), (_, true)) => EquivalenceRule::NegateLeft,
            (_, (core, _)) if is_dual => {
                premises = vec![Self::new([&formula.clone().negated(), core], EquivalenceRule::DeMorgan, premises)];
                EquivalenceRule::NegateRight
            }
            _ if formula.is_atom() => EquivalenceRule::Reflexivity,
            _ => EquivalenceRule::Parts,
        };
        Self::new([formula, &target], rule, premises)
    }

    /// For formulas with one [`key`].
    pub(super) fn by_normal_form(arena: &Arena, [a, b]: [&Formula; 2]) -> Option<Self> {
        if differ_in_atoms_only(a, b) {
            return Self::by_congruence(arena, [a, b], &[]);
        }
        let (near, far) = (normal(a), normal(b));
        let across = Self::by_congruence(arena, [&near, &far], &[])?;
        let back = Self::new([&far, b], EquivalenceRule::Symmetry, vec![Self::normalising(b)]);
        let rest = Self::new([&near, b], EquivalenceRule::Transitivity, vec![across, back]);
        Some(Self::new([a, b], EquivalenceRule::Transitivity, vec![Self::normalising(a), rest]))
    }
}
