//! TPTP's `cnf` and `fof`, its `tff` and `tcf` with plain sorts, and `include`.
//!
//! Where a problem has several sorts, each becomes a predicate that guards its variables. Axioms then
//! say that no sort is empty, and which sort each operation gives.

mod file;
mod formula;
mod lex;
mod sorts;

pub use file::File;
pub use lex::spelled;

use super::{Annotated, Encoding, Fault, Formulas, Role, inappropriate, malformed};
use crate::Span;
use hashbrown::HashMap;
use lex::Kind;
use ortho_logic::{Formula, Term};
use ortho_support::text::excerpt;
use sorts::{Sort, Sorts};
use std::collections::BTreeMap;

/// What the files of one problem have said so far.
#[derive(Default)]
pub struct Reader {
    formulas: Formulas,
    /// The first arity of each operation and predicate. At another, its name is that of another symbol.
    arities: HashMap<(String, bool), usize>,
    objects: Vec<Term>,
    sorts: Sorts,
    /// Whether the formula under way is one of `tff` or `tcf`, and the variables that are bound at this point of it.
    is_typed: bool,
    bound: Vec<(Term, Sort)>,
    /// Whether that formula has an operator of Twee's dialect.
    has_operator: bool,
    /// For each selection in force, its names and whether each has been met.
    selections: Vec<BTreeMap<String, bool>>,
}

/// Another file, and the names of the formulas to take from it, unless it is all.
pub struct Include {
    pub span: Span,
    pub file: String,
    pub selection: Option<Vec<String>>,
}

impl Reader {
    /// The number of formulas so far.
    pub fn count(&self) -> usize {
        self.formulas.inputs.len()
    }

    /// Passes over the formulas that have none of these names, until [`Self::end_selection`].
    pub fn select(&mut self, names: &[String]) {
        self.selections.push(names.iter().map(|name| (name.clone(), false)).collect());
    }

    /// Gives a name of the last selection that no formula had.
    pub fn end_selection(&mut self) -> Option<String> {
        self.selections.pop()?.into_iter().find(|entry| !entry.1).map(|entry| entry.0)
    }

    /// An outer selection chooses among what the inner ones leave.
    fn is_selected(&mut self, name: &str) -> bool {
        self.selections.iter_mut().rev().all(|names| names.get_mut(name).map(|is_met| *is_met = true).is_some())
    }

    /// Places the formulas from `start` on at `span`.
    pub fn move_to(&mut self, start: usize, span: Span) {
        self.formulas.inputs[start..].iter_mut().for_each(|input| input.2 = span);
    }

    /// Reads on to the next `include`, or the end.
    pub fn read(&mut self, file: &mut File) -> Result<Option<Include>, Fault> {
        while file.peek().kind != Kind::End {
            let (keyword, first, start) = (file.peek().text.to_lowercase(), file.peek().span, self.count());
            if !["cnf", "fof", "tff", "tcf", "thf", "tpi", "include"].contains(&keyword.as_str()) {
                return file.unexpected("`cnf`, `fof`, `tff` or `include`");
            }
            file.advance();
            file.expect("(")?;
            let (span, name) = (file.peek().span, file.name()?);
            let mut include = None;
            if keyword == "include" {
                let is_selective = file.eat(",") && !file.eat("*");
                let selection = is_selective.then(|| file.expect("[").and_then(|()| file.list("]", File::name)));
                include = Some(Include { span, file: name, selection: selection.transpose()? });
            } else if !self.is_selected(&name) {
                self.pass_over(file)?;
            } else if ["thf", "tpi"].contains(&keyword.as_str()) {
                return inappropriate(first, "only first-order formulas are read");
            } else {
                self.is_typed = ["tff", "tcf"].contains(&keyword.as_str());
                self.annotated(file, keyword.clone(), &name)?;
            }
            if file.eat(",") {
                file.skip_to(")")?;
            }
            file.expect(")").and_then(|()| file.expect("."))?;
            self.move_to(start, first.to(file.tokens[file.next - 1].span));
            if include.is_some() {
                return Ok(include);
            }
        }
        Ok(None)
    }

