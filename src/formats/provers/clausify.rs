//! From formulas to clauses of equations, by Skolemization and distribution.

use super::parse::{Head, Tree};
use super::{Input, Role};
use crate::support::text::excerpt;
use crate::term::{Arena, Term};
use hashbrown::HashMap;

/// Literals that distribution may produce in all, and predicates that may define each other.
const LITERAL_LIMIT: usize = 200_000;
const DEFINITION_DEPTH: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal {
    pub is_positive: bool,
    pub sides: [Term; 2],
}

/// A disjunction. Every symbol of the file is an `op`, and every variable is universal.
#[derive(Clone, Debug)]
pub struct Disjunction {
    pub name: String,
    pub literals: Vec<Literal>,
    pub is_from_goal: bool,
}

/// The values of the variables in scope, and the universal ones among them.
#[derive(Clone, Default)]
struct Scope<'a> {
    values: HashMap<&'a str, Term>,
    universal: Vec<Term>,
    definitions: usize,
}

#[derive(Default)]
pub struct Clausifier<'a> {
    pub arena: Arena,
    /// For each predicate that an equivalence defines, its parameters and its body.
    predicates: HashMap<(&'a str, usize), (Vec<&'a str>, &'a Tree)>,
    fresh: usize,
    literals: usize,
}

fn free_variables<'a>(tree: &'a Tree, bound: &mut Vec<&'a str>, found: &mut Vec<&'a str>) {
    let outer = bound.len();
    match &tree.head {
        Head::Variable(name) if !bound.contains(&name.as_str()) && !found.contains(&name.as_str()) => found.push(name),
        Head::Forall(name) | Head::Exists(name) => bound.push(name),
        _ => {}
    }
    tree.parts.iter().for_each(|part| free_variables(part, bound, found));
    bound.truncate(outer);
}

fn free(tree: &Tree) -> Vec<&str> {
    let mut found = Vec::new();
    free_variables(tree, &mut Vec::new(), &mut found);
    found
}

/// The two parts of an assumption `not a or b`, in any order and under any universal quantifiers.
fn implication(input: &Input) -> Option<[&Tree; 2]> {
    let formula = under_quantifiers(&input.formula);
    let (Head::Or, [a, b], Role::Assumption) = (&formula.head, &formula.parts[..], input.role) else { return None };
    [(a, b), (b, a)]
        .into_iter()
        .find(|(premise, _)| premise.head == Head::Not)
        .map(|(premise, rest)| [&premise.parts[0], rest])
}

fn under_quantifiers(mut formula: &Tree) -> &Tree {
    while let Head::Forall(_) = formula.head {
        formula = &formula.parts[0];
    }
    formula
}

/// Joins each implication from a predicate and its converse into an equivalence, which may define it.
pub fn with_equivalences(inputs: &[Input]) -> Vec<Input> {
    let mut places: HashMap<_, _> =
        inputs.iter().enumerate().filter_map(|(place, input)| Some((implication(input)?, place))).collect();
    let mut joined: Vec<_> = inputs.iter().cloned().map(Some).collect();
    for (place, input) in inputs.iter().enumerate() {
        if let Some([predicate, body]) = implication(input).filter(|[a, b]| !a.name().is_empty() && a != b)
            && joined[place].is_some()
            && let Some(converse) = places.remove(&[body, predicate])
        {
            let formula = Tree::new(Head::Iff, vec![predicate.clone(), body.clone()], input.formula.span);
            (joined[place], joined[converse]) = (Some(Input { formula, ..input.clone() }), None);
        }
    }
    joined.into_iter().flatten().collect()
}

type Clauses = Vec<Vec<Literal>>;

