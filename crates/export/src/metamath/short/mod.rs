//! Searches for a short proof of a theorem among the assertions that stand before it.
//!
//! The length of a compressed proof is the number of arguments of its distinct steps, so an inference costs about
//! as much as it has variables and premises. The search works backwards from the claim, the cheapest statement
//! first. A statement is matched against the claims of the assertions; in later rounds its sides are rewritten, with
//! growing effort, until they meet. Every assertion is used by what it states, and none is known by its label.

mod graph;
mod links;
mod rewrite;
mod rules;
mod terms;

use super::tree::{ProofNode, Tree};
use super::{Assertion, Database};
use graph::{ARGUMENT, By, GoalId, Inference, NEW_TERM, OPEN, ProofGraph, STATED_TERM};
use hashbrown::{HashMap, HashSet};
use links::Rewriting;
use ortho_logic::{Term, Theory};
use ortho_support::meter::{Meter, Stop};
use rules::{Binding, Relation, Schema, Schemas, Statement};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use terms::SampledTerms;

/// The work for one theorem. Half goes to finding a proof from scratch, and half to shortening the best one known.
const WORK: u64 = 200_000_000;
/// The rounds and the visits that each step of a proof gets, in each pass.
const POLISHING: [(u32, usize); 3] = [(1, 2), (2, 6), (4, 30)];
/// No proof but a hypothesis costs less than the first, and none by rewriting less than the second.
const CHEAPEST: u32 = 2 * ARGUMENT;
const CHEAPEST_REWRITING: u32 = 8 * ARGUMENT;
/// In the choice of the next statement: the cost of a unit of weight, of a round, and of another open premise.
const WEIGHT: u32 = 1;
const ROUND: u32 = 14;
const OTHER_PREMISE: u32 = 12;
/// The rounds of a statement. Each takes four times the effort of the one before.
const ROUNDS: u32 = 6;
/// The consequences of the hypotheses that are kept, and the last assertions that are tried with no substitution.
const CONSEQUENCES: usize = 60;
const RECENT: usize = 12;
/// A heavier term is not used. This bounds the recursion on terms.
const WEIGHT_LIMIT: u32 = 3000;
/// The work of trying a rule, and of visiting a statement.
const RULE_WORK: usize = 500;
const VISIT_WORK: usize = 500;

struct ProofSearch<'a> {
    rules: &'a Schemas,
    terms: SampledTerms,
    graph: ProofGraph,
    /// The subterms of the theorem.
    stated: HashSet<Term>,
    /// The hypotheses and their first consequences.
    givens: Vec<GoalId>,
    /// Statements that a proof is likely to pass through.
    waypoints: Vec<GoalId>,
    rewriting: Rewriting,
    meter: Meter,
}

/// What a proof may use: these assertions, which hold in the theory, or under further axioms.
pub struct Citable<'a> {
    pub assertions: Vec<&'a Assertion>,
    pub theory: Theory,
    pub has_axioms: bool,
}

/// A proof of `theorem` in `tree`, if one is found before the meter stops. `known` is a proof in it to improve on.
pub fn search(
    (database, theorem): (&Database, &Assertion),
    ground: &Citable,
    (tree, known): (&mut Tree, Option<ProofNode>),
    meter: &Meter,
) -> Option<ProofNode> {
    let (goal, rules) =
        (Schema::new(&database.arena, theorem)?, Schemas::new(&database.arena, ground.assertions.iter().copied()));
    let definitions: Vec<_> =
        database.definitions(theorem.position).map(|pair| pair.1.stated.claims[0].inequalities()[0]).collect();
    let mut search = ProofSearch {
        rules: &rules,
        terms: SampledTerms::new(database.arena.clone(), &definitions, &goal, ground.theory, ground.has_axioms),
        graph: ProofGraph::default(),
        stated: database.arena.subterms(theorem.stated.terms()).into_iter().collect(),
        givens: Vec::new(),
        waypoints: Vec::new(),
        rewriting: Rewriting::default(),
        meter: meter.clone().with_work(WORK / 2),
    };
    let root = search.graph.id(goal.claim);
    // Whenever the work runs out, the graph has the best proof so far.
    _ = search.start(&goal).and_then(|()| search.pursue(root, ROUNDS, usize::MAX));
    search.meter = meter.clone().with_work(WORK / 2);
    // The known proof is added only now, since its many steps would crowd out shorter proofs.
    if let (Some(known), OPEN) = (known, search.graph.cost(root)) {
        search.read(database, theorem, tree, known);
    }
    _ = search.polish(root);
    (search.graph.cost(root) < OPEN).then(|| search.write(database, theorem, tree, root))?
}

