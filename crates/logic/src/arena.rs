//! The store of terms. Equal terms have equal indices, and arguments come before their users,
//! so a loop over ascending indices replaces recursion.

use super::intern::{Index, Names, Nodes};
use super::term::{List, Node, Operator, Signed, Symbol, Term};
use hashbrown::{HashMap, HashSet};
use std::hash::{Hash, Hasher};

#[derive(Clone, Debug)]
pub struct Arena {
    nodes: Nodes,
    names: Names,
    lists: Vec<Box<[Term]>>,
    list_index: Index,
}

impl PartialEq for Arena {
    fn eq(&self, other: &Self) -> bool {
        self.contents() == other.contents()
    }
}

impl Eq for Arena {}

impl Hash for Arena {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.contents().hash(state);
    }
}

impl Default for Arena {
    fn default() -> Self {
        let mut arena =
            Self { nodes: Nodes::default(), names: Names::default(), lists: Vec::new(), list_index: Index::default() };
        arena.add(Node::Zero);
        arena.add(Node::One);
        arena
    }
}

impl Arena {
    fn contents(&self) -> impl Eq + Hash {
        (&self.nodes.values, self.names.contents(), &self.lists)
    }

    pub fn len(&self) -> usize {
        self.nodes.values.len()
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = Term> + use<> {
        (0..self.len() as u32).map(Term)
    }

    #[inline]
    pub fn node(&self, term: Term) -> Node {
        self.nodes.values[term.index()]
    }

    #[inline]
    pub fn arguments(&self, term: Term) -> &[Term] {
        match &self.nodes.values[term.index()] {
            Node::Zero | Node::One | Node::Var(_) => &[],
            Node::Not(a) => std::slice::from_ref(a),
            Node::Meet(ab) | Node::Join(ab) | Node::Product(ab) | Node::Residuum(ab) => ab,
            Node::Op(_, list) => &self.lists[list.0 as usize],
        }
    }

    pub fn symbol(&mut self, name: &str) -> Symbol {
        Symbol(self.names.intern(name))
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        self.names.get(symbol.index())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter()
    }

    /// The name of a variable or an operation; empty for other terms.
    pub fn name_of(&self, term: Term) -> &str {
        match self.node(term) {
            Node::Var(symbol) | Node::Op(symbol, _) => self.name(symbol),
            _ => "",
        }
    }

    /// The number that a constant's name spells in the usual way.
    pub fn numeral(&self, term: Term) -> Option<i64> {
        let name = Some(self.name_of(term)).filter(|_| !self.is_var(term) && self.arguments(term).is_empty())?;
        name.parse().ok().filter(|&number: &i64| number >= 0 && number.to_string() == name)
    }

    pub fn is_var(&self, term: Term) -> bool {
        matches!(self.node(term), Node::Var(_))
    }

    #[inline]
    pub fn add(&mut self, node: Node) -> Term {
        Term(self.nodes.intern(node))
    }

    pub fn var(&mut self, name: &str) -> Term {
        let symbol = self.symbol(name);
        self.add(Node::Var(symbol))
    }

    pub fn not(&mut self, a: Term) -> Term {
        self.add(Node::Not(a))
    }

    pub fn meet(&mut self, a: Term, b: Term) -> Term {
        self.add(Node::Meet([a, b]))
    }

    pub fn join(&mut self, a: Term, b: Term) -> Term {
        self.add(Node::Join([a, b]))
    }

    pub fn product(&mut self, a: Term, b: Term) -> Term {
        self.add(Node::Product([a, b]))
    }

    pub fn residuum(&mut self, a: Term, b: Term) -> Term {
        self.add(Node::Residuum([a, b]))
    }

    pub fn op(&mut self, symbol: Symbol, arguments: &[Term]) -> Term {
        let list = self.list_index.number(arguments, |list| *self.lists[list] == *arguments, self.lists.len());
        self.lists.extend((list == self.lists.len()).then(|| arguments.into()));
        self.add(Node::Op(symbol, List(list as u32)))
    }

    /// The uninterpreted operation of this name, applied to `arguments`.
    pub fn named(&mut self, name: &str, arguments: &[Term]) -> Term {
        let symbol = self.symbol(name);
        self.op(symbol, arguments)
    }

    /// `(a & b) | (a' & b')`
    pub fn equivalence(&mut self, a: Term, b: Term) -> Term {
        let (not_a, not_b) = (self.not(a), self.not(b));
        let (both, neither) = (self.meet(a, b), self.meet(not_a, not_b));
        self.join(both, neither)
    }

    /// The quantum implication `a ->k b`, for `k` from 0 to 5.
    pub fn quantum_implication(&mut self, k: u8, a: Term, b: Term) -> Term {
        let (not_a, not_b) = (self.not(a), self.not(b));
        let classical = self.join(not_a, b);
        let meets: &[[Term; 2]] = match k {
            0 => return classical,
            1 => &[[a, b]],
            2 => &[[not_a, not_b]],
            3 => &[[not_a, b], [not_a, not_b], [a, classical]],
            4 => &[[a, b], [not_a, b], [classical, not_b]],
            _ => &[[a, b], [not_a, b], [not_a, not_b]],
        };
        let lead = [None, Some(not_a), Some(b)].get(k as usize).copied().flatten();
        let parts: Vec<_> = lead.into_iter().chain(meets.iter().map(|&[x, y]| self.meet(x, y))).collect();
        self.join_all(parts)
    }

    pub fn join_all(&mut self, parts: impl IntoIterator<Item = Term>) -> Term {
        parts.into_iter().reduce(|a, b| self.join(a, b)).unwrap_or(Term::ZERO)
    }

    pub fn meet_all(&mut self, parts: impl IntoIterator<Item = Term>) -> Term {
        parts.into_iter().reduce(|a, b| self.meet(a, b)).unwrap_or(Term::ONE)
    }

    /// A term with the operation of `node` and other arguments. The symbols of `node` are this arena's.
    pub fn rebuild(&mut self, node: Node, arguments: &[Term]) -> Term {
        let pair = || [arguments[0], arguments[1]];
        match node {
            Node::Zero | Node::One | Node::Var(_) => self.add(node),
            Node::Not(_) => self.not(arguments[0]),
            Node::Meet(_) => self.add(Node::Meet(pair())),
            Node::Join(_) => self.add(Node::Join(pair())),
            Node::Product(_) => self.add(Node::Product(pair())),
            Node::Residuum(_) => self.add(Node::Residuum(pair())),
            Node::Op(symbol, _) => self.op(symbol, arguments),
        }
    }

    /// Like [`Arena::rebuild`], for the operation at the top of a term of another arena.
    pub fn rebuild_from(&mut self, source: &Self, term: Term, arguments: &[Term]) -> Term {
        let node = match source.node(term) {
            Node::Var(symbol) => Node::Var(self.symbol(source.name(symbol))),
            Node::Op(symbol, list) => Node::Op(self.symbol(source.name(symbol)), list),
            other => other,
        };
        self.rebuild(node, arguments)
    }

    /// Copies `roots` and their subterms from `source`, and returns where each went.
    pub fn import(&mut self, source: &Self, roots: impl IntoIterator<Item = Term>) -> HashMap<Term, Term> {
        let mut images = HashMap::new();
        for term in source.subterms(roots) {
            let arguments: Vec<_> = source.arguments(term).iter().map(|argument| images[argument]).collect();
            images.insert(term, self.rebuild_from(source, term, &arguments));
        }
        images
    }

    /// `roots` and their subterms, from left to right, each after its arguments. The order depends
    /// on the terms alone, not on their indices.
    pub fn subterms(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        // Hashing suits a small part of a large arena; past a size, an array is cheaper.
        let (mut few, mut many) = (HashSet::new(), Vec::new());
        let mut first_visit = |term: Term| {
            if many.is_empty() && few.len() * 256 >= self.len() {
                many = vec![false; self.len()];
                few.iter().for_each(|seen: &Term| many[seen.index()] = true);
            }
            if many.is_empty() { few.insert(term) } else { !std::mem::replace(&mut many[term.index()], true) }
        };
        let (mut order, mut stack) = (Vec::new(), Vec::new());
        for root in roots {
            stack.push((root, false));
            while let Some((term, expanded)) = stack.pop() {
                if expanded {
                    order.push(term);
                } else if first_visit(term) {
                    stack.push((term, true));
                    stack.extend(self.arguments(term).iter().rev().map(|&argument| (argument, false)));
                }
            }
        }
        order
    }

    /// The variables of `roots`, in order of appearance.
    pub fn variables(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        self.subterms(roots).into_iter().filter(|&term| self.is_var(term)).collect()
    }

    /// Extends `images` over `order`, which lists each term after its arguments. Terms that have
    /// an image keep it.
    pub fn substitute(&mut self, order: &[Term], images: &mut HashMap<Term, Term>) {
        let mut arguments = Vec::new();
        for &term in order {
            if !images.contains_key(&term) {
                arguments.clear();
                arguments.extend(self.arguments(term).iter().map(|a| images.get(a).copied().unwrap_or(*a)));
                images.insert(term, self.rebuild(self.node(term), &arguments));
            }
        }
    }

    /// `term` after each pair's first term, a variable or any subterm, is replaced by its second.
    pub fn substituted(&mut self, term: Term, values: &[(Term, Term)]) -> Term {
        let mut images = values.iter().copied().collect();
        self.substitute(&self.subterms([term]), &mut images);
        images[&term]
    }

    /// A term for `signed`, without a double complement on top.
    pub fn unsigned(&mut self, signed: Signed) -> Term {
        match self.node(signed.term()) {
            _ if !signed.is_negated() => signed.term(),
            Node::Zero => Term::ONE,
            Node::One => Term::ZERO,
            Node::Not(a) => a,
            _ => self.not(signed.term()),
        }
    }

    /// An equal signed term, with the complements on top of the term moved into the sign.
    #[inline]
    pub fn stripped(&self, mut signed: Signed) -> Signed {
        while let Node::Not(a) = self.node(signed.term()) {
            signed = Signed::from(a).negated_if(!signed.is_negated());
        }
        signed
    }

    /// The two arguments, if `signed` is a join or a negated meet.
    #[inline]
    pub fn joinands(&self, signed: Signed) -> Option<[Signed; 2]> {
        match (self.node(signed.term()), signed.is_negated()) {
            (Node::Join(pair), false) => Some(pair.map(Signed::from)),
            (Node::Meet(pair), true) => Some(pair.map(|side| !Signed::from(side))),
            _ => None,
        }
    }

    /// What `term` applies to its arguments, unless that is a lattice operation or a complement.
    pub fn operator(&self, term: Term) -> Option<Operator> {
        match self.node(term) {
            Node::Product(_) => Some(Operator::Product),
            Node::Residuum(_) => Some(Operator::Residuum),
            Node::Op(symbol, _) => Some(Operator::Named(symbol)),
            _ => None,
        }
    }

    pub fn apply(&mut self, operator: Operator, arguments: &[Term]) -> Term {
        match operator {
            Operator::Product => self.product(arguments[0], arguments[1]),
            Operator::Residuum => self.residuum(arguments[0], arguments[1]),
            Operator::Named(symbol) => self.op(symbol, arguments),
        }
    }

    /// `a | b`, written as a meet where both are negated, so that lattice terms stay lattice terms.
    pub fn signed_join(&mut self, a: Signed, b: Signed) -> Signed {
        self.signed_join_as([a, b], [a, b].iter().all(|side| side.is_negated() || side.is_constant()))
    }

    /// `a | b`, written as the complement of a meet if `dual` is set, and as a join otherwise.
    pub fn signed_join_as(&mut self, [a, b]: [Signed; 2], dual: bool) -> Signed {
        let [x, y] = [a, b].map(|side| self.unsigned(side.negated_if(dual)));
        if dual { !Signed::from(self.meet(x, y)) } else { self.join(x, y).into() }
    }
}
