//! E-matching: finds the instances of a pattern that are worth adding to a table.
//!
//! A side of the clause, or a [core](Pattern::cores) of one, is the trigger. It is matched against the descriptions of
//! entries as joins, so matching is modulo the equalities of the table. The remaining variables run over the cheapest
//! entries. Terms that the table lacks still have known bounds there, which tell whether an instance adds anything.

use super::inequalities::{complements, lits};
use super::pattern::{Pattern, Shape, entry_of};
use super::table::Table;
use hashbrown::HashSet;
use ortho_logic::Lit;
use ortho_support::bits;
use ortho_support::meter::{Meter, Stop};

/// The penalties for an instance that relates no existing entries, and for each premise that is not known to hold.
const IDLE: u32 = 3;
const DOUBT: u32 = 4;
/// The assignments to try when matching a claim against an inequality that is to be proved.
const AIMED_EFFORT: usize = 3000;
/// The entries that a variable outside a core runs over. Its premise rules out most of them at once.
const CORE_CHOICES: usize = 100;
/// A core matches in far more ways than a side, so an instance of it that relates no entries may add only this many.
const CORE_MISSING: u32 = 2;

pub struct Candidate {
    /// Lower is better.
    pub score: u32,
    /// The entries that it would add, at most.
    pub missing: u32,
    pub values: Vec<Lit>,
}

/// What every pattern's search in one round shares.
pub struct Index<'a> {
    table: &'a Table,
    /// Every literal, cheapest first.
    cheap: &'a [Lit],
    proper: Vec<Lit>,
    /// For each literal, the arguments of the joins and of the applications that equal it.
    joins: Vec<Vec<[Lit; 2]>>,
    applications: Vec<Vec<usize>>,
    /// The score for having neither side in the table.
    novelty: u32,
}

impl<'a> Index<'a> {
    pub fn new(table: &'a Table, cheap: &'a [Lit], fan_out: usize, novelty: u32) -> Self {
        let (joins, mut applications) = (table.joins(fan_out), vec![Vec::new(); 2 * table.entries.len()]);
        for (index, application) in table.applications.iter().enumerate() {
            applications[application.result.lit.index()].push(index);
        }
        let proper = cheap.iter().copied().filter(|&lit| table.is_proper(lit)).collect();
        Self { table, cheap, proper, joins, applications, novelty }
    }

    fn matcher<'b>(&'b self, pattern: &'b Pattern, meter: &'b mut Meter) -> Matcher<'b> {
        let mut entries = vec![None; pattern.nodes.len()];
        entries[0] = Some(Lit::ZERO);
        let rows = vec![0; 2 * pattern.nodes.len() * self.table.order.stride()];
        Matcher {
            index: self,
            pattern,
            entries,
            rows,
            budget: 0,
            work: 0,
            meter,
            status: Ok(()),
            choices: 0,
            is_matching_core: false,
            found: Vec::new(),
            seen: HashSet::new(),
        }
    }

    /// The instances that are determined by matching one or both sides of a claim against those of `aim`.
    pub fn towards(&self, pattern: &Pattern, aim: [Lit; 2], meter: &mut Meter) -> Result<Vec<Candidate>, Stop> {
        let mut matcher = self.matcher(pattern, meter);
        for claim in pattern.claims.iter().filter(|_| pattern.variables > 0) {
            for sides in [&[0, 1][..], &[0], &[1]] {
                let support = pattern.support(sides.iter().map(|&side| &claim[side]));
                if support == pattern.all_variables() && matcher.evaluate(0, 0) {
                    matcher.budget = AIMED_EFFORT;
                    matcher.match_all(&mut sides.iter().map(|&side| (claim[side], aim[side])).collect(), &[], 0);
                }
            }
        }
        matcher.status?;
        matcher.meter.spend(matcher.work).map(|()| matcher.found)
    }

    /// The instances that are determined by a subterm with all the variables.
    pub fn at_cores(&self, pattern: &Pattern, meter: &mut Meter) -> Result<Vec<Candidate>, Stop> {
        let mut matcher = self.matcher(pattern, meter);
        let is_whole = |lit: &Lit| pattern.variables > 1 && pattern.supports[lit.entry()] == pattern.all_variables();
        for core in (0..pattern.nodes.len()).map(Lit::of).filter(is_whole).take(2) {
            for &entry in self.cheap {
                matcher.budget = AIMED_EFFORT;
                if matcher.evaluate(0, 0) {
                    matcher.match_all(&mut vec![(core, entry)], &[], 0);
                }
            }
        }
        matcher.status?;
        matcher.meter.spend(matcher.work).map(|()| matcher.found)
    }

    /// The candidate instances. The three efforts bound the assignments that are tried for each side, for each core,
    /// and among tuples of the cheapest entries.
    pub fn candidates(
        &self,
        pattern: &Pattern,
        [effort, inner, tuples]: [usize; 3],
        meter: &mut Meter,
    ) -> Result<Vec<Candidate>, Stop> {
        let mut matcher = self.matcher(pattern, meter);
        if !matcher.evaluate(0, 0) {
            return Ok(Vec::new());
        }
        let compound = |pairs: &[[Lit; 2]]| {
            let mut sides: Vec<_> =
                pairs.iter().flatten().copied().filter(|side| pattern.nodes[side.entry()] != Shape::Leaf).collect();
            sides.sort_by_key(|side| (std::cmp::Reverse(pattern.supports[side.entry()].count_ones()), *side));
            sides.dedup();
            sides
        };
        let conditions: Vec<_> = pattern.premises.iter().filter(|[low, high]| low != high).copied().collect();
        let (claimed, assumed) = (compound(&pattern.claims), compound(&conditions));
        for &lead in claimed.iter().chain(assumed.first()) {
            let triggers = [&[lead], &assumed[..]].concat();
            let unbound = (pattern.all_variables() & !pattern.support(&triggers)).count_ones();
            (matcher.budget, matcher.choices) = (effort, root(effort / 30, unbound).max(8));
            matcher.extend(&triggers, 0);
        }
        matcher.is_matching_core = true;
        for core in pattern.cores().filter(|core| inner > 0 && claimed.iter().all(|side| side.entry() != core.entry()))
        {
            (matcher.budget, matcher.choices) = (inner, CORE_CHOICES);
            matcher.extend(&[core], 0);
        }
        matcher.is_matching_core = false;
        // Each condition prunes, so the variables can range further.
        (matcher.budget, matcher.choices) =
            (2 * tuples, root(tuples << (2 * conditions.len().min(4)), pattern.variables as u32));
        matcher.extend(&[], 0);
        matcher.status?;
        matcher.meter.spend(matcher.work).map(|()| matcher.found)
    }
}

