//! Interned forms: joins of any number of literals, variables, and applications.

use crate::term::{Lit, Operator, Term};
use hashbrown::{DefaultHashBuilder, HashTable};
use std::hash::BuildHasher;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Zero,
    Var(Term),
    Apply(Operator),
    /// Of two or more literals, sorted, none a constant or itself a join. Negated, it is a meet.
    Join,
}

/// Each form comes after its items.
pub struct Forms {
    /// A form's head, and where its items end.
    forms: Vec<(Head, u32)>,
    items: Vec<Lit>,
    /// Forms with 32 bits of their hashes, so that growing the table does not read them again.
    table: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

impl Default for Forms {
    fn default() -> Self {
        Self { forms: vec![(Head::Zero, 0)], items: Vec::new(), table: HashTable::new(), hasher: Default::default() }
    }
}

impl Forms {
    pub fn len(&self) -> usize {
        self.forms.len()
    }

    pub fn bytes(&self) -> usize {
        // A proof or a printed form takes about a term for each item.
        24 * self.forms.len() + 32 * self.items.len()
    }

    #[inline]
    pub fn head(&self, form: usize) -> Head {
        self.forms[form].0
    }

    #[inline]
    pub fn items(&self, form: usize) -> &[Lit] {
        &self.items[self.forms[form.saturating_sub(1)].1 as usize..self.forms[form].1 as usize]
    }

    #[inline]
    pub fn is_join(&self, lit: Lit) -> bool {
        !lit.is_negated() && self.head(lit.entry()) == Head::Join
    }

    /// Appends a form that is known to be new, and that nobody will look up.
    pub fn push(&mut self, head: Head, items: &[Lit]) -> Lit {
        self.items.extend(items);
        self.forms.push((head, self.items.len() as u32));
        Lit::of(self.forms.len() - 1)
    }

    pub fn intern(&mut self, head: Head, items: &[Lit]) -> Lit {
        let short = self.hasher.hash_one((head, items)) as u32;
        let spread = |short: u32| u64::from(short).wrapping_mul(0x1_0000_0001);
        let same = |&(form, hash): &(u32, u32)| {
            hash == short && self.head(form as usize) == head && self.items(form as usize) == items
        };
        if let Some(&(form, _)) = self.table.find(spread(short), same) {
            return Lit::of(form as usize);
        }
        self.table.insert_unique(spread(short), (self.forms.len() as u32, short), |entry| spread(entry.1));
        self.push(head, items)
    }

    /// Appends the joinands of `lit`: none for 0, the items of a join, else itself.
    #[inline]
    pub fn flatten_into(&self, lit: Lit, out: &mut Vec<Lit>) {
        if self.is_join(lit) {
            out.extend(self.items(lit.entry()));
        } else if lit != Lit::ZERO {
            out.push(lit);
        }
    }

    /// The join of sorted, distinct and flattened literals.
    pub fn join(&mut self, items: &[Lit]) -> Lit {
        match *items {
            [] => Lit::ZERO,
            [only] | [only @ Lit::ONE, ..] => only,
            _ => self.intern(Head::Join, items),
        }
    }

    /// Which forms `roots` contain.
    pub fn reachable(&self, roots: impl IntoIterator<Item = Lit>) -> Vec<bool> {
        let mut reached = vec![false; self.len()];
        roots.into_iter().for_each(|root| reached[root.entry()] = true);
        for form in (0..self.len()).rev() {
            if reached[form] {
                self.items(form).iter().for_each(|item| reached[item.entry()] = true);
            }
        }
        reached
    }
}
