illustrative: true
number: EGL-25-114
issuer: Example Gas Laboratory
route: in-house
item: Pt100 thermometers, in one bath
description: >-
  The uncertainties are the paper's. The certificate is made up.
issued: 2025-09-15
valid_until: 2026-09-15
traceable_to: [reference-thermometer]
results:
  wall: {description: On the wall, expanded: 0.2 K, k: 2, range: [10 °C, 30 °C]}
  gas: {description: In the gas, expanded: 0.2 K, k: 2, range: [10 °C, 30 °C]}
  difference: {description: Difference of a pair, expanded: 0.03 K, k: 2}
