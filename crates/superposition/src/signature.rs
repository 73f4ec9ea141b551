//! Converts between the terms of an arena and flatterms, and chooses the precedence of a problem's symbols.

use super::flat::{self, BANK, Cell, NEGATIVE, POSITIVE, SIZE_LIMIT, SYMBOL_LIMIT, TRUE};
use super::ordering::TermOrdering;
use super::strategy::{Ordering, Precedence, Strategy};
use hashbrown::HashMap;
use ortho_evidence::clauses::{Ledger, Literal};
use ortho_evidence::tree_size;
use ortho_logic::{Arena, Formula, Node, Term};
use std::sync::Arc;

/// The most that a symbol weighs in KBO. With more, rules would make terms far longer.
const HEAVIEST: usize = 8;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Meaning {
    /// A variable, a sign or `TRUE`.
    Reserved,
    /// The function symbol of this node, whose arguments are blanked.
    Operation(Node),
    Predicate(Arc<str>),
}

pub struct Signature {
    /// What each symbol stands for, and its arity.
    meanings: Vec<(Meaning, usize)>,
    symbols: HashMap<(Meaning, usize), usize>,
}

impl Signature {
    pub fn new() -> Self {
        Self { meanings: vec![(Meaning::Reserved, 0); TRUE + 1], symbols: HashMap::new() }
    }

    pub fn len(&self) -> usize {
        self.meanings.len()
    }

    fn symbol(&mut self, meaning: Meaning, arity: usize) -> Option<usize> {
        let symbol = *self.symbols.entry((meaning, arity)).or_insert_with_key(|key| {
            self.meanings.push(key.clone());
            self.meanings.len() - 1
        });
        (symbol < SYMBOL_LIMIT).then_some(symbol)
    }

    /// The symbol for a blanked node.
    pub fn operation(&mut self, node: Node, arity: usize) -> Option<usize> {
        self.symbol(Meaning::Operation(node), arity)
    }

    fn push(&mut self, arena: &Arena, term: Term, variables: &[Term], out: &mut Vec<Cell>) -> Option<()> {
        let (start, arguments) = (out.len(), arena.arguments(term));
        let symbol = match arena.is_var(term) {
            true => variables.iter().position(|&variable| variable == term)?,
            false => self.operation(arena.node(term).blanked(), arguments.len())?,
        };
        out.push(Cell::new(symbol, 1));
        arguments.iter().try_for_each(|&argument| self.push(arena, argument, variables, out))?;
        flat::close(out, start);
        Some(())
    }

    /// Flattens a clause of equations and predicates, and lists its variables. It is `None` if it is too large.
    pub fn flatten<'a>(
        &mut self,
        arena: &Arena,
        literals: impl Iterator<Item = (bool, &'a Formula)> + Clone,
    ) -> Option<(Vec<Cell>, Vec<Term>)> {
        let terms: Vec<_> = literals.clone().flat_map(|literal| literal.1.terms()).collect();
        let (variables, mut cells) = (arena.variables(terms.iter().copied()), Vec::new());
        let size = tree_size(arena, &terms).saturating_add(3 * literals.clone().count() as u64);
        (size < SIZE_LIMIT as u64 && variables.len() <= BANK).then_some(())?;
        for (is_positive, atom) in literals {
            let start = cells.len();
            cells.push(Cell::new(if is_positive { POSITIVE } else { NEGATIVE }, 1));
            match atom {
                Formula::Holds(name, arguments) => {
                    cells.push(Cell::new(self.symbol(Meaning::Predicate(name.clone()), arguments.len())?, 1));
                    arguments.iter().try_for_each(|&argument| self.push(arena, argument, &variables, &mut cells))?;
                    flat::close(&mut cells, start + 1);
                    cells.push(Cell::new(TRUE, 1));
                }
                Formula::Eq(a, b) => {
                    [a, b].iter().try_for_each(|&&side| self.push(arena, side, &variables, &mut cells))?
                }
                _ => return None,
            }
            flat::close(&mut cells, start);
        }
        Some((cells, variables))
    }

    /// Like [`Signature::flatten`], for literals of a ledger.
    pub fn import(&mut self, ledger: &Ledger, literals: &[Literal]) -> Option<(Vec<Cell>, Vec<Term>)> {
        self.flatten(&ledger.problem.arena, literals.iter().map(|&lit| (lit.is_positive(), ledger.atom(lit))))
    }

