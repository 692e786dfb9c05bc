"""The corrections of docs/upgrading.md, and how to tell that one of them is behind a difference.

Anybody can claim an old version, so the claim is no evidence. Where the files have a way to ask for the old rule,
the project is evaluated by it, and must give the dossier's figures again. For the other corrections all that can be
told is whether they reach a figure in this project, and that never confirms it.
"""

import copy
import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from uncdoc.expression.units import Quantity
from uncdoc.project.load import Project
from uncdoc.project.spec.base import Spec
from uncdoc.project.spec.certificate import ResultSpec
from uncdoc.project.spec.component import ComponentSpec
from uncdoc.project.spec.input import InputSpec
from uncdoc.provenance.differences.numbers import JsonPath
from uncdoc.version import release_number

_FINER_FRACTIONS = ("ppm", "ppb", "‰", "%rh", "%RH")
_ZERO_CELL = re.compile(rb'(?m)(^|[,;\t])"?-?0([.,]0*)?"?([,;\t]|\r?$)')
_CELL_WITH_UNIT = re.compile(rb'(?m)\d ?[^\W\d][^\s,;:]*"?([,;\t]|$)')
_ON_LIMITS = {"limit", "limit_relative", "margin", "within", "verdict", "cmc"}


@dataclass(frozen=True)
class Case:
    """A project, with the results that its dossier holds and those that it gives now."""

    project: Project
    held: Any
    rebuilt: Any

    def either(self, *path: str | int) -> list[Any]:
        """What the dossier and the rebuild have at a path, in that order. A side that has nothing is left out."""
        found = []
        for value in (self.held, self.rebuilt):
            try:
                for step in path:
                    value = value[step]
                found.append(value)
            except (LookupError, TypeError):
                continue
        return found


@dataclass(frozen=True)
class Correction:
    """One heading under 'Results that differ'."""

    heading: str
    version: str  # the first that has it
    # The keys that make one part of a project's file follow the old rule, where there are such keys.
    old_keys: Callable[[Spec], dict[str, Any]] | None = None
    # Whether the correction can have changed the figure at a path of results.json.
    reaches: Callable[[Case, JsonPath], bool] | None = None


def corrections_since(version: str) -> list[Correction]:
    """The corrections that came after a version of uncdoc. There are none for a text that is no version."""
    number = release_number(version)
    if not number:
        return []
    return [correction for correction in CORRECTIONS if number < release_number(correction.version)]


def with_old_rules(project: Project, corrections: Iterable[Correction]) -> Project:
    """The project as if its files asked for the rules that these corrections replaced."""
    # What a certificate states is cached by folder, so the old rules need a folder of their own.
    project = replace(project, folder=copy.copy(project.folder))
    for correction in corrections:
        if keys := correction.old_keys:
            kinds = ("spec", "budgets", "instruments", "certificates")
            project = replace(project, **{kind: _rewritten(getattr(project, kind), keys) for kind in kinds})
    return project


def _rewritten(value: Any, keys: Callable[[Spec], dict[str, Any]]) -> Any:
    """A part of a project, with the keys that `keys` gives set in it and in everything below it."""
    if isinstance(value, dict):
        return {name: _rewritten(entry, keys) for name, entry in value.items()}
    if type(value) is tuple:
        return tuple(_rewritten(entry, keys) for entry in value)
    if not isinstance(value, Spec):
        return value
    spec = value.changed(**keys(value))
    return spec.changed(**{name: _rewritten(getattr(spec, name), keys) for name in spec.model_fields_set})


def _common_rounding(spec: Spec) -> dict[str, Any]:
    if isinstance(spec, ComponentSpec) and spec.resolution is not None and not spec.gives("random"):
        return {"random": False}
    return {}


def _unsigned(spec: Spec) -> dict[str, Any]:
    if isinstance(spec, ComponentSpec | ResultSpec) and spec.follows_sign is None:
        return {"follows_sign": False}
    return {}


def _infinite_dof(spec: Spec) -> dict[str, Any]:
    if isinstance(spec, ResultSpec) and spec.probability and not spec.gives("dof"):
        return {"dof": math.inf}
    return {}


def _unit_of(spec: InputSpec) -> str:
    if spec.unit:
        return str(spec.unit.text)
    return spec.value.unit.text if isinstance(spec.value, Quantity) else ""


def _absolute_per_cent(spec: Spec) -> dict[str, Any]:
    if not isinstance(spec, InputSpec) or _unit_of(spec) not in _FINER_FRACTIONS:
        return {}
    components = []
    for component in spec.uncertainty:
        amount = str(getattr(component, component.size_key))
        is_bare = re.fullmatch(r"[\d.eE+-]+\s*%", amount)
        changes = {component.size_key: f"{amount} absolute"} if is_bare else {}
        components.append(component.changed(**changes))
    return {"uncertainty": tuple(components)}


