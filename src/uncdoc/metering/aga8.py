"""Compressibility and density of natural gas from its composition, through pyaga8."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, partial, reduce
from itertools import product
from typing import Any

import numpy as np

from uncdoc.expression.model_functions import Mixture, ModelFunction, Parameter, Range
from uncdoc.expression.tree import Array
from uncdoc.metering.phase import not_gas
from uncdoc.metering.substances import fraction_parameters, substances

# Our name for each component, and pyaga8's.
COMPONENTS = {
    "C1": "methane",
    "C2": "ethane",
    "C3": "propane",
    "iC4": "isobutane",
    "nC4": "n_butane",
    "iC5": "isopentane",
    "nC5": "n_pentane",
    "C6": "hexane",
    "C7": "heptane",
    "C8": "octane",
    "C9": "nonane",
    "C10": "decane",
    "N2": "nitrogen",
    "CO2": "carbon_dioxide",
    "H2S": "hydrogen_sulfide",
    "H2O": "water",
    "H2": "hydrogen",
    "CO": "carbon_monoxide",
    "O2": "oxygen",
    "He": "helium",
    "Ar": "argon",
}


def _fraction(name: str) -> Parameter:
    separator = "-" if COMPONENTS[name].startswith("n_") else " "  # n-butane, but carbon dioxide
    return Parameter(name, "1", "Mole fraction of " + COMPONENTS[name].replace("_", separator))


_FRACTIONS = tuple(_fraction(name) for name in COMPONENTS)
# pyaga8 keeps its mixture terms unless some fraction moves by more than 1e-7.
_UNNOTICED = 2e-7


@dataclass(frozen=True)
class _Equation:
    """An equation of state, with how pyaga8 is asked to solve it and where it holds."""

    name: str
    title: str
    source: str
    solver: str  # pyaga8's class
    options: tuple[int, ...]  # of its calc_density
    gas_constant: float  # each equation was fitted with its own
    ranges: tuple[Range, ...]


@dataclass(frozen=True)
class _Property:
    """What a function gives."""

    name: str
    title: str
    unit: str
    attribute: str = ""  # pyaga8's, for one that takes more than the density


_Z = _Property("Z", "Compressibility factor", "1")
_DENSITY = _Property("rho", "Density", "kg/m^3")
_PROPERTIES = (
    _Z,
    _DENSITY,
    _Property("speed_of_sound", "Speed of sound", "m/s", attribute="w"),
    _Property("kappa", "Isentropic exponent", "1", attribute="kappa"),
)

_DETAIL = _Equation(
    name="detail",
    title="AGA8 DETAIL",
    source="AGA Report No. 8, Part 1 (2017); ISO 12213-2",
    solver="Detail",
    options=(),
    gas_constant=8.31451,
    ranges=(
        Range("T", "225", "350", "K"),
        Range("p", "0", "650", "bara"),
        Range("C1", low="0.5"),
        Range("C2", high="0.2"),
        Range("C3", high="0.05"),
        Range("iC4 + nC4", high="0.015"),
        Range("iC5 + nC5", high="0.005"),
        Range("C6", high="0.001"),
        Range("C7", high="0.0005"),
        Range("C8 + C9 + C10", high="0.0005"),
        Range("N2", high="0.5"),
        Range("CO2", high="0.3"),
        Range("H2", high="0.1"),
        Range("CO", high="0.03"),
        Range("He", high="0.005"),
        Range("H2O", high="0.00015"),
        Range("O2", high="0.21"),
        Range("Ar", high="0.01"),
    ),
)
_GERG = _Equation(
    name="gerg",
    title="GERG-2008",
    source="AGA Report No. 8, Part 2 (2017); ISO 20765-2",
    solver="Gerg2008",
    options=(1,),  # refuse states that are plainly unstable
    gas_constant=8.314472,
    ranges=(Range("T", "90", "450", "K"), Range("p", "0", "350", "bara")),
)


def _solve(
    equation: _Equation, attribute: str, names: list[str], t: Array, kpa: Array, fractions: Array
) -> tuple[Array, Array]:
    """Molar density in mol/L, or else `attribute`, and molar mass in g/mol. NaN where it fails.

    A row of `fractions` is a point.
    """
    import pyaga8

    new_state = getattr(pyaga8, equation.solver)
    state: Any = new_state()
    mixture = pyaga8.Composition()
    moved = np.abs(np.diff(fractions, axis=0, prepend=math.inf)).max(axis=1)
    densities = []
    masses = []
    mass = math.nan
    for index, (temperature, pressure, move) in enumerate(np.column_stack([t, kpa, moved]).tolist()):
        if move:
            if move < _UNNOTICED:
                state = new_state()
            for name, fraction in zip(names, fractions[index].tolist(), strict=True):
                setattr(mixture, name, fraction)
            state.set_composition(mixture)
            state.calc_molar_mass()
            mass = state.mm
        state.temperature = temperature
        state.pressure = pressure
        try:
            state.calc_density(*equation.options)
            if attribute:
                state.calc_properties()
            densities.append(getattr(state, attribute or "d"))
        except (ValueError, RuntimeError):
            densities.append(math.nan)
        masses.append(mass)
    return np.array(densities), np.array(masses)


def _property(equation: _Equation, wanted: _Property, names: list[str], points: Array) -> Array:
    """The property at each row of `points`, whose columns are T, p and fractions that are not negative."""
    total = points[:, 2:].sum(axis=1)
    usable = np.isfinite(points).all(axis=1) & (points[:, 0] > 0) & (points[:, 1] > 0) & (total > 0)
    result = np.full(len(points), math.nan)
    if usable.any():
        t = points[usable, 0]
        kpa = 100 * points[usable, 1]
        normalised = points[usable, 2:] / total[usable, None]
        solved, mass = _solve(equation, wanted.attribute, names=names, t=t, kpa=kpa, fractions=normalised)
        found = solved
        if wanted is _DENSITY:
            found = solved * mass
        elif wanted is _Z:
            with np.errstate(all="ignore"):
                found = kpa / (solved * equation.gas_constant * t)
        result[usable] = np.where(solved > 0, found, math.nan)
    return result


def _routine(equation: _Equation, wanted: _Property, numbers: Mapping[str, Array]) -> Array:
    """A property for arguments by name, each of which may be a number or an array."""
    given = [name for name in COMPONENTS if name in numbers]
    columns = np.broadcast_arrays(*(numbers[name] for name in ("T", "p", *given)))
    points = np.column_stack([column.ravel() for column in columns]).astype(float)
    at = partial(_property, equation, wanted, [COMPONENTS[name] for name in given])
    negative = np.minimum(points, 0)
    negative[:, :2] = 0
    result = at(points - negative)
    # A difference quotient or a Monte Carlo draw may take a trace component below zero, where the
    # equations would drop it. Mirroring about zero continues the result with its slope unchanged.
    below = (negative < 0).any(axis=1)
    if below.any():
        result[below] = 2 * result[below] - at((points - 2 * negative)[below])
    return result.reshape(columns[0].shape)[()]  # [()] gives a number where the arguments were numbers


def _phases(numbers: Mapping[str, Array]) -> dict[str, Array]:
    """The states that are not gas, under a phrase for the finding."""
    fractions = {name: numbers[name] for name in COMPONENTS if name in numbers}
    return not_gas(numbers["T"], numbers["p"], fractions)


def _stand_in(key: str) -> str:
    """The component of the equations that is most like one which they lack."""
    substance = substances()[key]
    if substance.is_hydrocarbon:
        carbon = min(round(substance.figures["C"]), 10)
        return f"nC{carbon}" if carbon in (4, 5) else f"C{carbon}"
    return min(COMPONENTS, key=lambda name: abs(substances()[name].molar_mass - substance.molar_mass))


@cache
def _for_gas(equation: _Equation, wanted: _Property, mixture: Mixture) -> ModelFunction:
    """The function for one composition, with each of its components counted as one that the equation has."""
    general = _function(equation, wanted)
    stated = dict(mixture.counted_as)
    parts: dict[str, list[str]] = {name: [] for name in COMPONENTS}
    ranges = list(equation.ranges)
    for key in mixture.components:
        taken_as = key if key in COMPONENTS else stated.get(key) or _stand_in(key)
        parts[taken_as].append(f"x_{key}")
        if key not in COMPONENTS and key not in stated:
            reason = (
                f"the equation lacks {substances()[key].name} and counts it as {taken_as}; "
                f"confirm that or name another with 'counted_as: {{{key}: {taken_as}}}' in the composition"
            )
            ranges.append(Range(f"x_{key}", high="0", reason=reason))

    def lumped(numbers: Mapping[str, Array]) -> dict[str, Array]:
        arguments = {"T": numbers["T"], "p": numbers["p"]}
        for name, fractions in parts.items():
            if fractions:
                arguments[name] = reduce(np.add, [numbers[fraction] for fraction in fractions])
        return arguments

    return replace(
        general,
        parameters=(*general.parameters, *fraction_parameters(mixture)),
        named=(),
        for_gas=None,
        routine=lambda numbers: _routine(equation, wanted, lumped(numbers)),
        check=lambda numbers: _phases(lumped(numbers)),
        equations=tuple(f"{name} = {' + '.join(fractions) or '0'}" for name, fractions in parts.items()),
        ranges=tuple(ranges),
    )


def _function(equation: _Equation, wanted: _Property) -> ModelFunction:
    """The function that takes each mole fraction as a named argument."""
    names = list(COMPONENTS)
    return ModelFunction(
        name=f"{wanted.name}_{equation.name}",
        title=f"{wanted.title} of natural gas by {equation.title}",
        source=f"{equation.source}; computed by the library pyaga8, whose version is in the manifest",
        parameters=(Parameter("T", "K", "Temperature"), Parameter("p", "bara", "Pressure")),
        named=_FRACTIONS,
        unit=wanted.unit,
        routine=partial(_routine, equation, wanted),
        for_gas=partial(_for_gas, equation, wanted),
        check=_phases,
        # These two serve the ranges only.
        equations=(
            f"x_sum = {' + '.join(names)}",
            f"x_min = min(min({', '.join(names[:12])}), min({', '.join(names[12:])}))",
        ),
        ranges=(*equation.ranges, Range("x_sum", "0.999", "1.001"), Range("x_min", low="0")),
        note="The mole fractions are divided by their sum, which must be within 0.001 of 1. "
        "The gas must be in one phase. "
        "The equation's own uncertainty is not included.",
    )


FUNCTIONS = tuple(_function(equation, wanted) for equation, wanted in product((_DETAIL, _GERG), _PROPERTIES))
