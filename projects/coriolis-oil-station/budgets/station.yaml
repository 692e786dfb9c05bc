title: Whole station
description: The water is deducted from the sum of the runs. Density and water are those of the cargo's sample, at 15 °C.
model:
  - rho_w = rho_brine(t_0, S)
  - q_net = (q_A + q_B) * (1 - phi * rho_w / rho)
  - Q_net = (q_A + q_B) * (1 - phi) / rho
quantities:
  rho_w: Density of the water
outputs:
  Q_net: {unit: Sm3/h, description: Net standard volume flow rate}
  q_net: {unit: t/h, description: Net mass flow rate}
constants:
  t_0: {value: 15 °C, description: Standard temperature, source: norway}
inputs:
  q_A: {description: Run A, from: run-a.q_m}
  q_B: {description: Run B, from: run-b.q_m}
  rho:
    description: Standard density of the wet oil
    value: 845 kg/m3
    certificate: analysers.density
    uncertainty:
      name: sample handling
      description: Light ends are lost between sampler and laboratory.
      expanded: 0.6 kg/m3
      k: 2
      new_at: sample
      source: sheets
  phi: {description: Water by volume in the sample, value: 0.30 %, instrument: qs-001}
  S:
    description: Salt in the water
    value: 35 g/kg
    uncertainty: {name: variation, half_width: 15 g/kg, source: sheets}
