//! A convergent set of equations, whose ground normal forms are the elements of a model.

use crate::{Arena, Term};

#[derive(Clone, Debug)]
pub struct Rewriting {
    /// It extends the problem's arena, and holds the terms below.
    pub arena: Arena,
    /// Every operation, from the least to the greatest.
    pub precedence: Vec<String>,
    /// The weight of each for KBO. With none at all, the ordering is LPO.
    pub weights: Vec<u32>,
    /// The sides of each equation, and whether the left one is always the greater.
    pub equations: Vec<([Term; 2], bool)>,
    /// Each free variable of the goal, and the constant that stands for it.
    pub assignment: Vec<(Term, Term)>,
    /// The normal form of each subterm of the goal, and of the sides of each ground axiom that is no equation.
    pub normal_forms: Vec<(Term, Term)>,
}
