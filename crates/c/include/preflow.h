// preflow: maximum flow and minimum cut by multi-core push-relabel. MIT OR Apache-2.0.
//
// State a problem, call preflow_solve, and read the answer. Every call that can fail returns a status, and
// preflow_message then says why. Vertices count from 0. Pointers must be valid for the sizes that are given.
// Arrays are copied, except for a matrix. One thread at a time may use a problem.

#ifndef PREFLOW_H
#define PREFLOW_H

// Generated from the crate preflow-c: PREFLOW_WRITE_HEADER=1 cargo test -p preflow-c

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// What has become of a call. A later release may add more kinds of failure.
enum PreflowStatus
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // It has done its work.
  PREFLOW_OK = 0,
  // An argument is wrong, or the call is out of turn.
  PREFLOW_BAD_INPUT = 1,
  // A path of infinite arcs joins the terminals.
  PREFLOW_UNBOUNDED = 2,
  // A number, the memory or the threads have reached a limit.
  PREFLOW_LIMIT = 3,
  // The solver's time limit has passed.
  PREFLOW_TIME_LIMIT = 4,
  // The solver has been cancelled.
  PREFLOW_CANCELLED = 5,
  // A fault in preflow. The problem may then only be freed.
  PREFLOW_FAULT = 6,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum PreflowStatus PreflowStatus;
#else
typedef uint32_t PreflowStatus;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A network or a grid, with its last answer.
typedef struct PreflowProblem PreflowProblem;

// Options, and the threads and memory that solves reuse. Several threads may solve with one at once.
typedef struct PreflowSolver PreflowSolver;

// The type of all numbers of a problem. Integers are exact, and floats are solved within 1e-9 of the value.
typedef uint32_t PreflowType;

// Which of the minimum cuts to give.
typedef uint32_t PreflowCut;

// `int32_t`.
#define PREFLOW_INT32 1

// `int64_t`.
#define PREFLOW_INT64 2

// `float`, which may be INFINITY.
#define PREFLOW_FLOAT 3

// `double`, likewise.
#define PREFLOW_DOUBLE 4

// That with the smallest source side.
#define PREFLOW_CUT_SMALLEST 0

// That with the largest, which Boykov and Kolmogorov's code gives.
#define PREFLOW_CUT_LARGEST 1

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// States a list of arcs. Give it terminals or weights next.
PreflowStatus preflow_from_arcs(PreflowType kind,
                                size_t vertices,
                                size_t arcs,
                                const uint32_t *tails,
                                const uint32_t *heads,
                                const void *capacities,
                                struct PreflowProblem **problem);

// States a list of links with two capacities each: arc 2i goes from tail i to head i, and arc 2i + 1 goes back.
PreflowStatus preflow_from_links(PreflowType kind,
                                 size_t vertices,
                                 size_t links,
                                 const uint32_t *tails,
                                 const uint32_t *heads,
                                 const void *capacities,
                                 struct PreflowProblem **problem);

// States a square matrix, row by row: the arc from u to v has the number u * vertices + v.
// The cells are not copied. They must stay as they are until the problem is freed.
PreflowStatus preflow_from_matrix(PreflowType kind,
                                  size_t vertices,
                                  const void *cells,
                                  struct PreflowProblem **problem);

// States a grid of one to three axes, with each cell's weight from the source and to the sink, row by row.
PreflowStatus preflow_from_grid(PreflowType kind,
                                size_t axes,
                                const size_t *shape,
                                const void *source,
                                const void *sink,
                                struct PreflowProblem **problem);

// Gives each cell of a grid the weight of its arc to the neighbour at an offset, and if asked of the arc back.
// The offset has a step of -1, 0 or 1 for each axis. A weight that leads out of the grid is not used.
PreflowStatus preflow_add_plane(struct PreflowProblem *problem,
                                const ptrdiff_t *offset,
                                const void *weights,
                                bool both_ways);

// Makes two vertices of a list or a matrix its source and its sink, in place of any terminals or weights before.
PreflowStatus preflow_set_terminals(struct PreflowProblem *problem,
                                    size_t source,
                                    size_t sink);

// Instead gives each vertex a weight from a source, and one to a sink, that are no vertices.
PreflowStatus preflow_set_terminal_weights(struct PreflowProblem *problem,
                                           const void *source,
                                           const void *sink);

// Finds a maximum flow and a minimum cut. After edits it goes on from the last flow. The solver may be NULL.
PreflowStatus preflow_solve(struct PreflowProblem *problem, const struct PreflowSolver *solver);

// The value of a problem of integers. One beyond 64 bits gives PREFLOW_LIMIT.
PreflowStatus preflow_value_int64(struct PreflowProblem *problem, int64_t *value);

// The value of any problem, as the nearest double.
PreflowStatus preflow_value_double(struct PreflowProblem *problem, double *value);

// How far the value may be from the true maximum: 0 for integers, and at most 1e-9 of the value for floats.
PreflowStatus preflow_error_bound(struct PreflowProblem *problem, double *bound);

// Writes 1 for each vertex on the source side of the cut, and 0 for the others. The count must be theirs.
PreflowStatus preflow_mask(struct PreflowProblem *problem, uint8_t *mask, size_t count);

// Writes the flow of each arc, in the problem's type. The count must be theirs. A grid is solved again for this, and has
// a plane for each that was added: what each cell sends to its neighbour there, less what it gets back.
PreflowStatus preflow_flows(struct PreflowProblem *problem,
                            void *flows,
                            size_t count);

// Changes the capacity of an arc of a solved list or matrix. The first edit of a problem costs a copy and a solve, and
// later ones next to nothing.
PreflowStatus preflow_edit_arc(struct PreflowProblem *problem,
                               size_t arc,
                               const void *capacity);

// Likewise the two terminal weights of a vertex or a cell.
PreflowStatus preflow_edit_terminal_weights(struct PreflowProblem *problem,
                                            size_t vertex,
                                            const void *source,
                                            const void *sink);

// Likewise the weight of the arc from a cell of a grid to its neighbour at an offset.
PreflowStatus preflow_edit_grid_arc(struct PreflowProblem *problem,
                                    size_t cell,
                                    const ptrdiff_t *offset,
                                    const void *weight);

// Frees a problem, or does nothing with NULL.
void preflow_free(struct PreflowProblem *problem);

// Makes a solver that uses all cores, has no time limit, and gives the cut with the smallest source side.
PreflowStatus preflow_solver_new(struct PreflowSolver **solver);

// Sets the most threads, where 0 is one for each core. No answer depends on it. No solve may be using the solver.
PreflowStatus preflow_solver_set_threads(struct PreflowSolver *solver,
                                         size_t threads);

// Likewise the seconds that each solve may take. INFINITY is no limit.
PreflowStatus preflow_solver_set_time_limit(struct PreflowSolver *solver, double seconds);

// Likewise which minimum cut to give.
PreflowStatus preflow_solver_set_cut(struct PreflowSolver *solver, PreflowCut cut);

// Stops this solver's running solves, and all its later ones. Any thread may call it.
PreflowStatus preflow_solver_cancel(const struct PreflowSolver *solver);

// Frees a solver, or does nothing with NULL.
void preflow_solver_free(struct PreflowSolver *solver);

// Why the last call that failed on this thread did. The text lasts until the next one fails.
const char *preflow_message(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* PREFLOW_H */
