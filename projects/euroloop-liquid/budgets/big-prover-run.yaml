title: Big prover, one detector pair
nominal: true
description: >-
  A meter is proved in one pass of the piston between the first of the three pairs of detectors. The mass that leaves the prover is set equal to the mass
  through the meter (the paper's eq. 12). Leaks, air and the dead volume are not corrected for: they enter at zero
  with their uncertainties. **The paper prints the diameter to the millimetre only.** That
  rounding may move the estimate of $e$ by 0.09 %, eight times *U*. The uncertainty of $D$ is that of the unrounded diameter, and
  this budget is evidence for *U* alone. Where a row has no justification, the paper does not derive its amount.
source: paper
schematic:
  runs:
    "": [Pumps, Meter under test, Dead volume, Piston prover]
model:
  - D = D_0 + delta_D
  - C_ts = (1 + alpha * (t_w - t_20)) * (1 + 2 * alpha * (t_w - t_20))
  - C_ps = 1 + p_pp * D / (E * W)
  - V = pi * D^2 * L * C_ts * C_ps / 4
  - Q_pp = V / tau_pp
  - Q_m = N_m / (I_m * tau_m)
  - r_m = (1 - gamma * (t_m - t_15)) * (1 + kappa * p_m)
  - r_pp = (1 - gamma * (t_pp - t_15)) * (1 + kappa * p_pp)
  - R = r_m * Q_m / (r_pp * Q_pp)
  - Delta_e = (q_leak + q_piston + q_air) / Q_m + e_dead + e_rep
  - e = R - 1 + Delta_e
quantities:
  D: Inner diameter of the prover at 20 °C
  C_ts: Expansion of the steel with temperature
  C_ps: Swelling of the steel with pressure
  V: Volume swept by the piston
  Q_pp: Flow rate in the prover
  Q_m: Flow rate that the meter indicates
  r_m: Relative density at the meter
  r_pp: Relative density in the prover
  R: Indicated over true mass flow
  Delta_e: Effects that are not corrected for
outputs:
  e: {unit: "%", description: "Relative error of the meter; the rounding of the diameter may move it by 0.09 %"}
constants:
  D_0: {value: 1128 mm, description: "Inner diameter, as the paper rounds it", source: paper}
  t_15: {value: 15 °C, description: Reference temperature of the liquid's density, source: paper}
  t_20: {value: 20 °C, description: Reference temperature of the prover's dimensions, source: paper}
  I_m: {value: 1400 1/m^3, description: Pulse factor of the meter, source: paper}
inputs:
  N_m:
    group: Meter under test
    description: Pulses from the meter
    value: 33203
    source: paper
    uncertainty: {name: counting, expanded: 0.332, k: 2}
  kappa:
    group: Liquid and piping
    description: Compressibility of the liquid
    value: 7.00e-5 bar^-1
    source: paper
    uncertainty: {name: API tables, expanded: 7.0e-6 bar^-1, k: 2, shared: compressibility}
  alpha:
    group: Prover
    description: Linear expansion of the steel
    value: 1.73e-5 K^-1
    source: paper
    uncertainty: {name: literature, expanded: 8.7e-7 K^-1, k: 2, shared: steel expansion}
  E:
    group: Prover
    description: Modulus of elasticity of the steel
    value: 1.93e6 bar
    source: paper
    uncertainty: {name: literature, expanded: 1.9e5 bar, k: 2, shared: modulus}
  W:
    group: Prover
    description: Wall thickness of the prover
    certificate: big-prover.wall
  delta_D:
    group: Prover
    description: Error in the prover's diameter
    value: 0 mm
    certificate: big-prover.diameter
  L:
    group: Prover
    description: Distance between the detectors at 20 °C
    certificate: big-prover.length-1
    uncertainty: {name: detector repeatability, expanded: 0.30 mm, k: 2, source: paper, description: "Varies with the gap to the ring."}
  p_m: {group: Meter under test, description: Gauge pressure at the meter, value: 8.550 bar, instrument: pressure-meter}
  p_pp: {group: Prover, description: Gauge pressure in the prover, value: 7.154 bar, instrument: pressure-prover}
  tau_m:
    group: Meter under test
    description: Time for the meter's whole pulses
    value: 22.207 s
    source: paper
    uncertainty: &timer
      - {name: calibration, expanded: 30 µs, k: 2, source: timers}
      - {name: repeatability, expanded: 43 µs, k: 2}
      - {name: drift, expanded: 30 µs, k: 2}
  tau_pp:
    group: Prover
    description: Time between the detectors
    value: 22.207 s
    source: paper
    uncertainty: *timer
  gamma:
    group: Liquid and piping
    description: Volume expansion of the liquid
    certificate: liquid
    uncertainty: {name: interpolation, expanded: 1.7e-5 K^-1, k: 2, shared: density curve, source: paper}
  t_m: {group: Meter under test, description: Temperature at the meter, value: 27.354 °C, instrument: thermometer-meter}
  t_pp: {group: Prover, description: Temperature in the prover, value: 27.101 °C, instrument: thermometer-prover}
  t_w:
    group: Prover
    description: Temperature of the prover's wall
    value: 27.101 °C
    certificate: thermometers.wall
  q_leak:
    group: Liquid and piping
    description: Leak between prover and meter
    value: 0 m^3/h
    source: paper
    uncertainty: {name: leak test, expanded: 0.0018 m^3/h, k: 2, shared: line leak, description: "Blocked section, over 5 min."}
  q_piston:
    group: Prover
    description: Leak past the piston
    value: 0 m^3/h
    source: paper
    uncertainty: {name: seal test, expanded: 0.0005 m^3/h, k: 2, shared: seal leak}
  q_air:
    group: Liquid and piping
    description: Apparent flow due to air
    value: 0 m^3/h
    source: paper
    uncertainty:
      - {name: trapped air, expanded: 2.1e-7 m^3/h, k: 2, shared: trapped air, description: "Line pack of the air that is left."}
      - {name: bubbles, expanded: 9.1e-3 m^3/h, k: 2, shared: bubbles, description: "Not every meter counts them."}
      - {name: dissolved air, negligible: It changes the density by about 1 to 3 parts per million.}
  e_dead:
    group: Liquid and piping
    description: Mass stored in the dead volume
    value: 0 %
    source: paper
    uncertainty: {name: process drift, expanded: 0.0022 %, k: 2, shared: dead volume, description: "Pressure and temperature change during a pass."}
  e_rep:
    group: Meter under test
    description: Scatter of a very good meter
    value: 0 %
    source: paper
    uncertainty: {name: repeatability, expanded: 0.001 %, k: 2}
coverage: {k: 2}
