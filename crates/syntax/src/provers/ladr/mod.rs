//! The input of Prover9 and Mace4: lists of formulas, and the commands that change how they read.

mod formulas;
mod terms;
#[cfg(test)]
mod tests;

use super::{Fault, Formulas, Role, malformed};
use crate::{Diagnostic, Span};
use formulas::List;
use ortho_support::text::excerpt;
use terms::{Fixity, Parser, members};

/// The program whose interpretation of the input is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Program {
    Prover9,
    Mace4,
    /// Prover9's, with the lists that only Mace4 takes.
    Either,
}

/// A `set`, `clear` or `assign`, or a command or list that only steers a search.
#[derive(Clone, Debug)]
pub struct Setting {
    pub name: String,
    /// `set`, `clear`, the assigned value, or nothing.
    pub value: String,
    pub place: Place,
}

/// The position of a text among those that were read, and a span in it.
pub type Place = (usize, Span);

struct Reader<'a> {
    parser: Parser,
    program: Program,
    text: (usize, &'a str),
    offset: usize,
    lists: Vec<List>,
    settings: Vec<Setting>,
    notes: Vec<Diagnostic>,
}

/// Reads the texts as one input. A fault comes with the position of its text.
pub fn read(texts: &[&str], program: Program) -> Result<(Formulas, Vec<Setting>), (usize, Fault)> {
    let (parser, lists, settings, notes) = (Parser::new(), Vec::new(), Vec::new(), Vec::new());
    let mut reader = Reader { parser, program, text: (0, ""), offset: 0, lists, settings, notes };
    for text in texts.iter().copied().enumerate() {
        (reader.text, reader.offset) = (text, 0);
        reader.commands().map_err(|fault| (text.0, fault))?;
    }
    let formulas =
        formulas::convert(&reader.parser, &reader.lists, is_set(&reader.settings, "prolog_style_variables"))?;
    Ok((Formulas { notes: reader.notes, ..formulas }, reader.settings))
}

/// The value that an option has at the end, since it applies to the whole input.
pub fn value<'a>(settings: &'a [Setting], name: &str) -> Option<&'a str> {
    settings.iter().rfind(|setting| setting.name == name).map(|setting| setting.value.as_str())
}

pub fn is_set(settings: &[Setting], flag: &str) -> bool {
    value(settings, flag) == Some("set")
}

/// The flags that give some symbols a fixed meaning in Mace4.
pub const INTERPRETING: [&str; 3] = ["arithmetic", "integer_ring", "order_domain"];
/// Parameters that Prover9 refuses, and that so show a file to be meant for Mace4.
pub const MACE4_ONLY: [&str; 7] =
    ["domain_size", "start_size", "end_size", "iterate_up_to", "increment", "iterate", "max_models"];
/// The flags under which Prover9 computes with numbers and lists.
pub const EVALUATING: [&str; 2] = ["production", "eval_rewrite"];

