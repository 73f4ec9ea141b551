//! The countermodel that a saturated table is.

use super::Table;
use crate::inequalities::lits;
use ortho_logic::Lit;
use ortho_structures::model::Frame;
use ortho_support::bits::{self, Matrix};
use ortho_support::meter::{Meter, Stop};

impl Table {
    /// The saturated table as a model of all that it derived and of nothing else.
    pub fn frame(&self, meter: &mut Meter) -> Result<Frame, Stop> {
        let order = &self.order;
        let mut points = Vec::new();
        for lit in self.literals().filter(|&lit| self.is_proper(lit)) {
            // A join of smaller points adds nothing to a frame, whose columns are its points' complements.
            let mut bounds = order.up(Lit::ZERO).to_vec();
            for other in lits(order.up(!lit)).filter(|&other| self.complemented && other != !lit) {
                bits::intersect_with(&mut bounds, order.up(!other));
                meter.spend(bounds.len())?;
            }
            points.extend((!self.complemented || bounds != order.up(lit)).then_some(lit));
        }
        meter.fits(12 * points.len() * points.len())?;
        meter.spend(points.len() * points.len())?;
        let relation =
            Matrix::from_fn(points.len(), |x, y| order.le(points[x], points[y].negated_if(self.complemented)));
        let arena = &self.proof.problem.arena;
        let atoms = self.inputs.iter().filter(|(term, _)| arena.is_var(*term) || arena.operator(*term).is_some());
        let values =
            atoms.map(|&(term, lit)| (term, (0..points.len()).filter(|&point| order.le(points[point], lit)).collect()));
        Ok(Frame { relation, orthogonal: self.complemented, values: values.collect() })
    }
}
