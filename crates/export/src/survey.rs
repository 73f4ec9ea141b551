//! The table of a survey, as text, as JSON and as a picture, and the check of such JSON against certificates.

use ortho_formats::picture::Picture;
use ortho_structures::model::Poset;
use ortho_support::text::{excerpt, shortened};
use ortho_support::{counted, joined};
use ortho_survey::{Laws, Standing, Table};
use serde_json::{Value, json};

/// The classes of a picture. Laying out more would take minutes.
pub const CLASS_LIMIT: usize = 2000;
/// The characters of a class's label in a picture.
const LABEL_WIDTH: usize = 32;

/// The object for one law.
pub fn json(laws: &Laws, table: &Table, law: usize) -> Value {
    let (Standing { first_equivalent, covers, unknown }, name) = (table.standing(law), |law| laws.name(law));
    let [covers, unknown] = [covers, unknown].map(|all| Vec::from_iter(all.into_iter().map(name)));
    json!({ "name": name(law), "first_equivalent": name(first_equivalent), "covers": covers, "unknown": unknown })
}

/// A line for each law.
pub fn json_lines(laws: &Laws, table: &Table) -> String {
    (0..laws.len()).map(|law| json(laws, table, law).to_string() + "\n").collect()
}

/// Why these lines are not the table, if they are not: the number of the first that differs, and the cause.
pub fn objection(laws: &Laws, table: &Table, lines: &str) -> Option<(usize, String)> {
    let mut stated = (1..).zip(lines.lines()).filter(|line| !line.1.trim().is_empty());
    let objection = (0..laws.len()).find_map(|law| {
        let (shown, name) = (json(laws, table, law), excerpt(laws.name(law)));
        let (number, text) = stated.next().unwrap_or((lines.lines().count(), "null"));
        let stated = serde_json::from_str::<Value>(text).unwrap_or_default();
        let (field, value) = shown.as_object()?.iter().find(|(field, value)| stated[field] != **value)?;
        let [value, claimed] = [value, &stated[field]].map(|value| excerpt(&value.to_string()));
        Some((
            number,
            match field == "name" {
                true => format!("the table has no line here for the law `{name}`; run `ortho implications` again"),
                false => format!("{name}: the certificates give {field:?}: {value}, and the table has {claimed}"),
            },
        ))
    });
    objection.or_else(|| Some((stated.next()?.0, "the table has more laws than the file".into())))
}

pub fn summary(table: &Table) -> String {
    let (count, classes, proved, unknown) = (table.len(), table.leaders().count(), table.proved(), table.unknown());
    let (refuted, plural) = (count * (count - 1) - proved - unknown, if classes == 1 { "" } else { "es" });
    let proved = counted(proved, "implication");
    format!(
        "{} in {classes} class{plural}: {proved} proved, {refuted} refuted, {unknown} unknown",
        counted(count, "law")
    )
}

/// Each class with the next weaker ones, then the open pairs, and a summary. `labels` has what to call each law.
pub fn text(table: &Table, labels: &[String]) -> String {
    let list =
        |laws: &mut dyn Iterator<Item = usize>, separator| joined(laws.filter_map(|law| labels.get(law)), separator);
    let mut lines = Vec::new();
    for law in table.leaders() {
        lines.push(list(&mut table.class(law), " <=> "));
        lines.extend(table.implies(table.len(), law).then(|| "  follows from the axioms".into()));
        let covers = list(&mut table.standing(law).covers.into_iter(), ", ");
        lines.extend((!covers.is_empty()).then(|| format!("  implies {covers}")));
    }
    for (law, label) in labels.iter().enumerate() {
        let unknown = list(&mut table.open_pairs(law), ", ");
        lines.extend((!unknown.is_empty()).then(|| format!("unknown whether {label} implies {unknown}")));
    }
    joined(lines.into_iter().chain([summary(table)]), "\n")
}

/// The diagram of the classes, with the strongest at the bottom, as their varieties are ordered.
pub fn picture(table: &Table, labels: &[String]) -> Result<Picture, String> {
    let leaders = Vec::from_iter(table.leaders());
    if leaders.len() > CLASS_LIMIT {
        return Err(format!("a picture has at most {CLASS_LIMIT} classes, and there are {}", leaders.len()));
    }
    let label = |&law: &usize| {
        let class = Vec::from_iter(table.class(law).filter_map(|law| labels.get(law)));
        match joined(&class, ", ") {
            whole if whole.chars().count() <= LABEL_WIDTH || class.len() == 1 => shortened(&whole, 2 * LABEL_WIDTH),
            _ => format!("{} +{}", shortened(class[0], 2 * LABEL_WIDTH), class.len() - 1),
        }
    };
    let unknown =
        Some(table.unknown()).filter(|&count| count > 0).map(|count| format!("{} unknown", counted(count, "pair")));
    let caption = ["a law implies those above it".to_owned()].into_iter().chain(unknown).collect();
    let order = Poset::from_fn(leaders.len(), |a, b| table.implies(leaders[a], leaders[b]));
    Ok(Picture::labelled(&order, leaders.iter().map(label).collect(), caption))
}
