//! All goals of a document, on several threads, with the answers in the order of the file.

use super::{Answer, Library, Limits, Verdict};
use ortho_evidence::Lemma;
use ortho_support::parallel;
use ortho_syntax::Role;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

pub struct Batch<'a> {
    pub library: &'a Library,
    pub limits: &'a Limits,
    pub jobs: usize,
    /// Whether earlier goals serve as lemmas without being named.
    pub automatic_lemmas: bool,
}

/// Makes sure that nobody waits for ever for a statement whose thread panicked.
struct Slot<'a>(&'a OnceLock<Option<Arc<Lemma>>>);

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        self.0.get_or_init(|| None);
    }
}

impl Batch<'_> {
    /// The positions of the statements that get a verdict.
    pub fn goals(&self) -> impl Iterator<Item = usize> {
        self.library
            .document
            .statements
            .iter()
            .enumerate()
            .filter(|(_, statement)| statement.role != Role::Term)
            .map(|(index, _)| index)
    }

    /// Applies `finish` to each answer on its own thread, and hands the results to `sink`.
    pub fn run<R: Send, E>(
        &self,
        finish: impl Fn(usize, Answer) -> R + Sync,
        mut sink: impl FnMut(R) -> Result<(), E>,
    ) -> Result<(), E> {
        let statements = &self.library.document.statements;
        let proofs: Vec<OnceLock<Option<Arc<Lemma>>>> = statements.iter().map(|_| OnceLock::new()).collect();
        let named: hashbrown::HashSet<_> = statements.iter().flat_map(|statement| &statement.using).collect();
        let (goals, finished) = (self.goals().collect::<Vec<_>>(), AtomicUsize::new(0));
        let work = |index: usize| {
            // The last goals of a file share the cores that the others have left.
            let threads = self.jobs / (goals.len() - finished.load(Ordering::Relaxed)).max(1);
            let limits = &Limits { threads: threads.max(1), ..self.limits.clone() };
            let slot = Slot(&proofs[index]);
            let lemmas = || self.library.lemmas(index, self.automatic_lemmas, |earlier| proofs[earlier].wait().clone());
            let mut answer = self.library.solve(index, &lemmas, limits);
            finished.fetch_add(1, Ordering::Relaxed);
            match &mut answer.verdict {
                Verdict::Proved(lemma) if self.automatic_lemmas || named.contains(&index) => {
                    drop(slot.0.set(Some(lemma.clone())))
                }
                Verdict::Unknown(unknown) => {
                    for &lemma in statements[index]
                        .using
                        .iter()
                        .filter(|&&lemma| proofs[lemma].wait().is_none() || !self.library.serves(lemma, index))
                    {
                        let name = &statements[lemma].clause.name;
                        unknown.clauses.push(format!("`{name}` was not used, as it is not proved under these axioms"));
                    }
                }
                _ => {}
            }
            drop(slot);
            finish(index, answer)
        };
        parallel::ordered(goals.iter().copied(), self.jobs, work, |result| {
            sink(result).inspect_err(|_| self.limits.cancel.cancel())
        })
    }
}
