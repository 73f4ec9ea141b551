//! A set of compiled clauses with the symbols of their tables, ready to be instantiated at any size.

use crate::code::{Code, Lookup, Test};
use hashbrown::HashMap;
use ortho_evidence::clauses::{Clausal, ClauseId, Ledger};
use ortho_logic::{Arena, Formula, Node, Term};
use ortho_structures::model::{Model, Table};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// An operation of the theory, or a variable of the goal that the guided search treats as a constant.
    BuiltIn(Node),
    Operation(String),
    Predicate(String),
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub meaning: Meaning,
    pub arity: usize,
    /// Whether the problem has it, as opposed to a Skolem function or a Tseitin name from clausification.
    pub is_visible: bool,
}

impl Symbol {
    pub fn is_predicate(&self) -> bool {
        matches!(self.meaning, Meaning::Predicate(_))
    }

    pub fn table(&self, model: &Model) -> Option<Table> {
        match &self.meaning {
            Meaning::Operation(name) => model.operations.get(name).cloned(),
            Meaning::Predicate(name) => model.relations.get(name).cloned(),
            Meaning::BuiltIn(node) => model.table_of_node(*node),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Ground {
    pub symbols: Vec<Symbol>,
    pub clauses: Vec<Code>,
    places: HashMap<(Meaning, usize), usize>,
}

impl Ground {
    /// Compiles clauses of equations and predicates. `visible` lists the problem's symbols, with their arities.
    pub fn new(
        ledger: &Ledger,
        clauses: impl Iterator<Item = ClauseId>,
        visible: impl IntoIterator<Item = (Meaning, usize)>,
    ) -> Self {
        let (mut ground, arena) = (Self::default(), &ledger.problem.arena);
        visible.into_iter().for_each(|(meaning, arity)| _ = ground.symbol(meaning, arity, true));
        for step in clauses {
            let literals = ledger.literals(step).iter().map(|&literal| (literal.is_positive(), ledger.atom(literal)));
            ground.add(arena, &ledger.variables(step), literals, false);
        }
        ground
    }

    /// Compiles all the clauses. The problem's own symbols are visible, if the axioms have them.
    pub fn of(clausal: &Clausal) -> Self {
        let (ledger, problem) = (&clausal.ledger, &clausal.ledger.problem);
        let (mut ground, own) =
            (Self::new(ledger, clausal.clauses(), []), [problem.operations(), problem.predicates()].concat());
        let lookups = ground.clauses[..clausal.axioms.len()].iter().flat_map(|code| &code.lookups);
        for symbol in hashbrown::HashSet::<usize>::from_iter(lookups.map(|lookup| lookup.symbol)) {
            let Symbol { meaning, is_visible, .. } = &mut ground.symbols[symbol];
            *is_visible |= matches!(meaning, Meaning::Operation(name) | Meaning::Predicate(name) if own.iter().any(|known| known.0 == *name));
        }
        ground
    }

    /// Compiles a clause of signed atoms. Unless the search `tracks_order`, `a <= b` becomes `a | b = b`.
    pub(crate) fn add<'a>(
        &mut self,
        arena: &Arena,
        variables: &[Term],
        literals: impl Iterator<Item = (bool, &'a Formula)>,
        tracks_order: bool,
    ) {
        let mut registers: HashMap<Term, usize> = variables.iter().copied().zip(0..).collect();
        let mut code = Code { variables: variables.len(), lookups: Vec::new(), tests: Vec::new() };
        for (is_positive, atom) in literals {
            let mut look_up = |meaning: Meaning, arguments: Vec<usize>| {
                let is_visible = matches!(meaning, Meaning::BuiltIn(_));
                code.lookups.push(Lookup { symbol: self.symbol(meaning, arguments.len(), is_visible), arguments });
                variables.len() + code.lookups.len()
            };
            for term in arena.subterms(atom.terms()) {
                if !registers.contains_key(&term) {
                    let arguments = arena.arguments(term).iter().map(|argument| registers[argument]).collect();
                    registers.insert(term, look_up(Self::meaning(arena, term), arguments));
                }
            }
            let operands: Vec<_> = atom.terms().iter().map(|term| registers[term]).collect();
            let join = Meaning::BuiltIn(Node::Join([Term::ZERO; 2]));
            let sides = match atom {
                Formula::Holds(name, _) => [look_up(Meaning::Predicate(name.to_string()), operands), variables.len()],
                Formula::Le(..) if !tracks_order => [look_up(join, operands.clone()), operands[1]],
                _ => [operands[0], operands[1]],
            };
            let is_order = tracks_order && matches!(atom, Formula::Le(..));
            code.tests.push(Test { is_positive, is_order, sides, end: code.lookups.len() });
        }
        self.clauses.push(code);
    }

    pub fn meaning(arena: &Arena, term: Term) -> Meaning {
        match arena.node(term) {
            Node::Op(..) => Meaning::Operation(arena.name_of(term).to_owned()),
            node => Meaning::BuiltIn(node.blanked()),
        }
    }

    pub(crate) fn symbol(&mut self, meaning: Meaning, arity: usize, is_visible: bool) -> usize {
        *self.places.entry((meaning.clone(), arity)).or_insert_with(|| {
            self.symbols.push(Symbol { meaning, arity, is_visible });
            self.symbols.len() - 1
        })
    }

    /// The number of instances of the clauses, and of cells, at this size.
    pub fn extent(&self, size: usize) -> [usize; 2] {
        let sum = |powers: &mut dyn Iterator<Item = usize>| {
            powers.map(|power| size.saturating_pow(power as u32)).fold(0, usize::saturating_add)
        };
        [
            sum(&mut self.clauses.iter().map(|code| code.variables)),
            sum(&mut self.symbols.iter().map(|symbol| symbol.arity)),
        ]
    }

    /// Whether the clauses hold in a structure that has all their tables. `work` counts the lookups.
    pub fn holds_in(&self, model: &Model, work: &mut usize) -> bool {
        let tables: Vec<_> = self.symbols.iter().map(|symbol| symbol.table(model).unwrap_or_default().values).collect();
        self.clauses.iter().all(|code| {
            let (count, mut registers) = (code.variables, vec![0; code.variables + 1 + code.lookups.len()]);
            registers[count] = 1;
            loop {
                let mut done = 0;
                let is_met = code.tests.iter().any(|test| {
                    for (place, Lookup { symbol, arguments }) in (done..).zip(&code.lookups[done..test.end]) {
                        let cell = arguments.iter().fold(0, |cell, &argument| cell * model.size + registers[argument]);
                        registers[count + 1 + place] = tables[*symbol][cell].into();
                    }
                    done = test.end;
                    (registers[test.sides[0]] == registers[test.sides[1]]) == test.is_positive
                });
                *work += done;
                match registers[..count].iter().position(|&value| value + 1 < model.size) {
                    Some(place) if is_met => {
                        registers[..place].fill(0);
                        registers[place] += 1;
                    }
                    _ => return is_met,
                }
            }
        })
    }

    /// The structure with a value for each symbol and cell.
    pub fn model(&self, size: usize, mut value: impl FnMut(usize, usize) -> usize) -> Model {
        let mut model = Model::bare(size);
        for (number, Symbol { meaning, arity, .. }) in self.symbols.iter().enumerate() {
            let values = (0..size.pow(*arity as u32)).map(|cell| value(number, cell) as _).collect();
            let table = Table { arity: *arity, values };
            match meaning {
                Meaning::Operation(name) => drop(model.operations.insert(name.clone(), table)),
                Meaning::Predicate(name) => drop(model.relations.insert(name.clone(), table)),
                Meaning::BuiltIn(Node::Meet(_)) => model.meet = table,
                Meaning::BuiltIn(Node::Join(_)) => model.join = table,
                Meaning::BuiltIn(Node::Not(_)) => model.complement = Some(table),
                Meaning::BuiltIn(Node::Product(_)) => model.product = Some(table),
                Meaning::BuiltIn(Node::Residuum(_)) => model.residuum = Some(table),
                Meaning::BuiltIn(_) => {}
            }
        }
        let Model { zero, one, .. } = Model::new(size, model.meet.clone(), model.join.clone());
        Model { zero, one, ..model }
    }

    /// The cells whose arguments are all at most `top`, and one of them `top`, as symbols and positions.
    /// Constants are in the first shell.
    pub fn shell(&self, size: usize, top: usize) -> impl Iterator<Item = (usize, usize)> {
        let mut symbols: Vec<_> = (0..self.symbols.len()).collect();
        symbols.sort_by_key(|&symbol| self.symbols[symbol].arity);
        symbols.into_iter().flat_map(move |symbol| {
            let arity = self.symbols[symbol].arity as u32;
            let digits = move |code: usize| (0..arity).rev().map(move |place| code / (top + 1).pow(place) % (top + 1));
            let codes = (0..(top + 1).pow(arity)).filter(move |&code| digits(code).max().unwrap_or(0) == top);
            codes.map(move |code| (symbol, digits(code).fold(0, |cell, digit| cell * size + digit)))
        })
    }
}
