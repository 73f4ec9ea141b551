//! `isofilter` on labelled structures, beside nauty and the published counts.

use crate::support::{Folder, ok};
use fastrand::Rng;
use serde_json::json;

/// A directed graph in nauty's format.
fn digraph6(rows: &[Vec<u8>]) -> String {
    let bits = rows.concat();
    let letter = |six: &[u8]| (63 + six.iter().zip((0..6).rev()).map(|(bit, shift)| bit << shift).sum::<u8>()) as char;
    format!("&{}{}\n", (63 + rows.len() as u8) as char, String::from_iter(bits.chunks(6).map(letter)))
}

#[test]
fn graphs_fall_into_the_classes_that_nauty_gives() {
    let (mut random, mut ours, mut theirs) = (Rng::with_seed(1), String::new(), String::new());
    for _ in 0..4000 {
        // A union of a few permutations is nearly regular, so refinement says little about it.
        let size = random.usize(4..=10);
        let (mut rows, mut images) = (vec![vec![0; size]; size], Vec::from_iter(0..size));
        let is_undirected = random.bool();
        for _ in 0..random.usize(1..=2) {
            random.shuffle(&mut images);
            for (x, &y) in images.iter().enumerate().filter(|(x, y)| x != *y) {
                rows[x][y] = 1;
                rows[y][x] |= u8::from(is_undirected);
            }
        }
        ours += &format!("{}\n", json!({ "size": size, "relations": { "edge": rows } }));
        theirs += &digraph6(&rows);
    }
    let folder = Folder::with("ours", ours);
    folder.write("theirs", theirs);
    let classes = folder.ok("nauty-labelg -q theirs | sort -u | wc -l");
    assert!((500..3000).contains(&classes.parse().unwrap()), "{classes}");
    assert_eq!(folder.ok("ortho isofilter --count ours"), classes);
}

#[test]
fn the_latin_squares_of_order_4_are_35_quasigroups() {
    let is_latin = |line: [u32; 4]| line.iter().fold(0, |seen, value| seen | 1 << value) == 15;
    let rows =
        Vec::from_iter((0..256).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3)).filter(|&row| is_latin(row)));
    let squares = (0..24usize.pow(4)).map(|code| [1, 24, 576, 13824].map(|unit| rows[code / unit % 24]));
    let squares = squares.filter(|square| (0..4).all(|column| is_latin(square.map(|row| row[column]))));
    let text =
        String::from_iter(squares.map(|square| format!("{}\n", json!({ "size": 4, "operations": { "*": square } }))));
    assert_eq!(Folder::with("squares", text).ok("wc -l < squares; ortho isofilter --count squares"), "576\n35");
}

#[test]
fn rewriting_an_interpretation_keeps_its_numerals() {
    // The element 1 is the bottom.
    let model = "interpretation(2, [], [function(^(_,_), [0,1,1,1]), function(v(_,_), [0,0,0,1])]).";
    assert!(
        ok(&format!("echo '{model}' | ortho isofilter --format mace4 | tr -d ' \n'")).contains("(^(_,_),[0,1,1,1])")
    );
}
