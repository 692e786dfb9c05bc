"""Figures that prose takes from the results, so that it cannot go stale: {{ budget.output.U }}."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from markupsafe import Markup, escape

from uncdoc.assessment.dossier import Dossier
from uncdoc.assessment.json_values import Json
from uncdoc.errors import Invalid, nearest, quoted
from uncdoc.evaluation.results import BudgetResult, Result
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


def _uncertainty(result: Result, amount: float, count: int) -> str:
    return figures.with_unit(figures.number(amount, count or 2, up=result.round_up), result.unit.difference())


def _quantity(evaluated: BudgetResult, name: str, count: int) -> Markup:
    """The value of an input or a constant."""
    unit = evaluated.budget.unit_of(name)
    value = float(unit.from_si(evaluated.state.values[name]))
    return escape(figures.with_unit(figures.number(value, count or 7, trim=not count), unit))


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
        name, _, asked = (part.strip() for part in text.partition("|"))
        if asked not in ("", *map(str, range(1, 16))):
            raise Invalid(f"{quoted(asked)} is not a number of figures.", "Write {{ budget.output.U | 3 }}.")
        count = int(asked or 0)
        budgets = self.dossier.evaluation.budgets
        if name in budgets:
            return section(anchor("budget", name))
        if name in self.citations.labels:
            return self.citations.cite(name)
        owner, _, field = name.rpartition(".")
        evaluated = budgets.get(owner)
        if evaluated and (field in evaluated.budget.inputs or field in evaluated.budget.spec.constants):
            return _quantity(evaluated, field, count)
        if name.startswith("results.") and "results" not in budgets:
            return self._from_json(name.split(".")[1:], count or 3)
        if evaluated and field in _FIELDS and field not in evaluated.outputs:
            first_output = next(iter(evaluated.outputs))
            meant = f"{owner}.{first_output}.{field}"
            raise Invalid(f"{quoted(name)} does not name the output.", f"Write {{{{ {meant} }}}}.")
        if evaluated or "." not in owner:  # the name is a result's, without a field
            return self._of_result(name, "statement", count)
        return self._of_result(owner, field, count)

    def _of_result(self, result_id: str, field: str, count: int) -> Markup:
        """One figure of a result, as a link to it."""
        result = self.dossier.evaluation.result(result_id)
        certificate = self.dossier.calibration.certificate
        if certificate and certificate.spec.part_with(result_id):
            raise Invalid(
                f"In a certificate, {result_id} is a nominal run, which would pass for a result of the calibration.",
                "Quote a point, as in {{ results.calibration.points.0.printed.U }}.",
            )
        if field not in _FIELDS:
            raise Invalid(
                f"A result has no {quoted(field)}.",
                nearest(field, _FIELDS) + f"It has: {', '.join(_FIELDS)}.",
            )
        target = anchor("result", result.output.budget, result.output.name)
        return link(target, _FIELDS[field](result, count))

    def _from_json(self, path: list[str], count: int) -> Markup:
        """The entry of results.json that these keys and indices lead to."""
        value: Any = self._json
        for step in path:
            entries = value
            if isinstance(value, list):
                entries = {str(index): entry for index, entry in enumerate(value)}
            if not isinstance(entries, dict) or step not in entries:
                hint = nearest(step, entries) if isinstance(entries, dict) else ""
                raise Invalid(
                    f"results.json has no {quoted(step)} there.", hint + "See 'uncdoc eval --json'."
                )
            value = entries[step]
        if value is None or isinstance(value, dict | list):
            raise Invalid("That entry of results.json is not one figure.", "See 'uncdoc eval --json'.")
        return escape(figures.number(value, count) if isinstance(value, float) else value)
