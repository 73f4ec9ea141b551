//! Between a ledger's clauses and the Horn problems of a theory: down to its operations, and up again.

use hashbrown::HashMap;
use ortho_evidence::clauses::{ClauseId, Ledger, Literal, Premise};
use ortho_logic::{Arena, Clause, Formula, Node, Symbol, Term, Theory};
use ortho_order::Lacks;
use ortho_structures::model::{Model, Table};
use ortho_superposition as saturate;
use ortho_support::meter::{Meter, Stop};

/// The work of deriving one rule from a theory's equations. The hardest takes a few milliseconds.
const RULE_WORK: u64 = 300_000_000;

/// The symbol for each of a theory's operations, whose nodes are blanked.
pub type Roles = Vec<(Node, Symbol)>;

#[derive(Clone)]
pub struct Bridge {
    pub theory: Theory,
    /// Empty where the problem itself is of the theory.
    roles: Roles,
    /// The theory's equations, in the roles' symbols.
    pub(super) basis: Vec<ClauseId>,
    rules: HashMap<Vec<Literal>, ClauseId>,
}

/// A term of a theory in the roles' symbols. `None` if it has an operation that has no role.
pub(super) fn up(roles: &Roles, source: &Arena, root: Term, target: &mut Arena) -> Option<Term> {
    let mut images = HashMap::new();
    up_all(roles, source, &[root], target, &mut images).map(|()| images[&root])
}

pub(super) fn up_all(
    roles: &Roles,
    source: &Arena,
    roots: &[Term],
    target: &mut Arena,
    images: &mut HashMap<Term, Term>,
) -> Option<()> {
    for term in source.subterms(roots.iter().copied()) {
        let (node, arguments) =
            (source.node(term), Vec::from_iter(source.arguments(term).iter().map(|argument| images[argument])));
        let image = match node {
            _ if roles.is_empty() || matches!(node, Node::Var(_) | Node::Op(..)) => {
                target.rebuild_from(source, term, &arguments)
            }
            _ => target.op(roles.iter().find(|role| role.0 == node.blanked())?.1, &arguments),
        };
        images.insert(term, image);
    }
    Some(())
}

impl Bridge {
    /// For a problem that is stated in the theory itself, so that nothing needs translating.
    pub fn identity(theory: Theory) -> Self {
        Self::found(theory, Vec::new(), Vec::new())
    }

    pub(super) fn found(theory: Theory, roles: Roles, basis: Vec<ClauseId>) -> Self {
        Self { theory, roles, basis, rules: HashMap::new() }
    }

    pub fn is_identity(&self) -> bool {
        self.roles.is_empty()
    }

    pub fn roles(&self) -> &Roles {
        &self.roles
    }

    pub fn basis(&self) -> &[ClauseId] {
        &self.basis
    }

    /// Whether a step has a predicate, or an operation of at least this many arguments, that the theory lacks.
    pub fn speaks_of_more(&self, ledger: &Ledger, step: ClauseId, arity: usize) -> bool {
        let arena = &ledger.problem.arena;
        let is_other = |term: Term| arena.arguments(term).len() >= arity && self.role(arena, term).is_none();
        ledger.literals(step).iter().any(|&literal| matches!(ledger.atom(literal), Formula::Holds(..)))
            || arena.subterms(ledger.terms(step)).into_iter().any(is_other)
    }

    pub fn lacks(&self) -> Lacks {
        let lacks = |node: Node| !self.is_identity() && self.roles.iter().all(|role| role.0 != node.blanked());
        Lacks { meet: lacks(Node::Meet([Term::ZERO; 2])), bounds: [Node::Zero, Node::One].map(lacks) }
    }

    /// The operation of the theory that the top of a ledger's term stands for.
    pub fn role(&self, arena: &Arena, term: Term) -> Option<Node> {
        match arena.node(term) {
            Node::Op(symbol, _) => self.roles.iter().find(|role| role.1 == symbol).map(|role| role.0),
            Node::Var(_) => None,
            node => Some(node.blanked()),
        }
    }

