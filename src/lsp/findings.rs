//! What the searches have found, and which of it is a statement's verdict at its place in a file.
//!
//! `ortho prove` gives a hard goal some earlier goals as lemmas, so one statement may have different verdicts in
//! different places. An answer that needed no lemmas holds everywhere. Any other holds where the same lemmas are
//! chosen. Choosing is slow, so a search does it, and the result is kept under a hash of all that it was chosen from.

use super::snapshot::{Key, Snapshot};
use hashbrown::{HashMap, HashSet};
use ortho_evidence::Lemma;
use ortho_portfolio::{Answer, Verdict};
use ortho_syntax::Role;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

/// Verdicts of statements that have gone are kept for a while: they return with a paste or an undo.
const RETIRED: usize = 500;
/// The places of one statement that are remembered across an edit.
const PLACES: usize = 8;

/// Stands for the goals that a statement's lemmas are chosen from, and their proofs.
pub type Context = u64;
/// Stands for a proof: its statement, and the lemmas that its search was given.
pub type ProofId = u64;

fn hash(content: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    hasher.finish()
}

#[derive(Clone)]
pub struct Finding {
    pub answer: Arc<Answer>,
    /// The lemmas that the search was given, or `None` if the answer does not depend on them.
    pub lemmas: Option<Arc<[ProofId]>>,
}

impl Finding {
    pub fn proof(&self, key: Key) -> Option<(ProofId, &Arc<Lemma>)> {
        let Verdict::Proved(lemma) = &self.answer.verdict else { return None };
        Some((hash((key, &self.lemmas)), lemma))
    }

    fn is_unknown(&self) -> bool {
        self.answer.verdict.certificate().is_none()
    }
}

struct Placed {
    uri: String,
    context: Context,
    finding: Finding,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Stage {
    #[default]
    Quick,
    Background,
    Settled,
}

#[derive(Default)]
pub struct Entry {
    pub stage: Stage,
    /// How often the user has asked for ten times the time.
    pub extensions: u32,
    /// The answer that holds everywhere. Before it is settled, a countermodel that may yet get smaller.
    pub general: Option<Finding>,
    /// The oldest first.
    placed: Vec<Placed>,
    /// The last edit after which it was in a document.
    seen: u64,
}

impl Entry {
    pub fn placed(&self) -> impl Iterator<Item = &Finding> {
        self.placed.iter().map(|placed| &placed.finding)
    }

    /// Takes the result of a background search.
    pub fn record(&mut self, uri: String, context: Context, finding: Finding) {
        if finding.is_unknown() && self.general.is_some() {
            self.stage = Stage::Settled;
        } else if finding.lemmas.is_none() {
            (self.stage, self.general, self.placed) = (Stage::Settled, Some(finding), Vec::new());
        } else {
            self.placed.push(Placed { uri, context, finding });
        }
    }

    /// Forgets each unknown verdict. False if there is nothing to search for again.
    pub fn reopen(&mut self) -> bool {
        self.placed.retain(|placed| !placed.finding.is_unknown());
        if self.general.take_if(|finding| finding.is_unknown()).is_some() {
            self.stage = Stage::Background;
        }
        self.stage == Stage::Background
    }
}

/// How it stands with a statement at its place.
#[derive(Default)]
pub struct Standing {
    pub context: Context,
    /// What to show. While a search is due, the document's last finding, if all its lemmas are still there.
    pub finding: Option<Finding>,
    /// Whether a background search is due.
    pub is_due: bool,
}

#[derive(Default)]
pub struct Findings {
    pub entries: HashMap<Key, Entry>,
    edits: u64,
}

impl Findings {
    /// Notes an edit after which these are the documents, and forgets what has long been in none.
    pub fn update(&mut self, open: &[Arc<Snapshot>]) {
        self.edits += 1;
        for key in open.iter().flat_map(|snapshot| snapshot.goals().map(|(index, _)| snapshot.keys[index])) {
            let entry = self.entries.entry(key).or_default();
            entry.seen = self.edits;
            entry.placed.drain(..entry.placed.len().saturating_sub(PLACES));
        }
        let mut retired: Vec<_> =
            self.entries.values().map(|entry| entry.seen).filter(|&seen| seen != self.edits).collect();
        if let Some(excess) = retired.len().checked_sub(2 * RETIRED).map(|excess| excess + RETIRED) {
            let cut = *retired.select_nth_unstable(excess).1;
            self.entries.retain(|_, entry| entry.seen >= cut);
        }
    }

    pub fn is_present(&self, key: Key) -> bool {
        self.entries.get(&key).is_some_and(|entry| entry.seen == self.edits)
    }

    /// One for each statement. With `automatic`, any earlier goal may be a lemma.
    pub fn standings(&self, snapshot: &Snapshot, automatic: bool) -> Vec<Standing> {
        let automatic = automatic && snapshot.foreign.is_none();
        let (mut standings, mut proofs) = (Vec::new(), Vec::<Option<ProofId>>::new());
        let (mut earlier, mut proved) = (0, HashSet::new());
        for (statement, &key) in snapshot.document().statements.iter().zip(&snapshot.keys) {
            let standing = self.entries.get(&key).map_or_else(Standing::default, |entry| {
                if entry.stage != Stage::Background {
                    return Standing { finding: entry.general.clone(), ..Standing::default() };
                }
                let named: Vec<_> = statement.using.iter().map(|&lemma| proofs[lemma]).collect();
                let context = hash((automatic.then_some(earlier), &named));
                let is_there = |id: &ProofId| if automatic { proved.contains(id) } else { named.contains(&Some(*id)) };
                let stands = |placed: &&Placed| {
                    placed.uri == snapshot.uri && placed.finding.lemmas.iter().flat_map(|ids| ids.iter()).all(is_there)
                };
                let exact = entry.placed.iter().find(|placed| placed.context == context);
                let shown = exact.or_else(|| entry.placed.iter().rfind(stands)).map(|placed| &placed.finding);
                Standing { context, finding: shown.or(entry.general.as_ref()).cloned(), is_due: exact.is_none() }
            });
            let proof = standing.finding.as_ref().and_then(|finding| Some(finding.proof(key)?.0));
            if statement.role == Role::Goal {
                earlier = hash((earlier, key, proof));
                proved.extend(proof);
            }
            proofs.push(proof);
            standings.push(standing);
        }
        standings
    }
}
