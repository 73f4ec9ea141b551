//! The primitive inferences of Prover9, each with a most general unifier.
//!
//! A certificate argues about instances. So a clause is carried with the instance that is in use, literal by literal, which
//! says where each inference applies. An inference among instances lifts to their clauses, unless it rewrites below a variable.

use ortho_logic::{Arena, Formula, Term};
use ortho_support::joined;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub is_positive: bool,
    /// An equation has none.
    pub predicate: Option<String>,
    pub arguments: Vec<Term>,
}

impl Literal {
    pub fn of(formula: &Formula) -> Option<Self> {
        let (predicate, arguments) = match formula {
            Formula::Not(body) => return Some(Self::of(body)?.negated()),
            Formula::Eq(a, b) => (None, vec![*a, *b]),
            Formula::Holds(name, arguments) => (Some(name.to_string()), arguments.clone()),
            _ => return None,
        };
        Some(Self { is_positive: true, predicate, arguments })
    }

    pub fn formula(&self) -> Formula {
        let atom = match &self.predicate {
            Some(name) => Formula::Holds(name.as_str().into(), self.arguments.clone()),
            None => Formula::Eq(self.arguments[0], self.arguments[1]),
        };
        if self.is_positive { atom } else { atom.negated() }
    }

    pub fn negated(&self) -> Self {
        Self { is_positive: !self.is_positive, ..self.clone() }
    }

    /// The same for both directions of an equation.
    pub fn oriented(&self) -> Self {
        let mut literal = self.clone();
        self.predicate.is_none().then(|| literal.arguments.sort());
        literal
    }

    /// Whether it is `t != t`.
    pub fn is_absurd(&self) -> bool {
        !self.is_positive && self.predicate.is_none() && self.arguments[0] == self.arguments[1]
    }

    pub fn substituted(&self, arena: &mut Arena, values: &[(Term, Term)]) -> Self {
        Self { arguments: self.arguments.iter().map(|&term| arena.substituted(term, values)).collect(), ..self.clone() }
    }
}

/// A line of the proof.
pub struct Line {
    pub formula: Formula,
    pub labels: Vec<String>,
    pub rule: &'static str,
    /// The lines that the rule cites, each with the position that follows its number.
    pub parents: Vec<(usize, String)>,
    /// The position of a literal that is flipped afterwards.
    pub flipped: Option<usize>,
}

/// The clause of a line, and an instance of it.
#[derive(Clone)]
pub struct Lifted {
    pub line: usize,
    general: Vec<Literal>,
    pub instance: Vec<Literal>,
}

impl Lifted {
    pub fn position(&self, literal: &Literal) -> Option<usize> {
        self.instance.iter().position(|own| own.oriented() == literal.oriented())
    }
}

pub fn letter(position: usize) -> String {
    if position < 26 { char::from(b'a' + position as u8).into() } else { format!("l{}", position + 1) }
}

fn without(literals: &[Literal], position: usize) -> Vec<Literal> {
    [&literals[..position], &literals[position + 1..]].concat()
}

fn unifier(arena: &mut Arena, left: &[Term], right: &[Term]) -> Option<Vec<(Term, Term)>> {
    let (mut open, mut values) = (Vec::from_iter(left.iter().copied().zip(right.iter().copied())), Vec::new());
    while let Some((a, b)) = open.pop() {
        match [a, b].map(|term| arena.substituted(term, &values)) {
            [a, b] if a == b => {}
            [variable, value] | [value, variable] if arena.is_var(variable) => {
                (!arena.variables([value]).contains(&variable)).then_some(())?;
                values.iter_mut().for_each(|pair| pair.1 = arena.substituted(pair.1, &[(variable, value)]));
                values.push((variable, value));
            }
            [a, b] => {
                (arena.node(a).blanked() == arena.node(b).blanked()).then_some(())?;
                open.extend(arena.arguments(a).iter().copied().zip(arena.arguments(b).iter().copied()));
            }
        }
    }
    Some(values)
}

