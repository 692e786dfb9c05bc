"""Molar mass, density, calorific value and Wobbe index of natural gas by ISO 6976:2016, and its CO₂ factor.

Each function is written out for the components of the gas that it is given. The uncertainty of each tabulated
figure enters as an input of its own, so that it is one error in every property and every gas.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple

from uncdoc.expression.model_functions import GAS, Mixture, ModelFunction, OwnInput, Parameter, Range
from uncdoc.expression.parser import NAME, split_equation
from uncdoc.metering.substances import ATOMS, Substance, fraction_parameters, substances

TABLE = "ISO_6976"  # the row of a budget that holds the uncertainties of the tables
_SOURCE = "ISO 6976:2016, as quoted in the R package ISO6976.2016"
_OWN_SOURCE = f"The balance of carbon, with the tables of {_SOURCE}"

_T_1 = Parameter("t_1", "°C", "Temperature of combustion")
_T_2 = Parameter("t_2", "°C", "Temperature of the volume, at 101.325 kPa")
_COMBUSTION = ("0", "15", "15.55", "20", "25")
_METERING = _COMBUSTION[:-1]
_VAPORISATION = ("45.064", "44.431", "44.408", "44.222", "44.013")  # of water, in kJ/mol
_Z_AIR = ("0.999419", "0.999595", "0.999601", "0.999645")


class PrintedStep(NamedTuple):
    """A step as the document prints it. Only the workbook writes it out for the components of one gas."""

    equation: str
    meaning: str  # of its result, and of the symbols that it brings in


_PRINTED = {
    "M": PrintedStep(
        "M = Σ x_j M_j", "M is the molar mass, x_j the mole fraction of component j, and M_j its molar mass"
    ),
    "Z": PrintedStep(
        "Z = 1 − (Σ x_j s_j)²",
        "Z is the compression factor, and s_j the summation factor of component j at t_2",
    ),
    "V": PrintedStep(
        "V = Z R T_2/p_0",
        "V is the molar volume, R the molar gas constant, T_2 the temperature t_2 in kelvin, and p_0 = 101.325 kPa",
    ),
    "H_g": PrintedStep(
        "H_g = Σ x_j H_g_j", "H_g is the gross molar calorific value at t_1, and H_g_j that of component j"
    ),
    "H_n": PrintedStep(
        "H_n = H_g − L Σ x_j b_j/2",
        "H_n is the net molar calorific value, L the molar enthalpy of vaporisation of water at t_1, and b_j the "
        "number of hydrogen atoms in component j",
    ),
    "G": PrintedStep("G = M Z_air/(M_air Z)", "G is the density relative to that of air"),
    "E": PrintedStep(
        "E = M_CO2 Σ x_j a_j",
        "E is the mass of CO₂ from a mole of gas, and a_j the number of carbon atoms in component j",
    ),
}


@dataclass(frozen=True)
class _Property:
    """One function, as an expression in the common steps."""

    name: str
    title: str
    temperatures: tuple[Parameter, ...]
    unit: str
    expression: str
    source: str = _SOURCE


_BOTH = (_T_1, _T_2)
_PROPERTIES = (
    _Property("molar_mass", "Molar mass", (), "kg/kmol", "M"),
    _Property("Z_reference", "Compression factor at reference conditions", (_T_2,), "1", "Z"),
    _Property("rho_reference", "Density at reference conditions", (_T_2,), "kg/m^3", "M / V"),
    _Property("relative_density", "Density relative to that of air", (_T_2,), "1", "G"),
    _Property("H_gross_molar", "Gross calorific value by amount", (_T_1,), "kJ/mol", "H_g"),
    _Property("H_net_molar", "Net calorific value by amount", (_T_1,), "kJ/mol", "H_n"),
    _Property("H_gross_mass", "Gross calorific value by mass", (_T_1,), "MJ/kg", "H_g / M"),
    _Property("H_net_mass", "Net calorific value by mass", (_T_1,), "MJ/kg", "H_n / M"),
    _Property("H_gross_volume", "Gross calorific value by volume", _BOTH, "MJ/m^3", "H_g / V"),
    _Property("H_net_volume", "Net calorific value by volume", _BOTH, "MJ/m^3", "H_n / V"),
    _Property("wobbe_gross", "Gross Wobbe index", _BOTH, "MJ/m^3", "H_g / (V * sqrt(G))"),
    _Property("wobbe_net", "Net Wobbe index", _BOTH, "MJ/m^3", "H_n / (V * sqrt(G))"),
    _Property("co2_per_mass", "Mass of CO₂ from burning a mass of gas", (), "1", "E / M", source=_OWN_SOURCE),
    _Property(
        "co2_per_volume",
        "Mass of CO₂ from burning a volume of gas",
        (_T_2,),
        "kg/m^3",
        "E / V",
        source=_OWN_SOURCE,
    ),
    _Property(
        "co2_per_energy", "Mass of CO₂ for a net energy", (_T_1,), "kg/MJ", "E / H_n", source=_OWN_SOURCE
    ),
)


def _nearest(t: str, tabulated: Sequence[str], choices: Sequence[str]) -> str:
    """An expression for the choice that belongs to the tabulated temperature nearest to `t`."""
    text = choices[-1]
    for index in reversed(range(len(tabulated) - 1)):
        middle = (float(tabulated[index]) + float(tabulated[index + 1])) / 2
        text = f"if_below({t}, {middle:g}, {choices[index]}, {text})"
    return text


def _mean(members: Sequence[Substance], heading: str) -> str:
    """Σ x times a column of the table."""
    terms = [
        f"{member.figures[heading]!r} * x_{member.symbol}" for member in members if member.figures[heading]
    ]
    return " + ".join(terms) or "0"


def _mean_error(members: Sequence[Substance], column: str) -> str:
    """Σ x times the error of each figure in a column of the table."""
    terms = [
        f"e_{column}_{member.symbol} * x_{member.symbol}"
        for member in members
        if member.figures[f"u_{column}"]
    ]
    return " + ".join(terms) or "0"


def _steps(members: Sequence[Substance]) -> Iterator[str]:
    """Every step that some property needs, each after those that it uses."""
    present = [atom for atom in ATOMS if any(member.figures[atom] for member in members)]
    for atom in ATOMS:
        yield f"n_{atom} = {_mean(members, atom)}"
    yield f"M = {_mean(members, 'M')} + " + " + ".join(f"n_{atom} * e_A_{atom}" for atom in present)
    factors = [_mean(members, f"s_{t}") for t in _METERING]
    yield f"s = {_nearest('t_2', _METERING, factors)} + {_mean_error(members, 's')}"
    yield "Z = 1 - s^2"
    # The standard's 15.55 °C stands for 60 °F.
    yield "T_2 = 273.15 + if_below(t_2, 15.545, t_2, if_below(t_2, 15.565, 140 / 9, t_2))"
    yield "V = Z * (8.3144621 + e_R_gas) * T_2 / 101.325"
    heats = [_mean(members, f"Hg_{t}") for t in _COMBUSTION]
    yield f"H_g = {_nearest('t_1', _COMBUSTION, heats)} + {_mean_error(members, 'Hg')}"
    yield f"H_n = H_g - ({_nearest('t_1', _COMBUSTION, _VAPORISATION)} + e_L_water) * n_H / 2"
    yield f"G = M * ({_nearest('t_2', _METERING, _Z_AIR)} + e_Z_air) / ((28.96546 + e_M_air) * Z)"
    yield "E = n_C * (44.0095 + e_A_C + 2 * e_A_O)"


def _needed(members: Sequence[Substance], expression: str) -> tuple[dict[str, str], set[str]]:
    """The steps behind an expression, in order, and all the names in them."""
    used = set(NAME.findall(expression))
    steps = {}
    for equation in reversed(list(_steps(members))):
        name, text = split_equation(equation)
        if name in used:
            steps[name] = text
            used.update(NAME.findall(text))
    return dict(reversed(steps.items())), used


def _errors(members: Sequence[Substance]) -> Iterator[OwnInput]:
    """An input for the error of each tabulated figure that these components may need."""

    def error(name: str, figure: str, unit: str, standard: float) -> OwnInput:
        return OwnInput(
            name=f"e_{name}",
            description=f"Error of the tabulated {figure}",
            unit=unit,
            value=0.0,
            standard=standard,
            basis="Tables of ISO 6976:2016",
            table=TABLE,
        )

    for atom, standard in ATOMS.items():
        yield error(f"A_{atom}", f"atomic weight of {atom}", "kg/kmol", standard)
    for member in members:
        yield error(f"s_{member.symbol}", f"summation factor of {member.name}", "1", member.figures["u_s"])
        yield error(
            f"Hg_{member.symbol}", f"calorific value of {member.name}", "kJ/mol", member.figures["u_Hg"]
        )
    yield error("R_gas", "gas constant", "J/(mol*K)", 7.5e-6)
    yield error("L_water", "heat of vaporisation of water", "kJ/mol", 0.004)
    yield error("M_air", "molar mass of air", "kg/kmol", 1.7e-4)
    yield error("Z_air", "compression factor of air", "1", 1.5e-5)


def _tabulated(t: str, tabulated: Sequence[str]) -> Range:
    """The range that holds a temperature to one of those for which the standard has figures."""
    nearest = _nearest(t, tabulated, tabulated)
    reason = f"the standard has figures for {', '.join(tabulated)} °C only, and the nearest are used"
    return Range(t, f"{nearest} - 0.011", f"{nearest} + 0.011", "°C", reason)


@cache
def _for_gas(wanted: _Property, mixture: Mixture) -> ModelFunction:
    """A property's function, written out for the components of one gas."""
    members = [substances()[key] for key in mixture.components]
    steps, used = _needed(members, wanted.expression)
    ranges = []
    if "t_1" in used:
        ranges.append(_tabulated("t_1", _COMBUSTION))
    if "Z" in used:
        ranges += [_tabulated("t_2", _METERING), Range("Z", low="0.9")]
    equations = [f"{name} = {text}" for name, text in steps.items()]
    return replace(
        _general(wanted),
        parameters=(*fraction_parameters(mixture), *wanted.temperatures),
        equations=(*equations, f"result = {wanted.expression}"),
        own_inputs=tuple(error for error in _errors(members) if error.name in used),
        ranges=tuple(ranges),
        for_gas=None,
    )


def _general(wanted: _Property) -> ModelFunction:
    """A property's function before its gas is known."""

    return ModelFunction(
        name=wanted.name,
        title=wanted.title,
        source=wanted.source,
        parameters=(GAS, *wanted.temperatures),
        unit=wanted.unit,
        for_gas=partial(_for_gas, wanted),
        note="The uncertainties of the tabulated figures are included.",
    )


def printed_steps(name: str) -> tuple[list[PrintedStep], str]:
    """The steps that the function of this name needs, and its result as an expression in them."""
    wanted = next(one for one in _PROPERTIES if one.name == name)
    headings = ["M", "u_s", "u_Hg", *ATOMS]
    for t in _COMBUSTION:
        headings += [f"s_{t}", f"Hg_{t}"]
    # A made-up component with every figure shows all the steps, without the table being read.
    general = Substance("j", "", dict.fromkeys(headings, 1.0))
    steps, _ = _needed([general], wanted.expression)
    return [_PRINTED[step] for step in steps if step in _PRINTED], wanted.expression


FUNCTIONS = tuple(map(_general, _PROPERTIES))
