//! The sequent calculus of residuated lattices (Ono and Komori, "Logics without the Contraction Rule", 1985).
//!
//! A hypothesis, or a law of a subvariety, is a paid move. False sequents are pruned by their values in some BL-chains.

use super::backward::{Backward, Calculus, Sequent};
use super::shares;
use ortho_check::format::Certificate;
use ortho_evidence::products::select;
use ortho_evidence::{Builder, Fact};
use ortho_logic::{Law, Node, Problem, Term};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};
use ortho_support::{counted, mix};

/// The number of lanes, which are random valuations in chains with the elements from 0 to `TOP`.
const LANES: usize = 64;
const TOP: u8 = 12;
/// The longest list, since a set of its members is kept in a word.
const LIST_LIMIT: usize = 62;
/// Up to this length, trying every split of a list is quicker than ruling some out.
const SHORT: usize = 6;

type Values = [u8; LANES];

#[derive(Clone, Copy)]
pub enum Move {
    /// The goal is 1, or the member at this position is the goal or 0.
    Close(Option<usize>),
    /// The rule for the goal's operation. The number chooses a joinand, or the list of the second factor.
    Right(u64),
    /// The rule for a member's operation. The number chooses a meetand, or the list for an antecedent.
    Left(usize, u64),
    /// The left rule under divisibility, which keeps `b * (b -> a)` of `a & b` and of `a * (a -> b)`.
    Divide(usize, u64),
    Square(usize),
    /// Replaces a member by a consequence of it.
    Cut(usize, Term),
    Prelinear(Term, Term),
    Hypothesis(Fact),
    Contradict,
}

/// The numbers that a rule may be tried with.
#[derive(Clone)]
enum Choices {
    Below(u64),
    /// A list, and the members that must and must not be chosen.
    Ways(Vec<Term>, u64, u64),
}

impl Choices {
    fn all(self) -> impl Iterator<Item = u64> {
        let (end, ways) = match self {
            Self::Below(end) => (end, None),
            Self::Ways(list, inside, outside) => (0, Some(shares::ways(&list, inside, outside))),
        };
        (0..end).chain(ways.into_iter().flatten())
    }
}

pub type Sequents = Backward<Residuated>;

pub struct Residuated {
    proof: Builder,
    laws: Vec<Law>,
    /// The moves that bring in a theorem.
    theorems: Vec<Move>,
    /// The length of the components of each lane's chain, and whether the hypotheses hold there.
    lanes: [(u8, bool); LANES],
    values: Vec<Values>,
}

impl Sequents {
    pub fn new(problem: &Problem) -> Self {
        let (mut proof, laws, arena) = (Builder::new(problem.clone()), problem.theory.laws(), &problem.arena);
        let hypotheses = proof.hypotheses();
        let mut theorems: Vec<_> = hypotheses.iter().map(|&fact| Move::Hypothesis(fact)).collect();
        if laws.contains(&Law::Prelinear) {
            let (terms, variables) = (arena.subterms(problem.goal.terms()), arena.variables(problem.goal.terms()));
            let siblings = terms.iter().filter_map(|&term| <[Term; 2]>::try_from(arena.arguments(term)).ok());
            let pairs = (0..variables.len().min(16)).flat_map(|a| (0..a).map(move |b| [a, b]));
            let pairs = siblings.chain(pairs.map(|pair| pair.map(|index| variables[index])));
            let pairs = std::collections::BTreeSet::from_iter(pairs.map(|[a, b]| [a.min(b), a.max(b)])).into_iter();
            theorems.extend(pairs.filter(|&[a, b]| a > Term::ONE && a != b).map(|[a, b]| Move::Prelinear(a, b)));
        }
        let lengths: &[u8] = match problem.theory {
            theory if theory.obeys(Law::Involutive) => &[TOP],
            theory if theory.obeys(Law::Idempotent) => &[1],
            _ => &[TOP, 1, TOP, 4, 6, 3],
        };
        let lanes = std::array::from_fn(|lane| (lengths[lane % lengths.len()], true));
        let mut calculus = Residuated { proof, laws, theorems, lanes, values: Vec::new() };
        calculus.evaluate_new_terms();
        for fact in hypotheses {
            let [low, high] = calculus.proof.sides(fact).map(|side| calculus.values[side.term().index()]);
            (0..LANES).for_each(|lane| calculus.lanes[lane].1 &= low[lane] <= high[lane]);
        }
        Self::of(calculus)
    }
}

impl Residuated {
    /// The product in an ordinal sum of Łukasiewicz chains of one length.
    fn times(length: u8, x: u8, y: u8) -> u8 {
        let floor = x.min(y) / length * length;
        (x.min(y) + x.max(y).min(floor + length)).saturating_sub(floor + length).max(floor)
    }

