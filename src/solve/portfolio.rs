//! Decides what can be decided, and lets the searches take turns at the rest.

use super::{LemmaSource, Limits, Refutation, Verdict};
use crate::free;
use crate::model::{Table as Values, well_known};
use crate::normalize::basis;
use crate::proof::{Builder, Lemma};
use crate::prove::distributive::{Decision, decide, is_decided};
use crate::prove::{Growth, Progress, Search, Sequents, Stones, Style, Table, Weak, bisemilattice, normal};
use crate::refute::{Countermodel, Guided, Sample, Target, Walk};
use crate::support::joined;
use crate::support::meter::{Meter, Stop};
use crate::term::{Node, Problem, Theory};
use ortho_check::format::Certificate;
use std::sync::Arc;

/// Terms from which the quadratic and the propositional procedures go before the cubic one.
const LARGE: usize = 400;
/// Variables from which a SAT solver tries the two-element algebra sooner than a walk would.
const MANY: usize = 20;
/// Work before a goal gets lemmas and other styles, and work to spend on making a countermodel smaller.
const ALONE: u64 = 5_000_000;
const SHRINKING: u64 = 400_000_000;
/// Work within which small countermodels show up.
const EARLY: u64 = 150_000_000;
/// How many times its usual share a search for what the user expects gets.
const FAVOUR: u64 = 8;
/// Work within which the Greechie diagrams that break the known laws show up.
const SAMPLING: u64 = 150_000_000;
/// A frame whose lattice is no larger is given as tables.
const TABULATED: usize = 64;

enum Finder<'a> {
    Proof(Box<dyn Search<Certificate> + 'a>),
    Model(Box<dyn Search<Countermodel> + 'a>),
}

struct Entry<'a> {
    finder: Finder<'a>,
    /// Its share of the work, and what it has used divided by that.
    share: u64,
    used: u64,
    /// Work that it may do out of turn.
    credit: u64,
    is_done: bool,
}

struct Portfolio<'a> {
    problem: &'a Problem,
    target: &'a Target<'a>,
    limits: &'a Limits,
    entries: Vec<Entry<'a>>,
    best: Option<(Countermodel, Certificate)>,
    notes: Vec<String>,
    /// Limits that ended one search and not all.
    stops: Vec<Stop>,
}

fn grow<'a>(table: &Table, lemmas: &[Arc<Lemma>], style: Style) -> Finder<'a> {
    Finder::Proof(Box::new(Growth::new(table.clone(), lemmas, style)))
}

/// Whether it is a `modular` goal whose hypotheses only order its variables, as a poset whose free
/// modular lattice is finite.
fn has_finite_free_model(problem: &Problem, meter: &mut Meter) -> Result<bool, Stop> {
    let (variables, pairs) = (problem.goal.free_variables(&problem.arena), problem.goal.premises());
    let place = |term| variables.iter().position(|&variable| variable == term);
    let is_plain = problem.theory == Theory::Modular && problem.axioms.is_empty() && problem.operations().is_empty();
    let pairs = pairs.into_iter().map(|(low, high)| place(low).zip(place(high)));
    match pairs.collect::<Option<Vec<_>>>().filter(|_| is_plain && problem.goal.is_horn() && variables.len() <= LARGE) {
        Some(pairs) => free::is_modular_finite(variables.len(), &pairs, meter),
        None => Ok(false),
    }
}

/// The same problem without the complement, if it never mentions one. Its table is half as large.
fn lattice_reduct(problem: &Problem) -> Option<Problem> {
    let theory = match problem.theory {
        Theory::Mol => Theory::Modular,
        Theory::Ol if !problem.axioms.is_empty() => Theory::Lattice,
        _ => return None,
    };
    let is_plain = problem.arena.terms().all(|term| !matches!(problem.arena.node(term), Node::Not(_)));
    is_plain.then(|| Problem { theory, ..problem.clone() })
}

pub fn run(problem: &Problem, lemmas: LemmaSource, limits: &Limits) -> Verdict {
    let (target, mut meter) = (Target::new(problem), limits.meter());
    let mut portfolio = Portfolio {
        problem,
        target: &target,
        limits,
        entries: Vec::new(),
        best: None,
        notes: Vec::new(),
        stops: Vec::new(),
    };
    let mut ending = portfolio.search(lemmas, &mut meter);
    if let Ok(Some(certificate)) = ending {
        return Verdict::Proved(Lemma { problem: problem.clone(), certificate }.into());
    }
    if portfolio.best.is_some() && ending.is_ok() && limits.shrinks {
        ending = meter.turn(SHRINKING, |meter| portfolio.shrink(meter)).map(|_| None);
    }
    let Some((mut countermodel, certificate)) = portfolio.best.take() else {
        return Verdict::Unknown(portfolio.report(ending.err()));
    };
    if let Countermodel::Tables { model, smallest, .. } = &mut countermodel {
        *smallest = model.size <= target.floor.get();
    }
    Verdict::Refuted(Refutation { countermodel, certificate, is_final: ending.is_ok() }.into())
}

