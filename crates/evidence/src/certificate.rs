//! Translates between the arena and the checker's format, in both directions.

use hashbrown::HashMap;
use ortho_check::format::{self, Certificate, Evidence, Premise, Reason, Rule, Step};
use ortho_logic::{Arena, Clause, Formula, Node, Problem, Term};
use std::collections::BTreeMap;

/// Applies `image` to each term index of a step.
pub(super) fn renumber(step: &mut Step, mut image: impl FnMut(u32) -> u32) {
    (step.0, step.1) = (image(step.0), image(step.1));
    if let Rule::Instance(instance) = &mut step.2 {
        instance.1.values_mut().for_each(|term| *term = image(*term));
    }
}

fn terms_of(reason: &mut Reason) -> Vec<&mut u32> {
    match reason {
        Reason::Instance(term) | Reason::Witness(term) => vec![term],
        Reason::Conflict(premises) => {
            let values = premises
                .iter_mut()
                .filter_map(|premise| if let Premise::Instance(_, values) = premise { Some(values) } else { None });
            values.flat_map(|values| values.values_mut()).collect()
        }
        _ => Vec::new(),
    }
}

/// Replaces each term index of the lemmas' steps and of the evidence.
pub(super) fn each_term(
    proofs: &mut [(Clause, Vec<Step>)],
    evidence: &mut Evidence,
    visit: &mut dyn FnMut(u32) -> u32,
) {
    proofs.iter_mut().flat_map(|proof| &mut proof.1).for_each(|step| renumber(step, &mut *visit));
    match evidence {
        Evidence::Proof { steps, .. } => steps.iter_mut().for_each(|step| renumber(step, &mut *visit)),
        Evidence::Chain { values, .. } => values.iter_mut().for_each(|value| value.0 = visit(value.0)),
        Evidence::Polarity { values, .. } | Evidence::Kripke { values, .. } => {
            values.iter_mut().for_each(|value| value.0 = visit(value.0))
        }
        Evidence::Subspaces { values, .. } => values.iter_mut().for_each(|value| value.0 = visit(value.0)),
        Evidence::Clauses { constants, steps, .. } => {
            let terms = steps.iter_mut().flat_map(|step| terms_of(&mut step.1));
            constants.values_mut().chain(terms).for_each(|term| *term = visit(*term));
        }
        Evidence::Rewriting { equations, assignment, .. } => {
            equations.iter_mut().flatten().chain(assignment.values_mut()).for_each(|term| *term = visit(*term));
        }
        _ => {}
    }
}

/// The certificate for `problem`. The lemmas and the evidence index the problem's arena, and only
/// the terms that they use are kept.
pub fn assemble(problem: &Problem, proofs: Vec<(Clause, Vec<Step>)>, evidence: Evidence) -> Certificate {
    assemble_clauses(problem, proofs, &[], evidence)
}

/// The same for evidence whose literals speak of `atoms`.
pub(super) fn assemble_clauses(
    problem: &Problem,
    mut proofs: Vec<(Clause, Vec<Step>)>,
    atoms: &[Formula],
    mut evidence: Evidence,
) -> Certificate {
    let arena = &problem.arena;
    let mut roots: Vec<_> =
        problem.clauses().chain(proofs.iter().map(|proof| &proof.0)).flat_map(Clause::terms).collect();
    roots.extend(atoms.iter().flat_map(Formula::terms));
    each_term(&mut proofs, &mut evidence, &mut |term| {
        roots.push(Term(term));
        term
    });
    let order = arena.subterms(roots);
    let mut places = vec![0; arena.len()];
    order.iter().zip(0..).for_each(|(term, place)| places[term.index()] = place);
    each_term(&mut proofs, &mut evidence, &mut |term| places[term as usize]);
    let place = |term: Term| places[term.index()];
    let terms = order.iter().map(|&term| match arena.node(term) {
        Node::Zero => format::Term::Zero,
        Node::One => format::Term::One,
        Node::Var(name) => format::Term::Var(arena.name(name).to_owned()),
        Node::Not(a) => format::Term::Not(place(a)),
        Node::Meet(pair) => format::Term::Meet(pair.map(place)),
        Node::Join(pair) => format::Term::Join(pair.map(place)),
        Node::Product(pair) => format::Term::Product(pair.map(place)),
        Node::Residuum(pair) => format::Term::Residuum(pair.map(place)),
        Node::Op(name, _) => {
            format::Term::Op(arena.name(name).to_owned(), arena.arguments(term).iter().map(|&a| place(a)).collect())
        }
    });
    let clause = |clause: &Clause| format::Clause {
        name: clause.name.clone(),
        hypotheses: clause.hypotheses.iter().map(|formula| stored(arena, formula, &places)).collect(),
        claim: stored(arena, &clause.claim, &places),
    };
    if let Evidence::Clauses { atoms: written, .. } = &mut evidence {
        written.extend(atoms.iter().map(|atom| stored(arena, atom, &places)));
    }
    if let Evidence::Proof { lemmas, .. } | Evidence::Clauses { lemmas, .. } | Evidence::Subspaces { lemmas, .. } =
        &mut evidence
    {
        lemmas.extend(proofs.into_iter().map(|(lemma, steps)| (clause(&lemma), steps)));
    }
    let axioms = problem.axioms.iter().map(clause).collect();
    Certificate::new(problem.theory.name(), terms.collect(), axioms, clause(&problem.goal), evidence)
}

