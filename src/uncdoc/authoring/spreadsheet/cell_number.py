"""A number as a cell shows it, with its unit and the digits to which it is rounded."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from uncdoc.authoring.spreadsheet.qualifiers import Basis
from uncdoc.expression.units import ONE, Unit


@dataclass(frozen=True)
class CellNumber:
    """A figure as a sheet shows it."""

    number: float
    unit: Unit | None = None
    basis: Basis = Basis.UNSAID
    zeros: int = 0  # typed after the last other digit, as in 0.130

    @cached_property
    def digits(self) -> int:
        """How many significant digits are shown."""
        return len(Decimal(f"{self.number:.9g}").normalize().as_tuple().digits) + self.zeros

    def _step(self, digits: int) -> float:
        if not self.number:
            return 0.0
        return 10.0 ** (Decimal(f"{self.number:.9g}").adjusted() - digits + 1)

    @cached_property
    def last_digit(self) -> float:
        """One unit of the last digit that is shown."""
        return self._step(self.digits)

    @cached_property
    def step(self) -> float:
        """One unit of the last digit, with the number taken to have at least two: a cell shows 2.0 as 2."""
        return self._step(max(self.digits, 2))

    def si(self, usual: Unit) -> float:
        """The figure as a difference in SI. `usual` is its unit where it has none."""
        return self.number * (self.unit or usual).factor

    def fits(self, si: float, usual: Unit, slack: float = 0.005, *, as_shown: bool = False) -> bool:
        """Whether this is the magnitude `si` as a sheet would round it: to the nearest, or up.

        `slack` is a relative allowance besides. With `as_shown`, the figure may be rounded to a single digit.
        """
        unrounded = abs(si) / (self.unit or usual).factor
        excess = abs(self.number) - unrounded
        allowance = slack * unrounded
        if as_shown and abs(excess) <= self.last_digit / 2 + allowance:
            return True
        step = self.last_digit if as_shown and abs(self.number) < 1 else self.step
        return -step / 2 - allowance <= excess <= step + allowance


def without_noise(number: float) -> float:
    """A product of decimal numbers without the error in its last bits: 0.3, and not 0.30000000000000004."""
    return float(f"{number:.15g}")


def unit_product(first: Unit, second: Unit) -> Unit:
    """The unit of a product, such as that of a sensitivity and a standard uncertainty."""
    return first.per(ONE.per(second))
