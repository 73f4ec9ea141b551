//! Terms, formulas and clauses as Lean's kernel gets them, with the proofs of equalities and equivalences.
//!
//! A binder's name starts with a letter for its kind and a colon, by which the tactic knows what to pass for it.

use super::expr::{Binder, Binding, Expr, Exprs};
use hashbrown::HashMap;
use ortho_evidence::Stated;
use ortho_evidence::elaborated::{Equality, EqualityRule, Equivalence, EquivalenceRule};
use ortho_logic::{Arena, Clause, Formula, Node, Term};
use std::collections::BTreeSet;

/// The field of the library's `Signature` for a built-in operation.
fn field(node: Node) -> Option<&'static str> {
    Some(match node {
        Node::Var(_) | Node::Op(..) => return None,
        Node::Zero => "zero",
        Node::One => "one",
        Node::Meet(_) => "meet",
        Node::Join(_) => "join",
        Node::Not(_) => "compl",
        Node::Product(_) => "mul",
        Node::Residuum(_) => "imp",
    })
}

/// Builds the terms over one arena.
pub struct Logic<'a> {
    pub arena: &'a Arena,
    pub exprs: &'a mut Exprs,
    /// The classes of laws that the proof has used.
    pub classes: &'a mut BTreeSet<String>,
    pub terms: HashMap<Term, Expr>,
}

