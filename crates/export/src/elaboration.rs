//! What the exports to proof assistants share: stating a certificate's clauses, and elaborating their proofs.

use hashbrown::HashMap;
use ortho_check::format::{Certificate, Evidence};
use ortho_evidence::{Cited, Derivation, Elaborator, Loaded, Stated};
use ortho_logic::{Arena, Clause, Formula, Problem};
use ortho_support::meter::{Meter, Stop};

/// A statement with quantifiers, or with a proof by clauses, cannot name its shared subterms, so its size is limited.
const TREE_LIMIT: u64 = 1 << 20;

pub fn stopped(stop: Stop) -> String {
    format!("the export {stop}")
}

pub fn exported<T>(elaborated: Result<Option<T>, Stop>) -> Result<T, String> {
    elaborated.map_err(stopped)?.ok_or("the proof has a step that cannot be exported".into())
}

pub fn state(arena: &mut Arena, clause: &Clause, abbreviates: bool) -> Result<Stated, String> {
    let stated = if abbreviates { Stated::new(arena, clause) } else { Stated::plain(arena, clause) };
    let is_small = stated.tree_size(arena) <= TREE_LIMIT.max(16 * arena.len() as u64);
    let name = || ortho_check::escaped(&clause.name);
    is_small
        .then_some(stated)
        .ok_or_else(|| format!("`{}` has more than {TREE_LIMIT} nodes when its terms are written out", name()))
}

/// A name in a proof assistant has one type, though a certificate may give a predicate several arities.
pub fn ensure_one_arity(certificate: &Certificate, problem: &Problem, loaded: &Loaded) -> Result<(), String> {
    let lemmas: Vec<_> = Loaded::proofs(certificate).map(|proof| loaded.clause(proof.0)).collect();
    let atoms: Vec<_> = match &certificate.evidence {
        Evidence::Clauses { atoms, .. } => atoms.iter().map(|atom| loaded.formula(atom)).collect(),
        _ => Vec::new(),
    };
    let mut arities = HashMap::new();
    for atom in problem.clauses().chain(&lemmas).flat_map(Clause::formulas).chain(&atoms).flat_map(Formula::atoms) {
        if let Formula::Holds(name, arguments) = atom
            && *arities.entry(name).or_insert(arguments.len()) != arguments.len()
        {
            return Err(format!("the predicate `{}` has two arities; rename one", ortho_check::escaped(name)));
        }
    }
    Ok(())
}

/// The derivation of each proof by order in the certificate, which the elaborator then has as that lemma. `stated` gets
/// the position of a proof and its clause.
pub fn derivations(
    certificate: &Certificate,
    (problem, loaded): (&Problem, &Loaded),
    axioms: &[Stated],
    mut stated: impl FnMut(&mut Arena, usize, &Clause) -> Result<Stated, String>,
    meter: &mut Meter,
) -> Result<(Elaborator, Vec<Derivation>), String> {
    let (mut elaborator, mut derivations) = (Elaborator::with_laws(problem.theory, problem.arena.clone()), Vec::new());
    elaborator.clauses.extend(axioms.iter().cloned().enumerate().map(|(index, axiom)| (Cited::Axiom(index), axiom)));
    for (index, (clause, steps)) in Loaded::proofs(certificate).enumerate() {
        let stated = stated(&mut elaborator.arena, index, &loaded.clause(clause))?;
        derivations.push(exported(elaborator.derive(loaded, &stated, steps, meter))?);
        elaborator.clauses.insert(Cited::Lemma(index), stated);
    }
    Ok((elaborator, derivations))
}

pub fn is_proof(certificate: &Certificate) -> bool {
    matches!(certificate.evidence, Evidence::Proof { .. } | Evidence::Clauses { .. })
}

pub fn uses_arithmetic(certificate: &Certificate) -> bool {
    let mut steps = Loaded::proofs(certificate).flat_map(|proof| proof.1);
    steps.any(|step| matches!(step.2, ortho_check::format::Rule::Linear(_)))
}
