title: Sum of four normal quantities
source: jcgm-101
model: Y = X_1 + X_2 + X_3 + X_4
inputs:
  X_1: {value: 0, uncertainty: {standard: 1}}
  X_2: {value: 0, uncertainty: {standard: 1}}
  X_3: {value: 0, uncertainty: {standard: 1}}
  X_4: {value: 0, uncertainty: {standard: 1}}
coverage: {probability: 95 %}
monte_carlo: {trials: 1000000, seed: 1}
