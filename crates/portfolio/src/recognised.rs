//! The lane for bare axioms. It finds their lattice, and then gives the cases to the table.
//!
//! Where the axioms have operations beside those of the lattice, a saturation that has the lattice's laws runs too. The
//! search for a richer structure goes on, and replaces both when it finds one.

use crate::cases::Cases;
use crate::context::Context;
use crate::finding::Finding;
use crate::methods::Method;
use crate::order::Wishes;
use crate::recognition::{Bridge, Recogniser};
use ortho_evidence::clauses::Clausal;
use ortho_logic::{Hints, Theory};
use ortho_superposition::{PAIRED, PAIRED_UNARY, Prover, Strategy};
use ortho_support::meter::{Meter, Stop};
use ortho_support::scheduler::Scheduler;
use ortho_support::search::{Attempt, Progress, Search};
use std::sync::{Arc, Mutex};

/// The lane's share, in hundredths of one saturation's, while it only looks for the laws.
const LOOKING: u64 = 70;
/// The share of the search for a richer structure, beside those of a [`Split`].
const RECOGNISER_SHARE: u64 = 20;

/// How the work is divided once a structure is found.
struct Split {
    /// The lane's share, in hundredths of one saturation's.
    promise: u64,
    table: u64,
    saturation: u64,
    strategy: Strategy,
}

/// Where the other operations are constants, the table has all that there is.
const PLAIN: Split = Split { promise: 2500, table: 30, saturation: 0, strategy: PAIRED };
/// Where they are unary, the table still leads by far.
const UNARY: Split = Split { promise: 2500, table: 27, saturation: 3, strategy: PAIRED_UNARY };
const GENERAL: Split = Split { promise: 400, table: 15, saturation: 15, strategy: PAIRED };

enum Part {
    Recogniser(Box<Recogniser>),
    Table(Box<Cases<'static>>),
    Saturation(Box<Prover>),
}

enum Event {
    Structure(Box<(Clausal, Bridge)>),
    Finding(Finding),
}

pub struct Recognised {
    parts: Scheduler<Part>,
    wishes: Wishes,
    promise: u64,
    seen_as: Arc<Mutex<Option<Theory>>>,
}

impl Recognised {
    pub fn new(context: &Context, meter: &mut Meter) -> Result<Self, Stop> {
        let (mut parts, recogniser) = (Scheduler::default(), Recogniser::new(context.clausal(meter)?, meter)?);
        parts.add("laws", RECOGNISER_SHARE, Part::Recogniser(recogniser.into()));
        let wishes = Wishes { patience: None, ..context.wishes };
        Ok(Self { parts, wishes, promise: LOOKING, seen_as: context.seen_as.clone() })
    }

    fn adopt(&mut self, clausal: Clausal, bridge: Bridge, meter: &mut Meter) -> Result<(), Stop> {
        if let Ok(mut seen_as) = self.seen_as.lock() {
            *seen_as = (!bridge.lacks().meet).then_some(bridge.theory);
        }
        let axioms = [bridge.basis(), &clausal.axioms].concat();
        let cases = Cases::new(clausal, bridge, self.wishes, &Vec::new, meter)?;
        let split = if cases.is_plain(1) {
            PLAIN
        } else if cases.is_plain(2) {
            UNARY
        } else {
            GENERAL
        };
        self.parts.retain(|part| matches!(part, Part::Recogniser(_)));
        self.promise = split.promise;
        let has_saturation = split.saturation > 0 && self.wishes.methods.contains(Method::Saturation);
        let with_laws = has_saturation.then(|| Clausal { axioms, ..cases.clausal.clone() });
        self.parts.start(Method::Cases.name(), split.table, meter, |_| Ok(Some(Part::Table(cases.into()))))?;
        // The first case may be all that it takes, so the table has the next turn.
        self.parts.last_mut().into_iter().for_each(|table| table.charge(-1));
        let Some(clausal) = with_laws else { return Ok(()) };
        self.parts.start(Method::Saturation.name(), split.saturation, meter, |meter| {
            Ok(Some(Part::Saturation(Prover::new(clausal, &Hints::default(), split.strategy, meter)?.into())))
        })
    }
}

impl Search<Finding> for Recognised {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        let turn = self.parts.turn(meter, |part, meter| {
            Ok(match part {
                Part::Recogniser(recogniser) => {
                    recogniser.step(meter)?.map(|bridge| Event::Structure((recogniser.clausal.clone(), bridge).into()))
                }
                Part::Table(cases) => cases.step(meter)?.map(Event::Finding),
                Part::Saturation(prover) => prover.step(meter)?.map(|found| Event::Finding(found.into())),
            })
        });
        let Some((place, progress)) = turn else { return Ok(Progress::Exhausted) };
        match progress? {
            Progress::More => {}
            Progress::Exhausted => self.parts[place].share = 0,
            Progress::Found(Event::Finding(finding)) => return Ok(Progress::Found(finding)),
            Progress::Found(Event::Structure(found)) => {
                self.adopt(found.0, found.1, meter)?;
                return self.step(meter);
            }
        }
        Ok(Progress::More)
    }

    fn report(&self) -> Vec<Attempt> {
        // The saturation lacks the axioms that the table makes redundant, so its end shows nothing.
        let reports = self.parts.iter().flat_map(|task| match &task.search {
            Part::Table(cases) => cases.report(),
            Part::Saturation(prover) if task.share > 0 => prover.report(),
            _ => Vec::new(),
        });
        reports.collect()
    }

    fn shed(&mut self) -> Option<usize> {
        self.parts.shed(|part| if let Part::Saturation(prover) = part { prover.shed() } else { None })
    }

    fn promise(&self) -> u64 {
        let is_used = self.parts.iter().any(|task| task.share > 0 && !matches!(task.search, Part::Recogniser(_)));
        if is_used { self.promise } else { LOOKING }
    }
}
