illustrative: true
number: EGL-24-032
issuer: Example Gas Laboratory
route: in-house
item: Positions of the piston sensors
description: >-
  An interferometer locates each switching point ten times. The figures are the paper's. The certificate that carries them is made up.
issued: 2024-04-18
valid_until: 2029-04-18
traceable_to: [interferometer, reference-thermometer]
results:
  start: {description: Start sensor, value: 3791.1 mm, expanded: 0.25 mm, k: 2}
  stop: {description: Stop sensor, value: 5152.0 mm, expanded: 0.18 mm, k: 2}
  temperature: {description: Temperature when measured, value: 26 °C, expanded: 0.4 K, k: 2}
