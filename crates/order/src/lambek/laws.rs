//! The laws of a product and its two divisions, as a problem's axioms state them, and the rules that they give.

use ortho_evidence::{Builder, Fact, Source};
use ortho_logic::{Arena, Clause, Formula, Node, Problem, Signed, Substitution, Symbol, Term};
use std::cell::OnceCell;
use std::ops::Range;

/// An inequality of an axiom, with a term over `x`, `y` and `z` for each of its variables.
#[derive(Clone)]
struct Cited {
    axiom: usize,
    part: usize,
    values: Vec<Term>,
}

/// A binary operation, and whether its arguments are exchanged.
#[derive(Clone, Copy)]
pub struct Division(Symbol, bool);

pub struct Laws {
    variables: [Term; 3],
    pub product: Symbol,
    pub unit: Term,
    /// The division whose divisor multiplies on the left, and that whose divisor multiplies on the right.
    pub divisions: [Division; 2],
    /// Associativity as two inequalities: regrouping to the right, and to the left.
    associative: [Cited; 2],
    /// For the unit on each side: dropping it, and adding it.
    neutral: [[Cited; 2]; 2],
    /// For each division, the two directions of residuation: introducing it, and eliminating it.
    residuation: [[Cited; 2]; 2],
    exchange: Option<Cited>,
    weakening: Option<Cited>,
    /// A constant, and that the two double negations by it are below their argument.
    involution: Option<(Term, [Cited; 2])>,
    /// The lemma that the product is monotone on each side, which is proved when a proof first needs it.
    monotone: OnceCell<Source>,
}

/// An axiom that has `claim` as an instance, given `premise`.
fn find(problem: &Problem, premise: Option<[Term; 2]>, claim: [Term; 2]) -> Option<Cited> {
    let cite = |(axiom, clause): (usize, &Clause)| {
        let premises =
            Some(clause.premises()).filter(|premises| clause.is_horn() && premises.len() == premise.iter().len())?;
        clause.claim.inequalities().into_iter().enumerate().find_map(|(part, inequality)| {
            let patterns = premises.iter().copied().chain([inequality]).flat_map(<[Term; 2]>::from);
            let pairs = Vec::from_iter(patterns.zip(premise.into_iter().chain([claim]).flatten()));
            let values = Substitution::default().extended(&problem.arena, &pairs)?;
            let value = |x: Term| values.get(x).unwrap_or(claim[0]);
            Some(Cited { axiom, part, values: clause.free_variables(&problem.arena).into_iter().map(value).collect() })
        })
    };
    problem.axioms.iter().enumerate().find_map(cite)
}

fn both_ways(problem: &Problem, [a, b]: [Term; 2]) -> Option<[Cited; 2]> {
    Some([find(problem, None, [a, b])?, find(problem, None, [b, a])?])
}

/// `[this, other]` if `side` is 0, which stands for the left, and otherwise `[other, this]`.
pub fn sided<T>(side: usize, this: T, other: T) -> [T; 2] {
    if side == 0 { [this, other] } else { [other, this] }
}

impl Division {
    pub fn of(self, arena: &mut Arena, divisor: Term, dividend: Term) -> Term {
        arena.op(self.0, &sided(self.1.into(), divisor, dividend))
    }

    /// The divisor and the dividend.
    pub fn parts(self, arena: &Arena, term: Term) -> Option<[Term; 2]> {
        let (Node::Op(symbol, _), &[a, b]) = (arena.node(term), arena.arguments(term)) else { return None };
        (symbol == self.0).then(|| sided(self.1.into(), a, b))
    }
}

