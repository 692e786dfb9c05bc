title: Customer's meter against a master meter
description: >-
  The paper's eq. 7, with the master meter's own error taken from its calibration against the big prover: the meter
  proved in {{ big-prover-cmc-shared }} serves as the master here. The
  paper prints no inputs for this model. **The readings, and the terms for the master meter's behaviour, are
  illustrative.**
source: paper
model:
  - Q_m = N_m / (I_m * tau_m)
  - Q_s = N_s / (I_s * tau_s * (1 + e_s + delta_e_s))
  - r_m = (1 - gamma * (t_m - t_15)) * (1 + kappa * p_m)
  - r_s = (1 - gamma * (t_s - t_15)) * (1 + kappa * p_s)
  - R = r_m * Q_m / (r_s * Q_s)
  - e = R - 1 + e_dead + e_rep
quantities:
  Q_m: Flow rate that the meter indicates
  Q_s: Flow rate at the master meter
  r_m: Relative density at the meter
  r_s: Relative density at the master meter
  R: Indicated over true mass flow
outputs:
  e: {unit: "%", description: Relative error of the volume that the meter indicates}
constants:
  t_15: {value: 15 °C, description: Reference temperature of the liquid's density, source: paper}
  I_m: {value: 2000 1/m^3, description: Pulse factor of the meter, source: illustrative}
  I_s: {value: 1400 1/m^3, description: Pulse factor of the master meter, source: paper}
inputs:
  e_s: {group: Master meter, from: big-prover-cmc-shared.e, description: Error of the master meter}
  delta_e_s:
    group: Master meter
    description: Change of the master meter’s error in use
    value: 0 %
    source: illustrative
    uncertainty:
      - {name: drift between provings, expanded: 0.025 %, k: 2, description: "Assumed change before the next proving."}
      - {name: curve fit, expanded: 0.020 %, k: 2, description: "Assumed residual of its error curve."}
  N_m:
    group: Meter under test
    description: Pulses from the meter
    value: 166786
    source: illustrative
    uncertainty: {name: counting, expanded: 0.332, k: 2, description: "Assumed as at the prover."}
  N_s:
    group: Master meter
    description: Pulses from the master meter
    value: 116690
    source: illustrative
    uncertainty: {name: counting, expanded: 0.332, k: 2, description: "Assumed as at the prover."}
  tau_m:
    group: Meter under test
    description: Time for the meter's whole pulses
    value: 100 s
    source: illustrative
    uncertainty: &timer
      - {name: calibration, expanded: 30 µs, k: 2, source: timers}
      - {name: repeatability, expanded: 43 µs, k: 2, source: paper}
      - {name: drift, expanded: 30 µs, k: 2, source: paper}
  tau_s:
    group: Master meter
    description: Time for the master meter's whole pulses
    value: 100 s
    source: illustrative
    uncertainty: *timer
  gamma:
    group: Liquid and piping
    description: Volume expansion of the liquid
    certificate: liquid
    uncertainty: {name: interpolation, expanded: 1.7e-5 K^-1, k: 2, shared: density curve, source: paper}
  kappa:
    group: Liquid and piping
    description: Compressibility of the liquid
    value: 7.00e-5 bar^-1
    source: paper
    uncertainty: {name: API tables, expanded: 7.0e-6 bar^-1, k: 2, shared: compressibility}
  t_m: {group: Meter under test, description: Temperature at the customer's meter, value: 27.3 °C, instrument: thermometer-customer}
  t_s: {group: Master meter, description: Temperature at the master meter, value: 27.2 °C, instrument: thermometer-master}
  p_m: {group: Meter under test, description: Gauge pressure at the customer's meter, value: 8.0 bar, instrument: pressure-customer}
  p_s: {group: Master meter, description: Gauge pressure at the master meter, value: 8.5 bar, instrument: pressure-master}
  e_dead:
    group: Liquid and piping
    description: Mass stored in the dead volume
    value: 0 %
    source: illustrative
    uncertainty: {name: process drift, expanded: 0.002 %, k: 2, description: "Assumed as at the prover."}
  e_rep:
    group: Meter under test
    description: Scatter of a very good meter
    value: 0 %
    source: paper
    uncertainty: {name: repeatability, expanded: 0.001 %, k: 2}
coverage: {k: 2}
