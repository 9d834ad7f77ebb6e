import dataclasses
import pickle

import pytest

import preflow

PIPES = [[0, 5, 1], [0, 0, 3], [0, 0, 0]]


def test_each_stage_has_a_reason():
    stats = preflow.max_flow(PIPES, 0, 2, engine="dinic").stats
    assert (stats.stages, stats.reasons, stats.short_of_memory) == (["dinic"], ["it was asked for"], False)


def test_the_later_fields_have_defaults():
    fields = dataclasses.asdict(preflow.max_flow(PIPES, 0, 2).stats)
    del fields["reasons"], fields["short_of_memory"]
    stats = preflow.Stats(**fields)
    assert (stats.reasons, stats.short_of_memory) == ([], False)


class ShortOfMemory:
    """A native solution that runs short of memory when it computes its flows."""

    def __init__(self, native):
        self.native, self.is_short = native, False

    def __getattr__(self, name):
        self.is_short |= name in ("flows", "paths", "verify")
        return getattr(self.native, name)

    def stats(self):
        return self.native.stats() | {"short_of_memory": self.is_short}


@pytest.mark.parametrize("use", [lambda s: s.flows, lambda s: s.paths(), lambda s: s.verify(), pickle.dumps])
def test_stats_follow_the_flows(use):
    solution = preflow.max_flow(PIPES, 0, 2)
    solution._native = ShortOfMemory(solution._native)
    assert not solution.stats.short_of_memory
    use(solution)
    assert solution.stats.short_of_memory


def test_a_pickle_has_the_stats_of_its_flows():
    solution = preflow.max_flow(PIPES, 0, 2)
    solution._native = ShortOfMemory(solution._native)
    assert pickle.loads(pickle.dumps(solution)).stats.short_of_memory
