//! Which method gets how much of the work. A row has the method, what it needs, its share, and why.
//!
//! [`LANES`] race for every problem. The first of them lets [`SEARCHES`] take turns, which share a table.

use super::cases::Cases;
use super::hilbert::Neighbours;
use super::order::{Chains, Finder, OrderSearch, Setting, Stronger};
use super::race::{Context, Finding, Runner};
use super::recognised::Recognised;
use super::subspaces;
use ortho_evidence::Builder;
use ortho_evidence::clauses::Clausal;
use ortho_logic::{Law, Node, Problem, Theory};
use ortho_models::finite::Smallest;
use ortho_models::{Guided, InIntegers, Sample, Spans, Walk};
use ortho_order::arithmetic::Arithmetic;
use ortho_order::hilbert::{self, Families};
use ortho_order::{Grounding, Growth, Heyting, Lambek, Sequents, Stones, Style, Table, Weak};
use ortho_superposition::{Prover, Strategy};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Search;

/// What a problem offers to the lanes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Horn clauses of a theory with an order, and no `op`.
    Horn,
    /// The same with operations of its own.
    Operations,
    /// A theory with an order, and more logic than Horn clauses.
    Logic,
    /// No order is given.
    Bare,
}

impl Kind {
    pub fn of(problem: &Problem) -> Self {
        match problem.theory.has_order() {
            false => Self::Bare,
            true if !problem.is_horn() => Self::Logic,
            true if problem.axioms.is_empty() || problem.operations().is_empty() => Self::Horn,
            true => Self::Operations,
        }
    }
}

pub struct Lane {
    /// Its share for each [`Kind`]; 0 where the problem lacks what it needs.
    pub shares: [u64; 4],
    /// The work of the others before it starts, for each kind.
    pub delays: [u64; 4],
    pub seeks_models: bool,
    /// What it needs beside the kind.
    pub applies: fn(&Problem) -> bool,
    pub start: for<'a> fn(&Context<'a>, &mut Meter) -> Result<Runner<'a>, Stop>,
}

const MS: u64 = 1_000_000;

fn saturation<'a>(context: &Context<'a>, strategy: usize, meter: &mut Meter) -> Result<Runner<'a>, Stop> {
    let own = Strategy::ALL[strategy];
    let clausal = match strategy {
        _ if own.keeps_predicates => Clausal::as_written(context.problem, meter)?.aimed().with_laws(meter)?,
        0 => context.with_laws(meter)?,
        _ => context.with_lemmas(meter)?,
    };
    let prover = Prover::new(clausal, &context.limits.hints, own, meter)?;
    Ok(Runner::Anywhere(Box::new(prover.map(Finding::from))))
}

const PROOFS: Lane = Lane {
    shares: [0; 4],
    delays: [0; 4],
    seeks_models: false,
    applies: |_| true,
    start: |context, meter| saturation(context, 0, meter),
};

