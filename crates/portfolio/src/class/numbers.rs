//! Mace4's numerals and arithmetic, as tables that are pinned at each size.
//!
//! Integer arithmetic leaves the domain, so its operations have no tables. Each arithmetic atom
//! becomes a relation over its largest ordinary subterms, and each arithmetic argument an operation.

use hashbrown::HashMap;
use ortho_logic::{Arena, Clause, Formula, Node, Problem, Term};
use ortho_structures::model::{Element, Model, Table};
use ortho_support::meter::Stop;

/// The cells of one pinned table. Each takes about 64 bytes in the search.
const CELL_LIMIT: usize = 1 << 24;
/// How the names of the tables that are brought in start. LADR reads no such symbol without quotes.
const STEM: &str = "arithmetic-";

/// It takes up to two arguments and the size. Dividing by zero, or overflowing, gives no value.
type Function = fn(i64, i64, i64) -> Option<i64>;

const OPERATIONS: [(&str, usize, Function); 9] = [
    ("+", 2, |a, b, _| a.checked_add(b)),
    ("*", 2, |a, b, _| a.checked_mul(b)),
    ("-", 1, |a, _, _| a.checked_neg()),
    ("/", 2, |a, b, _| a.checked_div(b)),
    ("mod", 2, |a, b, _| a.checked_rem(b)?.checked_add(b)?.checked_rem(b)),
    ("min", 2, |a, b, _| Some(a.min(b))),
    ("max", 2, |a, b, _| Some(a.max(b))),
    ("abs", 1, |a, _, _| a.checked_abs()),
    ("domain_size", 0, |_, _, size| Some(size)),
];
const EQUAL: Function = |a, b, _| Some((a == b).into());
/// `order_domain` has the first two.
const RELATIONS: [(&str, usize, Function); 4] = [
    ("<", 2, |a, b, _| Some((a < b).into())),
    ("<=", 2, |a, b, _| Some((a <= b).into())),
    (">", 2, |a, b, _| Some((a > b).into())),
    (">=", 2, |a, b, _| Some((a >= b).into())),
];
const RING: [(&str, usize, Function); 4] = [
    ("+", 2, |a, b, size| Some((a + b) % size)),
    ("*", 2, |a, b, size| Some(a * b % size)),
    ("-", 1, |a, _, size| Some((size - a) % size)),
    ("--", 2, |a, b, size| Some((size + a - b) % size)),
];

fn function(among: &[(&str, usize, Function)], name: &str, arity: usize) -> Option<Function> {
    among.iter().find(|entry| (entry.0, entry.1) == (name, arity)).map(|entry| entry.2)
}

fn operation(arena: &Arena, term: Term) -> Option<Function> {
    let is_applied = matches!(arena.node(term), Node::Op(..));
    function(&OPERATIONS, arena.name_of(term), arena.arguments(term).len()).filter(|_| is_applied)
}

enum Instruction {
    /// Counted from the last.
    Argument(usize),
    Number(i64),
    /// On earlier steps.
    Apply(Function, Vec<usize>),
}

/// A table whose cells are computed: each is the value of the last step.
struct Computed {
    name: String,
    arity: usize,
    is_relation: bool,
    steps: Vec<Instruction>,
}

/// Why a size cannot be searched.
pub enum Misfit {
    /// A numeral is no element.
    Numeral,
    /// The value of an arithmetic argument is none.
    Argument,
    Limit(Stop),
}

impl Computed {
    fn table(&self, size: usize) -> Result<Table, Misfit> {
        let cells = size.checked_pow(self.arity as u32).filter(|&cells| cells <= CELL_LIMIT);
        let (mut table, mut values) = (Table { arity: self.arity, values: Vec::new() }, Vec::<Option<i64>>::new());
        for cell in 0..cells.ok_or(Misfit::Limit(Stop::Memory))? {
            values.clear();
            for step in &self.steps {
                values.push(match step {
                    Instruction::Argument(place) => table.arguments(size, cell).nth(*place).map(|value| value as i64),
                    Instruction::Number(number) => Some(*number),
                    Instruction::Apply(function, arguments) => {
                        let [a, b] = [0, 1].map(|place| arguments.get(place).map_or(Some(0), |&step| values[step]));
                        a.zip(b).and_then(|(a, b)| function(a, b, size as i64))
                    }
                });
            }
            table.values.push(match values.pop().flatten() {
                value if self.is_relation => (value == Some(1)).into(),
                value => value.filter(|value| (0..size as i64).contains(value)).ok_or(Misfit::Argument)? as Element,
            });
        }
        Ok(table)
    }
}

/// Mace4's flags of these names.
#[derive(Clone, Copy)]
pub struct Flags {
    pub arithmetic: bool,
    pub integer_ring: bool,
    pub order_domain: bool,
}

#[derive(Default)]
pub struct Numbers {
    /// The numerals that name elements.
    numerals: Vec<usize>,
    computed: Vec<Computed>,
}

