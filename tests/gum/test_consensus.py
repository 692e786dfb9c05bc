import numpy as np
import pytest

from uncdoc.gum.consensus import Results, chi2_limit, consensus, dersimonian_laird, paule_mandel

# The example of Kacker (2004). The expected figures are those of the R package
# metafor, as recorded in the tests of statsmodels.
X = [61.00, 61.40, 62.21, 62.30, 62.34, 62.60, 62.70, 62.84, 65.90]
VARIANCES = [0.2025, 1.2100, 0.0900, 0.2025, 0.3844, 0.5625, 0.0676, 0.0225, 1.8225]


def one_loop(x, variances):
    results = Results(np.array(x)[:, None], np.ones((len(x), 1), bool), np.array(variances)[:, None, None])
    return results, np.ones(len(x), bool)


@pytest.mark.parametrize("scale", [1, 1e-20, 1e12])
@pytest.mark.parametrize(
    ("estimator", "tau2", "mean", "u"),
    [
        (lambda *_: 0.0, 0, 62.5833970939982, 0.107845705498231),
        (dersimonian_laird, 0.288049246973751, 62.3901386044504, 0.245749668040304),
        (paule_mandel, 0.705395309224248, 62.4076199113286, 0.338030602684471),
    ],
)
def test_kackers_example(estimator, tau2, mean, u, scale):
    data = one_loop([x * scale for x in X], [v * scale**2 for v in VARIANCES])
    found = estimator(*data)
    fit = consensus(*data, found)
    assert (found / scale**2, fit.values[0] / scale, fit.u[0] / scale) == pytest.approx(
        (tau2, mean, u), rel=1e-9
    )
    assert consensus(*data).chi2 == pytest.approx(24.801897741835)


@pytest.mark.parametrize("estimator", [dersimonian_laird, paule_mandel])
def test_no_excess_scatter(estimator):
    assert estimator(*one_loop([0.30, 0.32, 0.28, 0.31], [0.04, 0.09, 0.05, 0.06])) == 0


def test_limits_of_the_printed_tables():
    assert [chi2_limit(dof) for dof in (1, 8, 100)] == pytest.approx([3.841, 15.507, 124.342], abs=5e-4)


@pytest.mark.parametrize("excluded", [None, 0, 3])
def test_linked_loops_against_the_propagation_of_each_error(excluded):
    """The fit is linear, so moving each independent error by its size shows every variance exactly."""
    present = np.array([[1, 1], [1, 1], [1, 0], [1, 0], [0, 1], [0, 1]], bool)
    u, correlation = np.array([[1, 1.2], [2, 2], [1.5, 0], [0.8, 0], [0, 1], [0, 3]]), [[1, 0.8], [0.8, 1]]
    covariance, true = u[:, :, None] * u[:, None, :] * correlation, np.array([5, -3])
    errors = np.eye(12).reshape(12, 6, 2) @ np.linalg.cholesky(correlation).T * u
    included = np.arange(6) != excluded
    fits = [consensus(Results(present * true + error, present, covariance), included) for error in errors]
    assert np.linalg.norm([fit.d for fit in fits], axis=0) == pytest.approx(fits[0].u_d)
    assert np.linalg.norm([fit.values - true for fit in fits], axis=0) == pytest.approx(fits[0].u)
    assert sum(fit.chi2 for fit in fits) == pytest.approx(fits[0].dof)
