title: Error of the meter in one run
description: >-
  The prover's base volume is brought to the temperature of its wall, and the water in it to the temperature at the meter.
  The two random components are also part of the runs' scatter. Counting them twice is on the safe side, and adds under 1 % to *U*.
source: procedure
schematic:
  runs:
    "": [Pump, Meter under test, Pipe prover]
model:
  - V_ref = V_0 * (1 + gamma * (t_p - t_0)) * (1 + beta * (t_m - t_p))
  - e = N / (K * V_ref) - 1 + e_p + e_line
quantities:
  V_ref: Reference volume at the meter
outputs:
  e: {unit: "%", description: "Relative error of indication, (indicated volume − reference volume)/reference volume"}
constants:
  t_0: {value: 20 °C, description: Reference temperature, source: prover-2025}
  K: {value: 6258.0 1/m^3, description: K-factor as set, source: procedure}
  Q: {value: 300 m^3/h, description: Flow rate, source: procedure}
inputs:
  N:
    description: Interpolated pulses
    value: 31297.0
    uncertainty: {name: interpolation, half_width: 0.5, random: true, source: procedure, description: "Half a pulse."}
  V_0:
    description: Base volume of the prover
    certificate: prover-2025
    uncertainty:
      - {name: drift, half_width: 0.010 %, source: procedure, description: "Largest change that the procedure allows between calibrations."}
      - {name: detector switches, half_width: 0.005 %, random: true, source: prover-data, description: "The maker's limit."}
  t_p: {description: Water temperature in the prover, value: 20.4 °C, instrument: tt-1}
  t_m: {description: Water temperature at the meter, value: 20.5 °C, instrument: tt-2}
  gamma:
    description: Cubic expansion of the prover
    value: 4.8e-5 K^-1
    uncertainty: {name: material, half_width: 10 %, source: prover-data, description: "Spread among such steels."}
  beta:
    description: Cubic expansion of the water
    value: 2.1e-4 K^-1
    uncertainty: {name: range of temperature, half_width: 25 %, source: procedure, description: "Water at 15 °C to 25 °C."}
  e_p:
    description: Pressure on the prover and the water
    value: 0 %
    uncertainty: {name: departure from 4 bar, half_width: 0.005 %, source: procedure, description: "Steel: ±2 bar at 0.002 %/bar. Water: 0.2 bar between meter and prover at 0.0046 %/bar."}
  e_line:
    description: Change of the volume between meter and prover
    value: 0 %
    uncertainty: {name: connecting pipe, half_width: 0.004 %, source: procedure, description: "0.9 m³, steady within 1 K."}
