//! Closure systems given by implications, and partial assignments to their elements, which Wild calls rows.
//!
//! Wild's principle of exclusion splits a row on one element. Here each split is followed by unit propagation. The
//! implications are Horn clauses, so every row without a conflict contains a closed set.

use ortho_support::meter::{Meter, Stop};

/// `premises -> conclusion`, where the conclusion is not a premise.
pub(super) struct Implication {
    pub premises: Vec<u32>,
    pub conclusion: u32,
}

impl Implication {
    pub fn elements(&self) -> impl Iterator<Item = u32> {
        self.premises.iter().copied().chain([self.conclusion])
    }
}

pub struct System {
    pub(super) clauses: Vec<Implication>,
    /// For each element, the clauses that mention it.
    pub(super) uses: Vec<Vec<u32>>,
}

/// Open elements that clauses tie together, and those clauses.
#[derive(Default)]
pub(super) struct Component {
    pub elements: Vec<u32>,
    pub clauses: Vec<u32>,
    /// The element to split on.
    pub pivot: u32,
}

pub(super) struct Row<'a> {
    pub system: &'a System,
    pub values: Vec<Option<bool>>,
    /// The decided elements, in order.
    trail: Vec<u32>,
    /// The search that last reached each element and each clause.
    reached: [Vec<u64>; 2],
    searches: u64,
    work: usize,
}

impl System {
    pub fn new(size: usize, implications: impl IntoIterator<Item = (Vec<usize>, Vec<usize>)>) -> Self {
        let (mut system, mut seen) =
            (Self { clauses: Vec::new(), uses: vec![Vec::new(); size] }, hashbrown::HashSet::new());
        for (premises, conclusions) in implications {
            let mut premises: Vec<_> = premises.into_iter().map(|element| element as u32).collect();
            premises.sort_unstable();
            premises.dedup();
            for conclusion in conclusions.into_iter().map(|element| element as u32) {
                if premises.binary_search(&conclusion).is_err() && seen.insert((premises.clone(), conclusion)) {
                    let clause = Implication { premises: premises.clone(), conclusion };
                    let number = system.clauses.len() as u32;
                    clause.elements().for_each(|element| system.uses[element as usize].push(number));
                    system.clauses.push(clause);
                }
            }
        }
        system
    }

    pub fn size(&self) -> usize {
        self.uses.len()
    }

    /// The least closed set that contains `set`.
    pub fn close(&self, set: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut row = Row::new(self);
        for element in set {
            row.decide(element as u32, true);
        }
        row.members()
    }

    /// Visits the closed sets in lexicographic order, each after polynomial work.
    pub fn sets<E: From<Stop>>(
        &self,
        meter: &mut Meter,
        mut visit: impl FnMut(&[usize]) -> Result<(), E>,
    ) -> Result<(), E> {
        let first_open = |row: &mut Row| row.values.iter().position(Option::is_none).map(|element| element as u32);
        Row::new(self).split(meter, |row| {
            first_open(row).map_or_else(|| visit(&row.members()).map(|()| None), |pivot| Ok(Some(pivot)))
        })
    }
}

impl<'a> Row<'a> {
    pub fn new(system: &'a System) -> Self {
        let reached = [system.size(), system.clauses.len()].map(|length| vec![0; length]);
        let mut row =
            Self { system, values: vec![None; system.size()], trail: Vec::new(), reached, searches: 0, work: 0 };
        for fact in system.clauses.iter().filter(|clause| clause.premises.is_empty()) {
            row.decide(fact.conclusion, true);
        }
        row
    }

    fn members(&self) -> Vec<usize> {
        (0..self.values.len()).filter(|&element| self.values[element] == Some(true)).collect()
    }

    pub fn value(&self, element: u32) -> Option<bool> {
        self.values[element as usize]
    }