    /// A declaration asserts nothing, so one that can be read holds even if it is not selected.
    fn pass_over(&mut self, file: &mut File) -> Result<(), Fault> {
        let start = file.next;
        if file.eat(",") && file.advance().text == "type" && file.eat(",") {
            _ = self.declaration(file);
        }
        file.next = start;
        file.skip_to(")")
    }

    fn annotated(&mut self, file: &mut File, language: String, name: &str) -> Result<(), Fault> {
        file.expect(",")?;
        let (span, word) = (file.peek().span, file.name()?.to_lowercase());
        // A subrole that is a number has taken the dash for its sign.
        if file.peek().text.starts_with('-') {
            file.skip_to(",")?;
        }
        file.expect(",")?;
        let role = match word.as_str() {
            "conjecture" | "question" => Role::Goal,
            "axiom" | "hypothesis" | "definition" | "assumption" | "lemma" | "theorem" | "corollary" | "plain"
            | "negated_conjecture" => Role::Assumption,
            "type" => return self.declaration(file),
            "interpretation" | "logic" | "fi_domain" | "fi_functors" | "fi_predicates" | "unknown" => {
                return inappropriate(span, format!("the role `{word}` is neither an assumption nor a goal"));
            }
            other => return malformed(span, format!("`{}` is not a role", excerpt(other))),
        };
        let (start, formula) = (file.next, self.sequent(file)?);
        let text = (!std::mem::take(&mut self.has_operator)).then(|| file.text_since(start));
        let Encoding { assumptions, goals, .. } = &mut self.formulas.encoding;
        if role == Role::Goal { goals } else { assumptions }.push(Annotated {
            language,
            name: name.into(),
            role: word,
            text,
        });
        self.formulas.inputs.push((role, ortho_logic::Clause::new(name, Vec::new(), formula), span));
        Ok(())
    }

    fn declaration(&mut self, file: &mut File) -> Result<(), Fault> {
        let is_used =
            |name: &str| [false, true].iter().any(|&kind| self.arities.contains_key(&(name.to_owned(), kind)));
        self.sorts.declare(file, is_used)
    }

    pub fn finish(mut self) -> Result<Formulas, Fault> {
        let mut inputs = std::mem::take(&mut self.formulas.inputs);
        let stated = inputs.len();
        let mut assume = |name: &str, claim| {
            inputs.push((Role::Assumption, ortho_logic::Clause::new(name, Vec::new(), claim), Span::default()))
        };
        if self.objects.len() > 1 {
            assume("distinct_objects", Formula::distinct(&self.objects));
        }
        let operations: BTreeMap<_, _> =
            self.arities.iter().filter(|entry| !entry.0.1).map(|(key, &arity)| (&key.0, arity)).collect();
        let (arena, sorts, is_sorted) = (&mut self.formulas.arena, &self.sorts, self.sorts.used.len() > 1);
        for &sort in sorts.used.iter().filter(|_| is_sorted) {
            let some = arena.var("X");
            assume(
                &format!("{}_is_inhabited", sorts.name(sort)),
                Formula::Exists(some, sorts.guard(sort, some).into()),
            );
        }
        for (name, arity) in operations.into_iter().filter(|_| is_sorted) {
            let arguments: Vec<_> = (0..arity).map(|place| arena.var(&format!("X{place}"))).collect();
            assume(&format!("{name}_has_its_sort"), sorts.guard(sorts.result(name), arena.named(name, &arguments)));
        }
        let symbols = self.arities.iter().map(|((name, is_predicate), &arity)| (name.as_str(), arity, *is_predicate));
        self.formulas.encoding = Encoding {
            axioms: inputs.len() - stated,
            objects: self.objects.iter().map(|&object| arena.name_of(object).to_owned()).collect(),
            sorting: sorts.sorting(symbols).map(Into::into),
            ..std::mem::take(&mut self.formulas.encoding)
        };
        for (role, clause, span) in inputs {
            let formula = if is_sorted { clause.claim } else { sorts::unguarded(clause.claim) };
            self.formulas.add(role, &clause.name, formula, span)?;
        }
        Ok(self.formulas)
    }
}
