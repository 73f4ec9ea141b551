//! What all generators share: a search tree, cut into shards and into units of work.

use super::augment::Scratch;
use crate::model::Shape;
use std::sync::Arc;

/// Parts that a shard gets at least, if the tree is large enough. Many parts even out their sizes.
const PARTS: usize = 2000;
/// Subtrees in a unit.
const BUNDLE: usize = 24;

/// Called for each structure, with a way to build it.
pub type Visit<'a> = &'a mut dyn FnMut(&dyn Fn() -> Shape);

pub trait Tree: Send + Sync + 'static {
    type Node: Send + 'static;
    /// A subtree of this height takes about a millisecond.
    const UNIT_HEIGHT: usize;
    /// Above this height, subtrees differ too much in size to be dealt out.
    const PART_HEIGHT: usize = usize::MAX;

    fn root(&self) -> Self::Node;
    /// About how many levels lie below the node. It never grows on the way down.
    fn height(&self, node: &Self::Node) -> usize;
    fn children(&self, node: &Self::Node, scratch: &mut Scratch, children: &mut Vec<Self::Node>);
    fn is_wanted(&self, node: &Self::Node) -> bool;
    fn shape(&self, node: &Self::Node) -> Shape;

    /// Visits the wanted nodes at and below those on the stack, from its top.
    fn walk(&self, mut stack: Vec<Self::Node>, scratch: &mut Scratch, visit: Visit) {
        while let Some(node) = stack.pop() {
            if self.is_wanted(&node) {
                visit(&|| self.shape(&node));
            }
            let start = stack.len();
            self.children(&node, scratch, &mut stack);
            stack[start..].reverse();
        }
    }
}

/// One of `count` disjoint parts of a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// Whether the part with this number belongs to the shard. Each round of parts is dealt from a different start,
    /// since the sizes of neighbouring parts follow patterns.
    pub fn owns(self, part: usize) -> bool {
        (part + ortho_support::mix((part / self.count) as u64) as u32 as usize) % self.count == self.index
    }
}

impl std::str::FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parsed = text
            .split_once('/')
            .and_then(|(index, count)| Some(Self { index: index.parse().ok()?, count: count.parse().ok()? }));
        let valid = parsed.filter(|shard| shard.index < shard.count && shard.count <= 1_000_000);
        valid.ok_or_else(|| "a shard is written I/N, with I from 0 to N - 1 and N at most 1000000".into())
    }
}

pub struct Unit {
    /// The parts of the shard that earlier units have finished.
    pub parts_before: usize,
    work: Box<dyn FnOnce(Visit) + Send>,
}

impl Unit {
    pub fn run(self, visit: Visit) {
        (self.work)(visit);
    }

    pub fn shapes(self) -> Vec<Shape> {
        let mut shapes = Vec::new();
        self.run(&mut |shape| shapes.push(shape()));
        shapes
    }
}

pub trait Family: Send + Sync {
    fn units(self: Arc<Self>, shard: Shard) -> Box<dyn Iterator<Item = Unit> + Send>;
    fn parts(self: Arc<Self>, shard: Shard) -> usize;
}

enum Piece<N> {
    Subtree(N),
    /// A wanted node above the cut.
    Single(Shape),
}

/// The pieces into which a cut at `height` divides a piece.
fn cut<T: Tree>(tree: Arc<T>, piece: Piece<T::Node>, height: usize) -> impl Iterator<Item = Piece<T::Node>> {
    let (mut stack, mut single) = match piece {
        Piece::Subtree(node) => (vec![node], None),
        single => (Vec::new(), Some(single)),
    };
    let mut scratch = Scratch::default();
    std::iter::from_fn(move || {
        while let Some(node) = stack.pop() {
            if tree.height(&node) <= height {
                return Some(Piece::Subtree(node));
            }
            let start = stack.len();
            tree.children(&node, &mut scratch, &mut stack);
            stack[start..].reverse();
            if tree.is_wanted(&node) {
                return Some(Piece::Single(tree.shape(&node)));
            }
        }
        single.take()
    })
}

/// The parts of a shard. The cut is the highest that gives enough of them, so shards repeat little work.
fn parts<T: Tree>(tree: Arc<T>, shard: Shard) -> impl Iterator<Item = Piece<T::Node>> {
    let all = |height| cut(tree.clone(), Piece::Subtree(tree.root()), height);
    let lowest = if shard.count == 1 { T::UNIT_HEIGHT } else { 0 };
    let mut heights = (lowest..=tree.height(&tree.root()).min(T::PART_HEIGHT)).rev();
    let height = heights.find(|&height| all(height).nth(PARTS * shard.count).is_some()).unwrap_or(lowest);
    all(height).enumerate().filter(move |(part, _)| shard.owns(*part)).map(|(_, piece)| piece)
}

impl<T: Tree> Family for T {
    fn units(self: Arc<Self>, shard: Shard) -> Box<dyn Iterator<Item = Unit> + Send> {
        let tree = self.clone();
        let divide = move |(part, piece)| cut(tree.clone(), piece, T::UNIT_HEIGHT).map(move |piece| (part, piece));
        let mut pieces = parts(self.clone(), shard).enumerate().flat_map(divide).peekable();
        Box::new(std::iter::from_fn(move || {
            let (parts_before, tree) = (pieces.peek()?.0, self.clone());
            let bundle: Vec<_> = pieces.by_ref().take(BUNDLE).map(|(_, piece)| piece).collect();
            let work = move |visit: Visit| {
                let mut scratch = Scratch::default();
                for piece in bundle {
                    match piece {
                        Piece::Subtree(node) => tree.walk(vec![node], &mut scratch, visit),
                        Piece::Single(shape) => visit(&|| shape.clone()),
                    }
                }
            };
            Some(Unit { parts_before, work: Box::new(work) })
        }))
    }

    fn parts(self: Arc<Self>, shard: Shard) -> usize {
        parts(self, shard).count()
    }
}
