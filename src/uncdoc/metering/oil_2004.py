"""Volume corrections of oil to 60 °F by API MPMS 11.1-2004."""

from uncdoc.expression.model_functions import ModelFunction, Parameter, Range

_SOURCE = "API MPMS 11.1-2004, 11.1.6.1, as quoted in published software"
_STATE = (
    Parameter("rho_60", "kg/m^3", "Density at 60 °F and base pressure"),
    Parameter("t", "°C", "ITS-90 temperature of the liquid"),
)
_PRESSURES = (
    Parameter("p", "psig", "Pressure of the liquid"),
    Parameter("p_e", "psig", "Equilibrium vapour pressure (zero for a stable liquid)"),
)

# The correlations were fitted on the 1968 scale, so temperature and density are moved to it first.
_TO_1968 = (
    "tau = t / 630",
    "Delta_68 = -0.148759 * tau - 0.267408 * tau^2 + 1.08076 * tau^3 + 1.269056 * tau^4"
    " - 4.089591 * tau^5 - 1.871251 * tau^6 + 7.438081 * tau^7 - 3.536296 * tau^8",
    "t_68 = 1.8 * (t - Delta_68) + 32",
    "delta_60 = 0.01374979547",
    "A = delta_60 / 2 * (K_0 / rho_60^2 + K_1 / rho_60 + K_2)",
    "B = (2 * K_0 + K_1 * rho_60) / (K_0 + K_1 * rho_60 + K_2 * rho_60^2)",
    "rho_68 = rho_60 * (1 + (exp(A * (1 + 0.8 * A)) - 1) / (1 + A * (1 + 1.6 * A) * B))",
)
_TEMPERATURE = (
    "alpha = K_0 / rho_68^2 + K_1 / rho_68 + K_2",
    "Delta_t = t_68 - 60.0068749",
    "C_tl = exp(-alpha * Delta_t * (1 + 0.8 * alpha * (Delta_t + delta_60)))",
)
_PRESSURE = (
    "F = 10^-5 * exp(-1.9947 + 0.00013427 * t_68 + (793920 + 2326 * t_68) / rho_68^2)",
    "Delta_p = max(p, 0) - max(p_e, 0)",
    "C_pl = 1 / (1 - F * Delta_p)",
)


def _refined(gasoline: str, transition: str, jet: str, fuel_oil: str) -> str:
    """An expression that picks one product's constant by the density."""
    heavier = f"if_below(rho_60, 787.5195, {transition}, if_below(rho_60, 838.3127, {jet}, {fuel_oil}))"
    return f"if_below(rho_60, 770.352, {gasoline}, {heavier})"


def _pair(
    name: str, group: str, *, lightest: str, constants: tuple[str, str, str]
) -> tuple[ModelFunction, ModelFunction]:
    """The temperature and the pressure correction of one group of oils, from its K₀, K₁ and K₂."""
    start = (*(f"K_{index} = {value}" for index, value in enumerate(constants)), *_TO_1968)
    ranges = (Range("rho_60", lightest, "1163.5", "kg/m³"), Range("t", "-50", "150", "°C"))
    note = "The base is 60 °F, not 15 °C. The result is not rounded."
    return (
        ModelFunction(
            name=f"C_tl_{name}_60F",
            title=f"Temperature correction of {group} to 60 °F",
            source=_SOURCE,
            parameters=_STATE,
            equations=(*start, *_TEMPERATURE),
            ranges=ranges,
            note=note,
        ),
        ModelFunction(
            name=f"C_pl_{name}_60F",
            title=f"Pressure correction of {group} to base pressure",
            source=_SOURCE,
            parameters=(*_STATE, *_PRESSURES),
            equations=(*start, *_PRESSURE),
            ranges=(*ranges, Range("p", high="1500", unit="psig"), Range("Delta_p", low="0", unit="psi")),
            note=note,
        ),
    )


_REFINED = (
    _refined(gasoline="192.4571", transition="1489.067", jet="330.301", fuel_oil="103.872"),
    _refined(gasoline="0.2438", transition="0", jet="0", fuel_oil="0.2701"),
    _refined(gasoline="0", transition="-0.0018684", jet="0", fuel_oil="0"),
)

FUNCTIONS = (
    *_pair("crude", "crude oil", lightest="610.6", constants=("341.0957", "0", "0")),
    *_pair("refined", "refined products", lightest="610.6", constants=_REFINED),
    *_pair("lube", "lubricating oil", lightest="800.9", constants=("0", "0.34878", "0")),
)
