// The most that three pipes carry, before and after one is widened.
#include <inttypes.h>
#include <preflow.h>
#include <stdio.h>
#include <stdlib.h>

static void check(PreflowStatus status) {
    if (status != PREFLOW_OK) {
        fprintf(stderr, "preflow: %s\n", preflow_message());
        exit(1);
    }
}

int main(void) {
    const uint32_t tails[] = {0, 0, 1}, heads[] = {1, 2, 2};
    const int32_t capacities[] = {5, 1, 3}, wider = 9;
    PreflowProblem *pipes;
    int32_t flows[3];
    int64_t value;

    check(preflow_from_arcs(PREFLOW_INT32, 3, 3, tails, heads, capacities, &pipes));
    check(preflow_set_terminals(pipes, 0, 2));
    check(preflow_solve(pipes, NULL));
    check(preflow_value_int64(pipes, &value));
    check(preflow_flows(pipes, flows, 3));
    printf("%" PRId64 " gets through\n", value);
    for (int arc = 0; arc < 3; arc++) {
        printf("%" PRIu32 " -> %" PRIu32 ": %" PRId32 "\n", tails[arc], heads[arc], flows[arc]);
    }

    check(preflow_edit_arc(pipes, 2, &wider));
    check(preflow_solve(pipes, NULL));
    check(preflow_value_int64(pipes, &value));
    printf("With a wider pipe, %" PRId64 "\n", value);
    preflow_free(pipes);
    return 0;
}
