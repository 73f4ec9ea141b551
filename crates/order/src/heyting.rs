//! Decides goals of Heyting and Gödel algebras (Claessen and Rosén, "SAT modulo intuitionistic implications").
//!
//! The solver knows what holds in each world, and its assignments are the worlds. Where `a -> b` is false, a world
//! above must have `a` without `b`. If there is none, what ruled it out implies `a -> b`, and the solver learns that.
//! Under prelinearity, two worlds that are not comparable give an instance of that law.

use super::Decided;
use super::propagation::{holds, replay, sides, weaken};
use ortho_evidence::{Builder, Fact};
use ortho_logic::{Law, Lit, Node, Problem, Term};
use ortho_sat::{Core, Solver};
use ortho_structures::model::{Implicit, Kripke};
use ortho_support::bits::{self, contains, is_subset, members};
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::{Attempt, Progress, Search};

/// The work to spend on leaving worlds out of a countermodel.
const PRUNING: u64 = 50_000_000;

/// A world of a Kripke frame, as the bit set of the terms that are true in it.
type World = Vec<u64>;

#[derive(Clone)]
enum Reason {
    Hypothesis(Fact),
    /// `term <= term`, with the laws of meet and join.
    Lattice(Term),
    /// A product is below this factor, or is above the meet of both.
    Factor([Term; 2], usize),
    Square([Term; 2]),
    /// `(a -> b) & a <= b`
    Detach([Term; 2]),
    /// These terms and `a` give `b`, so they give `a -> b`. Without a core, one of them is `b`, or `a` is.
    Curry(Vec<Lit>, [Term; 2]),
    Prelinear([Term; 2]),
}

struct Visit {
    world: World,
    /// The implication that is being looked at.
    next: usize,
}

pub struct Heyting {
    proof: Builder,
    solver: Solver,
    reasons: Vec<Reason>,
    /// The goal's subterms, and then the implications that prelinearity has brought.
    terms: Vec<Term>,
    /// How many of `terms` come from the goal and the premises.
    stated: usize,
    /// The implications whose failure needs a witness, each with its two sides.
    implications: Vec<[Term; 3]>,
    claims: Vec<(Term, Term)>,
    facts: Vec<Fact>,
    /// The worlds that still need witnesses, each above the one before. Those in `finished` have all theirs.
    path: Vec<Visit>,
    finished: Vec<World>,
}

/// `a * b <= a & b` for the factor at this position.
fn factor(proof: &mut Builder, [a, b]: [Term; 2], place: usize) -> Fact {
    if place == 1 {
        return proof.drop_left(a, b);
    }
    let links = [proof.commute(a, b), proof.drop_left(b, a)];
    proof.chain(&links)
}

/// `a & b <= a * b`
fn square(proof: &mut Builder, [a, b]: [Term; 2]) -> Fact {
    let both = proof.arena().meet(a, b);
    let [first, second] = [a, b].map(|part| proof.meet(both, part, &[]));
    let links =
        [proof.law(Law::Idempotent, &[both], 0, &[]), proof.times_right(first, both), proof.times_left(a, second)];
    proof.chain(&links)
}

impl Reason {
    fn fact(&self, proof: &mut Builder, core: Option<Fact>) -> Fact {
        match *self {
            Self::Hypothesis(fact) => fact,
            Self::Lattice(term) => proof.reflexive(term)[0],
            Self::Factor(pair, place) => factor(proof, pair, place),
            Self::Square(pair) => square(proof, pair),
            Self::Detach([a, b]) => {
                let arrow = proof.arena().residuum(a, b);
                let links = [square(proof, [arrow, a]), proof.modus_ponens(a, b)];
                proof.chain(&links)
            }
            Self::Curry(ref lits, [a, b]) => {
                let [context, _] = sides(proof.arena(), [Term::ONE, Term::ZERO], lits);
                let (product, both) = (proof.arena().product(context, a), proof.arena().meet(context, a));
                let parts = [0, 1].map(|place| factor(proof, [context, a], place));
                let core = core.unwrap_or_else(|| proof.reflexive(b)[0]);
                let links = [proof.meet(product, both, &parts), weaken(proof, core, [both, b])];
                let premise = proof.chain(&links);
                proof.law(Law::Curry, &[context, a, b], 0, &[premise])
            }
            Self::Prelinear(pair) => proof.law(Law::Prelinear, &pair, 0, &[]),
        }
    }
}

