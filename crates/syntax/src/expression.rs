//! Terms and formulas, by operator precedence with explicit stacks, so nesting costs no call depth.

use super::Span;
use super::ambiguity::{Connective, MiddleTerm};
use super::diagnostic::{Fault, fault};
use super::features::{EQUIVALENCE, Feature};
use super::lex::{COMPLEMENT, Kind, Relation, Token, is_identifier};
use super::scope::Scope;
use super::tokens::Tokens;
use ortho_logic::{Formula, Term};
use ortho_support::text::excerpt;

pub enum Value {
    Term(Term),
    /// Relations in a row, with the term that the next one would start from.
    Chain(Vec<(Formula, Span)>, Term, Span),
    /// A formula, with its depth.
    Formula(Formula, usize),
}

pub struct Operand {
    pub value: Value,
    pub span: Span,
    /// A sign outside parentheses, in the term or in the last term of the chain, that could be meant as logic.
    connective: Option<Connective>,
}

/// The levels of `not`, the tightest of logic, and of products.
const LOGIC: u8 = 6;
const PRODUCT: u8 = 12;

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Parenthesis,
    /// An open argument list, with the number of operands that were on the stack before it.
    Call(u32),
    Forall(Term),
    Exists(Term),
    Iff,
    Implies,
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
    /// A declared infix symbol, and whether it is a predicate.
    Declared(bool),
    /// A declared symbol before its one argument.
    Prefix,
}

impl Operator {
    fn precedence(self) -> u8 {
        match self {
            Self::Parenthesis | Self::Call(_) => 0,
            Self::Forall(_) | Self::Exists(_) => 1,
            Self::Iff => 2,
            Self::Implies => 3,
            Self::Or => 4,
            Self::And => 5,
            Self::Not => LOGIC,
            Self::Relation(_) | Self::Declared(true) => 7,
            Self::Equivalence => 8,
            Self::Arrow | Self::QuantumArrow(_) => 9,
            Self::Join => 10,
            Self::Meet => 11,
            Self::Product | Self::Declared(false) => PRODUCT,
            Self::Complement | Self::Prefix => 13,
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
            Kind::Word if text.eq_ignore_ascii_case("implies") => Self::Implies,
            Kind::Word if text.eq_ignore_ascii_case("iff") => Self::Iff,
            _ => return None,
        })
    }

    fn features(self) -> &'static [Feature] {
        match self {
            Self::Complement => &[Feature::Complement],
            Self::Arrow => &[Feature::Arrow],
            Self::Equivalence => &[Feature::Arrow, Feature::Meet],
            Self::Relation(Relation::Orthogonal) => &[Feature::Complement, Feature::Order],
            Self::Relation(Relation::Commutes) => &[Feature::Complement, Feature::Meet, Feature::Join],
            Self::Relation(Relation::Le | Relation::Ge | Relation::Lt | Relation::Gt) => &[Feature::Order],
            Self::QuantumArrow(_) => &[Feature::Quantum],
            Self::Product => &[Feature::Product],
            Self::Meet => &[Feature::Meet],
            Self::Join => &[Feature::Join],
            _ => &[],
        }
    }
}