impl<'a> Portfolio<'a> {
    fn accepts(&mut self, certificate: &Certificate) -> bool {
        let Err(error) = ortho_check::check(certificate) else { return true };
        debug_assert!(
            error == ortho_check::Error::TooLarge,
            "{error}\n{}",
            crate::syntax::print::problem(self.problem)
        );
        self.notes.push(format!("a certificate that the checker did not accept ({error})"));
        false
    }

    fn offer(&mut self, countermodel: Countermodel) {
        let certificate = countermodel.certificate(self.problem);
        if self.accepts(&certificate) {
            self.keep(countermodel, certificate);
        }
    }

    fn keep(&mut self, countermodel: Countermodel, certificate: Certificate) {
        self.target.ceiling.set(if let Countermodel::Tables { model, .. } = &countermodel {
            model.size
        } else {
            usize::MAX - 1
        });
        self.best = Some((countermodel, certificate));
    }

    /// Runs one procedure. If it runs out of memory, the others still get their chance.
    fn attempt<T>(&mut self, result: Result<Option<T>, Stop>) -> Result<Option<T>, Stop> {
        if result.as_ref().is_err_and(|&stop| stop == Stop::Memory) {
            self.stops = vec![Stop::Memory];
            return Ok(None);
        }
        result
    }

    fn proof(&mut self, result: Result<Option<Certificate>, Stop>) -> Result<Option<Certificate>, Stop> {
        Ok(self.attempt(result)?.filter(|certificate| self.accepts(certificate)))
    }

    fn add(&mut self, share: u64, finder: Option<Finder<'a>>) {
        let is_favoured = self.limits.expects_failure && matches!(finder, Some(Finder::Model(_)));
        let share = if is_favoured { FAVOUR * share } else { share };
        let used = self.entries.iter().filter(|entry| !entry.is_done).map(|entry| entry.used).min().unwrap_or(0);
        self.entries.extend(finder.map(|finder| Entry { finder, share, used, credit: 0, is_done: false }));
    }

    fn propositional(&mut self, meter: &mut Meter) -> Result<Option<Certificate>, Stop> {
        let problem = self.problem;
        match self.attempt(decide(problem, meter).map(Some))? {
            Some(Decision::Proved(certificate)) => return self.proof(Ok(Some(*certificate))),
            Some(Decision::Fails(assignment)) if problem.operations().is_empty() => {
                let Some(mut model) = well_known("C2") else { return Ok(None) };
                model.complement = problem.theory.has_complement().then(|| Values::unary([1, 0]));
                if problem.theory.is_residuated() {
                    model.set_product(model.meet.clone());
                }
                self.guess(Countermodel::new(model, assignment));
            }
            _ => {}
        }
        Ok(None)
    }

    /// Keeps a countermodel that was made without regard to axioms and logic, if it fits them.
    fn guess(&mut self, countermodel: Countermodel) -> bool {
        let certificate = countermodel.certificate(self.problem);
        let fits = ortho_check::check(&certificate).is_ok();
        if fits {
            self.keep(countermodel, certificate);
            // Without logic, nothing fails in a model with one element.
            self.target.floor.set(if self.problem.goal.claim.is_positive() { 2 } else { 1 });
        }
        fits
    }

