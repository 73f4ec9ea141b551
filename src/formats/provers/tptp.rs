//! TPTP's `cnf` and `fof` formulas, and `include`.

use super::lex::Kind;
use super::parse::{Fixity, Parser, Tree};
use super::{Fault, Input, Item, Role, Syntax, inappropriate, malformed};
use crate::support::text::excerpt;

const OPERATORS: [(u32, Fixity, &str); 4] = [
    (800, Fixity::Infix, "<=> <~> => <= ~| ~&"),
    (800, Fixity::Chain, "| &"),
    (750, Fixity::Prefix, "~"),
    (700, Fixity::Infix, "= !="),
];

fn connective(symbol: &str) -> &'static str {
    match symbol {
        "$true" => "true",
        "$false" => "false",
        "~" => "not",
        "&" => "and",
        "|" => "or",
        "~&" => "nand",
        "~|" => "nor",
        "=>" => "implies",
        "<=" => "follows",
        "<=>" => "iff",
        "<~>" => "xor",
        "=" => "equal",
        "!=" => "unequal",
        _ => "",
    }
}

/// Numbers, distinct objects and defined symbols have a fixed meaning, which no axiom states.
fn uninterpreted(tree: &Tree) -> Result<(), Fault> {
    if tree.name().starts_with(|first: char| first.is_ascii_digit() || "$\"+-".contains(first)) {
        return inappropriate(tree.span, format!("`{}` is an interpreted symbol", excerpt(tree.name())));
    }
    tree.parts.iter().try_for_each(uninterpreted)
}

fn formula(parser: &mut Parser) -> Result<Input, Fault> {
    let name = parser.name()?.text;
    parser.expect(",")?;
    let role = parser.name()?;
    let role = match role.text.to_lowercase().as_str() {
        "conjecture" => Role::Goal,
        "negated_conjecture" => Role::NegatedGoal,
        "axiom" | "hypothesis" | "definition" | "assumption" | "lemma" | "theorem" | "corollary" | "plain" => {
            Role::Assumption
        }
        "type" | "interpretation" | "fi_domain" | "fi_functors" | "fi_predicates" | "question" | "unknown" => {
            return inappropriate(role.span, format!("the role `{}` is not read", role.text));
        }
        other => return malformed(role.span, format!("`{}` is not a role", excerpt(other))),
    };
    parser.expect(",")?;
    let formula =
        parser.expression()?.resolved(&|name| name.starts_with(char::is_uppercase), &connective, &mut Vec::new());
    uninterpreted(&formula)?;
    if parser.eat(",") { parser.skip_to(")") } else { parser.expect(")") }?;
    Ok(Input { name, role, formula })
}

pub fn read(text: &str) -> Result<Vec<Item>, Fault> {
    let (mut parser, mut items) = (Parser::new(text, Syntax::Tptp, &OPERATORS)?, Vec::new());
    while parser.peek(0).kind != Kind::End {
        let keyword = parser.peek(0).clone();
        match keyword.text.to_lowercase().as_str() {
            "cnf" | "fof" | "include" => parser.advance(),
            "tff" | "thf" | "tcf" | "tpi" => {
                return inappropriate(keyword.span, "only `cnf` and `fof` formulas are read");
            }
            _ => return parser.unexpected("`cnf`, `fof` or `include`"),
        };
        parser.expect("(")?;
        items.push(if keyword.text.eq_ignore_ascii_case("include") {
            let file = parser.name()?;
            let names = |parser: &mut Parser| {
                parser.expect("[").and_then(|()| parser.list("]", |parser| Ok(parser.name()?.text)))
            };
            let selection = parser.eat(",").then(|| names(&mut parser)).transpose()?;
            parser.expect(")")?;
            Item::Include(file.span, file.text, selection)
        } else {
            Item::Formula(formula(&mut parser)?)
        });
        parser.expect(".")?;
    }
    Ok(items)
}