impl Reader<'_> {
    fn next(&mut self) -> Result<Option<usize>, Fault> {
        self.parser.statement(self.text.1, &mut self.offset)
    }

    fn shape(&self, node: usize) -> (&str, usize) {
        (&self.parser.nodes[node].symbol, self.parser.nodes[node].parts.len())
    }

    fn word(&self, node: usize) -> Result<String, Fault> {
        match self.shape(node) {
            (symbol, 0) => {
                Ok(symbol.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(symbol).into())
            }
            _ => malformed(self.parser.nodes[node].span, "expected one symbol here; it may need double quotes"),
        }
    }

    fn note(&mut self, name: String, value: &str, span: Span) {
        self.settings.push(Setting { name, value: value.into(), place: (self.text.0, span) });
    }

    fn commands(&mut self) -> Result<(), Fault> {
        let mut conditions = Vec::new();
        while let Some(node) = self.next()? {
            let terms::Node { symbol, parts, span, .. } = self.parser.nodes[node].clone();
            match (symbol.to_lowercase().as_str(), &parts[..]) {
                (command @ ("set" | "clear"), &[flag]) => {
                    let flag = self.word(flag)?;
                    if (command, flag.as_str()) == ("set", "arithmetic") {
                        for (symbol, level, gap) in [("+", 490, 0), ("*", 470, 0), ("/", 460, 1), ("mod", 460, 1)] {
                            self.parser.declare(symbol, Some((level, Fixity::Infix(1, gap))));
                        }
                    }
                    self.note(flag, command, span);
                }
                ("assign", &[name, value]) => {
                    let value = match (self.shape(value), &self.parser.nodes[value].parts[..]) {
                        (("-", 1), &[number]) => format!("-{}", self.word(number)?),
                        _ => self.word(value)?,
                    };
                    self.note(self.word(name)?, &value, span);
                }
                ("op", [_, _] | [_, _, _]) => self.declare(&parts, span)?,
                ("redeclare", &[role, symbol]) => self.redeclare(&self.word(role)?, &self.word(symbol)?, span)?,
                ("assoc_comm" | "commutative" | "lex" | "predicate_order" | "function_order" | "skolem", [_]) => {
                    self.note(symbol, "", span)
                }
                (kind @ ("formulas" | "clauses" | "list" | "terms"), &[name]) => {
                    self.list(["formulas", "clauses"].contains(&kind), &self.word(name)?, span)?
                }
                ("if", &[name])
                    if self.shape(name) == (if self.program == Program::Mace4 { "Mace4" } else { "Prover9" }, 0) =>
                {
                    conditions.push(span)
                }
                ("if", [_]) => self.skip_block(span)?,
                ("end_if", []) if conditions.pop().is_some() => {}
                ("end_if", []) => return malformed(span, "this `end_if` ends no `if`"),
                _ => {
                    let found = excerpt(span.of(self.text.1));
                    return malformed(
                        span,
                        format!("expected a command, such as `formulas(assumptions).`, found `{found}`"),
                    );
                }
            }
        }
        conditions.pop().map_or(Ok(()), |span| malformed(span, "this `if` has no `end_if`"))
    }

    fn skip_block(&mut self, span: Span) -> Result<(), Fault> {
        let mut depth = 1;
        while depth > 0 {
            let Some(node) = self.next()? else { return malformed(span, "this `if` has no `end_if`") };
            depth += i32::from(self.shape(node) == ("if", 1)) - i32::from(self.shape(node) == ("end_if", 0));
        }
        Ok(())
    }

    /// The end of a file ends a list too.
    fn list(&mut self, has_formulas: bool, name: &str, span: Span) -> Result<(), Fault> {
        let mut members = Vec::new();
        // LADR refuses a list that opens in capitals, so such a list may end in them too.
        let is_loud = span.of(self.text.1).starts_with(char::is_uppercase);
        let is_end = |(symbol, arity): (&str, usize)| {
            arity == 0 && (symbol == "end_of_list" || (is_loud && symbol.eq_ignore_ascii_case("end_of_list")))
        };
        while let Some(node) = self.next()?.filter(|&node| !is_end(self.shape(node))) {
            if has_formulas && self.shape(node) == ("formulas", 1) {
                let text = excerpt(self.parser.nodes[node].span.of(self.text.1));
                let message = format!("`{text})` is read as a formula; is `end_of_list.` missing before it?");
                self.notes.push(Diagnostic::new(self.parser.extent, message));
            }
            members.push((node, self.parser.extent));
        }
        let steering = "actions weights resonators kbo_weights interpretations given_selection keep delete";
        let role = match (has_formulas, name, self.program) {
            (true, "goals", _) => Some(Role::Goal),
            (true, "hints", _) => Some(Role::Hint),
            (true, "unused", Program::Prover9 | Program::Either) => return Ok(()),
            (true, "sos" | "assumptions" | "usable" | "demodulators", _) | (true, _, Program::Mace4) => {
                Some(Role::Assumption)
            }
            (true, _, Program::Either) => {
                let message = format!("the list `{}` is assumed, as in Mace4; Prover9 would refuse it", excerpt(name));
                self.notes.push(Diagnostic::new(span, message));
                Some(Role::Assumption)
            }
            (false, "distinct", Program::Mace4 | Program::Either) => None,
            (false, _, program) if program != Program::Prover9 || steering.split(' ').any(|known| known == name) => {
                self.note(format!("list({name})"), "", span);
                return Ok(());
            }
            _ => return malformed(span, format!("Prover9 has no list `{}` of this kind", excerpt(name))),
        };
        self.lists.push(List { role, members, logic: self.parser.logic.clone(), text: self.text.0 });
        Ok(())
    }

    /// `op(LEVEL, TYPE, SYMBOLS)` or `op(ordinary, SYMBOLS)`
    fn declare(&mut self, parts: &[usize], span: Span) -> Result<(), Fault> {
        let (kind, symbols) = (self.word(parts[parts.len() - 2])?, parts[parts.len() - 1]);
        let fixity = match kind.to_lowercase().as_str() {
            "ordinary" => None,
            "infix" => Some(Fixity::Infix(1, 1)),
            "infix_left" => Some(Fixity::Infix(0, 1)),
            "infix_right" => Some(Fixity::Infix(1, 0)),
            "prefix" => Some(Fixity::Prefix(0)),
            "prefix_paren" => Some(Fixity::Prefix(1)),
            "postfix" => Some(Fixity::Postfix(0)),
            "postfix_paren" => Some(Fixity::Postfix(1)),
            _ => return malformed(span, format!("`{}` is not a type of operator", excerpt(&kind))),
        };
        let level = if parts.len() == 3 { self.word(parts[0])?.parse().ok() } else { fixity.is_none().then_some(1) };
        let Some(level) = level.filter(|level| (1..1000).contains(level)) else {
            return malformed(span, "expected a precedence from 1 to 999, or `ordinary`");
        };
        for symbol in members(&self.parser, symbols).unwrap_or(vec![symbols]) {
            let symbol = self.word(symbol)?;
            if symbol.len() > 1 && ['-', '\''].iter().any(|&sign| symbol.chars().all(|letter| letter == sign)) {
                return malformed(span, format!("`{}` cannot be an operator", excerpt(&symbol)));
            }
            self.parser.declare(&symbol, fixity.map(|fixity| (level, fixity)));
        }
        Ok(())
    }

    /// The new symbol binds as the old did, which stays an operator.
    fn redeclare(&mut self, role: &str, symbol: &str, span: Span) -> Result<(), Fault> {
        let parser = &mut self.parser;
        if !parser.logic.role(symbol).is_empty() {
            return malformed(span, format!("`{}` is a symbol of logic already", excerpt(symbol)));
        }
        let Some(entry) = parser.logic.0.iter_mut().find(|entry| entry.0 == role) else {
            return malformed(span, format!("`{}` cannot be redeclared", excerpt(role)));
        };
        let old = std::mem::replace(&mut entry.1, symbol.to_owned());
        parser.operators.extend(parser.operators.get(&old).map(|&operator| (symbol.to_owned(), operator)));
        parser.glued.insert(symbol.to_owned());
        Ok(())
    }
}