    fn evaluate_new_terms(&mut self) {
        let arena = &self.proof.problem.arena;
        for term in (self.values.len()..arena.len()).map(|index| Term(index as u32)) {
            let value = |lane: usize| {
                let length = self.lanes[lane].0;
                let arguments = || arena.arguments(term).iter().map(|argument| self.values[argument.index()][lane]);
                let at = |position: usize| arguments().nth(position).unwrap_or(0);
                match arena.node(term) {
                    Node::Zero => 0,
                    Node::One => TOP,
                    Node::Meet(_) => at(0).min(at(1)),
                    Node::Join(_) => at(0).max(at(1)),
                    Node::Product(_) => Self::times(length, at(0), at(1)),
                    Node::Residuum(_) => (0..=TOP).rev().find(|&z| Self::times(length, at(0), z) <= at(1)).unwrap_or(0),
                    _ => {
                        let seed = ortho_support::stable_hash(arena.name_of(term).as_bytes()) ^ lane as u64;
                        let draw = arguments().fold(mix(seed), |hash, value| mix(hash ^ u64::from(value)));
                        // Long products vanish unless their factors are high.
                        let second = if lane.is_multiple_of(2) { (draw >> 8) as u8 } else { 0 };
                        (draw as u8 % (TOP + 1)).max(second % (TOP + 1))
                    }
                }
            };
            self.values.push(std::array::from_fn(value));
        }
    }

    /// Other forms of the residua in a list, to which divisibility applies differently.
    fn cuts(&mut self, list: &[Term]) -> Vec<Move> {
        let (involutive, arena, mut cuts) = (self.laws.contains(&Law::Involutive), self.proof.arena(), Vec::new());
        for (position, &member) in list.iter().enumerate() {
            let Node::Residuum([a, b]) = arena.node(member) else { continue };
            if let Node::Join(parts) = arena.node(a) {
                let [x, y] = parts.map(|part| arena.residuum(part, b));
                cuts.push(Move::Cut(position, arena.meet(x, y)));
            } else if involutive && b != Term::ZERO {
                let [not_a, not_b] = [a, b].map(|side| arena.residuum(side, Term::ZERO));
                cuts.push(Move::Cut(position, arena.residuum(not_b, not_a)));
            }
        }
        cuts
    }

    /// The lists for a premise with the goal `first`, when the other members and `more` must give `second`.
    fn splits(&self, list: &[Term], [first, second]: [Term; 2], more: &[Term], work: &mut usize) -> Choices {
        if list.len() <= SHORT {
            return Choices::Below(1 << list.len());
        }
        let problem = &self.proof.problem;
        let hypotheses: Vec<_> = problem.goal.premises().into_iter().map(<[Term; 2]>::from).collect();
        let [inside, outside] = [(first, &[][..]), (second, more)].map(|(goal, more)| {
            let (members, effort) = shares::needed(&problem.arena, list, more, goal, &hypotheses);
            *work += effort;
            members
        });
        Choices::Ways(list.to_vec(), inside, outside)
    }
}

impl Calculus for Residuated {
    type Move = Move;
    type Moves = Box<dyn Iterator<Item = (Move, usize)>>;
    const REORDERS: bool = false;
    const DEPTH_LIMIT: usize = 400;
    const COSTS: [usize; 3] = [150, 60, 120];

    fn proof(&mut self) -> &mut Builder {
        &mut self.proof
    }

    fn is_commutative(&self) -> bool {
        true
    }

    fn has_paid_moves(&self) -> bool {
        !self.theorems.is_empty() || self.laws.contains(&Law::Distributive)
    }

    fn is_plausible(&mut self, Sequent(list, goal): &Sequent) -> bool {
        self.evaluate_new_terms();
        self.lanes.iter().enumerate().all(|(lane, &(length, counts))| {
            let value = |term: &Term| self.values[term.index()][lane];
            !counts
                || list.iter().map(value).fold(TOP, |product, factor| Self::times(length, product, factor))
                    <= value(goal)
        })
    }

