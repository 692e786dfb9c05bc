"""The components of a composition, typed or from a table, each as an input with its uncertainty."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from uncdoc.errors import Invalid, Problems, Where, located, quoted, refusal
from uncdoc.expression.dimension import NUMBER
from uncdoc.expression.units import Unit
from uncdoc.metering.analysis import RULES
from uncdoc.metering.substances import find_substance, substances
from uncdoc.project.folder import Folder
from uncdoc.project.raw import text_at
from uncdoc.project.spec.component import ComponentSpec
from uncdoc.project.spec.composition import AnalysisTableSpec, CompositionSpec, RuleSpec
from uncdoc.project.spec.input import InputSpec
from uncdoc.project.validate import validate
from uncdoc.project.yaml_file import Keys

TOTAL = "total"  # the name of the sum of the fractions as analysed
MOLAR_MASS = "M"  # the gas's, in kg/kmol, for a rule that needs it
_SUM_ROW = re.compile(r"(?i)\s*(sum|total|totalt|summe)\W*$")
_OTHER_BASIS = re.compile(r"vol|wt|mass|pp[mb]v|g\b|m\^?[3³]|\b[mµc]?[lL]/")


class _Listed(NamedTuple):
    """A component as the file or its table lists it."""

    key: str
    where: Where
    entry: InputSpec


def fraction_of(key: str) -> str:
    """The name of a component's fraction as the functions take it, normalised or not."""
    return f"x_{key}"


def require_mole_fraction(unit: Unit, what: str) -> None:
    """Refuse a unit that is no fraction, or that is one by volume or by mass."""
    if _OTHER_BASIS.search(unit.text) or not unit.dimension.same_base(NUMBER):
        raise Invalid(
            f"{what} is in {unit.text}, and a composition is in mole fractions.",
            "Convert the analysis, and write it in mol%.",
        )


def read_components(spec: CompositionSpec, folder: Folder) -> dict[str, InputSpec]:
    """A composition's components by their symbols, those of a table first."""
    problems = Problems()
    entries = list(_tabled(spec.table, folder, problems)) if spec.table else []
    entries += [_Listed(key, spec.at("components", key), entry) for key, entry in spec.components.items()]
    found: dict[str, InputSpec] = {}
    for key, where, entry in entries:
        with problems.at(where):
            substance = find_substance(key)
            if substance.symbol in found:
                raise Invalid(f"The composition has {substance.name} twice.", "Remove one.")
            _require_fraction(key, entry)
            found[substance.symbol] = entry.changed(
                description=entry.description or substance.name, source=entry.source or spec.source
            )
    if not (found or problems.found):
        problems.add(spec.at("table"), "The table holds no components.", "Add them below its headings.")
    problems.raise_any()
    return _with_rule(found, spec.uncertainty) if spec.uncertainty else found


def states_uncertainty(entry: InputSpec) -> bool:
    """Whether a component has an uncertainty of its own, so that no rule gives it one."""
    is_bare_value = entry.value and not (entry.instrument or entry.certificate or entry.limits)
    return bool(entry.uncertainty) or not is_bare_value


def _require_fraction(key: str, entry: InputSpec) -> None:
    if entry.composition:
        raise Invalid(f"The component {quoted(key)} is itself a gas.", "Give its mole fraction.")
    if not entry.value:
        return
    unit = entry.value.unit
    if entry.unit and not unit.parts:
        unit = entry.unit
    require_mole_fraction(unit, f"The fraction of {key}")
    if not 0 <= unit.to_si(entry.value.number) <= 1.03:  # before normalising, it may pass 100 % a little
        raise Invalid(
            f"{quoted(entry.value.text)} cannot be the mole fraction of {key}.",
            "Give 0 to 100 mol%, with that unit.",
        )


def _placed(value: Mapping[str, object], where: Where) -> Keys:
    """Keys as if a file had them on one line."""
    keys = Keys()
    keys.where = where
    for key, entry in value.items():
        if isinstance(entry, Mapping):
            keys[key] = _placed(entry, where)
        elif entry:
            keys[key] = text_at(str(entry), where)
    return keys


def _tabled(spec: AnalysisTableSpec, folder: Folder, problems: Problems) -> Iterator[_Listed]:
    """The components in a table, but for a row of their sum."""
    from uncdoc.project.tables import read_table

    uncertainty_key = "expanded" if spec.expanded else "standard"
    headings = {"value": spec.value}
    if uncertainty_heading := spec.expanded or spec.standard:
        headings[uncertainty_key] = uncertainty_heading
    expect = [spec.component, *headings.values()]
    table = read_table(
        folder, spec.file, spec.at("file"), expect=expect, sheet=spec.sheet, decimal=spec.decimal
    )
    keys = table.column(spec.component, spec.at("component")).texts
    rows = [row for row, key in enumerate(keys) if not _SUM_ROW.match(key)]
    cells: dict[str, list[str]] = {}
    units: dict[str, Unit] = {}
    for key, heading in headings.items():
        column = table.column(heading, spec.at(key))
        unit = column.unit or spec.unit
        if not unit:
            cause = f"The column {quoted(column.heading)} has no unit."
            raise refusal(spec.at(key), cause, "Add 'unit: mol%' or 'unit: mol/mol' to the table.")
        units[key] = unit
        numbers, faults = column.lenient_numbers()
        lines = {table.lines[row] for row in rows}
        problems.found += [fault for fault in faults if fault.where.line in lines]
        cells[key] = ["" if math.isnan(x) else f"{x:.15g} {unit.text}" for x in numbers.tolist()]
    problems.raise_any()
    with located(spec.at(uncertainty_key)):
        uncertainty_unit = units.get(uncertainty_key)
        if uncertainty_unit and uncertainty_unit.text == "%":
            raise Invalid(
                "Uncertainties in % may be percentages of each fraction, or of the whole gas.",
                "Give them as amounts of the whole gas, under a heading in mol%.",
            )
    for row in rows:
        where = table.where(row)
        value = cells["value"][row]
        uncertainty = cells[uncertainty_key][row] if uncertainty_unit else ""
        if not (keys[row] and value):
            if keys[row] or value:
                problems.add(
                    where, "The row lacks its component or its fraction.", "Fill it in, or remove it."
                )
            continue
        entry: dict[str, object] = {"value": value}
        if uncertainty:
            lasting = {"random": "true" if spec.random else "", "new_at": spec.new_at}
            entry["uncertainty"] = {"name": "analysis", uncertainty_key: uncertainty, "k": spec.k, **lasting}
        yield _Listed(keys[row], where, validate(InputSpec, _placed(entry, where)))


def _with_rule(components: Mapping[str, InputSpec], spec: RuleSpec) -> dict[str, InputSpec]:
    """The components, with the rule's uncertainty on each that states none.

    A rule speaks of normalised fractions, so its figure is scaled back by the sum.
    """
    rule = RULES[spec.rule]
    methane = fraction_of("C1") if "C1" in components else "0"
    found = dict(components)
    for key, entry in components.items():
        if states_uncertainty(entry):
            continue
        substance = substances()[key]
        keys: dict[str, object] = {"name": rule.title}
        if call := rule.call(substance, fraction_of(key), MOLAR_MASS, methane):
            keys |= {"expanded": f"= {call} * {TOTAL}", "k": rule.k, "new_at": spec.new_at}
            keys["random"] = "true" if spec.random else ""
        elif rule.leaves_exact(substance):
            keys["negligible"] = "The rule leaves it to follow from the others, through their sum."
        else:
            continue
        found[key] = entry.changed(uncertainty=(validate(ComponentSpec, _placed(keys, spec.where)),))
    return found
