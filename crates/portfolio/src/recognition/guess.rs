//! Which symbols and short terms may be the operations of a theory, as far as the samples tell.

use super::bridge::{Roles, up};
use super::samples::Samples;
use hashbrown::HashMap;
use ortho_evidence::clauses::{Clausal, ClauseId, Ledger};
use ortho_logic::{Clause, Formula, Node, Symbol, Term, Theory};
use ortho_support::meter::{Meter, Stop};
use ortho_syntax::laws;

/// Symbols of one arity that are tried in each role, and the equations that one saturation can work on.
const CANDIDATES: usize = 8;
const EQUATION_LIMIT: usize = 64;
/// The work of trying one law in the samples.
const TRIAL_WORK: usize = 15_000;
/// Either way round is right for a lattice, and names that start like these read best as the meet.
const MEETS: [&str; 12] = ["m", "^", "/\\", "&", "*", "and", "inf", "glb", "greatest", "cap", "inter", "wedge"];

const PAIR: [Term; 2] = [Term::ZERO; 2];
const MEET: Node = Node::Meet(PAIR);
const JOIN: Node = Node::Join(PAIR);
const NOT: Node = Node::Not(Term::ZERO);

pub struct Guess {
    pub theory: Theory,
    pub roles: Roles,
    /// Positions in [`Guesses::equations`].
    pub laws: Vec<usize>,
}

#[derive(Default)]
pub struct Guesses {
    /// The richest first.
    pub all: Vec<Guess>,
    pub equations: Vec<Clause>,
    /// Equations that give the file's other operations by those of the first guess.
    pub translations: Vec<usize>,
    /// The head and the step of each operation that is defined for a role.
    pub definitions: Vec<(Term, ClauseId)>,
}

/// The operations of the axioms that have variables, by arity.
pub fn symbols(clausal: &Clausal) -> [Vec<Symbol>; 3] {
    let (ledger, arena, mut symbols) = (&clausal.ledger, &clausal.ledger.problem.arena, <[Vec<_>; 3]>::default());
    let general = clausal.axioms.iter().filter(|&&step| !ledger.variables(step).is_empty());
    for term in arena.subterms(general.flat_map(|&step| ledger.terms(step))) {
        if let (Node::Op(symbol, _), Some(known)) = (arena.node(term), symbols.get_mut(arena.arguments(term).len())) {
            known.extend((!known.contains(&symbol) && known.len() < CANDIDATES).then_some(symbol));
        }
    }
    symbols[2].sort_by_key(|&symbol| !MEETS.iter().any(|start| arena.name(symbol).starts_with(start)));
    symbols
}

/// For each predicate, its atom with each equation that it may be.
pub fn definitions(clausal: &mut Clausal, samples: &Samples) -> Vec<Vec<[Formula; 2]>> {
    let (symbols, ledger) = (symbols(clausal), &mut clausal.ledger);
    let atoms = clausal.axioms.iter().flat_map(|&step| ledger.literals(step)).map(|&literal| ledger.atom(literal));
    let predicates = atoms.filter_map(|atom| {
        if let Formula::Holds(name, arguments) = atom { Some((name.clone(), arguments.len())) } else { None }
    });
    let predicates: std::collections::BTreeSet<_> =
        predicates.filter(|predicate| (2..=3).contains(&predicate.1)).collect();
    let variables = [0, 1, 2].map(|place| ledger.variable(place));
    let (arena, [x, y, z]) = (ledger.arena(), variables);
    let of_predicate = |(name, arity): (std::sync::Arc<str>, usize)| {
        let mut equations = Vec::new();
        for &symbol in &symbols[2] {
            let values = if arity == 2 { vec![y, x] } else { vec![z] };
            equations.extend(values.into_iter().map(|value| [arena.op(symbol, &[x, y]), value]));
        }
        equations.extend(symbols[1].iter().filter(|_| arity == 2).map(|&symbol| [arena.op(symbol, &[x]), y]));
        equations.retain(|sides| {
            samples.models.iter().all(|model| {
                let columns = Samples::columns(model, arena, &variables[..arity], sides);
                let truths = columns[0].iter().zip(&columns[1]).map(|(a, b)| u16::from(a == b));
                model.relations.get(&*name).is_some_and(|table| truths.eq(table.values.iter().copied()))
            })
        });
        let holds = Formula::Holds(name, variables[..arity].to_vec());
        equations.into_iter().map(|[a, b]| [holds.clone(), Formula::Eq(a, b)]).collect()
    };
    predicates.into_iter().take(CANDIDATES).map(of_predicate).collect()
}

