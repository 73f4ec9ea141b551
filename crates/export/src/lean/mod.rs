//! Certificates as theorems that Lean's kernel checks: in a self-contained file, and for the tactic.
//!
//! A proof is a graph of kernel terms in which nothing is left to infer. The `.lean` files here are links to the
//! package in `certificates/lean`.

mod clauses;
mod expr;
mod logic;
mod order;
mod text;
mod theorem;

use crate::elaboration::{exported, is_proof, uses_arithmetic};
use crate::report;
use hashbrown::HashMap;
use ortho_check::format::Certificate;
use ortho_formats::picture::Picture;
use ortho_models::Countermodel;
use ortho_portfolio::{Answer, Verdict};
use ortho_structures::model::Poset;
use ortho_support::meter::Meter;
use serde_json::{Value, json};
use theorem::{Subject, Theorem};

pub const OPENING: &str = "-- Written by `ortho export`. The theorems follow the library.\nimport Lean\n";

/// The diagram of a larger order does not fit a message, which then has its tables.
const DRAWN: usize = 16;

const ARITHMETIC: [&str; 7] = [
    include_str!("Linear/Hoop.lean"),
    include_str!("Linear/Farkas.lean"),
    include_str!("Linear/Depth.lean"),
    include_str!("Linear/OrdinalSum.lean"),
    include_str!("Linear/Walk.lean"),
    include_str!("Linear/Prime.lean"),
    include_str!("Linear/Rule.lean"),
];

/// What stands between the library and the theorems. Large statements need the higher limits.
const NOTATION: &str = r#"
open Ortho
section
set_option hygiene false
infix:50 " ≼ " => Signature.le S
infixl:69 " ⊓ " => Signature.meet S
infixl:68 " ⊔ " => Signature.join S
infixl:70 " ⊗ " => Signature.mul S
infixr:60 " ⇨ " => Signature.imp S
postfix:1024 "ᶜ" => Signature.compl S
end
set_option maxRecDepth 100000
set_option maxHeartbeats 0
set_option synthInstance.maxHeartbeats 0
set_option synthInstance.maxSize 100000
set_option linter.unusedVariables false
"#;

/// One self-contained file.
#[derive(Default)]
pub struct File {
    body: String,
    /// The number of each countermodel's signature, by its definition and its classes.
    signatures: HashMap<(String, Vec<String>), usize>,
    uses: HashMap<String, usize>,
    has_arithmetic: bool,
}

impl File {
    /// The name of a countermodel's signature. If it is new, it is defined and shown to obey the theory.
    fn signature(&mut self, definition: String, classes: Vec<String>) -> String {
        let count = self.signatures.len();
        let number = self.signatures.entry((definition, classes)).or_insert_with_key(|(definition, classes)| {
            self.body += &format!("\nabbrev model{count} := {definition}\n");
            let instance = |class| format!("instance : {class} model{count} := by constructor <;> decide +kernel\n");
            self.body.extend(classes.iter().map(instance));
            count
        });
        format!("model{number}")
    }

    /// Adds the theorem of an accepted certificate.
    pub fn add(&mut self, certificate: &Certificate, meter: &mut Meter) -> Result<(), String> {
        let (subject, is_proof) = (Subject::new(certificate)?, is_proof(certificate));
        let text = if is_proof {
            let (statement, Theorem { exprs, proof, .. }) =
                (subject.statement("Type _")?, subject.theorem(certificate, false, meter)?);
            self.has_arithmetic |= uses_arithmetic(certificate);
            // Without names, no `#` is in the text.
            format!("{statement} :=\n  ortho_term% r#\"{}\"#", exported(Ok(exprs.written(proof, false)))?)
        } else {
            let (statement, (signature, arguments)) =
                (subject.statement("Type")?, subject.countermodel(&certificate.evidence)?);
            let name = signature.map(|definition| self.signature(definition, order::classes(subject.problem.theory)));
            let arguments = arguments.replace('@', &name.unwrap_or_default());
            format!("¬ {statement} :=\n  fun law => absurd (@law {arguments}) (by decide +kernel)")
        };
        let mut name =
            format!("{}_{}", if is_proof { "holds" } else { "fails" }, text::mangled(&certificate.statement.name));
        let uses = *self.uses.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
        name.extend((uses > 1).then(|| format!("''{uses}")));
        self.body += &format!("\ntheorem {name} : {text}\n");
        Ok(())
    }

    pub fn finish(self) -> String {
        let core = [
            include_str!("Signature.lean"),
            include_str!("Logic.lean"),
            include_str!("Tables.lean"),
            include_str!("Replay.lean"),
        ];
        let modules = core.into_iter().chain(ARITHMETIC.into_iter().filter(|_| self.has_arithmetic));
        // A module's header ends at its first empty line.
        let library = String::from_iter(modules.map(|module| &module[module.find("\n\n").map_or(0, |end| end + 1)..]));
        format!("{OPENING}{library}{NOTATION}{}", self.body)
    }
}

/// What the tactic needs beside an answer's JSON: the theorem and its proof, or else the countermodel as text.
pub fn for_tactic(answer: &Answer, meter: &mut Meter) -> Result<Value, String> {
    Ok(match &answer.verdict {
        Verdict::Proved(lemma) => {
            let Theorem { exprs, statement, proof } =
                Subject::new(&lemma.certificate)?.theorem(&lemma.certificate, true, meter)?;
            let [statement, proof] =
                [(statement, true), (proof, false)].map(|(root, has_names)| exprs.written(root, has_names));
            json!({ "statement": exported(Ok(statement))?, "proof": exported(Ok(proof))? })
        }
        Verdict::Refuted(refutation) => {
            let order = match &refutation.countermodel {
                Countermodel::Tables { model, .. } if model.is_known_lattice() => Some(model.poset()),
                Countermodel::Tables { model, .. } if !model.has_order() => {
                    // An operation would not say whether it is a meet or a join.
                    model.hidden_order().filter(|found| model.relations.contains_key(found.0)).map(|found| found.1)
                }
                _ => None,
            };
            let drawn = |order: &Poset| (order.size() <= DRAWN).then(|| Picture::hasse(order).text());
            let opposite = |order: &Poset| {
                Poset::from_fn(order.size(), |a, b| order.le(order.size() - 1 - b, order.size() - 1 - a))
            };
            json!({
                "headline": report::headline(&refutation.countermodel),
                "details": report::countermodel(&refutation.countermodel, &answer.problem),
                "diagram": order.as_ref().and_then(drawn),
                "dual": order.as_ref().map(opposite).as_ref().and_then(drawn),
            })
        }
        Verdict::Unknown(_) => json!({}),
    })
}
