//! Certificates as theorems that Coq's kernel checks.

mod clauses;
mod described;
mod linear;
mod logic;
mod model;
mod prelude;
mod proof;
mod relative;
mod subject;
mod text;

use crate::elaboration::{is_proof, uses_arithmetic};
use hashbrown::HashMap;
use ortho_check::format::Certificate;
use ortho_support::meter::Meter;
use std::collections::BTreeSet;
use subject::Subject;

/// One self-contained file.
#[derive(Default)]
pub struct File {
    body: String,
    /// The definitions of each countermodel, and the number of their module.
    models: HashMap<String, usize>,
    uses: HashMap<String, usize>,
    has_clauses: bool,
    /// What the countermodels need beside `Models.v`.
    libraries: BTreeSet<&'static str>,
    needs_integers: bool,
    has_arithmetic: bool,
}

impl File {
    /// Adds the theorem of an accepted certificate.
    pub fn add(&mut self, certificate: &Certificate, meter: &mut Meter) -> Result<(), String> {
        let (subject, is_proof) = (Subject::new(certificate, false)?, is_proof(certificate));
        let mut name =
            format!("{}_{}", if is_proof { "holds" } else { "fails" }, text::mangled(&certificate.statement.name));
        let uses = *self.uses.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
        name.extend((uses > 1).then(|| format!("''{uses}")));
        let statement = subject.statement(!is_proof);
        if is_proof {
            let proof = proof::of(&subject, certificate, meter)?;
            let principles: String = proof.principles().map(|(_, kind)| format!("{kind} -> ")).collect();
            self.body += &format!("\nTheorem {name} : {principles}{statement}.\nProof. exact ({}). Qed.\n", proof.term);
            self.has_clauses |= subject.has_clauses;
            self.has_arithmetic |= uses_arithmetic(certificate);
            return Ok(());
        }
        let model = model::Model::new(&subject, &certificate.evidence)?;
        self.libraries.insert(model.library);
        self.needs_integers |= model.needs_integers;
        let count = self.models.len();
        let number = *self.models.entry(model.definitions.clone()).or_insert(count + 1);
        if number > count {
            self.body += &format!("\nModule Model{number}.\n{}End Model{number}.\n", model.definitions);
        }
        let script = model.script.replace('@', &format!("Model{number}."));
        self.body += &format!("\nTheorem {name} : ~ {statement}.\nProof.\n{script}Qed.\n");
        Ok(())
    }

    pub fn finish(self) -> String {
        let models = if self.models.is_empty() { "" } else { include_str!("Models.v") };
        let logic = concat!(include_str!("Logic.v"), "\n");
        // Its first line requires what stands above it here.
        let logic = logic.split_once('\n').filter(|_| self.has_clauses).map_or("", |lines| lines.1);
        // These come first, so that they hide none of our names.
        let integers = if self.needs_integers || self.has_arithmetic {
            "Require Import ZArith Lia.\nUnset Lia Cache.\n"
        } else {
            ""
        };
        let libraries: String = self.libraries.into_iter().collect();
        let arithmetic = if self.has_arithmetic { linear::library() } else { String::new() };
        format!("{integers}{}\n{arithmetic}{logic}{models}{libraries}{}", include_str!("Structures.v"), self.body)
    }
}

/// The proof term alone, over the installed library, in the logic of `relative`. The tactic recognises its
/// arguments by their names. Those of a Horn clause are the structure, each `op` by name with its `Proper`
/// proof, the axioms, the variables by name, and the hypotheses.
pub fn proof_term(certificate: &Certificate, meter: &mut Meter) -> Result<String, String> {
    Ok(relative::qualified(&proof::of(&Subject::new(certificate, true)?, certificate, meter)?.term))
}
