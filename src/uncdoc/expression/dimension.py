"""Physical dimensions."""

from dataclasses import dataclass

# The last two are not dimensions but marks: standard (15 °C) and normal (0 °C) gas volumes.
_BASES = ("kg", "m", "s", "A", "K", "mol", "cd", "Sm3", "Nm3")
_KELVIN, _STANDARD, _NORMAL = (_BASES.index(base) for base in ("K", "Sm3", "Nm3"))


@dataclass(frozen=True)
class Dimension:
    """The powers of the base quantities."""

    powers: tuple[float, ...] = (0,) * len(_BASES)

    @staticmethod
    def of(**powers: float) -> "Dimension":
        """The dimension with these powers of the base units: `of(m=1, s=-1)`."""
        return Dimension(tuple(powers.get(base, 0) for base in _BASES))

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(tuple(a + b for a, b in zip(self.powers, other.powers, strict=True)))

    def __pow__(self, exponent: float) -> "Dimension":
        return Dimension(tuple(power * exponent for power in self.powers))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def same_base(self, other: "Dimension") -> bool:
        """Whether the two are equal but for the marks of gas volumes."""
        pairs = zip(self.powers[:_STANDARD], other.powers[:_STANDARD], strict=True)
        return all(abs(own - others) < 1e-9 for own, others in pairs)

    def matches(self, other: "Dimension") -> bool:
        """Whether two quantities may be added. A plain m³ matches Sm³ and Nm³; those two never match."""
        if not self.same_base(other):
            return False
        return (
            self.powers[_STANDARD] == other.powers[_STANDARD] or self.powers[_NORMAL] == other.powers[_NORMAL]
        )

    @property
    def marked(self) -> bool:
        """Whether it holds a standard or a normal gas volume."""
        return any(self.powers[_STANDARD:])

    @property
    def has_temperature(self) -> bool:
        """Whether the kelvin is among its base units."""
        return bool(self.powers[_KELVIN])

    def __str__(self) -> str:
        """The coherent SI unit, in a form that `parse_unit` reads."""
        powers = dict(zip(_BASES, (round(power, 9) for power in self.powers), strict=True))
        powers["m"] -= 3 * (powers["Sm3"] + powers["Nm3"])
        named = _NAMED.get(tuple(powers.values()))
        return named or unit_text([(base, power) for base, power in powers.items() if power])


def unit_text(parts: list[tuple[str, float]]) -> str:
    """A unit's text, such as `kg/(m s^2)`, from symbols and their powers."""
    above = [_raised(symbol, power) for symbol, power in parts if power > 0]
    below = [_raised(symbol, -power) for symbol, power in parts if power < 0]
    numerator = " ".join(above) or "1"
    if not below:
        return numerator
    if len(below) == 1:
        return f"{numerator}/{below[0]}"
    return f"{numerator}/({' '.join(below)})"


def _raised(symbol: str, power: float) -> str:
    return symbol if power == 1 else f"{symbol}^{power:.10g}"


NUMBER = Dimension()
TEMPERATURE = Dimension.of(K=1)
PRESSURE = Dimension.of(kg=1, m=-1, s=-2)
FORCE = Dimension.of(kg=1, m=1, s=-2)
ENERGY = Dimension.of(kg=1, m=2, s=-2)
POWER = Dimension.of(kg=1, m=2, s=-3)
VOLTAGE = Dimension.of(kg=1, m=2, s=-3, A=-1)
RESISTANCE = Dimension.of(kg=1, m=2, s=-3, A=-2)
INDUCTANCE = Dimension.of(kg=1, m=2, s=-2, A=-2)
_NAMED = {
    PRESSURE.powers: "Pa",
    FORCE.powers: "N",
    ENERGY.powers: "J",
    POWER.powers: "W",
    VOLTAGE.powers: "V",
    RESISTANCE.powers: "Ω",
}
