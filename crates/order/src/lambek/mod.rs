//! The full Lambek calculus, for axioms that give a lattice a product with both divisions.
//!
//! It has exchange and weakening if the axioms do. A hypothesis or an involution is a paid move. False sequents are
//! pruned by their values in the integers.

mod laws;

use crate::backward::{Backward, Calculus, Sequent};
use laws::{Laws, sided};
use ortho_check::format::Certificate;
use ortho_evidence::{Builder, Fact};
use ortho_logic::{Node, Problem, Signed, Term};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};
use ortho_support::{counted, mix};

/// The number of lanes, which are random valuations in the integers.
const LANES: usize = 16;
/// The longest list under exchange, where each subset of its members is tried.
const SET_LIMIT: usize = 20;

#[derive(Clone, Copy)]
pub enum Rule {
    /// The list is the goal, or is empty and the goal is the unit; or the goal is the top.
    Close,
    /// The rule for the goal's operation, with a joinand, a division's side or the length of the first list.
    Right(usize),
    /// The rule for the member at this position, with a meetand.
    Left(usize, usize),
    /// The rule for the division at this position, with its side and the length of the list for its divisor.
    Divide(usize, usize, usize),
    Weaken(usize),
    /// The members from the first position to the second give the left side of a hypothesis.
    Hypothesis(usize, usize, Fact),
    /// Proves the goal's double negation.
    Contradict(usize),
}

/// A rule, and the order of the list to which it applies.
type Move = (Vec<Term>, Rule);

pub type Lambek = Backward<FullLambek>;

pub struct FullLambek {
    proof: Builder,
    laws: Laws,
    hypotheses: Vec<Fact>,
    /// Values of each term, and the lanes in which the hypotheses hold.
    values: Vec<[i64; LANES]>,
    lanes: Vec<usize>,
}

impl Lambek {
    pub fn new(problem: &Problem) -> Option<Self> {
        let binary = problem.operations().iter().filter(|operation| operation.1 == 2).count();
        let mut proof =
            Some(problem).filter(|problem| binary > 1 && problem.theory.is_lattice()).cloned().map(Builder::new)?;
        let (laws, hypotheses) = (Laws::among(&mut proof.problem)?, proof.hypotheses());
        let mut calculus = FullLambek { proof, laws, hypotheses, values: Vec::new(), lanes: Vec::new() };
        calculus.evaluate_new_terms();
        let (arena, laws) = (&problem.arena, &calculus.laws);
        // The integers have no bounds, and their negative cone has no involution.
        let is_model = arena.subterms(problem.goal.terms()).iter().all(|&term| term > Term::ONE || term == laws.unit)
            && !(laws.is_integral() && laws.zero().is_some());
        let value = |term: Term, lane: usize| calculus.values[term.index()][lane];
        let holds =
            |&lane: &usize| problem.goal.premises().iter().all(|&(low, high)| value(low, lane) <= value(high, lane));
        calculus.lanes = (0..LANES).filter(|_| is_model).filter(holds).collect();
        Some(Self::of(calculus))
    }
}

impl FullLambek {
    fn evaluate_new_terms(&mut self) {
        let (arena, laws) = (&self.proof.problem.arena, &self.laws);
        let ceiling = if laws.is_integral() { 0 } else { i64::MAX };
        for term in (self.values.len()..arena.len()).map(|index| Term(index as u32)) {
            let division = laws.divisions.iter().find_map(|division| division.parts(arena, term));
            let value = |lane: usize| {
                let at = |term: Term| self.values[term.index()][lane];
                match (arena.node(term), laws.factors(arena, term), division) {
                    _ if term == laws.unit => 0,
                    (Node::Meet([a, b]), ..) => at(a).min(at(b)),
                    (Node::Join([a, b]), ..) => at(a).max(at(b)),
                    (_, Some([a, b]), _) => at(a).saturating_add(at(b)),
                    (_, _, Some([a, b])) => at(b).saturating_sub(at(a)).min(ceiling),
                    _ => {
                        (mix(u64::from(term.0) << 8 | lane as u64) % 201) as i64 - if ceiling == 0 { 200 } else { 100 }
                    }
                }
            };
            self.values.push(std::array::from_fn(value));
        }
    }

