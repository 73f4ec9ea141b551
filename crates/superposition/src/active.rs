//! The active set, and forward simplification by it: demodulation, subsumption and subsumption resolution.

use super::clause::{ActiveClause, Features, Simplification, flipped};
use super::flat::{self, Cell, SIZE_LIMIT, Substitution, is_positive, is_predicate, same, sides};
use super::index::DiscriminationTree;
use super::rewrite::{Rules, Scratch};

/// The pairings of literals that one subsumption test may try. The problem is NP-complete, and a miss does no harm.
pub const SUBSUMPTION_EFFORT: usize = 400;

pub struct ActiveSet {
    pub all: Vec<ActiveClause>,
    pub rules: Rules,
    /// The clauses that are not demodulators, indexed by their longest literal: first the units, then the others.
    trees: [DiscriminationTree<u32>; 2],
    /// The clauses of both trees, for backward subsumption to scan.
    pub listed: Vec<(Features, usize)>,
}

impl ActiveSet {
    pub fn new(rules: Rules) -> Self {
        let trees = [(); 2].map(|()| DiscriminationTree::new(flat::TRUE));
        Self { all: Vec::new(), rules, trees, listed: Vec::new() }
    }

    fn key(cells: &[Cell]) -> (usize, Vec<Cell>) {
        let mut key = flat::terms(cells).max_by_key(|literal| literal.len()).unwrap_or(cells).to_vec();
        flat::renumber(&mut key);
        (usize::from(key.len() < cells.len()), key)
    }

    pub fn insert(&mut self, mut clause: ActiveClause) {
        let (number, cells) = (self.all.len(), &clause.cells);
        if clause.is_alive && flat::is_equation(cells) {
            clause.rules = self.rules.insert(number, sides(cells), !clause.assertions.is_empty());
        } else if clause.is_alive {
            let (tree, key) = Self::key(cells);
            self.trees[tree].insert(&key, number as u32, false);
            self.listed.push((clause.features, number));
        }
        self.all.push(clause);
    }

    pub fn delete(&mut self, number: usize) {
        let clause = &mut self.all[number];
        if std::mem::replace(&mut clause.is_alive, false) {
            clause.rules.clone().for_each(|rule| self.rules.remove(rule));
            if clause.rules.is_empty() {
                let (tree, key) = Self::key(&clause.cells);
                self.trees[tree].remove(&key, number as u32);
            }
        }
    }

    /// Writes the simplified form of `raw` to `out`, or returns false if it is redundant. Active clauses of several
    /// literals are used only if `is_thorough`.
    pub fn simplify(&self, raw: &[Cell], is_thorough: bool, out: &mut Vec<Cell>, scratch: &mut Scratch) -> bool {
        out.clear();
        for literal in flat::terms(raw) {
            if self.rules.all.is_empty() {
                out.extend_from_slice(literal);
                continue;
            }
            let (start, [left, right]) = (out.len(), sides(literal));
            out.push(literal[0]);
            if is_predicate(literal) {
                out.push(left[0]);
                flat::arguments(left).for_each(|argument| self.rules.normalise(argument, out, scratch));
                flat::close(out, start + 1);
                out.push(right[0]);
            } else {
                self.rules.normalise(left, out, scratch);
                self.rules.normalise(right, out, scratch);
            }
            flat::close(out, start);
            if out.len() > SIZE_LIMIT {
                scratch.has_dropped = true;
                return false;
            }
        }
        self.drop_literals(out, scratch) && (self.listed.is_empty() || self.subsume_forward(out, is_thorough, scratch))
    }

    /// Drops the literals that are false or repeated. False if one is true.
    fn drop_literals(&self, out: &mut Vec<Cell>, scratch: &mut Scratch) -> bool {
        // Literals are dropped from the last to the first, so that the positions in the trace stay valid.
        let mut end = out.len();
        while end > 0 {
            let (start, literal) = flat::literal_at(out, end - 1);
            let [left, right] = sides(literal);
            let at = (!is_positive(literal)).then_some(start + 1);
            let is_equal = !is_predicate(literal)
                && (same(left, right)
                    || (is_positive(literal) && self.rules.are_ac_equal([left, right]))
                    || self.rules.equates(left, right, at, scratch));
            let twin =
                flat::terms(&out[..start]).find(|other| sides(other) == [left, right] || sides(other) == [right, left]);
            if (is_equal && is_positive(literal)) || twin.is_some_and(|twin| twin[0] != literal[0]) {
                return false;
            }
            if is_equal || twin.is_some() {
                out.drain(start..end);
            }
            end = start;
        }
        true
    }

    /// Forward subsumption and subsumption resolution. It returns false if the clause is subsumed.
    fn subsume_forward(&self, out: &mut Vec<Cell>, is_thorough: bool, scratch: &mut Scratch) -> bool {
        let mut start = 0;
        while start < out.len() {
            let length = out[start].len();
            if self.is_subsumed_at(out, start, is_thorough, false, scratch) {
                return false;
            }
            out[start] = flipped(out[start]);
            if self.is_subsumed_at(out, start, is_thorough, true, scratch) {
                out.drain(start..start + length);
            } else {
                out[start] = flipped(out[start]);
                start += length;
            }
        }
        true
    }

    /// Whether a clause whose key matches the literal at `start` subsumes `cells`.
    fn is_subsumed_at(
        &self,
        cells: &[Cell],
        start: usize,
        is_thorough: bool,
        is_traced: bool,
        scratch: &mut Scratch,
    ) -> bool {
        let (literal, Scratch { places, work, trace, candidate, conditional, .. }) =
            (flat::subterm(cells, start), scratch);
        let ([left, right], mut tried) = (sides(literal), 0);
        candidate.clear();
        if !is_predicate(literal) {
            flat::push_literal(candidate, literal[0].symbol(), [right, left]);
        }
        let trees = &self.trees[..1 + usize::from(is_thorough && literal.len() < cells.len())];
        let query_features = (trees.len() > 1).then(|| Features::of(cells));
        let mut accept = |number: u32, _: &_| {
            let (other, mut matching, mut effort) =
                (&self.all[number as usize], Substitution::default(), SUBSUMPTION_EFFORT);
            let subsumes = query_features.is_none_or(|features| other.features.may_subsume(features))
                && other.cells.len() <= cells.len()
                // The index has matched a unit already, and only a trace needs the substitution.
                && ((flat::is_unit(&other.cells) && trace.is_none())
                    || matching.subsumes(&other.cells, if flat::is_unit(&other.cells) { literal } else { cells }, 0, &mut effort));
            conditional.extend((subsumes && !other.assertions.is_empty()).then_some(number as usize));
            tried += 1 + 4 * (SUBSUMPTION_EFFORT - effort);
            if let (Some(trace), true) = (&mut *trace, subsumes && is_traced) {
                let values = matching.0.iter().map(|&(variable, value)| (variable, value.to_vec())).collect();
                trace.push(Simplification { clause: number as usize, values, rewrite: None });
            }
            subsumes
        };
        let queries = [literal, candidate].into_iter().take(if is_predicate(literal) { 1 } else { 2 });
        let found =
            queries.into_iter().any(|query| trees.iter().any(|tree| tree.find(query, places, work, &mut accept)));
        *work += 8 + tried;
        found
    }
}
