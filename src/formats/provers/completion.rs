//! Consequences of a file's equations, by ordered completion (Bachmair, Dershowitz and Plaisted).
//!
//! A short basis, such as Huntington's or McKenzie's, hides the laws by which a lattice is known.
//! Every equation here is a critical pair of earlier ones, rewritten by them, so it follows from the file.

use crate::support::meter::{Meter, Stop};
use crate::term::{Arena, Node, Symbol, Term};
use hashbrown::HashSet;
use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

/// Longer equations are dropped.
const LENGTH_LIMIT: usize = 40;
/// Numbers above this are free for new constants.
const SYMBOL_LIMIT: usize = 1000;

/// Variables come first in the order, and then symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Letter {
    Variable(u8),
    /// Its arity reversed, and its number.
    Symbol(Reverse<u8>, u16),
}

/// A term in prefix notation.
type Word = Vec<Letter>;
type Equation = [Word; 2];

/// The subterm at the start of `word`.
fn first(word: &[Letter]) -> &[Letter] {
    let (mut open, mut length) = (1, 0);
    while open > 0 {
        open += if let Letter::Symbol(arity, _) = word[length] { usize::from(arity.0) } else { 0 };
        (open, length) = (open - 1, length + 1);
    }
    &word[..length]
}

fn arguments(word: &[Letter]) -> impl Iterator<Item = &[Letter]> {
    let mut rest = &word[1..];
    std::iter::from_fn(move || (!rest.is_empty()).then(|| rest.split_off(..first(rest).len())).flatten())
}

/// Knuth and Bendix's order, in which every letter weighs the same.
fn is_greater(a: &[Letter], b: &[Letter]) -> bool {
    let count = |word: &[Letter], letter: &Letter| word.iter().filter(|own| *own == letter).count();
    let order = a.len().cmp(&b.len()).then(a[0].cmp(&b[0]));
    order.is_ge()
        && b.iter().all(|letter| matches!(letter, Letter::Symbol(..)) || count(a, letter) >= count(b, letter))
        && (order == Ordering::Greater
            || arguments(a).zip(arguments(b)).find(|(a, b)| a != b).is_some_and(|(a, b)| is_greater(a, b)))
}

/// The values of variables.
#[derive(Default)]
struct Bindings<'a>(Vec<(Letter, &'a [Letter])>);

impl<'a> Bindings<'a> {
    fn get(&self, letter: Letter) -> Option<&'a [Letter]> {
        self.0.iter().find(|binding| binding.0 == letter).map(|binding| binding.1)
    }

    /// Binds the pattern's variables so that it becomes the subterm at the start of `word`.
    fn matches(&mut self, pattern: &[Letter], mut word: &'a [Letter]) -> bool {
        pattern.iter().all(|&letter| {
            let part = if let Letter::Variable(_) = letter { first(word) } else { &word[..1] };
            word = &word[part.len()..];
            match letter {
                Letter::Symbol(..) => part[0] == letter,
                _ => self.get(letter).map_or_else(|| self.bind(letter, part), |known| known == part),
            }
        })
    }

    fn bind(&mut self, letter: Letter, value: &'a [Letter]) -> bool {
        self.0.push((letter, value));
        true
    }

    fn occurs(&self, variable: Letter, word: &[Letter]) -> bool {
        word.iter()
            .any(|&letter| letter == variable || self.get(letter).is_some_and(|value| self.occurs(variable, value)))
    }

    fn unifies(&mut self, a: &'a [Letter], b: &'a [Letter]) -> bool {
        match (a[0], b[0]) {
            _ if a == b => true,
            (Letter::Variable(_), _) if let Some(value) = self.get(a[0]) => self.unifies(value, b),
            (_, Letter::Variable(_)) if let Some(value) = self.get(b[0]) => self.unifies(a, value),
            (Letter::Variable(_), _) => !self.occurs(a[0], b) && self.bind(a[0], b),
            (_, Letter::Variable(_)) => self.unifies(b, a),
            (f, g) => f == g && arguments(a).zip(arguments(b)).all(|(a, b)| self.unifies(a, b)),
        }
    }

    /// Appends `word` under a unifier. False if it gets too long.
    fn resolve(&self, word: &[Letter], out: &mut Word) -> bool {
        word.iter().all(|&letter| match self.get(letter) {
            Some(value) => self.resolve(value, out),
            None => {
                out.push(letter);
                out.len() <= LENGTH_LIMIT
            }
        })
    }
}

/// The equation with its variables numbered from `start`, as they appear.
fn renamed(equation: &Equation, start: u8) -> Equation {
    let mut seen = Vec::new();
    let mut rename = |&letter: &Letter| match letter {
        Letter::Symbol(..) => letter,
        _ => {
            let place = seen.iter().position(|own| *own == letter).unwrap_or(seen.len());
            seen.extend((place == seen.len()).then_some(letter));
            Letter::Variable(start + place as u8)
        }
    };
    equation.each_ref().map(|side| side.iter().map(&mut rename).collect())
}

