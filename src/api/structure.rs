//! One finite structure: its tables, its order, its picture, and the values of terms in it.

use super::error::Error;
use super::input::{Input, Symbol};
use crate::inputs::FILE_LIMIT;
use ortho_export::report;
use ortho_formats::picture::{Picture, SIZE_LIMIT, Tables};
use ortho_formats::{json, line, mace4, models};
use ortho_logic::{Problem, Theory};
use ortho_structures::evaluate::{Prepared, violation};
use ortho_structures::model::{Model, Symmetry, Table, well_known_name};
use ortho_support::meter::{Meter, Stop};
use ortho_support::text::{excerpt, tidied};
use ortho_syntax::Role;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// An element for each variable.
pub type Assignment = BTreeMap<String, usize>;

/// A theory that a structure obeys, and its symbols: together, the language in which one speaks of it.
pub(super) type Setting = (Theory, Vec<Symbol>);

/// A finite structure on the elements `0..size`. It prints as its line of `ortho generate`.
///
/// A method that is given an element out of range panics, and so do [`meet`](Self::meet) and [`join`](Self::join) if
/// the structure has no such tables.
///
/// ```
/// let pentagon = ortho::Structure::parse("N5")?;
/// assert_eq!((pentagon.size(), pentagon.covers().unwrap().len()), (5, 5));
/// let at = [("a".to_owned(), 1), ("b".to_owned(), 2)].into();
/// assert_eq!(pentagon.value(&"a | b".into(), &at)?, pentagon.join(1, 2));
/// assert!(pentagon.satisfies(&"a <= a | b".into(), &at)?);
/// # Ok::<(), ortho::Error>(())
/// ```
#[derive(Clone)]
pub struct Structure {
    pub(crate) model: Arc<Prepared>,
    setting: Arc<OnceLock<Setting>>,
}

impl PartialEq for Structure {
    fn eq(&self, other: &Self) -> bool {
        **self.model == **other.model
    }
}

impl Eq for Structure {}

impl fmt::Debug for Structure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Structure").field(&**self.model).finish()
    }
}

impl fmt::Display for Structure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&line::of_model(&self.model).unwrap_or_else(|| self.to_json()))
    }
}

/// A diagram if the model has an order, and else its tables.
pub(super) fn svg(model: &Model, hasse: bool, failure: Option<(&Problem, &Assignment)>) -> Result<String, Error> {
    if model.size > SIZE_LIMIT {
        return Err(Error::Limit(format!("a picture has at most {SIZE_LIMIT} elements")));
    }
    let picture =
        if model.is_known_lattice() { Some(Picture::of(model, hasse)) } else { Picture::of_hidden_order(model) };
    let Some(mut picture) = picture else {
        let assignment = failure.map(|failure| failure.1).filter(|assignment| !assignment.is_empty());
        let note = assignment.map(|assignment| format!("fails at {}", report::assignment(model, assignment)));
        return Ok(Tables::of(model, note).map_err(Error::Limit)?.svg());
    };
    failure.into_iter().for_each(|(problem, assignment)| picture.mark(model, problem, assignment));
    Ok(picture.svg(true))
}

impl Structure {
    pub(crate) fn new(model: Model) -> Self {
        Self { model: Arc::new(model.into()), setting: Arc::default() }
    }

