//! Verdicts and countermodels as text for people.

use super::implicit;
use crate::readable;
use crate::sides::side_is;
use ortho_formats::picture::{Picture, sorts};
use ortho_logic::Problem;
use ortho_models::Countermodel;
use ortho_portfolio::{Answer, Verdict};
pub use ortho_structures::model::element;
use ortho_structures::model::{Model, Poset, Table, failing_sides, well_known_name};
use ortho_support::bits::members;
use ortho_support::profile::{Profile, Usage};
use ortho_support::{counted, joined};
use ortho_syntax::print;
use std::collections::BTreeMap;

/// Past these, a table or a frame is left to the JSON, and a term is called by its side.
const CELL_LIMIT: usize = 300;
const POINT_LIMIT: usize = 40;

pub fn assignment(model: &Model, assignment: &BTreeMap<String, usize>) -> String {
    joined(assignment.iter().map(|(name, &value)| format!("{name} = {}", element(model, value))), ", ")
}

/// A cell at arguments of the wrong sorts is a dash.
fn table(model: &Model, (name, table): (&str, &Table), is_relation: bool) -> String {
    let (width, cells) = ((model.size - 1).to_string().len(), model.cells(name, table, is_relation));
    let cell = |value: &Option<u16>| format!("{:>width$}", value.map_or("-".into(), |value| value.to_string()));
    let rows = cells.chunks(model.size).map(|row| joined(row.iter().map(cell), " "));
    let name = if is_relation { format!("{name} (relation)") } else { name.to_owned() };
    match table.arity {
        _ if table.values.len() > CELL_LIMIT => format!("{name}: see the JSON output"),
        0 | 1 => format!("{name}: {}", joined(rows, "")),
        _ => format!("{name}:\n  {}", joined(rows, "\n  ")),
    }
}

/// The diagram if it is small, and the list of covers.
fn hasse(order: &Poset, label: &str) -> impl Iterator<Item = String> + use<> {
    let covers = joined(order.covers().iter().map(|(x, y)| format!("{x}<{y}")), " ");
    let is_antichain = covers.is_empty();
    [Picture::small_text(order), Some(format!("{label}: {covers}"))]
        .into_iter()
        .flatten()
        .filter(move |_| !is_antichain)
}

/// What a countermodel is, in a few words.
pub fn headline(countermodel: &Countermodel) -> String {
    match countermodel {
        Countermodel::Implicit(found) => implicit::headline(found),
        Countermodel::Subspaces(found) => format!("subspaces of Q^{}", found.dimension),
        Countermodel::Frame(frame) => format!(
            "{} with {}",
            if frame.orthogonal { "an orthogonality frame" } else { "a polarity" },
            counted(frame.relation.size(), "point")
        ),
        Countermodel::Tables { model, smallest, .. } => {
            let name = well_known_name(model).map_or_else(
                || "a model".into(),
                |name| if model.product.is_some() { format!("a product on {name}") } else { name },
            );
            format!("{name} ({}{})", counted(model.size, "element"), if *smallest { ", smallest" } else { "" })
        }
    }
}

