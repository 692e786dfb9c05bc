"""Correlations between inputs, as correlations between their sources."""

from collections import Counter
from collections.abc import Iterable, Mapping

import numpy as np

from uncdoc.errors import Where, listed, refusal
from uncdoc.evaluation.inputs.links import End, Link
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.gum.matrices import stacked
from uncdoc.gum.propagation import covariance, groups, is_possible, standard_uncertainty
from uncdoc.gum.sources import Correlations, Errors, Source, combine

Table = dict[Source, dict[Source, Array]]  # `Correlations` that can still be added to


def inherited(upstream: Iterable[Correlations], where: Where) -> Table:
    """The correlations of the budgets that one draws on, together."""
    merged: Table = {}
    for correlations in upstream:
        for source, row in correlations.items():
            known = merged.setdefault(source, {})
            for other, r in row.items():
                if other in known and not np.allclose(known[other], r, equal_nan=True):
                    raise refusal(
                        where,
                        "Two budgets behind this one state different correlations for the same errors.",
                        "State that correlation once.",
                    )
            known.update(row)
    return merged


def with_links(
    links: tuple[Link, ...], terms: Mapping[str, list[Errors]], inputs: Mapping[str, Errors], base: Table
) -> tuple[Table, bool]:
    """The correlations with each link's r added, and whether common sources had to carry some of it."""
    own = _copied(base)
    if _through_own_sources(links, terms, inputs, own) and not _impossible(own):
        return own, False
    common = _copied(base)
    _through_common_sources(links, terms, inputs, common)
    return common, True


def _copied(correlations: Table) -> Table:
    return {source: dict(row) for source, row in correlations.items()}


def _set_pair(correlations: Table, first: Source, second: Source, r: Array) -> None:
    correlations.setdefault(first, {})[second] = r
    correlations.setdefault(second, {})[first] = r


def _errors_of(end: End, terms: Mapping[str, list[Errors]], inputs: Mapping[str, Errors]) -> Errors:
    """The errors at one end of a link: those of a whole input, or of one of its components."""
    name, component = end
    return inputs[name] if component is None else terms[name][component]


def _through_own_sources(
    links: tuple[Link, ...],
    terms: Mapping[str, list[Errors]],
    inputs: Mapping[str, Errors],
    correlations: Table,
) -> bool:
    """Give each pair its r through sources that no third input has. False where an input has none."""
    users = Counter(source for errors in inputs.values() for source in errors)
    for link in links:
        a, b = (_errors_of(end, terms, inputs) for end in link.ends)
        pair = listed(name for name, _ in link.ends)
        target = link.r * standard_uncertainty(a, correlations) * standard_uncertainty(b, correlations)
        already = np.nan_to_num(covariance(a, b, correlations))
        if np.any(already != 0):
            if np.allclose(already, np.nan_to_num(target), atol=0):
                continue
            raise refusal(
                link.where,
                f"{pair} are already correlated: by a common source, by their readings or by another entry.",
                "Remove this entry, or name two components, as in 'a.drift'.",
            )
        own_a = {source: error for source, error in a.items() if users[source] == 1}
        own_b = {source: error for source, error in b.items() if users[source] == 1}
        scale = covariance(own_a, own_a, {}) * covariance(own_b, own_b, {})
        if np.any((np.abs(target) > 0) & (scale == 0)):
            return False
        for first, x in own_a.items():
            for second, y in own_b.items():
                r = np.where((scale > 0) & np.isfinite(scale * target), target * x * y / scale, scalar(0))
                if np.any(r != 0):
                    _set_pair(correlations, first, second, r)
    return True


def _through_common_sources(
    links: tuple[Link, ...],
    terms: Mapping[str, list[Errors]],
    inputs: Mapping[str, Errors],
    correlations: Table,
) -> None:
    """Give each pair its r by adding r·g_a·g_b, where g correlates with one input and with no other."""
    base = _copied(correlations)

    def dual_of(end: End) -> dict[Source, Array]:
        name, component = end
        others = []
        if component is None:
            others = [errors for other, errors in inputs.items() if other != name]
        return _dual(_errors_of(end, terms, inputs), others, base)

    for link in links:
        g_a, g_b = map(dual_of, link.ends)
        for first, x in g_a.items():
            for second, y in g_b.items():
                r = correlations.get(first, {}).get(second, 0) + link.r * x * y
                if first != second and np.any(np.abs(r) > 1e-12):
                    _set_pair(correlations, first, second, r)
    for link in links:
        a, b = (_errors_of(end, terms, inputs) for end in link.ends)
        before = standard_uncertainty(a, base) * standard_uncertainty(b, base)
        after = standard_uncertainty(a, correlations) * standard_uncertainty(b, correlations)
        miss = np.abs(covariance(a, b, correlations) - link.r * before) + np.abs(after - before)
        if np.any(miss > 1e-8 * before):
            raise refusal(
                link.where,
                f"{listed(name for name, _ in link.ends)} cannot have this r, given their other errors.",
                "State the same r for the inputs that have those errors in common, or use a 'shared' label instead.",
            )


def _dual(errors: Errors, others: list[Errors], base: Correlations) -> dict[Source, Array]:
    """Each source's covariance with the combination that correlates with `errors`, and with none of the `others`."""
    standardised = []
    with np.errstate(all="ignore"):
        for member in (errors, *others):
            u = standard_uncertainty(member, base)
            standardised.append(
                {source: np.nan_to_num(error / u, posinf=0, neginf=0) for source, error in member.items()}
            )
    rows = []
    for a in standardised:
        rows.append([covariance(a, b, base) for b in standardised])
    inverse = np.linalg.pinv(stacked(rows), 1e-10, hermitian=True)
    mixed = combine((inverse[..., row, 0], member) for row, member in enumerate(standardised))
    reached = dict.fromkeys(other for source in mixed for other in (source, *base.get(source, ())))
    weights = {source: covariance({source: scalar(1)}, mixed, base) for source in reached}
    return {source: weight for source, weight in weights.items() if np.any(np.abs(weight) > 1e-12)}


def _impossible(correlations: Correlations) -> list[Source]:
    """The first group whose coefficients contradict each other."""
    for group in groups(correlations, correlations):
        if len(group) > 1 and not is_possible(group, correlations):
            return group
    return []


def require_possible(correlations: Correlations, inputs: Mapping[str, Errors], where: Where) -> None:
    """Refuse correlations that no quantities can have all at once."""
    if group := _impossible(correlations):
        members = [name for name, errors in inputs.items() if not errors.keys().isdisjoint(group)]
        raise refusal(
            where,
            f"The correlations between {listed(members)} contradict each other: no quantities can have them all.",
            "Check their signs and magnitudes; a pair that is not listed has r = 0.",
        )
