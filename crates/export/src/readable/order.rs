//! A proof by the rules of order as claims, in the symbols of its file.

use super::{Claim, Exposition, Line, Reason, Reasons, Remark};
use crate::shorten::{Draft, Ground};
use hashbrown::HashMap;
use ortho_check::format::{self, Step};
use ortho_evidence::clauses::{DERIVED, NOTATION};
use ortho_evidence::{Loaded, rebuilt};
use ortho_logic::{Arena, Clause, Formula, Node, Term};
use ortho_support::meter::Meter;

pub type Lemmas = [(format::Clause, Vec<Step>)];

/// The occurrences of variables and constants. Reordering a term and moving its complements keeps their number.
fn leaves(arena: &Arena, root: Term) -> u64 {
    let mut counts: HashMap<Term, u64> = HashMap::new();
    for term in arena.subterms([root]) {
        counts.insert(term, 1.max(arena.arguments(term).iter().fold(0, |sum, part| counts[part].saturating_add(sum))));
    }
    counts[&root]
}

/// A calculation from `from`. Each link is a term, whether it is equal to the one before, and why.
pub fn calculation(mut from: Term, links: impl IntoIterator<Item = (Term, bool, Reasons)>) -> Claim {
    let line = |(to, is_equal, reasons)| {
        let from = std::mem::replace(&mut from, to);
        Line { formula: if is_equal { Formula::Eq(from, to) } else { Formula::Le(from, to) }, reasons }
    };
    Claim { lines: links.into_iter().map(line).collect(), ..Claim::default() }
}

impl Exposition {
    /// Adds claims that prove `goal`. The last states its claim, or more.
    pub(super) fn calculate(
        &mut self,
        loaded: &Loaded,
        lemmas: &Lemmas,
        (goal, steps): (&Clause, &[Step]),
        meter: &mut Meter,
    ) {
        let results = match Draft::new((&mut self.problem, loaded), lemmas, (goal, steps), meter) {
            Some(draft) => self.copy(draft, goal),
            None => self.list(loaded, goal, steps).into_iter().map(Reason::Claim).collect(),
        };
        if results != [Reason::Claim(self.claims.len().wrapping_sub(1))].into() {
            let claim = if let [only] = goal.claim.conjuncts()[..] { only } else { &goal.claim };
            self.add(Claim::single(claim.clone(), results));
        }
    }

    /// Adds the chains. Returns what the goal follows from.
    fn copy(&mut self, mut draft: Draft, goal: &Clause) -> Reasons {
        let mut ends = HashMap::new();
        for (relation, result) in goal.claim.conjuncts().into_iter().zip(&draft.results) {
            ends.extend(result.iter().copied().zip(relation.inequalities()));
        }
        let mut numbers: HashMap<usize, Reason> = HashMap::new();
        for claim in draft.needed() {
            let (chain, arena) = (&draft.claims[claim], &mut self.problem.arena);
            let reason = |ground: &Ground| match *ground {
                Ground::Law(name) => Reason::Law(name.into()),
                Ground::Named(place) => Reason::Law(draft.names[place].clone()),
                Ground::Axiom(index) => Reason::Axiom(index),
                Ground::Lemma(index) => Reason::Lemma(index),
                Ground::Hypothesis(index) => Reason::Hypothesis(index),
                Ground::Claim(cited) => numbers[&cited].clone(),
            };
            if let ([only], true) = (&chain.links[..], ends.len() > 1)
                && let [ground @ Ground::Hypothesis(_)] = Vec::from_iter(&only.grounds)[..]
            {
                numbers.insert(claim, reason(ground));
                continue;
            }
            let from = draft.forms.term(arena, chain.from);
            let links = chain.links.iter();
            let mut links: Vec<(_, _, Reasons)> = links
                .map(|link| {
                    (draft.forms.term(arena, link.to), link.is_equal, link.grounds.iter().map(reason).collect())
                })
                .collect();
            // The ends are written as the goal has them. If that is more than a reordering, it gets a line.
            let (start, end) = ends.get(&claim).copied().unwrap_or((from, links.last().map_or(from, |link| link.0)));
            let is_apart = |stated, link: &(_, _, Reasons), other| {
                leaves(arena, stated) != leaves(arena, other) && !link.2.is_empty()
            };
            if links.first().is_some_and(|link| is_apart(start, link, from)) {
                links.insert(0, (from, true, Reasons::new()));
            }
            match links.last_mut() {
                Some(link) if !is_apart(end, link, link.0) => link.0 = end,
                _ => links.push((end, true, Reasons::new())),
            }
            numbers.insert(claim, Reason::Claim(self.add(calculation(start, links))));
        }
        draft.results.concat().iter().map(|claim| numbers[claim].clone()).collect()
    }

