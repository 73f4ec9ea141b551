//! Countermodels given by tables: the theory and the axioms are tried on every assignment.

use crate::context::{Context, sides, subterms};
use crate::error::{Error, Result, ensure};
use crate::format::{Clause, Formula, Term, TermIndex};
use std::collections::{BTreeMap, BTreeSet, HashMap};

const SIZE_LIMIT: usize = 1024;
const VARIABLE_LIMIT: usize = 64;

type Tables = BTreeMap<String, Vec<u32>>;

struct Algebra<'a> {
    context: &'a Context<'a>,
    size: usize,
    tables: &'a Tables,
    operations: &'a Tables,
    relations: &'a Tables,
    zero: usize,
    one: usize,
}

/// A formula whose names are resolved to tables and to slots of one array of values.
enum Test<'a> {
    /// Fills each slot from a table and its argument slots, then compares two slots.
    Equal(Vec<(usize, &'a [u32], Vec<usize>)>, usize, usize),
    Not(Box<Test<'a>>),
    Iff(Box<[Test<'a>; 2]>),
    All(Vec<Test<'a>>),
    Forall(usize, Box<Test<'a>>),
}

#[derive(Default)]
struct Slots<'a> {
    values: Vec<usize>,
    variables: HashMap<&'a str, usize>,
}

impl<'a> Slots<'a> {
    fn fresh(&mut self, value: usize) -> usize {
        self.values.push(value);
        self.values.len() - 1
    }

    fn variable(&mut self, name: &'a str) -> usize {
        let slot = self.variables.get(name).copied().unwrap_or_else(|| self.fresh(0));
        self.variables.insert(name, slot);
        slot
    }
}

pub fn check(
    context: &Context,
    size: u32,
    [tables, operations, relations]: [&Tables; 3],
    assignment: &BTreeMap<String, u32>,
) -> Result {
    let size = size as usize;
    ensure((1..=SIZE_LIMIT).contains(&size), || format!("the size must be from 1 to {SIZE_LIMIT}"))?;
    let mut entries = tables.values().chain(operations.values()).flatten().chain(assignment.values());
    if entries.any(|&entry| entry as usize >= size) || relations.values().flatten().any(|&truth| truth > 1) {
        return Err(Error::Malformed("an element is out of range".into()));
    }
    let mut algebra = Algebra { context, size, tables, operations, relations, zero: 0, one: 0 };
    if context.theory.semilattices {
        algebra.check_base_laws()?;
    }
    let certificate = context.certificate;
    for law in &context.laws {
        ensure(algebra.satisfies(&context.law_terms, law)?, || format!("the model breaks the {} law", law.name))?;
    }
    for axiom in &certificate.axioms {
        ensure(algebra.satisfies(&certificate.terms, axiom)?, || {
            format!("the model breaks the axiom {:?}", axiom.name)
        })?;
    }
    let mut slots = Slots::default();
    for (test, free) in algebra.failure_conditions(&certificate.terms, &certificate.statement, &mut slots)? {
        for name in free {
            let value = assignment.get(name).ok_or_else(|| Error::Invalid(format!("{name:?} has no value")))?;
            slots.values[slots.variables[name]] = *value as usize;
        }
        let fails = algebra.passes(&test, &mut slots.values)?;
        ensure(fails, || "the assignment breaks a hypothesis or satisfies the claim".into())?;
    }
    Ok(())
}

/// Stops at the first failure, since work that is skipped is not counted.
fn all(mut outcomes: impl Iterator<Item = Result<bool>>) -> Result<bool> {
    outcomes.find(|outcome| !matches!(outcome, Ok(true))).unwrap_or(Ok(true))
}

impl<'a> Algebra<'a> {
    fn table(&self, among: &'a Tables, name: &str, arity: usize) -> Result<&'a [u32]> {
        let table = among.get(name).filter(|table| Some(table.len()) == self.size.checked_pow(arity as u32));
        table.map(Vec::as_slice).ok_or_else(|| Error::Malformed(format!("no table of the right size for {name:?}")))
    }

    /// The laws that proofs use without naming them. Finds the bounds on the way.
    fn check_base_laws(&mut self) -> Result {
        let (n, theory) = (self.size, self.context.theory);
        let (meets, joins) = (self.table(self.tables, "meet", 2)?, self.table(self.tables, "join", 2)?);
        let meet = |x: usize, y: usize| meets[x * n + y] as usize;
        let join = |x: usize, y: usize| joins[x * n + y] as usize;
        let law = |name: &str, holds: &dyn Fn(usize, usize) -> bool| {
            ensure((0..n).all(|x| (0..n).all(|y| holds(x, y))), || format!("the model breaks {name}"))
        };
        self.context.spend(n * n * n)?;
        let (zero, one) = ((0..n).fold(0, meet), (0..n).fold(0, join));
        (self.zero, self.one) = (zero, one);
        law("commutativity", &|x, y| meet(x, y) == meet(y, x) && join(x, y) == join(y, x))?;
        law("idempotence", &|x, _| meet(x, x) == x && join(x, x) == x)?;
        law("associativity", &|x, y| {
            (0..n).all(|z| meet(meet(x, y), z) == meet(x, meet(y, z)) && join(join(x, y), z) == join(x, join(y, z)))
        })?;
        law("the bounds", &|x, _| join(x, zero) == x && meet(x, one) == x)?;
        law("absorption", &|x, y| !theory.lattice || (meet(x, join(x, y)) == x && join(x, meet(x, y)) == x))?;
        law("totality", &|x, y| !theory.total || [x, y].contains(&join(x, y)))?;
        if theory.complement {
            let complements = self.table(self.tables, "complement", 1)?;
            let not = |x: usize| complements[x] as usize;
            law("involution", &|x, _| not(not(x)) == x)?;
            law("De Morgan's law", &|x, y| not(meet(x, y)) == join(not(x), not(y)))?;
            law("the excluded middle", &|x, _| !theory.excluded_middle || join(x, not(x)) == one)?;
        }
        Ok(())
    }

    /// The hypotheses and the negated claim, each with its free variables.
    fn failure_conditions(
        &self,
        terms: &'a [Term],
        clause: &'a Clause,
        slots: &mut Slots<'a>,
    ) -> Result<Vec<(Test<'a>, BTreeSet<&'a str>)>> {
        let formulas = clause.hypotheses.iter().map(|formula| (formula, false)).chain([(&clause.claim, true)]);
        let compile = |(formula, negated)| {
            let mut free = BTreeSet::new();
            let test = self.compile(terms, formula, slots, &mut free)?;
            Ok((if negated { Test::Not(test.into()) } else { test }, free))
        };
        formulas.map(compile).collect()
    }

    fn compile(
        &self,
        terms: &'a [Term],
        formula: &'a Formula,
        slots: &mut Slots<'a>,
        free: &mut BTreeSet<&'a str>,
    ) -> Result<Test<'a>> {
        let not = |test: Test<'a>| Test::Not(test.into());
        Ok(match formula {
            Formula::Not(body) => not(self.compile(terms, body, slots, free)?),
            Formula::And(parts) | Formula::Or(parts) => {
                let tests =
                    parts.iter().map(|part| self.compile(terms, part, slots, free)).collect::<Result<Vec<_>>>()?;
                match formula {
                    Formula::And(_) => Test::All(tests),
                    _ => not(Test::All(tests.into_iter().map(not).collect())),
                }
            }
            Formula::Forall(name, body) | Formula::Exists(name, body) => {
                let mut inner = BTreeSet::new();
                let test = self.compile(terms, body, slots, &mut inner)?;
                free.extend(inner.into_iter().filter(|other| other != name));
                match formula {
                    Formula::Forall(..) => Test::Forall(slots.variable(name), test.into()),
                    _ => not(Test::Forall(slots.variable(name), not(test).into())),
                }
            }
            Formula::Iff(parts) => Test::Iff(
                [self.compile(terms, &parts[0], slots, free)?, self.compile(terms, &parts[1], slots, free)?].into(),
            ),
            Formula::Le(..) | Formula::Eq(..) | Formula::Holds(..) => {
                let roots = sides(formula);
                let mut slot_of: HashMap<TermIndex, usize> = HashMap::new();
                let mut code = Vec::new();
                for index in subterms(terms, &roots) {
                    let term = &terms[index as usize];
                    self.context.spend(256 * (1 + term.arguments().len()))?;
                    let arguments: Vec<_> = term.arguments().iter().map(|argument| slot_of[argument]).collect();
                    let mut apply = |among, name| {
                        let slot = slots.fresh(0);
                        code.push((slot, self.table(among, name, arguments.len())?, arguments.clone()));
                        Ok::<_, Error>(slot)
                    };
                    let slot = match term {
                        Term::Not(_) => apply(self.tables, "complement")?,
                        Term::Meet(_) => apply(self.tables, "meet")?,
                        Term::Join(_) => apply(self.tables, "join")?,
                        Term::Product(_) => apply(self.tables, "product")?,
                        Term::Residuum(_) => apply(self.tables, "residuum")?,
                        Term::Op(name, _) => apply(self.operations, name)?,
                        Term::Zero => slots.fresh(self.zero),
                        Term::One => slots.fresh(self.one),
                        Term::Var(name) => {
                            free.insert(name);
                            slots.variable(name)
                        }
                    };
                    slot_of.insert(index, slot);
                }
                let roots: Vec<_> = roots.iter().map(|root| slot_of[root]).collect();
                let (table, wanted) = match formula {
                    Formula::Holds(name, _) => (self.table(self.relations, name, roots.len())?, slots.fresh(1)),
                    Formula::Le(..) => (self.table(self.tables, "join", 2)?, roots[1]),
                    _ => return Ok(Test::Equal(code, roots[0], roots[1])),
                };
                let result = slots.fresh(0);
                code.push((result, table, roots));
                Test::Equal(code, result, wanted)
            }
        })
    }

    fn passes(&self, test: &Test, values: &mut [usize]) -> Result<bool> {
        self.context.spend(1)?;
        match test {
            Test::Equal(code, left, right) => {
                for (slot, table, arguments) in code {
                    self.context.spend(arguments.len() + 1)?;
                    values[*slot] = table[arguments.iter().fold(0, |cell, &a| cell * self.size + values[a])] as usize;
                }
                Ok(values[*left] == values[*right])
            }
            Test::Not(inner) => Ok(!self.passes(inner, values)?),
            Test::Iff(parts) => Ok(self.passes(&parts[0], values)? == self.passes(&parts[1], values)?),
            Test::All(parts) => all(parts.iter().map(|part| self.passes(part, values))),
            Test::Forall(slot, body) => {
                let outer = values[*slot];
                let holds = all((0..self.size).map(|value| {
                    values[*slot] = value;
                    self.passes(body, values)
                }));
                values[*slot] = outer;
                holds
            }
        }
    }

    /// Each hypothesis is tested as soon as its variables have values.
    fn satisfies(&self, terms: &'a [Term], clause: &'a Clause) -> Result<bool> {
        let mut slots = Slots::default();
        let mut bound: BTreeSet<&str> = BTreeSet::new();
        let mut levels: Vec<(Option<usize>, Vec<Test>)> = vec![(None, Vec::new())];
        for (test, free) in self.failure_conditions(terms, clause, &mut slots)? {
            let unbound = free.into_iter().filter(|name| bound.insert(name));
            levels.extend(unbound.map(|name| (Some(slots.variables[name]), Vec::new())));
            let last = levels.len() - 1;
            levels[last].1.push(test);
        }
        ensure(bound.len() <= VARIABLE_LIMIT, || format!("an axiom has more than {VARIABLE_LIMIT} variables"))?;
        let holds = levels.into_iter().rev().fold(None, |inner: Option<Test>, (slot, mut tests)| {
            tests.extend(inner.map(|holds| Test::Not(holds.into())));
            let holds = Test::Not(Test::All(tests).into());
            Some(match slot {
                Some(slot) => Test::Forall(slot, holds.into()),
                None => holds,
            })
        });
        holds.map_or(Ok(true), |holds| self.passes(&holds, &mut slots.values))
    }
}
