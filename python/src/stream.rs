//! A listing as an iterator.

use crate::errors::raised;
use crate::model::Model;
use crate::worker::{spawn, wait};
use crossbeam_channel::{Receiver, Sender, unbounded};
use ortho::{Cancel, Error, Listing, Options, Structure};
use pyo3::prelude::*;

/// `None` is the end of the listing.
type Batch = Result<Option<Vec<Structure>>, Error>;

/// A listing that works only while somebody waits for its next structure.
#[pyclass(module = "ortho._native")]
pub struct Stream {
    demands: Sender<()>,
    batches: Receiver<Batch>,
    cancel: Cancel,
    at_hand: std::vec::IntoIter<Structure>,
    /// How it ended. A listing that was cut short must never look complete, so its error is raised again.
    end: Option<Result<(), Error>>,
}

impl Stream {
    pub fn new(listing: Listing) -> PyResult<Self> {
        let ((demands, demanded), (sender, batches), cancel) = (unbounded(), unbounded(), Cancel::default());
        let mut options = Options::default();
        options.cancel = cancel.clone();
        spawn(move || {
            let mut hand_over = |batch| {
                _ = sender.send(Ok(Some(batch)));
                _ = demanded.recv();
            };
            if demanded.recv().is_ok() {
                let end = listing.run(&options, &mut hand_over);
                _ = sender.send(end.map(|()| None));
            }
        })?;
        Ok(Self { demands, batches, cancel, at_hand: Default::default(), end: None })
    }
}

#[pymethods]
impl Stream {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python) -> PyResult<Option<Model>> {
        loop {
            if let Some(structure) = self.at_hand.next() {
                return Ok(Some(Model(structure)));
            }
            if let Some(end) = self.end.clone() {
                return end.map(|()| None).map_err(raised);
            }
            _ = self.demands.send(());
            let interrupted = |_: &PyErr| self.end = Some(Err(Error::Limit("this listing was interrupted".into())));
            match wait(py, &self.batches, &self.cancel).inspect_err(interrupted)? {
                Ok(Some(batch)) => self.at_hand = batch.into_iter(),
                end => self.end = Some(end.map(drop)),
            }
        }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}
