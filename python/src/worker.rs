//! Work on a separate thread, while the caller waits without the interpreter's lock and looks out for Ctrl-C.
//!
//! Python handles signals only on its main thread and between bytecodes, so the work cannot stay on that thread.

use crate::errors::raised;
use crossbeam_channel::{Receiver, RecvTimeoutError, bounded};
use ortho::{Cancel, Error};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::time::Duration;

/// The time between two looks for a signal. A person notices no shorter delay.
const LOOK_EVERY: Duration = Duration::from_millis(50);
/// That of a main thread, on which the command does the same work.
const STACK: usize = 8 << 20;

pub fn spawn(work: impl FnOnce() + Send + 'static) -> PyResult<()> {
    Ok(std::thread::Builder::new().name("ortho".into()).stack_size(STACK).spawn(work).map(drop)?)
}

/// The next message. If a signal's handler raises, the work is cancelled.
pub fn wait<T: Send>(py: Python, messages: &Receiver<T>, cancel: &Cancel) -> PyResult<T> {
    loop {
        py.check_signals().inspect_err(|_| cancel.cancel())?;
        match py.detach(|| messages.recv_timeout(LOOK_EVERY)) {
            Ok(message) => return Ok(message),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("a fault in ortho ended the work; standard error has the cause"));
            }
        }
    }
}

pub fn run<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(Cancel) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let ((sender, result), cancel) = (bounded(1), Cancel::default());
    let token = cancel.clone();
    spawn(move || drop(sender.send(work(token))))?;
    wait(py, &result, &cancel)?.map_err(raised)
}