    /// The range that a rule on the left replaces, the premise that comes first, and the lists that take its place.
    fn replacement(&self, list: &[Term], rule: Rule) -> (std::ops::Range<usize>, Option<Sequent>, Vec<Vec<Term>>) {
        let arena = &self.proof.problem.arena;
        match rule {
            Rule::Hypothesis(start, end, fact) => {
                let [low, high] = self.proof.sides(fact).map(Signed::term);
                (start..end, Some(Sequent(list[start..end].to_vec(), low)), vec![vec![high]])
            }
            Rule::Divide(at, side, length) => {
                let [a, b] = self.laws.divisions[side].parts(arena, list[at]).unwrap_or([list[at]; 2]);
                let used = if side == 0 { at - length..at } else { at + 1..at + 1 + length };
                (used.start.min(at)..used.end.max(at + 1), Some(Sequent(list[used].to_vec(), a)), vec![vec![b]])
            }
            Rule::Left(at, choice) => {
                let new = match arena.node(list[at]) {
                    Node::Zero => Vec::new(),
                    Node::Join(parts) => parts.map(|part| vec![part]).to_vec(),
                    Node::Meet(parts) => vec![vec![parts[choice]]],
                    _ => vec![self.laws.factors(arena, list[at]).map_or(Vec::new(), Vec::from)],
                };
                (at..at + 1, None, new)
            }
            Rule::Weaken(at) => (at..at + 1, None, vec![Vec::new()]),
            _ => (0..0, None, Vec::new()),
        }
    }

    /// An invertible rule, if one applies. No other move then needs to be tried.
    fn invertible(&self, Sequent(list, goal): &Sequent) -> Option<Rule> {
        let (arena, laws) = (&self.proof.problem.arena, &self.laws);
        let is_taken_apart = |&member: &Term| {
            member == laws.unit
                || matches!(arena.node(member), Node::Join(_) | Node::Zero)
                || laws.factors(arena, member).is_some()
        };
        match arena.node(*goal) {
            _ if list == &[*goal] || *goal == Term::ONE || (list.is_empty() && *goal == laws.unit) => Some(Rule::Close),
            Node::Meet(_) => Some(Rule::Right(0)),
            _ => (0..2).find(|&side| laws.divisions[side].parts(arena, *goal).is_some()).map(Rule::Right),
        }
        .or_else(|| list.iter().position(is_taken_apart).map(|at| Rule::Left(at, 0)))
    }

    /// The other moves, each with what it costs of the allowance.
    fn choices(&self, Sequent(list, goal): &Sequent, allowance: usize) -> Vec<(Move, usize)> {
        let (arena, laws, count, mut moves) = (&self.proof.problem.arena, &self.laws, list.len(), Vec::new());
        let mut add = |list: &[Term], rule, cost| moves.push(((list.to_vec(), rule), cost));
        // Under exchange: each order in which some of the members come first, with their number.
        let fronts = |list: &[Term]| {
            let order =
                |mask: u64| [true, false].map(|is_in| ortho_evidence::products::select(list, mask, is_in)).concat();
            Vec::from_iter(super::shares::ways(list, 0, 0).map(|mask| (order(mask), mask.count_ones() as usize)))
        };
        match (arena.node(*goal), laws.factors(arena, *goal)) {
            (Node::Join(_), _) => (0..2).for_each(|choice| add(list, Rule::Right(choice), 0)),
            (_, Some(_)) if laws.is_commutative() => {
                fronts(list).iter().for_each(|front| add(&front.0, Rule::Right(front.1), 0))
            }
            (_, Some(_)) => (0..=count).for_each(|at| add(list, Rule::Right(at), 0)),
            _ => {}
        }
        for (at, &member) in list.iter().enumerate() {
            if let Node::Meet(_) = arena.node(member) {
                (0..2).for_each(|choice| add(list, Rule::Left(at, choice), 0));
            }
            for side in (0..2).filter(|&side| laws.divisions[side].parts(arena, member).is_some()) {
                if !laws.is_commutative() {
                    (0..=[at, count - at - 1][side]).for_each(|length| add(list, Rule::Divide(at, side, length), 0));
                    continue;
                }
                for (mut order, length) in fronts(&[&list[..at], &list[at + 1..]].concat()) {
                    order.insert([length, 0][side], member);
                    add(&order, Rule::Divide([length, 0][side], side, length), 0);
                }
            }
        }
        (0..count).filter(|_| laws.is_integral()).for_each(|at| add(list, Rule::Weaken(at), 0));
        for &fact in self.hypotheses.iter().filter(|_| allowance > 0) {
            match laws.is_commutative() {
                true => fronts(list).iter().for_each(|front| add(&front.0, Rule::Hypothesis(0, front.1, fact), 1)),
                false => (0..=count)
                    .for_each(|end| (0..=end).for_each(|start| add(list, Rule::Hypothesis(start, end, fact), 1))),
            }
        }
        if allowance > 0 && laws.zero().is_some_and(|zero| zero != *goal) {
            (0..2).for_each(|side| add(list, Rule::Contradict(side), 1));
        }
        moves
    }

