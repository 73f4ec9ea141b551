//! Proofs in the format of Prover9, which LADR's `prooftrans` reads.

mod inferences;
mod replay;

use crate::spelling::written;
use hashbrown::{HashMap, HashSet};
use inferences::{Derivation, Line, Literal, letter};
use ortho_check::format::{Certificate, Evidence};
use ortho_evidence::{Loaded, tree_size};
use ortho_formats::mace4::quoted;
use ortho_logic::{Arena, Formula, Problem, Term};
use ortho_support::joined;
use replay::Replay;

/// A proof with a larger term is not written. This bounds the recursion in its inferences.
const TERM_LIMIT: u64 = 2000;
/// The symbols that LADR reads as infix operators without a declaration, each between spaces.
const INFIX: &str = " + * @ / \\ ^ v == < <= > >= ";

struct Printer<'a> {
    arena: &'a Arena,
    has_prolog_variables: bool,
    /// The symbols of the input.
    given: HashSet<&'a str>,
    /// Names for the others, as Prover9 gives to Skolem symbols.
    fresh: HashMap<&'a str, String>,
}

impl<'a> Printer<'a> {
    fn new(arena: &'a Arena, problem: &Problem, lines: &[&Line], has_prolog_variables: bool) -> Self {
        let symbols = |terms: Vec<Term>| arena.subterms(terms).into_iter().filter(|&term| !arena.is_var(term));
        let given =
            symbols(problem.clauses().flat_map(|clause| clause.terms()).collect()).map(|term| arena.name_of(term));
        let mut printer = Self { arena, has_prolog_variables, given: given.collect(), fresh: HashMap::new() };
        let predicates = problem.predicates();
        for term in symbols(lines.iter().flat_map(|line| line.formula.terms()).collect()) {
            let is_free = |name: &String| {
                !printer.given.contains(name.as_str())
                    && !printer.fresh.values().any(|taken| taken == name)
                    && !predicates.iter().any(|predicate| predicate.0 == *name)
            };
            let (own, stem) = (arena.name_of(term), if arena.arguments(term).is_empty() { 'c' } else { 'f' });
            if !printer.given.contains(own) && !printer.fresh.contains_key(own) {
                let name = (1..).map(|number| format!("{stem}{number}")).find(is_free);
                printer.fresh.extend(name.map(|name| (own, name)));
            }
        }
        printer
    }

    fn variable(&self, number: usize) -> String {
        match (self.has_prolog_variables, number) {
            (true, 0..6) => ["A", "B", "C", "D", "E", "F"][number].into(),
            (false, 0..5) => ["x", "y", "z", "u", "w"][number].into(),
            _ => format!("{}{number}", if self.has_prolog_variables { 'V' } else { 'v' }),
        }
    }

    fn term(&self, root: Term, variables: &[Term]) -> String {
        written(self.arena, root, |term| {
            let name = self.arena.name_of(term);
            let name = self.fresh.get(name).map_or(name, String::as_str);
            match (variables.iter().position(|&variable| variable == term), self.arena.arguments(term).len()) {
                (Some(number), _) => (self.variable(number), "", ""),
                (_, 0) => (name.into(), "", ""),
                (_, 1) if name == "'" => (String::new(), "", "' "),
                (_, 2) if let Some(start) = INFIX.find(&format!(" {name} ")) => {
                    let brackets = if term == root { ["", ""] } else { ["(", ")"] };
                    (brackets[0].into(), &INFIX[start..start + name.len() + 2], brackets[1])
                }
                _ => (format!("{name}("), ",", ")"),
            }
        })
        .replace("'  ", "' ")
        .replace("' )", "')")
        .trim_end()
        .into()
    }

    fn formula(&self, formula: &Formula, variables: &[Term]) -> String {
        let term = |term: &Term| self.term(*term, variables);
        let parts = |sign: &str| {
            let part = |part: &Formula| match self.formula(part, variables) {
                text if Literal::of(part).is_some() => text,
                text => format!("({text})"),
            };
            joined(formula.parts().iter().map(part), sign)
        };
        match formula {
            Formula::Eq(a, b) | Formula::Le(a, b) => format!("{} = {}", term(a), term(b)),
            Formula::Not(body) if let Formula::Eq(a, b) = &**body => format!("{} != {}", term(a), term(b)),
            Formula::Not(body) if matches!(&**body, Formula::Holds(name, _) if name.starts_with(char::is_alphabetic)) =>
            {
                format!("-{}", self.formula(body, variables))
            }
            Formula::Not(body) => format!("-({})", self.formula(body, variables)),
            Formula::Holds(name, arguments) if arguments.is_empty() => name.to_string(),
            Formula::Holds(name, arguments) => format!("{name}({})", joined(arguments.iter().map(term), ",")),
            Formula::And(members) if members.is_empty() => "$T".into(),
            Formula::Or(members) if members.is_empty() => "$F".into(),
            Formula::And(_) => parts(" & "),
            Formula::Or(_) => parts(" | "),
            Formula::Iff(_) => parts(" <-> "),
            Formula::Forall(x, body) => format!("all {} ({})", term(x), self.formula(body, variables)),
            Formula::Exists(x, body) => format!("exists {} ({})", term(x), self.formula(body, variables)),
        }
    }

