//! A bare Cayley table: `n` rows of `n` numbers, for an operation that is then called `*`.

use ortho_structures::model::{Model, SIZE_LIMIT, Table};

/// The entries of a line that has only numbers.
pub fn row(text: &str) -> Option<Vec<usize>> {
    let words = text.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty());
    words.map(|word| word.parse().ok()).collect::<Option<Vec<_>>>().filter(|row| !row.is_empty())
}

/// Whether a text is the start of a list of rows, as GAP and Python print one, or `None` if that is not clear yet.
pub fn starts_list(text: &str) -> Option<bool> {
    let mut depth = 0;
    for letter in text.chars().filter(|letter| !letter.is_whitespace()) {
        match (letter, depth) {
            ('[', 0 | 1) => depth += 1,
            (']', 1) => return Some(text.contains(|letter: char| letter.is_ascii_digit())),
            (']', 2) => depth = 1,
            (',', 1 | 2) | ('0'..='9', 2) => {}
            _ => return Some(false),
        }
    }
    None
}

/// Whether the rows can be read as diagrams, which latticeg writes as atoms from 1, three to a block.
pub fn may_be_diagrams(rows: &[Vec<usize>]) -> bool {
    let is_block = |block: &[usize]| matches!(*block, [a, b, c] if a != b && b != c && a != c && a.min(b).min(c) > 0);
    rows.iter().all(|row| row.chunks(3).all(is_block))
}

/// The elements are numbered from 0, or from 1 if the largest number occurs.
pub fn model(rows: &[Vec<usize>]) -> Result<Model, String> {
    let (size, entries) = (rows.len(), || rows.iter().flatten().copied());
    if rows.iter().any(|row| row.len() != size) || size > SIZE_LIMIT {
        let lengths = std::collections::BTreeSet::from_iter(rows.iter().map(Vec::len));
        let found =
            format!("{} of {} entries", ortho_support::counted(size, "row"), ortho_support::joined(lengths, " or "));
        return Err(format!("a Cayley table is square, and ends at an empty line, but this has {found}"));
    }
    let first = match (entries().min(), entries().max()) {
        (Some(0), Some(most)) if most < size => 0,
        (Some(1..), Some(most)) if most == size => 1,
        (Some(1..), Some(most)) if most < size => {
            return Err(format!(
                "this Cayley table has neither 0 nor {size}, so it may count from 0 or from 1; give it as JSON"
            ));
        }
        _ => {
            return Err(format!(
                "the entries of this Cayley table must be from 0 to {}, or else from 1 to {size}",
                size - 1
            ));
        }
    };
    let table = Table::binary(size, |x, y| rows[x][y] - first);
    Ok(Model { operations: [("*".to_owned(), table)].into(), ..Model::bare(size) })
}
