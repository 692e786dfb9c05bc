title: Reference flow at the piston
description: >-
  The volume that the piston sweeps between two sensors, over the time it takes. Length and diameter are brought
  from the temperatures of their calibrations to that of the run, and the cylinder swells with the pressure.
source: paper
model:
  - V_cal = pi * D^2 * (L_i - L_0) / 4
  - C_t = (1 + alpha * (t - t_L)) * (1 + 2 * alpha * (t - t_D))
  - C_p = 1 + P * D / (W * E)
  - Q = V_cal * C_t * C_p / tau
quantities:
  V_cal: Swept volume as calibrated
  C_t: Expansion with temperature
  C_p: Swelling with pressure
outputs:
  Q: {unit: m^3/h, description: Volume flow rate that the piston displaces}
inputs:
  D:
    description: Mean inner diameter
    certificate: bore.diameter
  L_0:
    description: Position of the start sensor
    certificate: sensor-positions.start
  L_i:
    description: Position of the stop sensor
    certificate: sensor-positions.stop
  alpha:
    description: Linear expansion of the steel
    value: 1.60e-5 K^-1
    uncertainty: {name: literature, expanded: 1.6e-6 K^-1, k: 2, source: paper, description: "10 % of the value."}
  t:
    description: Temperature during the run
    value: 20 °C
    certificate: thermometers.wall
  t_L:
    description: Temperature when the lengths were calibrated
    certificate: sensor-positions.temperature
  t_D:
    description: Temperature when the diameter was calibrated
    certificate: bore.temperature
  P:
    description: Pressure across the wall
    value: 51 bar
    uncertainty: {name: calibration and placing, expanded: 0.2 bar, k: 2, source: paper, description: "The paper's Table 1."}
  W:
    description: Wall thickness
    value: 19 mm
    uncertainty: {name: tolerance as built, expanded: 1 mm, k: 2, source: paper}
  E:
    description: Modulus of elasticity of the steel
    value: 2.00e8 kPa
    uncertainty: {name: literature, expanded: 2e7 kPa, k: 2, source: paper, description: "10 % of the value."}
  tau:
    description: Travel time of the piston
    value: 200 s
    certificate: counter
coverage: {k: 2}
