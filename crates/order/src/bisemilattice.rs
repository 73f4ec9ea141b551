//! Hypotheses and axioms in bisemilattices, where only equal terms have comparable complements.
//!
//! What lies below a term is a Horn closure, as in the checker's join rule. Terms that come to lie
//! below each other give new premises by congruence, and so do instances of the axioms over the
//! goal's own terms.

use hashbrown::{HashMap, HashSet};
use ortho_check::format::Certificate;
use ortho_evidence::{Builder, Fact, Source};
use ortho_logic::{Problem, Signed, Term};
use ortho_support::meter::{Meter, Stop};

const INSTANCE_LIMIT: usize = 150;
const TERM_LIMIT: usize = 2000;

/// The terms below a given term, and the premises that put them there, in the order of their use.
struct Ideal {
    members: HashSet<Signed>,
    premises: Vec<Fact>,
}

struct Closure {
    proof: Builder,
    terms: Vec<Signed>,
    known: Vec<Fact>,
    ideals: HashMap<Signed, Ideal>,
}

impl Closure {
    fn plain(&self, term: Signed) -> Signed {
        super::log::vertex(&self.proof.problem.arena, term)
    }

    fn ideal(&mut self, top: Signed, meter: &mut Meter) -> Result<Ideal, Stop> {
        let mut ideal = Ideal { members: HashSet::new(), premises: Vec::new() };
        let (mut open, complemented) =
            (vec![top, Signed::ZERO], self.proof.problem.theory.has(ortho_logic::Structure::ExcludedMiddle));
        while !open.is_empty() {
            meter.spend(20 * (self.terms.len() + self.known.len()))?;
            while let Some(term) = open.pop().map(|term| self.plain(term)) {
                if ideal.members.insert(term) {
                    open.extend(self.proof.arena().joinands(term).into_iter().flatten());
                    if term == !Signed::ZERO || (complemented && ideal.members.contains(&!term)) {
                        // The checker sees a clash with a join only once it has looked at the join.
                        let sides = [term, !term].into_iter().filter(|_| !term.is_constant());
                        ideal.premises.extend(sides.map(|side| self.proof.reflexive(side)[0]));
                        ideal.members.extend(&self.terms);
                        return Ok(ideal);
                    }
                }
            }
            let is_in = |term: Signed| ideal.members.contains(&self.plain(term));
            let is_covered = |&term: &Signed| {
                !is_in(term)
                    && self.proof.problem.arena.joinands(term).is_some_and(|parts| parts.into_iter().all(is_in))
            };
            open.extend(self.terms.iter().copied().filter(is_covered));
            for &fact in self.known.iter().filter(|&&fact| self.proof.sides(fact).map(is_in) == [false, true]) {
                ideal.premises.push(fact);
                open.push(self.proof.sides(fact)[0]);
            }
        }
        Ok(ideal)
    }

    fn holds(&self, low: Signed, high: Signed) -> bool {
        self.ideals[&self.plain(high)].members.contains(&self.plain(low))
    }

    fn prove_all(&mut self, pairs: &[(Signed, Signed)]) -> Option<Vec<Fact>> {
        pairs.iter().all(|&(low, high)| self.holds(low, high)).then_some(())?;
        let prove = |&(low, high): &(Signed, Signed)| {
            let ideal = &self.ideals[&self.plain(high)];
            self.proof.join(low, high, &ideal.premises)
        };
        Some(pairs.iter().map(prove).collect())
    }

    /// Adds `a = b` if it is new and the arguments of the two are equal.
    fn try_congruence(&mut self, a: Signed, b: Signed) {
        let arena = &self.proof.problem.arena;
        let mut ways = vec![vec![(!a, !b)]];
        let [f, g] = [a, b].map(|side| arena.operator(side.term()).filter(|_| !side.is_negated()));
        if f.is_some() && f == g {
            let pairs = arena.arguments(a.term()).iter().zip(arena.arguments(b.term()));
            ways.push(pairs.map(|(&x, &y)| (x.into(), y.into())).collect());
        }
        let is_new = !(self.holds(a, b) && self.holds(b, a));
        for arguments in ways.into_iter().filter(|_| is_new) {
            if let Some(facts) = self.prove_all(&Vec::from_iter(arguments.iter().flat_map(|&(x, y)| [(x, y), (y, x)])))
            {
                return self.known.extend(self.proof.congruence(a, b, facts.as_chunks().0));
            }
        }
    }
}

pub fn prove(problem: &Problem, meter: &mut Meter) -> Result<Option<Certificate>, Stop> {
    let mut proof = Builder::new(problem.clone());
    let signed = |pairs: Vec<(Term, Term)>| Vec::from_iter(pairs.into_iter().map(|(a, b)| (a.into(), b.into())));
    let mut roots = problem.goal.terms();
    let (mut subterms, mut instances) = (problem.arena.subterms(roots.iter().copied()), Vec::new());
    subterms.sort_by_key(|&term| !problem.arena.is_var(term));
    for (index, axiom) in problem.axioms.iter().enumerate().filter(|(_, axiom)| axiom.is_horn()) {
        let (variables, order) = (axiom.free_variables(&problem.arena), problem.arena.subterms(axiom.terms()));
        let tuples = |base: usize| base.saturating_pow(variables.len() as u32);
        let base = (1..=subterms.len()).rev().find(|&base| tuples(base) <= INSTANCE_LIMIT).unwrap_or(1);
        for code in 0..tuples(base) {
            let values: Vec<_> =
                (0..variables.len() as u32).map(|place| subterms[code / base.pow(place) % base]).collect();
            let mut images = variables.iter().copied().zip(values.iter().copied()).collect();
            proof.arena().substitute(&order, &mut images);
            let instance = axiom.map(&|term| images[&term]);
            roots.extend(instance.terms());
            instances.push((index, values.into_iter().map(Signed::from).collect::<Vec<_>>(), instance));
        }
    }
    let known = proof.hypotheses();
    let mut closure = Closure { proof, terms: Vec::new(), known, ideals: HashMap::new() };
    let terms = closure.proof.problem.arena.subterms(roots.into_iter().chain([Term::ZERO])).into_iter();
    let terms: std::collections::BTreeSet<_> =
        terms.map(|term| closure.plain(term.into())).flat_map(|term| [term, !term]).collect();
    closure.terms = terms.into_iter().collect();
    while closure.terms.len() <= TERM_LIMIT {
        let (before, terms) = (closure.known.len(), closure.terms.clone());
        for &term in &terms {
            let ideal = closure.ideal(term, meter)?;
            closure.ideals.insert(term, ideal);
        }
        if let Some(facts) = closure.prove_all(&signed(problem.goal.claim.inequalities())) {
            return Ok(Some(closure.proof.finish(&facts)));
        }
        for (position, &a) in terms.iter().enumerate() {
            meter.spend(100 * position)?;
            terms[..position].iter().for_each(|&b| closure.try_congruence(a, b));
        }
        instances.retain(|(index, values, instance)| {
            let Some(premises) = closure.prove_all(&signed(instance.premises())) else { return true };
            for part in 0..instance.claim.inequalities().len() {
                closure.known.push(closure.proof.instance(&Source::Axiom(*index), values, part, &premises));
            }
            false
        });
        if closure.known.len() == before {
            break;
        }
    }
    Ok(None)
}
