//! Planned rewrites from one term to another, with their estimated costs.

use super::graph::{ARGUMENT, NEW_TERM};
use super::rules::{Relation, Statement};
use crate::shorten::Sense;
use hashbrown::{HashMap, HashSet};
use ortho_logic::Term;
use std::rc::Rc;

/// The cost of joining a link to a chain, of carrying it into an operation, and of turning an equation round.
pub const JOINING: u32 = 4 * ARGUMENT + NEW_TERM;
pub const LIFTING: u32 = 4 * ARGUMENT + NEW_TERM;
pub const TURNING: u32 = ARGUMENT;

#[derive(Clone)]
pub enum Parts {
    /// The graph has a proof.
    Proved,
    /// Links between arguments, with their places.
    Inside(Vec<(usize, Rc<Plan>)>),
    Path(Vec<Rc<Plan>>),
}

#[derive(Clone)]
pub struct Plan {
    pub from: Term,
    pub to: Term,
    pub sense: Sense,
    pub cost: u32,
    pub parts: Parts,
}

impl Plan {
    pub fn statement(&self) -> Statement {
        let relation = if self.sense == Sense::Equal { Relation::Equal } else { Relation::Below };
        let statement = Statement { relation, sides: [self.from, self.to] };
        if self.sense == Sense::Down { statement.reversed() } else { statement }
    }

    /// All links lead the same way.
    pub fn path(from: Term, links: Vec<Rc<Self>>) -> Rc<Self> {
        let sense = links.iter().map(|link| link.sense).find(|&sense| sense != Sense::Equal).unwrap_or(Sense::Equal);
        let cost = links.iter().map(|link| link.cost + JOINING).sum::<u32>().saturating_sub(JOINING);
        Rc::new(Self { from, to: links.last().map_or(from, |link| link.to), sense, cost, parts: Parts::Path(links) })
    }

    /// Two equations in the arguments of one operation, as one.
    pub fn merged(&self, next: &Self) -> Option<Self> {
        let (Parts::Inside(first), Parts::Inside(second)) = (&self.parts, &next.parts) else { return None };
        let mut parts = (self.sense == Sense::Equal && next.sense == Sense::Equal).then(|| first.clone())?;
        for (place, link) in second {
            match parts.iter_mut().find(|part| part.0 == *place) {
                Some(part) => part.1 = Self::path(part.1.from, vec![part.1.clone(), link.clone()]),
                None => parts.push((*place, link.clone())),
            }
        }
        Some(Self { to: next.to, parts: Parts::Inside(parts), ..self.clone() })
    }

    /// The links of a path, without those that are paths.
    pub fn flatten(self: &Rc<Self>, out: &mut Vec<Rc<Self>>) {
        match &self.parts {
            Parts::Path(links) => links.iter().for_each(|link| link.flatten(out)),
            _ => out.push(self.clone()),
        }
    }
}

pub type Plans = Rc<[Rc<Plan>]>;

#[derive(Default)]
pub struct Rewriting {
    /// The links that apply one rule at any place of a term: equations, or with `true` inequalities.
    pub moves: HashMap<(Term, bool), Plans>,
    /// Paths to lighter terms, and the effort that was spent on them.
    pub gains: HashMap<Term, (usize, Plans)>,
    pub realized: HashSet<Statement>,
}
