//! Restates `goal` lines about lattices as statements over Mathlib's classes. The benchmarks use it too.

pub const HEADER: &str = "import StandIn\nimport Ortho\nvariable {α : Type} {a b c d x y z xp yp : α}\n";

fn formula(text: &str) -> String {
    let spaced = text.replace('(', " ( ").replace(')', " ) ").replace('\'', " ' ");
    let word = |word| match word {
        "'" => "ᶜ".to_owned(),
        other => {
            let signs = "& ⊓ | ⊔ -> ⇨ <= ≤ != ≠ iff ↔ implies → and ∧ or ∨ not ¬ 0 (⊥:α) 1 (⊤:α)";
            let pairs = Vec::from_iter(signs.split(' '));
            format!(" {}", pairs.chunks(2).find(|pair| pair[0] == other).map_or(other, |pair| pair[1]))
        }
    };
    format!("({})", spaced.split_whitespace().map(word).collect::<String>())
}

/// The name of each goal, and its binders with its statement. A lattice has bounds only if the goal names one.
pub fn statements(text: &str) -> Vec<(String, String)> {
    let (mut theory, mut all) = ("", Vec::new());
    for line in text.lines() {
        theory = line.strip_prefix("theory ").unwrap_or(theory);
        let Some((name, clause)) = line.strip_prefix("goal ").and_then(|rest| rest.split_once(": ")) else { continue };
        let bounds = if clause.contains(['0', '1']) { " [BoundedOrder α]" } else { "" };
        let classes = match theory {
            "lattice" => format!("[Lattice α]{bounds}"),
            "modular" => format!("[Lattice α] [IsModularLattice α]{bounds}"),
            "distributive" => format!("[DistribLattice α]{bounds}"),
            "chain" => format!("[LinearOrder α]{bounds}"),
            "heyting" if clause.contains(['0', '\'']) => "[HeytingAlgebra α]".into(),
            "heyting" => "[GeneralizedHeytingAlgebra α]".into(),
            _ => "[BooleanAlgebra α]".into(),
        };
        let parts = Vec::from_iter(clause.replace("==>", ",").split(',').map(formula));
        all.push((name.to_owned(), format!("{classes} : {}", parts.join(" → "))));
    }
    all
}
