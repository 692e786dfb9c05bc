"""A project's files as nested text, without what does not bear on their meaning."""

import hashlib
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from uncdoc.assessment.dossier import Dossier
from uncdoc.errors import Invalid
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.inputs.readings import with_unit
from uncdoc.expression.units import Quantity, Unit, parse_quantity
from uncdoc.project.folder import JOBS
from uncdoc.project.jobs.places import PROCEDURES
from uncdoc.project.spec.base import Spec
from uncdoc.project.spec.component import ComponentSpec

_KINDS = ("instruments", "certificates", "comparisons", "regulations")
_STATED_PLACES = ("project.yaml", "budgets", "compositions", PROCEDURES, JOBS, *_KINDS)
# Keys that hold a difference, so that 1 °C is 1 K.
_DIFFERENCES = {"standard", "expanded", "half_width", "resolution", "limit", "s", "correction", "error"}
# Keys that hold a name, so that 1.0 is not 1.
_NAMES = {"title", "subtitle", "description", "number", "item", "serial", "revision", "source", "shared"}
_NAMING_KEYS = ("name", "id", "output", "between", "code", "subject")
_NUMBER = re.compile(r"(?<![\w.])(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def stated(dossier: Dossier, inputs: Mapping[str, str]) -> dict[str, dict[str, Any]]:
    """The keys of every file as text, by kind of file and id, with digests of the other files."""
    project = dossier.project
    budgets = {name: result.budget for name, result in dossier.evaluation.budgets.items()}
    keys = {
        "project": _keys(project.spec),
        "budgets": {name: _budget(budget) for name, budget in budgets.items()},
    }
    for kind in _KINDS:
        keys[kind] = {name: _keys(spec) for name, spec in getattr(project, kind).items()}
    # A table that only gives readings is known by them, so saving it anew is not a change.
    series = set()
    for budget in budgets.values():
        series |= {item.readings.file for item in budget.inputs.values() if item.readings}
    only_readings = series - set(texts(keys))
    return keys | {"files": _files(inputs, project.folder.contents, only_readings)}


def texts(value: Any) -> Iterator[str]:
    """Every text below a key, as it would be written for a file."""
    if isinstance(value, dict):
        for entry in value.values():
            yield from texts(entry)
    else:
        yield str(value).replace("\\", "/").removeprefix("./")


def numbered(names: Iterable[str]) -> list[str]:
    """Equal names told apart: drift, drift (2)."""
    seen: Counter[str] = Counter()
    unique = []
    for name in names:
        seen[name] += 1
        unique.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return unique


def _keys(spec: Spec, without: tuple[str, ...] = ()) -> dict[str, Any]:
    """The keys of a spec that are not at their defaults, as text."""
    keys = {}
    for name, field in type(spec).model_fields.items():
        if name == "like" or name in without:
            continue
        value = getattr(spec, name)
        if value != field.default:
            keys[field.alias or name] = _text(value)
    if isinstance(spec, ComponentSpec):
        keys.pop("name", None)
        usual = "rectangular" if spec.half_width or spec.resolution else "normal"
        if spec.distribution == usual:
            del keys["distribution"]
    return keys


def _text(value: Any) -> Any:
    """A value as text, or as nested text. A list becomes a mapping, by the names or numbers of its entries."""
    if isinstance(value, Spec):
        return _keys(value)
    if isinstance(value, Mapping):
        return {str(key): _text(entry) for key, entry in value.items()}
    if isinstance(value, tuple | list):
        names = numbered(_name(entry) or str(index) for index, entry in enumerate(value, 1))
        return {name: _text(entry) for name, entry in zip(names, value, strict=True)}
    if isinstance(value, Quantity):
        return " ".join(value.text.split()) if value.unit.parts else _text(value.number)
    if isinstance(value, Unit):
        return value.text
    if isinstance(value, float):
        return f"{value:.15g}"
    return " ".join(str(value).split())


def _name(entry: Any) -> str:
    """What an entry of a list is known by, so that inserting another does not change it."""
    if isinstance(entry, ComponentSpec):
        usual = "resolution" if entry.resolution else "uncertainty"
        return entry.name or usual
    if not isinstance(entry, Spec):
        return ""
    words = []
    for key in _NAMING_KEYS:
        part = getattr(entry, key, "")
        if not part:
            continue
        if isinstance(part, tuple):
            words.append(" and ".join(sorted(map(str, part))))
        else:
            words.append(str(part))
    return " ".join(words)


def _budget(budget: Budget) -> dict[str, Any]:
    spec = budget.spec
    keys = _keys(spec, without=("model", "inputs", "outputs"))
    if budget.composition:
        keys["normalise"] = str(budget.composition.spec.normalise).lower()
        keys["counted_as"] = dict(budget.composition.mixture.counted_as)
    outputs: dict[str, Any] = {name: {} for name in budget.outputs}
    for name, output in spec.outputs.items():
        outputs[name] = _keys(output, without=("unit",))
    return keys | {
        "model": {name: budget.model.as_written(name) for name in budget.model.equations},
        "inputs": {name: _input(item) for name, item in budget.inputs.items()},
        "outputs": outputs,
    }


def _input(item: Input) -> dict[str, Any]:
    keys = _keys(item.spec, without=("value", "unit", "readings"))
    if item.spec.value:
        keys["value"] = _text(with_unit(item.spec.value, item.spec.unit))
    if readings := item.readings:
        # The readings themselves stay out: they may be withheld.
        in_si = readings.unit.to_si(readings.numbers).tolist()
        numbers = " ".join(f"{number + 0.0:.14g}" for number in in_si)  # adding zero makes -0 into 0
        unit = readings.unit.text if readings.unit.parts else ""
        mean = f"{readings.mean:.12g} {unit}".strip()
        keys["readings"] = f"n = {len(readings.numbers)}, mean {mean}, digest {_digest(numbers.encode())}"
    return keys


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def is_stated(name: str) -> bool:
    """Whether the snapshot repeats a file's keys."""
    is_yaml = name.lower().endswith((".yaml", ".yml"))
    return is_yaml and name.partition("/")[0] in _STATED_PLACES


def _files(inputs: Mapping[str, str], contents: Mapping[str, bytes], series: set[str]) -> dict[str, str]:
    """Digests of the files whose meaning is not given by the keys above."""
    files = {}
    for name, digest in inputs.items():
        if is_stated(name):
            continue
        if name.startswith("text/") and name.endswith(".md") and name in contents:
            files[name] = _digest(b" ".join(contents[name].split()))
        elif name not in series:
            files[name] = digest[:16]
    return files


def same_meaning(path: tuple[str, ...], a: str, b: str) -> bool:
    """Whether two texts under one key say the same, perhaps in other units."""
    if a == b:
        return True
    key = path[-1]
    if key in _NAMES or path[0] == "files":
        return False
    if (path[0] == "budgets" and path[2:3] == ("model",)) or a.startswith("="):
        return _formula(a) == _formula(b)
    if key == "readings":
        return a.rpartition(" ")[2] == b.rpartition(" ")[2]  # their digests
    first, _, of_first = a.partition(" of ")
    second, _, of_second = b.partition(" of ")
    try:
        x, y = parse_quantity(first), parse_quantity(second)
    except Invalid:
        return False
    if of_first != of_second or x.unit.dimension != y.unit.dimension:
        return False
    if key in _DIFFERENCES:
        same_kind = x.unit.is_share == y.unit.is_share
        return same_kind and math.isclose(x.si_difference, y.si_difference, rel_tol=2e-15)
    return bool(x.unit.parts or y.unit.parts) and math.isclose(x.si, y.si, rel_tol=2e-15)


def _formula(text: str) -> str:
    """A formula without spaces, and with one spelling for each number and for a power."""
    with_plain_numbers = _NUMBER.sub(lambda match: repr(float(match[0])), text)
    return "".join(with_plain_numbers.split()).replace("**", "^")
