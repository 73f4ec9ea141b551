//! Finds the lattice in a file's axioms, whatever its symbols are called.
//!
//! A symbol becomes a built-in operation only when that operation's laws have been derived from the
//! axioms. The first laws come from an e-graph, with completion if it needs help, and the later
//! ones from the prover itself.

use super::clausify::Disjunction;
use super::completion::Completion;
use super::equations::{ANYTHING, Equations};
use crate::solve::{Limits, Verdict, solve};
use crate::syntax::laws;
use crate::syntax::lex::is_identifier;
use crate::term::{Arena, Clause, Formula, Law, Node, Problem, Symbol, Term, Theory};
use hashbrown::{HashMap, HashSet};
use ortho_check::format::{self, Certificate};

/// The prover's work on each law.
const LAW_WORK: u64 = 20_000_000;
/// The turns that completion gets.
const COMPLETION_WORK: [u64; 4] = [2_000_000, 20_000_000, 200_000_000, 2_000_000_000];
/// Symbols of one arity that are tried in each role.
const CANDIDATES: usize = 8;

/// The symbols that stand for the built-in operations.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub theory: Theory,
    meet: Option<Symbol>,
    join: Option<Symbol>,
    complement: Option<Symbol>,
    product: Option<Symbol>,
    residuum: Option<Symbol>,
    /// Closed terms that are the least and the greatest element.
    bounds: [Vec<Term>; 2],
}

pub struct Recogniser<'a> {
    pub arena: Arena,
    axioms: &'a [Disjunction],
    equations: Equations,
    completion: Completion,
    limits: &'a Limits,
    /// By arity, those that look like a meet first.
    symbols: [Vec<Symbol>; 3],
}

/// Takes terms from the file's symbols to the theory's, and gives names that the language allows.
pub struct Translator<'a> {
    pub source: &'a Arena,
    pub signature: &'a Signature,
    pub target: Arena,
    /// Constants that only the goal speaks of, which become its variables.
    pub local: HashSet<Symbol>,
    names: HashMap<String, String>,
    taken: HashSet<String>,
}

impl<'a> Translator<'a> {
    pub fn new(source: &'a Arena, signature: &'a Signature) -> Self {
        Self {
            source,
            signature,
            target: Arena::default(),
            local: HashSet::new(),
            names: HashMap::new(),
            taken: HashSet::new(),
        }
    }

    pub fn name(&mut self, original: &str) -> String {
        if !self.names.contains_key(original) {
            let stem: String = original
                .rsplit_once('/')
                .map_or(original, |parts| parts.0)
                .chars()
                .filter(|&letter| letter.is_ascii_alphanumeric() || letter == '_')
                .take(100)
                .collect();
            let stem = if is_identifier(&stem) { stem } else { format!("f{stem}") };
            let free = (1..)
                .map(|number| if number == 1 { stem.clone() } else { format!("{stem}_{number}") })
                .find(|name| self.taken.insert(name.clone()));
            self.names.insert(original.to_owned(), free.unwrap_or_default());
        }
        self.names[original].clone()
    }

    pub fn term(&mut self, root: Term) -> Term {
        let (source, signature, mut images) = (self.source, self.signature, HashMap::new());
        for term in source.subterms([root]) {
            let arguments: Vec<Term> = source.arguments(term).iter().map(|argument| images[argument]).collect();
            let symbol = if let Node::Op(symbol, _) = source.node(term) { Some(symbol) } else { None };
            let image = match (
                signature.roles().into_iter().find(|role| symbol.is_some() && role.0 == symbol),
                signature.bounds.iter().position(|bounds| bounds.contains(&term)),
            ) {
                (_, Some(bound)) => Term(bound as u32),
                (Some((_, node)), _) => self.target.rebuild(node, &arguments),
                _ => {
                    let name = self.name(source.name_of(term));
                    let own = self.target.symbol(&name);
                    if symbol.is_none_or(|symbol| self.local.contains(&symbol)) {
                        self.target.var(&name)
                    } else {
                        self.target.op(own, &arguments)
                    }
                }
            };
            images.insert(term, image);
        }
        images[&root]
    }

