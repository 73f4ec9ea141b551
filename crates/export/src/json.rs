//! The JSON of verdicts and normal forms, which the commands and the server share.

use crate::implicit;
use ortho_check::format::Certificate;
use ortho_formats::json::model;
use ortho_formats::line;
use ortho_logic::{Problem, Theory};
use ortho_models::Countermodel;
use ortho_portfolio::{Answer, NormalForm, Verdict};
use ortho_structures::model::{Shape, well_known_name};
use ortho_support::bits::members;
use ortho_syntax::print;
use serde_json::{Value, json};

pub fn countermodel(found: &Countermodel, problem: &Problem) -> Value {
    let mut object = match found {
        Countermodel::Implicit(found) => implicit::json(found, &problem.arena),
        Countermodel::Tables { model: tables, assignment, smallest } => {
            let mut object = model(tables);
            (object["assignment"], object["smallest"]) = (json!(assignment), json!(smallest));
            well_known_name(tables).into_iter().for_each(|name| object["name"] = name.into());
            if tables.is_known_lattice() && (tables.zero, tables.one) == (0, tables.size - 1) {
                object["line"] = line::of_shape(&Shape::of(tables)).into();
            }
            object
        }
        Countermodel::Subspaces(found) => super::subspaces::json(found, problem),
        Countermodel::Frame(frame) => {
            let rows: Vec<Vec<_>> =
                (0..frame.relation.size()).map(|point| members(frame.relation.row(point)).collect()).collect();
            let object = json!({ (if frame.orthogonal { "orthogonal" } else { "polarity" }): rows });
            implicit::with_values(object, &frame.values, &problem.arena)
        }
    };
    found.kripke(problem).inspect(|frame| object["kripke"] = implicit::kripke_json(frame, &problem.arena));
    object
}

fn add_verdict(object: &mut Value, answer: &Answer) {
    (object["verdict"], object["seconds"]) =
        (answer.verdict.word().into(), (answer.elapsed.as_micros() as f64 / 1e6).into());
    match &answer.verdict {
        Verdict::Proved(_) => {
            let (hypotheses, axioms) = answer.unused();
            object["unused_hypotheses"] = hypotheses.into_iter().map(|index| index + 1).collect();
            object["unused_axioms"] = axioms.into();
        }
        Verdict::Refuted(refutation) => {
            object["countermodel"] = countermodel(&refutation.countermodel, &answer.problem)
        }
        Verdict::Unknown(searched) => object["searched"] = searched.to_string().into(),
    }
}

pub fn answer(answer: &Answer, line: usize) -> Value {
    let mut object = json!({ "name": answer.problem.goal.name, "line": line, "theory": answer.class() });
    add_verdict(&mut object, answer);
    answer.warning.iter().for_each(|warning| object["warning"] = warning.as_str().into());
    let link = |link: &Answer| {
        let mut object = json!({ "claim": print::clause(&link.problem.arena, &link.problem.goal) });
        add_verdict(&mut object, link);
        object
    };
    if !answer.links.is_empty() {
        object["links"] = answer.links.iter().map(link).collect();
    }
    object
}

pub fn normal_form(name: &str, theory: Theory, form: &NormalForm) -> Value {
    json!({ "name": name, "normal": print::term(&form.arena, form.term), "theory": theory.name(), "basis": form.basis.name() })
}

/// The text of a certificate's file.
pub fn certificate(certificate: &Certificate) -> String {
    serde_json::to_string(certificate).unwrap_or_default() + "\n"
}
