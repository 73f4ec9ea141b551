//! The given-clause loop.

mod overlaps;
mod replay;

use crate::active::Clauses;
use crate::clause::{self, Active, Origin};
use crate::flat::{self, BANK, Cell, TRUE, Unifier, is_positive, is_predicate};
use crate::index::Occurrences;
use crate::passive::{Passive, Scales};
use crate::rewrite::{Rules, Scratch};
use crate::signature::Signature;
use crate::strategy::Strategy;
use crate::{infer, relevance};
use hashbrown::HashMap;
use ortho_evidence::clauses::{ClauseId, Conjecture, Ledger, Literal};
use ortho_logic::{Arena, Clause, Formula, Term};
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Progress;

/// The nanoseconds, roughly, of one visit to a node of an index.
const VISIT: usize = 5;
/// What an input's weight grows by for each step of its distance from the goal, past the nearest.
const DISTANCE_WEIGHT: u32 = 300;
const NEAR: u32 = 2;
/// Fewer inputs than this all start at once.
const MANY: usize = 150;

pub const SATURATED: &str =
    ", which ended without a contradiction, so there is a countermodel, though perhaps no finite one";

/// The clauses to start from.
#[derive(Clone, Default)]
pub struct Inputs {
    pub axioms: Vec<ClauseId>,
    pub denial: Vec<ClauseId>,
    /// A literal that the denial's steps end in, and that all derived steps then get.
    pub proviso: Option<Literal>,
    /// Up to 64 conjectures to work on at once.
    pub conjectures: Vec<Conjecture>,
}

struct Input {
    step: ClauseId,
    cells: Vec<Cell>,
    variables: Vec<Term>,
    conditions: u64,
    is_from_goal: bool,
}

pub struct Saturation {
    strategy: Strategy,
    signature: Signature,
    inputs: Vec<Input>,
    proviso: Option<Literal>,
    conjectures: Vec<Literal>,
    /// The conjectures that are proved, as bits.
    settled: u64,
    clauses: Clauses,
    /// The sides that rewrite in an overlap, the subterms that are rewritten, and all the other subterms.
    from: Occurrences,
    into: Occurrences,
    idle: Occurrences,
    deaths: usize,
    passive: Passive,
    scales: Scales,
    scratch: Scratch,
    bytes: usize,
    /// The ledger's step for each clause that has been replayed, and its variables.
    steps: HashMap<usize, ClauseId>,
    variables: Vec<Term>,
}

impl Saturation {
    /// The hints are in the ledger's arena.
    pub fn new(ledger: &Ledger, given: &Inputs, hints: &[Clause], strategy: Strategy) -> Self {
        let (mut signature, mut inputs, mut scratch) = (Signature::new(), Vec::new(), Scratch::new());
        let conjectures: Vec<_> = given.conjectures.iter().map(|conjecture| conjecture.whole).collect();
        let denials = given
            .conjectures
            .iter()
            .zip(0..)
            .flat_map(|(own, bit)| own.denial.iter().map(move |&step| (step, 1 << bit, true)));
        let steps =
            given.axioms.iter().map(|&step| (step, 0, false)).chain(given.denial.iter().map(|&step| (step, 0, true)));
        for (step, conditions, is_from_goal) in steps.chain(denials) {
            let own = ledger
                .literals(step)
                .iter()
                .filter(|literal| given.proviso != Some(**literal) && !conjectures.contains(literal));
            match signature
                .flatten(&ledger.problem.arena, own.map(|&literal| (literal.is_positive(), ledger.atom(literal))))
            {
                Some((cells, variables)) => inputs.push(Input { step, cells, variables, conditions, is_from_goal }),
                None => scratch.has_dropped = true,
            }
        }
        let hints: Vec<_> =
            hints.iter().filter_map(|hint| flat_hint(&mut signature, &ledger.problem.arena, hint)).collect();
        let (symbols, (order, least)) =
            (signature.len(), signature.order(inputs.iter().map(|input| &input.cells[..]), &strategy));
        let (mut passive, mut scales) = (Passive::new(), Scales::new(symbols));
        hints.into_iter().for_each(|hint| scales.hint(hint));
        let mut distances: Vec<_> = distances(&inputs, symbols).into_iter().zip(0..).collect();
        distances.sort_unstable();
        for (distance, number) in distances {
            let input = &inputs[number as usize];
            let wait = distance.checked_sub(NEAR + 1).map_or(0, |far| Strategy::FIRST + (1 + far) * DISTANCE_WEIGHT);
            passive.push(Origin::Input(number), wait + (input.cells.len() as u32).min(Strategy::FIRST - 1));
            if input.is_from_goal {
                scales.aim_at(&input.cells);
            }
        }
        let [from, into, idle] = [(); 3].map(|()| Occurrences::new(symbols));
        Self {
            strategy,
            signature,
            inputs,
            proviso: given.proviso,
            conjectures,
            settled: 0,
            clauses: Clauses::new(Rules::new(order, least)),
            from,
            into,
            idle,
            deaths: 0,
            passive,
            scales,
            scratch,
            bytes: 0,
            steps: HashMap::new(),
            variables: Vec::new(),
        }
    }

