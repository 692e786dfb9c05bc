"""Tell another processor's last bits from a difference that could show in a printed digit."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from uncdoc.gum.rounding import round_result, significant

JsonPath = tuple[str | int, ...]
# Derivatives of compiled routines are taken by differences, which magnify the last bit this much.
RELATIVE = 1e-8
_NOISE = 1e-12  # of the quantity that a term is a part of
# Keys whose numbers are printed to the last digit of an uncertainty.
_ESTIMATES = {"value", "mean", "symmetric", "shortest", "d", "error", "correction", "deviation"}
_TERMS = ("snapshot", "terms")
_RATIOS = {"share", "r", "En", "chi2", "p"}
# Under these keys a name is the user's; elsewhere a later version may add keys.
_NAMED = {"budgets", "outputs", "inputs", "sensitivities", "comparisons", "labs", "at"}
# Keys that every version writes, so that a dossier may never lack them.
_PROMISED = {
    "unit",
    "u",
    "dof",
    "k",
    "U",
    "U_relative",
    "statement",
    "contributions",
    "sweep",
    "monte_carlo",
    "requirements",
    "calibration",
    "conformity",
    "verdict",
    "outcome",
    "findings",
    "points",
    "reference",
    "consistent",
    "excluded",
    *_NAMED,
    *_ESTIMATES,
}


def _same_to_digits(a: float, b: float) -> bool:
    """Whether two numbers are the same, for what is printed to a few significant digits."""
    if a == b:
        return True
    if not math.isclose(a, b, rel_tol=RELATIVE):
        return False
    return all(significant(a, digits) == significant(b, digits) for digits in range(2, 7))


def same_estimate(a: float, b: float, uncertainty: float) -> bool:
    """Whether two estimates are the same, for what is printed to the last digit of its uncertainty."""
    if a == b:
        return True
    magnitude = max(abs(a), abs(b))
    allowed = 1e-12 * magnitude
    if uncertainty:
        allowed = min(1e-4 * uncertainty, max(1e-9 * magnitude, 1e-7 * uncertainty))
    is_close = abs(a - b) <= max(allowed, 4 * math.ulp(magnitude))
    return is_close and round_result(a, uncertainty) == round_result(b, uncertainty)


@dataclass(frozen=True)
class _Scales:
    """The magnitudes in the result that a number belongs to, against which its noise is judged."""

    U: float = 0.0
    inputs: Mapping[str, float] = field(default_factory=dict)  # the largest u of each input of its budget


class _Mismatch(NamedTuple):
    """One place where two JSON values differ, and how."""

    path: JsonPath
    text: str


class JsonComparison:
    """The differences between the JSON that a dossier holds and the JSON that its inputs give."""

    def __init__(self, held: Any, rebuilt: Any, later_version: bool = False) -> None:
        self.later_version = later_version
        self.last_bits: set[tuple[float, float]] = set()  # unequal pairs that passed
        found = list(self._walk((), held, rebuilt, _Scales()))
        self.paths = [path for path, _ in found]
        self.differences = [f"{_dotted(path)} {text}" for path, text in found]

    def _walk(self, path: JsonPath, held: Any, rebuilt: Any, scales: _Scales) -> Iterator[_Mismatch]:
        if isinstance(held, dict) and isinstance(rebuilt, dict):
            scales = _scales(path, rebuilt, scales)
            for key in held | rebuilt:
                below = (*path, key)
                if key in held and key in rebuilt:
                    yield from self._walk(below, held[key], rebuilt[key], scales)
                elif key in held:
                    yield _Mismatch(below, "is in the dossier but does not follow from the inputs")
                elif not self.later_version or key in _PROMISED or (path and path[-1] in _NAMED):
                    yield _Mismatch(below, "is missing from the dossier")
        elif isinstance(held, list) and isinstance(rebuilt, list):
            if len(held) != len(rebuilt):
                yield _Mismatch(
                    path, f"has {len(held)} entries in the dossier and {len(rebuilt)} when rebuilt"
                )
                return
            for index, entry in enumerate(held):
                yield from self._walk((*path, index), entry, rebuilt[index], scales)
        elif held != rebuilt or isinstance(held, bool) != isinstance(rebuilt, bool):  # Python has True == 1
            if _is_number(held) and _is_number(rebuilt) and _same(path, held, rebuilt, scales):
                self.last_bits.add((held, rebuilt))
            else:
                yield _Mismatch(path, f"is {_shown(held)} in the dossier and {_shown(rebuilt)} when rebuilt")


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e300


def _dotted(path: JsonPath) -> str:
    return ".".join(map(str, path)) or "the file"


def _shown(value: Any) -> str:
    return "null" if value is None else repr(value)[:120]


def _scales(path: JsonPath, entry: dict[str, Any], outer: _Scales) -> _Scales:
    """The scales that hold below an entry. They come from the rebuilt side, which nobody can have edited."""
    if path[:2] == _TERMS:
        magnitudes = [abs(value) for value in entry.values() if _is_number(value)]
        return _Scales(U=max(magnitudes, default=0.0))
    if len(path) == 2 and path[0] == "budgets":
        by_input: dict[str, float] = {}
        for output in entry["outputs"].values():
            for row in output["contributions"]:
                by_input[row["input"]] = max(by_input.get(row["input"], 0.0), row["u"] or 0.0)
        return _Scales(inputs=by_input)
    if len(path) == 4 and path[0] == "budgets" and path[2] == "inputs":
        return replace(outer, U=outer.inputs.get(str(path[3]), 0.0))
    magnitude: Any = entry.get("U", None if outer.U else entry.get("u"))
    return replace(outer, U=abs(magnitude)) if _is_number(magnitude) else outer


def _same(path: JsonPath, a: float, b: float, scales: _Scales) -> bool:
    """Whether two unequal numbers differ only in bits that are never printed at this path."""
    keys = ["", "", *(step for step in path if isinstance(step, str))]  # without places in lists
    parent, key = keys[-2:]
    if path[:2] == _TERMS:  # never printed
        return math.isclose(a, b, rel_tol=RELATIVE, abs_tol=_NOISE * (scales.U or 1.0))
    if parent == "sensitivities":
        magnitude = scales.inputs.get(key) or 0.0
        noise = _NOISE * (scales.U / magnitude if magnitude else scales.U)
        return max(abs(a), abs(b)) <= noise + 1e-300 or _same_to_digits(a, b)
    if parent == "at":  # an operating point, which is exact
        return same_estimate(a, b, 0.0)
    if key in _ESTIMATES:
        return same_estimate(a, b, scales.U)
    if key == "U_relative" and a and b and abs(1 / a - 1 / b) < 1e-7 and b > 1:
        return True  # of a value near zero, where it is not printed
    floors = {"contribution": scales.U, "variance": scales.U * scales.U} | dict.fromkeys(_RATIOS, 1.0)
    return max(abs(a), abs(b)) <= _NOISE * floors.get(key, 0.0) + 1e-300 or _same_to_digits(a, b)
