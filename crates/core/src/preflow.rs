//! The state that an engine works on, and the relabel that all engines share.

use crate::profile::Profile;
use crate::trace::{Hook, Moment};
use crate::{Counters, Height, Integer, Layout, Vertex, Vertices};

/// A residual network with valid heights. An engine can resume from any such state.
pub struct Preflow<'p, L: Layout> {
    /// The arcs.
    pub layout: &'p mut L,
    /// The heights and the excess.
    pub vertices: &'p mut Vertices<L::Excess>,
    /// What has been done so far.
    pub counters: Counters,
    /// How wide the engines' phases were.
    pub profile: Profile,
    pub(crate) hook: Option<Hook<'p, L>>,
}

impl<'p, L: Layout> Preflow<'p, L> {
    /// With counters at zero.
    pub fn new(layout: &'p mut L, vertices: &'p mut Vertices<L::Excess>) -> Self {
        Self { layout, vertices, counters: Counters::default(), profile: Profile::default(), hook: None }
    }

    /// How wide the phases of the searches were.
    pub fn search_profile(&self) -> &Profile {
        &self.vertices.search.profile
    }

    /// Lifts `v`, which has no admissible arc, as far as its open arcs allow. If that empties its
    /// level and `gaps` is set, everything above dies, and so does `v`. Returns its new height.
    #[inline(always)]
    pub fn relabel(&mut self, v: Vertex, gaps: bool) -> Height {
        let heights = &self.vertices.heights;
        let (old, new) = (heights.get(v), self.layout.relabel_alone(v, heights, &mut self.counters));
        heights.set(v, new);
        self.record_relabel(v, old, new);
        if gaps && self.is_gap(old) {
            self.close_gap(old);
            return self.vertices.heights.ceiling();
        }
        new
    }

    /// Gives each vertex the height that `height` names. They must be valid together.
    pub fn reset_heights(&mut self, height: impl Fn(&Vertices<L::Excess>, Vertex) -> Height) {
        self.trace(Moment::Turn);
        for v in 0..self.vertices.count() as Vertex {
            self.vertices.heights.set(v, height(self.vertices, v));
            self.layout.rewind(v);
        }
        self.vertices.levels.recount(&self.vertices.heights);
        self.layout.reindex(&self.vertices.heights);
        self.trace(Moment::Reset);
    }

    /// Makes the heights valid after edits, by bringing every inner vertex back to life at 0.
    pub fn revive(&mut self, terminals: &crate::Terminals) {
        let is_terminal = |v| terminals.is_source(v) || terminals.is_sink(v);
        self.reset_heights(|vertices, v| if is_terminal(v) { vertices.heights.ceiling() } else { 0 });
    }

    /// Lowers the live vertices to 1, and the deficits to 0. That is valid whatever the flow.
    pub fn flatten(&mut self) {
        self.reset_heights(|vertices, v| match vertices.heights.is_live(v) {
            true => Height::from(vertices.excess(v).get() >= L::Excess::ZERO),
            false => vertices.heights.ceiling(),
        });
    }

    /// Does the bookkeeping for a height that has been changed from `old` to `new`.
    #[inline(always)]
    pub fn record_relabel(&mut self, v: Vertex, old: Height, new: Height) {
        debug_assert!(new > old, "a relabel lifts");
        let live = (new < self.vertices.heights.ceiling()).then_some(new);
        self.vertices.levels.record(v, old, live);
        self.layout.relabelled(v, old, &self.vertices.heights);
        self.counters.relabels += 1;
        self.counters.highest = self.counters.highest.max(live.unwrap_or(0));
        self.trace(Moment::Relabel);
    }

    /// Whether no vertex stands at `level`.
    #[inline(always)]
    pub fn is_gap(&self, level: Height) -> bool {
        self.vertices.levels.is_empty(level)
    }

    /// The number of live vertices above `level`.
    pub fn population_above(&self, level: Height) -> usize {
        self.vertices.levels.above(level)
    }

    /// Kills `v`, which stands above a gap. [`close_gap`](Self::close_gap) must follow.
    pub fn bury(&mut self, v: Vertex) {
        let heights = &self.vertices.heights;
        let old = heights.get(v);
        if old < heights.ceiling() {
            heights.set(v, heights.ceiling());
            self.vertices.levels.record(v, old, None);
            self.layout.relabelled(v, old, heights);
        }
    }

    /// Kills every vertex above the empty level `gap`: a path to a deficit would have to stop there.
    #[inline(never)]
    pub fn close_gap(&mut self, gap: Height) {
        if self.vertices.levels.lift_above(gap, &self.vertices.heights) {
            self.layout.reindex(&self.vertices.heights);
            self.counters.gaps += 1;
        }
        self.trace(Moment::Gap(gap));
    }
}
