//! Chooses few witnesses that still give the whole table, and finds chains of proofs among them.

use crate::laws::{Laws, Witness};
use crate::specimen::Specimen;
use crate::table::Table;
use hashbrown::{HashMap, HashSet};
use ortho_support::bits::{self, members};
use std::collections::{BTreeSet, VecDeque};

/// A premise, a conclusion, and the position of the proof, unless the implication is evident.
pub type Edge = (usize, usize, Option<usize>);

pub fn edges(laws: &Laws, witnesses: &[Witness]) -> Vec<Edge> {
    let evident = laws.evident().into_iter().map(|(premise, conclusion)| (premise, conclusion, None));
    let proofs = witnesses.iter().enumerate().filter(|(_, witness)| witness.is_proof);
    let edge = |(place, proof): (usize, &Witness)| {
        (proof.premises.first().copied().unwrap_or(laws.len()), proof.conclusions[0], Some(place))
    };
    evident.chain(proofs.map(edge)).collect()
}

/// For each law that can be reached from the roots, the last edge of a shortest path to it.
pub fn tree(edges: impl Iterator<Item = Edge>, roots: impl Iterator<Item = usize>) -> HashMap<usize, Edge> {
    let mut leaving = HashMap::<_, Vec<_>>::new();
    edges.for_each(|edge| leaving.entry(edge.0).or_default().push(edge));
    let (mut queue, mut tree) = (VecDeque::from_iter(roots), HashMap::new());
    let mut seen = HashSet::<_>::from_iter(queue.iter().copied());
    while let Some(law) = queue.pop_front() {
        for edge in leaving.remove(&law).into_iter().flatten().filter(|edge| seen.insert(edge.1)) {
            tree.insert(edge.1, edge);
            queue.push_back(edge.1);
        }
    }
    tree
}

/// The positions of the proofs that lead to and from the first law of each class, and of one for each cover.
fn needed_proofs(edges: &[Edge], leader: &[usize], covers: &HashSet<(usize, usize)>) -> HashSet<usize> {
    let inner = || edges.iter().copied().filter(|edge| leader[edge.0] == leader[edge.1]);
    let roots = || (0..leader.len()).filter(|&law| leader[law] == law);
    let trees = [tree(inner(), roots()), tree(inner().map(|(from, to, proof)| (to, from, proof)), roots())];
    let mut uncovered = covers.clone();
    let between = edges.iter().copied().filter(|edge| uncovered.remove(&(leader[edge.0], leader[edge.1])));
    trees.into_iter().flat_map(HashMap::into_values).chain(between).filter_map(|edge| edge.2).collect()
}

/// The refuted pairs of classes that follow from no other: they have no stronger premise and no weaker conclusion.
fn critical_pairs(table: &Table, covers: &HashSet<(usize, usize)>) -> HashSet<(usize, usize)> {
    let (mut above, mut below) = (vec![Vec::new(); table.len() + 1], vec![Vec::new(); table.len() + 1]);
    for &(stronger, weaker) in covers {
        above[weaker].push(stronger);
        below[stronger].push(weaker);
    }
    let (leaders, mut critical) = (bits::set_of(table.len() + 1, table.leaders()), HashSet::new());
    for premise in table.leaders() {
        let mut own = table.refuted(premise).to_vec();
        bits::intersect_with(&mut own, &leaders);
        for &stronger in &above[premise] {
            own.iter_mut().zip(table.refuted(stronger)).for_each(|(word, inherited)| *word &= !inherited);
        }
        let is_weakest = |&conclusion: &usize| below[conclusion].iter().all(|&weaker| !table.refutes(premise, weaker));
        critical.extend(members(&own).filter(is_weakest).map(|conclusion| (premise, conclusion)));
    }
    critical
}

/// The proofs that are needed, and then a greedy choice of models, each cut down to the laws that it is needed for.
pub fn reduced(laws: &Laws, table: &Table, witnesses: Vec<Witness>) -> Vec<Witness> {
    let leader = Vec::from_iter((0..=table.len()).map(|law| table.leader(law)));
    let covers = table.leaders().flat_map(|law| table.covers(law).into_iter().map(move |cover| (law, cover))).collect();
    let (proofs, mut critical) =
        (needed_proofs(&edges(laws, &witnesses), &leader, &covers), critical_pairs(table, &covers));
    let (mut kept, mut models) = (Vec::new(), Vec::new());
    for (place, witness) in witnesses.into_iter().enumerate() {
        match witness.is_proof {
            true => kept.extend(proofs.contains(&place).then_some(witness)),
            false => models.push(witness),
        }
    }
    let settled = |model: &Witness, critical: &HashSet<_>| {
        let premises = model.premises.iter().copied().chain([table.len()]);
        let pairs = premises.flat_map(|premise| model.conclusions.iter().map(move |&conclusion| (premise, conclusion)));
        Vec::from_iter(pairs.filter(|pair| critical.contains(&(leader[pair.0], leader[pair.1]))))
    };
    models.sort_by_cached_key(|model| std::cmp::Reverse(settled(model, &critical).len()));
    for model in models {
        let mut pairs = settled(&model, &critical);
        pairs.retain(|pair| critical.remove(&(leader[pair.0], leader[pair.1])));
        let (mut premises, conclusions): (BTreeSet<_>, BTreeSet<_>) = pairs.into_iter().unzip();
        premises.remove(&table.len());
        if conclusions.is_empty() {
            continue;
        }
        let is_smaller =
            model.is_whole && premises.len() + conclusions.len() < model.premises.len() + model.conclusions.len();
        let [premises, conclusions] = [premises, conclusions].map(Vec::from_iter);
        let cut = is_smaller.then(|| Specimen::of_witness(laws, &model)?.separate(laws, &premises, &conclusions));
        kept.push(cut.flatten().unwrap_or(model));
    }
    kept
}
