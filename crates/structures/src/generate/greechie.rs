//! Connected Greechie diagrams with blocks of three atoms (McKay, Megill and Pavičić, "Algorithms
//! for Greechie Diagrams", 2000).
//!
//! Without short loops, the blocks that share an atom are exactly the cliques of the graph of
//! adjacent blocks, so that graph determines the diagram. The canonical block is a foot, which
//! shares just one atom, if there is one; otherwise it is a block whose removal keeps the rest connected.

use super::augment::{Scratch, tied};
use super::tree::Tree;
use crate::model::{Diagram, Shape};
use ortho_support::bits::{first, ones};
use ortho_support::mix;

#[derive(Clone, Copy, Debug)]
pub struct Diagrams {
    pub blocks: Option<usize>,
    pub atoms: Option<usize>,
    /// Whether diagrams with feet are wanted too.
    pub feet: bool,
}

#[derive(Clone)]
pub struct Node {
    len: usize,
    atom_count: usize,
    /// For each block, itself and the blocks that share an atom with it.
    near: [u64; 64],
    atoms: [[u8; 3]; 64],
    /// For each block, how many of its atoms are shared.
    shared: [u8; 64],
}

impl Node {
    fn reach(&self, blocks: u64) -> u64 {
        ones(blocks).fold(0, |all, block| all | self.near[block])
    }

    fn feet(&self) -> u64 {
        (0..self.len).fold(0, |feet, block| feet | u64::from(self.shared[block] == 1) << block)
    }

    /// With a new block through these atoms, each given with the blocks that contain it.
    fn with(&self, joints: &[(u8, u64)]) -> Self {
        let (mut child, new) = (self.clone(), self.len);
        child.near[new] = 1 << new;
        for (place, &(atom, blocks)) in joints.iter().enumerate() {
            child.atoms[new][place] = atom;
            child.near[new] |= blocks;
            ones(blocks).for_each(|block| child.near[block] |= 1 << new);
            child.shared[blocks.trailing_zeros() as usize] += u8::from(blocks.is_power_of_two());
        }
        for place in joints.len()..3 {
            child.atoms[new][place] = child.atom_count as u8;
            child.atom_count += 1;
        }
        (child.shared[new], child.len) = (joints.len() as u8, new + 1);
        child
    }

    fn is_connected_without(&self, block: usize) -> bool {
        let rest = first(self.len) ^ 1 << block;
        let (mut reached, mut frontier) = (0, rest & rest.wrapping_neg());
        while frontier != 0 {
            reached |= frontier;
            frontier = self.reach(frontier) & rest & !reached;
        }
        reached == rest
    }

    fn ends_canonically(&self, scratch: &mut Scratch) -> bool {
        let (new, feet) = (self.len - 1, self.feet());
        let degree = |block: usize| self.near[block].count_ones();
        let around = |block: usize, value: &dyn Fn(usize) -> u64| {
            ones(self.near[block]).fold(0, |sum: u64, other| sum.wrapping_add(mix(value(other))))
        };
        let profile =
            |block: usize| around(block, &|other| u64::from(degree(other)) << 2 | u64::from(self.shared[other]));
        let key = |block: usize| (std::cmp::Reverse(degree(block)), profile(block));
        let new_key = key(new);
        let contends =
            |&block: &usize| degree(block) <= degree(new) && key(block) >= new_key && self.is_connected_without(block);
        let others = if feet != 0 {
            feet ^ 1 << new
        } else {
            ones(first(new)).filter(contends).fold(0, |set, block| set | 1 << block)
        };
        let rivals = tied(new, others, key).and_then(|rivals| tied(new, rivals, |block| around(block, &profile)));
        rivals.is_some_and(|rivals| scratch.is_canonical(&self.near[..self.len], new, rivals))
    }
}

