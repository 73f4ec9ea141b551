//! Decides piecewise linear conditions by case analysis over symbolic values.
//!
//! When an operation depends on whether a linear form is positive, an advisor either splits on both answers or refutes
//! one by a Farkas combination of the assumptions. The checker's advisor reads the certificate. A prover must meet the
//! same questions in the same order, so it runs this code with an advisor that searches.

use crate::context::{Context, sides};
use crate::error::{Error, Result, ensure};
use crate::format::{Case, Clause, Formula, Meaning, Term, TermIndex};
use std::collections::{BTreeMap, HashMap};

/// The coefficients of all values together, which bounds the memory.
const COEFFICIENT_LIMIT: usize = 1 << 22;

/// A coefficient for each unknown number. The first of those is the unit, which is positive.
pub type Form = Vec<i64>;
/// A form that is positive if the flag is set, and else not negative.
pub type Assumption = (Form, bool);
/// Decides a case, given the assumptions so far and the form whose sign is in question.
pub type Advisor<'a> = &'a mut dyn FnMut(&[Assumption], &Form) -> Result<Case>;

/// Where the terms are evaluated.
#[derive(Clone, Copy)]
pub enum Domain<'a> {
    /// Łukasiewicz's chain from 0 to the unit.
    Mv,
    /// A copy of that chain without its top at each level, and one top above all levels.
    Bl,
    /// The integers, with these operations and these values of variables.
    Integers(&'a BTreeMap<String, Meaning>, &'a BTreeMap<String, i32>),
}

/// A case in which all conditions are met.
pub struct Open {
    /// The inequalities that define the case.
    pub assumed: Vec<Assumption>,
    /// The terms without a meaning, each with the position of its unknown. In [`Domain::Bl`] its level is the next.
    pub unknowns: Vec<(TermIndex, usize)>,
}

/// A level and a height. Outside of [`Domain::Bl`] the level has no coefficients.
type Value = [Form; 2];

enum Task<'a> {
    Evaluate(TermIndex),
    Require(&'a Formula, bool),
}

struct Walk<'a> {
    terms: &'a [Term],
    domain: Domain<'a>,
    spend: &'a dyn Fn(usize) -> Result,
    advisor: Advisor<'a>,
    top: Value,
    bottom: Value,
    unknowns: HashMap<TermIndex, usize>,
    values: HashMap<TermIndex, Value>,
    assumed: Vec<Assumption>,
    /// The answers of this case so far. Those from `asked` on are to be given again.
    answers: Vec<bool>,
    asked: usize,
    /// For each question whose second answer is still to be followed: its position among the answers.
    splits: Vec<usize>,
    /// The assumptions of the domain, which come before those of the answers.
    given: usize,
    /// The position among the answers of each assumption after those.
    sources: Vec<usize>,
}

fn sum<'a>(width: usize, parts: impl IntoIterator<Item = (i64, &'a Form)>) -> Result<Form> {
    let mut total = vec![0i64; width];
    for (factor, form) in parts {
        for (entry, &other) in total.iter_mut().zip(form) {
            *entry = factor.checked_mul(other).and_then(|part| entry.checked_add(part)).ok_or(Error::TooLarge)?;
        }
    }
    Ok(total)
}

fn unit(width: usize, place: usize) -> Form {
    (0..width).map(|index| i64::from(index == place)).collect()
}

/// The assumption that an answer makes.
pub fn assumption(form: &Form, answer: bool) -> Result<Assumption> {
    Ok((sum(form.len(), [(if answer { 1 } else { -1 }, form)])?, answer))
}

