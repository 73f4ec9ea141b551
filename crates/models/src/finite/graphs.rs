//! A functional relation as a partial operation: a predicate for where it is defined, and a table of its values.
//!
//! Where it is undefined, the table holds the first argument. So the two forms of a structure determine each other, and
//! have the same isomorphisms. The variables and the witnesses that only name a value then disappear from the clauses.

use super::Meaning;
use ortho_evidence::clauses::{Clausal, ClauseId, Ledger, Reason};
use ortho_logic::{Arena, Clause, Formula, Problem, Term};
use ortho_structures::model::{Model, Table};

#[derive(Clone, PartialEq)]
struct Graph {
    relation: String,
    arity: usize,
    /// The argument that the others determine.
    place: usize,
}

/// The relations of a problem that its axioms make functional.
#[derive(Clone, Default)]
pub struct Graphs(Vec<Graph>);

impl Graph {
    /// It is what a clause such as `not s(x, u) or not s(x, w) or u = w` states.
    fn stated_by(ledger: &Ledger, step: ClauseId) -> Option<Self> {
        let (asserted, denied): (Vec<_>, Vec<_>) =
            ledger.literals(step).iter().partition(|literal| literal.is_positive());
        let (&[&equation], &[&first, &second]) = (&asserted[..], &denied[..]) else { return None };
        let (Formula::Eq(u, w), Formula::Holds(name, a), Formula::Holds(other, b)) =
            (ledger.atom(equation), ledger.atom(first), ledger.atom(second))
        else {
            return None;
        };
        let [place] = Vec::from_iter((0..a.len()).filter(|&place| a.get(place) != b.get(place)))[..] else {
            return None;
        };
        let is_general = ledger.variables(step).len() == a.len() + 1
            && a.iter().chain(b).all(|&term| ledger.problem.arena.is_var(term));
        let is_it = name == other && a.len() == b.len() && [[*u, *w], [*w, *u]].contains(&[a[place], b[place]]);
        (is_it && is_general && a.len() > 1).then(|| Self { relation: name.to_string(), arity: a.len(), place })
    }

    /// The name of both the predicate and the operation. No file can have it.
    fn name(&self) -> String {
        format!("{}\n", self.relation)
    }

    /// For an atom of the relation: that it is defined, its value, and the term that the atom equates with that.
    fn parts(&self, atom: &Formula, arena: &mut Arena) -> Option<(Formula, Term, Term)> {
        let Formula::Holds(name, arguments) = atom else { return None };
        let mut arguments = (**name == self.relation && arguments.len() == self.arity).then(|| arguments.clone())?;
        let result = arguments.remove(self.place);
        Some((Formula::Holds(self.name().into(), arguments.clone()), arena.named(&self.name(), &arguments), result))
    }
}

fn binds(formula: &Formula, variables: &[Term]) -> bool {
    matches!(formula, Formula::Forall(x, _) | Formula::Exists(x, _) if variables.contains(x))
        || formula.parts().iter().any(|part| binds(part, variables))
}

