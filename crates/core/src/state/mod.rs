//! All that a solve knows apart from the arcs: heights and excess, what became of the terminal arcs, and counters.

mod counters;
mod fold;
mod frontier;
mod heights;
mod ledger;
mod levels;
mod profile;
mod slack;
mod vertices;

pub use counters::Counters;
pub use fold::{Clamp, Fold, Totals};
pub(crate) use frontier::Frontier;
pub use heights::{Height, Heights};
pub use ledger::Ledger;
pub use profile::{Phase, Profile};
pub use slack::{TerminalSlack, use_slack};
pub use vertices::{AnyVertices, Vertices};