impl Walk<'_> {
    /// Whether `a` is greater than `b`.
    fn exceeds(&mut self, a: &Form, b: &Form) -> Result<bool> {
        (self.spend)(16 + 4 * a.len())?;
        let form = sum(a.len(), [(1, a), (-1, b)])?;
        if form.iter().skip(1).all(|&coefficient| coefficient == 0) {
            return Ok(form.first().is_some_and(|&units| units > 0));
        }
        self.asked += 1;
        if let Some(&answer) = self.answers.get(self.asked - 1) {
            return Ok(answer);
        }
        let Some((answer, factors)) = (self.advisor)(&self.assumed, &form)? else {
            self.splits.push(self.answers.len());
            self.sources.push(self.answers.len());
            self.assumed.push((form, true));
            self.answers.push(true);
            return Ok(true);
        };
        (self.spend)(factors.len() * (1 + form.len()))?;
        let denied = assumption(&form, !answer)?;
        let cited = |place: u32| {
            if place as usize == self.assumed.len() { Some(&denied) } else { self.assumed.get(place as usize) }
        };
        let parts: Option<Vec<_>> = factors.iter().map(|&(place, factor)| Some((factor, cited(place)?))).collect();
        let parts = parts.ok_or_else(|| Error::Invalid("a case cites an assumption that it lacks".into()))?;
        let total = sum(form.len(), parts.iter().map(|(factor, assumption)| (i64::from(*factor), &assumption.0)))?;
        let is_absurd =
            total.iter().all(|&entry| entry == 0) && parts.iter().any(|(factor, part)| *factor > 0 && part.1);
        ensure(is_absurd, || "the factors of a case give no contradiction".into())?;
        self.answers.push(answer);
        Ok(answer)
    }

    /// Whether `a` is at a higher level than `b`, or `None` if they are at the same level.
    fn by_level(&mut self, a: &Value, b: &Value) -> Result<Option<bool>> {
        Ok(if self.exceeds(&a[0], &b[0])? { Some(true) } else { self.exceeds(&b[0], &a[0])?.then_some(false) })
    }

    fn is_above(&mut self, a: &Value, b: &Value) -> Result<bool> {
        self.by_level(a, b)?.map_or_else(|| self.exceeds(&a[1], &b[1]), Ok)
    }

    fn evaluate(&mut self, index: TermIndex) -> Result<Value> {
        let (term, top, bottom) = (&self.terms[index as usize], self.top.clone(), self.bottom.clone());
        let width = top[1].len();
        (self.spend)((64 + 4 * width) * (2 + term.arguments().len()))?;
        if let Some(&place) = self.unknowns.get(&index) {
            let value = [unit(top[0].len(), place + 1), unit(width, place)];
            let is_top = matches!(self.domain, Domain::Bl) && !self.exceeds(&top[1], &value[1])?;
            return Ok(if is_top { top } else { value });
        }
        // Only a linear operation can have more than two arguments, and it needs no copies.
        let arguments: Vec<_> = term.arguments().iter().take(2).map(|argument| self.values[argument].clone()).collect();
        let meaning = match (term, self.domain) {
            (Term::Var(name), Domain::Integers(_, values)) => &Meaning::Linear(vec![values[name]]),
            (Term::Op(name, _), Domain::Integers(operations, _)) => &operations[name],
            (Term::Zero, _) => return Ok(bottom),
            (Term::One, _) => return Ok(top),
            (Term::Meet(_), _) => &Meaning::Min,
            (Term::Join(_), _) => &Meaning::Max,
            (Term::Product(_), _) => {
                let (a, b) = (&arguments[0], &arguments[1]);
                if let Some(is_first) = self.by_level(a, b)? {
                    return Ok(if is_first { b.clone() } else { a.clone() });
                }
                let [nothing, height] = [&bottom[1], &sum(width, [(1, &a[1]), (1, &b[1]), (-1, &top[1])])?];
                return Ok([a[0].clone(), if self.exceeds(height, nothing)? { height } else { nothing }.clone()]);
            }
            (Term::Residuum(_), _) => {
                let (a, b) = (&arguments[0], &arguments[1]);
                return Ok(match self.by_level(a, b)? {
                    Some(true) => b.clone(),
                    None if self.exceeds(&a[1], &b[1])? => {
                        [b[0].clone(), sum(width, [(1, &top[1]), (-1, &a[1]), (1, &b[1])])?]
                    }
                    _ => top,
                });
            }
            _ => return Err(Error::Invalid("a chain has no complement".into())),
        };
        match (meaning, term.arguments()) {
            (Meaning::Min | Meaning::Max, [_, _]) => {
                let (a, b) = (&arguments[0], &arguments[1]);
                Ok(if self.is_above(a, b)? == (*meaning == Meaning::Max) { a.clone() } else { b.clone() })
            }
            (Meaning::Linear(factors), all) if factors.len() == all.len() + 1 => {
                let forms = [&top[1]].into_iter().chain(all.iter().map(|argument| &self.values[argument][1]));
                Ok([Vec::new(), sum(width, factors.iter().map(|&factor| i64::from(factor)).zip(forms))?])
            }
            _ => Err(Error::Invalid(format!("the meaning of term {index} has another arity"))),
        }
    }

    fn holds(&mut self, formula: &Formula) -> Result<bool> {
        (self.spend)(16)?;
        Ok(match formula {
            Formula::Le(a, b) | Formula::Eq(a, b) => {
                let [a, b] = [a, b].map(|side| self.values[side].clone());
                !self.is_above(&a, &b)? && (matches!(formula, Formula::Le(..)) || !self.is_above(&b, &a)?)
            }
            Formula::Not(body) => !self.holds(body)?,
            Formula::Iff(parts) => self.holds(&parts[0])? == self.holds(&parts[1])?,
            Formula::And(parts) | Formula::Or(parts) => {
                let decisive = matches!(formula, Formula::Or(_));
                for part in parts {
                    if self.holds(part)? == decisive {
                        return Ok(decisive);
                    }
                }
                !decisive
            }
            _ => return Err(Error::Invalid("arithmetic cannot settle a quantifier or a predicate".into())),
        })
    }

    /// Whether some case gets through all the tasks.
    fn run(&mut self, tasks: &[Task]) -> Result<bool> {
        // The number of answers before each task that has been begun.
        let mut starts: Vec<usize> = Vec::new();
        while let Some(task) = tasks.get(starts.len()) {
            starts.push(self.asked);
            match *task {
                Task::Evaluate(term) => {
                    let value = self.evaluate(term)?;
                    self.values.insert(term, value);
                }
                Task::Require(formula, truth) if self.holds(formula)? != truth => {
                    let Some(split) = self.splits.pop() else { return Ok(false) };
                    let kept = self.sources.partition_point(|&source| source <= split);
                    self.sources.truncate(kept);
                    self.assumed.truncate(self.given + kept);
                    self.assumed[self.given + kept - 1] = assumption(&self.assumed[self.given + kept - 1].0, false)?;
                    self.answers.truncate(split);
                    self.answers.push(false);
                    let task = starts.partition_point(|&start| start <= split) - 1;
                    self.asked = starts[task];
                    starts.truncate(task);
                }
                Task::Require(..) => {}
            }
        }
        Ok(true)
    }
}

