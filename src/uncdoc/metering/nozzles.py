"""Nozzles, Venturi tubes and cones by ISO 5167-3, -4 and -5: discharge coefficient and expansibility."""

from dataclasses import dataclass
from itertools import chain

from uncdoc.expression.model_functions import ModelFunction, Parameter, Range

_READ = "as quoted in published software"
_CONVENTION = "a convention that no standard prescribes, not checked against ISO 5167"
_RELATIVE = "A relative expanded uncertainty, k = 2."
_INSTALLED = "Roughness and straight lengths must also meet the standard."

_BETA = Parameter("beta", "1", "Diameter ratio at flowing conditions")
_D = Parameter("D", "mm", "Pipe diameter at flowing conditions")
_FLOW = (_BETA, Parameter("Re", "1", "Reynolds number in the pipe"), _D)
_DP = Parameter("dp", "bar", "Differential pressure")
_P_1 = Parameter("p_1", "bara", "Static pressure at the upstream tapping")
_KAPPA = Parameter("kappa", "1", "Isentropic exponent")
_RATIO = Range("dp / p_1", "0", "0.25")


@dataclass(frozen=True, kw_only=True)
class _Device:
    """One kind of primary device, with its discharge coefficient and its limits of use."""

    name: str
    title: str
    part: int  # of ISO 5167
    coefficient: str
    uncertainty: str  # of the coefficient, in %
    ranges: tuple[Range, ...]


def _limits(diameter: tuple[str, str], beta: tuple[str, str], reynolds: tuple[str, str]) -> tuple[Range, ...]:
    return Range("D", *diameter, "mm"), Range("beta", *beta), Range("Re", *reynolds)


_DEVICES = (
    _Device(
        name="nozzle_isa",
        title="an ISA 1932 nozzle",
        part=3,
        coefficient="0.9900 - 0.2262 * beta^4.1 - (0.00175 * beta^2 - 0.0033 * beta^4.15) * (10^6 / Re)^1.15",
        uncertainty="max(0.8, 2 * beta - 0.4)",
        ranges=_limits(
            diameter=("50", "500"),
            beta=("0.3", "0.8"),
            reynolds=("if_below(beta, 0.44, 70000, 20000)", "10^7"),
        ),
    ),
    _Device(
        name="nozzle_long_radius",
        title="a long radius nozzle",
        part=3,
        coefficient="0.9965 - 0.00653 * sqrt(10^6 * beta / Re)",
        uncertainty="2.0",
        ranges=_limits(diameter=("50", "630"), beta=("0.2", "0.8"), reynolds=("10^4", "10^7")),
    ),
    _Device(
        name="venturi_nozzle",
        title="a Venturi nozzle",
        part=3,
        coefficient="0.9858 - 0.196 * beta^4.5",
        uncertainty="1.2 + 1.5 * beta^4",
        ranges=(
            *_limits(diameter=("65", "500"), beta=("0.316", "0.775"), reynolds=("150000", "2 * 10^6")),
            Range("beta * D", low="50", unit="mm"),
        ),
    ),
    _Device(
        name="venturi_as_cast",
        title="a Venturi tube with an as-cast convergent",
        part=4,
        coefficient="0.984",
        uncertainty="0.7",
        ranges=_limits(diameter=("100", "800"), beta=("0.3", "0.75"), reynolds=("200000", "2 * 10^6")),
    ),
    _Device(
        name="venturi_machined",
        title="a Venturi tube with a machined convergent",
        part=4,
        coefficient="0.995",
        uncertainty="1.0",
        ranges=_limits(diameter=("50", "250"), beta=("0.4", "0.75"), reynolds=("200000", "10^6")),
    ),
    _Device(
        name="venturi_fabricated",
        title="a Venturi tube with a rough-welded convergent",
        part=4,
        coefficient="0.985",
        uncertainty="1.5",
        ranges=_limits(diameter=("200", "1200"), beta=("0.4", "0.7"), reynolds=("200000", "2 * 10^6")),
    ),
    _Device(
        name="cone",
        title="an uncalibrated cone meter",
        part=5,
        coefficient="0.82",
        uncertainty="5",
        ranges=_limits(diameter=("50", "500"), beta=("0.45", "0.75"), reynolds=("80000", "1.2 * 10^7")),
    ),
)


