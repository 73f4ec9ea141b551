//! The searches that share an order table. A row says what a search needs, when it joins in, its share, and why.

use super::chains::Chains;
use super::search::OrderSearch;
use super::setting::{Finder, Phase, Row, Setting, Wishes};
use super::stronger::Stronger;
use crate::limits::{Limits, Purpose};
use crate::methods::Method;
use ortho_evidence::{Builder, Lemma};
use ortho_logic::{Law, Node, Problem, Theory};
use ortho_models::{Guided, Sample, Walk};
use ortho_order::arithmetic::Arithmetic;
use ortho_order::hilbert::{self, Families};
use ortho_order::{Grounding, Growth, Heyting, Lacks, Lambek, Sequents, Stones, Style, Table, Weak};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Search;
use std::sync::Arc;

/// The most work that a decided goal waits for a plainer proof: half a second.
pub const PATIENCE: u64 = 500_000_000;

/// A proof within `work`, not yet checked, for a search that has no wishes to pass on.
pub fn prove_lemma(problem: Problem, lacks: Lacks, work: u64, meter: &mut Meter) -> Result<Option<Arc<Lemma>>, Stop> {
    OrderSearch::prove(problem, Wishes { lacks, ..wishes(&Limits::default()) }, work, meter)
}

/// What these limits ask of the table and its searches.
pub fn wishes(limits: &Limits) -> Wishes {
    let Limits { seeks_proofs, seeks_models, expects_failure, shrinks, first_size, methods, .. } = *limits;
    let needs_table = SEARCHES.iter().any(|row| methods.contains(row.method));
    let is_picked = |method: &Method| methods.contains(*method) || (needs_table && *method == Method::Table);
    Wishes {
        schedule: SEARCHES,
        methods: Method::ALL.iter().copied().filter(is_picked).collect(),
        seeks_proofs,
        seeks_models,
        expects_failure,
        shrinks,
        first_size,
        lacks: Default::default(),
        grace: limits.grace(),
        is_helper: false,
        patience: Some(match limits.purpose {
            Purpose::Verdict => 0,
            Purpose::Reading | Purpose::Showing => (limits.timeout / 4).as_nanos().min(PATIENCE.into()) as u64,
        }),
    }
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
            // Proofs about further operations are mostly short, and their countermodels slow to rule out.
            theory
                if theory.is_lawless() && self.target.problem.operations().iter().any(|operation| operation.1 > 0) =>
            {
                10
            }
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

const PROOF: Row = Row {
    method: Method::Growth,
    phase: Phase::Start,
    is_for_models: false,
    share: |_| 24,
    start: |setting, _| grow(setting, false, Style::USUAL),
};
const MODEL: Row = Row { is_for_models: true, ..PROOF };
const STALLED: Row = Row { phase: Phase::Stalled, ..PROOF };

const SEARCHES: &[Row] = &[
    // Cut-free search proves every true equation of a residuated lattice.
    Row {
        method: Method::Sequents,
        share: |setting| 24 * u64::from(setting.theory().is_residuated()),
        start: |setting, _| proofs(Some(Sequents::new(&setting.target.problem))),
        ..PROOF
    },
    // The same without commutativity and integrality, if the axioms have a product and its divisions.
    Row {
        method: Method::Lambek,
        share: |setting| 48 * u64::from(setting.has_axioms()),
        start: |setting, _| proofs(Lambek::new(&setting.target.problem)),
        ..PROOF
    },
    // Where axioms make an ortholattice weakly orthomodular, an orthomodular proof carries over.
    Row { method: Method::Weak, start: |setting, _| proofs(Weak::new(&setting.target.problem)), ..PROOF },
    // Without complements the table is half as large.
    Row {
        method: Method::Reduct,
        share: |setting| setting.growth() * u64::from(setting.has_a_reduct()),
        start: grow_reduct,
        ..PROOF
    },
    // The one search that is complete for Horn goals. Sequents outdo it where there is a product.
    Row { share: Setting::growth, ..PROOF },
    // The laws of Hilbert space have too many variables to be matched, so their instances are read off the table.
    Row {
        method: Method::Families,
        share: |setting| setting.scaled(24, setting.theory().is_hilbert()),
        start: |setting, _| {
            proofs(setting.table.clone().map(|table| Families::new(Growth::new(table, &[], Style::USUAL), true)))
        },
        ..PROOF
    },
    // The orthoarguesian laws do have forms with few variables. These fit a goal as it is written, or take a search.
    Row {
        method: Method::Families,
        share: |setting| setting.scaled(24, setting.theory().is_hilbert()),
        start: |setting, meter| orthoarguesian(setting, usize::MAX, Style::ANCHORED, meter),
        ..STALLED
    },
    Row {
        method: Method::Families,
        share: |setting| setting.scaled(24, setting.theory().is_hilbert()),
        start: |setting, meter| orthoarguesian(setting, 3, Style::USUAL, meter),
        ..STALLED
    },
    // Generated models are cheap to test, and small ones settle most false goals.
    Row { method: Method::Walk, share: |_| 2, start: |setting, _| models(Walk::new(&setting.target)), ..MODEL },
    // It reaches larger lattices than the walk, but generated products are far fewer than the tables that it would try.
    Row {
        method: Method::Guided,
        share: |setting| {
            if setting.theory().is_residuated() && Walk::new(&setting.target).is_some() {
                0
            } else if setting.theory().is_lawless() {
                // A law that a helper is asked for fails in a small lattice, or else is mostly true.
                if setting.wishes.is_helper { 2 } else { 24 }
            } else {
                1
            }
        },
        start: |setting, _| models(Some(Guided::new(&setting.target))),
        ..MODEL
    },
    // Greechie diagrams break the known laws of orthomodular lattices, at sizes that no walk reaches.
    Row {
        method: Method::Sample,
        share: |setting| if setting.theory().is_just_orthomodular() { 3 } else { 1 },
        start: |setting, _| models(Sample::new(&setting.target)),
        ..MODEL
    },
    // These decide, so they get most of the work. They wait for the first searches, whose proofs are easier to read.
    Row {
        method: Method::Kripke,
        share: |setting| 200 * u64::from(setting.theory().obeys(Law::Idempotent)),
        start: |setting, _| Ok(Some(Finder::Decision(Box::new(Heyting::new(&setting.target.problem))))),
        ..STALLED
    },
    Row {
        method: Method::Arithmetic,
        share: |setting| 200 * u64::from(setting.has_arithmetic()),
        start: |setting, _| Ok(Some(Finder::Decision(Box::new(Arithmetic::new(&setting.target.problem))))),
        ..STALLED
    },
    // The SAT solver does far more with distributivity than the table, once it is told enough of the axioms.
    Row {
        method: Method::Grounding,
        share: |setting| {
            48 * u64::from(
                (setting.theory().is_two_valued() || setting.theory().obeys(Law::Idempotent)) && setting.has_axioms(),
            )
        },
        start: |setting, _| proofs(Some(Grounding::new(&setting.target.problem))),
        ..STALLED
    },
    // Lemmas often hold the whole idea of a proof, but slow the search when they do not.
    Row {
        method: Method::Lemmas,
        share: |setting| setting.scaled(24, !setting.lemmas.is_empty()),
        start: |setting, _| grow(setting, true, Style::USUAL),
        ..STALLED
    },
    Row {
        method: Method::Lemmas,
        share: |setting| {
            let has_laws = !setting.theory().is_lawless() || !setting.target.problem.operations().is_empty();
            setting.scaled(24, !setting.lemmas.is_empty() || (setting.has_axioms() && has_laws))
        },
        start: |setting, _| grow(setting, true, Style::ANCHORED),
        ..STALLED
    },
    // Hard orthomodular goals need distributivity either at many terms or many times at one.
    Row {
        share: |setting| setting.scaled(24, setting.only_commutes()),
        start: |setting, _| grow(setting, false, Style::BROAD),
        ..STALLED
    },
    Row {
        share: |setting| setting.scaled(24, setting.only_commutes()),
        start: |setting, _| grow(setting, false, Style::DEEP),
        ..STALLED
    },
    // Elsewhere hard goals need long chains of instances.
    Row {
        share: |setting| setting.scaled(12, !setting.only_commutes()),
        start: |setting, _| grow(setting, false, Style::MATCHING),
        ..STALLED
    },
    // A theory's own methods do far more with its laws than instances of axioms can. It ends at once if there is none.
    Row {
        method: Method::Stronger,
        phase: Phase::Late,
        share: |setting| {
            24 * u64::from(setting.has_axioms() && setting.theory().is_lattice() && !setting.wishes.is_helper)
        },
        start: |setting, _| proofs(Some(Stronger::new(&setting.target.problem, setting.wishes))),
        ..PROOF
    },
    // Each case of a chain is far easier than the goal. Its proofs are long, so it is late.
    Row {
        method: Method::Chains,
        phase: Phase::Late,
        share: |setting| 96 * u64::from(setting.has_cases()),
        start: |setting, _| proofs(Some(Chains::new(&setting.target.problem, setting.wishes))),
        ..PROOF
    },
    // Under axioms alone, a weaker form of the goal is the lemma that is missing.
    Row {
        method: Method::Stones,
        phase: Phase::Late,
        share: |setting| 6 * u64::from(setting.has_axioms()),
        start: |setting, _| proofs(Stones::new(&setting.target.problem, setting.wishes.lacks)),
        ..PROOF
    },
];
