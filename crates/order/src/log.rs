//! Why each pair is in the order, and the proofs that follow from it.
//!
//! Only the pairs that were inserted are recorded, as edges between terms. Any other pair is a path.
//! The premises of an edge are paths through earlier edges, so extraction cannot go in circles.

use hashbrown::HashMap;
use ortho_evidence::{Builder, Fact, Source};
use ortho_logic::{Arena, Signed};
use ortho_support::meter::{Meter, Stop};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone)]
pub struct Instance {
    pub source: Source,
    pub values: Vec<Signed>,
    pub part: usize,
    pub premises: Vec<[Signed; 2]>,
}

#[derive(Clone)]
pub enum Reason {
    Given(Fact),
    /// The lower term is an argument of the upper, a join.
    Part,
    /// The lower term is a join of two that are below the upper.
    Join,
    /// The lower term is 1, and both this term and its complement are below the upper.
    Clash(Signed),
    /// Both apply one operation to equal arguments.
    Congruence,
    Instance(Box<Instance>),
}

#[derive(Clone, Default)]
pub struct Log {
    edges: Vec<([Signed; 2], Reason)>,
    instances: usize,
}

/// The canonical form of a term as a vertex: complements are moved into the sign, and 1 is the complement of 0.
pub fn vertex(arena: &Arena, term: Signed) -> Signed {
    let term = arena.stripped(term);
    if term.term() == Signed::ONE.term() { Signed::ZERO.negated_if(!term.is_negated()) } else { term }
}

/// An edge, and whether it is taken as its contrapositive.
type Link = (usize, bool);

/// Two terms, and the links from the one to the other.
type Path = ([Signed; 2], Vec<Link>);

/// The search that last reached a term, its distance, and the link that led there.
type Visit = (u32, u32, Option<(u32, Signed)>);

/// The edges that leave each term, oldest first.
struct Graph {
    starts: Vec<u32>,
    links: Vec<(u32, Signed)>,
    reached: Vec<Visit>,
    searches: u32,
}

/// Proves `low <= high` from the facts of a path between them, which are given from its end to its start.
fn along(proof: &mut Builder, [low, high]: [Signed; 2], links: &[Fact]) -> Fact {
    let arena = &proof.problem.arena;
    let has = |link: Fact, side: usize, term: Signed| vertex(arena, proof.sides(link)[side]) == vertex(arena, term);
    match *links {
        [only] if has(only, 0, low) && has(only, 1, high) => only,
        // Without complements, `1 <= 0` may have been derived in the dual order.
        [last, ..] if has(last, 1, Signed::ZERO) && has(links[links.len() - 1], 0, Signed::ONE) => {
            let collapse = proof.join(Signed::ONE, Signed::ZERO, links);
            proof.join(low, high, &[collapse])
        }
        _ => proof.join(low, high, links),
    }
}

impl Log {
    pub fn push(&mut self, low: Signed, high: Signed, reason: Reason) {
        self.instances += usize::from(matches!(reason, Reason::Instance(_)));
        self.edges.push(([low, high], reason));
    }

    /// The memory that it takes, with room for the graph that proof extraction builds.
    pub fn bytes(&self) -> usize {
        self.edges.capacity() * 72 + self.instances * 200
    }