    /// Adds a clause over the symbols that it knows, to be taken next.
    pub fn assume(&mut self, ledger: &Ledger, step: ClauseId) {
        let (literals, symbols) = (ledger.literals(step).iter(), self.clauses.rules.order.ranks.len());
        let flat = self
            .signature
            .flatten(&ledger.problem.arena, literals.map(|&literal| (literal.is_positive(), ledger.atom(literal))));
        if let Some((cells, variables)) = flat.filter(|own| own.0.iter().all(|cell| cell.symbol() < symbols)) {
            self.passive.push(Origin::Input(self.inputs.len() as u32), 0);
            self.inputs.push(Input { step, cells, variables, conditions: 0, is_from_goal: false });
        }
    }

    /// What it has tried, for an unknown verdict. `is_done` says that nothing is left to try.
    pub fn report(&self, is_done: bool) -> String {
        let end = match (self.passive.has_dropped, self.scratch.has_dropped) {
            (true, _) => ", which dropped its heaviest clauses to stay within --memory",
            (_, true) if is_done => ", which left out clauses that were too large",
            _ if is_done => SATURATED,
            _ => "",
        };
        format!("saturation with {}{end}", counted(self.clauses.all.len(), "clause"))
    }

    /// The living clauses without a condition, of at most this many symbols, the shortest first.
    pub fn lemmas(&self, size: usize) -> Vec<usize> {
        let is_short = |&number: &usize| {
            let clause = &self.clauses.all[number];
            clause.is_alive
                && clause.conditions == 0
                && clause.cells.len() <= size
                && !matches!(clause.origin, Origin::Input(_))
        };
        let mut lemmas: Vec<_> = (0..self.clauses.all.len()).filter(is_short).collect();
        lemmas.sort_by_key(|&number| self.clauses.all[number].cells.len());
        lemmas
    }

    /// The conditions, the depth and the descent of an inference's conclusion.
    fn lineage(&self, origin: Origin) -> (u64, u32, bool) {
        if let Origin::Input(input) = origin {
            return (self.inputs[input as usize].conditions, 0, self.inputs[input as usize].is_from_goal);
        }
        let step = u32::from(!matches!(origin, Origin::Again(_)));
        origin.parents().map(|parent| &self.clauses.all[parent]).fold((0, 0, false), |all, parent| {
            (all.0 | parent.conditions, all.1.max(parent.depth + step), all.2 || parent.is_from_goal)
        })
    }

