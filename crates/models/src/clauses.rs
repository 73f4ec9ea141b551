//! A problem as disjunctions of relations over numbered tables, for the guided search.

use hashbrown::HashMap;
use ortho_logic::{Arena, Clause, Formula, Node, Problem, Term, Theory};
use ortho_syntax::laws;

pub const MEET: usize = 0;
pub const JOIN: usize = 1;
pub const COMPLEMENT: usize = 2;
pub const ZERO: usize = 3;
pub const ONE: usize = 4;
/// The most variables of an axiom, and the most disjunctions that one formula may turn into.
pub const VARIABLE_LIMIT: usize = 16;
const DISJUNCTION_LIMIT: usize = 256;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Fixed,
    Product,
    Residuum,
    Operation(String),
    /// A variable of the goal, which is a constant here.
    Variable(String),
}

/// A table applied to registers. The registers are the variables, and then the results of these.
pub struct Application {
    pub table: usize,
    pub arguments: Vec<usize>,
}

pub struct Relation {
    pub holds: bool,
    pub is_order: bool,
    pub sides: [usize; 2],
    /// The steps before this one compute its sides.
    pub end: usize,
}

pub struct Disjunction {
    pub variables: usize,
    pub steps: Vec<Application>,
    pub relations: Vec<Relation>,
}

pub struct Clauses {
    /// What each table is, and its arity. A table that nothing uses has none.
    pub tables: Vec<(Symbol, Option<usize>)>,
    /// Those without variables, from the negated goal, come first.
    pub disjunctions: Vec<Disjunction>,
    /// Some formula was left out, so a complete structure must still be tested.
    pub is_partial: bool,
    ordered: bool,
    places: HashMap<(Symbol, usize), usize>,
}

type Cnf<'a> = Vec<Vec<(bool, &'a Formula)>>;

fn any_of<'a>(parts: impl IntoIterator<Item = Option<Cnf<'a>>>) -> Option<Cnf<'a>> {
    parts.into_iter().try_fold(vec![Vec::new()], |all: Cnf, part| {
        let part = part.filter(|part| part.len() * all.len() <= DISJUNCTION_LIMIT)?;
        Some(all.iter().flat_map(|a| part.iter().map(move |b| [&a[..], b].concat())).collect())
    })
}

/// `None` if it has a quantifier or would grow too much.
fn cnf(formula: &Formula, holds: bool) -> Option<Cnf<'_>> {
    let parts = || formula.parts().iter().map(|part| cnf(part, holds));
    match formula {
        Formula::Le(..) | Formula::Eq(..) => Some(vec![vec![(holds, formula)]]),
        Formula::Not(body) => cnf(body, !holds),
        Formula::And(_) | Formula::Or(_) if holds == matches!(formula, Formula::And(_)) => {
            Some(parts().collect::<Option<Vec<_>>>()?.concat())
        }
        Formula::And(_) | Formula::Or(_) => any_of(parts()),
        Formula::Iff(sides) => {
            let half = |first: bool| any_of([cnf(&sides[0], first), cnf(&sides[1], first != holds)]);
            Some([half(true)?, half(false)?].concat())
        }
        Formula::Forall(..) | Formula::Exists(..) | Formula::Holds(..) => None,
    }
}