    /// The formula with its variables named in the order in which they occur.
    fn stated(&self, formula: &Formula) -> String {
        fn collect(arena: &Arena, formula: &Formula, found: &mut Vec<Term>) {
            let mut open = match formula {
                Formula::Forall(variable, _) | Formula::Exists(variable, _) => vec![*variable],
                _ if formula.is_atom() => formula.terms().into_iter().rev().collect(),
                _ => Vec::new(),
            };
            while let Some(term) = open.pop() {
                found.extend((arena.is_var(term) && !found.contains(&term)).then_some(term));
                open.extend(arena.arguments(term).iter().rev());
            }
            formula.parts().iter().for_each(|part| collect(arena, part, found));
        }
        let mut variables = Vec::new();
        collect(self.arena, formula, &mut variables);
        self.formula(formula, &variables)
    }
}

/// The labels of a line. The reader names a formula without one by its number, which is left out.
fn attributes(line: &Line, is_clause: bool) -> String {
    let own = line.labels.iter().map(String::as_str).filter(|name| !name.starts_with("formula_") && *name != "goal");
    let marks = [(!is_clause, "non_clause"), (line.rule == "goal", "goal")];
    let label = |name: &str| match name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_') {
        true => format!(" # label({name})"),
        false => format!(" # label({})", quoted(name)),
    };
    own.chain(marks.iter().filter(|mark| mark.0).map(|mark| mark.1)).map(label).collect()
}

/// The numbered lines of a proof of a problem in Prover9's language, unless it has steps that Prover9 lacks.
pub fn proof(certificate: &Certificate, has_prolog_variables: bool) -> Option<String> {
    let Evidence::Clauses { atoms, steps, .. } = &certificate.evidence else { return None };
    let (problem, loaded) = Loaded::problem(certificate);
    let terms = atoms.iter().flat_map(|atom| loaded.formula(atom).terms());
    terms.into_iter().all(|term| tree_size(&problem.arena, &[term]) <= TERM_LIMIT).then_some(())?;
    let mut replay = Replay::new(&problem, &loaded, atoms);
    let last = steps.iter().fold(None, |_, step| replay.add(step))?;
    let Derivation { arena, lines } = replay.proof;
    let mut is_needed = Vec::from_iter((0..=last).map(|number| number == last));
    for number in (0..=last).rev() {
        lines[number].parents.iter().for_each(|parent| is_needed[parent.0] |= is_needed[number]);
    }
    let needed = Vec::from_iter((0..=last).filter(|&number| is_needed[number]));
    let printer =
        Printer::new(&arena, &problem, &Vec::from_iter(needed.iter().map(|&at| &lines[at])), has_prolog_variables);
    let (mut text, mut numbers, mut count) = (String::new(), HashMap::new(), 0);
    for &position in &needed {
        let (line, stated) = (&lines[position], printer.stated(&lines[position].formula));
        // An assumption that is a clause stands for its own clausification.
        if line.rule == "clausify" && printer.stated(&lines[line.parents[0].0].formula) == stated {
            numbers.insert(position, numbers[&line.parents[0].0]);
            continue;
        }
        count += 1;
        numbers.insert(position, count);
        let disjuncts =
            if let Formula::Or(parts) = &line.formula { parts } else { std::slice::from_ref(&line.formula) };
        let is_clause = line.rule != "goal" && disjuncts.iter().all(|part| Literal::of(part).is_some());
        let cited = joined(line.parents.iter().map(|(parent, place)| format!("{}{place}", numbers[parent])), ",");
        let cited = if cited.is_empty() { cited } else { format!("({cited})") };
        let flip = line.flipped.map_or(String::new(), |position| format!(",flip({})", letter(position)));
        text += &format!("{count} {stated}{}.  [{}{cited}{flip}].\n", attributes(line, is_clause), line.rule);
    }
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use ortho_portfolio::{Library, Verdict};

    #[test]
    fn a_proof_with_too_large_a_term_is_not_written() {
        let written = |depth: usize| {
            let term = format!("{}c{}", "f(".repeat(depth), ")".repeat(depth));
            let text = format!("theory none\nop c\nop f(x)\npred p(x)\naxiom p({term})\ngoal p({term})");
            let library = Library::new(ortho_syntax::Document::parse(&text, Default::default()));
            let Verdict::Proved(lemma) = &library.solve(0, &Vec::new, &Default::default()).verdict else {
                panic!("not proved")
            };
            // With its argument twice, each `f` doubles the term, and the proof stays one.
            let mut certificate = Certificate::clone(&lemma.certificate);
            for term in &mut certificate.terms {
                if let ortho_check::format::Term::Op(_, arguments) = term {
                    *arguments = arguments.repeat(2).into();
                }
            }
            proof(&certificate, false)
        };
        assert!(written(9).unwrap().contains("$F."));
        assert_eq!(written(10), None);
    }
}
