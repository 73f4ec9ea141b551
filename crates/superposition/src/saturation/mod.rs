//! The given-clause loop, in the DISCOUNT variant: only active clauses simplify others or take part in inferences.

mod backward;
mod checkpoint;
mod generate;
mod input;
mod lemmas;
mod model;
mod replay;

pub use input::Inputs;

use crate::active::ActiveSet;
use crate::clause::{ActiveClause, Assertion, Features, Inference, Lineage};
use crate::flat::{self, BANK, Cell, Unifier};
use crate::index::FingerprintIndex;
use crate::infer;
use crate::passive::{Entry, Passive, Queue};
use crate::rewrite::{Rules, Scratch};
use crate::signature::Signature;
use crate::splitter::{self, Changes, Splitter};
use crate::strategy::{Joinability, Splitting, Strategy};
use crate::weights::ClauseWeights;
use hashbrown::HashMap;
use input::Input;
use ortho_evidence::clauses::{ClauseId, Conjecture, Ledger, Literal};
use ortho_logic::{Clause, Term};
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress};
use std::collections::VecDeque;
use std::iter::repeat;

/// The work of one visit to a node of an index.
const VISIT: usize = 5;
/// The redundant clauses that one step discards before it lets other searches have a turn.
const DISCARDS: usize = 200;

/// What shows a contradiction.
#[derive(Clone, Copy)]
pub enum Conflict {
    /// The empty clause of this number, which rests on the negation of at most one conjecture.
    Clause(usize),
    /// The split clauses have no model.
    Splits,
}

/// What has been added to the ledger.
#[derive(Default)]
struct Replayed {
    /// The step for each active clause. A ground component has none, since its assertion is the same literal.
    steps: HashMap<usize, Option<ClauseId>>,
    variables: Vec<Term>,
    /// The literal that denies each assertion.
    denials: HashMap<Assertion, Literal>,
    /// Each component with variables as a closed formula, and the step that gives the component from it.
    closures: HashMap<Assertion, (Conjecture, ClauseId)>,
}

pub struct Saturation {
    strategy: Strategy,
    signature: Signature,
    inputs: Vec<Input>,
    has_conjectures: bool,
    active: ActiveSet,
    /// The sides to superpose from, the subterms to superpose into, and the remaining subterms, which only backward
    /// simplification needs.
    from: FingerprintIndex,
    into: FingerprintIndex,
    idle: FingerprintIndex,
    /// The clauses in those indices, and how many of them have been deleted.
    indexed: usize,
    deletions: usize,
    /// The inferences that are not yet weighed.
    unprocessed: VecDeque<Inference>,
    passive: Passive,
    /// Sixteen times the number of passive clauses that are due to be weighed again.
    rescoring_credit: u32,
    /// The length of the recent given clauses, as a moving maximum.
    given_length: usize,
    weights: ClauseWeights,
    splitter: Splitter,
    scratch: Scratch,
    /// The memory of the active clauses.
    bytes: usize,
    /// The number of conclusions that have been built.
    generated: usize,
    replayed: Replayed,
}