impl Clauses {
    pub fn new(problem: &Problem) -> Self {
        let (theory, goal) = (problem.theory, &problem.goal);
        let tables = [Some(2), Some(2), theory.has_complement().then_some(1), None, None]
            .map(|arity| (Symbol::Fixed, arity))
            .to_vec();
        let mut clauses = Self {
            tables,
            disjunctions: Vec::new(),
            is_partial: false,
            ordered: theory.is_lattice(),
            places: HashMap::new(),
        };
        for variable in goal.free_variables(&problem.arena) {
            clauses.table(Symbol::Variable(problem.arena.name_of(variable).to_owned()), 0);
        }
        let conditions =
            goal.hypotheses.iter().map(|hypothesis| cnf(hypothesis, true)).chain([cnf(&goal.claim, false)]);
        conditions.for_each(|condition| clauses.add(&problem.arena, &[], condition));
        let is_built_in =
            |law| [Theory::Ol, Theory::Lattice].iter().any(|&base| theory.includes(base) && laws::belongs(law, base));
        let laws = laws::all()
            .filter(|&(law, _)| laws::belongs(law, theory) && !is_built_in(law))
            .map(|(_, law)| (&law.arena, &law.goal));
        laws.chain(problem.axioms.iter().map(|axiom| (&problem.arena, axiom)))
            .for_each(|(arena, axiom)| clauses.add_axiom(arena, axiom));
        let mut arena = Arena::default();
        let x = arena.var("x");
        for (table, bound) in [(ZERO, Formula::Le(Term::ZERO, x)), (ONE, Formula::Le(x, Term::ONE))] {
            if theory.is_ortho() || clauses.tables[table].1.is_some() {
                clauses.add(&arena, &[x], cnf(&bound, true));
            }
        }
        clauses
    }

    fn table(&mut self, symbol: Symbol, arity: usize) -> usize {
        *self.places.entry((symbol, arity)).or_insert_with_key(|(symbol, _)| {
            self.tables.push((symbol.clone(), Some(arity)));
            self.tables.len() - 1
        })
    }

    fn add_axiom(&mut self, arena: &Arena, axiom: &Clause) {
        let parts = axiom.hypotheses.iter().map(|hypothesis| cnf(hypothesis, false)).chain([cnf(&axiom.claim, true)]);
        let variables = axiom.free_variables(arena);
        self.add(arena, &variables, any_of(parts).filter(|_| variables.len() <= VARIABLE_LIMIT));
    }

    fn add(&mut self, arena: &Arena, variables: &[Term], cnf: Option<Cnf>) {
        self.is_partial |= cnf.is_none();
        for members in cnf.into_iter().flatten() {
            let mut registers: HashMap<Term, usize> = variables.iter().copied().zip(0..).collect();
            let (mut steps, mut relations) = (Vec::new(), Vec::new());
            for (holds, relation) in members {
                let sides = relation.terms();
                for term in arena.subterms(sides.iter().copied()) {
                    if !registers.contains_key(&term) {
                        steps.push(Application {
                            table: self.table_of(arena, term),
                            arguments: arena.arguments(term).iter().map(|a| registers[a]).collect(),
                        });
                        registers.insert(term, variables.len() + steps.len() - 1);
                    }
                }
                let (mut sides, is_order) =
                    ([0, 1].map(|side| registers[&sides[side]]), matches!(relation, Formula::Le(..)));
                if is_order && !self.ordered {
                    steps.push(Application { table: JOIN, arguments: sides.to_vec() });
                    sides[0] = variables.len() + steps.len() - 1;
                }
                relations.push(Relation { holds, is_order: is_order && self.ordered, sides, end: steps.len() });
            }
            self.disjunctions.push(Disjunction { variables: variables.len(), steps, relations });
        }
    }

    fn table_of(&mut self, arena: &Arena, term: Term) -> usize {
        let (name, arity) = (arena.name_of(term).to_owned(), arena.arguments(term).len());
        let table = match arena.node(term) {
            Node::Meet(_) => MEET,
            Node::Join(_) => JOIN,
            Node::Not(_) => COMPLEMENT,
            Node::Zero => ZERO,
            Node::One => ONE,
            Node::Product(_) => self.table(Symbol::Product, arity),
            Node::Residuum(_) => self.table(Symbol::Residuum, arity),
            Node::Op(..) => self.table(Symbol::Operation(name), arity),
            Node::Var(_) => self.table(Symbol::Variable(name), arity),
        };
        self.tables[table].1 = Some(arity);
        table
    }
}
