//! Backtracking search over the cells of the tables, in steps that can be resumed.
//!
//! Elements that no decision has mentioned are interchangeable, so only the least of them is tried as a value. This is
//! the least-number heuristic (Zhang and Zhang). To list models, partial tables are abandoned once some relabelling is
//! sure to be lexicographically smaller, so one model of each isomorphism class is reached and none is stored.

pub use super::canonical::Symmetry;

use super::canonical::{Canonicity, Place};
use super::cells::{Cells, EMPTY, LAST_BIT, Mark};
use super::ground::Ground;
use super::sorts::{SORT_LIMIT, Sorts};
use ortho_structures::model::Model;
use ortho_support::bits::{first, ones};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Progress;
use std::sync::Arc;

/// The work of one step, and the instances that are added between two looks at the meter.
const STEP: u64 = 200_000;
const BATCH: usize = 2000;
/// A listing fills cells in their order so that relabellings prune early. With no more of them than this,
/// it gains more by taking the cell with the fewest values.
const SMALL_GROUP: usize = 23;

/// A walk is cut into at most this many times the parts that were asked for.
const FINEST_CUT: usize = 128;
/// A later branch shrinks a subtree as much as this many filled cells do. It balanced the shards of quandles best.
const DISCREPANCY_CELLS: usize = 80;
/// The parts that are run to estimate the size of a job. Each holds a copy of the tables.
const SAMPLE_LIMIT: usize = 16;

/// What a walk is to reach.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    OneModel,
    /// The least copy of each model, and no other.
    Orderly,
}

/// For each sort, the elements below this have been mentioned. The least-number heuristic treats the others as alike.
type Named = [u8; SORT_LIMIT];

#[derive(Clone)]
struct Choice {
    mark: Mark,
    /// The position in the order of the cells, and the values still to try.
    place: usize,
    values: u64,
    /// Those that have no bit of their own.
    further: std::ops::Range<usize>,
    named: Named,
    /// The branches that were opened before the next one, at this decision and those above it.
    discrepancies: usize,
}

#[derive(Clone)]
pub struct Walk {
    cells: Cells,
    places: Arc<[Place]>,
    sorts: Arc<[Sorts]>,
    /// The visible cells come first, and are this many.
    visible: usize,
    /// It is present in an orderly walk.
    canon: Option<Canonicity>,
    choices: Vec<Choice>,
    /// The clause and the instance to add next, until all are there.
    pending: Option<(usize, usize)>,
    is_symmetric: bool,
    /// Whether this is a listing that may fill the visible cells in any order.
    is_free: bool,
    /// To split the search, a decision at this [level](Self::level) is not explored but reported as if it were a model.
    depth: usize,
    /// Whether the last decision was cut off at `depth`.
    is_cut: bool,
    /// The place of the last hidden cell that had no value left. It is decided first, so that a witness that does not
    /// exist is not sought again for every choice of the others (last-conflict reasoning, by Lecoutre and others).
    culprit: Option<usize>,
    /// The tables are a model that the next step reports.
    is_ready: bool,
}

impl Walk {
    /// `pinned` has the tables that are fixed.
    pub fn new(
        ground: &Arc<Ground>,
        pinned: &Model,
        symmetry: Symmetry,
        aim: Aim,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let (size, lists) = (pinned.size, aim == Aim::Orderly);
        meter.fits(Cells::bytes(ground, size))?;
        meter.spend(2000 + 100 * ground.extent(size)[1])?;
        let mut cells = Cells::new(ground.clone(), size);
        let is_consistent = cells.pin(pinned).is_ok();
        let shells = (0..size).flat_map(|top| ground.shell(size, top).map(move |(symbol, cell)| (top, symbol, cell)));
        let open = shells.filter(|&(_, symbol, cell)| cells.values[cells.bases[symbol] + cell] == EMPTY);
        let mut places: Vec<_> = open.map(|(top, symbol, cell)| Place::new(&cells, symbol, cell, top)).collect();
        places.sort_by_key(|place| lists && !place.is_visible);
        let visible = places.iter().filter(|place| place.is_visible).count();
        let (is_symmetric, places) = (matches!(symmetry, Symmetry::All), Arc::<[Place]>::from(places));
        let is_free = lists && matches!(&symmetry, Symmetry::Only(group) if group.len() <= SMALL_GROUP);
        let canon = lists.then(|| Canonicity::new(size, symmetry));
        Ok(Self {
            cells,
            places,
            sorts: if is_symmetric && !lists { ground.inferred_sorts() } else { ground.one_sort() }.into(),
            visible,
            canon,
            choices: Vec::new(),
            pending: is_consistent.then_some((0, 0)),
            is_symmetric,
            is_free,
            depth: usize::MAX,
            is_cut: false,
            culprit: None,
            is_ready: false,
        })
    }

