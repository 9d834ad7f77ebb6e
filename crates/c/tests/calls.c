// Every form in every type, and every status.
#include <assert.h>
#include <math.h>
#include <preflow.h>
#include <string.h>

#define OK(call) assert((call) == PREFLOW_OK)
#define FAILS(call, status, words) assert((call) == (status) && strstr(preflow_message(), words))

static void expect(PreflowProblem *problem, double value, const char *mask) {
    double found;
    uint8_t sides[3];
    OK(preflow_solve(problem, NULL));
    OK(preflow_value_double(problem, &found));
    OK(preflow_mask(problem, sides, 3));
    assert(found == value && memcmp(sides, mask, 3) == 0);
}

// The path 0, 1, 2 with 5 and then 3, and weights of 9 at its ends. Its arcs are `first` and `second` of `count`.
#define PATH(T, made, count, first, second, edit)                     \
    {                                                                 \
        T flows[count];                                               \
        OK(made);                                                     \
        expect(problem, 3, "\1\1\0");                                 \
        OK(preflow_flows(problem, flows, count));                     \
        assert(flows[first] == 3 && flows[second] == 3);              \
        OK(edit);                                                     \
        FAILS(preflow_flows(problem, flows, count), PREFLOW_BAD_INPUT, "not been solved"); \
        expect(problem, 5, "\1\0\0");                                 \
        OK(preflow_edit_terminal_weights(problem, 1, &sink[2], &source[1])); \
        expect(problem, 7, "\1\1\0");                                 \
        OK(preflow_flows(problem, flows, count));                     \
        assert(flows[second] == 7);                                   \
        preflow_free(problem);                                        \
    }

#define FORMS(T, kind)                                                                                            \
    {                                                                                                             \
        const T arcs[] = {5, 3, 0}, links[] = {5, 1, 3, 1}, cells[] = {0, 5, 0, 0, 0, 3, 0, 0, 0}, wider = 7;     \
        const T source[] = {9, 0, 0}, sink[] = {0, 0, 9};                                                         \
        PATH(T, preflow_from_arcs(kind, 3, 2, tails, heads, arcs, &problem) || preflow_set_terminal_weights(problem, source, sink), \
             2, 0, 1, preflow_edit_arc(problem, 1, &wider))                                                       \
        PATH(T, preflow_from_links(kind, 3, 2, tails, heads, links, &problem) || preflow_set_terminal_weights(problem, source, sink), \
             4, 0, 2, preflow_edit_arc(problem, 2, &wider))                                                       \
        PATH(T, preflow_from_matrix(kind, 3, cells, &problem) || preflow_set_terminal_weights(problem, source, sink),      \
             9, 1, 5, preflow_edit_arc(problem, 5, &wider))                                                       \
        PATH(T, preflow_from_grid(kind, 1, &three, source, sink, &problem) || preflow_add_plane(problem, &step, arcs, false), \
             3, 0, 1, preflow_edit_grid_arc(problem, 1, &step, &wider))                                           \
    }

int main(void) {
    const uint32_t tails[] = {0, 1}, heads[] = {1, 2}, twice[] = {0, 0}, ends[] = {2, 2};
    const size_t three = 3;
    const ptrdiff_t step = 1;
    PreflowProblem *problem;
    FORMS(int32_t, PREFLOW_INT32)
    FORMS(int64_t, PREFLOW_INT64)
    FORMS(float, PREFLOW_FLOAT)
    FORMS(double, PREFLOW_DOUBLE)

    const int64_t huge[] = {INT64_MAX, INT64_MAX}, negative[] = {1, -1};
    const double endless[] = {INFINITY, INFINITY};
    int64_t value;
    uint8_t mask[3];
    FAILS(preflow_from_arcs(9, 3, 2, tails, heads, huge, &problem), PREFLOW_BAD_INPUT, "no PreflowType");
    FAILS(preflow_from_arcs(PREFLOW_INT64, 2, 2, tails, heads, huge, &problem), PREFLOW_BAD_INPUT, "arc 1");
    FAILS(preflow_from_arcs(PREFLOW_INT64, 3, 2, tails, heads, negative, &problem), PREFLOW_BAD_INPUT, "negative");
    FAILS(preflow_from_arcs(PREFLOW_INT64, 3, 2, NULL, heads, huge, &problem), PREFLOW_BAD_INPUT, "tails is null");
    FAILS(preflow_from_matrix(PREFLOW_INT64, SIZE_MAX, huge, &problem), PREFLOW_BAD_INPUT, "cannot have");
    FAILS(preflow_solve(problem, NULL), PREFLOW_BAD_INPUT, "problem is null");

    OK(preflow_from_arcs(PREFLOW_DOUBLE, 3, 2, tails, heads, endless, &problem));
    FAILS(preflow_solve(problem, NULL), PREFLOW_BAD_INPUT, "neither terminals nor weights");
    FAILS(preflow_set_terminals(problem, 0, 3), PREFLOW_BAD_INPUT, "3");
    OK(preflow_set_terminals(problem, 0, 2));
    FAILS(preflow_solve(problem, NULL), PREFLOW_UNBOUNDED, "infinite");
    preflow_free(problem);

    // No unit makes whole numbers of both, and leaves room for their sum.
    const double uneven[] = {1e9 / 3, 1e-9 / 10};
    double found, bound;
    OK(preflow_from_arcs(PREFLOW_DOUBLE, 3, 2, twice, ends, uneven, &problem) || preflow_set_terminals(problem, 0, 2));
    FAILS(preflow_error_bound(problem, &bound), PREFLOW_BAD_INPUT, "not been solved");
    OK(preflow_solve(problem, NULL) || preflow_value_double(problem, &found) || preflow_error_bound(problem, &bound));
    assert(0 < bound && bound <= 1e-9 * found && fabs(found - uneven[0]) <= bound);
    preflow_free(problem);

    PreflowSolver *solver;
    OK(preflow_solver_new(&solver) || preflow_solver_set_cut(solver, PREFLOW_CUT_LARGEST));
    FAILS(preflow_solver_set_cut(solver, 2), PREFLOW_BAD_INPUT, "no PreflowCut");
    OK(preflow_from_arcs(PREFLOW_INT64, 3, 2, twice, ends, huge, &problem) || preflow_set_terminals(problem, 0, 2));
    FAILS(preflow_edit_arc(problem, 0, huge), PREFLOW_BAD_INPUT, "before it is edited");
    OK(preflow_solve(problem, solver) || preflow_mask(problem, mask, 3));
    assert(memcmp(mask, "\1\1\0", 3) == 0);
    OK(preflow_error_bound(problem, &bound));
    assert(bound == 0);
    FAILS(preflow_mask(problem, mask, 2), PREFLOW_BAD_INPUT, "room for 2");
    FAILS(preflow_value_int64(problem, &value), PREFLOW_LIMIT, "18446744073709551614");
    FAILS(preflow_solver_set_time_limit(solver, NAN), PREFLOW_BAD_INPUT, "NaN");
    OK(preflow_solver_set_time_limit(solver, 0));
    FAILS(preflow_solve(problem, solver), PREFLOW_TIME_LIMIT, "time limit");
    OK(preflow_solver_set_time_limit(solver, INFINITY) || preflow_solve(problem, solver));
    OK(preflow_solver_cancel(solver));
    FAILS(preflow_solve(problem, solver), PREFLOW_CANCELLED, "cancelled");
    preflow_free(problem);
    preflow_solver_free(solver);
    preflow_free(NULL);
    return 0;
}
