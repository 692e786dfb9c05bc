title: Mass calibration
source: jcgm-101
model: dm = (m_Rc + dm_Rc) * (1 + (rho_a - rho_a0) * (1 / rho_W - 1 / rho_R)) - m_nom
outputs: {dm: mg}
constants:
  rho_a0: 1.2 kg/m^3
  m_nom: 100 g
inputs:
  m_Rc: {value: 100000 mg, uncertainty: {standard: 0.050 mg}}
  dm_Rc: {value: 1.234 mg, uncertainty: {standard: 0.020 mg}}
  rho_a: {value: 1.2 kg/m^3, uncertainty: {half_width: 0.1 kg/m^3}}
  rho_W: {value: 8000 kg/m^3, uncertainty: {half_width: 1000 kg/m^3}}
  rho_R: {value: 8000 kg/m^3, uncertainty: {half_width: 50 kg/m^3}}
coverage: {probability: 95 %}
monte_carlo: {trials: 1000000, seed: 1, digits: 1}