/// The largest number whose `power` is at most `total`.
fn root(total: usize, power: u32) -> usize {
    let is_within = |base: &usize| power > 0 && base.checked_pow(power).is_some_and(|count| count <= total);
    (1..=total).take_while(is_within).last().unwrap_or(1)
}

struct Matcher<'a> {
    index: &'a Index<'a>,
    pattern: &'a Pattern,
    entries: Vec<Option<Lit>>,
    /// For each literal of the pattern that has no entry, the entries known to be above it.
    rows: Vec<u64>,
    budget: usize,
    work: usize,
    meter: &'a mut Meter,
    status: Result<(), Stop>,
    /// How many entries a variable that nothing matched runs over.
    choices: usize,
    /// Whether [`CORE_MISSING`] applies.
    is_matching_core: bool,
    found: Vec<Candidate>,
    seen: HashSet<Vec<Lit>>,
}

impl Matcher<'_> {
    /// Looks up the nodes that the variables in `new` complete. False if a premise is known to fail.
    fn evaluate(&mut self, bound: u64, new: u64) -> bool {
        let (pattern, table) = (self.pattern, self.index.table);
        let completed = |support: u64| support & !bound == 0 && (support & new != 0 || new == 0);
        for node in (1 + pattern.variables..pattern.nodes.len()).filter(|&node| completed(pattern.supports[node])) {
            self.entries[node] = pattern.find(table, node, &self.entries);
            self.work += 8;
        }
        self.work += 10 + pattern.nodes.len();
        let mut premises = pattern.premises.iter().filter(|&pair| completed(pattern.support(pair)));
        premises.all(|&pair| self.is_ordered(pair) != Some(false))
    }

    /// Whether two literals of the pattern are in order, if both have entries.
    fn is_ordered(&self, [low, high]: [Lit; 2]) -> Option<bool> {
        Some(self.index.table.order.le(entry_of(&self.entries, low)?, entry_of(&self.entries, high)?))
    }

    fn bind(&mut self, variable: usize, value: Lit, bound: u64) -> bool {
        self.entries[1 + variable] = Some(value);
        self.evaluate(bound | 1 << variable, 1 << variable)
    }

    fn spend(&mut self) -> bool {
        self.budget = self.budget.saturating_sub(1);
        self.status = self.status.and_then(|()| self.meter.spend(std::mem::take(&mut self.work)));
        self.budget > 0 && self.status.is_ok()
    }

    /// Binds more variables, by the first of `sides` that has unbound ones, or else one by one.
    fn extend(&mut self, sides: &[Lit], bound: u64) {
        let (index, unbound) = (self.index, self.pattern.all_variables() & !bound);
        if unbound == 0 {
            return self.consider();
        }
        if let Some(position) = sides.iter().position(|side| self.pattern.supports[side.entry()] & unbound != 0) {
            for &entry in index.cheap {
                // No entry may use up more than a share of what is left.
                let reserve = self.budget - self.budget / 4;
                self.budget -= reserve;
                self.match_all(&mut vec![(sides[position], entry)], &sides[position + 1..], bound);
                self.budget += reserve;
                if !self.spend() {
                    return;
                }
            }
            return;
        }
        let variable = unbound.trailing_zeros() as usize;
        for &value in index.proper.iter().take(self.choices) {
            if self.spend() && self.bind(variable, value, bound) {
                self.extend(&[], bound | 1 << variable);
            }
        }
    }

    /// Matches each literal of the pattern in `goals` against its entry, in every way. It leaves `goals` as it was.
    fn match_all(&mut self, goals: &mut Vec<(Lit, Lit)>, sides: &[Lit], bound: u64) {
        let Some(goal @ (lit, entry)) = goals.pop() else { return self.extend(sides, bound) };
        let (index, pattern, node, wanted) =
            (self.index, self.pattern, lit.entry(), entry.negated_if(lit.is_negated()));
        self.work += 6;
        let mut descend = |this: &mut Self, parts: &[Lit], entries: &[Lit]| {
            goals.extend(parts.iter().copied().zip(entries.iter().copied()).rev());
            this.match_all(goals, sides, bound);
            goals.truncate(goals.len() - parts.len());
        };
        match &pattern.nodes[node] {
            _ if !self.spend() => {}
            _ if pattern.supports[node] & !bound == 0 => {
                if self.entries[node] == Some(wanted) {
                    descend(self, &[], &[]);
                }
            }
            Shape::Leaf => {
                if index.table.is_proper(wanted) && self.bind(node - 1, wanted, bound) {
                    self.match_all(goals, sides, bound | 1 << (node - 1));
                }
            }
            Shape::Join(parts) => index.joins[wanted.index()]
                .iter()
                .flat_map(|&[a, b]| [[a, b], [b, a]])
                .for_each(|entries| descend(self, parts, &entries)),
            Shape::Apply(operator, parts) => {
                let applications =
                    index.applications[wanted.index()].iter().map(|&position| &index.table.applications[position]);
                applications
                    .filter(|known| known.operator == *operator)
                    .for_each(|known| descend(self, parts, &known.arguments));
            }
        }
        goals.push(goal);
    }

    /// The entries known to be above a literal of the pattern.
    fn above(&self, lit: Lit) -> &[u64] {
        let order = &self.index.table.order;
        entry_of(&self.entries, lit)
            .map_or_else(|| &self.rows[lit.index() * order.stride()..][..order.stride()], |entry| order.up(entry))
    }

    fn is_known(&self, [low, high]: [Lit; 2]) -> bool {
        low == high
            || self.above(low).iter().zip(self.above(!high)).any(|(&above, &below)| above & complements(below) != 0)
    }

    /// Whether the pair would put two entries in order that are not yet.
    fn is_productive(&self, [low, high]: [Lit; 2]) -> bool {
        let fresh: Vec<_> = self.above(!low).iter().zip(self.above(!high)).map(|(low, high)| low & !high).collect();
        lits(&fresh).any(|lower| !bits::is_subset(self.above(high), self.index.table.order.up(!lower)))
    }

    /// Scores the complete assignment, and keeps it as a candidate unless its claims are known already.
    fn consider(&mut self) {
        let (pattern, table, stride) = (self.pattern, self.index.table, self.index.table.order.stride());
        let present = |pair: &[Lit; 2]| pair.map(|side| entry_of(&self.entries, side));
        if pattern.claims.iter().all(|&pair| self.is_ordered(pair) == Some(true)) {
            return;
        }
        let side_cost = pattern.claims.iter().flat_map(present).flatten().map(|side| table.cost(side)).min();
        let mut missing = 0;
        let mut row = vec![0; 2 * stride];
        for node in (0..pattern.nodes.len()).filter(|&node| self.entries[node].is_none()).collect::<Vec<_>>() {
            missing += 1;
            let [a, b] = if let Shape::Join(parts) = pattern.nodes[node] { parts } else { [Lit::ONE; 2] };
            let [not_a, not_b] = if let Shape::Join(_) = pattern.nodes[node] { [!a, !b] } else { [a, b] };
            let ((above, below), rows) = (row.split_at_mut(stride), |a, b| self.above(a).iter().zip(self.above(b)));
            above.iter_mut().zip(rows(a, b)).for_each(|(word, (a, b))| *word = a & b);
            below.iter_mut().zip(rows(not_a, not_b)).for_each(|(word, (a, b))| *word = a | b);
            self.rows[2 * node * stride..][..2 * stride].copy_from_slice(&row);
        }
        self.work += 40 + (2 + missing as usize) * (8 + stride);
        let open = || pattern.claims.iter().filter(|&&pair| !self.is_known(pair));
        if open().next().is_none() {
            return;
        }

        let doubts = pattern.premises.iter().filter(|&&pair| !self.is_known(pair)).count() as u32;
        let idle = u32::from(!open().any(|&pair| self.is_productive(pair)));
        if self.is_matching_core && idle > 0 && missing > CORE_MISSING {
            return;
        }
        let values: Vec<_> = self.entries[1..=pattern.variables].iter().flatten().copied().collect();
        let score = values.iter().map(|&value| table.cost(value)).sum::<u32>()
            + missing
            + IDLE * idle
            + DOUBT * doubts
            + side_cost.unwrap_or(self.index.novelty);
        self.work += 150;
        if self.seen.insert(values.clone()) {
            self.found.push(Candidate { score, missing, values });
        }
    }
}
