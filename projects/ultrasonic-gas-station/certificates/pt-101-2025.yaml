number: "C-412/25"
issuer: Example Calibration Laboratory
route: accredited
item: Pressure transmitter PT-101
illustrative: true
calibrated: 2025-09-15
valid_until: 2026-09-15
traceable_to: [national-standards]
results:
  pressure: {expanded: 0.03 bar, k: 2}
