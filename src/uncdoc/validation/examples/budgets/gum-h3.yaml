title: Calibration of a thermometer
source: gum
model:
  - b = y_1 + y_2 * (t - t_0)
  - intercept = y_1
  - slope = y_2
outputs: {b: K, intercept: K, slope: K/K}
constants:
  t_0: 20 °C
fits:
  line:
    x: {unit: °C, values: [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]}
    y: {unit: K, values: [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]}
    degree: 1
    origin: 20 °C
inputs:
  t: 30 °C
  y_1: {fit: line, coefficient: 0}
  y_2: {fit: line, coefficient: 1}
