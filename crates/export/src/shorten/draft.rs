//! A proof as chains that cite each other, and the edits that keep it a proof.

use super::chain::{Chain, Given, Ground};
use super::forms::{Form, Forms};
use ortho_logic::{Arena, Clause, Formula, Node, Term};
use ortho_support::meter::{Meter, Stop};

pub struct Draft {
    pub forms: Forms,
    pub claims: Vec<Chain>,
    /// For each conjunct of the statement's claim, its chain, or one for each direction.
    pub results: Vec<Vec<usize>>,
    /// The rules and laws that the proof used and of which nothing but the name is known here.
    pub names: Vec<String>,
    /// The hypotheses, and then the instances of laws that the proof used.
    pub(super) givens: Vec<Given>,
    /// The hypotheses of the form `a C b`.
    pub(super) commuting: Vec<([Form; 2], usize)>,
}

impl Draft {
    pub(super) fn read_statement(&mut self, arena: &mut Arena, goal: &Clause) -> Option<()> {
        let positive = |formula: &&Formula| formula.is_positive();
        let relations = [&goal.claim].into_iter().chain(&goal.hypotheses).flat_map(Formula::conjuncts).filter(positive);
        let terms: Vec<_> = relations.flat_map(Formula::terms).collect();
        terms.iter().try_for_each(|&term| self.forms.of(arena, term).map(drop))?;
        self.forms.adopt(arena, &terms);
        for (index, hypothesis) in goal.hypotheses.iter().enumerate() {
            for relation in hypothesis.conjuncts().into_iter().filter(positive) {
                let (low, high) = relation.inequalities()[0];
                let (low, high) = (self.forms.of(arena, low)?, self.forms.of(arena, high)?);
                let is_equal = matches!(relation, Formula::Eq(..)) || self.forms.le(high, low);
                self.givens.push(Given { low, high, is_equal, grounds: [Ground::Hypothesis(index)].into() });
                if let Some([a, b]) = commuting(arena, relation) {
                    self.commuting.push(([self.forms.of(arena, a)?, self.forms.of(arena, b)?], index));
                }
            }
        }
        Some(())
    }

    pub(super) fn pay(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        meter.spend(std::mem::take(&mut self.forms.work))
    }

    pub(super) fn claim(&mut self, chain: Chain) -> usize {
        self.claims.push(chain);
        self.claims.len() - 1
    }

    /// The claims that `roots` rest on and themselves, each after those that it cites. Those of `closed` are left out.
    pub(super) fn reached(&self, roots: impl IntoIterator<Item = usize>, closed: &[usize]) -> Vec<usize> {
        let (mut is_seen, mut order) = (vec![false; self.claims.len()], Vec::new());
        closed.iter().for_each(|&claim| is_seen[claim] = true);
        let mut open: Vec<_> = roots.into_iter().map(|root| (root, false)).collect();
        open.reverse();
        while let Some((claim, is_expanded)) = open.pop() {
            if is_expanded {
                order.push(claim);
            } else if !std::mem::replace(&mut is_seen[claim], true) {
                open.push((claim, true));
                let cited: Vec<_> = self.claims[claim].cited().collect();
                open.extend(cited.into_iter().rev().map(|cited| (cited, false)));
            }
        }
        order
    }

    /// The claims to print, in order.
    pub fn needed(&self) -> Vec<usize> {
        self.reached(self.results.concat(), &[])
    }

    /// The lines of the whole proof, and then the size of its terms.
    pub(super) fn length(&mut self) -> (usize, u32) {
        let (needed, conclusions) = (self.needed(), self.results.iter().filter(|result| result.len() > 1).count());
        self.forms.work += 100 * needed.len();
        let chains = || needed.iter().map(|&claim| &self.claims[claim]);
        let size = chains().flat_map(Chain::terms).fold(0u32, |sum, term| sum.saturating_add(self.forms.size(term)));
        (conclusions + chains().map(|chain| chain.links.len()).sum::<usize>(), size)
    }

    /// Takes other claims for a conjunct of the statement, if that makes the proof shorter.
    pub(super) fn offer_result(&mut self, place: usize, result: Vec<usize>) {
        let (before, old) = (self.length(), std::mem::replace(&mut self.results[place], result));
        if self.length() >= before {
            self.results[place] = old;
        }
    }

    /// Takes another chain for a claim, if that makes the proof shorter.
    pub(super) fn offer(&mut self, claim: usize, chain: Option<Chain>) {
        let Some(chain) = chain else { return };
        let (before, old) = (self.length(), std::mem::replace(&mut self.claims[claim], chain));
        if self.length() >= before {
            self.claims[claim] = old;
        }
    }

    /// Writes a claim that only one link cites, and restates, in the place of that link.
    pub(super) fn splice(&mut self) {
        let (needed, mut uses) = (self.needed(), vec![0; self.claims.len()]);
        let cited = needed.iter().flat_map(|&claim| self.claims[claim].cited());
        cited.chain(self.results.concat()).for_each(|claim| uses[claim] += 1);
        for claim in needed {
            let (old, mut links) = (&self.claims[claim], Vec::new());
            for (from, link) in old.terms().zip(&old.links) {
                match Vec::from_iter(&link.grounds)[..] {
                    [&Ground::Claim(cited)]
                        if let inner = &self.claims[cited]
                            && (uses[cited], inner.from, inner.end()) == (1, from, link.to)
                            && (inner.is_equal() || !link.is_equal) =>
                    {
                        links.extend_from_slice(&inner.links)
                    }
                    _ => links.push(link.clone()),
                }
            }
            self.claims[claim].links = links;
        }
    }
}

/// The terms of a relation that is written `a C b`.
fn commuting(arena: &Arena, relation: &Formula) -> Option<[Term; 2]> {
    let Formula::Eq(a, sum) = *relation else { return None };
    let Node::Join(parts) = arena.node(sum) else { return None };
    let [Node::Meet([first, b]), Node::Meet([second, not_b])] = parts.map(|part| arena.node(part)) else { return None };
    (first == a && second == a && arena.node(not_b) == Node::Not(b)).then_some([a, b])
}
