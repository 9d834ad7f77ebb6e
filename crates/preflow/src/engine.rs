//! The algorithms, by name.

use std::fmt::{self, Display};
use std::str::FromStr;

use preflow_core::layout::LayoutKind;

/// An algorithm. All give the same value and the same cut, but not the same flows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Chooses among the others, and changes course, by what the solve has done so far.
    #[default]
    Auto,
    /// Synchronous sweeps over all active vertices, on several threads.
    Parallel,
    /// Sequential push-relabel, highest vertex first, with partial augmentations.
    HighestLabel,
    /// Sequential push-relabel, first in, first out.
    Fifo,
    /// Dinic's blocking flows, sequential.
    Dinic,
    /// Hochbaum's pseudoflow algorithm, sequential. It suits closures, meshes and layered networks.
    Pseudoflow,
    /// Incremental breadth-first search, on regions that threads solve and merge. It suits grids.
    Ibfs,
    /// Lock-free push-relabel without sweeps. Its flows and counters vary from run to run, and
    /// [`Auto`](Self::Auto) never chooses it.
    Async,
    /// Vectorised sweeps over the tiles of a [`Grid`](crate::Grid), or of a list whose arcs are a grid's. Other
    /// networks get [`Parallel`](Self::Parallel), as a `Grid` does in place of [`Ibfs`](Self::Ibfs) and [`Async`](Self::Async).
    Tiles,
    /// Sweeps on a GPU. Only a solver from the crate `preflow-gpu` has one, and [`Auto`](Self::Auto) never
    /// chooses it.
    Gpu,
}

impl Engine {
    /// Every engine that needs only a CPU.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Parallel,
        Self::HighestLabel,
        Self::Fifo,
        Self::Dinic,
        Self::Pseudoflow,
        Self::Ibfs,
        Self::Async,
        Self::Tiles,
    ];

    /// The name on the command line, such as `highest-label`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Parallel => "parallel",
            Self::HighestLabel => "highest-label",
            Self::Fifo => "fifo",
            Self::Dinic => "dinic",
            Self::Pseudoflow => "pseudoflow",
            Self::Ibfs => "ibfs",
            Self::Async => "async",
            Self::Tiles => "tiles",
            Self::Gpu => "gpu",
        }
    }

    pub(crate) fn is_sequential(self) -> bool {
        matches!(self, Self::HighestLabel | Self::Fifo | Self::Dinic | Self::Pseudoflow)
    }

    /// The layout that it needs, if a list or a matrix must be built for it.
    pub(crate) fn layout(self) -> Option<LayoutKind> {
        matches!(self, Self::Ibfs | Self::Async | Self::Gpu).then_some(LayoutKind::Sparse)
    }
}

impl Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that no [`Engine`] has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownEngine(String);

impl FromStr for Engine {
    type Err = UnknownEngine;

    fn from_str(name: &str) -> Result<Self, UnknownEngine> {
        let known = Self::ALL.iter().chain([&Self::Gpu]).find(|engine| engine.name() == name);
        known.copied().ok_or_else(|| UnknownEngine(name.into()))
    }
}

impl Display for UnknownEngine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = Engine::ALL.iter().map(|engine| engine.name()).collect();
        write!(f, "{:?} is no engine: there are {} and {}", self.0, names.join(", "), Engine::Gpu)
    }
}

impl std::error::Error for UnknownEngine {}
