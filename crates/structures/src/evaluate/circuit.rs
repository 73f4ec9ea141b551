//! A clause as one graph of terms and truth values, with the conditions for it to fail.

use hashbrown::HashMap;
use ortho_logic::{Arena, Clause, Formula, Node, Term};
use std::sync::Arc;

/// The most variables in a clause, counting both free and bound ones.
pub const VARIABLE_LIMIT: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Variable(usize),
    Zero,
    One,
    Meet,
    Join,
    /// The operation or relation of this entry of [`Circuit::tables`].
    Table(usize),
    Equal,
    Below,
    Not,
    /// The conjunction of any number of truth values.
    And,
    /// Its argument holds for all values of this variable.
    Forall(usize),
}

/// A table that a model must supply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Needed {
    /// The table of the operation at the top of this term.
    Operation(Term),
    /// The table of the relation with this name and arity.
    Relation(Arc<str>, usize),
}

#[derive(Clone, Debug)]
pub struct Gate {
    pub kind: Kind,
    pub arguments: Vec<usize>,
    /// The variables that it depends on.
    pub support: u64,
}

/// Each gate is stored once, after its arguments.
#[derive(Clone, Default)]
pub struct Gates {
    pub all: Vec<Gate>,
    known: HashMap<(Kind, Vec<usize>), usize>,
}

impl Gates {
    pub fn add(&mut self, kind: Kind, arguments: Vec<usize>) -> usize {
        let inherited = arguments.iter().fold(0, |support, &argument| support | self.all[argument].support);
        let support = match kind {
            Kind::Variable(variable) => 1 << variable,
            Kind::Forall(variable) => inherited & !(1 << variable),
            _ => inherited,
        };
        *self.known.entry((kind, arguments)).or_insert_with_key(|(_, arguments)| {
            self.all.push(Gate { kind, arguments: arguments.clone(), support });
            self.all.len() - 1
        })
    }

    fn not(&mut self, gate: usize) -> usize {
        if self.all[gate].kind == Kind::Not { self.all[gate].arguments[0] } else { self.add(Kind::Not, vec![gate]) }
    }
}

#[derive(Default)]
pub struct Circuit {
    /// Meets and joins take whole lists, so that a plan can group them as it likes.
    pub gates: Vec<Gate>,
    /// The clause fails where all of these are true: the hypotheses, and last the negated claim.
    pub tests: Vec<usize>,
    /// The variables that the loops run over. Bound ones are numbered after them.
    pub variables: Vec<Term>,
    pub free: usize,
    pub quantified: bool,
    /// Variables that a hypothesis `x = t` fixes, each after those in its term.
    pub defined: Vec<(Term, Term)>,
    /// Each operation and relation other than meet, join and their order.
    pub tables: Vec<Needed>,
    /// Whether it uses the meet, the join, their order or a bound.
    pub needs_order: bool,
}

struct Compiler<'a> {
    arena: &'a Arena,
    gates: Gates,
    tables: Vec<Needed>,
    variables: usize,
}

impl Circuit {
    pub fn new(arena: &Arena, clause: &Clause) -> Option<Self> {
        let (defined, hypotheses) = clause.definitions(arena);
        let mut variables = clause.free_variables(arena);
        variables.retain(|variable| defined.iter().all(|definition| definition.0 != *variable));
        if variables.len() > VARIABLE_LIMIT {
            return None;
        }
        let mut compiler = Compiler { arena, gates: Gates::default(), tables: Vec::new(), variables: variables.len() };
        let mut scope: HashMap<_, _> = variables
            .iter()
            .zip(0..)
            .map(|(&x, index)| (x, compiler.gates.add(Kind::Variable(index), vec![])))
            .collect();
        for &(variable, term) in &defined {
            let gate = compiler.term(term, &mut scope);
            scope.insert(variable, gate);
        }
        let mut tests =
            hypotheses.iter().map(|hypothesis| compiler.formula(hypothesis, &mut scope)).collect::<Option<Vec<_>>>()?;
        let claim = compiler.formula(&clause.claim, &mut scope)?;
        tests.push(compiler.gates.not(claim));
        let (free, tables) = (variables.len(), compiler.tables);
        let is_of_order =
            |gate: &Gate| matches!(gate.kind, Kind::Zero | Kind::One | Kind::Meet | Kind::Join | Kind::Below);
        let needs_order = compiler.gates.all.iter().any(is_of_order);
        let mut circuit = Self {
            gates: compiler.gates.all,
            tests,
            variables,
            free,
            quantified: compiler.variables > free,
            defined,
            tables,
            needs_order,
        };
        circuit.flatten();
        Some(circuit)
    }

