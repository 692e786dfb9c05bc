"""The scatter of proving runs from their range, and a Coriolis meter's zero and pressure effect."""

from collections.abc import Sequence

from uncdoc.expression.model_functions import ModelFunction, Parameter, Range

_FEWEST = 2
# For 2 to 11 runs, and then for 12 to 20: the mean range of n normal values in units of σ, and Student's t at
# 95 % for n − 1 degrees of freedom.
_MEAN_RANGE = (1.128, 1.693, 2.059, 2.326, 2.534, 2.704, 2.847, 2.970, 3.078, 3.173)
_MEAN_RANGE_ON = (3.258, 3.336, 3.407, 3.472, 3.532, 3.588, 3.640, 3.689, 3.735)
_STUDENT = (12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228)
_STUDENT_ON = (2.201, 2.179, 2.160, 2.145, 2.131, 2.120, 2.110, 2.101, 2.093)


def _by_runs(name: str, figures: Sequence[float]) -> list[str]:
    """Equations that pick the figure for n, four to a line."""
    equations = []
    text = f"{figures[-1]}"
    for index in reversed(range(len(figures) - 1)):
        text = f"if_below(n, {index + _FEWEST + 0.5}, {figures[index]}, {text})"
        if index % 4 == 0:
            step = f"{name}_{index + _FEWEST}" if index else name
            equations.append(f"{step} = {text}")
            text = step
    return equations


_RUNS = (
    Parameter("w", "1", "Range of the runs' factors, relative to their mean"),
    Parameter("n", "1", "Number of runs"),
)
_RANGES = (Range("n", "2", "20"), Range("w", "0", "0.05"))
_SOURCE = "The mean range of a normal sample; a convention that no standard prescribes"
_DIVISOR = _by_runs("d", _MEAN_RANGE + _MEAN_RANGE_ON)

FUNCTIONS = (
    ModelFunction(
        name="u_proving",
        title="Relative standard uncertainty of the mean of proving runs, from their range",
        source=_SOURCE,
        parameters=_RUNS,
        equations=(*_DIVISOR, "u = w / (d * sqrt(n))"),
        ranges=_RANGES,
    ),
    ModelFunction(
        name="U_proving",
        title="Relative uncertainty at 95 % of the mean of proving runs, from their range",
        source=_SOURCE,
        parameters=_RUNS,
        equations=(*_DIVISOR, *_by_runs("t", _STUDENT + _STUDENT_ON), "U = t * w / (d * sqrt(n))"),
        ranges=_RANGES,
        note="It includes Student's t for n − 1 degrees of freedom.",
    ),
    ModelFunction(
        name="q_coriolis",
        title="Mass rate of a Coriolis meter, corrected for its zero and for pressure",
        source="a convention that no standard prescribes",
        parameters=(
            Parameter("q", "kg/h", "Indicated mass rate"),
            Parameter("q_0", "kg/h", "Indication without flow"),
            Parameter("p", "barg", "Pressure in service"),
            Parameter("p_cal", "barg", "Pressure at calibration"),
            Parameter("k_p", "1/bar", "Relative error for each unit of pressure above that"),
        ),
        unit="kg/h",
        equations=("q_m = (q - q_0) / (1 + k_p * (p - p_cal))",),
        ranges=(Range("k_p * (p - p_cal)", "-0.05", "0.05"),),
        note="The zero stability is the uncertainty of the indication without flow.",
    ),
)
