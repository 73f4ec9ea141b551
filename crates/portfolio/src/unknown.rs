//! Why a statement has no verdict: what was tried, and which limits ended it.

use crate::limits::Limits;
use ortho_support::joined;
use ortho_support::meter::Stop;
use ortho_support::search::Attempt;

/// Its `Display` is for people. Code asks its methods.
#[derive(Clone, Debug, Default)]
pub struct Unknown {
    attempts: Vec<Attempt>,
    stops: Vec<Stop>,
    /// What it says, part by part.
    pub clauses: Vec<String>,
}

/// The attempts as a list in words. Of those with one topic, the one that got furthest speaks for all.
pub fn in_words(attempts: &[Attempt]) -> String {
    let mut told: Vec<&Attempt> = Vec::new();
    for attempt in attempts.iter().filter(|attempt| !attempt.words.is_empty()) {
        match told.iter_mut().find(|known| known.topic == attempt.topic) {
            Some(known) if known.extent < attempt.extent => *known = attempt,
            Some(_) => {}
            None => told.push(attempt),
        }
    }
    joined(told.iter().map(|attempt| &attempt.words), "; ")
}

impl Unknown {
    pub(crate) fn new(attempts: Vec<Attempt>, mut stops: Vec<Stop>, limits: &Limits) -> Self {
        stops.extend(attempts.iter().any(|attempt| attempt.lacked_memory).then_some(Stop::Memory));
        let tried = Some(in_words(&attempts)).filter(|words| !words.is_empty());
        let reached =
            [Stop::Memory, Stop::Time, Stop::Work, Stop::Cancelled].into_iter().filter(|stop| stops.contains(stop));
        let ending = match stops.is_empty() {
            true => "no higher limit extends these searches".into(),
            false => joined(reached.map(|stop| limits.explain(stop)), ", and "),
        };
        let clauses = vec![format!("tried {}", tried.as_deref().unwrap_or("the first procedures")), ending];
        Self { attempts, stops, clauses }
    }

    /// For a verdict that something other than the search has withdrawn.
    pub fn because(cause: String) -> Self {
        Self { clauses: vec![cause], ..Self::default() }
    }

    /// Whether this limit ended one of the searches.
    pub fn reached(&self, stop: Stop) -> bool {
        self.stops.contains(&stop)
    }

    /// Whether a saturation has shown that there is no proof, though no model was found to certify it.
    pub fn is_saturated(&self) -> bool {
        self.attempts.iter().any(|attempt| attempt.is_saturated)
    }
}

impl std::fmt::Display for Unknown {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.clauses.join("; "))
    }
}