fn stored(arena: &Arena, formula: &Formula, places: &[u32]) -> format::Formula {
    let part = |part: &Formula| stored(arena, part, places);
    match formula {
        Formula::Le(a, b) => format::Formula::Le(places[a.index()], places[b.index()]),
        Formula::Eq(a, b) => format::Formula::Eq(places[a.index()], places[b.index()]),
        Formula::Not(body) => format::Formula::Not(part(body).into()),
        Formula::And(parts) => format::Formula::And(parts.iter().map(part).collect()),
        Formula::Or(parts) => format::Formula::Or(parts.iter().map(part).collect()),
        Formula::Iff(parts) => format::Formula::Iff(parts.each_ref().map(part).into()),
        Formula::Holds(name, terms) => {
            format::Formula::Holds(name.to_string(), terms.iter().map(|a| places[a.index()]).collect())
        }
        Formula::Forall(x, body) => format::Formula::Forall(arena.name_of(*x).to_owned(), part(body).into()),
        Formula::Exists(x, body) => format::Formula::Exists(arena.name_of(*x).to_owned(), part(body).into()),
    }
}

fn rename_predicates(formula: &mut format::Formula, rename: &mut impl FnMut(&mut String)) {
    match formula {
        format::Formula::Holds(name, _) => rename(name),
        format::Formula::And(parts) | format::Formula::Or(parts) => {
            parts.iter_mut().for_each(|part| rename_predicates(part, rename))
        }
        format::Formula::Iff(parts) => parts.iter_mut().for_each(|part| rename_predicates(part, rename)),
        format::Formula::Not(body) | format::Formula::Forall(_, body) | format::Formula::Exists(_, body) => {
            rename_predicates(body, rename)
        }
        _ => {}
    }
}

/// Renames the operations, and the predicates in the steps of a proof by clauses.
pub(super) fn rename_symbols(certificate: &mut Certificate, rename: &mut impl FnMut(&mut String)) {
    if let Evidence::Clauses { atoms, .. } = &mut certificate.evidence {
        atoms.iter_mut().for_each(|atom| rename_predicates(atom, rename));
    }
    for term in &mut certificate.terms {
        if let format::Term::Op(name, _) = term {
            rename(name);
        }
    }
}

/// Where the terms of an accepted certificate are in an arena.
pub struct Loaded {
    terms: Vec<Term>,
    bound: HashMap<String, Term>,
}

