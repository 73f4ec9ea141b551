//! Finds the lattice in a file's axioms, whatever its symbols are called.
//!
//! A symbol becomes a built-in operation only when that operation's laws have been derived from the
//! axioms. The first laws come from an e-graph, with completion if it needs help, and the later
//! ones from the prover itself.

use super::clausify::Disjunction;
use super::completion::Completion;
use super::equations::{ANYTHING, Equations};
use super::signature::{Signature, Translator};
use crate::solve::{Limits, Verdict, solve};
use crate::syntax::laws;
use crate::term::{Arena, Clause, Formula, Law, Node, Problem, Symbol, Term, Theory};
use hashbrown::{HashMap, HashSet};

/// The prover's work on each law.
const LAW_WORK: u64 = 20_000_000;
/// The turns that completion gets.
const COMPLETION_WORK: [u64; 4] = [2_000_000, 20_000_000, 200_000_000, 2_000_000_000];
/// Symbols of one arity that are tried in each role.
const CANDIDATES: usize = 8;

pub struct Recogniser<'a> {
    pub arena: Arena,
    axioms: &'a [Disjunction],
    equations: Equations,
    completion: Completion,
    limits: &'a Limits,
    /// By arity, those that look like a meet first.
    symbols: [Vec<Symbol>; 3],
}

/// The axioms that are equations.
fn units(axioms: &[Disjunction]) -> impl Iterator<Item = [Term; 2]> {
    axioms
        .iter()
        .filter_map(|axiom| if let [only] = axiom.literals[..] { only.is_positive.then_some(only.sides) } else { None })
}

impl<'a> Recogniser<'a> {
    pub fn new(arena: Arena, axioms: &'a [Disjunction], limits: &'a Limits) -> Self {
        let general = axioms
            .iter()
            .map(|axiom| axiom.literals.iter().flat_map(|literal| literal.sides))
            .filter(|sides| !arena.variables(sides.clone()).is_empty());
        let mut symbols: [Vec<_>; 3] = Default::default();
        for term in arena.subterms(general.flatten()) {
            if let (Node::Op(symbol, _), Some(known)) = (arena.node(term), symbols.get_mut(arena.arguments(term).len()))
            {
                known.extend((!known.contains(&symbol) && known.len() < CANDIDATES).then_some(symbol));
            }
        }
        // Either way round is right for a lattice; the usual way reads better.
        symbols[2].sort_by_key(|&symbol| {
            !["m", "^", "/\\", "and", "inf", "glb", "cap", "inter", "wedge"]
                .iter()
                .any(|start| arena.name(symbol).starts_with(start))
        });
        Self {
            completion: Completion::default(),
            equations: Equations::new(&arena, units(axioms), &[]),
            arena,
            axioms,
            limits,
            symbols,
        }
    }

    /// A law in the file's symbols, unless it has an operation that `signature` lacks.
    fn in_file(&mut self, signature: &Signature, law: &Problem) -> Option<[Term; 2]> {
        let mut images = HashMap::new();
        for term in law.arena.subterms(law.goal.terms()) {
            let arguments: Vec<_> = law.arena.arguments(term).iter().map(|argument| images[argument]).collect();
            let image = match law.arena.node(term) {
                Node::Zero | Node::One => *signature.bounds[term.index()].first()?,
                Node::Var(_) => self.arena.var(law.arena.name_of(term)),
                node => {
                    let role = signature
                        .roles()
                        .into_iter()
                        .find(|role| std::mem::discriminant(&role.1) == std::mem::discriminant(&node))?;
                    self.arena.op(role.0?, &arguments)
                }
            };
            images.insert(term, image);
        }
        Some([0, 1].map(|side| images[&law.goal.claim.terms()[side]]))
    }

    fn implies(&mut self, sides: [Term; 2], seeds: &[Term]) -> bool {
        self.completion.derives(&self.arena, sides) || self.equations.imply(&self.arena, sides, seeds)
    }

    fn rewrites(&mut self, sides: [Term; 2]) -> bool {
        self.limits.meter().check().is_ok() && self.implies(sides, &[])
    }

    fn rewrites_law(&mut self, signature: &Signature, name: &str) -> bool {
        let law = laws::all().map(|law| law.1).find(|law| law.goal.name == name);
        law.and_then(|law| self.in_file(signature, law)).is_some_and(|sides| self.rewrites(sides))
    }

