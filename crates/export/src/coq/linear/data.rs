//! Closed terms of constructors, as text.

use hashbrown::HashMap;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fmt::Write;

/// The most nodes that get a name. Coq reads a name in time that grows with their number, and some thousands of
/// `let`s overflow its stack.
const NAMES: usize = 500;

/// Nodes, each made once. `let` names those with the most uses.
#[derive(Default)]
pub struct Data {
    /// A constructor, its arguments, and the number of its uses.
    nodes: Vec<(String, Vec<usize>, usize)>,
    places: HashMap<(String, Vec<usize>), usize>,
}

impl Data {
    pub fn node(&mut self, head: &str, parts: &[usize]) -> usize {
        *self.places.entry((head.into(), parts.to_vec())).or_insert_with(|| {
            parts.iter().for_each(|&part| self.nodes[part].2 += 1);
            self.nodes.push((head.into(), parts.to_vec(), 0));
            self.nodes.len() - 1
        })
    }

    /// In binary digits, since the user of the tactic may have no notation for numbers.
    pub fn number(&mut self, number: u32) -> usize {
        let Some(length) = number.checked_ilog2() else { return self.node("N0", &[]) };
        let digits = (0..length).rev().map(|place| if number >> place & 1 == 1 { "xI" } else { "xO" });
        let leading = self.node("xH", &[]);
        digits.chain(["Npos"]).fold(leading, |inner, head| self.node(head, &[inner]))
    }

    /// Writes a node in full, and its parts by name where they have one.
    fn write(&self, root: usize, named: &BTreeSet<usize>, out: &mut String) {
        let mut stack = vec![Some(root)];
        while let Some(piece) = stack.pop() {
            let _ = match piece.map(|place| (place, &self.nodes[place])) {
                None => write!(out, ")"),
                Some((place, _)) if place != root && named.contains(&place) => write!(out, " k{place}'"),
                Some((_, (head, parts, _))) if parts.is_empty() => write!(out, " {head}"),
                Some((_, (head, parts, _))) => {
                    stack.push(None);
                    stack.extend(parts.iter().rev().copied().map(Some));
                    write!(out, " ({head}")
                }
            };
        }
    }

    pub fn text(&self, root: usize) -> String {
        let is_shared = |&place: &usize| self.nodes[place].2 > 1 && !self.nodes[place].1.is_empty();
        let mut shared: Vec<_> = (0..self.nodes.len()).filter(is_shared).collect();
        shared.sort_by_key(|&place| Reverse(self.nodes[place].2));
        let (named, mut out): (BTreeSet<_>, _) = (shared.into_iter().take(NAMES).collect(), "(".to_owned());
        for &place in &named {
            let _ = write!(out, "let k{place}' :=");
            self.write(place, &named, &mut out);
            out += " in\n";
        }
        self.write(root, &named, &mut out);
        out + ")"
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_nodes_with_the_most_uses_are_named() {
        let mut data = Data::default();
        let six = data.number(6);
        let pair = data.node("pair", &[six, six]);
        assert_eq!(data.text(pair), "(let k3' := (Npos (xO (xI xH))) in\n (pair k3' k3'))");
        let all = (0..3 * NAMES as u32).fold(pair, |rest, number| {
            let digits = data.number(number);
            data.node("entry", &[digits, digits, six, rest])
        });
        let text = data.text(all);
        assert_eq!([text.matches("let ").count(), text.matches("(entry ").count()], [NAMES, 3 * NAMES]);
        assert!(text.matches(" k3'").count() > 3 * NAMES);
    }
}
