//! Searches for a chain again: the cheapest path through its terms and the smallest ones near them.

use super::chain::{Chain, Given, Ground, Grounds, Link};
use super::draft::Draft;
use super::forms::{Form, Head, SIZE_LIMIT};
use super::moves::{GivenSet, Moves, RESIDUATION, Sense};
use hashbrown::{HashMap, HashSet};
use ortho_support::meter::{Meter, Stop};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The cost of a line, beside 1 for each node of its term and this for each thing that it cites.
const LINE: u32 = 100;
const CITATION: u32 = 8;
/// In the choice of the next term to expand, a move away from the chain counts as this many nodes.
const DISTANCE: u32 = 3;
/// One search expands no more terms, since it compares all pairs of them.
const EXPANSION_LIMIT: usize = 700;
const EDGE_WORK: usize = 150;

#[derive(Clone, Copy)]
enum Origin {
    /// The link at this position of the old chains.
    Old(usize),
    Move(Option<&'static str>, GivenSet),
}

#[derive(Clone, Copy)]
struct Edge {
    to: Form,
    is_equal: bool,
    why: Origin,
}

#[derive(Default)]
struct TermGraph(HashMap<Form, Vec<Edge>>);

impl TermGraph {
    fn add(&mut self, from: Form, to: Form, is_equal: bool, why: Origin) {
        self.0.entry(from).or_default().push(Edge { to, is_equal, why });
        if is_equal {
            self.0.entry(to).or_default().push(Edge { to: from, is_equal, why });
        }
    }

    /// By Dijkstra's algorithm. An edge without a cost is closed.
    fn path(&self, [from, to]: [Form; 2], cost: impl Fn(&Edge) -> Option<u32>) -> Option<Vec<Edge>> {
        let (mut best, mut queue) =
            (HashMap::<_, _>::from([(from, (0, None))]), BinaryHeap::from([Reverse((0u32, from))]));
        while let Some(Reverse((sofar, at))) = queue.pop().filter(|next| next.0.1 != to) {
            for edge in self.0.get(&at).into_iter().flatten().filter(|_| best[&at].0 == sofar).collect::<Vec<_>>() {
                let Some(total) = cost(edge).map(|cost| sofar.saturating_add(cost)) else { continue };
                if best.get(&edge.to).is_none_or(|known| total < known.0) {
                    best.insert(edge.to, (total, Some((at, *edge))));
                    queue.push(Reverse((total, edge.to)));
                }
            }
        }
        let back = std::iter::successors(best.get(&to)?.1, |(at, _)| best[at].1);
        let mut edges: Vec<_> = back.map(|step| step.1).collect();
        edges.reverse();
        Some(edges)
    }
}

impl Draft {
    /// For each claim, the lines that citing it from one of `targets` adds to the proof; or `None` if it rests on them.
    fn prices(&mut self, targets: &[usize]) -> Vec<Option<u32>> {
        let (order, mut uses) = (self.reached(0..self.claims.len(), &[]), vec![0; self.claims.len()]);
        self.forms.work += 200 * order.len();
        self.reached(targets.iter().copied(), &[])
            .iter()
            .flat_map(|&claim| self.claims[claim].cited())
            .for_each(|claim| uses[claim] += 1);
        let others = self.results.concat().into_iter().filter(|claim| !targets.contains(claim));
        let (paid, mut prices) =
            (HashSet::<_>::from_iter(self.reached(others, targets)), vec![None; self.claims.len()]);
        for claim in order.into_iter().filter(|claim| !targets.contains(claim)) {
            let chain = &self.claims[claim];
            let whole = chain
                .cited()
                .try_fold(LINE * chain.links.len() as u32, |sum: u32, cited| Some(sum.saturating_add(prices[cited]?)));
            prices[claim] = whole.map(|whole| if paid.contains(&claim) { 0 } else { whole / uses[claim].max(1) });
        }
        prices
    }

