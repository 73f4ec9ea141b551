//! The compact descriptions of a lattice that generators produce, and the tables that they stand for.

use super::{Diagram, Model, Poset, SIZE_LIMIT, Table};
use ortho_logic::Theory;
use ortho_support::bits::Matrix;

/// A structure before its tables are computed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Its least element is the first and its greatest the last.
    Lattice {
        order: Poset,
        complement: Option<Table>,
        product: Option<Table>,
    },
    Diagram(Diagram),
}

impl Shape {
    pub fn plain(order: Poset) -> Self {
        Self::Lattice { order, complement: None, product: None }
    }

    /// The shape of a lattice, whose elements are put in ascending order unless the bounds are in place.
    pub fn of(model: &Model) -> Self {
        if let Some(diagram) = &model.diagram {
            return Self::Diagram(diagram.clone());
        }
        if (model.zero, model.one) != (0, model.size - 1) {
            return Self::of(&model.relabelled(&model.ascending(0..model.size)));
        }
        Self::Lattice { order: model.poset(), complement: model.complement.clone(), product: model.product.clone() }
    }

    pub fn model(&self) -> Result<Model, String> {
        match self {
            Self::Diagram(diagram) => diagram.lattice(),
            Self::Lattice { order, complement, product } => {
                let mut model = Model { complement: complement.clone(), ..order.lattice()? };
                product.iter().for_each(|product| model.set_product(product.clone()));
                Ok(model)
            }
        }
    }
}

impl Poset {
    /// The table of least upper bounds, or two elements that have none.
    fn joins(&self) -> Result<Table, (usize, usize)> {
        let (n, order) = (self.size(), self.ascending());
        // In ascending order, the least upper bound can only be the first one.
        let sorted = Matrix::from_fn(n, |x, place| self.le(x, order[place]));
        let mut table = Table { arity: 2, values: vec![0; n * n] };
        for x in 0..n {
            for y in x..n {
                let common = || sorted.row(x).iter().zip(sorted.row(y)).map(|(a, b)| a & b);
                let first = common().enumerate().find(|(_, word)| *word != 0).ok_or((x, y))?;
                let least = order[64 * first.0 + first.1.trailing_zeros() as usize];
                if !common().eq(sorted.row(least).iter().copied()) {
                    return Err((x, y));
                }
                (table.values[x * n + y], table.values[y * n + x]) = (least as _, least as _);
            }
        }
        Ok(table)
    }

    /// The lattice with this order, or why there is none.
    pub fn lattice(&self) -> Result<Model, String> {
        let lacks =
            |what: &'static str| move |(x, y)| format!("it is no lattice: the elements {x} and {y} have no {what}");
        let (join, meet) = (self.joins().map_err(lacks("join"))?, self.dual().joins().map_err(lacks("meet"))?);
        Ok(Model { known: Some(Theory::Lattice), ..Model::new(self.size(), meet, join) })
    }
}

impl Diagram {
    /// The lattice, with its elements in the order of [`Diagram::elements`].
    pub fn lattice(&self) -> Result<Model, String> {
        self.validate(5)?;
        let (atoms, elements) = (self.atoms(), self.elements());
        let size = elements.len();
        if size > SIZE_LIMIT {
            return Err(format!("its lattice has {size} elements, and a model has at most {SIZE_LIMIT}"));
        }
        let mut complement: Vec<_> = (0..size).rev().collect();
        let element = |atom: usize| 1 + atoms.partition_point(|&other| other < atom);
        let mut order = Matrix::new(size);
        for (x, (parts, complemented)) in elements.iter().enumerate() {
            [(0, x), (x, x), (x, size - 1)].into_iter().for_each(|(low, high)| order.set(low, high));
            match (&parts[..], complemented) {
                (&[atom], true) => (complement[x], complement[element(atom)]) = (element(atom), x),
                ([_, _], _) => complement[x] = 1 + atoms.len() + ((x - 1 - atoms.len()) ^ 1),
                _ => {}
            }
        }
        for block in &self.blocks {
            for (&a, &b) in block.iter().flat_map(|a| block.iter().map(move |b| (a, b))).filter(|(a, b)| a != b) {
                if block.len() == 2 {
                    complement[element(a)] = element(b);
                }
                order.set(element(a), complement[element(b)]);
            }
        }
        for (x, (parts, _)) in elements.iter().enumerate().filter(|(_, (parts, _))| parts.len() == 2) {
            for &atom in parts {
                order.set(element(atom), x);
                order.set(complement[x], complement[element(atom)]);
            }
        }
        let complement = Some(Table::unary(complement));
        Ok(Model { complement, known: Some(Theory::Oml), diagram: Some(self.clone()), ..Poset(order).lattice()? })
    }
}
