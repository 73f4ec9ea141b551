//! The input of Prover9 and Mace4: lists of formulas, and the commands that change how they read.

use super::lex::Kind;
use super::parse::{Fixity, Parser};
use super::{Fault, Input, Item, Role, Syntax, inappropriate, malformed};
use crate::support::text::excerpt;
use hashbrown::HashMap;

const OPERATORS: [(u32, Fixity, &str); 8] = [
    (810, Fixity::Right, "#"),
    (800, Fixity::Infix, "<-> -> <-"),
    (790, Fixity::Chain, "|"),
    (780, Fixity::Chain, "&"),
    (700, Fixity::Infix, "= != == < <= > >="),
    (500, Fixity::Infix, "+ * @ / \\ ^ v"),
    (350, Fixity::Prefix, "-"),
    (300, Fixity::Postfix, "'"),
];

/// What `redeclare` calls each connective, its usual symbol, and its meaning.
const CONNECTIVES: [(&str, &str, &str); 11] = [
    ("true", "$T", "true"),
    ("false", "$F", "false"),
    ("negation", "-", "not"),
    ("disjunction", "|", "or"),
    ("conjunction", "&", "and"),
    ("implication", "->", "implies"),
    ("backward_implication", "<-", "follows"),
    ("equivalence", "<->", "iff"),
    ("equality", "=", "equal"),
    ("negated_equality", "!=", "unequal"),
    ("attribute", "#", "attribute"),
];

struct Reader {
    parser: Parser,
    meanings: HashMap<String, &'static str>,
    has_prolog_variables: bool,
    /// Their names are resolved at the end, since a flag applies to the whole file.
    inputs: Vec<Input>,
}

impl Reader {
    fn command(&self) -> String {
        self.parser.peek(0).text.to_lowercase()
    }

    /// Passes over statements up to and including `end.`
    fn skip_block(&mut self, end: &str) -> Result<(), Fault> {
        while self.command() != end {
            if self.parser.peek(0).kind == Kind::End {
                return self.parser.unexpected(&format!("`{end}.`"));
            }
            self.parser.skip_to(".")?;
        }
        self.parser.skip_to(".")
    }

    fn formulas(&mut self, role: Role) -> Result<(), Fault> {
        while self.command() != "end_of_list" {
            if self.parser.peek(0).kind == Kind::End {
                return self.parser.unexpected("`end_of_list.`");
            }
            let (mut formula, mut name) = (self.parser.expression()?, format!("formula_{}", self.inputs.len() + 1));
            self.parser.expect(".")?;
            let meaning = |symbol: &str| self.meanings.get(symbol).copied().unwrap_or_default();
            if meaning(formula.name()) == "attribute" && formula.parts.len() == 2 {
                let mut attributes = formula.parts.split_off(1);
                while let Some(attribute) = attributes.pop() {
                    match &attribute.parts[..] {
                        [label] if attribute.name() == "label" => name = label.name().trim_matches('\'').to_owned(),
                        _ => attributes.extend(attribute.parts),
                    }
                }
                formula = formula.parts.remove(0);
            }
            self.inputs.push(Input { name, role, formula });
        }
        self.parser.skip_to(".")
    }

    /// `op(LEVEL, TYPE, SYMBOLS)` or `op(ordinary, SYMBOLS)`, after the parenthesis.
    fn declare(&mut self) -> Result<(), Fault> {
        let parser = &mut self.parser;
        let level = parser.peek(0).text.parse().ok().filter(|level| (1..1000).contains(level));
        if level.is_some() {
            parser.advance();
            parser.expect(",")?;
        }
        let kind = parser.name()?;
        let fixity = match kind.text.to_lowercase().as_str() {
            "ordinary" => None,
            _ if level.is_none() => return malformed(kind.span, "expected a precedence from 1 to 999, or `ordinary`"),
            "infix" => Some(Fixity::Infix),
            "infix_left" => Some(Fixity::Left),
            "infix_right" => Some(Fixity::Right),
            "prefix" | "prefix_paren" => Some(Fixity::Prefix),
            "postfix" | "postfix_paren" => Some(Fixity::Postfix),
            other => return malformed(kind.span, format!("`{}` is not a type of operator", excerpt(other))),
        };
        parser.expect(",")?;
        let symbols = if parser.eat("[") {
            parser.list("]", |parser| Ok(parser.advance().text))?
        } else {
            vec![parser.advance().text]
        };
        for symbol in symbols {
            parser
                .operators
                .retain(|key, _| key.0 != symbol || fixity.is_some_and(|fixity| key.1 != (fixity == Fixity::Prefix)));
            level.zip(fixity).into_iter().for_each(|(level, fixity)| parser.declare(&symbol, level, fixity));
        }
        Ok(())
    }

