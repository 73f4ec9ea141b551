//! A proof from some of a problem's axioms, as a certificate for the problem itself.

use super::Loaded;
use super::certificate::{assemble_clauses, each_term, rename_symbols};
use hashbrown::{HashMap, HashSet};
use ortho_check::format::{Certificate, Evidence, Premise, Reason, Rule, Source, Step};
use ortho_logic::{Clause, Problem};

/// An axiom, or one part of an axiom that is a conjunction.
#[derive(Clone, Copy)]
pub struct Excerpt {
    pub axiom: usize,
    pub part: Option<usize>,
}

impl Excerpt {
    pub fn clause(self, problem: &Problem) -> Clause {
        let whole = &problem.axioms[self.axiom];
        self.part.map_or_else(
            || whole.clone(),
            |part| Clause::new(&whole.name, Vec::new(), whole.claim.parts()[part].clone()),
        )
    }
}

/// Renames the fresh symbols of a proof that the problem's other axioms use.
fn refresh(certificate: &mut Certificate, problem: &Problem) {
    let names = |problem: &Problem| {
        HashSet::<String>::from_iter(
            problem.operations().into_iter().chain(problem.predicates()).map(|symbol| symbol.0),
        )
    };
    let part = Loaded::problem(certificate).0;
    let (stated, taken) = (names(&part.with_goal(&part.goal)), names(problem));
    rename_symbols(certificate, &mut |name| {
        while !stated.contains(name) && taken.contains(name) {
            name.push('_');
        }
    });
}

/// The axioms of `certificate` are the `excerpts` of `problem`.
pub fn widened(mut certificate: Certificate, excerpts: &[Excerpt], problem: &Problem) -> Certificate {
    refresh(&mut certificate, problem);
    let mut problem = problem.clone();
    let loaded = Loaded::new(&certificate, &mut problem.arena);
    let (mut evidence, mut proofs, mut formulas) = (certificate.evidence, Vec::new(), Vec::new());
    // A rule of order may cite any inequality of a conjunction.
    let recite = |step: &mut Step| {
        if let Rule::Instance(instance) = &mut step.2
            && let Source::Axiom(index) = &mut instance.0
        {
            *index = excerpts[*index as usize].axiom as u32;
        }
    };
    if let Evidence::Proof { lemmas, .. } | Evidence::Clauses { lemmas, .. } = &mut evidence {
        proofs.extend(lemmas.drain(..).map(|(lemma, steps)| (loaded.clause(&lemma), steps)));
        proofs.iter_mut().flat_map(|proof| &mut proof.1).for_each(recite);
    }
    match &mut evidence {
        Evidence::Proof { steps, .. } => steps.iter_mut().for_each(recite),
        Evidence::Clauses { atoms, steps, .. } => {
            formulas.extend(atoms.drain(..).map(|atom| loaded.formula(&atom)));
            let (mut places, mut conjunctions) = (Vec::<u32>::new(), HashMap::new());
            for (literals, mut reason) in std::mem::take(steps) {
                match &mut reason {
                    Reason::Given(Source::Axiom(index))
                        if let Excerpt { axiom, part: Some(_) } = excerpts[*index as usize] =>
                    {
                        let (whole, given) = *conjunctions.entry(axiom).or_insert_with(|| {
                            formulas.push(problem.axioms[axiom].claim.clone());
                            steps.push((vec![formulas.len() as i32], Reason::Given(Source::Axiom(axiom as u32))));
                            (formulas.len() as i32, steps.len() as u32 - 1)
                        });
                        steps.push(([&[-whole], &literals[..]].concat(), Reason::Connective));
                        reason = Reason::Conflict(vec![Premise::Step(steps.len() as u32 - 1), Premise::Step(given)]);
                    }
                    Reason::Given(Source::Axiom(index)) => *index = excerpts[*index as usize].axiom as u32,
                    Reason::Conflict(premises) => {
                        for premise in premises {
                            if let Premise::Step(step) | Premise::Instance(step, _) = premise {
                                *step = places[*step as usize];
                            }
                        }
                    }
                    _ => {}
                }
                places.push(steps.len() as u32);
                steps.push((literals, reason));
            }
        }
        _ => {}
    }
    each_term(&mut proofs, &mut evidence, &mut |index| loaded.term(index).0);
    assemble_clauses(&problem, proofs, &formulas, evidence)
}
