//! The given-clause loop, in the DISCOUNT variant: only active clauses simplify others or take part in inferences.

mod given;
mod replay;

use crate::active::ActiveSet;
use crate::clause::{self, ActiveClause, Inference};
use crate::flat::{self, BANK, Cell, TRUE, Unifier, is_positive, is_predicate};
use crate::index::FingerprintIndex;
use crate::passive::{ClauseWeights, Passive};
use crate::rewrite::{Rules, Scratch};
use crate::signature::Signature;
use crate::strategy::Strategy;
use crate::{infer, relevance};
use hashbrown::HashMap;
use ortho_evidence::clauses::{ClauseId, Conjecture, Ledger, Literal};
use ortho_logic::{Arena, Clause, Formula, Term};
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress};
use std::iter::repeat;

/// The work of one visit to a node of an index.
const VISIT: usize = 5;
/// The weight that an input clause gains for each step by which its SInE distance exceeds [`NEAR`].
const DISTANCE_WEIGHT: u32 = 300;
const NEAR: u32 = 2;
/// With fewer input clauses than this, SInE is not used.
const MANY: usize = 150;

/// The clauses to start from.
#[derive(Clone, Default)]
pub struct Inputs {
    pub axioms: Vec<ClauseId>,
    /// The clauses of the negated goal.
    pub denial: Vec<ClauseId>,
    /// An extra literal of each clause of the negated goal. The search ignores it, and adds it to each step of a proof.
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
    active: ActiveSet,
    /// The sides to superpose from, the subterms to superpose into, and the remaining subterms, which only backward
    /// demodulation needs.
    from: FingerprintIndex,
    into: FingerprintIndex,
    idle: FingerprintIndex,
    /// The clauses that have been deleted since the indices were last purged.
    deletions: usize,
    passive: Passive,
    weights: ClauseWeights,
    scratch: Scratch,
    bytes: usize,
    /// The ledger's step for each clause that has been replayed.
    steps: HashMap<usize, ClauseId>,
    variables: Vec<Term>,
}

impl Saturation {
    /// Puts the input clauses into the passive set. The terms of the hints must be in the ledger's arena.
    pub fn new(ledger: &Ledger, given: &Inputs, hints: &[Clause], strategy: Strategy) -> Self {
        let (mut signature, mut inputs, mut scratch) = (Signature::new(), Vec::new(), Scratch::new());
        let conjectures: Vec<_> = given.conjectures.iter().map(|conjecture| conjecture.whole).collect();
        let denials = given.conjectures.iter().zip(0..).map(|(conjecture, bit)| (&conjecture.denial, 1 << bit, true));
        let groups = [(&given.axioms, 0, false), (&given.denial, 0, true)].into_iter().chain(denials);
        for (&step, (_, conditions, is_from_goal)) in groups.flat_map(|group| group.0.iter().zip(repeat(group))) {
            let mut literals = ledger.literals(step).to_vec();
            literals.retain(|literal| given.proviso != Some(*literal) && !conjectures.contains(literal));
            match signature.import(ledger, &literals) {
                Some((cells, variables)) => inputs.push(Input { step, cells, variables, conditions, is_from_goal }),
                None => scratch.has_dropped = true,
            }
        }
        let hints: Vec<_> =
            hints.iter().filter_map(|hint| flat_hint(&mut signature, &ledger.problem.arena, hint)).collect();
        let (symbols, (order, least)) =
            (signature.len(), signature.order(inputs.iter().map(|input| &input.cells[..]), &strategy));
        let (mut passive, mut weights) = (Passive::default(), ClauseWeights::new(symbols, strategy));
        hints.into_iter().for_each(|hint| weights.hint(hint));
        let mut distances: Vec<_> = distances(&inputs, symbols).into_iter().zip(0..).collect();
        distances.sort_unstable();
        for (distance, number) in distances {
            let input = &inputs[number as usize];
            let wait = distance.checked_sub(NEAR + 1).map_or(0, |far| Strategy::FIRST + (1 + far) * DISTANCE_WEIGHT);
            passive.push(Inference::Input(number), wait + (input.cells.len() as u32).min(Strategy::FIRST - 1));
            if input.is_from_goal {
                weights.add_goal(&input.cells);
            }
        }
        let [from, into, idle] = [(); 3].map(|()| FingerprintIndex::new(symbols));
        Self {
            strategy,
            signature,
            inputs,
            proviso: given.proviso,
            conjectures,
            settled: 0,
            active: ActiveSet::new(Rules::new(order, least)),
            from,
            into,
            idle,
            deletions: 0,
            passive,
            weights,
            scratch,
            bytes: 0,
            steps: HashMap::new(),
            variables: Vec::new(),
        }
    }

    /// Adds a clause to be selected next. It is ignored if it has a symbol that the input lacks.
    pub fn assume(&mut self, ledger: &Ledger, step: ClauseId) {
        let (flat, symbols) =
            (self.signature.import(ledger, ledger.literals(step)), self.active.rules.order.precedence.len());
        if let Some((cells, variables)) = flat.filter(|flat| flat.0.iter().all(|cell| cell.symbol() < symbols)) {
            self.passive.push(Inference::Input(self.inputs.len() as u32), 0);
            self.inputs.push(Input { step, cells, variables, conditions: 0, is_from_goal: false });
        }
    }

