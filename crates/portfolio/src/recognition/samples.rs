//! A few small models of the axioms, in which guesses are tried before any proof is sought.

use hashbrown::HashSet;
use ortho_evidence::clauses::Clausal;
use ortho_logic::{Arena, Clause, Formula, Symbol, Term};
use ortho_models::finite::{Aim, Ground, Symmetry, Walk};
use ortho_structures::model::{Model, Table};
use ortho_support::meter::{Meter, Stop};
use ortho_support::search::Progress;
use std::sync::Arc;

/// Lattices of up to four elements already tell most false guesses, and take a fraction of a millisecond.
const SIZES: std::ops::RangeInclusive<usize> = 2..=4;
const MODELS_OF_A_SIZE: usize = 6;
const WORK_OF_A_SIZE: u64 = 2_000_000;
/// The symbols of a term that is tried for a role, and the distinct terms that are kept.
const TERM_SIZE: usize = 8;
const TERM_LIMIT: usize = 300;

/// A term's values in each model in turn, at each pair of elements.
pub type Values = Vec<u8>;

pub struct Samples {
    pub models: Vec<Model>,
}

impl Samples {
    pub fn new(clausal: &Clausal, meter: &mut Meter) -> Result<Self, Stop> {
        let (ledger, mut models) = (&clausal.ledger, Vec::new());
        let (operations, predicates) = (ledger.problem.operations(), ledger.problem.predicates());
        let all = Ground::new(ledger, clausal.axioms.iter().copied(), []);
        let symbols = all.symbols.iter().map(|symbol| (symbol.meaning.clone(), symbol.arity));
        meter.spend(1000 * (operations.len() + predicates.len()))?;
        let ground = Arc::new(Ground::new(ledger, clausal.axioms.iter().copied(), symbols));
        for size in SIZES
            .filter(|&size| ground.extent(size).iter().all(|&count| 100 * count.min(1 << 40) < WORK_OF_A_SIZE as usize))
        {
            let wanted = models.len() + MODELS_OF_A_SIZE;
            meter.turn(WORK_OF_A_SIZE, |meter| {
                let mut walk = Walk::new(&ground, &Model::bare(size), Symmetry::All, Aim::Orderly, meter)?;
                while models.len() < wanted {
                    match walk.step(meter)? {
                        Progress::More => {}
                        Progress::Exhausted => break,
                        Progress::Found(()) => models.push(walk.model()),
                    }
                }
                Ok(())
            })?;
        }
        Ok(Self { models })
    }

    pub fn is_empty(&self) -> bool {
        self.models.is_empty()
    }

    /// The values of each root in one model, at all values of `variables`. A symbol without a table gives 0.
    pub fn columns(model: &Model, arena: &Arena, variables: &[Term], roots: &[Term]) -> Vec<Values> {
        let (size, order) = (model.size, arena.subterms(roots.iter().copied()));
        let (count, mut columns): (_, Vec<Values>) = (size.pow(variables.len() as u32), Vec::new());
        let place = |term: &Term| order.iter().position(|other| other == term).unwrap_or(0);
        for &term in &order {
            let arguments: Vec<_> = arena.arguments(term).iter().map(|argument| &columns[place(argument)]).collect();
            let column = match (variables.iter().rev().position(|&x| x == term), model.table_of(arena, term)) {
                (Some(digit), _) => (0..count).map(|cell| (cell / size.pow(digit as u32) % size) as u8).collect(),
                (_, Some(table)) => (0..count)
                    .map(|at| {
                        table.values[arguments.iter().fold(0, |cell, argument| cell * size + argument[at] as usize)]
                            as u8
                    })
                    .collect(),
                _ => vec![0; count],
            };
            columns.push(column);
        }
        roots.iter().map(|root| columns[place(root)].clone()).collect()
    }

    pub fn agree(&self, arena: &Arena, sides: [Term; 2]) -> bool {
        let variables = arena.variables(sides);
        self.models.iter().all(|model| matches!(&Self::columns(model, arena, &variables, &sides)[..], [a, b] if a == b))
    }

