//! Proof search in the sequent calculus of residuated lattices (Ono and Komori, "Logics without the
//! Contraction Rule", 1985).
//!
//! A sequent says that the product of a list is below a term. Every rule makes it smaller, so the
//! search decides equations. A hypothesis, or a law of a subvariety, is one more move, of which a
//! branch may make a rising number. Values in some BL-chains cut off false sequents at once.

use super::shares;
use hashbrown::HashMap;
use ortho_check::format::Certificate;
use ortho_evidence::products::select;
use ortho_evidence::{Builder, Fact};
use ortho_logic::{Law, Node, Problem, Term};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Progress, Search};
use ortho_support::{counted, mix};

const LANES: usize = 64;
const TOP: u8 = 12;
/// The search recurses once for each move of a branch, and keeps a set of members in a word.
const DEPTH_LIMIT: usize = 400;
const LIST_LIMIT: usize = 62;
/// Every way to split a list of this length is tried sooner than some are ruled out.
const SHORT: usize = 6;

type Values = [u8; LANES];

#[derive(Clone, PartialEq, Eq, Hash)]
struct Sequent(Vec<Term>, Term);

#[derive(Clone, Copy)]
enum Move {
    /// The goal is 1, or the member at this position is the goal or 0.
    Close(Option<usize>),
    /// The rule for the goal's operation. The number chooses a joinand, or the list of the second factor.
    Right(u64),
    /// The rule for a member's operation. The number chooses a meetand, or the list for an antecedent.
    Left(usize, u64),
    /// The same with divisibility, which keeps `b * (b -> a)` of `a & b` and of `a * (a -> b)`.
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

pub struct Sequents {
    proof: Builder,
    laws: Vec<Law>,
    /// The moves that bring in a theorem.
    theorems: Vec<Move>,
    /// The length of the components of each lane's chain, and whether the hypotheses hold there.
    lanes: [(u8, bool); LANES],
    values: Vec<Values>,
    won: HashMap<Sequent, Move>,
    /// Sorted sequents, with one more than the allowance under which they failed.
    lost: HashMap<Sequent, usize>,
    allowance: usize,
    /// The work that the next step may take. What it learns is kept.
    turn: u64,
}

impl Sequents {
    pub fn new(problem: &Problem) -> Self {
        let (mut proof, laws, arena) = (Builder::new(problem.clone()), problem.theory.laws(), &problem.arena);
        let hypotheses = proof.hypotheses();
        let mut theorems: Vec<_> = hypotheses.iter().map(|&fact| Move::Hypothesis(fact)).collect();
        if laws.contains(&Law::Prelinear) {
            let (terms, variables) = (arena.subterms(problem.goal.terms()), arena.variables(problem.goal.terms()));
            let siblings = terms.iter().filter_map(|&term| <[Term; 2]>::try_from(arena.arguments(term)).ok());
            let pairs = variables
                .iter()
                .take(16)
                .enumerate()
                .flat_map(|(index, &a)| variables[..index].iter().map(move |&b| [a, b]));
            let pairs: std::collections::BTreeSet<_> =
                siblings.chain(pairs).map(|[a, b]| [a.min(b), a.max(b)]).collect();
            theorems.extend(
                pairs.into_iter().filter(|&[a, b]| a > Term::ONE && a != b).map(|[a, b]| Move::Prelinear(a, b)),
            );
        }
        let lengths: &[u8] = match problem.theory {
            theory if theory.obeys(Law::Involutive) => &[TOP],
            theory if theory.obeys(Law::Idempotent) => &[1],
            _ => &[TOP, 1, TOP, 4, 6, 3],
        };
        let lanes = std::array::from_fn(|lane| (lengths[lane % lengths.len()], true));
        let mut search = Self {
            proof,
            laws,
            theorems,
            lanes,
            values: Vec::new(),
            won: HashMap::new(),
            lost: HashMap::new(),
            allowance: 0,
            turn: 1 << 20,
        };
        search.evaluate_new_terms();
        for [low, high] in
            hypotheses.into_iter().map(|fact| search.proof.sides(fact).map(|side| search.values[side.term().index()]))
        {
            (0..LANES).for_each(|lane| search.lanes[lane].1 &= low[lane] <= high[lane]);
        }
        search
    }

    /// The product in an ordinal sum of Łukasiewicz chains of one length.
    fn times(length: u8, x: u8, y: u8) -> u8 {
        let floor = x.min(y) / length * length;
        (x.min(y) + x.max(y).min(floor + length)).saturating_sub(floor + length).max(floor)
    }

    fn evaluate_new_terms(&mut self) {
        let arena = &self.proof.problem.arena;
        for term in (self.values.len()..arena.len()).map(|index| Term(index as u32)) {
            let value = |lane: usize| {
                let (length, arguments) = (self.lanes[lane].0, || {
                    arena.arguments(term).iter().map(|argument| self.values[argument.index()][lane])
                });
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
                        (draw as u8 % (TOP + 1)).max(if lane.is_multiple_of(2) {
                            (draw >> 8) as u8 % (TOP + 1)
                        } else {
                            0
                        })
                    }
                }
            };
            self.values.push(std::array::from_fn(value));
        }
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

