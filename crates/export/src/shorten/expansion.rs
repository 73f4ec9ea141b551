//! The last resort in a distributive lattice: multiply both sides out.
//!
//! Without hypotheses, a join of meets is below a meet of joins only if the silent laws show it.

use super::chain::{Chain, Ground, Link};
use super::draft::Draft;
use super::forms::{Form, Forms, Head, SIZE_LIMIT};
use super::moves::DISTRIBUTIVE;
use ortho_logic::{Clause, Formula, Law};

/// A shorter proof says more than multiplying out does.
const LONG: usize = 12;
/// A side with more terms is of no use to a reader.
const TERM_LIMIT: usize = 24;

impl Forms {
    /// As a join of meets if `outer` is the join, or the dual.
    fn expanded(&mut self, outer: Head, form: Form) -> Option<Form> {
        let head = Some(self.head(form)).filter(|head| matches!(head, Head::Meet | Head::Join));
        let Some(head) = head else { return Some(form) };
        let mut whole = self.make(head, &[]);
        for &part in self.parts(form).iter() {
            let part = self.expanded(outer, part)?;
            let [first, second] = [whole, part].map(|form| self.operands(outer, form));
            let pairs = first.iter().flat_map(|&a| second.iter().map(move |&b| [a, b]));
            let terms =
                if head == outer { vec![whole, part] } else { pairs.map(|pair| self.make(head, &pair)).collect() };
            whole = self.make(outer, &terms);
            if self.operands(outer, whole).len() > TERM_LIMIT || self.size(whole) > SIZE_LIMIT {
                return None;
            }
        }
        Some(whole)
    }

    fn multiplied_out(&mut self, [low, high]: [Form; 2]) -> Option<Chain> {
        let link = |to| Link { to, is_equal: true, grounds: [Ground::Law(DISTRIBUTIVE)].into() };
        let heads = [[Head::Join; 2], [Head::Meet; 2], [Head::Join, Head::Meet]];
        heads.into_iter().find_map(|heads| {
            let (left, right) = (self.expanded(heads[0], low)?, self.expanded(heads[1], high)?);
            let mut chain = self.le(left, right).then(|| Chain::at(low))?;
            chain.push(self, link(left));
            chain.rise(self, right);
            chain.push(self, link(high));
            Some(chain)
        })
    }
}

impl Draft {
    pub(super) fn multiply_out(&mut self, goal: &Clause) {
        for (place, relation) in goal.claim.conjuncts().into_iter().enumerate() {
            if !self.forms.theory.obeys(Law::Distributive) || self.length().0 <= LONG {
                return;
            }
            let old = &self.claims[self.results[place][0]];
            let ([low, high], is_equation) = ([old.from, old.end()], matches!(relation, Formula::Eq(..)));
            let Some(forth) = self.forms.multiplied_out([low, high]) else { continue };
            let back = (is_equation && !forth.is_equal()).then(|| self.forms.multiplied_out([high, low]));
            if let Some(chains) = [Some(forth)].into_iter().chain(back).collect::<Option<Vec<_>>>() {
                let result = chains.into_iter().map(|chain| self.claim(chain)).collect();
                self.offer_result(place, result);
            }
        }
    }
}
