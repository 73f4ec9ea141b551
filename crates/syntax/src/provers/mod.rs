//! The files of first-order provers: TPTP, and LADR for Prover9 and Mace4. They are read into plain formulas.

mod encoding;
pub mod ladr;
pub mod tptp;

pub use encoding::{Annotated, Encoding};

use crate::{Diagnostic, LineIndex, Span};
use ortho_logic::{Arena, Clause, Formula, Hints, Problem, Term, Theory};
use ortho_support::text::excerpt;

/// The readers recurse, so nesting is bounded, and they run on a stack that is ample for it.
const DEPTH_LIMIT: usize = 10_000;
/// The bytes of stack on which a reader must run, so that the deepest nesting that it accepts cannot exhaust them.
pub const STACK: usize = 48 << 20;
/// The greatest length of a symbol in bytes, as in the `.ortho` language.
const NAME_LIMIT: usize = 200;
/// The most terms that may be declared distinct. Their inequalities are written out pair by pair.
const OBJECT_LIMIT: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Tptp,
    Ladr,
}

/// Why a file gives no problem.
#[derive(Debug)]
pub enum Fault {
    Syntax(Diagnostic),
    /// It is well formed, and says something that `ortho` cannot.
    Inappropriate(Diagnostic),
    /// A term does not have the sort that its place asks for.
    Type(Diagnostic),
    /// An `include` cannot be followed.
    Include(Diagnostic),
}

impl Fault {
    pub fn diagnostic(&self) -> &Diagnostic {
        let (Self::Syntax(diagnostic)
        | Self::Inappropriate(diagnostic)
        | Self::Type(diagnostic)
        | Self::Include(diagnostic)) = self;
        diagnostic
    }
}

fn malformed<T>(span: Span, message: impl Into<String>) -> Result<T, Fault> {
    Err(Fault::Syntax(Diagnostic::new(span, message)))
}

fn inappropriate<T>(span: Span, message: impl Into<String>) -> Result<T, Fault> {
    Err(Fault::Inappropriate(Diagnostic::new(span, message)))
}

fn too_deep<T>(span: Span, limit: usize) -> Result<T, Fault> {
    inappropriate(span, format!("the formula is nested more than {limit} deep"))
}

fn short(name: &str, span: Span) -> Result<(), Fault> {
    if name.len() > NAME_LIMIT {
        return malformed(span, format!("`{}` has more than the limit of {NAME_LIMIT} bytes", excerpt(name)));
    }
    Ok(())
}

fn distinct(terms: &[Term], span: Span) -> Result<Formula, Fault> {
    if terms.len() > OBJECT_LIMIT {
        return inappropriate(span, format!("this lists more than {OBJECT_LIMIT} distinct terms"));
    }
    Ok(Formula::distinct(terms))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Assumption,
    Goal,
    Hint,
}

/// What a file says. The free variables of each formula are universal.
#[derive(Clone, Debug, Default)]
pub struct Formulas {
    pub arena: Arena,
    /// Each with its place in the text, or that of the `include` that brings it in. An implied axiom has none.
    pub inputs: Vec<(Role, Clause, Span)>,
    /// What was passed over, or may not be meant.
    pub notes: Vec<Diagnostic>,
    pub encoding: Encoding,
}

impl Formulas {
    fn add(&mut self, role: Role, name: &str, mut formula: Formula, span: Span) -> Result<(), Fault> {
        while let Formula::Forall(_, body) = formula {
            formula = *body;
        }
        if formula.depth() > Formula::DEPTH_LIMIT {
            return too_deep(span, Formula::DEPTH_LIMIT);
        }
        self.inputs.push((role, Clause::new(name, Vec::new(), formula), span));
        Ok(())
    }

    /// Assumes that different numerals are different elements, as they are to Mace4.
    pub fn distinguish_numerals(&mut self) -> Result<(), Fault> {
        let numerals = Vec::from_iter(self.arena.terms().filter(|&term| self.arena.numeral(term).is_some()));
        if numerals.len() > 1 {
            self.encoding.axioms += 1;
            self.add(Role::Assumption, "numerals", distinct(&numerals, Span::default())?, Span::default())?;
        }
        Ok(())
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &Clause> {
        self.inputs.iter().filter(move |input| input.0 == role).map(|input| &input.1)
    }

    pub fn has_goal(&self) -> bool {
        self.with_role(Role::Goal).next().is_some()
    }

    /// Whether the assumptions give `claim`.
    pub fn problem(&self, name: &str, claim: Formula) -> Problem {
        let axioms: Vec<_> = self.with_role(Role::Assumption).cloned().collect();
        Problem::extract(Theory::None, &self.arena, &axioms, &Clause::new(name, Vec::new(), claim))
    }

    /// The goals, named after `name`, and their places. Without a goal, the last formula's place has falsehood.
    pub fn goals(&self, name: &str) -> Vec<(Clause, Span)> {
        let of_role = |role| self.inputs.iter().filter(move |input| input.0 == role);
        let mut claims: Vec<_> = of_role(Role::Goal).map(|(_, goal, span)| (goal.claim.clone(), *span)).collect();
        let last = || of_role(Role::Assumption).map(|input| input.2).max_by_key(|span| span.end).unwrap_or_default();
        claims.extend(claims.is_empty().then(|| (Formula::FALSE, last())));
        let is_only = claims.len() == 1;
        let named = |number: usize| if is_only { name.to_owned() } else { format!("{name}_{number}") };
        let goal = |((claim, span), number)| (Clause::new(&named(number), Vec::new(), claim), span);
        claims.into_iter().zip(1..).map(goal).collect()
    }

    /// One for each of the [goals](Self::goals).
    pub fn problems(&self, name: &str) -> Vec<Problem> {
        self.goals(name).into_iter().map(|(goal, _)| self.problem(&goal.name, goal.claim)).collect()
    }

    /// The line of each of the [goals](Self::goals) in the text that was read.
    pub fn lines(&self, text: &str) -> Vec<usize> {
        let lines = LineIndex::new(text);
        self.goals("").into_iter().map(|(_, span)| lines.line_of(span.start) + 1).collect()
    }

    pub fn hints(&self) -> Hints {
        let mut arena = Arena::default();
        let clauses = self.with_role(Role::Hint).map(|hint| hint.copied(&self.arena, &mut arena)).collect();
        Hints { arena, clauses }
    }
}
