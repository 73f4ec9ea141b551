//! What else is known about a law of Hilbert space: how it fares in the neighbouring theories, and whether the numbered
//! families imply it.

use super::Limits;
use super::order::{OrderSearch, Wishes};
use super::race::Finding;
use ortho_check::format::{Rule, Source};
use ortho_evidence::{Builder, Loaded};
use ortho_logic::{Family, Problem, StateEquation, Theory};
use ortho_models::{Countermodel, Spans, Subspaces};
use ortho_order::hilbert::{self, Families};
use ortho_order::{Growth, Style, Table};
use ortho_structures::model::{Model, well_known_name};
use ortho_structures::states::Broken;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Progress, Search};
use ortho_support::{counted, joined};
use std::collections::BTreeSet;
use std::sync::Arc;

/// The work for deriving a law from the numbered families. What follows from them mostly takes a hundredth of it.
const DERIVATION_WORK: u64 = 300_000_000;

/// Seeks a proof in `mol`, which rules subspaces out, and a finite countermodel in `oml`, which rules a proof in that
/// theory out. Neither is a verdict.
pub(super) struct Neighbours {
    problem: Arc<Problem>,
    /// Each with its work.
    searches: Vec<(OrderSearch<'static>, u64)>,
    notes: Vec<String>,
}

impl Neighbours {
    pub fn new(problem: &Arc<Problem>) -> Self {
        let search = |(theory, seeks_proofs): (Theory, bool)| {
            let wishes = Wishes { seeks_proofs, seeks_models: !seeks_proofs, ..Wishes::default() };
            (OrderSearch::new(Problem { theory, ..Problem::clone(problem) }.into(), wishes, &Vec::new), 0)
        };
        let searches = [(Theory::Oml, false), (Theory::Mol, true)].map(search).into();
        Self { problem: problem.clone(), searches, notes: Vec::new() }
    }

    /// The two-element lattice is that of a line, so what fails in it is refuted, if no axiom is in the way.
    fn on_a_line(&self, countermodel: &Countermodel) -> Option<Subspaces> {
        let Countermodel::Tables { model, assignment, .. } = countermodel else { return None };
        let Problem { arena, goal, axioms, .. } = &*self.problem;
        let mut values = Vec::from_iter(model.values(arena, &goal.terms(), assignment));
        values.retain(|&(term, _)| !arena.name_of(term).is_empty());
        values.sort_by_key(|&(term, _)| (arena.name_of(term), term));
        let values =
            values.into_iter().map(|(term, value)| (term, vec![vec![1]; (value == model.one).into()])).collect();
        (model.size == 2 && axioms.is_empty() && Spans::applies(&self.problem)).then_some(Subspaces {
            dimension: 1,
            values,
            axioms: Vec::new(),
        })
    }
}

fn hint(model: &Model) -> String {
    let name = well_known_name(model).or(model.diagram.as_ref().map(ToString::to_string));
    let name = name.map(|name| format!(" ({name})")).unwrap_or_default();
    format!(
        "finite lattices (a hint, and no refutation: it fails in an orthomodular lattice of {}{name}, which `theory oml` shows)",
        counted(model.size, "element")
    )
}

impl Search<Finding> for Neighbours {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        let Some(place) = (0..self.searches.len()).min_by_key(|&place| self.searches[place].1) else {
            return Ok(Progress::Exhausted);
        };
        let before = meter.spent();
        let progress = self.searches[place].0.step(meter)?;
        self.searches[place].1 += 1 + meter.spent() - before;
        match progress {
            Progress::More => return Ok(Progress::More),
            Progress::Found(Finding::Checked(refutation)) => {
                if let Some(subspaces) = self.on_a_line(&refutation.countermodel) {
                    return Ok(Progress::Found(Countermodel::Subspaces(subspaces).into()));
                }
                if let Countermodel::Tables { model, .. } = &refutation.countermodel {
                    self.notes.push(hint(model));
                }
            }
            Progress::Found(Finding::Proof(certificate)) if Wishes::default().check(&certificate, meter)?.is_ok() => {
                self.notes.push("`mol`, which proves it, so it holds in every finite dimension".into())
            }
            _ => {}
        }
        self.searches.remove(place);
        Ok(Progress::More)
    }

    fn report(&self) -> String {
        joined(&self.notes, "; ")
    }
}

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
        let steps = Loaded::proofs(&proof).flat_map(|own| own.1);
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