struct Guesser<'a> {
    ledger: &'a mut Ledger,
    samples: &'a mut Samples,
    symbols: [Vec<Symbol>; 3],
    variables: [Term; 2],
    /// Whether each equation that was tried holds in the samples.
    tried: HashMap<[Term; 2], bool>,
    found: Vec<(Theory, Roles)>,
    definitions: Vec<(Term, ClauseId)>,
}

impl Guesser<'_> {
    fn equation(&mut self, law: &ortho_logic::Problem, roles: &Roles) -> Option<[Term; 2]> {
        let Formula::Eq(a, b) = law.goal.claim else { return None };
        Some([up(roles, &law.arena, a, self.ledger.arena())?, up(roles, &law.arena, b, self.ledger.arena())?])
    }

    /// The theory's laws that speak of these roles only.
    fn equations(&mut self, theory: Theory, roles: &Roles) -> Vec<[Term; 2]> {
        let laws = laws::all().filter(|&(law, _)| laws::belongs(law, theory));
        laws.filter_map(|(_, law)| self.equation(law, roles)).collect()
    }

    fn fits(&mut self, theory: Theory, roles: &Roles) -> bool {
        self.equations(theory, roles).into_iter().all(|sides| {
            *self.tried.entry(sides).or_insert_with(|| self.samples.agree(&self.ledger.problem.arena, sides))
        })
    }

    /// The roles with each of the symbols that fits in one more.
    fn extended(&mut self, theory: Theory, roles: &Roles, role: Node, symbols: &[Symbol]) -> Vec<Roles> {
        let free = symbols.iter().filter(|&&symbol| roles.iter().all(|cast| cast.1 != symbol));
        free.map(|&symbol| [&roles[..], &[(role, symbol)]].concat()).filter(|roles| self.fits(theory, roles)).collect()
    }

    fn define(&mut self, stem: &str, arity: usize, body: Term) -> Symbol {
        let (head, step) = self.ledger.define(stem, &self.variables[..arity], body);
        self.samples.define(&self.ledger.problem.arena, head, body);
        self.definitions.push((head, step));
        let name = self.ledger.problem.arena.name_of(head).to_owned();
        self.ledger.arena().symbol(&name)
    }

    fn short_terms(&mut self, symbols: &[(Symbol, usize)], meter: &mut Meter) -> Result<Vec<(Term, Vec<u8>)>, Stop> {
        self.samples.terms(self.ledger.arena(), self.variables, symbols, meter)
    }

    /// Where the file has no two semilattices, names short terms that are some, and an involution.
    fn find_hidden(&mut self, semilattices: &mut Vec<Symbol>, meter: &mut Meter) -> Result<(), Stop> {
        let symbols: Vec<_> =
            (0..3).flat_map(|arity| self.symbols[arity].iter().map(move |&symbol| (symbol, arity))).collect();
        let (terms, [x, y]) = (self.short_terms(&symbols, meter)?, self.variables);
        let arena = self.ledger.arena();
        let mut known: Vec<_> = semilattices.iter().map(|&symbol| arena.op(symbol, &[x, y])).collect();
        let is_involution = |arena: &mut ortho_logic::Arena, term: Term| {
            let twice = arena.substituted(term, &[(x, term)]);
            term != x && arena.variables([term]) == [x] && self.samples.agree(arena, [twice, x])
        };
        let involution = terms.iter().map(|candidate| candidate.0).find(|&term| is_involution(arena, term));
        let mut hidden = terms
            .iter()
            .filter(|candidate| self.samples.is_semilattice(&candidate.1))
            .map(|candidate| candidate.0)
            .collect::<Vec<_>>()
            .into_iter();
        let involution = involution.map(|term| match self.ledger.problem.arena.node(term) {
            Node::Op(symbol, _) if self.ledger.problem.arena.arguments(term) == [x] => symbol,
            _ => self.define("complement", 1, term),
        });
        self.symbols[1].extend(involution.filter(|symbol| !self.symbols[1].contains(symbol)));
        while semilattices.len() < 2 {
            let arena = self.ledger.arena();
            let dual = involution.zip(semilattices.first()).map(|(not, &first)| {
                let sides = [x, y].map(|side| arena.op(not, &[side]));
                let inner = arena.op(first, &sides);
                arena.op(not, &[inner])
            });
            let is_new = |term: &Term| known.iter().all(|&other| !self.samples.agree(arena, [*term, other]));
            let Some(term) = dual.filter(is_new).or_else(|| hidden.find(is_new)) else { break };
            known.push(term);
            semilattices.insert(0, self.define(if semilattices.is_empty() { "join" } else { "meet" }, 2, term));
        }
        Ok(())
    }

    /// The roles with both bounds, with each one, and with none.
    fn with_bounds(&mut self, theory: Theory, roles: &Roles) -> Vec<Roles> {
        let (constants, mut all) = (self.symbols[0].clone(), vec![roles.clone()]);
        for bound in [Node::One, Node::Zero] {
            let more: Vec<_> = all
                .iter()
                .flat_map(|roles| self.extended(theory, roles, bound, &constants).into_iter().take(2))
                .collect();
            all.splice(0..0, more);
        }
        all
    }

    /// A complement gives the bounds that the file does not name.
    fn complete_bounds(&mut self, mut roles: Roles) -> Roles {
        let symbol = |roles: &Roles, role: Node| roles.iter().find(|cast| cast.0 == role).map(|cast| cast.1);
        for (bound, stem, operation) in [(Node::One, "one", JOIN), (Node::Zero, "zero", MEET)] {
            if let (None, Some(operation), Some(not)) =
                (symbol(&roles, bound), symbol(&roles, operation), symbol(&roles, NOT))
            {
                let name = self.ledger.fresh("any");
                let any = self.ledger.arena().named(&name, &[]);
                let opposite = self.ledger.arena().op(not, &[any]);
                let body = self.ledger.arena().op(operation, &[any, opposite]);
                roles.push((bound, self.define(stem, 0, body)));
            }
        }
        roles
    }

    fn try_pair(&mut self, pair: Roles, is_usual: bool) {
        let ([_, unary, binary], is_lattice) = (self.symbols.clone(), self.fits(Theory::Lattice, &pair));
        let base = if is_lattice { Theory::Lattice } else { Theory::Dmbsl };
        let bounded = self.with_bounds(base, &pair);
        for roles in self.extended(Theory::Dmbsl, &bounded[0], NOT, if is_usual { &unary } else { &[] }) {
            let theories = if is_lattice { &[Theory::Ol][..] } else { &[Theory::Ocbsl, Theory::Dmbsl] };
            for &theory in theories {
                let roles = if theory == Theory::Dmbsl { roles.clone() } else { self.complete_bounds(roles.clone()) };
                if roles.len() == 5 && self.fits(theory, &roles) {
                    self.found.push((theory, roles));
                }
            }
        }
        let topped = bounded.iter().find(|roles| is_lattice && roles.iter().any(|cast| cast.0 == Node::One));
        for roles in
            topped.map_or(Vec::new(), |roles| self.extended(Theory::Residuated, roles, Node::Product(PAIR), &binary))
        {
            let whole = self.extended(Theory::Residuated, &roles, Node::Residuum(PAIR), &binary);
            self.found.extend(whole.into_iter().map(|roles| (Theory::Residuated, roles)));
        }
        self.found.extend(bounded.into_iter().filter(|_| is_lattice && is_usual).map(|roles| (Theory::Lattice, roles)));
    }

    /// Equations that give the file's operations by the roles, where a role is a defined term.
    fn translations(&mut self, roles: &Roles, meter: &mut Meter) -> Result<Vec<[Term; 2]>, Stop> {
        let is_role = |symbol: Symbol| roles.iter().any(|cast| cast.1 == symbol);
        let is_defined = |definition: &(Term, ClauseId)| matches!(self.ledger.problem.arena.node(definition.0), Node::Op(symbol, _) if is_role(symbol));
        if !self
            .definitions
            .iter()
            .filter(|definition| !self.ledger.problem.arena.arguments(definition.0).is_empty())
            .any(is_defined)
        {
            return Ok(Vec::new());
        }
        let arity = |role: Node| if role == NOT { 1 } else { 2 * usize::from(!matches!(role, Node::Zero | Node::One)) };
        let terms =
            self.short_terms(&Vec::from_iter(roles.iter().map(|&(role, symbol)| (symbol, arity(role)))), meter)?;
        let (arena, mut equations) = (self.ledger.arena(), Vec::new());
        for arity in 0..3 {
            for &symbol in self.symbols[arity].iter().filter(|&&symbol| !is_role(symbol)) {
                let head = arena.op(symbol, &self.variables[..arity]);
                let values = self.samples.values(arena, self.variables, head);
                equations
                    .extend(terms.iter().find(|candidate| candidate.1 == values).map(|candidate| [head, candidate.0]));
            }
        }
        Ok(equations)
    }
}