    /// Merges into each meet the meets among its arguments that nothing else uses, and likewise for joins.
    fn flatten(&mut self) {
        let mut uses = vec![0; self.gates.len()];
        self.gates.iter().flat_map(|gate| &gate.arguments).for_each(|&argument| uses[argument] += 1);
        for index in (0..self.gates.len()).rev() {
            let kind = self.gates[index].kind;
            if matches!(kind, Kind::Meet | Kind::Join) {
                let mut open = std::mem::take(&mut self.gates[index].arguments);
                while let Some(argument) = open.pop() {
                    if self.gates[argument].kind == kind && uses[argument] == 1 {
                        open.append(&mut self.gates[argument].arguments);
                        self.gates[argument] = Gate { kind: Kind::Zero, arguments: Vec::new(), support: 0 };
                    } else {
                        self.gates[index].arguments.push(argument);
                    }
                }
            }
        }
    }
}

impl Compiler<'_> {
    fn table(&mut self, needed: Needed) -> Kind {
        let known = self.tables.iter().position(|other| match (other, &needed) {
            (Needed::Operation(a), Needed::Operation(b)) => self.arena.operator(*a) == self.arena.operator(*b),
            _ => *other == needed,
        });
        self.tables.extend(known.is_none().then_some(needed));
        Kind::Table(known.unwrap_or(self.tables.len() - 1))
    }

    fn term(&mut self, root: Term, scope: &mut HashMap<Term, usize>) -> usize {
        let arena = self.arena;
        for term in arena.subterms([root]) {
            if scope.contains_key(&term) {
                continue;
            }
            let kind = match arena.node(term) {
                Node::Zero | Node::Var(_) => Kind::Zero,
                Node::One => Kind::One,
                Node::Meet(_) => Kind::Meet,
                Node::Join(_) => Kind::Join,
                _ => self.table(Needed::Operation(term)),
            };
            let gate = self.gates.add(kind, arena.arguments(term).iter().map(|argument| scope[argument]).collect());
            scope.insert(term, gate);
        }
        scope[&root]
    }

    fn formula(&mut self, formula: &Formula, scope: &mut HashMap<Term, usize>) -> Option<usize> {
        // `or` and `exists` are `and` and `forall` between negations.
        let dual = matches!(formula, Formula::Or(_) | Formula::Exists(..));
        let part = |this: &mut Self, part: &Formula, scope: &mut HashMap<Term, usize>| {
            this.formula(part, scope).map(|gate| if dual { this.gates.not(gate) } else { gate })
        };
        let (kind, arguments) = match formula {
            Formula::Le(a, b) => (Kind::Below, vec![self.term(*a, scope), self.term(*b, scope)]),
            Formula::Eq(a, b) => (Kind::Equal, vec![self.term(*a, scope), self.term(*b, scope)]),
            Formula::Not(body) => return part(self, body, scope).map(|gate| self.gates.not(gate)),
            Formula::Iff(parts) => {
                let [a, b] = [part(self, &parts[0], scope)?, part(self, &parts[1], scope)?];
                let [not_a, not_b] = [a, b].map(|gate| self.gates.not(gate));
                let differences = [[a, not_b], [not_a, b]].map(|pair| self.gates.add(Kind::And, pair.to_vec()));
                (Kind::And, differences.map(|gate| self.gates.not(gate)).to_vec())
            }
            Formula::Holds(name, arguments) => (
                self.table(Needed::Relation(name.clone(), arguments.len())),
                arguments.iter().map(|&argument| self.term(argument, scope)).collect(),
            ),
            Formula::And(parts) | Formula::Or(parts) => {
                (Kind::And, parts.iter().map(|each| part(self, each, scope)).collect::<Option<_>>()?)
            }
            Formula::Forall(bound, body) | Formula::Exists(bound, body) => {
                let variable = Some(self.variables).filter(|&variable| variable < VARIABLE_LIMIT)?;
                self.variables += 1;
                let mut inner: HashMap<_, _> = scope
                    .iter()
                    .map(|(&term, &gate)| (term, gate))
                    .filter(|entry| self.arena.is_var(entry.0))
                    .collect();
                inner.insert(*bound, self.gates.add(Kind::Variable(variable), vec![]));
                (Kind::Forall(variable), vec![part(self, body, &mut inner)?])
            }
        };
        let gate = self.gates.add(kind, arguments);
        Some(if dual { self.gates.not(gate) } else { gate })
    }
}