impl Heyting {
    pub fn new(problem: &Problem) -> Self {
        let mut proof = Builder::new(problem.clone());
        let hypotheses = proof.hypotheses();
        Self::from_facts(proof, &hypotheses)
    }

    /// Like [`Heyting::new`], with these facts in place of the hypotheses.
    pub fn from_facts(proof: Builder, facts: &[Fact]) -> Self {
        let premises: Vec<_> = facts.iter().map(|&fact| proof.sides(fact).map(|side| side.term())).collect();
        let (arena, mut claims) = (&proof.problem.arena.clone(), proof.problem.goal.claim.inequalities());
        claims.reverse();
        let terms = arena.subterms(proof.problem.goal.terms().into_iter().chain(premises.concat()));
        let mut search = Self {
            proof,
            solver: Solver::for_questions(),
            reasons: Vec::new(),
            stated: terms.len(),
            terms: terms.clone(),
            implications: Vec::new(),
            claims,
            facts: Vec::new(),
            path: Vec::new(),
            finished: Vec::new(),
        };
        search.solver.variables(arena.len());
        search.add(&[], &[Term::ONE], Reason::Lattice(Term::ONE));
        search.add(&[Term::ZERO], &[], Reason::Lattice(Term::ZERO));
        // Whether a term is to be used, and whether it is to be proved.
        let mut roles = vec![[false; 2]; arena.len()];
        for (used, proved) in premises.iter().map(|&[a, b]| (b, a)).chain(search.claims.clone()) {
            (roles[used.index()][0], roles[proved.index()][1]) = (true, true);
        }
        for &term in terms.iter().rev() {
            let (node, role) = (arena.node(term), roles[term.index()]);
            let (Node::Meet(pair) | Node::Join(pair) | Node::Product(pair) | Node::Residuum(pair)) = node else {
                continue;
            };
            for side in (0..2).filter(|&side| role[side]) {
                roles[pair[0].index()][side ^ usize::from(matches!(node, Node::Residuum(_)))] = true;
                roles[pair[1].index()][side] = true;
                search.encode(term, node, pair, side == 1);
            }
        }
        for (&fact, [low, high]) in facts.iter().zip(premises) {
            search.add(&[low], &[high], Reason::Hypothesis(fact));
        }
        search
    }

    fn add(&mut self, lower: &[Term], upper: &[Term], reason: Reason) {
        if lower.iter().all(|term| !upper.contains(term)) {
            self.solver.add(lower.iter().map(|&term| !holds(term)).chain(upper.iter().copied().map(holds)));
            self.reasons.push(reason);
        }
    }

    /// Adds one half of the Tseitin encoding of a term, by its polarity: what proves it, or what follows from it.
    fn encode(&mut self, term: Term, node: Node, pair @ [a, b]: [Term; 2], is_proved: bool) {
        match (node, is_proved) {
            (Node::Meet(_), false) => {
                pair.into_iter().for_each(|part| self.add(&[term], &[part], Reason::Lattice(part)))
            }
            (Node::Meet(_), true) => self.add(&pair, &[term], Reason::Lattice(term)),
            (Node::Join(_), false) => self.add(&[term], &pair, Reason::Lattice(term)),
            (Node::Join(_), true) => {
                pair.into_iter().for_each(|part| self.add(&[part], &[term], Reason::Lattice(part)))
            }
            (Node::Product(_), false) => {
                (0..2).for_each(|side| self.add(&[term], &[pair[side]], Reason::Factor(pair, side)))
            }
            (Node::Product(_), true) => self.add(&pair, &[term], Reason::Square(pair)),
            (_, false) => self.add(&[term, a], &[b], Reason::Detach(pair)),
            (_, true) if a == b => self.add(&[], &[term], Reason::Curry(Vec::new(), pair)),
            (_, true) => {
                self.add(&[b], &[term], Reason::Curry(vec![!holds(b)], pair));
                self.implications.push([term, a, b]);
            }
        }
    }

