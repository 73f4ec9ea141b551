//! `def`, `op` and `pred` lines.

use super::diagnostic::{Fault, fault};
use super::expression::expression;
use super::features::Feature;
use super::lex::{Kind, Token};
use super::parser::Parser;
use super::print::Printer;
use super::scope::{Binding, Scope};
use super::{Diagnostic, Fix, Meaning, Span, Statement};
use ortho_logic::Term;
use ortho_support::text::excerpt;

impl Parser<'_> {
    pub fn global_name(&mut self, meaning: Meaning) -> Result<Span, Fault> {
        let name = self.tokens.identifier("a name")?;
        self.scope.reserve(name, meaning)?;
        Ok(name)
    }

    fn parameter(&mut self) -> Result<Term, Fault> {
        self.scope.parameter(self.tokens.identifier("a parameter's name")?)
    }

    fn parameters(&mut self) -> Result<Vec<Term>, Fault> {
        let mut parameters = Vec::new();
        if self.tokens.take(Kind::Open).is_some() {
            while self.tokens.take(Kind::Close).is_none() {
                if !parameters.is_empty() {
                    self.tokens.require(Kind::Comma, "`,` or `)`")?;
                }
                parameters.push(self.parameter()?);
            }
        }
        Ok(parameters)
    }

    pub fn definition(&mut self) -> Result<(), Fault> {
        let name = self.global_name(Meaning::Definition)?;
        let parameters = self.parameters()?;
        self.tokens.require(Kind::Define, "`:=`")?;
        self.scope.in_definition = true;
        let body = expression(&mut self.tokens, &mut self.scope)?.term()?;
        self.tokens.end()?;
        self.scope.define(name, parameters, body);
        Ok(())
    }

    /// Whether the rest of an `op` or `pred` line is more than a name with its parameters.
    pub fn declares_a_sign(&self) -> bool {
        self.tokens.second().is_some_and(|second| second.kind != Kind::Open)
    }

    /// `f(x, y)`, `x + y`, `x†`, `-x` or a bound, after `op` or `pred`.
    pub fn declaration(&mut self, is_predicate: bool) -> Result<(), Fault> {
        for (bound, feature) in [("0", Feature::Zero), ("1", Feature::One)] {
            if !is_predicate && let Some(span) = self.tokens.take_word(bound) {
                self.spelling(feature, span)?;
                return self.tokens.end();
            }
        }
        if self.declares_a_sign() {
            return self.sign(is_predicate);
        }
        if !self.files.is_repeat {
            let name = self.global_name(Meaning::Operation)?;
            let arity = self.parameters()?.len();
            self.tokens.end()?;
            self.bind(name, arity, is_predicate);
        }
        Ok(())
    }

    fn sign(&mut self, is_predicate: bool) -> Result<(), Fault> {
        let is_prefix = self.tokens.peek().is_some_and(|first| first.kind != Kind::Word);
        if !is_prefix {
            self.parameter()?;
        }
        let Some(Token { kind, span, .. }) = self.tokens.peek() else { return self.tokens.expected("a symbol") };
        let sign = span.of(self.scope.text);
        let kind = match kind {
            Kind::Word if sign == "v" || sign == "V" => Kind::Join,
            Kind::Tilde if is_prefix => Kind::Prime,
            Kind::Symbol if self.files.is_repeat => return Ok(()),
            Kind::Symbol => self.scope.reserve(span, Meaning::Operation).map(|()| kind)?,
            _ => kind,
        };
        self.tokens.advance();
        let is_infix = !is_prefix && self.tokens.peek().is_some();
        let feature = Feature::spelled(kind, is_predicate, is_infix);
        if feature.is_none() && (kind != Kind::Symbol || (is_predicate && !is_infix)) {
            return fault(span, format!("`{}` cannot be declared so; {}", excerpt(sign), advice(kind, sign)));
        }
        feature.into_iter().try_for_each(|feature| self.spelling(feature, span))?;
        if is_prefix || is_infix {
            self.parameter()?;
        }
        self.tokens.end()?;
        if feature.is_none() {
            self.bind(span, 1 + usize::from(is_infix), is_predicate);
        }
        Ok(())
    }

    fn bind(&mut self, name: Span, arity: usize, is_predicate: bool) {
        let symbol = self.scope.document.arena.symbol(name.of(self.scope.text));
        self.scope.document.symbols.push((name.of(self.scope.text).into(), arity, is_predicate));
        self.scope.bind(name, if is_predicate { Binding::Predicate(arity) } else { Binding::Operation(symbol, arity) });
    }

    fn spelling(&mut self, feature: Feature, sign: Span) -> Result<(), Fault> {
        // An included file may be written for weaker theories too.
        if self.scope.foreign.is_none() && self.scope.theory.is_some_and(|theory| feature.is_built_in(theory)) {
            let (name, text) = (self.scope.theory_name, sign.of(self.scope.text));
            let message = format!("the theory `{name}` has `{text}` already, so this line changes nothing");
            self.scope.document.warnings.push(Diagnostic::new(sign, message));
        }
        self.scope.declared.insert(feature);
        self.keep_meanings(sign).inspect_err(|_| self.classes.axiom_missing = true)
    }

    /// Fails if an axiom that the document states has used the sign as an abbreviation, since it would then have two
    /// meanings in one theory.
    fn keep_meanings(&self, sign: Span) -> Result<(), Fault> {
        let Scope { document, text, declared, .. } = &self.scope;
        let is_written = |axiom: &&Statement| self.scope.foreign.is_none() && axiom.keyword != axiom.span;
        let spelled_out = |axiom: &Statement| {
            let (before, after) =
                (document.problem(axiom), document.problem(&Statement { declared: *declared, ..axiom.clone() }));
            let body = axiom.hypotheses.first().unwrap_or(&axiom.claim).to(axiom.claim);
            (before != after).then(|| (body, Printer::new(&before.arena, &[]).clause(&before.goal)))
        };
        let edits = Vec::from_iter(
            document.axioms[self.classes.first_axiom..].iter().filter(is_written).filter_map(spelled_out),
        );
        let Some(&(first, _)) = edits.first() else { return Ok(()) };
        let message = format!(
            "the axiom on line {} uses `{}` as an abbreviation, so it would have two meanings. Declare it above that \
             axiom, or write the abbreviation out, as `ortho fmt --upgrade` does",
            document.line(first),
            sign.of(text)
        );
        Err(Fault::New(Diagnostic {
            span: sign,
            message,
            fixes: vec![Fix { title: "Write the abbreviation out".into(), edits }],
        }))
    }
}

/// What to write instead of a declaration that has this in place of a symbol.
fn advice(kind: Kind, sign: &str) -> String {
    match kind {
        Kind::Symbol => format!("a predicate's symbol stands between its arguments, as in `pred x {sign} y`"),
        Kind::Prime | Kind::Tilde => "the complement is declared as `op x'`".into(),
        _ if Feature::spelled(kind, false, true).is_some() => {
            format!("write `op x {sign} y`, or choose another symbol")
        }
        Kind::Relation(_) => "of the built-in relations only the order can be, as `pred x <= y`".into(),
        Kind::Equivalence | Kind::QuantumArrow(_) => "it abbreviates other operations, so choose another symbol".into(),
        _ => "a line declares one name, as in `op f(x, y)`, or one symbol, as in `op x + y`".into(),
    }
}
