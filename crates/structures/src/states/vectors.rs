//! Whether the vectors given for a hypergraph realise it.

use super::{Hypergraph, Surd};
use ortho_support::counted;
use ortho_support::meter::{Meter, Stop};

/// The vector of an atom, which is known by its position among the letters.
pub struct Coordinates {
    pub atom: usize,
    pub entries: Vec<Surd>,
    /// The entries as they were written.
    pub text: String,
}

pub struct Realisation {
    pub dimension: usize,
    /// The atoms that have no vector.
    pub missing: usize,
    pub faults: Vec<String>,
}

fn product(a: &Surd, b: &Surd, meter: &mut Meter) -> Result<Surd, Stop> {
    meter.spend(300 * a.size() * b.size()).map(|()| a.times(b))
}

fn are_orthogonal(a: &[Surd], b: &[Surd], meter: &mut Meter) -> Result<bool, Stop> {
    let mut sum = Surd::integer(0);
    for (x, y) in a.iter().zip(b).filter(|(x, y)| !x.is_zero() && !y.is_zero()) {
        let term = product(&x.conjugate(), y, meter)?;
        meter.spend(300 * sum.size() * term.size())?;
        sum = sum.plus(&term);
    }
    Ok(sum.is_zero())
}

fn are_parallel(a: &[Surd], b: &[Surd], meter: &mut Meter) -> Result<bool, Stop> {
    meter.spend(4 * a.len())?;
    let mut pairs = a.iter().zip(b).filter(|(x, _)| !x.is_zero());
    let is_alike = a.iter().zip(b).all(|(x, y)| x.is_zero() == y.is_zero());
    let Some((first, second)) = pairs.next().filter(|_| is_alike) else { return Ok(false) };
    for (x, y) in pairs {
        if !product(x, second, meter)?.plus(&product(y, first, meter)?.negated()).is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Realisation {
    /// The vectors are of atoms of the hypergraph, one for each at most.
    pub fn of(graph: &Hypergraph, vectors: &[Coordinates], meter: &mut Meter) -> Result<Self, Stop> {
        let dimension = vectors.first().map_or(0, |vector| vector.entries.len());
        let (mut faults, mut usable) = (Vec::new(), Vec::<(usize, &[Surd])>::new());
        let oversized = graph.blocks.iter().filter(|block| block.len() > dimension).take(1);
        faults.extend(
            oversized.map(|block| format!("the block {} does not fit in dimension {dimension}", graph.name(block))),
        );
        for (atom, entries) in vectors.iter().filter_map(|vector| Some((graph.find(vector.atom)?, &vector.entries[..])))
        {
            let name = graph.name(&[atom]);
            if entries.len() != dimension {
                faults.push(format!("{name} has {}, not {dimension}", counted(entries.len(), "coordinate")));
                continue;
            }
            if entries.iter().all(Surd::is_zero) {
                faults.push(format!("the vector of {name} is 0"));
                continue;
            }
            for &(other, earlier) in &usable {
                let fault = match graph.orthogonal.get(atom, other) {
                    true if !are_orthogonal(earlier, entries, meter)? => "share a block, but are not orthogonal",
                    false if are_parallel(earlier, entries, meter)? => "are the same ray",
                    _ => continue,
                };
                faults.push(format!("{} and {name} {fault}", graph.name(&[other])));
                meter.fits(100 * faults.len())?;
            }
            usable.push((atom, entries));
        }
        Ok(Self { dimension, missing: graph.atoms() - vectors.len(), faults })
    }
}