    /// A name such as `N5`, or one model in any of the formats that `scan` reads.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let text = tidied(text);
        let lines = text.lines().map(|line| Ok::<_, Error>(line.to_owned()));
        let records =
            models::records(lines, FILE_LIMIT, |line, cause| Error::Input(format!("<input>:{line}: {cause}")))
                .take(2)
                .collect::<Result<Vec<_>, _>>()?;
        let [record] = &records[..] else { return Err(Error::Input("expected exactly one model".into())) };
        let model =
            models::parse_model(&record.text).map_err(|cause| match record.text.contains([',', ':', '{', '(']) {
                true => format!("<input>:{}: {cause}", record.line),
                false => format!("`{}` is no model, and no name such as N5, M3, O6, MO2 or B3", excerpt(&record.text)),
            });
        model.map(Self::new).map_err(Error::Input)
    }

    /// The number of elements.
    pub fn size(&self) -> usize {
        self.model.size
    }

    fn at(&self, table: &Table, x: usize, y: usize) -> usize {
        table.values[x * self.size()..][..self.size()][y].into()
    }

    /// `x & y`
    pub fn meet(&self, x: usize, y: usize) -> usize {
        self.at(&self.model.meet, x, y)
    }

    /// `x | y`
    pub fn join(&self, x: usize, y: usize) -> usize {
        self.at(&self.model.join, x, y)
    }

    /// `x'`, in an ortholattice.
    pub fn complement(&self, x: usize) -> Option<usize> {
        Some(self.model.complement.as_ref()?.values[x].into())
    }

    /// `x * y`, in a residuated lattice.
    pub fn product(&self, x: usize, y: usize) -> Option<usize> {
        Some(self.at(self.model.product.as_ref()?, x, y))
    }

    /// `x -> y`, in a residuated lattice.
    pub fn residuum(&self, x: usize, y: usize) -> Option<usize> {
        Some(self.at(self.model.residuum.as_ref()?, x, y))
    }

    /// The copy that all isomorphic structures share. It may differ between releases.
    pub fn canonical(&self) -> Self {
        Self::new(Symmetry::of(&self.model).canonical(&self.model))
    }

    /// Permutations of the elements that generate the automorphism group.
    pub fn automorphisms(&self) -> Vec<Vec<usize>> {
        Symmetry::of(&self.model)
            .generators()
            .into_iter()
            .map(|images| images.into_iter().map(usize::from).collect())
            .collect()
    }

    /// The tables, as `ortho generate --json` prints them.
    pub fn to_json(&self) -> String {
        json::model(&self.model).to_string()
    }

    /// The tables, as an interpretation of Mace4.
    pub fn to_mace4(&self) -> String {
        mace4::write(&self.model, &Assignment::new())
    }

    /// A name such as `N5`, if it is a structure that has one.
    pub fn name(&self) -> Option<String> {
        well_known_name(&self.model)
    }

    /// Whether it has a meet and a join that obey the laws of lattices.
    pub fn is_lattice(&self) -> bool {
        self.model.is_known_lattice() || self.model.is_lattice()
    }

    /// The pairs `(x, y)` in which `y` covers `x`, in the order that it is drawn by, if it has one.
    pub fn covers(&self) -> Option<Vec<(usize, usize)>> {
        Some(if self.is_lattice() { self.model.poset() } else { self.model.hidden_order()?.1 }.covers())
    }

    /// A diagram if it has an order, and else its tables. With `hasse`, a Greechie diagram is drawn as its lattice.
    pub fn svg(&self, hasse: bool) -> Result<String, Error> {
        svg(&self.model, hasse, None)
    }

    pub(super) fn setting(&self, meter: &mut Meter) -> Result<&Setting, Stop> {
        if let Some(known) = self.setting.get() {
            return Ok(known);
        }
        let (model, mut theory) = (&*self.model, Theory::None);
        let candidates = [
            (Theory::Residuated, model.product.is_some()),
            (Theory::Ol, model.complement.is_some()),
            (Theory::Lattice, true),
        ];
        for (candidate, has_tables) in candidates {
            if has_tables && violation(model, candidate, meter)?.is_none() {
                theory = candidate;
                break;
            }
        }
        let signs = [("&", 2), ("|", 2), ("'", 1), ("*", 2), ("->", 2), ("0", 0), ("1", 0)];
        let signs = signs.into_iter().filter(|&(sign, arity)| model.operation(sign, arity).is_some());
        // A table that serves as a built-in operation is written by that sign, so its name stays free for a variable.
        let operations = signs.chain(model.operations.iter().map(|(name, table)| (name.as_str(), table.arity)));
        let relations = model.relations.iter().map(|(name, table)| Symbol {
            name: name.clone(),
            arity: table.arity,
            is_predicate: true,
        });
        let symbols = operations
            .map(|(name, arity)| Symbol { name: name.to_owned(), arity, is_predicate: false })
            .chain(relations)
            .collect();
        Ok(self.setting.get_or_init(|| (theory, symbols)))
    }

    /// The element that a term denotes.
    pub fn value(&self, term: &Input, assignment: &Assignment) -> Result<usize, Error> {
        self.evaluate(term, false, assignment)
    }

    /// Whether a formula without quantifiers is true at this assignment.
    pub fn satisfies(&self, formula: &Input, assignment: &Assignment) -> Result<bool, Error> {
        self.evaluate(formula, true, assignment).map(|truth| truth == 1)
    }

    /// The value of a term; or with `is_formula` that of a formula, as 0 or 1.
    fn evaluate(&self, input: &Input, is_formula: bool, assignment: &Assignment) -> Result<usize, Error> {
        let (theory, symbols) =
            self.setting(&mut Meter::unlimited()).map_err(|_| Error::Limit("the model is too large".into()))?;
        let problem = input.read()?.single(*theory, if is_formula { Role::Goal } else { Role::Term }, symbols)?;
        let (model, arena, claim) = (&*self.model, &problem.arena, &problem.goal.claim);
        let refusal = |cause: String| Err(Error::Input(cause));
        if let Some((name, value)) = assignment.iter().find(|(_, value)| **value >= model.size) {
            return refusal(format!("`{}` is {value}, but the elements are 0 to {}", excerpt(name), model.size - 1));
        }
        if claim.has_quantifier() {
            return refusal("a formula with a quantifier has no value at one assignment; scan it".into());
        }
        let terms = claim.terms();
        let values = model.values(arena, &terms, assignment);
        // Arguments come first, so the first term without a value has arguments that have theirs.
        if let Some(term) = arena.subterms(terms.iter().copied()).into_iter().find(|term| !values.contains_key(term)) {
            let (name, arity) = (arena.name_of(term), arena.arguments(term).len());
            return refusal(match name {
                _ if arena.is_var(term) => format!("the variable `{name}` has no value"),
                "" => "the model lacks an operation of the term's theory".into(),
                _ => format!("the model has no operation `{name}` of arity {arity}"),
            });
        }
        if let Some((name, arity)) = problem
            .predicates()
            .iter()
            .find(|(name, arity)| model.relations.get(name).is_none_or(|table| table.arity != *arity))
        {
            return refusal(format!("the model has no relation `{name}` of arity {arity}"));
        }
        Ok(if is_formula {
            usize::from(model.truth(arena, claim, assignment) == Some(true))
        } else {
            values[&terms[0]]
        })
    }
}
