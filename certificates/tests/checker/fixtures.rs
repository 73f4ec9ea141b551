//! The stored certificates never change, and show every part of the format.

use crate::support::fixtures;
use ortho_check::format::{Evidence, Formula, Meaning, Premise, Reason, Rule, Source, Term, VERSION};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::any::type_name;
use std::collections::{BTreeSet, HashSet};

#[test]
fn no_stored_certificate_changes() {
    // FNV-1a. A new version gets a new folder and a new digest.
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let digest = |version| fixtures(version).concat().iter().fold(0xcbf2_9ce4_8422_2325, step);
    let frozen = [0xf273_2697_c497_a1c7, 0x67ce_f6f0_0cb7_438b, 0xdef5_ce87_6738_fd56];
    assert_eq!(Vec::from_iter((1..=VERSION).map(digest)), frozen);
}

/// Checks that every variant of the type is among `used`, and that the schema and the specification name it.
fn has_every_variant<'a, T: Serialize + DeserializeOwned + 'a>(used: impl IntoIterator<Item = &'a T>) {
    // serde lists the variants when it refuses an unknown one.
    let error = serde_json::from_str::<T>(r#""""#).err().unwrap().to_string();
    let variants: BTreeSet<_> = error.split('`').skip(3).step_by(2).map(str::to_owned).collect();
    let word = |item| match serde_json::to_value(item).unwrap() {
        Value::Object(fields) => fields.keys().next().unwrap().clone(),
        word => word.as_str().unwrap().to_owned(),
    };
    assert_eq!(BTreeSet::from_iter(used.into_iter().map(word)), variants, "{}", type_name::<T>());
    for variant in variants {
        assert!(include_str!("../../schema.json").contains(&format!("\"{variant}\"")), "{variant}");
        let forms = [format!("\"{variant}\""), format!("`{variant}`")];
        assert!(forms.iter().any(|form| include_str!("../../README.md").contains(form)), "{variant}");
    }
}

#[test]
fn every_rule_and_kind_of_evidence_is_stored() {
    let all = Vec::from_iter((1..=VERSION).flat_map(fixtures).map(|json| ortho_check::parse(&json).unwrap()));
    let (mut rules, mut reasons, mut meanings) = (Vec::new(), Vec::new(), Vec::new());
    for certificate in &all {
        match &certificate.evidence {
            Evidence::Proof { lemmas, steps } => {
                rules.extend(lemmas.iter().flat_map(|lemma| &lemma.1).chain(steps).map(|step| &step.2));
            }
            Evidence::Clauses { steps, .. } => reasons.extend(steps.iter().map(|step| &step.1)),
            Evidence::Integers { operations, .. } => meanings.extend(operations.values()),
            _ => {}
        }
    }
    let (mut sources, mut premises, mut chains) = (Vec::new(), HashSet::new(), BTreeSet::new());
    for rule in &rules {
        match rule {
            Rule::Instance(instance) => sources.push(&instance.0),
            Rule::Linear(arithmetic) => chains.extend([arithmetic.0]),
            _ => {}
        }
    }
    for reason in &reasons {
        match reason {
            Reason::Given(source) => sources.push(source),
            Reason::Conflict(cited) => premises.extend(cited.iter().map(std::mem::discriminant::<Premise>)),
            _ => {}
        }
    }
    assert_eq!((premises.len(), chains.len()), (3, 2));
    for family in ["godowski ", "mayet ", "orthoarguesian ", "mayet-godowski "] {
        assert!(
            sources.iter().any(|source| matches!(source, Source::Law(name) if name.starts_with(family))),
            "{family}"
        );
    }
    let statements = all.iter().map(|certificate| &certificate.statement);
    let mut formulas =
        Vec::from_iter(statements.flat_map(|statement| statement.hypotheses.iter().chain([&statement.claim])));
    for place in 0.. {
        let Some(&formula) = formulas.get(place) else { break };
        formulas.extend(formula.parts());
    }
    has_every_variant::<Term>(all.iter().flat_map(|certificate| &certificate.terms));
    has_every_variant::<Formula>(formulas);
    has_every_variant::<Evidence>(all.iter().map(|certificate| &certificate.evidence));
    has_every_variant::<Rule>(rules);
    has_every_variant::<Reason>(reasons);
    has_every_variant::<Source>(sources);
    has_every_variant::<Meaning>(meanings);
    for theory in ["none", "chain", "heyting", "hilbert"] {
        assert!(all.iter().any(|certificate| certificate.theory == theory), "{theory}");
    }
}
