//! The small inferences that a proof assistant's kernel is given.

use hashbrown::HashMap;
use ortho_logic::{Arena, Node, Symbol, Term};

/// A rule over the terms `a`, `b`, `c` and `d`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    /// `a = a`
    EqualReflexive,
    /// `a = b ==> b = a`
    EqualSymmetric,
    /// `a = b, b = c ==> a = c`
    EqualTransitive,
    /// `a = b ==> a' = b'`
    NotCongruence,
    /// `a = b, c = d ==> a | c = b | d`, and the next three likewise.
    JoinCongruence,
    MeetCongruence,
    ProductCongruence,
    ResiduumCongruence,
    /// `a | b = b | a`
    JoinCommutative,
    MeetCommutative,
    /// `a = a''`
    Involution,
    /// `a' & b' = (a | b)'`
    NotJoin,
    /// `a' | b' = (a & b)'`
    NotMeet,
    /// `0 = 1'`
    NotOne,
    /// `1 = a | a'`
    ExcludedMiddle,
    /// `0 = a & a'`
    NonContradiction,
    /// `a <= b, b <= a ==> a = b`
    Antisymmetry,
    /// `a = b ==> a <= b`
    Weakening,
    /// `a <= a`
    BelowReflexive,
    /// `a <= b, b <= c ==> a <= c`
    BelowTransitive,
    /// `a = b, b <= c ==> a <= c`
    EqualBelow,
    /// `a <= b, b = c ==> a <= c`
    BelowEqual,
    /// `a <= a | b`
    JoinLeft,
    /// `a <= b | a`
    JoinRight,
    /// `a <= b, c <= b ==> a | c <= b`
    JoinLeast,
    /// `a & b <= a`
    MeetLeft,
    /// `a & b <= b`
    MeetRight,
    /// `a <= b, a <= c ==> a <= b & c`
    MeetGreatest,
    /// `0 <= a`
    ZeroLeast,
    /// `a <= 1`
    OneGreatest,
    /// `a <= b ==> b' <= a'`
    Contraposition,
}

impl Primitive {
    /// The rule that a built-in operation respects equality.
    pub fn congruence(node: Node) -> Option<Self> {
        Some(match node {
            Node::Not(_) => NotCongruence,
            Node::Join(_) => JoinCongruence,
            Node::Meet(_) => MeetCongruence,
            Node::Product(_) => ProductCongruence,
            Node::Residuum(_) => ResiduumCongruence,
            _ => return None,
        })
    }
}

/// A clause that an inference is an instance of.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Cited {
    Law(String),
    Axiom(usize),
    Lemma(usize),
    /// The equation that defines an operation.
    Definition(Symbol),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    Primitive(Primitive),
    Hypothesis(usize),
    /// Of an `op`. The terms are the two sides of each premise.
    Congruence(Symbol),
    /// One claim of a clause. The terms are the values of its variables.
    Instance(Cited, usize),
    /// Linear arithmetic, in MV-chains if the flag is set. The terms are the sides of the premises and the claim.
    Linear(bool),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Inference {
    pub rule: Rule,
    pub terms: Vec<Term>,
    /// Positions of earlier inferences.
    pub premises: Vec<usize>,
}

/// An equation or an inequality, and the inference that concludes it. A term compared with itself
/// has none until a rule needs one.
#[derive(Clone, Copy, Debug)]
pub struct Judgement {
    pub sides: [Term; 2],
    step: Option<usize>,
}

impl Judgement {
    pub fn trivial(term: Term) -> Self {
        Self { sides: [term; 2], step: None }
    }

    fn is_trivial(self) -> bool {
        self.sides[0] == self.sides[1]
    }
}

/// The proof of a clause.
pub struct Derivation {
    pub inferences: Vec<Inference>,
    /// The inference for each claim.
    pub conclusions: Vec<usize>,
}

impl Derivation {
    /// The inferences that the given ones rest on, and themselves, in order.
    pub fn needed(&self, conclusions: &[usize]) -> impl Iterator<Item = (usize, &Inference)> {
        let mut is_needed = vec![false; self.inferences.len()];
        conclusions.iter().for_each(|&step| is_needed[step] = true);
        for (step, inference) in self.inferences.iter().enumerate().rev() {
            if is_needed[step] {
                inference.premises.iter().for_each(|&premise| is_needed[premise] = true);
            }
        }
        self.inferences.iter().enumerate().filter(move |(step, _)| is_needed[*step])
    }
}

