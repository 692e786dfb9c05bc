title: Flare meter
description: The gas is near atmospheric pressure, and is taken as ideal within the uncertainty of the last factor.
schematic:
  runs: {"": [Flare drum, ft-201, pt-201, tt-201, Flare tip]}
model: q_flare = q_V * p / p_s * kelvin(t_s) / kelvin(T) * f_Z
outputs:
  q_flare: {unit: Sm3/h, description: Standard volume flow rate to the flare}
constants:
  p_s: {value: 1.01325 bara, description: Standard pressure, source: norway}
  t_s: {value: 15 °C, description: Standard temperature, source: norway}
inputs:
  q_V: {description: Volume flow rate by FT-201, value: 600 m3/h, instrument: ft-201}
  p: {description: Flare pressure, value: 1.08 bara, instrument: pt-201}
  T: {description: Flare temperature, value: 20 °C, instrument: tt-201}
  f_Z:
    description: Ratio of compressibility factors
    value: 1
    uncertainty: {name: real gas, half_width: 0.2 %, source: sheets}