    /// The relations that a search may apply: the hypotheses, what the old links cite, and then the smallest.
    fn choose(&mut self, old: &[&Link], price: &impl Fn(&Grounds) -> Option<u32>) -> Vec<Given> {
        let claims = self.needed().into_iter().map(|claim| {
            let (chain, grounds) = (&self.claims[claim], [Ground::Claim(claim)].into());
            Given { low: chain.from, high: chain.end(), is_equal: chain.is_equal(), grounds }
        });
        let mut givens: Vec<_> =
            self.givens.iter().cloned().chain(claims).filter(|given| price(&given.grounds).is_some()).collect();
        self.forms.work += 500 * givens.len();
        givens.sort_by_cached_key(|given| {
            let is_hypothesis = given.grounds.iter().all(|ground| matches!(ground, Ground::Hypothesis(_)));
            let is_cited = old.iter().any(|link| link.grounds == given.grounds);
            (!is_hypothesis, !is_cited, self.forms.size(given.low) + self.forms.size(given.high))
        });
        let mut seen = HashSet::new();
        givens.retain(|given| given.low != given.high && seen.insert((given.low, given.high, given.is_equal)));
        givens.truncate(GivenSet::BITS as usize);
        givens
    }

    /// A chain with the ends of the first of these claims, which may be two directions of an equation.
    pub(super) fn search(
        &mut self,
        targets: &[usize],
        is_equal: bool,
        effort: usize,
        meter: &mut Meter,
    ) -> Result<Option<Chain>, Stop> {
        let chains: Vec<_> = targets.iter().map(|&claim| self.claims[claim].clone()).collect();
        self.explore(targets, [chains[0].from, chains[0].end()], &chains, is_equal, effort, meter)
    }

    /// For `x <= y -> z`, a link by residuation, with a new claim `x * y <= z`.
    pub(super) fn residuated(&mut self, claim: usize, effort: usize, meter: &mut Meter) -> Result<Option<Chain>, Stop> {
        let (from, to) = (self.claims[claim].from, self.claims[claim].end());
        let [mut low, mut high] = [from, to];
        while let (Head::Residuum, &[antecedent, rest]) = (self.forms.head(high), &self.forms.parts(high)[..]) {
            (low, high) = (self.forms.make(Head::Product, &[low, antecedent]), rest);
        }
        let found = if high == to { None } else { self.explore(&[claim], [low, high], &[], false, effort, meter)? };
        Ok(found.map(|chain| {
            let cited = (chain.reasoned().count() > 0).then(|| Ground::Claim(self.claim(chain)));
            Chain::single(from, to, false, cited.into_iter().chain([Ground::Law(RESIDUATION)]).collect())
        }))
    }

