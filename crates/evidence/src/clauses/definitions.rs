//! Definition elimination: removes a defined predicate or operation from clauses, with a step for each replacement.

use super::{ClauseId, Ledger, Literal, Premise, Reason};
use hashbrown::HashMap;
use ortho_logic::{Formula, Node, Term};
use ortho_support::meter::{Meter, Stop};

/// The work of replacing one occurrence, for each subterm of its clause.
const WORK: usize = 150;

/// A symbol applied to distinct variables, and what it means. A model of the clauses without the
/// symbol gets its table from this.
#[derive(Clone, Debug)]
pub enum Definition {
    Operation(Term, Term),
    Predicate(Formula, Formula),
}

impl Ledger {
    /// Whether the terms are distinct variables, and the only ones in `body`.
    fn are_parameters(&self, terms: &[Term], body: Vec<Term>) -> bool {
        let arena = &self.problem.arena;
        arena.variables(terms.iter().copied()) == terms && arena.variables(body).iter().all(|x| terms.contains(x))
    }

    /// The head and the body, if the step is an equation that defines an operation.
    pub fn as_definition(&self, step: ClauseId, is_wanted: impl Fn(Term) -> bool) -> Option<[Term; 2]> {
        let ([a, b], arena) = (self.sides(step)?, &self.problem.arena);
        [[a, b], [b, a]].into_iter().find(|&[head, body]| {
            matches!(arena.node(head), Node::Op(..))
                && is_wanted(head)
                && self.are_parameters(arena.arguments(head), vec![body])
                && arena.subterms([body]).into_iter().all(|term| arena.operator(term) != arena.operator(head))
        })
    }

    /// The steps that define fresh operations with arguments.
    pub fn defining(&self) -> Vec<ClauseId> {
        let steps = (0..).map(ClauseId).zip(&self.steps).filter(|(_, step)| matches!(step.1, Reason::Definition));
        steps
            .map(|step| step.0)
            .filter(|&step| self.sides(step).is_some() && !self.variables(step).is_empty())
            .collect()
    }

    /// The ways to read a binary clause as one direction of a definition, each as its head and its body.
    fn halves(&self, step: ClauseId, with_order: bool) -> Vec<[Literal; 2]> {
        let &[a, b] = self.literals(step) else { return Vec::new() };
        let defines = |&[head, body]: &[Literal; 2]| {
            (matches!(self.atom(head), Formula::Holds(..))
                || (with_order && matches!(self.atom(head), Formula::Le(..))))
                && !is_alike(self.atom(head), self.atom(body))
                && self.are_parameters(&self.atom(head).terms(), self.atom(body).terms())
        };
        [[a, b], [b, a]].into_iter().filter(defines).collect()
    }
}

/// Whether both are of one predicate, or both of the order.
fn is_alike(a: &Formula, b: &Formula) -> bool {
    match (a, b) {
        (Formula::Holds(p, arguments), Formula::Holds(q, other)) => p == q && arguments.len() == other.len(),
        _ => matches!((a, b), (Formula::Le(..), Formula::Le(..))),
    }
}

/// Two of the clauses that say `p(x, y) iff LITERAL`: the one that denies `p`, and the one that asserts it.
fn equivalence(ledger: &mut Ledger, clauses: &[ClauseId], with_order: bool) -> Option<[(ClauseId, [Literal; 2]); 2]> {
    let mut seen = HashMap::new();
    for &step in clauses {
        for half in ledger.halves(step, with_order) {
            let parameters = ledger.atom(half[0]).terms().into_iter().enumerate();
            let values: Vec<_> = parameters.map(|(place, parameter)| (parameter, ledger.variable(place))).collect();
            let key = half.map(|literal| ledger.substituted(literal, &values));
            if let Some(&converse) = seen.get(&key.map(|literal| !literal)) {
                return Some(if half[0].is_positive() { [converse, (step, half)] } else { [(step, half), converse] });
            }
            seen.insert(key, (step, half));
        }
    }
    None
}

/// Replaces, in all the lists, each predicate that the first list makes equivalent to one literal.
pub fn eliminate_predicates(
    ledger: &mut Ledger,
    lists: &mut [&mut Vec<ClauseId>],
    with_order: bool,
    meter: &mut Meter,
) -> Result<Vec<Definition>, Stop> {
    let mut definitions = Vec::new();
    while let Some(halves @ [(_, [head, body]), _]) = equivalence(ledger, lists[0], with_order) {
        let predicate = ledger.atom(head).clone();
        lists[0].retain(|&step| halves.iter().all(|half| half.0 != step));
        for step in lists.iter_mut().flat_map(|list| list.iter_mut()) {
            let (mut literals, mut premises) = (ledger.literals(*step).to_vec(), Vec::new());
            meter.spend(WORK * literals.len())?;
            for literal in &mut literals {
                if is_alike(ledger.atom(*literal), &predicate) {
                    let (rule, [head, body]) = halves[usize::from(!literal.is_positive())];
                    let values: Vec<_> =
                        ledger.atom(head).terms().into_iter().zip(ledger.atom(*literal).terms()).collect();
                    *literal = ledger.substituted(body, &values);
                    premises.push(Premise::Instance(rule, values));
                }
            }
            if !premises.is_empty() {
                premises.push((*step).into());
                *step = ledger.derive(literals, premises);
            }
        }
        definitions.push(Definition::Predicate(predicate, ledger.formula(body)));
    }
    Ok(definitions)
}

/// The step without the operation of `head`, which the step `rule` makes equal to `body`.
pub fn unfold_operation(
    ledger: &mut Ledger,
    step: ClauseId,
    (rule, [head, body]): (ClauseId, [Term; 2]),
    meter: &mut Meter,
) -> Result<ClauseId, Stop> {
    let (mut literals, mut premises) = (ledger.literals(step).to_vec(), vec![step.into()]);
    for literal in &mut literals {
        loop {
            let arena = &ledger.problem.arena;
            let subterms = arena.subterms(ledger.atom(*literal).terms());
            meter.spend(WORK * subterms.len())?;
            let Some(&redex) = subterms.iter().find(|&&term| arena.operator(term) == arena.operator(head)) else {
                break;
            };
            let values: Vec<_> =
                arena.arguments(head).iter().copied().zip(arena.arguments(redex).iter().copied()).collect();
            let result = ledger.arena().substituted(body, &values);
            let (equation, after) = (ledger.equation(redex, result), ledger.substituted(*literal, &[(redex, result)]));
            premises.extend([Premise::Rewrite(equation, *literal, after), Premise::Instance(rule, values)]);
            *literal = after;
        }
    }
    premises.reverse();
    Ok(if premises.len() == 1 { step } else { ledger.derive(literals, premises) })
}
