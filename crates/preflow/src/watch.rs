//! Time limits, cancelling and progress.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use preflow_core::fold::Fold;
use preflow_core::scale::Unit;
use preflow_core::{Counters, Layout, Monitor, Preflow};

use crate::trace::{Tracer, Tracing};
use crate::warm::Saver;
use crate::{Amount, Bounds, Error};

/// A report takes a pass over the vertices, so reports are at least this far apart.
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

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

pub(crate) type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

/// What may stop a solve, and who hears of it.
#[derive(Clone, Default)]
pub(crate) struct Limits {
    pub time: Option<Duration>,
    pub deadline: Option<Instant>,
    pub cancel: Option<CancelHandle>,
    pub observer: Option<Observer>,
    pub tracer: Option<Arc<dyn Tracer>>,
}

/// Applies [`Limits`] to one solve.
pub(crate) struct Watch<'a> {
    limits: &'a Limits,
    start: Instant,
    fold: Fold,
    unit: Unit,
    /// The units at which the solve may stop, and the work at which to look next.
    goal: Option<(i128, u64)>,
    next_report: Duration,
    /// The work at which a goal, and the time at which an observer, next gets the flow of a copy.
    next_copy: (u64, Duration),
    pub saver: Option<Saver<'a>>,
    /// Whether the solve goes on from a checkpoint.
    pub is_resumed: bool,
    pub tracing: Option<Tracing<'a>>,
    /// Why the solve has failed.
    pub verdict: Option<Error>,
}

impl<'a> Watch<'a> {
    pub fn new(limits: &'a Limits, start: Instant, fold: Fold, unit: Unit, goal: Option<Amount>) -> Self {
        let goal = goal.map(|goal| (unit.at_least(goal), 0));
        Self {
            limits,
            start,
            fold,
            unit,
            goal,
            next_report: Duration::ZERO,
            next_copy: (1, 10 * REPORT_INTERVAL),
            saver: None,
            is_resumed: false,
            tracing: None,
            verdict: None,
        }
    }

    /// The kind of error that would stop the solve now, if any.
    pub fn stop(&self) -> Option<fn(Bounds) -> Error> {
        let Limits { time, deadline, cancel, .. } = self.limits;
        if cancel.as_ref().is_some_and(CancelHandle::is_cancelled) {
            return Some(Error::Cancelled);
        }
        let is_late = time.is_some_and(|limit| self.start.elapsed() >= limit)
            || deadline.is_some_and(|deadline| Instant::now() >= deadline);
        is_late.then_some(Error::TimeLimit)
    }

    /// The units that have got through, and whether they meet the goal.
    pub fn delivered<L: Layout>(&self, preflow: &Preflow<'_, L>) -> (i128, bool) {
        let (units, _) = self.fold.bounds(preflow.vertices);
        (units, self.goal.is_some_and(|(goal, _)| units >= goal))
    }

    fn bounds<L: Layout>(&self, preflow: &Preflow<'_, L>) -> Bounds {
        self.unit.bounds(self.fold.bounds(preflow.vertices))
    }
}

impl<L: Layout> Monitor<L> for Watch<'_> {
    fn check(&mut self, preflow: &Preflow<'_, L>, active: usize) -> ControlFlow<()> {
        // A look takes a pass over the vertices, so it waits for as much work.
        if let Some((_, due)) = self.goal.as_mut().filter(|(_, due)| preflow.counters.work >= *due) {
            *due = preflow.counters.work + preflow.vertices.count() as u64;
            if self.delivered(preflow).1 {
                return ControlFlow::Break(());
            }
        }
        if let Some(observer) = &self.limits.observer
            && let elapsed = self.start.elapsed()
            && elapsed >= self.next_report
        {
            let Counters {
                saturating_pushes, nonsaturating_pushes, relabels, global_relabels, highest, ..
            } = preflow.counters;
            let (bounds, highest_height) = (self.bounds(preflow), highest as usize);
            observer(&Progress {
                elapsed,
                bounds,
                active,
                saturating_pushes,
                nonsaturating_pushes,
                relabels,
                global_relabels,
                highest_height,
            });
            self.next_report = self.start.elapsed() + REPORT_INTERVAL;
        }
        let verdict = self.stop();
        if let Some(saver) = self.saver.as_mut().filter(|saver| verdict.is_some() || saver.is_due()) {
            saver.save(preflow, self.fold.clamp);
        }
        self.verdict = verdict.map(|verdict| verdict(self.bounds(preflow)));
        if verdict.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// The intervals double, so that the copies stay few. Where a goal stops the solve must not depend on a clock.
    fn wants_flow(&mut self, work: u64) -> bool {
        let elapsed = self.start.elapsed();
        let is_due = match self.goal {
            Some(_) => work >= self.next_copy.0,
            None => self.limits.observer.is_some() && elapsed >= self.next_copy.1,
        };
        if is_due {
            self.next_copy = (2 * work + 1, 2 * elapsed);
        }
        is_due || self.stop().is_some() || self.saver.as_ref().is_some_and(Saver::is_due)
    }
}
