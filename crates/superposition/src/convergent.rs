//! Evaluates ground terms in the model that a convergent set of equations gives.

use crate::flat::{self, Cell};
use crate::ordering::{Guard, TermOrdering};
use crate::rewrite::{Rules, Scratch};
use crate::signature::Signature;
use ortho_logic::{Formula, Node, Rewriting, Term};

pub struct Convergent {
    pub system: Rewriting,
    /// Constants that no equation has. An identity fails somewhere just if it fails at these.
    pub generators: Vec<Term>,
    signature: Signature,
    rules: Rules,
    scratch: Scratch,
}

impl Convergent {
    /// Extends the model freely by some generators, and by those of the operations that it lacks. It is `None` if the
    /// system is too large for a saturation, or has no constant.
    pub fn new(mut system: Rewriting, operations: &[(String, usize)], generators: usize) -> Option<Self> {
        let constants = (0..system.precedence.len()).filter(|&rank| system.arity(&system.precedence[rank]) == 0);
        let least = constants.min_by_key(|&rank| system.weights.get(rank))?;
        let add = |system: &mut Rewriting, name: String, arity: usize| {
            let arguments = vec![system.arena.var("x1"); arity];
            let term = system.arena.named(&name, &arguments);
            if !system.precedence.contains(&name) {
                system.precedence.insert(least + 1, name);
                system.weights.get(least).copied().into_iter().for_each(|weight| system.weights.insert(least, weight));
            }
            term
        };
        operations.iter().for_each(|(name, arity)| _ = add(&mut system, name.clone(), *arity));
        let used = system.arena.subterms(system.equations.iter().flat_map(|equation| equation.0));
        let is_idle = |name: &&String| {
            let is_it =
                |&term: &Term| matches!(system.arena.node(term), Node::Op(..)) && system.arena.name_of(term) == *name;
            system.arity(name) == 0
                && operations.iter().all(|operation| operation.0 != **name)
                && !used.iter().any(is_it)
        };
        let mut idle = Vec::from_iter(system.precedence[least + 1..].iter().filter(is_idle).cloned());
        let generators = Vec::from_iter((0..generators).map(|_| {
            let name = idle.pop().unwrap_or_else(|| system.fresh("c"));
            add(&mut system, name, 0)
        }));
        let (mut signature, mut symbols) = (Signature::new(), Vec::new());
        for name in &system.precedence {
            let arity = system.arity(name);
            symbols.push(signature.operation(Node::named(system.arena.symbol(name)), arity)?);
        }
        let (mut precedence, mut weights) = (vec![0; signature.len()], vec![1; signature.len()]);
        symbols.iter().zip(1..).for_each(|(&symbol, rank)| precedence[symbol] = rank);
        for (&symbol, &weight) in symbols.iter().zip(&system.weights) {
            weights[symbol] = weight.try_into().ok()?;
        }
        let order = TermOrdering { is_lpo: system.weights.is_empty(), precedence, weights, orders_variables: false };
        let mut rules = Rules::new(order, Some([Cell::new(symbols[least], 1)]));
        for (sides, is_oriented) in &mut system.equations {
            let flat = |signature: &mut Signature, [left, right]: [Term; 2]| {
                Some(signature.flatten(&system.arena, [(true, &Formula::Eq(left, right))].into_iter())?.0)
            };
            let mut cells = flat(&mut signature, *sides)?;
            if let [left, right] = flat::sides(&cells)
                && rules.order.greater(right, left)
            {
                sides.reverse();
                cells = flat(&mut signature, *sides)?;
            }
            let first = rules.insert(0, flat::sides(&cells), false).start;
            *is_oriented = rules.all[first].guard == Guard::Always;
        }
        Some(Self { system, generators, signature, rules, scratch: Scratch::new() })
    }

    /// The normal form of a ground term of the system's arena, unless that is too large.
    pub fn normal_form(&mut self, term: Term) -> Option<Term> {
        normal_form(&mut self.system.arena, term, (&mut self.signature, &self.rules), &mut self.scratch)
    }
}

/// It is `None` for a term that is too large, or has a variable or a symbol that the ordering lacks.
pub(crate) fn normal_form(
    arena: &mut ortho_logic::Arena,
    term: Term,
    (signature, rules): (&mut Signature, &Rules),
    scratch: &mut Scratch,
) -> Option<Term> {
    let (cells, variables) = signature.flatten(arena, [(true, &Formula::Eq(term, term))].into_iter())?;
    (variables.is_empty() && cells.iter().all(|cell| cell.symbol() < rules.order.precedence.len())).then_some(())?;
    let mut out = Vec::new();
    rules.normalise(flat::sides(&cells)[0], &mut out, scratch);
    Some(signature.term(arena, &out, &[]))
}