    /// What is left to prove after a move.
    fn premises(&mut self, Sequent(list, goal): &Sequent, chosen: Move) -> Vec<Sequent> {
        let with = |list: &[Term], more: &[Term]| Sequent([list, more].concat(), *goal);
        let sides = if let Move::Hypothesis(fact) = chosen {
            self.proof.sides(fact).map(|side| side.term())
        } else {
            [*goal; 2]
        };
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
            Move::Hypothesis(_) => vec![with(list, &[arena.residuum(sides[0], sides[1])])],
            Move::Contradict => {
                let negation = arena.residuum(*goal, Term::ZERO);
                vec![Sequent(list.clone(), arena.residuum(negation, Term::ZERO))]
            }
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

    /// The moves worth trying, each with what it costs of the allowance.
    fn moves(
        &mut self,
        Sequent(list, goal): &Sequent,
        allowance: usize,
        work: &mut usize,
    ) -> Box<dyn Iterator<Item = (Move, usize)>> {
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
            return Box::new([(forced, 0)].into_iter());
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
            members
                .clone()
                .into_iter()
                .flat_map(move |(position, choices)| choices.all().map(move |choice| rule(position, choice)))
        };
        let has = |law: Law| allowance > 0 && self.laws.contains(&law);
        extras.extend(self.theorems.iter().filter(|_| allowance > 0));
        extras.extend(distinct().map(Move::Square).filter(|_| has(Law::Idempotent)));
        extras.extend((has(Law::Involutive) && *goal != Term::ZERO).then_some(Move::Contradict));
        let divisions =
            (has(Law::Divisible) && !has(Law::Idempotent)).then(|| each(Move::Divide)).into_iter().flatten();
        Box::new(
            goal_choices
                .all()
                .map(Move::Right)
                .chain(each(Move::Left))
                .map(|free| (free, 0))
                .chain(divisions.chain(extras).map(|extra| (extra, 1))),
        )
    }

    fn search(&mut self, sequent: &Sequent, allowance: usize, depth: usize, meter: &mut Meter) -> Result<bool, Stop> {
        meter.spend(150)?;
        let mut key = sequent.clone();
        key.0.sort_unstable();
        if self.won.contains_key(sequent) || self.lost.get(&key).is_some_and(|&lost| lost > allowance) {
            return Ok(self.won.contains_key(sequent));
        }
        meter.fits(120 * (self.lost.len() + self.won.len()))?;
        let mut work = 0;
        let moves =
            (depth < DEPTH_LIMIT && sequent.0.len() <= LIST_LIMIT).then(|| self.moves(sequent, allowance, &mut work));
        meter.spend(work)?;
        'moves: for (chosen, cost) in moves.into_iter().flatten() {
            let premises = self.premises(sequent, chosen);
            meter.spend(200 + 60 * sequent.0.len())?;
            if premises.iter().all(|premise| self.is_plausible(premise)) {
                for premise in &premises {
                    if !self.search(premise, allowance - cost, depth + 1, meter)? {
                        continue 'moves;
                    }
                }
                // A branch with a smaller allowance may have won the same sequent on the way.
                self.won.entry(sequent.clone()).or_insert(chosen);
                return Ok(true);
            }
        }
        self.lost.insert(key, allowance + 1);
        Ok(false)
    }

    /// The inequality of a sequent that has been won.
    fn derive(&mut self, sequent: &Sequent, done: &mut HashMap<Sequent, Fact>) -> Fact {
        if let Some(&fact) = done.get(sequent) {
            return fact;
        }
        let chosen = self.won[sequent];
        let given: Vec<_> = self.premises(sequent, chosen).iter().map(|premise| self.derive(premise, done)).collect();
        let (Sequent(list, goal), proof) = (sequent, &mut self.proof);
        let product = proof.product_of(list);
        let links = match (chosen, proof.arena().node(*goal)) {
            (Move::Right(_), Node::Meet(_)) => vec![proof.meet(product, *goal, &given)],
            (Move::Right(_), Node::Residuum([a, b])) => vec![proof.law(Law::Curry, &[product, a, b], 0, &given)],
            (Move::Right(mask), Node::Product([a, _])) => {
                let second = proof.product_of(&select(list, mask, true));
                vec![proof.split(list, mask), proof.times_right(given[0], second), proof.times_left(a, given[1])]
            }
            (Move::Right(_) | Move::Close(None), _) => vec![proof.join(product, *goal, &given)],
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
            (
                Move::Close(Some(position))
                | Move::Square(position)
                | Move::Left(position, _)
                | Move::Divide(position, _),
                _,
            ) => {
                let mut links = vec![proof.focus(list, position)];
                links.extend(left_rule(
                    proof,
                    &select(list, 1 << position, false),
                    [list[position], *goal],
                    chosen,
                    &given,
                ));
                links
            }
        };
        let fact = proof.chain(&links);
        done.insert(sequent.clone(), fact);
        fact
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
        let claims = self.proof.problem.goal.claim.inequalities();
        let sequents: Vec<_> = claims.iter().map(|&(low, high)| Sequent(vec![low], high)).collect();
        for sequent in &sequents {
            match meter.turn(self.turn, |meter| self.search(sequent, self.allowance, 0, meter))? {
                Some(true) => continue,
                Some(false) if self.theorems.is_empty() && !self.laws.contains(&Law::Distributive) => {
                    return Ok(Progress::Exhausted);
                }
                Some(false) if !self.is_plausible(sequent) => return Ok(Progress::Exhausted),
                Some(false) => self.allowance += 1,
                None => self.turn += self.turn / 4,
            }
            return Ok(Progress::More);
        }
        let mut conclude = |sequent: &Sequent| {
            let low = sequent.0[0];
            let links = [
                self.proof.law(Law::Unit, &[low], 1, &[]),
                self.proof.commute(low, Term::ONE),
                self.derive(sequent, &mut HashMap::new()),
            ];
            self.proof.chain(&links)
        };
        let facts: Vec<_> = sequents.iter().map(&mut conclude).collect();
        Ok(Progress::Found(self.proof.finish(&facts)))
    }

    fn report(&self) -> String {
        format!("sequent proofs with up to {} of hypotheses and laws on a branch", counted(self.allowance, "use"))
    }
}