def _pair(device: _Device) -> tuple[ModelFunction, ModelFunction]:
    """A device's discharge coefficient, and the uncertainty of that."""
    edition = ":2003" if device.part == 4 else ""
    coefficient = ModelFunction(
        name=f"C_{device.name}",
        title=f"Discharge coefficient of {device.title}",
        source=f"ISO 5167-{device.part}{edition}, {_READ}",
        parameters=_FLOW,
        equations=(f"C = {device.coefficient}",),
        ranges=device.ranges,
        note=_INSTALLED,
    )
    uncertainty = ModelFunction(
        name=f"U_C_{device.name}",
        title=f"Uncertainty of the discharge coefficient of {device.title}",
        source=_CONVENTION,
        parameters=_FLOW,
        unit="%",
        equations=(f"U = {device.uncertainty}",),
        ranges=device.ranges,
        note=_RELATIVE,
    )
    return coefficient, uncertainty


def _expansibility_uncertainty(name: str, devices: str, *equations: str) -> ModelFunction:
    return ModelFunction(
        name=f"U_epsilon_{name}",
        title=f"Uncertainty of the expansibility factor of {devices}",
        source=_CONVENTION,
        parameters=(_BETA, _DP, _P_1, _KAPPA),
        unit="%",
        equations=equations,
        ranges=(_RATIO,),
        note=_RELATIVE,
    )


def _isentropic(name: str) -> ModelFunction:
    return ModelFunction(
        name=f"epsilon_{name}",
        title="Expansibility factor of a nozzle or a Venturi tube",
        source=f"ISO 5167-3 and -4, {_READ}",
        parameters=(_BETA, _DP, _P_1, _KAPPA),
        equations=(
            "r = max(dp / p_1, 1e-4)",
            "tau = 1 - r",
            "A = kappa * tau^(2 / kappa) / (kappa - 1)",
            "B = (1 - beta^4) / (1 - beta^4 * tau^(2 / kappa))",
            "epsilon_r = sqrt(A * B * (1 - tau^((kappa - 1) / kappa)) / r)",
            "epsilon = 1 - (1 - epsilon_r) * dp / (p_1 * r)",
        ),
        ranges=(_RATIO,),
        note="The formula is 0/0 without flow, so below a pressure ratio of 10⁻⁴ it goes to 1 on a straight line.",
    )


_CONE = "epsilon = 1 - (0.649 + 0.696 * beta^4) * dp / (kappa * p_1)"

FUNCTIONS = (
    *chain.from_iterable(_pair(device) for device in _DEVICES),
    _isentropic("nozzle"),
    _isentropic("venturi"),
    ModelFunction(
        name="epsilon_cone",
        title="Expansibility factor of a cone meter",
        source=f"ISO 5167-5, {_READ}",
        parameters=(_BETA, _DP, _P_1, _KAPPA),
        equations=(_CONE,),
        ranges=(_RATIO,),
    ),
    ModelFunction(
        name="beta_cone",
        title="Diameter ratio of a cone meter",
        source=f"ISO 5167-5, {_READ}",
        parameters=(Parameter("d_c", "mm", "Largest diameter of the cone"), _D),
        equations=("beta = sqrt(1 - (d_c / D)^2)",),
    ),
    _expansibility_uncertainty("nozzle", "an ISA 1932 or long radius nozzle", "U = 2 * dp / p_1"),
    _expansibility_uncertainty("venturi", "a Venturi tube or nozzle", "U = (4 + 100 * beta^8) * dp / p_1"),
    _expansibility_uncertainty("cone", "a cone meter", _CONE, "U = 9.6 * dp / (kappa * p_1 * epsilon)"),
)