impl Laws {
    pub fn among(problem: &mut Problem) -> Option<Self> {
        let variables @ [x, y, z] = ["x", "y", "z"].map(|name| problem.arena.var(name));
        let operations = problem.operations();
        let mut of_arity = |arity| {
            Vec::from_iter(
                operations
                    .iter()
                    .filter(|operation| operation.1 == arity)
                    .map(|operation| problem.arena.symbol(&operation.0)),
            )
        };
        let (binary, constants) = (of_arity(2), of_arity(0));
        let constants: Vec<_> = constants
            .into_iter()
            .map(|constant| problem.arena.op(constant, &[]))
            .chain([Term::ONE, Term::ZERO])
            .collect();
        binary.iter().find_map(|&product| {
            let [xy, yx, yz] = [[x, y], [y, x], [y, z]].map(|pair| problem.arena.op(product, &pair));
            let groupings = [[xy, z], [x, yz]].map(|pair| problem.arena.op(product, &pair));
            let associative = both_ways(problem, groupings)?;
            let (unit, neutral) = constants.iter().find_map(|&unit| {
                let [left, right] = [[unit, x], [x, unit]].map(|pair| problem.arena.op(product, &pair));
                Some((unit, [both_ways(problem, [left, x])?, both_ways(problem, [right, x])?]))
            })?;
            let [left, right] = [xy, yx].map(|whole| {
                binary.iter().flat_map(|&symbol| [Division(symbol, false), Division(symbol, true)]).find_map(
                    |division| {
                        let (with, without) = ([whole, z], [y, division.of(&mut problem.arena, x, z)]);
                        Some((division, [find(problem, Some(with), without)?, find(problem, Some(without), with)?]))
                    },
                )
            });
            let (left, right) = (left?, right?);
            let divisions = [left.0, right.0];
            let involution = constants.iter().find_map(|&zero| {
                let [first, second] = [0, 1].map(|side| {
                    let negation = divisions[side].of(&mut problem.arena, x, zero);
                    let double = divisions[1 - side].of(&mut problem.arena, negation, zero);
                    find(problem, None, [double, x])
                });
                Some((zero, [first?, second?]))
            });
            let (exchange, weakening) = (find(problem, None, [xy, yx]), find(problem, None, [x, unit]));
            let residuation = [left.1, right.1];
            Some(Self {
                variables,
                product,
                unit,
                divisions,
                associative,
                neutral,
                residuation,
                exchange,
                weakening,
                involution,
                monotone: OnceCell::new(),
            })
        })
    }

    pub fn is_commutative(&self) -> bool {
        self.exchange.is_some()
    }

    pub fn is_integral(&self) -> bool {
        self.weakening.is_some() || self.unit == Term::ONE
    }

    pub fn zero(&self) -> Option<Term> {
        self.involution.as_ref().map(|involution| involution.0)
    }

    fn cite(&self, proof: &mut Builder, cited: &Cited, terms: &[Term], premises: &[Fact]) -> Fact {
        let images: Vec<_> = self.variables.into_iter().zip(terms.iter().copied()).collect();
        let values: Vec<_> =
            cited.values.iter().map(|&value| Signed::from(proof.arena().substituted(value, &images))).collect();
        proof.instance(&Source::Axiom(cited.axiom), &values, cited.part, premises)
    }

    pub fn factors(&self, arena: &Arena, term: Term) -> Option<[Term; 2]> {
        Division(self.product, false).parts(arena, term)
    }

    fn times(&self, proof: &mut Builder, a: Term, b: Term) -> Term {
        proof.arena().op(self.product, &[a, b])
    }

    /// `a * b * ...`, or the unit for no factor.
    pub fn whole(&self, proof: &mut Builder, list: &[Term]) -> Term {
        list.iter().copied().reduce(|product, factor| self.times(proof, product, factor)).unwrap_or(self.unit)
    }

    /// Residuation for the terms `[divisor, rest, dividend]`. From a fact that the product of `rest` with `divisor` on
    /// this side is below `dividend`, it derives that `rest` is below the division. With `is_back` it derives the
    /// converse.
    pub fn residuate(&self, proof: &mut Builder, side: usize, is_back: bool, terms: [Term; 3], fact: Fact) -> Fact {
        self.cite(proof, &self.residuation[side][usize::from(is_back)], &terms, &[fact])
    }

    /// `a * (a \\ b) <= b`, or the same on the other side.
    pub fn detach(&self, proof: &mut Builder, side: usize, [a, b]: [Term; 2]) -> Fact {
        let division = self.divisions[side].of(proof.arena(), a, b);
        let same = proof.reflexive(division)[0];
        self.residuate(proof, side, true, [a, division, b], same)
    }

    /// `x <= y ==> z * x <= z * y and x * z <= y * z`, by residuation.
    fn monotone(&self, problem: &Problem) -> Source {
        let (mut problem, [x, y, z]) = (problem.clone(), self.variables);
        let products = [0, 1].map(|side| [x, y].map(|factor| problem.arena.op(self.product, &sided(side, z, factor))));
        let claim = Formula::And(products.map(|[low, high]| Formula::Le(low, high)).into());
        problem.goal = Clause::new("monotone_product", vec![Formula::Le(x, y)], claim);
        let mut proof = Builder::new(problem);
        let below = proof.hypotheses()[0];
        let facts = [0, 1].map(|side| {
            let high = products[side][1];
            let same = proof.reflexive(high)[0];
            let links = [below, self.residuate(&mut proof, side, false, [z, y, high], same)];
            let divided = proof.chain(&links);
            self.residuate(&mut proof, side, true, [z, x, high], divided)
        });
        Source::Lemma(proof.into_lemma(&facts))
    }

