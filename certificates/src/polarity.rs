//! Countermodels given by a relation between points and columns.
//!
//! The sets of points that are intersections of columns form a lattice (Birkhoff). If the relation
//! is symmetric and irreflexive, "related to all of" is an orthocomplement on it. The lattice may be
//! exponentially large, so only the statement's subterms are evaluated.

use crate::context::Context;
use crate::error::{Error, Result, ensure};
use crate::evaluation::{Algebra, refutes};
use crate::format::{Term, TermIndex};

pub const POINT_LIMIT: usize = 1 << 15;

pub type Set = Vec<u64>;

pub fn contains(set: &Set, member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

pub fn set_of(size: usize, members: impl IntoIterator<Item = usize>) -> Result<Set> {
    let mut set = vec![0; size.div_ceil(64)];
    for member in members {
        if member >= size {
            return Err(Error::Malformed(format!("point {member} is out of range")));
        }
        set[member / 64] |= 1 << (member % 64);
    }
    Ok(set)
}

pub fn combine(a: &Set, b: &Set, operation: fn(u64, u64) -> u64) -> Set {
    a.iter().zip(b).map(|(&x, &y)| operation(x, y)).collect()
}

/// What is related to every member of `set`, starting from `all`.
fn polar(context: &Context, rows: &[Set], all: &Set, set: &Set) -> Result<Set> {
    context.spend(rows.len() + 16 * all.len())?;
    let mut common = all.clone();
    for (_, row) in rows.iter().enumerate().filter(|(member, _)| contains(set, *member)) {
        context.spend(row.len())?;
        common.iter_mut().zip(row).for_each(|(word, other)| *word &= other);
    }
    Ok(common)
}

pub fn check(context: &Context, width: u32, relation: &[Vec<u32>], given: &[(TermIndex, Vec<u32>)]) -> Result {
    let (certificate, theory) = (context.certificate, context.theory);
    let lawless = theory.semilattices && context.laws.is_empty() && certificate.axioms.is_empty();
    ensure(lawless, || "a polarity cannot vouch for axioms, or for laws beyond those of ortholattices".into())?;
    let (height, width) = (relation.len(), width as usize);
    ensure(height.max(width) <= POINT_LIMIT, || format!("a polarity has at most {POINT_LIMIT} points"))?;
    let read = |size, members: &Vec<u32>| set_of(size, members.iter().map(|&member| member as usize));
    let rows = relation.iter().map(|row| read(width, row)).collect::<Result<Vec<_>>>()?;
    let column = |column| set_of(height, (0..height).filter(|&point| contains(&rows[point], column)));
    let columns = (0..width).map(column).collect::<Result<Vec<_>>>()?;
    if theory.complement {
        ensure(height == width && rows == columns, || "orthogonality is not symmetric".into())?;
        ensure((0..height).all(|point| !contains(&rows[point], point)), || "a point is orthogonal to itself".into())?;
    }
    let (points, all_columns) = (set_of(height, 0..height)?, set_of(width, 0..width)?);
    refutes(context, &Polarity { context, rows, columns, points, all_columns }, given)
}

struct Polarity<'a> {
    context: &'a Context<'a>,
    rows: Vec<Set>,
    columns: Vec<Set>,
    points: Set,
    all_columns: Set,
}

impl Polarity<'_> {
    fn closure(&self, set: &Set) -> Result<Set> {
        polar(self.context, &self.columns, &self.points, &polar(self.context, &self.rows, &self.all_columns, set)?)
    }
}

impl Algebra for Polarity<'_> {
    type Written = Vec<u32>;
    type Value = Set;

    fn read(&self, members: &Vec<u32>) -> Result<Set> {
        let value = set_of(self.rows.len(), members.iter().map(|&member| member as usize))?;
        ensure(self.closure(&value)? == value, || "its value is not closed".into()).map(|()| value)
    }

    fn apply(&self, term: &Term, arguments: &[&Set]) -> Result<Set> {
        match term {
            Term::Zero => self.closure(&set_of(self.rows.len(), [])?),
            Term::One => Ok(self.points.clone()),
            Term::Not(_) => polar(self.context, &self.rows, &self.points, arguments[0]),
            Term::Meet(_) => Ok(combine(arguments[0], arguments[1], |x, y| x & y)),
            Term::Join(_) => self.closure(&combine(arguments[0], arguments[1], |x, y| x | y)),
            _ => Err(Error::Invalid("a polarity has no product".into())),
        }
    }

    fn is_below(&self, low: &Set, high: &Set) -> Result<bool> {
        Ok(low.iter().zip(high).all(|(x, y)| x & !y == 0))
    }

    fn weight(value: &Set) -> usize {
        value.len()
    }
}
