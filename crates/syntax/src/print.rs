//! Terms and statements as text that parses back. A large term names its shared subterms.

use super::lex::{is_symbol, is_word_letter};
use hashbrown::HashMap;
use ortho_logic::{Arena, Clause, Formula, Node, Problem, Term};
use ortho_support::joined;
use std::fmt::Write;
use std::mem::discriminant;

/// Up to this many nodes as a tree, a term is written out in full.
const TREE_LIMIT: u32 = 400;
/// A shared subterm with fewer nodes is not worth a name.
const NAMED_FROM: u32 = 6;

/// Hands out the names `s1`, `s2` and so on, with a prefix that clashes with no variable.
pub struct Namer {
    prefix: String,
    count: usize,
}

impl Namer {
    pub fn avoiding<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let stems: hashbrown::HashSet<_> =
            names.map(|name| name.trim_end_matches(|c: char| c.is_ascii_digit())).collect();
        let mut prefix = "s".to_owned();
        while stems.contains(prefix.as_str()) {
            prefix.push('_');
        }
        Self::with_prefix(prefix)
    }

    pub fn with_prefix(prefix: String) -> Self {
        Self { prefix, count: 0 }
    }
}

pub struct Printer<'a> {
    arena: &'a Arena,
    names: HashMap<Term, String>,
    /// The `def` lines that the printed terms rely on.
    pub definitions: String,
}

impl<'a> Printer<'a> {
    /// A printer for `roots` and their subterms, whose output depends on those terms alone.
    pub fn new(arena: &'a Arena, roots: &[Term]) -> Self {
        let order = arena.subterms(roots.iter().copied());
        let mut namer = Namer::avoiding(order.iter().map(|&term| arena.name_of(term)).filter(|name| !name.is_empty()));
        Self::with_namer(arena, roots, &mut namer)
    }

    pub fn with_namer(arena: &'a Arena, roots: &[Term], namer: &mut Namer) -> Self {
        let mut printer = Self { arena, names: HashMap::new(), definitions: String::new() };
        let order = arena.subterms(roots.iter().copied());
        let length = roots.iter().max().map_or(0, |last| last.index() + 1);
        let (mut sizes, mut uses) = (vec![0u32; length], vec![0u32; length]);
        let size = |term, sizes: &[u32]| {
            arena.arguments(term).iter().fold(1u32, |sum, a| sum.saturating_add(sizes[a.index()]))
        };
        for &term in &order {
            sizes[term.index()] = size(term, &sizes);
            arena.arguments(term).iter().for_each(|argument| uses[argument.index()] += 1);
        }
        if roots.iter().all(|root| sizes[root.index()] <= TREE_LIMIT) {
            return printer;
        }
        roots.iter().for_each(|root| uses[root.index()] += 1);
        for term in order {
            sizes[term.index()] = size(term, &sizes);
            if uses[term.index()] > 1 && sizes[term.index()] >= NAMED_FROM {
                namer.count += 1;
                let name = format!("{}{}", namer.prefix, namer.count);
                let line = format!("def {name} := {}\n", printer.term(term));
                printer.definitions += &line;
                printer.names.insert(term, name);
                sizes[term.index()] = 1;
            }
        }
        printer
    }

