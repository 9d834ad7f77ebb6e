//! The calls that state, solve, read and edit a problem.

use std::ffi::c_void;

use preflow::{Grid, Network, Solver};

use crate::graph::Graph;
use crate::grid::Cells;
use crate::pointers::{create, exclusive, free, items, numbers, write};
use crate::problem::{Problem, copied};
use crate::solver::PreflowSolver;
use crate::status::{Failure, Outcome, PreflowStatus, bad, guard};

/// The type of all numbers of a problem. Integers are exact, and floats are solved within 1e-9 of the value.
pub type PreflowType = u32;
/// `int32_t`.
pub const PREFLOW_INT32: PreflowType = 1;
/// `int64_t`.
pub const PREFLOW_INT64: PreflowType = 2;
/// `float`, which may be INFINITY.
pub const PREFLOW_FLOAT: PreflowType = 3;
/// `double`, likewise.
pub const PREFLOW_DOUBLE: PreflowType = 4;

/// A network or a grid, with its last answer.
pub struct PreflowProblem(Box<dyn Problem>);

/// Makes a problem of `$body`, with `$C` as the type that a [`PreflowType`] names.
macro_rules! problem {
    ($kind:expr, $C:ident => $body:expr) => {
        problem!($kind, $C, $body, PREFLOW_INT32 i32, PREFLOW_INT64 i64, PREFLOW_FLOAT f32, PREFLOW_DOUBLE f64)
    };
    ($kind:expr, $C:ident, $body:expr, $($name:ident $type:ty),*) => {
        match $kind {
            $($name => {
                type $C = $type;
                Ok(PreflowProblem(Box::new($body)))
            })*
            other => Err(bad(format_args!("{other} is no PreflowType"))),
        }
    };
}

/// # Safety
///
/// As for [`exclusive`].
unsafe fn with(
    problem: *mut PreflowProblem,
    call: impl FnOnce(&mut dyn Problem) -> Outcome,
) -> PreflowStatus {
    // SAFETY: the caller's contract is the same.
    guard(|| call(&mut *unsafe { exclusive(problem, "problem") }?.0))
}

fn expect_count(count: usize, wanted: usize, name: &str) -> Outcome {
    if count == wanted {
        Ok(())
    } else {
        Err(bad(format_args!("{name} has room for {count}, but there are {wanted}")))
    }
}

/// States a list of arcs. Give it terminals or weights next.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_from_arcs(
    kind: PreflowType,
    vertices: usize,
    arcs: usize,
    tails: *const u32,
    heads: *const u32,
    capacities: *const c_void,
    problem: *mut *mut PreflowProblem,
) -> PreflowStatus {
    // SAFETY: the header asks for pointers that are valid for these sizes. So it does for all calls below.
    guard(|| unsafe {
        create(problem, || {
            problem!(kind, C => {
                let capacities = copied::<C>(numbers(capacities, arcs, size_of::<C>(), "capacities")?)?;
                let (tails, heads) = (items(tails, arcs, "tails")?.to_vec(), items(heads, arcs, "heads")?.to_vec());
                Graph::new(Network::from_arcs(vertices, tails, heads, capacities)?, false)
            })
        })
    })
}

/// States a list of links with two capacities each: arc 2i goes from tail i to head i, and arc 2i + 1 goes back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_from_links(
    kind: PreflowType,
    vertices: usize,
    links: usize,
    tails: *const u32,
    heads: *const u32,
    capacities: *const c_void,
    problem: *mut *mut PreflowProblem,
) -> PreflowStatus {
    // SAFETY: as above.
    guard(|| unsafe {
        create(problem, || {
            problem!(kind, C => {
                let pairs = copied::<C>(numbers(capacities, links, 2 * size_of::<C>(), "capacities")?)?.as_chunks().0.to_vec();
                let (tails, heads) = (items(tails, links, "tails")?.to_vec(), items(heads, links, "heads")?.to_vec());
                Graph::new(Network::from_links(vertices, tails, heads, pairs)?, false)
            })
        })
    })
}

/// States a square matrix, row by row: the arc from u to v has the number u * vertices + v.
/// The cells are not copied. They must stay as they are until the problem is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_from_matrix(
    kind: PreflowType,
    vertices: usize,
    cells: *const c_void,
    problem: *mut *mut PreflowProblem,
) -> PreflowStatus {
    // SAFETY: as above, and the cells outlive the problem.
    guard(|| unsafe {
        create(problem, || {
            problem!(kind, C => {
                let cells = items(cells.cast::<C>(), vertices.saturating_mul(vertices), "cells")?;
                Graph::new(Network::from_matrix(cells, vertices)?, true)
            })
        })
    })
}

/// States a grid of one to three axes, with each cell's weight from the source and to the sink, row by row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_from_grid(
    kind: PreflowType,
    axes: usize,
    shape: *const usize,
    source: *const c_void,
    sink: *const c_void,
    problem: *mut *mut PreflowProblem,
) -> PreflowStatus {
    // SAFETY: as above.
    guard(|| unsafe {
        create(problem, || {
            problem!(kind, C => {
                let shape = items(shape, axes, "shape")?;
                let cells = preflow_model::grid::Shape::new(shape)?.cells();
                let plane = |weights, name| copied::<C>(numbers(weights, cells, size_of::<C>(), name)?);
                Cells::new(Grid::new(shape, plane(source, "source")?, plane(sink, "sink")?)?)
            })
        })
    })
}

