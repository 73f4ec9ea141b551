//! Formulas, clauses, and the self-contained problem that the solver takes.

use super::{Arena, Node, Term, Theory};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A first-order formula. Readers bound its depth, so recursion on it is safe.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    Le(Term, Term),
    Eq(Term, Term),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Forall(Term, Box<Formula>),
    Exists(Term, Box<Formula>),
    Iff(Box<[Formula; 2]>),
    /// A predicate and its arguments.
    Holds(Arc<str>, Vec<Term>),
}

impl Formula {
    /// Below the checker's limit, with room for a hypothesis or a definition around it.
    pub const DEPTH_LIMIT: usize = 240;
    pub const FALSE: Self = Self::Or(Vec::new());

    pub fn implies(self, consequence: Self) -> Self {
        Self::Or(vec![self.negated(), consequence])
    }

    pub fn iff(self, other: Self) -> Self {
        Self::Iff([self, other].into())
    }

    /// No two of the terms are equal.
    pub fn distinct(terms: &[Term]) -> Self {
        let pairs =
            terms.iter().enumerate().flat_map(|(place, &a)| terms[place + 1..].iter().map(move |&b| Self::Eq(a, b)));
        Self::And(pairs.map(Self::negated).collect())
    }

    pub fn is_atom(&self) -> bool {
        matches!(self, Self::Le(..) | Self::Eq(..) | Self::Holds(..))
    }

    /// Its relations and predicates, from left to right.
    pub fn atoms(&self) -> Vec<&Self> {
        if self.is_atom() { vec![self] } else { self.parts().iter().flat_map(Self::atoms).collect() }
    }

    pub fn negated(self) -> Self {
        Self::Not(self.into())
    }

    /// `a = (a & b) | (a & b')`
    pub fn commutes(arena: &mut Arena, a: Term, b: Term) -> Self {
        let not_b = arena.not(b);
        let (with, without) = (arena.meet(a, b), arena.meet(a, not_b));
        Self::Eq(a, arena.join(with, without))
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Le(..) | Self::Eq(..) | Self::Holds(..) => &[],
            Self::Iff(parts) => &parts[..],
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Not(body) | Self::Forall(_, body) | Self::Exists(_, body) => std::slice::from_ref(body),
        }
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    /// The sides of its relations, and its bound variables.
    pub fn terms(&self) -> Vec<Term> {
        let direct = match *self {
            Self::Le(a, b) | Self::Eq(a, b) => vec![a, b],
            Self::Forall(variable, _) | Self::Exists(variable, _) => vec![variable],
            Self::Holds(_, ref arguments) => arguments.clone(),
            _ => Vec::new(),
        };
        direct.into_iter().chain(self.parts().iter().flat_map(Self::terms)).collect()
    }

    pub fn free_variables(&self, arena: &Arena) -> Vec<Term> {
        if !self.has_quantifier() {
            return arena.variables(self.terms());
        }
        let inner = arena.variables(self.parts().iter().flat_map(|part| part.free_variables(arena)));
        match self {
            Self::Forall(bound, _) | Self::Exists(bound, _) => inner.into_iter().filter(|free| free != bound).collect(),
            _ => inner,
        }
    }

    pub fn has_quantifier(&self) -> bool {
        matches!(self, Self::Forall(..) | Self::Exists(..)) || self.parts().iter().any(Self::has_quantifier)
    }

    /// Whether it is a relation or a conjunction of relations: the formulas that the rules of order speak of.
    pub fn is_positive(&self) -> bool {
        match self {
            Self::And(parts) => parts.iter().all(Self::is_positive),
            other => matches!(other, Self::Le(..) | Self::Eq(..)),
        }
    }

