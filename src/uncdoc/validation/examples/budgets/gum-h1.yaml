title: End-gauge calibration
source: gum
model: l = l_s + d - l_s * (d_alpha * theta + alpha_s * d_theta)
outputs: {l: nm}
inputs:
  l_s: {value: 50.000623 mm, uncertainty: {standard: 25 nm, dof: 18}}
  d:
    value: 215 nm
    uncertainty:
      - {name: repeated observations, standard: 5.8 nm, dof: 24, type: A}
      - {name: random effects of the comparator, standard: 3.9 nm, dof: 5}
      - {name: systematic effects of the comparator, standard: 6.7 nm, dof: 8}
  alpha_s: {value: 11.5e-6 1/K, uncertainty: {half_width: 2e-6 1/K}}
  d_alpha: {value: 0 1/K, uncertainty: {half_width: 1e-6 1/K, dof: 50}}
  theta:
    value: -0.1 K
    uncertainty:
      - {name: mean temperature, standard: 0.2 K}
      - {name: cyclic variation, half_width: 0.5 K, distribution: arcsine}
  d_theta: {value: 0 K, uncertainty: {half_width: 0.05 K, dof: 2}}
coverage: {probability: 99 %}
