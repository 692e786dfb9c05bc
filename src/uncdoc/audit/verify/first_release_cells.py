"""The forms in which uncdoc 0.1.0 printed a cell, and whether a cell shows a result."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from uncdoc.audit.verify.printed import NUMBER, Numeral
from uncdoc.gum.rounding import significant

_FIGURE = rf"{NUMBER}(?:\s*×\s*10\s*[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?"
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_NOISE = 1e-7  # a rebuilt figure this near to a tie may have been rounded to the other side
_WORD_BREAK = r"[\s\u00ad\u2010]*"


class Cell(NamedTuple):
    """The text that a cell must have, and a test for each figure that the pattern captures."""

    name: str
    pattern: str
    tests: tuple[Callable[[str], bool], ...] = ()


def _read(text: str) -> tuple[float, float]:
    """A printed figure, and what its last digit is worth."""
    digits, _, power = text.partition("×")
    exponent = re.sub(r"\s", "", power).removeprefix("10").translate(_LOWERED)
    scale = float(f"1e{exponent or 0}")
    numeral = Numeral(digits.strip())
    return numeral.value * scale, numeral.step * scale


def words(name: str, text: str) -> Cell:
    """A cell with this text. A PDF may break a line anywhere in it."""
    return Cell(name, _WORD_BREAK.join(map(re.escape, "".join(text.split()))))


def rounded(name: str, x: float | None, figures: int, *, noise: float = 0.0, up: bool = False) -> Cell:
    """A cell with x to so many significant figures. With `up`, it may also have been rounded up."""
    if x is None:
        return Cell(name, "[–∞]")
    slack = noise + _NOISE * abs(x)
    low = float(significant(x - slack, figures))
    high = float(significant(x + slack, figures, up))

    def test(text: str) -> bool:
        value, _ = _read(text)
        return low - 1e-12 * abs(low) <= value <= high + 1e-12 * abs(high)

    return Cell(name, f"({_FIGURE})", (test,))


def near(name: str, x: float | None, *, reach: float | None = None, coarsest: float = 0.0) -> Cell:
    """A cell with x within `reach`, or else to its printed digits. Zeros may fill the places below `coarsest`."""
    if x is None:
        return Cell(name, "(?:–|−?∞)")

    def test(text: str) -> bool:
        value, step = _read(text)
        if coarsest >= 10 and value % 10 == 0 and "." not in text:
            step = max(step, coarsest)
        return math.isfinite(value) and abs(value - x) <= (reach or 0.5001 * step) + 1e-9 * abs(x)

    return Cell(name, f"({_FIGURE})", (test,))


def joined(name: str, *parts: Cell | str) -> Cell:
    """One cell of several figures and signs."""
    cells = [words(name, part) if isinstance(part, str) else part for part in parts]
    tests: tuple[Callable[[str], bool], ...] = ()
    for cell in cells:
        tests += cell.tests
    return Cell(name, r"\s*".join(cell.pattern for cell in cells), tests)
