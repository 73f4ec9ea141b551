//! A law, an axiom or a lemma in the shape that the table matches and instantiates.

use super::log::{Instance, Reason};
use super::table::{Placed, Table};
use hashbrown::HashMap;
use ortho_evidence::{Builder, Source};
use ortho_logic::{Lit, Node, Operator, Term};
use ortho_support::bits::first;

/// Larger clauses match nothing in reasonable time.
const NODE_LIMIT: usize = 400;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// 0 or a variable.
    Leaf,
    Join([Lit; 2]),
    Apply(Operator, Vec<Lit>),
}

#[derive(Clone)]
pub struct Pattern {
    source: Source,
    /// 0, then the variables that no hypothesis defines, then the other subterms.
    pub nodes: Vec<Shape>,
    /// The variables that occur in each node, as a bit set.
    pub supports: Vec<u64>,
    /// Whether the clause writes each node as a meet.
    are_meets: Vec<bool>,
    pub variables: usize,
    /// The variables that no hypothesis defines, as terms. They are the goal's variables where the names agree.
    pub names: Vec<Term>,
    /// Every free variable of the clause, in order of appearance.
    values: Vec<Lit>,
    pub premises: Vec<[Lit; 2]>,
    pub claims: Vec<[Lit; 2]>,
}

/// The entry of a literal of a pattern, given those of its nodes.
#[inline]
pub fn entry_of(entries: &[Option<Lit>], lit: Lit) -> Option<Lit> {
    entries[lit.entry()].map(|entry| entry.negated_if(lit.is_negated()))
}

impl Pattern {
    /// `None` if proofs cannot use the clause.
    pub fn new(proof: &mut Builder, source: Source) -> Option<Self> {
        let (clause, arena) = (proof.clause(&source), &proof.problem.arena);
        let (all, (defined, _)) = (clause.free_variables(arena), clause.definitions(arena));
        let free: Vec<_> = all.iter().filter(|&&x| defined.iter().all(|definition| definition.0 != x)).collect();
        let terms = arena.subterms(defined.iter().flat_map(|&(x, term)| [term, x]).chain(clause.terms()));
        if !clause.is_horn() || free.len() > 64 || terms.len() > NODE_LIMIT {
            return None;
        }
        let mut nodes = vec![Shape::Leaf; 1 + free.len()];
        let mut supports: Vec<u64> = [0].into_iter().chain((0..free.len()).map(|variable| 1 << variable)).collect();
        let mut lits: HashMap<Term, Lit> = free.iter().zip(1..).map(|(&&x, node)| (x, Lit::of(node))).collect();
        let (mut are_meets, has_complement) = (vec![false; nodes.len()], proof.problem.theory.has_complement());
        for term in terms {
            let arguments: Vec<_> = arena.arguments(term).iter().map(|argument| lits[argument]).collect();
            let mut node = |shape: Shape| {
                let is_meet = matches!(arena.node(term), Node::Meet(_));
                let is_it = |&known: &usize| nodes[known] == shape && (has_complement || are_meets[known] == is_meet);
                Lit::of((0..nodes.len()).find(is_it).unwrap_or_else(|| {
                    are_meets.push(is_meet);
                    nodes.push(shape);
                    supports.push(arguments.iter().fold(0, |all, argument| all | supports[argument.entry()]));
                    nodes.len() - 1
                }))
            };
            let join = |a: Lit, b: Lit| Shape::Join([a.min(b), a.max(b)]);
            let lit = match (arena.node(term), arena.operator(term)) {
                (_, Some(operator)) => node(Shape::Apply(operator, arguments.clone())),
                (Node::Not(_), _) => !arguments[0],
                (Node::Join(_), _) => node(join(arguments[0], arguments[1])),
                (Node::Meet(_), _) => !node(join(!arguments[0], !arguments[1])),
                (Node::Var(_), _) => lits[&defined.iter().find(|pair| pair.0 == term).map_or(term, |pair| pair.1)],
                _ => Lit(term.0),
            };
            lits.insert(term, lit);
        }
        let pairs = |pairs: Vec<(Term, Term)>| pairs.into_iter().map(|(a, b)| [lits[&a], lits[&b]]).collect::<Vec<_>>();
        let (premises, claims) = (pairs(clause.premises()), pairs(clause.claim.inequalities()));
        let values = all.iter().map(|x| lits[x]).collect();
        let (variables, names) = (free.len(), free.into_iter().copied().collect());
        let pattern = Self { source, nodes, supports, are_meets, variables, names, values, premises, claims };
        Some(pattern).filter(|pattern| !pattern.claims.is_empty())
    }

