//! Canonical labelling and automorphisms, by refinement and individualisation (McKay, "Practical
//! Graph Isomorphism", 1981).
//!
//! Colours are hashes of neighbourhoods, so they do not depend on the labelling; leaves are compared
//! exactly, so a collision could only cost time. Twins, whose exchange is an automorphism, are put
//! in order before the search. The generators that it finds keep that order.

use super::Element;
use ortho_support::mix;

pub trait Graph {
    fn size(&self) -> usize;
    /// Adds to each vertex's sum a function of its neighbours' colours.
    fn spread(&self, colours: &[u64], sums: &mut [u64]);
    /// May miss twins, as long as it does so for all labellings alike.
    fn are_twins(&self, a: usize, b: usize) -> bool;
    /// Appends a description of the graph with each vertex `x` moved to `places[x]`.
    fn encode(&self, places: &[Element], code: &mut Vec<u64>);
}

#[derive(Clone, Default)]
struct Leaf {
    path: Vec<usize>,
    places: Vec<Element>,
    code: Vec<u64>,
}

impl Leaf {
    fn copy(&mut self, other: &Self) {
        self.path.clone_from(&other.path);
        self.places.clone_from(&other.places);
        self.code.clone_from(&other.code);
    }
}

/// Keeps its buffers from one graph to the next.
#[derive(Default)]
pub struct Labeller {
    size: usize,
    /// A row of colours for each level of the search.
    colours: Vec<u64>,
    sums: Vec<u64>,
    /// Colours and vertices of the last refinement, ascending.
    sorted: Vec<(u64, usize)>,
    /// Each vertex's nearest earlier twin, or itself.
    pub twin_before: Vec<usize>,
    generators: Vec<Element>,
    /// The orbit sizes along the first path. With the twins, their product is the group's order.
    pub indices: Vec<usize>,
    current: Leaf,
    first: Leaf,
    best: Leaf,
}

/// The root of `x` in a forest whose roots are the least members of their trees.
pub fn root(parents: &[usize], mut x: usize) -> usize {
    while parents[x] != x {
        x = parents[x];
    }
    x
}

/// Joins the trees of each element and its image.
pub fn unite<'a>(parents: &mut [usize], permutations: impl IntoIterator<Item = &'a [Element]>) {
    for permutation in permutations {
        for (x, &image) in permutation.iter().enumerate() {
            let (a, b) = (root(parents, x), root(parents, image as usize));
            parents[a.max(b)] = a.min(b);
        }
    }
}

impl Labeller {
    /// Refines the given invariants of the vertices and finds the twins.
    pub fn start(&mut self, graph: &impl Graph, invariants: impl Iterator<Item = u64>) {
        self.size = graph.size();
        self.colours.clear();
        self.colours.extend(invariants.map(|invariant| mix(invariant.wrapping_add(1))));
        self.twin_before.clear();
        self.twin_before.extend(0..self.size);
        self.refine(graph, 0, true);
    }

    /// The colour that [`Labeller::start`] gave a vertex. Isomorphisms keep it.
    pub fn colour(&self, vertex: usize) -> u64 {
        self.colours[vertex]
    }

    /// Refines the colours of a level until the number of cells stays. True if all are single,
    /// or, with `find_twins`, consist of twins.
    fn refine(&mut self, graph: &impl Graph, level: usize, find_twins: bool) -> bool {
        let colours = &mut self.colours[level * self.size..][..self.size];
        let mut cells = 0;
        loop {
            self.sums.clear();
            self.sums.resize(self.size, 0);
            graph.spread(colours, &mut self.sums);
            colours.iter_mut().zip(&self.sums).for_each(|(colour, sum)| *colour = mix(colour.rotate_left(1) ^ sum));
            self.sorted.clear();
            self.sorted.extend(colours.iter().copied().zip(0..));
            self.sorted.sort_unstable();
            let (before, mut twins) = (std::mem::take(&mut cells), 0);
            for cell in self.sorted.chunk_by(|a, b| a.0 == b.0) {
                cells += 1;
                for (position, &(_, vertex)) in cell.iter().enumerate().skip(1).filter(|_| find_twins) {
                    let twin = cell[..position].iter().rev().find(|earlier| graph.are_twins(earlier.1, vertex));
                    self.twin_before[vertex] = twin.map_or(vertex, |twin| twin.1);
                    twins += usize::from(twin.is_some());
                }
            }
            if cells + twins == self.size || cells == before {
                return cells + twins == self.size;
            }
        }
    }

