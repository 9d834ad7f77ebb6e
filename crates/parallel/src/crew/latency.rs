//! How long a cache line takes from one core to another, and how much work it then pays to share.
//!
//! Cores that share a cache pass a line in some tens of nanoseconds. Those on different dies or sockets take several
//! times as long, and a host may move a virtual machine's cores at any time. So the crew measures it as it goes. That
//! decides only which thread does some work, and never what comes out.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use crossbeam_utils::CachePadded;

/// The nanoseconds, with those of the clock itself, up to which the usual grain suits.
const NEAR: usize = 64;
/// Beyond this many times that, a larger grain would only leave wide phases to one thread.
const FAR: usize = 4;

/// A running mean, in nanoseconds. Only the coordinator uses it, so every access is relaxed.
pub(super) struct Latency(CachePadded<AtomicUsize>);

impl Latency {
    pub fn new() -> Self {
        Self(AtomicUsize::new(NEAR).into())
    }

    /// Times a `write` to a line that the helpers are watching.
    pub fn measure(&self, write: impl FnOnce()) {
        let start = Instant::now();
        write();
        self.note(start.elapsed().as_nanos().try_into().unwrap_or(usize::MAX));
    }

    fn note(&self, nanoseconds: usize) {
        let mean = self.0.load(Relaxed);
        // A write that has had to wake a helper takes far longer, and says nothing.
        let sample = nanoseconds.min(2 * mean).clamp(NEAR / 2, 2 * FAR * NEAR);
        self.0.store((7 * mean + sample) / 8, Relaxed);
    }

    /// What becomes of a `grain` for so many `workers`. It grows with the square of the latency, because a phase then costs
    /// more to start, and each of its items gains less. For two workers it grows with the cube: they can at best halve a
    /// phase, and the phases after it must fetch what the other has written.
    pub fn scale(&self, grain: usize, workers: usize) -> usize {
        let latency = self.0.load(Relaxed).clamp(NEAR, FAR * NEAR);
        grain * latency.pow(2) / NEAR.pow(2) * (2 * latency / workers).max(NEAR) / NEAR
    }
}

#[cfg(all(test, not(preflow_loom)))]
mod tests {
    use super::*;

    #[test]
    fn the_grain_follows_the_latency_but_not_one_stall() {
        let latency = Latency::new();
        let settle_at = |nanoseconds| {
            (0..64).for_each(|_| latency.note(nanoseconds));
            [2, 64].map(|workers| latency.scale(64, workers))
        };
        assert_eq!([settle_at(0), settle_at(usize::MAX), settle_at(40)], [[64, 64], [4096, 1024], [64, 64]]);
        latency.note(1_000_000);
        assert_eq!(latency.scale(64, 2), 64);
    }
}