    /// The next cell to decide. An orderly walk takes the cells in order. Any other takes the watched cell with
    /// the fewest values, among those whose arguments have been mentioned.
    fn choose(&mut self, from: usize, mut named: Named) -> Option<Choice> {
        let (cells, lists) = (&self.cells, self.canon.is_some());
        let is_open = |&place: &usize| {
            let cell = self.places[place].cell;
            cells.values[cell] == EMPTY && ((lists && place < self.visible) || !cells.watchers[cell].is_empty())
        };
        let mut open =
            (if lists && !self.is_free { from.min(self.visible) } else { 0 }..self.places.len()).filter(is_open);
        let mut place = open.next()?;
        if !lists {
            let (reach, urgent) =
                (self.places[place].top.max(named.into_iter().max().unwrap_or(0).into()), cells.urgent());
            let merit = |&place: &usize| {
                let cell = self.places[place].cell;
                let need = (urgent.contains(&(cell as u32)), cells.watchers[cell].len());
                ((cells.domains[cell] & first(reach + 1)).count_ones(), std::cmp::Reverse(need))
            };
            let near = open.take_while(|&other| self.places[other].top <= reach);
            place = [place].into_iter().chain(near).min_by_key(merit).unwrap_or(place);
            self.cells.work += self.places.partition_point(|other| other.top <= reach);
        } else if self.is_free && self.places[place].top > 0 {
            let others = open.take_while(|&other| other < self.visible);
            let values = |&place: &usize| cells.domains[self.places[place].cell].count_ones();
            place = [place].into_iter().chain(others).min_by_key(values).unwrap_or(place);
            self.cells.work += self.visible;
        }
        if let Some(culprit) = self.culprit.filter(|_| lists && place >= self.visible) {
            place = if self.cells.values[self.places[culprit].cell] == EMPTY { culprit } else { place };
        }
        let chosen = &self.places[place];
        let (Sorts { arguments, result }, size) = (self.sorts[chosen.symbol], self.cells.size);
        if self.is_symmetric && (chosen.is_visible || !lists) {
            ones(arguments).for_each(|sort| named[sort] = named[sort].max(chosen.top as u8));
        } else {
            named.fill(size as u8);
        }
        let end = if chosen.is_predicate { 2 } else { size.min(usize::from(named[result]) + 1) };
        let (values, further) = (self.cells.domains[chosen.cell] & first(end), LAST_BIT + 1..end);
        let discrepancies = self.choices.last().map_or(0, |last| last.discrepancies);
        Some(Choice { mark: self.cells.mark(), place, values, further, named, discrepancies })
    }

    /// Opens the next decision after propagation has succeeded. It returns true if the search is cut off here, or if
    /// the tables are complete and, in a listing, the least of their class.
    fn descend(&mut self, from: usize, named: Named) -> bool {
        let next = self.choose(from, named);
        let is_whole = next.as_ref().is_none_or(|choice| choice.place >= self.visible);
        let is_new = self.choices.last().is_none_or(|last| last.place < self.visible);
        if let Some(canon) = self.canon.as_mut().filter(|_| is_new)
            && !canon.may_be_least(&mut self.cells, &self.places[..self.visible], is_whole)
        {
            return false;
        }
        let is_complete = next.is_none();
        self.is_cut = !is_whole && self.level() >= self.depth;
        if let Some(last) = self.choices.last_mut() {
            last.discrepancies += 1;
        }
        self.choices.extend(next);
        is_complete || self.is_cut
    }

    /// A measure that grows as the subtree here gets smaller. Early branches are the large ones, since the least copy of a
    /// model lies as early as it can.
    fn level(&self) -> usize {
        self.cells.filled.len() + DISCREPANCY_CELLS * self.choices.last().map_or(0, |last| last.discrepancies)
    }

