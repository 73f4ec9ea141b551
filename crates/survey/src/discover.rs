//! The shortest laws of some finite algebras, and one that tells them from others.
//!
//! Terms are built from short to long, from the first term for each term function alone (Claessen, Smallbone and
//! Hughes, "QuickSpec"). A later term with the same function gives an identity. Those identities imply every other
//! whose sides are no longer, since they rewrite each side to the first term of its function.

use crate::shape::Shape;
use hashbrown::{HashMap, HashSet};
use ortho_logic::{Arena, Clause, Formula, Node, Problem, Substitution, Term};
use ortho_portfolio::{Limits, Verdict, solve};
use ortho_structures::free::subpower::{Block, Operation, Repeat, Subpower};
use ortho_structures::model::Model;
use ortho_support::bits;
use ortho_support::meter::{Meter, Stop};
use ortho_support::parallel;
use std::collections::BTreeMap;

/// The work of deciding whether a law follows from the earlier ones. One that is left open is listed.
const DERIVATION_WORK: u64 = 100_000_000;
/// The laws that are put to the prover at once. Those after a new one have to be asked again.
const BATCH: usize = 16;

/// The language of the laws, and what is taken for granted.
#[derive(Clone)]
pub struct Setting {
    /// The theory and the axioms. Its goal is ignored.
    pub class: Problem,
    pub operations: Vec<Operation>,
}

#[derive(Clone, Copy)]
pub struct Bounds {
    pub variables: usize,
    /// The most operations on each side of an identity. Constants do not count.
    pub size: usize,
    /// The most operations in all of a quasi-identity with one hypothesis, if those are wanted.
    pub quasi: Option<usize>,
}

/// A law that holds in all of some algebras, and fails in one of some others.
pub struct Separation {
    pub arena: Arena,
    pub law: Clause,
    /// The position of the one in which it fails, and where it does.
    pub algebra: usize,
    pub assignment: BTreeMap<String, usize>,
}

fn identity(left: Term, right: Term) -> Clause {
    Clause::new("", Vec::new(), Formula::Eq(left, right))
}

impl Setting {
    fn variables(&self, count: usize) -> (Arena, Vec<Term>) {
        let mut arena = self.class.arena.clone();
        let is_operation = |name: &String| {
            self.operations
                .iter()
                .any(|operation| matches!(operation.0, Node::Op(symbol, _) if arena.name(symbol) == name))
        };
        let names = "xyzuw".chars().map(String::from).chain((1..).map(|number| format!("x{number}")));
        let names = Vec::from_iter(names.filter(|name| !is_operation(name)).take(count));
        let variables = names.iter().map(|name| arena.var(name)).collect();
        (arena, variables)
    }

    /// The law with its variables named in the order of their appearance, and the old variable for each.
    fn tidied(arena: &mut Arena, law: &Clause, variables: &[Term]) -> (Clause, Vec<Term>) {
        let (old, terms) = (law.free_variables(arena), arena.subterms(law.terms()));
        let mut images = HashMap::from_iter(old.iter().copied().zip(variables.iter().copied()));
        arena.substitute(&terms, &mut images);
        (law.map(&|term| images[&term]), old)
    }

    /// Every identity and quasi-identity within the bounds follows from these, which stand with the shortest first.
    fn candidates(&self, algebras: &[Model], bounds: Bounds, meter: &mut Meter) -> Result<(Arena, Vec<Clause>), Stop> {
        let (arena, variables) = self.variables(bounds.variables);
        let blocks = every_assignment(algebras, bounds.variables, meter)?;
        let mut repeats = Vec::new();
        let mut note = |arena: &mut Arena, repeat: Repeat| {
            repeats.push((arena.rebuild(repeat.operation, repeat.arguments), repeat.element));
        };
        let mut terms = Subpower::new(arena, &self.operations, &variables, [&blocks, &[]], &mut note);
        while terms.levels.len() <= bounds.size.max(bounds.quasi.unwrap_or(0)) {
            terms.grow(meter, &mut note)?;
        }
        let mut lengths = Vec::with_capacity(terms.arena.len());
        for term in terms.arena.terms() {
            let arguments = terms.arena.arguments(term);
            lengths.push(
                arguments.iter().map(|argument| lengths[argument.index()]).sum::<usize>()
                    + usize::from(!arguments.is_empty()),
            );
        }
        let identities = repeats.into_iter().filter(|repeat| lengths[repeat.0.index()] <= bounds.size);
        let mut laws = Vec::from_iter(identities.map(|(term, element)| identity(term, terms.terms[element])));
        laws.extend(bounds.quasi.map(|size| quasi_identities(&terms, size, meter)).transpose()?.into_iter().flatten());
        // Of equally long laws, the one with more variables is the more general.
        let arena = &mut terms.arena;
        laws.sort_by_cached_key(|law| {
            let sides = law.terms().into_iter().map(|side| lengths[side.index()]);
            let longest = if law.hypotheses.is_empty() { sides.clone().max() } else { Some(usize::MAX) };
            (longest, sides.sum::<usize>(), std::cmp::Reverse(law.free_variables(arena).len()))
        });
        let (mut seen, mut distinct) = (HashSet::new(), Vec::new());
        for law in laws {
            meter.spend(2000)?;
            let law = Self::tidied(arena, &law, &variables).0;
            distinct.extend(seen.insert(law.clone()).then_some(law));
        }
        Ok((terms.arena, distinct))
    }

