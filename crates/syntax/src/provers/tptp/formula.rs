//! TPTP's formulas and terms, with the operators of Twee's dialect.
//!
//! There, a run of signs is a prefix or an infix operator, and stands for the symbol of that name in quotes. It is postfix
//! if that name is declared with `_` before it. Operators have no precedence, so `x * y * z` needs parentheses.

use super::lex::{Kind, Token, canonical_number, spelled};
use super::sorts::{INDIVIDUALS, Typed};
use super::{File, Reader};
use crate::provers::{DEPTH_LIMIT, Fault, OBJECT_LIMIT, distinct, inappropriate, malformed, short, too_deep};
use ortho_logic::{Formula, Term};
use ortho_support::text::excerpt;

const BINARY: [&str; 8] = ["&", "|", "=>", "<=", "<=>", "<~>", "~|", "~&"];
/// The only operators that are read as predicates. Another at the top of an atom is likely to be meant as a connective.
const RELATIONS: [&str; 9] = ["'<'", "'>'", "'>='", "'≤'", "'≥'", "'⊑'", "'⊆'", "'≺'", "'∈'"];

/// A symbol and its arguments, before it is known whether they make a term or an atom.
struct Application {
    head: Token,
    arguments: Vec<Typed>,
    is_operator: bool,
}

impl File {
    fn nested<T>(&mut self, levels: usize, read: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        self.depth += levels;
        let result = if self.depth > DEPTH_LIMIT { too_deep(self.peek().span, DEPTH_LIMIT) } else { read(self) };
        self.depth -= levels;
        result
    }
}

impl Reader {
    /// A whole formula, in which every variable is bound and guarded.
    pub(super) fn sequent(&mut self, file: &mut File) -> Result<Formula, Fault> {
        let open = file.tokens[file.next..].iter().take_while(|token| token.text == "(").count();
        let formula = if file.tokens[file.next + open].text == "[" {
            file.next += open + 1;
            let given = file.list("]", |file| self.formula(file))?;
            file.expect("-->").and_then(|()| file.expect("["))?;
            let claimed = file.list("]", |file| self.formula(file))?;
            (0..open).try_for_each(|_| file.expect(")"))?;
            Formula::And(given).implies(Formula::Or(claimed))
        } else {
            self.formula(file)?
        };
        let free = formula.free_variables(&self.formulas.arena);
        let bind = |body, &x: &Term| Formula::Forall(x, self.sorts.guard(INDIVIDUALS, x).implies(body).into());
        file.nested(free.len(), |_| Ok(free.iter().rev().fold(formula, bind)))
    }

    fn formula(&mut self, file: &mut File) -> Result<Formula, Fault> {
        let first = self.unit(file)?;
        let Some(symbol) = BINARY.into_iter().find(|symbol| file.eat(symbol)) else { return Ok(first) };
        let second = self.unit(file)?;
        let formula = match symbol {
            "=>" => first.implies(second),
            "<=" => second.implies(first),
            "<=>" => first.iff(second),
            "<~>" => first.iff(second).negated(),
            "~|" => Formula::Or(vec![first, second]).negated(),
            "~&" => Formula::And(vec![first, second]).negated(),
            _ => {
                let mut parts = vec![first, second];
                while file.eat(symbol) {
                    parts.push(self.unit(file)?);
                }
                if symbol == "&" { Formula::And(parts) } else { Formula::Or(parts) }
            }
        };
        match BINARY.into_iter().find(|next| file.is_at(next)) {
            Some(next) => malformed(file.peek().span, format!("`{next}` needs parentheses after `{symbol}`")),
            None => Ok(formula),
        }
    }