    pub fn term(&self, root: Term) -> String {
        enum Fragment<'t> {
            Term(Term),
            Text(&'t str),
        }
        let mut out = String::new();
        let mut stack = vec![Fragment::Term(root)];
        while let Some(piece) = stack.pop() {
            let term = match piece {
                Fragment::Text(text) => {
                    out += text;
                    continue;
                }
                Fragment::Term(term) => term,
            };
            if let Some(name) = self.names.get(&term) {
                out += name;
                continue;
            }
            let node = self.arena.node(term);
            let operand = |stack: &mut Vec<Fragment<'a>>, operand: Term, may_continue: bool| {
                let inner = self.arena.node(operand);
                let continues =
                    may_continue && discriminant(&inner) == discriminant(&node) && !matches!(node, Node::Op(..));
                // Two signs in a row could be read as one, and a prefix binds looser than a postfix.
                let outer = if matches!(node, Node::Not(_)) { Some("'") } else { unary(self.arena, term) };
                let is_unclear = (outer.zip(unary(self.arena, operand)))
                    .is_some_and(|(outer, inner)| is_prefix(inner) || (outer != "'" && inner != "'"));
                let is_plain = infix(self.arena, operand).is_none() && !is_unclear;
                if is_plain || continues || self.names.contains_key(&operand) {
                    stack.push(Fragment::Term(operand));
                } else {
                    stack.extend([Fragment::Text(")"), Fragment::Term(operand), Fragment::Text("(")]);
                }
            };
            let arguments = self.arena.arguments(term);
            match (node, infix(self.arena, term)) {
                (_, Some(symbol)) => {
                    operand(&mut stack, arguments[1], false);
                    stack.extend([" ", symbol, " "].map(Fragment::Text));
                    operand(&mut stack, arguments[0], !matches!(node, Node::Residuum(_)));
                }
                (Node::Zero, _) => out += "0",
                (Node::One, _) => out += "1",
                (Node::Not(a), _) => {
                    stack.push(Fragment::Text("'"));
                    operand(&mut stack, a, false);
                }
                _ if let Some(sign) = unary(self.arena, term) => {
                    match is_prefix(sign) {
                        true => out += sign,
                        false => stack.push(Fragment::Text(sign)),
                    }
                    operand(&mut stack, arguments[0], false);
                }
                _ => {
                    out += self.arena.name_of(term);
                    stack.extend((!arguments.is_empty()).then_some(Fragment::Text(")")));
                    for (position, &argument) in arguments.iter().enumerate().rev() {
                        stack
                            .extend([Fragment::Term(argument), Fragment::Text(if position == 0 { "(" } else { ", " })]);
                    }
                }
            }
        }
        out
    }

    pub fn formula(&self, formula: &Formula) -> String {
        let nested = |part: &Formula| match part {
            _ if part.is_atom() || strict(part).is_some() => self.formula(part),
            _ => format!("({})", self.formula(part)),
        };
        match formula {
            _ if let Some([a, b]) = strict(formula) => format!("{} < {}", self.term(a), self.term(b)),
            Formula::Iff(parts) => joined(parts.iter().map(nested), " iff "),
            Formula::Holds(name, arguments) => match arguments[..] {
                [] => name.to_string(),
                [a, b] if is_sign(name) => format!("{} {name} {}", self.term(a), self.term(b)),
                _ => format!("{name}({})", joined(arguments.iter().map(|&argument| self.term(argument)), ", ")),
            },
            Formula::Le(a, b) => format!("{} <= {}", self.term(*a), self.term(*b)),
            Formula::Eq(a, b) => format!("{} = {}", self.term(*a), self.term(*b)),
            Formula::Not(body) => match **body {
                Formula::Eq(a, b) => format!("{} != {}", self.term(a), self.term(b)),
                _ => format!("not {}", nested(body)),
            },
            Formula::And(parts) if parts.is_empty() => "forall x. x = x".into(),
            Formula::Or(parts) if parts.is_empty() => "exists x. x != x".into(),
            Formula::And(parts) => joined(parts.iter().map(nested), " and "),
            Formula::Or(parts) => joined(parts.iter().map(nested), " or "),
            Formula::Forall(variable, body) => format!("forall {}. {}", self.term(*variable), self.formula(body)),
            Formula::Exists(variable, body) => format!("exists {}. {}", self.term(*variable), self.formula(body)),
        }
    }

    /// A reader takes the commas for `and`, so a hypothesis that binds looser than that is in parentheses.
    pub fn hypotheses<'f>(&self, formulas: impl IntoIterator<Item = &'f Formula>) -> String {
        let enclosed = |formula: &Formula| match formula {
            Formula::And(parts) if !parts.is_empty() => self.formula(formula),
            _ if formula.is_atom() || matches!(formula, Formula::Not(_)) => self.formula(formula),
            _ => format!("({})", self.formula(formula)),
        };
        joined(formulas.into_iter().map(enclosed), ", ")
    }

    pub fn clause(&self, clause: &Clause) -> String {
        match &clause.claim {
            claim if clause.hypotheses.is_empty() => self.formula(claim),
            // In print, the sign for `iff` binds looser than that for `==>`.
            claim @ Formula::Iff(_) => format!("{} ==> ({})", self.hypotheses(&clause.hypotheses), self.formula(claim)),
            claim => format!("{} ==> {}", self.hypotheses(&clause.hypotheses), self.formula(claim)),
        }
    }
}

/// Whether a name is written between or after its arguments.
fn is_sign(name: &str) -> bool {
    !name.contains(is_word_letter) || is_symbol(name)
}

/// Of the signs with one argument, custom puts these in front.
fn is_prefix(sign: &str) -> bool {
    matches!(sign, "-" | "~")
}

/// The sign of a declared operation with one argument.
fn unary(arena: &Arena, term: Term) -> Option<&str> {
    let is_unary = matches!(arena.node(term), Node::Op(..)) && arena.arguments(term).len() == 1;
    is_unary.then(|| arena.name_of(term)).filter(|name| is_sign(name))
}

