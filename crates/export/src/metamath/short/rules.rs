//! The assertions that a proof may cite, as rules, and the indices that find those which fit a term.

use super::super::Assertion;
use hashbrown::HashMap;
use ortho_evidence::tree_size;
use ortho_logic::{Arena, Formula, Node, Term};

/// An assertion with more symbols is neither cited nor shortened. This bounds the recursion on terms.
const SIZE_LIMIT: u64 = 600;

/// The variants are ordered so that a chain of relations proves the greatest of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    Equal,
    Below,
    Commutes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Statement {
    pub relation: Relation,
    pub sides: [Term; 2],
}

impl Statement {
    pub fn reversed(self) -> Self {
        Self { sides: [self.sides[1], self.sides[0]], ..self }
    }
}

/// A term for each variable of a rule, as far as they are known.
pub type Binding = Vec<Option<Term>>;

pub struct Schema {
    /// The position of its assertion in the database.
    pub position: usize,
    pub variables: Vec<Term>,
    pub premises: Vec<Statement>,
    pub claim: Statement,
    /// It is a congruence or monotonicity rule.
    pub is_lifting: bool,
}

impl Schema {
    pub fn new(arena: &Arena, assertion: &Assertion) -> Option<Self> {
        let stated = Some(&assertion.stated).filter(|stated| tree_size(arena, &stated.terms()) <= SIZE_LIMIT)?;
        let statement = |(formula, commuting): (&Formula, &Option<[Term; 2]>)| {
            let (relation, sides) = match (formula, *commuting) {
                (_, Some(sides)) => (Relation::Commutes, sides),
                (&Formula::Eq(a, b), _) => (Relation::Equal, [a, b]),
                (&Formula::Le(a, b), _) => (Relation::Below, [a, b]),
                _ => return None,
            };
            Some(Statement { relation, sides })
        };
        let mut premises: Vec<_> = stated.formulas().zip(&assertion.commuting).map(statement).collect::<Option<_>>()?;
        let claim = premises.pop()?;
        let [left, right] = claim.sides;
        let pairs = || arena.arguments(left).iter().zip(arena.arguments(right));
        let is_premise =
            |(&a, &b): (&Term, &Term)| premises.iter().any(|premise| [[a, b], [b, a]].contains(&premise.sides));
        let is_lifting = arena.node(left).blanked() == arena.node(right).blanked()
            && pairs().all(|pair| pair.0 == pair.1 || is_premise(pair));
        Some(Self { position: assertion.position, variables: stated.variables.clone(), premises, claim, is_lifting })
    }

    pub fn unbound(&self) -> Binding {
        vec![None; self.variables.len()]
    }

    fn place(&self, variable: Term) -> usize {
        self.variables.iter().position(|&known| known == variable).unwrap_or_default()
    }

    /// Extends `binding` so that `pattern` becomes `term`.
    pub fn fits(&self, arena: &Arena, pattern: Term, term: Term, binding: &mut Binding) -> bool {
        arena
            .matches(&[(pattern, term)], |variable, value| *binding[self.place(variable)].get_or_insert(value) == value)
    }

    pub fn matched(&self, arena: &Arena, pattern: Statement, target: Statement, binding: &Binding) -> Option<Binding> {
        let mut binding = (pattern.relation == target.relation).then(|| binding.clone())?;
        (0..2).all(|side| self.fits(arena, pattern.sides[side], target.sides[side], &mut binding)).then_some(binding)
    }

    /// `None` if a variable of the pattern has no value.
    pub fn image(&self, arena: &mut Arena, pattern: Term, binding: &Binding) -> Option<Term> {
        let node = arena.node(pattern);
        let mut parts = match *arena.arguments(pattern) {
            [] => return if arena.is_var(pattern) { binding[self.place(pattern)] } else { Some(pattern) },
            [a] => return self.image(arena, a, binding).map(|a| arena.rebuild(node, &[a])),
            [a, b] => {
                let pair = [self.image(arena, a, binding)?, self.image(arena, b, binding)?];
                return Some(arena.rebuild(node, &pair));
            }
            ref many => many.to_vec(),
        };
        parts.iter_mut().try_for_each(|part| self.image(arena, *part, binding).map(|image| *part = image))?;
        Some(arena.rebuild(node, &parts))
    }

    pub fn instance(&self, arena: &mut Arena, pattern: Statement, binding: &Binding) -> Option<Statement> {
        let [left, right] = pattern.sides;
        Some(Statement { sides: [self.image(arena, left, binding)?, self.image(arena, right, binding)?], ..pattern })
    }

    /// Whether it speaks of variables only, as transitivity does.
    pub fn is_glue(&self, arena: &Arena) -> bool {
        let mut sides = self.premises.iter().chain([&self.claim]).flat_map(|statement| statement.sides);
        !self.premises.is_empty() && sides.all(|side| arena.is_var(side))
    }

