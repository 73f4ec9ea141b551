//! Rewrites the two sides of a statement until they meet.
//!
//! A link is only a plan with an estimated cost. Those on a path that is taken become inferences.

use super::graph::{GoalId, OPEN};
use super::links::{JOINING, LIFTING, Parts, Plan, Plans, TURNING};
use super::rules::{Relation, Statement};
use super::{ProofSearch, RULE_WORK, WEIGHT_LIMIT};
use crate::shorten::Sense;
use hashbrown::HashMap;
use ortho_logic::Term;
use ortho_support::meter::Stop;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// In the choice of the next term, the cost of a unit of its weight.
const PULL: u32 = 4;
/// A term gets this many times the effort of its arguments.
const DECAY: usize = 4;
/// The statements that are visited for the premise of a link.
const PREMISE_VISITS: usize = 40;
/// The simpler forms of an argument that are tried, and the terms of each side between which a gap is left.
const GAINS: usize = 2;
const GAPS: usize = 2;
const LINK_WORK: usize = 400;

/// One side of a bidirectional best-first search by rewriting.
struct Frontier {
    start: Term,
    sense: Sense,
    /// The term that it should reach, and the weight of what terms do not share with that.
    target: Option<Term>,
    foreign: HashMap<Term, u32>,
    reached: HashMap<Term, (u32, Option<Rc<Plan>>)>,
    queue: BinaryHeap<Reverse<(u32, u32, Term)>>,
    /// With their ranks.
    expanded: Vec<(u32, Term)>,
}

impl Frontier {
    fn path(&self, to: Term) -> Rc<Plan> {
        let back = std::iter::successors(self.reached[&to].1.clone(), |link| self.reached[&link.from].1.clone());
        let mut links: Vec<_> = back.collect();
        links.reverse();
        Plan::path(self.start, links)
    }
}