    /// Writes `a -> 0` as `a'`.
    pub(super) fn abbreviate(&mut self) {
        let images =
            rebuilt(&mut self.problem.arena, self.claims.iter().flat_map(Claim::terms), |arena, term, parts| {
                matches!(arena.node(term), Node::Residuum([_, Term::ZERO])).then(|| arena.not(parts[0]))
            });
        self.claims.iter_mut().for_each(|claim| claim.map(|formula| formula.map(&|term| images[&term])));
    }

    /// Writes the claims in the symbols that the theory's operations stand for, if the certificate says what they are.
    pub(super) fn gloss(&mut self) {
        let Self { problem, hypotheses, lemmas, remarks, claims, order } = self;
        let (arena, mut meanings) = (&mut problem.arena, HashMap::<Node, (Vec<Term>, Term)>::new());
        let glossed = |arena: &mut Arena, meanings: &HashMap<Node, (Vec<Term>, Term)>, formula: &Formula| {
            let images = rebuilt(arena, formula.terms(), |arena, term, arguments| {
                let (parameters, body) = meanings.get(&arena.node(term).blanked())?;
                Some(arena.substituted(*body, &Vec::from_iter(parameters.iter().copied().zip(arguments.to_vec()))))
            });
            formula.map(&|term| images[&term])
        };
        for axiom in problem.axioms.extract_if(.., |axiom| axiom.name == NOTATION) {
            let (head, body) = axiom.claim.inequalities()[0];
            let body =
                if arena.is_var(head) { body } else { glossed(arena, &meanings, &Formula::Eq(body, body)).terms()[0] };
            meanings.insert(arena.node(head).blanked(), (arena.arguments(head).to_vec(), body));
        }
        if meanings.is_empty() {
            return;
        }
        for (index, axiom) in problem.axioms.iter().enumerate().filter(|axiom| axiom.1.name == DERIVED) {
            let (mut is_cited, lines) = (false, claims.iter_mut().flat_map(|claim| &mut claim.lines));
            for Line { reasons, .. } in lines {
                is_cited |= reasons.remove(&Reason::Axiom(index)) && reasons.insert(Reason::Lemma(lemmas.len()));
            }
            let mut names = (1..).map(|number| format!("derived{number}"));
            let name = names.find(|name| lemmas.iter().all(|lemma| lemma.name != *name)).unwrap_or_default();
            lemmas.extend(is_cited.then(|| Clause { name, ..axiom.clone() }));
        }
        let [x, y] = ["x", "y"].map(|name| arena.var(name));
        let below = Formula::Eq(arena.join(x, y), y);
        let mut image = |formula: &Formula| glossed(arena, &meanings, formula);
        claims.iter_mut().for_each(|claim| claim.map(&mut image));
        let stated = lemmas.iter_mut().flat_map(|lemma| lemma.hypotheses.iter_mut().chain([&mut lemma.claim]));
        stated.chain(&mut *hypotheses).for_each(|formula| *formula = image(formula));
        *order = Some((image(&below), [x, y]));
        let sentence = format!("The axioms give the laws of {}", problem.theory);
        let has_order = claims
            .iter()
            .flat_map(Claim::formulas)
            .flat_map(Formula::atoms)
            .any(|atom| matches!(atom, Formula::Le(..)));
        remarks.push(Remark { words: sentence, defines_order: has_order, formula: has_order.then(|| image(&below)) });
        for (index, hypothesis) in hypotheses.iter().enumerate().take(hypotheses.len() - 1) {
            let words = format!("Hypothesis {} is", index + 1);
            remarks.push(Remark { words, defines_order: false, formula: Some(hypothesis.clone()) });
        }
    }
}
