//! What a solve did, counted so that the same input gives the same numbers on any machine.

use std::ops::AddAssign;

use super::Height;

/// Counts of operations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counters {
    /// Synchronous sweeps.
    pub sweeps: u64,
    /// Pushes that closed their arc.
    pub saturating_pushes: u64,
    /// Pushes that left their arc open.
    pub nonsaturating_pushes: u64,
    /// Relabels of a single vertex.
    pub relabels: u64,
    /// Empty levels that cut some vertex off.
    pub gaps: u64,
    /// Global relabels.
    pub global_relabels: u64,
    /// The greatest height of a vertex that was not cut off.
    pub highest: Height,
    /// Arcs scanned by pushes and relabels, roughly. Every decision to change course reads this
    /// and never a clock.
    pub work: u64,
}

impl Counters {
    /// All pushes.
    pub fn pushes(&self) -> u64 {
        self.saturating_pushes + self.nonsaturating_pushes
    }

    /// Counts one push.
    #[inline(always)]
    pub fn push(&mut self, saturating: bool) {
        self.saturating_pushes += u64::from(saturating);
        self.nonsaturating_pushes += u64::from(!saturating);
    }
}

impl AddAssign for Counters {
    fn add_assign(&mut self, other: Self) {
        self.sweeps += other.sweeps;
        self.saturating_pushes += other.saturating_pushes;
        self.nonsaturating_pushes += other.nonsaturating_pushes;
        self.relabels += other.relabels;
        self.gaps += other.gaps;
        self.global_relabels += other.global_relabels;
        self.highest = self.highest.max(other.highest);
        self.work += other.work;
    }
}
