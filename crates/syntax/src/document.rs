//! A parsed file.

use super::features::Features;
use super::{Diagnostic, LineIndex, Span, print};
use hashbrown::HashMap;
use ortho_logic::{Arena, Clause, Formula, Hints, Problem, Term, Theory};
use ortho_support::stable_hash;
use std::hash::{BuildHasher, Hash, RandomState};
use std::mem::discriminant;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Goal,
    Refute,
    /// Asks for a normal form. Its claim is `term = term`.
    Term,
    Axiom,
    Hint,
}

/// How to read a text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    /// The theory before the first `theory` line.
    pub theory: Theory,
    /// What a line without a keyword is. `None` makes it an error.
    pub bare: Option<Role>,
    /// Whether to record the places of names and subterms.
    pub for_editor: bool,
}

/// A named theory, or a built-in one whose laws the checker lacks.
#[derive(Clone, Debug)]
pub struct Title {
    pub name: std::sync::Arc<str>,
    /// How many of the first axioms are built-in laws.
    pub laws: usize,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub role: Role,
    pub theory: Theory,
    /// What the file calls the class, where that is `theory` with axioms.
    pub title: Option<Title>,
    /// Its name is empty if it was left out.
    pub clause: Clause,
    /// Positions in [`Document::axioms`] of the axioms in force.
    pub axioms: Range<usize>,
    /// Positions in [`Document::hints`] of the hints in force.
    pub hints: Range<usize>,
    /// The built-in spellings that its theory has declared up to here.
    pub declared: Features,
    /// Positions in [`Document::statements`] of the goals named with `using`.
    pub using: Vec<usize>,
    pub span: Span,
    pub keyword: Span,
    pub hypotheses: Vec<Span>,
    pub claim: Span,
    /// The links of the claim, if it is a chain.
    pub links: Vec<Span>,
}

impl Statement {
    /// One that stands nowhere in the text.
    pub fn unwritten(role: Role, theory: Theory, clause: Clause) -> Self {
        Self {
            role,
            theory,
            title: None,
            clause,
            axioms: 0..0,
            hints: 0..0,
            declared: Features::default(),
            using: Vec::new(),
            span: Span::default(),
            keyword: Span::default(),
            hypotheses: Vec::new(),
            claim: Span::default(),
            links: Vec::new(),
        }
    }

    /// Places it at the line that brings it in.
    pub fn move_to(&mut self, line: Span) {
        (self.span, self.keyword, self.claim) = (line, line, line);
        self.hypotheses.iter_mut().chain(&mut self.links).for_each(|span| *span = line);
    }
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Definition,
    /// An `op` or a `pred`.
    Operation,
    Theory,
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

/// A name that an included file or a built-in theory declares.
#[derive(Clone, Debug)]
pub struct Import {
    pub meaning: Meaning,
    pub name: String,
    /// The statement that declares it.
    pub statement: String,
    /// The variables that a `def` brings into the statements that use it.
    pub variables: Vec<String>,
    /// The file or the theory, as it was named.
    pub source: String,
    /// A built-in theory has none.
    pub path: Option<PathBuf>,
    /// Its line there, counted from 0, and what stands before it on that line.
    pub line: usize,
    pub before: String,
    /// The line of this document that brings it in.
    pub entry: Span,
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
    pub hints: Vec<Statement>,
    pub diagnostics: Vec<Diagnostic>,
    /// What is valid, but may not be meant.
    pub warnings: Vec<Diagnostic>,
    /// The files that it includes or tries to, at any depth.
    pub included: Vec<PathBuf>,
    pub imports: Vec<Import>,
    /// The theory and the axioms in force at the end, as a statement that claims falsehood.
    pub class: Option<Statement>,
    /// What that theory declares: names and arities, and whether each is a predicate.
    pub symbols: Vec<(String, usize, bool)>,
    pub lines: LineIndex,
    /// This and the next three are filled for an editor only.
    pub declarations: Vec<Declaration>,
    pub mentions: Vec<Mention>,
    /// The occurrences of imported names. Their positions refer to [`Document::imports`].
    pub import_mentions: Vec<Mention>,
    /// The subterms of statements as written, each after those that it contains.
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