/// One direction of an equation.
struct Rule {
    sides: Equation,
    /// Every instance makes a term smaller.
    is_oriented: bool,
}

#[derive(Default)]
pub struct Completion {
    symbols: Vec<Symbol>,
    rules: Vec<Rule>,
    waiting: BinaryHeap<Reverse<(usize, usize, Equation)>>,
    seen: HashSet<Equation>,
    work: usize,
}

impl Completion {
    pub fn new(arena: &Arena, equations: impl Iterator<Item = [Term; 2]>) -> Self {
        let mut this = Self::default();
        for sides in equations {
            if let Some(equation) = this.equation(arena, sides) {
                this.offer(equation, 0);
            }
        }
        this
    }

    fn equation(&mut self, arena: &Arena, sides: [Term; 2]) -> Option<Equation> {
        let variables = arena.variables(sides);
        let [a, b] = sides.map(|side| self.word(arena, side, &variables));
        Some([a?, b?])
    }

    fn word(&mut self, arena: &Arena, root: Term, variables: &[Term]) -> Option<Word> {
        let (mut word, mut open) = (Vec::new(), vec![root]);
        while let Some(term) = open.pop().filter(|_| word.len() <= LENGTH_LIMIT) {
            open.extend(arena.arguments(term).iter().rev());
            word.push(if let Node::Op(symbol, _) = arena.node(term) {
                self.symbols
                    .extend((self.symbols.len() < SYMBOL_LIMIT && !self.symbols.contains(&symbol)).then_some(symbol));
                let number = self.symbols.iter().position(|own| *own == symbol)? as u16;
                Letter::Symbol(Reverse(arena.arguments(term).len().try_into().ok()?), number)
            } else {
                Letter::Variable(variables.iter().position(|own| *own == term)?.try_into().ok()?)
            });
        }
        (word.len() <= LENGTH_LIMIT).then_some(word)
    }

    fn offer(&mut self, mut equation: Equation, weight: usize) {
        equation.sort_by_key(|side| Reverse(side.len()));
        let equation = renamed(&equation, 0);
        if equation[0] != equation[1] && self.seen.insert(equation.clone()) {
            self.waiting.push(Reverse((weight, self.seen.len(), equation)));
        }
    }

    fn rewrite(rule: &Rule, word: &[Letter]) -> Option<Word> {
        let mut bindings = Bindings::default();
        (rule.sides[0][0] == word[0] && rule.sides[0].len() <= word.len() && bindings.matches(&rule.sides[0], word))
            .then_some(())?;
        let image =
            rule.sides[1].iter().flat_map(|letter| bindings.get(*letter).unwrap_or(std::slice::from_ref(letter)));
        // A variable that only the right side has would be captured.
        let is_bound = |letter: &Letter| matches!(letter, Letter::Symbol(..)) || bindings.get(*letter).is_some();
        Some(image.copied().collect::<Word>())
            .filter(|image| rule.is_oriented || (rule.sides[1].iter().all(is_bound) && is_greater(word, image)))
    }

    fn normal(&mut self, mut word: Word) -> Word {
        let mut place = word.len();
        while let Some(previous) = place.checked_sub(1) {
            let part = first(&word[previous..]);
            self.work += if part.len() > 1 { 8 * self.rules.len() } else { 0 };
            place = previous;
            if matches!(part[0], Letter::Symbol(..))
                && let Some(image) = self.rules.iter().find_map(|rule| Self::rewrite(rule, part))
            {
                let old = previous..previous + part.len();
                place += image.len();
                word.splice(old, image);
            }
        }
        word
    }

    /// Whether the two are an instance of a rule wherever they differ.
    fn is_known(&self, a: &[Letter], b: &[Letter]) -> bool {
        let is_instance = |rule: &Rule| {
            let mut bindings = Bindings::default();
            bindings.matches(&rule.sides[0], a) && bindings.matches(&rule.sides[1], b)
        };
        a == b
            || self.rules.iter().any(|rule| !rule.is_oriented && is_instance(rule))
            || (a[0] == b[0] && arguments(a).zip(arguments(b)).all(|(a, b)| self.is_known(a, b)))
    }

    /// The normal form of an equation, unless it adds nothing. Long permutations are legion, and of no use here.
    fn simplified(&mut self, equation: Equation) -> Option<Equation> {
        let sides = equation.map(|side| self.normal(side));
        let mut letters = sides.clone();
        letters.iter_mut().for_each(|side| side.sort_unstable());
        let is_permutation = letters[0] == letters[1] && letters[0].len() > 5;
        (!is_permutation && !self.is_known(&sides[0], &sides[1])).then_some(sides)
    }

