//! Statements and finite countermodels in Lean's own syntax, for a reader of an exported file.

use super::order::classes;
use super::theorem::Subject;
use crate::elaboration::state;
use crate::spelling::{escaped, written};
use num_bigint::BigUint;
use ortho_check::format::Evidence;
use ortho_evidence::Stated;
use ortho_logic::{Arena, Clause, Formula, Node, Term};
use ortho_support::joined;
use std::collections::BTreeMap;

/// The bits of one entry of a table, as `Tables.lean` reads it. A certificate has at most 1,024 elements.
const ENTRY_BITS: usize = 16;

/// A name in ASCII. Different names stay different.
pub fn mangled(name: &str) -> String {
    escaped(name, "_", |code| format!("'{code:x}_"))
}

/// A lower-case letter with digits stays as it is: it is no keyword, and hides nothing that a statement uses.
fn variable(arena: &Arena, variable: Term) -> String {
    match arena.name_of(variable).as_bytes() {
        [first, rest @ ..] if first.is_ascii_lowercase() && rest.iter().all(u8::is_ascii_digit) => {
            arena.name_of(variable).into()
        }
        _ => format!("v_{}", mangled(arena.name_of(variable))),
    }
}

fn term(arena: &Arena, root: Term) -> String {
    written(arena, root, |term| match arena.node(term) {
        Node::Var(_) => (variable(arena, term), "", ""),
        Node::Op(..) if arena.arguments(term).is_empty() => (format!("op_{}", mangled(arena.name_of(term))), "", ""),
        Node::Op(..) => (format!("(op_{} ", mangled(arena.name_of(term))), " ", ")"),
        Node::Zero => ("S.zero".into(), "", ""),
        Node::One => ("S.one".into(), "", ""),
        Node::Not(_) => ("(".into(), "", "ᶜ)"),
        Node::Meet(_) => ("(".into(), " ⊓ ", ")"),
        Node::Join(_) => ("(".into(), " ⊔ ", ")"),
        Node::Product(_) => ("(".into(), " ⊗ ", ")"),
        Node::Residuum(_) => ("(".into(), " ⇨ ", ")"),
    })
}

fn formula(arena: &Arena, whole: &Formula) -> String {
    let parts = Vec::from_iter(whole.parts().iter().map(|part| formula(arena, part)));
    let sides = || whole.terms().into_iter().map(|side| term(arena, side));
    match whole {
        Formula::Le(..) => joined(sides(), " ≼ "),
        Formula::Eq(..) => joined(sides(), " = "),
        Formula::Holds(name, _) => joined([format!("pred_{}", mangled(name))].into_iter().chain(sides()), " "),
        Formula::Not(_) => format!("¬({})", parts[0]),
        Formula::Iff(_) => format!("({})", parts.join(" ↔ ")),
        Formula::And(_) if parts.is_empty() => "True".into(),
        Formula::Or(_) if parts.is_empty() => "False".into(),
        Formula::And(_) => format!("({})", parts.join(" ∧ ")),
        Formula::Or(_) => format!("({})", parts.join(" ∨ ")),
        Formula::Forall(bound, _) => format!("(∀ {} : α, {})", variable(arena, *bound), parts[0]),
        Formula::Exists(bound, _) => format!("(∃ {} : α, {})", variable(arena, *bound), parts[0]),
    }
}

fn clause(arena: &Arena, clause: &Clause) -> Result<String, String> {
    let names =
        joined(state(&mut arena.clone(), clause, false)?.variables.iter().map(|&each| variable(arena, each)), " ");
    let binders = if names.is_empty() { names } else { format!("∀ {names} : α, ") };
    Ok(binders + &joined(clause.formulas().map(|part| formula(arena, part)), " → "))
}

/// A table as one number, in which the first entry is the lowest digit.
fn packed(values: &[u32]) -> String {
    let bytes = values.iter().flat_map(|value| value.to_le_bytes().into_iter().take(ENTRY_BITS / 8));
    format!("0x{:x}", BigUint::from_bytes_le(&Vec::from_iter(bytes)))
}

impl Subject {
    /// The statement for all structures of the theory on types of one universe.
    pub fn statement(&self, universe: &str) -> Result<String, String> {
        let (problem, mut text) = (&self.problem, format!("∀ (α : {universe})"));
        text.extend(problem.theory.has_order().then_some(" (S : Signature α)"));
        text.extend(self.element().is_none().then_some(" [Nonempty α]"));
        text.extend(classes(problem.theory).iter().map(|class| format!(" [{class} S]")));
        for ((prefix, result), symbols) in [("op", "α"), ("pred", "Prop")].into_iter().zip(&self.symbols) {
            let binder = |(name, arity): &(String, usize)| {
                format!(" ({prefix}_{} : {}{result})", mangled(name), "α → ".repeat(*arity))
            };
            text.extend(symbols.iter().map(binder));
        }
        text += ",\n";
        for axiom in &problem.axioms {
            text += &format!("    ({}) →\n", clause(&problem.arena, axiom)?);
        }
        Ok(format!("{text}    {}", clause(&problem.arena, &problem.goal)?))
    }

    /// The signature of a countermodel, if the theory has one, and the arguments at which the statement fails. In those
    /// `@` stands for the name of the signature.
    pub fn countermodel(&self, evidence: &Evidence) -> Result<(Option<String>, String), String> {
        let none = BTreeMap::new();
        let (size, tables, named, assignment) = match evidence {
            Evidence::Tables { size, tables, operations, assignment } => {
                (size, tables, [operations, &none], assignment)
            }
            Evidence::Structure { size, tables, operations, relations, assignment } => {
                (size, tables, [operations, relations], assignment)
            }
            _ => return Err("the Lean export takes only countermodels that are given by tables".into()),
        };
        let table =
            |among: &BTreeMap<String, Vec<u32>>, name: &str| packed(among.get(name).map_or(&[], |values| values));
        let (problem, mut arguments) = (&self.problem, vec![format!("(Element {size})")]);
        let signature = problem.theory.has_order().then(|| {
            let join = |x: u32, y: u32| tables["join"][(x * size + y) as usize];
            let (zero, one) = ((0..*size).find(|&x| (0..*size).all(|y| join(x, y) == y)), (0..*size).fold(0, join));
            let all = ["meet", "join", "complement", "product", "residuum"].map(|name| table(tables, name));
            format!("Signature.ofTables {size} {} {one}\n  {}", zero.unwrap_or(0), all.join("\n  "))
        });
        arguments.extend(signature.iter().map(|_| "@".into()));
        let instances = classes(problem.theory).len() + usize::from(self.element().is_none());
        arguments.extend(vec!["_".into(); instances]);
        for ((reader, among), symbols) in ["operation", "relation"].into_iter().zip(named).zip(&self.symbols) {
            arguments.extend(symbols.iter().map(|(name, arity)| {
                let cell = (0..*arity).fold("0".to_owned(), |cell, place| format!("(Element.after {cell} x{place})"));
                let binders = String::from_iter((0..*arity).map(|place| format!("fun x{place} : Element {size} => ")));
                format!("({binders}Element.{reader} {size} {} {cell})", table(among, name))
            }));
        }
        arguments.extend(vec!["(by decide +kernel)".into(); problem.axioms.len()]);
        let value = |&each: &Term| format!("(Element.numbered {size} {})", assignment[problem.arena.name_of(each)]);
        arguments.extend(Stated::plain(&problem.arena, &problem.goal).variables.iter().map(value));
        Ok((signature, arguments.join("\n    ")))
    }
}
