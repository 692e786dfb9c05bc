title: Diameters and their ratio
description: >
  Bore and pipe are measured at 15 °C and expand to line temperature (handbook sections 5.5 and 5.6). The
  uncertainties of the two measurements are the handbook's cautious ones, probably ten times what is achieved.
  Each plate and tube was measured by itself, and the runs' errors are taken as independent, as in the handbook. What
  they have in common, the gauge blocks, is 1 % of the bore's uncertainty. Wholly common errors would raise the
  station's *U* from 0.529 % to 0.547 %.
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
    uncertainty:
      name: measurement
      description: The handbook's cautious figure.
      expanded: 0.4 %
      k: 2
  d_0:
    description: Measured bore
    value: 266.184 mm
    source: meter-runs
    uncertainty:
      name: measurement
      description: The handbook's cautious figure.
      expanded: 0.07 %
      k: 2
  gamma_D:
    description: Linear expansion of the pipe
    value: 3.5e-6 K^-1
    source: nfogm
    uncertainty: {name: material, expanded: 3e-7 K^-1, k: 2}
  gamma_d:
    description: Linear expansion of the plate
    value: 1.6e-5 K^-1
    source: nfogm
    uncertainty: {name: material, expanded: 4e-7 K^-1, k: 2}
  T_0:
    description: Temperature when they were measured
    value: 15 °C
    source: nfogm
    uncertainty: {name: thermometer, expanded: 1.02 K, k: 2}
  T: {description: Line temperature, from: line-temperature.T}
coverage: {k: 2}
