"""The change in volume of a prover or a turbine meter with temperature and pressure."""

from uncdoc.expression.model_functions import ModelFunction, Parameter, Range

_HANDBOOK = "as given in the NFOGM handbook (2003)"
_UNSTATED = "Its source states no model uncertainty."

_TEMPERATURES = (
    Parameter("t", "°C", "Temperature of the steel"),
    Parameter("t_0", "°C", "Temperature at which the volume is stated"),
)
_P = Parameter("p", "barg", "Internal pressure")
_E = Parameter("E", "bar", "Modulus of elasticity")
_W = Parameter("w", "mm", "Wall thickness")

FUNCTIONS = (
    ModelFunction(
        name="C_ts_prover",
        title="Temperature correction of a prover's steel",
        source=f"API MPMS 12.2, {_HANDBOOK}, eq. 3.24",
        parameters=(*_TEMPERATURES, Parameter("gamma", "1/K", "Coefficient of cubical expansion")),
        equations=("C_ts = 1 + gamma * (t - t_0)",),
    ),
    ModelFunction(
        name="C_ps_prover",
        title="Pressure correction of a prover's steel",
        source=f"API MPMS 12.2, {_HANDBOOK}, eq. 3.25",
        parameters=(_P, Parameter("D", "mm", "Internal diameter"), _W, _E),
        equations=("C_ps = 1 + p * D / (E * w)",),
        note="For a single thin wall, and a volume stated at atmospheric pressure.",
    ),
    ModelFunction(
        name="C_ts_turbine",
        title="Temperature correction of a turbine meter's steel",
        source=f"NORSOK I-105, {_HANDBOOK}, eq. 3.26",
        parameters=(
            *_TEMPERATURES,
            Parameter("alpha_h", "1/K", "Coefficient of linear expansion of the housing"),
            Parameter("alpha_r", "1/K", "Coefficient of linear expansion of the rotor"),
        ),
        equations=("C_ts = (1 + alpha_h * (t - t_0))^2 * (1 + alpha_r * (t - t_0))",),
        note=_UNSTATED,
    ),
    ModelFunction(
        name="C_ps_turbine",
        title="Pressure correction of a turbine meter's steel",
        source=f"NORSOK I-105, {_HANDBOOK}, eq. 3.27",
        parameters=(
            _P,
            Parameter("D", "mm", "Internal diameter of the housing"),
            _W,
            _E,
            Parameter("nu", "1", "Poisson's ratio"),
            Parameter("A_r", "mm^2", "Cross-section that the rotor blocks"),
        ),
        equations=("b = 4 * A_r / (pi * D^2)", "C_ps = 1 + (2 - nu) * p * D / (2 * E * w * (1 - b))"),
        ranges=(Range("nu", "0", "0.5"), Range("b", "0", "1")),
        note=_UNSTATED,
    ),
)