impl Operand {
    fn new(value: Value, span: Span) -> Self {
        Self { value, span, connective: None }
    }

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
        self.operands.push(Operand::new(Value::Term(term), span));
    }

    fn postpone(&mut self, operator: Operator, span: Span) -> Result<(), Fault> {
        self.operators.push((operator, span));
        operator.features().iter().try_for_each(|&feature| self.scope.require(feature, span))
    }

    /// Pushes a name or a declared symbol with its arguments, as a term or as a formula.
    fn apply(&mut self, name: Span, arguments: Option<&[Term]>, span: Span) -> Result<(), Fault> {
        let (term, text) = (self.scope.apply(name, arguments)?, name.of(self.scope.text));
        if let Some((_, true)) = self.scope.declared_as(text) {
            let formula = Formula::Holds(text.into(), arguments.unwrap_or_default().to_vec());
            self.operands.push(Operand::new(Value::Formula(formula, 2), span));
        } else {
            self.push(term, span);
        }
        Ok(())
    }

    /// The arity of a declared symbol, and whether it is a predicate.
    fn symbol(&self, kind: Kind, text: &str) -> Result<Option<(usize, bool)>, Fault> {
        match kind {
            Kind::Symbol => self.scope.declared_as(text).map(Some).ok_or(Fault::Inherited),
            Kind::Stray if self.scope.lacks_file => Err(Fault::Inherited),
            _ => Ok(None),
        }
    }

    /// Reads prefix operators and open parentheses, up to and including one name or constant.
    fn operand(&mut self, tokens: &mut Tokens) -> Result<(), Fault> {
        loop {
            let Some(Token { kind, span, .. }) = tokens.peek() else { return self.missing_operand(tokens) };
            let text = span.of(self.scope.text);
            let is_prefix = matches!(self.symbol(kind, text)?, Some((1, _)));
            if !is_prefix && !matches!(kind, Kind::Open | Kind::Tilde | Kind::Word) {
                return self.missing_operand(tokens);
            }
            tokens.advance();
            // A declared name is taken whole, whatever its letters.
            let stem = if self.scope.globals.contains_key(text) { text } else { text.trim_end_matches(COMPLEMENT) };
            if stem.len() < text.len() {
                tokens.resume_at(Span::within(self.scope.text, stem));
            }
            let (text, span) = (stem, tokens.last);
            match kind {
                Kind::Open => self.postpone(Operator::Parenthesis, span)?,
                Kind::Tilde => self.postpone(Operator::Complement, span)?,
                Kind::Symbol => self.postpone(Operator::Prefix, span)?,
                _ if text == "0" || text == "1" => {
                    self.scope.require(if text == "0" { Feature::Zero } else { Feature::One }, span)?;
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
                    return self.apply(span, arguments, span.to(tokens.last));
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
                let text = span.of(self.scope.text);
                let declared = self.symbol(kind, text)?;
                if let Some((1, _)) = declared {
                    let operand = self.pop();
                    self.apply(span, Some(&[operand.term()?]), operand.span.to(span))?;
                    tokens.advance();
                    continue;
                }
                if let Some(operator) =
                    declared.map(|symbol| Operator::Declared(symbol.1)).or(Operator::infix(kind, text))
                {
                    self.reduce_from(operator.precedence() + 1)?;
                    if let Some(&(other, at)) = self.operators.last().filter(|top| top.0.precedence() == PRODUCT)
                        && [other, operator].contains(&Operator::Declared(false))
                        && at.of(self.scope.text) != text
                    {
                        let other = excerpt(at.of(self.scope.text));
                        return fault(span, format!("`{other}` and `{}` bind alike; add parentheses", excerpt(text)));
                    }
                    let to_the_right =
                        matches!(operator, Operator::Arrow | Operator::QuantumArrow(_) | Operator::Implies);
                    self.reduce_from(operator.precedence() + u8::from(to_the_right))?;
                    self.postpone(operator, span)?;
                    tokens.advance();
                    return Ok(true);
                }
                if kind == Kind::Prime {
                    self.scope.require(Feature::Complement, span)?;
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
            return self.apply(name, Some(&arguments), whole);
        }
        match self.pop() {
            Operand { value: Value::Term(term), .. } => self.push(term, whole),
            relation => {
                let (formula, depth) = relation.formula()?;
                self.operands.push(Operand::new(Value::Formula(formula, depth), whole));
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
                Operator::Prefix => self.apply(span, Some(&[right.term()?]), span.to(right.span))?,
                Operator::Relation(relation) => self.relation(relation, right)?,
                Operator::Declared(_) => {
                    let left = self.pop();
                    self.apply(span, Some(&[left.term()?, right.term()?]), left.span.to(right.span))?;
                }
                _ if operator.precedence() <= LOGIC => self.logic(operator, span, right)?,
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
                    let signs = [Connective::of(span, self.scope.text), left.connective, right.connective];
                    self.operands.last_mut().into_iter().for_each(|top| top.connective = Connective::likeliest(signs));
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
        if let Some(connective) = left.connective.filter(|_| !links.is_empty()) {
            self.scope.middle_terms.push(MiddleTerm { term: from, connective, chain: span });
        }
        let b = right.term()?;
        let arena = &mut self.scope.document.arena;
        let formula = match relation {
            Relation::Eq => Formula::Eq(a, b),
            Relation::Le => Formula::Le(a, b),
            Relation::Ge => Formula::Le(b, a),
            Relation::Lt => Formula::And(vec![Formula::Le(a, b), Formula::Eq(a, b).negated()]),
            Relation::Gt => Formula::And(vec![Formula::Le(b, a), Formula::Eq(b, a).negated()]),
            Relation::Ne => Formula::Eq(a, b).negated(),
            Relation::Orthogonal => Formula::Le(a, arena.not(b)),
            Relation::Commutes => Formula::commutes(arena, a, b),
        };
        links.push((formula, from.to(right.span)));
        self.operands.push(Operand { value: Value::Chain(links, b, right.span), span, connective: right.connective });
        Ok(())
    }

    fn logic(&mut self, operator: Operator, mut span: Span, right: Operand) -> Result<(), Fault> {
        span.end = right.span.end;
        let (body, depth) = right.formula()?;
        let (formula, depth) = match operator {
            Operator::Forall(variable) => (Formula::Forall(variable, body.into()), depth + 1),
            Operator::Exists(variable) => (Formula::Exists(variable, body.into()), depth + 1),
            Operator::Not => (body.negated(), depth + 1),
            Operator::Implies | Operator::Iff => {
                let left = self.pop();
                span.start = left.span.start;
                self.scope.premises.extend((operator == Operator::Implies).then_some(left.span));
                let (first, first_depth) = left.formula()?;
                match operator {
                    Operator::Iff => (first.iff(body), first_depth.max(depth) + 1),
                    _ => (first.implies(body), (first_depth + 2).max(depth + 1)),
                }
            }
            _ => {
                let left = self.pop();
                span.start = left.span.start;
                let is_relation = matches!(&left.value, Value::Chain(links, ..) if links.len() == 1);
                let (mut parts, left_depth) = match (left.formula()?, operator) {
                    // The two halves of `a < b` stay together.
                    ((relation, depth), _) if is_relation => (vec![relation], depth + 1),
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
        self.operands.push(Operand::new(Value::Formula(formula, depth), span));
        Ok(())
    }
}