    /// Multiplies both sides of a fact by a factor on this side.
    pub fn multiply(&self, proof: &mut Builder, side: usize, factor: Term, fact: Fact) -> Fact {
        let [low, high] = proof.sides(fact).map(Signed::term);
        if low == high {
            let product = proof.arena().op(self.product, &sided(side, factor, low));
            return proof.reflexive(product)[0];
        }
        let lemma = self.monotone.get_or_init(|| self.monotone(&proof.problem));
        proof.instance(lemma, &[low, high, factor].map(Signed::from), side, &[fact])
    }

    /// Proves that the product of two concatenated lists is below the product of their products, or the converse.
    pub fn group(&self, proof: &mut Builder, lists: [&[Term]; 2], is_back: bool) -> Fact {
        let wholes = lists.map(|list| self.whole(proof, list));
        if let Some(side) = lists.iter().position(|list| list.is_empty()) {
            return self.cite(proof, &self.neutral[side][usize::from(!is_back)], &[wholes[1 - side]], &[]);
        }
        let (front, mut inner) = (wholes[0], lists[1][0]);
        let first = self.times(proof, front, inner);
        let mut fact = proof.reflexive(first)[0];
        for &member in &lists[1][1..] {
            let regrouped = self.cite(proof, &self.associative[usize::from(is_back)], &[front, inner, member], &[]);
            let links = sided(is_back.into(), self.multiply(proof, 1, member, fact), regrouped);
            (fact, inner) = (proof.chain(&links), self.times(proof, inner, member));
        }
        fact
    }

    /// From `fact`, which puts the product of `old` below that of `new`, derives the same with `more` on this side of
    /// both.
    fn extend(&self, proof: &mut Builder, side: usize, more: &[Term], [old, new]: [&[Term]; 2], fact: Fact) -> Fact {
        if more.is_empty() {
            return fact;
        }
        let factor = self.whole(proof, more);
        let links = [
            self.group(proof, sided(side, more, old), false),
            self.multiply(proof, side, factor, fact),
            self.group(proof, sided(side, more, new), true),
        ];
        proof.chain(&links)
    }

    /// The product of a list is below that with `new` for a range, given the same of that range alone.
    pub fn replace(&self, proof: &mut Builder, list: &[Term], range: Range<usize>, new: &[Term], fact: Fact) -> Fact {
        let (front, end) = (&list[..range.start], range.end);
        let (mut fact, mut new) = (self.extend(proof, 0, front, [&list[range], new], fact), [front, new].concat());
        for place in end..list.len() {
            fact = self.extend(proof, 1, &list[place..=place], [&list[..place], &new], fact);
            new.push(list[place]);
        }
        fact
    }

    /// The product of a list is below that of another order of it.
    pub fn arrange(&self, proof: &mut Builder, list: &[Term], wanted: &[Term]) -> Fact {
        let (mut list, whole) = (list.to_vec(), self.whole(proof, list));
        let mut links = vec![proof.reflexive(whole)[0]];
        for place in 0..list.len() {
            let found = place + list[place..].iter().position(|&member| member == wanted[place]).unwrap_or(0);
            let Some(exchange) = self.exchange.as_ref().filter(|_| found > place) else { continue };
            let (order, passed) = ([&list[found..=found], &list[place..found]], self.whole(proof, &list[place..found]));
            let steps = [self.cite(proof, exchange, &[passed, list[found]], &[]), self.group(proof, order, true)];
            let moved = proof.chain(&steps);
            links.push(self.replace(proof, &list, place..found + 1, &order.concat(), moved));
            list[place..=found].rotate_right(1);
        }
        proof.chain(&links)
    }

    /// `term <= 1`, in an integral theory.
    pub fn weaken(&self, proof: &mut Builder, term: Term) -> Fact {
        match &self.weakening {
            Some(law) => self.cite(proof, law, &[term], &[]),
            None => proof.join(term, self.unit, &[]),
        }
    }

    /// The double negation of a term is below it, if the inner division has its divisor on this side.
    pub fn undo(&self, proof: &mut Builder, side: usize, term: Term) -> Option<Fact> {
        Some(self.cite(proof, &self.involution.as_ref()?.1[side], &[term], &[]))
    }
}
