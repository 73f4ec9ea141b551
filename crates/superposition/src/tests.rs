//! Property tests of the flatterm algorithms, against textbook definitions on trees.

use crate::flat::{self, BANK, Cell, Substitution, TRUE, Unifier};
use crate::index::{DiscriminationTree, Fingerprint, FingerprintIndex};
use crate::ordering::{Guard, TermOrdering};
use crate::rewrite::{Rules, Scratch};
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

/// The arities of the function symbols, which are numbered from `FIRST`.
const ARITIES: [usize; 6] = [0, 0, 1, 2, 2, 3];
const FIRST: usize = TRUE + 1;
const SYMBOLS: usize = FIRST + ARITIES.len();

#[derive(Clone, Debug, PartialEq, Eq)]
struct Tree(usize, Vec<Tree>);

type Bindings = BTreeMap<usize, Tree>;

fn variable(number: usize) -> Tree {
    Tree(number, Vec::new())
}

impl Tree {
    fn random(random: &mut Rng, depth: usize, variables: usize) -> Self {
        let is_leaf = depth == 0 || random.u8(..4) == 0;
        if is_leaf && variables > 0 && random.u8(..4) > 0 {
            return variable(random.usize(..variables));
        }
        let symbol = random.usize(if is_leaf { 0..2 } else { 2..ARITIES.len() });
        Self(FIRST + symbol, (0..ARITIES[symbol]).map(|_| Self::random(random, depth - 1, variables)).collect())
    }

    fn of(cells: &[Cell]) -> Self {
        Self(cells[0].symbol(), flat::arguments(cells).map(Self::of).collect())
    }

    fn cells(&self) -> Vec<Cell> {
        self.subterms().iter().map(|term| Cell::new(term.0, term.subterms().len())).collect()
    }

    fn is_variable(&self) -> bool {
        self.0 < FIRST
    }

    /// The term itself and all its subterms, in prefix order.
    fn subterms(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.1.iter().flat_map(Self::subterms)).collect()
    }

    fn count(&self, symbol: usize) -> usize {
        self.subterms().iter().filter(|term| term.0 == symbol).count()
    }

    fn under(&self, bindings: &Bindings) -> Self {
        let rebuilt = || Self(self.0, self.1.iter().map(|argument| argument.under(bindings)).collect());
        bindings.get(&self.0).cloned().unwrap_or_else(rebuilt)
    }

    fn matches(&self, term: &Self, bindings: &mut Bindings) -> bool {
        match self.is_variable() {
            true => bindings.entry(self.0).or_insert_with(|| term.clone()) == term,
            false => self.0 == term.0 && self.1.iter().zip(&term.1).all(|(a, b)| a.matches(b, bindings)),
        }
    }

    fn generalises(&self, term: &Self) -> bool {
        self.matches(term, &mut Bindings::new())
    }

    /// The term with its variables in the upper bank.
    fn apart(&self) -> Self {
        self.under(&(0..BANK).map(|x| (x, variable(x + BANK))).collect())
    }

    /// The value in a structure of two elements, where each symbol's table is the bits of a byte.
    fn value(&self, tables: &[u8; 6], assignment: u8) -> u8 {
        let cell = self.1.iter().fold(0, |cell, argument| 2 * cell + argument.value(tables, assignment));
        if self.is_variable() { assignment >> self.0 & 1 } else { tables[self.0 - FIRST] >> cell & 1 }
    }
}

fn random_bindings(random: &mut Rng, variables: usize) -> Bindings {
    (0..4).map(|x| (x, Tree::random(random, 2, variables))).collect()
}

/// Robinson's algorithm, which applies each binding at once. It returns the most general common instance.
fn common_instance(mut s: Tree, mut t: Tree) -> Option<Tree> {
    loop {
        let Some((a, b)) = s.subterms().into_iter().zip(t.subterms()).find(|(a, b)| a.0 != b.0) else { return Some(s) };
        let (x, value) = if a.is_variable() { (a, b) } else { (b, a) };
        let bindings = (x.is_variable() && value.count(x.0) == 0).then(|| Bindings::from([(x.0, value.clone())]))?;
        (s, t) = (s.under(&bindings), t.under(&bindings));
    }
}

