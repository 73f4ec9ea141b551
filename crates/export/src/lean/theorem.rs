//! A certificate's proof as a theorem about every structure with the laws that it needs.

use super::expr::{Binder, Binding, Expr, Exprs};
use super::logic::Logic;
use super::order::{OrderPrinter, cited_name, classes};
use crate::elaboration::{derivations, ensure_one_arity, exported, stopped};
use hashbrown::HashMap;
use ortho_check::format::{Certificate, Evidence};
use ortho_evidence::elaborated::ClauseProof;
use ortho_evidence::{Cited, Loaded, Stated};
use ortho_logic::{Problem, Term};
use ortho_support::meter::Meter;
use std::collections::BTreeSet;

/// What a certificate is about.
pub struct Subject {
    pub problem: Problem,
    pub loaded: Loaded,
    /// The operations and then the predicates of the statement and the axioms, with their arities.
    pub symbols: [Vec<(String, usize)>; 2],
}

pub struct Theorem {
    pub exprs: Exprs,
    pub statement: Expr,
    pub proof: Expr,
}

impl Subject {
    pub fn new(certificate: &Certificate) -> Result<Self, String> {
        let (problem, loaded) = Loaded::problem(certificate);
        if problem.theory.is_hilbert() {
            return Err(
                "the Lean export cannot express it: the theory `hilbert` is about Hilbert spaces, which Lean's \
                        core lacks; what holds in `oml` can be exported from there"
                    .into(),
            );
        }
        ensure_one_arity(certificate, &problem, &loaded)?;
        let symbols = [problem.with_goal(&problem.goal).operations(), problem.predicates()];
        Ok(Self { problem, loaded, symbols })
    }

    /// A term for an element, unless the statement needs the hypothesis that there is one.
    pub fn element(&self) -> Option<Term> {
        let Problem { theory, arena, goal, .. } = &self.problem;
        goal.free_variables(arena).first().copied().or(theory.has_order().then_some(Term::ZERO))
    }

    /// The binders of the theorem, in the order of the exported statement.
    fn context(&self, logic: &mut Logic, classes: &[String]) -> Vec<Binding> {
        let mut context = vec![("α".to_owned(), logic.exprs.call("Type", &[]), None)];
        if self.problem.theory.has_order() {
            context.push(("S".into(), logic.on_carrier("Ortho.Signature", &[]), None));
        }
        if self.element().is_none() {
            context.push(("nonempty".into(), logic.on_carrier("Nonempty", &[]), None));
        }
        context.extend(classes.iter().map(|class| (format!("l:{class}"), logic.library(class, &[], &[]), None)));
        for (letter, symbols) in ['o', 'p'].into_iter().zip(&self.symbols) {
            let binding =
                |(name, arity): &(String, usize)| (format!("{letter}:{name}"), logic.kind(*arity, letter == 'p'), None);
            context.extend(symbols.iter().map(binding));
        }
        let axioms = self.problem.axioms.iter().enumerate();
        context.extend(axioms.map(|(index, axiom)| (cited_name(&Cited::Axiom(index)), logic.clause(axiom), None)));
        [context, logic.context(&self.problem.goal)].concat()
    }

    /// With `is_minimal`, the theorem assumes only those laws of the theory that its proof uses.
    pub fn theorem(&self, certificate: &Certificate, is_minimal: bool, meter: &mut Meter) -> Result<Theorem, String> {
        let (Self { problem, loaded, .. }, mut exprs, mut used) = (self, Exprs::default(), BTreeSet::new());
        let axioms = Vec::from_iter(problem.axioms.iter().map(|axiom| Stated::plain(&problem.arena, axiom)));
        let mut clauses = HashMap::from_iter((0..).map(Cited::Axiom).zip(problem.axioms.iter().cloned()));
        let stated = |arena: &mut _, index, clause: &ortho_logic::Clause| {
            clauses.insert(Cited::Lemma(index), clause.clone());
            Ok(Stated::plain(arena, clause))
        };
        let (elaborator, derivations) = derivations(certificate, (problem, loaded), &axioms, stated, meter)?;
        let mut logic =
            Logic { arena: &elaborator.arena, exprs: &mut exprs, classes: &mut used, terms: HashMap::new() };
        let (mut lemmas, mut last) = (Vec::new(), None);
        for (cited, derivation) in (0..).map(Cited::Lemma).zip(&derivations) {
            let mut printer = OrderPrinter { logic: &mut logic, theory: problem.theory, clauses: &clauses, meter };
            last = printer.derivation(&clauses[&cited], derivation);
            meter.check().map_err(stopped)?;
            let proof = last.ok_or("the numbers in its linear arithmetic are too large")?;
            let (context, claim) = (logic.context(&clauses[&cited]), logic.formula(&clauses[&cited].claim));
            lemmas.push(logic.definition(cited_name(&cited), &context, claim, proof));
        }
        let body = if let Evidence::Clauses { .. } = certificate.evidence {
            let proof = exported(ClauseProof::new(certificate, problem, loaded, meter))?;
            let (exprs, classes) = (&mut *logic.exprs, &mut *logic.classes);
            Logic { arena: &proof.arena, exprs, classes, terms: HashMap::new() }.refutation(
                &proof,
                &problem.goal.claim,
                lemmas,
            )
        } else {
            last.map(|proof| logic.exprs.bind(Binder::Let, &lemmas[..lemmas.len() - 1], proof))
        };
        let body = exported(Ok(body))?;
        let mut classes = classes(problem.theory);
        classes.retain(|class| !is_minimal || logic.classes.contains(class));
        let (context, claim) = (self.context(&mut logic, &classes), logic.formula(&problem.goal.claim));
        let any = match self.element() {
            Some(term) => logic.term(term),
            None => {
                let nonempty = logic.named("nonempty");
                logic.on_carrier("Classical.choice", &[nonempty])
            }
        };
        let any = [("any".to_owned(), logic.carrier(), Some(any))];
        let (statement, body) = (exprs.bind(Binder::All, &context, claim), exprs.bind(Binder::Let, &any, body));
        Ok(Theorem { statement, proof: exprs.bind(Binder::Fun, &context, body), exprs })
    }
}