    /// Hands `sink` the laws of the algebras that are not derived from the axioms and the earlier ones, the shortest
    /// first. It is also told whether a countermodel shows that the law does not follow from them.
    pub fn laws<E: From<Stop>>(
        &self,
        algebras: &[Model],
        bounds: Bounds,
        (limits, jobs): (&Limits, usize),
        mut sink: impl FnMut(&Arena, &Clause, bool) -> Result<(), E>,
    ) -> Result<(), E> {
        let meter = &mut limits.meter();
        let (arena, candidates) = self.candidates(algebras, bounds, meter)?;
        let (mut known, mut waiting) = (self.class.axioms.clone(), candidates.iter().peekable());
        let mut batch = Vec::new();
        while !batch.is_empty() || waiting.peek().is_some() {
            let is_new = |law: &&Clause| !known.iter().any(|general| is_instance(&arena, general, law));
            batch.extend(waiting.by_ref().filter(is_new).take(BATCH - batch.len()));
            let timeout = meter.time_left().unwrap_or(limits.timeout);
            let each = Limits { work: DERIVATION_WORK, timeout, shrinks: false, ..limits.clone() };
            let ask = |(place, law): (usize, &&Clause)| {
                let goal = Clause { name: "law".into(), ..Clause::clone(law) };
                (
                    place,
                    solve(Problem::extract(self.class.theory, &arena, &known, &goal).into(), false, &Vec::new, &each),
                )
            };
            let first_open =
                parallel::ordered(batch.iter().enumerate(), jobs, ask, |(place, answer)| match answer.verdict {
                    Verdict::Proved(_) => Ok(()),
                    other => Err((place, matches!(other, Verdict::Refuted(_)))),
                });
            meter.check()?;
            let Err((place, is_independent)) = first_open else {
                batch.clear();
                continue;
            };
            let name = format!("law_{}", known.len() - self.class.axioms.len() + 1);
            known.push(Clause { name, ..batch[place].clone() });
            sink(&arena, &known[known.len() - 1], is_independent)?;
            batch.drain(..=place);
        }
        Ok(())
    }

    /// The first identity of the blocks that fails in a spectator, among terms of at most this many operations.
    fn first_difference(
        &self,
        [blocks, spectators]: [&[Block]; 2],
        size: usize,
        meter: &mut Meter,
    ) -> Result<Option<Separation>, Stop> {
        let (arena, variables) = self.variables(spectators[0].generators.len());
        // The shorter side has the first element.
        let best = std::cell::Cell::new(None);
        let mut note = |arena: &mut Arena, Repeat { operation, arguments, element, difference }: Repeat| {
            if let Some(place) = difference.filter(|_| best.get().is_none_or(|(known, _, _)| element < known)) {
                best.set(Some((element, arena.rebuild(operation, arguments), place)));
            }
        };
        let mut terms = Subpower::new(arena, &self.operations, &variables, [blocks, spectators], &mut note);
        while best.get().is_none() && terms.levels.len() <= size && !terms.is_closed() {
            terms.grow(meter, &mut note)?;
        }
        let Some((element, term, (block, column))) = best.get() else { return Ok(None) };
        let (mut arena, algebra) = (terms.arena, block - blocks.len());
        let (law, old) = Self::tidied(&mut arena, &identity(term, terms.terms[element]), &variables);
        let value = |old: &Term| {
            let generator = variables.iter().position(|variable| variable == old).unwrap_or(0);
            spectators[algebra].generators[generator][column].into()
        };
        let assignment =
            variables.iter().map(|&variable| arena.name_of(variable).to_owned()).zip(old.iter().map(value)).collect();
        Ok(Some(Separation { arena, law, algebra, assignment }))
    }

