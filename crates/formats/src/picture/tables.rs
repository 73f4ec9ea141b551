//! The tables of a structure that has no diagram, as SVG, DOT, TikZ or text.

use super::write::{dot_quoted, tex_escaped};
use crate::xml_escaped;
use ortho_structures::model::{Model, Table};
use ortho_support::{counted, joined};

/// More values than these cannot be taken in as a picture.
const CELL_LIMIT: usize = 1 << 16;
/// Pixels for a letter and for a line.
const LETTER: usize = 9;
const LINE: usize = 18;

/// Lines in a font of fixed width.
pub struct Tables(Vec<String>);

/// A line for each sort, if the model has several.
pub fn sorts(model: &Model) -> Vec<String> {
    let Some(sorted) = &model.sorted else { return Vec::new() };
    let names = sorted.sorting.sorts.iter().enumerate();
    names.map(|(sort, name)| format!("sort {name}: {}", joined(sorted.elements(sort), " "))).collect()
}

/// The last argument heads the columns, and the others the rows.
fn lines(model: &Model, name: &str, table: &Table, is_relation: bool) -> Vec<String> {
    let (size, values) = (model.size, model.cells(name, table, is_relation));
    let name = &name.replace(char::is_control, "\u{fffd}");
    let shown = |value: Option<u16>| match value {
        None => "-".into(),
        Some(value) if is_relation => [".", "x"][value as usize].to_owned(),
        Some(value) => value.to_string(),
    };
    if table.arity == 0 {
        let value = if is_relation { (table.values[0] == 1).to_string() } else { shown(values[0]) };
        return vec![format!("{name} = {value}")];
    }
    let width = (size - 1).to_string().len();
    let cells = |cells: Vec<String>| joined(cells.iter().map(|cell| format!("{cell:>width$}")), " ");
    let side = name.chars().count().max(((table.arity - 1) * (width + 1)).saturating_sub(1));
    let heading = cells((0..size).map(|x| x.to_string()).collect());
    let rows = values.chunks(size).enumerate().map(|(row, values)| {
        let mut arguments: Vec<_> = table.arguments(size, row * size).skip(1).map(|x| x.to_string()).collect();
        arguments.reverse();
        format!("{:>side$} | {}", cells(arguments), cells(values.iter().copied().map(shown).collect()))
    });
    let rule = format!("{}-+-{}", "-".repeat(side), "-".repeat(heading.len()));
    [format!("{name:>side$} | {heading}"), rule].into_iter().chain(rows).collect()
}

impl Tables {
    /// The tables of `model`, with `note` under them.
    pub fn of(model: &Model, note: Option<String>) -> Result<Self, String> {
        let relations = model.relations.iter().map(|(name, table)| (name.as_str(), table, true));
        let all: Vec<_> = model.signature().map(|(name, table)| (name, table, false)).chain(relations).collect();
        if all.iter().map(|(_, table, _)| table.values.len()).sum::<usize>() > CELL_LIMIT {
            return Err(format!("the model has no order to draw, and its tables have more than {CELL_LIMIT} values"));
        }
        let tables = all.into_iter().map(|(name, table, is_relation)| lines(model, name, table, is_relation));
        let parts = [[vec![counted(model.size, "element")], sorts(model)].concat()]
            .into_iter()
            .chain(tables)
            .chain(note.map(|note| vec![note]));
        Ok(Self(parts.collect::<Vec<_>>().join(&String::new())))
    }

    pub fn svg(&self) -> String {
        let longest = self.0.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        let (width, height) = ((longest + 2) * LETTER, (self.0.len() + 1) * LINE);
        let mut svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="monospace" font-size="14" fill="currentColor">"#
        );
        svg += "\n<title>Tables</title>\n<style>svg{color:#1f2328}@media(prefers-color-scheme:dark){svg{color:#e6edf3}}</style>\n";
        for (line, row) in self.0.iter().zip(1..).filter(|(line, _)| !line.is_empty()) {
            let line = xml_escaped(line);
            svg += &format!("<text x=\"{LETTER}\" y=\"{}\" xml:space=\"preserve\">{line}</text>\n", row * LINE);
        }
        svg + "</svg>\n"
    }

    pub fn dot(&self) -> String {
        let label = dot_quoted(&(self.text() + "\n")).replace('\n', "\\l");
        format!("graph {{\n  tables [shape=plaintext, fontname=\"Courier\", pos=\"0,0\", label={label}]\n}}\n")
    }

    pub fn tikz(&self) -> String {
        let lines = self.0.iter().map(|line| format!("    \\mbox{{{}}}", tex_escaped(line).replace(' ', "~")));
        let lines = joined(lines, "\\\\\n");
        format!("\\begin{{tikzpicture}}\n  \\node[align=left, font=\\ttfamily] {{%\n{lines}}};\n\\end{{tikzpicture}}\n")
    }

    pub fn text(&self) -> String {
        self.0.join("\n")
    }
}
