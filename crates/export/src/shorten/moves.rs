//! The terms that one law, or one given relation, makes of a term.

use super::chain::Given;
use super::forms::{Form, Forms, Head};
use hashbrown::HashMap;
use ortho_logic::Law;
use std::rc::Rc;

pub const RESIDUATION: &str = "residuation";
pub const MODUS_PONENS: &str = "modus ponens";
pub const FOULIS_HOLLAND: &str = "Foulis-Holland theorem";
const PRODUCT_OVER_JOIN: &str = "product over join";

pub const ORTHOMODULAR: &str = "orthomodular law";
pub const MODULAR: &str = "modular law";
pub const DISTRIBUTIVE: &str = "distributive law";
const DIVISIBILITY: &str = "divisibility";
const DOUBLE_NEGATION: &str = "double negation";
const IDEMPOTENCE: &str = "idempotence";

/// What a reason calls a law, if the calculations know it.
pub fn name(law: Law) -> Option<&'static str> {
    const NAMES: [(Law, &str); 10] = [
        (Law::Orthomodular, ORTHOMODULAR),
        (Law::Modular, MODULAR),
        (Law::Distributive, DISTRIBUTIVE),
        (Law::Prelinear, "prelinearity"),
        (Law::Divisible, DIVISIBILITY),
        (Law::Involutive, DOUBLE_NEGATION),
        (Law::Idempotent, IDEMPOTENCE),
        (Law::Curry, RESIDUATION),
        (Law::Uncurry, RESIDUATION),
        (Law::Monotone, "monotonicity"),
    ];
    NAMES.iter().find(|entry| entry.0 == law).map(|entry| entry.1)
}

/// Whether a rewrite gives an equal, a greater or a smaller term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    Equal,
    Up,
    Down,
}

impl Sense {
    pub fn reversed(self) -> Self {
        match self {
            Self::Equal => Self::Equal,
            Self::Up => Self::Down,
            Self::Down => Self::Up,
        }
    }
}

/// A set of givens, by their positions.
pub type GivenSet = u64;

#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub to: Form,
    pub sense: Sense,
    pub law: Option<&'static str>,
    pub cited: GivenSet,
}

pub struct Moves<'a> {
    pub forms: &'a mut Forms,
    /// Each given as `low <= high`, with its converse if it is an equation, and with their contrapositives.
    pub(super) facts: Vec<(Form, Form, bool, GivenSet)>,
    pub(super) commuting: HashMap<[Form; 2], Option<GivenSet>>,
    known: HashMap<Form, Rc<[Move]>>,
}

pub fn without(parts: &[Form], places: &[usize]) -> Vec<Form> {
    parts.iter().enumerate().filter(|part| !places.contains(&part.0)).map(|part| *part.1).collect()
}

impl<'a> Moves<'a> {
    /// There are at most 64 givens. The pairs commute, by those that they cite.
    pub(super) fn new(forms: &'a mut Forms, givens: &[Given], pairs: &[([Form; 2], GivenSet)]) -> Self {
        let mut facts = Vec::new();
        for (place, &Given { low, high, is_equal, .. }) in givens.iter().enumerate() {
            let mut sides = vec![[low, high]];
            sides.extend(is_equal.then_some([high, low]));
            if forms.theory.has_complement() {
                sides.extend(sides.clone().into_iter().map(|[low, high]| [forms.not(high), forms.not(low)]));
            }
            facts.extend(sides.into_iter().map(|[low, high]| (low, high, is_equal, 1 << place)));
        }
        let mut moves = Self { forms, facts, commuting: HashMap::new(), known: HashMap::new() };
        for &([a, b], cited) in pairs {
            let pair = moves.unsigned(a, b);
            moves.commuting.insert(pair, Some(cited));
        }
        moves
    }

    /// The moves at every place of a term.
    pub fn of(&mut self, term: Form) -> Rc<[Move]> {
        if let Some(known) = self.known.get(&term) {
            return known.clone();
        }
        let (head, parts, mut found) = (self.forms.head(term), self.forms.parts(term), Vec::new());
        self.by_givens(term, &mut found);
        self.distribute(term, &mut found);
        if self.forms.theory.is_residuated() {
            self.by_residuation(term, &mut found);
        }
        // The facts hold their contrapositives, so only an operation under a complement has more to offer.
        let is_literal = head == Head::Not && self.forms.parts(parts[0]).is_empty();
        for place in (0..parts.len()).filter(|_| !is_literal) {
            let mut changed = parts.to_vec();
            for &inner in self.of(parts[place]).iter() {
                let sense = match head {
                    Head::Named(_) if inner.sense != Sense::Equal => continue,
                    Head::Not => inner.sense.reversed(),
                    Head::Residuum if place == 0 => inner.sense.reversed(),
                    _ => inner.sense,
                };
                changed[place] = inner.to;
                found.push(Move { to: self.forms.make(head, &changed), sense, ..inner });
            }
        }
        found.retain(|step| step.to != term);
        found.sort_by_key(|step| (step.to, step.sense as u8, step.cited.count_ones()));
        found.dedup_by_key(|step| (step.to, step.sense));
        self.known.entry(term).or_insert(found.into()).clone()
    }