/// The path to the first place where one list has a side of the equation and the other has the other side.
fn difference(arena: &Arena, [from, to]: [&[Term]; 2], sides: &[Term]) -> Option<Vec<usize>> {
    let place = from.iter().zip(to).position(|(a, b)| a != b)?;
    let (a, b) = (from[place], to[place]);
    let rest = match [[a, b], [b, a]].iter().any(|pair| pair == sides) {
        true => Vec::new(),
        false if arena.node(a).blanked() != arena.node(b).blanked() => return None,
        false => difference(arena, [arena.arguments(a), arena.arguments(b)], sides)?,
    };
    Some([vec![place], rest].concat())
}

fn subterm(arena: &Arena, terms: &[Term], path: &[usize]) -> Option<Term> {
    path[1..].iter().try_fold(terms[path[0]], |term, &place| arena.arguments(term).get(place).copied())
}

fn replaced(arena: &mut Arena, terms: &[Term], path: &[usize], new: Term) -> Vec<Term> {
    let (mut terms, old) = (terms.to_vec(), terms[path[0]]);
    terms[path[0]] = if path.len() == 1 {
        new
    } else {
        let inner = arena.arguments(old).to_vec();
        let arguments = replaced(arena, &inner, &path[1..], new);
        arena.rebuild(arena.node(old), &arguments)
    };
    terms
}

pub struct Derivation {
    pub arena: Arena,
    pub lines: Vec<Line>,
}

impl Derivation {
    pub fn state(&mut self, formula: Formula, labels: Vec<String>, rule: &'static str, parent: Option<usize>) -> usize {
        let parents = Vec::from_iter(parent.map(|line| (line, String::new())));
        self.lines.push(Line { formula, labels, rule, parents, flipped: None });
        self.lines.len() - 1
    }

    /// A clause that is taken as it stands.
    pub fn input(
        &mut self,
        literals: &[Literal],
        labels: Vec<String>,
        rule: &'static str,
        parent: Option<usize>,
    ) -> Lifted {
        let line = self.state(Formula::Or(literals.iter().map(Literal::formula).collect()), labels, rule, parent);
        Lifted { line, general: self.renamed(literals, "#"), instance: literals.to_vec() }
    }

    /// The literals with their variables numbered after a mark that no name of the input has.
    fn renamed(&mut self, literals: &[Literal], mark: &str) -> Vec<Literal> {
        let variables = self.arena.variables(literals.iter().flat_map(|literal| literal.arguments.clone()));
        let numbered = |(variable, number)| (variable, self.arena.var(&format!("{mark}{number}")));
        let values = Vec::from_iter(variables.into_iter().zip(0..).map(numbered));
        literals.iter().map(|literal| literal.substituted(&mut self.arena, &values)).collect()
    }