def _inputs(project: Project) -> Iterator[tuple[str, InputSpec]]:
    for budget in project.budgets.values():
        yield from budget.inputs.items()


def _finer_fraction(case: Case, path: JsonPath) -> bool:
    """Reaches what `_absolute_per_cent` cannot rewrite: amounts from other files, and limits on results in ppm."""
    for _, spec in _inputs(case.project):
        if _unit_of(spec) in _FINER_FRACTIONS and (spec.instrument or spec.certificate):
            return path[0] != "comparisons"
    if path[0] not in ("requirements", "cmc") or _ON_LIMITS.isdisjoint(path):
        return False
    units = case.either(*path[:2], "unit")
    return bool(units) and units[-1] in _FINER_FRACTIONS


def _percentage_of_error(case: Case, path: JsonPath) -> bool:
    """Reaches the limits and CMCs that are percentages, in a project that has a difference."""
    spec = case.project.spec
    if _on_a_worded_limit(case, path):
        return True
    if path[0] == "requirements" and path[1:] and not _ON_LIMITS.isdisjoint(path):
        texts = [one.limit or "%" for number, one in enumerate(spec.requirements) if number == path[1]]
    elif path[0] == "cmc" or _at_cmc(case, path):
        # A CMC that declares nothing is computed, and may be computed as a percentage.
        texts = [repr(entry.declared) if entry.declared else "%" for entry in spec.cmc.values()]
    else:
        return False
    pattern = "%|ppm" if _judges_a_plain_number(case) else "of (reading|value)"
    return _has_difference(case.project) and any(re.search(pattern, text) for text in texts)


def _has_difference(project: Project) -> bool:
    """Whether any equation has a minus, as that of an error must."""
    return any("-" in "".join(budget.model) for budget in project.budgets.values())


def _judges_a_plain_number(case: Case) -> bool:
    """Whether a requirement or a CMC is on a result without a unit."""
    spec = case.project.spec
    judged = [requirement.output for requirement in spec.requirements]
    judged += [entry.output for entry in spec.cmc.values()]
    for name in judged:
        budget, _, output = name.partition(".")
        units = case.either("budgets", budget, "outputs", output, "unit")
        if units and units[-1] in ("", "1"):
            return True
    return False


def _on_a_worded_limit(case: Case, path: JsonPath) -> bool:
    """Whether this is a decision on an error in per cent, by a limit of the reading that comes out otherwise."""
    calibration = case.project.spec.calibration
    if not (calibration and calibration.conformity and path[0] == "calibration" and "conformity" in path):
        return False
    if case.either("calibration", "unit")[-1] not in ("%", "", "1", *_FINER_FRACTIONS):
        return False
    texts = [limit.max_error or "" for limit in calibration.conformity.limits]
    if not any(re.search("of reading|ppm|%rh|%RH|vol%|mol%|/", text) for text in texts):
        return False
    limits = []  # of the dossier, and of the rebuild
    for points in case.either("calibration", "points"):
        limits.append([(point["conformity"] or {}).get("upper") for point in points])
    return limits[0] != limits[-1]


def _at_cmc(case: Case, path: JsonPath) -> bool:
    """Whether this figure of a certificate's point depends on the CMC."""
    if path[:2] != ("calibration", "points") or len(path) < 4:
        return False
    if path[3] in ("cmc", "at_cmc", "in_scope"):
        return True
    follows_cmc = path[3] in ("u", "U", "k", "dof", "probability", "printed", "conformity")
    return follows_cmc and True in case.either(*path[:3], "at_cmc")


def _zero_placeholder(case: Case, path: JsonPath) -> bool:
    """Reaches all figures at other operating points, if an input that they move is written as zero."""
    if path[0] == "comparisons" or (path[0] == "budgets" and "sweep" not in path):
        return False
    moved = _moved_inputs(case.project)
    for name, item in _inputs(case.project):
        if name in moved and isinstance(item.value, Quantity) and item.value.number == 0:
            return True
    return False


def _moved_inputs(project: Project) -> set[str]:
    """The names that a sweep, a range or a column gives other values, without their budgets."""
    spec = project.spec
    moved: list[str] = []
    for budget in project.budgets.values():
        moved += budget.sweep
    for requirement in spec.requirements:
        moved += requirement.range
    for entry in spec.cmc.values():
        moved += entry.range
    for total in spec.totals.values():
        moved += total.columns
    if spec.calibration and spec.calibration.runs:
        moved += spec.calibration.runs.columns
    return {name.rpartition(".")[2] for name in moved}


def _one_sided_range(case: Case, path: JsonPath) -> bool:
    """Reaches the requirements and CMCs that have a range, on a declared error."""
    spec = case.project.spec
    declared = {spec.calibration.output} if spec.calibration else set()
    for name, budget in case.project.budgets.items():
        declared |= {f"{name}.{key}" for key, output in budget.outputs.items() if output.kind}
    if path[0] == "requirements":
        return any(one.range and one.output in declared for one in spec.requirements)
    is_reached = path[0] == "cmc" or _at_cmc(case, path)
    return is_reached and any(entry.range and entry.output in declared for entry in spec.cmc.values())