    /// The theory's operations, as the ledger has them, with their arities.
    pub fn operations(&self) -> Vec<(Node, usize)> {
        let (pair, theory) = ([Term::ZERO; 2], self.theory);
        let all = [
            (Node::Zero, 0, true),
            (Node::One, 0, true),
            (Node::Not(Term::ZERO), 1, theory.has_complement()),
            (Node::Meet(pair), 2, true),
            (Node::Join(pair), 2, true),
            (Node::Product(pair), 2, theory.is_residuated()),
            (Node::Residuum(pair), 2, theory.is_residuated()),
        ];
        let operations = all.into_iter().filter(|operation| operation.2).filter_map(|(node, arity, _)| {
            let Some(role) = self.roles.iter().find(|role| role.0 == node) else {
                return self.is_identity().then_some((node, arity));
            };
            Some((Node::named(role.1), arity))
        });
        operations.collect()
    }

    /// The same terms over the theory's operations, with `locals` replacing some constants.
    pub fn down(&self, arena: &mut Arena, roots: &[Term], locals: &[(Term, Term)]) -> Vec<Term> {
        let mut images: HashMap<_, _> = locals.iter().copied().collect();
        for term in arena.subterms(roots.iter().copied()) {
            if !images.contains_key(&term) {
                let arguments: Vec<_> = arena.arguments(term).iter().map(|argument| images[argument]).collect();
                images.insert(term, arena.rebuild(self.role(arena, term).unwrap_or(arena.node(term)), &arguments));
            }
        }
        roots.iter().map(|root| images[root]).collect()
    }

    /// The atom of a literal as a relation of the theory. `None` for a predicate.
    pub fn relation(&self, ledger: &mut Ledger, literal: Literal, locals: &[(Term, Term)]) -> Option<Formula> {
        let atom @ (Formula::Le(a, b) | Formula::Eq(a, b)) = ledger.atom(literal).clone() else { return None };
        let arena = ledger.arena();
        let [a, b] = self.down(arena, &[a, b], locals)[..] else { return None };
        let order = [[a, b], [b, a]].into_iter().find_map(|[whole, part]| match arena.node(whole) {
            Node::Join([low, high]) if high == part && !self.is_identity() => Some(Formula::Le(low, high)),
            _ => None,
        });
        Some(order.unwrap_or(if matches!(atom, Formula::Le(..)) { Formula::Le(a, b) } else { Formula::Eq(a, b) }))
    }

    /// A step as a clause of the theory, unless it has a predicate.
    pub fn clause(&self, ledger: &mut Ledger, step: ClauseId, locals: &[(Term, Term)]) -> Option<Clause> {
        let mut sides = [Vec::new(), Vec::new()];
        for literal in ledger.literals(step).to_vec() {
            sides[usize::from(literal.is_positive())].push(self.relation(ledger, literal, locals)?);
        }
        let [hypotheses, mut claims] = sides;
        let claim = if claims.len() == 1 { claims.remove(0) } else { Formula::Or(claims) };
        Some(Clause::new(&ledger.source_name(step), hypotheses, claim))
    }

    /// A Horn clause of the theory, which is in the ledger's arena, in the roles' symbols.
    pub(super) fn up_clause(&self, ledger: &mut Ledger, clause: &Clause) -> Option<Clause> {
        let mut scratch = Arena::default();
        let clause = clause.copied(&ledger.problem.arena, &mut scratch);
        self.up_from(&mut scratch, &clause, ledger.arena())
    }

