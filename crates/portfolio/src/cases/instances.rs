//! Closed instances of the clauses that the table cannot use, in rounds over more and more terms.
//!
//! A denied `exists` is such a clause, so this is also where witnesses come from.

use crate::recognition::Bridge;
use hashbrown::HashSet;
use ortho_evidence::clauses::{ClauseId, Ledger, Reason};
use ortho_logic::{Formula, Node, Structure, Term};
use ortho_support::meter::{Meter, Stop};

/// The instances of one clause in the first round. Each later one may have twice as many.
const FIRST_INSTANCES: usize = 100;
/// The rounds that use no terms but the problem's, and that come before any search.
const OWN_ROUNDS: usize = 2;
/// Past this round the instances outgrow any memory.
const LAST_ROUND: usize = 16;
const INSTANCE_WORK: usize = 5000;

pub struct Instances {
    clauses: Vec<ClauseId>,
    is_total: bool,
    /// The terms, of which the first `atoms` have no lattice operation on top and the first `given` are the problem's.
    terms: Vec<Term>,
    atoms: usize,
    given: usize,
    /// The operations, with their arities, that make further terms.
    operations: Vec<(Node, usize)>,
    /// The terms up to which the operations have been applied.
    grown: usize,
    seen: HashSet<(ClauseId, Vec<Term>)>,
    pub round: usize,
}

impl Instances {
    pub fn new(ledger: &mut Ledger, bridge: &Bridge, closed: &[ClauseId], clauses: Vec<ClauseId>) -> Self {
        let arena = &ledger.problem.arena;
        let all = arena.subterms(closed.iter().chain(&clauses).flat_map(|&step| ledger.terms(step)));
        let (mut terms, mut open, mut operations) = (Vec::new(), HashSet::new(), bridge.operations());
        for term in all {
            if arena.is_var(term) || arena.arguments(term).iter().any(|argument| open.contains(argument)) {
                open.insert(term);
            } else {
                terms.push(term);
            }
            let operation = (arena.node(term).blanked(), arena.arguments(term).len());
            operations.extend((matches!(operation.1, 1 | 2) && !operations.contains(&operation)).then_some(operation));
        }
        terms.sort_by_key(|&term| bridge.role(arena, term).is_some());
        let atoms = terms.iter().filter(|&&term| bridge.role(arena, term).is_none()).count();
        for &(node, _) in operations.iter().filter(|operation| operation.1 == 0) {
            let bound = ledger.arena().rebuild(node, &[]);
            terms.extend((!terms.contains(&bound)).then_some(bound));
        }
        let is_total = bridge.theory.has(Structure::Chain);
        Self {
            clauses,
            is_total,
            given: terms.len(),
            terms,
            atoms,
            operations,
            grown: 0,
            seen: HashSet::new(),
            round: 0,
        }
    }

    /// Whether the next round is so small that it should come before any search.
    pub fn are_few(&self) -> bool {
        self.round < OWN_ROUNDS && (self.is_total || !self.clauses.is_empty())
    }

    /// Applies the operations to the earliest terms, until there are `wanted`.
    fn grow(&mut self, ledger: &mut Ledger, wanted: usize) {
        let mut known: HashSet<_> = self.terms.iter().copied().collect();
        while self.terms.len() < wanted
            && let Some(&newest) = self.terms.get(self.grown)
        {
            for &(node, arity) in &self.operations {
                let lists = match (arity, node) {
                    (1, _) => vec![vec![newest]],
                    (2, Node::Meet(_) | Node::Join(_)) => {
                        self.terms[..self.grown].iter().map(|&other| vec![other, newest]).collect()
                    }
                    (2, _) => self.terms[..=self.grown]
                        .iter()
                        .flat_map(|&other| [vec![other, newest], vec![newest, other]])
                        .collect(),
                    _ => Vec::new(),
                };
                let new = lists.into_iter().map(|arguments| ledger.arena().rebuild(node, &arguments));
                self.terms.extend(new.filter(|&term| known.insert(term)));
            }
            self.grown += 1;
        }
    }

    /// The new instances of the next round. `None` once no round can have any.
    pub fn next_round(&mut self, ledger: &mut Ledger, meter: &mut Meter) -> Result<Option<Vec<ClauseId>>, Stop> {
        if (self.clauses.is_empty() && !(self.is_total && self.round == 0)) || self.round > LAST_ROUND {
            return Ok(None);
        }
        let (limit, mut steps) = (FIRST_INSTANCES << self.round, Vec::new());
        let count = match self.round {
            0 => self.atoms,
            1 => self.given,
            round => (self.given + 4) << (round - 1),
        };
        self.grow(ledger, count);
        let terms = &self.terms[..count.min(self.terms.len())];
        for (place, &a) in terms.iter().enumerate().filter(|_| self.is_total && self.round == 0) {
            meter.spend(INSTANCE_WORK * place).and(meter.fits(ledger.bytes()))?;
            for &b in &terms[..place] {
                let literals = [[a, b], [b, a]].map(|[low, high]| ledger.literal(Formula::Le(low, high)));
                steps.push(ledger.add(literals.into(), Reason::Total));
            }
        }
        for &clause in &self.clauses {
            let variables = ledger.variables(clause);
            let power = |base: usize| base.saturating_pow(variables.len() as u32);
            let base = (0..=terms.len()).rfind(|&base| power(base) <= limit).unwrap_or(0);
            for code in 0..power(base) {
                let values: Vec<_> =
                    (0..variables.len() as u32).map(|place| terms[code / base.pow(place) % base]).collect();
                if self.seen.insert((clause, values.clone())) {
                    meter.spend(INSTANCE_WORK).and(meter.fits(ledger.bytes()))?;
                    steps.push(ledger.instance(clause, variables.iter().copied().zip(values).collect()));
                }
            }
        }
        self.round += 1;
        Ok(Some(steps))
    }
}