impl<'a> Clausifier<'a> {
    /// Whether a formula mentions `name`, itself or through definitions.
    fn depends(&self, formula: &Tree, name: &str) -> bool {
        let (mut open, mut seen) = (vec![formula], hashbrown::HashSet::new());
        while let Some(tree) = open.pop() {
            let key = (tree.name(), tree.parts.len());
            if key.0 == name {
                return true;
            }
            open.extend(&tree.parts);
            open.extend(self.predicates.get(&key).filter(|_| seen.insert(key)).map(|definition| definition.1));
        }
        false
    }

    /// Takes `p(x, y) <=> body` as the definition of `p`. False if the formula is no such thing.
    pub fn define(&mut self, input: &'a Input) -> bool {
        let formula = under_quantifiers(&input.formula);
        let (Head::Iff, [left, right], Role::Assumption) = (&formula.head, &formula.parts[..], input.role) else {
            return false;
        };

        [(left, right), (right, left)].into_iter().any(|(head, body)| {
            let parameters = free(head);
            let is_general = parameters.len() == head.parts.len()
                && head.parts.iter().all(|part| matches!(part.head, Head::Variable(_)));
            !head.name().is_empty()
                && is_general
                && !self.depends(body, head.name())
                && free(body).iter().all(|variable| parameters.contains(variable))
                && self.predicates.try_insert((head.name(), parameters.len()), (parameters, body)).is_ok()
        })
    }

    fn term(&mut self, tree: &Tree, scope: &Scope) -> Result<Term, String> {
        let name = match &tree.head {
            Head::Variable(name) => return Ok(scope.values[name.as_str()]),
            Head::Name(name) => name,
            // LADR has one symbol for negation and for a function.
            Head::Not => "-",
            _ => return Err("has a formula where a term belongs".into()),
        };
        let arguments = tree.parts.iter().map(|part| self.term(part, scope)).collect::<Result<Vec<_>, _>>()?;
        let symbol = self.arena.symbol(&format!("{name}/{}", arguments.len()));
        Ok(self.arena.op(symbol, &arguments))
    }

    fn bind(&mut self, name: &'a str, is_universal: bool, scope: &mut Scope<'a>) {
        self.fresh += 1;
        let value = if is_universal {
            let is_taken = scope.universal.iter().any(|&variable| self.arena.name_of(variable) == name);
            let variable = self.arena.var(&if is_taken { format!("{name}/{}", self.fresh) } else { name.to_owned() });
            scope.universal.push(variable);
            variable
        } else {
            let symbol = self.arena.symbol(&format!("{name}/skolem{}", self.fresh));
            self.arena.op(symbol, &scope.universal)
        };
        scope.values.insert(name, value);
    }