    /// The product of the list is below the goal, by a join or the bottom at this position.
    fn by_cases(&mut self, Sequent(list, goal): &Sequent, at: usize, cases: &[Fact]) -> Fact {
        let (proof, laws) = (&mut self.proof, &self.laws);
        let (front, mut bounds) = (laws.whole(proof, &list[..at]), vec![*goal]);
        for &member in list[at + 1..].iter().rev() {
            bounds.push(laws.divisions[1].of(proof.arena(), member, bounds[bounds.len() - 1]));
        }
        let last = bounds[bounds.len() - 1];
        let mut isolated = Vec::new();
        for (&case, part) in cases.iter().zip(proof.arena().arguments(list[at]).to_vec()) {
            let (branch, mut fact) = ([&list[..at], &[part], &list[at + 1..]].concat(), case);
            for (end, &bound) in (at + 1..list.len()).rev().zip(&bounds) {
                let rest = laws.whole(proof, &branch[..end]);
                fact = laws.residuate(proof, 1, false, [branch[end], rest, bound], fact);
            }
            isolated.push(if at == 0 { fact } else { laws.residuate(proof, 0, false, [front, part, last], fact) });
        }
        let bound = if at == 0 { last } else { laws.divisions[0].of(proof.arena(), front, last) };
        let joined = proof.join(list[at], bound, &isolated);
        let mut fact = if at == 0 { joined } else { laws.residuate(proof, 0, true, [front, list[at], last], joined) };
        for (end, &bound) in (at + 1..list.len()).zip(bounds.iter().rev().skip(1)) {
            let rest = laws.whole(proof, &list[..end]);
            fact = laws.residuate(proof, 1, true, [list[end], rest, bound], fact);
        }
        fact
    }

    /// The links from the product of the list to the goal, by a rule on the right.
    fn right(&mut self, Sequent(list, goal): &Sequent, choice: usize, given: &[Fact]) -> Vec<Fact> {
        let (proof, laws, goal) = (&mut self.proof, &self.laws, *goal);
        let whole = laws.whole(proof, list);
        match (proof.arena().node(goal), laws.factors(proof.arena(), goal)) {
            (Node::Meet(_), _) => vec![proof.meet(whole, goal, given)],
            (Node::Join(_), _) => vec![proof.join(whole, goal, given)],
            (_, Some([a, _])) => {
                let back = laws.whole(proof, &list[choice..]);
                let grouped = laws.group(proof, [&list[..choice], &list[choice..]], false);
                vec![grouped, laws.multiply(proof, 1, back, given[0]), laws.multiply(proof, 0, a, given[1])]
            }
            _ => {
                let [a, b] = laws.divisions[choice].parts(proof.arena(), goal).unwrap_or([goal; 2]);
                let links = [laws.group(proof, sided(choice, &[a][..], list), true), given[0]];
                let premise = proof.chain(&links);
                vec![laws.residuate(proof, choice, false, [a, whole, b], premise)]
            }
        }
    }

    /// The links from the product of the list to the goal, by a rule on the left that leaves one list.
    fn left(&mut self, list: &[Term], rule: Rule, given: &[Fact]) -> Vec<Fact> {
        let (range, _, new) = self.replacement(list, rule);
        let (proof, laws, new, member) = (&mut self.proof, &self.laws, &new[0], list.get(range.start).copied());
        // From the product of the range to that of the new members.
        let links = match (rule, member.unwrap_or(laws.unit)) {
            (Rule::Hypothesis(.., fact), _) => vec![given[0], fact],
            (Rule::Divide(at, side, _), _) => {
                let parts = laws.divisions[side].parts(proof.arena(), list[at]).unwrap_or([list[at]; 2]);
                let (front, back) = list[range.clone()].split_at(at + side - range.start);
                let grouped = laws.group(proof, [front, back], false);
                vec![grouped, laws.multiply(proof, 1 - side, list[at], given[0]), laws.detach(proof, side, parts)]
            }
            (_, member) => vec![match new[..] {
                [part] => proof.meet(member, part, &[]),
                [] if member != laws.unit => laws.weaken(proof, member),
                _ => proof.reflexive(member)[0],
            }],
        };
        let inner = proof.chain(&links);
        vec![laws.replace(proof, list, range, new, inner), given[given.len() - 1]]
    }
}

