//! Threads that sleep until there is a job.

use crossbeam_channel::{Sender, unbounded};

pub struct Pool(Sender<Box<dyn FnOnce() + Send>>);

impl Pool {
    pub fn new(threads: usize) -> Self {
        let (sender, jobs) = unbounded::<Box<dyn FnOnce() + Send>>();
        for jobs in vec![jobs; threads] {
            std::thread::spawn(move || jobs.into_iter().for_each(|job| job()));
        }
        Self(sender)
    }

    /// Hands the result to `done`, or `None` if the work panicked.
    pub fn run<T>(&self, work: impl FnOnce() -> T + Send + 'static, done: impl FnOnce(Option<T>) + Send + 'static) {
        let _ = self.0.send(Box::new(move || done(std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).ok())));
    }
}