fn infix(arena: &Arena, term: Term) -> Option<&str> {
    match arena.node(term) {
        Node::Meet(_) => Some("&"),
        Node::Join(_) => Some("|"),
        Node::Product(_) => Some("*"),
        Node::Residuum(_) => Some("->"),
        Node::Op(..) => Some(arena.name_of(term)).filter(|name| arena.arguments(term).len() == 2 && is_sign(name)),
        _ => None,
    }
}

/// The sides of `a < b`.
fn strict(formula: &Formula) -> Option<[Term; 2]> {
    match formula {
        Formula::And(parts) if let [Formula::Le(a, b), Formula::Not(equal)] = &parts[..] => {
            (**equal == Formula::Eq(*a, *b)).then_some([*a, *b])
        }
        _ => None,
    }
}

/// A term on the last line, after the `def` lines that it needs.
pub fn term(arena: &Arena, term: Term) -> String {
    let printer = Printer::new(arena, &[term]);
    format!("{}{}", printer.definitions, printer.term(term))
}

/// A clause on the last line, after the `def` lines that it needs.
pub fn clause(arena: &Arena, clause: &Clause) -> String {
    let printer = Printer::new(arena, &clause.terms());
    format!("{}{}", printer.definitions, printer.clause(clause))
}

/// The `op` line that declares an operation.
pub fn declaration(name: &str, arity: usize) -> String {
    let parameters = joined((1..=arity).map(|position| format!("x{position}")), ", ");
    match arity {
        0 => format!("op {name}\n"),
        1 if is_prefix(name) => format!("op {name}x\n"),
        1 if is_sign(name) => format!("op x{name}\n"),
        2 if is_sign(name) => format!("op x {name} y\n"),
        _ => format!("op {name}({parameters})\n"),
    }
}

/// A whole problem as a file.
pub fn problem(problem: &Problem) -> String {
    let (roots, predicates) = (problem.clauses().flat_map(Clause::terms).collect::<Vec<_>>(), problem.predicates());
    let mut namer =
        Namer::avoiding(problem.arena.names().chain(predicates.iter().map(|predicate| predicate.0.as_str())));
    let printer = Printer::with_namer(&problem.arena, &roots, &mut namer);
    let mut text = format!("theory {}\n", problem.theory);
    text.extend(problem.operations().iter().map(|(name, arity)| declaration(name, *arity)));
    text.extend(predicates.iter().map(|(name, arity)| declaration(name, *arity).replacen("op", "pred", 1)));
    text += &printer.definitions;
    text.extend(problem.axioms.iter().map(|axiom| format!("axiom {}: {}\n", axiom.name, printer.clause(axiom))));
    text + &format!("goal {}: {}\n", problem.goal.name, printer.clause(&problem.goal))
}

/// Text that identifies a clause apart from its name. Stored file names derive from it, so unlike
/// the text for people it never changes.
pub fn fingerprint(arena: &Arena, clause: &Clause) -> String {
    fn shape(formula: &Formula, numbers: &HashMap<Term, usize>) -> String {
        let head = match formula {
            Formula::Le(a, b) => format!("{}<{}", numbers[a], numbers[b]),
            Formula::Eq(a, b) => format!("{}={}", numbers[a], numbers[b]),
            Formula::Not(_) => "!".into(),
            Formula::Iff(_) => "~".into(),
            Formula::Holds(name, arguments) => format!("{name:?}{}", joined(arguments.iter().map(|a| numbers[a]), " ")),
            Formula::And(_) => "&".into(),
            Formula::Or(_) => "|".into(),
            Formula::Forall(variable, _) => format!("A{}", numbers[variable]),
            Formula::Exists(variable, _) => format!("E{}", numbers[variable]),
        };
        format!("({head}{})", formula.parts().iter().map(|part| shape(part, numbers)).collect::<String>())
    }
    let (mut text, mut numbers) = (String::new(), HashMap::new());
    for term in arena.subterms(clause.terms()) {
        text += match arena.node(term) {
            Node::Zero => ";0",
            Node::One => ";1",
            Node::Var(_) => ";$",
            Node::Not(_) => ";'",
            Node::Meet(_) => ";&",
            Node::Join(_) => ";|",
            Node::Product(_) => ";*",
            Node::Residuum(_) => ";>",
            Node::Op(..) => ";@",
        };
        text += arena.name_of(term);
        for argument in arena.arguments(term) {
            let _ = write!(text, " {}", numbers[argument]);
        }
        numbers.insert(term, numbers.len());
    }
    text + &clause.formulas().map(|formula| shape(formula, &numbers)).collect::<String>()
}
