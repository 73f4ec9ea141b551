//! Derived rules for products of lists, from the laws of residuated lattices.

use crate::{Builder, Fact};
use ortho_logic::{Law, Term};

/// The members of `list` whose bits are, or are not, set in `mask`.
pub fn select(list: &[Term], mask: u64, set: bool) -> Vec<Term> {
    list.iter().enumerate().filter(|(position, _)| (mask >> position & 1 == 1) == set).map(|(_, &term)| term).collect()
}

impl Builder {
    fn terms(&self, fact: Fact) -> [Term; 2] {
        self.sides(fact).map(|side| side.term())
    }

    /// `1 * a * b * ...`
    pub fn product_of(&mut self, list: &[Term]) -> Term {
        list.iter().fold(Term::ONE, |product, &factor| self.arena().product(product, factor))
    }

    /// `a * b <= b * a`
    pub fn commute(&mut self, a: Term, b: Term) -> Fact {
        self.law(Law::Commutative, &[a, b], 0, &[])
    }

    /// From `a <= b` to `a * factor <= b * factor`.
    pub fn times_right(&mut self, fact: Fact, factor: Term) -> Fact {
        let [a, b] = self.terms(fact);
        self.law(Law::Monotone, &[a, b, factor], 0, &[fact])
    }

    /// From `a <= b` to `factor * a <= factor * b`.
    pub fn times_left(&mut self, factor: Term, fact: Fact) -> Fact {
        let [a, b] = self.terms(fact);
        let links = [self.commute(factor, a), self.times_right(fact, factor), self.commute(b, factor)];
        self.chain(&links)
    }

    /// `a * b <= b`
    pub fn drop_left(&mut self, a: Term, b: Term) -> Fact {
        let top = self.join(a, Term::ONE, &[]);
        let links = [self.times_right(top, b), self.commute(Term::ONE, b), self.law(Law::Unit, &[b], 0, &[])];
        self.chain(&links)
    }

    /// `(a -> b) * a <= b`
    pub fn modus_ponens(&mut self, a: Term, b: Term) -> Fact {
        let arrow = self.arena().residuum(a, b);
        let same = self.reflexive(arrow)[0];
        self.law(Law::Uncurry, &[arrow, a, b], 0, &[same])
    }

    /// From `context * a <= c` to `a <= context -> c`.
    pub fn isolate(&mut self, context: Term, a: Term, fact: Fact) -> Fact {
        let links = [self.commute(a, context), fact];
        let swapped = self.chain(&links);
        self.law(Law::Curry, &[a, context, self.terms(fact)[1]], 0, &[swapped])
    }

    /// The product of `list` is below that of the members outside `mask` times that of those in it.
    pub fn split(&mut self, list: &[Term], mask: u64) -> Fact {
        let start = (mask.trailing_zeros() as usize).min(list.len());
        let (mut rest, mut chosen) = (self.product_of(&list[..start]), Term::ONE);
        let mut fact = self.law(Law::Unit, &[rest], 1, &[]);
        for (position, &factor) in list.iter().enumerate().skip(start) {
            let mut links = vec![self.times_right(fact, factor)];
            if mask >> position & 1 == 1 {
                links.push(self.law(Law::Associative, &[rest, chosen, factor], 0, &[]));
                chosen = self.arena().product(chosen, factor);
            } else {
                let swapped = self.commute(rest, chosen);
                links.extend([
                    self.times_right(swapped, factor),
                    self.law(Law::Associative, &[chosen, rest, factor], 0, &[]),
                ]);
                rest = self.arena().product(rest, factor);
                links.push(self.commute(chosen, rest));
            }
            fact = self.chain(&links);
        }
        fact
    }

    /// Replaces the members in `mask` by one last factor, given that their product is below it.
    pub fn replace(&mut self, list: &[Term], mask: u64, fact: Fact) -> Fact {
        let rest = self.product_of(&select(list, mask, false));
        let links = [self.split(list, mask), self.times_left(rest, fact)];
        self.chain(&links)
    }

    /// Moves one member of the list to its end.
    pub fn focus(&mut self, list: &[Term], position: usize) -> Fact {
        if position + 1 == list.len() {
            let product = self.product_of(list);
            return self.reflexive(product)[0];
        }
        let alone = self.drop_left(Term::ONE, list[position]);
        self.replace(list, 1 << position, alone)
    }
}
