illustrative: true
number: ECL-25-1143
issuer: Example Calibration Laboratory
route: accredited
item: Four pressure transmitters
description: >-
  The uncertainties are the paper's, which takes the sensors as independent. The certificate and its ranges are
  made up.
issued: 2025-10-07
valid_until: 2026-10-07
traceable_to: [pressure-balance]
results:
  meter: {description: At the meter, expanded: 0.010 bar, k: 2, range: [0 barg, 10 barg]}
  prover: {description: At the prover, expanded: 0.010 bar, k: 2, range: [0 barg, 10 barg]}
  master: {description: At the master meter, expanded: 0.010 bar, k: 2, range: [0 barg, 10 barg]}
  test-section: {description: In the test section, expanded: 0.010 bar, k: 2, range: [0 barg, 10 barg]}
