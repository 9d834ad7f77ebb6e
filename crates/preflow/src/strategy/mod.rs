//! Which engine runs next, and why. [`choose`] is a pure function of what has been observed.
//!
//! Sweeps run first unless a sample shows a kind of network that another engine is made for, because they gain most
//! from threads. From then on progress decides:
//!
//! ```text
//! tiles ──── slow ─────────────────────────────────┐
//! sweeps ─── narrow ───────────────────────────────┤
//!    └────── stalled ─┬─ pseudoflow ── deep trees ─┴── highest-label ── over budget ── dinic
//! ibfs ───── slow ────┘
//! ```
//!
//! A [`Pace`] finds those setbacks. Both read only the state and the counters, which are the same on any number of
//! threads.

mod pace;
mod reason;
#[cfg(test)]
mod tests;

pub(crate) use pace::Pace;
pub use reason::Reason;
pub(crate) use reason::Why;

use preflow_core::Sample;
use preflow_core::layout::LayoutKind::{self, Dense, Lattice, Sparse};
use preflow_core::layout::lattice::CELLS_PER_TERMINAL;

use crate::Engine::{self, Auto, Dinic, HighestLabel, Ibfs, Parallel, Pseudoflow, Tiles};

/// Below this many vertices, choosing costs more than it can save.
const SMALL: usize = 256;
/// From this share of unbalanced vertices on, sweeps start wide.
const MANY_TERMINALS: f32 = 1.0 / 16.0;
/// A share of a sample from which a trait counts as the network's.
const MOST: f32 = 0.5;
/// Below this coupling, an excess fills several dense arcs at once, which is what sweeps do best.
const LOOSE: f32 = 0.25;
/// Below this one, most flow ends within a few arcs of where it starts.
const SHORT_WAY: f32 = 8.0;

/// What is known of a flow without a look at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// There is none.
    Cold,
    /// There is none, because an earlier solve was stopped before it had one to save. This solve must have one early.
    Resumed,
    /// Most of it is there already.
    Warm,
    /// It goes to deficits without a bottom, on the boundary of a region.
    Boundary,
}

/// What is observed before any engine runs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub asked: Engine,
    pub layout: LayoutKind,
    pub vertices: usize,
    pub start: Start,
    /// Zeros, unless it is [wanted](Self::wants_sample).
    pub sample: Sample,
}

/// A thing to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    /// Contract the links that are too wide to be cut, and choose again on what is left.
    Contract,
    Run(Engine, Why),
}

impl Facts {
    pub fn wants_sample(&self) -> bool {
        self.asked == Auto
            && self.layout != Lattice
            && self.vertices >= SMALL
            && self.start != Start::Boundary
    }

    /// Whether to begin with a global relabel, and to stop if that leaves no vertex active. A good hint leaves only
    /// excess that is stuck.
    pub fn mends_hint(&self) -> bool {
        self.asked == Auto && self.start == Start::Warm && self.layout != Lattice
    }

    /// Whether to [fix vertices](preflow_core::fix_vertices) before an engine that runs for this reason. Where arcs are
    /// scattered, fixed vertices form no regions, and looking for them costs more than it saves.
    pub fn fixes_vertices(&self, why: Why) -> bool {
        why == Why::Default && self.start == Start::Cold
    }

    /// Whether it is worth a look if the arcs are a grid's.
    fn may_be_grid(&self) -> bool {
        let has_terminals = self.sample.unbalanced * CELLS_PER_TERMINAL as f32 >= 1.0;
        self.layout == Sparse && self.sample.is_two_way() && has_terminals
    }

    /// The engine for a network that has no flow yet, apart from a copy to a lattice.
    fn by_structure(&self) -> (Engine, Why) {
        let (sample, Sample { unbalanced, mixed, coupling, .. }) = (self.sample, self.sample);
        match self.layout {
            Lattice => (Tiles, Why::Grid),
            _ if self.vertices < SMALL => (HighestLabel, Why::Small),
            _ if self.start == Start::Boundary => (Parallel, Why::Boundary),
            // Sweeps lose where each excess fills a few one-way arcs, and has to be handed on and on.
            Dense if coupling >= LOOSE && !sample.is_two_way() => (Pseudoflow, Why::DenseOneWay),
            Dense => (Parallel, Why::Dense),
            // Every step misses the cache, and only a sweep can wait for many misses at once.
            Sparse if sample.is_scattered() => (Parallel, Why::Scattered),
            Sparse if unbalanced < MANY_TERMINALS => (Pseudoflow, Why::FewTerminals),
            // Sweeps would split the excess here, which slows every engine after them. Pseudoflow gathers it.
            Sparse if sample.is_local() && !sample.is_two_way() => (Pseudoflow, Why::OneWay),
            Sparse if sample.is_local() && mixed >= MOST && coupling < SHORT_WAY => (Ibfs, Why::Local),
            Sparse => (Parallel, Why::Default),
        }
    }
}

/// The next move. `setback` has stopped the last engine, if one has run. Since then, the `refused` moves have turned
/// out to be impossible, each for its reason.
pub(crate) fn choose(facts: &Facts, setback: Option<Why>, refused: &[(Move, Why)]) -> Move {
    let refusal = |engine| {
        refused
            .iter()
            .find_map(|&(tried, why)| matches!(tried, Move::Run(other, _) if other == engine).then_some(why))
    };
    let may_embed = facts.layout == Sparse && refusal(Tiles).is_none();
    let may_contract = facts.layout == Sparse && facts.start == Start::Cold && facts.vertices >= SMALL;
    let (mut engine, mut why) = match setback {
        None if facts.asked != Auto => (facts.asked, Why::Asked),
        None if may_contract && refused.is_empty() => return Move::Contract,
        // After a hint few deficits remain. Push-relabel would move all excess towards them, while augmenting
        // paths move only what they can take.
        None if facts.mends_hint() => match facts.by_structure() {
            (Ibfs, why) => (Ibfs, why),
            _ => (if facts.layout == Dense { Dinic } else { Ibfs }, Why::Hint),
        },
        None if may_embed && facts.may_be_grid() => (Tiles, Why::Image),
        None => facts.by_structure(),
        Some(why @ Why::PoorHint) if may_embed && facts.may_be_grid() => (Tiles, why),
        Some(why @ Why::PoorHint) => (facts.by_structure().0, why),
        Some(why @ Why::SlowSearch) if may_embed && facts.mends_hint() => (Tiles, why),
        Some(why @ (Why::SlowSearch | Why::Stalled)) => (Pseudoflow, why),
        // Tiles have the cheaper global relabels.
        Some(why @ Why::StaleHeights) if may_embed => (Tiles, why),
        Some(why @ (Why::StaleHeights | Why::DeepTrees | Why::ThinLevels)) if facts.layout == Dense => {
            (Parallel, why)
        }
        Some(why @ Why::OverBudget) => (Dinic, why),
        Some(why) => (HighestLabel, why),
    };
    if let Some(refusal) = refusal(engine) {
        (engine, why) = (stand_in(engine), refusal);
    }
    Move::Run(engine, why)
}

/// The nearest to `engine` of those that run on every layout and need no memory of their own.
fn stand_in(engine: Engine) -> Engine {
    if engine.is_sequential() { HighestLabel } else { Parallel }
}
