# yaml-language-server: $schema=../schemas/budget.json
# One budget to a file. The file's name, without .yaml, is the budget's id.
title: Length of a steel rod

# The measurement model. Use + - * / ^ and brackets; declare every name below.
model:
  - L = L_x * (1 - alpha * (t - t_20))

outputs:
  L: {unit: mm, description: Length of the rod at 20 °C}

# Exact values.
constants:
  t_20: {value: 20 °C, description: Reference temperature, source: iso-1}

# Write every number with its unit. uncdoc converts units and finds the sensitivities.
inputs:
  L_x:
    description: Length as read
    readings: [100.012, 100.014, 100.013, 100.011, 100.013, 100.014, 100.012, 100.013]   # type A
    unit: mm
    uncertainty:
      # From a certificate: U and its k.
      - {name: calibration, expanded: 4 µm, k: 2, source: example}
      # The smallest step of the display.
      - {name: resolution, resolution: 1 µm, source: example}
  alpha:
    description: Linear expansion of steel
    value: 11.5e-6 1/K
    # Limits: the value lies within ±10 %.
    uncertainty: {name: handbook, half_width: 10 %, distribution: rectangular, source: example}
  t:
    description: Temperature of the rod
    value: 21.0 °C
    uncertainty: {name: thermometer, expanded: 0.4 K, k: 2, source: example}