    /// The conclusion of an inference, as its literals are before the two lists of terms are unified.
    fn conclude(
        &mut self,
        (rule, parents): (&'static str, Vec<(usize, String)>),
        [left, right]: [&[Term]; 2],
        [general, instance]: [Vec<Literal>; 2],
    ) -> Option<Lifted> {
        let values = unifier(&mut self.arena, left, right)?;
        let general = Vec::from_iter(general.iter().map(|literal| literal.substituted(&mut self.arena, &values)));
        let clause = self.input(&general, Vec::new(), rule, None);
        self.lines[clause.line].parents = parents;
        Some(Lifted { instance, ..clause })
    }

    /// The clause with an equation turned, if its instance is not spelled as `wanted` is.
    fn turned(&mut self, mut clause: Lifted, position: usize, wanted: &[Term]) -> Lifted {
        if clause.instance[position].arguments != wanted {
            [&mut clause.general, &mut clause.instance].into_iter().for_each(|all| all[position].arguments.reverse());
            let copy = self.input(&clause.general, Vec::new(), "copy", Some(clause.line));
            self.lines[copy.line].flipped = Some(position);
            return Lifted { instance: clause.instance, ..copy };
        }
        clause
    }

    /// The clause without the literals whose instances are `t != t`, or repeat another.
    pub fn condensed(&mut self, mut clause: Lifted) -> Option<Lifted> {
        let is_idle = |clause: &Lifted, at: usize| {
            clause.instance[at].is_absurd() || clause.position(&clause.instance[at]) != Some(at)
        };
        while let Some(at) = (0..clause.instance.len()).find(|&at| is_idle(&clause, at)) {
            let first = clause.position(&clause.instance[at])?;
            let wanted = clause.instance[first].arguments.clone();
            let Lifted { line, general, instance } = self.turned(clause, at, &wanted);
            let (rest, own) = ([without(&general, at), without(&instance, at)], &general[at].arguments);
            clause = if first == at {
                self.conclude(("xx_res", vec![(line, format!(",{}", letter(at)))]), [&own[..1], &own[1..]], rest)?
            } else {
                let cited = vec![(line, format!(",{},{}", letter(first), letter(at)))];
                self.conclude(("factor", cited), [&general[first].arguments, own], rest)?
            };
        }
        Some(clause)
    }

    /// Resolves on a literal of the second clause. One that lacks its literal serves as the resolvent.
    pub fn resolve(&mut self, first: Lifted, second: Lifted, literal: &Literal) -> Option<Lifted> {
        let Some(a) = first.position(&literal.negated()) else { return Some(first) };
        let Some(b) = second.position(literal) else { return Some(second) };
        let second = self.turned(second, b, &first.instance[a].arguments);
        let apart = self.renamed(&second.general, "##");
        let cited = vec![(first.line, format!(",{}", letter(a))), (second.line, format!(",{}", letter(b)))];
        let rest = [[&first.general, &apart], [&first.instance, &second.instance]]
            .map(|[first, second]| [without(first, a), without(second, b)].concat());
        let resolvent = self.conclude(("resolve", cited), [&first.general[a].arguments, &apart[b].arguments], rest)?;
        self.condensed(resolvent)
    }

    /// Rewrites a literal of `into` to `wanted`, by paramodulation from an equation at each place where they differ.
    pub fn rewrite(
        &mut self,
        from: &Lifted,
        equation: &Literal,
        mut into: Lifted,
        [old, wanted]: [&Literal; 2],
    ) -> Option<Lifted> {
        let Some(a) = from.position(equation) else { return Some(from.clone()) };
        let Some(mut b) = into.position(old) else { return Some(into) };
        let sides = &from.instance[a].arguments;
        let fits = |arena: &mut Arena, target: &[Term]| {
            let mut now = into.instance[b].arguments.clone();
            while let Some(path) = difference(arena, [&now, target], sides) {
                now = replaced(arena, &now, &path, subterm(arena, target, &path)?);
            }
            (now == target).then_some(now)
        };
        let turned = || Vec::from_iter(wanted.arguments.iter().rev().copied());
        let target = fits(&mut self.arena, &wanted.arguments)
            .or_else(|| wanted.predicate.is_none().then(|| fits(&mut self.arena, &turned()))?)?;
        while let Some(path) = difference(&self.arena, [&into.instance[b].arguments, &target], sides) {
            let side = usize::from(subterm(&self.arena, &into.instance[b].arguments, &path)? != sides[0]);
            let mut general = self.renamed(&into.general, "##");
            let redex = subterm(&self.arena, &general[b].arguments, &path)?;
            for (literals, equation) in [(&mut general, &from.general[a]), (&mut into.instance, &from.instance[a])] {
                literals[b].arguments =
                    replaced(&mut self.arena, &literals[b].arguments, &path, equation.arguments[1 - side]);
            }
            let place = format!("({},{})", letter(b), joined(path.iter().map(|place| place + 1), ","));
            let cited = vec![(from.line, format!("({},{})", letter(a), side + 1)), (into.line, place)];
            let rest =
                [[without(&from.general, a), general].concat(), [without(&from.instance, a), into.instance].concat()];
            into = self.conclude(("para", cited), [&[from.general[a].arguments[side]], &[redex]], rest)?;
            b += from.instance.len() - 1;
        }
        self.condensed(into)
    }
}
