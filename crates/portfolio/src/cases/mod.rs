//! Case splits over the order table.
//!
//! The SAT solver picks relations that make the closed clauses true. A Horn theory is closed under
//! products, so such a case is impossible only if its true relations give one of its false ones.
//! That lemma goes back to the solver. Otherwise one model serves for the whole case.

mod case;
mod instances;

use crate::context::Context;
use crate::finding::Finding;
use crate::order::{LemmaSource, TABULATED, Wishes};
use crate::recognition::Bridge;
use case::{Case, Outcome};
use hashbrown::{HashMap, HashSet};
use instances::Instances;
use ortho_evidence::clauses::{Clausal, ClauseId, Contradiction, Literal, Reason};
use ortho_evidence::{Lemma, unused};
use ortho_logic::{Clause, Formula, Lit, Node, Problem, Term};
use ortho_models::{Countermodel, finite};
use ortho_sat::Solver;
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};
use std::sync::Arc;

/// The work that a case gets before the next round of instances, in the first round. It doubles with each.
const CASE_WORK: u64 = 1_000_000;

pub struct Cases<'a> {
    pub clausal: Clausal,
    bridge: Bridge,
    wishes: Wishes,
    lemmas: LemmaSource<'a>,
    /// The Horn axioms as the theory states them, and then the other general clauses that it can state.
    axioms: Vec<Clause>,
    /// The step of each Horn axiom, unless they are the problem's own as they stand.
    steps: Option<Vec<ClauseId>>,
    /// The constants that no axiom speaks of, each with the variable that it is in a case.
    locals: Vec<(Term, Term)>,
    instances: Instances,
    solver: Solver,
    /// The solver's variable for each atom, the literal of each variable, and the step of each clause.
    variables: HashMap<usize, usize>,
    atoms: Vec<Literal>,
    given: Vec<ClauseId>,
    /// The clauses that a case must make true. The others are lemmas.
    required: Vec<ClauseId>,
    case: Option<Case<'a>>,
    closed: usize,
    gist: Option<Arc<Lemma>>,
}

impl<'a> Cases<'a> {
    /// For a problem of a theory with an order. The lane of the table seeks the models that take a search.
    pub fn for_lane(context: &Context<'a>, meter: &mut Meter) -> Result<Self, Stop> {
        let wishes = Wishes { seeks_models: false, ..context.wishes };
        Self::new(context.clausal(meter)?, Bridge::identity(context.problem.theory), wishes, context.lemmas, meter)
    }

    pub fn new(
        mut clausal: Clausal,
        bridge: Bridge,
        wishes: Wishes,
        lemmas: LemmaSource<'a>,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let all: Vec<_> = clausal.clauses().collect();
        let ledger = &mut clausal.ledger;
        let (closed, general): (Vec<_>, Vec<_>) = all.into_iter().partition(|&step| ledger.variables(step).is_empty());
        meter.spend(3000 * (closed.len() + general.len()))?;
        let clauses: Vec<_> = general.iter().map(|&step| (step, bridge.clause(ledger, step, &[]))).collect();
        let (horn, other): (Vec<_>, Vec<_>) =
            clauses.into_iter().partition(|axiom| axiom.1.as_ref().is_some_and(Clause::is_horn));
        let steps: Vec<_> = horn.iter().map(|axiom| axiom.0).collect();
        let is_direct =
            bridge.is_identity() && steps.iter().all(|&step| ledger.source(step).is_some_and(|axiom| axiom.is_horn()));
        let (axioms, spoken): (_, HashSet<_>) = match is_direct {
            true => {
                let axioms: Vec<_> = ledger.problem.axioms.iter().filter(|axiom| axiom.is_horn()).cloned().collect();
                let spoken = ledger.problem.arena.subterms(axioms.iter().flat_map(Clause::terms));
                (axioms, spoken.into_iter().collect())
            }
            false => {
                let stated =
                    horn.iter().chain(other.iter().filter(|_| wishes.seeks_models)).filter_map(|axiom| axiom.1.clone());
                (
                    stated.collect(),
                    ledger
                        .problem
                        .arena
                        .subterms(general.iter().flat_map(|&step| ledger.terms(step)))
                        .into_iter()
                        .collect(),
                )
            }
        };
        let mut locals = Vec::new();
        for term in ledger.problem.arena.subterms(closed.iter().flat_map(|&step| ledger.terms(step))) {
            let (variable, arena) = (
                ledger.constants.iter().find(|constant| constant.1 == term).map(|constant| constant.0),
                &ledger.problem.arena,
            );
            let is_constant = matches!(arena.node(term), Node::Op(..))
                && arena.arguments(term).is_empty()
                && bridge.role(arena, term).is_none();
            // In the problem's own theory a frame may be the countermodel, so other constants stay as they are.
            if is_constant && !spoken.contains(&term) && (variable.is_some() || !bridge.is_identity()) {
                let (name, is_taken) = (
                    arena.name_of(term).to_owned(),
                    ledger.constants.iter().any(|constant| arena.name_of(constant.0) == arena.name_of(term)),
                );
                let name = if is_taken { ledger.fresh("k") } else { name };
                locals.push((term, variable.unwrap_or_else(|| ledger.arena().var(&name))));
            }
        }
        let instances = Instances::new(ledger, &bridge, &closed, other.into_iter().map(|axiom| axiom.0).collect());
        let mut cases = Self {
            wishes: Wishes { lacks: bridge.lacks(), ..wishes },
            lemmas: if is_direct { lemmas } else { &Vec::new },
            steps: (!is_direct).then_some(steps),
            solver: Solver::new(true),
            clausal,
            bridge,
            axioms,
            locals,
            instances,
            variables: HashMap::new(),
            atoms: Vec::new(),
            given: Vec::new(),
            required: Vec::new(),
            case: None,
            closed: 0,
            gist: None,
        };
        closed.into_iter().for_each(|step| cases.add(step, true));
        Ok(cases)
    }

