//! The terms of a search, with their weights and their values in sample ortholattices.
//!
//! The samples satisfy the hypotheses. So what fails in one is not worth trying, and a term that agrees with a
//! lighter one in all is worth simplifying. They only guide: a wrong sample can lose a proof, but never make one.

use super::rules::{Relation, Schema, Statement};
use hashbrown::HashMap;
use ortho_logic::{Arena, Law, Node, Symbol, Term, Theory};
use ortho_support::bits::ones;
use std::array::from_fn;

const SAMPLES: usize = 64;
/// How often a variable of a sample may be reassigned, to satisfy the hypotheses.
const REPAIRS: usize = 120;
/// Meets and joins of the lightest terms that are listed at the start.
const LISTED: usize = 1500;
/// The weight of a variable. A binary operation weighs 1.
const LEAF: u32 = 2;

/// In each sample, a closed set of the up to 8 points of its orthogonality frame.
type Values = [u8; SAMPLES];

/// Frames as their blocks of orthogonal points: a Boolean algebra, two modular ortholattices, an orthomodular
/// lattice, the hexagon, and three that are not even weakly orthomodular.
const FRAMES: [&[u8]; 8] = [
    &[0xff],
    &[0x03, 0x0c, 0x30],
    &[0x07, 0x1c],
    &[0x07, 0x1c, 0x70],
    &[0x03, 0x06, 0x0c],
    &[0x03, 0x06, 0x0c, 0x18, 0x11],
    &[0x07, 0x0c, 0x18, 0x70, 0x41, 0x82],
    &[0x0b, 0x16, 0x25, 0x48, 0x90, 0xc0],
];

pub struct SampledTerms {
    pub arena: Arena,
    /// The parameters and the body of each defined operation.
    definitions: HashMap<Symbol, (Vec<Term>, Term)>,
    /// For each sample the complement of each set. That of a sample which is not used is always empty.
    complements: Vec<[u8; 256]>,
    values: HashMap<Term, Values>,
    weights: Vec<u32>,
    /// The least weight that has been seen with these values.
    lightest: HashMap<Values, u32>,
    least: HashMap<Term, u32>,
}

fn complements(blocks: &[u8]) -> [u8; 256] {
    let orthogonal = |point: usize| {
        blocks.iter().filter(|&&block| block >> point & 1 == 1).fold(0, |all, block| all | block) & !(1 << point)
    };
    let points = blocks.iter().fold(0, |all, block| all | block);
    from_fn(|set| ones(set as u64).fold(points, |all, point| all & orthogonal(point)))
}

impl SampledTerms {
    /// `has_axioms` says that the proof may use more than the laws of `theory`.
    pub fn new(arena: Arena, definitions: &[(Term, Term)], goal: &Schema, theory: Theory, has_axioms: bool) -> Self {
        let defined = |&(head, body): &(Term, Term)| match arena.node(head) {
            Node::Op(symbol, _) => Some((symbol, (arena.arguments(head).to_vec(), body))),
            _ => None,
        };
        let kinds = match theory {
            _ if theory.obeys(Law::Modular) => 3,
            _ if theory.obeys(Law::Orthomodular) => 4,
            _ if has_axioms => 5,
            _ => FRAMES.len(),
        };
        let frames: Vec<_> = FRAMES[..kinds].iter().map(|blocks| complements(blocks)).collect();
        let (definitions, (values, weights, lightest, least)) =
            (definitions.iter().filter_map(defined).collect(), Default::default());
        let complements = (0..SAMPLES).map(|sample| frames[sample % kinds]).collect();
        let mut terms = Self { arena, definitions, complements, values, weights, lightest, least };
        terms.assign(goal);
        terms.list(&goal.variables);
        terms
    }

    /// Gives the variables random values, and changes them one at a time while hypotheses fail.
    fn assign(&mut self, goal: &Schema) {
        let mut random = fastrand::Rng::with_seed(0);
        let element = |complement: &[u8; 256], random: &mut fastrand::Rng| {
            let (point, other) = (1usize << random.u8(..8), 1usize << random.u8(..8));
            let set = complement[[point, point, point | other, random.usize(..256)][random.usize(..4)]];
            if random.bool() { set } else { complement[usize::from(set)] }
        };
        let fresh = |_| from_fn(|sample| element(&self.complements[sample], &mut random));
        let mut assignment: Vec<Values> = goal.variables.iter().map(fresh).collect();
        let mut failures = self.failures(goal, &assignment, &goal.premises);
        for _ in (0..REPAIRS).take_while(|_| !goal.variables.is_empty() && !goal.premises.is_empty()) {
            let (mut changed, place) = (assignment.clone(), random.usize(..assignment.len()));
            changed[place] = from_fn(|sample| element(&self.complements[sample], &mut random));
            for (sample, new) in self.failures(goal, &changed, &goal.premises).into_iter().enumerate() {
                if failures[sample] > 0 && new <= failures[sample] {
                    (assignment[place][sample], failures[sample]) = (changed[place][sample], new);
                }
            }
        }
        // Where the claim fails, so does an axiom.
        let all = [&goal.premises[..], &[goal.claim]].concat();
        for (sample, _) in self.failures(goal, &assignment, &all).iter().enumerate().filter(|pair| *pair.1 > 0) {
            self.complements[sample] = [0; 256];
            assignment.iter_mut().for_each(|values| values[sample] = 0);
        }
        self.values = goal.variables.iter().copied().zip(assignment).collect();
    }

