//! Cancelling a solve, and hearing how far it has come.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::Bounds;

/// Stops solves from another thread. Clones are the same handle.
///
/// ```
/// use preflow::{CancelHandle, Error, Network, Solver};
///
/// let handle = CancelHandle::new();
/// let solver = Solver::new().cancel_handle(handle.clone());
/// handle.cancel();
///
/// let network = Network::from_arcs(4, [0, 1, 2], [1, 2, 3], [5, 3, 4])?;
/// let Err(Error::Cancelled(bounds)) = solver.solve(&network, 0, 3) else { panic!() };
/// assert_eq!((bounds.lower.to_i128(), bounds.upper.to_i128()), (Some(0), Some(4)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct CancelHandle(Arc<AtomicBool>);

// Relaxed: the flag carries no data, and only has to be seen soon.
impl CancelHandle {
    /// A handle that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every solve that has this handle, now and in future.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far a solve has come. See [`Solver::observer`](crate::Solver::observer).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the solve began.
    pub elapsed: Duration,
    /// What is known about the value. The two meet at the end.
    pub bounds: Bounds,
    /// The number of vertices that wait to push.
    pub active: usize,
    /// The pushes so far that filled their arc. Counts begin again when a solve has a second part.
    pub saturating_pushes: u64,
    /// Those that did not.
    pub nonsaturating_pushes: u64,
    /// The relabels so far.
    pub relabels: u64,
    /// The global relabels so far.
    pub global_relabels: u64,
    /// The greatest height so far of a vertex that was not cut off.
    pub highest_height: usize,
}
