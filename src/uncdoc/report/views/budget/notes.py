"""The notes under a budget table: an input's instrument, its readings, or the curve that it is taken from."""

import math

from markupsafe import Markup, escape

from uncdoc.errors import listed
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.inputs.curve_readings import CurveReading
from uncdoc.evaluation.inputs.readings import Readings
from uncdoc.expression.calculus import scalar
from uncdoc.expression.units import Unit
from uncdoc.gum.anova import Anova
from uncdoc.report import figures
from uncdoc.report.links import anchor, section
from uncdoc.report.maths import symbol
from uncdoc.report.views.common import ViewContext, counted

_SHOWN = 60  # readings
_MOST_DECIMALS = 6  # readings with more are printed each with its own


def instrument_notes(context: ViewContext, budget: Budget, referred: set[str]) -> tuple[Markup, ...]:
    """Each input's instrument and parameters. The `referred` inputs have their parameters under an earlier table."""
    inputs: dict[tuple[str, Markup], list[Markup]] = {}  # those that have each opening and note
    for name, item in budget.inputs.items():
        opening = "Parameters"
        parts = []
        parameters = dict(item.spec.parameters)
        if instrument := context.dossier.project.instruments.get(item.spec.instrument):
            opening = "Instrument"
            parts.append(escape(instrument.title or item.spec.instrument))
            parameters = {**instrument.parameters, **parameters}
        if name not in referred:
            for key, value in parameters.items():
                parts.append(symbol(key) + figures.EQUALS + figures.as_typed(value.text))
        if parts:
            inputs.setdefault((opening, Markup("; ").join(parts)), []).append(symbol(name))
    notes = []
    for (opening, note), names in inputs.items():
        notes.append(Markup("{} for {}: {}").format(opening, Markup(", ").join(names), note))
    return tuple(notes)


def reading_notes(budget: Budget) -> tuple[Markup, ...]:
    """A note for each input that is the mean of readings, or is taken from a curve."""
    notes = []
    for name, item in budget.inputs.items():
        if item.readings and item.readings.anova:
            notes.append(_groups_note(name, item.readings, item.readings.anova))
        elif item.on_curve:
            notes.append(_curve_note(name, item.on_curve))
        elif item.readings:
            notes.append(_readings_note(name, item.readings))
    return tuple(notes)


def _first_numbers(readings: Readings) -> str:
    """The first readings, all with the decimals that an indication has: 21.0 beside 21.2."""
    numbers = readings.numbers[:_SHOWN]
    for decimals in range(1, _MOST_DECIMALS + 1):
        if all(round(x, decimals) == x for x in numbers) and any(
            round(x, decimals - 1) != x for x in numbers
        ):
            return "; ".join(figures.fixed(x, decimals) for x in numbers)
    return "; ".join(figures.number(x, 10, trim=True) for x in numbers)


def _more(readings: Readings) -> str:
    more = len(readings.numbers) - _SHOWN
    return f"; and {more} more" if more > 0 else ""


def _listed(readings: Readings) -> str:
    return figures.with_unit(_first_numbers(readings), readings.unit) + _more(readings)


def _readings_note(name: str, readings: Readings) -> Markup:
    note = f"{counted(len(readings.numbers), 'reading')} of " + symbol(name)
    if readings.unit.parts:
        note += f" in {figures.unit(readings.unit)}"
    return note + f": {_first_numbers(readings)}{_more(readings)}"


def _deviation(number: float, unit: Unit) -> str:
    return figures.with_unit(figures.number(number, 3), unit.difference())


def _groups_note(name: str, means: Readings, anova: Anova) -> Markup:
    """The analysis of variance behind an input whose readings come in groups."""
    if anova.is_balanced:
        sizes = str(anova.sizes[0])
        method = "GUM H.5"
    else:
        sizes = listed(map(str, anova.sizes))
        method = "GUM H.5, with the mean group size of ISO 5725-2"
    note = Markup(
        "{name} is the mean of {groups} groups of {sizes} readings, whose means are {means}. "
        "Analysis of variance ({method}): <i>s</i> = {within} within the groups, and {between} between them. "
    ).format(
        name=symbol(name),
        groups=anova.groups,
        sizes=sizes,
        means=_listed(means),
        method=method,
        within=_deviation(anova.s_within, means.unit),
        between=_deviation(anova.s_between, means.unit),
    )
    if math.isfinite(anova.F):
        note += Markup("<i>F</i>({}, {}) = {}, against {} at 95 %. ").format(
            anova.dof_between, anova.dof_within, figures.number(anova.F, 3), figures.number(anova.F_95, 3)
        )
    return note + Markup(
        "The uncertainty is taken from the means, which holds whether or not the groups differ; "
        "as one sample the readings would give {}, with <i>ν</i> = {}"
    ).format(_deviation(anova.u_pooled, means.unit), anova.dof_pooled)


def _curve_note(name: str, reading: CurveReading) -> Markup:
    """Where on its curve an input is taken, and the slope there."""
    curve = reading.curve
    at = figures.with_unit(figures.number(reading.unit.from_si(reading.given), 9, trim=True), reading.unit)
    if reading.readings and len(reading.readings.numbers) > 1:
        at += f", the mean of {_listed(reading.readings)}"
    if reading.origin:
        at = Markup("{}, the result of {}").format(at, section(anchor("budget", reading.origin.budget)))
    slope_unit = curve.unit.per(curve.x_unit)
    slope = float(curve.fit.slope(scalar(reading.x))) / slope_unit.factor
    if reading.is_backwards:
        text = Markup(
            "{} is the <i>x</i> at which the curve ‘{}’ ({}) gives <i>y</i> = {}. The uncertainties of that "
            "reading and of the curve are divided by the slope there, {}"
        )
    else:
        text = Markup(
            "{} is the <i>y</i> that the curve ‘{}’ ({}) gives at <i>x</i> = {}. The uncertainty of that "
            "reading is multiplied by the slope there, {}"
        )
    return text.format(
        symbol(name),
        curve.name,
        section("curves"),
        at,
        figures.with_unit(figures.number(slope, 4), slope_unit),
    )
