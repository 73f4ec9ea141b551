//! The lattices that have names in textbooks.

use super::{Diagram, Model, Poset, Symmetry, Table};

/// Greechie diagrams from the literature, with their atoms in letters.
const DIAGRAMS: [(&str, &str); 3] = [
    ("Dilworth", "123,345,567"),
    ("Pentagon", "123,345,567,789,9A1"),
    ("Peterson", "123,345,567,789,9AB,BC1,2D8,4EA,6FC,DEF"),
];
const LARGEST: usize = 256;

fn lattice(size: usize, covers: impl IntoIterator<Item = (usize, usize)>, complemented: bool) -> Option<Model> {
    let complement = complemented.then(|| Table::unary((0..size).rev()));
    Some(Model { complement, ..Poset::generated(size, covers).ok()?.lattice().ok()? })
}

/// The structure called `N5`, `O6`, `Mn`, `MOn`, `Cn` (a chain), `Bn` (Boolean, with n atoms), or
/// after one of the diagrams. Letter case does not matter.
pub fn well_known(name: &str) -> Option<Model> {
    if let Some((_, blocks)) = DIAGRAMS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        let block = |letters: &str| letters.chars().filter_map(|letter| Diagram::atom(letter, 0)).collect();
        return Diagram { blocks: blocks.split(',').map(block).collect() }.lattice().ok();
    }
    let (family, number) = name.split_at(name.find(|letter: char| letter.is_ascii_digit())?);
    let flat = |atoms: usize, complemented| {
        lattice(atoms + 2, (1..=atoms).flat_map(|atom| [(0, atom), (atom, atoms + 1)]), complemented)
    };
    match (family.to_ascii_uppercase().as_str(), number.parse().ok().filter(|number| (1..=LARGEST).contains(number))?) {
        ("N", 5) => lattice(5, [(0, 1), (1, 3), (3, 4), (0, 2), (2, 4)], false),
        ("O", 6) => lattice(6, [(0, 1), (1, 3), (3, 5), (0, 2), (2, 4), (4, 5)], true),
        ("M", atoms) => flat(atoms, false),
        ("MO", pairs) => flat(2 * pairs, true),
        ("C", size) => lattice(size, (1..size).map(|x| (x - 1, x)), false),
        ("B", atoms @ ..=8) => {
            let covers = (0..1 << atoms).flat_map(|set| (0..atoms).map(move |atom| (set, set | 1 << atom)));
            lattice(1 << atoms, covers.filter(|(low, high)| low != high), true)
        }
        _ => None,
    }
}

/// The name of a model's lattice, with its complement if it has one.
pub fn well_known_name(model: &Model) -> Option<String> {
    let n = model.size;
    if n > LARGEST || !model.is_known_lattice() {
        return None;
    }
    let form = |of: &Model| {
        let complement = of.complement.clone().filter(|_| model.complement.is_some());
        let bare = Model { complement, known: model.known, ..Model::new(of.size, of.meet.clone(), of.join.clone()) };
        Symmetry::of(&bare).canonical(&bare)
    };
    let atoms = n.saturating_sub(2);
    let numbered = [("C", n), ("B", n.ilog2() as usize), ("N", n), ("O", n), ("M", atoms), ("MO", atoms / 2)];
    let numbered = numbered.map(|(family, number)| format!("{family}{number}"));
    let mut names = numbered.into_iter().chain(DIAGRAMS.map(|(name, _)| name.to_owned()));
    let relations = |of: &Model| (0..of.size * of.size).filter(|cell| of.le(cell / of.size, cell % of.size)).count();
    let is_it = |known: Model| known.size == n && relations(&known) == relations(model) && form(&known) == form(model);
    names.find(|name| well_known(name).is_some_and(is_it))
}