    fn explore(
        &mut self,
        targets: &[usize],
        ends: [Form; 2],
        chains: &[Chain],
        is_equal: bool,
        effort: usize,
        meter: &mut Meter,
    ) -> Result<Option<Chain>, Stop> {
        let lines: usize =
            self.reached(targets.iter().copied(), &[]).iter().map(|&claim| self.claims[claim].links.len()).sum();
        if lines <= 1 && targets.len() == 1 {
            return Ok(None);
        }
        let (prices, old) = (self.prices(targets), Vec::from_iter(chains.iter().flat_map(|chain| &chain.links)));
        let price = |grounds: &Grounds| {
            let each = |ground: &Ground| if let Ground::Claim(claim) = ground { prices[*claim] } else { Some(0) };
            grounds
                .iter()
                .try_fold(0u32, |sum, ground| Some(sum.saturating_add(CITATION).saturating_add(each(ground)?)))
        };
        let (givens, mut graph) = (self.choose(&old, &price), TermGraph::default());
        let starts = chains.iter().flat_map(|chain| chain.terms().take(chain.links.len()));
        starts
            .zip(&old)
            .enumerate()
            .for_each(|(place, (from, link))| graph.add(from, link.to, link.is_equal, Origin::Old(place)));
        let cited = |index| givens.iter().position(|given| given.grounds == [Ground::Hypothesis(index)].into());
        let pairs: Vec<_> =
            self.commuting.iter().filter_map(|&(pair, index)| Some((pair, 1 << cited(index)?))).collect();
        let seeds = chains.iter().flat_map(Chain::terms).flat_map(|term| [(term, true), (term, false)]);
        let seeds = seeds
            .filter(|&(term, is_rising)| term != ends[usize::from(is_rising)])
            .chain([(ends[0], true), (ends[1], false)]);
        let seeds: Vec<_> = seeds.map(|(term, is_rising)| (term, is_rising || is_equal)).collect();
        let expansions = (effort * lines).min(EXPANSION_LIMIT);
        // The work that is left is shared, so that one search leaves some for the others.
        let mut moves = Moves::new(&mut self.forms, &givens, &pairs);
        meter.turn(effort as u64 * TURN, |meter| grow(&mut graph, &mut moves, &seeds, is_equal, expansions, meter))?;

        let members = |cited: GivenSet| {
            givens.iter().enumerate().filter(move |given| cited >> given.0 & 1 == 1).map(|given| given.1)
        };
        let given_prices: Vec<_> = givens.iter().map(|given| price(&given.grounds).unwrap_or(0)).collect();
        let cost = |edge: &Edge| {
            let cited = match edge.why {
                _ if is_equal && !edge.is_equal => return None,
                Origin::Old(place) => price(&old[place].grounds)?,
                Origin::Move(law, cited) => {
                    let places = ortho_support::bits::ones(cited);
                    places
                        .fold(CITATION * u32::from(law.is_some()), |sum, place| sum.saturating_add(given_prices[place]))
                }
            };
            Some(cited.saturating_add(LINE + self.forms.size(edge.to)))
        };
        let link = |edge: Edge| {
            let grounds = match edge.why {
                Origin::Old(place) => old[place].grounds.clone(),
                Origin::Move(law, cited) => {
                    members(cited).flat_map(|given| given.grounds.iter().copied()).chain(law.map(Ground::Law)).collect()
                }
            };
            Link { to: edge.to, is_equal: edge.is_equal, grounds }
        };
        Ok(graph.path(ends, cost).map(|edges| Chain { from: ends[0], links: edges.into_iter().map(link).collect() }))
    }
}

/// The most work of one search, for each unit of effort.
const TURN: u64 = 1_000_000;

/// Adds the moves of the smallest terms that can be reached from the seeds: upwards from a rising one, and downwards
/// from another. For an equation, only equal terms are reached.
fn grow(
    graph: &mut TermGraph,
    moves: &mut Moves,
    seeds: &[(Form, bool)],
    is_equal: bool,
    expansions: usize,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let mut seen: HashSet<_> = seeds.iter().copied().collect();
    let mut queue: BinaryHeap<_> = seen.iter().map(|&seed| Reverse((moves.forms.size(seed.0), 0, seed))).collect();
    let mut expanded: [Vec<Form>; 2] = Default::default();
    while let Some(Reverse((_, distance, (term, is_rising)))) = queue.pop() {
        for &other in expanded[usize::from(!is_rising)].iter().filter(|&&other| other != term) {
            let [low, high] = if is_rising { [term, other] } else { [other, term] };
            if moves.forms.le(low, high) {
                graph.add(low, high, false, Origin::Move(None, 0));
            }
        }
        expanded[usize::from(is_rising)].push(term);
        let wanted = if is_rising { Sense::Up } else { Sense::Down };
        for found in
            moves.of(term).iter().filter(|found| found.sense == Sense::Equal || (found.sense == wanted && !is_equal))
        {
            let ([low, high], size) =
                (if is_rising { [term, found.to] } else { [found.to, term] }, moves.forms.size(found.to));
            graph.add(low, high, found.sense == Sense::Equal, Origin::Move(found.law, found.cited));
            moves.forms.work += EDGE_WORK;
            if size <= SIZE_LIMIT && seen.insert((found.to, is_rising)) {
                queue.push(Reverse((size + DISTANCE * (distance + 1), distance + 1, (found.to, is_rising))));
            }
        }
        meter.spend(std::mem::take(&mut moves.forms.work))?;
        if expanded[0].len() + expanded[1].len() >= expansions {
            break;
        }
    }
    Ok(())
}
