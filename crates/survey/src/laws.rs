//! A list of laws over one theory and its axioms, and what a certificate says about them.

use crate::shape::{self, Shape};
use hashbrown::{HashMap, HashSet};
use ortho_check::format::Certificate;
use ortho_evidence::Loaded;
use ortho_logic::{Arena, Clause, Formula, Problem, Theory};
use ortho_structures::evaluate::Evaluator;
use ortho_support::stable_hash;
use ortho_syntax::print;
use std::sync::OnceLock;

/// The most laws of a survey. Its tables have a bit for each pair, and then take about 400 MB.
pub const LAW_LIMIT: usize = 20_000;

pub struct Laws {
    pub theory: Theory,
    pub arena: Arena,
    pub axioms: Vec<Clause>,
    pub all: Vec<Clause>,
    axiom_shapes: HashSet<Shape>,
    /// The first law of each shape.
    by_shape: HashMap<Shape, usize>,
    evaluators: Vec<OnceLock<Option<Evaluator>>>,
    /// The operations and the predicates of the axioms and the laws, with their arities.
    pub(crate) symbols: [Vec<(String, usize)>; 2],
    pub(crate) most_variables: usize,
}

/// An accepted certificate, with what it shows. Laws are given by their positions.
#[derive(Clone)]
pub struct Witness {
    /// A proof derives its one conclusion from at most one premise. In a countermodel, all the premises hold and all
    /// the conclusions fail.
    pub is_proof: bool,
    pub premises: Vec<usize>,
    pub conclusions: Vec<usize>,
    /// It says nothing of any law outside the list.
    pub is_whole: bool,
    pub certificate: Certificate,
}

impl Laws {
    /// The axioms of `class` are in force, and its goal is ignored. The laws are over its arena.
    pub fn new(class: Problem, all: Vec<Clause>) -> Self {
        let everything = Problem { axioms: [&class.axioms[..], &all].concat(), ..class.clone() };
        let symbols = [everything.operations(), everything.predicates()];
        let Problem { theory, arena, axioms, .. } = class;
        let shapes = all.iter().map(|law| Shape::of_clause(&arena, law));
        Self {
            axiom_shapes: axioms.iter().map(|axiom| Shape::of_clause(&arena, axiom)).collect(),
            by_shape: shapes.enumerate().rev().map(|(law, shape)| (shape, law)).collect(),
            evaluators: all.iter().map(|_| OnceLock::new()).collect(),
            most_variables: all.iter().map(|law| arena.variables(law.terms()).len()).max().unwrap_or(0),
            theory,
            arena,
            axioms,
            all,
            symbols,
        }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn name(&self, law: usize) -> &str {
        &self.all[law].name
    }

    pub(crate) fn with_shape(&self, shape: &Shape) -> Option<usize> {
        self.by_shape.get(shape).copied()
    }

    /// The implications that need no proof: between laws of one shape, and of the empty law at [`Laws::len`], which is
    /// true. That one implies a law that is an axiom too.
    pub(crate) fn evident(&self) -> Vec<(usize, usize)> {
        let mut pairs = Vec::from_iter((0..self.len()).map(|law| (law, self.len())));
        for (law, clause) in self.all.iter().enumerate() {
            let shape = Shape::of_clause(&self.arena, clause);
            let first = self.by_shape[&shape];
            pairs.extend([(law, first), (first, law)].into_iter().filter(|_| first != law));
            pairs.extend(self.axiom_shapes.contains(&shape).then_some((self.len(), law)));
        }
        pairs
    }

    /// It has none if it has too many variables.
    pub(crate) fn evaluator(&self, law: usize) -> Option<&Evaluator> {
        self.evaluators[law].get_or_init(|| Evaluator::new(&self.arena, &self.all[law])).as_ref()
    }

    /// A number that identifies a clause from one run to the next.
    pub(crate) fn digest(&self, clause: &Clause) -> u64 {
        stable_hash(print::fingerprint(&self.arena, clause).as_bytes())
    }

    /// The axioms and then the premises, with a goal over this arena.
    pub(crate) fn under(&self, premises: &[usize], goal: &Clause) -> Problem {
        let axioms = self.axioms.iter().chain(premises.iter().map(|&law| &self.all[law]));
        Problem::extract(self.theory, &self.arena, &Vec::from_iter(axioms.cloned()), goal)
    }

    /// Whether one law implies another.
    pub fn question(&self, premise: usize, conclusion: usize) -> Problem {
        let name = format!("{}_implies_{}", self.name(premise), self.name(conclusion));
        self.under(&[premise], &Clause { name, ..self.all[conclusion].clone() })
    }

    /// What the certificate shows about these laws, if the checker accepts it.
    pub fn witness(&self, certificate: Certificate) -> Result<Option<Witness>, ortho_check::Error> {
        let is_proof = ortho_check::check(&certificate)?.proved();
        Ok(self.accepted(certificate, is_proof))
    }

    /// The same for a certificate that has been checked.
    pub fn accepted(&self, certificate: Certificate, is_proof: bool) -> Option<Witness> {
        let Problem { theory, arena, axioms, goal } = Loaded::problem(&certificate).0;
        let shapes = HashSet::<_>::from_iter(axioms.iter().map(|axiom| Shape::of_clause(&arena, axiom)));
        let added = Vec::from_iter(shapes.iter().filter(|shape| !self.axiom_shapes.contains(*shape)));
        let mut premises = Vec::from_iter(added.iter().filter_map(|shape| self.with_shape(shape)));
        premises.sort_unstable();
        // Where a disjunction fails, each of its parts does.
        let claim = shape::formula(&goal);
        let law = |formula| self.with_shape(&Shape::of(&arena, formula));
        let found = match (law(&claim), &claim) {
            (None, Formula::Or(parts)) if !is_proof => parts.iter().map(law).collect(),
            (whole, _) => vec![whole],
        };
        let conclusions = Vec::from_iter(found.iter().flatten().copied());
        let is_whole = premises.len() == added.len() && conclusions.len() == found.len();
        let applies = match is_proof {
            true => is_whole && premises.len() <= 1,
            false => self.axiom_shapes.iter().all(|axiom| shapes.contains(axiom)),
        };
        (applies && theory == self.theory).then_some(Witness { is_proof, premises, conclusions, is_whole, certificate })
    }
}
