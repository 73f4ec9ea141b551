//! The pieces of a proof by clauses in Coq: formulas, the rules of their connectives, equalities and equivalences.

use super::prelude::Prelude;
use super::text::{Text, operation_name, predicate_name};
use hashbrown::HashSet;
use ortho_evidence::elaborated::{Equality, EqualityRule, Equivalence, EquivalenceRule};
use ortho_evidence::{Primitive, tree_size};
use ortho_logic::{Arena, Formula, Term};
use ortho_support::joined;

/// Terms are written as trees, so a proof is given up after this many nodes.
pub const NODE_LIMIT: u64 = 1 << 24;

pub struct Logic<'a> {
    pub arena: &'a Arena,
    pub prelude: &'a mut Prelude,
    /// The terms that have been written since this was last emptied.
    pub mentioned: HashSet<Term>,
    pub nodes: u64,
    pub is_classical: bool,
    pub uses_choice: bool,
    /// The logic is that of [`super::relative`], where each formula is shown to be stable.
    pub is_relative: bool,
}

impl Logic<'_> {
    /// Whether the terms may still be written.
    pub fn admits(&mut self, terms: &[Term]) -> bool {
        self.mentioned.extend(terms);
        self.nodes = self.nodes.saturating_add(tree_size(self.arena, terms));
        self.nodes <= NODE_LIMIT
    }

    pub fn term(&mut self, term: Term) -> Option<String> {
        self.admits(&[term]).then(|| Text::explicit(self.arena).term(term))
    }

    pub fn terms(&mut self, terms: &[Term]) -> Option<String> {
        terms.iter().map(|&term| Some(format!(" {}", self.term(term)?))).collect()
    }

    pub fn formula(&mut self, formula: &Formula) -> Option<String> {
        self.admits(&formula.terms()).then(|| format!("({})", Text::explicit(self.arena).formula(formula)))
    }

    fn formulas(&mut self, formulas: &[&Formula]) -> Option<String> {
        Some(joined(formulas.iter().map(|formula| self.formula(formula)).collect::<Option<Vec<_>>>()?, " "))
    }

    pub fn binders(&self, variables: &[Term]) -> String {
        variables.iter().map(|&variable| format!(" ({} : A')", Text::explicit(self.arena).variable(variable))).collect()
    }

    /// The formula as a function of one variable.
    pub fn property(&mut self, variable: Term, body: &Formula) -> Option<String> {
        Some(format!("(fun{} => {})", self.binders(&[variable]), self.formula(body)?))
    }

    /// A lemma of the library that argues by contradiction. After its formulas it takes their [`Self::stability`].
    pub fn classical(&mut self, lemma: &str) -> String {
        self.is_classical |= !self.is_relative;
        if self.is_relative { lemma.into() } else { format!("{lemma} EM'") }
    }

    /// As a further argument, if the logic needs one: that the formula follows from its double negation,
    /// for all values of the variables.
    pub fn stability(&mut self, variables: &[Term], formula: &Formula) -> Option<String> {
        Some(match variables {
            _ if !self.is_relative => String::new(),
            [] => format!(" {}", self.stable(formula)?),
            _ => format!(" (fun{} => {})", self.binders(variables), self.stable(formula)?),
        })
    }

    fn stable(&mut self, formula: &Formula) -> Option<String> {
        match formula {
            &Formula::Eq(a, b) => Some(format!("(Z'{})", self.terms(&[a, b])?)),
            &Formula::Le(a, b) => Some(format!("(Z' (@join A' S'{}){})", self.terms(&[a, b])?, self.terms(&[b])?)),
            Formula::Holds(name, arguments) => Some(format!("({}''{})", predicate_name(name), self.terms(arguments)?)),
            Formula::Not(body) => Some(format!("(stable_not {})", self.formula(body)?)),
            Formula::And(parts) | Formula::Or(parts) if parts.len() == 1 => self.stable(&parts[0]),
            Formula::Or(parts) if parts.is_empty() => Some("stable_false".into()),
            Formula::Or(parts) => {
                Some(format!("(stable_or {})", self.formulas(&[&parts[0], &Formula::Or(parts[1..].to_vec())])?))
            }
            Formula::And(_) | Formula::Iff(_) => {
                let proofs = formula.parts().iter().map(|part| self.stable(part)).collect::<Option<_>>()?;
                let lemma = if matches!(formula, Formula::And(_)) { "stable_and" } else { "stable_iff" };
                self.folded(lemma, &[formula], proofs, "stable_true")
            }
            Formula::Exists(variable, body) => Some(format!("(stable_exists A' {})", self.property(*variable, body)?)),
            Formula::Forall(variable, body) => {
                let (property, each) = (self.property(*variable, body)?, self.stability(&[*variable], body)?);
                Some(format!("(stable_forall A' {property}{each})"))
            }
        }
    }

    pub fn reflexivity(&mut self, term: Term) -> Option<String> {
        Some(format!("({} {})", self.prelude.rule("same"), self.term(term)?))
    }

    /// The proof of one of `parts` from that of their conjunction.
    pub fn projection(&mut self, parts: &[Formula], place: usize, mut proof: String) -> Option<String> {
        for index in 0..(place + 1).min(parts.len() - 1) {
            let sides = self.formulas(&[&parts[index], &Formula::And(parts[index + 1..].to_vec())])?;
            proof = format!("(@proj{} {sides} {proof})", if index == place { 1 } else { 2 });
        }
        Some(proof)
    }

    /// The proof of the disjunction of `parts` from that of one.
    pub fn injection(&mut self, parts: &[Formula], place: usize, mut proof: String) -> Option<String> {
        for index in (0..(place + 1).min(parts.len() - 1)).rev() {
            let sides = self.formulas(&[&parts[index], &Formula::Or(parts[index + 1..].to_vec())])?;
            proof = format!("(@or_intro{} {sides} {proof})", if index == place { 'l' } else { 'r' });
        }
        Some(proof)
    }

    /// Combines a proof for each part of some conjunctions or disjunctions of one length, from the right.
    /// `lemma` takes the first part of each, then the rest of each, and then the two proofs.
    pub fn folded(&mut self, lemma: &str, wholes: &[&Formula], mut proofs: Vec<String>, empty: &str) -> Option<String> {
        let last = proofs.pop().unwrap_or(empty.into());
        proofs.iter().enumerate().try_rfold(last, |rest, (index, proof)| {
            let tail = |whole: &&Formula| match whole {
                Formula::Or(parts) => Formula::Or(parts[index + 1..].to_vec()),
                _ => Formula::And(whole.parts()[index + 1..].to_vec()),
            };
            let tails: Vec<_> = wholes.iter().map(tail).collect();
            let sides: Vec<_> = wholes.iter().map(|whole| &whole.parts()[index]).chain(&tails).collect();
            Some(format!("({lemma} {} {proof} {rest})", self.formulas(&sides)?))
        })
    }

    /// A proof for each of the formula's conjuncts.
    pub fn split(&mut self, formula: &Formula, proof: String) -> Option<Vec<String>> {
        let Formula::And(parts) = formula else { return Some(vec![proof]) };
        let mut proofs = Vec::new();
        for (place, part) in parts.iter().enumerate() {
            let conjunct = self.projection(parts, place, proof.clone())?;
            proofs.extend(self.split(part, conjunct)?);
        }
        Some(proofs)
    }

    /// The formula's proof from one for each of its conjuncts.
    pub fn gathered(&mut self, formula: &Formula, proofs: &mut impl Iterator<Item = String>) -> Option<String> {
        let Formula::And(parts) = formula else { return proofs.next() };
        let conjuncts = parts.iter().map(|part| self.gathered(part, proofs)).collect::<Option<_>>()?;
        self.folded("@conj", &[formula], conjuncts, "I")
    }

    /// `given` has the proofs of the equations that it may use.
    pub fn equality(&mut self, proof: &Equality, given: &[String]) -> Option<String> {
        let (mut out, mut stack) = (String::new(), vec![Ok(proof.last()?)]);
        while let Some(piece) = stack.pop() {
            match piece {
                Err(text) => out += text,
                Ok((_, EqualityRule::Given(position))) => out += &given[*position],
                Ok(([a, _], EqualityRule::Reflexivity)) => out += &self.reflexivity(*a)?,
                Ok(([a, _], EqualityRule::Congruence(premises))) => {
                    out += &match Primitive::congruence(self.arena.node(*a)) {
                        Some(rule) => format!("({}", self.prelude.primitive(rule)),
                        None => self.respecting(*a, premises.len()),
                    };
                    out += &self.terms(&Vec::from_iter(premises.iter().flat_map(|&premise| proof[premise].0)))?;
                    stack.push(Err(")"));
                    stack.extend(premises.iter().rev().flat_map(|&premise| [Ok(&proof[premise]), Err(" ")]));
                }
            }
        }
        Some(out)
    }

    /// The start of an application of an operation's `Proper` proof, which takes all terms first.
    fn respecting(&self, term: Term, arity: usize) -> String {
        let name = operation_name(self.arena.name_of(term));
        if arity == 1 {
            return format!("({name}'");
        }
        let each = |text: &dyn Fn(usize) -> String| (0..arity).map(text).collect::<String>();
        format!(
            "((fun{}{} => {name}'{})",
            each(&|place| format!(" (x{place}' y{place}' : A')")),
            each(&|place| format!(" (q{place}' : @equal A' S' x{place}' y{place}')")),
            each(&|place| format!(" x{place}' y{place}' q{place}'"))
        )
    }

    /// `given` has the proofs of the equations that it may use.
    pub fn equivalence(&mut self, proof: &Equivalence, given: &[String]) -> Option<String> {
        let Equivalence { sides: [a, b], rule, premises } = proof;
        let parts = premises.iter().map(|premise| self.equivalence(premise, given)).collect::<Option<Vec<_>>>()?;
        Some(match (rule, a) {
            (EquivalenceRule::Reflexivity, _) => format!("(iff_refl {})", self.formula(a)?),
            (EquivalenceRule::Symmetry, _) => format!("(@iff_sym {} {})", self.formulas(&[b, a])?, parts[0]),
            (EquivalenceRule::Transitivity, _) => {
                format!("(@iff_trans {} {})", self.formulas(&[a, &premises[0].sides[1], b])?, parts.join(" "))
            }
            (EquivalenceRule::Mirror, _) => format!("({}{})", self.prelude.rule("mirrored"), self.terms(&a.terms())?),
            (EquivalenceRule::Arguments(arguments), _) => {
                let proofs = arguments.iter().map(|proof| self.equality(proof, given)).collect::<Option<Vec<_>>>()?;
                let sides = a.terms().into_iter().zip(b.terms()).map(|(s, t)| self.terms(&[s, t]));
                let sides = sides.collect::<Option<Vec<_>>>()?;
                if let Formula::Holds(name, _) = a {
                    let triples = sides.iter().zip(&proofs).map(|(sides, proof)| format!("{sides} {proof}"));
                    return Some(format!("({}'{})", predicate_name(name), joined(triples, "")));
                }
                let lemma = self.prelude.rule(if matches!(a, Formula::Eq(..)) { "equal_iff" } else { "below_iff" });
                format!("({lemma}{} {})", sides.concat(), proofs.join(" "))
            }
            (EquivalenceRule::NegateLeft, _) => self.negation("deny_left", [&a.parts()[0], b], b, &parts[0])?,
            (EquivalenceRule::NegateRight, _) => self.negation("deny_right", [a, &b.parts()[0]], a, &parts[0])?,
            (EquivalenceRule::DeMorgan, _) => match &a.parts()[0] {
                or @ Formula::Or(_) => self.folded("nor_iff", &[or, b], parts, "never_iff")?,
                exists => self.quantified("nowhere_iff", exists, b, &parts[0])?,
            },
            (_, Formula::Not(body)) => format!("(not_iff {} {})", self.formulas(&[body, &b.parts()[0]])?, parts[0]),
            (_, Formula::And(_)) => self.folded("and_iff", &[a, b], parts, "(iff_refl True)")?,
            (_, Formula::Or(_)) => self.folded("or_iff", &[a, b], parts, "(iff_refl False)")?,
            (_, Formula::Iff(_)) => self.folded("iff_iff", &[a, b], parts, "")?,
            (_, Formula::Forall(..)) => self.quantified("forall_iff", a, b, &parts[0])?,
            _ => self.quantified("exists_iff", a, b, &parts[0])?,
        })
    }

    fn quantified(&mut self, lemma: &str, a: &Formula, b: &Formula, proof: &str) -> Option<String> {
        let (&Formula::Forall(variable, _) | &Formula::Exists(variable, _)) = a else { return None };
        let (left, right) = (self.property(variable, &a.parts()[0])?, self.property(variable, &b.parts()[0])?);
        Some(format!("({lemma} A' {left} {right} (fun{} => {proof}))", self.binders(&[variable])))
    }

    /// A lemma that moves a negation across an equivalence, by the double negation law for `stable`.
    fn negation(&mut self, lemma: &str, sides: [&Formula; 2], stable: &Formula, proof: &str) -> Option<String> {
        let stability = self.stability(&[], stable)?;
        Some(format!("({} {}{stability} {proof})", self.classical(lemma), self.formulas(&sides)?))
    }

    /// From the proofs of `a <-> b` and of one side, that of the other.
    pub fn across(&mut self, [a, b]: [&Formula; 2], is_forward: bool, equivalence: &str, side: &str) -> Option<String> {
        let (a, b) = (self.formula(a)?, self.formula(b)?);
        Some(format!("(@proj{} ({a} -> {b}) ({b} -> {a}) {equivalence} {side})", if is_forward { 1 } else { 2 }))
    }
}
