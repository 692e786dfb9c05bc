"""The sum of a gas analysis, and published rules for the uncertainty of its fractions."""

from dataclasses import dataclass

from uncdoc.expression.model_functions import ModelFunction, Parameter, Range
from uncdoc.metering.substances import Substance

_LIBRARY = "as quoted in uncertaintylib 1.1.2"
_X = Parameter("x", "%", "Normalised mole fraction")
_ABSENT = "An absent component has none."
# A fraction on a step, as typed, stays there whatever the rounding of the division by the sum.
_ON_STEP = "z = x + 1e-9"

# u = a·x^b in mol %. Hexane's pair serves each heavier hydrocarbon too.
_HAGENVIK = {
    "N2": (0.034, 1.005),
    "CO2": (0.013, 0.514),
    "C2": (0.041, -0.118),
    "C3": (0.025, 0.970),
    "iC4": (0.018, 0.635),
    "nC4": (0.027, 0.793),
    "iC5": (0.016, 0.383),
    "nC5": (0.023, 0.470),
    "C6": (0.103, 0.683),
}


@dataclass(frozen=True)
class Rule:
    """A published rule for the uncertainty of a mole fraction, as a function and its coverage factor."""

    title: str
    function: ModelFunction
    k: int

    def call(self, substance: Substance, x: str, molar_mass: str, methane: str) -> str:
        """The formula for one component, in the names of its fraction and of the gas. Empty where it has none."""
        name = self.function.name
        if self.function is _ASTM:
            return f"{name}({x})"
        if self.function is _NORSOK:
            return f"{name}({x}, {substance.molar_mass!r} / {molar_mass})"
        is_heavy = substance.is_hydrocarbon and substance.figures["C"] >= 6
        symbol = "C6" if is_heavy else substance.symbol
        if symbol not in _HAGENVIK:
            return ""
        factor, exponent = _HAGENVIK[symbol]
        return f"{name}({x}, {factor}, {exponent}, {methane})"

    def leaves_exact(self, substance: Substance) -> bool:
        """Whether the rule gives a component no uncertainty on purpose, as the power law does methane."""
        return self.function is _POWER_LAW and substance.symbol == "C1"


def _sum(name: str, title: str, *, low: str, high: str, reason: str) -> ModelFunction:
    """A function that gives the sum of an analysis back unchanged, so that its range raises a finding."""
    return ModelFunction(
        name=name,
        title=title,
        source="uncdoc's own check",
        parameters=(Parameter("total", "%", "Sum of the mole fractions"),),
        unit="%",
        # A chromatograph that logs zeros has analysed nothing, so such a row has no value.
        equations=("y = if_below(total, 0.5, ln(-1), total)",),
        ranges=(Range("total", low, high, "%", reason),),
    )


_NORSOK = ModelFunction(
    name="U_norsok_i106",
    title="Expanded uncertainty of a mole fraction (k = 2)",
    source=f"NORSOK I-106 (2014), {_LIBRARY}",
    parameters=(_X, Parameter("r", "1", "Molar mass of the component over that of the gas")),
    unit="%",
    equations=(
        "a = if_below(x * r, 20, 0.15, if_below(x * r, 50, 0.30, 0.60))",
        "U = if_below(0, x, a / r, 0)",
    ),
    note=f"The standard's table starts at 0.5 % by mass; its first figure is used below that too. {_ABSENT}",
)
_ASTM = ModelFunction(
    name="U_astm_d1945",
    title="Expanded uncertainty of a mole fraction (k = 2)",
    source=f"The reproducibility of ASTM D1945, {_LIBRARY}",
    parameters=(_X,),
    unit="%",
    equations=(
        _ON_STEP,
        "a = if_below(z, 0.1, 0.02, if_below(z, 1, 0.07, if_below(z, 5, 0.10, if_below(z, 10, 0.12, 0.15))))",
        "U = if_below(0, x, a, 0)",
    ),
    note=f"A fraction on a step takes the larger figure. {_ABSENT}",
)
_POWER_LAW = ModelFunction(
    name="u_hagenvik_2024",
    title="Standard uncertainty of a mole fraction",
    source=f"Hågenvik and others, Global Flow Measurement Workshop 2024, {_LIBRARY}",
    parameters=(
        _X,
        Parameter("a", "1", "The component's factor"),
        Parameter("b", "1", "Its exponent"),
        Parameter("x_C1", "%", "Mole fraction of methane"),
    ),
    unit="%",
    equations=("u = if_below(0, x, a * max(x, 1e-12)^b, 0)",),
    ranges=(Range("x_C1", low="60", unit="%"),),
    note=f"It is a fit to parallel analyses at one laboratory. {_ABSENT}",
)

RULES = {
    "norsok-i106": Rule("NORSOK I-106", _NORSOK, k=2),
    "astm-d1945": Rule("ASTM D1945", _ASTM, k=2),
    "hagenvik-2024": Rule("Hågenvik 2024", _POWER_LAW, k=1),
}
RAW_SUM = _sum(
    "sum_before_normalising",
    "The sum of an analysis that is normalised",
    low="97",
    high="103",
    reason="a component may be missing or mistyped, and normalising would hide that",
)
GIVEN_SUM = _sum(
    "sum_as_given",
    "The sum of an analysis that is not normalised",
    low="99.98",
    high="100.02",
    reason="the fractions are taken as given, so each property is off by as much; 'normalise: true' divides by the sum",
)
_FRACTION = ModelFunction(
    name="mole_fraction",
    title="One fraction of an analysis",
    source="uncdoc's own check",
    parameters=(Parameter("y", "%", "Mole fraction as analysed"),),
    unit="%",
    equations=("x = y",),
    ranges=(Range("y", low="0", unit="%", reason="a fraction cannot be negative"),),
)
CHECKS = (RAW_SUM, GIVEN_SUM, _FRACTION)  # they change no figure, and so are not printed
FUNCTIONS = (_NORSOK, _ASTM, _POWER_LAW, *CHECKS)
