//! Terms up to what a calculation leaves silent, and the inequalities that need no reason.
//!
//! Meets, joins and products are flat and sorted, and complements stand on atoms. Joins and meets are in Whitman's
//! canonical form, with Bruns's rule that a join above the complement of a part is 1. Products are monotone, have
//! the unit 1, and so lie below their factors.

use hashbrown::HashMap;
use ortho_logic::{Arena, Node, Symbol, Term, Theory};
use std::rc::Rc;

/// A term with more nodes as a tree has no form. This bounds the recursion here.
pub const SIZE_LIMIT: u32 = 600;
/// The work of making a form, and of comparing two.
const MAKING: usize = 120;
const COMPARING: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form(u32);

impl Form {
    /// The empty join, and the empty meet.
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Variable(Term),
    Not,
    Meet,
    Join,
    Product,
    Residuum,
    Named(Symbol),
}

impl Head {
    pub fn dual(self) -> Self {
        if self == Self::Meet { Self::Join } else { Self::Meet }
    }
}

pub struct Forms {
    pub theory: Theory,
    /// [`Head::Product`], or the meet where the two are the same and the statement speaks only of that.
    pub product: Head,
    nodes: Vec<(Head, Rc<[Form]>, u32)>,
    known: HashMap<(Head, Rc<[Form]>), Form>,
    simplified: HashMap<Form, Form>,
    complements: HashMap<Form, Form>,
    order: HashMap<[Form; 2], bool>,
    of_terms: HashMap<Term, Form>,
    spellings: HashMap<Form, Term>,
    /// The work that has not yet been charged to a meter.
    pub work: usize,
}

impl Forms {
    pub fn new(theory: Theory, product: Head) -> Self {
        let (nodes, known, simplified, complements, order, of_terms, spellings) = Default::default();
        let mut forms =
            Self { theory, product, nodes, known, simplified, complements, order, of_terms, spellings, work: 0 };
        forms.intern(Head::Join, &[]);
        forms.intern(Head::Meet, &[]);
        forms
    }

    pub fn head(&self, form: Form) -> Head {
        self.nodes[form.0 as usize].0
    }

    pub fn parts(&self, form: Form) -> Rc<[Form]> {
        self.nodes[form.0 as usize].1.clone()
    }

    pub fn size(&self, form: Form) -> u32 {
        self.nodes[form.0 as usize].2
    }

    /// The operands of `form` as a meet, a join or a product. Any other term has itself as its only operand.
    pub fn operands(&self, head: Head, form: Form) -> Vec<Form> {
        let is_flat = self.head(form) == head || (head == Head::Product && form == Form::ONE);
        if is_flat { self.parts(form).to_vec() } else { vec![form] }
    }

    fn intern(&mut self, head: Head, parts: &[Form]) -> Form {
        self.work += MAKING;
        let is_flat = matches!(head, Head::Meet | Head::Join | Head::Product);
        if let ([only], true) = (parts, is_flat) {
            return *only;
        }
        let nodes = if is_flat { parts.len().max(2) as u32 - 1 } else { 1 };
        let size = parts.iter().fold(nodes, |sum, &part| sum.saturating_add(self.size(part)));
        *self.known.entry((head, parts.into())).or_insert_with_key(|(_, parts)| {
            self.nodes.push((head, parts.clone(), size));
            Form(self.nodes.len() as u32 - 1)
        })
    }

    pub fn make(&mut self, head: Head, parts: &[Form]) -> Form {
        let head = if head == Head::Product { self.product } else { head };
        let flat = || {
            let mut flat: Vec<_> = parts.iter().flat_map(|&part| self.operands(head, part)).collect();
            flat.sort();
            flat
        };
        match head {
            Head::Not => self.not(parts[0]),
            Head::Meet | Head::Join => {
                let mut flat = flat();
                flat.dedup();
                let whole = self.intern(head, &flat);
                if flat.len() < 2 { whole } else { self.canonical(whole) }
            }
            Head::Product => match &flat()[..] {
                [] => Form::ONE,
                [Form::ZERO, ..] => Form::ZERO,
                factors => self.intern(head, factors),
            },
            _ => self.intern(head, parts),
        }
    }

    /// For a meet or a join of canonical parts.
    fn canonical(&mut self, whole: Form) -> Form {
        if let Some(&known) = self.simplified.get(&whole) {
            return known;
        }
        let (head, mut parts) = (self.head(whole), self.parts(whole).to_vec());
        let mut is_changed = false;
        for place in (0..parts.len()).rev() {
            let part = parts[place];
            if self.theory.is_ortho() && {
                let complement = self.not(part);
                self.within(head, complement, whole)
            } {
                (parts, is_changed) = (vec![if head == Head::Join { Form::ONE } else { Form::ZERO }], true);
                break;
            }
            if (0..parts.len()).any(|other| other != place && self.within(head, part, parts[other])) {
                parts.remove(place);
                is_changed = true;
            } else if self.head(part) == head.dual()
                && let Some(&inner) = self.parts(part).iter().find(|&&inner| self.within(head, inner, whole))
            {
                (parts[place], is_changed) = (inner, true);
            }
        }
        let result = if is_changed { self.make(head, &parts) } else { whole };
        self.simplified.insert(whole, result);
        result
    }

