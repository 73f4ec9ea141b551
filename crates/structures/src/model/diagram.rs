//! Greechie diagrams, and the orthomodular lattices that they stand for.
//!
//! Each block is the Boolean algebra on its atoms. Blocks are pasted along 0, 1, and shared atoms
//! with their complements. By Greechie's loop lemma the result is a lattice exactly if no loop of
//! blocks is shorter than five.

use super::SIZE_LIMIT;
use ortho_support::joined;
use ortho_support::text::excerpt;
use std::fmt;
use std::iter::successors;

/// The letters of the first 90 atoms. Each `+` before a letter adds 90.
const LETTERS: &[u8; 90] =
    br##"123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!"#$%&'()*-/:;<=>?@[\]^_`{|}~"##;

/// Blocks of atoms. An atom is known by its position among the letters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagram {
    pub blocks: Vec<Vec<usize>>,
}

impl fmt::Display for Diagram {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut text = String::with_capacity(4 * self.blocks.len());
        for block in &self.blocks {
            block.iter().for_each(|&atom| Self::push_letter(&mut text, atom));
            text.push(',');
        }
        text.pop();
        write!(f, "{text}.")
    }
}

impl Diagram {
    fn push_letter(text: &mut String, atom: usize) {
        text.extend(std::iter::repeat_n('+', atom / LETTERS.len()));
        text.push(LETTERS[atom % LETTERS.len()] as char);
    }

    pub fn letters(atoms: &[usize]) -> String {
        let mut text = String::new();
        atoms.iter().for_each(|&atom| Self::push_letter(&mut text, atom));
        text
    }

    /// The atom written as `letter` after this many `+`.
    pub fn atom(letter: char, pluses: usize) -> Option<usize> {
        LETTERS.iter().position(|&known| known as char == letter).map(|position| position + pluses * LETTERS.len())
    }

    pub fn atoms(&self) -> Vec<usize> {
        let mut atoms = self.blocks.concat();
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }

    /// The blocks, with each atom replaced by its position in [`Diagram::atoms`].
    pub fn numbered_blocks(&self) -> Vec<Vec<usize>> {
        let atoms = self.atoms();
        let number = |atom: &usize| atoms.partition_point(|other| other < atom);
        self.blocks.iter().map(|block| block.iter().map(number).collect()).collect()
    }

    /// The atoms that each element of the lattice is the join of, and whether it is complemented:
    /// 0, the atoms, the joins of two atoms in a block of four, the other coatoms, and 1.
    pub fn elements(&self) -> Vec<(Vec<usize>, bool)> {
        let atoms = self.atoms();
        let in_pairs: Vec<_> = self.blocks.iter().filter(|block| block.len() == 2).flatten().collect();
        let mut elements = vec![(Vec::new(), false)];
        elements.extend(atoms.iter().map(|&atom| (vec![atom], false)));
        for block in self.blocks.iter().filter(|block| block.len() == 4) {
            let pairs = [[0, 1], [2, 3], [0, 2], [1, 3], [0, 3], [1, 2]];
            elements.extend(pairs.map(|pair| (pair.map(|place| block[place]).to_vec(), false)));
        }
        elements.extend(atoms.iter().filter(|atom| !in_pairs.contains(atom)).map(|&atom| (vec![atom], true)));
        elements.push((Vec::new(), true));
        elements
    }

    /// The blocks of a loop whose order is below `girth`, if there is one.
    fn short_loop(&self, blocks_of: &[Vec<usize>], girth: usize) -> Option<Vec<usize>> {
        // Breadth first in the graph of blocks and atoms, where a loop of order k is a cycle of 2k.
        let count = self.blocks.len();
        let mut seen = vec![(usize::MAX, 0, 0); count + blocks_of.len()];
        let mut queue = Vec::new();
        (0..count).find_map(|start| {
            seen[start] = (start, start, 0);
            queue.clear();
            queue.push(start);
            let mut next = 0;
            while let Some(&vertex) = queue.get(next).filter(|&&vertex| seen[vertex].2 + 1 < girth) {
                next += 1;
                let (list, offset) =
                    if vertex < count { (&self.blocks[vertex], count) } else { (&blocks_of[vertex - count], 0) };
                for other in list.iter().map(|other| other + offset) {
                    if seen[other].0 != start {
                        seen[other] = (start, vertex, seen[vertex].2 + 1);
                        queue.push(other);
                    } else if other != seen[vertex].1 {
                        let parent = |&at: &usize| (at != start).then(|| seen[at].1);
                        let [mut down, mut back] =
                            [vertex, other].map(|end| Vec::from_iter(successors(Some(end), parent)));
                        let shared = down.iter().filter(|vertex| back.contains(vertex)).count();
                        down.truncate(down.len() + 1 - shared);
                        back.truncate(back.len() - shared);
                        return Some(down.into_iter().rev().chain(back).filter(|&vertex| vertex < count).collect());
                    }
                }
            }
            None
        })
    }

    pub fn has_short_loop(&self) -> bool {
        let mut blocks_of = vec![Vec::new(); self.blocks.iter().flatten().max().map_or(0, |last| last + 1)];
        for (index, block) in self.blocks.iter().enumerate() {
            block.iter().for_each(|&atom| blocks_of[atom].push(index));
        }
        self.short_loop(&blocks_of, 5).is_some()
    }

    /// Says what is wrong, unless it is a Greechie diagram whose loops have at least the order `girth`. With 5 it is a lattice.
    pub fn validate(&self, girth: usize) -> Result<(), String> {
        let name = |block: usize| Self::letters(&self.blocks[block]);
        let last = self.blocks.iter().flatten().max().ok_or("a diagram needs a block")?;
        if *last >= SIZE_LIMIT || self.blocks.len() > SIZE_LIMIT {
            return Err(format!("a model has at most {SIZE_LIMIT} elements"));
        }
        let mut blocks_of = vec![Vec::new(); last + 1];
        for (index, block) in self.blocks.iter().enumerate() {
            if !(2..=4).contains(&block.len()) {
                return Err(format!("the block `{}` does not have 2, 3 or 4 atoms", excerpt(&name(index))));
            }
            for &atom in block {
                if blocks_of[atom].contains(&index) {
                    return Err(format!("the block `{}` repeats an atom", name(index)));
                }
                blocks_of[atom].push(index);
            }
        }
        let pasted_pair = |block: &Vec<usize>| block.len() == 2 && block.iter().any(|&atom| blocks_of[atom].len() > 1);
        match (self.short_loop(&blocks_of, girth), self.blocks.iter().position(pasted_pair)) {
            (Some(blocks), _) if blocks.len() == 2 => {
                Err(format!("the blocks `{}` and `{}` share more than one atom", name(blocks[0]), name(blocks[1])))
            }
            (Some(blocks), _) => Err(format!(
                "it is no lattice: the blocks {} form a loop of order {}",
                joined(blocks.iter().map(|&block| name(block)), ", "),
                blocks.len()
            )),
            (_, Some(block)) => {
                Err(format!("the block `{}` has two atoms, so it cannot share one with another block", name(block)))
            }
            _ => Ok(()),
        }
    }
}