impl ProofSearch<'_> {
    fn frontier(&mut self, start: Term, sense: Sense, target: Option<Term>) -> Frontier {
        let foreign = self.terms.arena.subterms(target).into_iter().map(|term| (term, 1)).collect();
        let (reached, queue) = ([(start, (0, None))].into(), [Reverse((OPEN, 0, start))].into());
        Frontier { start, sense, target, foreign, reached, queue, expanded: Vec::new() }
    }

    /// The links that apply a rule or a given to the whole term.
    fn at_root(&mut self, from: Term, is_strict: bool) -> Result<Vec<Rc<Plan>>, Stop> {
        let (rules, wanted) = (self.rules, if is_strict { Relation::Below } else { Relation::Equal });
        let mut found: Vec<(GoalId, usize)> = self.givens.iter().flat_map(|&id| [(id, 0), (id, 1)]).collect();
        found.retain(|&(id, side)| self.graph.goals[id].statement.sides[side] == from);
        for (number, side) in rules.sides.candidates(&self.terms.arena, &[from]) {
            let (rule, mut bindings) = (&rules.all[number], Vec::new());
            let mut binding = rule.unbound();
            self.meter.spend(RULE_WORK / 8)?;
            if rule.claim.relation == wanted && rule.fits(&self.terms.arena, rule.claim.sides[side], from, &mut binding)
            {
                self.completions(rule, &rule.premises, binding, &mut bindings)?;
            }
            for binding in bindings {
                let Some(id) = self.infer(rule, &binding) else { continue };
                for pattern in &rule.premises {
                    let premise =
                        rule.instance(&mut self.terms.arena, *pattern, &binding).map(|goal| self.graph.id(goal));
                    if let Some(premise) = premise.filter(|&premise| self.graph.cost(premise) == OPEN) {
                        self.pursue(premise, 1, PREMISE_VISITS)?;
                    }
                }
                found.push((id, side));
            }
        }
        let mut links = Vec::new();
        for (id, side) in found {
            let (cost, Statement { relation, sides }) = (self.graph.cost(id), self.graph.goals[id].statement);
            let (to, sense) = (sides[1 - side], if is_strict { [Sense::Up, Sense::Down][side] } else { Sense::Equal });
            if relation == wanted && cost < OPEN && to != from {
                let cost = cost + if side == 1 && !is_strict { TURNING } else { 0 };
                links.push(Rc::new(Plan { from, to, sense, cost, parts: Parts::Proved }));
            }
        }
        links.sort_by_key(|link| (link.to, link.sense as u8, link.cost));
        links.dedup_by_key(|link| (link.to, link.sense));
        Ok(links)
    }

    /// The link that changes some arguments of a term, if a rule carries it there.
    fn lifted(&mut self, from: Term, parts: Vec<(usize, Rc<Plan>)>) -> Option<Rc<Plan>> {
        let (node, mut arguments) = (self.terms.arena.node(from), self.terms.arena.arguments(from).to_vec());
        let (mut sense, mut cost) = (Sense::Equal, LIFTING);
        for (place, link) in &parts {
            let reverses = *self.rules.liftings.get(&(node.blanked(), *place, link.statement().relation))?;
            sense = if reverses { link.sense.reversed() } else { link.sense };
            (arguments[*place], cost) = (link.to, cost + link.cost);
        }
        let to = self.terms.arena.rebuild(node, &arguments);
        Some(Rc::new(Plan { from, to, sense, cost, parts: Parts::Inside(parts) }))
    }

    fn moves(&mut self, term: Term, is_strict: bool) -> Result<Plans, Stop> {
        if let Some(known) = self.rewriting.moves.get(&(term, is_strict)) {
            return Ok(known.clone());
        }
        let mut links = self.at_root(term, is_strict)?;
        for (place, argument) in self.terms.arena.arguments(term).to_vec().into_iter().enumerate() {
            let inner = self.moves(argument, is_strict)?;
            links.extend(inner.iter().filter_map(|link| self.lifted(term, vec![(place, link.clone())])));
        }
        self.meter.spend(LINK_WORK * (1 + links.len()))?;
        Ok(self.rewriting.moves.entry((term, is_strict)).or_insert(links.into()).clone())
    }

    /// The best rewrite paths to terms of less weight.
    fn gains(&mut self, term: Term, effort: usize) -> Result<Plans, Stop> {
        let (weight, least) = (self.terms.weight(term), self.terms.least(term));
        let (spent, known) = self.rewriting.gains.get(&term).cloned().unwrap_or_default();
        if least >= weight || spent >= effort {
            return Ok(known);
        }
        let mut frontier = self.frontier(term, Sense::Equal, None);
        let mut is_done = false;
        while frontier.expanded.len() < effort && !is_done {
            let Some(new) = self.grow(&mut frontier, effort / DECAY, OPEN)? else { break };
            is_done = new.into_iter().any(|term| self.terms.weight(term) <= least);
        }
        let reached = frontier.reached.iter().map(|(&term, (cost, _))| (self.terms.weight(term), *cost, term));
        let mut lighter: Vec<_> = reached.filter(|entry| entry.0 < weight).collect();
        lighter.sort();
        let links: Plans = lighter.iter().take(GAINS).map(|entry| frontier.path(entry.2)).collect();
        // More effort may still find a cheaper way to the lightest.
        self.rewriting.gains.insert(term, (if is_done { effort * DECAY } else { effort }, links.clone()));
        Ok(links)
    }

    fn foreign(&mut self, frontier: &mut Frontier, term: Term) -> u32 {
        if let Some(&known) = frontier.foreign.get(&term) {
            return known;
        }
        let (mut whole, arguments) = (self.terms.weight(term), self.terms.arena.arguments(term).to_vec());
        for argument in arguments {
            whole = whole.saturating_sub(self.terms.weight(argument)) + self.foreign(frontier, argument);
        }
        *frontier.foreign.entry(term).or_insert(whole)
    }

    /// Expands the next term, if there is one, and returns those that are reached anew. No path costs `limit`.
    fn grow(&mut self, frontier: &mut Frontier, effort: usize, limit: u32) -> Result<Option<Vec<Term>>, Stop> {
        let is_current = |Reverse((_, cost, term)): &Reverse<(u32, u32, Term)>| frontier.reached[term].0 == *cost;
        let Some(Reverse((rank, cost, term))) = std::iter::from_fn(|| frontier.queue.pop()).find(is_current) else {
            return Ok(None);
        };
        frontier.expanded.push((rank, term));
        let (mut links, mut best) = (self.moves(term, false)?.to_vec(), Vec::new());
        if frontier.sense != Sense::Equal {
            links.extend(self.moves(term, true)?.iter().filter(|link| link.sense == frontier.sense).cloned());
        }
        for (place, argument) in self.terms.arena.arguments(term).to_vec().into_iter().enumerate() {
            let gains = self.gains(argument, effort)?;
            links.extend(gains.iter().filter_map(|link| self.lifted(term, vec![(place, link.clone())])));
            best.extend(gains.first().map(|link| (place, link.clone())));
        }
        links.extend((best.len() == 2).then(|| self.lifted(term, best)).flatten());
        self.meter.spend(LINK_WORK * (1 + links.len()))?;
        let mut new = Vec::new();
        for link in links {
            let (to, total) = (link.to, cost + link.cost + if term == frontier.start { 0 } else { JOINING });
            let weight = self.terms.weight(to);
            if total >= limit
                || weight > WEIGHT_LIMIT
                || frontier.reached.get(&to).is_some_and(|known| known.0 <= total)
            {
                continue;
            }
            if let Some(target) = frontier.target.filter(|_| link.sense != Sense::Equal) {
                let rest = Plan { from: to, to: target, parts: Parts::Proved, ..*link };
                if !self.terms.is_plausible(rest.statement()) {
                    continue;
                }
            }
            // The estimate assumes that simplifying the arguments will save half of what the samples suggest.
            let hope = self.terms.over_arguments(to, |terms, argument| terms.least(argument));
            let hope = if matches!(self.terms.arena.node(to), ortho_logic::Node::Op(..)) {
                self.terms.least(to).max(hope)
            } else {
                hope
            };
            let now = if frontier.target.is_some() { self.foreign(frontier, to) } else { weight };
            frontier.queue.push(Reverse((total + PULL * (now + hope.min(weight)) / 2, total, to)));
            frontier.reached.insert(to, (total, Some(link)));
            new.push(to);
        }
        Ok(Some(new))
    }

    /// Adds the inferences of a link to the graph.
    fn realize(&mut self, link: &Rc<Plan>) -> Result<(), Stop> {
        match &link.parts {
            _ if link.from == link.to => Ok(()),
            Parts::Path(_) => {
                let statements = self.realize_path(link, link.sense == Sense::Down)?;
                self.chain(&statements)
            }
            Parts::Proved if self.rewriting.realized.insert(link.statement()) => self.chain(&[link.statement()]),
            Parts::Proved => Ok(()),
            Parts::Inside(parts) => {
                parts.iter().try_for_each(|part| self.realize(&part.1))?;
                let id = self.graph.id(link.statement());
                self.expand(id)?;
                if link.sense == Sense::Equal {
                    let id = self.graph.id(link.statement().reversed());
                    self.expand(id)?;
                }
                // No rule may change both arguments at once.
                if let ([first, second], OPEN) = (&parts[..], self.graph.cost(id))
                    && let Some(first) = self.lifted(link.from, vec![first.clone()])
                    && let Some(second) = self.lifted(first.to, vec![second.clone()])
                {
                    [&first, &second].into_iter().try_for_each(|half| self.realize(half))?;
                    self.chain(&[first.statement(), second.statement()])?;
                }
                Ok(())
            }
        }
    }

    /// Realizes the links of a path, and returns what they state from its start, or from its end.
    fn realize_path(&mut self, path: &Rc<Plan>, is_backwards: bool) -> Result<Vec<Statement>, Stop> {
        let (mut flat, mut links) = (Vec::new(), Vec::<Rc<Plan>>::new());
        path.flatten(&mut flat);
        for link in flat {
            match links.last().and_then(|last| last.merged(&link)) {
                Some(merged) => *links.last_mut().expect("it was merged into the last") = merged.into(),
                None => links.push(link),
            }
        }
        links.iter().try_for_each(|link| self.realize(link))?;
        if is_backwards {
            links.reverse();
        }
        let is_turned = |link: &Plan| is_backwards && link.sense == Sense::Equal;
        Ok(links
            .iter()
            .map(|link| if is_turned(link) { link.statement().reversed() } else { link.statement() })
            .collect())
    }

    /// What a given says once its sides are simplified.
    pub(super) fn simplified(&mut self, given: Statement) -> Result<Vec<GoalId>, Stop> {
        let mut paths = given.sides.map(|side| vec![Plan::path(side, Vec::new())]);
        for (side, paths) in given.sides.into_iter().zip(&mut paths) {
            paths.extend(self.gains(side, DECAY * DECAY)?.iter().cloned());
        }
        let mut found = Vec::new();
        for (left, right) in paths[0].iter().flat_map(|left| paths[1].iter().map(move |right| (left, right))) {
            let links = [self.realize_path(left, true)?, vec![given], self.realize_path(right, false)?];
            self.chain(&links.concat())?;
            found.push(self.graph.id(Statement { sides: [left.to, right.to], ..given }));
        }
        Ok(found)
    }

    /// Leads a goal through each waypoint that seems to lie between its sides.
    fn bridge(&mut self, Statement { relation, sides: [left, right] }: Statement) -> Result<(), Stop> {
        for waypoint in self.waypoints.clone() {
            let waypoint = self.graph.goals[waypoint].statement;
            let turned = (waypoint.relation == Relation::Equal).then(|| waypoint.reversed());
            for middle in [waypoint]
                .into_iter()
                .chain(turned)
                .filter(|waypoint| [Relation::Equal, relation].contains(&waypoint.relation))
            {
                let mut gap = |sides| {
                    let kinds = [Relation::Equal, Relation::Below]
                        .into_iter()
                        .filter(|&kind| kind == Relation::Equal || kind == relation);
                    kinds.map(|relation| Statement { relation, sides }).find(|&goal| self.terms.is_plausible(goal))
                };
                if let (Some(before), Some(after)) = (gap([left, middle.sides[0]]), gap([middle.sides[1], right])) {
                    self.chain(&[before, middle, after])?;
                }
            }
        }
        Ok(())
    }

    /// Rewrites both sides of a goal. Where they do not meet, what is left between the best terms is a new goal.
    pub(super) fn meet(&mut self, id: GoalId, round: u32) -> Result<(), Stop> {
        let (statement @ Statement { relation, sides: [left, right] }, effort) =
            (self.graph.goals[id].statement, DECAY.pow(round));
        if round == 1 {
            self.bridge(statement)?;
        }
        let senses = if relation == Relation::Below { [Sense::Up, Sense::Down] } else { [Sense::Equal; 2] };
        let mut balls = [self.frontier(left, senses[0], Some(right)), self.frontier(right, senses[1], Some(left))];
        let (mut limit, mut meeting) = (self.graph.cost(id), None);
        for side in (0..effort).flat_map(|_| [0, 1]) {
            for term in self.grow(&mut balls[side], effort / DECAY, limit)?.into_iter().flatten() {
                let Some(other) = balls[1 - side].reached.get(&term).filter(|_| relation != Relation::Commutes) else {
                    continue;
                };
                let total = balls[side].reached[&term].0 + other.0 + if other.1.is_some() { JOINING } else { 0 };
                if total < limit {
                    (limit, meeting) = (total, Some(term));
                }
            }
        }
        let [lefts, rights] = balls.each_mut().map(|frontier| {
            frontier.expanded.sort();
            Vec::from_iter(frontier.expanded.iter().take(GAPS).map(|entry| entry.1).chain([frontier.start]))
        });
        let gaps = lefts.iter().flat_map(|&left| rights.iter().map(move |&right| [left, right]));
        let gaps = gaps.filter(|&sides| sides != statement.sides && meeting.is_none() && self.graph.cost(id) == OPEN);
        for sides in Vec::from_iter(meeting.map(|term| [term; 2]).into_iter().chain(gaps)) {
            let (before, after) = (balls[0].path(sides[0]), balls[1].path(sides[1]));
            let gap = Statement { relation, sides };
            if self.terms.is_plausible(gap) {
                let links = [self.realize_path(&before, false)?, vec![gap], self.realize_path(&after, true)?];
                self.chain(&links.concat())?;
            }
        }
        Ok(())
    }
}
