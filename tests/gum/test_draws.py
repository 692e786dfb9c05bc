import math

import numpy as np
import pytest

from uncdoc.gum.draws import joint_draw
from uncdoc.gum.sources import Source


def sample(shapes, r):
    group = [Source(str(index), *shape) for index, shape in enumerate(shapes)]
    correlations = {a: {b: np.float64(r) for b in group if b != a} for a in group}
    draw, keeps_shapes = joint_draw(group, correlations)
    return np.array(draw(np.random.default_rng(1), 400_000)), keeps_shapes


@pytest.mark.parametrize(
    ("shape", "deviation", "kurtosis"),
    [(("normal",), 1, 3), (("rectangular",), 1, 1.8), (("triangular",), 1, 2.4), (("arcsine",), 1, 1.5),
     (("normal", 12), math.sqrt(12 / 10), 3.75)],
)  # fmt: skip
def test_each_distribution_has_its_moments(shape, deviation, kurtosis):
    (x,), _ = sample([shape], 0)
    assert x.std() == pytest.approx(deviation, rel=0.005)
    assert np.mean(x**4) / x.var() ** 2 == pytest.approx(kurtosis, rel=0.03)


@pytest.mark.parametrize("r", [0.5, -0.8, 0.99, 1, -1])
@pytest.mark.parametrize(
    "shapes",
    [
        [("rectangular",)] * 2,
        [("arcsine",), ("normal",)],
        [("triangular",), ("normal", 9)],
        [("normal", 9)] * 2,
    ],
)
def test_draws_have_the_stated_r_whatever_their_distributions(shapes, r):
    assert np.corrcoef(sample(shapes, r)[0])[0, 1] == pytest.approx(r, abs=0.005)


def test_correlated_rectangles_stay_within_their_limits():
    draws, keeps_shapes = sample([("rectangular",)] * 3, 0.6)
    assert keeps_shapes
    assert np.abs(draws).max() <= math.sqrt(3)
