//! Terms of Coq that take formulas apart, and that prove two formulas equivalent.
//!
//! The checker does not tell apart formulas that differ by double negation, De Morgan's laws or the
//! direction of an equation. Coq does, so each such identification is proved where it is used.

use super::prelude::Prelude;
use super::text::{Text, operation_name, predicate_name};
use hashbrown::{HashMap, HashSet};
use ortho_evidence::tree_size;
use ortho_logic::{Arena, Formula, Node, Term};
use ortho_support::joined;

/// Terms are written as trees, so a proof is given up after this many nodes.
pub const NODE_LIMIT: u64 = 1 << 24;

/// Proofs that terms are equal.
pub type Equations = HashMap<(Term, Term), String>;

/// The formula without its leading negations, and whether their number is even.
pub fn stripped(formula: &Formula) -> (&Formula, bool) {
    match formula {
        Formula::Not(body) => {
            let (core, is_asserted) = stripped(body);
            (core, !is_asserted)
        }
        _ => (formula, true),
    }
}

/// The negation, with at most one leading `not`.
pub fn opposite(formula: &Formula) -> Formula {
    match stripped(formula) {
        (core, true) => core.clone().negated(),
        (core, false) => core.clone(),
    }
}

/// The same formula without `or`, `exists` and double negations.
fn normal(formula: &Formula) -> Formula {
    let denied = |part: &Formula| opposite(&normal(part));
    match formula {
        Formula::Not(body) => denied(body),
        Formula::And(parts) => Formula::And(parts.iter().map(normal).collect()),
        Formula::Or(parts) => Formula::And(parts.iter().map(denied).collect()).negated(),
        Formula::Iff(parts) => normal(&parts[0]).iff(normal(&parts[1])),
        Formula::Forall(variable, body) => Formula::Forall(*variable, normal(body).into()),
        Formula::Exists(variable, body) => Formula::Forall(*variable, denied(body).into()).negated(),
        atom => atom.clone(),
    }
}

/// Equal for formulas that the checker does not tell apart.
pub fn key(formula: &Formula) -> Formula {
    normal(formula).map_atoms(&mut |atom| match *atom {
        Formula::Eq(a, b) => Formula::Eq(a.min(b), a.max(b)),
        _ => atom.clone(),
    })
}

/// Whether they differ in their atoms only.
fn have_one_shape(a: &Formula, b: &Formula) -> bool {
    std::mem::discriminant(a) == std::mem::discriminant(b)
        && a.parts().len() == b.parts().len()
        && a.parts().iter().zip(b.parts()).all(|(a, b)| have_one_shape(a, b))
}

pub struct Logic<'a> {
    pub arena: Arena,
    pub prelude: &'a mut Prelude,
    /// The terms that have been written since this was last emptied.
    pub mentioned: HashSet<Term>,
    pub nodes: u64,
    pub is_classical: bool,
    /// The logic is that of [`super::relative`], where each formula is shown to be stable.
    pub is_relative: bool,
}

