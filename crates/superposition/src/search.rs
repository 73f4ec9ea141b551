//! Saturation as a search for one problem.

use super::{Inputs, Saturation, Strategy};
use ortho_evidence::clauses::{Clausal, Contradiction, Ledger};
use ortho_logic::{Arena, Clause, Formula, Hints, Rewriting, Term};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};

/// The subterms of a goal that get names. Past this the names would swamp the axioms.
const NAME_LIMIT: usize = 200;

pub struct Prover {
    ledger: Ledger,
    saturation: Saturation,
    is_done: bool,
}

/// Defines a constant for each closed subterm of the denial, so that rewriting leads towards them (Smallbone).
fn name_goal_terms(clausal: &mut Clausal) {
    let Clausal { ledger, denial, .. } = clausal;
    let terms = ledger.problem.arena.subterms(denial.iter().flat_map(|&step| ledger.terms(step)));
    let mut names: hashbrown::HashMap<Term, Term> = Default::default();
    let mut count = 0;
    for term in terms {
        let arena = ledger.arena();
        let arguments =
            arena.arguments(term).iter().map(|argument| names.get(argument).copied()).collect::<Option<Vec<_>>>();
        match arguments.filter(|_| !arena.is_var(term) && count < NAME_LIMIT) {
            Some(arguments) if !arguments.is_empty() => {
                let body = arena.rebuild(arena.node(term), &arguments);
                let (name, step) = ledger.define("t", &[], body);
                denial.push(step);
                names.insert(term, name);
                count += 1;
            }
            Some(_) => drop(names.insert(term, term)),
            None => {}
        }
    }
}

/// A copy of the clause as one formula, with equations for its inequalities.
fn equational(source: &Arena, clause: &Clause, arena: &mut Arena) -> Formula {
    let Clause { hypotheses, claim, .. } = clause.copied(source, arena);
    Formula::And(hypotheses).implies(claim).map_atoms(&mut |atom| match *atom {
        Formula::Le(a, b) => Formula::Eq(arena.join(a, b), b),
        _ => atom.clone(),
    })
}

/// The hints in the ledger's terms, each as it stands and at the goal's constants.
fn imported(ledger: &mut Ledger, hints: &Hints) -> Vec<Clause> {
    let (constants, arena, mut all) = (ledger.constants.clone(), ledger.arena(), Vec::new());
    for hint in &hints.clauses {
        let whole = equational(&hints.arena, hint, arena);
        all.extend([whole.substituted(arena, &constants), whole].map(|claim| Clause::new("", Vec::new(), claim)));
    }
    all
}

impl Prover {
    /// The clauses must have the theory's laws.
    pub fn new(mut clausal: Clausal, hints: &Hints, strategy: Strategy, meter: &mut Meter) -> Result<Self, Stop> {
        // Hints speak of the clauses as they are.
        if strategy.unfolds && hints.clauses.is_empty() {
            clausal.unfold(|ledger, head| !ledger.problem.arena.arguments(head).is_empty(), meter)?;
        }
        if strategy.names {
            name_goal_terms(&mut clausal);
        }
        let Clausal { mut ledger, axioms, denial, .. } = clausal;
        meter.spend(20_000 + 3000 * (axioms.len() + denial.len() + hints.clauses.len()))?;
        let hints = imported(&mut ledger, hints);
        let saturation = Saturation::new(&ledger, &Inputs { axioms, denial, ..Inputs::default() }, &hints, strategy);
        Ok(Self { ledger, saturation, is_done: false })
    }

    /// Whether a clause seems to follow from what has been derived so far.
    pub fn suggests(&mut self, source: &Arena, clause: &Clause) -> bool {
        let whole = Clause::new("", Vec::new(), equational(source, clause, self.ledger.arena()));
        self.saturation.subsumes(&self.ledger.problem.arena, &whole)
    }

    /// The equations, if it has saturated clauses that are all units. They lack any definition that it has unfolded.
    pub fn rewriting(&mut self) -> Option<Rewriting> {
        self.saturation.report(self.is_done).is_saturated.then(|| self.saturation.rewriting(self.ledger.clone()))?
    }
}

impl Search<Contradiction> for Prover {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Contradiction>, Stop> {
        let progress = self.saturation.advance(meter)?;
        self.is_done = matches!(progress, Progress::Exhausted);
        progress.try_map(|conflict| {
            let step = self.saturation.step_of(&mut self.ledger, conflict, meter)?;
            Ok(Contradiction { ledger: self.ledger.clone(), step, gist: None })
        })
    }

    fn report(&self) -> Vec<Attempt> {
        vec![self.saturation.report(self.is_done)]
    }

    fn shed(&mut self) -> Option<usize> {
        Some(self.saturation.shed())
    }

    fn save(&self) -> Vec<u8> {
        self.saturation.save()
    }

    fn restore(&mut self, saved: &[u8]) {
        self.saturation.restore(saved);
    }
}