impl Graphs {
    pub fn of(clausal: &Clausal) -> Self {
        let mut graphs: Vec<Graph> = Vec::new();
        for graph in clausal.clauses().filter_map(|step| Graph::stated_by(&clausal.ledger, step)) {
            graphs.extend(graphs.iter().all(|known| known.relation != graph.relation).then_some(graph));
        }
        Self(graphs)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn formula(&self, formula: &Formula, arena: &mut Arena) -> Formula {
        if let Some((defined, value, result)) = self.0.iter().find_map(|graph| graph.parts(formula, arena)) {
            return Formula::And(vec![defined, Formula::Eq(value, result)]);
        }
        let mut parts = Vec::from_iter(formula.parts().iter().map(|part| self.formula(part, arena)));
        match formula {
            Formula::Not(_) => Formula::Not(parts.remove(0).into()),
            Formula::And(_) => Formula::And(parts),
            Formula::Or(_) => Formula::Or(parts),
            Formula::Iff(_) => parts.remove(0).iff(parts.remove(0)),
            Formula::Forall(x, _) => Formula::Forall(*x, parts.remove(0).into()),
            // The one-point rule: where the body says what the witness is, that term takes its place.
            Formula::Exists(x, _) => {
                let (body, is_free) = (parts.remove(0), |term: Term, body: &Formula| {
                    let variables = arena.variables([term]);
                    !variables.contains(x) && !binds(body, &variables)
                });
                let value = body.conjuncts().into_iter().find_map(|part| match *part {
                    Formula::Eq(value, result) if result == *x && is_free(value, &body) => Some(value),
                    _ => None,
                });
                value.map_or_else(
                    || Formula::Exists(*x, body.clone().into()),
                    |value| body.substituted(arena, &[(*x, value)]),
                )
            }
            _ => formula.clone(),
        }
    }

    /// The problem with partial operations for the relations.
    pub fn encoded(&self, problem: &Problem) -> Problem {
        let mut problem = problem.clone();
        let Problem { arena, axioms, goal, .. } = &mut problem;
        for Clause { hypotheses, claim, .. } in axioms.iter_mut().chain([goal]).filter(|_| !self.is_empty()) {
            hypotheses.iter_mut().chain([claim]).for_each(|formula| *formula = self.formula(formula, arena));
        }
        for graph in &self.0 {
            let variables = Vec::from_iter((1..graph.arity).map(|place| arena.var(&format!("x{place}"))));
            let junk = Formula::Eq(arena.named(&graph.name(), &variables), variables[0]);
            axioms.push(Clause::new(
                "",
                Vec::new(),
                Formula::Or(vec![Formula::Holds(graph.name().into(), variables), junk]),
            ));
        }
        problem
    }

    /// Applies equality resolution to the clauses of an encoded problem, and drops those that are then trivial. No proof
    /// may cite the new steps.
    pub fn resolve(&self, clausal: &mut Clausal) {
        let ledger = &mut clausal.ledger;
        let mut resolved = |step: &mut ClauseId| {
            let mut literals = ledger.literals(*step).to_vec();
            let binding = |ledger: &Ledger, literal| {
                let (arena, &Formula::Eq(a, b)) = (&ledger.problem.arena, ledger.atom(literal)) else { return None };
                [(a, b), (b, a)]
                    .into_iter()
                    .find(|&(x, value)| arena.is_var(x) && !arena.variables([value]).contains(&x))
            };
            while let Some(values) =
                literals.iter().filter(|literal| !literal.is_positive()).find_map(|&literal| binding(ledger, literal))
            {
                literals.iter_mut().for_each(|literal| *literal = ledger.substituted(*literal, &[values]));
            }
            let is_reflexive = |&literal: &_| matches!(ledger.atom(literal), Formula::Eq(a, b) if a == b);
            let is_trivial = literals.iter().any(|literal| literal.is_positive() && is_reflexive(literal));
            literals.retain(|literal| !is_reflexive(literal));
            *step = ledger.add(literals, Reason::Definition);
            !is_trivial
        };
        for steps in [&mut clausal.axioms, &mut clausal.denial].into_iter().filter(|_| !self.is_empty()) {
            steps.retain_mut(&mut resolved);
        }
    }

    /// The symbols that stand for these in an encoded problem.
    pub fn symbols(&self, symbols: Vec<(Meaning, usize)>) -> Vec<(Meaning, usize)> {
        let encoded = |(meaning, arity): (Meaning, usize)| match self
            .0
            .iter()
            .find(|graph| meaning == Meaning::Predicate(graph.relation.clone()))
        {
            Some(graph) => {
                vec![(Meaning::Predicate(graph.name()), arity - 1), (Meaning::Operation(graph.name()), arity - 1)]
            }
            None => vec![(meaning, arity)],
        };
        symbols.into_iter().flat_map(encoded).collect()
    }

    /// Gives a model of the encoded problem its relations back.
    pub fn decode(&self, model: &mut Model) {
        for graph @ &Graph { arity, place, .. } in &self.0 {
            let (Some(defined), Some(table)) =
                (model.relations.remove(&graph.name()), model.operations.remove(&graph.name()))
            else {
                continue;
            };
            let (size, after) = (model.size, model.size.pow((arity - 1 - place) as u32));
            let mut values = vec![0; size * table.values.len()];
            for (cell, &value) in table.values.iter().enumerate() {
                values[(cell / after * size + usize::from(value)) * after + cell % after] = defined.values[cell];
            }
            model.relations.insert(graph.relation.clone(), Table { arity, values });
        }
    }
}
