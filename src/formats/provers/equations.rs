//! Whether an equation follows from a file's equations, by a few rounds of equality saturation.

use crate::term::{Arena, Term};
use egg::{EGraph, ENodeOrVar, Id, Pattern, PatternAst, Rewrite, Runner, SimpleScheduler, SymbolLang};
use hashbrown::HashMap;
use std::time::Duration;

/// The e-graph gives up at this size or round. Larger equations are not used.
const NODE_LIMIT: usize = 1500;
const ROUND_LIMIT: usize = 8;
const EQUATION_LIMIT: usize = 12;
const RULE_LIMIT: usize = 100;

pub struct Equations(Vec<Rewrite<SymbolLang, ()>>);

/// A constant that stands for any element.
pub const ANYTHING: &str = "anything/skolem";

/// A variable that is not among `bound` could have any value, and gets one.
fn pattern(arena: &Arena, root: Term, bound: &[Term]) -> Option<Pattern<SymbolLang>> {
    let (mut ast, mut ids) = (PatternAst::default(), HashMap::new());
    for term in arena.subterms([root]) {
        let arguments = arena.arguments(term).iter().map(|argument| ids[argument]).collect();
        let node = if bound.contains(&term) {
            ENodeOrVar::Var(format!("?v{}", term.0).parse().ok()?)
        } else {
            ENodeOrVar::ENode(SymbolLang::new(
                if arena.is_var(term) { ANYTHING } else { arena.name_of(term) },
                arguments,
            ))
        };
        ids.insert(term, ast.add(node));
    }
    Some(Pattern::new(ast))
}

impl Equations {
    /// `rules` are used from left to right only.
    pub fn new(arena: &Arena, equations: impl Iterator<Item = [Term; 2]>, rules: &[[Term; 2]]) -> Self {
        let mut small: Vec<_> = equations
            .map(|sides| (arena.subterms(sides).len(), sides))
            .filter(|(size, _)| *size <= EQUATION_LIMIT)
            .collect();
        small.sort();
        let directions = small.into_iter().flat_map(|(_, [a, b])| [[a, b], [b, a]]).chain(rules.iter().copied());
        let rule = |(number, [from, to]): (usize, [Term; 2])| {
            let bound = arena.variables([from]);
            Rewrite::new(number.to_string(), pattern(arena, from, &bound)?, pattern(arena, to, &bound)?).ok()
        };
        Self(directions.enumerate().filter_map(rule).take(RULE_LIMIT).collect())
    }

    /// The variables of the two sides stand for new constants. `seeds` are terms that may help.
    pub fn imply(&self, arena: &Arena, sides: [Term; 2], seeds: &[Term]) -> bool {
        let (mut egraph, mut ids) = (EGraph::default(), HashMap::<Term, Id>::new());
        for term in arena.subterms(sides.into_iter().chain(seeds.iter().copied())) {
            let name = if arena.is_var(term) { format!("?{}", term.0) } else { arena.name_of(term).to_owned() };
            ids.insert(
                term,
                egraph.add(SymbolLang::new(name, arena.arguments(term).iter().map(|argument| ids[argument]).collect())),
            );
        }
        let [a, b] = sides.map(|side| ids[&side]);
        let runner =
            Runner::default().with_egraph(egraph).with_scheduler(SimpleScheduler).with_time_limit(Duration::MAX);
        let runner = runner.with_node_limit(NODE_LIMIT).with_iter_limit(ROUND_LIMIT);
        let egraph = runner
            .with_hook(
                move |runner| if runner.egraph.find(a) == runner.egraph.find(b) { Err(String::new()) } else { Ok(()) },
            )
            .run(&self.0)
            .egraph;
        egraph.find(a) == egraph.find(b)
    }
}
