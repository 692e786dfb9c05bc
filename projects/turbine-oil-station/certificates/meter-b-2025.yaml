number: "F-352/25"
issuer: Example Calibration Laboratory
route: accredited
item: Turbine meter of run B
illustrative: true
issued: 2025-09-22
valid_until: 2026-09-22
traceable_to: [prover-2025]
description: The yearly check of the whole range, with five runs against the pipe prover at each of five flow rates.
results:
  flow:
    expanded: 0.05 %
    k: 2
    fit: 2
    points: {file: data/illustrative-proving-b.csv, at: Flow rate, error: Error}
