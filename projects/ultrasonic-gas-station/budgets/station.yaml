title: Whole station
description: The sum of the runs. The operating point has all three flowing; the totals count each only while it is open.
source: iso-6976
model:
  - q_m = q_A + q_B + q_C
  - rho_0 = rho_reference(gas, t_2)
  - H_m = H_gross_mass(gas, t_1)
  - q_0 = q_m / rho_0
  - q_E = q_m * H_m
quantities:
  rho_0: Standard density
  H_m: Gross calorific value by mass
outputs:
  q_0: {unit: Sm3/h, description: Standard volume flow rate}
  q_m: {unit: t/h, description: Mass flow rate}
  q_E: {unit: GJ/h, description: Energy flow rate}
constants:
  t_1: {value: 25 °C, description: Temperature of combustion, source: norway}
  t_2: {value: 15 °C, description: Standard temperature, source: norway}
inputs:
  q_A: {description: Run A, from: run-a.q_run}
  q_B: {description: Run B, from: run-b.q_run}
  q_C: {description: Run C, from: run-c.q_run}
  gas: {description: Gas composition, composition: export}