    fn failures(&mut self, goal: &Schema, assignment: &[Values], statements: &[Statement]) -> [usize; SAMPLES] {
        self.values = goal.variables.iter().copied().zip(assignment.iter().copied()).collect();
        let faults: Vec<_> = statements.iter().map(|&statement| self.faults(statement)).collect();
        from_fn(|sample| faults.iter().filter(|faults| faults[sample] != 0).count())
    }

    fn list(&mut self, variables: &[Term]) {
        let mut listed = Vec::new();
        for term in [Term::ZERO].iter().chain(variables) {
            let (values, weight) = (self.values(*term), self.weight(*term));
            listed.extend([values, self.not(&values)].map(|values| (values, weight)));
        }
        listed.retain(|&(values, weight)| self.lightest.try_insert(values, weight).is_ok());
        let pairs = (0..).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        for (earlier, later) in pairs.take(LISTED) {
            let (Some(a), Some(b)) = (listed.get(earlier), listed.get(later)) else { break };
            let (meet, weight) = (from_fn(|sample| a.0[sample] & b.0[sample]), a.1 + b.1 + 1);
            for values in [meet, self.not(&meet)] {
                listed.extend(self.lightest.try_insert(values, weight).is_ok().then_some((values, weight)));
                self.lightest.entry(values).and_modify(|known| *known = weight.min(*known));
            }
        }
    }

    fn not(&self, values: &Values) -> Values {
        from_fn(|sample| self.complements[sample][usize::from(values[sample])])
    }

    fn join(&self, a: &Values, b: &Values) -> Values {
        self.not(&self.not(&from_fn(|sample| a[sample] | b[sample])))
    }

    fn unfolded(&mut self, term: Term) -> Option<Term> {
        let Node::Op(symbol, _) = self.arena.node(term) else { return None };
        let (parameters, body) = self.definitions.get(&symbol)?;
        let values: Vec<_> = parameters.iter().copied().zip(self.arena.arguments(term).iter().copied()).collect();
        Some(self.arena.substituted(*body, &values))
    }

    fn values(&mut self, term: Term) -> Values {
        if let Some(&known) = self.values.get(&term) {
            return known;
        }
        let values = match self.arena.node(term) {
            Node::One => self.not(&[0; SAMPLES]),
            Node::Not(a) => {
                let a = self.values(a);
                self.not(&a)
            }
            Node::Meet(pair) => {
                let [a, b] = pair.map(|part| self.values(part));
                from_fn(|sample| a[sample] & b[sample])
            }
            Node::Join(pair) => {
                let [a, b] = pair.map(|part| self.values(part));
                self.join(&a, &b)
            }
            _ => self.unfolded(term).map_or([0; SAMPLES], |body| self.values(body)),
        };
        self.values.insert(term, values);
        values
    }

    /// Not zero in the samples where the statement fails.
    fn faults(&mut self, statement: Statement) -> Values {
        let [a, b] = statement.sides.map(|side| self.values(side));
        let other = match statement.relation {
            Relation::Equal => b,
            Relation::Below => from_fn(|sample| a[sample] & b[sample]),
            Relation::Commutes => {
                let [with, without] = [b, self.not(&b)].map(|b| from_fn(|sample| a[sample] & b[sample]));
                self.join(&with, &without)
            }
        };
        from_fn(|sample| a[sample] ^ other[sample])
    }

    pub fn is_plausible(&mut self, statement: Statement) -> bool {
        self.faults(statement) == [0; SAMPLES]
    }

    /// About the size of a term. It falls when a definition is unfolded, and when a complement moves inwards.
    pub fn weight(&mut self, term: Term) -> u32 {
        self.weights.resize(self.arena.len(), 0);
        if self.weights[term.index()] == 0 {
            self.weights[term.index()] = match self.arena.node(term) {
                Node::Zero | Node::One => 1,
                Node::Var(_) => LEAF,
                Node::Not(a) if self.arena.is_var(a) => LEAF,
                _ => match self.unfolded(term) {
                    Some(body) => self.weight(body).saturating_add(1),
                    None => self.over_arguments(term, Self::weight),
                },
            };
        }
        self.weights[term.index()]
    }

    /// One more than the sum over the arguments.
    pub fn over_arguments(&mut self, term: Term, mut measure: impl FnMut(&mut Self, Term) -> u32) -> u32 {
        (0..self.arena.arguments(term).len()).fold(1, |sum: u32, place| {
            let argument = self.arena.arguments(term)[place];
            sum.saturating_add(measure(self, argument))
        })
    }

    /// The least weight of a term that seems equal.
    pub fn least(&mut self, term: Term) -> u32 {
        if let Some(&known) = self.least.get(&term) {
            return known;
        }
        let inner = match self.unfolded(term) {
            Some(body) => self.least(body),
            None => self.over_arguments(term, Self::least),
        };
        let weight = if self.arena.is_var(term) { LEAF } else { self.weight(term).min(inner) };
        let values = self.values(term);
        let known = self.lightest.entry(values).or_insert(weight);
        *known = weight.min(*known);
        *self.least.entry(term).or_insert(*known)
    }
}
