title: Discharge coefficient and mass flow rate
description: >
  One meter run with flange tappings (handbook sections 5.8 and 5.10). The discharge coefficient depends on the
  Reynolds number, and so on the flow rate that is sought: the three equations are solved together. The sweep
  runs over the span of the differential pressure transmitter; its limit is the repealed one on a flow rate.
source: iso-5167-2
model:
  - Re = 4 * q_m / (pi * mu * D)
  - C = C_orifice_flange(beta, Re, D) * f_C
  - q_m = C * epsilon * pi * d^2 * sqrt(2 * dP * rho) / (4 * sqrt(1 - beta^4))
guess:
  q_m: 300000 kg/h
quantities:
  Re: Reynolds number in the pipe
  C: Discharge coefficient
outputs:
  q_m: {unit: kg/h, description: Mass flow rate of one run}
inputs:
  f_C:
    description: Equation for the discharge coefficient
    value: 1
    source: iso-5167-2
    uncertainty:
      - name: error of the equation
        description: The standard's 0.50 % for an uncalibrated plate with β from 0.2 to 0.6.
        expanded: "= U_C_orifice(beta, Re, D)"
        k: 2
        shared: discharge coefficient
      - name: installation
        negligible: Straight lengths, plate flatness and eccentricity are taken to meet the standard.
        source: nfogm
  d: {description: Bore, from: diameters.d}
  D: {description: Pipe diameter, from: diameters.D}
  beta: {description: Diameter ratio, from: diameters.beta}
  epsilon: {description: Expansibility factor, from: expansibility.epsilon}
  dP: {description: Differential pressure, from: differential-pressure.dP}
  rho: {description: Line density, from: density.rho}
  mu:
    description: Dynamic viscosity
    value: 1.05e-5 Pa s
    source: nfogm
    uncertainty: {name: estimate, negligible: An error of 10 % would move the flow rate by less than 0.01 %.}
coverage: {k: 2}
sweep:
  differential-pressure.dP_ind:
    [10 mbar, 15 mbar, 20 mbar, 25 mbar, 30 mbar, 40 mbar, 50 mbar, 75 mbar, 100 mbar, 150 mbar, 200 mbar,
     300 mbar, 400 mbar, 550 mbar]
