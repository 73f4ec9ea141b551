//! The theorems of Debian's `ql.mm` as goals, each under the axioms that its published proof uses.

use std::collections::{BTreeMap, BTreeSet, HashMap};

pub const QL: &str = "/usr/share/metamath/databases/ql.mm";

/// The name of a label in a `.ortho` file.
pub fn name(label: &str) -> String {
    label.replace(['.', '-'], "_")
}

/// A term or a relation. `operations` has the label for each pattern, in which `_` stands for a term.
fn translated(words: &[&str], operations: &HashMap<String, &str>, variables: &BTreeSet<&str>) -> String {
    let mut stack: Vec<Result<String, &str>> = Vec::new();
    for &word in words {
        let is_term = variables.contains(word) || ["0", "1"].contains(&word);
        stack.push(if is_term { Ok(word.into()) } else { Err(word) });
        let pattern = |parts: &[Result<_, &str>]| {
            parts.iter().map(|part| part.as_ref().map_or_else(|&word| word, |_| "_")).collect::<Vec<_>>().join(" ")
        };
        let mut endings = (0..stack.len() - 1).map(|start| (start, pattern(&stack[start..])));
        if let Some((start, pattern)) = endings.find(|(_, pattern)| operations.contains_key(pattern)) {
            let terms: Vec<_> = stack.drain(start..).flatten().collect();
            let infix = |symbol| format!("({} {symbol} {})", terms[0], terms[1]);
            stack.push(Ok(match pattern.split(' ').collect::<Vec<_>>()[..] {
                ["_", "'"] => format!("{}'", terms[0]),
                ["(", "_", "v", "_", ")"] => infix("|"),
                ["(", "_", "^", "_", ")"] => infix("&"),
                ["(", "_", "==", "_", ")"] => infix("<->"),
                ["(", "_", arrow, "_", ")"] if arrow.starts_with("->") => infix(arrow),
                _ => format!("{}({})", operations[&pattern], terms.join(", ")),
            }));
        }
    }
    let words = stack.into_iter().map(|part| part.unwrap_or_else(|word| word.replace("=<", "<=")));
    words.collect::<Vec<_>>().join(" ")
}

/// The texts of `ql-ol`, `ql-woml`, `ql-oml`, `ql-mol` and `ql-extended`, and of `ql-all` in the database's order.
pub fn files() -> BTreeMap<&'static str, String> {
    let database = std::fs::read_to_string(QL).unwrap();
    let text: String = database.split("$(").map(|part| part.rsplit("$)").next().unwrap()).collect();
    let words: Vec<_> = text.split_whitespace().collect();
    let (mut operations, mut variables, mut definitions) = (HashMap::new(), BTreeSet::new(), String::new());
    let (mut hypotheses, mut groups, mut axioms) = (Vec::new(), Vec::new(), HashMap::new());
    let (mut uses, mut files) = (HashMap::<&str, BTreeSet<&str>>::new(), BTreeMap::<_, (String, String)>::new());
    for statement in words.split_inclusive(|word| ["$.", "${", "$}"].contains(word)) {
        let formula = |words| translated(words, &operations, &variables);
        let clause = |words| match hypotheses.join(", ") {
            given if given.is_empty() => formula(words),
            given => format!("{given} ==> {}", formula(words)),
        };
        match statement {
            ["${"] => groups.push(hypotheses.len()),
            ["$}"] => hypotheses.truncate(groups.pop().unwrap()),
            ["$v", names @ .., _] => variables.extend(names.iter().copied()),
            [_, "$e", _, words @ .., _] => hypotheses.push(formula(words)),
            [label, "$a", "term", words @ .., _] => {
                let parts = words.iter().map(|&word| if variables.contains(word) { "_" } else { word });
                operations.insert(parts.collect::<Vec<_>>().join(" "), *label);
            }
            [label, "$a", "|-", words @ .., _] if label.starts_with("df-") && hypotheses.is_empty() => {
                let text = formula(words);
                if text.starts_with('w') {
                    definitions += &format!("def {}\n", text.replacen(" = ", " := ", 1));
                }
            }
            // The axioms of ortholattices stand before the weak orthomodular law.
            [label, "$a", "|-", words @ .., _] if *label == "ax-wom" || !axioms.is_empty() => {
                axioms.insert(*label, format!("axiom {}: {}\n", name(label), clause(words)));
                uses.insert(label, [*label].into());
            }
            [label, "$p", "|-", rest @ ..] => {
                let (words, proof) = rest.split_at(rest.iter().position(|&word| word == "$=").unwrap());
                let used: BTreeSet<_> = proof.iter().filter_map(|word| uses.get(word)).flatten().copied().collect();
                let theory = [("ax-ml", "mol"), ("ax-r3", "oml")].into_iter().find(|pair| used.contains(pair.0));
                let is_given = |label: &str| theory.is_some() && ["ax-wom", "ax-r3", "ax-ml"].contains(&label);
                let further: Vec<_> = used.iter().copied().filter(|label| !is_given(label)).collect();
                let theory = theory.map_or("ol", |pair| pair.1);
                let file = match (theory, &further[..]) {
                    ("ol", []) => "ql-ol",
                    ("ol", ["ax-wom"]) => "ql-woml",
                    ("oml", []) => "ql-oml",
                    ("mol", []) => "ql-mol",
                    _ => "ql-extended",
                };
                let heading = further.iter().fold(format!("theory {theory}\n"), |all, label| all + &axioms[label]);
                for file in [file, "ql-all"] {
                    let (text, in_force) = files.entry(file).or_default();
                    if std::mem::replace(in_force, heading.clone()) != heading {
                        *text += &heading;
                    }
                    *text += &format!("goal {}: {}\n", name(label), clause(words));
                }
                uses.insert(label, used);
            }
            _ => {}
        }
    }
    files.into_iter().map(|(file, (text, _))| (file, format!("{definitions}{text}"))).collect()
}
