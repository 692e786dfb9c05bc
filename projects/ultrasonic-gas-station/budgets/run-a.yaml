title: Run A
description: The flow computer corrects the meter by its calibration curve, and takes the density from AGA8 DETAIL. The estimate of $q$ is the corrected reading.
source: aga8
model:
  - rho = rho_detail(T, p, gas) * f_Z
  - q_run = q * rho
quantities:
  rho: Density at line conditions
outputs:
  q_run: {unit: t/h, description: Mass flow rate of the run}
inputs:
  q: {description: Volume flow rate by the ultrasonic meter, value: 1250 m3/h, instrument: ft-101, correction: linear}
  p: {description: Line pressure, value: 120 bara, instrument: pt-101}
  T: {description: Line temperature, value: 30 °C, instrument: tt-101}
  gas: {description: Gas composition, composition: export}
  f_Z:
    description: Equation of state
    value: 1
    uncertainty:
      name: error of the equation
      description: Taken for a lean gas, well within the equation's range.
      expanded: 0.1 %
      k: 2
      shared: equation of state
      source: sheets
