"""Decibels and levels, to and from the linear quantities that they stand for."""

from uncdoc.expression.model_functions import ModelFunction, Parameter

_SOURCE = "IEC 60027-3"
# Decibels in a decade.
_POWER = 10
_AMPLITUDE = 20


def _both_ways(
    to_level: str, to_linear: str, linear: Parameter, level_unit: str, per_decade: int
) -> tuple[ModelFunction, ModelFunction]:
    """The function from a linear quantity to its level, and back. `linear` is in the level's reference unit."""
    forwards = ModelFunction(
        name=to_level,
        title=f"{linear.description} in {level_unit}",
        source=_SOURCE,
        parameters=(linear,),
        unit=level_unit,
        equations=(f"L = {per_decade} * log10({linear.name})",),
    )
    backwards = ModelFunction(
        name=to_linear,
        title=f"{linear.description} from {level_unit}",
        source=_SOURCE,
        parameters=(Parameter("L", level_unit, "Level"),),
        unit=linear.unit,
        equations=(f"{linear.name} = 10^(L / {per_decade})",),
    )
    return forwards, backwards


FUNCTIONS = (
    *_both_ways("dB_power", "power_ratio", Parameter("r", "1", "Ratio of powers"), "dB", _POWER),
    *_both_ways(
        "dB_amplitude", "amplitude_ratio", Parameter("r", "1", "Ratio of amplitudes"), "dB", _AMPLITUDE
    ),
    *_both_ways("dBm_from_power", "power_from_dBm", Parameter("P", "mW", "Power"), "dBm", _POWER),
    *_both_ways("dBW_from_power", "power_from_dBW", Parameter("P", "W", "Power"), "dBW", _POWER),
    *_both_ways(
        "dBuV_from_voltage", "voltage_from_dBuV", Parameter("U", "µV", "Voltage"), "dBµV", _AMPLITUDE
    ),
    *_both_ways("dBV_from_voltage", "voltage_from_dBV", Parameter("U", "V", "Voltage"), "dBV", _AMPLITUDE),
)