def _band_at_point(case: Case, path: JsonPath) -> bool:
    """Reaches a certificate's decisions if it has several bands, and a point that now has another CMC."""
    calibration = case.project.spec.calibration
    if not calibration or path[0] != "calibration":
        return False
    if "conformity" in path and calibration.conformity and len(calibration.conformity.limits) > 1:
        return True
    has_other_cmc = _differ(case.either(*path[:3], "cmc"))
    return bool(case.project.spec.cmc) and has_other_cmc and _at_cmc(case, path)


def _coverage_at_cmc(case: Case, path: JsonPath) -> bool:
    return path[-1] in ("probability", "dof") and _at_cmc(case, path)


def _risk(case: Case, path: JsonPath) -> bool:
    coverages = [budget.coverage for budget in case.project.budgets.values() if budget.coverage]
    return path[-1] == "risk" and any(coverage.distribution == "output" for coverage in coverages)


def _prefixed_cells(case: Case, path: JsonPath) -> bool:
    """Reaches the totals, if one whose cells may have units now leaves out other rows."""
    if path[0] not in ("totals", "requirements"):
        return False
    for name, total in case.project.spec.totals.items():
        left_out = case.either("totals", name, "left_out", "unreadable")
        data = case.project.folder.read(total.file, total.where)
        below_headings = data.partition(b"\n")[2]
        may_have_units = _is_workbook(data) or _CELL_WITH_UNIT.search(below_headings)
        if may_have_units and _differ(left_out):
            return True
    return False


def _rests_on_total(case: Case, path: JsonPath) -> bool:
    if path[0] == "requirements":
        return any(case.either(*path[:2], "total"))
    return path[0] == "totals"


def _is_workbook(data: bytes) -> bool:
    """Whether a table is no text file, so that its cells cannot be searched."""
    return b"\0" in data


def _differ(values: list[Any]) -> bool:
    return len(set(map(str, values))) > 1


def _shut_run(case: Case, path: JsonPath) -> bool:
    """Reaches the totals, if one has a cutoff or may have a cell of zero."""
    if not _rests_on_total(case, path):
        return False
    totals = case.project.spec.totals.values()
    for total in totals:
        if any(column.cutoff for column in total.columns.values()):
            return True
    tables = (case.project.folder.read(total.file, total.where) for total in totals)
    return any(_is_workbook(data) or _ZERO_CELL.search(data) for data in tables)


def _changed_certificate(case: Case, path: JsonPath) -> bool:
    return _rests_on_total(case, path) and any(spec.supersedes for spec in case.project.certificates.values())


def _times(case: Case, path: JsonPath) -> bool:
    """Reaches the totals, if one has gas days or now leaves out other rows."""
    if not _rests_on_total(case, path):
        return False
    for name, total in case.project.spec.totals.items():
        left_out = case.either("totals", name, "left_out")
        if total.gives("day_starts") or left_out[:1] != left_out[1:]:
            return True
    return False


def _indicative(case: Case, path: JsonPath) -> bool:
    """Reaches a requirement's verdict that has gone from met to indicative."""
    is_verdict = path[0] == "requirements" and not {"verdict", "caveats"}.isdisjoint(path)
    return is_verdict and case.either(*path[:2], "verdict") == ["met", "indicative"]


CORRECTIONS = (
    Correction("A percentage of a value in ppm", "0.2", old_keys=_absolute_per_cent, reaches=_finer_fraction),
    Correction("A percentage as the limit or CMC of an error", "0.2", reaches=_percentage_of_error),
    Correction("A placeholder of zero", "0.2", reaches=_zero_placeholder),
    Correction("An instrument's resolution", "0.2", old_keys=_common_rounding),
    Correction("A gain error and readings of opposite sign", "0.2", old_keys=_unsigned),
    Correction("A certificate's k and probability", "0.2", old_keys=_infinite_dof),
    Correction("A range that moves one side of an error", "0.2", reaches=_one_sided_range),
    Correction("The limit or CMC that applies at a point", "0.2", reaches=_band_at_point),
    Correction("Coverage at the CMC", "0.2", reaches=_coverage_at_cmc),
    Correction("The risk of a conformity decision", "0.2", reaches=_risk),
    Correction("Units with different prefixes in one column", "0.2", reaches=_prefixed_cells),
    Correction("A run that is shut", "0.2", reaches=_shut_run),
    Correction("A certificate that changes within a total", "0.2", reaches=_changed_certificate),
    Correction("Dates and times in a total", "0.2", reaches=_times),
    Correction("A rule that was met by extrapolation, or over an undivided file", "0.2", reaches=_indicative),
)