/// Gives each cell of a grid the weight of its arc to the neighbour at an offset, and if asked of the arc back.
/// The offset has a step of -1, 0 or 1 for each axis. A weight that leads out of the grid is not used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_add_plane(
    problem: *mut PreflowProblem,
    offset: *const isize,
    weights: *const c_void,
    both_ways: bool,
) -> PreflowStatus {
    // SAFETY: as above.
    unsafe {
        with(problem, |own| {
            own.add_plane(
                items(offset, own.axes(), "offset")?,
                numbers(weights, own.vertices(), own.width(), "weights")?,
                both_ways,
            )
        })
    }
}

/// Makes two vertices of a list or a matrix its source and its sink, in place of any terminals or weights before.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_set_terminals(
    problem: *mut PreflowProblem,
    source: usize,
    sink: usize,
) -> PreflowStatus {
    // SAFETY: as above.
    unsafe { with(problem, |own| own.set_terminals([source, sink])) }
}

/// Instead gives each vertex a weight from a source, and one to a sink, that are no vertices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_set_terminal_weights(
    problem: *mut PreflowProblem,
    source: *const c_void,
    sink: *const c_void,
) -> PreflowStatus {
    // SAFETY: as above.
    unsafe {
        with(problem, |own| {
            let (count, width) = (own.vertices(), own.width());
            own.set_terminal_weights([
                numbers(source, count, width, "source")?,
                numbers(sink, count, width, "sink")?,
            ])
        })
    }
}

/// Finds a maximum flow and a minimum cut. After edits it goes on from the last flow. The solver may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_solve(
    problem: *mut PreflowProblem,
    solver: *const PreflowSolver,
) -> PreflowStatus {
    // SAFETY: as above.
    unsafe {
        with(problem, |own| {
            own.solve(&solver.as_ref().map_or_else(Solver::new, |given| given.solver.clone()))
        })
    }
}

/// The value of a problem of integers. One beyond 64 bits gives PREFLOW_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_value_int64(problem: *mut PreflowProblem, value: *mut i64) -> PreflowStatus {
    // SAFETY: as above.
    unsafe {
        with(problem, |own| {
            let whole =
                own.value()?.to_i128().ok_or(bad("the problem has floats: call preflow_value_double"))?;
            let limit = |_| {
                Failure(
                    PreflowStatus::PreflowLimit,
                    format!("the value is {whole}, which does not fit 64 bits"),
                )
            };
            write(value, 1, &[whole.try_into().map_err(limit)?], "value")
        })
    }
}

/// The value of any problem, as the nearest double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_value_double(
    problem: *mut PreflowProblem,
    value: *mut f64,
) -> PreflowStatus {
    // SAFETY: as above.
    unsafe { with(problem, |own| write(value, 1, &[own.value()?.to_f64()], "value")) }
}

/// How far the value may be from the true maximum: 0 for integers, and at most 1e-9 of the value for floats.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_error_bound(problem: *mut PreflowProblem, bound: *mut f64) -> PreflowStatus {
    // SAFETY: as above.
    unsafe { with(problem, |own| write(bound, 1, &[own.error_bound()?.to_f64()], "bound")) }
}

/// Writes 1 for each vertex on the source side of the cut, and 0 for the others. The count must be theirs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_mask(
    problem: *mut PreflowProblem,
    mask: *mut u8,
    count: usize,
) -> PreflowStatus {
    // SAFETY: as above.
    unsafe {
        with(problem, |own| {
            expect_count(count, own.vertices(), "mask")?;
            write(mask, count, bytemuck::cast_slice(&own.mask()?), "mask")
        })
    }
}

/// Writes the flow of each arc, in the problem's type. The count must be theirs. A grid is solved again for this, and has
/// a plane for each that was added: what each cell sends to its neighbour there, less what it gets back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_flows(
    problem: *mut PreflowProblem,
    flows: *mut c_void,
    count: usize,
) -> PreflowStatus {
    // SAFETY: as above.
    unsafe {
        with(problem, |own| {
            let bytes = own.flows()?;
            expect_count(count, bytes.len() / own.width(), "flows")?;
            write(flows.cast(), bytes.len(), &bytes, "flows")
        })
    }
}

/// Changes the capacity of an arc of a solved list or matrix. The first edit of a problem costs a copy and a solve, and
/// later ones next to nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_edit_arc(
    problem: *mut PreflowProblem,
    arc: usize,
    capacity: *const c_void,
) -> PreflowStatus {
    // SAFETY: as above.
    unsafe { with(problem, |own| own.edit_arc(arc, numbers(capacity, 1, own.width(), "capacity")?)) }
}

/// Likewise the two terminal weights of a vertex or a cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_edit_terminal_weights(
    problem: *mut PreflowProblem,
    vertex: usize,
    source: *const c_void,
    sink: *const c_void,
) -> PreflowStatus {
    // SAFETY: as above.
    unsafe {
        with(problem, |own| {
            own.edit_terminal_weights(
                vertex,
                [numbers(source, 1, own.width(), "source")?, numbers(sink, 1, own.width(), "sink")?],
            )
        })
    }
}

/// Likewise the weight of the arc from a cell of a grid to its neighbour at an offset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_edit_grid_arc(
    problem: *mut PreflowProblem,
    cell: usize,
    offset: *const isize,
    weight: *const c_void,
) -> PreflowStatus {
    // SAFETY: as above.
    unsafe {
        with(problem, |own| {
            own.edit_grid_arc(
                cell,
                items(offset, own.axes(), "offset")?,
                numbers(weight, 1, own.width(), "weight")?,
            )
        })
    }
}

/// Frees a problem, or does nothing with NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn preflow_free(problem: *mut PreflowProblem) {
    guard(|| {
        // SAFETY: as above.
        unsafe { free(problem) };
        Ok(())
    });
}
