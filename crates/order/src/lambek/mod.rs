//! Cut-free search in the full Lambek calculus, for axioms that give a lattice a product with both divisions.
//!
//! Every rule makes a sequent smaller, so the search decides equations, also with exchange and with weakening.
//! A hypothesis or an involution is one more move, of which a branch may make a rising number. Values in the
//! integers cut off false sequents at once.

mod laws;

use hashbrown::HashMap;
use laws::{Laws, sided};
use ortho_check::format::Certificate;
use ortho_evidence::{Builder, Fact};
use ortho_logic::{Node, Problem, Signed, Term};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Progress, Search};
use ortho_support::{counted, mix};

const LANES: usize = 16;
/// The search recurses once for each move of a branch, and under exchange it tries each set of members.
const DEPTH_LIMIT: usize = 300;
const SET_LIMIT: usize = 20;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Sequent(Vec<Term>, Term);

#[derive(Clone, Copy)]
enum Rule {
    /// The list is the goal, or is empty and the goal is the unit; or the goal is the top.
    Close,
    /// The rule for the goal's operation, with a joinand, a division's side or the length of the first list.
    Right(usize),
    /// The rule for the member at this position, with a meetand.
    Left(usize, usize),
    /// The same for a division, with its side and the length of the list for its divisor.
    Divide(usize, usize, usize),
    Weaken(usize),
    /// The members from the first position to the second give the left side of a hypothesis.
    Hypothesis(usize, usize, Fact),
    /// Proves the goal's double negation.
    Contradict(usize),
}

/// A rule, and the order of the list to which it applies.
type Move = (Vec<Term>, Rule);

pub struct Lambek {
    proof: Builder,
    laws: Laws,
    hypotheses: Vec<Fact>,
    /// Values of each term, and the lanes in which the hypotheses hold.
    values: Vec<[i64; LANES]>,
    lanes: Vec<usize>,
    won: HashMap<Sequent, Move>,
    /// With one more than the allowance under which they failed.
    lost: HashMap<Sequent, usize>,
    allowance: usize,
    turn: u64,
    /// A limit has cut a branch off.
    is_cut: bool,
    is_exhausted: bool,
}

impl Lambek {
    pub fn new(problem: &Problem) -> Option<Self> {
        let binary = problem.operations().iter().filter(|operation| operation.1 == 2).count();
        let mut proof =
            Some(problem).filter(|problem| binary > 1 && problem.theory.is_lattice()).cloned().map(Builder::new)?;
        let (laws, hypotheses) = (Laws::among(&mut proof.problem)?, proof.hypotheses());
        let (won, lost, values, lanes) = Default::default();
        let mut search = Self {
            proof,
            laws,
            hypotheses,
            values,
            lanes,
            won,
            lost,
            allowance: 0,
            turn: 1 << 20,
            is_cut: false,
            is_exhausted: false,
        };
        search.evaluate_new_terms();
        let (arena, laws) = (&problem.arena, &search.laws);
        // The integers have no bounds, and their negative cone has no involution.
        let is_model = arena.subterms(problem.goal.terms()).iter().all(|&term| term > Term::ONE || term == laws.unit)
            && !(laws.is_integral() && laws.zero().is_some());
        let value = |term: Term, lane: usize| search.values[term.index()][lane];
        let holds =
            |&lane: &usize| problem.goal.premises().iter().all(|&(low, high)| value(low, lane) <= value(high, lane));
        search.lanes = (0..LANES).filter(|_| is_model).filter(holds).collect();
        Some(search)
    }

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