    /// For each statement, a hash of its meaning: the theory, the axioms, the lemmas that it uses and the clause. The
    /// statement's name does not count. Hashes can be compared only within one run.
    pub fn digests(&self) -> Vec<u128> {
        fn digest(content: &impl Hash) -> u128 {
            static HALVES: LazyLock<[RandomState; 2]> = LazyLock::new(Default::default);
            u128::from(HALVES[0].hash_one(content)) << 64 | u128::from(HALVES[1].hash_one(content))
        }
        fn of_formula(formula: &Formula, terms: &[u128]) -> u128 {
            let direct = match *formula {
                Formula::Le(a, b) | Formula::Eq(a, b) => [terms[a.index()], terms[b.index()]],
                Formula::Forall(variable, _) | Formula::Exists(variable, _) => [terms[variable.index()], 0],
                Formula::Holds(ref name, ref arguments) => {
                    [digest(name), digest(&arguments.iter().map(|term| terms[term.index()]).collect::<Vec<_>>())]
                }
                _ => [0, 0],
            };
            let parts = Vec::from_iter(formula.parts().iter().map(|part| of_formula(part, terms)));
            digest(&(discriminant(formula), direct, parts))
        }
        let (arena, mut terms, mut arguments) = (&self.arena, Vec::with_capacity(self.arena.len()), Vec::new());
        for term in arena.terms() {
            arguments.clear();
            arguments.extend(arena.arguments(term).iter().map(|argument| terms[argument.index()]));
            terms.push(digest(&(discriminant(&arena.node(term)), arena.name_of(term), &arguments)));
        }
        let of_clause =
            |clause: &Clause| clause.formulas().map(|formula| of_formula(formula, &terms)).collect::<Vec<_>>();
        let of_axiom = |axiom: &Statement| digest(&(&axiom.clause.name, axiom.declared, of_clause(&axiom.clause)));
        let axioms = Vec::from_iter(self.axioms.iter().map(of_axiom));
        let mut digests: Vec<u128> = Vec::with_capacity(self.statements.len());
        for Statement { role, theory, clause, axioms: assumed, using, links, hints, declared, .. } in &self.statements {
            let hints: Vec<_> =
                self.hints[hints.clone()].iter().map(|hint| (hint.declared, of_clause(&hint.clause))).collect();
            let lemmas: Vec<_> = using.iter().map(|&lemma| digests[lemma]).collect();
            let context = (theory, &axioms[assumed.clone()], lemmas, hints, declared);
            digests.push(digest(&(*role == Role::Term, context, links.len(), of_clause(clause))));
        }
        digests
    }

    /// The statement with its theory and axioms. An unnamed one is named after its content.
    pub fn problem(&self, statement: &Statement) -> Problem {
        self.problem_with(statement, &[]).0
    }

    /// The hints in force at a statement.
    pub fn hints(&self, statement: &Statement) -> Hints {
        let mut hints = Hints::default();
        for hint in &self.hints[statement.hints.clone()] {
            let problem = self.problem(hint);
            hints.clauses.push(problem.goal.copied(&problem.arena, &mut hints.arena));
        }
        hints
    }

    /// Like [`Document::problem`], but it also gives the image of each of `subterms` in the problem's arena.
    pub fn problem_with(&self, statement: &Statement, subterms: &[Term]) -> (Problem, Vec<Term>) {
        let (theory, assumed) = (statement.theory, &self.axioms[statement.axioms.clone()]);
        // An axiom keeps the meaning that it had where it was stated, whatever is declared after it.
        let mut readings: Vec<(Features, Images)> = Vec::new();
        let mut arena = Arena::default();
        let all = || [statement].into_iter().chain(assumed);
        for declared in all().map(|stated| stated.declared) {
            if readings.iter().all(|reading| reading.0 != declared) {
                let roots = all().filter(|stated| stated.declared == declared).flat_map(|stated| stated.clause.terms());
                let roots = roots.chain(subterms.iter().copied().filter(|_| readings.is_empty()));
                let images = self.meanings(self.arena.subterms(roots), theory, declared, &mut arena);
                readings.push((declared, images));
            }
        }
        let mut state = |stated: &Statement| {
            let (declared, images) =
                readings.iter().find(|reading| reading.0 == stated.declared).unwrap_or(&readings[0]);
            declared.ordered(theory, stated.clause.map(&|term| images.get(term)), &mut arena)
        };
        let (axioms, goal) = (assumed.iter().map(&mut state).collect(), state(statement));
        let mut problem = Problem { theory, arena, axioms, goal };
        if problem.goal.name.is_empty() {
            problem.goal.name = content_name(&problem, statement.role);
        }
        (problem, subterms.iter().map(|&term| readings[0].1.get(term)).collect())
    }

    /// Builds what the terms mean. Each comes after its arguments.
    fn meanings(&self, terms: Vec<Term>, theory: Theory, declared: Features, arena: &mut Arena) -> Images {
        let (mut images, mut arguments) = (Images::new(terms.len(), self.arena.len()), Vec::new());
        for term in terms {
            arguments.clear();
            arguments.extend(self.arena.arguments(term).iter().map(|&argument| images.get(argument)));
            images.set(term, declared.meaning(theory, (&self.arena, term), &arguments, arena));
        }
        images
    }
}

/// The image of each copied term: an array if much of the arena is copied, and otherwise a hash table.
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
