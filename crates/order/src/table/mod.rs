//! The order table: a set of terms and their complements, with all inequalities between them that the laws of lattices
//! or ortholattices give.
//!
//! Equal terms share an entry, like a class of an e-graph, and an entry may be a join in several ways. The saturated
//! table embeds in the lattice of its closed sets, so what is not derived has a countermodel.

mod frame;
mod saturate;

use super::inequalities::{Inequalities, lits};
use super::log::{Log, Reason};
use hashbrown::HashMap;
use ortho_check::format::Certificate;
use ortho_evidence::{Builder, Fact};
use ortho_logic::{Lit, Node, Operator, Signed, Term};
use ortho_support::meter::{Meter, Stop};

/// A term and its entry.
#[derive(Clone, Copy, Debug)]
pub struct Placed {
    pub term: Signed,
    pub lit: Lit,
}

impl std::ops::Not for Placed {
    type Output = Self;
    fn not(self) -> Self {
        Self { term: !self.term, lit: !self.lit }
    }
}

impl Placed {
    pub const ZERO: Self = Self { term: Signed::ZERO, lit: Lit::ZERO };

    pub fn negated_if(self, condition: bool) -> Self {
        if condition { !self } else { self }
    }
}

/// One way in which an entry is a join.
#[derive(Clone, Copy)]
pub struct Description {
    pub join: Placed,
    pub parts: [Lit; 2],
    /// Whether the goal has this join as a subterm.
    pub is_input: bool,
    /// The laws of the theory have been tried on it.
    pub is_used: bool,
}

#[derive(Clone)]
pub struct Application {
    pub result: Placed,
    pub operator: Operator,
    pub arguments: Vec<Lit>,
}

#[derive(Clone, Copy)]
pub struct Entry {
    term: Signed,
    /// It is 1 for a term of the goal, and otherwise about the number of terms of the goal that it is made of.
    pub cost: u32,
    /// The order of creation.
    pub birth: u32,
}

#[derive(Clone)]
pub struct Table {
    pub proof: Builder,
    pub order: Inequalities,
    log: Log,
    pub entries: Vec<Option<Entry>>,
    unused: Vec<usize>,
    pub births: u32,
    pub descriptions: Vec<Description>,
    /// The descriptions from here on have not been saturated yet.
    saturated: usize,
    by_parts: HashMap<[Lit; 2], Placed>,
    pub applications: Vec<Application>,
    by_arguments: HashMap<(Operator, Vec<Lit>), Placed>,
    /// The entry of each term of the goal.
    inputs: Vec<(Term, Lit)>,
    claims: Vec<[Placed; 2]>,
    /// Literals that a search keeps across merges.
    pub watched: Vec<Lit>,
    /// The work that has not been charged to the meter yet.
    work: usize,
    complemented: bool,
    pub lacks: Lacks,
}

/// The operations of a recognised theory that the user's axioms do not have, and that a proof must therefore avoid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lacks {
    pub meet: bool,
    pub bounds: [bool; 2],
}

fn sorted([a, b]: [Lit; 2]) -> [Lit; 2] {
    [a.min(b), a.max(b)]
}