    /// Finds the generators and the canonical places, after [`Labeller::start`].
    pub fn search(&mut self, graph: &impl Graph) {
        self.generators.clear();
        self.indices.clear();
        self.current.path.clear();
        self.first.places.clear();
        self.colours.truncate(self.size);
        self.colours.extend_from_within(..);
        for vertex in (0..self.size).filter(|&vertex| self.twin_before[vertex] != vertex) {
            self.colours[self.size + vertex] = mix(self.colours[self.size + self.twin_before[vertex]] ^ 1);
        }
        let is_plain = |cell: &[(u64, usize)]| cell[1..].iter().all(|&(_, vertex)| self.twin_before[vertex] != vertex);
        if self.sorted.chunk_by(|a, b| a.0 == b.0).all(is_plain) {
            return Self::place(&self.sorted, &mut self.best.places);
        }
        self.descend(graph, 1);
    }

    fn place(sorted: &[(u64, usize)], places: &mut Vec<Element>) {
        places.resize(sorted.len(), 0);
        sorted.iter().zip(0..).for_each(|(&(_, vertex), place)| places[vertex] = place);
    }

    /// Searches below the current path, and returns the length of the path at which to go on.
    fn descend(&mut self, graph: &impl Graph, level: usize) -> usize {
        if self.refine(graph, level, false) {
            return self.leaf(graph);
        }
        let (depth, on_first_path) = (self.current.path.len(), self.first.places.is_empty());
        let cell = self.sorted.chunk_by(|a, b| a.0 == b.0).find(|cell| cell.len() > 1).unwrap_or_default();
        let cell: Vec<_> = cell.iter().map(|entry| entry.1).collect();
        let (mut orbits, mut united): (Vec<_>, _) = ((0..self.size).collect(), 0);
        for &vertex in &cell {
            if root(&orbits, vertex) != vertex {
                continue;
            }
            self.colours.truncate((level + 1) * self.size);
            self.colours.extend_from_within(level * self.size..);
            self.colours[(level + 1) * self.size + vertex] = mix(level as u64);
            self.current.path.push(vertex);
            let resume = self.descend(graph, level + 1);
            self.current.path.pop();
            if resume < depth {
                return resume;
            }
            let fixes_path = |generator: &&[Element]| self.current.path.iter().all(|&x| generator[x] as usize == x);
            unite(&mut orbits, self.generators().skip(united).filter(fixes_path));
            united = self.generators().len();
        }
        if on_first_path {
            self.indices.push(cell.iter().filter(|&&vertex| root(&orbits, vertex) == cell[0]).count());
        }
        depth
    }

    fn leaf(&mut self, graph: &impl Graph) -> usize {
        let Self { current, first, best, .. } = self;
        Self::place(&self.sorted, &mut current.places);
        current.code.clear();
        graph.encode(&current.places, &mut current.code);
        // Cells are ordered by hash, so leaves with the same graph may have their paths at different places. The
        // backjump below needs an automorphism that takes the one path to the other.
        current.code.extend(current.path.iter().map(|&vertex| u64::from(current.places[vertex])));
        if first.places.is_empty() {
            first.copy(current);
            best.copy(current);
        } else if let Some(same) = [&*first, &*best].into_iter().find(|leaf| leaf.code == current.code) {
            self.generators.extend(same.places.iter().map(|&place| self.sorted[place as usize].1 as Element));
            return same.path.iter().zip(&current.path).take_while(|(a, b)| a == b).count();
        } else if current.code < best.code {
            best.copy(current);
        }
        current.path.len()
    }

    /// With the exchanges of twins, these generate the automorphism group.
    pub fn generators(&self) -> std::slice::ChunksExact<'_, Element> {
        self.generators.chunks_exact(self.size.max(1))
    }

    /// Where each vertex goes in the canonical form.
    pub fn places(&self) -> &[Element] {
        &self.best.places
    }

    /// A forest of the orbits, for [`root`].
    pub fn orbits(&self) -> Vec<usize> {
        let mut parents = self.twin_before.clone();
        unite(&mut parents, self.generators());
        parents
    }

    /// The generators and the exchanges of twins.
    pub fn all_generators(&self) -> Vec<Vec<Element>> {
        let exchange = |(a, &b): (usize, &usize)| {
            let mut permutation: Vec<_> = (0..self.size as Element).collect();
            permutation.swap(a, b);
            permutation
        };
        let twins = self.twin_before.iter().enumerate().filter(|(a, b)| a != *b).map(exchange);
        self.generators().map(<[_]>::to_vec).chain(twins).collect()
    }
}

/// Members of the group that `generators` generate, the identity first: all, if there are at most `limit`.
pub fn members_of_group(size: usize, generators: &[Vec<Element>], limit: usize) -> Vec<Vec<Element>> {
    let mut members = vec![(0..size as Element).collect::<Vec<_>>()];
    let mut seen: hashbrown::HashSet<_> = members.iter().cloned().collect();
    let mut next = 0;
    while next < members.len() && members.len() <= limit {
        for generator in generators {
            let product: Vec<_> = members[next].iter().map(|&x| generator[x as usize]).collect();
            members.extend(seen.insert(product.clone()).then_some(product));
        }
        next += 1;
    }
    members
}