    fn premises(&mut self, Sequent(list, goal): &Sequent, &chosen: &Move) -> Vec<Sequent> {
        let with = |list: &[Term], more: &[Term]| Sequent([list, more].concat(), *goal);
        let arena = self.proof.arena();
        match chosen {
            Move::Close(_) => Vec::new(),
            Move::Right(choice) => match arena.node(*goal) {
                Node::Meet(parts) => parts.map(|part| Sequent(list.clone(), part)).to_vec(),
                Node::Join(parts) => vec![Sequent(list.clone(), parts[choice as usize])],
                Node::Residuum([a, b]) => vec![Sequent([list, &[a][..]].concat(), b)],
                Node::Product([a, b]) => {
                    vec![Sequent(select(list, choice, false), a), Sequent(select(list, choice, true), b)]
                }
                _ => Vec::new(),
            },
            Move::Left(position, choice) | Move::Divide(position, choice) => {
                let (rest, node) = (select(list, 1 << position, false), arena.node(list[position]));
                let mut keep = |b: Term, a: Term| {
                    let back = arena.residuum(b, a);
                    if matches!(chosen, Move::Divide(..)) { arena.product(b, back) } else { b }
                };
                match node {
                    Node::Product(parts) => vec![with(&rest, &parts)],
                    Node::Join(parts) => parts.map(|part| with(&rest, &[part])).to_vec(),
                    Node::Meet(parts) => vec![with(&rest, &[keep(parts[choice as usize], parts[1 - choice as usize])])],
                    Node::Residuum([a, b]) => vec![
                        Sequent(select(&rest, choice, true), a),
                        with(&select(&rest, choice, false), &[keep(b, a)]),
                    ],
                    _ => Vec::new(),
                }
            }
            Move::Square(position) => {
                vec![with(&select(list, 1 << position, false), &[arena.product(list[position], list[position])])]
            }
            Move::Cut(position, term) => {
                vec![Sequent(vec![list[position]], term), with(&select(list, 1 << position, false), &[term])]
            }
            Move::Prelinear(a, b) => {
                let (forth, back) = (arena.residuum(a, b), arena.residuum(b, a));
                vec![with(list, &[arena.join(forth, back)])]
            }
            Move::Hypothesis(fact) => {
                let [low, high] = self.proof.sides(fact).map(|side| side.term());
                vec![with(list, &[self.proof.arena().residuum(low, high)])]
            }
            Move::Contradict => {
                let negation = arena.residuum(*goal, Term::ZERO);
                vec![Sequent(list.clone(), arena.residuum(negation, Term::ZERO))]
            }
        }
    }

    fn moves(&mut self, sequent: &Sequent, allowance: usize, meter: &mut Meter) -> Result<Option<Self::Moves>, Stop> {
        let (Sequent(list, goal), work) = (sequent, &mut 0);
        if list.len() > LIST_LIMIT {
            return Ok(None);
        }
        let mut extras =
            if allowance > 1 && self.laws.contains(&Law::Divisible) { self.cuts(list) } else { Vec::new() };
        let node = |term: Term| self.proof.problem.arena.node(term);
        let closing = list.iter().position(|member| [*goal, Term::ZERO].contains(member));
        let invertible = list.iter().position(|&member| matches!(node(member), Node::Product(_) | Node::Join(_)));
        let forced = match node(*goal) {
            _ if *goal == Term::ONE || closing.is_some() => Some(Move::Close(closing)),
            Node::Meet(_) | Node::Residuum(_) => Some(Move::Right(0)),
            _ => invertible.map(|position| Move::Left(position, 0)),
        };
        if let Some(forced) = forced {
            return Ok(Some(Box::new([(forced, 0)].into_iter())));
        }
        let goal_choices = match node(*goal) {
            Node::Join(_) => Choices::Below(2),
            Node::Product([a, b]) => self.splits(list, [b, a], &[], work),
            _ => Choices::Below(0),
        };
        let distinct = || (0..list.len()).filter(|&position| !list[..position].contains(&list[position]));
        let mut choices = |position: usize| match node(list[position]) {
            Node::Meet(_) => Choices::Below(2),
            Node::Residuum([a, b]) if list.len() > SHORT => {
                // Divisibility leaves the antecedent true as well.
                let more = if allowance > 0 && self.laws.contains(&Law::Divisible) { &[b, a][..] } else { &[b] };
                self.splits(&select(list, 1 << position, false), [a, *goal], more, work)
            }
            Node::Residuum(_) => Choices::Below(1 << (list.len() - 1)),
            _ => Choices::Below(0),
        };
        let members: Vec<(usize, Choices)> = distinct().map(|position| (position, choices(position))).collect();
        let each = move |rule: fn(usize, u64) -> Move| {
            members.clone().into_iter().flat_map(move |(at, choices)| choices.all().map(move |choice| rule(at, choice)))
        };
        let has = |law: Law| allowance > 0 && self.laws.contains(&law);
        extras.extend(self.theorems.iter().filter(|_| allowance > 0));
        extras.extend(distinct().map(Move::Square).filter(|_| has(Law::Idempotent)));
        extras.extend((has(Law::Involutive) && *goal != Term::ZERO).then_some(Move::Contradict));
        let divisions =
            (has(Law::Divisible) && !has(Law::Idempotent)).then(|| each(Move::Divide)).into_iter().flatten();
        let free = goal_choices.all().map(Move::Right).chain(each(Move::Left)).map(|free| (free, 0));
        meter.spend(*work)?;
        Ok(Some(Box::new(free.chain(divisions.chain(extras).map(|paid| (paid, 1))))))
    }