    /// A proof, or `None` once there is a countermodel or nothing left to try.
    fn search(&mut self, lemmas: LemmaSource, meter: &mut Meter) -> Result<Option<Certificate>, Stop> {
        let (problem, theory) = (self.problem, self.problem.theory);
        let (is_provable, is_large) = (problem.goal.claim.is_positive(), problem.arena.len() > LARGE);
        let is_propositional = is_provable && is_decided(theory);
        let weak_basis = theory.has_complement().then(|| if theory == Theory::Dmbsl { theory } else { Theory::Ocbsl });
        let strong_basis = (theory.is_lattice() && is_large && !is_propositional).then(|| basis(theory));
        for basis in weak_basis.into_iter().chain(strong_basis).filter(|_| is_provable) {
            if let Some(certificate) = self.proof(normal::prove(problem, basis, meter))? {
                return Ok(Some(certificate));
            }
        }
        let mut table = None;
        if !theory.is_lattice() && is_provable {
            if problem.axioms.is_empty() && problem.goal.hypotheses.is_empty() {
                self.notes.push("normal forms, which differ, so the claim is false".into());
            } else if let Some(certificate) = self.proof(bisemilattice::prove(problem, meter))? {
                return Ok(Some(certificate));
            }
        } else if theory.is_lattice()
            && !problem.goal.formulas().any(|formula| formula.has_quantifier() && !is_provable)
            && !(is_large && is_propositional)
        {
            let saturated = Table::new(Builder::new(problem.clone()), &[], meter)
                .and_then(|mut table| table.saturate(meter).map(|()| Some(table)));
            table = self.attempt(saturated)?;
        }
        if let Some(table) = table.as_mut().filter(|table| is_provable && table.is_proved()) {
            return self.proof(table.certificate(meter).map(Some));
        }
        if is_propositional && let Some(certificate) = self.propositional(meter)? {
            return Ok(Some(certificate));
        }
        if is_provable && !is_propositional && problem.goal.free_variables(&problem.arena).len() > MANY {
            meter.turn(EARLY, |meter| self.propositional(meter))?;
        }
        if let Some(table) =
            table.as_ref().filter(|_| self.best.is_none() && theory.laws().is_empty() && problem.axioms.is_empty())
            && let Some(frame) = self.attempt(table.frame(meter).map(Some))?
            && !Countermodel::tabulated(&frame, problem, TABULATED).is_some_and(|tables| self.guess(tables))
        {
            self.guess(Countermodel::Frame(frame));
        }
        if self.best.is_some() {
            return Ok(None);
        }
        if is_provable && has_finite_free_model(problem, meter)? {
            // Then M3 decides, so no larger model is sought, and the table stops growing.
            self.target.ceiling.set(6);
            self.notes.push("M3, which decides goals over this poset".into());
        }
        if !is_provable {
            self.notes.push("no proof, since only relations and conjunctions can be proved".into());
        }
        self.take_turns(table.filter(|_| is_provable && self.limits.seeks_proofs), lemmas, meter)
    }

    fn add_exhaustive_searches(&mut self) {
        let is_walked = Walk::new(self.target).map(|walk| self.add(2, Some(Finder::Model(Box::new(walk))))).is_some();
        // Generated products are far fewer than the tables that the guided search would try.
        if !(is_walked && self.problem.theory.is_residuated()) {
            let share = if self.problem.theory.laws().is_empty() { 24 } else { 1 };
            self.add(share, Some(Finder::Model(Box::new(Guided::new(self.target)))));
        }
    }

    /// The searches for a goal that the first ones did not settle at once.
    fn add_other_styles(&mut self, table: &Table, lemmas: &[Arc<Lemma>]) {
        let (problem, theory) = (self.problem, self.problem.theory);
        let scale = if theory.laws().is_empty() { 6 } else { 1 };
        let mut add =
            |share: u64, is_wanted: bool, style| self.add(share / scale, is_wanted.then(|| grow(table, lemmas, style)));
        add(24, !lemmas.is_empty(), Style::USUAL);
        add(24, !lemmas.is_empty() || !(problem.axioms.is_empty() || theory.laws().is_empty()), Style::ANCHORED);
        let styles: &[_] = match theory {
            Theory::Oml if problem.axioms.is_empty() => &[(24, Style::BROAD), (24, Style::DEEP)],
            _ => &[(12, Style::MATCHING)],
        };
        styles.iter().for_each(|&(share, style)| self.add(share / scale, Some(grow(table, &[], style))));
    }

    /// Small models have had their chance, so the work shifts to proofs.
    fn turn_to_proofs(&mut self) {
        let problem = self.problem;
        if problem.theory.laws().is_empty() {
            self.entries
                .iter_mut()
                .filter(|entry| matches!(entry.finder, Finder::Proof(_)))
                .for_each(|entry| entry.share *= 10);
        }
        let stones = Stones::new(problem).filter(|_| !problem.axioms.is_empty());
        self.add(
            if problem.theory.laws().is_empty() { 48 } else { 6 },
            stones.map(|stones| Finder::Proof(Box::new(stones))),
        );
    }