#[rustfmt::skip]
pub const LANES: [Lane; 12] = [
    // The table and its searches are hundreds of times faster than saturation where they apply.
    Lane { shares: [1000, 400, 100, 0], seeks_models: true, start: |context, _| Ok(Runner::OrderSearch(OrderSearch::new(context.problem.clone(), context.limits.wishes(), context.lemmas).into())), ..PROOFS },
    // It decides ground goals, and hands the table each case of the others.
    Lane { shares: [0, 0, 300, 0], start: |context, meter| Ok(Runner::Here(Box::new(Cases::own(context, meter)?))), seeks_models: true, ..PROOFS },
    // It goes first, since a lattice that is written out takes a millisecond or two to find. Its
    // share then follows what it has found.
    Lane { shares: [0, 0, 0, 100], start: |context, meter| Ok(Runner::Here(Box::new(Recognised::new(context, meter)?))), seeks_models: true, ..PROOFS },
    // Each strategy proves most of what it can in its first tenths of a second, so four beat one.
    Lane { shares: [15, 50, 50, 100], delays: [200 * MS, 5 * MS, MS, 10 * MS], ..PROOFS },
    Lane { shares: [15, 50, 50, 100], delays: [200 * MS, 5 * MS, 5 * MS, 10 * MS], start: |context, meter| saturation(context, 1, meter), ..PROOFS },
    Lane { shares: [15, 30, 30, 100], delays: [2000 * MS, 50 * MS, 20 * MS, 15 * MS], start: |context, meter| saturation(context, 2, meter), ..PROOFS },
    Lane { shares: [0, 30, 30, 100], delays: [0, 50 * MS, 20 * MS, 15 * MS], start: |context, meter| saturation(context, 3, meter), ..PROOFS },
    // Small models come at once or not at all. Without operations of their own, lattices are better walked.
    Lane { shares: [0, 30, 50, 40], delays: [0, 20 * MS, 5 * MS, 10 * MS], seeks_models: true, start: |context, meter| Ok(Runner::Here(Box::new(Smallest::new(context.with_laws(meter)?).map(Finding::from)))), applies: |own| !own.theory.is_hilbert() },
    // Subspaces come at once or not at all. They wait for the small finite models, which are easier to read.
    Lane { shares: [30, 15, 10, 0], delays: [200 * MS; 4], seeks_models: true, start: subspaces::start, applies: |own| Spans::applies(own) && !own.theory.is_hilbert() },
    // In Hilbert space they are the only countermodels.
    Lane { shares: [120, 60, 30, 0], delays: [MS; 4], seeks_models: true, start: subspaces::start, applies: |own| Spans::applies(own) && own.theory.is_hilbert() },
    // What the neighbouring theories say helps only to explain an unknown verdict.
    Lane { shares: [150, 60, 30, 0], delays: [20 * MS; 4], seeks_models: true, start: |context, _| Ok(Runner::Here(Box::new(Neighbours::new(context.problem)))), applies: |own| own.theory.is_hilbert() },
    // Ordered groups have no finite models. It ends within a few milliseconds, and comes late since finite ones say more.
    Lane { shares: [0, 0, 0, 100], delays: [0, 0, 0, 40 * MS], seeks_models: true, start: |context, _| Ok(Runner::Here(Box::new(InIntegers::new(context.problem).map(Finding::from)))), ..PROOFS },
];

/// When a search joins in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Start,
    /// The first searches have not settled the goal at once, so it is worth its lemmas and other styles.
    Stalled,
    /// Small models have had their chance, so the work shifts to proofs.
    Late,
}

pub struct Row {
    pub phase: Phase,
    pub is_for_models: bool,
    /// 0 where the problem lacks what it needs.
    pub share: fn(&Setting) -> u64,
    pub start: fn(&Setting, &mut Meter) -> Result<Option<Finder>, Stop>,
}

fn proofs(search: Option<impl Search<ortho_check::format::Certificate> + 'static>) -> Result<Option<Finder>, Stop> {
    Ok(search.map(|search| Finder::Proof(Box::new(search))))
}

fn models(search: Option<impl Search<ortho_models::Countermodel> + 'static>) -> Result<Option<Finder>, Stop> {
    Ok(search.map(|search| Finder::Model(Box::new(search))))
}

fn grow(setting: &Setting, has_lemmas: bool, style: Style) -> Result<Option<Finder>, Stop> {
    proofs(setting.table.clone().map(|table| Growth::new(table, if has_lemmas { &setting.lemmas } else { &[] }, style)))
}

/// Grows the same problem without the complement, if it never mentions one.
fn grow_reduct(setting: &Setting, meter: &mut Meter) -> Result<Option<Finder>, Stop> {
    let problem = &*setting.target.problem;
    if problem.arena.terms().any(|term| matches!(problem.arena.node(term), Node::Not(_))) {
        return Ok(None);
    }
    let theory = if problem.theory.is_lawless() { Theory::Lattice } else { Theory::Modular };
    let table = Table::new(Builder::new(Problem { theory, ..problem.clone() }), &[], meter)?;
    proofs(Some(Growth::new(table, &[], Style::USUAL)))
}