impl Guesses {
    pub fn new(clausal: &mut Clausal, samples: &mut Samples, meter: &mut Meter) -> Result<Self, Stop> {
        let (symbols, ledger) = (symbols(clausal), &mut clausal.ledger);
        let (variables, (tried, found, definitions)) = ([0, 1].map(|place| ledger.variable(place)), Default::default());
        let mut guesser = Guesser { ledger, samples, symbols, variables, tried, found, definitions };
        let alone = guesser.extended(Theory::Lattice, &Vec::new(), JOIN, &guesser.symbols[2].clone());
        let mut semilattices: Vec<_> = alone.iter().map(|roles| roles[0].1).collect();
        if semilattices.len() < 2 && !guesser.samples.is_empty() {
            guesser.find_hidden(&mut semilattices, meter)?;
        }
        for (first, &meet) in semilattices.iter().enumerate() {
            for (second, &join) in semilattices.iter().enumerate().filter(|other| other.0 != first) {
                guesser.try_pair(vec![(MEET, meet), (JOIN, join)], first < second);
                meter.spend(TRIAL_WORK * guesser.tried.len())?;
            }
        }
        for roles in alone {
            let bounded = guesser.with_bounds(Theory::Lattice, &roles);
            guesser.found.extend(bounded.into_iter().map(|roles| (Theory::Lattice, roles)));
        }
        let mut found = std::mem::take(&mut guesser.found);
        let rank = |(theory, roles): &(Theory, Roles)| {
            (roles.iter().any(|cast| cast.0 == MEET), *theory != Theory::Lattice, roles.len())
        };
        found.sort_by_key(|guess| std::cmp::Reverse(rank(guess)));
        // Without samples the bounds are blind guesses, and would crowd out the laws.
        found.retain(|guess| !guesser.samples.is_empty() || guess.1.len() <= 2);
        let (mut guesses, mut places) = (Self::default(), HashMap::new());
        for (theory, roles) in found {
            let laws = guesser.equations(theory, &roles);
            let translations = if guesses.all.is_empty() { guesser.translations(&roles, meter)? } else { Vec::new() };
            if places.len() + laws.iter().chain(&translations).filter(|sides| !places.contains_key(*sides)).count()
                > EQUATION_LIMIT
            {
                continue;
            }
            let mut place = |[a, b]: [Term; 2]| {
                *places.entry([a, b]).or_insert_with(|| {
                    guesses.equations.push(Clause::new("", Vec::new(), Formula::Eq(a, b)));
                    guesses.equations.len() - 1
                })
            };
            guesses.translations.extend(translations.into_iter().map(&mut place));
            guesses.all.push(Guess { theory, roles, laws: laws.into_iter().map(place).collect() });
        }
        let arena = &guesser.ledger.problem.arena;
        let is_used = |head: Term| {
            guesses.all.iter().flat_map(|guess| &guess.roles).any(|cast| arena.name(cast.1) == arena.name_of(head))
        };
        guesser.definitions.retain(|definition| is_used(definition.0) || !arena.arguments(definition.0).is_empty());
        Ok(Self { definitions: guesser.definitions, ..guesses })
    }
}
