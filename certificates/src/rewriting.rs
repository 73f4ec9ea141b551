//! Countermodels given by equations that are convergent on ground terms. The elements are the normal forms.
//!
//! A ground term is rewritten by any instance of an equation that makes it smaller. That ends, and if every critical pair
//! is joinable at each ground instance, then a term has one normal form (Bachmair, Dershowitz and Plaisted, "Completion
//! Without Failure"). Two terms are then equal under the equations just if their normal forms are the same.

use crate::context::Context;
use crate::error::{Error, Result, ensure};
use crate::format::{Clause, Formula, Term, TermIndex};
use crate::ordering::{Head, Ordering, SIZE_LIMIT, Tree};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The most variables of a pair that is joined case by case. Seven can be ordered in 47,293 ways.
const CASE_VARIABLES: usize = 7;
/// The most symbols of all equations together.
const TOTAL_LIMIT: usize = 1 << 20;

/// One direction of an equation.
struct Rule {
    left: Tree,
    right: Tree,
    /// The left side is the greater in every instance.
    is_oriented: bool,
}

struct System<'a> {
    order: Ordering<'a>,
    ranks: HashMap<&'a str, usize>,
    rules: Vec<Rule>,
    /// The least ground term. It stands for a variable that only the right side of a rule has.
    least: Tree,
}

pub fn check(
    context: &Context,
    (precedence, weights): (&[String], Option<&[u32]>),
    equations: &[[TermIndex; 2]],
    assignment: &BTreeMap<String, TermIndex>,
) -> Result {
    ensure(!context.theory.semilattices, || "rewrite rules serve only in the theory none".into())?;
    let mut system = System::new(context, precedence, weights)?;
    let (order, mut total) = (system.order, 0);
    for equation in equations {
        let [a, b] = system.pair(*equation)?;
        total += a.size + b.size;
        if total > TOTAL_LIMIT {
            return Err(Error::TooLarge);
        }
        for (left, right) in [(a.clone(), b.clone()), (b, a)] {
            if left != right && !order.greater(&right, &left)? {
                system.rules.push(Rule { is_oriented: order.greater(&left, &right)?, left, right });
            }
        }
    }
    for outer in &system.rules {
        system.rules.iter().try_for_each(|inner| system.overlap(outer, inner))?;
    }
    for axiom @ Clause { name, hypotheses, claim } in &context.certificate.axioms {
        let holds = if hypotheses.is_empty() {
            system.is_valid(claim)
        } else {
            system.fails(axiom, &BTreeMap::new()).map(|fails| !fails)
        };
        ensure(holds.map_err(|error| error.within(&format!("the axiom {name:?}")))?, || {
            format!("the rules do not give the axiom {name:?}")
        })?;
    }
    ensure(system.fails(&context.certificate.statement, assignment)?, || {
        "the assignment breaks a hypothesis or satisfies the claim".into()
    })
}

