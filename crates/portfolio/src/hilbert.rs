//! Whether a law of Hilbert space that the states of a lattice give is new, or follows from the numbered families.

use crate::limits::Limits;
use ortho_check::format::{Rule, Source};
use ortho_evidence::{Builder, Loaded};
use ortho_logic::{Family, Problem, StateEquation};
use ortho_order::hilbert::{self, Families};
use ortho_order::{Growth, Style, Table};
use ortho_structures::model::Model;
use ortho_structures::states::Broken;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Search;
use std::collections::BTreeSet;

/// The work for deriving a law from the numbered families. What follows from them mostly takes a hundredth of it.
const DERIVATION_WORK: u64 = 300_000_000;

/// Whether `oml` and the numbered families imply a law.
pub enum Standing {
    /// A checked proof cites these of them.
    Implied(BTreeSet<String>),
    /// A lattice breaks it and obeys them all.
    New,
    Open,
}

/// A law that a lattice without a strong set of states breaks.
pub struct Derived {
    pub equation: StateEquation,
    pub problem: Problem,
    /// The known laws that the lattice breaks, unless it is too large to tell.
    pub broken: Option<Broken>,
    pub standing: Standing,
}

/// The laws that a proof cites which uses no Mayet-Godowski law, if one is found.
fn derivation(problem: &Problem, broken: Option<Broken>, meter: &mut Meter) -> Result<Option<BTreeSet<String>>, Stop> {
    let table = Table::new(Builder::new(problem.clone()), &[], meter)?;
    // The lattice breaks the law, so a proof needs one of the families that it breaks.
    let is_needed = broken.is_some_and(|broken| broken.orthoarguesian && broken.godowski.is_none());
    let laws = if is_needed { hilbert::orthoarguesian(problem, 3, meter)? } else { Vec::new() };
    let proof = Families::new(Growth::new(table, &laws, Style::USUAL), false).finish(meter)?;
    Ok(proof.filter(|proof| ortho_check::check(proof).is_ok()).map(|proof| {
        let steps = Loaded::proofs(&proof).flat_map(|proof| proof.1);
        let cited = steps.filter_map(|step| match &step.2 {
            Rule::Instance(instance) if let Source::Law(name) = &instance.0 => Some(name.clone()),
            _ => None,
        });
        cited.collect()
    }))
}

impl Derived {
    /// `None` unless the checker accepts it as a law of Hilbert space.
    pub fn new(equation: StateEquation, lattice: Option<&Model>, limits: &Limits) -> Result<Option<Self>, Stop> {
        let (law, meter) = (hilbert::lemma(&Family::MayetGodowski(equation.clone())), &mut limits.meter());
        if ortho_check::check(&law.certificate).is_err() {
            return Ok(None);
        }
        let mut problem = law.problem.clone();
        let mut seen = hashbrown::HashSet::new();
        problem.goal.hypotheses.retain(|hypothesis| seen.insert(hypothesis.clone()));
        let broken = lattice.map(|lattice| Broken::in_lattice(lattice, meter)).transpose()?;
        let standing = match broken {
            Some(broken) if broken.names().is_empty() => Standing::New,
            _ => {
                let cited = meter.turn(DERIVATION_WORK, |meter| derivation(&problem, broken, meter))?;
                cited.flatten().map_or(Standing::Open, Standing::Implied)
            }
        };
        Ok(Some(Self { equation, problem, broken, standing }))
    }
}