    /// Whether the prover derives a clause, which `state` writes, under what is `known`.
    fn proves(&self, known: &Signature, state: impl FnOnce(&mut Translator) -> Clause) -> bool {
        let mut translator = Translator::new(&self.arena, known);
        let goal = state(&mut translator);
        let axioms: Vec<_> = self
            .axioms
            .iter()
            .enumerate()
            .map(|(number, axiom)| translator.axiom(axiom, number))
            .filter(Clause::is_horn)
            .collect();
        let problem = Problem::extract(
            known.theory,
            &translator.target,
            &needed(known.theory, &translator.target, axioms),
            &goal,
        );
        let answer =
            solve(problem.into(), false, &Vec::new, &Limits { work: LAW_WORK, shrinks: false, ..self.limits.clone() });
        matches!(&answer.verdict, Verdict::Proved(lemma) if known.admits(&answer.problem, &lemma.certificate))
    }

    fn follows(&mut self, known: &Signature, wanted: &Signature, name: &str) -> bool {
        let law = laws::all().map(|law| law.1).find(|law| law.goal.name == name);
        let Some(sides) = law.and_then(|law| self.in_file(wanted, law)) else { return false };
        self.rewrites(sides)
            || (known.theory.is_lattice()
                && self.proves(known, |translator| {
                    Clause::new("law", Vec::new(), Formula::Eq(translator.term(sides[0]), translator.term(sides[1])))
                }))
    }

    /// The constants that are bounds, and `x | x'` and `x & x'` where they are.
    fn find_bounds(&mut self, signature: &mut Signature) {
        let (x, anything) = (self.arena.var("x"), self.arena.symbol(ANYTHING));
        let (Some(meet), Some(join)) = (signature.meet, signature.join) else { return };
        let mut candidates: Vec<_> = self.symbols[0].iter().map(|&constant| self.arena.op(constant, &[])).collect();
        let some = self.arena.op(anything, &[]);
        for &unary in &self.symbols[1] {
            let opposite = self.arena.op(unary, &[some]);
            candidates.extend([meet, join].map(|operation| self.arena.op(operation, &[some, opposite])));
        }
        for candidate in candidates {
            let [with_join, with_meet] = [join, meet].map(|operation| self.arena.op(operation, &[x, candidate]));
            let tests = [[[with_join, x], [with_meet, candidate]], [[with_join, candidate], [with_meet, x]]];
            let seeds: Vec<_> = self.symbols[1].iter().map(|&unary| self.arena.op(unary, &[x])).collect();
            let seeds: Vec<_> = seeds
                .into_iter()
                .flat_map(|opposite| [meet, join].map(|operation| self.arena.op(operation, &[x, opposite])))
                .collect();
            // Without absorption only the first of each pair is about the order.
            let holds = |tests: &[[Term; 2]; 2]| {
                tests[..1 + usize::from(signature.theory.is_lattice())].iter().any(|&sides| self.implies(sides, &seeds))
            };
            if let Some(bound) = tests.iter().position(holds) {
                signature.bounds[bound].push(candidate);
            }
        }
    }

    /// Two semilattices, with absorption if there is such a pair.
    fn semilattices(&mut self) -> Vec<Signature> {
        let mut symbols = self.symbols[2].clone();
        symbols.retain(|&symbol| {
            ["join_commutative", "join_associative"]
                .iter()
                .all(|law| self.rewrites_law(&Signature { join: Some(symbol), ..Signature::default() }, law))
        });
        let pairs = symbols
            .iter()
            .flat_map(|&meet| symbols.iter().filter(move |&&join| join != meet).map(move |&join| (meet, join)));
        let pairs: Vec<_> = pairs
            .map(|(meet, join)| Signature {
                theory: Theory::Lattice,
                meet: Some(meet),
                join: Some(join),
                ..Signature::default()
            })
            .collect();
        let lattices: Vec<_> = pairs
            .iter()
            .filter(|pair| ["meet_absorption", "join_absorption"].iter().all(|law| self.rewrites_law(pair, law)))
            .cloned()
            .collect();
        if lattices.is_empty() {
            pairs.into_iter().map(|pair| Signature { theory: Theory::Dmbsl, ..pair }).collect()
        } else {
            lattices
        }
    }

    fn complemented(&mut self, base: &Signature) -> Option<Signature> {
        self.symbols[1].clone().into_iter().find_map(|symbol| {
            let wanted = Signature { complement: Some(symbol), ..base.clone() };
            let own: &[_] = if base.theory.is_lattice() {
                &[]
            } else {
                &["join_idempotent", "join_zero", "join_one", "zero_complement"]
            };
            ["involution", "de_morgan"].iter().chain(own).all(|law| self.follows(base, &wanted, law)).then_some(())?;
            match (base.theory.is_lattice(), self.follows(base, &wanted, "excluded_middle")) {
                (true, is_ortho) => is_ortho.then_some(Signature { theory: Theory::Ol, ..wanted }),
                (false, is_ortho) => {
                    Some(Signature { theory: if is_ortho { Theory::Ocbsl } else { Theory::Dmbsl }, ..wanted })
                }
            }
        })
    }