    /// For a congruence or monotonicity rule: the argument that it changes, and whether it is antitone there.
    fn lifting(&self, arena: &Arena) -> Option<((Node, usize, Relation), bool)> {
        let ([premise], [left, right]) = (&self.premises[..], self.claim.sides) else { return None };
        let (node, lefts, rights) = (arena.node(left).blanked(), arena.arguments(left), arena.arguments(right));
        let is_plain = node == arena.node(right).blanked()
            && premise.relation == self.claim.relation
            && self.variables.len() == lefts.len() + 1
            && lefts.iter().chain(rights).all(|&argument| arena.is_var(argument));
        let changed: Vec<_> = (0..lefts.len()).filter(|&place| is_plain && lefts[place] != rights[place]).collect();
        let [place] = changed[..] else { return None };
        let is_reversed = [rights[place], lefts[place]] == premise.sides;
        (is_reversed || [lefts[place], rights[place]] == premise.sides)
            .then_some(((node, place, premise.relation), is_reversed))
    }
}

/// A discrimination tree over lists of patterns.
#[derive(Default)]
pub struct DiscriminationTree<T> {
    /// For each operation, or `None` for a variable.
    children: Vec<(Option<Node>, Self)>,
    entries: Vec<T>,
}

impl<T: Copy + Default> DiscriminationTree<T> {
    fn insert(&mut self, arena: &Arena, patterns: &[Term], entry: T) {
        let (mut at, mut open) = (self, patterns.to_vec());
        while let Some(pattern) = open.pop() {
            let key = (!arena.is_var(pattern)).then(|| arena.node(pattern).blanked());
            let place = at.children.iter().position(|child| child.0 == key).unwrap_or(at.children.len());
            at.children.extend((place == at.children.len()).then(|| (key, Self::default())));
            at = &mut at.children[place].1;
            open.extend(arena.arguments(pattern));
        }
        at.entries.push(entry);
    }

    /// The entries whose patterns fit the terms, if a variable may stand for different terms.
    pub fn candidates(&self, arena: &Arena, terms: &[Term]) -> Vec<T> {
        let mut found = Vec::new();
        self.visit(arena, &mut terms.to_vec(), &mut found);
        found
    }

    fn visit(&self, arena: &Arena, open: &mut Vec<Term>, found: &mut Vec<T>) {
        let Some(term) = open.pop() else { return found.extend(&self.entries) };
        let (node, height) = (arena.node(term).blanked(), open.len());
        for (key, child) in self.children.iter().filter(|child| child.0.is_none_or(|key| key == node)) {
            open.extend(key.map_or(&[][..], |_| arena.arguments(term)));
            child.visit(arena, open, found);
            open.truncate(height);
        }
        open.push(term);
    }
}

#[derive(Default)]
pub struct Schemas {
    pub all: Vec<Schema>,
    /// For each relation, the rules by their claims.
    pub claims: [DiscriminationTree<usize>; 3],
    /// The rules that can rewrite a term, each with the side of its claim that must fit.
    pub sides: DiscriminationTree<(usize, usize)>,
    /// The rules that join the links of a chain, and turn one round.
    pub glue: Vec<usize>,
    /// The other rules that have premises.
    pub forward: Vec<usize>,
    /// The places of operations that carry a relation, and whether they reverse it.
    pub liftings: HashMap<(Node, usize, Relation), bool>,
}

impl Schemas {
    pub fn new<'a>(arena: &Arena, assertions: impl Iterator<Item = &'a Assertion>) -> Self {
        let (mut rules, mut shapes) = (Self::default(), hashbrown::HashSet::new());
        for rule in assertions.filter(|cited| shapes.insert(&cited.shape)).filter_map(|cited| Schema::new(arena, cited))
        {
            let (number, Statement { relation, sides }) = (rules.all.len(), rule.claim);
            let is_glue = rule.is_glue(arena);
            rules.glue.extend(is_glue.then_some(number));
            if !is_glue || rule.variables.len() <= 2 {
                rules.forward.extend((!rule.premises.is_empty()).then_some(number));
                rules.claims[relation as usize].insert(arena, &sides, number);
            }
            rules.liftings.extend(rule.lifting(arena));
            // A variable or a bound would be rewritten in endless ways.
            for side in (0..2).filter(|&side| !arena.arguments(sides[side]).is_empty()) {
                let is_determined = arena.variables([sides[side]]).len() == rule.variables.len();
                if relation != Relation::Commutes && !rule.is_lifting && (is_determined || !rule.premises.is_empty()) {
                    rules.sides.insert(arena, &[sides[side]], (number, side));
                }
            }
            rules.all.push(rule);
        }
        rules
    }
}