    pub fn not(&mut self, form: Form) -> Form {
        if let Some(&known) = self.complements.get(&form) {
            return known;
        }
        let result = match self.head(form) {
            head @ (Head::Meet | Head::Join) => {
                let mut parts: Vec<_> = self.parts(form).iter().map(|&part| self.not(part)).collect();
                parts.sort();
                self.intern(head.dual(), &parts)
            }
            _ => self.intern(Head::Not, &[form]),
        };
        self.complements.extend([(form, result), (result, form)]);
        result
    }

    /// Whether `part` adds nothing to `whole` in a join, or in a meet.
    pub fn within(&mut self, head: Head, part: Form, whole: Form) -> bool {
        if head == Head::Join { self.le(part, whole) } else { self.le(whole, part) }
    }

    /// Whether `low <= high` by the silent laws.
    pub fn le(&mut self, low: Form, high: Form) -> bool {
        if low == high {
            return true;
        }
        self.work += COMPARING;
        let heads = [low, high].map(|side| self.head(side));
        if heads.iter().all(|head| matches!(head, Head::Variable(_) | Head::Not | Head::Named(_))) {
            return false;
        }
        if let Some(&known) = self.order.get(&[low, high]) {
            return known;
        }
        let (lows, highs) = (self.parts(low), self.parts(high));
        let result = match heads {
            [Head::Join, _] => lows.iter().all(|&part| self.le(part, high)),
            [_, Head::Meet] => highs.iter().all(|&part| self.le(low, part)),
            [Head::Residuum, Head::Residuum] => self.le(highs[0], lows[0]) && self.le(lows[1], highs[1]),
            [left, right] => {
                (matches!(left, Head::Meet | Head::Product) && lows.iter().any(|&part| self.le(part, high)))
                    || (right == Head::Join && highs.iter().any(|&part| self.le(low, part)))
                    || (heads == [Head::Product; 2] && self.cover(&lows, &highs).is_some())
            }
        };
        self.work += 2 * COMPARING;
        self.order.insert([low, high], result);
        result
    }

    /// The factors that are left once one below each of `wanted` is taken. The choice is greedy, equal ones first.
    pub fn cover(&mut self, factors: &[Form], wanted: &[Form]) -> Option<Vec<Form>> {
        let (mut left, mut open) = (factors.to_vec(), Vec::new());
        for &want in wanted {
            match left.iter().position(|&factor| factor == want) {
                Some(place) => _ = left.remove(place),
                None => open.push(want),
            }
        }
        for want in open {
            left.remove(left.iter().position(|&factor| self.le(factor, want))?);
        }
        Some(left)
    }

    /// `None` if the term is too large.
    pub fn of(&mut self, arena: &Arena, root: Term) -> Option<Form> {
        let mut open = vec![root];
        while let Some(&term) = open.last() {
            let arguments = arena.arguments(term);
            if let Some(&missing) = arguments.iter().find(|argument| !self.of_terms.contains_key(*argument)) {
                open.push(missing);
                continue;
            }
            open.pop();
            let parts: Vec<_> = arguments.iter().map(|argument| self.of_terms[argument]).collect();
            let head = match arena.node(term) {
                Node::Var(_) => Head::Variable(term),
                Node::Not(_) => Head::Not,
                Node::One | Node::Meet(_) => Head::Meet,
                Node::Zero | Node::Join(_) => Head::Join,
                Node::Product(_) => Head::Product,
                Node::Residuum(_) => Head::Residuum,
                Node::Op(symbol, _) => Head::Named(symbol),
            };
            let form = Some(self.make(head, &parts)).filter(|&form| self.size(form) <= SIZE_LIMIT)?;
            self.of_terms.insert(term, form);
        }
        Some(self.of_terms[&root])
    }

    /// Whether the term is its form but for the order of operands, their brackets and De Morgan's laws.
    fn is_plain(&self, arena: &Arena, term: Term) -> bool {
        let parts = || arena.arguments(term).iter().map(|argument| self.of_terms[argument]);
        let size = parts().fold(1, |sum, part| sum + self.size(part));
        matches!(arena.node(term), Node::Not(_)) || self.size(self.of_terms[&term]) == size
    }

    /// Records how these terms spell their subterms, so that a form is printed as the statement wrote it.
    pub fn adopt(&mut self, arena: &Arena, roots: &[Term]) {
        for term in arena.subterms(roots.iter().copied()) {
            let is_kept = |argument: &Term| self.spellings.get(&self.of_terms[argument]) == Some(argument);
            if self.is_plain(arena, term) && arena.arguments(term).iter().all(is_kept) {
                self.spellings.entry(self.of_terms[&term]).or_insert(term);
            }
        }
    }

    pub fn term(&mut self, arena: &mut Arena, form: Form) -> Term {
        if let Some(&known) = self.spellings.get(&form) {
            return known;
        }
        let parts: Vec<_> = self.parts(form).iter().map(|&part| self.term(arena, part)).collect();
        let term = match self.head(form) {
            Head::Variable(term) => term,
            Head::Not => arena.not(parts[0]),
            Head::Meet => arena.meet_all(parts),
            Head::Join => arena.join_all(parts),
            Head::Product => parts.into_iter().reduce(|a, b| arena.product(a, b)).unwrap_or(Term::ONE),
            Head::Residuum => arena.residuum(parts[0], parts[1]),
            Head::Named(symbol) => arena.op(symbol, &parts),
        };
        self.spellings.insert(form, term);
        term
    }
}
