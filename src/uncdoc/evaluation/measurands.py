"""A result with its nature: a value, a difference or a relative error."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass

from uncdoc.amounts.meaning import Nature
from uncdoc.errors import Invalid
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.state import State
from uncdoc.evaluation.structure import Side, Sides, find_sides
from uncdoc.expression.dimension import NUMBER
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit
from uncdoc.project.spec.calibration import PartSpec


@dataclass(frozen=True)
class Named:
    """Any input, constant or computed quantity of a budget's chain."""

    budget: str
    name: str
    unit: Unit

    @property
    def id(self) -> str:
        """Its name as `budget.name`."""
        return f"{self.budget}.{self.name}"


def find_named(engine: Engine, budget: str, target: str) -> Named:
    """The quantity that `name` or `budget.name` means, along a budget's chain."""
    found = engine.owner(budget, target, "a quantity", lambda other: other.scope.values)
    name = target.rpartition(".")[2]
    return Named(found.id, name, found.unit_of(name))


class ChainValues(Mapping[str, Array]):
    """The values along a chain: the last budget's by name, and every budget's as budget.name."""

    def __init__(self, states: Mapping[str, State], budget: str) -> None:
        self.states = states
        self.budget = budget

    def __getitem__(self, key: str) -> Array:
        budget, _, name = key.rpartition(".")
        return self.states[budget or self.budget].values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.states[self.budget].values)

    def __len__(self) -> int:
        return len(self.states[self.budget].values)


@dataclass(frozen=True)
class Measurand:
    """A result, with what its files and its model say of its nature."""

    output: Output
    kind: str | None  # error, correction or value, where a file declares it
    sides: Sides | None
    against: Named | None  # what the project's certificate states it at

    @property
    def is_error(self) -> bool:
        """Whether a file declares it an error or a correction."""
        return self.kind in ("error", "correction")

    @property
    def indication(self) -> Side | None:
        """The side that the item shows, where the result compares two."""
        if not self.sides or self.sides.is_factor:
            return None
        return self.sides.minus if self.kind == "correction" else self.sides.plus

    @property
    def reference(self) -> Side | None:
        """The side that the standard gives, where the result compares two."""
        if not self.sides or self.sides.is_factor:
            return None
        return self.sides.plus if self.kind == "correction" else self.sides.minus

    @property
    def nature(self) -> Nature:
        """Whether it is a value, a difference or a relative error."""
        sides = self.sides
        unit = self.output.unit
        if sides and sides.is_relative:
            return Nature.RELATIVE_ERROR
        is_difference = bool(sides and sides.is_difference)
        if not self.is_error:
            return Nature.DIFFERENCE if is_difference else Nature.VALUE
        if not (unit.is_ratio or unit.is_quotient):
            return Nature.DIFFERENCE
        # Two relative errors may be subtracted too, but those are stated against a flow rate or the like.
        is_at_fraction = not self.against or self.against.unit.dimension == NUMBER or not unit.is_share
        return Nature.DIFFERENCE if is_difference and is_at_fraction else Nature.RELATIVE_ERROR


def measurand_of(engine: Engine, output: Output, part: PartSpec | None = None) -> Measurand:
    """An output with its nature. `part` says which is meant, where several parts of a certificate state it."""
    calibration = engine.project.spec.calibration
    kind = output.declared
    against = None
    issued = (part or calibration.part_with(output.id)) if calibration else None
    if issued:
        kind = issued.kind
        if issued.against:
            with suppress(Invalid):  # the certificate reports that
                against = find_named(engine, output.budget, issued.against)
    sides = find_sides(engine, output, is_error=kind in ("error", "correction"))
    # A certificate's 'value' may be a calibration factor, whose sides move together as an error's do.
    is_plain_value = output.declared == "value" or (kind == "value" and not (sides and sides.is_factor))
    if is_plain_value or output.unit.offset:
        sides = None
    return Measurand(output, kind, sides, against)