fn random_ordering(random: &mut Rng) -> TermOrdering {
    let mut precedence: Vec<_> = (0..SYMBOLS as u32).collect();
    // The first constant stays the least term.
    random.shuffle(&mut precedence[FIRST + 1..]);
    let mut weights = vec![1; SYMBOLS];
    weights[FIRST + 1..].fill_with(|| random.u8(1..4));
    if random.bool() {
        (weights[FIRST + 2], precedence[FIRST + 2]) = (0, SYMBOLS as u32);
    }
    weights.truncate(if random.bool() { SYMBOLS } else { 0 });
    TermOrdering { is_lpo: random.bool(), precedence, weights, orders_variables: false }
}

/// KBO and LPO as Baader and Nipkow define them.
fn is_greater(ordering: &TermOrdering, s: &Tree, t: &Tree) -> bool {
    if s.is_variable() || t.is_variable() {
        return s != t && t.is_variable() && s.count(t.0) > 0;
    }
    let wins_at_root = || match s.1.iter().zip(&t.1).find(|(a, b)| a != b) {
        Some((a, b)) if s.0 == t.0 => is_greater(ordering, a, b),
        _ => ordering.precedence[s.0] > ordering.precedence[t.0],
    };
    if ordering.is_lpo {
        return s.1.iter().any(|argument| argument == t || is_greater(ordering, argument, t))
            || (wins_at_root() && t.1.iter().all(|argument| is_greater(ordering, s, argument)));
    }
    let [heavy, light] = [s, t].map(|term| {
        term.subterms()
            .iter()
            .map(|part| ordering.weights.get(part.0).map_or(1, |&weight| u32::from(weight)))
            .sum::<u32>()
    });
    (0..4).all(|x| s.count(x) >= t.count(x)) && (heavy > light || (heavy == light && wins_at_root()))
}

#[test]
fn orderings_are_the_textbook_reduction_orderings() {
    let (random, mut chains) = (&mut Rng::with_seed(1), 0);
    for _ in 0..5000 {
        let ordering = random_ordering(random);
        let greater = |s: &Tree, t: &Tree| ordering.greater(&s.cells(), &t.cells());
        let [s, t, u] = [3, 2, 2].map(|depth| Tree::random(random, depth, 2));
        assert_eq!(greater(&s, &t), is_greater(&ordering, &s, &t), "{s:?} {t:?}");
        assert_eq!(greater(&t, &u), is_greater(&ordering, &t, &u), "{t:?} {u:?}");
        assert!(!greater(&s, &s), "irreflexive: {s:?}");
        assert!(s.subterms()[1..].iter().all(|part| greater(&s, part)), "subterm property: {s:?}");
        if greater(&s, &t) && greater(&t, &u) {
            chains += 1;
            assert!(greater(&s, &u), "transitive: {s:?} {t:?} {u:?}");
        }
        let bindings = random_bindings(random, 3);
        assert!(!greater(&t, &u) || greater(&t.under(&bindings), &u.under(&bindings)), "stable: {t:?} {u:?}");
        let bindings = random_bindings(random, 0);
        let [t, u] = [t, u].map(|term| term.under(&bindings));
        assert!(t == u || greater(&t, &u) != greater(&u, &t), "total on ground terms: {t:?} {u:?}");
    }
    assert!(chains > 200, "{chains}");
}

#[test]
fn a_comparison_under_ordered_variables_holds_in_each_instance_with_that_order() {
    let random = &mut Rng::with_seed(2);
    for _ in 0..5000 {
        let mut ordering = TermOrdering { orders_variables: true, ..random_ordering(random) };
        let [s, t] = [2, 2].map(|depth| Tree::random(random, depth, 3));
        let is_claimed = ordering.greater(&s.cells(), &t.cells());
        ordering.orders_variables = false;
        let mut values = [(); 3].map(|()| Tree::random(random, 2, 0));
        values.sort_by(|a, b| is_greater(&ordering, a, b).cmp(&is_greater(&ordering, b, a)));
        if is_claimed && values[0] != values[1] && values[1] != values[2] {
            let bindings = (0..).zip(values).collect();
            assert!(is_greater(&ordering, &s.under(&bindings), &t.under(&bindings)), "{s:?} {t:?} {bindings:?}");
        }
    }
}

