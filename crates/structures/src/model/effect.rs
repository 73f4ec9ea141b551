//! Effect algebras, with the symbols of the theory `effect_algebra`, and those that diagrams and ortholattices are.

use super::{Diagram, Model, Poset, Table};
use ortho_logic::Problem;
use ortho_support::bits::ones;

/// The name of the relation that is the graph of the partial sum.
const SUM: &str = "sum";
/// The most elements of an effect algebra that is built. Its sum has the cube of that many cells.
const EFFECT_LIMIT: usize = 256;

/// Whether a problem speaks of partial sums, so that its models are read as effect algebras.
pub fn has_sums(problem: &Problem) -> bool {
    !problem.theory.has_order() && problem.predicates().contains(&(SUM.to_owned(), 3))
}

/// The structure with these supplements, and with these triples of two elements and their sum.
fn effect_algebra(
    zero: usize,
    supplements: Vec<usize>,
    sums: impl Iterator<Item = [usize; 3]>,
) -> Result<Model, String> {
    let (size, constant) = (supplements.len(), |value: usize| Table { arity: 0, values: vec![value as _] });
    if size > EFFECT_LIMIT {
        return Err(format!("it has {size} elements, and an effect algebra has at most {EFFECT_LIMIT}"));
    }
    let [mut sum, mut order] = [3, 2].map(|arity| Table { arity, values: vec![0; size.pow(arity as u32)] });
    for [x, y, z] in sums {
        (sum.values[(x * size + y) * size + z], order.values[x * size + z]) = (1, 1);
    }
    let operations = [("0", constant(zero)), ("1", constant(supplements[zero])), ("'", Table::unary(supplements))];
    Ok(Model {
        operations: operations.map(|(name, table)| (name.to_owned(), table)).into(),
        relations: [(SUM.to_owned(), sum), ("<=".to_owned(), order)].into(),
        ..Model::bare(size)
    })
}

impl Diagram {
    /// The orthoalgebra of a diagram that may have loops of order 3 and 4. Without those of order 3 it is an orthomodular
    /// poset. The elements are in the order of [`Diagram::elements`].
    pub fn orthoalgebra(&self) -> Result<Model, String> {
        self.validate(3)?;
        let elements = self.elements();
        let places: hashbrown::HashMap<_, _> = elements.iter().cloned().zip(0..).collect();
        let element = |block: &[usize], set: u64| {
            let (inside, outside) = (ones(set), ones(!set).take_while(|&place| place < block.len()));
            let atoms = |places: &mut dyn Iterator<Item = usize>| Vec::from_iter(places.map(|place| block[place]));
            places
                .get(&(atoms(&mut inside.clone()), false))
                .copied()
                .unwrap_or_else(|| places[&(atoms(&mut outside.clone()), true)])
        };
        let (mut supplements, mut sums) = (vec![0; elements.len()], Vec::new());
        for block in &self.blocks {
            let whole = (1 << block.len()) - 1;
            for set in 0..=whole {
                supplements[element(block, set)] = element(block, whole ^ set);
                sums.extend(
                    (0..=whole)
                        .filter(|other| other & set == 0)
                        .map(|other| [set, other, set | other].map(|set| element(block, set))),
                );
            }
        }
        effect_algebra(0, supplements, sums.into_iter())
    }
}

impl Model {
    /// Each two elements that have a sum, with it.
    pub fn sums(&self) -> Option<impl Iterator<Item = [usize; 3]>> {
        let (size, cells) = (self.size, self.relation(SUM, 3)?.values.iter().enumerate());
        Some(
            cells
                .filter(|cell| *cell.1 == 1)
                .map(move |(cell, _)| [cell / size / size, cell / size % size, cell % size]),
        )
    }

    /// An ortholattice with the joins of orthogonal elements as its sums. Any other structure stays as it is.
    pub fn with_sums(self) -> Result<Self, String> {
        if self.sums().is_some() || self.complement.is_none() || !self.is_lattice() {
            return Ok(self);
        }
        let pairs = (0..self.size).flat_map(|x| (0..self.size).map(move |y| (x, y)));
        let sums = pairs.filter(|&(x, y)| self.le(x, self.not(y))).map(|(x, y)| [x, y, self.join(x, y)]);
        effect_algebra(self.zero, (0..self.size).map(|x| self.not(x)).collect(), sums)
    }

    /// The orthomodular lattice that an effect algebra is, if it is an orthoalgebra whose order is a lattice.
    pub fn as_ortholattice(&self) -> Option<Self> {
        let order =
            self.relation("<=", 2).filter(|_| self.sums().into_iter().flatten().all(|[x, y, z]| x != y || x == z))?;
        let lattice = Poset::from_fn(self.size, |x, y| order.values[x * self.size + y] == 1).lattice().ok()?;
        Some(Self { complement: Some(self.operation("'", 1)?.clone()), ..lattice })
    }
}
