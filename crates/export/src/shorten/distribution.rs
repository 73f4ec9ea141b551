//! Moves that multiply out or take out a factor, where the distributive law, the modular law or the theorem of
//! Foulis and Holland allows it.

use super::forms::{Form, Head};
use super::moves::{DISTRIBUTIVE, FOULIS_HOLLAND, GivenSet, MODULAR, Move, Moves, ORTHOMODULAR, Sense, without};
use ortho_logic::Law;

impl Moves<'_> {
    /// What shows that `part` adds nothing to `whole` in a join, or in a meet.
    fn within(&mut self, head: Head, part: Form, whole: Form) -> Option<GivenSet> {
        let ([low, high], forms) = (if head == Head::Join { [part, whole] } else { [whole, part] }, &mut *self.forms);
        if forms.le(low, high) {
            return Some(0);
        }
        self.facts.iter().find(|fact| forms.le(low, fact.0) && forms.le(fact.1, high)).map(|fact| fact.3)
    }

    /// The same for all pairs that commute if these two do.
    pub(super) fn unsigned(&mut self, a: Form, b: Form) -> [Form; 2] {
        let [a, b] = [a, b].map(|side| side.min(self.forms.not(side)));
        [a.min(b), a.max(b)]
    }

    /// Comparable terms commute, and what commutes with some terms commutes with their meet and their join.
    fn commute(&mut self, a: Form, b: Form) -> Option<GivenSet> {
        let pair @ [a, b] = self.unsigned(a, b);
        if let Some(&known) = self.commuting.get(&pair) {
            return known;
        }
        let [not_a, not_b] = pair.map(|side| self.forms.not(side));
        let comparisons = [[a, b], [b, a], [a, not_b], [not_a, b]];
        let mut ways: Vec<_> =
            comparisons.into_iter().filter_map(|[low, high]| self.within(Head::Join, low, high)).collect();
        for [one, other] in [[a, b], [b, a]] {
            if matches!(self.forms.head(other), Head::Meet | Head::Join) && !ways.contains(&0) {
                ways.extend(
                    self.forms.parts(other).iter().try_fold(0, |all, &part| Some(all | self.commute(one, part)?)),
                );
            }
        }
        let best = ways.into_iter().min_by_key(|cited| cited.count_ones());
        self.commuting.insert(pair, best);
        best
    }

    /// Why `x & (y | z) = (x & y) | (x & z)`, where `head` is the meet; or the dual.
    fn distributes(&mut self, head: Head, [x, y, z]: [Form; 3]) -> Option<(&'static str, GivenSet)> {
        let theory = self.forms.theory;
        if theory.obeys(Law::Distributive) {
            return Some((DISTRIBUTIVE, 0));
        }
        let mut ways = Vec::new();
        for [below, other] in [[y, z], [z, y]] {
            let is_orthomodular = theory.obeys(Law::Orthomodular) && self.forms.not(x) == other;
            if is_orthomodular || theory.obeys(Law::Modular) {
                let law = if is_orthomodular { ORTHOMODULAR } else { MODULAR };
                ways.extend(self.within(head.dual(), below, x).map(|cited| (law, cited)));
            }
        }
        if theory.obeys(Law::Orthomodular) {
            let [xy, xz, yz] = [[x, y], [x, z], [y, z]].map(|[a, b]| self.commute(a, b));
            ways.extend(
                [[xy, xz], [xy, yz], [xz, yz]].into_iter().filter_map(|[a, b]| Some((FOULIS_HOLLAND, a? | b?))),
            );
        }
        ways.into_iter().min_by_key(|way| way.1.count_ones())
    }

    pub(super) fn distribute(&mut self, term: Form, found: &mut Vec<Move>) {
        let (head, parts, theory) = (self.forms.head(term), self.forms.parts(term), self.forms.theory);
        let has_law = [Law::Distributive, Law::Modular, Law::Orthomodular].iter().any(|&law| theory.obeys(law));
        if !has_law || !matches!(head, Head::Meet | Head::Join) {
            return;
        }
        for place in 0..parts.len() {
            if self.forms.head(parts[place]) != head.dual() {
                continue;
            }
            let others = without(&parts, &[place]);
            self.multiply(head, &others, parts[place], &[], found);
            for other in (0..others.len()).filter(|_| others.len() > 1) {
                self.multiply(head, &others[other..=other], parts[place], &without(&others, &[other]), found);
            }
            for other in 0..place {
                self.factor(head, [parts[other], parts[place]], &without(&parts, &[other, place]), found);
            }
        }
    }

    /// Distributes `factors` over `sum`, beside the operands `rest`.
    fn multiply(&mut self, head: Head, factors: &[Form], sum: Form, rest: &[Form], found: &mut Vec<Move>) {
        let (inner, x, terms) = (head.dual(), self.forms.make(head, factors), self.forms.parts(sum));
        let mut add = |this: &mut Self, groups: &[Form], (law, cited): (&'static str, GivenSet)| {
            let products: Vec<_> = groups.iter().map(|&group| this.forms.make(head, &[x, group])).collect();
            // A group below the factor stays as it is.
            let kept = groups
                .iter()
                .zip(&products)
                .map(|(&group, &product)| this.within(inner, group, x).map_or((product, 0), |cited| (group, cited)));
            let (kept, more): (Vec<_>, Vec<_>) = kept.unzip();
            for (operands, cited) in [(products, cited), (kept, more.iter().fold(cited, |all, more| all | more))] {
                let sum = this.forms.make(inner, &operands);
                let to = this.forms.make(head, &[rest, &[sum]].concat());
                found.push(Move { to, sense: Sense::Equal, law: Some(law), cited });
            }
        };
        let theory = self.forms.theory;
        let mut groups: Vec<Vec<usize>> =
            (0..if terms.len() == 2 { 1 } else { terms.len() }).map(|place| vec![place]).collect();
        if terms.len() > 2 {
            groups.push((0..terms.len()).filter(|&place| self.within(inner, terms[place], x).is_some()).collect());
            if theory.obeys(Law::Distributive) {
                add(self, &terms, (DISTRIBUTIVE, 0));
            } else if theory.obeys(Law::Orthomodular) {
                let all = terms.iter().try_fold(0, |all, &term| Some(all | self.commute(x, term)?));
                all.into_iter().for_each(|cited| add(self, &terms, (FOULIS_HOLLAND, cited)));
                let not_x = self.forms.not(x);
                groups.push((0..terms.len()).filter(|&place| self.forms.within(inner, terms[place], not_x)).collect());
            }
        }
        for group in groups.iter().filter(|group| (1..terms.len()).contains(&group.len())) {
            let chosen: Vec<_> = group.iter().map(|&place| terms[place]).collect();
            let [y, z] = [chosen, without(&terms, group)].map(|parts| self.forms.make(inner, &parts));
            if let Some(reason) = self.distributes(head, [x, y, z]) {
                add(self, &[y, z], reason);
            }
        }
    }

    /// Takes what two operands have in common out of them, beside the operands `rest`.
    fn factor(&mut self, head: Head, pair: [Form; 2], rest: &[Form], found: &mut Vec<Move>) {
        let (inner, [first, second]) = (head.dual(), pair.map(|operand| self.forms.operands(head.dual(), operand)));
        let common: Vec<_> = first.iter().copied().filter(|operand| second.contains(operand)).collect();
        if common.is_empty() {
            return;
        }
        let remaining = |all: Vec<Form>| Vec::from_iter(all.into_iter().filter(|operand| !common.contains(operand)));
        let [x, y, z] =
            [common.clone(), remaining(first), remaining(second)].map(|parts| self.forms.make(inner, &parts));
        if let Some((law, cited)) = self.distributes(inner, [x, y, z]) {
            let sum = self.forms.make(head, &[y, z]);
            let product = self.forms.make(inner, &[x, sum]);
            let to = self.forms.make(head, &[rest, &[product]].concat());
            found.push(Move { to, sense: Sense::Equal, law: Some(law), cited });
        }
    }
}
