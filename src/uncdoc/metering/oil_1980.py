"""Volume corrections of oil to 15 °C by API MPMS 11.1 (1980) and 11.2.1M.

The constants are those reprinted in the NFOGM Handbook of Uncertainty Calculations (2003), section 3.5.
The transition zone, lubricating oil and the ranges are those of public implementations of tables 54A, B and D.
"""

from uncdoc.expression.model_functions import ModelFunction, Parameter, Range

_HANDBOOK = "as given in the NFOGM handbook (2003)"
_UNROUNDED = "The standard's rounding of intermediate values is not applied."
_STEPPED = "A relative expanded uncertainty, k = 2. Between the table's entries the larger one holds."

_RHO = Parameter("rho_15", "kg/m^3", "Density at 15 °C and base pressure")
_T = Parameter("t", "°C", "Temperature of the liquid")


_REPRINTED = f"{_HANDBOOK}, eq. 3.19 and table 3.12"
_PUBLIC = "as quoted in published software"
_WARMEST = "if_below(rho_15, 778.5, 90, if_below(rho_15, 824, 120, 150))"

# The coefficient of expansion of each group of products at 15 °C, in 1/K.
_GASOLINE = "346.42278 / rho_15^2 + 0.43884 / rho_15"
_TRANSITION = "2680.3206 / rho_15^2 - 0.00336312"
_JET = "594.5418 / rho_15^2"
_FUEL_OIL = "186.9696 / rho_15^2 + 0.48618 / rho_15"
_REFINED = (
    f"if_below(rho_15, 770.5, {_GASOLINE}, "
    f"if_below(rho_15, 787.5, {_TRANSITION}, if_below(rho_15, 838.5, {_JET}, {_FUEL_OIL})))"
)
_BY_DENSITY = "C_tl_refined() picks the group by the density, with the transition zone"


def _temperature_factor(
    name: str,
    group: str,
    *,
    alpha: str,
    densities: tuple[str, str],
    read: str = _REPRINTED,
    if_lighter: str = "",
    if_heavier: str = "",
) -> ModelFunction:
    """The temperature correction of one group of oils, from its coefficient of expansion at 15 °C.

    `if_lighter` and `if_heavier` are what a finding adds for an oil outside the group's densities.
    """
    lightest, heaviest = densities
    light = Range("rho_15", low=lightest, unit="kg/m³", reason=if_lighter)
    heavy = Range("rho_15", high=heaviest, unit="kg/m³", reason=if_heavier)
    return ModelFunction(
        name=f"C_tl_{name}",
        title=f"Temperature correction of {group} to 15 °C",
        source=f"API MPMS 11.1 (1980), table 54, {read}",
        parameters=(_RHO, _T),
        equations=(f"alpha = {alpha}", "C_tl = exp(-alpha * (t - 15) - 0.8 * alpha^2 * (t - 15)^2)"),
        ranges=(light, heavy, Range("t", "-18", _WARMEST, "°C")),
        note=_UNROUNDED,
    )


FUNCTIONS = (
    _temperature_factor("crude", "crude oil", alpha="613.97226 / rho_15^2", densities=("610.5", "1075")),
    _temperature_factor(
        "gasoline", "gasoline", alpha=_GASOLINE, densities=("653", "770.5"), if_heavier=_BY_DENSITY
    ),
    _temperature_factor(
        "transition",
        "products between gasoline and jet fuel",
        alpha=_TRANSITION,
        densities=("770.5", "787.5"),
        read=_PUBLIC,
    ),
    _temperature_factor("jet", "jet fuel", alpha=_JET, densities=("787.5", "839"), if_lighter=_BY_DENSITY),
    _temperature_factor("fuel_oil", "fuel oil", alpha=_FUEL_OIL, densities=("838.5", "1075")),
    _temperature_factor(
        "refined", "refined products", alpha=_REFINED, densities=("653", "1075"), read=_PUBLIC
    ),
    _temperature_factor(
        "lube", "lubricating oil", alpha="0.6278 / rho_15", densities=("800", "1164"), read=_PUBLIC
    ),
    ModelFunction(
        name="U_C_tl",
        title="Model uncertainty of the temperature correction of oil",
        source=f"API MPMS 11.1 (1980), {_HANDBOOK}, table 3.13",
        parameters=(_T,),
        unit="%",
        equations=("U = if_below(90, t, 0.35, if_below(65, t, 0.25, if_below(40, t, 0.15, 0.05)))",),
        ranges=(Range("t", "-18", "120", "°C"),),
        note=_STEPPED,
    ),
    ModelFunction(
        name="C_pl",
        title="Pressure correction of oil to base pressure",
        source=f"API MPMS 11.2.1M, {_HANDBOOK}, eqs. 3.22 and 3.23",
        parameters=(
            _RHO,
            _T,
            Parameter("p", "kPag", "Pressure of the liquid"),
            Parameter("p_e", "kPag", "Equilibrium vapour pressure (zero for a stable liquid)"),
        ),
        equations=(
            "F = 10^-6 * exp(-1.6208 + 0.00021592 * t + (0.87096 + 0.0042092 * t) / (rho_15 / 1000)^2)",
            "Delta_p = p - max(p_e, 0)",
            "C_pl = 1 / (1 - F * Delta_p)",
        ),
        ranges=(
            Range("rho_15", "638", "1074", "kg/m³"),
            Range("t", "-30", "90", "°C"),
            Range("p", high="10342", unit="kPag"),
            Range("Delta_p", low="0", unit="kPa"),
        ),
        note=_UNROUNDED,
    ),
    ModelFunction(
        name="U_C_pl",
        title="Model uncertainty of the pressure correction of oil",
        source=f"API MPMS 11.2.1M, {_HANDBOOK}, table 3.14",
        parameters=(Parameter("p", "barg", "Pressure of the liquid"),),
        unit="%",
        equations=("U = if_below(68.95, p, 0.13, if_below(34.47, p, 0.08, 0.03))",),
        ranges=(Range("p", high="103.42", unit="barg"),),
        note=f"{_STEPPED} The table is for a crude oil of 850 kg/m³ at 38 °C.",
    ),
)