    /// An identity of the algebras that fails in one of the others. It is a shortest one within the bounds, if they allow
    /// any. There is none just if the others all lie in the variety that the algebras generate.
    pub fn separate(
        &self,
        [algebras, others]: [&[Model]; 2],
        bounds: Bounds,
        meter: &mut Meter,
    ) -> Result<Option<Separation>, Stop> {
        let [ours, theirs] = [algebras, others].map(|all| every_assignment(all, bounds.variables, meter));
        if let Some(found) = self.first_difference([&ours?, &theirs?], bounds.size, meter)? {
            return Ok(Some(found));
        }
        // An algebra is in the variety just if it is an image of the free algebra, with its generators as the values.
        for (place, algebra) in others.iter().enumerate() {
            let generators = self.generators(algebra, meter)?;
            let ours = every_assignment(algebras, generators.len(), meter)?;
            if let Some(found) = self.first_difference([&ours, &[Block { algebra, generators }]], usize::MAX, meter)? {
                return Ok(Some(Separation { algebra: place, ..found }));
            }
        }
        Ok(None)
    }

    /// Few elements that generate an algebra, each as one column. Each is the one that adds most, and is dropped again
    /// if the later ones do without it.
    fn generators(&self, algebra: &Model, meter: &mut Meter) -> Result<Vec<Vec<u16>>, Stop> {
        let mut reach = |generators: &[Vec<u16>]| {
            let (arena, variables) = self.variables(generators.len());
            let block = [Block { algebra, generators: generators.to_vec() }];
            let mut closure = Subpower::new(arena, &self.operations, &variables, [&block, &[]], &mut |_, _| {});
            while !closure.is_closed() && closure.terms.len() < algebra.size {
                closure.grow(meter, &mut |_, _| {})?;
            }
            Ok(closure.terms.len())
        };
        let (mut chosen, mut reached) = (Vec::new(), 0);
        while reached < algebra.size {
            let options = (0..algebra.size as u16).map(|element| [&chosen[..], &[vec![element]]].concat());
            let rated = options.map(|longer| Ok((reach(&longer)?, longer))).collect::<Result<Vec<_>, Stop>>()?;
            (reached, chosen) = rated.into_iter().max().unwrap_or_default();
        }
        for place in (0..chosen.len()).rev() {
            let fewer = [&chosen[..place], &chosen[place + 1..]].concat();
            if !fewer.is_empty() && reach(&fewer)? == algebra.size {
                chosen = fewer;
            }
        }
        Ok(chosen)
    }
}

fn every_assignment<'a>(algebras: &'a [Model], variables: usize, meter: &mut Meter) -> Result<Vec<Block<'a>>, Stop> {
    algebras.iter().map(|algebra| Block::of_assignments(algebra, variables, |_| true, meter)).collect()
}

/// Whether the law is an instance of an identity, read in either direction.
fn is_instance(arena: &Arena, general: &Clause, law: &Clause) -> bool {
    let (Formula::Eq(a, b), Formula::Eq(s, t), []) = (&general.claim, &law.claim, &general.hypotheses[..]) else {
        return false;
    };
    [[(*a, *s), (*b, *t)], [(*a, *t), (*b, *s)]]
        .iter()
        .any(|pairs| Substitution::default().extended(arena, pairs).is_some())
}

/// The true implications between equations of first terms that have at most `size` operations in all.
fn quasi_identities(terms: &Subpower, size: usize, meter: &mut Meter) -> Result<Vec<Clause>, Stop> {
    // Each equation, with its length and the columns in which it holds.
    let mut equations = Vec::new();
    for left in 0..terms.levels[size] {
        for right in (0..left).take_while(|&right| terms.length(left) + terms.length(right) <= size) {
            let [a, b] = [left, right].map(|element| terms.tuple(element));
            meter.spend(a.len()).and(meter.fits(equations.len() * (64 + a.len() / 8)))?;
            let holding = bits::set_of(a.len(), (0..a.len()).filter(|&column| a[column] == b[column]));
            equations.push((
                terms.length(left) + terms.length(right),
                Formula::Eq(terms.terms[left], terms.terms[right]),
                holding,
            ));
        }
    }
    equations.sort_by_key(|equation| equation.0);
    let (mut laws, mut shapes) = (Vec::new(), HashSet::new());
    for (length, hypothesis, holding) in &equations {
        // Of the hypotheses that differ in the names of variables, one is enough.
        if !shapes.insert(Shape::of(&terms.arena, hypothesis)) {
            continue;
        }
        for (_, claim, wider) in equations.iter().take_while(|claim| length + claim.0 <= size) {
            meter.spend(5)?;
            let is_law = claim != hypothesis && bits::is_subset(holding, wider);
            laws.extend(is_law.then(|| Clause::new("", vec![hypothesis.clone()], claim.clone())));
        }
    }
    Ok(laws)
}