    /// The variables that occur in any of these literals, as a bit set.
    pub fn support<'a>(&self, lits: impl IntoIterator<Item = &'a Lit>) -> u64 {
        lits.into_iter().fold(0, |all, lit| all | self.supports[lit.entry()])
    }

    pub fn all_variables(&self) -> u64 {
        first(self.variables)
    }

    /// The smallest subterms that fix every variable, or all but one that a premise constrains.
    pub fn cores(&self) -> impl Iterator<Item = Lit> {
        let constrained = self.support(self.premises.iter().filter(|[low, high]| low != high).flatten());
        let is_enough = move |lit: &Lit| {
            let rest = self.all_variables() & !self.supports[lit.entry()];
            rest & !constrained == 0 && rest.count_ones() <= 1
        };
        (0..self.nodes.len()).map(Lit::of).filter(is_enough).filter(move |lit| match &self.nodes[lit.entry()] {
            Shape::Leaf => false,
            Shape::Join(parts) => !parts.iter().any(is_enough),
            Shape::Apply(_, parts) => !parts.iter().any(is_enough),
        })
    }

    /// The entry of a node whose arguments have theirs, if the table has it.
    #[inline]
    pub fn find(&self, table: &Table, node: usize, entries: &[Option<Lit>]) -> Option<Lit> {
        match &self.nodes[node] {
            Shape::Leaf => entries[node],
            Shape::Join([a, b]) => table.find_join(entry_of(entries, *a)?, entry_of(entries, *b)?),
            Shape::Apply(operator, arguments) => table
                .find_application(*operator, arguments.iter().map(|&a| entry_of(entries, a)).collect::<Option<_>>()?),
        }
    }

    /// Adds the terms of an instance, and its claims if its premises hold. It returns the premises that are not
    /// derived.
    pub fn instantiate(&self, table: &mut Table, values: &[Lit]) -> Vec<[Lit; 2]> {
        let mut placed: Vec<Option<Placed>> = vec![None; self.nodes.len()];
        placed[0] = Some(Placed::ZERO);
        values.iter().zip(&mut placed[1..]).for_each(|(&value, slot)| *slot = Some(table.placed(value)));
        let mut place = |table: &mut Table, lit: Lit| self.place(table, &mut placed, lit);
        let premises: Vec<_> = self.premises.iter().map(|pair| pair.map(|side| place(table, side))).collect();
        let mut open: Vec<_> = premises.iter().map(|pair| pair.map(|side| side.lit)).collect();
        open.retain(|&[low, high]| !table.order.le(low, high));
        if !open.is_empty() {
            return open;
        }
        let values: Vec<_> = self.values.iter().map(|&value| place(table, value).term).collect();
        let premises: Vec<_> = premises.iter().map(|pair| pair.map(|side| side.term)).collect();
        for (part, &[low, high]) in self.claims.iter().enumerate() {
            let (source, values, premises) = (self.source.clone(), values.clone(), premises.clone());
            let reason = Reason::Instance(Instance { source, values, part, premises }.into());
            let ways = [(false, low, high), (true, !high, !low)].into_iter().filter_map(|(flipped, low, high)| {
                let Shape::Join(parts) = self.nodes[high.entry()] else { return None };
                (!high.is_negated()).then_some((flipped, low, parts))
            });
            let ways: Vec<_> =
                ways.map(|(flipped, low, parts)| (flipped, low, parts.map(|part| place(table, part)))).collect();
            match ways.into_iter().min_by_key(|(_, _, parts)| table.find_join(parts[0].lit, parts[1].lit).is_some()) {
                Some((flipped, low, parts)) => {
                    let low = place(table, low);
                    table.bound_by_join(low, parts, flipped, reason, table.total_cost(&parts));
                }
                None => {
                    let [low, high] = [low, high].map(|side| place(table, side));
                    table.relate(low, high, reason);
                }
            }
        }
        open
    }

    fn place(&self, table: &mut Table, placed: &mut [Option<Placed>], lit: Lit) -> Placed {
        let node = placed[lit.entry()].unwrap_or_else(|| match &self.nodes[lit.entry()] {
            Shape::Leaf => Placed::ZERO,
            Shape::Join(parts) => {
                let parts = parts.map(|part| self.place(table, placed, part));
                table.join_as(parts, self.are_meets[lit.entry()], table.total_cost(&parts))
            }
            Shape::Apply(operator, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|&argument| self.place(table, placed, argument)).collect();
                table.apply(*operator, &arguments, 1 + table.total_cost(&arguments))
            }
        });
        placed[lit.entry()] = Some(node);
        node.negated_if(lit.is_negated())
    }
}
