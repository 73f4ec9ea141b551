//! The axioms of a file in any of the languages, for the commands that ask about their models.

use super::failure::Outcome;
use super::foreign::{self, Language, Refusal};
use super::source::Source;
use ortho_logic::{Formula, Problem, Theory};
use ortho_models::finite::Meaning;
use ortho_portfolio::class::{Class, Signature, signature};
use ortho_support::meter::{Meter, Stop};
use ortho_syntax::Role;
use ortho_syntax::provers::{self, Encoding, Formulas, Syntax};

pub struct Axioms {
    /// It claims falsehood.
    pub problem: Problem,
    /// What a model has, beside the theory's operations.
    pub symbols: Signature,
    /// A prover's file, with its goals.
    formulas: Option<Formulas>,
    /// Its numerals are elements, as in Mace4.
    has_numerals: bool,
    /// What the reader has to say about the file, which is no error.
    pub notes: Vec<String>,
}

impl Axioms {
    /// Of an `.ortho` file, the theory and the axioms that are in force at its end. For a listing, a file of
    /// Prover9 or Mace4 is read as Mace4 reads it.
    pub fn read(source: &Source, is_for_listing: bool) -> Outcome<Self> {
        let language = Language::of(&source.path, &source.text);
        if let Some(syntax) = language.first_order() {
            let has_numerals = syntax == Syntax::Ladr && is_for_listing;
            let formulas = if has_numerals { foreign::of_mace4(source) } else { foreign::first_order(source, syntax) };
            let formulas = formulas.map_err(Refusal::message)?;
            let notes = formulas.notes.iter().map(|note| format!("{}: {}", source.name, note.message)).collect();
            let goals = formulas.with_role(provers::Role::Goal).map(|goal| goal.claim.clone()).collect();
            let symbols = signature(&formulas.problem("model", Formula::Or(goals)));
            return Ok(Self {
                problem: formulas.problem("model", Formula::FALSE),
                symbols,
                formulas: Some(formulas),
                has_numerals,
                notes,
            });
        }
        if language == Language::Metamath {
            return Err(format!("{}: a Metamath database gives no class of models", source.name).into());
        }
        let document = source.parse_whole(Theory::default(), Role::Goal)?;
        let class = document.class.as_ref().ok_or_else(|| format!("{}: its theory cannot be read", source.name))?;
        let problem = document.problem(class);
        let mut symbols = signature(&problem);
        for (name, arity, is_predicate) in document.symbols.iter().cloned() {
            let symbol = (if is_predicate { Meaning::Predicate(name) } else { Meaning::Operation(name) }, arity);
            symbols.extend((!symbols.contains(&symbol)).then_some(symbol));
        }
        Ok(Self { problem, symbols, formulas: None, has_numerals: false, notes: Vec::new() })
    }

    pub fn encoding(&self) -> Encoding {
        self.formulas.as_ref().map(|formulas| formulas.encoding.clone()).unwrap_or_default()
    }

    pub fn has_several_sorts(&self) -> bool {
        self.encoding().guarded().is_some()
    }

    /// The file's models.
    pub fn class(&self, meter: &mut Meter) -> Result<Class, Stop> {
        let (mut problem, encoding) = (self.denying(), self.encoding());
        match encoding.guarded() {
            Some(sorting) => {
                // Of the implied axioms, only that of the distinct objects stays. It is their first.
                problem
                    .axioms
                    .truncate(problem.axioms.len() - encoding.axioms + usize::from(encoding.objects.len() > 1));
                Class::with_sorts(problem, sorting, self.symbols.clone(), meter)
            }
            None if self.has_numerals => Class::with_numerals(&problem, self.symbols.clone(), meter),
            None => Class::new(&problem, self.symbols.clone(), meter),
        }
    }

    /// The problem whose countermodels are the file's models.
    pub fn denying(&self) -> Problem {
        self.formulas.clone().map_or_else(|| self.problem.clone(), denying)
    }
}

/// The problem that fails where all the goals do, as Mace4 takes a file. Their variables become constants from `c1` on.
pub fn denying(mut formulas: Formulas) -> Problem {
    let predicates = formulas.inputs.iter().flat_map(|input| input.1.claim.atoms());
    let predicates =
        predicates.filter_map(|atom| if let Formula::Holds(name, _) = atom { Some(&**name) } else { None });
    let taken: hashbrown::HashSet<_> = formulas.arena.names().chain(predicates).map(str::to_owned).collect();
    let mut names = (1..).map(|number| format!("c{number}")).filter(|name| !taken.contains(name));
    let (mut claims, arena) = (Vec::new(), &mut formulas.arena);
    for (_, goal, _) in formulas.inputs.iter().filter(|input| input.0 == provers::Role::Goal) {
        let variables = goal.free_variables(arena).into_iter().zip(&mut names);
        let values: Vec<_> = variables.map(|(variable, name)| (variable, arena.named(&name, &[]))).collect();
        claims.push(goal.claim.substituted(arena, &values));
    }
    formulas.problem("model", Formula::Or(claims))
}
