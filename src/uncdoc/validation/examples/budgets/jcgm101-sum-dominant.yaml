title: Sum with one dominant rectangular quantity
source: jcgm-101
model: Y = X_1 + X_2 + X_3 + X_4
inputs:
  X_1: {value: 0, uncertainty: {half_width: 1.7320508075688772}}
  X_2: {value: 0, uncertainty: {half_width: 1.7320508075688772}}
  X_3: {value: 0, uncertainty: {half_width: 1.7320508075688772}}
  X_4: {value: 0, uncertainty: {half_width: 17.32050807568877}}
coverage: {probability: 95 %}
monte_carlo: {trials: 1000000, seed: 1}
