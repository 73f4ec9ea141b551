//! The checker's join rule and its dual, as small inferences. The marking is the checker's, with a
//! reason for each mark; only the marks that the conclusion rests on are then proved.

use super::Elaborator;
use super::classes::{Classes, bottom_up};
use super::inference::Judgement;
use super::inference::Primitive::{self, *};
use hashbrown::HashMap;
use ortho_logic::{Lit, Term};

/// Why a literal is below the right side.
#[derive(Clone, Copy)]
enum Mark {
    Right,
    /// It is an argument of this join.
    Part(Lit),
    /// A premise puts it below this literal.
    Premise(Lit),
    Join([Lit; 2]),
    /// It is 1, and this literal and its complement are marked.
    Clash(Lit),
}

struct Marking<'a> {
    classes: &'a Classes,
    has_clashes: bool,
    marks: HashMap<Lit, Mark>,
}

impl Marking<'_> {
    fn clash(&self, lit: Lit) -> Option<(Lit, Mark)> {
        (self.has_clashes && self.marks.contains_key(&!lit)).then(|| (Lit::ONE, Mark::Clash(Lit::of(lit.entry()))))
    }

    fn mark(&mut self, mut stack: Vec<(Lit, Mark)>) {
        while let Some((lit, mark)) = stack.pop() {
            if self.marks.try_insert(lit, mark).is_ok() {
                stack.extend(self.classes.joinands(lit).into_iter().flatten().map(|part| (part, Mark::Part(lit))));
                stack.extend(self.clash(lit));
            }
        }
    }

    /// Marks the joins below `start`. `None` unless it is a join of marked literals.
    fn cover(&mut self, start: Lit) -> Option<()> {
        let (mut stack, mut clashes) = (vec![start], Vec::new());
        while let Some(lit) = stack.pop().filter(|_| !self.marks.contains_key(&Lit::ONE)) {
            if lit != Lit::ZERO && !self.marks.contains_key(&lit) {
                let parts = self.classes.joinands(lit)?;
                self.marks.insert(lit, Mark::Join(parts));
                clashes.extend(self.clash(lit));
                stack.extend(parts);
            }
        }
        self.mark(clashes);
        Some(())
    }
}

/// One step under way. In the dual, each literal stands for its complement, and the order is reversed.
struct Bounding<'a> {
    elaborator: &'a mut Elaborator,
    is_dual: bool,
    right: Term,
    proofs: HashMap<Lit, Judgement>,
}