impl<'a> System<'a> {
    /// A system without rules, if the precedence and the weights give an ordering.
    fn new(context: &'a Context<'a>, precedence: &'a [String], weights: Option<&'a [u32]>) -> Result<Self> {
        let operation = |term: &'a Term| {
            if let Term::Op(name, arguments) = term { Some((&name[..], arguments.len())) } else { None }
        };
        let arities: HashMap<_, _> = context.certificate.terms.iter().filter_map(operation).collect();
        let ranks: HashMap<_, _> = precedence.iter().map(|name| &name[..]).zip(0..).collect();
        let is_whole = ranks.len() == precedence.len() && arities.keys().all(|name| ranks.contains_key(name));
        ensure(is_whole, || "the precedence must list each operation once".into())?;
        // A name that no term has is a constant.
        let arity = |rank: usize| arities.get(&precedence[rank][..]).copied().unwrap_or(0);
        let is_admissible =
            |(rank, &weight): (usize, &u32)| weight > 0 || (rank + 1 == precedence.len() && arity(rank) == 1);
        ensure(
            weights.is_none_or(|weights| {
                weights.len() == precedence.len() && weights.iter().enumerate().all(is_admissible)
            }),
            || "each operation needs a weight, and only the greatest may weigh 0, if it is unary".into(),
        )?;
        let constants = (0..precedence.len()).filter(|&rank| arity(rank) == 0);
        let least = constants.min_by_key(|&rank| weights.map(|weights| weights[rank]));
        let least = Tree::leaf(Head::Operation(least.ok_or(Error::Invalid("there is no constant".into()))?));
        Ok(Self { order: Ordering { context, weights, is_ranked: false }, ranks, rules: Vec::new(), least })
    }

    fn tree(&self, index: TermIndex, depth: usize, variable: &mut impl FnMut(&'a str) -> Result<Tree>) -> Result<Tree> {
        let context = self.order.context;
        context.in_range(index).and(context.spend(16))?;
        match &context.certificate.terms[index as usize] {
            Term::Var(name) => variable(name),
            Term::Op(name, arguments) if depth < SIZE_LIMIT => Tree::new(
                Head::Operation(self.ranks[&name[..]]),
                arguments.iter().map(|&argument| self.tree(argument, depth + 1, variable)),
            ),
            _ => Err(Error::TooLarge),
        }
    }

    /// Two terms, whose variables have even numbers.
    fn pair(&self, [a, b]: [TermIndex; 2]) -> Result<[Tree; 2]> {
        let mut numbers = HashMap::new();
        let mut variable = |name| {
            let next = 2 * numbers.len();
            Ok(Tree::leaf(Head::Variable(*numbers.entry(name).or_insert(next))))
        };
        Ok([self.tree(a, 0, &mut variable)?, self.tree(b, 0, &mut variable)?])
    }

    /// Rewrites innermost first, by the first rule that makes the term smaller.
    fn normal_form(&self, mut term: Tree, order: Ordering, depth: usize) -> Result<Tree> {
        if depth >= SIZE_LIMIT {
            return Err(Error::TooLarge);
        }
        'rewriting: loop {
            order.context.spend((16 + self.rules.len() / 4) * term.size)?;
            term = Tree::new(
                term.head,
                term.arguments.into_iter().map(|argument| self.normal_form(argument, order, depth + 1)),
            )?;
            for Rule { left, right, is_oriented } in &self.rules {
                let mut values = BTreeMap::new();
                if left.size <= term.size && left.matches(&term, &mut values) {
                    let result = right
                        .instance(&|variable| values.get(&variable).map_or(&self.least, |value| *value).clone())?;
                    if *is_oriented || order.greater(&term, &result)? {
                        term = result;
                        continue 'rewriting;
                    }
                }
            }
            return Ok(term);
        }
    }

    /// Whether the terms are the same, or differ by one instance of a rule, in either direction, at one place.
    fn are_adjacent(&self, s: &Tree, t: &Tree) -> Result<bool> {
        self.order.context.spend((1 + self.rules.len()) * (s.size + t.size))?;
        let turns = |Rule { left, right, .. }: &Rule, from, to| {
            let mut values = BTreeMap::new();
            left.matches(from, &mut values) && right.matches(to, &mut values)
        };
        if s == t || self.rules.iter().any(|rule| turns(rule, s, t) || turns(rule, t, s)) {
            return Ok(true);
        }
        match Vec::from_iter(s.arguments.iter().zip(&t.arguments).filter(|(a, b)| a != b))[..] {
            [(a, b)] if s.head == t.head => self.are_adjacent(a, b),
            _ => Ok(false),
        }
    }

    /// Whether each ground instance is joinable: at once, or in each case of how the variables' values compare.
    fn joins(&self, [s, t]: [Tree; 2]) -> Result<bool> {
        let [s, t] = [self.normal_form(s, self.order, 0)?, self.normal_form(t, self.order, 0)?];
        if self.are_adjacent(&s, &t)? {
            return Ok(true);
        }
        let variables = Vec::from_iter(BTreeSet::from_iter(s.variables().chain(t.variables())));
        if variables.len() > CASE_VARIABLES {
            return Ok(false);
        }
        // Each variable joins a class of equal ones, or makes a new class at some place among them.
        let mut cases: Vec<Vec<Vec<usize>>> = vec![Vec::new()];
        for &variable in &variables {
            let extended = |classes: &Vec<Vec<usize>>, place: usize| {
                let mut classes = classes.clone();
                if place % 2 == 1 {
                    classes[place / 2].push(variable)
                } else {
                    classes.insert(place / 2, vec![variable])
                }
                classes
            };
            cases = cases
                .iter()
                .flat_map(|classes| (0..=2 * classes.len()).map(move |place| extended(classes, place)))
                .collect();
            self.order.context.spend(256 * cases.len())?;
        }
        let order = Ordering { is_ranked: true, ..self.order };
        cases.iter().try_fold(true, |all, classes| {
            let rank = |variable| {
                Tree::leaf(Head::Variable(classes.iter().take_while(|class| !class.contains(&variable)).count()))
            };
            let form = |side: &Tree| self.normal_form(side.instance(&rank)?, order, 0);
            Ok(all && self.are_adjacent(&form(&s)?, &form(&t)?)?)
        })
    }

    /// Checks the critical pairs in which `inner` rewrites a subterm of the left side of `outer`.
    fn overlap(&self, outer: &Rule, inner: &Rule) -> Result {
        let (order, apart) = (self.order, |variable: usize| Tree::leaf(Head::Variable(variable + 1)));
        let [left, right] = [inner.left.instance(&apart)?, inner.right.instance(&apart)?];
        order.context.spend(16 * (left.size + right.size + outer.left.size))?;
        for (position, subterm) in
            outer.left.subterms().enumerate().filter(|(_, tree)| matches!(tree.head, Head::Operation(_)))
        {
            let may_unify = subterm.head == left.head || matches!(left.head, Head::Variable(_));
            let Some(values) = may_unify.then(|| subterm.unifier(&left, order.context)).transpose()?.flatten() else {
                continue;
            };
            let [peak, result, redex, contractum] =
                [&outer.left, &outer.right, &left, &right].map(|tree| tree.under(&values));
            let (peak, result, redex, contractum) = (peak?, result?, redex?, contractum?);
            // Unless both steps can make a term smaller, there is no peak.
            if peak != result
                && redex != contractum
                && !order.greater(&result, &peak)?
                && !order.greater(&contractum, &redex)?
            {
                let other = outer.left.replaced(position, &right)?.under(&values)?;
                ensure(self.joins([result, other])?, || "a critical pair is not joinable".into())?;
            }
        }
        Ok(())
    }

    /// Whether an axiom without hypotheses holds for all values of its variables.
    fn is_valid(&self, formula: &Formula) -> Result<bool> {
        match formula {
            Formula::Eq(a, b) => self.joins(self.pair([*a, *b])?),
            Formula::And(_) | Formula::Forall(..) => {
                formula.parts().iter().try_fold(true, |all, part| Ok(all && self.is_valid(part)?))
            }
            _ => self.truth(formula, &BTreeMap::new()),
        }
    }

    fn fails(&self, clause: &Clause, assignment: &BTreeMap<String, TermIndex>) -> Result<bool> {
        let claim = self.truth(&clause.claim, assignment)?;
        clause.hypotheses.iter().try_fold(!claim, |all, hypothesis| Ok(all & self.truth(hypothesis, assignment)?))
    }

    /// The truth of a formula without quantifiers, each of whose variables has a ground term.
    fn truth(&self, formula: &Formula, assignment: &BTreeMap<String, TermIndex>) -> Result<bool> {
        let (truth, unassigned) =
            (|part| self.truth(part, assignment), |name: &str| Error::Invalid(format!("{name:?} has no value")));
        let mut value = |name| {
            self.tree(*assignment.get(name).ok_or_else(|| unassigned(name))?, 0, &mut |inner| Err(unassigned(inner)))
        };
        match formula {
            Formula::Eq(a, b) => {
                let mut form = |side| self.normal_form(self.tree(side, 0, &mut value)?, self.order, 0);
                Ok(form(*a)? == form(*b)?)
            }
            Formula::Not(body) => Ok(!truth(body)?),
            Formula::And(parts) => parts.iter().try_fold(true, |all, part| Ok(all & truth(part)?)),
            Formula::Or(parts) => parts.iter().try_fold(false, |any, part| Ok(any | truth(part)?)),
            Formula::Iff(parts) => Ok(truth(&parts[0])? == truth(&parts[1])?),
            _ => Err(Error::Invalid("rewrite rules cannot settle this quantifier or predicate".into())),
        }
    }
}