    /// Activates one clause. It finds the empty one, or one that leaves only a conjecture.
    pub fn advance(&mut self, meter: &mut Meter) -> Result<Progress<usize>, Stop> {
        let (number, (mut raw, mut cells)) = (self.clauses.all.len(), (Vec::new(), Vec::new()));
        let by_age = (number + 1) % Strategy::OLDEST_EVERY == 0 && self.passive.least() >= Strategy::FIRST;
        let origin = loop {
            meter.spend(150 + VISIT * std::mem::take(&mut self.scratch.work))?;
            let Some(origin) = self.passive.pop(by_age) else { return Ok(Progress::Exhausted) };
            let (all, conditions) = (&self.clauses.all, self.lineage(origin).0);
            // What a simplified clause gave, its simpler form will give again.
            let is_orphan = !matches!(origin, Origin::Again(_)) && origin.parents().any(|parent| !all[parent].is_alive);
            if is_orphan || conditions & self.settled != 0 {
                continue;
            }
            let mut unifier = Unifier::new();
            origin.unify(all, &mut unifier);
            origin.conclude(all, &unifier, &mut raw);
            if let Origin::Input(input) = origin {
                raw.clone_from(&self.inputs[input as usize].cells);
            }
            self.scratch.work += 60;
            if !origin.can_be_replayed(all, &unifier, &mut cells) {
                self.scratch.has_dropped = true;
                continue;
            }
            if self.clauses.simplify(&raw, conditions, true, &mut cells, &mut self.scratch) && !self.is_joinable(&cells)
            {
                break origin;
            }
        };
        let (conditions, depth, is_from_goal) = self.lineage(origin);
        self.scratch.trace = Some(Vec::new());
        self.clauses.simplify(&raw, conditions, true, &mut cells, &mut self.scratch);
        let (trace, order) = (self.scratch.trace.take().unwrap_or_default(), &self.clauses.rules.order);
        let mut cells = infer::orient(&cells, order);
        let names = flat::renumber(&mut cells);
        if names.len() > BANK {
            self.scratch.has_dropped = true;
            return Ok(Progress::More);
        }
        let (eligible, unoriented) = infer::eligible(&cells, order, self.strategy.selection);
        self.bytes += 400 + 40 * cells.len() + 300 * trace.len();
        self.scratch.work += 400 + 20 * cells.len();
        let (features, is_empty) = (clause::features(&cells), cells.is_empty());
        self.clauses.insert(Active {
            cells,
            origin,
            trace,
            names,
            conditions,
            depth,
            is_from_goal,
            is_alive: true,
            eligible,
            unoriented,
            rules: 0..0,
            features,
        });
        if is_empty {
            self.settled |= if conditions.count_ones() == 1 { conditions } else { 0 };
            return Ok(if conditions.count_ones() <= 1 { Progress::Found(number) } else { Progress::More });
        }
        self.simplify_others(number);
        self.infer(number, meter)?;
        self.refresh_hints();
        let bytes = |this: &Self| this.bytes + this.clauses.rules.bytes() + this.passive.bytes();
        if meter.fits(bytes(self)).is_err() {
            self.passive.trim();
            meter.fits(bytes(self) + self.bytes / 4)?;
        }
        Ok(Progress::More)
    }

    fn is_joinable(&mut self, cells: &[Cell]) -> bool {
        let is_equation =
            !cells.is_empty() && cells[0].len() == cells.len() && is_positive(cells) && !is_predicate(cells);
        is_equation
            && self.strategy.splits
            && self.clauses.rules.has_permutations
            && self.clauses.rules.is_ground_joinable(flat::sides(cells), &mut self.scratch)
    }

    /// Hints are rewritten as clauses are, whenever the active set has grown by a quarter.
    fn refresh_hints(&mut self) {
        let count = self.clauses.all.len();
        if count.trailing_zeros() + 2 >= count.ilog2() {
            let mut cells = Vec::new();
            for hint in 0..self.scales.hints.len() {
                if self.clauses.simplify(&self.scales.hints[hint], 0, false, &mut cells, &mut self.scratch)
                    && cells != self.scales.hints[hint]
                {
                    self.scales.hint(cells.clone());
                }
            }
        }
    }
}

/// How far each input is from the goal.
fn distances(inputs: &[Input], symbols: usize) -> Vec<u32> {
    if inputs.len() < MANY || inputs.iter().all(|input| !input.is_from_goal) {
        return vec![0; inputs.len()];
    }
    let set = |input: &Input| {
        let symbols = input.cells.iter().map(|cell| cell.symbol()).filter(|&symbol| symbol > TRUE);
        Vec::from_iter(std::collections::BTreeSet::from_iter(symbols))
    };
    relevance::distances(&Vec::from_iter(inputs.iter().map(set)), |input| inputs[input].is_from_goal, symbols)
}

/// A hint that is a disjunction of equations and predicates.
fn flat_hint(signature: &mut Signature, arena: &Arena, hint: &Clause) -> Option<Vec<Cell>> {
    let (mut literals, mut open) = (Vec::new(), Vec::from_iter(hint.hypotheses.iter().map(|own| (false, own))));
    open.push((true, &hint.claim));
    while let Some((sign, formula)) = open.pop() {
        match (formula, sign) {
            (Formula::Not(body), _) => open.push((!sign, body)),
            (Formula::Or(parts), true) | (Formula::And(parts), false) => {
                open.extend(parts.iter().map(|part| (sign, part)))
            }
            _ => literals.push((sign, formula)),
        }
    }
    Some(signature.flatten(arena, literals.into_iter())?.0)
}