    fn unit(&mut self, file: &mut File) -> Result<Formula, Fault> {
        if file.eat("~") {
            return file.nested(1, |file| Ok(self.unit(file)?.negated()));
        }
        if !file.opens_a_term() && file.eat("(") {
            return file.nested(1, |file| self.formula(file).and_then(|inner| file.expect(")").map(|()| inner)));
        }
        let is_universal = file.eat("!");
        if !is_universal && !file.eat("?") {
            return self.atom(file);
        }
        file.expect("[")?;
        let outer = self.bound.len();
        while self.bound.len() == outer || file.eat(",") {
            if file.peek().kind != Kind::Variable {
                return file.unexpected("a variable");
            }
            let Token { text, span, .. } = file.advance();
            short(&text, span)?;
            let sort = if file.eat(":") { self.sorts.of_terms(&file.advance())? } else { INDIVIDUALS };
            self.sorts.used.insert(sort);
            self.bound.push((self.formulas.arena.var(&text), sort));
        }
        file.expect("]").and_then(|()| file.expect(":"))?;
        let body = file.nested(self.bound.len() - outer, |file| self.unit(file))?;
        Ok(self.bound.drain(outer..).rev().fold(body, |body, (variable, sort)| {
            match self.sorts.guard(sort, variable) {
                guard if is_universal => Formula::Forall(variable, guard.implies(body).into()),
                guard => Formula::Exists(variable, Formula::And(vec![guard, body]).into()),
            }
        }))
    }

    fn atom(&mut self, file: &mut File) -> Result<Formula, Fault> {
        if file.is_at("¬") {
            return malformed(file.peek().span, "write `~` for a negation, or put the term `¬ ...` in parentheses");
        }
        let Application { head, arguments, is_operator } = self.infix(file, "a formula")?;
        let is_equal = file.eat("=");
        if is_equal || file.eat("!=") {
            let (left, right) = (self.applied(head, &arguments)?, self.term(file)?);
            let equation = Formula::Eq(left.term, self.sorts.expect(right, left.sort)?);
            return Ok(if is_equal { equation } else { equation.negated() });
        }
        Ok(match (head.kind, head.text.as_str(), &arguments[..]) {
            (_, name, _) if is_operator && !RELATIONS.contains(&name) => {
                return malformed(
                    head.span,
                    "expected a formula, but this operator makes a term; the connectives are `~`, `&`, `|`, `=>` and `<=>`",
                );
            }
            (_, "$true", []) => Formula::And(Vec::new()),
            (_, "$false", []) => Formula::FALSE,
            (_, "$distinct", _) => {
                let terms = arguments.iter().map(|&argument| self.sorts.expect(argument, arguments[0].sort));
                distinct(&terms.collect::<Result<Vec<_>, _>>()?, head.span)?
            }
            (Kind::Word, ..) => {
                let name = self.symbol(head.clone(), arguments.len(), true)?;
                Formula::Holds(name.into(), self.sorts.apply(&head, &arguments, true)?)
            }
            _ => return malformed(head.span, format!("expected a formula, but `{}` is a term", excerpt(&head.text))),
        })
    }

    /// Takes the next operator, if it is postfix or not as wanted, and gives it as the name of its symbol.
    fn operator(&self, file: &mut File, is_postfix: bool) -> Option<Token> {
        let (token, count) = file.operator()?;
        let postfix = spelled(&format!("_{}", token.text));
        (self.sorts.is_declared(&postfix) == is_postfix).then(|| {
            file.next += count;
            Token { kind: Kind::Word, text: if is_postfix { postfix } else { spelled(&token.text) }, ..token }
        })
    }

    /// An operator at these operands, none of which may be known as a predicate.
    fn operation(&mut self, head: Token, operands: Vec<Application>) -> Result<Application, Fault> {
        short(&head.text, head.span)?;
        self.has_operator = true;
        let term = |Application { head, arguments, .. }| match self.arities.contains_key(&(head.text.clone(), true)) {
            true => {
                malformed(head.span, format!("`{}` is a predicate, and an operator takes terms", excerpt(&head.text)))
            }
            false => self.applied(head, &arguments),
        };
        Ok(Application {
            head,
            arguments: operands.into_iter().map(term).collect::<Result<_, _>>()?,
            is_operator: true,
        })
    }

