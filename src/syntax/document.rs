//! A parsed file.

use super::{Diagnostic, LineIndex, Span, print};
use crate::support::stable_hash;
use crate::term::{Arena, Clause, Formula, Node, Problem, Term, Theory};
use hashbrown::HashMap;
use std::hash::{BuildHasher, Hash, RandomState};
use std::mem::discriminant;
use std::ops::Range;
use std::sync::LazyLock;

/// The reserved operation that stands for `<->` until the theory is known.
pub(super) const EQUIVALENCE: &str = "<->";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Goal,
    Refute,
    /// Asks for a normal form. Its claim is `term = term`.
    Term,
    Axiom,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub role: Role,
    pub theory: Theory,
    /// Its name is empty if it was left out.
    pub clause: Clause,
    /// Positions in [`Document::axioms`] of the axioms in force.
    pub axioms: Range<usize>,
    /// Positions in [`Document::statements`] of the goals named with `using`.
    pub using: Vec<usize>,
    pub span: Span,
    pub keyword: Span,
    pub hypotheses: Vec<Span>,
    pub claim: Span,
    /// The links of the claim, if it is a chain.
    pub links: Vec<Span>,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Definition,
    Operation,
    Parameter,
    Variable,
    Statement,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub meaning: Meaning,
    pub name: Span,
    /// The statement that declares it.
    pub whole: Span,
}

/// An occurrence of the name at this position in [`Document::declarations`].
#[derive(Clone, Copy, Debug)]
pub struct Mention(pub Span, pub usize);

/// The statements that parsed, and one diagnostic for each that did not.
///
/// A `def` may serve several theories, so the arena holds `->`, `<->` and `'` as written;
/// [`Document::problem`] gives them their theory's meaning.
#[derive(Clone, Debug, Default)]
pub struct Document {
    pub(super) arena: Arena,
    pub statements: Vec<Statement>,
    pub axioms: Vec<Statement>,
    pub diagnostics: Vec<Diagnostic>,
    pub lines: LineIndex,
    /// This and the next two are filled for an editor only.
    pub declarations: Vec<Declaration>,
    pub mentions: Vec<Mention>,
    /// The subterms of statements as written, each after its own subterms.
    pub subterms: Vec<(Span, Term)>,
}

impl Document {
    /// The line on which `span` starts, counted from 1.
    pub fn line(&self, span: Span) -> usize {
        self.lines.line_of(span.start) + 1
    }

