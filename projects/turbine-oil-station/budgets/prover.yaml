title: Prover volume
description: >
  The volume between the prover's detectors, at the temperature and pressure of proving (handbook sections 3.5.3
  and 3.5.4). The steel's constants carry the whole uncertainty of the two corrections.
source: nfogm
model:
  - C_tsp = C_ts_prover(T_p, T_0, gamma)
  - C_psp = C_ps_prover(P_p, D, w, E)
  - V_p = V_0 * C_tsp * C_psp
quantities:
  C_tsp: Expansion of the steel with temperature
  C_psp: Swelling of the steel with pressure
outputs:
  V_p: {unit: m^3, description: Prover volume while proving}
constants:
  T_0: {value: 15 °C, description: Temperature at which the base volume is stated, source: nfogm}
inputs:
  V_0:
    description: Base volume
    value: 28.646 m^3
    source: prover-2025
    uncertainty:
      name: calibration
      description: The handbook's figure for its prover.
      expanded: 0.011 m^3
      k: 2
  T_p: {description: Prover temperature, value: 65 °C, instrument: tt-103, source: nfogm}
  P_p: {description: Prover pressure, value: 18 barg, instrument: pt-103, source: nfogm}
  gamma:
    description: Cubical expansion of the steel
    value: 3.35e-5 K^-1
    source: nfogm
    uncertainty: {name: material, expanded: 0.5 %, k: 2}
  E:
    description: Modulus of elasticity
    value: 203.4 GPa
    source: nfogm
    uncertainty: {name: material, expanded: 0.5 %, k: 2}
  D:
    description: Internal diameter
    value: 444.5 mm
    source: nfogm
    uncertainty: {name: tolerance, expanded: 0.75 %, k: 2}
  w:
    description: Wall thickness
    value: 14.275 mm
    source: nfogm
    uncertainty: {name: tolerance, expanded: 0.07 %, k: 2}
coverage: {k: 2}
