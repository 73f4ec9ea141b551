//! The requests `ortho/implications` and `ortho/laws`.

use super::transport::{Refusal, invalid};
use crate::api::identities::{Inquiry, numbered, stopped};
use crate::api::{Error, Implications, Scope, Structure};
use lsp_server::ErrorCode;
use ortho_portfolio::{Limits, Purpose};
use ortho_syntax::Document;
use serde::Deserialize;
use serde_json::{Value, json};

fn refusal(error: Error) -> Refusal {
    if let Error::Input(cause) = error { invalid(cause) } else { (ErrorCode::RequestFailed, error.to_string()) }
}

pub fn implications(document: &Document, with_certificates: bool, limits: &Limits) -> Result<Value, Refusal> {
    let mut found = Implications::new(document, "text").map_err(refusal)?;
    found.search(&Limits { purpose: Purpose::Verdict, ..limits.clone() }, 1);
    let mut result = json!({ "results": found.standings(), "svg": found.svg().ok() });
    if with_certificates {
        result["certificates"] = found.survey.witnesses.iter().map(|witness| json!(witness.certificate)).collect();
    }
    Ok(result)
}

#[derive(Deserialize)]
struct Question {
    models: Vec<Value>,
    separate: Option<Vec<Value>>,
    text: Option<String>,
    theory: Option<String>,
    variables: Option<usize>,
    size: Option<usize>,
    quasi: Option<usize>,
}

pub fn laws(params: Value, limits: &Limits) -> Result<Value, Refusal> {
    let Question { models, separate, text, theory, variables, size, quasi } =
        Question::deserialize(params).map_err(invalid)?;
    if models.is_empty() || separate.as_ref().is_some_and(|others| others.is_empty() || quasi.is_some()) {
        return Err(invalid(
            "`models` and `separate` each take at least one model, and `separate` goes without `quasi`",
        ));
    }
    let lines = Vec::from_iter(theory.map(|theory| format!("theory {theory}")).into_iter().chain(text));
    // A request reads no file.
    crate::api::parse(&lines.join("\n"), Default::default(), ortho_syntax::Role::Axiom).map_err(refusal)?;
    let (axioms, usual) = ((!lines.is_empty()).then(|| lines.join("\n").as_str().into()), Scope::default());
    let scope =
        Scope { variables: variables.unwrap_or(usual.variables), size: size.unwrap_or(usual.size), quasi, axioms };
    let parse = |model: &Value| Structure::parse(&model.as_str().map_or_else(|| model.to_string(), str::to_owned));
    let structures = models.iter().chain(separate.iter().flatten()).map(parse).collect::<Result<Vec<_>, _>>();
    let inquiry = Inquiry::new(&structures.map_err(refusal)?, &scope, &numbered).map_err(refusal)?;
    let (mut results, limits) = (Vec::new(), &Limits { purpose: Purpose::Verdict, ..limits.clone() });
    let outcome = match separate {
        Some(_) => inquiry
            .separate(models.len(), false, &mut limits.meter())
            .map(|found| results.extend(found.map(|found| json!(found)))),
        None => inquiry.laws(limits, 1, |found| {
            results.push(json!(found));
            Ok(())
        }),
    };
    outcome
        .map(|()| json!({ "results": results, "preamble": inquiry.preamble() }))
        .map_err(|stop| refusal(stopped(limits, stop)))
}
