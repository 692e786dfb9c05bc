number: "F-361/25"
issuer: Example Calibration Laboratory
route: accredited
item: Coriolis meter FT-101
illustrative: true
calibrated: 2025-09-22
valid_until: 2026-09-22
traceable_to: [prover, densitometer]
description: The yearly check of the whole range, with five runs against the prover at each of five flow rates.
results:
  flow:
    expanded: 0.05 %
    k: 2
    fit: 2
    points: {file: data/illustrative-proving-a.csv, at: Flow rate, error: Error}