impl Saturation {
    /// Puts the input clauses into the passive set. The terms of the hints must be in the ledger's arena.
    pub fn new(ledger: &Ledger, given: &Inputs, hints: &[Clause], strategy: Strategy) -> Self {
        let (mut signature, mut inputs, mut scratch) = (Signature::new(), Vec::new(), Scratch::new());
        let (mut splitter, mut replayed) = (Splitter::default(), Replayed::default());
        let mut groups = vec![(&given.axioms, None, false), (&given.denial, None, true)];
        for conjecture in &given.conjectures {
            let assertion = splitter.assume();
            replayed.denials.insert(assertion, conjecture.whole);
            groups.push((&conjecture.denial, Some(assertion), true));
        }
        for (&step, (_, assertion, is_from_goal)) in
            groups.into_iter().flat_map(|group| group.0.iter().zip(repeat(group)))
        {
            let mut literals = ledger.literals(step).to_vec();
            literals.retain(|literal| assertion.is_none_or(|assertion| replayed.denials[&assertion] != *literal));
            match signature.import(ledger, &literals) {
                Some((cells, variables)) => inputs.push(Input { step, cells, variables, assertion, is_from_goal }),
                None => scratch.has_dropped = true,
            }
        }
        let hints: Vec<_> =
            hints.iter().filter_map(|hint| input::flat_hint(&mut signature, &ledger.problem.arena, hint)).collect();
        let (symbols, (order, least)) =
            (signature.len(), signature.order(inputs.iter().map(|input| &input.cells[..]), &strategy));
        let (mut passive, mut weights) = (Passive::default(), ClauseWeights::new(symbols, strategy));
        hints.into_iter().for_each(|hint| weights.hint(hint));
        inputs.iter().filter(|input| input.is_from_goal).for_each(|input| weights.add_goal(&input.cells));
        for (weight, number) in input::weighed(&inputs, symbols) {
            passive.push(Entry { inference: Inference::Input(number), weight, length: 0 });
        }
        let [from, into, idle] = [(); 3].map(|()| FingerprintIndex::new(symbols));
        Self {
            strategy,
            signature,
            inputs,
            has_conjectures: !given.conjectures.is_empty(),
            active: ActiveSet::new(Rules::new(order, least)),
            from,
            into,
            idle,
            indexed: 0,
            deletions: 0,
            unprocessed: VecDeque::new(),
            passive,
            rescoring_credit: 0,
            given_length: 0,
            weights,
            splitter,
            scratch,
            bytes: 0,
            generated: 0,
            replayed,
        }
    }

    /// Adds a clause to be selected next. It is ignored if it has a symbol that the input lacks.
    pub fn assume(&mut self, ledger: &Ledger, step: ClauseId) {
        let (flat, symbols) =
            (self.signature.import(ledger, ledger.literals(step)), self.active.rules.order.precedence.len());
        if let Some((cells, variables)) = flat.filter(|flat| flat.0.iter().all(|cell| cell.symbol() < symbols)) {
            self.passive.push(Entry { inference: Inference::Input(self.inputs.len() as u32), weight: 0, length: 0 });
            self.inputs.push(Input { step, cells, variables, assertion: None, is_from_goal: false });
        }
    }

    /// What it has tried, for an unknown verdict. `is_done` says that nothing is left to try.
    pub fn report(&self, is_done: bool) -> Attempt {
        let lacked_memory = self.passive.weight_limit.is_some();
        let is_saturated = is_done && !lacked_memory && !self.scratch.has_dropped && self.strategy.is_complete();
        let (topic, end) = match is_done {
            _ if is_saturated => (
                "saturated",
                ", which ended without a contradiction, so there is a countermodel, though perhaps no finite one",
            ),
            _ if lacked_memory => {
                ("saturation", ", which dropped its heaviest clauses to stay within the memory limit")
            }
            true if self.scratch.has_dropped => ("saturation", ", which left out clauses that were too large"),
            _ => ("saturation", ""),
        };
        let clauses = self.active.all.len();
        let words =
            format!("saturation with {} of {} generated{end}", counted(clauses, "given clause"), self.generated);
        Attempt { is_saturated, lacked_memory, ..Attempt::new(topic, clauses, words) }
    }

    fn lineage(&self, inference: Inference) -> Lineage {
        match inference {
            Inference::Input(input) => Lineage { depth: 0, is_from_goal: self.inputs[input as usize].is_from_goal },
            Inference::Component(component) => self.splitter.components[component as usize].lineage,
            Inference::Simplified(clause) => self.active.all[clause as usize].lineage,
            _ => inference.parents().map(|parent| self.active.all[parent].lineage).fold(
                Lineage::default(),
                |all, parent| Lineage {
                    depth: all.depth.max(parent.depth + 1),
                    is_from_goal: all.is_from_goal || parent.is_from_goal,
                },
            ),
        }
    }

    /// The assertions of an inference's premises, perhaps with repeats.
    fn assertions(&self, inference: Inference) -> impl Iterator<Item = Assertion> {
        let own = match inference {
            Inference::Input(input) => self.inputs[input as usize].assertion,
            Inference::Component(component) => Some(component),
            _ => None,
        };
        inference.parents().flat_map(|parent| &self.active.all[parent].assertions).copied().chain(own)
    }

