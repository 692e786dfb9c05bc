title: Density at standard conditions
description: >
  The measured density is brought to 15 °C and 101.325 kPa (handbook section 3.6). Both corrections depend on the
  density that is sought, so the equations are solved together.
source: nfogm
model:
  - C_tld = C_tl_crude(rho_ref, T_d) * f_tld
  - C_pld = C_pl(rho_ref, T_d, P_d, P_e) * f_pld
  - rho_ref = rho / (C_tld * C_pld)
guess:
  rho_ref: 800 kg/m^3
quantities:
  C_tld: Temperature factor at the densitometer
  C_pld: Pressure factor at the densitometer
outputs:
  rho_ref: {unit: kg/m^3, description: Density at standard conditions}
constants:
  P_e: {value: 0 barg, description: Vapour pressure of a stable oil, source: nfogm}
inputs:
  rho: {description: Density at the densitometer, from: density.rho}
  # The same two readings as in density.yaml: change them together.
  T_d: {description: Temperature at the densitometer, value: 63 °C, instrument: tt-102, source: nfogm}
  P_d: {description: Pressure at the densitometer, value: 17.5 barg, instrument: pt-102, source: nfogm}
  f_tld:
    description: Thermal expansion of the oil at the densitometer
    value: 1
    source: api-11-1
    uncertainty:
      name: error of the tables
      description: The standard's 0.15 % at 95 %, for any crude from 40 °C to 65 °C.
      expanded: = U_C_tl(T_d)
      k: 2
  f_pld:
    description: Compressibility of the oil at the densitometer
    value: 1
    source: api-11-2-1
    uncertainty: {name: error of the tables, expanded: = U_C_pl(P_d), k: 2}
coverage: {k: 2}