#[test]
fn the_guard_of_a_permutative_equation_agrees_with_the_ordering() {
    fn product(random: &mut Rng, variables: &[usize]) -> Tree {
        let Some(split) = random.choice(1..variables.len()) else { return variable(variables[0]) };
        Tree(FIRST + 3, vec![product(random, &variables[..split]), product(random, &variables[split..])])
    }
    let (random, mut pairs) = (&mut Rng::with_seed(3), 0);
    for _ in 0..5000 {
        let (ordering, mut variables) = (random_ordering(random), Vec::from_iter(0..random.usize(2..=4)));
        let left = product(random, &variables);
        random.shuffle(&mut variables);
        let (right, values) = (product(random, &variables), random_bindings(random, 0));
        if let Guard::Pair(x, y) = ordering.guard(&left.cells(), &right.cells())
            && values[&x] != values[&y]
        {
            pairs += 1;
            let expected = is_greater(&ordering, &left.under(&values), &right.under(&values));
            assert_eq!(is_greater(&ordering, &values[&x], &values[&y]), expected, "{left:?} {right:?} {values:?}");
        }
    }
    assert!(pairs > 500, "{pairs}");
}

#[test]
fn matching_finds_the_substitution_exactly_if_there_is_one() {
    let random = &mut Rng::with_seed(4);
    for _ in 0..5000 {
        let [pattern, other] = [2, 2].map(|depth| Tree::random(random, depth, 3));
        let term = if random.bool() { &pattern } else { &other }.under(&random_bindings(random, 3));
        let (cells, mut substitution) = (term.cells(), Substitution::default());
        assert_eq!(substitution.extend(&pattern.cells(), &cells), pattern.generalises(&term), "{pattern:?} {term:?}");
        if pattern.generalises(&term) {
            let mut instance = Vec::new();
            flat::instantiate(&pattern.cells(), &|x| substitution.value(x).unwrap(), &mut instance);
            assert_eq!(instance, cells);
        }
    }
}

#[test]
fn unifiers_are_sound_and_most_general() {
    let (random, mut unified) = (&mut Rng::with_seed(5), 0);
    for _ in 0..10_000 {
        let ([s, t], shift) = ([2, 3].map(|depth| Tree::random(random, depth, 3)), BANK * random.usize(..2));
        let expected = common_instance(s.clone(), if shift == 0 { t.clone() } else { t.apart() });
        let (cells, mut unifier) = ([s.cells(), t.cells()], Unifier::new());
        // An earlier call must leave no trace.
        unifier.unify((&cells[1], 0), (&cells[1], BANK));
        let terms = [(&cells[0][..], 0), (&cells[1][..], shift)];
        assert_eq!(unifier.unify(terms[0], terms[1]), expected.is_some(), "{s:?} {t:?}");
        let Some(expected) = expected else { continue };
        let [left, right] = terms.map(|term| {
            let mut instance = Vec::new();
            unifier.apply(term, &mut instance);
            Tree::of(&instance)
        });
        assert!(left == right && left.generalises(&expected) && expected.generalises(&left), "{s:?} {t:?}");
        unified += usize::from(!s.is_variable() && !t.is_variable());
    }
    assert!(unified > 200, "{unified}");
}

