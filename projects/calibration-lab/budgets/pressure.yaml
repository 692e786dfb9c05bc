title: Error of a pressure gauge
nominal: true
model: E = p_ind - p_ref
outputs: {E: {unit: bar, kind: error, description: "Error of indication, mean indication − reference"}}
constants:
  r: {value: 0.001 bar, description: Resolution of the gauge, source: p-1}
  p_max: {value: 60 bar, description: Upper limit of the gauge, source: p-1}
  h: {value: 0.001 bar, description: Hysteresis, source: p-1}
  b: {value: 0.001 bar, description: Repeatability, source: p-1}
  f_0: {value: 0.001 bar, description: Zero deviation, source: p-1}
inputs:
  p_ind:
    description: Mean indication
    value: 30 bar
    uncertainty:
      - {name: resolution, resolution: = r, source: p-1, description: "One digit of the gauge."}
      - {name: hysteresis, half_width: = h / 2, source: p-1, description: "Half of falling minus rising."}
      - {name: repeatability, half_width: = b / 2, source: p-1, description: "Half the gap between the rising series."}
      - {name: zero deviation, half_width: = f_0 / 2, source: p-1, description: "Half the shift of zero in a cycle."}
  p_ref:
    description: Reference gauge pressure
    value: 30 bar
    certificate: controller-2026.pressure
    uncertainty:
      - {name: drift, half_width: 0.004 bar, source: p-1, description: "Limit of the monthly check against the pressure balance PB-2026."}
      - {name: difference in height, half_width: 0.001 bar, source: p-1, description: "0.14 m of nitrogen at 60 bar."}
