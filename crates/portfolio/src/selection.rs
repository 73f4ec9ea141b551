//! Axiom selection. Where there are thousands of axioms, even reading them into a search takes long, so the goal is
//! first tried from those that are nearest to it. Each part of a conjunction counts as an axiom.

use hashbrown::HashMap;
use ortho_check::format::Certificate;
use ortho_evidence::{Excerpt, widened};
use ortho_logic::{Clause, Formula, Node, Problem};
use ortho_superposition::relevance::{FAR, distances};
use ortho_support::meter::{Meter, Stop};

/// With fewer axioms, the searches start in a few milliseconds, and saturation orders them by itself.
const MANY: usize = 2000;
/// The axioms of each attempt. An attempt is made only if it takes at most a quarter of all.
const SIZES: [usize; 3] = [32, 256, 2048];
/// The work of an attempt for each axiom of the problem, which is about what one start on all of them takes.
const ATTEMPT_WORK: u64 = 10_000;
const ATTEMPT_LIMIT: u64 = 500_000_000;
/// The work of finding the symbols of one axiom.
const READING_WORK: usize = 500;

pub struct Selection<'a> {
    problem: &'a Problem,
    /// The axioms that the goal calls in, the nearest first.
    nearest: Vec<Excerpt>,
    total: usize,
}

fn excerpts(problem: &Problem) -> Vec<Excerpt> {
    let parts = |(axiom, clause): (usize, &Clause)| {
        let count = match &clause.claim {
            Formula::And(parts) if clause.hypotheses.is_empty() => parts.len(),
            _ => 0,
        };
        (0..count.max(1)).map(move |part| Excerpt { axiom, part: (count > 0).then_some(part) })
    };
    problem.axioms.iter().enumerate().flat_map(parts).collect()
}

impl<'a> Selection<'a> {
    /// There is none for a problem with few axioms.
    pub fn new(problem: &'a Problem, meter: &mut Meter) -> Result<Option<Self>, Stop> {
        let (excerpts, arena, mut numbers) = (excerpts(problem), &problem.arena, HashMap::new());
        if excerpts.len() < MANY {
            return Ok(None);
        }
        let mut sets = Vec::new();
        for clause in excerpts.iter().map(|excerpt| excerpt.clause(problem)).chain([problem.goal.clone()]) {
            meter.spend(READING_WORK)?;
            let applications =
                arena.subterms(clause.terms()).into_iter().filter(|&term| matches!(arena.node(term), Node::Op(..)));
            let atoms = clause.formulas().flat_map(Formula::atoms);
            let predicates =
                atoms.filter_map(|atom| if let Formula::Holds(name, _) = atom { Some(&**name) } else { None });
            let number = |name: &str| {
                let next = numbers.len();
                *numbers.entry_ref(name).or_insert(next)
            };
            let mut set = Vec::from_iter(applications.map(|term| arena.name_of(term)).chain(predicates).map(number));
            set.sort_unstable();
            set.dedup();
            sets.push(set);
        }
        let numbers: HashMap<String, usize> = numbers;
        let (total, goal) = (excerpts.len(), &sets[excerpts.len()]);
        let distances = distances(&sets, |place| place == total, numbers.len());
        let mut places = Vec::from_iter((0..total).filter(|&place| distances[place] < FAR));
        let strangers = |place: usize| sets[place].iter().filter(|symbol| goal.binary_search(symbol).is_err()).count();
        places.sort_by_cached_key(|&place| (distances[place], strangers(place)));
        Ok(Some(Self { problem, nearest: places.into_iter().map(|place| excerpts[place]).collect(), total }))
    }

    /// A certificate for the whole problem, not yet checked. `prove` gets a smaller problem and its work.
    pub fn prove(&self, prove: impl Fn(Problem, u64) -> Option<Certificate>) -> Option<Certificate> {
        let mut sizes = Vec::from_iter(
            SIZES.into_iter().filter(|size| 4 * size <= self.total).map(|size| size.min(self.nearest.len())),
        );
        sizes.dedup();
        sizes.into_iter().find_map(|size| {
            let (Problem { theory, arena, goal, .. }, chosen) = (self.problem, &self.nearest[..size]);
            let axioms = Vec::from_iter(chosen.iter().map(|excerpt| excerpt.clause(self.problem)));
            let work = ATTEMPT_LIMIT.min(ATTEMPT_WORK * self.total as u64);
            Some(widened(prove(Problem::extract(*theory, arena, &axioms, goal), work)?, chosen, self.problem))
        })
    }
}
