//! Terms and formulas, by operator precedence with explicit stacks, so nesting costs no call depth.

use super::Span;
use super::document::EQUIVALENCE;
use super::lex::{Kind, Relation, Token, is_identifier};
use super::parse::Tokens;
use super::scope::{Fault, Feature, Scope, fault};
use crate::support::text::excerpt;
use crate::term::{Formula, Term};

pub enum Value {
    Term(Term),
    /// Relations in a row, with the term that the next one would start from.
    Chain(Vec<(Formula, Span)>, Term, Span),
    /// With its depth.
    Formula(Formula, usize),
}

pub struct Operand {
    pub value: Value,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Parenthesis,
    /// With the number of operands that were waiting before its arguments.
    Call(u32),
    Forall(Term),
    Exists(Term),
    Or,
    And,
    Not,
    Relation(Relation),
    Equivalence,
    Arrow,
    QuantumArrow(u8),
    Join,
    Meet,
    Product,
    Complement,
}

impl Operator {
    fn precedence(self) -> u8 {
        match self {
            Self::Parenthesis | Self::Call(_) => 0,
            Self::Forall(_) | Self::Exists(_) => 1,
            Self::Or => 2,
            Self::And => 3,
            Self::Not => 4,
            Self::Relation(_) => 5,
            Self::Equivalence => 6,
            Self::Arrow | Self::QuantumArrow(_) => 7,
            Self::Join => 8,
            Self::Meet => 9,
            Self::Product => 10,
            Self::Complement => 11,
        }
    }

    fn infix(kind: Kind, text: &str) -> Option<Self> {
        Some(match kind {
            Kind::Product => Self::Product,
            Kind::Meet => Self::Meet,
            Kind::Join => Self::Join,
            Kind::Arrow => Self::Arrow,
            Kind::QuantumArrow(k) => Self::QuantumArrow(k),
            Kind::Equivalence => Self::Equivalence,
            Kind::Relation(relation) => Self::Relation(relation),
            Kind::Word if text == "v" || text == "V" => Self::Join,
            Kind::Word if text == "C" => Self::Relation(Relation::Commutes),
            Kind::Word if text.eq_ignore_ascii_case("and") => Self::And,
            Kind::Word if text.eq_ignore_ascii_case("or") => Self::Or,
            _ => return None,
        })
    }

    fn feature(self) -> Option<Feature> {
        match self {
            Self::Complement | Self::Arrow | Self::Equivalence => Some(Feature::Negation),
            Self::Relation(Relation::Orthogonal | Relation::Commutes) => Some(Feature::Negation),
            Self::QuantumArrow(_) => Some(Feature::Quantum),
            Self::Product => Some(Feature::Product),
            _ => None,
        }
    }
}

impl Operand {
    pub fn term(&self) -> Result<Term, Fault> {
        match self.value {
            Value::Term(term) => Ok(term),
            _ => fault(self.span, "expected a term, but this is a relation"),
        }
    }

    /// The formula and its depth.
    pub fn formula(self) -> Result<(Formula, usize), Fault> {
        match self.value {
            Value::Term(_) => fault(self.span, "expected a relation such as `a = b` or `a <= b`, but this is a term"),
            Value::Formula(formula, depth) => Ok((formula, depth)),
            Value::Chain(mut links, ..) if links.len() == 1 => Ok((links.remove(0).0, 2)),
            Value::Chain(links, ..) => Ok((Formula::And(links.into_iter().map(|link| link.0).collect()), 3)),
        }
    }
}

struct Machine<'m, 'a> {
    scope: &'m mut Scope<'a>,
    operands: Vec<Operand>,
    operators: Vec<(Operator, Span)>,
}

/// Reads up to a `,` or `==>` outside parentheses, or the end of the statement.
pub fn expression(tokens: &mut Tokens, scope: &mut Scope) -> Result<Operand, Fault> {
    let mut machine = Machine { scope, operands: Vec::new(), operators: Vec::new() };
    loop {
        machine.operand(tokens)?;
        if !machine.operator(tokens)? {
            return Ok(machine.pop());
        }
    }
}

impl Machine<'_, '_> {
    fn pop(&mut self) -> Operand {
        self.operands.pop().expect("operands and operators alternate")
    }

    fn push(&mut self, term: Term, span: Span) {
        if self.scope.for_editor && !self.scope.in_definition {
            self.scope.document.subterms.push((span, term));
        }
        self.operands.push(Operand { value: Value::Term(term), span });
    }