    /// Whether there is a whole lattice, and the other operations of the axioms have fewer arguments than this.
    pub fn is_plain(&self, arity: usize) -> bool {
        let ledger = &self.clausal.ledger;
        !self.wishes.lacks.meet
            && !self.clausal.axioms.iter().any(|&step| self.bridge.speaks_of_more(ledger, step, arity))
    }

    fn lit(&mut self, literal: Literal) -> Lit {
        let variable = *self.variables.entry(literal.atom()).or_insert_with(|| {
            self.atoms.push(literal.negated_if(!literal.is_positive()));
            self.solver.variables(1)
        });
        Lit::of(variable).negated_if(!literal.is_positive())
    }

    fn add(&mut self, step: ClauseId, is_required: bool) {
        let lits: Vec<_> =
            self.clausal.ledger.literals(step).to_vec().into_iter().map(|literal| self.lit(literal)).collect();
        self.solver.add(lits);
        self.given.push(step);
        self.required.extend(is_required.then_some(step));
    }

    /// The solver's refutation, as steps.
    fn contradiction(&mut self, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        let (ledger, refutation) = (&mut self.clausal.ledger, self.solver.refutation(meter)?);
        let literal = |lit: Lit| self.atoms[lit.entry()].negated_if(lit.is_negated());
        let step = ortho_sat::replay(refutation, ledger, |place| self.given[place], literal, meter)?;
        // What a gist cites as an axiom must hold without the goal.
        let is_unconditional = |lemma: &Arc<Lemma>| {
            let (idle, all) = (unused(&lemma.certificate).1, self.steps.iter().flatten().enumerate());
            !ledger.rest_on_the_goal(all.filter(|axiom| !idle.contains(&axiom.0)).map(|axiom| *axiom.1).collect())
        };
        let gist =
            self.gist.take().filter(|lemma| self.closed == 1 && !self.bridge.is_identity() && is_unconditional(lemma));
        let gist = gist.map(|lemma| ledger.glossed(&lemma, self.bridge.roles()));
        Ok(Progress::Found(Contradiction { ledger: ledger.clone(), step, gist }.into()))
    }