impl Calculus for FullLambek {
    type Move = Move;
    type Moves = Vec<(Move, usize)>;
    const REORDERS: bool = true;
    const DEPTH_LIMIT: usize = 300;
    const COSTS: [usize; 3] = [300, 20, 200];

    fn proof(&mut self) -> &mut Builder {
        &mut self.proof
    }

    fn is_commutative(&self) -> bool {
        self.laws.is_commutative()
    }

    fn has_paid_moves(&self) -> bool {
        !self.hypotheses.is_empty() || self.laws.zero().is_some()
    }

    fn is_plausible(&mut self, Sequent(list, goal): &Sequent) -> bool {
        self.evaluate_new_terms();
        let value = |term: &Term, lane: usize| self.values[term.index()][lane];
        self.lanes.iter().all(|&lane| {
            list.iter().fold(0i64, |sum, member| sum.saturating_add(value(member, lane))) <= value(goal, lane)
        })
    }

    fn moves(&mut self, sequent: &Sequent, allowance: usize, meter: &mut Meter) -> Result<Option<Self::Moves>, Stop> {
        let length = sequent.0.len();
        let moves = match self.invertible(sequent) {
            Some(rule) => vec![((sequent.0.clone(), rule), 0)],
            None if self.is_commutative() && length > SET_LIMIT => return Ok(None),
            None => {
                let ways = if self.is_commutative() { 1 << length } else { length };
                meter.fits(100 * ways * (length + self.hypotheses.len()))?;
                self.choices(sequent, allowance)
            }
        };
        meter.spend(100 * moves.len()).map(|()| Some(moves))
    }

    fn premises(&mut self, &Sequent(_, goal): &Sequent, (list, rule): &Move) -> Vec<Sequent> {
        let (arena, laws) = (self.proof.arena(), &self.laws);
        match (*rule, arena.node(goal), laws.factors(arena, goal)) {
            (Rule::Right(_), Node::Meet(parts), _) => parts.map(|part| Sequent(list.clone(), part)).to_vec(),
            (Rule::Right(choice), Node::Join(parts), _) => vec![Sequent(list.clone(), parts[choice])],
            (Rule::Right(at), _, Some([a, b])) => {
                vec![Sequent(list[..at].to_vec(), a), Sequent(list[at..].to_vec(), b)]
            }
            (Rule::Right(side), ..) => {
                let parts = laws.divisions[side].parts(arena, goal);
                Vec::from_iter(parts.map(|[a, b]| Sequent(sided(side, &[a][..], list).concat(), b)))
            }
            (Rule::Contradict(side), ..) => {
                let zero = laws.zero().unwrap_or(goal);
                let negation = laws.divisions[side].of(arena, goal, zero);
                vec![Sequent(list.clone(), laws.divisions[1 - side].of(arena, negation, zero))]
            }
            _ => {
                let (range, first, new) = self.replacement(list, *rule);
                let with = |new: Vec<Term>| Sequent([&list[..range.start], &new, &list[range.end..]].concat(), goal);
                first.into_iter().chain(new.into_iter().map(with)).collect()
            }
        }
    }

    fn justify(&mut self, sequent: &Sequent, (list, rule): Move, given: &[Fact]) -> Vec<Fact> {
        let (arranged, goal) = (Sequent(list, sequent.1), sequent.1);
        let mut links = vec![self.laws.arrange(&mut self.proof, &sequent.0, &arranged.0)];
        let whole = self.laws.whole(&mut self.proof, &arranged.0);
        links.extend(match rule {
            Rule::Close if whole == goal => Vec::new(),
            Rule::Close => vec![self.proof.join(whole, goal, &[])],
            Rule::Right(choice) => self.right(&arranged, choice, given),
            Rule::Contradict(side) => {
                given.iter().copied().chain(self.laws.undo(&mut self.proof, side, goal)).collect()
            }
            Rule::Left(at, _) if given.len() != 1 => vec![self.by_cases(&arranged, at, given)],
            _ => self.left(&arranged.0, rule, given),
        });
        links
    }

    fn embed(&mut self, _: Term) -> Vec<Fact> {
        Vec::new()
    }
}

impl Search<Certificate> for Lambek {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        self.advance(meter)
    }

    fn report(&self) -> Vec<Attempt> {
        let extent = match self.is_exhausted && !self.is_cut {
            true => "which has no proof of it".into(),
            false => format!("with up to {} of hypotheses on a branch", counted(self.allowance, "use")),
        };
        vec![Attempt::new("lambek", self.allowance, format!("the full Lambek calculus, {extent}"))]
    }
}
