//! A clause as another tool's language states it: flat, and with terms that are trees.

use hashbrown::{HashMap, HashSet};
use ortho_logic::{Arena, Clause, Formula, Term};

/// A clause with more nodes as a tree names its shared subterms.
const TREE_LIMIT: u64 = 2000;
/// A shared subterm with fewer nodes is not worth a name.
const NAMED_FROM: u64 = 12;

#[derive(Clone, Debug)]
pub struct Stated {
    pub name: String,
    /// In the order in which a citation gives their values.
    pub variables: Vec<Term>,
    /// This many hypotheses, the first, are `variable = term` and only name a shared subterm.
    pub abbreviations: usize,
    pub hypotheses: Vec<Formula>,
    pub claims: Vec<Formula>,
}

/// The number of nodes of `roots` when they are written out.
pub fn tree_size(arena: &Arena, roots: &[Term]) -> u64 {
    let mut sizes: HashMap<Term, u64> = HashMap::new();
    for term in arena.subterms(roots.iter().copied()) {
        sizes.insert(term, arena.arguments(term).iter().fold(1u64, |sum, part| sum.saturating_add(sizes[part])));
    }
    roots.iter().fold(0, |sum, root| sum.saturating_add(sizes[root]))
}

/// Rewrites `roots` bottom-up, and returns the image of each subterm. `image` gets a subterm and the images of its
/// arguments. Where it declines, the subterm keeps its operation.
pub fn rebuilt(
    arena: &mut Arena,
    roots: impl IntoIterator<Item = Term>,
    mut image: impl FnMut(&mut Arena, Term, &[Term]) -> Option<Term>,
) -> HashMap<Term, Term> {
    let mut images = HashMap::new();
    for term in arena.subterms(roots) {
        let arguments: Vec<_> = arena.arguments(term).iter().map(|argument| images[argument]).collect();
        images.insert(
            term,
            image(arena, term, &arguments).unwrap_or_else(|| arena.rebuild(arena.node(term), &arguments)),
        );
    }
    images
}

impl Stated {
    /// The clause as it is, with its variables in alphabetical order.
    pub fn plain(arena: &Arena, clause: &Clause) -> Self {
        let mut variables = clause.free_variables(arena);
        variables.sort_by_key(|&variable| arena.name_of(variable));
        Self {
            name: clause.name.clone(),
            variables,
            abbreviations: 0,
            hypotheses: clause.hypotheses.iter().flat_map(Formula::conjuncts).cloned().collect(),
            claims: clause.claim.conjuncts().into_iter().cloned().collect(),
        }
    }

    /// An equivalent clause whose text is linear in its graph, unless it has quantifiers.
    pub fn new(arena: &mut Arena, clause: &Clause) -> Self {
        let mut stated = Self::plain(arena, clause);
        if stated.tree_size(arena) <= TREE_LIMIT || clause.formulas().any(Formula::has_quantifier) {
            return stated;
        }
        let (roots, mut seen, mut shared) = (clause.terms(), HashSet::new(), HashSet::new());
        let order = arena.subterms(roots.iter().copied());
        let uses = order.iter().flat_map(|&term| arena.arguments(term)).chain(&roots);
        shared.extend(uses.filter(|&&term| !seen.insert(term)).copied());
        let (mut images, mut sizes, mut named) = (HashMap::new(), HashMap::new(), Vec::new());
        for term in order {
            let parts: Vec<Term> = arena.arguments(term).iter().map(|part| images[part]).collect();
            let mut size: u64 = 1 + arena.arguments(term).iter().map(|part| sizes[part]).sum::<u64>();
            let mut image = arena.rebuild(arena.node(term), &parts);
            if size >= NAMED_FROM && shared.contains(&term) {
                // No identifier has this shape, and the arena grows with each name.
                let variable = arena.var(&format!("#{}", arena.len()));
                named.push(Formula::Eq(variable, image));
                stated.variables.push(variable);
                (image, size) = (variable, 1);
            }
            images.insert(term, image);
            sizes.insert(term, size);
        }
        let shorten = |formula: &Formula| formula.map(&|term| images[&term]);
        stated.abbreviations = named.len();
        stated.hypotheses = named.into_iter().chain(stated.hypotheses.iter().map(shorten)).collect();
        stated.claims = stated.claims.iter().map(shorten).collect();
        stated
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.hypotheses.iter().chain(&self.claims)
    }

    pub fn terms(&self) -> Vec<Term> {
        self.formulas().flat_map(Formula::terms).collect()
    }

    pub fn tree_size(&self, arena: &Arena) -> u64 {
        tree_size(arena, &self.terms())
    }

    /// Each abbreviation's variable and term.
    pub fn named(&self) -> impl Iterator<Item = (Term, Term)> {
        self.hypotheses[..self.abbreviations].iter().map(|equation| equation.inequalities()[0])
    }

    /// Extends the values of the clause's variables to its abbreviations and to all its subterms.
    pub fn instantiate(&self, arena: &mut Arena, images: &mut HashMap<Term, Term>) {
        for (variable, term) in self.named() {
            arena.substitute(&arena.subterms([term]), images);
            images.insert(variable, images[&term]);
        }
        arena.substitute(&arena.subterms(self.terms()), images);
    }

    pub fn map(&self, image: &impl Fn(Term) -> Term) -> Self {
        let all = |formulas: &[Formula]| formulas.iter().map(|formula| formula.map(image)).collect();
        Self {
            name: self.name.clone(),
            variables: self.variables.iter().copied().map(image).collect(),
            abbreviations: self.abbreviations,
            hypotheses: all(&self.hypotheses),
            claims: all(&self.claims),
        }
    }

    /// Copies the clause from `source` into `target`.
    pub fn copied(&self, source: &Arena, target: &mut Arena) -> Self {
        let images = target.import(source, self.terms());
        self.map(&|term| images[&term])
    }
}
