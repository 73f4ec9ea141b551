//! Chains of terms, in which each link is an equation or an inequality with its reasons.

use super::forms::{Form, Forms};
use std::collections::BTreeSet;

/// What a link rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ground {
    Law(&'static str),
    /// A position in [`super::Draft::names`].
    Named(usize),
    Axiom(usize),
    Lemma(usize),
    Hypothesis(usize),
    Claim(usize),
}

/// Empty for the silent laws.
pub type Grounds = BTreeSet<Ground>;

#[derive(Clone, Debug)]
pub struct Link {
    pub to: Form,
    pub is_equal: bool,
    pub grounds: Grounds,
}

/// Each term is below the next.
#[derive(Clone, Debug)]
pub struct Chain {
    pub from: Form,
    pub links: Vec<Link>,
}

impl Chain {
    pub fn at(from: Form) -> Self {
        Self { from, links: Vec::new() }
    }

    pub fn single(from: Form, to: Form, is_equal: bool, grounds: Grounds) -> Self {
        Self { from, links: vec![Link { to, is_equal, grounds }] }
    }

    pub fn end(&self) -> Form {
        self.links.last().map_or(self.from, |link| link.to)
    }

    pub fn is_equal(&self) -> bool {
        self.links.iter().all(|link| link.is_equal)
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = Form> {
        [self.from].into_iter().chain(self.links.iter().map(|link| link.to))
    }

    /// The links that need a reason.
    pub fn reasoned(&self) -> impl Iterator<Item = &Link> {
        self.links.iter().filter(|link| !link.grounds.is_empty())
    }

    pub fn cited(&self) -> impl Iterator<Item = usize> {
        let grounds = self.links.iter().flat_map(|link| &link.grounds);
        grounds.filter_map(|ground| if let Ground::Claim(claim) = ground { Some(*claim) } else { None })
    }

    /// Adds a link. If the silent laws lead there from an earlier term, what lies between was a detour.
    pub fn push(&mut self, forms: &mut Forms, link: Link) {
        let terms: Vec<_> = self.terms().collect();
        if let Some(place) = terms.iter().position(|&term| term == link.to) {
            return self.links.truncate(place);
        }
        match terms.iter().position(|&term| forms.le(term, link.to)) {
            Some(place) if !link.is_equal || place + 1 < terms.len() => {
                self.links.truncate(place);
                self.links.push(Link { to: link.to, is_equal: false, grounds: Grounds::new() });
            }
            _ => self.links.push(link),
        }
    }

    /// Goes on to a term that the silent laws put above the end.
    pub fn rise(&mut self, forms: &mut Forms, to: Form) {
        self.push(forms, Link { to, is_equal: false, grounds: Grounds::new() });
    }

    /// Goes on with `other`, whose start the silent laws put above the end.
    pub fn extend(&mut self, forms: &mut Forms, other: &Self) {
        self.rise(forms, other.from);
        other.links.iter().for_each(|link| self.push(forms, link.clone()));
    }

    /// The chain inside a context that keeps the order, or reverses it.
    pub fn inside(
        &self,
        forms: &mut Forms,
        is_reversed: bool,
        mut context: impl FnMut(&mut Forms, Form) -> Form,
    ) -> Self {
        let (mut terms, mut links): (Vec<_>, Vec<_>) =
            (self.terms().map(|term| context(forms, term)).collect(), self.links.iter().collect());
        if is_reversed {
            terms.reverse();
            links.reverse();
        }
        let mut chain = Self::at(terms[0]);
        terms[1..].iter().zip(links).for_each(|(&to, link)| chain.push(forms, Link { to, ..link.clone() }));
        chain
    }
}

/// A relation that a link may apply.
#[derive(Clone, Debug)]
pub struct Given {
    pub low: Form,
    pub high: Form,
    pub is_equal: bool,
    pub grounds: Grounds,
}