impl Table {
    /// The goal's terms and `hints`, under the goal's hypotheses. It is not saturated yet.
    pub fn new(mut proof: Builder, hints: &[Term], meter: &mut Meter) -> Result<Self, Stop> {
        let (goal, hypotheses) = (proof.problem.goal.clone(), proof.hypotheses());
        let terms = proof.arena().subterms(goal.terms().into_iter().chain(hints.iter().copied()));
        let needed = 1 + terms.iter().filter(|&&term| !matches!(proof.problem.arena.node(term), Node::Not(_))).count();
        meter.fits(Inequalities::bytes_for(needed))?;
        let mut table = Self {
            complemented: proof.problem.theory.is_ortho(),
            lacks: Lacks::default(),
            proof,
            order: Inequalities::new(),
            log: Log::default(),
            entries: vec![Some(Entry { term: Signed::ZERO, cost: 1, birth: 0 })],
            unused: Vec::new(),
            births: 0,

            descriptions: Vec::new(),
            saturated: 0,
            by_parts: HashMap::new(),
            applications: Vec::new(),
            by_arguments: HashMap::new(),
            inputs: Vec::new(),
            claims: Vec::new(),
            watched: Vec::new(),
            work: 0,
        };
        table.order.reserve(needed);
        let mut places: HashMap<Term, Lit> = HashMap::with_capacity(terms.len());
        let place = |places: &HashMap<Term, Lit>, term: Signed| Placed {
            term,
            lit: places[&term.term()].negated_if(term.is_negated()),
        };
        for term in terms {
            let arena = &table.proof.problem.arena;
            let (signed, arguments): (Signed, Vec<_>) =
                (term.into(), arena.arguments(term).iter().map(|&a| place(&places, a.into())).collect());
            let lit = match (arena.node(term), arena.operator(term)) {
                (_, Some(operator)) => table.place_application(signed, operator, &arguments, 1).lit,
                (Node::Not(_), _) => !arguments[0].lit,
                (Node::Join(_), _) => table.place_join(signed, [arguments[0], arguments[1]], 1, true).lit,
                (Node::Meet(_), _) => !table.place_join(!signed, [!arguments[0], !arguments[1]], 1, true).lit,
                (Node::Var(_), _) => table.open(signed, 1).lit,
                _ => Lit(term.0),
            };
            places.insert(term, lit);
            table.inputs.push((term, lit));
            table.pay(meter)?;
        }
        for fact in hypotheses {
            let [low, high] = table.proof.sides(fact).map(|side| place(&places, side));
            table.relate(low, high, Reason::Given(fact));
            table.pay(meter)?;
        }
        let claims = goal.claim.inequalities().into_iter();
        table.claims = claims.map(|(a, b)| [a, b].map(|side| place(&places, side.into()))).collect();
        Ok(table)
    }

    pub fn pay(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        meter.spend(std::mem::take(&mut self.work))
    }

    /// The number of entries in use.
    pub fn len(&self) -> usize {
        self.entries.len() - self.unused.len()
    }

    pub fn bytes(&self) -> usize {
        Inequalities::bytes_for(self.entries.len() * 3 / 2)
            + self.log.bytes()
            + 100 * self.descriptions.len()
            + 48 * self.proof.problem.arena.len()
    }

    /// The literal with the term that represents it.
    #[inline]
    pub fn placed(&self, lit: Lit) -> Placed {
        let term = self.entries[lit.entry()].map_or(Signed::ZERO, |entry| entry.term);
        Placed { term: term.negated_if(lit.is_negated()), lit }
    }

    #[inline]
    pub fn cost(&self, lit: Lit) -> u32 {
        self.entries[lit.entry()].map_or(0, |entry| entry.cost)
    }

    pub fn total_cost(&self, parts: &[Placed]) -> u32 {
        parts.iter().map(|part| self.cost(part.lit)).sum()
    }

    /// Whether it is a term of the theory, and not one of the dual order.
    pub fn is_proper(&self, lit: Lit) -> bool {
        self.complemented || lit <= Lit::ONE || !self.placed(lit).term.is_negated()
    }

    /// Whether a search may bring it into a proof.
    pub fn may_use(&self, lit: Lit) -> bool {
        self.lacks.bounds.get(lit.index()) != Some(&true)
    }

    /// Whether each inequality of the claim is derived.
    pub fn derived(&self) -> impl Iterator<Item = bool> {
        self.claims().map(|[low, high]| self.order.le(low, high) || self.order.le(Lit::ONE, Lit::ZERO))
    }

    /// Keeps just this conjunct of the claim, whose inequalities start at `first`.
    pub fn narrow(&mut self, conjunct: ortho_logic::Formula, first: usize) {
        self.claims = self.claims[first..][..conjunct.inequalities().len()].to_vec();
        self.proof.problem.goal.claim = conjunct;
    }

    pub fn literals(&self) -> impl Iterator<Item = Lit> {
        lits(self.order.up(Lit::ZERO))
    }

    pub fn claims(&self) -> impl Iterator<Item = [Lit; 2]> {
        self.claims.iter().map(|claim| claim.map(|side| side.lit))
    }

    /// The entry of a term of the goal.
    pub fn input(&self, term: Term) -> Option<Lit> {
        self.inputs.iter().find(|input| input.0 == term).map(|input| input.1)
    }

