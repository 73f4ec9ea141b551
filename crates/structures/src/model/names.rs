//! The lattices that have names in textbooks.

use super::{Diagram, Model, Poset, Symmetry, Table};

/// Greechie diagrams from the literature, with their atoms in letters. Those with an `L` are Megill and Pavičić's, who
/// number them by their elements. They have two of 46, which differ in their longest loop.
const DIAGRAMS: [(&str, &str); 10] = [
    ("Dilworth", "123,345,567"),
    ("Pentagon", "123,345,567,789,9A1"),
    ("Peterson", "123,345,567,789,9AB,BC1,2D8,4EA,6FC,DEF"),
    ("Mayet", "123,147,258,369,7CE,8AC,8BD,9DG,EFG"),
    ("L28", "123,345,567,789,9AB,BC1,6DC"),
    ("L36", "123,167,245,38B,4AD,59C,6AE,79F,89G,8AH"),
    ("L38", "123,345,567,789,9AB,BCD,DE1,CF4,FGH,HI6"),
    ("L42", "123,345,567,789,9AB,BCD,DE1,3FA,6GD,8HI,DJI,3KH"),
    ("L46", "127,135,246,38A,49B,5DG,6DH,7CF,8CK,9CL,AEJ,BEI,DEM"),
    ("L46-9", "138,146,239,257,4AC,5BD,6FJ,7EI,8EL,9FK,AEH,BFG,CDM"),
];
const LARGEST: usize = 256;
/// The names, for a message.
pub const NAMES: &str =
    "N5, O6, Mn, MOn, Cn, B1 to B8, Dilworth, Pentagon, Peterson, Mayet, L28, L36, L38, L42 and L46";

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
    let atoms = |blocks: &str| std::collections::BTreeSet::from_iter(blocks.bytes()).len() - 1;
    let diagrams = DIAGRAMS.iter().filter(|(_, blocks)| 2 * atoms(blocks) + 2 == n);
    let mut names = numbered.into_iter().chain(diagrams.map(|&(name, _)| name.to_owned()));
    let relations = |of: &Model| (0..of.size * of.size).filter(|cell| of.le(cell / of.size, cell % of.size)).count();
    let is_it = |known: Model| known.size == n && relations(&known) == relations(model) && form(&known) == form(model);
    names.find(|name| well_known(name).is_some_and(is_it))
}
