illustrative: true
number: ECL-25-1310
issuer: Example Calibration Laboratory
route: accredited
item: Sample of the test liquid
description: >-
  The figures are the paper's. The certificate that carries them is made up.
issued: 2025-11-24
valid_until: 2026-11-24
traceable_to: [density-standard, reference-thermometer]
results:
  expansion: {value: 7.34e-4 K^-1, expanded: 1.8e-7 K^-1, k: 2}
