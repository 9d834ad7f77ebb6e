from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

import preflow
from preflow import problems


@pytest.mark.parametrize("form", [np.asarray, np.float32, sparse.csr_array, lambda m: (*m.nonzero(), m[m > 0])])
@pytest.mark.parametrize("cut", ["smallest", "largest"])
def test_each_form_has_the_cuts_of_a_cold_solve(form, cut):
    rng = np.random.default_rng(1)
    matrix, (demands, rises, falls) = rng.integers(4, size=(30, 30)) // 3, rng.integers(9, size=(3, 30))
    given = {"sink_weights": 9 * demands + 40 * falls, "source_slopes": rises, "sink_slopes": -falls, "cut": cut}
    every, some = (preflow.parametric_cuts(form(matrix), **given, at=at) for at in (None, range(40)))
    for at in range(40):
        weights = {"source_weights": at * rises, "sink_weights": given["sink_weights"] - at * falls}
        cold = preflow.max_flow(matrix, **weights, cut=cut)
        assert every.source_side(at).tolist() == some.source_side(at).tolist() == cold.source_side.tolist()
        assert every.value(at) == some.value(at) == cold.value
        assert np.array_equal(some.first <= at, cold.source_side)
    assert set(every.joins_at[np.isfinite(every.joins_at)]) == set(map(float, every.parameters))
    every.verify()
    some.verify()


def test_terminals_and_kinds_of_parameters():
    cuts = preflow.parametric_cuts([[0, 0, 0], [0, 0, 3], [0, 0, 0]], 0, 2, source_slopes=10)
    assert cuts.parameters == [Fraction(3, 10)] and cuts.joins_at.tolist() == [-np.inf, 0.3, np.inf]
    for tie in (0.3, 0.1 + 0.2, np.float32(0.3), Decimal("0.3"), Fraction(3, 10)):
        assert not cuts.source_side(tie)[1] and cuts.value(tie) == 3
    assert cuts.source_side(0.300001)[1]


def test_a_changed_graph_is_not_read_again():
    capacities = np.ones(3, np.int64)
    cuts = preflow.parametric_cuts(([0, 1, 2], [1, 2, 3], capacities), 0, 3, source_slopes=1)
    capacities *= 2
    with pytest.raises(RuntimeError):
        cuts.value(1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: preflow.parametric_cuts(np.eye(2), sink_weights=[1, 1], sink_slopes=[0, 1]), "sink from vertex 1"),
        (lambda: preflow.parametric_cuts(np.eye(3), 0, 1, source_slopes=[1]), r"source_slopes has the shape \(1,\)"),
        (lambda: preflow.parametric_cuts(np.eye(3), [0, 1], 2), "one source and one sink"),
        (lambda: problems.nested_closures([1], [], [2, 1]), "1 follows 2"),
        (lambda: problems.nested_closures([1], [], [-1]), "factor 0 is -1"),
        (lambda: problems.densest_subgraph([(0, 1)], [-1]), r"weights\[0\]"),
        (lambda: problems.densest_subgraph([(0, 3)], vertices=2), "edge 0"),
        (lambda: problems.denoise([1, np.nan], 1), "sample 1 is NaN"),
        (lambda: problems.denoise([1, 2], -1), "weight"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_symmetric_matrix_has_each_edge_once():
    upper = sparse.triu(sparse.csr_array(np.random.default_rng(1).integers(9, size=(20, 20)) // 6 * 3))
    listed = problems.densest_subgraph(np.column_stack(upper.coords), upper.data)
    for matrix in (upper, upper + sparse.triu(upper, 1).T):
        assert problems.densest_subgraph(matrix).densities == listed.densities


def test_channels_are_denoised_apart_and_as_a_grid_is_cut():
    image = np.random.default_rng(1).integers(256, size=(9, 11, 3), dtype=np.uint8)
    cuts = preflow.parametric_grid_cuts(image[..., 1], 0, {(0, 1): 30, (1, 0): 30}, source_slopes=1)
    assert np.array_equal(problems.denoise(image, 30, channel_axis=-1)[..., 1], -cuts.joins_at)
    assert np.allclose(problems.denoise(image[..., 1] / 255, 30 / 255) * 255, -cuts.joins_at, rtol=1e-10, atol=0)
