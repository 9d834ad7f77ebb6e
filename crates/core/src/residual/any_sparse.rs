//! The sparse layout, in whichever widths it has.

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

/// Evaluates `$body` with the layout and the vertices of an [`AnySparse`], whatever their types.
#[macro_export]
macro_rules! with_sparse {
    ($sparse:expr, ($layout:pat, $vertices:pat) => $body:expr) => {
        match $sparse {
            $crate::residual::AnySparse::Bits32x32($layout, $vertices) => $body,
            $crate::residual::AnySparse::Bits32x64($layout, $vertices) => $body,
            $crate::residual::AnySparse::Bits64x64($layout, $vertices) => $body,
            $crate::residual::AnySparse::Bits128($layout, $vertices) => $body,
        }
    };
}

impl AnySparse {
    /// One region of a larger network, with only inner arcs. No vertex has any excess yet, and each has room for
    /// `reserve`, either way.
    pub fn region(graph: Graph<'_>, reserve: i128, team: &dyn Team, pool: &Pool) -> Result<Self, Error> {
        let terminals = Terminals::none();
        let plan = Plan { layout: Some(LayoutKind::Sparse), reserve, ..Plan::new(&terminals, team, pool) };
        let Form::Sparse(sparse) = plan.build(graph)?.form else { unreachable!("the plan names the layout") };
        Ok(sparse)
    }

    /// The same arcs, with no excess.
    pub(super) fn copy(&self, pool: &Pool) -> Result<Self, Error> {
        Ok(match self {
            Self::Bits32x32(layout, vertices) => Self::Bits32x32(layout.copy(pool)?, vertices.blank(pool)?),
            Self::Bits32x64(layout, vertices) => Self::Bits32x64(layout.copy(pool)?, vertices.blank(pool)?),
            Self::Bits64x64(layout, vertices) => Self::Bits64x64(layout.copy(pool)?, vertices.blank(pool)?),
            Self::Bits128(layout, vertices) => Self::Bits128(layout.copy(pool)?, vertices.blank(pool)?),
        })
    }
}