    fn by_givens(&mut self, term: Form, found: &mut Vec<Move>) {
        let (head, parts, forms) = (self.forms.head(term), self.forms.parts(term), &mut *self.forms);
        for &(low, high, is_equal, cited) in &self.facts {
            // Each half is the dual of the other.
            for (outer, from, to, sense) in [(Head::Meet, low, high, Sense::Up), (Head::Join, high, low, Sense::Down)] {
                let mut add = |to, sense| found.push(Move { to, sense, law: None, cited });
                let exact = if is_equal { Sense::Equal } else { sense };
                if term == from {
                    add(to, exact);
                    continue;
                }
                // Every term is below 1, which is no reason to rewrite it.
                let is_bound = from <= Form::ONE;
                if forms.within(outer, from, term) && !is_bound {
                    add(to, sense);
                    if head == outer {
                        add(forms.make(outer, &[term, to]), Sense::Equal);
                    }
                }
                if matches!(head, Head::Meet | Head::Join | Head::Product) && forms.head(from) == head && !is_bound {
                    let wanted = forms.parts(from);
                    let rest = match head {
                        Head::Product if sense == Sense::Up => forms.cover(&parts, &wanted),
                        _ if wanted.iter().all(|want| parts.contains(want)) => forms.cover(&parts, &wanted),
                        _ => None,
                    };
                    if let Some(rest) = rest {
                        let is_exact = forms.make(head, &[&rest[..], &[from]].concat()) == term;
                        if is_exact || sense == Sense::Up {
                            add(forms.make(head, &[&rest[..], &[to]].concat()), if is_exact { exact } else { sense });
                        }
                    }
                }
                for place in (0..parts.len()).filter(|_| head == outer) {
                    if forms.within(outer, parts[place], to) {
                        let rest = forms.make(outer, &without(&parts, &[place]));
                        if forms.within(outer, from, rest) {
                            add(rest, Sense::Equal);
                        }
                    }
                }
            }
        }
    }

    fn by_residuation(&mut self, term: Form, found: &mut Vec<Move>) {
        let (head, parts, forms) = (self.forms.head(term), self.forms.parts(term), &mut *self.forms);
        let (theory, product) = (forms.theory, forms.product);
        let mut add = |to, sense, law| found.push(Move { to, sense, law: Some(law), cited: 0 });
        if let (Head::Residuum, &[from, to]) = (head, &parts[..]) {
            if forms.le(from, to) {
                add(Form::ONE, Sense::Equal, RESIDUATION);
            }
            add(to, if from == Form::ONE { Sense::Equal } else { Sense::Down }, RESIDUATION);
            let (factors, wanted) = (forms.operands(product, to), forms.operands(product, from));
            if let Some(rest) =
                forms.cover(&factors, &wanted).filter(|_| wanted.iter().all(|want| factors.contains(want)))
            {
                let rest = forms.make(product, &rest);
                if forms.make(product, &[rest, from]) == to {
                    add(rest, Sense::Down, RESIDUATION);
                }
            }
            if let (Head::Residuum, &[inner, Form::ZERO], Form::ZERO) = (forms.head(from), &forms.parts(from)[..], to) {
                let is_involutive = theory.obeys(Law::Involutive);
                add(
                    inner,
                    if is_involutive { Sense::Equal } else { Sense::Down },
                    if is_involutive { DOUBLE_NEGATION } else { RESIDUATION },
                );
            }
        }
        let is_divisible = theory.obeys(Law::Divisible) && product == Head::Product;
        for place in 0..parts.len() {
            let (part, others) = (parts[place], without(&parts, &[place]));
            let with = |forms: &mut Forms, rest: &[Form], new| forms.make(head, &[rest, &[new]].concat());
            if head == Head::Meet && is_divisible {
                let rest = forms.make(head, &others);
                for [first, second] in [[part, rest], [rest, part]] {
                    let arrow = forms.make(Head::Residuum, &[first, second]);
                    add(forms.make(product, &[first, arrow]), Sense::Equal, DIVISIBILITY);
                }
            }
            match (head == product, forms.head(part), &forms.parts(part)[..]) {
                (true, Head::Residuum, &[from, to]) if product == Head::Meet => {
                    let rest = forms.make(head, &others);
                    if forms.le(rest, from) {
                        add(with(forms, &others, to), Sense::Equal, MODUS_PONENS);
                    }
                }
                (true, Head::Residuum, &[from, to]) => {
                    let (wanted, all) = (forms.operands(product, from), forms.make(product, &others));
                    let mut rests = Vec::from_iter(forms.cover(&others, &wanted));
                    let singles = (0..others.len()).filter(|&other| forms.le(others[other], from));
                    rests.extend(singles.map(|other| without(&others, &[other])));
                    rests.extend((rests.is_empty() && forms.le(all, from)).then(Vec::new));
                    for rest in rests {
                        add(with(forms, &rest, to), Sense::Up, MODUS_PONENS);
                        if is_divisible && with(forms, &rest, from) == all {
                            let meet = forms.make(Head::Meet, &[from, to]);
                            add(with(forms, &rest, meet), Sense::Equal, DIVISIBILITY);
                        }
                    }
                }
                (true, Head::Join, joinands) if product == Head::Product || !theory.obeys(Law::Distributive) => {
                    let products: Vec<_> = joinands.iter().map(|&joinand| with(forms, &others, joinand)).collect();
                    add(forms.make(Head::Join, &products), Sense::Equal, PRODUCT_OVER_JOIN);
                }
                _ => {}
            }
            if head == Head::Product && theory.obeys(Law::Idempotent) && others.contains(&part) {
                add(forms.make(head, &others), Sense::Equal, IDEMPOTENCE);
            }
        }
    }
}