#[test]
fn the_discrimination_tree_retrieves_exactly_the_generalisations() {
    let random = &mut Rng::with_seed(6);
    for _ in 0..20 {
        let (mut index, mut stored) = (DiscriminationTree::new(SYMBOLS), BTreeMap::<u32, Vec<Cell>>::new());
        for number in 0..200 {
            let mut pattern = Tree::random(random, 2, 3).cells();
            flat::renumber(&mut pattern);
            index.insert(&pattern, number, random.bool());
            let query = Tree::of(&pattern).under(&random_bindings(random, 2));
            stored.insert(number, pattern);
            if let Some((entry, pattern)) = stored.remove_entry(&random.u32(..=number)) {
                index.remove(&pattern, entry);
            }
            let (cells, mut found) = (query.cells(), Vec::new());
            index.find(&cells, &mut [0; _], &mut 0, &mut |entry, places| {
                let mut instance = Vec::new();
                flat::instantiate(&stored[&entry], &|x| flat::subterm(&cells, places[x].into()), &mut instance);
                assert_eq!(instance, cells);
                found.push(entry);
                false
            });
            found.sort_unstable();
            let scanned = stored.keys().copied().filter(|entry| Tree::of(&stored[entry]).generalises(&query));
            assert_eq!(found, Vec::from_iter(scanned), "{query:?}");
        }
    }
}

#[test]
fn the_fingerprint_index_misses_no_unifiable_term_and_no_instance() {
    let (random, mut index) = (&mut Rng::with_seed(7), FingerprintIndex::new(SYMBOLS));
    let stored: Vec<_> = (0..200).map(|_| Tree::random(random, 3, 3)).collect();
    stored.iter().enumerate().for_each(|(number, term)| index.insert(&term.cells(), number, 0));
    for _ in 0..100 {
        let query = Tree::random(random, 3, 3);
        let cells = query.cells();
        let [unifiable, instances] = [Fingerprint::may_unify, Fingerprint::may_match].map(|fits| {
            let mut found = BTreeSet::new();
            index.retrieve(&cells, fits, |occurrence| _ = found.insert(occurrence.clause as usize));
            found
        });
        for (number, term) in stored.iter().enumerate() {
            assert!(unifiable.contains(&number) || common_instance(query.clone(), term.apart()).is_none());
            assert!(instances.contains(&number) || !query.generalises(term), "{query:?} {term:?}");
        }
    }
}

#[test]
fn normal_forms_are_irreducible_and_equal_in_a_model_of_the_rules() {
    let (random, least, mut steps) = (&mut Rng::with_seed(8), Tree(FIRST, Vec::new()), 0);
    for _ in 0..150 {
        let tables = [(); 6].map(|()| random.u8(..));
        let is_true = |s: &Tree, t: &Tree| (0..8).all(|values| s.value(&tables, values) == t.value(&tables, values));
        let (mut rules, mut equations) = (Rules::new(random_ordering(random), Some([least.cells()[0]])), Vec::new());
        while equations.len() < 12 {
            let [s, t] = [2, 2].map(|depth| Tree::random(random, depth, 3));
            if s != t && is_true(&s, &t) && !is_greater(&rules.order, &t, &s) {
                rules.insert(equations.len(), [&s.cells(), &t.cells()], false);
                equations.push([s, t]);
            }
        }
        for _ in 0..20 {
            let (term, mut cells, mut scratch) = (Tree::random(random, 4, 3), Vec::new(), Scratch::new());
            scratch.trace = Some(Vec::new());
            rules.normalise(&term.cells(), &mut cells, &mut scratch);
            let normal = Tree::of(&cells);
            assert!(is_true(&term, &normal), "{term:?} {normal:?}");
            assert!(term == normal || is_greater(&rules.order, &term, &normal), "{term:?} {normal:?}");
            let rewrites = scratch.trace.into_iter().flatten().filter_map(|step| step.rewrite).inspect(|_| steps += 1);
            assert_eq!(rewrites.fold(term.cells(), |old, (at, new)| flat::replaced(&old, at, &new)), cells);
            for (left, right) in equations.iter().flat_map(|[s, t]| [(s, t), (t, s)]) {
                for part in normal.subterms().into_iter().filter(|part| !part.is_variable()) {
                    let mut bindings = Bindings::new();
                    if left.matches(part, &mut bindings) {
                        (0..3).for_each(|x| _ = bindings.entry(x).or_insert_with(|| least.clone()));
                        assert!(!is_greater(&rules.order, part, &right.under(&bindings)), "{part:?} by {left:?}");
                    }
                }
            }
        }
    }
    assert!(steps > 2000, "{steps}");
}