    /// Every name of a variable or an operation in the file.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.arena.names()
    }

    /// For each statement, a hash of its meaning: the theory, the axioms, the lemmas that it names
    /// and the clause, without its own name. It is the same only within one run.
    pub fn digests(&self) -> Vec<u128> {
        fn digest(content: &impl Hash) -> u128 {
            static HALVES: LazyLock<[RandomState; 2]> = LazyLock::new(Default::default);
            u128::from(HALVES[0].hash_one(content)) << 64 | u128::from(HALVES[1].hash_one(content))
        }
        fn of_formula(formula: &Formula, terms: &[u128]) -> u128 {
            let own = match *formula {
                Formula::Le(a, b) | Formula::Eq(a, b) => [terms[a.index()], terms[b.index()]],
                Formula::Forall(variable, _) | Formula::Exists(variable, _) => [terms[variable.index()], 0],
                _ => [0, 0],
            };
            digest(&(
                discriminant(formula),
                own,
                formula.parts().iter().map(|part| of_formula(part, terms)).collect::<Vec<_>>(),
            ))
        }
        let (arena, mut terms, mut arguments) = (&self.arena, Vec::with_capacity(self.arena.len()), Vec::new());
        for term in arena.terms() {
            arguments.clear();
            arguments.extend(arena.arguments(term).iter().map(|argument| terms[argument.index()]));
            terms.push(digest(&(discriminant(&arena.node(term)), arena.name_of(term), &arguments)));
        }
        let of_clause =
            |clause: &Clause| clause.formulas().map(|formula| of_formula(formula, &terms)).collect::<Vec<_>>();
        let axioms: Vec<_> =
            self.axioms.iter().map(|axiom| digest(&(&axiom.clause.name, of_clause(&axiom.clause)))).collect();
        let mut digests: Vec<u128> = Vec::with_capacity(self.statements.len());
        for Statement { role, theory, clause, axioms: assumed, using, links, .. } in &self.statements {
            let lemmas: Vec<_> = using.iter().map(|&lemma| digests[lemma]).collect();
            digests.push(digest(&(
                *role == Role::Term,
                theory,
                &axioms[assumed.clone()],
                lemmas,
                links.len(),
                of_clause(clause),
            )));
        }
        digests
    }

    /// The statement with its theory and axioms. An unnamed one is named after its content.
    pub fn problem(&self, statement: &Statement) -> Problem {
        self.problem_with(statement, &[]).0
    }

    /// The same, and where the given subterms of the statement are in the problem's arena.
    pub fn problem_with(&self, statement: &Statement, subterms: &[Term]) -> (Problem, Vec<Term>) {
        let axioms = || self.axioms[statement.axioms.clone()].iter().map(|axiom| &axiom.clause);
        let roots =
            [&statement.clause].into_iter().chain(axioms()).flat_map(Clause::terms).chain(subterms.iter().copied());
        let order = self.arena.subterms(roots);
        let mut arena = Arena::default();
        let mut images = Images::new(order.len(), self.arena.len());
        let mut arguments = Vec::new();
        let residuated = statement.theory.is_residuated();
        for term in order {
            arguments.clear();
            arguments.extend(self.arena.arguments(term).iter().map(|&argument| images.get(argument)));
            let image = match (self.arena.node(term), &arguments[..]) {
                (Node::Not(_), &[a]) if residuated => arena.residuum(a, Term::ZERO),
                (Node::Residuum(_), &[a, b]) if !residuated => {
                    let not_a = arena.not(a);
                    arena.join(not_a, b)
                }
                (Node::Op(symbol, _), &[a, b]) if self.arena.name(symbol) == EQUIVALENCE => {
                    if residuated {
                        let (forth, back) = (arena.residuum(a, b), arena.residuum(b, a));
                        arena.meet(forth, back)
                    } else {
                        arena.equivalence(a, b)
                    }
                }
                _ => arena.rebuild_from(&self.arena, term, &arguments),
            };
            images.set(term, image);
        }
        let image = |term| images.get(term);
        let axioms = axioms().map(|axiom| axiom.map(&image)).collect();
        let mut problem = Problem { theory: statement.theory, arena, axioms, goal: statement.clause.map(&image) };
        if problem.goal.name.is_empty() {
            problem.goal.name = content_name(&problem, statement.role);
        }
        (problem, subterms.iter().copied().map(image).collect())
    }
}

/// Where terms went: an array if most of the arena is copied, else a table.
enum Images {
    Dense(Vec<Term>),
    Sparse(HashMap<Term, Term>),
}

impl Images {
    fn new(count: usize, among: usize) -> Self {
        if count * 16 >= among {
            Self::Dense(vec![Term::ZERO; among])
        } else {
            Self::Sparse(HashMap::with_capacity(count))
        }
    }

    fn get(&self, term: Term) -> Term {
        match self {
            Self::Dense(images) => images[term.index()],
            Self::Sparse(images) => images[&term],
        }
    }

    fn set(&mut self, term: Term, image: Term) {
        match self {
            Self::Dense(images) => images[term.index()] = image,
            Self::Sparse(images) => drop(images.insert(term, image)),
        }
    }
}

/// Users store certificates under this name, so it must never change; a test pins it.
fn content_name(problem: &Problem, role: Role) -> String {
    let mut content = problem.theory.name().to_owned();
    for clause in problem.clauses() {
        content += &print::fingerprint(&problem.arena, clause);
    }
    format!("{}_{:016x}", if role == Role::Term { "term" } else { "goal" }, stable_hash(content.as_bytes()))
}
