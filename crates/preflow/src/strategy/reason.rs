//! Why an engine was chosen.

use std::fmt::{self, Display};

/// Why an engine ran. It prints as a clause, such as "the network is small", whose wording any release may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reason {
    pub(crate) why: Why,
    /// Whether the engine ran on a contracted network.
    pub(crate) is_contracted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Why {
    // What is known at the start.
    Asked,
    Grid,
    Image,
    Small,
    Boundary,
    Hint,
    Dense,
    DenseOneWay,
    Scattered,
    Local,
    FewTerminals,
    OneWay,
    Default,
    // What has gone badly with the engine before.
    PoorHint,
    OverBudget,
    Stalled,
    NarrowSweeps,
    SlowTiles,
    SlowSearch,
    DeepTrees,
    ThinLevels,
    StaleHeights,
    // Why the engine that was wanted could not run.
    Unsuited,
    ShortOfMemory,
}

impl Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_contracted {
            f.write_str("once the links that are too wide to be cut were contracted, ")?;
        }
        f.write_str(match self.why {
            Why::Asked => "it was asked for",
            Why::Grid => "the network is a grid",
            Why::Image => "the arcs are those of a grid",
            Why::Small => "the network is small",
            Why::Boundary => "the flow goes to the boundary of a region",
            Why::Hint => "most of the flow is there already, and whole paths disturb it least",
            Why::Dense => "the network is dense",
            Why::DenseOneWay => "the network is dense and one-way, with little excess",
            Why::Scattered => "the arcs lead all over the network",
            Why::Local => "the arcs are two-way, and flow stays near where it starts",
            Why::FewTerminals => "few vertices have terminal arcs, so few can push at once",
            Why::OneWay => "the arcs are one-way, and flow may have far to go",
            Why::Default => "sweeps gain most from threads, and nothing speaks against them",
            Why::PoorHint => "the flow that it began with proved a poor start",
            Why::OverBudget => "the engines before used up their budget of work",
            Why::Stalled => "the sweeps left as many vertices active as they found",
            Why::NarrowSweeps => "the sweeps had few active vertices left",
            Why::SlowTiles => "flow crawled along winding paths in the tiles",
            Why::SlowSearch => "incremental search had cost many searches of the whole network",
            Why::DeepTrees => "the trees of pseudoflow had grown deep",
            Why::ThinLevels => "the levels were many and thin",
            Why::StaleHeights => "the heights kept going stale",
            Why::Unsuited => "the engine that was wanted does not run on this network",
            Why::ShortOfMemory => "there was no memory for the engine that was wanted",
        })
    }
}