impl Logic<'_> {
    /// Whether the terms may still be written.
    pub fn admits(&mut self, terms: &[Term]) -> bool {
        self.mentioned.extend(terms);
        self.nodes = self.nodes.saturating_add(tree_size(&self.arena, terms));
        self.nodes <= NODE_LIMIT
    }

    pub fn term(&mut self, term: Term) -> Option<String> {
        self.admits(&[term]).then(|| Text::explicit(&self.arena).term(term))
    }

    pub fn terms(&mut self, terms: &[Term]) -> Option<String> {
        terms.iter().map(|&term| Some(format!(" {}", self.term(term)?))).collect()
    }

    pub fn formula(&mut self, formula: &Formula) -> Option<String> {
        self.admits(&formula.terms()).then(|| format!("({})", Text::explicit(&self.arena).formula(formula)))
    }

    fn formulas(&mut self, formulas: &[&Formula]) -> Option<String> {
        Some(joined(formulas.iter().map(|formula| self.formula(formula)).collect::<Option<Vec<_>>>()?, " "))
    }

    pub fn binders(&self, variables: &[Term]) -> String {
        variables
            .iter()
            .map(|&variable| format!(" ({} : A')", Text::explicit(&self.arena).variable(variable)))
            .collect()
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
            let own = self.projection(parts, place, proof.clone())?;
            proofs.extend(self.split(part, own)?);
        }
        Some(proofs)
    }

    /// The formula's proof from one for each of its conjuncts.
    pub fn gathered(&mut self, formula: &Formula, proofs: &mut impl Iterator<Item = String>) -> Option<String> {
        let Formula::And(parts) = formula else { return proofs.next() };
        let own = parts.iter().map(|part| self.gathered(part, proofs)).collect::<Option<_>>()?;
        self.folded("@conj", &[formula], own, "I")
    }

    /// That two terms are equal, if they differ only by `equations`.
    pub fn equal(&mut self, left: Term, right: Term, equations: &Equations) -> Option<String> {
        let (mut out, mut stack) = (String::new(), vec![Ok((left, right))]);
        while let Some(piece) = stack.pop() {
            match piece {
                Err(text) => out += text,
                Ok(pair) if let Some(proof) = equations.get(&pair) => out += proof,
                Ok((a, b)) if a == b => out += &self.reflexivity(a)?,
                Ok((a, b)) => {
                    let arguments = [a, b].map(|side| self.arena.arguments(side).iter().copied());
                    let pairs: Vec<_> = arguments[0].clone().zip(arguments[1].clone()).collect();
                    let name = match (self.arena.node(a), self.arena.node(b)) {
                        (Node::Meet(_), Node::Meet(_)) => "meet_congruence",
                        (Node::Join(_), Node::Join(_)) => "join_congruence",
                        (Node::Not(_), Node::Not(_)) => "not_congruence",
                        (Node::Product(_), Node::Product(_)) => "product_congruence",
                        (Node::Residuum(_), Node::Residuum(_)) => "residuum_congruence",
                        (Node::Op(f, _), Node::Op(g, _)) if f == g => "",
                        _ => return None,
                    };
                    let sides = self.terms(&Vec::from_iter(pairs.iter().flat_map(|&(a, b)| [a, b])))?;
                    out += &if name.is_empty() {
                        self.respecting(a, pairs.len())
                    } else {
                        format!("({}", self.prelude.rule(name))
                    };
                    out += &sides;
                    stack.push(Err(")"));
                    stack.extend(pairs.into_iter().rev().flat_map(|pair| [Ok(pair), Err(" ")]));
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

    /// `a <-> b`, for formulas of one shape whose terms differ by `equations` or, if there are
    /// none, whose equations may be reversed.
    pub fn congruent(&mut self, a: &Formula, b: &Formula, equations: &Equations) -> Option<String> {
        if a == b {
            return Some(format!("(iff_refl {})", self.formula(a)?));
        }
        let parts = a.parts().iter().zip(b.parts()).map(|(a, b)| self.congruent(a, b, equations));
        let parts = parts.collect::<Option<Vec<_>>>()?;
        match (a, b) {
            (&Formula::Eq(s, t), _) if equations.is_empty() => {
                Some(format!("({}{})", self.prelude.rule("mirrored"), self.terms(&[s, t])?))
            }
            (&Formula::Eq(s, t), &Formula::Eq(u, v)) | (&Formula::Le(s, t), &Formula::Le(u, v)) => {
                let proofs = [self.equal(s, u, equations)?, self.equal(t, v, equations)?].join(" ");
                let lemma = self.prelude.rule(if matches!(a, Formula::Eq(..)) { "equal_iff" } else { "below_iff" });
                Some(format!("({lemma}{} {proofs})", self.terms(&[s, u, t, v])?))
            }
            (Formula::Holds(name, own), Formula::Holds(_, other)) => {
                let triple = |(&s, &t): (&Term, &Term)| {
                    Some(format!("{} {}", self.terms(&[s, t])?, self.equal(s, t, equations)?))
                };
                let triples: String = own.iter().zip(other).map(triple).collect::<Option<_>>()?;
                Some(format!("({}'{triples})", predicate_name(name)))
            }
            _ => self.lifted(a, b, parts),
        }
    }

    /// `a <-> b`, for formulas with one connective, from the same for each part.
    fn lifted(&mut self, a: &Formula, b: &Formula, parts: Vec<String>) -> Option<String> {
        match a {
            Formula::Not(body) => Some(format!("(not_iff {} {})", self.formulas(&[body, &b.parts()[0]])?, parts[0])),
            Formula::And(_) => self.folded("and_iff", &[a, b], parts, "(iff_refl True)"),
            Formula::Or(_) => self.folded("or_iff", &[a, b], parts, "(iff_refl False)"),
            Formula::Iff(_) => self.folded("iff_iff", &[a, b], parts, ""),
            Formula::Forall(..) => self.quantified("forall_iff", a, b, &parts[0]),
            Formula::Exists(..) => self.quantified("exists_iff", a, b, &parts[0]),
            _ => Some(format!("(iff_refl {})", self.formula(a)?)),
        }
    }

    fn quantified(&mut self, lemma: &str, a: &Formula, b: &Formula, proof: &str) -> Option<String> {
        let (&Formula::Forall(variable, _) | &Formula::Exists(variable, _)) = a else { return None };
        let (own, other) = (self.property(variable, &a.parts()[0])?, self.property(variable, &b.parts()[0])?);
        Some(format!("({lemma} A' {own} {other} (fun{} => {proof}))", self.binders(&[variable])))
    }

    /// `formula <-> normal(formula)`
    fn normalising(&mut self, formula: &Formula) -> Option<String> {
        let (target, is_dual) = (normal(formula), matches!(formula, Formula::Or(_) | Formula::Exists(..)));
        let part = |part: &Formula| self.normalising(&if is_dual { part.clone().negated() } else { part.clone() });
        let parts = formula.parts().iter().map(part).collect::<Option<Vec<_>>>()?;
        let (lemma, sides, proof) = match (formula, stripped(&target)) {
            (Formula::Not(body), (core, true)) => ("deny_left", [&**body, core], parts.concat()),
            (Formula::Or(_), (core, _)) => {
                ("deny_right", [formula, core], self.folded("nor_iff", &[formula, core], parts, "never_iff")?)
            }
            (Formula::Exists(..), (core, _)) => {
                ("deny_right", [formula, core], self.quantified("nowhere_iff", formula, core, &parts[0])?)
            }
            _ => return self.lifted(formula, &target, parts),
        };
        let stability = self.stability(&[], sides[usize::from(!is_dual)])?;
        Some(format!("({} {}{stability} {proof})", self.classical(lemma), self.formulas(&sides)?))
    }

    /// `a <-> b`, for formulas with one [`key`].
    pub fn equivalent(&mut self, a: &Formula, b: &Formula) -> Option<String> {
        if have_one_shape(a, b) {
            return self.congruent(a, b, &Equations::new());
        }
        let (near, far) = (normal(a), normal(b));
        let (down, across) = (self.normalising(a)?, self.congruent(&near, &far, &Equations::new())?);
        let up = format!("(@iff_sym {} {})", self.formulas(&[b, &far])?, self.normalising(b)?);
        let rest = format!("(@iff_trans {} {across} {up})", self.formulas(&[&near, &far, b])?);
        Some(format!("(@iff_trans {} {down} {rest})", self.formulas(&[a, &near, b])?))
    }

    /// From the proofs of `a <-> b` and of one side, that of the other.
    pub fn across(&mut self, [a, b]: [&Formula; 2], is_forward: bool, equivalence: &str, side: &str) -> Option<String> {
        let (a, b) = (self.formula(a)?, self.formula(b)?);
        Some(format!("(@proj{} ({a} -> {b}) ({b} -> {a}) {equivalence} {side})", if is_forward { 1 } else { 2 }))
    }
}