    /// The equations that a disjunction denies, and those that it asserts.
    pub fn literals(&mut self, disjunction: &Disjunction) -> [Vec<Formula>; 2] {
        let mut formulas = [Vec::new(), Vec::new()];
        for literal in &disjunction.literals {
            let [a, b] = literal.sides.map(|side| self.term(side));
            let order = [(a, b), (b, a)].into_iter().find_map(|(whole, part)| match self.target.node(whole) {
                Node::Join([x, y] | [y, x]) if y == part => Some(Formula::Le(x, y)),
                Node::Meet([x, y] | [y, x]) if x == part && self.signature.theory.is_lattice() => {
                    Some(Formula::Le(x, y))
                }
                _ => None,
            });
            formulas[usize::from(literal.is_positive)].push(order.unwrap_or(Formula::Eq(a, b)));
        }
        formulas
    }

    pub fn axiom(&mut self, disjunction: &Disjunction, number: usize) -> Clause {
        let [denied, mut asserted] = self.literals(disjunction);
        let claim = if asserted.len() == 1 { asserted.remove(0) } else { Formula::Or(asserted) };
        Clause::new(&self.name(&format!("{}/axiom{number}", disjunction.name)), denied, claim)
    }
}

impl Signature {
    fn roles(&self) -> [(Option<Symbol>, Node); 5] {
        let pair = [Term::ZERO; 2];
        [
            (self.meet, Node::Meet(pair)),
            (self.join, Node::Join(pair)),
            (self.complement, Node::Not(Term::ZERO)),
            (self.product, Node::Product(pair)),
            (self.residuum, Node::Residuum(pair)),
        ]
    }

    /// What the file calls each built-in operation and bound, by the names that models give them.
    pub fn spellings(&self, arena: &Arena) -> Vec<(&'static str, String)> {
        let roles = ["meet", "join", "complement", "product", "residuum"].into_iter().zip(self.roles());
        let operations = roles.filter_map(|(name, role)| Some((name, arena.name(role.0?))));
        let bounds = ["0", "1"].into_iter().zip(&self.bounds).flat_map(|(name, terms)| {
            terms.iter().filter(|&&term| arena.arguments(term).is_empty()).map(move |&term| (name, arena.name_of(term)))
        });
        let spelled = |(name, own): (_, &str)| Some((name, own.rsplit_once('/')?.0.to_owned()));
        operations.chain(bounds).filter_map(spelled).collect()
    }

    /// Whether a proof holds without the bounds that the file lacks. Where there are lattice operations
    /// only, the constants generate a sublattice, which has bounds and obeys every axiom.
    pub fn admits(&self, problem: &Problem, proof: &Certificate) -> bool {
        let is_pure = !self.theory.is_residuated() && problem.operations().iter().all(|operation| operation.1 == 0);
        let lacks = |bound: usize, term: format::Term| self.bounds[bound].is_empty() && proof.terms.contains(&term);
        is_pure || self.theory.has_complement() || !(lacks(0, format::Term::Zero) || lacks(1, format::Term::One))
    }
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

    fn rewrites(&mut self, sides: [Term; 2]) -> bool {
        self.limits.meter().check().is_ok()
            && (self.completion.derives(&self.arena, sides) || self.equations.imply(&self.arena, sides, &[]))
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
                tests[..1 + usize::from(signature.theory.is_lattice())].iter().any(|&sides| {
                    self.completion.derives(&self.arena, sides) || self.equations.imply(&self.arena, sides, &seeds)
                })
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
        let mut meter = self.limits.meter();
        self.completion = Completion::new(&self.arena, units(self.axioms));
        (self.symbols[2].len() > 1).then_some(())?;
        let mut found = None;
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
