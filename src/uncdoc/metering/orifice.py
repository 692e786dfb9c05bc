"""Orifice plates by ISO 5167-2:2003: discharge coefficient, expansibility and their uncertainties."""

from uncdoc.expression.model_functions import ModelFunction, Parameter, Range

_STANDARD = "ISO 5167-2:2003"
_READ = "as quoted in published software"
_RELATIVE = "A relative expanded uncertainty, k = 2."

_BETA = Parameter("beta", "1", "Diameter ratio d/D at flowing conditions")
_DP = Parameter("dp", "bar", "Differential pressure")
_KAPPA = Parameter("kappa", "1", "Isentropic exponent")
_P_1 = Parameter("p_1", "bara", "Static pressure at the upstream tapping")
_P_2 = Parameter("p_2", "bara", "Static pressure at the downstream tapping")
_FLOW = (
    _BETA,
    Parameter("Re", "1", "Reynolds number in the pipe"),
    Parameter("D", "mm", "Pipe diameter at flowing conditions"),
)

_BETA_RANGE = Range("beta", "0.1", "0.75")
_GEOMETRY = (_BETA_RANGE, Range("D", "50", "1000", "mm"), Range("beta * D", low="12.5", unit="mm"))

# Reader-Harris/Gallagher, term by term so that each fits a line.
_DISCHARGE = (
    "A = (19000 * beta / Re)^0.8",
    "M_2 = 2 * L_2 / (1 - beta)",
    "C_inf = 0.5961 + 0.0261 * beta^2 - 0.216 * beta^8",
    "C_Re = 0.000521 * (10^6 * beta / Re)^0.7 + (0.0188 + 0.0063 * A) * beta^3.5 * (10^6 / Re)^0.3",
    "C_up = (0.043 + 0.080 * exp(-10 * L_1) - 0.123 * exp(-7 * L_1))"
    " * (1 - 0.11 * A) * beta^4 / (1 - beta^4)",
    "C_down = -0.031 * (M_2 - 0.8 * M_2^1.1) * beta^1.3",
    "C_small = 0.011 * (0.75 - beta) * max(2.8 - D / 25.4, 0)",
    "C = C_inf + C_Re + C_up + C_down + C_small",
)
# Corner tappings lie at the plate, so the two tapping terms vanish.
_DISCHARGE_AT_CORNER = (
    *(step for step in _DISCHARGE if step.split()[0] in ("A", "C_inf", "C_Re", "C_small")),
    "C = C_inf + C_Re + C_small",
)
_LOWEST_RE = "if_below(0.56, beta, 16000 * beta^2, 5000)"


def _discharge(name: str, tappings: str, equations: tuple[str, ...], lowest_re: str) -> ModelFunction:
    """The discharge coefficient for one kind of tappings."""
    return ModelFunction(
        name=f"C_orifice_{name}",
        title=f"Discharge coefficient of an orifice plate with {tappings} tappings",
        source=f"{_STANDARD}, 5.3.2.1 (Reader-Harris/Gallagher), {_READ}",
        parameters=_FLOW,
        equations=equations,
        ranges=(*_GEOMETRY, Range("Re", low=lowest_re)),
        note="Pipe roughness, straight lengths and the state of the plate must also meet the standard.",
    )


def _expansibility(name: str, side: str, pressure: Parameter, ratio: str) -> ModelFunction:
    """The expansibility factor from the pressure on one side. `ratio` is p₂/p₁ in terms of that pressure."""
    return ModelFunction(
        name=f"epsilon_orifice_{name}",
        title=f"Expansibility factor of an orifice plate, from the {side} pressure",
        source=f"{_STANDARD}, 5.3.2.2, {_READ}",
        parameters=(_BETA, _DP, pressure, _KAPPA),
        equations=(
            f"tau = {ratio}",
            "epsilon = 1 - (0.351 + 0.256 * beta^4 + 0.93 * beta^8) * (1 - tau^(1 / kappa))",
        ),
        ranges=(_BETA_RANGE, Range("tau", "0.75", "1")),
        note="It goes with the density at the upstream tapping.",
    )


FUNCTIONS = (
    _discharge("corner", "corner", _DISCHARGE_AT_CORNER, _LOWEST_RE),
    _discharge(
        "flange", "flange", ("L_1 = 25.4 / D", "L_2 = 25.4 / D", *_DISCHARGE), "max(5000, 170 * beta^2 * D)"
    ),
    _discharge("radius", "D and D/2", ("L_1 = 1", "L_2 = 0.47", *_DISCHARGE), _LOWEST_RE),
    ModelFunction(
        name="U_C_orifice",
        title="Uncertainty of an orifice plate's discharge coefficient",
        source=f"{_STANDARD}, 5.3.3.1, {_READ}",
        parameters=_FLOW,
        unit="%",
        equations=(
            "U_beta = if_below(beta, 0.2, 0.7 - beta, if_below(0.6, beta, 1.667 * beta - 0.5, 0.5))",
            "U_small = 0.9 * (0.75 - beta) * max(2.8 - D / 25.4, 0)",
            "U_Re = if_below(0.5, beta, if_below(Re, 10000, 0.5, 0), 0)",
            "U = U_beta + U_small + U_Re",
        ),
        ranges=_GEOMETRY,
        note=f"{_RELATIVE} Additions for short straight lengths, steps or eccentricity are not included.",
    ),
    _expansibility("p1", "upstream", _P_1, "(p_1 - dp) / p_1"),
    _expansibility("p2", "downstream", _P_2, "p_2 / (p_2 + dp)"),
    ModelFunction(
        name="U_epsilon_orifice",
        title="Uncertainty of an orifice plate's expansibility factor",
        source=f"{_STANDARD}, 5.3.3.2, {_READ}",
        parameters=(_DP, _P_1, _KAPPA),
        unit="%",
        equations=("U = 3.5 * dp / (kappa * p_1)",),
        ranges=(Range("dp / p_1", "0", "0.25"),),
        note=_RELATIVE,
    ),
)