    /// Whether one equation gives another in every model.
    pub fn allow(&self, arena: &Arena, rule: &Clause) -> bool {
        let sides: Vec<_> = rule.hypotheses.iter().chain([&rule.claim]).flat_map(Formula::terms).collect();
        let variables = arena.variables(sides.iter().copied());
        self.models.iter().all(|model| match &Self::columns(model, arena, &variables, &sides)[..] {
            [a, b, c, d] => (0..a.len()).all(|at| a[at] != b[at] || c[at] == d[at]),
            _ => false,
        })
    }

    pub fn values(&self, arena: &Arena, variables: [Term; 2], term: Term) -> Values {
        self.models.iter().flat_map(|model| Self::columns(model, arena, &variables, &[term]).remove(0)).collect()
    }

    /// Gives each model the table of a defined operation.
    pub fn define(&mut self, arena: &Arena, head: Term, body: Term) {
        for model in &mut self.models {
            let (parameters, name) = (arena.arguments(head), arena.name_of(head).to_owned());
            let values =
                Self::columns(model, arena, parameters, &[body]).remove(0).into_iter().map(Into::into).collect();
            model.operations.insert(name, Table { arity: parameters.len(), values });
        }
    }

    /// Whether a binary operation with these values is a semilattice in each model.
    pub fn is_semilattice(&self, mut values: &[u8]) -> bool {
        self.models.iter().all(|model| {
            let (n, cells) = (model.size, values.split_off(..model.size.pow(2)).unwrap_or_default());
            let at = |x: usize, y: usize| cells[x * n + y] as usize;
            (0..n).all(|x| {
                at(x, x) == x
                    && (0..n).all(|y| at(x, y) == at(y, x) && (0..n).all(|z| at(at(x, y), z) == at(x, at(y, z))))
            })
        })
    }

    /// Short terms in two variables over the symbols, by size, no two of which agree in all the models.
    pub fn terms(
        &self,
        arena: &mut Arena,
        variables: [Term; 2],
        symbols: &[(Symbol, usize)],
        meter: &mut Meter,
    ) -> Result<Vec<(Term, Values)>, Stop> {
        let mut found: Vec<_> = variables.iter().map(|&x| (x, self.values(arena, variables, x))).collect();
        let (mut seen, mut ends): (HashSet<_>, _) = (found.iter().map(|known| known.1.clone()).collect(), vec![0]);
        for size in 1..=TERM_SIZE {
            for &(symbol, arity) in symbols {
                let of_size = |size: usize| ends[size - 1]..ends[size];
                let choices: Vec<Vec<usize>> = match arity {
                    0 if size == 1 => vec![Vec::new()],
                    1 if size > 1 => of_size(size - 1).map(|a| vec![a]).collect(),
                    2 => (1..size - 1)
                        .flat_map(|left| {
                            of_size(left).flat_map(move |a| of_size(size - 1 - left).map(move |b| vec![a, b]))
                        })
                        .collect(),
                    _ => Vec::new(),
                };
                let tables: Vec<_> =
                    self.models.iter().map(|model| (model.size, model.operations.get(arena.name(symbol)))).collect();
                for parts in choices.into_iter().take(TERM_LIMIT * 4) {
                    let cells =
                        tables.iter().flat_map(|&(size, table)| std::iter::repeat_n((size, table), size * size));
                    let value = |(at, (size, table)): (usize, (usize, Option<&Table>))| {
                        table.map_or(0, |table| {
                            table.values[parts.iter().fold(0, |cell, &part| cell * size + found[part].1[at] as usize)]
                                as u8
                        })
                    };
                    let values: Values = cells.enumerate().map(value).collect();
                    meter.spend(100 + 4 * values.len())?;
                    if found.len() < TERM_LIMIT && seen.insert(values.clone()) {
                        found
                            .push((arena.op(symbol, &Vec::from_iter(parts.iter().map(|&part| found[part].0))), values));
                    }
                }
            }
            ends.push(found.len());
            if found.len() == TERM_LIMIT {
                break;
            }
        }
        Ok(found)
    }
}
