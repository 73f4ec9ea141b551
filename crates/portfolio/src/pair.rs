//! The order table and a saturation on the same clauses, each told what the other finds.
//!
//! The saturation gets the laws of the lattice and each case that the table closes. The table starts
//! afresh at doubling intervals, with the shortest lemmas about the other operations among its axioms.

use super::cases::Cases;
use super::order::Wishes;
use super::race::Finding;
use crate::recognition::Bridge;
use ortho_evidence::clauses::{Clausal, ClauseId, Contradiction};
use ortho_superposition::{Inputs, Saturation, Strategy};
use ortho_support::joined;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Progress, Search};

/// The saturation's work before the first exchange.
const FIRST_EXCHANGE: u64 = 10_000_000;
/// The table instantiates each lemma at all its terms, so they must be few and short.
const LEMMAS: usize = 12;
const LEMMA_SIZE: usize = 14;
/// The pair's share in hundredths of one saturation's: for a lattice with at most unary operations, where the table
/// leads by far, and otherwise.
const PROMISE: [u64; 2] = [2500, 150];
/// Where the table leads, one that never starts afresh gets this many times the work of the pair.
const STEADY: u64 = 4;

pub struct Pair<'a> {
    cases: Cases<'a>,
    /// `None` where the table has all the operations, or once the saturation has ended.
    saturation: Option<Saturation>,
    /// The axioms before any exchange.
    axioms: Vec<ClauseId>,
    wishes: Wishes,
    table_leads: bool,
    /// That table, and its work.
    steady: Option<(Cases<'a>, u64)>,
    /// The work of the table and of the saturation, and the latter's at the next exchange.
    spent: [u64; 2],
    due: u64,
    is_stuck: bool,
}

impl Pair<'_> {
    pub fn new(clausal: Clausal, bridge: Bridge, wishes: Wishes, meter: &mut Meter) -> Result<Self, Stop> {
        let (axioms, denial) = (clausal.axioms.clone(), clausal.denial.clone());
        let inputs = Inputs { axioms: [bridge.basis(), &axioms].concat(), denial, ..Inputs::default() };
        let cases = Cases::new(clausal.clone(), bridge.clone(), wishes, &Vec::new, meter)?;
        let (is_plain, table_leads) = (cases.is_plain(1), cases.is_plain(2));
        let saturation = (!is_plain).then(|| Saturation::new(&cases.clausal.ledger, &inputs, &[], Strategy::PAIRED));
        // The search for a stronger theory is left to the table that gets the lemmas.
        let alone = Wishes { is_helper: true, ..wishes };
        let steady = (table_leads && !is_plain).then(|| Cases::new(clausal, bridge, alone, &Vec::new, meter));
        let (steady, spent) = (steady.transpose()?.map(|cases| (cases, 0)), [0; 2]);
        Ok(Self { cases, saturation, axioms, wishes, table_leads, steady, spent, due: FIRST_EXCHANGE, is_stuck: false })
    }

    fn saturate(&mut self, mut saturation: Saturation, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        let ledger = &mut self.cases.clausal.ledger;
        self.cases.learnt.drain(..).for_each(|step| saturation.assume(ledger, step));
        match saturation.advance(meter)? {
            Progress::More => {}
            Progress::Exhausted => return Ok(Progress::More),
            Progress::Found(empty) => {
                let step = saturation.step_of(ledger, empty, meter)?;
                return Ok(Progress::Found(Contradiction { ledger: ledger.clone(), step, gist: None }.into()));
            }
        }
        if self.spent[1] > self.due {
            self.due *= 2;
            self.exchange(&mut saturation, meter)?;
        }
        self.saturation = Some(saturation);
        Ok(Progress::More)
    }

    fn exchange(&mut self, saturation: &mut Saturation, meter: &mut Meter) -> Result<(), Stop> {
        let Cases { clausal, bridge, .. } = &mut self.cases;
        let mut lemmas = Vec::new();
        for lemma in saturation.lemmas(LEMMA_SIZE).into_iter().take(8 * LEMMAS) {
            let step = saturation.step_of(&mut clausal.ledger, lemma, meter)?;
            let is_news = bridge.speaks_of_more(&clausal.ledger, step, 1) && !clausal.ledger.variables(step).is_empty();
            lemmas.extend(is_news.then_some(step));
            if lemmas.len() == LEMMAS {
                break;
            }
        }
        clausal.ledger.inferred.extend(&lemmas);
        let lemmas = lemmas.into_iter().map(|step| bridge.with_order(&mut clausal.ledger, step, meter));
        clausal.axioms = [self.axioms.clone(), lemmas.collect::<Result<_, _>>()?].concat();
        self.cases = Cases::new(clausal.clone(), bridge.clone(), self.wishes, &Vec::new, meter)?;
        self.is_stuck = false;
        Ok(())
    }
}

impl Search<Finding> for Pair<'_> {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        let (before, is_behind) = (meter.spent(), self.is_stuck || self.spent[1] < self.spent[0]);
        let is_due =
            |spent| spent < STEADY * (self.spent[0] + self.spent[1]) || (self.is_stuck && self.saturation.is_none());
        if let Some((mut cases, spent)) = self.steady.take_if(|own| is_due(own.1)) {
            return Ok(match cases.step(meter)? {
                Progress::Exhausted => Progress::More,
                progress => {
                    self.steady = Some((cases, spent + 1 + meter.spent() - before));
                    progress
                }
            });
        }
        let (turn, progress) = match self.saturation.take_if(|_| is_behind) {
            Some(saturation) => (1, self.saturate(saturation, meter)?),
            None if self.is_stuck => return Ok(Progress::Exhausted),
            None => (0, self.cases.step(meter)?),
        };
        self.spent[turn] += meter.spent() - before;
        self.is_stuck |= matches!(progress, Progress::Exhausted);
        Ok(if self.is_stuck && turn == 0 { Progress::More } else { progress })
    }

    fn report(&self) -> String {
        let table = self.steady.as_ref().map_or(&self.cases, |own| &own.0);
        joined([table.report()].into_iter().chain(self.saturation.iter().map(|own| own.report(false))), "; ")
    }

    fn promise(&self) -> u64 {
        PROMISE[usize::from(!self.table_leads)]
    }
}
