//! What is known of each ordered pair of laws, with all that follows by transitivity.

use crate::laws::{Laws, Witness};
use ortho_support::bits::{self, Matrix, members, union_with};

/// It has one more row and column than there are laws, for the empty law. That holds in every model of the axioms.
#[derive(Clone)]
pub struct Table {
    /// Row `a` has the laws that `a` is proved to imply, and so `a` itself.
    weaker: Matrix,
    /// Its transpose.
    stronger: Matrix,
    /// Row `a` has the laws that `a` is shown not to imply.
    refuted: Matrix,
    /// The first law of each class of equivalent ones.
    leaders: Vec<u64>,
}

/// The place of one law among the others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Standing {
    pub first_equivalent: usize,
    /// The first laws of the next weaker classes, if it is the first of its own.
    pub covers: Vec<usize>,
    /// The laws that it is neither proved nor shown not to imply.
    pub unknown: Vec<usize>,
}

impl Table {
    pub fn new(laws: &Laws) -> Self {
        let size = laws.len() + 1;
        let mut weaker = Matrix::new(size);
        (0..size).for_each(|law| [law, laws.len()].into_iter().for_each(|implied| weaker.set(law, implied)));
        let (stronger, refuted) = (weaker.transposed(), Matrix::new(size));
        let mut table = Self { weaker, stronger, refuted, leaders: bits::set_of(size, 0..size) };
        laws.evident().into_iter().for_each(|(premise, conclusion)| _ = table.prove(premise, conclusion));
        table
    }

    /// The number of laws, which is also the position of the empty one.
    pub fn len(&self) -> usize {
        self.weaker.size() - 1
    }

    pub fn implies(&self, premise: usize, conclusion: usize) -> bool {
        self.weaker.get(premise, conclusion)
    }

    pub fn refutes(&self, premise: usize, conclusion: usize) -> bool {
        self.refuted.get(premise, conclusion)
    }

    pub fn is_open(&self, premise: usize, conclusion: usize) -> bool {
        !self.implies(premise, conclusion) && !self.refutes(premise, conclusion)
    }

    pub(crate) fn weaker(&self, law: usize) -> &[u64] {
        self.weaker.row(law)
    }

    pub(crate) fn stronger(&self, law: usize) -> &[u64] {
        self.stronger.row(law)
    }

    pub(crate) fn refuted(&self, law: usize) -> &[u64] {
        self.refuted.row(law)
    }

    /// The first law of each class.
    pub fn leaders(&self) -> impl Iterator<Item = usize> + Clone {
        members(&self.leaders).filter(|&law| law < self.len())
    }

    /// The laws that are proved equivalent to this one, in order. The empty law may be the last.
    pub fn class(&self, law: usize) -> impl Iterator<Item = usize> {
        let both = self.weaker(law).iter().zip(self.stronger(law)).map(|(weaker, stronger)| weaker & stronger);
        both.enumerate().flat_map(|(index, word)| bits::ones(word).map(move |bit| 64 * index + bit))
    }

    pub fn leader(&self, law: usize) -> usize {
        self.class(law).next().unwrap_or(law)
    }

    /// The conclusions that are open for this premise.
    pub(crate) fn open(&self, premise: usize) -> Vec<u64> {
        let known = self.weaker(premise).iter().zip(self.refuted(premise));
        let mut open = Vec::from_iter(known.map(|(weaker, refuted)| !(weaker | refuted)));
        open.last_mut().into_iter().for_each(|last| *last &= bits::first(self.len() % 64));
        open
    }

    /// The same, one by one.
    pub fn open_pairs(&self, premise: usize) -> impl Iterator<Item = usize> + use<> {
        Vec::from_iter(members(&self.open(premise))).into_iter()
    }

    /// Of those, the first of each class.
    pub(crate) fn open_leaders(&self, premise: usize) -> Vec<u64> {
        let mut open = self.open(premise);
        bits::intersect_with(&mut open, &self.leaders);
        open
    }

    /// The number of pairs that are open.
    pub fn unknown(&self) -> usize {
        (0..self.len()).map(|premise| bits::count(&self.open(premise))).sum()
    }

    /// The number of pairs of different laws in which the first implies the second.
    pub fn proved(&self) -> usize {
        (0..self.len()).map(|premise| bits::count(self.weaker(premise)) - 2).sum()
    }

    /// The first laws of the next weaker classes. The empty law may be one.
    pub(crate) fn covers(&self, law: usize) -> Vec<usize> {
        let below = self.weaker(law).iter().zip(self.stronger(law)).zip(&self.leaders);
        let mut covers = Vec::from_iter(below.map(|((weaker, stronger), leaders)| weaker & !stronger & leaders));
        for next in Vec::from_iter(members(&covers)) {
            if bits::contains(&covers, next) {
                covers.iter_mut().zip(self.weaker(next)).for_each(|(word, implied)| *word &= !implied);
                bits::insert(&mut covers, next);
            }
        }
        members(&covers).collect()
    }

    pub fn standing(&self, law: usize) -> Standing {
        let first_equivalent = self.leader(law);
        let mut covers = if first_equivalent == law { self.covers(law) } else { Vec::new() };
        covers.retain(|&cover| cover < self.len());
        Standing { first_equivalent, covers, unknown: self.open_pairs(law).collect() }
    }

    /// Whether it told something new.
    pub fn add(&mut self, Witness { is_proof, premises, conclusions, .. }: &Witness) -> bool {
        if *is_proof {
            return self.prove(premises.first().copied().unwrap_or(self.len()), conclusions[0]);
        }
        let union = |matrix: &Matrix, laws: &[usize]| {
            let mut all = bits::set_of(matrix.size(), []);
            laws.iter().for_each(|&law| union_with(&mut all, matrix.row(law)));
            all
        };
        let (mut holding, failing) = (union(&self.weaker, premises), union(&self.stronger, conclusions));
        union_with(&mut holding, self.weaker(self.len()));
        members(&holding).fold(false, |is_new, law| {
            let was_known = bits::is_subset(&failing, self.refuted(law));
            union_with(self.refuted.row_mut(law), &failing);
            is_new || !was_known
        })
    }

    fn prove(&mut self, premise: usize, conclusion: usize) -> bool {
        if self.implies(premise, conclusion) {
            return false;
        }
        let [above, below, refuted] =
            [self.stronger(premise), self.weaker(conclusion), self.refuted(premise)].map(<[u64]>::to_vec);
        for law in members(&above) {
            if !self.implies(law, conclusion) {
                union_with(self.weaker.row_mut(law), &below);
            }
        }
        // A model of the premise is one of all that follows from it.
        for law in members(&below) {
            if !self.stronger.get(law, premise) {
                union_with(self.stronger.row_mut(law), &above);
                union_with(self.refuted.row_mut(law), &refuted);
            }
        }
        // Where the conclusion fails, so does all that implies it.
        for law in 0..=self.len() {
            if self.refutes(law, conclusion) && !self.refutes(law, premise) {
                union_with(self.refuted.row_mut(law), &above);
            }
        }
        for law in Vec::from_iter(self.class(premise).skip(1)) {
            bits::remove(&mut self.leaders, law);
        }
        true
    }
}