    fn justify(&mut self, Sequent(list, goal): &Sequent, chosen: Move, given: &[Fact]) -> Vec<Fact> {
        let proof = &mut self.proof;
        let product = proof.product_of(list);
        match (chosen, proof.arena().node(*goal)) {
            (Move::Right(_), Node::Meet(_)) => vec![proof.meet(product, *goal, given)],
            (Move::Right(_), Node::Residuum([a, b])) => vec![proof.law(Law::Curry, &[product, a, b], 0, given)],
            (Move::Right(mask), Node::Product([a, _])) => {
                let second = proof.product_of(&select(list, mask, true));
                vec![proof.split(list, mask), proof.times_right(given[0], second), proof.times_left(a, given[1])]
            }
            (Move::Right(_) | Move::Close(None), _) => vec![proof.join(product, *goal, given)],
            (Move::Cut(position, _), _) => vec![proof.replace(list, 1 << position, given[0]), given[1]],
            (Move::Contradict, _) => vec![given[0], proof.law(Law::Involutive, &[*goal], 0, &[])],
            (Move::Prelinear(a, b), _) => {
                let theorem = proof.law(Law::Prelinear, &[a, b], 0, &[]);
                vec![proof.replace(list, 0, theorem), given[0]]
            }
            (Move::Hypothesis(fact), _) => {
                let [low, high] = proof.sides(fact).map(|side| side.term());
                let links = [proof.drop_left(Term::ONE, low), fact];
                let premise = proof.chain(&links);
                let theorem = proof.law(Law::Curry, &[Term::ONE, low, high], 0, &[premise]);
                vec![proof.replace(list, 0, theorem), given[0]]
            }
            (Move::Close(Some(at)) | Move::Square(at) | Move::Left(at, _) | Move::Divide(at, _), _) => {
                let (focus, rest) = (proof.focus(list, at), select(list, 1 << at, false));
                [vec![focus], left_rule(proof, &rest, [list[at], *goal], chosen, given)].concat()
            }
        }
    }

    fn embed(&mut self, term: Term) -> Vec<Fact> {
        vec![self.proof.law(Law::Unit, &[term], 1, &[]), self.proof.commute(term, Term::ONE)]
    }
}

/// The links from the product of `rest` and `member` to `goal`.
fn left_rule(proof: &mut Builder, rest: &[Term], [member, goal]: [Term; 2], chosen: Move, given: &[Fact]) -> Vec<Fact> {
    let (context, divides) = (proof.product_of(rest), matches!(chosen, Move::Divide(..)));
    match (chosen, proof.arena().node(member)) {
        (Move::Square(_), _) => {
            let square = proof.law(Law::Idempotent, &[member], 0, &[]);
            vec![proof.times_left(context, square), given[0]]
        }
        (Move::Left(..), Node::Product([a, b])) => {
            vec![proof.law(Law::Associative, &[context, a, b], 1, &[]), given[0]]
        }
        (Move::Left(..), Node::Join([a, b])) => {
            let cases = [proof.isolate(context, a, given[0]), proof.isolate(context, b, given[1])];
            let both = proof.join(member, proof.sides(cases[0])[1], &cases);
            vec![proof.commute(context, member), proof.law(Law::Uncurry, &[member, context, goal], 0, &[both])]
        }
        (Move::Left(_, choice) | Move::Divide(_, choice), Node::Meet(parts)) => {
            let (kept, other) = (parts[choice as usize], parts[1 - choice as usize]);
            let part =
                if divides { proof.law(Law::Divisible, &[kept, other], 0, &[]) } else { proof.meet(member, kept, &[]) };
            vec![proof.times_left(context, part), given[0]]
        }
        (Move::Left(_, mask) | Move::Divide(_, mask), Node::Residuum([a, b])) => {
            let mut result = proof.modus_ponens(a, b);
            if divides {
                let (both, premises) = (proof.arena().meet(b, a), [result, proof.drop_left(member, a)]);
                let links =
                    [proof.meet(proof.sides(result)[0], both, &premises), proof.law(Law::Divisible, &[b, a], 0, &[])];
                result = proof.chain(&links);
            }
            let links = [proof.times_right(given[0], member), proof.commute(a, member), result];
            let used = proof.chain(&links);
            vec![proof.replace(&[rest, &[member]].concat(), mask | 1 << rest.len(), used), given[1]]
        }
        _ => vec![proof.drop_left(context, member), proof.join(member, goal, &[])],
    }
}

impl Search<Certificate> for Sequents {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        self.advance(meter)
    }

    fn report(&self) -> Vec<Attempt> {
        let words =
            format!("sequent proofs with up to {} of hypotheses and laws on a branch", counted(self.allowance, "use"));
        vec![Attempt::new("sequents", self.allowance, words)]
    }
}