impl Loaded {
    pub fn new(certificate: &Certificate, arena: &mut Arena) -> Self {
        let mut terms: Vec<Term> = Vec::with_capacity(certificate.terms.len());
        for term in &certificate.terms {
            let arguments: Vec<_> = term.arguments().iter().map(|&argument| terms[argument as usize]).collect();
            terms.push(match term {
                format::Term::Var(name) => arena.var(name),
                format::Term::One => Term::ONE,
                format::Term::Not(_) => arena.not(arguments[0]),
                format::Term::Meet(_) => arena.meet(arguments[0], arguments[1]),
                format::Term::Join(_) => arena.join(arguments[0], arguments[1]),
                format::Term::Product(_) => arena.product(arguments[0], arguments[1]),
                format::Term::Residuum(_) => arena.residuum(arguments[0], arguments[1]),
                format::Term::Op(name, _) => {
                    let symbol = arena.symbol(name);
                    arena.op(symbol, &arguments)
                }
                _ => Term::ZERO,
            });
        }
        let clauses = certificate
            .axioms
            .iter()
            .chain([&certificate.statement])
            .chain(Self::proofs(certificate).map(|proof| proof.0));
        let mut open: Vec<_> = clauses.flat_map(|clause| clause.hypotheses.iter().chain([&clause.claim])).collect();
        if let Evidence::Clauses { atoms, .. } = &certificate.evidence {
            open.extend(atoms);
        }
        let mut bound = HashMap::new();
        while let Some(formula) = open.pop() {
            if let format::Formula::Forall(name, _) | format::Formula::Exists(name, _) = formula {
                bound.insert(name.clone(), arena.var(name));
            }
            open.extend(formula.parts());
        }
        Self { terms, bound }
    }

    /// For steps that index the arena itself.
    pub(super) fn whole(arena: &Arena) -> Self {
        Self { terms: arena.terms().collect(), bound: HashMap::new() }
    }

    /// The problem that a certificate answers. Its arena holds the terms of the evidence too.
    pub fn problem(certificate: &Certificate) -> (Problem, Self) {
        let mut arena = Arena::default();
        let loaded = Self::new(certificate, &mut arena);
        let axioms = certificate.axioms.iter().map(|axiom| loaded.clause(axiom)).collect();
        let theory = certificate.theory.parse().unwrap_or_default();
        (Problem { theory, arena, axioms, goal: loaded.clause(&certificate.statement) }, loaded)
    }

    /// What the rules of order prove: the lemmas, and then the statement unless clauses prove it.
    pub fn proofs(certificate: &Certificate) -> impl Iterator<Item = (&format::Clause, &[Step])> {
        let (lemmas, steps) = match &certificate.evidence {
            Evidence::Proof { lemmas, steps } => (&lemmas[..], Some(&steps[..])),
            Evidence::Clauses { lemmas, .. } => (&lemmas[..], None),
            _ => (&[][..], None),
        };
        lemmas
            .iter()
            .map(|(clause, steps)| (clause, &steps[..]))
            .chain(steps.map(|steps| (&certificate.statement, steps)))
    }

    pub fn has(&self, index: u32) -> bool {
        (index as usize) < self.terms.len()
    }

    pub fn term(&self, index: u32) -> Term {
        self.terms[index as usize]
    }

    /// A certificate's values for variables, as pairs of a variable and its value.
    pub fn substitution(&self, arena: &mut Arena, values: &BTreeMap<String, u32>) -> Vec<(Term, Term)> {
        values.iter().map(|(name, &index)| (arena.var(name), self.term(index))).collect()
    }

    pub fn clause(&self, clause: &format::Clause) -> Clause {
        let hypotheses = clause.hypotheses.iter().map(|formula| self.formula(formula)).collect();
        Clause::new(&clause.name, hypotheses, self.formula(&clause.claim))
    }

    pub fn formula(&self, formula: &format::Formula) -> Formula {
        let all = |parts: &[format::Formula]| parts.iter().map(|part| self.formula(part)).collect();
        match formula {
            format::Formula::Le(a, b) => Formula::Le(self.term(*a), self.term(*b)),
            format::Formula::Eq(a, b) => Formula::Eq(self.term(*a), self.term(*b)),
            format::Formula::Not(body) => self.formula(body).negated(),
            format::Formula::And(parts) => Formula::And(all(parts)),
            format::Formula::Or(parts) => Formula::Or(all(parts)),
            format::Formula::Forall(name, body) => Formula::Forall(self.bound[name], self.formula(body).into()),
            format::Formula::Exists(name, body) => Formula::Exists(self.bound[name], self.formula(body).into()),
            format::Formula::Iff(parts) => self.formula(&parts[0]).iff(self.formula(&parts[1])),
            format::Formula::Holds(name, terms) => {
                Formula::Holds(name[..].into(), terms.iter().map(|&a| self.term(a)).collect())
            }
            _ => Formula::FALSE,
        }
    }
}