/// Grows with the orthoarguesian laws of up to this many variables.
fn orthoarguesian(setting: &Setting, most: usize, style: Style, meter: &mut Meter) -> Result<Option<Finder>, Stop> {
    let laws = hilbert::orthoarguesian(&setting.target.problem, most, meter)?;
    proofs(setting.table.clone().map(|table| Growth::new(table, &laws, style)))
}

impl Setting {
    fn theory(&self) -> Theory {
        self.target.problem.theory
    }

    fn has_axioms(&self) -> bool {
        !self.target.problem.axioms.is_empty()
    }

    /// In a theory without laws only axioms are left to grow by, and most such goals have small countermodels.
    fn scaled(&self, share: u64, is_wanted: bool) -> u64 {
        u64::from(is_wanted) * share / if self.theory().is_lawless() { 6 } else { 1 }
    }

    fn growth(&self) -> u64 {
        match self.theory() {
            theory if theory.is_lawless() => 2,
            theory if theory.is_residuated() => 6,
            _ => 24,
        }
    }

    fn has_a_reduct(&self) -> bool {
        let theory = self.theory();
        theory.is_ortho()
            && !theory.is_two_valued()
            && (theory.obeys(Law::Modular) || (theory.is_lawless() && self.has_axioms()))
    }

    fn has_arithmetic(&self) -> bool {
        let obeys = |law| self.theory().obeys(law);
        obeys(Law::Prelinear) && obeys(Law::Divisible) && !obeys(Law::Idempotent) && self.wishes.patience.is_some()
    }

    fn has_cases(&self) -> bool {
        self.theory().obeys(Law::Prelinear) && !self.theory().obeys(Law::Idempotent) && !self.wishes.is_helper
    }

    fn only_commutes(&self) -> bool {
        self.theory().is_just_orthomodular() && !self.has_axioms()
    }
}

const PROOF: Row =
    Row { phase: Phase::Start, is_for_models: false, share: |_| 24, start: |own, _| grow(own, false, Style::USUAL) };
const MODEL: Row = Row { is_for_models: true, ..PROOF };
const STALLED: Row = Row { phase: Phase::Stalled, ..PROOF };

