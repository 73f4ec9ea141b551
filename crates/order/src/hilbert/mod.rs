//! Proofs in Hilbert space: the table grows as in `oml`, and between rounds it gets the instances of the families of
//! laws that its orthogonal joins make.

mod frames;
mod laws;

pub use laws::{lemma, orthoarguesian};

use super::{Growth, Table};
use frames::{Frames, orthogonal_joins};
use hashbrown::HashSet;
use ortho_check::format::Certificate;
use ortho_logic::{Family, Lit};
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::{Attempt, Progress, Search};

/// The instances of each numbered family that one look adds for an anchor.
const BATCH: usize = 16;
/// Terms of the goal that serve as anchors beside the sides of the claim.
const ANCHORS: usize = 8;
/// A frame with more parts has too many ways to be grouped in two.
const REGROUPED: usize = 4;

pub struct Families {
    growth: Growth,
    /// Whether it may cite any Mayet-Godowski law, and not only the numbered families.
    uses_states: bool,
    /// The rounds of growth and the looks at the table get equal work. A task says whether it looks.
    turns: Scheduler<bool>,
    /// The instances of Mayet's laws so far, by the ages of their entries.
    cited: HashSet<Vec<u64>>,
}

/// What a look at the table can do, from what gives the plainest proofs on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    Godowski,
    Mayet,
    Intersect,
    Regroup,
    States { is_thorough: bool },
}

fn join_all(table: &mut Table, parts: impl IntoIterator<Item = Lit>) -> Lit {
    parts.into_iter().fold(Lit::ZERO, |all, part| {
        table.join([all, part].map(|lit| table.placed(lit)), table.cost(all) + table.cost(part)).lit
    })
}

impl Families {
    pub fn new(growth: Growth, uses_states: bool) -> Self {
        let mut turns = Scheduler::default();
        turns.add("rounds", 1, false);
        turns.add("instances", 1, true);
        Self { growth, uses_states, turns, cited: HashSet::new() }
    }

    /// Each anchor, with what it should lie below.
    fn aims(&self, look: Look, joins: &[(Lit, [Lit; 2])]) -> Vec<[Lit; 2]> {
        let table = &self.growth.table;
        let open = table.claims().filter(|&[low, high]| !table.order.le(low, high));
        let mut aims: Vec<_> = open.flat_map(|[low, high]| [[low, high], [!high, !low]]).collect();
        if matches!(look, Look::Godowski | Look::Mayet) {
            let frames = |lit: Lit| joins.iter().filter(|join| table.order.le(lit, join.0)).count();
            let others = table.literals().filter(|&lit| lit != Lit::ZERO && table.cost(lit) == 1);
            let mut others: Vec<_> = others.filter(|&lit| aims.iter().all(|aim| aim[0] != lit)).collect();
            others.sort_by_cached_key(|&lit| std::cmp::Reverse(frames(lit)));
            aims.extend(others.into_iter().take(ANCHORS).map(|lit| [lit, Lit::ZERO]));
        }
        aims
    }

    fn look(&mut self, look: Look, meter: &mut Meter) -> Result<(), Stop> {
        let joins = orthogonal_joins(&self.growth.table);
        meter.spend((20 + joins.len()) * self.growth.table.len())?;
        for [anchor, aim] in self.aims(look, &joins) {
            let table = &mut self.growth.table;
            let frames = Frames::new(table, &joins, anchor, meter)?;
            let instances = match look {
                Look::Godowski => frames.godowski(meter)?,
                Look::States { is_thorough } => Vec::from_iter(frames.mayet_godowski(aim, is_thorough, meter)?),
                Look::Mayet => {
                    let mut found = frames.mayet(aim);
                    let ages = |parts: &[Lit]| parts.iter().map(|&part| table.lot([part, Lit::ZERO])).collect();
                    found.retain(|instance| self.cited.insert(ages(&[&instance.0[..], &instance.1].concat())));
                    let instance = |(paired, rest): (Vec<_>, _)| {
                        (Family::Mayet(paired.len() / 2), [paired, vec![join_all(table, rest)]].concat())
                    };
                    found.into_iter().take(BATCH).map(instance).collect()
                }
                Look::Intersect => {
                    let mut found = frames.overlapping().into_iter().take(BATCH);
                    found.try_for_each(|values| laws::intersect(table, values, meter)).map(|()| Vec::new())?
                }
                Look::Regroup => {
                    for frame in
                        frames.all.into_iter().filter(|frame| (3..=REGROUPED).contains(&frame.len())).take(BATCH)
                    {
                        for chosen in 1..1usize << (frame.len() - 1) {
                            let half = |side| (0..frame.len()).filter(move |place| chosen >> place & 1 == side);
                            let halves = [0, 1].map(|side| join_all(table, half(side).map(|place| frame[place])));
                            join_all(table, halves);
                        }
                    }
                    Vec::new()
                }
            };
            for (family, values) in instances.into_iter().take(BATCH) {
                laws::apply(table, &family, &values, meter)?;
            }
        }
        self.growth.table.saturate(meter)
    }

    /// Looks in each way, until the claim is derived.
    fn look_around(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        let states = [false, true].map(|is_thorough| Look::States { is_thorough });
        let further = if self.uses_states { states } else { [Look::Regroup, Look::Godowski] };
        for look in [Look::Godowski, further[0], Look::Mayet, Look::Intersect, further[1]] {
            self.look(look, meter)?;
            if self.growth.table.is_proved() {
                return self.growth.table.certificate(meter).map(Progress::Found);
            }
        }
        Ok(Progress::More)
    }
}

impl Search<Certificate> for Families {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        let mut turns = std::mem::take(&mut self.turns);
        let turn = turns
            .turn(meter, |&mut looks, meter| if looks { self.look_around(meter) } else { self.growth.step(meter) });
        self.turns = turns;
        turn.map_or(Ok(Progress::Exhausted), |(_, progress)| progress)
    }

    fn report(&self) -> Vec<Attempt> {
        self.growth.report()
    }
}
