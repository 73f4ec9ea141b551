//! A goal with its theory's equations, for TPTP provers and for Prover9 and Mace4.

use crate::spelling::{escaped, written};
use ortho_evidence::Stated;
use ortho_formats::mace4::quoted;
use ortho_logic::{Arena, Clause, Formula, Node, Problem, Term};
use ortho_support::joined;
use ortho_syntax::laws;
use ortho_syntax::provers::Syntax;

/// A statement with quantifiers cannot name its shared subterms, so its size is limited.
const TREE_LIMIT: u64 = 1 << 24;

/// Letters, digits and `_` in ASCII. Different names stay different.
fn ascii(name: &str) -> String {
    escaped(name, "", |code| if code == '_' as u32 { "__".into() } else { format!("_{code:x}_") })
}

struct ProblemPrinter<'a> {
    arena: &'a Arena,
    syntax: Syntax,
}

impl ProblemPrinter<'_> {
    fn either<T>(&self, tptp: T, ladr: T) -> T {
        if self.syntax == Syntax::Tptp { tptp } else { ladr }
    }

    fn variable(&self, variable: Term) -> String {
        format!("{}{}", self.either("V", "x"), ascii(self.arena.name_of(variable)))
    }

    /// LADR gets the name itself, so that Mace4's models have it. Quotes keep it from being a variable,
    /// a numeral, an operator or a keyword.
    fn symbol(&self, prefix: &str, name: &str) -> String {
        let is_plain = name.starts_with(|first: char| matches!(first, 'a'..='t' | 'A'..='Z'))
            && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
            && !["all", "exists", "end_of_list", "label"].contains(&name);
        self.either(format!("{prefix}_{}", ascii(name)), if is_plain { name.to_owned() } else { quoted(name) })
    }

    fn term(&self, root: Term) -> String {
        written(self.arena, root, |term| {
            let (name, arguments) = (self.arena.name_of(term), self.arena.arguments(term));
            match self.arena.node(term) {
                Node::Var(_) => (self.variable(term), "", ""),
                Node::Zero => (self.either("zero", "0").into(), "", ""),
                Node::One => (self.either("one", "1").into(), "", ""),
                Node::Op(..) if arguments.is_empty() => (self.symbol("op", name), "", ""),
                Node::Op(..) => (self.symbol("op", name) + "(", ",", ")"),
                Node::Not(_) => (self.either("complement(", "(").into(), "", self.either(")", ")'")),
                Node::Meet(_) => (self.either("meet(", "(").into(), self.either(",", " ^ "), ")"),
                Node::Join(_) => (self.either("join(", "(").into(), self.either(",", " v "), ")"),
                Node::Product(_) => (self.either("product(", "(").into(), self.either(",", " * "), ")"),
                Node::Residuum(_) => (self.either("residuum(", "(").into(), self.either(",", " @ "), ")"),
            }
        })
    }

    fn quantified(&self, is_universal: bool, variable: Term, body: String) -> String {
        let (name, quantifier) =
            (self.variable(variable), self.either(["?", "!"], ["exists", "all"])[usize::from(is_universal)]);
        self.either(format!("{quantifier} [{name}] : {body}"), format!("({quantifier} {name} {body})"))
    }

    fn connected(&self, parts: &[Formula], is_conjunction: bool) -> String {
        match (parts, is_conjunction) {
            ([], true) => self.either("$true", "$T").into(),
            ([], false) => self.either("$false", "$F").into(),
            _ => format!(
                "({})",
                joined(parts.iter().map(|part| self.formula(part)), if is_conjunction { " & " } else { " | " })
            ),
        }
    }

    fn formula(&self, formula: &Formula) -> String {
        match formula {
            Formula::Eq(a, b) => format!("{} = {}", self.term(*a), self.term(*b)),
            Formula::Le(a, b) => {
                let (a, b) = (self.term(*a), self.term(*b));
                self.either(format!("join({a},{b}) = {b}"), format!("({a} v {b}) = {b}"))
            }
            Formula::Not(body) => format!("{}({})", self.either("~ ", "-"), self.formula(body)),
            Formula::Iff(parts) => {
                format!("(({}) {} ({}))", self.formula(&parts[0]), self.either("<=>", "<->"), self.formula(&parts[1]))
            }
            Formula::Holds(name, arguments) if arguments.is_empty() => self.symbol("pred", name),
            Formula::Holds(name, arguments) => {
                format!(
                    "{}({})",
                    self.symbol("pred", name),
                    joined(arguments.iter().map(|&argument| self.term(argument)), ",")
                )
            }
            Formula::And(parts) => self.connected(parts, true),
            Formula::Or(parts) => self.connected(parts, false),
            Formula::Forall(variable, body) | Formula::Exists(variable, body) => {
                self.quantified(matches!(formula, Formula::Forall(..)), *variable, format!("({})", self.formula(body)))
            }
        }
    }
}

fn clause(arena: &Arena, clause: &Clause, syntax: Syntax, (role, number): (&str, usize)) -> Result<String, String> {
    let mut arena = arena.clone();
    let stated = Stated::new(&mut arena, clause);
    if stated.tree_size(&arena) > TREE_LIMIT {
        return Err(format!("`{}` has more than {TREE_LIMIT} nodes when its terms are written out", clause.name));
    }
    let writer = ProblemPrinter { arena: &arena, syntax };
    let mut body = writer.connected(&stated.claims, true);
    if !stated.hypotheses.is_empty() {
        body = format!("({} {} {body})", writer.connected(&stated.hypotheses, true), writer.either("=>", "->"));
    }
    let (variables, name) = (
        joined(stated.variables.iter().map(|&variable| writer.variable(variable)), ","),
        format!("{role}{number}_{}", ascii(&clause.name).replace("__", "_")),
    );
    Ok(match syntax {
        Syntax::Tptp if variables.is_empty() => format!("fof({name}, {role}, {body}).\n"),
        Syntax::Tptp => format!("fof({name}, {role}, ! [{variables}] : {body}).\n"),
        Syntax::Ladr => format!("  {body} # label({name}).\n"),
    })
}

pub fn write(problem: &Problem, syntax: Syntax) -> Result<String, String> {
    if problem.theory.is_hilbert() {
        return Err("the laws of `hilbert` are no finite list; use `oml`, with those that you need as axioms".into());
    }
    let laws = laws::basis(problem.theory).map(|law| (&law.arena, &law.goal));
    let assumed = laws.chain(problem.axioms.iter().map(|axiom| (&problem.arena, axiom))).zip(1..);
    let axioms = assumed
        .map(|((arena, axiom), number)| clause(arena, axiom, syntax, ("axiom", number)))
        .collect::<Result<String, _>>()?;
    let goal = clause(&problem.arena, &problem.goal, syntax, ("conjecture", 1))?;
    Ok(match syntax {
        Syntax::Tptp => axioms + &goal,
        Syntax::Ladr => {
            format!("formulas(assumptions).\n{axioms}end_of_list.\n\nformulas(goals).\n{goal}end_of_list.\n")
        }
    })
}
