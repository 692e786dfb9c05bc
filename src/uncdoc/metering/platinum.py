"""Industrial platinum resistance thermometers (IEC 60751)."""

from uncdoc.expression.model_functions import ModelFunction, Parameter, Range

_SOURCE = "IEC 60751, as quoted in published software"
_T = Parameter("t", "°C", "Temperature")
_R_0 = Parameter("R_0", "Ω", "Resistance at 0 °C")
_RANGE = Range("t", "-200", "850", "°C")
_CONSTANTS = ("A = 3.9083e-3", "B = -5.775e-7")
_DEFINITION = (
    "The curve is a definition, with no uncertainty; a sensor keeps to it within its tolerance class."
)


def _newton_step(new: str, t: str) -> str:
    """An equation that gives `new` from the estimate `t`, by one of Newton's steps on the curve."""
    miss = f"A * {t} + B * {t}^2 + C * ({t} - 100) * {t}^3 - w"
    slope = f"A + 2 * B * {t} + C * (4 * {t} - 300) * {t}^2"
    return f"{new} = {t} - ({miss}) / ({slope})"


def _tolerance(grade: str, *, fixed: str, slope: str, low: str, high: str) -> ModelFunction:
    return ModelFunction(
        name=f"tolerance_platinum_{grade}",
        title=f"Tolerance of a platinum thermometer of class {grade}",
        source=_SOURCE,
        parameters=(_T,),
        unit="Δ°C",
        equations=(f"a = {fixed} + {slope} * abs(t)",),
        ranges=(Range("t", low, high, "°C"),),
        note="It is a limit, not an uncertainty. The range is that of a wire-wound sensor; a film's is narrower.",
    )


FUNCTIONS = (
    ModelFunction(
        name="R_platinum",
        title="Resistance of a platinum thermometer",
        source=_SOURCE,
        parameters=(_T, _R_0),
        unit="Ω",
        equations=(
            *_CONSTANTS,
            "C = if_below(t, 0, -4.183e-12, 0)",
            "R = R_0 * (1 + A * t + B * t^2 + C * (t - 100) * t^3)",
        ),
        ranges=(_RANGE,),
        note=_DEFINITION,
    ),
    ModelFunction(
        name="t_platinum",
        title="Temperature of a platinum thermometer",
        source=_SOURCE,
        parameters=(Parameter("R", "Ω", "Resistance"), _R_0),
        unit="°C",
        equations=(
            *_CONSTANTS,
            "w = R / R_0 - 1",
            "C = if_below(w, 0, -4.183e-12, 0)",
            "t_1 = 2 * w / (A + sqrt(A^2 + 4 * B * w))",
            _newton_step("t_2", "t_1"),
            _newton_step("t", "t_2"),
        ),
        ranges=(_RANGE,),
        note=f"{_DEFINITION} Below 0 °C, two of Newton's steps solve it to within 10 nK.",
    ),
    _tolerance("AA", fixed="0.1", slope="0.0017", low="-50", high="250"),
    _tolerance("A", fixed="0.15", slope="0.002", low="-100", high="450"),
    _tolerance("B", fixed="0.3", slope="0.005", low="-196", high="600"),
    _tolerance("C", fixed="0.6", slope="0.01", low="-196", high="600"),
)