    /// The conjunction or the disjunction of the parts, each with its sign.
    fn combined(
        &mut self,
        parts: impl Iterator<Item = (&'a Tree, bool)>,
        is_conjunction: bool,
        scope: &Scope<'a>,
    ) -> Result<Clauses, String> {
        let (mut clauses, mut scope) = (if is_conjunction { Vec::new() } else { vec![Vec::new()] }, scope.clone());
        for (part, sign) in parts {
            let own = self.clauses(part, sign, &scope)?;
            if is_conjunction {
                clauses.extend(own);
                continue;
            }
            // The next part must not reuse the variables that this one bound.
            let bound = self.arena.variables(own.iter().flatten().flat_map(|literal| literal.sides));
            scope
                .universal
                .extend(bound.into_iter().filter(|variable| !scope.universal.contains(variable)).collect::<Vec<_>>());
            let size = |clauses: &Clauses| clauses.iter().map(|clause| 1 + clause.len()).sum::<usize>();
            self.spend(size(&clauses) * own.len() + size(&own) * clauses.len())?;
            clauses = clauses.iter().flat_map(|old| own.iter().map(move |new| [&old[..], new].concat())).collect();
        }
        Ok(clauses)
    }

    fn spend(&mut self, literals: usize) -> Result<(), String> {
        self.literals += literals;
        if self.literals > LITERAL_LIMIT {
            Err(format!("takes the clauses past {LITERAL_LIMIT} literals"))
        } else {
            Ok(())
        }
    }

    fn clauses(&mut self, tree: &'a Tree, sign: bool, scope: &Scope<'a>) -> Result<Clauses, String> {
        self.spend(1)?;
        let parts = &tree.parts;
        match &tree.head {
            Head::Equal => Ok(vec![vec![Literal {
                is_positive: sign,
                sides: [self.term(&parts[0], scope)?, self.term(&parts[1], scope)?],
            }]]),
            Head::Not => self.clauses(&parts[0], !sign, scope),
            Head::And | Head::Or => {
                self.combined(parts.iter().map(|part| (part, sign)), sign == (tree.head == Head::And), scope)
            }
            Head::Iff => {
                let mut half = |first: bool| {
                    self.combined([(&parts[0], first), (&parts[1], first != sign)].into_iter(), false, scope)
                };
                Ok([half(false)?, half(true)?].concat())
            }
            Head::Forall(name) | Head::Exists(name) => {
                let mut inner = scope.clone();
                self.bind(name, sign == matches!(tree.head, Head::Forall(_)), &mut inner);
                self.clauses(&parts[0], sign, &inner)
            }
            Head::Name(name) | Head::Variable(name) => {
                let definition = self
                    .predicates
                    .get(&(name.as_str(), parts.len()))
                    .filter(|_| scope.definitions < DEFINITION_DEPTH)
                    .cloned();
                let (parameters, body) = definition.ok_or(format!(
                    "has the predicate `{}`, which no equivalence defines by equations",
                    excerpt(name)
                ))?;
                let values = parameters
                    .into_iter()
                    .zip(parts)
                    .map(|(name, part)| Ok((name, self.term(part, scope)?)))
                    .collect::<Result<_, String>>()?;
                self.clauses(
                    body,
                    sign,
                    &Scope { values, universal: scope.universal.clone(), definitions: scope.definitions + 1 },
                )
            }
        }
    }

    fn named(input: &Input, clauses: Result<Clauses, String>) -> Result<Vec<Disjunction>, String> {
        let clauses = clauses.map_err(|cause| format!("`{}` {cause}", excerpt(&input.name)))?;
        Ok(clauses
            .into_iter()
            .map(|literals| Disjunction {
                name: input.name.clone(),
                literals,
                is_from_goal: input.role != Role::Assumption,
            })
            .collect())
    }

    fn closure(&mut self, input: &'a Input, is_universal: bool) -> Scope<'a> {
        let mut scope = Scope::default();
        free(&input.formula).into_iter().for_each(|name| self.bind(name, is_universal, &mut scope));
        scope
    }

    pub fn assumption(&mut self, input: &'a Input) -> Result<Vec<Disjunction>, String> {
        let scope = self.closure(input, true);
        Self::named(input, self.clauses(&input.formula, true, &scope))
    }

    /// The ways in which a goal can fail. An equivalence has two, which keeps each a Horn problem.
    pub fn denials(&mut self, input: &'a Input) -> Result<Vec<Vec<Disjunction>>, String> {
        let (scope, mut cases) = (self.closure(input, false), Vec::new());
        let mut open = vec![(&input.formula, scope)];
        while let Some((tree, mut scope)) = open.pop() {
            match &tree.head {
                Head::Forall(name) => {
                    self.bind(name, false, &mut scope);
                    open.push((&tree.parts[0], scope));
                }
                Head::And if !tree.parts.is_empty() => {
                    open.extend(tree.parts.iter().rev().map(|part| (part, scope.clone())))
                }
                Head::Iff => cases.extend(
                    [true, false].map(|first| self.combined(tree.parts.iter().zip([first, !first]), true, &scope)),
                ),
                _ => cases.push(self.clauses(tree, false, &scope)),
            }
        }
        cases.into_iter().map(|case| Self::named(input, case)).collect()
    }
}
