"""The EuroLoop prover model (van der Grinten and van der Stap, eq. 12 and Table 1), once for every tool."""

import math

# Name: value, and the expanded uncertainty (k = 2) of each component. Units are m, s, bar and °C.
INPUTS = {
    "Nm": (33203, [0.332]),
    "kap": (7e-5, [7e-6]),
    "alp": (1.73e-5, [8.7e-7]),
    "Em": (1.93e6, [1.9e5]),
    "W": (0.0467, [3.3e-3]),
    "D": (1.128, [2.5e-5]),
    "L": (23.711, [4.5e-4, 3e-4]),
    "pm": (8.55, [0.01, 0.02, 0.02]),
    "pp": (7.154, [0.01, 0.02, 0.02]),
    "taum": (22.207, [3e-5, 4.3e-5, 3e-5]),
    "taup": (22.207, [3e-5, 4.3e-5, 3e-5]),
    "gam": (7.34e-4, [1.8e-7, 1.7e-5]),
    "tm": (27.354, [0.04, 0.05, 0.05]),
    "tp": (27.101, [0.04, 0.05, 0.05]),
    "tw": (27.101, [0.2]),
}
# The standard uncertainty of each input.
U = {name: math.hypot(*expanded) / 2 for name, (_, expanded) in INPUTS.items()}
EXPRESSION = (
    "(1 - gam*(tm - 15))*(1 + kap*pm)*Nm*taup*4 / (1400*taum*(1 - gam*(tp - 15))*(1 + kap*pp)"
    "*L*(1 + alp*(tw - 20))*pi*D**2*(1 + 2*alp*(tw - 20))*(1 + pp*D/(Em*W))) - 1"
)
SWEEP = (10.0, 40.0, 1000)  # of tm
TRIALS = 1_000_000
_CODE = compile(EXPRESSION, "model", "eval")


def model(values):
    """The meter's error, from numbers, arrays or a peer's uncertain numbers."""
    return eval(_CODE, {"pi": math.pi}, values)


def budget_file(extra=""):
    """The model as a budget's YAML, with `extra` lines at its end."""
    lines = [f"model: e = {EXPRESSION}", "inputs:"]
    for name, (value, uncertainties) in INPUTS.items():
        components = ", ".join(f"{{expanded: {expanded}, k: 2, source: paper}}" for expanded in uncertainties)
        lines.append(f"  {name}: {{value: {value}, uncertainty: [{components}]}}")
    return "\n".join([*lines, extra])
