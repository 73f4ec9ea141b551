//! The built-in spellings: which theories have them, and what they mean in each.

use super::lex::{Kind, Relation};
use ortho_logic::{Arena, Clause, Formula, Node, Term, Theory};

/// The reserved operation that stands for `<->` until the theory is known.
pub const EQUIVALENCE: &str = "<->";

/// An operator that not every theory has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Zero,
    One,
    Meet,
    Join,
    Order,
    Complement,
    Arrow,
    Quantum,
    Product,
}

/// The spellings that `op` and `pred` lines have declared. In a theory that lacks one, it is an operation like any other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Features(u16);

impl Feature {
    /// What a declaration with this sign declares, if it is a built-in spelling.
    pub fn spelled(sign: Kind, is_predicate: bool, is_infix: bool) -> Option<Self> {
        Some(match (sign, is_predicate, is_infix) {
            (Kind::Meet, false, true) => Self::Meet,
            (Kind::Join, false, true) => Self::Join,
            (Kind::Product, false, true) => Self::Product,
            (Kind::Arrow, false, true) => Self::Arrow,
            (Kind::Prime, false, false) => Self::Complement,
            (Kind::Relation(Relation::Le), true, true) => Self::Order,
            _ => return None,
        })
    }

    pub fn is_built_in(self, theory: Theory) -> bool {
        Features(0).give(self, theory)
    }

    /// Why the theory, which the file calls `name`, and the declarations do not give it, if they do not.
    pub fn lack(self, theory: Theory, name: &str, declared: Features) -> Option<String> {
        if declared.give(self, theory) {
            return None;
        }
        let candidates = || Theory::all().filter(|&other| other.is_lattice() && self.is_built_in(other));
        let other =
            candidates().find(|other| other.includes(theory)).or_else(|| candidates().next()).unwrap_or_default();
        let (what, line) = match self {
            Self::Zero => ("a least element", "op 0"),
            Self::One => ("a greatest element", "op 1"),
            Self::Meet => ("a meet", "op x & y"),
            Self::Join => ("a join", "op x | y"),
            Self::Order => ("an order", "pred x <= y"),
            Self::Complement => ("a complement", "op x'"),
            Self::Arrow if theory.has_order() => ("a complement", "op x'"),
            Self::Arrow => ("an implication", "op x -> y"),
            Self::Quantum => ("an orthocomplement", "op x'"),
            Self::Product => ("a product", "op x * y"),
        };
        let lack = format!("{what}, which the theory `{name}` lacks; `{other}` has it");
        Some(match self {
            Self::Quantum if !theory.has_order() || theory.is_residuated() => lack,
            _ => format!("{lack}, and `{line}` declares one"),
        })
    }
}

