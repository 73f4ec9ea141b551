//! Terms for programs that have them as graphs already.

use super::answer::Answer;
use super::error::Error;
use super::input::parse;
use super::options::Options;
use ortho_export::json;
use ortho_logic as term;
use ortho_logic::{Arena, Clause, Formula, Problem, Theory};
use ortho_normal::{Normalized, basis};
use ortho_order::normal::test_of;
use ortho_portfolio as solve;
use ortho_portfolio::{solve, validate};
use ortho_support::meter::Meter;
use ortho_syntax::{Role, print};

/// A term of one [`Terms`]. Equal handles are equal terms. A method that is given a term of another
/// store may panic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(term::Term);

impl Term {
    /// The least element, in every store.
    pub const ZERO: Self = Self(term::Term::ZERO);
    /// The greatest element, in every store.
    pub const ONE: Self = Self(term::Term::ONE);
}

/// A hypothesis or a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// `a <= b`
    Le(Term, Term),
    /// `a = b`
    Eq(Term, Term),
}

impl Relation {
    fn formula(self) -> Formula {
        match self {
            Self::Le(a, b) => Formula::Le(a.0, b.0),
            Self::Eq(a, b) => Formula::Eq(a.0, b.0),
        }
    }
}

/// The result of [`Terms::certified_normal_form`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NormalForm {
    /// The normal form.
    pub term: Term,
    /// The theory whose normal form it is: the strongest one that has a normal form.
    pub basis: Theory,
    /// A checked proof that it equals the input, as the JSON that `ortho-check` reads.
    pub certificate: String,
}

/// A store in which each distinct term exists once.
///
/// ```
/// use ortho::{Relation, Term, Terms, Theory, Verdict};
///
/// let mut terms = Terms::default();
/// let (a, b) = (terms.var("a"), terms.var("b"));
/// let both = terms.meet(a, b);
/// let absorbed = terms.join(a, both);
/// assert_eq!(terms.normal_form(absorbed, &Theory::Lattice.into())?, a);
/// assert_ne!(terms.normal_form(absorbed, &Theory::Ocbsl.into())?, a);
/// assert!(terms.surely_implies(both, a));
///
/// let answer = terms.prove(&[Relation::Eq(both, Term::ONE)], Relation::Le(a, b), &Theory::Ol.into())?;
/// assert_eq!(answer.verdict(), Verdict::Proved);
/// # Ok::<(), ortho::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Terms(Arena);

impl Terms {
    /// A variable. Its name is a letter or `_`, then letters, digits and `_`.
    pub fn var(&mut self, name: &str) -> Term {
        Term(self.0.var(name))
    }

    /// `a'`. In a residuated theory, use [`Terms::residuum`] with [`Term::ZERO`].
    pub fn complement(&mut self, a: Term) -> Term {
        Term(self.0.not(a.0))
    }

    /// `a & b`
    pub fn meet(&mut self, a: Term, b: Term) -> Term {
        Term(self.0.meet(a.0, b.0))
    }

    /// `a | b`
    pub fn join(&mut self, a: Term, b: Term) -> Term {
        Term(self.0.join(a.0, b.0))
    }

    /// `a * b`, for residuated theories.
    pub fn product(&mut self, a: Term, b: Term) -> Term {
        Term(self.0.product(a.0, b.0))
    }

    /// `a -> b`, for residuated theories.
    pub fn residuum(&mut self, a: Term, b: Term) -> Term {
        Term(self.0.residuum(a.0, b.0))
    }

    /// An uninterpreted operation, applied to ordered arguments.
    pub fn apply(&mut self, name: &str, arguments: &[Term]) -> Term {
        let symbol = self.0.symbol(name);
        Term(self.0.op(symbol, &arguments.iter().map(|argument| argument.0).collect::<Vec<_>>()))
    }

    /// Reads one term, which may follow `def` and `op` lines.
    pub fn parse(&mut self, text: &str, theory: Theory) -> Result<Term, Error> {
        let document = parse(text, theory, Role::Term)?;
        match &document.statements[..] {
            [statement] if statement.role == Role::Term => {
                let problem = document.problem(statement);
                Ok(self.import(&problem.arena, problem.goal.claim.terms()[0]))
            }
            _ => Err(Error::Input("expected exactly one term".into())),
        }
    }

    /// The term as text. A large one comes after `def` lines for its shared subterms.
    pub fn display(&self, term: Term) -> String {
        print::term(&self.0, term.0)
    }

    fn import(&mut self, source: &Arena, root: term::Term) -> Term {
        Term(self.0.import(source, [root])[&root])
    }

    fn problem(&self, theory: Theory, hypotheses: &[Relation], claim: Relation) -> Problem {
        let hypotheses = hypotheses.iter().map(|relation| relation.formula()).collect();
        Problem::extract(theory, &self.0, &[], &Clause::new("goal", hypotheses, claim.formula()))
    }

    fn normalize(&self, term: Term, certify: bool, options: &Options) -> Result<solve::NormalForm, Error> {
        let (problem, limits) = (self.problem(options.theory, &[], Relation::Eq(term, term)), options.limits());
        validate(&problem).map_err(Error::Input)?;
        solve::NormalForm::new(problem, certify, &mut limits.meter())
            .map_err(|stop| Error::Limit(format!("normalizing {}", limits.explain(stop))))
    }

    /// The normal form in the strongest of `ol`, `lattice`, `ocbsl` and `dmbsl` that the theory
    /// includes. Terms that are equal there get the same result.
    pub fn normal_form(&mut self, term: Term, options: &Options) -> Result<Term, Error> {
        let form = self.normalize(term, false, options)?;
        Ok(self.import(&form.arena, form.term))
    }

    /// The same, with a proof.
    pub fn certified_normal_form(&mut self, term: Term, options: &Options) -> Result<NormalForm, Error> {
        let form = self.normalize(term, true, options)?;
        let checked = form.certificate.transpose().map_err(|error| Error::Limit(error.to_string()))?;
        let certificate = checked.iter().map(json::certificate).collect();
        Ok(NormalForm { term: self.import(&form.arena, form.term), basis: basis(options.theory), certificate })
    }

    fn boolean_test(&self, claim: Relation) -> bool {
        let mut problem = self.problem(Theory::Boolean, &[], claim);
        let tests = problem.goal.claim.inequalities().into_iter();
        let roots: Vec<_> = tests.flat_map(|pair| test_of(&mut problem.arena, Theory::Boolean, pair)).collect();
        Normalized::new(&problem.arena, &roots, Theory::Ocbsl, false, &mut Meter::unlimited())
            .is_ok_and(|forms| forms.roots.chunks(2).all(|pair| pair[0] == pair[1]))
    }

    /// A log-linear test of Boolean implication: `true` is always right, and `false` says nothing.
    pub fn surely_implies(&self, a: Term, b: Term) -> bool {
        self.boolean_test(Relation::Le(a, b))
    }

    /// The same for Boolean equivalence.
    pub fn surely_equivalent(&self, a: Term, b: Term) -> bool {
        self.boolean_test(Relation::Eq(a, b))
    }

    /// Proves or refutes `hypotheses ==> claim`.
    pub fn prove(&self, hypotheses: &[Relation], claim: Relation, options: &Options) -> Result<Answer, Error> {
        let problem = self.problem(options.theory, hypotheses, claim);
        validate(&problem).map_err(Error::Input)?;
        Ok(Answer {
            inner: solve(problem.into(), false, &Vec::new, &options.limits()),
            role: Some(Role::Goal),
            line: 1,
        })
    }
}
