title: Line density
description: >
  The indicated density is corrected in three steps (handbook section 5.4): for the temperature of the vibrating
  cylinder; for the speed of sound, which differs between the metered gas and the calibration gas; and from the
  conditions in the bypass to those at the orifice. The densitometer's upper range limit is written URL.
source: nfogm
model:
  - rho_T = rho_u * (1 + K_18 * (T_d - T_c)) + K_19 * (T_d - T_c)
  - M_c = K_d / (t_v * c_c)
  - M_d = K_d / (t_v * c_d)
  - F_sound = (1 + M_c^2) / (1 + M_d^2)
  - F_line = kelvin(T_d) / kelvin(T) * r_Z / (1 + Delta_P / absolute(P))
  - rho = rho_T * F_sound * F_line + delta_rho_T
quantities:
  rho_T: Density corrected for temperature
  M_c: The cylinder's characteristic speed over that of sound in the calibration gas
  M_d: The cylinder's characteristic speed over that of sound in the metered gas
  F_sound: Correction for the speed of sound
  F_line: Correction from bypass to line
outputs:
  rho: {unit: kg/m^3, description: Density at the upstream tapping}
constants:
  K_18: {value: -1.36e-5 1/K, description: "Temperature coefficient, gain", source: nfogm}
  K_19: {value: 8.44e-4 kg/(m^3 K), description: "Temperature coefficient, offset", source: nfogm}
inputs:
  rho_u: {description: Indicated density, value: 82.443 kg/m^3, instrument: dt-101, source: nfogm}
  T_d: {description: Temperature in the densitometer, value: 48 °C, instrument: tt-102, source: nfogm}
  T_c:
    description: Temperature at calibration
    value: 20 °C
    source: solartron-7812
    uncertainty: {name: calibration, expanded: 0.1 K, k: 2}
  delta_rho_T:
    description: Temperature correction of the densitometer
    value: 0 kg/m^3
    source: nfogm
    uncertainty:
      name: residual error
      description: The maker's 0.001 kg/m³ a kelvin, for 48 K.
      expanded: 0.048 kg/m^3
      k: 2
  K_d:
    description: Characteristic length of the cylinder
    value: 21000 µm
    source: nfogm
    uncertainty:
      name: estimate
      description: The handbook's tentative figure; it had none for this constant.
      half_width: 10 %
  t_v:
    description: Period of vibration
    value: 650 µs
    source: nfogm
    uncertainty: {name: timer, half_width: 0.1 µs, random: true}
  c_c:
    description: Speed of sound in the calibration gas
    value: 350 m/s
    source: nfogm
    uncertainty: {name: estimate, half_width: 1 m/s}
  c_d:
    description: Speed of sound in the metered gas
    value: 415.24 m/s
    source: nfogm
    uncertainty: {name: estimate, half_width: 1 m/s}
  T: {description: Line temperature, from: line-temperature.T}
  P: {description: Line pressure, from: line-pressure.P}
  Delta_P:
    description: Pressure in the densitometer less that in the line
    value: 0 mbar
    source: nfogm
    uncertainty: {name: installation, half_width: 20 mbar}
  r_Z:
    description: Compressibility in the densitometer over that in the line, inferred from the handbook's densities
    value: 0.99384
    source: nfogm
    uncertainty: {name: equation of state, negligible: "One gas at two states 2 K apart, so the equation's error cancels."}
coverage: {k: 2}
