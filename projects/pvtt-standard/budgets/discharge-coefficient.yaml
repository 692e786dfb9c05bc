title: Discharge coefficient of a critical nozzle
description: >-
  The measured mass flow over that of an ideal nozzle (the paper's eqs. 12 and 13). The molar mass and the gas
  constant are the same as in the collected mass, so half of their effect cancels. The paper gives no inputs for
  this model: **the nozzle and its readings are illustrative.**
source: paper
model:
  - q_ideal = pi * d^2 * C_crit * P_0 * sqrt(M / (R * T_0)) / 4
  - C_d = q_m / q_ideal + delta_C
quantities:
  q_ideal: Mass flow of an ideal nozzle
outputs:
  C_d: {unit: "1", description: Discharge coefficient}
inputs:
  q_m: {from: mass-flow.q_m, description: Measured mass flow rate}
  d:
    description: Throat diameter
    certificate: nozzle-throat
  C_crit:
    description: Critical flow function
    value: 0.698
    uncertainty: {name: equation of state, expanded: 0.05 %, k: 2, shared: critical flow function, source: illustrative, description: "Assumed as large as that of the compressibility factor."}
  P_0:
    description: Absolute stagnation pressure
    value: 5100 kPa
    certificate: transmitters.nozzle
  T_0:
    description: Stagnation temperature
    value: 303.15 K
    certificate: thermometers.nozzle
  M:
    description: Molar mass of dry air
    value: 28.9647 kg/kmol
    uncertainty: {name: composition, half_width: 0.0014772 kg/kmol, shared: molar mass, source: paper, description: "The paper's, for dry air."}
  R:
    description: Molar gas constant
    value: 8314.4 J/(kmol K)
    uncertainty: {name: literature, half_width: 0.014134 J/(kmol K), shared: gas constant, source: paper, description: "The paper's, from 1988."}
  delta_C:
    description: Scatter of the mean of five collections
    value: 0
    uncertainty: {name: repeatability, standard: 0.0001, type: A, dof: 4, source: illustrative}
coverage: {k: 2}
monte_carlo: {digits: 1}  # a design study: the sizes are assumed, and good to one digit
