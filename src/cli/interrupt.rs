//! The signals that ask a long run to stop. The search is cancelled, so that the command can say what it has.

use ortho_support::meter::Cancel;
use signal_hook::consts::{SIGALRM, SIGINT, SIGTERM, SIGXCPU};
use signal_hook::flag;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

/// The number of the last signal.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interrupt {
    /// Ctrl-C.
    Keyboard,
    Termination,
    /// A limit on time that is set outside the process.
    Time,
}

/// From now on, the signals cancel this token. A second Ctrl-C ends the process at once.
pub fn cancel_on_signals() -> Cancel {
    let (is_stopped, is_impatient) = (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::default());
    // Where a handler cannot be set, the signal keeps its usual effect.
    _ = flag::register_conditional_default(SIGINT, is_impatient.clone());
    _ = flag::register(SIGINT, is_impatient);
    for signal in [SIGINT, SIGTERM, SIGXCPU, SIGALRM] {
        _ = flag::register_usize(signal, SIGNAL.clone(), signal as usize);
        _ = flag::register(signal, is_stopped.clone());
    }
    is_stopped.into()
}

/// What has stopped the run, if anything has.
pub fn received() -> Option<Interrupt> {
    match SIGNAL.load(Ordering::Relaxed) as i32 {
        0 => None,
        SIGINT => Some(Interrupt::Keyboard),
        SIGTERM => Some(Interrupt::Termination),
        _ => Some(Interrupt::Time),
    }
}
