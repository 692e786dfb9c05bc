title: Ultrasonic master meter against the nozzle
description: >-
  The calibrated nozzle sets the mass flow, and the density at the meter turns it into a volume flow. The throat, the
  critical flow function and the nozzle's two sensors are those of its own calibration, so their errors cancel. The
  paper has no budget for this step: **the model and its readings are illustrative.**
source: illustrative
model:
  - q_m = C_d * pi * d^2 * C_crit * P_0 * sqrt(M / (R * T_0)) / 4
  - rho = P * M / (Z * R * T)
  - e = Q * rho / q_m - 1
quantities:
  q_m: Mass flow through the nozzle
  rho: Density at the meter
outputs:
  e: {unit: "%", description: Relative error of the flow rate that the ultrasonic meter indicates}
inputs:
  C_d: {from: discharge-coefficient.C_d, description: Discharge coefficient}
  d: {description: Throat diameter, certificate: nozzle-throat}
  C_crit:
    description: Critical flow function
    value: 0.698
    uncertainty: {name: equation of state, expanded: 0.05 %, k: 2, shared: critical flow function, source: illustrative, description: "Assumed as large as that of the compressibility factor."}
  P_0: {description: Absolute stagnation pressure, value: 5100 kPa, certificate: transmitters.nozzle}
  T_0: {description: Stagnation temperature, value: 303.15 K, certificate: thermometers.nozzle}
  M:
    description: Molar mass of dry air
    value: 28.9647 kg/kmol
    uncertainty: {name: composition, half_width: 0.0014772 kg/kmol, shared: molar mass, source: paper, description: "The paper's, for dry air."}
  R:
    description: Molar gas constant
    value: 8314.4 J/(kmol K)
    uncertainty: {name: literature, half_width: 0.014134 J/(kmol K), shared: gas constant, source: paper, description: "The paper's, from 1988."}
  P: {description: Absolute pressure at the ultrasonic meter, value: 5095 kPa, certificate: transmitters.ultrasonic}
  T: {description: Temperature at the ultrasonic meter, value: 303.10 K, certificate: thermometers.ultrasonic}
  Z:
    description: Compressibility factor at the ultrasonic meter
    value: 0.99
    uncertainty: {name: equation of state, half_width: 0.000495, source: illustrative, description: "Assumed as in the vessel, and independent of it."}
  Q:
    description: Mean flow rate indicated
    value: 968.0 m^3/h
    uncertainty: {name: repeatability, standard: 0.01 %, type: A, dof: 4, source: illustrative}
coverage: {k: 2}
monte_carlo: {digits: 1}  # a design study: the sizes are assumed, and good to one digit