#[rustfmt::skip]
pub const SEARCHES: [Row; 22] = [
    // Cut-free search proves every true equation of a residuated lattice.
    Row { share: |own| 24 * u64::from(own.theory().is_residuated()), start: |own, _| proofs(Some(Sequents::new(&own.target.problem))), ..PROOF },
    // The same without commutativity and integrality, if the axioms have a product and its divisions.
    Row { share: |own| 48 * u64::from(own.has_axioms()), start: |own, _| proofs(Lambek::new(&own.target.problem)), ..PROOF },
    // Where axioms make an ortholattice weakly orthomodular, an orthomodular proof carries over.
    Row { start: |own, _| proofs(Weak::new(&own.target.problem)), ..PROOF },
    // Without complements the table is half as large.
    Row { share: |own| own.growth() * u64::from(own.has_a_reduct()), start: grow_reduct, ..PROOF },
    // The one search that is complete for Horn goals. Sequents outdo it where there is a product.
    Row { share: Setting::growth, ..PROOF },
    // The laws of Hilbert space have too many variables to be matched, so their instances are read off the table.
    Row { share: |own| own.scaled(24, own.theory().is_hilbert()), start: |own, _| proofs(own.table.clone().map(|table| Families::new(Growth::new(table, &[], Style::USUAL), true))), ..PROOF },
    // The orthoarguesian laws do have forms with few variables. These fit a goal as it is written, or take a search.
    Row { share: |own| own.scaled(24, own.theory().is_hilbert()), start: |own, meter| orthoarguesian(own, usize::MAX, Style::ANCHORED, meter), ..STALLED },
    Row { share: |own| own.scaled(24, own.theory().is_hilbert()), start: |own, meter| orthoarguesian(own, 3, Style::USUAL, meter), ..STALLED },
    // Generated models are cheap to test, and small ones settle most false goals.
    Row { share: |_| 2, start: |own, _| models(Walk::new(&own.target)), ..MODEL },
    // It reaches larger lattices than the walk, but generated products are far fewer than the tables that it would try.
    Row { share: |own| if own.theory().is_residuated() && Walk::new(&own.target).is_some() { 0 } else if own.theory().is_lawless() { 24 } else { 1 }, start: |own, _| models(Some(Guided::new(&own.target))), ..MODEL },
    // Greechie diagrams break the known laws of orthomodular lattices, at sizes that no walk reaches.
    Row { share: |own| if own.theory().is_just_orthomodular() { 3 } else { 1 }, start: |own, _| models(Sample::new(&own.target)), ..MODEL },
    // These decide, so they get most of the work. They wait for the first searches, whose proofs are easier to read.
    Row { share: |own| 200 * u64::from(own.theory().obeys(Law::Idempotent)), start: |own, _| Ok(Some(Finder::Decision(Box::new(Heyting::new(&own.target.problem))))), ..STALLED },
    Row { share: |own| 200 * u64::from(own.has_arithmetic()), start: |own, _| Ok(Some(Finder::Decision(Box::new(Arithmetic::new(&own.target.problem))))), ..STALLED },
    // The SAT solver does far more with distributivity than the table, once it is told enough of the axioms.
    Row { share: |own| 48 * u64::from((own.theory().is_two_valued() || own.theory().obeys(Law::Idempotent)) && own.has_axioms()), start: |own, _| proofs(Some(Grounding::new(&own.target.problem))), ..STALLED },
    // Lemmas often hold the whole idea of a proof, but slow the search when they do not.
    Row { share: |own| own.scaled(24, !own.lemmas.is_empty()), start: |own, _| grow(own, true, Style::USUAL), ..STALLED },
    Row { share: |own| own.scaled(24, !own.lemmas.is_empty() || (own.has_axioms() && !own.theory().is_lawless())), start: |own, _| grow(own, true, Style::ANCHORED), ..STALLED },
    // Hard orthomodular goals need distributivity either at many terms or many times at one.
    Row { share: |own| own.scaled(24, own.only_commutes()), start: |own, _| grow(own, false, Style::BROAD), ..STALLED },
    Row { share: |own| own.scaled(24, own.only_commutes()), start: |own, _| grow(own, false, Style::DEEP), ..STALLED },
    // Elsewhere hard goals need long chains of instances.
    Row { share: |own| own.scaled(12, !own.only_commutes()), start: |own, _| grow(own, false, Style::MATCHING), ..STALLED },
    // A theory's own methods do far more with its laws than instances of axioms can. It ends at once if there is none.
    Row { phase: Phase::Late, share: |own| 24 * u64::from(own.has_axioms() && own.theory().is_lattice() && !own.wishes.is_helper), start: |own, _| proofs(Some(Stronger::new(&own.target.problem, own.wishes))), ..PROOF },
    // Each case of a chain is far easier than the goal. Its proofs are long, so it is late.
    Row { phase: Phase::Late, share: |own| 96 * u64::from(own.has_cases()), start: |own, _| proofs(Some(Chains::new(&own.target.problem))), ..PROOF },
    // Under axioms alone, a weaker form of the goal is the lemma that is missing.
    Row { phase: Phase::Late, share: |own| 6 * u64::from(own.has_axioms()), start: |own, _| proofs(Stones::new(&own.target.problem, own.wishes.lacks)), ..PROOF },
];
