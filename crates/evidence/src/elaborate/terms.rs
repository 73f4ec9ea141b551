//! Finds the class of a term, and proves that the term equals the representative of that class.

use super::Elaborator;
use super::classes::{Shape, bottom_up};
use super::inference::Primitive::*;
use super::inference::{Cited, Judgement, Rule};
use hashbrown::HashMap;
use ortho_logic::{Lit, Node, Term};

impl Elaborator {
    /// What an abbreviation or a defined operation stands for.
    fn unfolded(&mut self, term: Term) -> Option<Term> {
        let Node::Op(symbol, _) = self.arena.node(term) else {
            return self.abbreviations.get(&term).map(|equation| equation.sides[1]);
        };
        let (head, body) = self.clauses.get(&Cited::Definition(symbol))?.claims[0].inequalities()[0];
        let values = self.arena.arguments(head).iter().copied().zip(self.arena.arguments(term).iter().copied());
        Some(self.arena.substituted(body, &Vec::from_iter(values)))
    }

    fn parts(&mut self, term: Term) -> Vec<Term> {
        self.unfolded(term).map_or_else(|| self.arena.arguments(term).to_vec(), |body| vec![body])
    }

    pub(super) fn literal(&mut self, root: Term) -> Lit {
        let open = |this: &mut Self, term| (!this.classes.of_term.contains_key(&term)).then(|| this.parts(term));
        bottom_up(self, root, open, |this, term| {
            let parts: Vec<_> = this.parts(term).iter().map(|part| this.classes.of_term[part]).collect();
            let (is_defined, Self { arena, classes, .. }) = (this.unfolded(term).is_some(), this);
            let lit = match (arena.node(term), arena.operator(term)) {
                _ if is_defined => parts[0],
                (_, Some(operator)) => classes.add(arena, Shape::Apply(operator, parts)),
                (Node::One, _) => Lit::ONE,
                (Node::Not(_), _) => !parts[0],
                (Node::Join(_), _) => classes.add(arena, Shape::Join([parts[0], parts[1]])),
                (Node::Meet(_), _) => !classes.add(arena, Shape::Join([!parts[0], !parts[1]])),
                _ => classes.add(arena, Shape::Leaf(term)),
            };
            classes.of_term.insert(term, lit);
        });
        self.classes.of_term[&root]
    }

    pub(super) fn complemented(&mut self, equal: Judgement) -> Judgement {
        let sides = equal.sides.map(|side| self.arena.not(side));
        self.inferences.congruent(&self.arena, sides, &[equal])
    }

    /// `t' = u`, where `t` and `u` represent a literal and its complement.
    pub(super) fn negation(&mut self, root: Lit) -> Judgement {
        let parts = |this: &Self, lit: Lit| {
            this.classes.joinands(Lit::of(lit.entry())).map(|parts| parts.map(|part| part.negated_if(lit.is_negated())))
        };
        let open = |this: &mut Self, lit| {
            (!this.negations.contains_key(&lit)).then(|| parts(this, lit).into_iter().flatten().collect())
        };
        bottom_up(self, root, open, |this, lit| {
            let (term, opposite) = (this.classes.term(lit), this.classes.term(!lit));
            let negated = this.arena.not(term);
            let involution = |this: &mut Self, inner: Term| {
                let once = this.arena.not(inner);
                let twice = this.inferences.apply([inner, this.arena.not(once)], Involution, &[inner], &[]);
                this.inferences.symmetric(twice)
            };
            let not_one =
                |this: &mut Self| this.inferences.apply([Term::ZERO, this.arena.not(Term::ONE)], NotOne, &[], &[]);
            let proof = match parts(this, lit).map(|parts| parts.map(|part| this.negations[&part])) {
                Some(arguments) => {
                    let inside =
                        this.arena.rebuild(this.arena.node(opposite), &arguments.map(|argument| argument.sides[0]));
                    let law = if lit.is_negated() { NotMeet } else { NotJoin };
                    let law = this.inferences.apply([inside, negated], law, this.arena.arguments(term), &[]);
                    let (first, second) = (
                        this.inferences.symmetric(law),
                        this.inferences.congruent(&this.arena, [inside, opposite], &arguments),
                    );
                    this.inferences.chain(EqualTransitive, first, second)
                }
                None if lit == Lit::ONE => {
                    let law = not_one(this);
                    this.inferences.symmetric(law)
                }
                None if lit == Lit::ZERO => {
                    let law = not_one(this);
                    let (first, second) = (this.complemented(law), involution(this, Term::ONE));
                    this.inferences.chain(EqualTransitive, first, second)
                }
                None if lit.is_negated() => involution(this, opposite),
                None => Judgement::trivial(negated),
            };
            this.negations.insert(lit, proof);
        });
        self.negations[&root]
    }

    /// The equation between a term and the representative of its class.
    pub(super) fn conversion(&mut self, root: Term) -> Judgement {
        let open = |this: &mut Self, term| (!this.conversions.contains_key(&term)).then(|| this.parts(term));
        bottom_up(self, root, open, |this, term| {
            let proof = this.convert(term);
            this.conversions.insert(term, proof);
        });
        self.conversions[&root]
    }

    /// The same, once the term's parts have theirs.
    fn convert(&mut self, term: Term) -> Judgement {
        let (lit, node) = (self.literal(term), self.arena.node(term));
        if let Some(body) = self.unfolded(term) {
            let unfolding = match node {
                Node::Op(symbol, _) => {
                    let (cited, arguments) = (Cited::Definition(symbol), self.arena.arguments(term));
                    let definition = &self.clauses[&cited];
                    let parameters: HashMap<_, _> =
                        self.arena.arguments(definition.claims[0].terms()[0]).iter().zip(arguments).collect();
                    let values = definition.variables.iter().map(|variable| *parameters[variable]).collect();
                    self.inferences.add([term, body], Rule::Instance(cited, 0), values, Vec::new())
                }
                _ => self.abbreviations[&term],
            };
            return self.inferences.chain(EqualTransitive, unfolding, self.conversions[&body]);
        }
        let arguments: Vec<_> = self.arena.arguments(term).iter().map(|argument| self.conversions[argument]).collect();
        let inner: Vec<_> = arguments.iter().map(|argument| argument.sides[1]).collect();
        let (middle, wanted) = (self.arena.rebuild(node, &inner), self.classes.term(lit));
        let first = self.inferences.congruent(&self.arena, [term, middle], &arguments);
        let second = match node {
            _ if middle == wanted => return first,
            Node::Not(_) => self.negation(!lit),
            Node::Join(_) => self.inferences.apply([middle, wanted], JoinCommutative, &inner, &[]),
            _ => self.inferences.apply([middle, wanted], MeetCommutative, &inner, &[]),
        };
        self.inferences.chain(EqualTransitive, first, second)
    }
}