    fn postpone(&mut self, operator: Operator, span: Span) -> Result<(), Fault> {
        self.operators.push((operator, span));
        operator.feature().map_or(Ok(()), |feature| self.scope.require(feature, span))
    }

    /// Reads prefix operators and open parentheses, up to and including one name or constant.
    fn operand(&mut self, tokens: &mut Tokens) -> Result<(), Fault> {
        loop {
            let Some(Token { kind, span, .. }) = tokens.peek() else { return self.missing_operand(tokens) };
            let text = span.of(self.scope.text);
            if !matches!(kind, Kind::Open | Kind::Tilde | Kind::Word) {
                return self.missing_operand(tokens);
            }
            tokens.advance();
            match kind {
                Kind::Open => self.postpone(Operator::Parenthesis, span)?,
                Kind::Tilde => self.postpone(Operator::Complement, span)?,
                _ if text == "0" || text == "1" => {
                    self.push(if text == "0" { Term::ZERO } else { Term::ONE }, span);
                    return Ok(());
                }
                _ if is_identifier(text) => {
                    let arguments = match tokens.take(Kind::Open) {
                        None => None,
                        Some(_) if tokens.take(Kind::Close).is_some() => Some(&[][..]),
                        Some(_) => {
                            self.postpone(Operator::Call(self.operands.len() as u32), span)?;
                            continue;
                        }
                    };
                    let term = self.scope.apply(span, arguments)?;
                    self.push(term, span.to(tokens.last));
                    return Ok(());
                }
                _ if text.eq_ignore_ascii_case("not") => self.postpone(Operator::Not, span)?,
                _ if text.eq_ignore_ascii_case("forall") => self.quantifier(tokens, Operator::Forall, span)?,
                _ if text.eq_ignore_ascii_case("exists") => self.quantifier(tokens, Operator::Exists, span)?,
                _ => return fault(span, "a variable starts with a letter or `_`, and the only constants are 0 and 1"),
            }
        }
    }

    fn missing_operand(&self, tokens: &Tokens) -> Result<(), Fault> {
        match self.operators.last() {
            Some(&(Operator::QuantumArrow(k @ (0 | 1)), span)) if span == tokens.last => fault(
                span,
                format!("`->{k}` is a quantum implication and needs a term after it; for the constant, write `-> {k}`"),
            ),
            _ => tokens.expected("a term"),
        }
    }

    fn quantifier(&mut self, tokens: &mut Tokens, make: fn(Term) -> Operator, span: Span) -> Result<(), Fault> {
        loop {
            let variable = self.scope.bound_variable(tokens.identifier("a variable, or `.`")?)?;
            self.postpone(make(variable), span)?;
            if tokens.take(Kind::Dot).is_some() {
                return Ok(());
            }
            tokens.take(Kind::Comma);
        }
    }

    /// Reads primes and closing parentheses, then one infix operator. False at the expression's end.
    fn operator(&mut self, tokens: &mut Tokens) -> Result<bool, Fault> {
        loop {
            let token = tokens.peek();
            if let Some(Token { kind, span, .. }) = token {
                if let Some(operator) = Operator::infix(kind, span.of(self.scope.text)) {
                    let to_the_right = matches!(operator, Operator::Arrow | Operator::QuantumArrow(_));
                    self.reduce_from(operator.precedence() + u8::from(to_the_right))?;
                    self.postpone(operator, span)?;
                    tokens.advance();
                    return Ok(true);
                }
                if kind == Kind::Prime {
                    self.scope.require(Feature::Negation, span)?;
                    let operand = self.pop();
                    let term = self.scope.document.arena.not(operand.term()?);
                    self.push(term, operand.span.to(span));
                    tokens.advance();
                    continue;
                }
                if !matches!(kind, Kind::Close | Kind::Comma | Kind::Entails) {
                    return tokens.expected("an operator");
                }
            }
            self.reduce_from(1)?;
            match (token.map(|token| token.kind), self.operators.last().copied()) {
                (Some(Kind::Close), None) => return fault(tokens.here(), "this `)` closes nothing"),
                (Some(Kind::Close), Some((opener, span))) => {
                    tokens.advance();
                    self.operators.pop();
                    self.close(opener, span, span.to(tokens.last))?;
                }
                (Some(Kind::Comma), Some((Operator::Call(_), _))) => {
                    tokens.advance();
                    return Ok(true);
                }
                (_, Some((Operator::Call(_), span))) => {
                    return fault(
                        span,
                        format!("the arguments of `{}` lack their `)`", excerpt(span.of(self.scope.text))),
                    );
                }
                (_, Some((_, span))) => return fault(span, "this `(` is never closed"),
                (_, None) => return Ok(false),
            }
        }
    }

