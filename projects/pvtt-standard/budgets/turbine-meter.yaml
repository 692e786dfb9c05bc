title: Turbine master meter against three ultrasonic meters
description: >-
  Three ultrasonic meters in parallel carry the unit to 2000 m³/h, twice what the vessel can take. All three were
  calibrated against one nozzle, so that error is taken as common and does not average down. Only their later changes
  do. The paper describes this step without a budget: **the model and its readings are illustrative.**
source: illustrative
model:
  - Q_s = (Q_1 + Q_2 + Q_3) / (1 + e_s)
  - e = Q_t * P_t * T_s / (Q_s * P_s * T_t) - 1
quantities:
  Q_s: Flow rate at the standards
outputs:
  e: {unit: "%", description: Relative error of the flow rate that the turbine meter indicates}
inputs:
  e_s: {from: ultrasonic-meter.e, description: Error of the ultrasonic meters}
  Q_1:
    description: Flow rate through meter 1
    value: 668.1 m^3/h
    uncertainty: &since {name: change in use, expanded: 0.08 %, k: 2, source: illustrative, description: "Assumed, for drift and another flow rate."}
  Q_2: {description: Flow rate through meter 2, value: 667.4 m^3/h, uncertainty: *since}
  Q_3: {description: Flow rate through meter 3, value: 667.9 m^3/h, uncertainty: *since}
  P_s: {description: Absolute pressure at the ultrasonic meter, value: 5095 kPa, certificate: transmitters.ultrasonic}
  T_s: {description: Temperature at the ultrasonic meter, value: 303.10 K, certificate: thermometers.ultrasonic}
  P_t: {description: Absolute pressure at the turbine meter, value: 5085 kPa, certificate: transmitters.turbine}
  T_t: {description: Temperature at the turbine meter, value: 303.05 K, certificate: thermometers.turbine}
  Q_t:
    description: Mean flow rate that the turbine meter indicates
    value: 2001.0 m^3/h
    uncertainty: {name: repeatability, standard: 0.005 %, type: A, dof: 4, source: illustrative}
coverage: {k: 2}
monte_carlo: {digits: 1}  # a design study: the sizes are assumed, and good to one digit