pub fn countermodel(countermodel: &Countermodel, problem: &Problem) -> String {
    let (arena, mut lines) = (&problem.arena, Vec::new());
    match countermodel {
        Countermodel::Implicit(found) => lines = implicit::text(found, problem),
        Countermodel::Subspaces(found) => lines = super::subspaces::lines(found, problem),
        Countermodel::Frame(frame) => {
            let relation = if frame.orthogonal { "is orthogonal to" } else { "is related to" };
            lines.extend(
                (0..frame.relation.size())
                    .map(|point| format!("{point} {relation} {}", joined(members(frame.relation.row(point)), " "))),
            );
            if lines.len() > POINT_LIMIT {
                return "the JSON output has the relation and the assignment".into();
            }
            lines.extend(
                frame
                    .values
                    .iter()
                    .map(|(term, points)| format!("{} = {{{}}}", print::term(arena, *term), joined(points, ", "))),
            );
        }
        Countermodel::Tables { model, assignment: values, .. } => {
            lines = sorts(model);
            if let Some(diagram) = &model.diagram {
                lines.push(format!("Greechie diagram: {diagram}"));
            } else if model.is_known_lattice() {
                lines.extend(hasse(&model.poset(), "covers"));
            } else if !model.has_order()
                && let Some((symbol, order)) = model.hidden_order()
            {
                lines.extend(hasse(&order, &format!("covers in the order of {symbol}")));
            }
            let shown = model.built_in().skip(if model.diagram.is_some() {
                3
            } else {
                2 * usize::from(model.is_known_lattice())
            });
            lines.extend(
                shown
                    .chain(model.operations.iter().map(|(name, table)| (name.as_str(), table)))
                    .map(|entry| table(model, entry, false)),
            );
            let relations = model.relations.iter();
            lines.extend(relations.map(|(name, values)| table(model, (name, values), true)));
            lines.extend((!values.is_empty()).then(|| format!("at {}", assignment(model, values))));
            for ((term, value), side) in
                failing_sides(problem, model, values).into_iter().flatten().zip(["left", "right"])
            {
                lines.push(side_is(side, arena, term, &element(model, value)));
            }
            if let Some(frame) = countermodel.kripke(problem) {
                lines.push(format!("as a Kripke frame:\n{}", indented(&implicit::kripke(&frame, arena).join("\n"))));
            }
        }
    }
    lines.join("\n")
}

/// Where the statement fails, to follow a summary.
pub fn failure(countermodel: &Countermodel) -> String {
    match countermodel {
        Countermodel::Tables { model, assignment: values, .. } if !values.is_empty() => {
            format!(" at {}", assignment(model, values))
        }
        _ => String::new(),
    }
}

/// The verdict on one line.
pub fn summary(answer: &Answer) -> String {
    let is_named = answer.theory.has_order() || answer.title.is_some();
    let theory = if is_named { format!(" in {}", answer.class()) } else { String::new() };
    match &answer.verdict {
        Verdict::Proved(_) => format!("proved{theory}"),
        Verdict::Refuted(refutation) => format!("refuted{theory} by {}", headline(&refutation.countermodel)),
        Verdict::Unknown(searched) => format!("unknown{theory}: {searched}"),
    }
}

/// The lines under the summary. A proof is written out up to `steps` steps.
pub fn details(answer: &Answer, steps: usize) -> String {
    let mut lines = Vec::new();
    for (link, number) in answer.links.iter().zip(1..) {
        let claim = print::clause(
            &link.problem.arena,
            &ortho_logic::Clause::new("", Vec::new(), link.problem.goal.claim.clone()),
        );
        lines.push(format!("link {number} {}: {claim}", link.verdict.word()));
        lines
            .extend((steps > 0 && matches!(link.verdict, Verdict::Proved(_))).then(|| indented(&details(link, steps))));
    }
    match &answer.verdict {
        Verdict::Proved(lemma) if answer.links.is_empty() => {
            let (hypotheses, axioms) = answer.unused();
            let hypotheses = hypotheses.iter().map(|index| format!("hypothesis {}", index + 1));
            let idle = joined(hypotheses.chain(axioms.iter().map(|name| format!("axiom {name}"))), ", ");
            lines.extend((!idle.is_empty()).then(|| format!("unused: {idle}")));
            lines.extend(
                (steps > 0)
                    .then(|| readable(answer.proof().unwrap_or(&lemma.certificate), steps).trim_end().to_owned()),
            );
        }
        Verdict::Refuted(refutation) => lines.push(countermodel(&refutation.countermodel, &answer.problem)),
        _ => {}
    }
    lines.join("\n")
}

pub fn indented(text: &str) -> String {
    joined(text.lines().map(|line| format!("  {line}")), "\n")
}

/// A table of who got the time. A search that is nested in another stands under it, and is counted in both.
pub fn profile(profile: &Profile) -> String {
    let rows = profile.usage().into_iter().map(|Usage { path, work, time, bytes }| {
        let name = format!("{}{}", "  ".repeat(path.len() - 1), path[path.len() - 1]);
        let (work, megabytes) = (work as f64 / 1e6, bytes as f64 / f64::from(1 << 20));
        format!("\n{name:28}{:10.3}{work:12.1}{megabytes:10.1}", time.as_secs_f64())
    });
    format!("{:28}{:>10}{:>12}{:>10}{}", "method", "seconds", "work/1e6", "MB", rows.collect::<String>())
}
