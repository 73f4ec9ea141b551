//! Interned forms: joins of any number of literals, variables, and applications.

use ortho_logic::{Index, Lit, Operator, Signed, Term};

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
    /// For each form, the first form that has it as its newest item, or 0. That one is found here without hashing.
    users: Vec<u32>,
    others: Index,
}

impl Default for Forms {
    fn default() -> Self {
        Self { forms: vec![(Head::Zero, 0)], items: Vec::new(), users: vec![0], others: Index::default() }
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
        self.users.push(0);
        self.forms.push((head, self.items.len() as u32));
        Lit::of(self.forms.len() - 1)
    }

    pub fn intern(&mut self, head: Head, items: &[Lit]) -> Lit {
        let Self { forms, items: all, users, others } = self;
        let is_it =
            |form: usize| forms[form].0 == head && all[forms[form - 1].1 as usize..forms[form].1 as usize] == *items;
        let slot = items.iter().max().map(|newest| &mut users[newest.entry()]);
        let form = others.number_by(slot, (head, items), is_it, forms.len());
        if form == self.len() { self.push(head, items) } else { Lit::of(form) }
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

/// The term of a literal, given that of each form.
pub fn term_of(terms: &[Signed], lit: Lit) -> Signed {
    terms[lit.entry()].negated_if(lit.is_negated())
}