    fn residuated(&mut self, base: &Signature) -> Option<Signature> {
        let others: Vec<_> = self.symbols[2]
            .iter()
            .map(|&symbol| Some(symbol))
            .filter(|&symbol| symbol != base.meet && symbol != base.join)
            .collect();
        let products = others.iter().filter(|_| base.theory.is_lattice() && others.len() > 1);
        products
            .flat_map(|&product| others.iter().map(move |&residuum| (product, residuum)))
            .filter(|pair| pair.0 != pair.1)
            .find_map(|(product, residuum)| {
                let wanted = Signature { product, residuum, ..base.clone() };
                let laws = [
                    "product_commutative",
                    "product_associative",
                    "product_unit",
                    "modus_ponens",
                    "residuation",
                    "product_join",
                ];
                let is_residuated = laws[..3].iter().all(|law| self.follows(base, &wanted, law))
                    && (self.is_adjoint(base, &wanted) || laws[3..].iter().all(|law| self.follows(base, &wanted, law)));
                is_residuated.then_some(Signature { theory: Theory::Residuated, ..wanted })
            })
    }

    /// `x * y <= z` exactly when `x <= y -> z`.
    fn is_adjoint(&mut self, base: &Signature, wanted: &Signature) -> bool {
        let (Some(product), Some(residuum)) = (wanted.product, wanted.residuum) else { return false };
        let [x, y, z] = Law::VARIABLES.map(|name| self.arena.var(name));
        let sides = [[self.arena.op(product, &[x, y]), z], [x, self.arena.op(residuum, &[y, z])]];
        [[0, 1], [1, 0]].into_iter().all(|direction| {
            self.proves(base, |translator| {
                let [given, claim] =
                    direction.map(|side| Formula::Le(translator.term(sides[side][0]), translator.term(sides[side][1])));
                Clause::new("law", vec![given], claim)
            })
        })
    }

    /// The strongest theory that the axioms are found to give. If they show none, their consequences may.
    pub fn signature(&mut self) -> Option<Signature> {
        if let Some(signature) = self.evident_signature() {
            return Some(signature);
        }
        if self.symbols[2].len() < 2 {
            return None;
        }
        self.completion = Completion::new(&self.arena, units(self.axioms));
        let (mut meter, mut found) = (self.limits.meter(), None);
        for work in COMPLETION_WORK {
            let is_complete = meter.turn(work, |meter| self.completion.run(meter)) != Ok(None);
            let derived = self.completion.short_equations(&mut self.arena);
            self.equations = Equations::new(&self.arena, units(self.axioms), &derived);
            found = self.evident_signature().or(found);
            if is_complete
                || found.as_ref().is_some_and(|found| found.complement.is_some() || self.symbols[1].is_empty())
            {
                break;
            }
        }
        found
    }

    fn evident_signature(&mut self) -> Option<Signature> {
        let mut bases = self.semilattices();
        let richer = bases.iter_mut().find_map(|base| {
            self.find_bounds(base);
            self.complemented(base).or_else(|| self.residuated(base))
        });
        let mut signature = richer.or(bases.into_iter().find(|base| base.theory.is_lattice()))?;
        let family = |theory: Theory| (theory.has_complement(), theory.is_residuated(), theory.is_lattice());
        let mut failed = HashSet::new();
        for theory in Theory::all().filter(|&theory| family(theory) == family(signature.theory)).collect::<Vec<_>>() {
            let known = signature.clone();
            let mut missing =
                laws::all().filter(|&(law, _)| laws::belongs(law, theory) && !laws::belongs(law, known.theory));
            // Prelinearity makes a residuated lattice distributive.
            let mut holds = |law: usize, problem: &Problem| {
                (theory.is_residuated() && !problem.theory.is_residuated())
                    || (!failed.contains(&law) && (self.follows_by_search(&known, problem) || !failed.insert(law)))
            };
            if theory.includes(known.theory) && missing.all(|(law, problem)| holds(law, problem)) {
                signature.theory = theory;
            }
        }
        Some(signature)
    }

    fn follows_by_search(&mut self, known: &Signature, law: &Problem) -> bool {
        let needs_zero = law.theory == Theory::Mv && known.bounds[0].is_empty();
        !needs_zero && self.proves(known, |translator| law.goal.copied(&law.arena, &mut translator.target))
    }
}

/// The axioms, without those that the theory proves at once.
pub fn needed(theory: Theory, arena: &Arena, mut axioms: Vec<Clause>) -> Vec<Clause> {
    let limits = Limits { work: LAW_WORK / 20, shrinks: false, ..Limits::default() };
    axioms.retain(|axiom| {
        !matches!(
            solve(Problem::extract(theory, arena, &[], axiom).into(), false, &Vec::new, &limits).verdict,
            Verdict::Proved(_)
        )
    });
    axioms
}
