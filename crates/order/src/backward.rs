//! Backward proof search in a cut-free sequent calculus, with memoisation and iterative deepening.
//!
//! The logical rules make a sequent smaller, so they are free, and they alone decide equations. Any other move, such as
//! the use of a hypothesis, is paid from an allowance for each branch, which rises whenever the search fails.

use hashbrown::HashMap;
use ortho_check::format::Certificate;
use ortho_evidence::{Builder, Fact};
use ortho_logic::Term;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Progress;

/// It says that the product of the list is below the term.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Sequent(pub Vec<Term>, pub Term);

pub trait Calculus {
    /// A rule, with the choices that fix its premises.
    type Move: Clone;
    /// Moves, each with what it costs of the allowance.
    type Moves: IntoIterator<Item = (Self::Move, usize)>;
    /// Whether a move also reorders the list, so that it proves every sequent with the same key.
    const REORDERS: bool;
    /// The longest branch. The search recurses once for each move.
    const DEPTH_LIMIT: usize;
    /// The work of a visit to a sequent and that of a move for each member, and the bytes of a memoised sequent.
    const COSTS: [usize; 3];

    fn proof(&mut self) -> &mut Builder;
    fn is_commutative(&self) -> bool;
    /// Whether some move is not free, so that a larger allowance may help.
    fn has_paid_moves(&self) -> bool;
    /// False if the sequent fails in one of a few fixed models, which prunes it at once.
    fn is_plausible(&mut self, sequent: &Sequent) -> bool;
    /// The moves worth trying, or `None` if the list is too long to try them.
    fn moves(&mut self, sequent: &Sequent, allowance: usize, meter: &mut Meter) -> Result<Option<Self::Moves>, Stop>;
    fn premises(&mut self, sequent: &Sequent, chosen: &Self::Move) -> Vec<Sequent>;
    /// A chain of inequalities from the product of the list to the goal, given the facts of the move's premises.
    fn justify(&mut self, sequent: &Sequent, chosen: Self::Move, given: &[Fact]) -> Vec<Fact>;
    /// A chain from a term to the product of the list that holds just that term.
    fn embed(&mut self, term: Term) -> Vec<Fact>;
}

pub struct Backward<C: Calculus> {
    calculus: C,
    proved: HashMap<Sequent, C::Move>,
    /// The keys of the sequents that have failed, each with the largest allowance that it had.
    failed: HashMap<Sequent, usize>,
    pub(crate) allowance: usize,
    /// The work that the next step may take. A step starts from the root again, but keeps what is memoised.
    turn: u64,
    /// A limit has cut a branch off, so that failure refutes nothing.
    pub(crate) is_cut: bool,
    pub(crate) is_exhausted: bool,
}

impl<C: Calculus> Backward<C> {
    pub(crate) fn of(calculus: C) -> Self {
        let (proved, failed) = Default::default();
        Self { calculus, proved, failed, allowance: 0, turn: 1 << 20, is_cut: false, is_exhausted: false }
    }

    /// The same for all sequents that differ only by exchange.
    fn key(&self, sequent: &Sequent) -> Sequent {
        let mut key = sequent.clone();
        if self.calculus.is_commutative() {
            key.0.sort_unstable();
        }
        key
    }

    fn search(&mut self, sequent: &Sequent, allowance: usize, depth: usize, meter: &mut Meter) -> Result<bool, Stop> {
        let ([visit_work, member_work, bytes], key) = (C::COSTS, self.key(sequent));
        meter.spend(visit_work)?;
        let is_proved = self.proved.contains_key(if C::REORDERS { &key } else { sequent });
        if is_proved || self.failed.get(&key).is_some_and(|&tried| tried >= allowance) {
            return Ok(is_proved);
        }
        meter.fits(bytes * (self.failed.len() + self.proved.len()))?;
        let moves = if depth < C::DEPTH_LIMIT { self.calculus.moves(sequent, allowance, meter)? } else { None };
        self.is_cut |= moves.is_none();
        'moves: for (chosen, cost) in moves.into_iter().flatten() {
            let premises = self.calculus.premises(sequent, &chosen);
            meter.spend(200 + member_work * sequent.0.len())?;
            if premises.iter().all(|premise| self.calculus.is_plausible(premise)) {
                for premise in &premises {
                    if !self.search(premise, allowance - cost, depth + 1, meter)? {
                        continue 'moves;
                    }
                }
                // A branch may have proved the same sequent on the way. That move stays, so that no proof is circular.
                self.proved.entry(if C::REORDERS { key } else { sequent.clone() }).or_insert(chosen);
                return Ok(true);
            }
        }
        self.failed.insert(key, allowance);
        Ok(false)
    }

    /// The inequality of a sequent that the search has proved.
    fn derive(&mut self, sequent: &Sequent, done: &mut HashMap<Sequent, Fact>) -> Fact {
        if let Some(&fact) = done.get(sequent) {
            return fact;
        }
        let chosen = self.proved[&if C::REORDERS { self.key(sequent) } else { sequent.clone() }].clone();
        let premises = self.calculus.premises(sequent, &chosen);
        let given: Vec<_> = premises.iter().map(|premise| self.derive(premise, done)).collect();
        let links = self.calculus.justify(sequent, chosen, &given);
        *done.entry(sequent.clone()).or_insert(self.calculus.proof().chain(&links))
    }

    pub(crate) fn advance(&mut self, meter: &mut Meter) -> Result<Progress<Certificate>, Stop> {
        let claims = self.calculus.proof().problem.goal.claim.inequalities();
        let sequents: Vec<_> = claims.iter().map(|&(low, high)| Sequent(vec![low], high)).collect();
        for sequent in &sequents {
            match meter.turn(self.turn, |meter| self.search(sequent, self.allowance, 0, meter))? {
                Some(true) => continue,
                Some(false) if self.calculus.has_paid_moves() && self.calculus.is_plausible(sequent) => {
                    self.allowance += 1
                }
                Some(false) => self.is_exhausted = true,
                None => self.turn += self.turn / 4,
            }
            return Ok(if self.is_exhausted { Progress::Exhausted } else { Progress::More });
        }
        let facts = Vec::from_iter(sequents.iter().map(|sequent| {
            let mut links = self.calculus.embed(sequent.0[0]);
            links.push(self.derive(sequent, &mut HashMap::new()));
            self.calculus.proof().chain(&links)
        }));
        Ok(Progress::Found(self.calculus.proof().finish(&facts)))
    }
}
