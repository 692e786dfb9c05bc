title: Run A
description: >
  The meter is proved in five runs as each cargo starts, at full rate. The prover's volume becomes mass by its
  densitometer. The reading is corrected for the change in pressure since then. Both pressures are gauge pressures.
model: q_m = MF * f_p * (q - q_zero) / (1 + k_p * (p - p_p))
outputs:
  q_m: {unit: t/h, description: Mass flow rate of the run}
constants:
  p_p: {value: 11.4 barg, description: Pressure while proving, source: sheets}
inputs:
  q: {description: Reading of the Coriolis meter, value: 1500 t/h, instrument: ft-101}
  q_zero:
    description: Zero of the meter
    value: 0 t/h
    uncertainty: {name: zero stability, half_width: 0.14 t/h, source: sheets}
  p: {description: Line pressure, value: 11.5 barg, instrument: pt-101}
  k_p:
    description: Effect of pressure on the meter
    value: -0.016 %/bar
    uncertainty: {name: data sheet, half_width: 0.002 %/bar, shared: pressure effect, source: sheets}
  MF:
    description: Meter factor
    value: 1.0008
    uncertainty:
      name: repeatability
      description: The mean of five runs, with s = 0.0088 % pooled from both meters' yearly checks.
      type: A
      standard: 0.000039
      dof: 40
      new_at: proving
      source: meter-a
  f_p: {description: Prover with densitometer, value: 1, instrument: fx-001}