    fn set_up(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        let start = meter.spent();
        while let Some((clause, next)) = self.pending.take() {
            let Some(code) = self.cells.ground.clauses.get(clause) else {
                return Ok(self.cells.propagate().is_ok() && self.descend(0, Named::default()));
            };
            let count = self.cells.size.pow(code.variables as u32);
            let end = count.min(next + BATCH);
            let after = if end == count { (clause + 1, 0) } else { (clause, end) };
            self.pending = self.cells.instantiate(clause, next..end).ok().map(|()| after);
            meter.spend(20 * (end - next) + 2 * std::mem::take(&mut self.cells.work))?;
            if meter.spent() - start > STEP {
                break;
            }
        }
        Ok(false)
    }

    /// Tries the next value of the last choice.
    fn branch(&mut self) -> bool {
        let Some(choice) = self.choices.last_mut() else { return false };
        let Some(value) = ones(choice.values).next().or_else(|| choice.further.next()) else {
            self.culprit = self.culprit.or(Some(choice.place).filter(|&place| place >= self.visible));
            self.choices.pop();
            return false;
        };
        choice.values &= choice.values.wrapping_sub(1);
        let (place, chosen) = (choice.place, &self.places[choice.place]);
        let (mut named, sort) = (choice.named, self.sorts[chosen.symbol].result);
        named[sort] = named[sort].max(if chosen.is_predicate { 0 } else { value as u8 + 1 });
        self.cells.undo(choice.mark);
        self.cells.work += 20;
        let is_consistent = self.cells.fill(chosen.cell, value as u8).and_then(|()| self.cells.propagate()).is_ok();
        self.culprit.take_if(|culprit| is_consistent && *culprit == place);
        is_consistent && self.descend(place + 1, named)
    }

    /// Searches for a bounded amount of work. After `Found`, [`Walk::model`] gives the model.
    pub fn step(&mut self, meter: &mut Meter) -> Result<Progress<()>, Stop> {
        if std::mem::take(&mut self.is_cut) {
            self.choices.pop();
        }
        let (start, mut is_found) = (meter.spent(), std::mem::take(&mut self.is_ready) || self.set_up(meter)?);
        while !is_found && !self.choices.is_empty() && meter.spent() - start < STEP {
            is_found = self.branch();
            meter.spend(2 * std::mem::take(&mut self.cells.work))?;
        }
        // One way to fill the hidden tables is enough.
        while is_found && self.choices.pop_if(|choice| choice.place >= self.visible).is_some() {}
        Ok(match is_found {
            true => Progress::Found(()),
            false if self.choices.is_empty() && self.pending.is_none() => Progress::Exhausted,
            false => Progress::More,
        })
    }

    pub fn model(&self) -> Model {
        self.cells.model()
    }

    /// Goes on to the next model, or to the next part of a walk that is cut. False at the end.
    pub fn advance(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        loop {
            match self.step(meter)? {
                Progress::More => {}
                progress => return Ok(matches!(progress, Progress::Found(()))),
            }
        }
    }

    /// The same listing, cut into at least `least` parts if it has as many. It is cut deeper while a sample of the parts
    /// shows that the job takes more than `ratio` times the work of the cut.
    pub fn cut(self, least: usize, ratio: usize, meter: &mut Meter) -> Result<Self, Stop> {
        let mut depth = 0;
        loop {
            let (mut walk, start) = (Self { depth, ..self.clone() }, meter.spent());
            let (mut parts, mut sample, mut next) = (0, Vec::new(), depth);
            while parts < FINEST_CUT * least && walk.advance(meter)? {
                parts += 1;
                next = next.max(if walk.is_cut { walk.level() + 1 } else { 0 });
                sample.extend(
                    (parts % ratio == least.min(ratio) / 2 && sample.len() < SAMPLE_LIMIT).then(|| walk.part()),
                );
            }
            let budget = (meter.spent() - start) * (ratio * sample.len()) as u64 / parts.max(1) as u64;
            let run = |meter: &mut Meter| {
                for mut part in sample {
                    while part.advance(meter)? {}
                }
                Ok(())
            };
            if parts == FINEST_CUT * least || next == depth || (parts >= least && meter.turn(budget, run)?.is_some()) {
                return Ok(Self { depth, ..self });
            }
            depth = next;
        }
    }

    /// The subtree at which a cut walk has just stopped, as a separate walk.
    pub fn part(&self) -> Self {
        let choices = self.choices.last().filter(|_| self.is_cut).cloned().into_iter().collect();
        Self { choices, depth: usize::MAX, is_cut: false, is_ready: !self.is_cut, ..self.clone() }
    }
}