    fn graph(&self, arena: &Arena) -> Graph {
        let arcs = || {
            let ends = self.edges.iter().map(|(ends, _)| ends.map(|end| vertex(arena, end)));
            ends.zip(0..).flat_map(|([low, high], edge)| [(low, 2 * edge, high), (!high, 2 * edge + 1, !low)])
        };
        let mut starts = vec![0u32; 2 * arena.len() + 2];
        arcs().for_each(|(from, ..)| starts[from.index() + 2] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut links = vec![(0, Signed::ZERO); 2 * self.edges.len()];
        for (from, link, to) in arcs() {
            links[starts[from.index() + 1] as usize] = (link, to);
            starts[from.index() + 1] += 1;
        }
        Graph { starts, links, reached: vec![(0, 0, None); 2 * arena.len()], searches: 0 }
    }

    /// A cheap path through edges older than `before`. It may start at 1 and end at 0.
    fn path(
        &self,
        graph: &mut Graph,
        [low, high]: [Signed; 2],
        before: usize,
        facts: &[Option<Fact>],
        meter: &mut Meter,
    ) -> Result<Vec<Link>, Stop> {
        graph.searches += 1;
        let mut queue = BinaryHeap::new();
        for start in [low, !Signed::ZERO] {
            graph.reached[start.index()] = (graph.searches, 0, None);
            queue.push(Reverse((0, start)));
        }
        while let Some(Reverse((distance, mut at))) = queue.pop() {
            if at == high || at == Signed::ZERO {
                let mut path = Vec::new();
                while let Some((link, from)) = graph.reached[at.index()].2 {
                    path.push((link as usize / 2, link & 1 == 1));
                    at = from;
                }
                path.reverse();
                return Ok(path);
            }
            let links = &graph.links[graph.starts[at.index()] as usize..graph.starts[at.index() + 1] as usize];
            let is_current = distance == graph.reached[at.index()].1;
            for &(link, to) in links.iter().take_while(|link| is_current && (link.0 as usize) < 2 * before) {
                meter.spend(20)?;
                let edge = link as usize / 2;
                // Later edges tend to rest on more.
                let is_free = facts[edge].is_some() || matches!(self.edges[edge].1, Reason::Given(_) | Reason::Part);
                let further = distance + if is_free { 1 } else { 2 + (edge + 1).ilog2().pow(2) / 8 };
                let known = graph.reached[to.index()];
                if known.0 != graph.searches || further < known.1 {
                    graph.reached[to.index()] = (graph.searches, further, Some((link, at)));
                    queue.push(Reverse((further, to)));
                }
            }
        }
        Ok(Vec::new())
    }

    fn premises(&self, arena: &Arena, edge: usize) -> Vec<[Signed; 2]> {
        let (&[low, high], reason) = (&self.edges[edge].0, &self.edges[edge].1);
        match reason {
            Reason::Given(_) | Reason::Part => Vec::new(),
            Reason::Join => {
                arena.joinands(arena.stripped(low)).into_iter().flatten().map(|part| [part, high]).collect()
            }
            Reason::Clash(term) => vec![[*term, high], [!*term, high]],
            Reason::Congruence => {
                let pairs = arena.arguments(low.term()).iter().zip(arena.arguments(high.term()));
                pairs.flat_map(|(&a, &b)| [[a.into(), b.into()], [b.into(), a.into()]]).collect()
            }
            Reason::Instance(instance) => instance.premises.clone(),
        }
    }

    /// Proves pairs that are in the order.
    pub fn prove(&self, proof: &mut Builder, goals: &[[Signed; 2]], meter: &mut Meter) -> Result<Vec<Fact>, Stop> {
        let mut graph = self.graph(proof.arena());
        let mut facts = vec![None::<Fact>; self.edges.len()];
        let mut chains: HashMap<[Signed; 2], Fact> = HashMap::new();
        // Edges under way, each with the paths of its premises. The goals are the premises of the last.
        let mut open: Vec<(usize, Option<Vec<Path>>)> = vec![(self.edges.len(), None)];
        while let Some((edge, paths)) = open.pop() {
            if facts.get(edge).is_some_and(Option::is_some) {
                continue;
            }
            let Some(paths) = paths else {
                let wanted = if edge < facts.len() { self.premises(proof.arena(), edge) } else { goals.to_vec() };
                let mut paths = Vec::new();
                for pair in wanted {
                    let ends = pair.map(|end| vertex(proof.arena(), end));
                    let path = (!chains.contains_key(&pair)).then(|| self.path(&mut graph, ends, edge, &facts, meter));
                    paths.push((pair, path.transpose()?.unwrap_or_default()));
                }
                let needed: Vec<_> = paths.iter().flat_map(|path| &path.1).map(|link| (link.0, None)).collect();
                open.push((edge, Some(paths)));
                open.extend(needed);
                continue;
            };
            let chain = |(pair, path): &Path| {
                let links = path.iter().rev().filter_map(|&(edge, flipped)| Some(facts[edge]?.flipped_if(flipped)));
                *chains.entry(*pair).or_insert_with(|| along(proof, *pair, &Vec::from_iter(links)))
            };
            let premises: Vec<_> = paths.iter().map(chain).collect();
            let Some(([low, high], reason)) = self.edges.get(edge) else { return Ok(premises) };
            facts[edge] = Some(match reason {
                Reason::Given(fact) => *fact,
                Reason::Part | Reason::Join | Reason::Clash(_) => proof.join(*low, *high, &premises),
                Reason::Congruence => proof.congruence(*low, *high, premises.as_chunks().0)[0],
                Reason::Instance(instance) => {
                    proof.instance(&instance.source, &instance.values, instance.part, &premises)
                }
            });
        }
        Ok(Vec::new())
    }
}