    /// The assertions that the last simplification has used, and that the inference does not rest on.
    fn further_assertions(&self, inference: Inference) -> Vec<Assertion> {
        let used = self.scratch.conditional.iter().flat_map(|&clause| &self.active.all[clause].assertions).copied();
        let mut further = Vec::from_iter(used);
        further.sort_unstable();
        further.dedup();
        further.retain(|&used| self.assertions(inference).all(|assertion| assertion != used));
        further
    }

    /// Whether its premises still stand. An orphan is redundant, since the simplified form of its deleted parent makes
    /// the inference again.
    fn is_current(&self, inference: Inference) -> bool {
        match inference {
            Inference::Input(_) | Inference::Component(_) | Inference::Simplified(_) => {
                self.assertions(inference).all(|assertion| self.splitter.hold(&[assertion]))
            }
            _ => inference.parents().all(|parent| self.active.all[parent].is_alive),
        }
    }

    /// Writes the conclusion of an inference whose unifier is given.
    fn conclude<'a>(&'a self, inference: Inference, unifier: &Unifier<'a>, out: &mut Vec<Cell>) {
        match inference {
            Inference::Input(input) => out.clone_from(&self.inputs[input as usize].cells),
            Inference::Component(component) => out.clone_from(&self.splitter.components[component as usize].cells),
            _ => inference.conclude(&self.active.all, unifier, out),
        }
    }

    /// Does one step: it weighs new inferences, changes the model of the split clauses, or activates a given clause.
    pub fn advance(&mut self, meter: &mut Meter) -> Result<Progress<Conflict>, Stop> {
        if meter.fits(self.bytes()).is_err() {
            self.shed();
            meter.fits(self.bytes() + self.bytes / 4)?;
        }
        // The model waits for the urgent clauses, such as the rest of the input, unless it is known to fail.
        let is_idle = self.unprocessed.is_empty() && self.passive.least() >= Strategy::FIRST;
        if self.splitter.has_conflict || (self.splitter.is_stale && is_idle) {
            let mut changes = Changes::default();
            let has_model = self.splitter.solve(&mut changes, meter)?;
            self.apply(changes);
            return Ok(if has_model == Some(false) { Progress::Found(Conflict::Splits) } else { Progress::More });
        }
        if !self.unprocessed.is_empty() {
            return self.process(meter).map(|()| Progress::More);
        }
        let turn = self.active.all.len() as u32 + 1;
        let queue = match is_idle {
            true if turn.is_multiple_of(self.strategy.age) => Queue::Oldest,
            true if turn.is_multiple_of(self.strategy.shortest) => Queue::Shortest,
            _ => Queue::Lightest,
        };
        let (mut raw, mut cells) = (Vec::new(), Vec::new());
        for _ in 0..DISCARDS {
            meter.spend(150 + VISIT * std::mem::take(&mut self.scratch.work))?;
            let Some(inference) = self.passive.pop(queue) else {
                return Ok(if self.splitter.is_stale { Progress::More } else { Progress::Exhausted });
            };
            if self.is_current(inference) && self.is_irredundant(inference, &mut raw, &mut cells) {
                return Ok(self.activate(inference, &raw));
            }
        }
        Ok(Progress::More)
    }

    /// Writes the conclusion to `raw`, and tries every simplification on it.
    fn is_irredundant(&mut self, inference: Inference, raw: &mut Vec<Cell>, cells: &mut Vec<Cell>) -> bool {
        let (all, mut unifier) = (&self.active.all, Unifier::new());
        inference.unify(all, &mut unifier);
        self.conclude(inference, &unifier, raw);
        self.scratch.work += 60;
        if !inference.can_be_replayed(all, &unifier, cells) {
            self.scratch.has_dropped = true;
            return false;
        }
        self.scratch.conditional.clear();
        let is_irredundant = self.active.simplify(raw, true, cells, &mut self.scratch) && !self.is_joinable(cells);
        if !is_irredundant {
            self.splitter.freeze(inference, &self.further_assertions(inference));
        }
        is_irredundant
    }

    fn is_joinable(&mut self, cells: &[Cell]) -> bool {
        let is_tested = match self.strategy.joinability {
            Joinability::Off => false,
            Joinability::Ac => self.active.rules.has_ac_symbol,
            Joinability::Unoriented => self.active.rules.has_unoriented,
        };
        is_tested
            && flat::is_equation(cells)
            && self.active.rules.is_ground_joinable(flat::sides(cells), &mut self.scratch)
    }

    /// The components of a clause that the strategy splits, and otherwise none.
    fn parts(&self, cells: &[Cell], lineage: Lineage) -> Vec<Vec<Cell>> {
        let is_wanted = match self.strategy.splitting {
            Splitting::Off => false,
            Splitting::Cases => {
                lineage.depth == 0 || flat::terms(cells).filter(|literal| flat::is_positive(literal)).count() > 1
            }
            Splitting::All => true,
        };
        let parts = if is_wanted && !self.has_conjectures && !flat::is_unit(cells) {
            splitter::components(cells)
        } else {
            Vec::new()
        };
        if parts.len() > 1 { parts.into_iter().map(|part| part.0).collect() } else { Vec::new() }
    }

    /// Makes the simplified conclusion the given clause.
    fn activate(&mut self, inference: Inference, raw: &[Cell]) -> Progress<Conflict> {
        let (number, lineage, mut cells) = (self.active.all.len(), self.lineage(inference), Vec::new());
        self.scratch.trace = Some(Vec::new());
        self.scratch.conditional.clear();
        self.active.simplify(raw, true, &mut cells, &mut self.scratch);
        let (trace, order) = (self.scratch.trace.take().unwrap_or_default(), &self.active.rules.order);
        let mut cells = infer::orient(&cells, order);
        let names = flat::renumber(&mut cells);
        if names.len() > BANK {
            self.scratch.has_dropped = true;
            return Progress::More;
        }
        let mut assertions = self.further_assertions(inference);
        self.splitter.freeze(inference, &assertions);
        assertions.extend(self.assertions(inference));
        assertions.sort_unstable();
        assertions.dedup();
        let (parts, (eligible, unoriented)) =
            (self.parts(&cells, lineage), infer::eligible(&cells, order, self.strategy.selection));
        self.given_length = cells.len().max(self.given_length.saturating_sub(1));
        self.bytes += 400 + 40 * cells.len() + 300 * trace.len();
        self.scratch.work += 400 + 20 * cells.len();
        let (features, is_alive) = (Features::of(&cells), !cells.is_empty() && parts.is_empty());
        let clause = ActiveClause {
            cells,
            inference,
            trace,
            names,
            assertions,
            lineage,
            is_alive,
            eligible,
            unoriented,
            rules: 0..0,
            features,
        };
        self.active.insert(clause);
        let assertions = &self.active.all[number].assertions;
        match assertions[..] {
            _ if is_alive => {
                self.splitter.depend(number, assertions);
                self.simplify_backward(number);
                self.index(number, true);
                self.refresh_hints();
            }
            [] if parts.is_empty() => return Progress::Found(Conflict::Clause(number)),
            _ if !self.has_conjectures => self.splitter.split(number, assertions.clone(), parts, lineage),
            [conjecture] => {
                let mut changes = Changes::default();
                self.splitter.retract(conjecture, &mut changes);
                self.apply(changes);
                return Progress::Found(Conflict::Clause(number));
            }
            _ => {}
        }
        Progress::More
    }

    fn apply(&mut self, Changes { deleted, restored }: Changes) {
        self.scratch.work += 40 * deleted.len();
        deleted.into_iter().for_each(|clause| _ = self.delete(clause));
        self.unprocessed.extend(restored);
    }

    fn bytes(&self) -> usize {
        let unprocessed = 2 * size_of::<Inference>() * self.unprocessed.len();
        self.bytes + self.active.rules.bytes() + self.passive.bytes() + self.splitter.bytes + unprocessed
    }

    /// Drops the heavier half of the passive clauses, and returns the bytes that it still needs.
    pub fn shed(&mut self) -> usize {
        self.passive.trim();
        self.bytes()
    }

    /// Demodulates the hints, whenever the active set has grown by about a quarter.
    fn refresh_hints(&mut self) {
        let count = self.active.all.len();
        if count.trailing_zeros() + 2 >= count.ilog2() {
            let mut cells = Vec::new();
            for hint in 0..self.weights.hints.len() {
                if self.active.simplify(&self.weights.hints[hint], false, &mut cells, &mut self.scratch)
                    && cells != self.weights.hints[hint]
                {
                    self.weights.hint(cells.clone());
                }
            }
        }
    }
}
