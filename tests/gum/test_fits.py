import numpy as np
import pytest
from GTC import get_correlation, type_a

from uncdoc.errors import Invalid
from uncdoc.gum.fits import fit_polynomial


def test_a_line_agrees_with_gtc():
    generator = np.random.default_rng(3)
    x = generator.uniform(-5, 40, 12)
    y = 2 - 0.3 * x + generator.normal(0, 0.1, 12)
    a, b = type_a.line_fit(x.tolist(), y.tolist()).a_b
    fit = fit_polynomial(x, y, 1)
    root = fit.about(0) @ fit.root
    u = np.linalg.norm(root, axis=1)
    assert fit.about(0) @ fit.coefficients == pytest.approx([a.x, b.x])
    assert u == pytest.approx([a.u, b.u])
    assert root[0] @ root[1] / u.prod() == pytest.approx(get_correlation(a, b))
    assert fit.dof == a.df


def test_a_cubic_agrees_with_numpy():
    generator = np.random.default_rng(4)
    x, y = np.linspace(1, 9, 15), generator.normal(size=15)
    coefficients, covariance = np.polyfit(x - 2, y, 3, cov=True)
    fit = fit_polynomial(x, y, 3)
    root = fit.about(2) @ fit.root
    assert fit.about(2) @ fit.coefficients == pytest.approx(coefficients[::-1])
    assert root @ root.T == pytest.approx(covariance[::-1, ::-1])
    powers = np.array([3.5**3, 3.5**2, 3.5, 1])
    assert np.sum(np.square(fit.errors(np.array(5.5)))) == pytest.approx(powers @ covariance @ powers)


def test_points_far_from_zero_keep_their_digits():
    x = 1e7 + np.arange(8.0)
    fit = fit_polynomial(x, 5e8 + (x - 1e7) ** 2, 2)
    assert fit.about(1e7) @ fit.coefficients == pytest.approx([5e8, 0, 1], rel=1e-14, abs=1e-9)


@pytest.mark.parametrize("x", [[1, 2], [1, 1, 1]])
def test_too_few_points_are_refused(x):
    with pytest.raises(Invalid, match="at least 3 points at 2 or more values"):
        fit_polynomial(np.array(x, float), np.array(x, float), 1)
