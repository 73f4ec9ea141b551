//! LADR's trees as formulas: which symbols are logic, variables, predicates and operations.

use super::terms::{Logic, Node, Parser, members};
use crate::Span;
use crate::provers::{Fault, Formulas, Role, distinct, malformed, short};
use hashbrown::HashMap;
use ortho_logic::{Formula, Term};
use ortho_support::text::excerpt;

/// A list of formulas, or with no role one of distinct terms.
pub struct List {
    pub role: Option<Role>,
    pub members: Vec<(usize, Span)>,
    pub logic: Logic,
    pub text: usize,
}

struct Converter<'a> {
    parser: &'a Parser,
    /// The symbols of logic where the list stands. Equality is that at the end of the input.
    logic: &'a Logic,
    has_prolog_variables: bool,
    formulas: Formulas,
    bound: Vec<&'a str>,
    /// The arity of each operation and of each predicate.
    arities: HashMap<(&'a str, bool), usize>,
    label: Option<String>,
}

pub(super) fn convert(parser: &Parser, lists: &[List], has_prolog_variables: bool) -> Result<Formulas, (usize, Fault)> {
    let (formulas, bound, arities) = (Formulas::default(), Vec::new(), HashMap::new());
    let mut converter =
        Converter { parser, logic: &parser.logic, has_prolog_variables, formulas, bound, arities, label: None };
    for list in lists {
        converter.logic = &list.logic;
        list.members
            .iter()
            .try_for_each(|&(node, span)| converter.member(list.role, node, span))
            .map_err(|fault| (list.text, fault))?;
    }
    Ok(converter.formulas)
}

impl<'a> Converter<'a> {
    fn member(&mut self, role: Option<Role>, node: usize, span: Span) -> Result<(), Fault> {
        let formula = match (role, members(self.parser, node)) {
            (Some(_), _) => self.formula(node)?,
            (None, Some(terms)) => {
                distinct(&terms.into_iter().map(|term| self.term(term)).collect::<Result<Vec<_>, _>>()?, span)?
            }
            (None, None) => return malformed(span, "distinct terms are listed in brackets, as in `[a,b,c].`"),
        };
        let name = self.label.take().unwrap_or_else(|| format!("formula_{}", self.formulas.inputs.len() + 1));
        self.formulas.add(role.unwrap_or(Role::Assumption), &name, formula, span)
    }

    fn is_variable(&self, node: &Node) -> bool {
        let letters = if self.has_prolog_variables { 'A'..='Z' } else { 'u'..='z' };
        node.parts.is_empty()
            && (self.bound.contains(&node.symbol.as_str()) || node.symbol.starts_with(|first| letters.contains(&first)))
    }

    fn arguments(&mut self, node: &'a Node, is_predicate: bool) -> Result<Vec<Term>, Fault> {
        let (name, arity) = (excerpt(&node.symbol), node.parts.len());
        let first = *self.arities.entry((&node.symbol, is_predicate)).or_insert(arity);
        match first {
            other if other != arity => {
                malformed(node.span, format!("`{name}` has {arity} arguments here, and {other} before"))
            }
            _ if self.arities.get(&(node.symbol.as_str(), !is_predicate)) == Some(&arity) => {
                malformed(node.span, format!("`{name}` is used both as a relation and as an operation"))
            }
            _ => node.parts.iter().map(|&part| self.term(part)).collect(),
        }
    }

    fn term(&mut self, node: usize) -> Result<Term, Fault> {
        let node = &self.parser.nodes[node];
        short(&node.symbol, node.span)?;
        if self.is_variable(node) {
            return Ok(self.formulas.arena.var(&node.symbol));
        }
        let arguments = self.arguments(node, false)?;
        Ok(self.formulas.arena.named(&node.symbol, &arguments))
    }

    /// Attributes say nothing, but a label names its formula.
    fn attributes(&mut self, list: usize) -> Result<(), Fault> {
        let nodes = &self.parser.nodes;
        for attribute in self.parser.chain(list, self.logic.symbol("attribute")) {
            match (nodes[attribute].symbol.as_str(), &nodes[attribute].parts[..]) {
                ("label", &[label]) => _ = self.label.get_or_insert(nodes[label].symbol.trim_matches('"').to_owned()),
                ("answer" | "props" | "action" | "action2" | "bsub_hint_wt" | "sine_depth", [_]) => {}
                _ => return malformed(nodes[attribute].span, "expected an attribute after `#`, such as `label(name)`"),
            }
        }
        Ok(())
    }

    fn formula(&mut self, index: usize) -> Result<Formula, Fault> {
        let (nodes, logic) = (&self.parser.nodes, self.logic);
        let node = &nodes[index];
        short(&node.symbol, node.span)?;
        Ok(match (logic.role(&node.symbol), &node.parts[..]) {
            ("attribute", &[body, list]) => self.attributes(list).and_then(|()| self.formula(body))?,
            ("quantification", &[quantifier, variable, body]) => {
                short(&nodes[variable].symbol, node.span)?;
                self.bound.push(&nodes[variable].symbol);
                let (variable, body) = (self.formulas.arena.var(&nodes[variable].symbol), self.formula(body)?.into());
                self.bound.pop();
                match logic.role(&nodes[quantifier].symbol) {
                    "universal_quantification" => Formula::Forall(variable, body),
                    _ => Formula::Exists(variable, body),
                }
            }
            ("true", []) => Formula::And(Vec::new()),
            ("false", []) => Formula::FALSE,
            ("negation", &[body]) => self.formula(body)?.negated(),
            (role @ ("conjunction" | "disjunction"), [_, _]) => {
                let parts = self.parser.chain(index, &node.symbol).into_iter().map(|part| self.formula(part));
                (if role == "conjunction" { Formula::And } else { Formula::Or })(parts.collect::<Result<_, _>>()?)
            }
            ("equivalence", &[a, b]) => self.formula(a)?.iff(self.formula(b)?),
            ("implication", &[a, b]) | ("backward_implication", &[b, a]) => self.formula(a)?.implies(self.formula(b)?),
            (_, &[a, b]) if node.symbol == self.parser.logic.symbol("equality") => {
                Formula::Eq(self.term(a)?, self.term(b)?)
            }
            _ if self.is_variable(node) => {
                return malformed(
                    node.span,
                    format!("`{}` is a variable, so it cannot be a formula", excerpt(&node.symbol)),
                );
            }
            _ => Formula::Holds(node.symbol.as_str().into(), self.arguments(node, true)?),
        })
    }
}
