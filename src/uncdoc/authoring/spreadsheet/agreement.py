"""How well a figure in a sheet agrees with a computed one, counted in digits.

One digit may be chance, and three hardly are. The importer adds up such digits as evidence for a guess.
"""

import math
from collections.abc import Sequence

from uncdoc.authoring.spreadsheet.cell_number import CellNumber

MOST_DIGITS = 3.0  # that one figure can count for
_EXACT_DIGITS = 1.5  # what an exact match counts for, however round the number
_FEWEST_DIGITS = 0.3
_COPY_DIGITS = 0.2
_SLACK = 0.002  # allows for 1.73 in place of √3
LARGEST_SQUARED = 1e150  # a larger number would overflow when it is squared


def digits_of_agreement(shown: CellNumber, expected: float, allowance: float = 0) -> float:
    """To how many digits `shown` is `expected`, rounded to the nearest or up. Zero where it is not.

    `allowance` is the fraction by which `expected` itself may be off.
    """
    number = abs(shown.number)
    excess = number - expected
    if abs(excess) <= 1e-9 * number:
        return max(_EXACT_DIGITS, min(shown.digits, MOST_DIGITS))
    slack = (_SLACK + allowance) * expected
    # 120 may have two digits or three, and 0.1 one; but 1 is not what is left of 1.4.
    fine_step = min(shown.step, 1)
    coarse_step = shown.last_digit if number < 1 else shown.step
    for step in (fine_step, coarse_step):
        if -step / 2 - slack <= excess <= step + slack:
            digits = math.log10(number / (step + slack))
            return min(max(digits, _FEWEST_DIGITS), MOST_DIGITS)
    return 0.0


def digits_of_sum(
    total: CellNumber, terms: Sequence[float], shown: Sequence[CellNumber], factor: float = 1, power: int = 1
) -> float:
    """To how many digits `total` is `factor` times the root sum of squares of `terms`, to a `power`.

    `shown` are the cells that the terms come from, which say how coarsely each is rounded.
    """
    root = math.hypot(*terms)
    if not root or not factor:
        return 0.0
    expected = min(factor * root, LARGEST_SQUARED) ** power
    gap = abs(abs(total.number) - expected)
    if gap > total.last_digit + 0.11 * power * expected:
        return 0.0  # no rounding explains it, and most sums that are tried end here
    digits = digits_of_agreement(total, expected)
    if not digits:
        digits = digits_of_agreement(total, expected, power * _rounding_of_root(terms, shown))
    largest = min(factor * max(terms), LARGEST_SQUARED) ** power
    if len(terms) > 1 and abs(abs(total.number) - largest) <= 2 * gap:
        return min(digits, _COPY_DIGITS)  # it may as well be a copy of the largest term
    return digits


def _rounding_of_root(terms: Sequence[float], shown: Sequence[CellNumber]) -> float:
    """The fraction by which the rounding of its terms may move a root sum of squares. It is 0.1 at most."""
    root = math.hypot(*terms)
    effects = []
    for term, figure in zip(terms, shown, strict=True):
        relative_step = min(figure.last_digit / abs(figure.number), 0.2)
        effects.append((term / root) ** 2 * relative_step / 2)
    return math.hypot(*effects)