    /// Counts the entries that are younger than `birth` as terms of the goal.
    pub fn adopt(&mut self, birth: u32) {
        self.entries.iter_mut().flatten().filter(|entry| entry.birth > birth).for_each(|entry| entry.cost = 1);
    }

    fn open(&mut self, term: Signed, cost: u32) -> Placed {
        let entry = self.unused.pop().unwrap_or_else(|| {
            self.entries.push(None);
            self.entries.len() - 1
        });
        self.births += 1;
        self.entries[entry] = Some(Entry { term, cost, birth: self.births });
        self.order.open(entry);
        Placed { term, lit: Lit::of(entry) }
    }

    /// Puts `low` below `high`, unless it is there already.
    pub fn relate(&mut self, low: Placed, high: Placed, reason: Reason) {
        if !self.order.le(low.lit, high.lit) {
            self.log.push(low.term, high.term, reason);
            // The two halves of an insertion must not feed each other.
            self.exclude_middle(!high.lit);
            self.exclude_middle(low.lit);
            self.work += self.order.insert(low.lit, high.lit);
        }
    }

    /// If the complement of `top` is below it, then it is 1.
    fn exclude_middle(&mut self, top: Lit) {
        if self.complemented && self.order.le(!top, top) && !self.order.le(Lit::ONE, top) {
            let term = self.placed(top).term;
            self.log.push(Signed::ONE, term, Reason::Clash(term));
            self.work += self.order.insert(Lit::ONE, top);
        }
    }

    /// The entry of a join, if the table has it.
    #[inline]
    pub fn find_join(&self, a: Lit, b: Lit) -> Option<Lit> {
        match () {
            () if self.order.le(a, b) => Some(b),
            () if self.order.le(b, a) => Some(a),
            () if self.complemented && self.order.le(!a, b) => Some(Lit::ONE),
            () => self.by_parts.get(&sorted([a, b])).map(|join| join.lit),
        }
    }

    pub fn find_application(&self, operator: Operator, arguments: Vec<Lit>) -> Option<Lit> {
        self.by_arguments.get(&(operator, arguments)).map(|result| result.lit)
    }

    fn describe(&mut self, join: Placed, parts: [Placed; 2], is_input: bool) {
        let parts = sorted(parts.map(|part| part.lit));
        self.by_parts.entry(parts).or_insert(join);
        self.descriptions.push(Description { join, parts, is_input, is_used: false });
    }

    fn place_join(&mut self, term: Signed, parts: [Placed; 2], cost: u32, is_input: bool) -> Placed {
        self.work += 150;
        let [a, b] = parts;
        let Some(lit) = self.find_join(a.lit, b.lit) else {
            let join = self.open(term, cost);
            parts.into_iter().for_each(|part| self.relate(part, join, Reason::Part));
            self.describe(join, parts, is_input);
            return join;
        };
        let (join, twin) =
            (Placed { term, lit }, self.by_parts.get(&sorted([a.lit, b.lit])).copied().filter(|twin| twin.lit == lit));
        if twin.is_none_or(|twin| twin.term != term) {
            parts.into_iter().for_each(|part| self.log.push(part.term, term, Reason::Part));
            self.log.push(term, self.placed(lit).term, Reason::Join);
            match twin {
                _ if lit == a.lit || lit == b.lit => {}
                Some(twin) => self.log.push(twin.term, term, Reason::Join),
                None => self.log.push(Signed::ONE, term, Reason::Clash(a.term)),
            }
        }
        if is_input && twin.is_none() {
            self.describe(join, parts, true);
        }
        join
    }

    /// The term for a join. That of two bounds could be written either way, and without a complement the two ways are
    /// different terms, so `is_meet` says which is meant.
    fn join_term(&mut self, parts: [Placed; 2], is_meet: bool) -> Signed {
        match parts.map(|part| part.term) {
            [a, b] if a.is_constant() && b.is_constant() => self.proof.arena().signed_join_as([a, b], is_meet),
            [a, b] => self.proof.arena().signed_join(a, b),
        }
    }

    pub fn join(&mut self, parts: [Placed; 2], cost: u32) -> Placed {
        self.join_as(parts, true, cost)
    }