    pub(super) fn up_from(&self, source: &mut Arena, clause: &Clause, target: &mut Arena) -> Option<Clause> {
        let mut equation = |relation: &Formula| match *relation {
            Formula::Le(a, b) if !self.is_identity() => Formula::Eq(source.join(a, b), b),
            _ => relation.clone(),
        };
        let hypotheses = clause.hypotheses.iter().map(&mut equation).collect();
        let (clause, mut images) = (Clause::new(&clause.name, hypotheses, equation(&clause.claim)), HashMap::new());
        up_all(&self.roles, source, &clause.terms(), target, &mut images)?;
        Some(clause.map(&|term| images[&term]))
    }

    /// The step for a Horn law of the theory, which is in the ledger's arena.
    pub(super) fn rule(
        &mut self,
        ledger: &mut Ledger,
        law: &Clause,
        meter: &mut Meter,
    ) -> Result<Option<ClauseId>, Stop> {
        let Some(law) = self.up_clause(ledger, law) else { return Ok(None) };
        let key = ledger.disjunction(&law);
        if !self.rules.contains_key(&key) {
            // Few laws are about a rule's own operations, and the others only slow its search.
            let arena = &ledger.problem.arena;
            let operations =
                |terms: Vec<Term>| arena.subterms(terms).into_iter().filter_map(|term| self.role(arena, term));
            let wanted: Vec<_> = operations(law.terms()).collect();
            let is_near = |step: &ClauseId| operations(ledger.terms(*step)).all(|node| wanted.contains(&node));
            let near: Vec<_> = self.basis.iter().copied().filter(is_near).collect();
            let step = match self.is_identity() {
                true => Some(ledger.law(law)),
                false => match saturate::derive(ledger, &near, &law, RULE_WORK / 300, meter)? {
                    None => saturate::derive(ledger, &self.basis, &law, RULE_WORK, meter)?,
                    found => found,
                },
            };
            self.rules.extend(step.map(|step| (key.clone(), step)));
        }
        Ok(self.rules.get(&key).copied())
    }

    /// The step with `a | b = b` for each other way to say `a <= b`, since the table takes that as an order.
    pub fn with_order(&mut self, ledger: &mut Ledger, step: ClauseId, meter: &mut Meter) -> Result<ClauseId, Stop> {
        let (mut literals, mut premises) = (ledger.literals(step).to_vec(), Vec::new());
        let [x, y] = [0, 1].map(|place| ledger.variable(place));
        for literal in &mut literals {
            let (Formula::Eq(a, b), arena) = (ledger.atom(*literal).clone(), ledger.arena()) else { continue };
            let form = [[a, b], [b, a]].into_iter().find_map(|[whole, part]| {
                let (role, &[first, second]) = (self.role(arena, whole)?, arena.arguments(whole)) else { return None };
                let (side, order) = match role {
                    Node::Join(_) if first == part && second != part => (x, [y, x]),
                    Node::Meet(_) if self.theory.is_lattice() && first == part => (x, [x, y]),
                    Node::Meet(_) if self.theory.is_lattice() && second == part => (y, [y, x]),
                    _ => return None,
                };
                Some((
                    Formula::Eq(arena.rebuild(role, &[x, y]), side),
                    Formula::Le(order[0], order[1]),
                    vec![(x, first), (y, second)],
                ))
            });
            let Some((equation, order, values)) = form else { continue };
            let [from, to] = if literal.is_positive() { [equation, order] } else { [order, equation] };
            if let Some(rule) = self.rule(ledger, &Clause::new("order", vec![from], to), meter)? {
                let other = ledger.literals(rule)[usize::from(literal.is_positive())];
                *literal = ledger.substituted(other, &values);
                premises.push(Premise::Instance(rule, values));
            }
        }
        Ok(if premises.is_empty() { step } else { ledger.derive(literals, [premises, vec![step.into()]].concat()) })
    }

    /// Gives a model of the theory the roles' symbols too.
    pub fn name_operations(&self, arena: &Arena, model: &mut Model) {
        for &(node, symbol) in &self.roles {
            let table: Option<Table> = model.table_of_node(node);
            model.operations.extend(table.map(|table| (arena.name(symbol).to_owned(), table)));
        }
    }
}