    fn infix(&mut self, file: &mut File, wanted: &str) -> Result<Application, Fault> {
        let left = self.unary(file, wanted, true)?;
        let Some(head) = self.operator(file, false) else { return Ok(left) };
        let right = self.unary(file, "a term", true)?;
        match file.operator() {
            Some((next, _)) => malformed(next.span, "operators have no precedence, so this one needs parentheses"),
            None => self.operation(head, vec![left, right]),
        }
    }

    fn unary(&mut self, file: &mut File, wanted: &str, takes_postfix: bool) -> Result<Application, Fault> {
        if let Some(head) = self.operator(file, false) {
            let operand = file.nested(1, |file| self.unary(file, "a term", false))?;
            return self.operation(head, vec![operand]);
        }
        let mut operand = match file.eat("(") {
            true => {
                file.nested(1, |file| self.infix(file, "a term").and_then(|inner| file.expect(")").map(|()| inner)))?
            }
            false => self.application(file, wanted).map(|(head, arguments)| Application {
                head,
                arguments,
                is_operator: false,
            })?,
        };
        while takes_postfix && let Some(head) = self.operator(file, true) {
            operand = self.operation(head, vec![operand])?;
        }
        Ok(operand)
    }

    fn application(&mut self, file: &mut File, wanted: &str) -> Result<(Token, Vec<Typed>), Fault> {
        if matches!(file.peek().kind, Kind::Symbol | Kind::End) {
            return file.unexpected(wanted);
        }
        let head = file.advance();
        short(&head.text, head.span)?;
        if head.text.starts_with("$let") || head.text.starts_with("$ite") {
            return inappropriate(head.span, format!("`{}` is not first-order", excerpt(&head.text)));
        }
        if !(head.kind == Kind::Word && file.eat("(")) {
            return Ok((head, Vec::new()));
        }
        if file.is_at(")") {
            return file.unexpected("a term");
        }
        Ok((head, file.nested(1, |file| file.list(")", |file| self.term(file)))?))
    }

    fn term(&mut self, file: &mut File) -> Result<Typed, Fault> {
        let Application { head, arguments, .. } = self.infix(file, "a term")?;
        self.applied(head, &arguments)
    }

    fn symbol(&mut self, head: Token, arity: usize, is_predicate: bool) -> Result<String, Fault> {
        if head.text.starts_with('$') && !head.text.starts_with("$$") {
            return inappropriate(head.span, format!("`{}` is an interpreted symbol", excerpt(&head.text)));
        }
        if *self.arities.entry((head.text.clone(), is_predicate)).or_insert(arity) == arity {
            return Ok(head.text);
        }
        self.symbol(Token { text: format!("{}/{arity}", head.text), ..head }, arity, is_predicate)
    }

    fn applied(&mut self, mut head: Token, arguments: &[Typed]) -> Result<Typed, Fault> {
        let (kind, span) = (head.kind, head.span);
        if kind == Kind::Variable {
            let term = self.formulas.arena.var(&head.text);
            let sort = self.bound.iter().rfind(|binding| binding.0 == term).map_or(INDIVIDUALS, |binding| binding.1);
            self.sorts.used.insert(sort);
            return Ok(Typed { term, sort, span });
        }
        if kind == Kind::Object && !head.text.starts_with('"') {
            let Some(number) = canonical_number(&head.text) else { return malformed(span, "this is no number") };
            if self.is_typed {
                return inappropriate(span, "a number in a typed formula belongs to arithmetic");
            }
            head.text = number;
        }
        let (name, sort) = (self.symbol(head.clone(), arguments.len(), false)?, self.sorts.result(&head.text));
        let term = self.formulas.arena.named(&name, &self.sorts.apply(&head, arguments, false)?);
        self.sorts.used.insert(sort);
        self.objects.extend((kind == Kind::Object && !self.objects.contains(&term)).then_some(term));
        if self.objects.len() > OBJECT_LIMIT {
            return inappropriate(span, format!("there are more than {OBJECT_LIMIT} numbers and distinct objects"));
        }
        Ok(Typed { term, sort, span })
    }
}