impl Diagrams {
    /// Whether a child with this many new atoms can lead to a wanted diagram.
    fn allows(&self, node: &Node, new_atoms: usize) -> bool {
        let (atoms, later) = (node.atom_count + new_atoms, self.blocks.map_or(64, |blocks| blocks - node.len - 1));
        self.atoms.is_none_or(|wanted| (atoms..=atoms + 2 * later).contains(&wanted))
            && (self.feet || new_atoms < 2 || later > 0)
    }
}

impl Tree for Diagrams {
    type Node = Node;
    const UNIT_HEIGHT: usize = 3;

    fn root(&self) -> Node {
        Node { len: 0, atom_count: 0, near: [0; 64], atoms: [[0; 3]; 64], shared: [0; 64] }.with(&[])
    }

    fn height(&self, node: &Node) -> usize {
        self.blocks.or(self.atoms.map(|atoms| atoms * 3 / 5)).unwrap_or(0).saturating_sub(node.len)
    }

    fn children(&self, node: &Node, scratch: &mut Scratch, children: &mut Vec<Node>) {
        if node.len == self.blocks.unwrap_or(64) {
            return;
        }
        // A block that is not a foot is canonical only if no foot remains, and adding it removes at most three feet.
        let feet = node.feet();
        let allowed = [1, 2, 3]
            .map(|joints| self.allows(node, 3 - joints) && (joints == 1 || feet.count_ones() as usize <= joints));
        if allowed == [false; 3] {
            return;
        }
        let mut blocks_of = [0u64; 129];
        (0..node.len)
            .for_each(|block| node.atoms[block].iter().for_each(|&atom| blocks_of[atom as usize] |= 1 << block));
        // The unshared atoms of a block are interchangeable, so one stands for them.
        let (mut joints, mut used) = (Vec::with_capacity(node.atom_count), 0);
        for (atom, &blocks) in (0..).zip(&blocks_of[..node.atom_count]) {
            if !blocks.is_power_of_two() || used & blocks == 0 {
                used |= if blocks.is_power_of_two() { blocks } else { 0 };
                joints.push((atom, blocks));
            }
        }
        scratch.study(&node.near[..node.len]);
        let mut offer = |chosen: &[(u8, u64)]| {
            let mended = chosen.iter().filter(|joint| joint.1.is_power_of_two()).fold(0, |all, joint| all | joint.1);
            let is_foot = chosen.len() == 1;
            let fits = if is_foot { self.feet || (feet & !mended).count_ones() < 3 } else { feet & !mended == 0 };
            if fits
                && allowed[chosen.len() - 1]
                && scratch.represents_orbit(chosen.iter().fold(0, |all, joint| all | joint.1))
            {
                let child = node.with(chosen);
                if child.ends_canonically(scratch) {
                    children.push(child);
                }
            }
        };
        // Two joints close a loop of order five or more if no path of three blocks leads from one to the other.
        let close: Vec<_> =
            joints.iter().filter(|_| allowed[1] || allowed[2]).map(|joint| node.reach(node.reach(joint.1))).collect();
        for (i, &a) in joints.iter().enumerate() {
            offer(&[a]);
            for j in (0..i.min(close.len())).filter(|&j| close[i] & joints[j].1 == 0) {
                offer(&[joints[j], a]);
                if allowed[2] && (feet & !(a.1 | joints[j].1)).count_ones() <= 1 {
                    joints[..j]
                        .iter()
                        .filter(|c| (close[i] | close[j]) & c.1 == 0)
                        .for_each(|&c| offer(&[c, joints[j], a]));
                }
            }
        }
    }

    fn is_wanted(&self, node: &Node) -> bool {
        self.blocks.is_none_or(|blocks| blocks == node.len)
            && self.atoms.is_none_or(|atoms| atoms == node.atom_count)
            && (self.feet || node.feet() == 0)
    }

    fn shape(&self, node: &Node) -> Shape {
        Shape::Diagram(Diagram {
            blocks: node.atoms[..node.len].iter().map(|block| block.map(usize::from).to_vec()).collect(),
        })
    }
}
