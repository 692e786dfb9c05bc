illustrative: true
number: ECL-25-1142
issuer: Example Calibration Laboratory
route: accredited
item: Five Pt100 thermometers
description: >-
  The uncertainties are the paper's, which takes the sensors as independent. The certificate and its ranges are
  made up.
issued: 2025-10-06
valid_until: 2026-10-06
traceable_to: [reference-thermometer]
results:
  meter: {description: At the proved meter, expanded: 0.040 K, k: 2, range: [10 °C, 40 °C]}
  prover: {description: At the prover, expanded: 0.040 K, k: 2, range: [10 °C, 40 °C]}
  master: {description: At the master meter, expanded: 0.040 K, k: 2, range: [10 °C, 40 °C]}
  test-section: {description: At the customer's meter, expanded: 0.040 K, k: 2, range: [10 °C, 40 °C]}
  wall: {description: On the prover's wall, expanded: 0.2 K, k: 2, range: [10 °C, 40 °C]}
