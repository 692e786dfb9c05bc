"""Which runs belong to one point."""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from uncdoc.amounts.grammar import Said, Term
from uncdoc.amounts.meaning import Beside, Meaning, interpret
from uncdoc.assessment.calibration.results import AFTER, Abscissa
from uncdoc.assessment.calibration.runs import Runs
from uncdoc.errors import Invalid, located, refusal
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity, Unit, require_match
from uncdoc.gum.rounding import significant, to_match
from uncdoc.project.spec.calibration import RunsSpec

MOST_POINTS = 2000
_CLEAR_GAP = 5  # times the width of the runs on either side

Groups = dict[tuple[str, str], list[int]]  # runs, by stage and label


def group_runs(
    runs: Runs, spec: RunsSpec, abscissa: Abscissa | None, at: Array | None, listed: Sequence[float | None]
) -> Groups:
    """The runs of each point, in the order of the file within a stage.

    `at` is each run's abscissa, in its unit, and `listed` is that of the listed point which it counts for, if any.
    """
    with located(spec.at("within")):
        if runs.labels:
            labels = _named(runs)
        elif abscissa and at is not None:
            places = _by_value_on_each_range(runs, at, abscissa.unit, spec.within)
            if follows_list(spec):
                for run, nominal in enumerate(listed):
                    if nominal is not None:
                        places[run] = f"listed {nominal}"
            labels = _numbered(runs, places)
        elif spec.within:
            raise Invalid("'within' has no quantity to compare.", "Name it with 'against'.")
        else:
            labels = _numbered(runs, [""] * len(runs))
    groups: Groups = {}
    for run, key in enumerate(zip(runs.stages, labels, strict=True)):
        groups.setdefault(key, []).append(run)
    if len(groups) > MOST_POINTS:
        cause = f"The runs make {len(groups)} points, past the limit of {MOST_POINTS}."
        raise refusal(spec.where, cause, "Group them with 'point' or 'within'.")
    return dict(sorted(groups.items(), key=lambda item: item[0][0] == AFTER))


def follows_list(spec: RunsSpec) -> bool:
    """Whether the listed points group the runs. A row of rising and falling series is a whole point already."""
    return not (spec.point or spec.within or spec.series)


def _named(runs: Runs) -> list[str]:
    """The label of each run's point. One name on two ranges makes two points, which the range tells apart."""
    if not runs.ranges:
        return list(runs.labels)
    ranges: dict[str, set[Quantity]] = {}
    for label, own in zip(runs.labels, runs.ranges, strict=True):
        ranges.setdefault(label, set()).add(own)
    labels = []
    for label, own in zip(runs.labels, runs.ranges, strict=True):
        labels.append(f"{label} ({own.text})" if len(ranges[label]) > 1 else label)
    return labels


def _numbered(runs: Runs, places: list[str]) -> list[str]:
    numbers: dict[object, int] = {}
    keys = zip(runs.ranges or [None] * len(runs), places, strict=True)
    return [str(numbers.setdefault(key, len(numbers) + 1)) for key in keys]


def _by_value_on_each_range(runs: Runs, at: Array, unit: Unit, within: Term | None) -> list[str]:
    members: dict[Quantity | None, list[int]] = {}
    for run in range(len(runs)):
        members.setdefault(runs.ranges[run] if runs.ranges else None, []).append(run)
    places: dict[int, str] = {}
    for own in members.values():
        places.update(zip(own, _by_value(at[own], unit, within), strict=True))
    return [places[run] for run in range(len(runs))]


def _by_value(at: Array, unit: Unit, within: Term | None) -> list[str]:
    """For each run, the number of the group of runs that lie within `within` of each other."""
    reach = _reach(at, unit, within) + 1e-12 * np.abs(at)
    first_of: dict[int, int] = {}
    first = previous = int(np.argmin(at))
    for run in map(int, np.argsort(at, kind="stable")):
        if at[run] - at[previous] > reach[run]:
            first = run
        elif at[run] - at[first] > reach[run]:
            raise Invalid(
                f"The runs from {at[first]:.6g} to {at[run]:.6g} {unit.text} fall into no clear points.",
                "Change 'within', or name each run's point in a column and give its heading as 'point'.",
            )
        first_of[run] = first
        previous = run
    numbers: dict[int, int] = {}
    return [str(numbers.setdefault(first_of[run], len(numbers) + 1)) for run in range(len(at))]


def _reach(at: Array, unit: Unit, within: Term | None) -> Array:
    """How far from each run another may lie, and still be of the same point."""
    if within is None:
        return np.zeros_like(at)
    if within.number < 0:
        raise Invalid("'within' is negative.", "Give it without a sign.")
    if within.said is Said.NAME:
        raise Invalid(
            "'within' is a percentage of a named quantity.",
            "Give it as a quantity, or as a plain percentage.",
        )
    if interpret(within, Beside(unit)).taken is not Meaning.ABSOLUTE:
        relative: Array = within.si * np.abs(at)
        return relative
    require_match(within.unit, unit, "'within'")
    return np.full_like(at, within.si_difference / unit.factor)


def gap_between_clusters(at: Array) -> float:
    """The widest gap among a point's runs if it clearly parts them into two clusters, and otherwise zero."""
    ordered = np.sort(at)
    if len(ordered) < 4:  # of three runs, two often lie close by chance
        return 0.0
    cut = int(np.argmax(np.diff(ordered)[1:-1])) + 2  # with at least two runs on each side
    gap = float(ordered[cut] - ordered[cut - 1])
    width = max(np.ptp(ordered[:cut]), np.ptp(ordered[cut:]))
    return gap if gap > _CLEAR_GAP * width else 0.0


def printed_places(points: list[Array], kind: str) -> list[Decimal]:
    """Each point's mean abscissa, to the digit in which its runs differ; as typed where they do not.

    A value follows its abscissa more closely than an error does, and gets a digit more.
    """
    spreads = [significant(float(np.ptp(at)), 2 if kind == "value" else 1) for at in points]
    finest = min(filter(None, spreads), default=Decimal(0))
    places = []
    for at, spread in zip(points, spreads, strict=True):
        mean = Decimal(f"{at.mean():.12g}")
        if spread:  # the column has one number of decimals, unless it spans decades
            places.append(to_match(float(mean), max(finest, spread.scaleb(-1))))
        elif len(mean.as_tuple().digits) < 11:
            places.append(mean)
        else:  # nobody types so many digits: it was calculated
            places.append(significant(float(mean), 7))
    return places
