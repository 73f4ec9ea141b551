//! Chains of rewrites, to which most paramodulation and demodulation steps reduce.

use hashbrown::HashMap;
use ortho_evidence::tree_size;
use ortho_logic::{Arena, Substitution, Term};
use ortho_support::meter::{Meter, Stop};
use std::collections::VecDeque;

/// A term with more symbols is in no chain. This bounds the recursion here.
const SIZE_LIMIT: u64 = 300;
/// The work of trying an equation between two terms.
const TRIAL_WORK: usize = 150;

/// To a term, by replacing one side of an instance of an equation with the other.
#[derive(Clone, Copy)]
pub struct Rewrite {
    pub to: Term,
    /// The number of the equation.
    pub by: usize,
    pub instance: [Term; 2],
}

#[derive(Clone)]
pub struct Chain {
    pub from: Term,
    pub links: Vec<Rewrite>,
}

pub fn is_small(arena: &Arena, terms: &[Term]) -> bool {
    terms.iter().all(|&term| tree_size(arena, &[term]) <= SIZE_LIMIT)
}

fn have_one_head(arena: &Arena, [a, b]: [Term; 2]) -> bool {
    arena.node(a).blanked() == arena.node(b).blanked()
}

/// The values that make the two patterns the two terms.
fn matched(arena: &Arena, patterns: [Term; 2], terms: [Term; 2]) -> Option<Vec<(Term, Term)>> {
    Some(Substitution::default().extended(arena, &[0, 1].map(|side| (patterns[side], terms[side])))?.0)
}

/// `from` with `middle` wherever it has the first of `instance` and `to` the second, if they differ in nothing else.
pub fn between(arena: &mut Arena, [from, to]: [Term; 2], instance: [Term; 2], middle: Term) -> Option<Term> {
    if from == to || [from, to] == instance {
        return Some(if from == to { from } else { middle });
    }
    let pairs = have_one_head(arena, [from, to])
        .then(|| arena.arguments(from).to_vec().into_iter().zip(arena.arguments(to).to_vec()))?;
    let arguments = pairs.map(|pair| between(arena, pair.into(), instance, middle)).collect::<Option<Vec<_>>>()?;
    Some(arena.rebuild(arena.node(from), &arguments))
}

/// The instance of an equation that makes one term of the other, at one place.
fn rewriting(arena: &Arena, mut pair: [Term; 2], [left, right]: [Term; 2]) -> Option<[Term; 2]> {
    while [[left, right], [right, left]].into_iter().all(|sides| matched(arena, sides, pair).is_none()) {
        let mut differing = arena.arguments(pair[0]).iter().zip(arena.arguments(pair[1])).filter(|(a, b)| a != b);
        let (&a, &b) = differing.next().filter(|_| have_one_head(arena, pair) && differing.next().is_none())?;
        pair = [a, b];
    }
    Some(pair)
}

/// Whether an equation is the commutative or the associative law of an operation.
pub fn is_bookkeeping(arena: &mut Arena, sides: [Term; 2]) -> bool {
    let (node, [x, y, z]) = (arena.node(sides[0]), ["x", "y", "z"].map(|name| arena.var(name)));
    if arena.arguments(sides[0]).len() != 2 {
        return false;
    }
    let [xy, yx, yz] = [[x, y], [y, x], [y, z]].map(|pair| arena.rebuild(node, &pair));
    let [left, right] = [[xy, z], [x, yz]].map(|pair| arena.rebuild(node, &pair));
    let is_variant = |law| matched(arena, law, sides).and(matched(arena, sides, law)).is_some();
    [[xy, yx], [left, right], [right, left]].into_iter().any(is_variant)
}

/// Rewrites, each with the term that it starts from. They may be taken backwards.
#[derive(Clone, Default)]
pub struct Edges(pub Vec<(Term, Rewrite)>);

impl Edges {
    /// The shortest chain between two terms.
    pub fn chain(&self, [from, to]: [Term; 2]) -> Option<Chain> {
        let mut next: HashMap<Term, Vec<Rewrite>> = HashMap::new();
        for &(start, link @ Rewrite { instance: [left, right], .. }) in &self.0 {
            next.entry(start).or_default().push(link);
            next.entry(link.to).or_default().push(Rewrite { to: start, instance: [right, left], ..link });
        }
        let (mut before, mut queue) = (HashMap::<_, _>::from([(from, None)]), VecDeque::from([from]));
        while let Some(at) = queue.pop_front() {
            let links = next.get(&at).into_iter().flatten();
            queue.extend(
                links.filter(|&&link| before.try_insert(link.to, Some((at, link))).is_ok()).map(|link| link.to),
            );
        }
        let mut links: Vec<_> =
            std::iter::successors(*before.get(&to)?, |step| before[&step.0]).map(|step| step.1).collect();
        links.reverse();
        Some(Chain { from, links })
    }
}

impl Chain {
    pub fn terms(&self) -> Vec<Term> {
        [self.from].into_iter().chain(self.links.iter().map(|link| link.to)).collect()
    }

    pub fn ends(&self) -> [Term; 2] {
        [self.from, self.links.last().map_or(self.from, |link| link.to)]
    }

    fn edges(&self) -> Edges {
        Edges(self.terms().into_iter().zip(self.links.iter().copied()).collect())
    }

    /// With the chain of the equation `number` in the place of each link by it, unless a term gets too large.
    pub fn inlined(&self, arena: &mut Arena, number: usize, inner: &Self) -> Option<Self> {
        let mut edges = Edges::default();
        for (from, link) in self.edges().0 {
            if link.by != number {
                edges.0.push((from, link));
                continue;
            }
            let [left, right] = inner.ends();
            let values =
                [[left, right], [right, left]].into_iter().find_map(|sides| matched(arena, sides, link.instance))?;
            for (start, step) in inner.edges().0 {
                let [start, end, left, right] =
                    [start, step.to, step.instance[0], step.instance[1]].map(|term| arena.substituted(term, &values));
                let [start, end] = [start, end].map(|term| between(arena, [from, link.to], link.instance, term));
                edges.0.push((start?, Rewrite { to: end?, by: step.by, instance: [left, right] }));
            }
        }
        edges.chain(self.ends()).filter(|chain| is_small(arena, &chain.terms()))
    }

    /// The shortest chain through the same terms, by the present links and by these numbered equations.
    pub fn shortened(&self, arena: &Arena, equations: &[(usize, [Term; 2])], meter: &mut Meter) -> Result<Self, Stop> {
        let (terms, mut edges) = (self.terms(), self.edges());
        for (place, &from) in terms.iter().enumerate() {
            for &to in terms.iter().skip(place + 2) {
                meter.spend(TRIAL_WORK * equations.len())?;
                let link =
                    |&(by, sides)| Some((from, Rewrite { to, by, instance: rewriting(arena, [from, to], sides)? }));
                edges.0.extend(equations.iter().find_map(link));
            }
        }
        Ok(edges.chain(self.ends()).unwrap_or_else(|| self.clone()))
    }
}