    /// The formula itself, or the parts of nested conjunctions.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match self {
            Self::And(parts) => parts.iter().flat_map(Self::conjuncts).collect(),
            other => vec![other],
        }
    }

    /// The inequalities that it asserts outright, in the order that certificates cite them.
    pub fn inequalities(&self) -> Vec<(Term, Term)> {
        match *self {
            Self::Le(a, b) => vec![(a, b)],
            Self::Eq(a, b) => vec![(a, b), (b, a)],
            Self::And(ref parts) => parts.iter().flat_map(Self::inequalities).collect(),
            _ => Vec::new(),
        }
    }

    pub fn map(&self, image: &impl Fn(Term) -> Term) -> Self {
        match self {
            Self::Le(a, b) => Self::Le(image(*a), image(*b)),
            Self::Eq(a, b) => Self::Eq(image(*a), image(*b)),
            Self::Holds(name, arguments) => Self::Holds(name.clone(), arguments.iter().copied().map(image).collect()),
            Self::Forall(variable, body) => Self::Forall(image(*variable), body.map(image).into()),
            Self::Exists(variable, body) => Self::Exists(image(*variable), body.map(image).into()),
            _ => self.map_parts(|part| part.map(image)),
        }
    }

    /// The formula with these terms for free variables, or for subterms. No quantifier may capture one.
    pub fn substituted(&self, arena: &mut Arena, values: &[(Term, Term)]) -> Self {
        if !self.has_quantifier() {
            let mut images = values.iter().copied().collect();
            arena.substitute(&arena.subterms(self.terms()), &mut images);
            return self.map(&|term| images[&term]);
        }
        let is_free = |value: &(Term, Term)| !matches!(self, Self::Forall(x, _) | Self::Exists(x, _) if *x == value.0);
        let free: Vec<_> = values.iter().copied().filter(is_free).collect();
        self.map_parts(|part| part.substituted(arena, &free))
    }

    /// The formula's truth value, given those of its atoms. It is `None` if an atom has none or a quantifier occurs.
    pub fn truth(&self, atom: &dyn Fn(&Self) -> Option<bool>) -> Option<bool> {
        let parts = self.parts().iter().map(|part| part.truth(atom)).collect::<Option<Vec<_>>>()?;
        match self {
            Self::Not(_) => Some(!parts[0]),
            Self::Iff(_) => Some(parts[0] == parts[1]),
            Self::And(_) => Some(!parts.contains(&false)),
            Self::Or(_) => Some(parts.contains(&true)),
            Self::Forall(..) | Self::Exists(..) => None,
            _ => atom(self),
        }
    }

    /// The formula with each atom replaced by its image.
    pub fn map_atoms(&self, image: &mut impl FnMut(&Self) -> Self) -> Self {
        if self.is_atom() { image(self) } else { self.map_parts(|part| part.map_atoms(image)) }
    }

    fn map_parts(&self, image: impl FnMut(&Self) -> Self) -> Self {
        let mut parts = self.parts().iter().map(image);
        let mut next = || parts.next().unwrap_or(Self::FALSE);
        match self {
            Self::Not(_) => next().negated(),
            Self::Iff(_) => next().iff(next()),
            Self::Forall(variable, _) => Self::Forall(*variable, next().into()),
            Self::Exists(variable, _) => Self::Exists(*variable, next().into()),
            Self::And(_) => Self::And(parts.collect()),
            Self::Or(_) => Self::Or(parts.collect()),
            atom => atom.clone(),
        }
    }
}

/// Clauses that a proof is expected to pass through. They guide a search and assert nothing.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub arena: Arena,
    pub clauses: Vec<Clause>,
}

/// `hypotheses ==> claim`, for all values of the free variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    pub name: String,
    pub hypotheses: Vec<Formula>,
    pub claim: Formula,
}

impl Clause {
    pub fn new(name: &str, hypotheses: Vec<Formula>, claim: Formula) -> Self {
        Self { name: name.to_owned(), hypotheses, claim }
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.hypotheses.iter().chain([&self.claim])
    }

    pub fn terms(&self) -> Vec<Term> {
        self.formulas().flat_map(Formula::terms).collect()
    }

    pub fn free_variables(&self, arena: &Arena) -> Vec<Term> {
        arena.variables(self.formulas().flat_map(|formula| formula.free_variables(arena)))
    }

    /// Whether it equals `other` apart from its name. Both must be over the same arena.
    pub fn says_the_same(&self, other: &Self) -> bool {
        self.formulas().eq(other.formulas())
    }

    /// Whether it uses no logic beyond `and`.
    pub fn is_horn(&self) -> bool {
        self.formulas().all(Formula::is_positive)
    }