    /// The first of `worlds` that lies above `world` and has `a` without `b`.
    fn witness<'a>(worlds: &'a [World], world: &World, [_, a, b]: [Term; 3]) -> Option<&'a World> {
        worlds.iter().find(|above| contains(above, a.index()) && !contains(above, b.index()) && is_subset(world, above))
    }

    fn needs_witness(world: &World, [term, a, _]: [Term; 3]) -> bool {
        !contains(world, term.index()) && !contains(world, a.index())
    }

    /// Asks the solver for a world with `given` and `a` but without `b`, and pushes it on the path. The result is
    /// `None` if the solver needs more time, and holds the unsatisfiable core if there is no such world.
    fn ask(&mut self, given: &World, [a, b]: [Term; 2], meter: &mut Meter) -> Result<Option<Option<Core>>, Stop> {
        let assumptions: Vec<_> = [holds(a), !holds(b)].into_iter().chain(members(given).map(Lit::of)).collect();
        meter
            .spend(60 * (assumptions.len() + self.terms.len()))
            .and(meter.fits(8 * given.len() * self.finished.len()))?;
        let Some(exists) = self.solver.advance(&assumptions, meter)? else { return Ok(None) };
        if exists {
            let forced = self.terms.iter().filter(|&&term| self.solver.value(holds(term))).map(|term| term.index());
            self.path.push(Visit { world: bits::set_of(self.proof.problem.arena.len(), forced), next: 0 });
        }
        Ok(Some((!exists).then(|| self.solver.core(assumptions[0]))))
    }

    fn learn(&mut self, core: &Core, [term, a, b]: [Term; 3]) {
        let lits: Vec<_> = core.lits.iter().copied().filter(|&lit| lit != !holds(a) && lit != holds(b)).collect();
        let is_wrong = |visit: &Visit| lits.iter().all(|lit| contains(&visit.world, lit.entry()));
        self.path.truncate(self.path.iter().position(is_wrong).unwrap_or(0));
        self.solver.conclude(lits.iter().copied().chain([holds(term)]), core);
        self.reasons.push(Reason::Curry(lits, [a, b]));
    }

    /// The root and the witnesses that it needs, each before those above it.
    fn needed(&self, root: World, meter: &mut Meter) -> Result<Vec<World>, Stop> {
        let (mut worlds, mut next) = (vec![root], 0);
        while let Some(world) = worlds.get(next).cloned() {
            for &implication in
                self.implications.iter().filter(|&&implication| Self::needs_witness(&world, implication))
            {
                meter.spend(4 * self.finished.len())?;
                if Self::witness(&worlds, &world, implication).is_none() {
                    worlds.extend(Self::witness(&self.finished, &world, implication).cloned());
                }
            }
            next += 1;
        }
        let stated = bits::set_of(64 * worlds[0].len(), self.terms[..self.stated].iter().map(|term| term.index()));
        worlds.iter_mut().for_each(|world| bits::intersect_with(world, &stated));
        worlds.sort_by_cached_key(|world| (bits::count(world), world.clone()));
        worlds.dedup();
        Ok(worlds)
    }

    /// Adds `(s -> t) | (t -> s)` for each two neighbours that are not comparable. True if there are any.
    fn add_prelinearity(&mut self, worlds: &[World]) -> bool {
        let apart = |world: &World, other: &World| members(world).find(|&term| !contains(other, term));
        let pairs = worlds.windows(2).filter_map(|pair| Some([apart(&pair[0], &pair[1])?, apart(&pair[1], &pair[0])?]));
        let pairs: std::collections::BTreeSet<_> = pairs.map(|pair| pair.map(|index| Term(index as u32))).collect();
        for &[s, t] in &pairs {
            let arrows = [[s, t], [t, s]].map(|[a, b]| {
                let arrow = self.proof.arena().residuum(a, b);
                self.add(&[arrow, a], &[b], Reason::Detach([a, b]));
                self.terms.extend((!self.terms.contains(&arrow)).then_some(arrow));
                arrow
            });
            self.add(&[], &arrows, Reason::Prelinear([s, t]));
        }
        !pairs.is_empty()
    }

    fn countermodel(&self, worlds: &[World], meter: &mut Meter) -> Result<Implicit, Stop> {
        let problem = &self.proof.problem;
        meter.spend(worlds.len().pow(2) * worlds[0].len())?;
        let is_opaque = |term: &&Term| matches!(problem.arena.node(**term), Node::Var(_) | Node::Op(..));
        let value =
            |&term: &Term| (term, (0..worlds.len()).filter(|&world| contains(&worlds[world], term.index())).collect());
        let order =
            ortho_structures::model::Poset::from_fn(worlds.len(), |low, high| is_subset(&worlds[low], &worlds[high]));
        let mut frame =
            Kripke { order, values: self.terms[..self.stated].iter().filter(is_opaque).map(value).collect() };
        meter.turn(PRUNING, |meter| frame.prune(problem, meter))?;
        Ok(Implicit::Kripke(frame))
    }
}