impl Features {
    pub fn insert(&mut self, feature: Feature) {
        self.0 |= 1 << feature as u16;
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The symbols that they add to a theory, as in [`Document::symbols`](super::Document::symbols).
    pub fn symbols(self, theory: Theory) -> impl Iterator<Item = (String, usize, bool)> {
        use Feature::*;
        let names = ["0", "1", "'", "&", "|", "*", "->", "<="].into_iter().zip([0, 0, 1, 2, 2, 2, 2, 2]);
        let all = [Zero, One, Complement, Meet, Join, Product, Arrow, Order].into_iter().zip(names);
        all.filter(move |entry| self.has(entry.0) && !entry.0.is_built_in(theory))
            .map(|(feature, (name, arity))| (name.to_owned(), arity, matches!(feature, Order)))
    }

    fn has(self, feature: Feature) -> bool {
        self.0 >> feature as u16 & 1 == 1
    }

    fn give(self, feature: Feature, theory: Theory) -> bool {
        use Feature::*;
        let all =
            |features: &[Feature]| features.iter().all(|&feature| self.has(feature) || Self(0).give(feature, theory));
        self.has(feature)
            || match feature {
                Zero | One | Meet | Join => theory.has_order(),
                Order => all(&[Join]),
                Product => theory.is_residuated(),
                Complement => theory.has_complement() || theory.is_residuated() || (self.has(Arrow) && all(&[Zero])),
                Arrow => theory.has_complement() || theory.is_residuated() || (self.has(Complement) && all(&[Join])),
                Quantum => {
                    theory.has_complement() || (self.has(Complement) && !theory.is_residuated() && all(&[Meet, Join]))
                }
            }
    }

    /// What a term of a document means in a theory, given what its arguments mean.
    pub fn meaning(
        self,
        theory: Theory,
        (source, term): (&Arena, Term),
        arguments: &[Term],
        arena: &mut Arena,
    ) -> Term {
        match (source.node(term), arguments) {
            (Node::Op(symbol, _), &[a, b]) if source.name(symbol) == EQUIVALENCE => {
                let mut make = |node: fn([Term; 2]) -> Node, pair| self.built_in(theory, node(pair), &pair, arena);
                if self.has_primitive_arrow(theory) {
                    let pair = [[a, b], [b, a]].map(|pair| make(Node::Residuum, pair));
                    return make(Node::Meet, pair);
                }
                let denied = [a, b].map(|side| self.built_in(theory, Node::Not(side), &[side], arena));
                let pair = [[a, b], denied].map(|pair| self.built_in(theory, Node::Meet(pair), &pair, arena));
                self.built_in(theory, Node::Join(pair), &pair, arena)
            }
            (Node::Var(_) | Node::Op(..), _) => arena.rebuild_from(source, term, arguments),
            (node, _) => self.built_in(theory, node, arguments, arena),
        }
    }

    fn has_primitive_arrow(self, theory: Theory) -> bool {
        theory.is_residuated() || (self.has(Feature::Arrow) && !theory.has_complement())
    }

    fn built_in(self, theory: Theory, node: Node, arguments: &[Term], arena: &mut Arena) -> Term {
        let (name, is_there) = match (node, arguments) {
            (Node::Not(_), &[a])
                if theory.is_residuated() || !(theory.has_complement() || self.has(Feature::Complement)) =>
            {
                let pair = [a, self.built_in(theory, Node::Zero, &[], arena)];
                return self.built_in(theory, Node::Residuum(pair), &pair, arena);
            }
            (Node::Residuum(_), &[a, b]) if !self.has_primitive_arrow(theory) => {
                let pair = [self.built_in(theory, Node::Not(a), &[a], arena), b];
                return self.built_in(theory, Node::Join(pair), &pair, arena);
            }
            (Node::Not(_), _) => ("'", theory.has_complement()),
            (Node::Residuum(_), _) => ("->", theory.is_residuated()),
            (Node::Product(_), _) => ("*", theory.is_residuated()),
            (Node::Meet(_), _) => ("&", theory.has_order()),
            (Node::Join(_), _) => ("|", theory.has_order()),
            (Node::Zero, _) => ("0", theory.has_order()),
            _ => ("1", theory.has_order()),
        };
        if is_there { arena.rebuild(node, arguments) } else { arena.named(name, arguments) }
    }

    /// Gives `a <= b` its meaning where the theory has no order: a declared predicate, or `a | b = b`.
    pub fn ordered(self, theory: Theory, clause: Clause, arena: &mut Arena) -> Clause {
        if theory.has_order() {
            return clause;
        }
        let mut meaning = |atom: &Formula| match *atom {
            Formula::Le(a, b) if self.has(Feature::Order) => Formula::Holds("<=".into(), vec![a, b]),
            Formula::Le(a, b) => Formula::Eq(arena.named("|", &[a, b]), b),
            _ => atom.clone(),
        };
        let hypotheses = clause.hypotheses.iter().map(|hypothesis| hypothesis.map_atoms(&mut meaning)).collect();
        Clause::new(&clause.name, hypotheses, clause.claim.map_atoms(&mut meaning))
    }
}
