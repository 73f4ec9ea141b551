//! Normal forms of terms, with proofs that a term equals its form. [`Normalized`] is the entry point.
//!
//! - `forms` stores hash-consed normal forms, and `canonical` orders them for printing.
//! - `ocbsl` normalizes in orthocomplemented bisemilattices (OCBSL) in log-linear time.
//! - `minimal` then minimizes in lattices and ortholattices, whose order `whitman` decides by Whitman's conditions.
//! - [`aiger`] normalizes circuits, and [`crosscheck`] tests a normalizer against an e-graph.
//!
//! # Invariants
//!
//! - Terms that are normalized together get the same literal exactly if they are equal in the theory used as [`basis`].
//! - The term that is printed for a form depends only on that form, and not on the order of the input.

pub mod aiger;
mod canonical;
pub mod crosscheck;
mod forms;
mod minimal;
mod ocbsl;
#[cfg(test)]
mod tests;
mod whitman;

pub use canonical::Canonical;
pub use forms::{Forms, Head};

use minimal::Minimal;
use ocbsl::Ocbsl;
use ortho_evidence::{Builder, Equal, Fact};
use ortho_logic::{Arena, Lit, Signed, Term, Theory};
use ortho_support::meter::{Meter, Stop};

/// The strongest theory with a normal form that `theory` includes.
pub fn basis(theory: Theory) -> Theory {
    [Theory::Ol, Theory::Lattice, Theory::Ocbsl]
        .into_iter()
        .find(|&basis| theory.includes(basis))
        .unwrap_or(Theory::Dmbsl)
}

/// The normal forms of some terms. Two are equal in the basis exactly if their literals are.
pub struct Normalized {
    pub forms: Forms,
    pub roots: Vec<Lit>,
    inputs: Vec<Term>,
    ocbsl: Ocbsl,
    minimal: Option<Minimal>,
}

/// The term of each normal form, and for each root a proof that it equals the term of its form.
pub struct Justified {
    pub canonical: Canonical,
    pub equations: Vec<Equal>,
    terms: Vec<Signed>,
}

impl Normalized {
    /// With `proving`, it keeps what [`Normalized::justify`] needs.
    pub fn new(arena: &Arena, roots: &[Term], basis: Theory, proving: bool, meter: &mut Meter) -> Result<Self, Stop> {
        let mut forms = Forms::default();
        let complemented = basis.has(ortho_logic::Structure::ExcludedMiddle);
        let mut ocbsl = Ocbsl::new(arena, complemented, proving);
        let mut lits =
            roots.iter().map(|&root| ocbsl.normalize(arena, &mut forms, root, meter)).collect::<Result<Vec<_>, _>>()?;
        if !proving {
            // Frees the normalizer's stacks and tables, which are as large as the input.
            ocbsl = Ocbsl::new(&Arena::default(), complemented, false);
        }
        let minimal =
            basis.is_lattice().then(|| Minimal::new(&mut forms, &mut lits, complemented, meter)).transpose()?;
        Ok(Self { forms, roots: lits, inputs: roots.to_vec(), ocbsl, minimal })
    }

    /// The forms in an order that depends on nothing but themselves.
    fn canonical(&self, arena: &Arena) -> Canonical {
        Canonical::new(&self.forms, arena)
    }

    /// The normal form of each root, with complements on variables and operations only.
    pub fn terms(&self, arena: &mut Arena) -> Vec<Term> {
        self.canonical(arena).terms(arena, &self.roots)
    }

    pub fn justify(&mut self, proof: &mut Builder, meter: &mut Meter) -> Result<Justified, Stop> {
        let canonical = self.canonical(proof.arena());
        let terms = canonical.representatives(proof.arena());
        let mut equations = self.ocbsl.justify(proof, &terms, &self.inputs, meter)?;
        if let Some(minimal) = &mut self.minimal {
            let second = minimal.justify(proof, &self.forms, &terms, meter)?;
            equations =
                equations.into_iter().zip(second).map(|(first, second)| proof.transitive(first, second)).collect();
        }
        Ok(Justified { canonical, equations, terms })
    }

    /// Whether the root at position `a` is below that at `b`. A bisemilattice form sees only equality.
    pub fn is_below(&mut self, a: usize, b: usize, meter: &mut Meter) -> Result<bool, Stop> {
        let (a, b) = (self.roots[a], self.roots[b]);
        self.minimal.as_mut().map_or(Ok(a == b), |minimal| minimal.order.le(&self.forms, a, b, meter))
    }

    /// Proves an inequality for which [`Normalized::is_below`] returned true.
    pub fn prove_below(
        &mut self,
        proof: &mut Builder,
        justified: &Justified,
        [a, b]: [usize; 2],
        meter: &mut Meter,
    ) -> Result<Fact, Stop> {
        let mut links = vec![justified.equations[a][0], justified.equations[b][1]];
        if let Some(minimal) = &mut self.minimal {
            links.insert(
                1,
                minimal.order.prove(proof, &self.forms, &justified.terms, [self.roots[a], self.roots[b]], meter)?,
            );
        }
        Ok(proof.chain(&links))
    }
}