    /// `redeclare(CONNECTIVE, SYMBOL)`, after the parenthesis. The new symbol binds as the old did.
    fn redeclare(&mut self) -> Result<(), Fault> {
        let role = self.parser.name()?;
        let Some(&(_, usual, meaning)) =
            CONNECTIVES.iter().find(|connective| role.text.eq_ignore_ascii_case(connective.0))
        else {
            return inappropriate(role.span, format!("`{}` cannot be redeclared", excerpt(&role.text)));
        };
        self.parser.expect(",")?;
        let symbol = self.parser.advance().text;
        if let Some(&(level, fixity, _)) =
            OPERATORS.iter().find(|operator| operator.2.split(' ').any(|known| known == usual))
        {
            self.parser.declare(&symbol, level, fixity);
        }
        self.meanings.retain(|_, known| *known != meaning);
        self.meanings.insert(symbol, meaning);
        Ok(())
    }

    fn statement(&mut self) -> Result<(), Fault> {
        let (command, argument) = (self.command(), self.parser.peek(2).text.to_lowercase());
        if ["op", "redeclare"].contains(&command.as_str()) {
            self.parser.advance();
            self.parser.expect("(")?;
            if command == "op" { self.declare() } else { self.redeclare() }?;
            return self.parser.expect(")").and_then(|()| self.parser.expect("."));
        }
        let (span, known) = (
            self.parser.peek(0).span,
            "formulas clauses list terms if end_if set clear assign function_order predicate_order lex skolem",
        );
        if !known.split(' ').any(|known| known == command) {
            return self.parser.unexpected("a command, such as `formulas(assumptions).`");
        }
        self.parser.skip_to(".")?;
        match (command.as_str(), argument.as_str()) {
            ("list", "distinct") | ("set", "arithmetic" | "integer_ring" | "order_domain") => {
                inappropriate(span, format!("`{argument}` gives symbols a fixed meaning"))
            }
            ("formulas" | "clauses", "goals") => self.formulas(Role::Goal),
            ("formulas" | "clauses", "hints") | ("list" | "terms", _) => self.skip_block("end_of_list"),
            ("formulas" | "clauses", _) => self.formulas(Role::Assumption),
            ("if", program) if program != "prover9" => self.skip_block("end_if"),
            ("set" | "clear", "prolog_style_variables") => {
                self.has_prolog_variables = command == "set";
                Ok(())
            }
            _ => Ok(()),
        }
    }
}

pub fn read(text: &str) -> Result<Vec<Item>, Fault> {
    let meanings = CONNECTIVES.iter().map(|&(_, symbol, meaning)| (symbol.to_owned(), meaning)).collect();
    let mut reader = Reader {
        parser: Parser::new(text, Syntax::Ladr, &OPERATORS)?,
        meanings,
        has_prolog_variables: false,
        inputs: Vec::new(),
    };
    while reader.parser.peek(0).kind != Kind::End {
        reader.statement()?;
    }
    let meaning = |symbol: &str| reader.meanings.get(symbol).copied().unwrap_or_default();
    let is_variable = |name: &str| {
        name.starts_with(
            |first: char| if reader.has_prolog_variables { first.is_uppercase() } else { ('u'..='z').contains(&first) },
        )
    };
    let resolved =
        |input: Input| Input { formula: input.formula.resolved(&is_variable, &meaning, &mut Vec::new()), ..input };
    Ok(reader.inputs.into_iter().map(resolved).map(Item::Formula).collect())
}
