//! The statement that was verified, for a person to compare with the one they meant.

use crate::context::{sides, subterms};
use crate::escape::escaped;
use crate::format::{Certificate, Clause, Formula, Term, TermIndex};
use std::collections::HashMap;

/// A longer subterm gets a name of its own, and so does one whose copies would be longer in all.
const INLINE_LIMIT: usize = 200;
const COPIES_LIMIT: usize = 1000;

fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(&text.replace('\\', "\\\\").replace('"', "\\\"")))
}

/// A name, in quotes unless it is a plain identifier. A predicate `not` would pass for a negation.
fn name(text: &str) -> String {
    let is_plain = is_identifier(text) && text != "not" && escaped(text) == text;
    if is_plain { text.to_owned() } else { quoted(text) }
}

pub fn statement(certificate: &Certificate) -> String {
    let clauses = || certificate.axioms.iter().chain([&certificate.statement]);
    let formulas = clauses().flat_map(|clause| clause.hypotheses.iter().chain([&clause.claim]));
    let mut texts: HashMap<TermIndex, String> = HashMap::new();
    let mut definitions = String::new();
    let roots: Vec<_> = formulas.flat_map(sides).collect();
    let (order, mut uses) = (subterms(&certificate.terms, &roots), vec![0; certificate.terms.len()]);
    let arguments = order.iter().flat_map(|&index| certificate.terms[index as usize].arguments());
    arguments.chain(&roots).for_each(|&used| uses[used as usize] += 1);
    for index in order {
        let term = &certificate.terms[index as usize];
        let arguments: Vec<&str> = term.arguments().iter().map(|argument| texts[argument].as_str()).collect();
        let mut text = match term {
            Term::Var(variable) => name(variable),
            Term::Zero => "0".into(),
            Term::One => "1".into(),
            Term::Not(_) => format!("{}'", arguments[0]),
            Term::Meet(_) => format!("({})", arguments.join(" & ")),
            Term::Join(_) => format!("({})", arguments.join(" | ")),
            Term::Product(_) => format!("({})", arguments.join(" * ")),
            Term::Residuum(_) => format!("({})", arguments.join(" -> ")),
            Term::Op(operation, _) => format!("{}({})", name(operation), arguments.join(", ")),
        };
        if text.len() > INLINE_LIMIT || (text.len() > 16 && text.len() * uses[index as usize] > COPIES_LIMIT) {
            definitions += &format!("\n  where #{index} := {text}");
            text = format!("#{index}");
        }
        texts.insert(index, text);
    }
    let axioms = certificate.axioms.iter().map(|axiom| format!("\n  given {}", clause(axiom, &texts)));
    format!(
        "in {}, {}{}{definitions}",
        certificate.theory,
        clause(&certificate.statement, &texts),
        axioms.collect::<String>()
    )
}

fn clause(clause: &Clause, texts: &HashMap<TermIndex, String>) -> String {
    let hypotheses: Vec<_> = clause.hypotheses.iter().map(|hypothesis| formula(hypothesis, texts)).collect();
    let arrow = if hypotheses.is_empty() { "" } else { " ==> " };
    format!("{}: {}{arrow}{}", quoted(&clause.name), hypotheses.join(", "), formula(&clause.claim, texts))
}

fn formula(whole: &Formula, texts: &HashMap<TermIndex, String>) -> String {
    let list = |parts: &[Formula], word: &str, empty: &str| match parts {
        [] => empty.to_owned(),
        _ => format!("({})", parts.iter().map(|part| formula(part, texts)).collect::<Vec<_>>().join(word)),
    };
    match whole {
        Formula::Le(a, b) => format!("{} <= {}", texts[a], texts[b]),
        Formula::Eq(a, b) => format!("{} = {}", texts[a], texts[b]),
        Formula::Not(body) => format!("not ({})", formula(body, texts)),
        Formula::And(parts) => list(parts, " and ", "true"),
        Formula::Or(parts) => list(parts, " or ", "false"),
        Formula::Iff(parts) => list(&parts[..], " iff ", ""),
        Formula::Holds(predicate, arguments) => {
            format!("{}({})", name(predicate), arguments.iter().map(|a| &*texts[a]).collect::<Vec<_>>().join(", "))
        }
        Formula::Forall(x, body) => format!("(forall {}. {})", name(x), formula(body, texts)),
        Formula::Exists(x, body) => format!("(exists {}. {})", name(x), formula(body, texts)),
    }
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
}