/// Inferences, each made once.
#[derive(Default)]
pub struct Inferences {
    pub list: Vec<Inference>,
    positions: HashMap<Inference, usize>,
}

use Primitive::*;

impl Inferences {
    pub fn add(&mut self, sides: [Term; 2], rule: Rule, terms: Vec<Term>, premises: Vec<usize>) -> Judgement {
        let step = *self.positions.entry(Inference { rule, terms, premises }).or_insert_with_key(|inference| {
            self.list.push(inference.clone());
            self.list.len() - 1
        });
        Judgement { sides, step: Some(step) }
    }

    pub fn apply(&mut self, sides: [Term; 2], rule: Primitive, terms: &[Term], premises: &[usize]) -> Judgement {
        self.add(sides, Rule::Primitive(rule), terms.to_vec(), premises.to_vec())
    }

    fn step(&mut self, judgement: Judgement, reflexivity: Primitive) -> usize {
        let proved = judgement.step.filter(|_| !judgement.is_trivial());
        proved.or_else(|| self.apply(judgement.sides, reflexivity, &judgement.sides[..1], &[]).step).unwrap_or_default()
    }

    pub fn equation(&mut self, judgement: Judgement) -> usize {
        self.step(judgement, EqualReflexive)
    }

    pub fn inequality(&mut self, judgement: Judgement) -> usize {
        self.step(judgement, BelowReflexive)
    }

    pub fn symmetric(&mut self, equal: Judgement) -> Judgement {
        let ([a, b], step) = (equal.sides, self.equation(equal));
        match &self.list[step] {
            Inference { rule: Rule::Primitive(EqualSymmetric), premises, .. } => {
                Judgement { sides: [b, a], step: Some(premises[0]) }
            }
            _ => self.apply([b, a], EqualSymmetric, &[a, b], &[step]),
        }
    }

    pub fn weakened(&mut self, equal: Judgement) -> Judgement {
        let step = self.equation(equal);
        self.apply(equal.sides, Weakening, &equal.sides, &[step])
    }

    /// The rule is one of the four kinds of transitivity.
    pub fn chain(&mut self, rule: Primitive, first: Judgement, second: Judgement) -> Judgement {
        debug_assert_eq!(first.sides[1], second.sides[0]);
        match (first.step.filter(|_| !first.is_trivial()), second.step.filter(|_| !second.is_trivial())) {
            (Some(p), Some(q)) => {
                let ([a, b], c) = (first.sides, second.sides[1]);
                self.apply([a, c], rule, &[a, b, c], &[p, q])
            }
            (None, _) if rule == BelowEqual => self.weakened(second),
            (_, None) if rule == EqualBelow => self.weakened(first),
            (None, _) => second,
            (_, None) => first,
        }
    }

    /// From `a = b`, `b <= c` and `d = c` to `a <= d`.
    pub fn rewritten(&mut self, left: Judgement, below: Judgement, right: Judgement) -> Judgement {
        let (lower, right) = (self.chain(EqualBelow, left, below), self.symmetric(right));
        self.chain(BelowEqual, lower, right)
    }

    /// From equal arguments to `sides`, which apply one operation to them.
    pub fn congruent(&mut self, arena: &Arena, sides: [Term; 2], arguments: &[Judgement]) -> Judgement {
        let rule = match arena.node(sides[0]) {
            _ if sides[0] == sides[1] => return Judgement::trivial(sides[0]),
            Node::Op(symbol, _) => Rule::Congruence(symbol),
            node => Rule::Primitive(Primitive::congruence(node).unwrap_or(NotCongruence)),
        };
        let premises = arguments.iter().map(|&argument| self.equation(argument)).collect();
        self.add(sides, rule, arguments.iter().flat_map(|argument| argument.sides).collect(), premises)
    }

    pub fn antisymmetric(&mut self, forth: Judgement, back: Judgement) -> Judgement {
        let premises = [forth, back].map(|below| self.inequality(below));
        self.apply(forth.sides, Antisymmetry, &forth.sides, &premises)
    }
}
