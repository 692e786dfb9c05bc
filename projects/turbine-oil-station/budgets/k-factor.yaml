title: K-factor
description: >
  The turbine meter's pulses are counted while the prover's volume passes through it (handbook section 3.8).
  Meter and prover hold the same oil at nearly the same state, so each correction has the same model error in both,
  and it cancels. The meter's own steel is not corrected for, because it is proved at the conditions at which it meters.
  Linearity and repeatability are the handbook's figures, and so Type B. The meters' own runs are judged under the requirements.
source: nfogm
model:
  - C_tlm = C_tl_crude(rho_ref, T_m) * f_tlK
  - C_plm = C_pl(rho_ref, T_m, P_m, P_e) * f_plK
  - C_tlp = C_tl_crude(rho_ref, T_p) * f_tlK
  - C_plp = C_pl(rho_ref, T_p, P_p, P_e) * f_plK
  - K = N * C_tlm * C_plm / (V_p * C_tlp * C_plp) * f_K
quantities:
  C_tlm: Liquid’s temperature factor at the meter
  C_plm: Liquid’s pressure factor at the meter
  C_tlp: Liquid’s temperature factor in the prover
  C_plp: Liquid’s pressure factor in the prover
outputs:
  K: {unit: 1/m^3, description: Pulses for each cubic metre}
constants:
  P_e: {value: 0 barg, description: Vapour pressure of a stable oil, source: nfogm}
inputs:
  N:
    description: Pulses counted while proving
    value: 90092
    source: nfogm
    uncertainty: {name: interpolation, expanded: 0.0001 % of reading, k: 2}
  V_p: {description: Prover volume, from: prover.V_p}
  rho_ref: {description: Density at standard conditions, from: reference-density.rho_ref}
  T_m: {description: Meter temperature while proving, value: 65 °C, instrument: tt-101, source: nfogm}
  P_m: {description: Meter pressure while proving, value: 18 barg, instrument: pt-101, source: nfogm}
  # The same two readings as in prover.yaml: change them together.
  T_p: {description: Prover temperature, value: 65 °C, instrument: tt-103, source: nfogm}
  P_p: {description: Prover pressure, value: 18 barg, instrument: pt-103, source: nfogm}
  f_tlK:
    description: Thermal expansion of the oil while proving
    value: 1
    source: api-11-1
    uncertainty: {name: error of the tables, expanded: = U_C_tl(T_m), k: 2}
  f_plK:
    description: Compressibility of the oil while proving
    value: 1
    source: api-11-2-1
    uncertainty: {name: error of the tables, expanded: = U_C_pl(P_m), k: 2}
  f_K:
    description: Turbine meter with one K-factor for its range
    value: 1
    source: nfogm
    uncertainty:
      - name: linearity
        description: The handbook's figure, for which it cites the regulation of 2001. The illustrative meters span 0.12 % and 0.11 %.
        expanded: 0.15 %
        k: 2
      - name: repeatability
        expanded: 0.020 %
        k: 2
        new_at: proving
      - {name: flow computer, expanded: 0.0001 %, k: 2}
coverage: {k: 2}