/// The first case in which each formula has the truth value beside it, if the advisor leaves one.
pub fn open_case<'a>(
    terms: &'a [Term],
    domain: Domain<'a>,
    conditions: &[(&Formula, bool)],
    spend: &'a dyn Fn(usize) -> Result,
    advisor: Advisor<'a>,
) -> Result<Option<Open>> {
    let is_unknown = |term: &Term| match (term, domain) {
        (Term::Var(name), Domain::Integers(_, values)) => !values.contains_key(name),
        (Term::Op(name, _), Domain::Integers(operations, _)) => !operations.contains_key(name),
        _ => matches!(term, Term::Var(_) | Term::Op(..)),
    };
    let stride = 1 + usize::from(matches!(domain, Domain::Bl));
    let (mut tasks, mut unknowns, mut seen) = (Vec::new(), Vec::new(), std::collections::HashSet::new());
    for &(formula, truth) in conditions {
        let mut stack: Vec<_> = sides(formula).into_iter().rev().map(|side| (side, false)).collect();
        while let Some((index, is_ready)) = stack.pop() {
            spend(64)?;
            let term = &terms[index as usize];
            if is_ready {
                tasks.push(Task::Evaluate(index));
            } else if seen.insert(index) {
                stack.push((index, true));
                match is_unknown(term) {
                    true => unknowns.push((index, stride * (unknowns.len() + 1))),
                    false => stack.extend(term.arguments().iter().rev().map(|&argument| (argument, false))),
                }
            }
        }
        tasks.push(Task::Require(formula, truth));
    }
    let width = stride * (unknowns.len() + 1);
    let size = tasks.len() + conditions.iter().map(|condition| sides(condition.0).len()).sum::<usize>();
    if size.saturating_mul(width) > COEFFICIENT_LIMIT {
        return Err(Error::TooLarge);
    }
    spend(4 * width * width)?;
    let mut assumed: Vec<_> = (0..stride).map(|place| (unit(width, place), true)).collect();
    for place in (stride..width).filter(|_| !matches!(domain, Domain::Integers(..))) {
        let unknown = unit(width, place);
        let room = sum(width, [(1, &unit(width, place % stride)), (-1, &unknown)])?;
        assumed.extend([(unknown, false), (room, place % stride == 1)]);
    }
    let levels = width * (stride - 1);
    let mut walk = Walk {
        terms,
        domain,
        spend,
        advisor,
        top: [unit(levels, 1), unit(width, 0)],
        bottom: [vec![0; levels], vec![0; width]],
        unknowns: unknowns.iter().copied().collect(),
        values: HashMap::new(),
        given: assumed.len(),
        assumed,
        answers: Vec::new(),
        asked: 0,
        splits: Vec::new(),
        sources: Vec::new(),
    };
    Ok(walk.run(&tasks)?.then_some(Open { assumed: walk.assumed, unknowns }))
}

