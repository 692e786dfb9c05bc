"""A comparison in results.json and in the terminal."""

from collections.abc import Iterator

from uncdoc.assessment.comparisons.outcomes import (
    ComparedPoint,
    Comparison,
    Equivalence,
    K,
    Link,
    Value,
    describe,
)
from uncdoc.assessment.json_values import Json
from uncdoc.errors import listed
from uncdoc.gum.rounding import significant, to_match


def comparison_json(comparison: Comparison) -> Json:
    """One comparison in results.json."""
    spec = comparison.spec
    looped = any(comparison.loops)
    entry = {
        "title": comparison.title,
        "unit": comparison.unit.text,
        "method": spec.method,
        "departures": spec.departures,
        "point_units": {name: unit and unit.text for name, unit in comparison.point_units.items()},
        "verdicts": {v: comparison.count(v) for v in ("consistent", "discrepant", "inconclusive")},
        "points": [_point(point, looped) for point in comparison.points],
        "not_evaluated": [{"at": dict(at), "reason": reason} for at, reason in comparison.skipped],
    }
    if comparison.by_cox:
        entry["without_departures"] = [_point(point, looped) for point in comparison.by_cox]
    return entry


def _value(value: Value) -> Json:
    return {"value": value.value, "u": value.u}


def _point(point: ComparedPoint, looped: bool) -> Json:
    entry: Json = {
        "at": dict(point.at),
        "reference": _value(next(iter(point.references.values()))),
        "tau": point.tau,
        "chi2": point.chi2,
        "dof": point.dof,
        "chi2_limit": point.limit,
        "chi2_all": point.chi2_all,
        "consistent": point.consistent,
        "excluded": point.excluded,
        "labs": {lab: _lab(result, looped) for lab, result in point.labs.items()},
        "bilateral": point.pairs
        and [{"between": [p.first, p.second], "d": p.d, "U": p.U} for p in point.pairs],
    }
    changes = {loop: {"change": found.change, "u": found.u} for loop, found in point.stability.items()}
    if not looped:
        return entry | {"stability": changes.get("")}
    return entry | {
        "loops": {
            loop: {"reference": _value(value), "stability": changes.get(loop)}
            for loop, value in point.references.items()
        },
        "links": [_link(link) for link in point.links],
    }


def _link(link: Link) -> Json:
    return {
        "from": link.start,
        "to": link.end,
        "value": link.value,
        "u": link.u,
        "labs": {lab: _value(difference) for lab, difference in link.by_lab.items()},
    }


def _lab(result: Equivalence, looped: bool) -> Json:
    entry: Json = {
        "value": result.value,
        "u": result.u,
        "reference": _value(result.reference),
        "d": result.d,
        "U": result.U,
        "En": result.En,
        "verdict": result.verdict,
    }
    loops = {e.loop: {"value": e.value, "u": e.u, "runs": e.runs or None} for e in result.entries}
    if looped:
        return entry | {"loops": loops}
    return entry | {"runs": loops[""]["runs"]}


def comparison_text(comparison: Comparison) -> Iterator[str]:
    """One comparison as paragraphs for `uncdoc eval`: a heading, and a table for each point."""
    spec = comparison.spec
    unit = f", in {comparison.unit.text}" if comparison.unit.parts else ""
    departures = f"\nDepartures from Cox: {listed(spec.departures)}" if spec.departures else ""
    heading = f"{comparison.id}: {spec.title}" if spec.title else comparison.id
    yield f"== {heading}\n{spec.method}{unit}{departures}"
    for point in comparison.points:
        lines = [describe(point.at, comparison.point_units)] if point.at else []
        for loop, value in point.references.items():
            name = f"reference value in loop {loop}" if loop else "reference value"
            lines.append(f"{name} = {_matched(value.value, K * value.u)}, U = {K * value.u:.4g}")
        outcome = "consistent" if point.consistent else "not consistent"
        test = f"chi2 = {point.chi2:.4g}, dof = {point.dof}, limit {point.limit:.4g}: {outcome}"
        if point.tau:
            test += f"; tau = {point.tau:.4g}"
        lines.append(test)
        yield "\n".join([*lines, *_table(point)])
    if comparison.unused:
        yield f"Columns that were not used: {listed(comparison.unused)}."
    for at, reason in comparison.skipped:
        yield f"Not evaluated at {describe(at, comparison.point_units)}: {reason}."


def _matched(value: float, uncertainty: float) -> str:
    """A value, to the last digit that the terminal gives its uncertainty."""
    return f"{to_match(value, significant(uncertainty, 4)):f}"


def _table(point: ComparedPoint) -> Iterator[str]:
    width = max(3, *map(len, point.labs))
    yield f"{'lab':{width}}  {'value':>16}  {'u':>10}  {'d':>10}  {'U(d)':>10}  {'En':>6}"
    for lab, result in point.labs.items():
        normalised = f"{result.En:.2f}" if result.U else "-"
        numbers = (
            f"{_matched(result.value, result.u):>16}  {result.u:10.4g}  {result.d:10.4g}  {result.U:10.4g}"
        )
        verdict = f"{result.verdict}, excluded" if result.excluded else result.verdict
        yield f"{lab:{width}}  {numbers}  {normalised:>6}  {verdict}"
