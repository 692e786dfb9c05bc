"""Figures that prose takes from the results, so that it cannot go stale: {{ budget.output.U }}."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from markupsafe import Markup, escape

from uncdoc.assessment.dossier import Dossier
from uncdoc.assessment.json_values import Json
from uncdoc.errors import Invalid, nearest, quoted
from uncdoc.evaluation.results import Result
from uncdoc.report import figures
from uncdoc.report.links import Citations, anchor, link, section
from uncdoc.report.results_json import results_json


def _relative(result: Result, count: int) -> str:
    if result.relative is None:
        raise Invalid(
            f"{result.output.id} is zero, so it has no relative uncertainty.", "Quote its U instead."
        )
    return figures.percent(result.relative, count or 2, up=result.round_up)


def _value(result: Result, count: int) -> str:
    if count:
        return figures.with_unit(figures.number(result.value, count), result.unit)
    return figures.with_unit(figures.matched(result.value, result.U, result.round_up), result.unit)


def _uncertainty(result: Result, size: float, count: int) -> str:
    return figures.with_unit(figures.number(size, count or 2, up=result.round_up), result.unit.difference())


# Each takes a result and the significant figures asked for, which are 0 where none are.
_FIELDS: dict[str, Callable[[Result, int], str]] = {
    "statement": lambda result, _: figures.statement(result),
    "value": _value,
    "u": lambda result, count: _uncertainty(result, result.u, count),
    "U": lambda result, count: _uncertainty(result, result.U, count),
    "U_relative": _relative,
    "k": lambda result, _: figures.coverage_factor(result.k),
    "dof": lambda result, _: figures.dof(result.dof),
}


class LiveFigures:
    """Finds in a dossier what prose names between double braces."""

    def __init__(self, dossier: Dossier) -> None:
        self.dossier = dossier
        self.citations = Citations(dossier)

    @cached_property
    def _json(self) -> Json:
        return results_json(self.dossier)

    def look_up(self, text: str) -> Markup:
        """The figure or link for `name`, or for `name | 4` with four significant figures."""
        name, _, count = (part.strip() for part in text.partition("|"))
        if count not in ("", *map(str, range(1, 16))):
            raise Invalid(f"{quoted(count)} is not a number of figures.", "Write {{ budget.output.U | 3 }}.")
        budgets = self.dossier.evaluation.budgets
        if name in budgets:
            return section(anchor("budget", name))
        if name in self.citations.labels:
            return self.citations.cite(name)
        owner, _, field = name.rpartition(".")
        if owner in budgets and field in (
            *budgets[owner].budget.inputs,
            *budgets[owner].budget.spec.constants,
        ):
            unit = budgets[owner].budget.unit_of(field)
            value = float(unit.from_si(budgets[owner].state.values[field]))
            return escape(figures.with_unit(figures.number(value, int(count or 7), trim=not count), unit))
        if name.startswith("results.") and "results" not in budgets:
            return self._from_json(name.split(".")[1:], int(count or 3))
        if owner in budgets and field in _FIELDS and field not in budgets[owner].outputs:
            meant = f"{owner}.{next(iter(budgets[owner].outputs))}.{field}"
            raise Invalid(f"{quoted(name)} does not name the output.", f"Write {{{{ {meant} }}}}.")
        if owner in budgets or "." not in owner:
            owner, field = name, "statement"
        result = self.dossier.evaluation.result(owner)
        if (certificate := self.dossier.calibration.certificate) and certificate.spec.part_with(owner):
            raise Invalid(
                f"In a certificate, {owner} is a nominal run, which would pass for a result of the calibration.",
                "Quote a point, as in {{ results.calibration.points.0.printed.U }}.",
            )
        if field not in _FIELDS:
            raise Invalid(
                f"A result has no {quoted(field)}.",
                nearest(field, _FIELDS) + f"It has: {', '.join(_FIELDS)}.",
            )
        return link(
            anchor("result", result.output.budget, result.output.name),
            _FIELDS[field](result, int(count or 0)),
        )

    def _from_json(self, path: list[str], count: int) -> Markup:
        value: Any = self._json
        for step in path:
            entries = {str(i): entry for i, entry in enumerate(value)} if isinstance(value, list) else value
            if not isinstance(entries, dict) or step not in entries:
                hint = nearest(step, entries) if isinstance(entries, dict) else ""
                raise Invalid(
                    f"results.json has no {quoted(step)} there.", hint + "See 'uncdoc eval --json'."
                )
            value = entries[step]
        if value is None or isinstance(value, dict | list):
            raise Invalid("That entry of results.json is not one figure.", "See 'uncdoc eval --json'.")
        return escape(figures.number(value, count) if isinstance(value, float) else value)