impl Numbers {
    /// Also gives the problem without arithmetic, in which the numerals are distinct constants.
    pub fn new(mut problem: Problem, flags: Flags) -> (Self, Problem) {
        let (mut numbers, Problem { arena, axioms, goal, .. }) = (Self::default(), &mut problem);
        for clause in axioms.iter_mut().chain([goal]).filter(|_| flags.arithmetic) {
            clause.claim = clause.claim.map_atoms(&mut |atom| numbers.atom(arena, atom));
        }
        let mut problem = problem.with_goal(&problem.goal);
        let ring = (problem.operations(), &RING[..], false, flags.integer_ring);
        for (symbols, among, is_relation, is_set) in
            [ring, (problem.predicates(), &RELATIONS[..2], true, flags.order_domain)]
        {
            for (name, arity) in symbols.into_iter().filter(|_| is_set) {
                let Some(function) = function(among, &name, arity) else { continue };
                let steps = (0..arity)
                    .rev()
                    .map(Instruction::Argument)
                    .chain([Instruction::Apply(function, (0..arity).collect())]);
                numbers.computed.push(Computed { name, arity, is_relation, steps: steps.collect() });
            }
        }
        let (terms, numerals): (Vec<_>, _) =
            problem.arena.terms().filter_map(|term| Some((term, problem.arena.numeral(term)? as usize))).unzip();
        problem
            .axioms
            .extend((terms.len() > 1).then(|| Clause::new("numerals", Vec::new(), Formula::distinct(&terms))));
        (Self { numerals, ..numbers }, problem)
    }

    fn atom(&mut self, arena: &mut Arena, atom: &Formula) -> Formula {
        let mut images = HashMap::new();
        for term in arena.subterms(atom.terms()) {
            let mut arguments: Vec<_> = arena.arguments(term).iter().map(|argument| images[argument]).collect();
            if operation(arena, term).is_none() {
                arguments.iter_mut().for_each(|argument| *argument = self.element(arena, *argument));
            }
            images.insert(term, arena.rebuild(arena.node(term), &arguments));
        }
        let atom = atom.map(&|term| images[&term]);
        let sides = atom.terms();
        let is_number = |&side: &Term| arena.is_var(side) || arena.numeral(side).is_some();
        let relation = match &atom {
            Formula::Holds(name, _) => function(&RELATIONS, name, sides.len()),
            _ if sides.iter().all(|&side| arena.is_var(side)) => None,
            _ if sides.iter().all(is_number) || sides.iter().any(|&side| operation(arena, side).is_some()) => {
                Some(EQUAL)
            }
            _ => None,
        };
        if relation.is_some() {
            let (name, leaves) = self.compute(arena, &sides, relation);
            return Formula::Holds(name.into(), leaves);
        }
        let images: HashMap<_, _> = sides.into_iter().map(|side| (side, self.element(arena, side))).collect();
        atom.map(&|term| images[&term])
    }

    /// The term as one whose value is an element.
    fn element(&mut self, arena: &mut Arena, term: Term) -> Term {
        if operation(arena, term).is_none() {
            return term;
        }
        let (name, leaves) = self.compute(arena, &[term], None);
        arena.named(&name, &leaves)
    }

    /// Adds the table of a relation between `roots`, or else of the one root. Gives its name and its arguments.
    fn compute(&mut self, arena: &Arena, roots: &[Term], relation: Option<Function>) -> (String, Vec<Term>) {
        let (mut order, mut reached) = (arena.subterms(roots.iter().copied()), hashbrown::HashSet::<Term>::new());
        reached.extend(roots);
        for &term in order.iter().rev() {
            if reached.contains(&term) && operation(arena, term).is_some() {
                reached.extend(arena.arguments(term));
            }
        }
        order.retain(|term| reached.contains(term));
        let places: HashMap<_, _> = order.iter().copied().zip(0..).collect();
        let apply =
            |function, terms: &[Term]| Instruction::Apply(function, terms.iter().map(|term| places[term]).collect());
        let (mut steps, mut leaves) = (Vec::new(), Vec::new());
        for term in order {
            steps.push(match (operation(arena, term), arena.numeral(term)) {
                (Some(function), _) => apply(function, arena.arguments(term)),
                (_, Some(number)) => Instruction::Number(number),
                _ => {
                    leaves.insert(0, term);
                    Instruction::Argument(leaves.len() - 1)
                }
            });
        }
        steps.extend(relation.map(|function| apply(function, roots)));
        let name = format!("{STEM}{}", self.computed.len());
        self.computed.push(Computed {
            name: name.clone(),
            arity: leaves.len(),
            is_relation: relation.is_some(),
            steps,
        });
        (name, leaves)
    }

    /// The fixed tables. Numerals alone are left to the search while other elements can still be permuted.
    pub fn pinned(&self, size: usize) -> Result<Model, Misfit> {
        if self.numerals.iter().any(|&number| number >= size) {
            return Err(Misfit::Numeral);
        }
        let mut model = Model::bare(size);
        if !self.computed.is_empty() || self.numerals.len() + 1 >= size {
            let constant = |&number: &usize| (number.to_string(), Table { arity: 0, values: vec![number as Element] });
            model.operations.extend(self.numerals.iter().map(constant));
        }
        for computed in &self.computed {
            let tables = if computed.is_relation { &mut model.relations } else { &mut model.operations };
            tables.insert(computed.name.clone(), computed.table(size)?);
        }
        Ok(model)
    }

    /// The model without the tables that stand for arithmetic.
    pub fn without_arithmetic(mut model: Model) -> Model {
        [&mut model.operations, &mut model.relations]
            .into_iter()
            .for_each(|tables| tables.retain(|name, _| !name.starts_with(STEM)));
        model
    }
}
