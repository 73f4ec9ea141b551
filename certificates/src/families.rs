//! The families of laws that hold in every Hilbert space. The README gives their sources, and why they hold.
//!
//! Each law has one form. If the variables of each *frame* are orthogonal, and those of some further
//! sets, then the meet of the frames' joins lies below a term.

use crate::context::Context;
use crate::error::Result;
use crate::format::{Clause, Formula, Term, TermIndex};

/// The largest index of a law in its family, and the greatest length of a law's name in bytes.
const NUMBER_LIMIT: usize = 32;
const NAME_LIMIT: usize = 4096;

#[derive(Default)]
struct Terms(Vec<Term>);

impl Terms {
    fn add(&mut self, term: Term) -> TermIndex {
        self.0.push(term);
        self.0.len() as TermIndex - 1
    }

    fn variables(&mut self, letter: char, count: usize) -> Vec<TermIndex> {
        (1..=count).map(|number| self.add(Term::Var(format!("{letter}{number}")))).collect()
    }

    /// The meet or the join, grouped to the left. Only a join may be empty.
    fn all(&mut self, operation: fn([TermIndex; 2]) -> Term, parts: &[TermIndex]) -> TermIndex {
        let whole = parts.iter().copied().reduce(|a, b| self.add(operation([a, b])));
        whole.unwrap_or_else(|| self.add(Term::Zero))
    }
}

/// The frames, the further sets, and the upper side.
type Parts = (Vec<Vec<TermIndex>>, Vec<Vec<TermIndex>>, TermIndex);

fn numbered(terms: &mut Terms, family: &str, number: usize) -> Option<Parts> {
    let n = if family == "orthoarguesian" { number.saturating_sub(1) } else { number };
    if n < 2 || number > NUMBER_LIMIT {
        return None;
    }
    let (a, b) = (terms.variables('a', n), terms.variables('b', n));
    let (mut frames, mut others) = (Vec::from_iter((0..n).map(|i| vec![a[i], b[i]])), Vec::new());
    let upper = match family {
        "godowski" => {
            others.extend((0..n).map(|i| vec![b[i], a[(i + 1) % n]]));
            terms.all(Term::Join, &others[0])
        }
        "mayet" => {
            let r = terms.add(Term::Var("r".into()));
            frames.push([&a[..], &[r]].concat());
            terms.all(Term::Join, &[&b[..], &[r]].concat())
        }
        "orthoarguesian" => {
            let mut t = vec![vec![0; n]; n];
            let pairs = || (0..n).flat_map(|i| (0..n).map(move |j| (i, j)));
            for (i, j) in pairs() {
                let joins = [&a, &b].map(|side| terms.add(Term::Join([side[i], side[j]])));
                t[i][j] = terms.add(Term::Meet(joins));
            }
            for k in 2..n {
                for (i, j) in pairs().filter(|&(i, j)| i != k && j != k) {
                    let detour = terms.add(Term::Join([t[i][k], t[j][k]]));
                    t[i][j] = terms.add(Term::Meet([t[i][j], detour]));
                }
            }
            let inner = terms.add(Term::Join([a[1], t[0][1]]));
            let part = terms.add(Term::Meet([a[0], inner]));
            terms.add(Term::Join([b[0], part]))
        }
        _ => return None,
    };
    Some((frames, others, upper))
}

/// An equation such as `a b + c d = b c + d a`. Its sides must have equally many sets, and each variable equally often.
fn balanced(terms: &mut Terms, equation: &str) -> Option<Parts> {
    let (left, right) = equation.split_once('=')?;
    let content = |side: &str| {
        let mut names: Vec<_> = side.split('+').flat_map(str::split_whitespace).map(str::to_owned).collect();
        names.sort();
        (side.split('+').count(), names)
    };
    (content(left) == content(right)).then_some(())?;
    let mut set = |set: &str| set.split_whitespace().map(|name| terms.add(Term::Var(name.into()))).collect();
    let [frames, others] = [left, right].map(|side| side.split('+').map(&mut set).collect::<Vec<Vec<_>>>());
    let upper = terms.all(Term::Join, &others[0]);
    Some((frames, others, upper))
}

/// The law of this name with its terms, if there is one and the theory has the families.
pub fn law(context: &Context, name: &str) -> Result<Option<(Clause, Vec<Term>)>> {
    let mut terms = Terms::default();
    let parts = match name.split_once(' ').filter(|_| context.theory.hilbert && name.len() <= NAME_LIMIT) {
        Some(("mayet-godowski", equation)) => balanced(&mut terms, equation),
        Some((family, number)) => number.parse().ok().and_then(|number| numbered(&mut terms, family, number)),
        None => None,
    };
    let Some((frames, others, upper)) = parts else { return Ok(None) };
    let mut hypotheses = Vec::new();
    for set in frames.iter().chain(&others) {
        for (place, &x) in set.iter().enumerate() {
            hypotheses.extend(set[place + 1..].iter().map(|&y| Formula::Le(x, terms.add(Term::Not(y)))));
        }
    }
    let joins: Vec<_> = frames.iter().map(|frame| terms.all(Term::Join, frame)).collect();
    let claim = Formula::Le(terms.all(Term::Meet, &joins), upper);
    context.spend(64 * terms.0.len())?;
    Ok(Some((Clause { name: name.to_owned(), hypotheses, claim }, terms.0)))
}