/// What must be true and false for a clause to fail. Without hypotheses, leading `forall`s are passed over.
pub fn failure(clause: &Clause) -> Vec<(&Formula, bool)> {
    let mut claim = &clause.claim;
    while let (Formula::Forall(_, body), true) = (claim, clause.hypotheses.is_empty()) {
        claim = body;
    }
    clause.hypotheses.iter().map(|hypothesis| (hypothesis, true)).chain([(claim, false)]).collect()
}

/// Whether the conditions hold together in some case that `cases` does not refute.
fn is_possible(context: &Context, domain: Domain, conditions: &[(&Formula, bool)], cases: &[Case]) -> Result<bool> {
    let mut cases = cases.iter();
    let mut read = |_: &[Assumption], _: &Form| cases.next().cloned().ok_or(Error::Invalid("a case is missing".into()));
    Ok(open_case(&context.certificate.terms, domain, conditions, &|work| context.spend(work), &mut read)?.is_some())
}

pub(crate) fn follows(
    context: &Context,
    is_mv: bool,
    cases: &[Case],
    claim: [TermIndex; 2],
    premises: impl Iterator<Item = [TermIndex; 2]>,
) -> Result<bool> {
    let laws = ["prelinear", "divisible", "involutive"];
    let relations: Vec<_> = premises.chain([claim]).map(|[low, high]| Formula::Le(low, high)).collect();
    let conditions: Vec<_> =
        relations.iter().zip(1..).map(|(relation, number)| (relation, number < relations.len())).collect();
    Ok(laws[..2 + usize::from(is_mv)].iter().all(|law| context.theory.obeys(law))
        && !is_possible(context, if is_mv { Domain::Mv } else { Domain::Bl }, &conditions, cases)?)
}

pub(crate) fn check_integers(
    context: &Context,
    operations: &BTreeMap<String, Meaning>,
    cases: &[Vec<Case>],
    assignment: &BTreeMap<String, i32>,
) -> Result {
    let certificate = context.certificate;
    ensure(!context.theory.semilattices, || "the integers have no bounds".into())?;
    ensure(cases.len() == certificate.axioms.len(), || "each axiom needs its list of cases".into())?;
    let is_meant = |term: &Term| !matches!(term, Term::Op(name, _) if !operations.contains_key(name));
    ensure(certificate.terms.iter().all(is_meant), || "an operation has no meaning".into())?;
    for (axiom, cases) in certificate.axioms.iter().zip(cases) {
        let fails = is_possible(context, Domain::Integers(operations, &BTreeMap::new()), &failure(axiom), cases)?;
        ensure(!fails, || format!("the cases do not show the axiom {:?}", axiom.name))?;
    }
    let fails = is_possible(context, Domain::Integers(operations, assignment), &failure(&certificate.statement), &[])?;
    ensure(fails, || "the assignment breaks a hypothesis or satisfies the claim".into())
}
