title: Density at the densitometer
description: >
  The indicated density is corrected first for the temperature and then for the pressure of the vibrating tube,
  with constants from its calibration (handbook section 3.4). What each correction leaves behind grows with the
  distance from the conditions of calibration.
source: nfogm
model:
  - Delta_T = T_d - T_c
  - Delta_P = P_d - P_c
  - rho_T = rho_u * (1 + K_18 * Delta_T) + K_19 * Delta_T
  - F_P = 1 + (K_20A + K_20B * Delta_P) * Delta_P
  - rho_P = (K_21A + K_21B * Delta_P) * Delta_P
  - rho = rho_T * F_P + rho_P + delta_rho_T + delta_rho_P
quantities:
  Delta_T: Temperature above that of calibration
  Delta_P: Pressure above that of calibration
  rho_T: Density corrected for temperature
  F_P: Change of the gain with pressure
  rho_P: Change of the offset with pressure
outputs:
  rho: {unit: kg/m^3, description: Density at the densitometer}
constants:
  T_c: {value: 20 °C, description: Temperature at calibration, source: solartron-7835}
  P_c: {value: 0 barg, description: Pressure at calibration, source: solartron-7835}
  K_18: {value: -1.394e-5 1/K, description: "Temperature coefficient, gain", source: solartron-7835}
  K_19: {value: 9.234e-3 kg/(m^3 K), description: "Temperature coefficient, offset", source: solartron-7835}
  K_20A: {value: 4.466e-9 1/bar, description: "Pressure coefficient, gain", source: solartron-7835}
  K_20B: {value: -1.213e-6 1/bar^2, description: Its change with pressure, source: solartron-7835}
  K_21A: {value: 6.046e-2 kg/(m^3 bar), description: "Pressure coefficient, offset", source: solartron-7835}
  K_21B: {value: -1.641e-3 kg/(m^3 bar^2), description: Its change with pressure, source: solartron-7835}
inputs:
  rho_u: {description: Indicated density, value: 776.0 kg/m^3, instrument: dt-101, source: nfogm}
  T_d: {description: Temperature at the densitometer, value: 63 °C, instrument: tt-102, source: nfogm}
  P_d: {description: Pressure at the densitometer, value: 17.5 barg, instrument: pt-102, source: nfogm}
  delta_rho_T:
    description: Temperature correction of the densitometer
    value: 0 kg/m^3
    source: solartron-7835
    uncertainty:
      name: residual error
      description: The maker's figure; its data sheet misprints it as 0.05.
      expanded: 0.005 kg/m^3
      per: 1 K
      over: abs(Delta_T)
      k: 2
  delta_rho_P:
    description: Pressure correction of the densitometer
    value: 0 kg/m^3
    source: solartron-7835
    uncertainty: {name: residual error, expanded: 0.003 kg/m^3, per: 1 bar, over: abs(Delta_P), k: 2}
coverage: {k: 2}
