illustrative: true
number: ECL-25-1143
issuer: Example Calibration Laboratory
route: accredited
item: Four gauge pressure transmitters
description: >-
  The uncertainties are the paper's, which takes the sensors as independent. The certificate and its ranges are
  made up.
issued: 2025-10-07
valid_until: 2026-10-07
traceable_to: [pressure-balance]
results:
  meter: {description: At the proved meter, expanded: 0.010 bar, k: 2, range: [0 bar, 10 bar]}
  prover: {description: At the prover, expanded: 0.010 bar, k: 2, range: [0 bar, 10 bar]}
  master: {description: At the master meter, expanded: 0.010 bar, k: 2, range: [0 bar, 10 bar]}
  test-section: {description: At the customer's meter, expanded: 0.010 bar, k: 2, range: [0 bar, 10 bar]}
