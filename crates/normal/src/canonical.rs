//! Forms renumbered by their structure, so that the printed term depends on the form alone.

use super::forms::{Forms, Head, term_of};
use ortho_logic::{Arena, Lit, Operator, Signed, Term};

pub struct Canonical {
    /// Ordered by height, then by head and name, then by items.
    forms: Forms,
    /// The new literal of each old form. Terms are built in this order, which keeps parts near their wholes.
    places: Vec<Lit>,
}

impl Canonical {
    pub(super) fn new(old: &Forms, arena: &Arena) -> Self {
        let mut heights = vec![0u32; old.len()];
        for form in 1..old.len() {
            heights[form] = 1 + old.items(form).iter().map(|item| heights[item.entry()]).max().unwrap_or(0);
        }
        let mut order: Vec<(u32, u32)> = heights.into_iter().zip(0..).skip(1).collect();
        order.sort();
        let head_key = |head: Head| {
            let (kind, name) = match head {
                Head::Var(term) => (0, arena.name_of(term)),
                Head::Apply(Operator::Named(symbol)) => (1, arena.name(symbol)),
                Head::Apply(Operator::Product) => (2, ""),
                Head::Apply(Operator::Residuum) => (3, ""),
                Head::Zero | Head::Join => (4, ""),
            };
            (kind, name.len(), name)
        };
        let mut new = Self { forms: Forms::default(), places: vec![Lit::ZERO; old.len()] };
        let (mut items, mut level) = (Vec::new(), Vec::new());
        for peers in order.chunk_by(|a, b| a.0 == b.0) {
            items.clear();
            for &(_, form) in peers {
                let (start, head) = (items.len(), old.head(form as usize));
                items.extend(old.items(form as usize).iter().map(|&item| new.place(item)));
                // The first two items, or the first letters, settle most comparisons.
                let mut prefix = 0;
                if head == Head::Join {
                    items[start..].sort_unstable();
                    prefix = u64::from(items[start].0) << 32 | u64::from(items[start + 1].0);
                } else if let Head::Var(term) = head {
                    let name = arena.name_of(term).bytes();
                    let letters = [name.len().min(255) as u8].into_iter().chain(name).chain([0; 7]).take(8);
                    prefix = letters.fold(0, |prefix, letter| prefix << 8 | u64::from(letter));
                }
                level.push((prefix, head, start..items.len(), form));
            }
            let rest = |entry: &(u64, Head, std::ops::Range<usize>, u32)| (head_key(entry.1), &items[entry.2.clone()]);
            level.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| rest(a).cmp(&rest(b))));
            for (_, head, range, form) in level.drain(..) {
                new.places[form as usize] = new.forms.push(head, &items[range]);
            }
        }
        new
    }

    fn place(&self, old: Lit) -> Lit {
        old.under(&self.places)
    }

    /// A term for each old form. The checker identifies it with the one from [`Canonical::terms`].
    pub(super) fn representatives(&self, arena: &mut Arena) -> Vec<Signed> {
        let mut terms = vec![Signed::ZERO; self.forms.len()];
        for form in self.places.iter().map(|place| place.entry()) {
            let items = self.forms.items(form).iter().map(|&item| term_of(&terms, item));
            let term = match self.forms.head(form) {
                Head::Var(term) => term.into(),
                Head::Apply(operator) => {
                    let arguments: Vec<_> = items.map(|item| arena.unsigned(item)).collect();
                    arena.apply(operator, &arguments).into()
                }
                Head::Zero | Head::Join => items.reduce(|a, b| arena.signed_join(a, b)).unwrap_or(Signed::ZERO),
            };
            terms[form] = term;
        }
        self.places.iter().map(|&place| term_of(&terms, place)).collect()
    }

    /// The terms of old literals, with complements on variables and operations only.
    pub fn terms(&self, arena: &mut Arena, roots: &[Lit]) -> Vec<Term> {
        let forms = &self.forms;
        let parts = |lit: Lit| {
            let inherited = lit.is_negated() && forms.head(lit.entry()) == Head::Join;
            forms.items(lit.entry()).iter().map(move |item| item.negated_if(inherited))
        };
        let literals = || self.places.iter().flat_map(|&place| [place, !place]);
        let mut wanted = vec![false; 2 * forms.len()];
        roots.iter().for_each(|&root| wanted[self.place(root).index()] = true);
        for lit in literals().rev() {
            if wanted[lit.index()] {
                parts(lit).for_each(|part| wanted[part.index()] = true);
            }
        }
        let mut terms = vec![Term::ZERO; wanted.len()];
        for lit in literals().filter(|lit| wanted[lit.index()]) {
            let parts = parts(lit).map(|part| terms[part.index()]);
            let signed = |term: Term| Signed::from(term).negated_if(lit.is_negated());
            let term = match forms.head(lit.entry()) {
                Head::Zero | Head::Join if lit.is_negated() => arena.meet_all(parts).into(),
                Head::Zero | Head::Join => arena.join_all(parts).into(),
                Head::Var(term) => signed(term),
                Head::Apply(operator) => signed(arena.apply(operator, &parts.collect::<Vec<_>>())),
            };
            terms[lit.index()] = arena.unsigned(term);
        }
        roots.iter().map(|&root| terms[self.place(root).index()]).collect()
    }
}