    /// What it has tried, for an unknown verdict. `is_done` says that nothing is left to try.
    pub fn report(&self, is_done: bool) -> Attempt {
        let (lacked_memory, is_incomplete) = (self.passive.has_dropped, self.scratch.has_dropped);
        let is_saturated = is_done && !lacked_memory && !is_incomplete;
        let (topic, end) = match is_done {
            _ if is_saturated => (
                "saturated",
                ", which ended without a contradiction, so there is a countermodel, though perhaps no finite one",
            ),
            _ if lacked_memory => {
                ("saturation", ", which dropped its heaviest clauses to stay within the memory limit")
            }
            true => ("saturation", ", which left out clauses that were too large"),
            false => ("saturation", ""),
        };
        let clauses = self.active.all.len();
        let words = format!("saturation with {}{end}", counted(clauses, "clause"));
        Attempt { is_saturated, lacked_memory, ..Attempt::new(topic, clauses, words) }
    }

    /// The conditions and the depth of an inference's conclusion, and whether it descends from the goal.
    fn lineage(&self, inference: Inference) -> (u64, u32, bool) {
        if let Inference::Input(input) = inference {
            return (self.inputs[input as usize].conditions, 0, self.inputs[input as usize].is_from_goal);
        }
        let step = u32::from(!matches!(inference, Inference::Simplified(_)));
        inference.parents().map(|parent| &self.active.all[parent]).fold((0, 0, false), |all, parent| {
            (all.0 | parent.conditions, all.1.max(parent.depth + step), all.2 || parent.is_from_goal)
        })
    }

    /// Selects, simplifies and activates one given clause. If that is the empty clause, derived from the negation of at
    /// most one conjecture, its number is returned.
    pub fn advance(&mut self, meter: &mut Meter) -> Result<Progress<usize>, Stop> {
        let (number, (mut raw, mut cells)) = (self.active.all.len(), (Vec::new(), Vec::new()));
        let by_age = (number + 1) % Strategy::OLDEST_EVERY == 0 && self.passive.least() >= Strategy::FIRST;
        let inference = loop {
            meter.spend(150 + VISIT * std::mem::take(&mut self.scratch.work))?;
            let Some(inference) = self.passive.pop(by_age) else { return Ok(Progress::Exhausted) };
            let (all, conditions) = (&self.active.all, self.lineage(inference).0);
            // An orphan is redundant, since the simplified form of its deleted parent makes the inference again.
            let is_orphan = !matches!(inference, Inference::Simplified(_))
                && inference.parents().any(|parent| !all[parent].is_alive);
            if is_orphan || conditions & self.settled != 0 {
                continue;
            }
            let mut unifier = Unifier::new();
            inference.unify(all, &mut unifier);
            inference.conclude(all, &unifier, &mut raw);
            if let Inference::Input(input) = inference {
                raw.clone_from(&self.inputs[input as usize].cells);
            }
            self.scratch.work += 60;
            if !inference.can_be_replayed(all, &unifier, &mut cells) {
                self.scratch.has_dropped = true;
                continue;
            }
            if self.active.simplify(&raw, conditions, true, &mut cells, &mut self.scratch) && !self.is_joinable(&cells)
            {
                break inference;
            }
        };
        let (conditions, depth, is_from_goal) = self.lineage(inference);
        self.scratch.trace = Some(Vec::new());
        self.active.simplify(&raw, conditions, true, &mut cells, &mut self.scratch);
        let (trace, order) = (self.scratch.trace.take().unwrap_or_default(), &self.active.rules.order);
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
        self.active.insert(ActiveClause {
            cells,
            inference,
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
        self.simplify_backward(number);
        self.infer(number, meter)?;
        self.refresh_hints();
        let bytes = |this: &Self| this.bytes + this.active.rules.bytes() + this.passive.bytes();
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
            && self.strategy.tests_ground_joinability
            && self.active.rules.has_ac_symbol
            && self.active.rules.is_ground_joinable(flat::sides(cells), &mut self.scratch)
    }

    /// Demodulates the hints, whenever the active set has grown by about a quarter.
    fn refresh_hints(&mut self) {
        let count = self.active.all.len();
        if count.trailing_zeros() + 2 >= count.ilog2() {
            let mut cells = Vec::new();
            for hint in 0..self.weights.hints.len() {
                if self.active.simplify(&self.weights.hints[hint], 0, false, &mut cells, &mut self.scratch)
                    && cells != self.weights.hints[hint]
                {
                    self.weights.hint(cells.clone());
                }
            }
        }
    }
}

/// The SInE distance of each input clause from the goal.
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

/// Flattens a hint, if it is a disjunction of equations and predicates.
fn flat_hint(signature: &mut Signature, arena: &Arena, hint: &Clause) -> Option<Vec<Cell>> {
    let (mut literals, mut open) =
        (Vec::new(), Vec::from_iter(hint.hypotheses.iter().map(|hypothesis| (false, hypothesis))));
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
