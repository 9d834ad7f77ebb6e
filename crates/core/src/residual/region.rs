//! The residual network of one region of a larger one.

use super::{Form, LayoutKind, Plan};
use crate::graph::Graph;
use crate::sparse::Sparse;
use crate::{Error, Pool, Team, Terminals, Vertices};

/// A sparse layout with its vertices. The variants are named by the bits of a residual and of an excess.
#[allow(missing_docs, reason = "see above")]
pub enum AnySparse {
    Bits32x32(Sparse<u32, i32>, Vertices<i32>),
    Bits32x64(Sparse<u32, i64>, Vertices<i64>),
    Bits64x64(Sparse<u64, i64>, Vertices<i64>),
    Bits128(Sparse<i128, i128>, Vertices<i128>),
}

impl AnySparse {
    /// `graph` has only inner arcs. No vertex has any excess yet, and each has room for `reserve`, either way.
    pub fn new(graph: Graph<'_>, reserve: i128, team: &dyn Team, pool: &Pool) -> Result<Self, Error> {
        let terminals = Terminals::none();
        let plan = Plan { layout: Some(LayoutKind::Sparse), reserve, ..Plan::new(&terminals, team, pool) };
        Ok(match plan.build(graph)?.form {
            Form::Sparse32x32(layout, vertices) => Self::Bits32x32(layout, vertices),
            Form::Sparse32x64(layout, vertices) => Self::Bits32x64(layout, vertices),
            Form::Sparse64x64(layout, vertices) => Self::Bits64x64(layout, vertices),
            Form::Sparse128(layout, vertices) => Self::Bits128(layout, vertices),
            Form::Dense64(..) | Form::Dense128(..) => unreachable!("the plan names the layout"),
        })
    }
}
