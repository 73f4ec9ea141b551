//! Proofs and models in the TSTP format, between the lines that SZS asks for.

mod derivation;
mod formulas;

#[cfg(test)]
pub use formulas::Printer;

use derivation::derivation;
use formulas::{applied, declaration};
use ortho_logic::Sorting;
use ortho_models::Countermodel;
use ortho_portfolio::{Answer, Verdict};
use ortho_structures::model::{Model, Table};
use ortho_support::joined;
use ortho_syntax::provers::Encoding;

/// A finite model, in the form that TPTP gives to interpretations.
struct Interpretation<'a> {
    model: &'a Model,
    encoding: &'a Encoding,
    /// A term for each element.
    elements: Vec<String>,
}

impl<'a> Interpretation<'a> {
    /// An element that a distinct object denotes is that object. The others get names that the problem lacks: objects
    /// too where there are no sorts, and else constants.
    fn new(model: &'a Model, encoding: &'a Encoding) -> Self {
        let is_taken = |name: &String| {
            encoding.objects.contains(name) || model.operations.contains_key(name) || model.relations.contains_key(name)
        };
        let name = |element: usize| {
            let is_it =
                |object: &&String| model.operations.get(*object).is_some_and(|table| table.values == [element as u16]);
            let spelled = |padding: usize| match "_".repeat(padding) {
                padding if encoding.sorting.is_some() => format!("e{padding}{element}"),
                padding => format!("\"{padding}{element}\""),
            };
            encoding.objects.iter().find(is_it).cloned().or_else(|| (0..).map(spelled).find(|name| !is_taken(name)))
        };
        Self { model, encoding, elements: (0..model.size).filter_map(name).collect() }
    }

    /// The sorts, each with its elements.
    fn domains(&self) -> Vec<(&str, Vec<&String>)> {
        let sorts = self
            .encoding
            .sorting
            .as_ref()
            .map_or(vec!["$i"], |sorting| sorting.sorts.iter().map(|sort| &**sort).collect());
        let members = |sort: usize| match &self.model.sorted {
            Some(sorted) => sorted.elements(sort).map(|element| &self.elements[element]).collect(),
            None => self.elements.iter().collect(),
        };
        sorts.into_iter().enumerate().map(|(sort, name)| (name, members(sort))).collect()
    }

    fn tables(&self, is_relation: bool) -> impl Iterator<Item = (&String, &Table)> {
        let all = if is_relation { &self.model.relations } else { &self.model.operations };
        all.iter().filter(|(name, _)| !self.encoding.objects.contains(name))
    }

    /// The types of the sorts, of the elements and of the symbols.
    fn declarations(&self, sorting: &Sorting) -> Vec<String> {
        let mut types = Vec::new();
        for (sort, elements) in self.domains() {
            types.extend((sort != "$i").then(|| format!("{sort}: $tType")));
            let constants = elements.into_iter().filter(|element| !self.encoding.objects.contains(element));
            types.extend(constants.map(|element| format!("{element}: {sort}")));
        }
        for (is_relation, (name, _)) in
            [false, true].into_iter().flat_map(|kind| std::iter::repeat(kind).zip(self.tables(kind)))
        {
            types.extend(sorting.profile(name, is_relation).map(|profile| declaration(name, profile, sorting)));
        }
        types
    }

    fn cells(&self, (name, table): (&String, &Table), is_relation: bool) -> Vec<String> {
        let cell = |(cell, value): (usize, Option<u16>)| {
            let arguments = Vec::from_iter(table.arguments(self.model.size, cell));
            let head = applied(name, arguments.into_iter().rev().map(|argument| self.elements[argument].clone()));
            Some(match value? {
                value if is_relation => format!("{}{head}", if value == 1 { "" } else { "~ " }),
                value => format!("{head} = {}", self.elements[value as usize]),
            })
        };
        self.model.cells(name, table, is_relation).into_iter().enumerate().filter_map(cell).collect()
    }

    fn text(&self) -> String {
        let sorting = self.encoding.sorting.as_deref();
        let (language, types) = sorting.map_or(("fof", Vec::new()), |sorting| ("tff", self.declarations(sorting)));
        let mut text = String::from_iter(
            types.iter().zip(1..).map(|(typed, number)| format!("tff(type_{number}, type, {typed}).\n")),
        );
        let mut domains = Vec::new();
        for (sort, elements) in self.domains() {
            let variable = if sorting.is_some() { format!("X: {sort}") } else { "X".into() };
            domains.push(format!(
                "! [{variable}] : ({})",
                joined(elements.iter().map(|element| format!("X = {element}")), " | ")
            ));
            for (place, first) in elements.iter().enumerate().filter(|_| sorting.is_some()) {
                domains.extend(elements[place + 1..].iter().map(|second| format!("{first} != {second}")));
            }
        }
        let cells = |is_relation| self.tables(is_relation).flat_map(|table| self.cells(table, is_relation)).collect();
        for (name, parts) in [("domain", domains), ("functors", cells(false)), ("predicates", cells(true))] {
            text.extend(
                (!parts.is_empty())
                    .then(|| format!("{language}({name}, fi_{name},\n  ( {} )).\n", parts.join("\n  & "))),
            );
        }
        text
    }
}

/// For each goal of a problem without a built-in theory, the SZS output that supports the status of their conjunction.
/// That is the first countermodel, or else the proofs if every goal has one. `name` is the problem's.
pub fn of(answers: &[Answer], encoding: &Encoding, name: &str) -> Vec<Option<String>> {
    let is_theorem = answers.iter().all(|answer| matches!(answer.verdict, Verdict::Proved(_)));
    let mut lacks_model = true;
    let solution = |(goal, answer): (usize, &Answer)| {
        let (kind, text) = match &answer.verdict {
            Verdict::Proved(lemma) if is_theorem => {
                ("Refutation", derivation(&lemma.certificate, encoding, goal, name)?)
            }
            Verdict::Refuted(refutation) if let Countermodel::Tables { model, .. } = &refutation.countermodel => {
                ("FiniteModel", std::mem::take(&mut lacks_model).then(|| Interpretation::new(model, encoding).text())?)
            }
            _ => return None,
        };
        Some(format!("% SZS output start {kind} for {name}\n{text}% SZS output end {kind} for {name}"))
    };
    answers.iter().enumerate().map(solution).collect()
}
