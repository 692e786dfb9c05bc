"""The components of natural gas, with their figures from ISO 6976:2016."""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from uncdoc.errors import Invalid, nearest, quoted
from uncdoc.expression.model_functions import Mixture, Parameter

# The standard uncertainty of each atomic weight, in kg/kmol.
ATOMS = {"C": 4e-4, "H": 3.5e-5, "N": 1e-4, "O": 1.5e-4, "S": 2.5e-3, "He": 1e-6, "Ne": 3e-4, "Ar": 5e-4}


@dataclass(frozen=True)
class Substance:
    """One row of the standard's tables."""

    symbol: str  # its key, or its name made fit for an equation
    name: str
    figures: Mapping[str, float]  # by the headings of iso6976.csv

    @property
    def molar_mass(self) -> float:
        """The molar mass, in kg/kmol."""
        return self.figures["M"]

    @property
    def is_hydrocarbon(self) -> bool:
        """Whether it consists of carbon and hydrogen only."""
        return {atom for atom in ATOMS if self.figures[atom]} == {"C", "H"}


@cache
def substances() -> dict[str, Substance]:
    """Every component of the standard's tables, by its symbol."""
    found = {}
    for row in csv.DictReader(Path(__file__).with_name("iso6976.csv").read_text("utf-8").splitlines()):
        name = row.pop("name")
        symbol = row.pop("key") or _symbol(name)
        found[symbol] = Substance(symbol, name, {heading: float(text) for heading, text in row.items()})
    return found


def _symbol(name: str) -> str:
    """A component's name as a symbol: 2-methylpentane is methylpentane_2, since none can begin with a digit."""
    parts = re.split(r"\W+", name)
    return "_".join(sorted(parts, key=str.isdigit))


def find_substance(text: str) -> Substance:
    """The component with this key or name, in any letter case."""
    for substance in substances().values():
        if text.strip().lower() in (substance.symbol.lower(), substance.name):
            return substance
    known = []
    for substance in substances().values():
        known += [substance.symbol, substance.name]
    raise Invalid(
        f"{quoted(text)} is not a component of ISO 6976.",
        nearest(text, known) + "Write a key such as C1, iC4 or CO2, or a name such as benzene. "
        "A group such as C6+ is given as the components that stand for it.",
    )


def fraction_parameters(mixture: Mixture) -> tuple[Parameter, ...]:
    """A parameter for the mole fraction of each component of a gas."""
    return tuple(
        Parameter(f"x_{key}", "1", f"Mole fraction of {substances()[key].name}") for key in mixture.components
    )
