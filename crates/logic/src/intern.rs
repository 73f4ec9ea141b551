//! The tables behind the arena, in which each value is stored once and numbered in order of arrival.

use super::Node;
use hashbrown::{DefaultHashBuilder, HashTable};
use std::hash::{BuildHasher, Hash};

/// A hash table from values, which are stored elsewhere, to their numbers. It keeps 32 bits of each hash, so it can
/// grow without reading a value.
#[derive(Clone, Debug, Default)]
pub struct Index {
    table: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

impl Index {
    /// The number of `key`, which `is_it` recognizes. If the key is new, it gets the number `fresh`.
    #[inline]
    pub fn number(&mut self, key: impl Hash, is_it: impl Fn(usize) -> bool, fresh: usize) -> usize {
        let short = self.hasher.hash_one(key) as u32;
        let spread = |short: u32| u64::from(short).wrapping_mul(0x1_0000_0001);
        let same = |&(number, hash): &(u32, u32)| hash == short && is_it(number as usize);
        let entry = self.table.entry(spread(short), same, |entry| spread(entry.1));
        entry.or_insert((fresh as u32, short)).get().0 as usize
    }

    /// Like [`Index::number`], but the first key that comes with a given slot is recorded there and is never hashed. An
    /// empty slot holds 0.
    #[inline]
    pub fn number_by(
        &mut self,
        slot: Option<&mut u32>,
        key: impl Hash,
        is_it: impl Fn(usize) -> bool,
        fresh: usize,
    ) -> usize {
        match slot {
            Some(slot @ 0) => {
                *slot = fresh as u32;
                fresh
            }
            Some(slot) if is_it(*slot as usize) => *slot as usize,
            _ => self.number(key, is_it, fresh),
        }
    }
}

/// Names, end to end in one string.
#[derive(Clone, Debug, Default)]
pub struct Names {
    text: String,
    ends: Vec<u32>,
    index: Index,
}

fn slice<'a>(text: &'a str, ends: &[u32], number: usize) -> &'a str {
    &text[number.checked_sub(1).map_or(0, |before| ends[before] as usize)..ends[number] as usize]
}

impl Names {
    pub fn get(&self, number: usize) -> &str {
        slice(&self.text, &self.ends, number)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|number| self.get(number))
    }

    pub fn contents(&self) -> impl Eq + Hash {
        (&self.text, &self.ends)
    }

    pub fn intern(&mut self, name: &str) -> u32 {
        let Self { text, ends, index } = self;
        let number = index.number(name, |number| slice(text, ends, number) == name, ends.len());
        if number == ends.len() {
            text.push_str(name);
            ends.push(text.len() as u32);
        }
        number as u32
    }
}

/// Most nodes are the first to use their newest argument. They are found through that argument,
/// which is still in the cache, and only the others are hashed.
#[derive(Clone, Debug, Default)]
pub struct Nodes {
    pub values: Vec<Node>,
    /// For each node, its complement and the first binary node whose newest argument it is; or 0.
    users: Vec<[u32; 2]>,
    /// For each name, its variable; or 0.
    variables: Vec<u32>,
    others: Index,
}

impl Nodes {
    #[inline]
    pub fn intern(&mut self, node: Node) -> u32 {
        let Self { values, users, variables, others } = self;
        let fresh = values.len();
        let slot = match node {
            Node::Var(symbol) => {
                variables.resize(variables.len().max(symbol.index() + 1), 0);
                Some(&mut variables[symbol.index()])
            }
            Node::Not(a) => Some(&mut users[a.index()][0]),
            Node::Meet([a, b]) | Node::Join([a, b]) | Node::Product([a, b]) | Node::Residuum([a, b]) => {
                Some(&mut users[a.max(b).index()][1])
            }
            Node::Zero | Node::One | Node::Op(..) => None,
        };
        let number = others.number_by(slot, node, |number| values[number] == node, fresh);
        if number == fresh {
            values.push(node);
            users.push([0; 2]);
        }
        number as u32
    }
}
