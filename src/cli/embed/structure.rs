//! One finite structure: its tables, its order, its picture, and the values of terms in it.

use super::{Input, Symbol};
use crate::Error;
use crate::cli::generate::Notation;
use crate::cli::io::FILE_LIMIT;
use ortho_export::report;
use ortho_formats::picture::{Picture, SIZE_LIMIT, Tables};
use ortho_formats::{json, mace4, models};
use ortho_logic::{Problem, Theory};
use ortho_structures::evaluate::{Prepared, violation};
use ortho_structures::model::{Model, Symmetry, well_known, well_known_name};
use ortho_support::meter::{Meter, Stop};
use ortho_support::text::{decode, excerpt};
use ortho_syntax::Role;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

type Assignment = BTreeMap<String, usize>;

/// A theory that a structure obeys, and its symbols: together, the language in which one speaks of it.
pub(super) type Setting = (Theory, Vec<Symbol>);

#[derive(Clone)]
pub struct Structure(pub(super) Arc<Prepared>, Arc<OnceLock<Setting>>);

impl From<Model> for Structure {
    fn from(model: Model) -> Self {
        Self(Arc::new(model.into()), Arc::default())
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
    /// A name such as `N5`, or one model in any of the formats that `scan` reads.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let text = decode(text.as_bytes());
        if let Some(model) = well_known(text.trim()) {
            return Ok(model.into());
        }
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
        Ok(model.map_err(Error::Input)?.into())
    }

    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn name(&self) -> Option<String> {
        well_known_name(&self.0)
    }

    pub fn is_lattice(&self) -> bool {
        self.0.is_known_lattice() || self.0.is_lattice()
    }

    pub fn line(&self) -> String {
        Notation::Line.of_model(&self.0)
    }

    pub fn json(&self) -> String {
        json::model(&self.0).to_string()
    }

    pub fn mace4(&self) -> String {
        mace4::write(&self.0, &Assignment::new())
    }

    /// Those of the order that it is drawn by.
    pub fn covers(&self) -> Option<Vec<(usize, usize)>> {
        Some(if self.is_lattice() { self.0.poset() } else { self.0.hidden_order()?.1 }.covers())
    }

    pub fn svg(&self, hasse: bool) -> Result<String, Error> {
        svg(&self.0, hasse, None)
    }

    pub fn canonical(&self) -> Self {
        Symmetry::of(&self.0).canonical(&self.0).into()
    }

    pub fn automorphisms(&self) -> Vec<Vec<u16>> {
        Symmetry::of(&self.0).generators()
    }

    pub(super) fn setting(&self, meter: &mut Meter) -> Result<&Setting, Stop> {
        if let Some(known) = self.1.get() {
            return Ok(known);
        }
        let (model, mut theory) = (&*self.0, Theory::None);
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
        let relations = model.relations.iter().map(|(name, table)| (name.clone(), table.arity, true));
        let symbols = operations.map(|(name, arity)| (name.to_owned(), arity, false)).chain(relations).collect();
        Ok(self.1.get_or_init(|| (theory, symbols)))
    }

    /// The value of a term; or with `is_formula` that of a formula without quantifiers, as 0 or 1.
    pub fn evaluate(&self, input: &Input, is_formula: bool, assignment: &Assignment) -> Result<usize, Error> {
        let (theory, symbols) =
            self.setting(&mut Meter::unlimited()).map_err(|_| Error::Limit("the model is too large".into()))?;
        let problem = input.read()?.single(*theory, if is_formula { Role::Goal } else { Role::Term }, symbols)?;
        let (model, arena, claim) = (&*self.0, &problem.arena, &problem.goal.claim);
        let refusal = |cause: String| Err(Error::Input(cause));
        if let Some((name, value)) = assignment.iter().find(|(_, value)| **value >= model.size) {
            return refusal(format!("`{}` is {value}, but the elements are 0 to {}", excerpt(name), model.size - 1));
        }
        if claim.has_quantifier() {
            return refusal("a formula with a quantifier has no value at one assignment; scan it".into());
        }
        let terms = claim.terms();
        let values = model.values(arena, &terms, assignment);
        // Arguments come first, so the first term without a value lacks one of its own.
        if let Some(term) = arena.subterms(terms.iter().copied()).into_iter().find(|term| !values.contains_key(term)) {
            let (name, arity) = (arena.name_of(term), arena.arguments(term).len());
            return refusal(match name {
                _ if arena.is_var(term) => format!("the variable `{name}` has no value"),
                "" => "the model lacks an operation of the term's theory".into(),
                _ => format!("the model has no operation `{name}` of arity {arity}"),
            });
        }
        if let Some((name, arity)) =
            problem.predicates().iter().find(|own| model.relations.get(&own.0).is_none_or(|table| table.arity != own.1))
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