    fn is_satisfied(&self, clause: &Implication) -> bool {
        self.value(clause.conclusion) == Some(true)
            || clause.premises.iter().any(|&premise| self.value(premise) == Some(false))
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|element| self.values[element as usize] = None);
    }

    pub fn pay(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        meter.spend(std::mem::take(&mut self.work))
    }

    /// Puts an element in or leaves it out, with all that follows. False if no closed set fits.
    pub fn decide(&mut self, element: u32, value: bool) -> bool {
        if let Some(known) = self.value(element) {
            return known == value;
        }
        let (system, mut next) = (self.system, self.trail.len());
        self.values[element as usize] = Some(value);
        self.trail.push(element);
        while let Some(&decided) = self.trail.get(next) {
            next += 1;
            for clause in system.uses[decided as usize].iter().map(|&clause| &system.clauses[clause as usize]) {
                self.work += 4 + clause.premises.len();
                if self.is_satisfied(clause) {
                    continue;
                }
                let mut open = clause.elements().filter(|&element| self.value(element).is_none());
                let (first, second) = (open.next(), open.next());
                drop(open);
                match (first, second) {
                    (None, _) => return false,
                    (Some(only), None) => {
                        self.values[only as usize] = Some(only == clause.conclusion);
                        self.trail.push(only);
                    }
                    _ => {}
                }
            }
        }
        true
    }

    /// The open ones of `elements` that are in no clause, and the components of the others.
    pub fn components(&mut self, elements: impl IntoIterator<Item = u32>) -> (usize, Vec<Component>) {
        let (system, mut free, mut components) = (self.system, 0, Vec::new());
        self.searches += 1;
        let first_visit = |reached: &mut [u64], index: u32, search: u64| {
            std::mem::replace(&mut reached[index as usize], search) != search
        };
        let (mut component, mut scores) = (Component::default(), Vec::new());
        for start in elements {
            if self.value(start).is_some() || !first_visit(&mut self.reached[0], start, self.searches) {
                continue;
            }
            component.elements.push(start);
            scores.clear();
            while let Some(&element) = component.elements.get(scores.len()) {
                let mut sides = [1u64; 2];
                for &index in &system.uses[element as usize] {
                    let clause = &system.clauses[index as usize];
                    self.work += 4 + clause.premises.len();
                    if self.is_satisfied(clause) {
                        continue;
                    }
                    sides[usize::from(clause.conclusion == element)] += 1;
                    if first_visit(&mut self.reached[1], index, self.searches) {
                        component.clauses.push(index);
                        let is_new = |&other: &u32| {
                            self.values[other as usize].is_none()
                                && first_visit(&mut self.reached[0], other, self.searches)
                        };
                        component.elements.extend(clause.elements().filter(is_new));
                    }
                }
                scores.push(sides[0] * sides[1]);
            }
            if component.clauses.is_empty() {
                free += 1;
                component.elements.clear();
                continue;
            }
            // Among the elements that decide most, the middle one halves a chain.
            let best = scores.iter().max();
            let scored = component.elements.iter().zip(&scores);
            let mut tied = Vec::from_iter(scored.filter(|pair| Some(pair.1) == best).map(|pair| *pair.0));
            let middle = if tied.len() > 16 { tied.len() / 2 } else { 0 };
            component.pivot = *tied.select_nth_unstable(middle).1;
            self.work += 100;
            components.push(std::mem::take(&mut component));
        }
        (free, components)
    }

    /// Splits on the elements that `pivot` names, until it names none, and visits every such row.
    pub fn split<E: From<Stop>>(
        &mut self,
        meter: &mut Meter,
        mut pivot: impl FnMut(&mut Self) -> Result<Option<u32>, E>,
    ) -> Result<(), E> {
        let mut untried = Vec::new();
        loop {
            self.work += self.values.len();
            self.pay(meter)?;
            // Leaving an open element out never fails: the least closed set of the row lacks it.
            if let Some(element) = pivot(self)? {
                untried.push((self.mark(), element));
                self.decide(element, false);
                continue;
            }
            loop {
                let Some((mark, element)) = untried.pop() else { return Ok(()) };
                self.undo(mark);
                if self.decide(element, true) {
                    break;
                }
            }
        }
    }
}