    /// The results of rewriting, by `outer` and by `inner`, each term to which both apply.
    fn overlaps(outer: &Equation, inner: &Equation, found: &mut Vec<Equation>) {
        for place in (0..outer[0].len()).filter(|&place| outer[0][place] == inner[0][0]) {
            let (part, mut bindings) = (first(&outer[0][place..]), Bindings::default());
            let (mut a, mut b) = (Vec::new(), Vec::new());
            let pieces = [&outer[0][..place], &inner[1], &outer[0][place + part.len()..]];
            if matches!(part[0], Letter::Symbol(..))
                && bindings.unifies(part, &inner[0])
                && pieces.iter().all(|piece| bindings.resolve(piece, &mut a))
                && bindings.resolve(&outer[1], &mut b)
            {
                found.push([a, b]);
            }
        }
    }

    /// Makes rules of the lightest equations until the meter stops it. Ends early if there are no more.
    pub fn run(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        while let Some(Reverse((_, _, equation))) = self.waiting.pop() {
            let Some([a, b]) = self.simplified(equation) else { continue };
            let directions = [[a.clone(), b.clone()], [b, a]].into_iter().filter(|[a, b]| !is_greater(b, a));
            let mut found = Vec::new();
            for sides in directions.map(|sides| renamed(&sides, 0)) {
                if self.rules.iter().any(|rule| rule.sides == sides) {
                    continue;
                }
                let (apart, rule) =
                    (renamed(&sides, 128), Rule { is_oriented: is_greater(&sides[0], &sides[1]), sides });
                let is_reducible = |old: &mut Rule| {
                    let reduces = |side: &Word| {
                        (0..side.len()).any(|place| Self::rewrite(&rule, first(&side[place..])).is_some())
                    };
                    rule.is_oriented && old.sides.iter().any(reduces)
                };
                found.extend(self.rules.extract_if(.., is_reducible).map(|old| old.sides));
                self.rules.push(rule);
                for old in &self.rules {
                    Self::overlaps(&old.sides, &apart, &mut found);
                    Self::overlaps(&apart, &old.sides, &mut found);
                }
            }

            for equation in found {
                if let Some(sides) = self.simplified(equation) {
                    let variables = sides
                        .iter()
                        .flatten()
                        .filter(|letter| matches!(letter, Letter::Variable(_)))
                        .collect::<HashSet<_>>()
                        .len();
                    let (x, y) = (sides[0].len(), sides[1].len());
                    // The laws that are sought have three variables, and sides of like length.
                    let weight = 2 * x.max(y) + x.min(y) + 20 * variables.saturating_sub(3);
                    self.offer(sides, weight);
                }
            }
            meter.fits(400 * self.seen.len())?;
            meter.spend(1000 + std::mem::take(&mut self.work))?;
        }
        Ok(())
    }

    /// Whether the equation has come up, or its sides meet when its variables are new constants.
    pub fn derives(&mut self, arena: &Arena, sides: [Term; 2]) -> bool {
        let Some([a, b]) = self.equation(arena, sides) else { return false };
        let fixed = |letter: &Letter| {
            if let Letter::Variable(number) = *letter {
                Letter::Symbol(Reverse(0), u16::MAX - u16::from(number))
            } else {
                *letter
            }
        };
        let ground = [&a, &b].map(|side| side.iter().map(fixed).collect());
        let is_seen = |seen: &HashSet<_>, [a, b]: Equation| {
            seen.contains(&renamed(&[a.clone(), b.clone()], 0)) || seen.contains(&renamed(&[b, a], 0))
        };
        let open = [a, b].map(|side| self.normal(side));
        is_seen(&self.seen, open) || {
            let [a, b] = ground.map(|side| self.normal(side));
            self.is_known(&a, &b)
        }
    }

    /// The rules so far that are as short as absorption, as terms.
    pub fn short_equations(&self, arena: &mut Arena) -> Vec<[Term; 2]> {
        let mut term = |word: &Word| {
            let mut stack = Vec::new();
            for &letter in word.iter().rev() {
                let made = match letter {
                    Letter::Variable(number) => arena.var(&format!("x{number}")),
                    Letter::Symbol(arity, number) => {
                        let parts: Vec<_> = stack.drain(stack.len() - usize::from(arity.0)..).rev().collect();
                        arena.op(self.symbols[usize::from(number)], &parts)
                    }
                };
                stack.push(made);
            }
            stack[0]
        };
        self.rules
            .iter()
            .filter(|rule| rule.sides[0].len() + rule.sides[1].len() <= 6)
            .map(|rule| rule.sides.each_ref().map(&mut term))
            .collect()
    }
}
