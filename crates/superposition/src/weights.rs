//! The clause weights by which the given clause is selected, and the hints that override them.

use super::clause::Lineage;
use super::flat::{self, Cell, Substitution, same, sides};
use super::index::DiscriminationTree;
use super::ordering::TermOrdering;
use super::strategy::{GoalTerms, Strategy};

/// With up to this many hints, a clause is tested for subsuming each. With more, an index finds only its variants.
const HINT_SCAN: usize = 300;
/// The subterms of the goal that are searched for an instance of a term. Each costs time for every new clause.
const GOAL_SCAN: usize = 40;
/// The least size of a generalisation that counts as like the goal. Shorter terms generalise nearly anything.
const RESEMBLANCE: usize = 4;

/// The weight function. It favours small terms, subterms of the goal, and clauses that subsume a hint.
pub struct ClauseWeights {
    strategy: Strategy,
    /// The goal's compound subterms, sorted.
    goal_terms: Vec<Vec<Cell>>,
    /// The weight of each symbol, and of each variable.
    symbols: Vec<u32>,
    pub hints: Vec<Vec<Cell>>,
    variants: DiscriminationTree<u32>,
}

impl ClauseWeights {
    pub fn new(symbols: usize, strategy: Strategy) -> Self {
        let (mut symbols, variants) = (vec![Strategy::SYMBOL; symbols], DiscriminationTree::new(flat::TRUE));
        symbols[..flat::VARIABLES].fill(strategy.variable);
        Self { strategy, goal_terms: Vec::new(), symbols, hints: Vec::new(), variants }
    }

    pub fn add_goal(&mut self, goal: &[Cell]) {
        for cell in goal.iter().filter(|cell| !cell.is_variable()) {
            self.symbols[cell.symbol()] =
                if cell.len() == 1 { self.strategy.goal_constant } else { self.strategy.goal_symbol };
        }
        for term in (0..goal.len()).map(|at| flat::subterm(goal, at)) {
            let is_wanted =
                term.len() > 1 && term[0].symbol() > flat::TRUE && term.iter().all(|cell| !cell.is_variable());
            if let (true, Err(place)) = (is_wanted, self.goal_terms.binary_search_by(|known| known[..].cmp(term))) {
                self.goal_terms.insert(place, term.to_vec());
            }
        }
    }

    pub fn hint(&mut self, mut hint: Vec<Cell>) {
        flat::renumber(&mut hint);
        if !hint.is_empty() && !self.matches_a_hint(&hint, false) {
            self.variants.insert(flat::subterm(&hint, 0), self.hints.len() as u32, false);
            self.hints.push(hint);
        }
    }

    fn matches_a_hint(&self, clause: &[Cell], may_scan: bool) -> bool {
        let subsumes = |hint: &Vec<Cell>| {
            clause.len() <= hint.len() && Substitution::default().subsumes(clause, hint, 0, &mut 100)
        };
        if may_scan && self.hints.len() <= HINT_SCAN {
            return self.hints.iter().any(subsumes);
        }
        flat::terms(clause).any(|literal| {
            let ([left, right], mut turned) = (sides(literal), Vec::new());
            flat::push_literal(&mut turned, literal[0].symbol(), [right, left]);
            [literal, &turned].iter().any(|query| {
                self.variants.find(query, &mut [0; _], &mut 0, &mut |hint, _| subsumes(&self.hints[hint as usize]))
            })
        })
    }

    fn generalises_a_goal_term(&self, term: &[Cell], work: &mut usize) -> bool {
        let mut matching = Substitution::default();
        self.goal_terms.iter().take(GOAL_SCAN).filter(|known| known.len() >= term.len()).any(|known| {
            matching.0.clear();
            *work += 3;
            matching.extend(term, known)
        })
    }

    fn term(&self, term: &[Cell], work: &mut usize) -> u32 {
        let (strategy, mut weight, mut at, mut halved_until) = (&self.strategy, 0, 0, 0);
        if strategy.goal_terms == GoalTerms::Off && !strategy.shares {
            return term.iter().map(|cell| self.symbols[cell.symbol()]).sum();
        }
        *work += term.len();
        while at < term.len() {
            let (cell, subterm) = (term[at], flat::subterm(term, at));
            let is_repeated = || (0..at).any(|before| term[before] == cell && same(subterm, &term[before..]));
            let is_known = subterm.len() > 1
                && ((strategy.goal_terms == GoalTerms::Exact
                    && self.goal_terms.binary_search_by(|known| known[..].cmp(subterm)).is_ok())
                    || (strategy.shares && is_repeated()));
            if strategy.goal_terms == GoalTerms::General
                && at >= halved_until
                && subterm.len() >= RESEMBLANCE
                && self.generalises_a_goal_term(subterm, work)
            {
                halved_until = at + subterm.len();
            }
            let symbol = if is_known { Strategy::SYMBOL } else { self.symbols[cell.symbol()] };
            weight += if at < halved_until { symbol.div_ceil(2) } else { symbol };
            at += if is_known { subterm.len() } else { 1 };
        }
        weight
    }

    /// Clauses that match a hint go before all others but the input.
    pub fn weight(&self, clause: &[Cell], lineage: Lineage, order: &TermOrdering, work: &mut usize) -> u32 {
        *work += 2 * clause.len() + self.hints.len().min(HINT_SCAN);
        if clause.is_empty() || (!self.hints.is_empty() && self.matches_a_hint(clause, true)) {
            return clause.len() as u32 / 8;
        }
        let (strategy, has_positive) = (&self.strategy, flat::terms(clause).any(flat::is_positive));
        let of_literal = |literal: &[Cell]| {
            let [left, right] = sides(literal);
            let (a, b) = (self.term(left, work), self.term(right, work));
            let larger = if flat::is_predicate(literal) { strategy.larger.max(4) } else { strategy.larger };
            let tenths = if has_positive && !flat::is_positive(literal) { strategy.negative } else { 10 };
            (larger * a.max(b) + (6 - larger) * a.min(b)) * tenths / 10
        };
        let mut size = flat::terms(clause).map(of_literal).sum::<u32>();
        if strategy.distinct > 0 {
            size += 3 * strategy.distinct * flat::variables(clause).count_ones();
        }
        if strategy.unoriented != 10 && flat::is_equation(clause) {
            let [left, right] = sides(clause);
            *work += 2 * clause.len();
            size = size
                * if order.greater(left, right) || order.greater(right, left) { 10 } else { strategy.unoriented }
                / 10;
        }
        let tenths = if lineage.is_from_goal { strategy.from_goal } else { 10 };
        Strategy::FIRST + size * tenths / 10 + strategy.depth * lineage.depth
    }
}