impl Logic<'_> {
    pub fn named(&mut self, name: &str) -> Expr {
        self.exprs.variable(name, None)
    }

    pub fn carrier(&mut self) -> Expr {
        self.named("α")
    }

    /// A constant that takes the carrier first.
    pub fn on_carrier(&mut self, constant: &str, arguments: &[Expr]) -> Expr {
        let carrier = self.carrier();
        let head = self.exprs.call(constant, &[carrier]);
        self.exprs.apply(head, arguments)
    }

    /// A constant of the library that takes the signature, and then the proofs of some classes of laws.
    pub fn library(&mut self, name: &str, classes: &[&str], arguments: &[Expr]) -> Expr {
        self.classes.extend(classes.iter().map(|&class| class.to_owned()));
        let names = ["S".to_owned()].into_iter().chain(classes.iter().map(|class| format!("l:{class}")));
        let structure = Vec::from_iter(names.map(|name| self.named(&name)));
        let head = self.on_carrier(&format!("Ortho.{name}"), &structure);
        self.exprs.apply(head, arguments)
    }

    /// The type of a symbol.
    pub fn kind(&mut self, arity: usize, is_predicate: bool) -> Expr {
        let result = if is_predicate { self.exprs.call("Prop", &[]) } else { self.carrier() };
        self.over_elements(Binder::All, arity, result)
    }

    fn over_elements(&mut self, binder: Binder, arity: usize, body: Expr) -> Expr {
        let element = (String::new(), self.carrier(), None);
        self.exprs.bind(binder, &vec![element; arity], body)
    }

    /// Any meaning serves for a symbol or a variable that nothing binds.
    fn symbol(&mut self, letter: char, name: &str, arity: usize) -> Expr {
        let value = if letter == 'p' { self.exprs.call("True", &[]) } else { self.named("any") };
        let otherwise = self.over_elements(Binder::Fun, arity, value);
        self.exprs.variable(&format!("{letter}:{name}"), Some(otherwise))
    }

    /// The operation of a term, applied to other arguments.
    fn applied(&mut self, term: Term, arguments: &[Expr]) -> Expr {
        if let Some(field) = field(self.arena.node(term)) {
            return self.library(&format!("Signature.{field}"), &[], arguments);
        }
        let head =
            self.symbol(if self.arena.is_var(term) { 'v' } else { 'o' }, self.arena.name_of(term), arguments.len());
        self.exprs.apply(head, arguments)
    }

    pub fn term(&mut self, root: Term) -> Expr {
        let mut stack = vec![root];
        while let Some(term) = stack.pop() {
            let arguments = self.arena.arguments(term);
            match arguments.iter().find(|&argument| !self.terms.contains_key(argument)) {
                Some(&missing) => stack.extend([term, missing]),
                None if self.terms.contains_key(&term) => {}
                None => {
                    let expr = self.applied(term, &Vec::from_iter(arguments.iter().map(|part| self.terms[part])));
                    self.terms.insert(term, expr);
                }
            }
        }
        self.terms[&root]
    }

    pub fn terms(&mut self, terms: &[Term]) -> Vec<Expr> {
        terms.iter().map(|&term| self.term(term)).collect()
    }

    pub fn variables(&mut self, variables: &[Term]) -> Vec<Binding> {
        variables
            .iter()
            .map(|&variable| (format!("v:{}", self.arena.name_of(variable)), self.carrier(), None))
            .collect()
    }

    /// Bindings for the proofs of some formulas, whose names are the prefix and a number.
    pub fn assumptions(&mut self, prefix: &str, formulas: &[Formula]) -> Vec<Binding> {
        formulas
            .iter()
            .zip(0..)
            .map(|(formula, place)| (format!("{prefix}{place}"), self.formula(formula), None))
            .collect()
    }

    /// A function of one variable.
    pub fn function(&mut self, variable: Term, body: Expr) -> Expr {
        let binding = self.variables(&[variable]);
        self.exprs.bind(Binder::Fun, &binding, body)
    }

    pub fn property(&mut self, variable: Term, body: &Formula) -> Expr {
        let body = self.formula(body);
        self.function(variable, body)
    }

    /// The relation of an atom, applied to other arguments.
    fn related(&mut self, atom: &Formula, arguments: &[Expr]) -> Expr {
        match atom {
            Formula::Eq(..) => self.on_carrier("Eq", arguments),
            Formula::Holds(name, _) => {
                let head = self.symbol('p', name, arguments.len());
                self.exprs.apply(head, arguments)
            }
            _ => self.library("Signature.le", &[], arguments),
        }
    }

    pub fn formula(&mut self, formula: &Formula) -> Expr {
        let parts = Vec::from_iter(formula.parts().iter().map(|part| self.formula(part)));
        match *formula {
            Formula::Not(_) => self.exprs.call("Not", &parts),
            Formula::Iff(_) => self.exprs.call("Iff", &parts),
            Formula::And(_) | Formula::Or(_) => {
                let [name, empty] = if matches!(formula, Formula::And(_)) { ["And", "True"] } else { ["Or", "False"] };
                let whole = parts.into_iter().rev().reduce(|rest, part| self.exprs.call(name, &[part, rest]));
                whole.unwrap_or_else(|| self.exprs.call(empty, &[]))
            }
            Formula::Forall(variable, _) => {
                let binding = self.variables(&[variable]);
                self.exprs.bind(Binder::All, &binding, parts[0])
            }
            Formula::Exists(variable, _) => {
                let property = self.function(variable, parts[0]);
                self.on_carrier("Exists", &[property])
            }
            _ => {
                let arguments = self.terms(&formula.terms());
                self.related(formula, &arguments)
            }
        }
    }

    /// The bindings of a clause's variables and hypotheses.
    pub fn context(&mut self, clause: &Clause) -> Vec<Binding> {
        [self.variables(&Stated::plain(self.arena, clause).variables), self.assumptions("h:", &clause.hypotheses)]
            .concat()
    }

    pub fn clause(&mut self, clause: &Clause) -> Expr {
        let (context, claim) = (self.context(clause), self.formula(&clause.claim));
        self.exprs.bind(Binder::All, &context, claim)
    }

    /// A lemma applied to some formulas, and then to some proofs.
    pub fn lemma(&mut self, name: &str, formulas: &[&Formula], proofs: &[Expr]) -> Expr {
        let formulas = Vec::from_iter(formulas.iter().map(|formula| self.formula(formula)));
        self.exprs.call(name, &[&formulas, proofs].concat())
    }

    /// The same with properties of one variable.
    pub fn quantified(&mut self, name: &str, variable: Term, bodies: &[&Formula], rest: &[Expr]) -> Expr {
        let properties = Vec::from_iter(bodies.iter().map(|body| self.property(variable, body)));
        self.on_carrier(name, &[&properties, rest].concat())
    }

    /// The proof of one of `parts` from that of their conjunction.
    pub fn projection(&mut self, parts: &[Formula], place: usize, proof: Expr) -> Expr {
        (0..(place + 1).min(parts.len() - 1)).fold(proof, |proof, index| {
            let name = if index == place { "And.left" } else { "And.right" };
            self.lemma(name, &[&parts[index], &Formula::And(parts[index + 1..].to_vec())], &[proof])
        })
    }

    /// The proof of the disjunction of `parts` from that of one.
    pub fn injection(&mut self, parts: &[Formula], place: usize, proof: Expr) -> Expr {
        (0..(place + 1).min(parts.len() - 1)).rfold(proof, |proof, index| {
            let name = if index == place { "Or.inl" } else { "Or.inr" };
            self.lemma(name, &[&parts[index], &Formula::Or(parts[index + 1..].to_vec())], &[proof])
        })
    }

    /// Combines a proof for each part of some conjunctions or disjunctions of one length, from the right.
    /// `lemma` takes the first part of each, then the rest of each, and then the two proofs.
    pub fn folded(&mut self, lemma: &str, wholes: &[&Formula], proofs: &[Expr], empty: &str) -> Expr {
        let Some((&last, others)) = proofs.split_last() else { return self.exprs.call(empty, &[]) };
        others.iter().enumerate().rfold(last, |rest, (index, &proof)| {
            let tails = Vec::from_iter(wholes.iter().map(|whole| match whole {
                Formula::Or(parts) => Formula::Or(parts[index + 1..].to_vec()),
                _ => Formula::And(whole.parts()[index + 1..].to_vec()),
            }));
            self.lemma(
                lemma,
                &Vec::from_iter(wholes.iter().map(|whole| &whole.parts()[index]).chain(&tails)),
                &[proof, rest],
            )
        })
    }

    /// A proof for each of the formula's conjuncts.
    pub fn split(&mut self, formula: &Formula, proof: Expr) -> Vec<Expr> {
        let Formula::And(parts) = formula else { return vec![proof] };
        let part = |place| {
            let conjunct = self.projection(parts, place, proof);
            self.split(&parts[place], conjunct)
        };
        (0..parts.len()).flat_map(part).collect()
    }

    /// The formula's proof from one for each of its conjuncts.
    pub fn gathered(&mut self, formula: &Formula, proofs: &mut impl Iterator<Item = Expr>) -> Option<Expr> {
        let Formula::And(parts) = formula else { return proofs.next() };
        let conjuncts = parts.iter().map(|part| self.gathered(part, proofs)).collect::<Option<Vec<_>>>()?;
        Some(self.folded("And.intro", &[formula], &conjuncts, "True.intro"))
    }

    /// From `start`, which proves `motive` at the left sides of some equations, its proof at their right sides.
    fn rewritten(
        &mut self,
        sides: &[[Term; 2]],
        equations: &[Expr],
        start: Expr,
        motive: impl Fn(&mut Self, &[Expr]) -> Expr,
    ) -> Expr {
        let (mut arguments, hole) = (Vec::from_iter(sides.iter().map(|pair| self.term(pair[0]))), self.named("hole"));
        (0..sides.len()).filter(|&place| sides[place][0] != sides[place][1]).fold(start, |proof, place| {
            let left = std::mem::replace(&mut arguments[place], hole);
            let (binding, body) = (("hole".into(), self.carrier(), None), motive(self, &arguments));
            let motive = self.exprs.bind(Binder::Fun, &[binding], body);
            arguments[place] = self.term(sides[place][1]);
            self.on_carrier("Eq.subst", &[motive, left, arguments[place], equations[place], proof])
        })
    }

    /// The equation between two applications of an operation, which `head` gives at any arguments.
    pub fn congruence(
        &mut self,
        sides: &[[Term; 2]],
        equations: &[Expr],
        head: impl Fn(&mut Self, &[Expr]) -> Expr,
    ) -> Expr {
        let arguments = Vec::from_iter(sides.iter().map(|pair| self.term(pair[0])));
        let left = head(self, &arguments);
        let start = self.on_carrier("Eq.refl", &[left]);
        self.rewritten(sides, equations, start, |logic, arguments| {
            let right = head(logic, arguments);
            logic.on_carrier("Eq", &[left, right])
        })
    }

    /// An `op` at these arguments.
    pub fn operation(&mut self, name: &str, arguments: &[Expr]) -> Expr {
        let head = self.symbol('o', name, arguments.len());
        self.exprs.apply(head, arguments)
    }

    pub fn reflexivity(&mut self, term: Term) -> Expr {
        let term = self.term(term);
        self.on_carrier("Eq.refl", &[term])
    }

    /// `given` has the proofs of the equations that it may use.
    fn equality(&mut self, proof: &Equality, given: &[Expr]) -> Expr {
        let mut done = Vec::new();
        for &([left, _], ref rule) in proof {
            done.push(match rule {
                EqualityRule::Given(position) => given[*position],
                EqualityRule::Reflexivity => self.reflexivity(left),
                EqualityRule::Congruence(premises) => {
                    let (sides, equations): (Vec<_>, Vec<_>) =
                        premises.iter().map(|&at| (proof[at].0, done[at])).unzip();
                    self.congruence(&sides, &equations, |logic, arguments| logic.applied(left, arguments))
                }
            });
        }
        done[proof.len() - 1]
    }

    /// `given` has the proofs of the equations that it may use.
    pub fn equivalence(&mut self, Equivalence { sides: [a, b], rule, premises }: &Equivalence, given: &[Expr]) -> Expr {
        let parts = Vec::from_iter(premises.iter().map(|premise| self.equivalence(premise, given)));
        let (name, first) = match (rule, a) {
            (EquivalenceRule::Reflexivity, _) => return self.lemma("Iff.refl", &[a], &[]),
            (EquivalenceRule::Symmetry, _) => return self.lemma("Iff.symm", &[b, a], &parts),
            (EquivalenceRule::Transitivity, _) => {
                return self.lemma("Iff.trans", &[a, &premises[0].sides[1], b], &parts);
            }
            (EquivalenceRule::Mirror, _) => {
                let sides = self.terms(&a.terms());
                return self.on_carrier("Ortho.Logic.mirror", &sides);
            }
            (EquivalenceRule::Arguments(arguments), _) => {
                let equations = Vec::from_iter(arguments.iter().map(|proof| self.equality(proof, given)));
                let sides = Vec::from_iter(a.terms().into_iter().zip(b.terms()).map(<[Term; 2]>::from));
                let (left, start) = (self.formula(a), self.lemma("Iff.refl", &[a], &[]));
                return self.rewritten(&sides, &equations, start, |logic, arguments| {
                    let right = logic.related(a, arguments);
                    logic.exprs.call("Iff", &[left, right])
                });
            }
            (EquivalenceRule::NegateLeft, _) => {
                return self.lemma("Ortho.Logic.negateLeft", &[&a.parts()[0], b], &parts);
            }
            (EquivalenceRule::NegateRight, _) => {
                return self.lemma("Ortho.Logic.negateRight", &[a, &b.parts()[0]], &parts);
            }
            (EquivalenceRule::DeMorgan, _) if let or @ Formula::Or(_) = &a.parts()[0] => ("nor", or),
            (EquivalenceRule::DeMorgan, _) => ("nowhere", &a.parts()[0]),
            (_, Formula::Not(body)) => return self.lemma("Ortho.Logic.notIff", &[body, &b.parts()[0]], &parts),
            (_, Formula::And(_)) => ("and", a),
            (_, Formula::Or(_)) => ("or", a),
            (_, Formula::Iff(_)) => ("iff", a),
            (_, Formula::Forall(..)) => ("forall", a),
            _ => ("exists", a),
        };
        let lemma = format!("Ortho.Logic.{name}Iff");
        if let Formula::Forall(variable, body) | Formula::Exists(variable, body) = first {
            let each = self.function(*variable, parts[0]);
            return self.quantified(&lemma, *variable, &[body, &b.parts()[0]], &[each]);
        }
        self.folded(&lemma, &[first, b], &parts, &format!("{lemma}Empty"))
    }

    /// From the proofs of `a iff b` and of one side, that of the other.
    pub fn across(&mut self, sides: [&Formula; 2], is_forward: bool, equivalence: Expr, side: Expr) -> Expr {
        self.lemma(if is_forward { "Iff.mp" } else { "Iff.mpr" }, &sides, &[equivalence, side])
    }
}
