title: Comparison loss at x₁ = 0
source: jcgm-101
model: dY = X_1^2 + X_2^2
outputs: {dY: ppm}
inputs:
  X_1: {value: 0, uncertainty: {standard: 0.005}}
  X_2: {value: 0, uncertainty: {standard: 0.005}}
coverage: {probability: 95 %}
monte_carlo: {trials: 1000000, seed: 1}