    fn close(&mut self, opener: Operator, name: Span, whole: Span) -> Result<(), Fault> {
        if let Operator::Call(base) = opener {
            let arguments =
                self.operands.drain(base as usize..).map(|operand| operand.term()).collect::<Result<Vec<_>, _>>()?;
            let term = self.scope.apply(name, Some(&arguments))?;
            self.push(term, whole);
            return Ok(());
        }
        match self.pop() {
            Operand { value: Value::Term(term), .. } => self.push(term, whole),
            relation => {
                let (formula, depth) = relation.formula()?;
                self.operands.push(Operand { value: Value::Formula(formula, depth), span: whole });
            }
        }
        Ok(())
    }

    fn reduce_from(&mut self, precedence: u8) -> Result<(), Fault> {
        while let Some((operator, span)) = self.operators.pop_if(|(top, _)| top.precedence() >= precedence) {
            let right = self.pop();
            match operator {
                Operator::Complement => {
                    let term = self.scope.document.arena.not(right.term()?);
                    self.push(term, span.to(right.span));
                }
                Operator::Relation(relation) => self.relation(relation, right)?,
                _ if operator.precedence() <= Operator::Not.precedence() => self.logic(operator, span, right)?,
                _ => {
                    let left = self.pop();
                    let (a, b) = (left.term()?, right.term()?);
                    let arena = &mut self.scope.document.arena;
                    let term = match operator {
                        Operator::Meet => arena.meet(a, b),
                        Operator::Join => arena.join(a, b),
                        Operator::Product => arena.product(a, b),
                        Operator::Arrow => arena.residuum(a, b),
                        Operator::QuantumArrow(k) => arena.quantum_implication(k, a, b),
                        _ => {
                            let symbol = arena.symbol(EQUIVALENCE);
                            arena.op(symbol, &[a, b])
                        }
                    };
                    self.push(term, left.span.to(right.span));
                }
            }
        }
        Ok(())
    }

    fn relation(&mut self, relation: Relation, right: Operand) -> Result<(), Fault> {
        let left = self.pop();
        let span = left.span.to(right.span);
        let (mut links, a, from) = match left.value {
            Value::Chain(links, last, from) => (links, last, from),
            _ => (Vec::new(), left.term()?, left.span),
        };
        let b = right.term()?;
        let arena = &mut self.scope.document.arena;
        let formula = match relation {
            Relation::Eq => Formula::Eq(a, b),
            Relation::Le => Formula::Le(a, b),
            Relation::Ge => Formula::Le(b, a),
            Relation::Ne => Formula::Eq(a, b).negated(),
            Relation::Orthogonal => Formula::Le(a, arena.not(b)),
            Relation::Commutes => Formula::commutes(arena, a, b),
        };
        links.push((formula, from.to(right.span)));
        self.operands.push(Operand { value: Value::Chain(links, b, right.span), span });
        Ok(())
    }

    fn logic(&mut self, operator: Operator, mut span: Span, right: Operand) -> Result<(), Fault> {
        span.end = right.span.end;
        let (body, depth) = right.formula()?;
        let (formula, depth) = match operator {
            Operator::Forall(variable) => (Formula::Forall(variable, body.into()), depth + 1),
            Operator::Exists(variable) => (Formula::Exists(variable, body.into()), depth + 1),
            Operator::Not => (body.negated(), depth + 1),
            _ => {
                let left = self.pop();
                span.start = left.span.start;
                let (mut parts, left_depth) = match (left.formula()?, operator) {
                    ((Formula::And(parts), depth), Operator::And) | ((Formula::Or(parts), depth), Operator::Or) => {
                        (parts, depth)
                    }
                    ((other, depth), _) => (vec![other], depth + 1),
                };
                parts.push(body);
                (
                    if operator == Operator::And { Formula::And(parts) } else { Formula::Or(parts) },
                    left_depth.max(depth + 1),
                )
            }
        };
        if depth > Formula::DEPTH_LIMIT {
            return fault(span, format!("logic is nested more than the limit of {} deep", Formula::DEPTH_LIMIT));
        }
        self.operands.push(Operand { value: Value::Formula(formula, depth), span });
        Ok(())
    }
}
