title: Diameters and their ratio
description: >
  Bore and pipe are measured at 15 °C and expand to line temperature (handbook sections 5.5 and 5.6). The
  uncertainties of the two measurements are the handbook's cautious ones, about ten times what a workshop achieves.
source: nfogm
model:
  - D = D_0 * (1 + gamma_D * (T - T_0))
  - d = d_0 * (1 + gamma_d * (T - T_0))
  - beta = d / D
outputs:
  D: {unit: mm, description: Pipe diameter at line temperature}
  d: {unit: mm, description: Bore at line temperature}
  beta: {unit: "1", description: Diameter ratio}
inputs:
  D_0:
    description: Measured pipe diameter
    value: 444.5 mm
    source: meter-runs
    uncertainty: {name: measurement, expanded: 0.4 %, k: 2}
  d_0:
    description: Measured bore
    value: 266.184 mm
    source: meter-runs
    uncertainty: {name: measurement, expanded: 0.07 %, k: 2}
  gamma_D:
    description: Linear expansion of the pipe
    value: 3.5e-6 1/K
    source: nfogm
    uncertainty: {name: material, expanded: 3e-7 1/K, k: 2}
  gamma_d:
    description: Linear expansion of the plate
    value: 1.6e-5 1/K
    source: nfogm
    uncertainty: {name: material, expanded: 4e-7 1/K, k: 2}
  T_0:
    description: Temperature when they were measured
    value: 15 °C
    source: nfogm
    uncertainty: {name: thermometer, expanded: 1.02 K, k: 2}
  T: {description: Line temperature, from: line-temperature.T}
coverage: {k: 2}