    /// The name of a declared operation.
    pub fn name<'a>(&self, arena: &'a Arena, symbol: usize) -> Option<&'a str> {
        if let Meaning::Operation(Node::Op(name, _)) = self.meanings[symbol].0 { Some(arena.name(name)) } else { None }
    }

    pub fn term(&self, arena: &mut Arena, term: &[Cell], variables: &[Term]) -> Term {
        let arguments: Vec<_> = flat::arguments(term).map(|argument| self.term(arena, argument, variables)).collect();
        match self.meanings[term[0].symbol()].0 {
            Meaning::Operation(node) => arena.rebuild(node, &arguments),
            _ => variables[term[0].symbol()],
        }
    }

    pub fn literal(&self, ledger: &mut Ledger, literal: &[Cell], variables: &[Term]) -> Literal {
        let [left, right] = flat::sides(literal);
        let mut term = |cells| self.term(ledger.arena(), cells, variables);
        let atom = match &self.meanings[left[0].symbol()].0 {
            Meaning::Predicate(name) => Formula::Holds(name.clone(), flat::arguments(left).map(term).collect()),
            _ => Formula::Eq(term(left), term(right)),
        };
        ledger.literal(atom).negated_if(!flat::is_positive(literal))
    }

    /// The term ordering for these clauses, and its least constant.
    pub fn order<'a>(
        &self,
        clauses: impl Iterator<Item = &'a [Cell]>,
        strategy: &Strategy,
    ) -> (TermOrdering, Option<[Cell; 1]>) {
        let (mut counts, mut distributes) = (vec![0usize; self.len()], vec![0isize; self.len()]);
        for clause in clauses {
            clause.iter().for_each(|cell| counts[cell.symbol()] += 1);
            let [left, right] = if clause.is_empty() { continue } else { flat::sides(flat::subterm(clause, 0)) };
            for [short, long] in [[left, right], [right, left]] {
                let (outer, inner) = (short[0].symbol(), long[0].symbol());
                let is_distributivity = (short.len(), long.len()) == (5, 7)
                    && flat::arguments(short).any(|argument| argument[0].symbol() == inner)
                    && flat::arguments(long).all(|argument| argument[0].symbol() == outer);
                distributes[outer] += isize::from(is_distributivity);
                distributes[inner] -= isize::from(is_distributivity);
            }
        }
        let mut symbols: Vec<_> = (TRUE + 1..self.len()).collect();
        let is_predicate = |symbol: usize| matches!(self.meanings[symbol].0, Meaning::Predicate(_));
        let arity = |symbol: usize| self.meanings[symbol].1;
        symbols.sort_by_key(|&symbol| {
            let (arity, has_arguments) = (arity(symbol) as isize, isize::from(arity(symbol) > 0));
            let key = match strategy.precedence {
                Precedence::Unary => {
                    (if matches!(arity, 1 | 2) { 3 - arity } else { 3 * has_arguments }, distributes[symbol].signum())
                }
                Precedence::Arity => (arity, distributes[symbol].signum()),
                Precedence::Rare => (has_arguments, 0),
                Precedence::Common => (has_arguments, counts[symbol] as isize),
                Precedence::Constants => (-has_arguments, distributes[symbol].signum()),
                Precedence::Late => (has_arguments, symbol as isize),
            };
            (is_predicate(symbol), key, std::cmp::Reverse(counts[symbol]))
        });
        let (mut precedence, mut weights) = (vec![0; self.len()], vec![1; self.len()]);
        let functions = symbols.partition_point(|&symbol| !is_predicate(symbol));
        let operations = symbols[..functions].iter().filter(|&&symbol| arity(symbol) > 0);
        match strategy.ordering {
            Ordering::Kbo | Ordering::Lpo => weights.clear(),
            Ordering::KboRank => {
                operations.zip(1..).for_each(|(&symbol, rank)| weights[symbol] = HEAVIEST.min(rank) as u8)
            }
            Ordering::KboLeaves => operations.for_each(|&symbol| weights[symbol] = 3),
            Ordering::KboUnary => {
                if let Some(place) = symbols[..functions].iter().rposition(|&symbol| arity(symbol) == 1) {
                    weights[symbols[place]] = 0;
                    symbols[place..functions].rotate_left(1);
                }
            }
        }
        symbols.iter().zip(1..).for_each(|(&symbol, rank)| precedence[symbol] = rank);
        let least = symbols[..functions].iter().find(|&&symbol| arity(symbol) == 0);
        let is_lpo = strategy.ordering == Ordering::Lpo;
        (
            TermOrdering { is_lpo, precedence, weights, orders_variables: false },
            least.map(|&symbol| [Cell::new(symbol, 1)]),
        )
    }
}
