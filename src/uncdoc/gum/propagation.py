"""The law of propagation of uncertainty (GUM 5.1, 5.2) and effective degrees of freedom (G.4)."""

import math
from collections.abc import Iterable

import numpy as np

from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.gum.matrices import stacked
from uncdoc.gum.sources import Correlations, Errors, Source

_ZERO = scalar(0)


def _weighted(source: Source, errors: Errors, correlations: Correlations) -> Array:
    """The covariance of one source with a quantity."""
    total = errors.get(source, _ZERO)
    if not correlations:
        return total
    for other, r in correlations.get(source, {}).items():
        if other in errors:
            total = total + r * errors[other]
    return total


def covariance(a: Errors, b: Errors, correlations: Correlations) -> Array:
    """The covariance of two quantities."""
    total = scalar(0)
    for source, error in a.items():
        total = total + error * _weighted(source, b, correlations)
    return total


def standard_uncertainty(errors: Errors, correlations: Correlations) -> Array:
    """The standard uncertainty of a quantity with these errors."""
    if correlations:
        variance = covariance(errors, errors, correlations)
        # What is left when correlated terms cancel exactly is rounding noise.
        noise = 1e-14 * sum(error * error for source, error in errors.items() if source in correlations)
        variance = np.where(variance <= noise, 0.0, variance)
    else:
        variance = sum((error * error for error in errors.values()), _ZERO)
    u: Array = np.sqrt(variance)
    return u


def correlation(a: Errors, b: Errors, correlations: Correlations) -> float | None:
    """The correlation coefficient of two quantities, or None where one is exact."""
    scale = float(standard_uncertainty(a, correlations) * standard_uncertainty(b, correlations))
    if not scale:
        return None
    r = float(covariance(a, b, correlations)) / scale
    return min(1.0, max(-1.0, r))


def groups(sources: Iterable[Source], correlations: Correlations) -> list[list[Source]]:
    """Sources joined by correlation or by coming from one sample, in their given order."""
    order = {source: index for index, source in enumerate(sources)}
    ensembles: dict[str, list[Source]] = {}
    for source in order:
        if source.ensemble:
            ensembles.setdefault(source.ensemble, []).append(source)
    if not correlations and not ensembles:
        return [[source] for source in order]
    seen: set[Source] = set()
    found = []
    for first in order:
        if first in seen:
            continue
        seen.add(first)
        group = [first]
        for member in group:  # it grows on the way
            for other in (*correlations.get(member, ()), *ensembles.get(member.ensemble, ())):
                if other in order and other not in seen:
                    seen.add(other)
                    group.append(other)
        found.append(sorted(group, key=order.__getitem__))
    return found


def effective_dof(errors: Errors, correlations: Correlations) -> Array:
    """Welch-Satterthwaite (GUM G.4.1), which assumes independent terms.

    Correlated sources with finite degrees of freedom therefore enter as one term, with the fewest among them.
    """
    variance = covariance(errors, errors, correlations)
    total = scalar(0)
    fewest = math.inf
    with np.errstate(all="ignore"):
        for group in groups(errors, correlations):
            finite = [source for source in group if math.isfinite(source.dof)]
            if not finite:
                continue
            share = (
                sum(errors[source] * _weighted(source, errors, correlations) for source in finite) / variance
            )
            if len(finite) < len(group):  # exactly known terms must not cancel the doubt about the others
                own = {source: errors[source] for source in finite}
                share = np.maximum(np.abs(share), covariance(own, own, correlations) / variance)
            dof = min(source.dof for source in finite)
            total = total + share**2 / dof
            fewest = min(fewest, dof)
        return np.where((variance > 0) & (total > 1e-15), np.maximum(1 / total, fewest), math.inf)


def has_correlated_dof(errors: Errors, correlations: Correlations) -> bool:
    """Whether `effective_dof` had to treat a group as one term."""
    for group in groups(errors, correlations):
        if len(group) > 1 and any(math.isfinite(source.dof) for source in group):
            return True
    return False


def correlation_matrix(group: list[Source], correlations: Correlations) -> Array:
    """The correlation matrix of some sources, or a stack of them where the coefficients are arrays."""
    rows = []
    for source in group:
        stated = correlations.get(source, {})
        rows.append([stated.get(other, scalar(source == other)) for other in group])
    return stacked(rows)


def is_possible(group: list[Source], correlations: Correlations) -> bool:
    """Whether any quantities can have these correlations: their matrix has no negative eigenvalue."""
    return bool(np.linalg.eigvalsh(correlation_matrix(group, correlations)).min() > -1e-9)


def matrix_root(matrix: Array) -> Array:
    """The symmetric square root of a correlation matrix, singular ones too."""
    values, vectors = np.linalg.eigh(matrix)
    root: Array = (vectors * np.sqrt(np.where(values > 1e-12, values, 0.0))) @ vectors.T
    return root
