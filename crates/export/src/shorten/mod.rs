//! A proof by the rules of order as a few calculations.
//!
//! The steps are first restated as chains of terms, in which each link applies one law at one place. Then each
//! chain is searched for again, among its own terms and those near them. All of it takes a fixed amount of work.

mod distribution;
mod expansion;
mod forms;
mod moves;
mod search;
mod translate;

pub use forms::{Form, Forms};
pub use translate::{law_name, rule_name};

use forms::Head;
use ortho_check::format::{self, Step};
use ortho_evidence::Loaded;
use ortho_logic::{Arena, Clause, Formula, Law, Node, Problem};
use ortho_support::meter::{Meter, Stop};
use std::collections::BTreeSet;

/// The terms that a search expands for each line that it could save, in each pass over the claims.
const EFFORTS: [usize; 3] = [2, 12, 60];
/// The work of restating the steps as chains.
const RESTATING: u64 = 100_000_000;

/// What a link rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ground {
    Law(&'static str),
    /// A position in [`Draft::names`].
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
    fn at(from: Form) -> Self {
        Self { from, links: Vec::new() }
    }

    fn single(from: Form, to: Form, is_equal: bool, grounds: Grounds) -> Self {
        Self { from, links: vec![Link { to, is_equal, grounds }] }
    }

    pub fn end(&self) -> Form {
        self.links.last().map_or(self.from, |link| link.to)
    }

    pub fn is_equal(&self) -> bool {
        self.links.iter().all(|link| link.is_equal)
    }

    fn terms(&self) -> impl DoubleEndedIterator<Item = Form> {
        [self.from].into_iter().chain(self.links.iter().map(|link| link.to))
    }

    /// The links that need a reason.
    fn reasoned(&self) -> impl Iterator<Item = &Link> {
        self.links.iter().filter(|link| !link.grounds.is_empty())
    }

    fn cited(&self) -> impl Iterator<Item = usize> {
        let grounds = self.links.iter().flat_map(|link| &link.grounds);
        grounds.filter_map(|ground| if let Ground::Claim(claim) = ground { Some(*claim) } else { None })
    }

    /// Adds a link. If the silent laws lead there from an earlier term, what lies between was a detour.
    fn push(&mut self, forms: &mut Forms, link: Link) {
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
    fn rise(&mut self, forms: &mut Forms, to: Form) {
        self.push(forms, Link { to, is_equal: false, grounds: Grounds::new() });
    }

    /// Goes on with `other`, whose start the silent laws put above the end.
    fn extend(&mut self, forms: &mut Forms, other: &Self) {
        self.rise(forms, other.from);
        other.links.iter().for_each(|link| self.push(forms, link.clone()));
    }

    /// The chain inside a context that keeps the order, or reverses it.
    fn inside(&self, forms: &mut Forms, is_reversed: bool, mut context: impl FnMut(&mut Forms, Form) -> Form) -> Self {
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
struct Given {
    low: Form,
    high: Form,
    is_equal: bool,
    grounds: Grounds,
}

/// A proof as chains that cite each other.
pub struct Draft {
    pub forms: Forms,
    pub claims: Vec<Chain>,
    /// For each conjunct of the statement's claim, its chain, or one for each direction.
    pub results: Vec<Vec<usize>>,
    /// The rules and laws that the proof used and of which nothing but the name is known here.
    pub names: Vec<String>,
    /// The hypotheses, and then the instances of laws that the proof used.
    givens: Vec<Given>,
    /// The hypotheses of the form `a C b`.
    commuting: Vec<([Form; 2], usize)>,
}

impl Draft {
    /// `None` if the theory is no lattice, or the steps or their terms are too large. `goal` is the clause that
    /// they prove. `meter` bounds the search for shorter chains.
    pub fn new(
        (problem, loaded): (&mut Problem, &Loaded),
        lemmas: &[(format::Clause, Vec<Step>)],
        (goal, steps): (&Clause, &[Step]),
        meter: &mut Meter,
    ) -> Option<Self> {
        let theory = Some(problem.theory).filter(|theory| theory.is_lattice())?;
        let stated = problem.arena.subterms(problem.axioms.iter().chain([goal]).flat_map(Clause::terms));
        let has_product = stated.iter().any(|&term| matches!(problem.arena.node(term), Node::Product(_)));
        let product = if theory.obeys(Law::Idempotent) && !has_product { Head::Meet } else { Head::Product };
        let (claims, results, names, givens, commuting) = Default::default();
        let mut draft = Self { forms: Forms::new(theory, product), claims, results, names, givens, commuting };
        draft.read_statement(&mut problem.arena, goal)?;
        translate::translate(
            &mut draft,
            problem,
            loaded,
            lemmas,
            (goal, steps),
            &mut Meter::unlimited().with_work(RESTATING),
        )?;
        // Whenever the work runs out, the draft is whole.
        _ = EFFORTS.into_iter().try_for_each(|effort| draft.shorten(goal, effort, meter));
        draft.splice();
        draft.multiply_out(goal);
        Some(draft)
    }

    fn read_statement(&mut self, arena: &mut Arena, goal: &Clause) -> Option<()> {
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

    fn pay(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        meter.spend(std::mem::take(&mut self.forms.work))
    }

    fn claim(&mut self, chain: Chain) -> usize {
        self.claims.push(chain);
        self.claims.len() - 1
    }

    /// The claims that `roots` rest on and themselves, each after those that it cites. Those of `closed` are left out.
    fn reached(&self, roots: impl IntoIterator<Item = usize>, closed: &[usize]) -> Vec<usize> {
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
    fn length(&mut self) -> (usize, u32) {
        let (needed, conclusions) = (self.needed(), self.results.iter().filter(|result| result.len() > 1).count());
        self.forms.work += 100 * needed.len();
        let chains = || needed.iter().map(|&claim| &self.claims[claim]);
        let size = chains().flat_map(Chain::terms).fold(0u32, |sum, term| sum.saturating_add(self.forms.size(term)));
        (conclusions + chains().map(|chain| chain.links.len()).sum::<usize>(), size)
    }

    /// One pass over the claims, from the last, since a new chain may do without those before it.
    fn shorten(&mut self, goal: &Clause, effort: usize, meter: &mut Meter) -> Result<(), Stop> {
        for (place, relation) in goal.claim.conjuncts().into_iter().enumerate() {
            if matches!(relation, Formula::Eq(..))
                && let Some(chain) = self.search(&self.results[place].clone(), true, effort, meter)?
            {
                let result = vec![self.claim(chain)];
                self.offer_result(place, result);
            }
        }
        let mut done = BTreeSet::new();
        while let Some(claim) = self.needed().into_iter().rev().find(|&claim| done.insert(claim)) {
            // Whatever cites an equation may rely on both its directions.
            let is_equal = self.claims[claim].is_equal();
            let found = self.search(&[claim], is_equal, effort, meter)?;
            self.offer(claim, found);
            if !is_equal && effort > EFFORTS[0] {
                let found = self.residuated(claim, effort, meter)?;
                self.offer(claim, found);
            }
            self.pay(meter)?;
        }
        self.splice();
        Ok(())
    }

    /// Takes other claims for a conjunct of the statement, if that makes the proof shorter.
    fn offer_result(&mut self, place: usize, result: Vec<usize>) {
        let (before, old) = (self.length(), std::mem::replace(&mut self.results[place], result));
        if self.length() >= before {
            self.results[place] = old;
        }
    }

    /// Takes another chain for a claim, if that makes the proof shorter.
    fn offer(&mut self, claim: usize, chain: Option<Chain>) {
        let Some(chain) = chain else { return };
        let (before, old) = (self.length(), std::mem::replace(&mut self.claims[claim], chain));
        if self.length() >= before {
            self.claims[claim] = old;
        }
    }

    /// Writes a claim that only one link cites, and restates, in the place of that link.
    fn splice(&mut self) {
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
pub fn commuting(arena: &Arena, relation: &Formula) -> Option<[ortho_logic::Term; 2]> {
    let Formula::Eq(a, sum) = *relation else { return None };
    let Node::Join(parts) = arena.node(sum) else { return None };
    let [Node::Meet([first, b]), Node::Meet([second, not_b])] = parts.map(|part| arena.node(part)) else { return None };
    (first == a && second == a && arena.node(not_b) == Node::Not(b)).then_some([a, b])
}
