//! The families of laws that hold in every Hilbert space, in the form that the checker builds from their names.

use super::{Arena, Clause, Formula, Term};
use ortho_support::joined;

/// Two lists of orthogonal sets of variables. They are equally long, and have each variable equally often.
///
/// A state that gives the join of each left set the weight 1 must then give it to each right set. With a strong set of
/// states, the meet of the left joins therefore lies below the first right one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StateEquation {
    pub left: Vec<Vec<usize>>,
    pub right: Vec<Vec<usize>>,
}

impl StateEquation {
    /// `v` is left out, since it also spells the join.
    const LETTERS: &str = "abcdefghijklmnopqrstuwxyz";

    pub fn variable(number: usize) -> String {
        Self::LETTERS.get(number..=number).map_or_else(|| format!("x{}", number + 1), str::to_owned)
    }

    /// The equation with its variables numbered from 0 in order of appearance, and the old number of each.
    pub fn renumbered(&self) -> (Self, Vec<usize>) {
        let mut old = Vec::new();
        let mut number = |&variable: &usize| {
            old.iter().position(|&known| known == variable).unwrap_or_else(|| {
                old.push(variable);
                old.len() - 1
            })
        };
        let mut set = |set: &Vec<usize>| {
            let mut set: Vec<_> = set.iter().map(&mut number).collect();
            set.sort_unstable();
            set
        };
        let [left, right] = [&self.left, &self.right].map(|side| side.iter().map(&mut set).collect());
        (Self { left, right }, old)
    }

    /// As in `a b + c d = b c + d a`.
    pub fn text(&self) -> String {
        let set = |set: &Vec<usize>| joined(set.iter().map(|&variable| Self::variable(variable)), " ");
        joined([&self.left, &self.right].map(|side| joined(side.iter().map(set), " + ")), " = ")
    }
}

/// A member of one of the families, numbered as in the literature.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Family {
    Orthoarguesian(usize),
    Godowski(usize),
    Mayet(usize),
    MayetGodowski(StateEquation),
}

/// Builds the recursive term of the generalized orthoarguesian laws, for the first two of `count` indices. `direct`
/// gives the base term for two indices, and `detour` extends a term by the two terms that link its indices to a third.
pub fn by_detours(
    arena: &mut Arena,
    count: usize,
    direct: impl Fn(&mut Arena, usize, usize) -> Term,
    detour: impl Fn(&mut Arena, Term, [Term; 2]) -> Term,
) -> Term {
    let pairs = || (0..count).flat_map(|i| (0..count).map(move |j| (i, j)));
    let mut terms: Vec<_> = pairs().map(|(i, j)| direct(arena, i.min(j), i.max(j))).collect();
    for k in 2..count {
        for (i, j) in pairs().filter(|&(i, j)| i < j && i != k && j != k) {
            let term = detour(arena, terms[i * count + j], [i, j].map(|end| terms[end * count + k]));
            (terms[i * count + j], terms[j * count + i]) = (term, term);
        }
    }
    terms[1]
}

impl Family {
    /// The largest number that the checker takes.
    pub const LIMIT: usize = 32;

    /// The name by which a certificate cites the law.
    pub fn name(&self) -> String {
        match self {
            Self::Orthoarguesian(number) => format!("orthoarguesian {number}"),
            Self::Godowski(number) => format!("godowski {number}"),
            Self::Mayet(number) => format!("mayet {number}"),
            Self::MayetGodowski(equation) => format!("mayet-godowski {}", equation.text()),
        }
    }

    /// The number of its frames `a1 | b1`, `a2 | b2` and so on.
    fn pairs(&self) -> usize {
        match *self {
            Self::Orthoarguesian(number) => number - 1,
            Self::Godowski(number) | Self::Mayet(number) => number,
            Self::MayetGodowski(_) => 0,
        }
    }

    /// `a1`, `b1`, `a2` and so on, and last `r`; or those of an equation, by their numbers.
    pub fn variables(&self) -> Vec<String> {
        let pairs = (1..=self.pairs()).flat_map(|i| [format!("a{i}"), format!("b{i}")]);
        match self {
            Self::Mayet(_) => pairs.chain(["r".into()]).collect(),
            Self::MayetGodowski(equation) => (0..equation.left.iter().flatten().max().map_or(0, |last| last + 1))
                .map(StateEquation::variable)
                .collect(),
            _ => pairs.collect(),
        }
    }

    pub fn clause(&self, arena: &mut Arena) -> Clause {
        let count = self.pairs();
        let [a, b] = ['a', 'b'].map(|letter| Vec::from_iter((1..=count).map(|i| arena.var(&format!("{letter}{i}")))));
        let (mut frames, mut others) = (Vec::from_iter((0..count).map(|i| vec![a[i], b[i]])), Vec::new());
        let (name, upper) = match self {
            Self::Orthoarguesian(number) => {
                let direct = |arena: &mut Arena, i: usize, j: usize| {
                    let [x, y] = [&a, &b].map(|side| arena.join(side[i], side[j]));
                    arena.meet(x, y)
                };
                let difference = by_detours(arena, count, direct, |arena, known, [x, y]| {
                    let detour = arena.join(x, y);
                    arena.meet(known, detour)
                });
                let inner = arena.join(a[1], difference);
                let part = arena.meet(a[0], inner);
                (format!("orthoarguesian_{number}"), vec![b[0], part])
            }
            Self::Godowski(number) => {
                others.extend((0..count).map(|i| vec![b[i], a[(i + 1) % count]]));
                (format!("godowski_{number}"), others[0].clone())
            }
            Self::Mayet(number) => {
                let rest = [arena.var("r")];
                frames.push([&a[..], &rest].concat());
                (format!("mayet_{number}"), [&b[..], &rest].concat())
            }
            Self::MayetGodowski(StateEquation { left, right }) => {
                let mut set = |set: &Vec<usize>| set.iter().map(|&x| arena.var(&StateEquation::variable(x))).collect();
                [frames, others] = [left, right].map(|side| side.iter().map(&mut set).collect());
                ("mayet_godowski".into(), others[0].clone())
            }
        };
        let mut hypotheses = Vec::new();
        for (set, place) in frames.iter().chain(&others).flat_map(|set| (0..set.len()).map(move |place| (set, place))) {
            hypotheses.extend(set[place + 1..].iter().map(|&other| Formula::Le(set[place], arena.not(other))));
        }
        let joins: Vec<_> = frames.into_iter().map(|frame| arena.join_all(frame)).collect();
        Clause::new(&name, hypotheses, Formula::Le(arena.meet_all(joins), arena.join_all(upper)))
    }
}