    fn take_turns(
        &mut self,
        table: Option<Table>,
        lemmas: LemmaSource,
        meter: &mut Meter,
    ) -> Result<Option<Certificate>, Stop> {
        let problem = self.problem;

        if table.is_some() {
            self.add(24, problem.theory.is_residuated().then(|| Finder::Proof(Box::new(Sequents::new(problem)))));
            self.add(24, Weak::new(problem).map(|weak| Finder::Proof(Box::new(weak))));
        }
        let share = match problem.theory {
            theory if theory.laws().is_empty() => 2,
            theory if theory.is_residuated() => 6,
            _ => 24,
        };
        if let Some(reduct) = lattice_reduct(problem).filter(|_| table.is_some()) {
            let plain = self.attempt(Table::new(Builder::new(reduct), &[], meter).map(Some))?;
            self.add(share, plain.map(|plain| grow(&plain, &[], Style::USUAL)));
        }
        self.add(share, table.as_ref().map(|table| grow(table, &[], Style::USUAL)));
        self.add_exhaustive_searches();
        let (sample, is_oml) = (Sample::new(self.target), problem.theory == Theory::Oml);
        let diagrams = (sample.is_some() && is_oml).then_some(self.entries.len());
        self.add(if is_oml { 3 } else { 1 }, sample.map(|sample| Finder::Model(Box::new(sample))));
        let start = meter.spent();
        let (mut is_early, mut waiting) = (table.is_some(), table);
        while self.best.is_none() {
            let is_idle = self.entries.iter().all(|entry| entry.is_done);
            if let Some(table) = waiting.take_if(|_| is_idle || meter.spent() - start > ALONE) {
                self.add_other_styles(&table, &meter.paused(lemmas));
            } else if is_early && (is_idle || meter.spent() - start > EARLY) {
                is_early = false;
                self.turn_to_proofs();
                // The quick proofs are past, so the diagrams may catch up.
                if let Some(place) = diagrams {
                    self.entries[place].credit = SAMPLING;
                }
            } else if is_idle {
                break;
            } else if let Some(certificate) = self.step(meter)? {
                return Ok(Some(certificate));
            }
        }
        Ok(None)
    }

    /// One step of the search that has had least of its share.
    fn step(&mut self, meter: &mut Meter) -> Result<Option<Certificate>, Stop> {
        let Some(entry) = self.entries.iter_mut().filter(|entry| !entry.is_done).min_by_key(|entry| entry.used) else {
            return Ok(None);
        };
        let before = meter.spent();
        meter.spend(100)?;
        let result = match &mut entry.finder {
            Finder::Proof(search) => search.step(meter).map(|progress| progress.map(Ok)),
            Finder::Model(search) => search.step(meter).map(|progress| progress.map(Err)),
        };
        let work = meter.spent() - before;
        entry.used += work.saturating_sub(entry.credit) / entry.share;
        entry.credit = entry.credit.saturating_sub(work);
        entry.is_done = !matches!(result, Ok(Progress::More));
        if self.target.is_hopeless.get() {
            self.entries.iter_mut().for_each(|entry| entry.is_done |= matches!(entry.finder, Finder::Model(_)));
        }
        match self.attempt(result.map(Some))? {
            Some(Progress::Found(Ok(mut certificate))) => {
                // A proof in a reduct is a proof in the theory itself.
                certificate.theory = self.problem.theory.name().into();
                return self.proof(Ok(Some(certificate)));
            }
            Some(Progress::Found(Err(countermodel))) => self.offer(countermodel),
            _ => {}
        }
        Ok(None)
    }

    /// Goes on with the exhaustive searches, below the size of the best countermodel.
    fn shrink(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let is_settled = |target: &Target| target.floor.get() >= target.ceiling.get();
        self.entries.retain(|entry| matches!(entry.finder, Finder::Model(_)));
        if self.entries.is_empty() && !is_settled(self.target) {
            self.add_exhaustive_searches();
        }
        while !is_settled(self.target) && self.entries.iter().any(|entry| !entry.is_done) {
            self.step(meter)?;
        }
        Ok(())
    }

    fn report(&self, stop: Option<Stop>) -> String {
        let reports = self.entries.iter().map(|entry| match &entry.finder {
            Finder::Proof(search) => search.report(),
            Finder::Model(search) => search.report(),
        });
        // Of reports that differ only in their figures, the one that got furthest speaks for all.
        let mut tried: Vec<String> = Vec::new();
        let words = |report: &str| report.replace(|letter: char| letter.is_ascii_digit() || letter == 's', "");
        for report in self.notes.iter().cloned().chain(reports).filter(|report| !report.is_empty()) {
            match tried.iter_mut().find(|known| words(known) == words(&report)) {
                Some(known) if (known.len(), &*known) < (report.len(), &report) => *known = report,
                Some(_) => {}
                None => tried.push(report),
            }
        }
        let tried = if tried.is_empty() { "the first procedures".into() } else { joined(tried, "; ") };
        let limits: Vec<_> = self.stops.iter().copied().chain(stop).map(|stop| self.limits.explain(stop)).collect();
        format!(
            "tried {tried}; {}",
            if limits.is_empty() { "no flag extends these searches".into() } else { joined(limits, ", and ") }
        )
    }
}