    /// Like [`Table::join`], where `is_meet` says whether a clause writes the join as a meet of the complements.
    pub fn join_as(&mut self, parts: [Placed; 2], is_meet: bool, cost: u32) -> Placed {
        let term = self.join_term(parts, is_meet);
        self.place_join(term, parts, cost, false)
    }

    /// Puts `low` below a join. If `flipped`, the reason gives the contrapositive. A new join of two
    /// lower bounds of `low` equals it, and needs no entry of its own.
    pub fn bound_by_join(&mut self, low: Placed, parts: [Placed; 2], flipped: bool, reason: Reason, cost: u32) {
        let oriented = |high: Placed| if flipped { [!high, !low] } else { [low, high] };
        if self.find_join(parts[0].lit, parts[1].lit).is_some()
            || !parts.iter().all(|part| self.order.le(part.lit, low.lit))
        {
            let [low, high] = oriented(self.join_as(parts, flipped, cost));
            return self.relate(low, high, reason);
        }
        self.work += 300;
        let join = Placed { term: self.join_term(parts, flipped), lit: low.lit };
        parts.into_iter().for_each(|part| self.log.push(part.term, join.term, Reason::Part));
        self.log.push(join.term, low.term, Reason::Join);
        self.log.push(oriented(join)[0].term, oriented(join)[1].term, reason);
        self.describe(join, parts, false);
    }

    /// Records an inequality between terms that have no entries, for later reasons to cite.
    pub fn note(&mut self, low: Signed, high: Signed, reason: Reason) {
        self.work += 1000;
        self.log.push(low, high, reason);
    }

    /// For each literal, the parts of its descriptions: those of the goal, and the oldest `fan_out`.
    pub fn joins(&self, fan_out: usize) -> Vec<Vec<[Lit; 2]>> {
        let mut joins = vec![Vec::new(); 2 * self.entries.len()];
        for description in &self.descriptions {
            let known = &mut joins[description.join.lit.index()];
            known.extend((description.is_input || known.len() < fan_out).then_some(description.parts));
        }
        joins
    }

    /// A number that breaks ties between pairs without favouring any part of the goal.
    pub fn lot(&self, pair: [Lit; 2]) -> u64 {
        let [a, b] = pair.map(|lit| {
            self.entries[lit.entry()].map_or(0, |entry| 2 * u64::from(entry.birth)) + u64::from(lit.is_negated())
        });
        ortho_support::mix(a << 32 | b)
    }

    fn place_application(&mut self, term: Signed, operator: Operator, arguments: &[Placed], cost: u32) -> Placed {
        self.work += 200;
        let arguments: Vec<_> = arguments.iter().map(|argument| argument.lit).collect();
        if let Some(&twin) = self.by_arguments.get(&(operator, arguments.clone())) {
            if twin.term != term {
                self.log.push(term, twin.term, Reason::Congruence);
                self.log.push(twin.term, term, Reason::Congruence);
            }
            return Placed { term, lit: twin.lit };
        }
        let result = self.open(term, cost);
        self.by_arguments.insert((operator, arguments.clone()), result);
        self.applications.push(Application { result, operator, arguments });
        result
    }

    pub fn apply(&mut self, operator: Operator, arguments: &[Placed], cost: u32) -> Placed {
        let terms: Vec<_> = arguments.iter().map(|argument| self.proof.arena().unsigned(argument.term)).collect();
        let term = self.proof.arena().apply(operator, &terms);
        self.place_application(term.into(), operator, arguments, cost)
    }

    pub fn is_proved(&self) -> bool {
        self.order.le(Lit::ONE, Lit::ZERO) || self.claims().all(|[low, high]| self.order.le(low, high))
    }

    /// The facts of the claim, once it is proved.
    pub fn facts(&mut self, meter: &mut Meter) -> Result<Vec<Fact>, Stop> {
        let goals: Vec<_> = self.claims.iter().map(|claim| claim.map(|side| side.term)).collect();
        self.log.prove(&mut self.proof, &goals, meter)
    }

    pub fn certificate(&mut self, meter: &mut Meter) -> Result<Certificate, Stop> {
        let facts = self.facts(meter)?;
        Ok(self.proof.finish(&facts))
    }
}