    /// The case that the solver's assignment needs: one true literal of each required clause.
    fn chosen(&mut self) -> Case<'a> {
        let (mut chosen, mut order) = (HashSet::new(), Vec::new());
        for step in self.required.clone() {
            let literals = self.clausal.ledger.literals(step).to_vec();
            if !literals.iter().any(|literal| chosen.contains(literal)) {
                let literal = literals.into_iter().find(|&literal| {
                    let lit = self.lit(literal);
                    self.solver.value(lit)
                });
                chosen.extend(literal);
                order.extend(literal);
            }
        }
        let (ledger, mut sides) = (&mut self.clausal.ledger, [Vec::new(), Vec::new()]);
        for literal in order {
            sides[usize::from(literal.is_positive())].extend(self.bridge.relation(ledger, literal, &self.locals));
        }
        let [denied, asserted] = sides;
        let goal = Clause::new("case", asserted, Formula::And(denied));
        let mut problem = Problem::extract(self.bridge.theory, &ledger.problem.arena, &self.axioms, &goal);
        // A frame must give a value to every term of the goal, even one that this case does not need.
        let terms = if self.bridge.is_identity() { ledger.problem.goal.terms() } else { Vec::new() };
        let images = problem.arena.import(&ledger.problem.arena, terms.iter().copied());
        Case::new(problem, terms.iter().map(|term| images[term]).collect(), self.wishes, self.lemmas)
    }

    /// Gives the solver a lemma of the theory. False if it cannot be stated in the ledger's symbols.
    fn learn(&mut self, lemma: Arc<Lemma>, meter: &mut Meter) -> Result<bool, Stop> {
        let (lemma, ledger) = (lemma.trimmed(), &mut self.clausal.ledger);
        let step = match &self.steps {
            Some(steps) => self.bridge.lift(ledger, &lemma, steps, meter)?,
            None => {
                let clause = lemma.problem.goal.copied(&lemma.problem.arena, ledger.arena());
                let literals = ledger.disjunction(&clause);
                Some(ledger.add(literals, Reason::Lemma(lemma.clone())))
            }
        };
        let Some(step) = step else { return Ok(false) };
        let step =
            ledger.instance(step, self.locals.iter().map(|&(constant, variable)| (variable, constant)).collect());
        self.add(step, false);
        (self.closed, self.gist) = (self.closed + 1, Some(lemma));
        Ok(true)
    }

    /// A countermodel of a case as one of the problem, if the checker agrees that it is one.
    fn countermodel(
        &self,
        case: &Problem,
        found: Countermodel,
        meter: &mut Meter,
    ) -> Result<Option<Countermodel>, Stop> {
        let ledger = &self.clausal.ledger;
        let tables = match &found {
            Countermodel::Frame(frame) => Countermodel::tabulated(frame, case, TABULATED),
            _ => None,
        };
        let countermodel = match tables.unwrap_or(found) {
            Countermodel::Tables { mut model, assignment, smallest } => {
                let arena = &ledger.problem.arena;
                self.bridge.name_operations(arena, &mut model);
                for &(constant, variable) in self
                    .locals
                    .iter()
                    .chain(&Vec::from_iter(ledger.constants.iter().map(|constant| (constant.1, constant.0))))
                {
                    let values = vec![assignment.get(arena.name_of(variable)).map_or(0, |&value| value as _)];
                    model
                        .operations
                        .entry(arena.name_of(constant).to_owned())
                        .or_insert(ortho_structures::model::Table { arity: 0, values });
                }
                // Another case, or a semilattice that is no lattice, may have a smaller model.
                let smallest = smallest
                    && !self.wishes.lacks.meet
                    && self.required.iter().all(|&step| ledger.literals(step).len() == 1);
                finite::completed(&self.clausal, *model).map(|(model, assignment)| Countermodel::Tables {
                    model: model.into(),
                    assignment,
                    smallest,
                })
            }
            Countermodel::Implicit(_) | Countermodel::Subspaces(_) => None,
            Countermodel::Frame(mut frame) => {
                let mut arena = ledger.problem.arena.clone();
                let images = arena.import(&case.arena, frame.values.iter().map(|value| value.0));
                let wanted: HashSet<_> = arena.subterms(ledger.problem.goal.terms()).into_iter().collect();
                frame.values.iter_mut().for_each(|value| value.0 = images[&value.0]);
                frame.values.retain(|value| wanted.contains(&value.0));
                self.bridge.is_identity().then_some(Countermodel::Frame(frame))
            }
        };
        let Some(countermodel) = countermodel else { return Ok(None) };
        Ok(self.wishes.check(&countermodel.certificate(&ledger.problem), meter)?.ok().map(|()| countermodel))
    }

    /// After a lemma the solver may be done, which is no reason to wait for another turn.
    fn step_again(&mut self, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        match self.solver.advance(&[], meter)? {
            Some(false) => self.contradiction(meter),
            _ => Ok(Progress::More),
        }
    }

    /// Adds the next round of instances, if there is one.
    fn instantiate(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        let Some(steps) = self.instances.next_round(&mut self.clausal.ledger, meter)? else { return Ok(false) };
        // The case stands if the round has nothing new.
        self.case = self.case.take().filter(|_| steps.is_empty());
        steps.into_iter().for_each(|step| self.add(step, true));
        Ok(true)
    }
}

impl Search<Finding> for Cases<'_> {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Finding>, Stop> {
        if self.case.is_none() {
            match self.solver.advance(&[], meter)? {
                None => return Ok(Progress::More),
                Some(false) => return self.contradiction(meter),
                Some(true) => meter.spend(1000 * self.required.len())?,
            }
        }
        let mut case = self.case.take().unwrap_or_else(|| self.chosen());
        let before = case.spent;
        let outcome = case.step(meter)?;
        // What one case has waited for a plainer proof, the next need not.
        self.wishes.patience = self.wishes.patience.map(|left| left.saturating_sub(case.spent - before));
        let is_stuck = match outcome {
            Outcome::Closed(lemma) => match self.learn(lemma, meter)? {
                true => return self.step_again(meter),
                false => false,
            },
            Outcome::Model(found, is_final) => match self.countermodel(&case.problem, found, meter)? {
                Some(countermodel) => return Ok(Progress::Found(Finding::Model(countermodel, is_final))),
                None => false,
            },
            Outcome::Open => false,
            Outcome::Stuck => true,
        };
        let is_due = is_stuck || self.instances.are_few() || case.spent > CASE_WORK << self.instances.round.min(32);
        self.case = Some(case);
        Ok(if (is_due && self.instantiate(meter)?) || !is_stuck { Progress::More } else { Progress::Exhausted })
    }

    fn report(&self) -> Vec<Attempt> {
        let words = format!("case splits, closing {}", counted(self.closed, "case"));
        let closed = (self.closed > 0).then(|| Attempt::new("cases", self.closed, words));
        closed.into_iter().chain(self.case.iter().flat_map(Case::report)).collect()
    }
}