impl ProofSearch<'_> {
    /// Adds the hypotheses, their consequences and the waypoints.
    fn start(&mut self, goal: &Schema) -> Result<(), Stop> {
        for (index, &premise) in goal.premises.iter().enumerate() {
            let (by, conclusion) = (By::Hypothesis(index), self.graph.id(premise));
            self.graph.add(Inference { by, values: Vec::new(), premises: Vec::new(), conclusion, cost: 0 });
            self.waypoints.push(conclusion);
        }
        self.saturate()?;
        for rule in self.rules.all.iter().rev().take(RECENT) {
            let binding: Binding =
                rule.variables.iter().map(|variable| goal.variables.contains(variable).then_some(*variable)).collect();
            let is_plausible = |premise: &Statement| self.terms.is_plausible(*premise);
            if binding.iter().all(Option::is_some) && rule.premises.iter().all(is_plausible) {
                let waypoint = self.infer(rule, &binding);
                self.waypoints.extend(waypoint);
            }
        }
        Ok(())
    }

    /// Works on each step of the best proof, from its leaves, and then on the whole again.
    fn polish(&mut self, root: GoalId) -> Result<(), Stop> {
        for (rounds, visits) in POLISHING {
            let steps = if self.graph.cost(root) < OPEN { self.graph.proof(root) } else { Vec::new() };
            steps.into_iter().try_for_each(|id| self.regroup(id).and_then(|()| self.pursue(id, rounds, visits)))?;
        }
        self.pursue(root, ROUNDS, usize::MAX)
    }

    fn weight(&mut self, statement: Statement) -> u32 {
        statement.sides.iter().fold(0, |sum: u32, &side| sum.saturating_add(self.terms.weight(side)))
    }

    /// Adds an instance of a rule, and returns its conclusion. `None` if a variable has no value.
    fn infer(&mut self, rule: &Schema, binding: &Binding) -> Option<GoalId> {
        let values: Vec<_> = binding.iter().copied().collect::<Option<_>>()?;
        let mut id = |pattern| Some(self.graph.id(rule.instance(&mut self.terms.arena, pattern, binding)?));
        let (conclusion, premises) =
            (id(rule.claim)?, rule.premises.iter().copied().map(id).collect::<Option<Vec<_>>>()?);
        let built = values.iter().filter(|&&value| !self.terms.arena.arguments(value).is_empty());
        let built: u32 = built.map(|value| if self.stated.contains(value) { STATED_TERM } else { NEW_TERM }).sum();
        let cost = 1.max(built + ARGUMENT * (values.len() + premises.len()) as u32);
        self.graph.add(Inference { by: By::Assertion(rule.position), values, premises, conclusion, cost });
        Some(conclusion)
    }

    /// The ways to extend a binding so that the premises are plausible. A premise with an open variable must be given.
    fn completions(
        &mut self,
        rule: &Schema,
        premises: &[Statement],
        binding: Binding,
        found: &mut Vec<Binding>,
    ) -> Result<(), Stop> {
        self.meter.spend(RULE_WORK)?;
        let mut open = Vec::new();
        for &pattern in premises {
            match rule.instance(&mut self.terms.arena, pattern, &binding) {
                Some(premise) if self.weight(premise) <= WEIGHT_LIMIT && self.terms.is_plausible(premise) => {}
                Some(_) => return Ok(()),
                None => open.push(pattern),
            }
        }
        let Some((&first, rest)) = open.split_first() else {
            found.extend(binding.iter().all(Option::is_some).then_some(binding));
            return Ok(());
        };
        self.meter.spend(RULE_WORK / 16 * self.givens.len())?;
        for place in 0..self.givens.len() {
            let given = self.graph.goals[self.givens[place]].statement;
            if let Some(binding) = rule.matched(&self.terms.arena, first, given, &binding) {
                self.completions(rule, rest, binding, found)?;
            }
        }
        Ok(())
    }

    /// Finds the cheapest and lightest consequences of the hypotheses.
    fn saturate(&mut self) -> Result<(), Stop> {
        let (rules, mut queue) = (self.rules, BinaryHeap::from_iter(self.waypoints.iter().map(|&id| Reverse((0, id)))));
        let limit = CONSEQUENCES + self.waypoints.len();
        while let Some(Reverse((rank, id))) = queue.pop().filter(|_| self.givens.len() < limit) {
            if self.givens.contains(&id) {
                continue;
            }
            self.givens.push(id);
            let (given, mut found) = (self.graph.goals[id].statement, Vec::new());
            if rank == 0 {
                found = self.simplified(given)?;
            }
            for rule in rules.forward.iter().map(|&number| &rules.all[number]) {
                let mut bindings = Vec::new();
                for &pattern in &rule.premises {
                    self.meter.spend(RULE_WORK / 16)?;
                    if let Some(binding) = rule.matched(&self.terms.arena, pattern, given, &rule.unbound()) {
                        self.completions(rule, &rule.premises, binding, &mut bindings)?;
                    }
                }
                found.extend(bindings.iter().filter_map(|binding| self.infer(rule, binding)));
            }
            for new in found {
                let (cost, statement) = (self.graph.cost(new), self.graph.goals[new].statement);
                let weight = self.weight(statement);
                if cost < OPEN && weight <= WEIGHT_LIMIT && statement.sides[0] != statement.sides[1] {
                    queue.push(Reverse((cost + 2 * WEIGHT * weight, new)));
                }
            }
        }
        // What was found with fewer givens may no longer be the best.
        self.rewriting = Rewriting::default();
        Ok(())
    }

    /// Adds the inferences that conclude a goal from plausible premises.
    fn expand(&mut self, id: GoalId) -> Result<(), Stop> {
        if self.graph.goals[id].rounds > 0 {
            return Ok(());
        }
        let (rules, statement) = (self.rules, self.graph.goals[id].statement);
        for number in rules.claims[statement.relation as usize].candidates(&self.terms.arena, &statement.sides) {
            let (rule, mut bindings) = (&rules.all[number], Vec::new());
            self.meter.spend(RULE_WORK / 8)?;
            if let Some(binding) = rule.matched(&self.terms.arena, rule.claim, statement, &rule.unbound()) {
                self.completions(rule, &rule.premises, binding, &mut bindings)?;
            }
            self.meter.spend(RULE_WORK * bindings.len())?;
            bindings.iter().for_each(|binding| _ = self.infer(rule, binding));
        }
        self.graph.goals[id].rounds = 1;
        Ok(())
    }

    /// Works on a goal and on what would prove it, for up to `rounds` rounds each and `visits` rounds in all.
    fn pursue(&mut self, root: GoalId, rounds: u32, visits: usize) -> Result<(), Stop> {
        // The distance of a goal is what the rest of a proof through it would cost at least.
        let (mut queue, mut distances) =
            (BinaryHeap::from([Reverse((0, 0, root, 0))]), HashMap::<_, u32>::from([(root, 0)]));
        let mut visited = 0;
        while let Some(Reverse((rank, distance, id, round))) = queue.pop().filter(|_| visited < visits) {
            let least = if round == 0 { CHEAPEST } else { CHEAPEST_REWRITING };
            if distances[&id] < distance || least >= self.graph.cost(id) || distance + least >= self.graph.cost(root) {
                continue;
            }
            visited += 1;
            self.expand(id)?;
            if self.graph.goals[id].rounds == round {
                self.meet(id, round)?;
                self.graph.goals[id].rounds += 1;
            }
            queue.extend((round + 1 < rounds).then_some(Reverse((rank + ROUND, distance, id, round + 1))));
            self.meter.spend(VISIT_WORK + VISIT_WORK / 8 * self.graph.goals[id].ways.len())?;
            let goal_weight = self.weight(self.graph.goals[id].statement);
            for way in self.graph.goals[id].ways.clone() {
                let Inference { premises, cost, .. } = &self.graph.inferences[way];
                let guess = |premise: &GoalId| {
                    Some(self.graph.cost(*premise)).filter(|&cost| cost < OPEN).unwrap_or(OTHER_PREMISE)
                };
                let all = premises.iter().map(guess).fold(*cost, u32::saturating_add);
                for (premise, step) in Vec::from_iter(premises.iter().map(|premise| (*premise, all - guess(premise)))) {
                    let further = distance.saturating_add(step).min(OPEN / 2);
                    if distances.get(&premise).is_none_or(|&known| further < known) {
                        distances.insert(premise, further);
                        let (weight, before) = (self.weight(self.graph.goals[premise].statement), rank - ROUND * round);
                        let rank = before
                            .saturating_add(step)
                            .saturating_add(WEIGHT * weight.min(WEIGHT_LIMIT))
                            .saturating_sub(WEIGHT * goal_weight);
                        queue.push(Reverse((rank.min(OPEN / 2), further, premise, 0)));
                    }
                }
            }
        }
        Ok(())
    }

    /// Offers the last inferences of a goal's proof to the rules that join several links at once.
    fn regroup(&mut self, id: GoalId) -> Result<(), Stop> {
        let (graph, mut middles) = (&self.graph, Vec::new());
        let near = graph
            .best(id)
            .premises
            .iter()
            .flat_map(|premise| [premise].into_iter().chain(&graph.best(*premise).premises));
        for side in near.flat_map(|&premise| graph.goals[premise].statement.sides) {
            middles
                .extend((!middles.contains(&side) && !graph.goals[id].statement.sides.contains(&side)).then_some(side));
        }
        self.glue(self.graph.goals[id].statement, &middles)
    }

    /// Adds the inferences that join statements of the graph into this one, by way of some of these terms.
    fn glue(&mut self, statement: Statement, middles: &[Term]) -> Result<(), Stop> {
        let rules = self.rules;
        for rule in rules.glue.iter().map(|&number| &rules.all[number]) {
            let mut open = Vec::from_iter(rule.matched(&self.terms.arena, rule.claim, statement, &rule.unbound()));
            while let Some(binding) = open.pop() {
                self.meter.spend(RULE_WORK / 4)?;
                let mut premises =
                    rule.premises.iter().filter_map(|&pattern| rule.instance(&mut self.terms.arena, pattern, &binding));
                if premises.any(|premise| premise.sides[0] == premise.sides[1] || self.graph.find(premise).is_none()) {
                    continue;
                }
                match binding.iter().position(Option::is_none) {
                    None => _ = self.infer(rule, &binding),
                    Some(place) => open.extend(middles.iter().map(|&middle| {
                        let mut binding = binding.clone();
                        binding[place] = Some(middle);
                        binding
                    })),
                }
            }
        }
        Ok(())
    }

    /// Joins links, which need not be proved yet, in every way that may be the cheapest.
    fn chain(&mut self, links: &[Statement]) -> Result<(), Stop> {
        let links: Vec<_> = links.iter().filter(|link| link.sides[0] != link.sides[1]).collect();
        for span in (1..=links.len()).flat_map(|length| links.windows(length)) {
            let (last, relation) =
                (span.len() - 1, span.iter().map(|link| link.relation).max().unwrap_or(Relation::Equal));
            let statement = Statement { relation, sides: [span[0].sides[0], span[last].sides[1]] };
            let places = (1..=last).filter(|&place| place == 1 || place + 2 > last);
            let middles: Vec<_> = places.map(|place| span[place].sides[0]).collect();
            let both = [statement, statement.reversed()];
            let both = &both[..if relation == Relation::Equal { 2 } else { 1 }];
            both.iter().for_each(|&goal| _ = self.graph.id(goal));
            both.iter().try_for_each(|&goal| self.glue(goal, &middles))?;
        }
        Ok(())
    }

    /// Adds the steps of a proof to the graph.
    fn read(&mut self, database: &Database, theorem: &Assertion, tree: &Tree, root: ProofNode) -> Option<()> {
        let (mut terms, mut rules) = (HashMap::new(), HashMap::new());
        for (step, label, arguments) in tree.steps(root) {
            self.meter.spend(RULE_WORK).ok()?;
            let parts: Vec<Term> = arguments.iter().filter_map(|argument| terms.get(argument).copied()).collect();
            if let Some(term) =
                theorem.variable(label).or_else(|| database.grammar.applied(&mut self.terms.arena, label, &parts))
            {
                terms.insert(step, Some(term).filter(|&term| self.terms.weight(term) <= WEIGHT_LIMIT)?);
            } else if let Some((assertion, rule)) = rules.entry(label).or_insert_with(|| {
                database.find(label).and_then(|assertion| Some((assertion, Schema::new(&database.arena, assertion)?)))
            }) {
                let mut binding = rule.unbound();
                assertion.floats().zip(parts).for_each(|(place, term)| binding[place] = Some(term));
                self.infer(rule, &binding);
            }
        }
        Some(())
    }

    fn write(&self, database: &Database, theorem: &Assertion, tree: &mut Tree, root: GoalId) -> Option<ProofNode> {
        let (variables, hypotheses) = tree.mandatory(theorem);
        let mut syntax = theorem.stated.variables.iter().copied().zip(variables).collect();
        let mut steps: HashMap<GoalId, ProofNode> = HashMap::new();
        for id in self.graph.proof(root) {
            let Inference { by, values, premises, .. } = self.graph.best(id);
            let step = match *by {
                By::Hypothesis(index) => hypotheses[index],
                By::Assertion(position) => {
                    tree.terms(&self.terms.arena, values.iter().copied(), &mut syntax).ok()?;
                    let values: Vec<_> = values.iter().map(|value| syntax[value]).collect();
                    let premises: Vec<_> = premises.iter().map(|premise| steps[premise]).collect();
                    tree.instance(&database.assertions[position], &values, &premises)
                }
            };
            steps.insert(id, step);
        }
        Some(steps[&root])
    }
}
