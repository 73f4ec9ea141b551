//! Sort inference (Claessen and Sörensson). Argument places that no variable or equation joins can be relabelled
//! independently, so the least-number heuristic counts the elements of each sort apart.

use super::ground::{Ground, Symbol};
use ortho_structures::model::label::root;

/// Further sorts are merged with these, which loses some symmetry and no model.
pub const SORT_LIMIT: usize = 8;

/// The sorts of a symbol.
#[derive(Clone, Copy, Default)]
pub struct Sorts {
    /// As bits.
    pub arguments: u64,
    pub result: usize,
}

impl Ground {
    /// Every symbol in one sort.
    pub fn one_sort(&self) -> Vec<Sorts> {
        vec![Sorts { arguments: 1, result: 0 }; self.symbols.len()]
    }

    /// The finest sorts in which the clauses are well-sorted, for each symbol.
    pub fn inferred_sorts(&self) -> Vec<Sorts> {
        // A symbol has a place for its result, and then one for each argument.
        let (mut starts, mut parents) = (Vec::new(), Vec::new());
        for symbol in &self.symbols {
            starts.push(parents.len());
            parents.extend(parents.len()..=parents.len() + symbol.arity);
        }
        for code in &self.clauses {
            let variables = parents.len()..=parents.len() + code.variables;
            parents.extend(variables.clone());
            let places = Vec::from_iter(variables.chain(code.lookups.iter().map(|lookup| starts[lookup.symbol])));
            let arguments =
                code.lookups.iter().flat_map(|lookup| lookup.arguments.iter().zip(starts[lookup.symbol] + 1..));
            let equations = code.tests.iter().map(|test| (&test.sides[0], places[test.sides[1]]));
            for (&register, place) in arguments.chain(equations) {
                let [a, b] = [places[register], place].map(|place| root(&parents, place));
                parents[a] = b;
            }
        }
        let mut numbers = hashbrown::HashMap::new();
        let mut sort = |place| {
            let next = numbers.len() % SORT_LIMIT;
            *numbers.entry(root(&parents, place)).or_insert(next)
        };
        let of_symbol = |(symbol, &start): (&Symbol, &usize)| Sorts {
            arguments: (1..=symbol.arity).fold(0, |all, place| all | 1 << sort(start + place)),
            result: if symbol.is_predicate() { 0 } else { sort(start) },
        };
        self.symbols.iter().zip(&starts).map(of_symbol).collect()
    }
}
