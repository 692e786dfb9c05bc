title: Fuel meter
description: The chromatograph AT-001 gives the composition, and from it the standard density.
source: iso-6976
schematic:
  runs: {"": [Fuel gas supply, at-001, ft-101, Turbines]}
model:
  - rho_s = rho_reference(gas, t_s)
  - q_fuel = q_m / rho_s
quantities:
  rho_s: Standard density
outputs:
  q_fuel: {unit: Sm3/h, description: Standard volume flow rate of fuel}
constants:
  t_s: {value: 15 °C, description: Standard temperature, source: norway}
inputs:
  q_m: {description: Mass flow rate by FT-101, value: 6000 kg/h, instrument: ft-101}
  gas: {description: Fuel gas composition, composition: fuel-gas}