impl Search<Decided> for Heyting {
    fn step(&mut self, meter: &mut Meter) -> Result<Progress<Decided>, Stop> {
        let Some(&(low, high)) = self.claims.last() else {
            return Ok(Progress::Found(Ok(self.proof.finish(&self.facts))));
        };
        let Some(Visit { world, next }) = self.path.last_mut() else {
            let fact = match if low == high { None } else { Some(self.ask(&World::new(), [low, high], meter)?) } {
                None => self.proof.reflexive(low)[0],
                Some(Some(Some(core))) => {
                    let reason =
                        |proof: &mut Builder, number: usize, core| Some(self.reasons[number].fact(proof, core));
                    let clauses = self.solver.derivation(&core, meter)?;
                    replay(&mut self.proof, &clauses, [Term::ONE, Term::ZERO], &reason, meter)?
                }
                _ => return Ok(Progress::More),
            };
            self.facts.push(weaken(&mut self.proof, fact, [low, high]));
            // The arena has grown, and with it the width of a world.
            (_, self.finished) = (self.claims.pop(), Vec::new());
            return Ok(Progress::More);
        };
        while let Some(&implication @ [_, a, b]) = self.implications.get(*next) {
            meter.spend(10)?;
            if Self::needs_witness(world, implication) {
                meter.spend(4 * self.finished.len())?;
                if Self::witness(&self.finished, world, implication).is_none() {
                    let world = world.clone();
                    self.ask(&world, [a, b], meter)?.flatten().inspect(|core| self.learn(core, implication));
                    return Ok(Progress::More);
                }
            }
            *next += 1;
        }
        let world = std::mem::take(world);
        self.path.pop();
        if !self.path.is_empty() {
            self.finished.push(world);
            return Ok(Progress::More);
        }
        let worlds = self.needed(world, meter)?;
        if self.proof.problem.theory.obeys(Law::Prelinear) && self.add_prelinearity(&worlds) {
            let known = self.solver.variables(0);
            self.solver.variables(self.proof.arena().len() - known);
            self.finished.clear();
            return Ok(Progress::More);
        }
        Ok(Progress::Found(Err(self.countermodel(&worlds, meter)?)))
    }

    fn report(&self) -> Vec<Attempt> {
        let words = format!("Kripke frames, with {} about their worlds", counted(self.reasons.len(), "clause"));
        vec![Attempt::new("kripke", self.reasons.len(), words)]
    }
}