    fn is_plausible(&mut self, Sequent(list, goal): &Sequent) -> bool {
        self.evaluate_new_terms();
        let value = |term: &Term, lane: usize| self.values[term.index()][lane];
        self.lanes.iter().all(|&lane| {
            list.iter().fold(0i64, |sum, member| sum.saturating_add(value(member, lane))) <= value(goal, lane)
        })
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

    fn premises(&mut self, (list, rule): &Move, goal: Term) -> Vec<Sequent> {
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

    /// A rule that loses nothing, if one applies.
    fn forced(&self, Sequent(list, goal): &Sequent) -> Option<Rule> {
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
    fn moves(&self, Sequent(list, goal): &Sequent, allowance: usize) -> Vec<(Move, usize)> {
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

    fn key(&self, sequent: &Sequent) -> Sequent {
        let mut key = sequent.clone();
        if self.laws.is_commutative() {
            key.0.sort_unstable();
        }
        key
    }

    fn search(&mut self, sequent: &Sequent, allowance: usize, depth: usize, meter: &mut Meter) -> Result<bool, Stop> {
        meter.spend(300).and(meter.fits(200 * (self.lost.len() + self.won.len())))?;
        let key = self.key(sequent);
        if self.won.contains_key(&key) || self.lost.get(&key).is_some_and(|&lost| lost > allowance) {
            return Ok(self.won.contains_key(&key));
        }
        let moves = match self.forced(sequent) {
            Some(rule) if depth < DEPTH_LIMIT => vec![((sequent.0.clone(), rule), 0)],
            _ if depth < DEPTH_LIMIT && !(self.laws.is_commutative() && key.0.len() > SET_LIMIT) => {
                let ways = if self.laws.is_commutative() { 1 << key.0.len() } else { key.0.len() };
                meter.fits(100 * ways * (key.0.len() + self.hypotheses.len()))?;
                self.moves(sequent, allowance)
            }
            _ => {
                self.is_cut = true;
                Vec::new()
            }
        };
        meter.spend(100 * moves.len())?;
        'moves: for (chosen, cost) in moves {
            let premises = self.premises(&chosen, sequent.1);
            meter.spend(200 + 20 * sequent.0.len())?;
            if premises.iter().all(|premise| self.is_plausible(premise)) {
                for premise in &premises {
                    if !self.search(premise, allowance - cost, depth + 1, meter)? {
                        continue 'moves;
                    }
                }
                self.won.entry(key).or_insert(chosen);
                return Ok(true);
            }
        }
        self.lost.insert(key, allowance + 1);
        Ok(false)
    }

    /// The product of the list is below the goal, by a join or the bottom at this position.
    fn by_cases(&mut self, Sequent(list, goal): &Sequent, at: usize, cases: &[Fact]) -> Fact {
        let (proof, laws) = (&mut self.proof, &self.laws);
        let (front, mut bounds) = (laws.whole(proof, &list[..at]), vec![*goal]);
        list[at + 1..]
            .iter()
            .rev()
            .for_each(|&member| bounds.push(laws.divisions[1].of(proof.arena(), member, bounds[bounds.len() - 1])));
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

    /// The same by a rule on the left that leaves one list.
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

    /// The inequality of a sequent that has been won.
    fn derive(&mut self, sequent: &Sequent, done: &mut HashMap<Sequent, Fact>) -> Fact {
        if let Some(&fact) = done.get(sequent) {
            return fact;
        }
        let (chosen, goal) = (self.won[&self.key(sequent)].clone(), sequent.1);
        let given: Vec<_> = self.premises(&chosen, goal).iter().map(|premise| self.derive(premise, done)).collect();
        let (arranged, rule) = (Sequent(chosen.0, goal), chosen.1);
        let mut links = vec![self.laws.arrange(&mut self.proof, &sequent.0, &arranged.0)];
        let whole = self.laws.whole(&mut self.proof, &arranged.0);
        links.extend(match rule {
            Rule::Close if whole == goal => Vec::new(),
            Rule::Close => vec![self.proof.join(whole, goal, &[])],
            Rule::Right(choice) => self.right(&arranged, choice, &given),
            Rule::Contradict(side) => {
                given.iter().copied().chain(self.laws.undo(&mut self.proof, side, goal)).collect()
            }
            Rule::Left(at, _) if given.len() != 1 => vec![self.by_cases(&arranged, at, &given)],
            _ => self.left(&arranged.0, rule, &given),
        });
        let fact = self.proof.chain(&links);
        done.insert(sequent.clone(), fact);
        fact
    }
}

impl Search<Certificate> for Lambek {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        let claims = self.proof.problem.goal.claim.inequalities();
        let sequents: Vec<_> = claims.iter().map(|&(low, high)| Sequent(vec![low], high)).collect();
        for sequent in &sequents {
            let has_more = !self.hypotheses.is_empty() || self.laws.zero().is_some();
            match meter.turn(self.turn, |meter| self.search(sequent, self.allowance, 0, meter))? {
                Some(true) => continue,
                Some(false) if has_more && self.is_plausible(sequent) => self.allowance += 1,
                Some(false) => {
                    self.is_exhausted = true;
                    return Ok(Progress::Exhausted);
                }
                None => self.turn += self.turn / 4,
            }
            return Ok(Progress::More);
        }
        let facts: Vec<_> = sequents.iter().map(|sequent| self.derive(sequent, &mut HashMap::new())).collect();
        Ok(Progress::Found(self.proof.finish(&facts)))
    }

    fn report(&self) -> String {
        match self.is_exhausted && !self.is_cut {
            true => "the full Lambek calculus, which has no proof of it".into(),
            false => format!(
                "the full Lambek calculus, with up to {} of hypotheses on a branch",
                counted(self.allowance, "use")
            ),
        }
    }
}