impl Bounding<'_> {
    fn term(&self, lit: Lit) -> Term {
        self.elaborator.classes.term(lit.negated_if(self.is_dual))
    }

    fn oriented<T>(&self, low: T, high: T) -> [T; 2] {
        if self.is_dual { [high, low] } else { [low, high] }
    }

    fn law(&mut self, [low, high]: [Term; 2], rules: [Primitive; 2], terms: &[Term]) -> Judgement {
        let sides = self.oriented(low, high);
        self.elaborator.inferences.apply(sides, rules[usize::from(self.is_dual)], terms, &[])
    }

    fn through(&mut self, lower: Judgement, upper: Lit) -> Judgement {
        let [first, second] = self.oriented(lower, self.proofs[&upper]);
        self.elaborator.inferences.chain(BelowTransitive, first, second)
    }

    fn combined(&mut self, parts: [Judgement; 2]) -> Judgement {
        let (Elaborator { arena, inferences, .. }, right) = (&mut *self.elaborator, self.right);
        let ([a, b], premises) =
            (parts.map(|part| part.sides[usize::from(self.is_dual)]), parts.map(|part| inferences.inequality(part)));
        match self.is_dual {
            false => inferences.apply([arena.join(a, b), right], JoinLeast, &[a, right, b], &premises),
            true => inferences.apply([right, arena.meet(a, b)], MeetGreatest, &[right, a, b], &premises),
        }
    }

    fn clash(&mut self, lit: Lit) -> Judgement {
        let (negation, term) = (self.elaborator.negation(lit), self.elaborator.classes.term(lit));
        let [positive, opposite] = [lit, !lit].map(|lit| self.proofs[&lit.negated_if(self.is_dual)]);
        let same = Judgement::trivial(self.right);
        let [left, right] = self.oriented(negation, same);
        let opposite = self.elaborator.inferences.rewritten(left, opposite, right);
        let both = self.combined([positive, opposite]);
        let (sides, rule) = (
            [self.term(Lit::ONE), both.sides[usize::from(self.is_dual)]],
            if self.is_dual { NonContradiction } else { ExcludedMiddle },
        );
        let law = self.elaborator.inferences.apply(sides, rule, &[term], &[]);
        let [left, right] = self.oriented(law, same);
        self.elaborator.inferences.rewritten(left, both, right)
    }

    fn prove(&mut self, lit: Lit, mark: Option<Mark>) -> Judgement {
        let term = self.term(lit);
        match mark {
            Some(Mark::Right) => Judgement::trivial(term),
            _ if lit == Lit::ZERO => self.law([term, self.right], [ZeroLeast, OneGreatest], &[self.right]),
            Some(Mark::Part(whole)) => {
                let (sides, whole_term) = ([term, self.term(whole)], self.term(whole));
                let [a, b] = [0, 1].map(|side| self.elaborator.arena.arguments(whole_term)[side]);
                let part = match (term == a, self.is_dual) {
                    (true, _) => self.law(sides, [JoinLeft, MeetLeft], &[a, b]),
                    (false, is_dual) => self.law(sides, [JoinRight, MeetRight], &if is_dual { [a, b] } else { [b, a] }),
                };
                self.through(part, whole)
            }
            Some(Mark::Premise(upper)) => {
                let premise = self.elaborator.facts[&if self.is_dual { [!upper, !lit] } else { [lit, upper] }];
                self.through(premise, upper)
            }
            Some(Mark::Join(parts)) => self.combined(parts.map(|part| self.proofs[&part])),
            Some(Mark::Clash(clashing)) => self.clash(clashing),
            None => {
                let bound = self.law([term, self.term(Lit::ONE)], [OneGreatest, ZeroLeast], &[term]);
                self.through(bound, Lit::ONE)
            }
        }
    }
}

impl Elaborator {
    /// `None` if the step does not follow. That can happen, since a proof that is lifted into another is elaborated
    /// before it is checked.
    pub(super) fn bound(&mut self, fact: [Lit; 2], premises: &[[Lit; 2]], is_dual: bool) -> Option<Judgement> {
        let oriented = |[low, high]: [Lit; 2]| if is_dual { [!high, !low] } else { [low, high] };
        let mut marking = Marking { classes: &self.classes, has_clashes: self.has_clashes, marks: HashMap::new() };
        let [left, right] = oriented(fact);
        marking.mark(vec![(right, Mark::Right)]);
        for [lower, upper] in premises.iter().copied().map(oriented) {
            marking.cover(upper)?;
            if !marking.marks.contains_key(&Lit::ONE) {
                marking.mark(vec![(lower, Mark::Premise(upper))]);
            }
        }
        marking.cover(left)?;
        let marks = marking.marks;
        let needs = |lit: Lit| match marks.get(&lit) {
            _ if lit == Lit::ZERO => Vec::new(),
            Some(Mark::Right) => Vec::new(),
            Some(Mark::Part(other) | Mark::Premise(other)) => vec![*other],
            Some(Mark::Join(parts)) => parts.to_vec(),
            Some(&Mark::Clash(lit)) => vec![lit, !lit],
            None => vec![Lit::ONE],
        };
        let right = self.classes.term(right.negated_if(is_dual));
        let mut step = Bounding { elaborator: self, is_dual, right, proofs: HashMap::new() };
        let open = |step: &mut Bounding, lit| (!step.proofs.contains_key(&lit)).then(|| needs(lit));
        bottom_up(&mut step, left, open, |step, lit| {
            let proof = step.prove(lit, marks.get(&lit).copied());
            step.proofs.insert(lit, proof);
        });
        Some(step.proofs[&left])
    }
}