    /// The hypotheses `x = t` that fix a variable, each after those that fix a variable of its
    /// term, and the other conjuncts of the hypotheses.
    pub fn definitions(&self, arena: &Arena) -> (Vec<(Term, Term)>, Vec<&Formula>) {
        let (mut defined, mut others, mut used) = (Vec::new(), Vec::new(), hashbrown::HashSet::new());
        for hypothesis in self.hypotheses.iter().flat_map(Formula::conjuncts) {
            let sides = if let Formula::Eq(a, b) = *hypothesis { vec![(a, b), (b, a)] } else { Vec::new() };
            let fixes = |&(x, term): &(Term, Term)| {
                arena.is_var(x) && !used.contains(&x) && !arena.variables([term]).contains(&x)
            };
            match sides.into_iter().find(fixes) {
                Some((x, term)) => {
                    used.extend(arena.variables([x, term]));
                    defined.push((x, term));
                }
                None => others.push(hypothesis),
            }
        }
        (defined, others)
    }

    /// The inequalities of all hypotheses.
    pub fn premises(&self) -> Vec<(Term, Term)> {
        self.hypotheses.iter().flat_map(Formula::inequalities).collect()
    }

    pub fn map(&self, image: &impl Fn(Term) -> Term) -> Self {
        Self::new(&self.name, self.hypotheses.iter().map(|formula| formula.map(image)).collect(), self.claim.map(image))
    }

    /// Copies the clause from `source` into `target`.
    pub fn copied(&self, source: &Arena, target: &mut Arena) -> Self {
        let images = target.import(source, self.terms());
        self.map(&|term| images[&term])
    }
}

/// A goal with all that it depends on. The arena holds these terms only, so problems that differ
/// in nothing but layout or position are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Problem {
    pub theory: Theory,
    pub arena: Arena,
    pub axioms: Vec<Clause>,
    pub goal: Clause,
}

impl Problem {
    /// Copies the clauses out of a larger arena.
    pub fn extract(theory: Theory, source: &Arena, axioms: &[Clause], goal: &Clause) -> Self {
        let mut arena = Arena::default();
        let goal = goal.copied(source, &mut arena);
        let axioms = axioms.iter().map(|axiom| axiom.copied(source, &mut arena)).collect();
        Self { theory, arena, axioms, goal }
    }

    /// The same theory and axioms with another goal, whose terms are in this problem's arena.
    pub fn with_goal(&self, goal: &Clause) -> Self {
        Self::extract(self.theory, &self.arena, &self.axioms, goal)
    }

    /// The same goal without the `forall`s at the front of its claim, since free variables are universal too.
    pub fn opened(mut self) -> Self {
        while let Formula::Forall(variable, body) = &self.goal.claim
            && self.goal.hypotheses.iter().all(|hypothesis| !hypothesis.free_variables(&self.arena).contains(variable))
        {
            self.goal.claim = Formula::clone(body);
        }
        self
    }

    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.axioms.iter().chain([&self.goal])
    }

    /// Whether it uses no logic beyond `and`, and no predicate.
    pub fn is_horn(&self) -> bool {
        self.clauses().all(Clause::is_horn)
    }

    /// Its predicates, with their arities.
    pub fn predicates(&self) -> Vec<(String, usize)> {
        let atoms = self.clauses().flat_map(Clause::formulas).flat_map(Formula::atoms);
        let found = BTreeSet::from_iter(atoms.filter_map(|atom| match atom {
            Formula::Holds(name, arguments) => Some((name, arguments.len())),
            _ => None,
        }));
        found.into_iter().map(|(name, arity)| (name.to_string(), arity)).collect()
    }

    /// Its uninterpreted operations, with their arities.
    pub fn operations(&self) -> Vec<(String, usize)> {
        let applications = self.arena.terms().filter(|&term| matches!(self.arena.node(term), Node::Op(..)));
        let found: BTreeSet<_> =
            applications.map(|term| (self.arena.name_of(term), self.arena.arguments(term).len())).collect();
        found.into_iter().map(|(name, arity)| (name.to_owned(), arity)).collect()
    }
}
