title: Standard volume flow rate
description: >
  The pulse rate of one meter run, divided by its K-factor and brought to 15 °C and 101.325 kPa (handbook section
  3.9). The line transmitters are those used while proving, so their errors largely cancel against the K-factor's.
  The sweep moves the line temperature alone. It shows the steps in the uncertainty of the oil's temperature
  correction, and presumes that the meter is proved again whenever the temperature has moved by more than 5 K.
  Its limit is the repealed one on a flow rate. That limit is also judged over the working range, 120 m³/h to 1200 m³/h.
  The handbook has one figure for linearity, so the relative uncertainty is the same at every flow rate.
source: nfogm
model:
  - C_tlm = C_tl_crude(rho_ref, T) * f_tl
  - C_plm = C_pl(rho_ref, T, P, P_e) * f_pl
  - Q = n / K * C_tlm * C_plm
quantities:
  C_tlm: Liquid’s temperature factor at the meter
  C_plm: Liquid’s pressure factor at the meter
outputs:
  Q: {unit: Sm3/h, description: Standard volume flow rate of one run}
constants:
  P_e: {value: 0 barg, description: Vapour pressure of a stable oil, source: nfogm}
inputs:
  n:
    description: Pulse rate
    value: 913.24 1/s
    source: nfogm
    uncertainty: {name: counting, expanded: 0.001 %, k: 2, random: true}
  K: {description: K-factor, from: k-factor.K}
  rho_ref: {description: Density at standard conditions, from: reference-density.rho_ref}
  T: {description: Line temperature, from: line-temperature.T}
  P: {description: Line pressure, from: line-pressure.P}
  f_tl:
    description: Thermal expansion of the oil
    value: 1
    source: api-11-1
    uncertainty:
      name: error of the tables
      description: The standard's 0.15 % at 95 %, for any crude from 40 °C to 65 °C.
      expanded: = U_C_tl(T)
      k: 2
      shared: thermal expansion of the oil
  f_pl:
    description: Compressibility of the oil
    value: 1
    source: api-11-2-1
    uncertainty: {name: error of the tables, expanded: = U_C_pl(P), k: 2, shared: compressibility of the oil}
coverage: {k: 2}
sweep:
  line-temperature.T_ind:
    [20 °C, 30 °C, 40 °C, 40.1 °C, 50 °C, 60 °C, 65 °C, 65.1 °C, 70 °C, 80 °C, 90 °C]
