//! A SAT solver's proof as steps in a distributive lattice. Its variables are the terms.
//!
//! A clause is read as "the meet of its negative terms is below the join of its positive ones".

use ortho_check::format::Rule;
use ortho_evidence::{Builder, Fact};
use ortho_logic::{Arena, Lit, Node, Term};
use ortho_sat::{Derived, Origin};
use ortho_support::meter::{Meter, Stop};

/// The work and the memory that a literal and a premise take, in the builder, the certificate and the checker.
const WORK: [usize; 2] = [400, 100];
const BYTES: [usize; 2] = [250, 24];

pub fn holds(term: Term) -> Lit {
    Lit::of(term.index())
}

/// The inequality of a clause, with the context's terms first. A bound in front keeps a term from being taken apart.
pub fn sides(arena: &mut Arena, [low, high]: [Term; 2], lits: &[Lit]) -> [Term; 2] {
    let mut lits = lits.to_vec();
    lits.sort_unstable();
    lits.dedup();
    [(low, Term::ONE, true), (high, Term::ZERO, false)].map(|(first, bound, is_left)| {
        let terms = lits.iter().filter(|lit| lit.is_negated() == is_left).map(|lit| Term(lit.entry() as u32));
        [first].into_iter().chain(terms).filter(|&term| term != bound).fold(bound, |rest, term| {
            match (arena.node(term), is_left) {
                (Node::Meet(_), true) => arena.meet(rest, term),
                (Node::Join(_), false) => arena.join(rest, term),
                _ if rest == bound => term,
                _ if is_left => arena.meet(rest, term),
                _ => arena.join(rest, term),
            }
        })
    })
}

/// From a fact to one with more meetands on the left and more joinands on the right.
pub fn weaken(proof: &mut Builder, fact: Fact, sides @ [low, high]: [Term; 2]) -> Fact {
    let given = proof.sides(fact);
    if given == sides.map(Into::into) {
        return fact;
    }
    let middle = proof.meet(low, given[1], &[fact]);
    proof.join(low, high, &[middle])
}

/// Gives the fact behind the input clause of this number, from the fact of the core that it was concluded from, if any.
/// It returns `None` for a clause that the context makes true.
pub type Reasons<'a> = &'a dyn Fn(&mut Builder, usize, Option<Fact>) -> Option<Fact>;

/// The fact for the last of the clauses. Each that the solver derived has the context's terms on its sides too.
pub fn replay(
    proof: &mut Builder,
    clauses: &[Derived],
    context: [Term; 2],
    reasons: Reasons,
    meter: &mut Meter,
) -> Result<Fact, Stop> {
    let (mut facts, mut bytes) = (Vec::<Option<Fact>>::with_capacity(clauses.len()), 0);
    for Derived { lits, origin } in clauses {
        let mut given = |number, premise| {
            let (fact, sides) = (reasons(proof, number, premise)?, sides(proof.arena(), [Term::ONE, Term::ZERO], lits));
            Some(weaken(proof, fact, sides))
        };
        facts.push(match origin {
            Origin::Given(number) => given(*number, None),
            Origin::Concluded(number, premise) => given(*number, facts[*premise]),
            Origin::Chain(chain, conflict) => {
                bytes += BYTES[0] * lits.len() + BYTES[1] * chain.len();
                meter.spend(WORK[0] * lits.len() + WORK[1] * chain.len()).and(meter.fits(bytes))?;
                let premises = chain.iter().map(|link| link.0).chain([*conflict]).filter_map(|clause| facts[clause]);
                let sides = sides(proof.arena(), context, lits);
                Some(proof.by_rule(Rule::Propagation, sides, &Vec::from_iter(premises)))
            }
        });
    }
    Ok(facts.pop().flatten().unwrap_or_else(|| proof.reflexive(context[0])[0]))
}
